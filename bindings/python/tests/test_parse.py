"""Diagnostics, repairs and offsets."""

import pickle
import sys
import threading

import pytest

import lrmend

SLIPS = {
    "c": ("int f(void) { return 1 }", "int f(void) { return 1; }"),
    "python": ("def f(x)\n    return x\n", "def f(x):\n    return x\n"),
    "javascript": ("f(a, g(b);\n", "f(a, g(b));\n"),
    "typescript": ("let a: B<C> = f(d;\n", "let a: B<C> = f(d);\n"),
    "tsx": ("x = <a b={f(c as D} />;\n", "x = <a b={f(c as D)} />;\n"),
    "jsonc": ('{"a" 1, /* b */}', '{"a": 1, /* b */}'),
    "jsonl": ('{"a" 1}\n[2]\n', '{"a": 1}\n[2]\n'),
    "lua": ("if a print(a) end\n", "if a then print(a) end\n"),
    "json": ('{"a" 1}', '{"a": 1}'),
}


@pytest.mark.parametrize("language", lrmend.LANGUAGES)
def test_each_language_repairs_a_slip(language: str) -> None:
    typed, meant = SLIPS[language]
    parse = lrmend.parse(typed, language)
    assert (len(parse.diagnostics), parse.repaired(), parse.root.text) == (1, meant, typed)
    assert lrmend.parse(meant, language).diagnostics == []


@pytest.mark.parametrize("wide", ["é", "€", "😀", "\ud800", "\ud83d\ude00", "é😀" * 200])
def test_offsets_index_the_string(wide: str) -> None:
    text = f'["{wide}",\n "{wide}" 2]'
    parse = lrmend.parse(text, "json")
    [error] = parse.diagnostics
    gap = len(text) - 3
    assert (error.start, error.line, error.column) == (gap, 2, len(wide) + 4)
    assert error.edits == [lrmend.Edit(gap, gap, ",")]
    assert parse.repaired() == f'["{wide}",\n "{wide}", 2]'
    assert [it.text for it in parse.root.descendants("String", "Number")] == [f'"{wide}"'] * 2 + [
        "2"
    ]


def test_a_diagnostic_points_at_the_open_bracket() -> None:
    [error] = lrmend.parse("int x = /* é */ (1 + 2;", "c").diagnostics
    assert (error.kind, error.found, error.fix) == ("syntax", "`;`", "insert `)`")
    assert "`)`" in error.expected
    assert error.related is not None
    assert (error.related.start, error.related.end) == (16, 17)
    assert error.alternatives[0].edits != error.edits
    assert 0 < error.alternatives[0].confidence <= error.confidence
    assert str(error) == f"1:23: {error.message}"
    assert pickle.loads(pickle.dumps(error)) == error


def test_guesses_can_be_left_alone() -> None:
    start = "y = f(1 + )\na = 1\nb = 2\nc = 3\nd = 4\n\n\n"
    parse = lrmend.parse(start + "def f(x)\n    return x\n", "python")
    assert [error.sure for error in parse.diagnostics] == [False, True]
    assert 1 > parse.diagnostics[1].confidence >= 0.9
    assert parse.repaired(sure=True) == start + "def f(x):\n    return x\n"


def test_rendered_text_cannot_act_on_a_terminal() -> None:
    parse = lrmend.parse("[1 \x1b[2J]", "json")
    assert "a.json:1:" in parse.render("\x1b[1m a.json")
    assert "\x1b" not in parse.render("\x1b[1m a.json")
    assert "\x1b[" in parse.render(color=True)
    assert lrmend.parse("1", "json").render() == ""


def test_bad_arguments_are_named() -> None:
    with pytest.raises(ValueError, match='"cobol" is no built-in language; use c, python'):
        lrmend.parse("", "cobol")
    with pytest.raises(ValueError, match='"Nope" is no start rule; use Document'):
        lrmend.parse("", "json", start="Nope")
    with pytest.raises(TypeError):
        lrmend.parse(b"1", "json")  # type: ignore[arg-type]


def test_other_threads_run_during_a_parse() -> None:
    text, grammar = f"[{'1,' * 100_000}1]", lrmend.Grammar.built_in("json")
    gate, has_run = threading.Lock(), threading.Event()

    def other() -> None:
        with gate:
            has_run.set()

    interval = sys.getswitchinterval()
    # Now a thread gets the GIL only if its holder lets go.
    sys.setswitchinterval(1000)
    try:
        with gate:
            threading.Thread(target=other).start()
        assert any(grammar.parse(text) and has_run.is_set() for _ in range(100))
    finally:
        sys.setswitchinterval(interval)
