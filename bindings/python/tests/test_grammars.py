"""Grammars from text and from saved tables."""

import pickle
from pathlib import Path

import pytest

import lrmend

TABLES = Path(__file__).parents[3] / "engine/generator/tests/tables"


def test_a_conflict_raises_with_its_example() -> None:
    text = "// 😀\nstart Sum = Sum '+' Sum | '1';"
    with pytest.raises(lrmend.GrammarError) as raised:
        lrmend.Grammar(text)
    [fault] = raised.value.errors
    assert (fault.conflict, fault.line) == (True, 2)
    assert text[fault.start : fault.end] in "Sum '+' Sum"
    assert fault.help is not None
    assert "•" in fault.help
    assert str(raised.value).startswith(f"error: {fault.message}\n   ,-[<grammar>:2:")
    assert pickle.loads(pickle.dumps(raised.value)).errors == [fault]


@pytest.mark.parametrize("text", ["", "start S = T;", "\ud800", "start S = " + "(" * 100_000])
def test_any_faulty_text_raises(text: str) -> None:
    with pytest.raises(lrmend.GrammarError, match="^error: "):
        lrmend.Grammar(text)


def test_a_grammar_needs_patterns() -> None:
    with pytest.raises(ValueError, match="needs a lexer of its own"):
        lrmend.Grammar("token Word; start S = Word;")


def test_warnings_kinds_and_start_rules() -> None:
    grammar = lrmend.Grammar("start A = 'a'; start B = 'b'; Idle = 'a';")
    assert ["Idle" in warning.message for warning in grammar.warnings] == [True]
    assert {"A", "B"} < set(grammar.kinds)
    assert grammar.parse("b", start="B").root.kind == "B"


def test_a_saved_table_keeps_its_labels() -> None:
    lua = lrmend.Grammar.from_bytes(lrmend.Grammar.built_in("lua").to_bytes())
    [function] = lua.parse("local function f() end").root.descendants("LocalFunctionStmt")
    assert [name.text for name in function.children_by_label("name")] == ["f"]


def test_an_older_table_parses_and_says_that_it_has_no_labels() -> None:
    parse = lrmend.Grammar.from_bytes((TABLES / "version-1.table").read_bytes()).parse("let a = 1")
    assert [error.fix for error in parse.diagnostics] == ["insert `.`"]
    with pytest.raises(ValueError, match="the table has no labels"):
        parse.root.child_by_label("name")


def test_what_cannot_be_loaded_or_saved_raises() -> None:
    with pytest.raises(ValueError, match="damaged"):
        lrmend.Grammar.from_bytes(lrmend.Grammar.built_in("json").to_bytes()[:-1])
    with pytest.raises(ValueError, match="cannot be saved"):
        lrmend.Grammar.built_in("c").to_bytes()
