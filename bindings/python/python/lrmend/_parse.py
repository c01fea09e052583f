"""The result of parsing."""

from functools import cached_property

from . import _native
from ._diagnostics import Diagnostic, apply_edits, read_diagnostics


class Parse:
    """A text with its tree and its errors. It comes from `parse`, a `Grammar` or a `Document`."""

    def __init__(self, native: _native.Parse) -> None:
        self._native = native

    @property
    def text(self) -> str:
        """The text that was parsed."""
        return self._native.text

    @property
    def root(self) -> _native.Node:
        """The tree, which spells the text whatever errors it has."""
        return self._native.root()

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """One for each slip, in the order of the text."""
        return read_diagnostics(self._native.diagnostics())

    @cached_property
    def findings(self) -> list[Diagnostic]:
        """What stands in the wrong place, as `return` outside a function does. It has no repair."""
        return read_diagnostics(self._native.findings())

    def repaired(self, *, sure: bool = False) -> str:
        """The text with every repair, or with only those that are sure."""
        chosen = (it for it in self.diagnostics if it.sure or not sure)
        return apply_edits(self.text, (edit for it in chosen for edit in it.edits))

    def render(self, name: str = "<text>", *, color: bool = False) -> str:
        """The errors as `lrmend check` prints them for a file of this name."""
        return self._native.render(name, color)

    def __repr__(self) -> str:
        count = len(self.diagnostics)
        return f"<Parse of {len(self.text)} characters, {count} error{'' if count == 1 else 's'}>"
