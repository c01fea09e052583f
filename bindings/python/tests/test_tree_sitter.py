import pytest
import tree_sitter_go

import lrmend

BROKEN = "package main\n\nfunc main() {\n\tprint(1, 2\n}\n"


@pytest.fixture(scope="module")
def go() -> lrmend.Grammar:
    return lrmend.Grammar.from_tree_sitter(tree_sitter_go.language())


def test_a_slip_gets_a_message_and_a_repair(go: lrmend.Grammar) -> None:
    parse = go.parse(BROKEN)
    assert [it.message for it in parse.diagnostics] == ["expected `)` in argument list, found `}`"]
    assert parse.root.kind == "source_file"
    assert parse.root.text == BROKEN


def test_a_document_is_reparsed(go: lrmend.Grammar) -> None:
    at = BROKEN.index("2") + 1
    parse = lrmend.Document(BROKEN, go).edit(at, at, ")")
    assert parse.diagnostics == []


def test_a_fault_in_hints_is_a_grammar_error() -> None:
    with pytest.raises(lrmend.GrammarError, match="`nothing` is not a token"):
        lrmend.Grammar.from_tree_sitter(
            tree_sitter_go.language(), hints="recovery { insert 5 nothing; }"
        )


def test_only_a_grammar_is_taken() -> None:
    with pytest.raises(ValueError, match="not a tree-sitter grammar"):
        lrmend.Grammar.from_tree_sitter(tree_sitter_go)


def test_it_cannot_be_saved(go: lrmend.Grammar) -> None:
    with pytest.raises(ValueError, match="cannot be saved"):
        go.to_bytes()
