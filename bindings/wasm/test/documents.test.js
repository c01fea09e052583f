// Reparsing after edits.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, parse } from "lrmend";

/** @param {import("lrmend").Parse} parsed */
function outline({ root, diagnostics }) {
  return [root.descendants().map((it) => [it.kind, it.start, it.end]), diagnostics];
}

test("a reparse equals a fresh parse, also where edits split and join surrogate pairs", () => {
  const pieces = ["", "x", "😀", "\ud83d", "\ude00"];
  let seed = 1;
  const below = (/** @type {number} */ bound) => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed % bound;
  };
  const document = new Document(`/*${"😀".repeat(9)}*/ int a;`, "c");
  for (let round = 0; round < 300; round++) {
    const first = 2 + below(document.text.length - 10);
    const starts = [first, Math.min(first + below(3), document.text.length - 9)];
    const ends = [first + below(starts[1] - first + 1), starts[1]];
    document.apply(starts.map((start, nth) => ({ start, end: ends[nth], text: pieces[below(5)] })));
    assert.deepEqual(outline(document.parse), outline(parse(document.text, "c")));
  }
});

test("only the surroundings are reparsed, and earlier parses stay", () => {
  const document = new Document("é = 1\n".repeat(5000), "python");
  const before = document.parse;
  document.edit(15_004, 15_005, "22");
  const [[start, end]] = document.changed;
  assert.ok(10_000 < start && start <= 15_004 && 15_004 < end && end < 20_000);
  const after = document.edit(15_005, 15_005, " ");
  assert.deepEqual(before.diagnostics, []);
  document.free();
  assert.equal(after.diagnostics[0].line, 2501);
  assert.throws(() => document.edit(0, 0, ""), /has been freed/);
});

test("repairs can be applied", () => {
  const document = new Document('{"a" 1, "b": [2 3]}', "json");
  const parsed = document.apply(document.parse.diagnostics.flatMap((it) => it.edits));
  assert.deepEqual([parsed.text, parsed.diagnostics], ['{"a": 1, "b": [2, 3]}', []]);
});

test("a bad edit changes nothing", () => {
  const document = new Document("[1]", "json");
  const edit = (/** @type {number} */ start, /** @type {number} */ end) => ({
    start,
    end,
    text: "x",
  });
  for (const bad of [edit(-1, 0), edit(2, 1), edit(0, 2 ** 32), edit(0.5, 1), edit(1, 3)]) {
    assert.throws(() => document.apply([edit(1, 2), bad]), /RangeError: .*(no range|overlap)/);
  }
  assert.equal(document.edit(1, 2, "2").text, "[2]");
});
