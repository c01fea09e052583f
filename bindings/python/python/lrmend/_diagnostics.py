"""Errors as data, read from the JSON that the native module gives."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple


class Edit(NamedTuple):
    """Replaces the characters from `start` to `end`."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Repair:
    """Another way to mend a slip."""

    fix: str
    edits: list[Edit]
    confidence: float = 0.0
    """The probability that it is what the author meant."""


@dataclass(frozen=True)
class Remark:
    """A message about a range of text. `line` and `column` are those of `start`, from 1."""

    message: str
    start: int
    end: int
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.message}"


@dataclass(frozen=True)
class Diagnostic(Remark):
    """One slip in a text, with its repair. The range is empty where something is missing."""

    kind: Literal[
        "syntax",
        "lexical",
        "cut-off",
        "unknown-macro",
        "skipped",
        "dense",
        "debris",
        "limit",
        "dialect",
        "context",
    ]
    fix: str
    """What the repair does, such as "insert `;`"."""
    sure: bool
    """Whether the repair can be made unseen. Any other is a guess."""
    edits: list[Edit]
    """The repair. It is empty if the error has none, as where text was skipped."""
    alternatives: list[Repair]
    """Repairs that came close, best first."""
    found: str
    expected: list[str]
    rule: str | None
    """The innermost named rule in progress."""
    related: Remark | None
    """Another place that matters, such as the bracket that was left open."""
    confidence: float = 0.0
    """The probability, from 0 to 1, that the repair is what the author meant."""


@dataclass(frozen=True)
class GrammarFault(Remark):
    """An error or a warning in the text of a grammar."""

    remarks: list[Remark]
    help: str | None
    """Examples and advice, on one or more lines."""
    conflict: bool
    """Whether it is a conflict between two readings of an input."""


class GrammarError(ValueError):
    """A grammar has errors. It prints as they are rendered, and `errors` holds them as data."""

    def __init__(self, rendered: str, faults: str = "[]") -> None:
        super().__init__(rendered)
        self.errors: list[GrammarFault] = read_faults(faults)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Makes edits that do not overlap. Insertions at one place keep their order."""
    pieces: list[str] = []
    done = 0
    for start, end, replacement in sorted(edits, key=lambda edit: edit[:2]):
        pieces += text[done:start], replacement
        done = end
    return "".join(pieces) + text[done:]


def read_faults(data: str) -> list[GrammarFault]:
    return [
        GrammarFault(**fault | {"remarks": [Remark(**remark) for remark in fault["remarks"]]})
        for fault in json.loads(data)
    ]


def read_diagnostics(data: str) -> list[Diagnostic]:
    return [_diagnostic(fields) for fields in json.loads(data)]


def _diagnostic(fields: dict[str, Any]) -> Diagnostic:
    fields["edits"] = _edits(fields)
    others = fields["alternatives"]
    fields["alternatives"] = [Repair(it["fix"], _edits(it), it["confidence"]) for it in others]
    fields["related"] = fields["related"] and Remark(**fields["related"])
    return Diagnostic(**fields)


def _edits(repair: dict[str, Any]) -> list[Edit]:
    return [Edit(**edit) for edit in repair["edits"]]
