"""No input aborts the interpreter. `LRMEND_REPEATS=20000` runs every shape at that size."""

import json
import os
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import lrmend

ROOT = Path(__file__).parents[3]
REPEATS = int(os.environ.get("LRMEND_REPEATS", "12"))


def shapes() -> dict[tuple[str, str], list[str]]:
    """The C parser's own shapes, and some for the other languages."""
    source = (ROOT / "grammars/c11/tests/properties/shapes.rs").read_text("utf-8")
    source = re.sub(r"\\u\{(\w+)\}", lambda escape: chr(int(escape[1], 16)), source)
    of_c = re.findall(r'^ +\("(.+?)", (\[".*"\])\),$', source, re.MULTILINE)
    assert len(of_c) > 40
    others = json.loads((ROOT / "bindings/extreme-shapes.json").read_text("utf-8"))
    every = [("c", name, json.loads(parts)) for name, parts in of_c] + others
    return {(language, name): parts for language, name, parts in every}


SHAPES = shapes()


def exercise(language: str, name: str, count: int) -> list[str]:
    """Parses, walks, renders, edits and drops a shape, and returns its messages."""

    def repeated(part: str) -> str:
        return "".join(part.replace("№", str(nth)) for nth in range(count))

    head, first, middle, second, tail = SHAPES[language, name]
    text = head + repeated(first) + middle + repeated(second) + tail
    parse = lrmend.parse(text, language)
    assert "".join(it.text for it in parse.root.descendants() if it.is_token) == text
    assert bool(parse.render()) == bool(parse.diagnostics)
    assert parse.diagnostics or parse.repaired() == text
    edited = lrmend.Document(text, language).edit(len(text), len(text), "\n")
    assert edited.root.end == len(text) + 1
    return [it.message for it in parse.diagnostics]


@pytest.mark.parametrize(("language", "name"), SHAPES)
def test_every_shape_gives_a_tree(language: str, name: str) -> None:
    exercise(language, name, REPEATS)


@pytest.mark.parametrize(
    ("language", "name"),
    [("c", "nested parentheses"), ("c", "else if"), ("python", "sum"), ("json", "nested arrays")],
)
def test_a_tree_past_the_depth_limit_fits_a_small_stack(language: str, name: str) -> None:
    usual = threading.stack_size(1 << 20)
    try:
        with ThreadPoolExecutor(1) as thread:
            messages = thread.submit(exercise, language, name, max(REPEATS, 5000)).result()
    finally:
        threading.stack_size(usual)
    assert any("`max_depth`" in message for message in messages)
