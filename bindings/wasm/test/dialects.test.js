// Targets, findings, and grammars that extend others.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, Grammar, parse } from "lrmend";

test("a target names what it lacks", () => {
  assert.ok(Grammar.builtIn("javascript").targets.includes("es2019"));
  const [error] = parse("a?.b", "javascript", { target: "es2019" }).diagnostics;
  assert.deepEqual([error.kind, error.message, error.edits], ["dialect", "`?.` needs ES2020", []]);
  const document = new Document("a.b", "javascript", { target: "es2019" });
  assert.deepEqual(document.edit(1, 1, "?").diagnostics, [error]);
  assert.throws(() => parse("", "json", { target: "es2019" }), RangeError);
});

test("findings are apart from errors", () => {
  const parsed = parse('"😀"; break', "typescript");
  const [finding] = parsed.findings;
  assert.deepEqual([parsed.diagnostics, finding.kind, finding.start], [[], "context", 6]);
  assert.match(parsed.render(), /`break` is outside a loop/);
});

test("a grammar extends built-in and given ones", () => {
  const bases = { "comments.lrm": "extends 'json.lrm'; trivia Comment = /#.*/;" };
  const grammar = new Grammar("extends 'comments.lrm'; Literal |= 'NaN';", { bases });
  assert.deepEqual(grammar.parse("[NaN] # none").diagnostics, []);
});
