"""Reparsing after edits."""

import random

import pytest

import lrmend


def outline(parse: lrmend.Parse) -> object:
    return [(it.kind, it.start, it.text) for it in parse.root.descendants()], parse.diagnostics


@pytest.mark.parametrize(
    ("language", "text"),
    [("c", 'char *f(void) { return "é😀"; }\n'), ("python", "def f():\n    return 'é😀'\n")],
)
def test_a_reparse_equals_a_fresh_parse(language: str, text: str) -> None:
    chance, text = random.Random(1), text * 8
    document = lrmend.Document(text, language)
    for _ in range(15):
        start = chance.randrange(len(text))
        end = min(start + chance.randrange(3), len(text))
        typed = chance.choice(["", "x", "(", "\n", "😀", "\ud83d", "\ude00"])
        assert document.edit(start, end, typed).text == text[:start] + typed + text[end:]
        assert outline(document.parse) == outline(lrmend.parse(document.text, language))
        document.edit(start, start + len(typed), text[start:end])


def test_only_the_surroundings_are_reparsed_and_earlier_parses_stay() -> None:
    document = lrmend.Document("é = 1\n" * 5000, "python")
    before = document.parse
    document.edit(15_004, 15_005, "22")
    [(start, end)] = document.changed
    assert 10_000 < start <= 15_004 < end < 20_000
    assert {it.text for it in before.root.descendants("Number")} == {"1"}


def test_repairs_can_be_applied() -> None:
    document = lrmend.Document('{"a" 1, "b": [2 3]}', "json")
    parse = document.apply(edit for it in document.parse.diagnostics for edit in it.edits)
    assert (parse.text, parse.diagnostics) == ('{"a": 1, "b": [2, 3]}', [])


@pytest.mark.parametrize(
    "ranges", [[(-1, 0)], [(2, 1)], [(0, 4)], [(0, 1 << 70)], [(0, 2), (1, 3)]]
)
def test_a_bad_edit_changes_nothing(ranges: list[tuple[int, int]]) -> None:
    document = lrmend.Document("[1]", "json")
    with pytest.raises(ValueError, match="no range|overlap"):
        document.apply(lrmend.Edit(start, end, "x") for start, end in ranges)
    assert document.edit(1, 2, "2").text == "[2]"
