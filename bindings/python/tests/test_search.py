import pickle

import pytest

import lrmend


def test_captures_are_nodes_with_offsets_of_the_string() -> None:
    parse = lrmend.parse("é = '𝄞'; f(a, b)\n", "python")
    query = lrmend.Query("(CallExpr callee: (_) @f args: (ArgList . (_) @first))", "python")
    (match,) = query.matches(parse)
    assert (match.pattern, parse.text[match.start : match.end]) == (0, "f(a, b)")
    assert [(name, node.text) for name, node in match.captures] == [("f", "f"), ("first", "a")]
    assert match["f"].parent == parse.root.descendants("CallExpr")[0]
    with pytest.raises(KeyError):
        match["none"]


def test_a_range_limits_the_search() -> None:
    query = lrmend.Query("(Name) @name", "python")
    assert [it["name"].text for it in query.matches("é + b + c", within=(4, 5))] == ["b"]
    with pytest.raises(ValueError, match="no range"):
        query.matches("a", within=(0, 9))


def test_directives_go_to_the_caller() -> None:
    query = lrmend.Query('(Name) ((Number) @n (#set! @n kind "big"))', "python")
    assert query.directives == [[], [("set!", [{"capture": "n"}, "kind", "big"])]]


def test_a_pattern_in_c_has_runs() -> None:
    (match,) = lrmend.Pattern("g($$$ARGS)", "c").matches("int f() { return g(1, 2); }")
    assert [it.text for it in match.nodes("ARGS")] == ["1", "2"]


def test_a_rewrite_gives_its_text_its_edits_and_what_it_has_skipped() -> None:
    rewrite = lrmend.Rewrite("twice($A)", "$A * 2", "python")
    done = rewrite.apply("'\ud800𝄞', twice(a + b), twice(c=1)")
    assert done.text == "'\ud800𝄞', (a + b) * 2, twice(c=1)"
    assert (done.edits, done.count) == ([lrmend.Edit(6, 18, "(a + b) * 2")], 1)
    assert [it[:2] for it in done.skipped] == [(20, 30)]
    chosen = rewrite.apply("twice(é), twice(1)", where=lambda it: it["A"].kind == "Literal")
    assert chosen.text == "twice(é), 1 * 2"


def test_a_fault_has_its_place() -> None:
    with pytest.raises(lrmend.QueryError, match="the nearest is `CallExpr`") as raised:
        lrmend.Query("; é\n(CalExpr)", "python")
    fault = pickle.loads(pickle.dumps(raised.value)).fault
    assert (fault.start, fault.end, fault.line) == (5, 12, 2)
    with pytest.raises(lrmend.QueryError, match="<replacement>"):
        lrmend.Rewrite("f($A)", "$B", "python")


def test_a_parse_of_another_grammar_is_refused() -> None:
    with pytest.raises(ValueError, match="another grammar"):
        lrmend.Query("(Name)", "python").matches(lrmend.parse("a", "lua"))


def test_a_node_has_its_comments() -> None:
    root = lrmend.parse("a()  # é\n# Two.\n# Three.\nb();  # Four.\n", "python").root
    calls = root.descendants("CallExpr")
    assert [[it.text for it in call.comments_before] for call in calls] == [
        [],
        ["# Two.", "# Three."],
    ]
    assert [[it.text for it in call.comments_after] for call in calls] == [["# é"], ["# Four."]]
