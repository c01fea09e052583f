//! Syntax errors as data.

use std::fmt;

use text_size::{TextRange, TextSize};

use crate::TokenKind;

/// What a lexer has found if its error is the end of the text.
pub(crate) const END_OF_INPUT: &str = "end of input";

/// One slip in the text, with its repair.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What sort of error it is.
    pub kind: DiagnosticKind,
    /// Starts where the repair applies. It is empty where something is missing.
    pub range: TextRange,
    /// One line, such as "expected `;` in return statement, found `}`".
    pub message: String,
    /// What stands at the place: "`}`", "end of input".
    pub found: String,
    /// What could stand there, with rules in place of their first tokens: "expression", "`;`".
    pub expected: Vec<String>,
    /// Exactly the tokens that could stand there.
    pub expected_tokens: Vec<TokenKind>,
    /// The innermost named rule in progress.
    pub rule: Option<String>,
    /// The top of the parser's stack, outermost first.
    pub stack: Vec<StackEntry>,
    /// The active items, such as `ReturnStmt = 'return' Expr • ';'`.
    pub items: Vec<String>,
    /// Another place that matters, such as the bracket that was left open.
    pub related: Option<Related>,
    /// The repair that the tree reflects, unless the text has pasted debris. It has no edits if
    /// nothing short of dropping text would mend the error.
    pub repair: Repair,
    /// Repairs that came close, best first.
    pub alternatives: Vec<Repair>,
}

/// What sort of error a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The tokens do not follow the grammar.
    #[default]
    Syntax,
    /// A token or a comment is malformed, such as a string with no closing quote.
    Lexical,
    /// The text ends in the middle of a construct. The repair closes it, but more may be lost.
    CutOff,
    /// No repair was found, so the parser has passed over the text in the range.
    Skipped,
    /// Errors come so close together that the text is likely in another language. This one error
    /// stands for all that are in its range.
    Dense,
    /// Something was pasted along with the code, such as the markers of a merge conflict.
    Debris,
    /// A limit was hit, which the message names. The text may be valid.
    Limit,
    /// The text is in a dialect that the target lacks, or in another language. There is no repair,
    /// and one error stands for all uses.
    Dialect,
    /// A construct stands outside the one that it needs, as `return` outside a function does. Only
    /// [findings](crate::Parse::findings) are of this kind.
    Context,
    /// The tokens do not follow the grammar, but a name beside them may be a macro that makes the text
    /// valid. The message names it, and the repair is never sure.
    UnknownMacro,
}

impl DiagnosticKind {
    /// The name in JSON and in the bindings, such as `cut-off`.
    pub fn name(self) -> &'static str {
        match self {
            DiagnosticKind::Syntax => "syntax",
            DiagnosticKind::Lexical => "lexical",
            DiagnosticKind::UnknownMacro => "unknown-macro",
            DiagnosticKind::CutOff => "cut-off",
            DiagnosticKind::Skipped => "skipped",
            DiagnosticKind::Dense => "dense",
            DiagnosticKind::Debris => "debris",
            DiagnosticKind::Limit => "limit",
            DiagnosticKind::Dialect => "dialect",
            DiagnosticKind::Context => "context",
        }
    }

    /// Whether the parser has passed over the text in the error's range.
    pub(crate) fn skips_range(self) -> bool {
        matches!(self, DiagnosticKind::Skipped | DiagnosticKind::Dense)
    }
}

/// A way to mend one slip.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// What to do, such as "insert `;`".
    pub description: String,
    /// In order, and never overlapping.
    pub edits: Vec<Edit>,
    /// Whether it can be made unseen: its [confidence](Repair::confidence) is high, it invents no
    /// operand or operator, it drops no word, and no other error casts doubt on it. Any other repair
    /// is a guess.
    pub is_sure: bool,
    /// In thousandths, so that repairs can be compared for equality.
    confidence: u16,
}

impl Repair {
    /// The probability, from 0 to 1, that it is what the author meant. It is 0 if it has no edits.
    pub fn confidence(&self) -> f64 {
        f64::from(self.confidence) / 1000.0
    }

    /// A guess with this confidence.
    pub(crate) fn new(description: String, edits: Vec<Edit>, confidence: f32) -> Repair {
        let confidence =
            if edits.is_empty() { 0 } else { (confidence * 1000.0).clamp(1.0, 999.0) as u16 };
        Repair { description, edits, is_sure: false, confidence }
    }
}

/// Replaces a range of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// The bytes to replace. It is empty for an insertion.
    pub range: TextRange,
    /// What takes their place.
    pub text: String,
}

/// A second place in a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// The place.
    pub range: TextRange,
    /// Why it matters.
    pub message: String,
}

/// A symbol on the parser's stack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StackEntry {
    /// The symbol's name in messages.
    pub label: String,
    /// Where its text starts.
    pub start: TextSize,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

impl miette::Diagnostic for Diagnostic {
    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        let description = &self.repair.description;
        (!description.is_empty()).then(|| Box::new(description) as Box<dyn fmt::Display>)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        let span = |range: TextRange| std::ops::Range::<usize>::from(range);
        let here = miette::LabeledSpan::new_primary_with_span(None, span(self.range));
        let related =
            self.related.iter().map(move |it| miette::LabeledSpan::at(span(it.range), &it.message));
        Some(Box::new(std::iter::once(here).chain(related)))
    }
}

/// Returns the text with every diagnostic's repair made, guesses included.
pub fn apply_repairs(text: &str, diagnostics: &[Diagnostic]) -> String {
    // A string is closed before anything is added after it, also by an error that starts earlier.
    let closes_token = |it: &&Diagnostic| {
        it.kind == DiagnosticKind::Lexical && it.related.is_some() && it.found != END_OF_INPUT
    };
    let errors = diagnostics
        .iter()
        .filter(closes_token)
        .chain(diagnostics.iter().filter(|it| !closes_token(it)));
    let mut edits: Vec<&Edit> = errors.flat_map(|it| &it.repair.edits).collect();
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let (mut repaired, mut done) = (String::with_capacity(text.len() + edits.len()), 0);
    for edit in edits {
        // An edit that was not made for this text is passed over.
        let end = usize::from(edit.range.end());
        if let Some(kept) =
            text.get(done..edit.range.start().into()).filter(|_| text.is_char_boundary(end))
        {
            repaired.extend([kept, &edit.text]);
            done = end;
        }
    }
    repaired + &text[done..]
}

impl Diagnostic {
    pub(crate) fn new(kind: DiagnosticKind, range: TextRange, message: String) -> Diagnostic {
        Diagnostic { kind, range, message, ..Diagnostic::default() }
    }
}
