"""Languages."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from . import _native
from ._diagnostics import GrammarFault, read_faults
from ._parse import Parse

LANGUAGES: tuple[str, ...] = tuple(_native.LANGUAGES)
"""The names of the built-in languages."""


class Grammar:
    """A language, ready to parse. Threads can share it."""

    def __init__(self, text: str, *, bases: Mapping[str, str] | None = None) -> None:
        """Builds the parser for the text of a `.lrm` file, or raises `GrammarError`.

        It can extend the built-in grammars, and the texts in `bases` by their names.
        """
        self._native = _native.Grammar.from_text(text, list((bases or {}).items()))

    @classmethod
    def built_in(cls, name: str) -> Grammar:
        """One of `LANGUAGES`."""
        return cls._wrap(_built_in(name))

    @classmethod
    def from_bytes(cls, data: bytes) -> Grammar:
        """Loads a saved table, or raises `ValueError` if it is damaged."""
        return cls._wrap(_native.Grammar.from_bytes(data))

    @classmethod
    def from_tree_sitter(cls, language: object, *, hints: str | None = None) -> Grammar:
        """Runs a tree-sitter grammar, as in `Grammar.from_tree_sitter(tree_sitter_go.language())`.

        `hints` are `recovery` and `editor` blocks in lrmend's notation.
        """
        return cls._wrap(_native.Grammar.from_tree_sitter(language, hints))

    @classmethod
    def _wrap(cls, native: _native.Grammar) -> Grammar:
        grammar = cls.__new__(cls)
        grammar._native = native
        return grammar

    def to_bytes(self) -> bytes:
        """Saves the table with its labels. The command line's `--grammar` loads it too."""
        return self._native.to_bytes()

    @property
    def kinds(self) -> list[str]:
        """The names of its tokens and nodes."""
        return self._native.kinds()

    @property
    def targets(self) -> list[str]:
        """The versions of the language that `target` can name."""
        return self._native.targets()

    @property
    def warnings(self) -> list[GrammarFault]:
        """What plays no part in the grammar's text, such as unused rules."""
        return read_faults(self._native.warnings())

    def parse(self, text: str, *, start: str | None = None, target: str | None = None) -> Parse:
        """Parses any text.

        `start` names a start rule other than the first. With a `target`, what that version of the
        language lacks is an error.
        """
        return Parse(_native.Parse(self._native, text, start, target))


def parse(
    text: str, language: str | Grammar, *, start: str | None = None, target: str | None = None
) -> Parse:
    """Parses any text as one of `LANGUAGES`, or by a grammar."""
    return Parse(_native.Parse(native_grammar(language), text, start, target))


def native_grammar(language: str | Grammar) -> _native.Grammar:
    return language._native if isinstance(language, Grammar) else _built_in(language)


_built_in = cache(_native.Grammar.built_in)
