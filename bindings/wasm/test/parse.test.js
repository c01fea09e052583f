// Diagnostics, repairs and offsets.

import assert from "node:assert/strict";
import { test } from "node:test";
import { languages, parse } from "lrmend";

const slips = {
  c: ["int f(void) { return 1 }", "int f(void) { return 1; }"],
  python: ["def f(x)\n    return x\n", "def f(x):\n    return x\n"],
  javascript: ["f(a, g(b);\n", "f(a, g(b));\n"],
  typescript: ["let a: B<C> = f(d;\n", "let a: B<C> = f(d);\n"],
  tsx: ["x = <a b={f(c as D} />;\n", "x = <a b={f(c as D)} />;\n"],
  jsonc: ['{"a" 1, /* b */}', '{"a": 1, /* b */}'],
  jsonl: ['{"a" 1}\n[2]\n', '{"a": 1}\n[2]\n'],
  lua: ["if a print(a) end\n", "if a then print(a) end\n"],
  json: ['{"a" 1}', '{"a": 1}'],
};

test("each language repairs a slip", () => {
  for (const language of languages) {
    const [typed, meant] = slips[language];
    const parsed = parse(typed, language);
    assert.deepEqual([parsed.diagnostics.length, parsed.repaired()], [1, meant]);
    assert.deepEqual(parse(meant, language).diagnostics, []);
  }
});

test("offsets index the string", () => {
  for (const wide of ["é", "€", "😀", "\ud800", "\ude00\ud83d", "é😀".repeat(200)]) {
    const text = `\ufeff["${wide}",\n "${wide}" 2]`;
    const parsed = parse(text, "json");
    const [[error], gap] = [parsed.diagnostics, text.length - 3];
    assert.deepEqual([error.start, error.line, error.column], [gap, 2, wide.length + 4]);
    assert.equal(parsed.repaired(), `\ufeff["${wide}",\n "${wide}", 2]`);
    const texts = parsed.root.descendants("String", "Number").map((it) => it.text);
    assert.deepEqual(texts, [`"${wide}"`, `"${wide}"`, "2"]);
  }
});

test("a diagnostic has a kind", () => {
  const kinds = ["[1 2]", "[1, [2,"].map((text) => parse(text, "json").diagnostics[0].kind);
  assert.deepEqual(kinds, ["syntax", "cut-off"]);
});

test("guesses can be left alone", () => {
  const start = "y = f(1 + )\na = 1\nb = 2\nc = 3\nd = 4\n\n\n";
  const parsed = parse(`${start}def f(x)\n    return x\n`, "python");
  assert.equal(parsed.diagnostics.length, 2);
  assert.ok(parsed.diagnostics[1].confidence >= 0.9 && parsed.diagnostics[1].confidence < 1);
  assert.equal(parsed.repaired({ sure: true }), `${start}def f(x):\n    return x\n`);
});

test("rendered text cannot act on a terminal", () => {
  const parsed = parse("[1 \x1b[2J]", "json");
  assert.match(parsed.render("a.json"), /^error: .*\n {3},-\[a.json:1:/);
  assert.ok(!parsed.render("\x1b[1m").includes("\x1b"));
  assert.ok(parsed.render("a.json", { color: true }).includes("\x1b["));
  assert.equal(parse("1", "json").render(), "");
});

test("bad arguments are named", () => {
  // @ts-expect-error
  assert.throws(() => parse("", "cobol"), /RangeError: "cobol" is no built-in language/);
  assert.throws(() => parse("", "json", { start: "Nope" }), /"Nope" is no start rule/);
  // @ts-expect-error
  assert.throws(() => parse(Buffer.from("1"), "json"), /TypeError: the text must be a string/);
});
