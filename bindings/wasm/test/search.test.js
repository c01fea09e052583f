import assert from "node:assert/strict";
import { test } from "node:test";
import { Pattern, parse, Query, QueryError, Rewrite } from "lrmend";

test("captures are nodes, with offsets of the string", () => {
  const parsed = parse("é = '𝄞'; f(a, b)\n", "python");
  const query = new Query("(CallExpr callee: (_) @f args: (ArgList . (_) @first))", "python");
  const [match] = query.matches(parsed);
  assert.equal(parsed.text.slice(match.start, match.end), "f(a, b)");
  assert.deepEqual([match.node("first")?.text, match.node("none")], ["a", null]);
  assert.equal(match.node("f")?.parent, parsed.root.descendants("CallExpr")[0]);
  assert.throws(() => query.matches(parse("a", "lua")), /another grammar/);
});

test("a span limits the search", () => {
  const query = new Query("(Name) @name", "python");
  const found = query.matches("é + b + c", { within: { start: 4, end: 5 } });
  assert.deepEqual([found.length, found[0].node("name")?.text], [1, "b"]);
  assert.throws(() => query.matches("a", { within: { start: -1, end: 1 } }), RangeError);
});

test("directives go to the caller", () => {
  const { directives } = new Query('(Name) ((Number) @n (#set! @n "big"))', "python");
  assert.deepEqual(directives, [[], [{ name: "set!", arguments: [{ capture: "n" }, "big"] }]]);
});

test("a pattern in C has runs, and can be freed", () => {
  const pattern = new Pattern("g($$$ARGS)", "c");
  const [match] = pattern.matches("int f() { return g(1, 2); }");
  assert.equal(match.nodes("ARGS").length, 2);
  pattern.free();
  assert.throws(() => pattern.matches(""), /freed/);
});

test("a rewrite gives its text, its edits and what it has skipped", () => {
  const rewrite = new Rewrite("twice($A)", "$A * 2", "python");
  const { text, edits, count, skipped } = rewrite.apply("'𝄞', twice(a + b), twice(c=1)");
  assert.equal(text, "'𝄞', (a + b) * 2, twice(c=1)");
  assert.deepEqual([edits, count], [[{ start: 6, end: 18, text: "(a + b) * 2" }], 1]);
  assert.deepEqual([skipped[0].start, skipped[0].end], [20, 30]);
  const where = (/** @type {import("lrmend").Match} */ it) => it.node("A")?.kind === "Literal";
  assert.equal(rewrite.apply("twice(é), twice(1)", { where }).text, "twice(é), 1 * 2");
});

test("a fault has its place", () => {
  assert.throws(
    () => new Query("; é\n(CalExpr)", "python"),
    (error) => error instanceof QueryError && error.fault.start === 5 && error.fault.line === 2,
  );
  assert.throws(() => new Rewrite("f($A)", "$B", "python"), /<replacement>/);
});

test("a node has its comments", () => {
  const { root } = parse("a()  # é\n# Two.\nb();  # Three.\n", "python");
  const texts = (/** @type {import("lrmend").Node[]} */ all) => all.map((it) => it.text).join();
  const calls = root.descendants("CallExpr");
  const found = calls.map((it) => `${texts(it.commentsBefore)}|${texts(it.commentsAfter)}`);
  assert.deepEqual(found, ["|# é", "# Two.|# Three."]);
});
