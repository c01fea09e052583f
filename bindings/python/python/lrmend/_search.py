"""Queries, code patterns and rewriting."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from . import _native
from ._diagnostics import Edit, Remark, apply_edits
from ._grammar import Grammar, native_grammar
from ._parse import Parse


class QueryError(ValueError):
    """A query, a pattern or a replacement has a fault. `fault` has its place in that text."""

    def __init__(self, rendered: str, fault: str) -> None:
        super().__init__(rendered, fault)
        self.fault = Remark(**json.loads(fault))

    def __str__(self) -> str:
        return str(self.args[0])


class Capture(NamedTuple):
    """A node that a query has captured, or that fills a hole."""

    name: str
    node: _native.Node


@dataclass(frozen=True)
class Match:
    """One place where a query or a pattern matches. `match["A"]` is the first node of a capture."""

    pattern: int
    """Which of a query's patterns matches."""
    start: int
    end: int
    captures: list[Capture]

    def nodes(self, name: str) -> list[_native.Node]:
        """All the nodes of a capture with a quantifier, or of a `$$$` hole."""
        return [it.node for it in self.captures if it.name == name]

    def __getitem__(self, name: str) -> _native.Node:
        if nodes := self.nodes(name):
            return nodes[0]
        raise KeyError(name)


class Directive(NamedTuple):
    """A directive such as `set!`, or a predicate that is not built in."""

    name: str
    arguments: list[str | dict[str, str]]
    """A string, or `{"capture": NAME}`."""


class Skipped(NamedTuple):
    """A match that a rewrite has left alone."""

    start: int
    end: int
    reason: str


@dataclass(frozen=True)
class Rewritten:
    """What a `Rewrite` makes of a text."""

    text: str
    edits: list[Edit]
    count: int
    """How many matches were replaced."""
    skipped: list[Skipped]


class _Search:
    _grammar: _native.Grammar
    _search: _native.Search

    def matches(self, text: str | Parse, *, within: tuple[int, int] | None = None) -> list[Match]:
        """All matches in the order of the text, or those that overlap a start and an end.

        Raises `ValueError` past a limit on the work.
        """
        if isinstance(text, str):
            text = Parse(_native.Parse(self._grammar, text, None, None))
        return [
            Match(pattern, start, end, [Capture(*it) for it in captures])
            for pattern, start, end, captures in self._search.matches(text._native, within)
        ]


class Query(_Search):
    """A query in tree-sitter's language. Threads can share it."""

    def __init__(self, query: str, language: str | Grammar) -> None:
        self._grammar = native_grammar(language)
        self._search = _native.Search.query(self._grammar, query)

    @property
    def directives(self) -> list[list[Directive]]:
        """Those of each pattern. They have no effect on what matches."""
        patterns = json.loads(self._search.directives())
        return [[Directive(**it) for it in pattern] for pattern in patterns]


class Pattern(_Search):
    """Code in which `$NAME` is a hole for one node, and `$$$NAME` for a run of them."""

    def __init__(self, pattern: str, language: str | Grammar) -> None:
        self._grammar = native_grammar(language)
        self._search = _native.Search.pattern(self._grammar, pattern, None)


class Rewrite(_Search):
    """A pattern with the code that replaces its matches."""

    def __init__(self, pattern: str, replacement: str, language: str | Grammar) -> None:
        self._grammar = native_grammar(language)
        self._search = _native.Search.pattern(self._grammar, pattern, replacement)

    def apply(
        self,
        text: str,
        *,
        where: Callable[[Match], object] | None = None,
        start: str | None = None,
        target: str | None = None,
    ) -> Rewritten:
        """Replaces every match, or those for which `where` is true."""
        only = None
        if where is not None:
            parse = Parse(_native.Parse(self._grammar, text, start, target))
            only = [(it.start, it.end) for it in self.matches(parse) if where(it)]
        done = json.loads(self._search.rewrite(text, start, target, only))
        edits = [Edit(**it) for it in done["edits"]]
        skipped = [Skipped(**it) for it in done["skipped"]]
        return Rewritten(apply_edits(text, edits), edits, done["count"], skipped)
