"""Targets, findings, and grammars that extend others."""

import pytest

import lrmend

MATCH = "match a:\n    case 1: pass\n"


def test_a_target_names_what_it_lacks() -> None:
    assert "python3.9" in lrmend.Grammar.built_in("python").targets
    [error] = lrmend.parse(MATCH, "python", target="python3.9").diagnostics
    assert (error.kind, error.message, error.edits) == ("dialect", "`match` needs Python 3.10", [])
    assert lrmend.parse(MATCH, "python", target="python3.10").diagnostics == []
    document = lrmend.Document("", "python", target="python3.9")
    assert document.edit(0, 0, MATCH).diagnostics == [error]


def test_an_unknown_target_is_refused() -> None:
    with pytest.raises(ValueError, match="is no target; use lua5"):
        lrmend.parse("", "lua", target="python3.9")


def test_findings_are_apart_from_errors() -> None:
    parse = lrmend.parse("é = 1\nreturn\n", "python")
    [finding] = parse.findings
    assert (parse.diagnostics, finding.kind, finding.start) == ([], "context", 6)
    assert "`return` is outside a function" in parse.render()


def test_a_grammar_extends_built_in_and_given_ones() -> None:
    bases = {"comments.lrm": "extends 'json.lrm'; trivia Comment = /#.*/;"}
    grammar = lrmend.Grammar("extends 'comments.lrm'; Literal |= 'NaN';", bases=bases)
    assert grammar.parse("[NaN] # none").diagnostics == []


def test_a_fault_in_a_base_stands_at_its_entry() -> None:
    with pytest.raises(lrmend.GrammarError) as raised:
        lrmend.Grammar("extends 'a.lrm';", bases={"a.lrm": "\n" * 40 + "start A = B;"})
    [fault] = raised.value.errors
    assert (fault.start, fault.message) == (8, "a.lrm:41:11: `B` is not a rule or a token")
