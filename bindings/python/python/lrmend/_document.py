"""Reparsing after edits."""

from collections.abc import Iterable

from . import _native
from ._diagnostics import Edit, apply_edits
from ._grammar import Grammar, native_grammar
from ._parse import Parse


class Document:
    """A text that reparses only the surroundings of an edit.

    Its parse always equals a fresh one, and earlier parses stay valid.
    """

    def __init__(
        self,
        text: str,
        language: str | Grammar,
        *,
        start: str | None = None,
        target: str | None = None,
    ) -> None:
        self._become(_native.Document(native_grammar(language), text, start, target), text)

    def _become(self, native: _native.Document, text: str) -> None:
        self._native, self._parse = native, Parse(native.parse(text))

    @property
    def text(self) -> str:
        """The text after all edits so far."""
        return self._parse.text

    @property
    def parse(self) -> Parse:
        """The tree and the errors of that text."""
        return self._parse

    @property
    def changed(self) -> list[tuple[int, int]]:
        """The starts and ends of the stretches that the last edit had parsed anew."""
        return self._native.changed()

    def edit(self, start: int, end: int, text: str) -> Parse:
        """Replaces the characters from `start` to `end`, and returns the new parse."""
        return self.apply([Edit(start, end, text)])

    def apply(self, edits: Iterable[Edit]) -> Parse:
        """Makes several edits, such as a diagnostic's, whose ranges all refer to the present text.

        Raises `ValueError`, and changes nothing, if they overlap or lie outside the text.
        """
        edits = [Edit(*edit) for edit in edits]
        for start, end, _ in edits:
            if not 0 <= start <= end <= len(self.text):
                raise ValueError(f"{start} to {end} is no range of the text")
        self._become(self._native.edited(edits), apply_edits(self.text, edits))
        return self._parse
