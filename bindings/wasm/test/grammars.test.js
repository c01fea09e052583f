// Grammars from text and from saved tables.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Grammar, GrammarError } from "lrmend";

test("a conflict throws with its example", () => {
  const text = "// 😀\nstart Sum = Sum '+' Sum | '1';";
  assert.throws(
    () => new Grammar(text),
    (error) => {
      assert.ok(error instanceof GrammarError);
      const [{ conflict, start, end, help, message }] = error.errors;
      assert.ok(conflict && "Sum '+' Sum".includes(text.slice(start, end)) && help?.includes("•"));
      return error.message.startsWith(`error: ${message}\n   ,-[<grammar>:2:`);
    },
  );
});

test("any faulty text throws", () => {
  for (const text of ["", "start S = T;", "\ud800", `start S = ${"(".repeat(100_000)}`]) {
    assert.throws(() => new Grammar(text), GrammarError);
  }
  assert.throws(() => new Grammar("token Word; start S = Word;"), /needs a lexer of its own/);
});

test("warnings, kinds and start rules", () => {
  const grammar = new Grammar("start A = 'a'; start B = 'b'; Idle = 'a';");
  assert.match(grammar.warnings[0].message, /Idle/);
  assert.ok(grammar.kinds.includes("B"));
  assert.equal(grammar.parse("b", { start: "B" }).root.kind, "B");
});

test("a saved table keeps its labels, and a damaged one throws", () => {
  const bytes = Grammar.builtIn("lua").toBytes();
  const { root } = Grammar.fromBytes(bytes).parse("local function f() end");
  assert.equal(root.descendants("LocalFunctionStmt")[0].childByLabel("name")?.text, "f");
  assert.throws(() => Grammar.fromBytes(bytes.subarray(0, -1)), /damaged/);
});

test("a freed grammar says so, and a built-in one stays", () => {
  const grammar = new Grammar("start A = 'a';");
  grammar.free();
  grammar.free();
  assert.throws(() => grammar.parse("a"), /has been freed/);
  Grammar.builtIn("json").free();
  assert.equal(Grammar.builtIn("json").parse("1").root.kind, "Document");
});
