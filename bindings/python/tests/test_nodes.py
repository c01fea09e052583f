"""Walking a tree."""

import gc

import pytest

import lrmend


def test_children_spell_their_parent() -> None:
    root = lrmend.parse("# é\ndef f(x)\n    return [x, 1\n", "python").root
    assert root.parent is None
    for node in [root, *root.descendants()]:
        assert node.is_token == (node.children == [])
        assert node.is_token or "".join(child.text for child in node.children) == node.text
        assert all(child.parent == node for child in node.children)


def test_labels_tell_children_of_one_kind_apart() -> None:
    root = lrmend.parse("int x = a - b, y[] = { f(1, 2) };", "c").root
    [difference], [arguments] = root.descendants("BinaryExpr"), root.descendants("ArgList")
    assert difference.labels == ["lhs", "op", "rhs"]
    assert [difference.children_by_label(it)[0].text for it in difference.labels] == ["a", "-", "b"]
    assert [it.text for it in arguments.children_by_label("args")] == ["1", "2"]
    assert arguments.child_by_label("lhs") is None


def test_what_a_repair_invents_is_missing_and_has_no_label() -> None:
    [member] = lrmend.parse('{"a": }', "json").root.descendants("Member")
    assert member.children[-1].is_missing
    assert member.child_by_label("key") == member.children[0]
    assert member.child_by_label("value") is None


def test_each_offset_has_its_token() -> None:
    text = '["😀" 1 [ ]'
    root = lrmend.parse(text, "json").root
    for offset in range(len(text)):
        token = root.node_at(offset)
        assert token is not None
        assert token.is_token
        assert token.start <= offset < token.end
    assert [root.node_at(it) for it in (-1, len(text), 1 << 40)] == [None] * 3
    assert root.descendants("Literal")[0].node_at(0) is None


def test_tokens_have_colours() -> None:
    root = lrmend.parse("def f(): 1 # é", "python").root
    colours = {it.text: it.highlight for it in root.descendants() if it.highlight}
    assert colours == {"def": "keyword", "f": "function", "1": "number", "# é": "comment"}
    assert [it.text for it in root.descendants() if it.is_trivia][-1] == "# é"


def test_unknown_names_are_taken_for_typos() -> None:
    root = lrmend.parse("1", "json").root
    with pytest.raises(ValueError, match='no kind "Objekt"'):
        root.descendants("Objekt")
    with pytest.raises(ValueError, match='no label "valeu"'):
        root.child_by_label("valeu")


def test_a_node_outlives_its_parse_and_equals_only_itself() -> None:
    [number] = lrmend.parse("[1]", "json").root.descendants("Number")
    gc.collect()
    assert number.parent is not None
    assert len({number, *number.parent.children}) == 1
    assert number != lrmend.parse("[1]", "json").root.node_at(1)
    assert number not in (None, "1")
