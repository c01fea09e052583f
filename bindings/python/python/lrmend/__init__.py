"""Parsers that repair syntax errors and keep every character.

>>> import lrmend
>>> lrmend.parse('{"a": 1 "b": 2}', "json").repaired()
'{"a": 1, "b": 2}'

All offsets index the Python string.
"""

from . import _native
from ._diagnostics import Diagnostic, Edit, GrammarError, GrammarFault, Remark, Repair
from ._document import Document
from ._grammar import LANGUAGES, Grammar, parse
from ._native import Node
from ._parse import Parse
from ._search import (
    Capture,
    Directive,
    Match,
    Pattern,
    Query,
    QueryError,
    Rewrite,
    Rewritten,
    Skipped,
)

__version__ = _native.VERSION
__all__ = [
    "LANGUAGES",
    "Capture",
    "Diagnostic",
    "Directive",
    "Document",
    "Edit",
    "Grammar",
    "GrammarError",
    "GrammarFault",
    "Match",
    "Node",
    "Parse",
    "Pattern",
    "Query",
    "QueryError",
    "Remark",
    "Repair",
    "Rewrite",
    "Rewritten",
    "Skipped",
    "parse",
]
