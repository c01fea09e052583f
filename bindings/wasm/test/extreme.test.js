// No input traps. `LRMEND_REPEATS=20000` runs every shape at that size.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Document, parse } from "lrmend";

/** @typedef {[language: import("lrmend").Language, name: string, parts: string[]]} Shape */

const repeats = Number(process.env.LRMEND_REPEATS ?? 12);
const deep = ["nested parentheses", "else if", "sum", "nested arrays"];

/**
 * The C parser's own shapes, and some for the other languages.
 * @returns {Shape[]}
 */
function shapes() {
  const read = (/** @type {string} */ path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const source = read("../../../grammars/c11/tests/properties/shapes.rs");
  const plain = source.replace(/\\u\{(\w+)\}/g, (_, hex) => String.fromCodePoint(+`0x${hex}`));
  const ofC = [...plain.matchAll(/^ +\("(.+?)", (\[".*"\])\),$/gm)];
  assert.ok(ofC.length > 40);
  const others = JSON.parse(read("../../extreme-shapes.json"));
  return [...ofC.map(([, name, parts]) => ["c", name, JSON.parse(parts)]), ...others];
}

/**
 * Parses, walks, renders, edits and drops a shape, and returns its errors.
 * @param {Shape} shape
 * @param {number} length
 */
function exercise([language, , [head, first, middle, second, tail]], length) {
  const repeated = (/** @type {string} */ part) =>
    Array.from({ length }, (_, nth) => part.replaceAll("№", `${nth}`)).join("");
  const text = head + repeated(first) + middle + repeated(second) + tail;
  const parsed = parse(text, language);
  const tokens = parsed.root.descendants().filter((it) => it.isToken);
  assert.ok(tokens.map((it) => it.text).join("") === text);
  assert.equal(parsed.render() === "", parsed.diagnostics.length === 0);
  assert.ok(parsed.repaired() === text || parsed.diagnostics.length > 0);
  const document = new Document(text, language);
  assert.equal(document.edit(text.length, text.length, "\n").root.end, text.length + 1);
  document.free();
  return parsed.diagnostics;
}

for (const shape of shapes()) {
  const [language, name] = shape;
  test(`${language}: ${name}`, () => {
    if (!deep.includes(name)) return void exercise(shape, repeats);
    const errors = exercise(shape, Math.max(repeats, 5000));
    assert.ok(errors.some((it) => it.message.includes("`max_depth`")));
  });
}
