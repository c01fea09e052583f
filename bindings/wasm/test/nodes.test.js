// Walking a tree.

import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "lrmend";

test("children spell their parent", () => {
  const { root } = parse("# 😀\ndef f(x)\n    return [x, 1\n", "python");
  assert.equal(root.parent, null);
  for (const node of [root, ...root.descendants()]) {
    assert.equal(node.isToken, node.children.length === 0);
    assert.ok(node.isToken || node.children.map((it) => it.text).join("") === node.text);
    assert.ok(node.children.every((it) => it.parent === node));
  }
});

test("labels tell children of one kind apart", () => {
  const [difference] = parse("int x = a - b;", "c").root.descendants("BinaryExpr");
  const labelled = difference.labels.map((it) => `${it}:${difference.childByLabel(it)?.text}`);
  assert.deepEqual(labelled, ["lhs:a", "op:-", "rhs:b"]);
});

test("what a repair invents is missing and has no label", () => {
  const [member] = parse('{"a": }', "json").root.descendants("Member");
  assert.ok(member.children.at(-1)?.isMissing);
  assert.equal(member.childByLabel("key"), member.children[0]);
  assert.equal(member.childByLabel("value"), null);
});

test("each offset has its token", () => {
  const text = '["😀" 1 [ ]';
  const { root } = parse(text, "json");
  for (let offset = 0; offset < text.length; offset++) {
    const token = root.nodeAt(offset);
    assert.ok(token?.isToken && token.start <= offset && offset < token.end);
  }
  for (const offset of [-1, text.length, Number.NaN]) assert.equal(root.nodeAt(offset), null);
});

test("tokens have colours", () => {
  const tokens = parse("def f(): 1 # é", "python").root.descendants();
  const colours = tokens.filter((it) => it.highlight).map((it) => `${it.text}:${it.highlight}`);
  assert.deepEqual(colours, ["def:keyword", "f:function", "1:number", "# é:comment"]);
});

test("unknown names are taken for typos", () => {
  const { root } = parse("1", "json");
  assert.throws(() => root.descendants("Objekt"), /no kind "Objekt"/);
  assert.throws(() => root.childByLabel("valeu"), /no label "valeu"/);
});
