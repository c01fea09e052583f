//! Where a lexer puts what it finds.

use std::ops::Range;

use rowan::SyntaxKind;

use super::unclosed::{self, MOST_OPENERS};
use super::{
    Bindings, Deferred, Extra, ExtraKind, Input, IslandStart, Memory, NameId, Scope, Spelling,
    Terminal,
};
use crate::diagnostic::END_OF_INPUT;
use crate::raw::StateId;
use crate::text::{loses_text, text_range};
use crate::{Diagnostic, DiagnosticKind, Edit, Repair, Table, TokenKind};

/// Takes a lexer's output, in the order of the text. `S` is the lexer's state.
///
/// Text that is passed over becomes a token of the kind [`space`](super::Language::space).
pub struct Sink<'a, S> {
    pub(super) table: &'a Table,
    pub(super) text: &'a str,
    pub(super) input: &'a mut Input<S>,
    pub(super) host: Host<'a>,
    pub(super) until: usize,
}

/// What a lexer works for.
pub(crate) enum Host<'a> {
    /// It runs ahead of the parser, and fills the cache of tokens.
    Cache(&'a mut Memory),
    /// It gives one path its next token.
    Path(&'a mut dyn PathView, StateId),
}

/// The parser on the path that a token is lexed for.
pub(crate) trait PathView {
    fn memory(&mut self) -> &mut Memory;
    fn state(&self) -> StateId;
    /// The state in which a token fails, after the reductions that it calls for.
    fn refusal(&mut self, kind: TokenKind) -> Option<StateId>;
}

impl<'a, S> Sink<'a, S> {
    /// The text up to the end of what is being parsed.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The end of the last token, where lexing goes on. Trivia do not move it.
    #[inline]
    pub fn offset(&self) -> usize {
        self.input.offset
    }

    /// Whether enough has been lexed for now.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.input.offset >= self.until
    }

    /// Whether the parser can take a token of this kind next. It is always true unless the
    /// language [is contextual](super::Language::is_contextual).
    pub fn fits(&mut self, kind: TokenKind) -> bool {
        let is_token = usize::from(kind.0) < self.table.raw().tokens.len();
        matches!(self.host, Host::Cache(_)) || is_token && self.refusal(kind).is_none()
    }

    /// The parser's state when a token turns out not to fit.
    #[doc(hidden)]
    pub fn refusal(&mut self, kind: TokenKind) -> Option<StateId> {
        match &mut self.host {
            Host::Cache(_) => None,
            Host::Path(path, _) => path.refusal(kind),
        }
    }

    /// The parser's state, for a lexer that was compiled together with its table.
    #[doc(hidden)]
    #[inline]
    pub fn parser_state(&self) -> Option<StateId> {
        match &self.host {
            Host::Cache(_) => None,
            Host::Path(_, state) => Some(*state),
        }
    }

    /// Says that the text has ended.
    pub fn finish(&mut self) {
        self.input.finish(self.text.len());
    }

    /// Adds a token.
    #[inline]
    pub fn token(&mut self, kind: TokenKind, range: Range<usize>) {
        self.input.push(Terminal::new(kind, range));
    }

    /// Interns a stretch of the text. `class` is called once for each spelling, and its result is
    /// returned every time.
    #[inline(always)]
    pub fn intern(
        &mut self,
        range: Range<usize>,
        class: impl FnOnce(&str) -> u32,
    ) -> (NameId, u32) {
        let spelling = Spelling::new(self.text, range);
        self.memory().names.intern(spelling, class)
    }

    /// The same for a name that is not spelt as the text has it, such as one in another case.
    pub fn intern_str(&mut self, name: &str, class: impl FnOnce(&str) -> u32) -> (NameId, u32) {
        self.memory().names.intern(Spelling::new(name, 0..name.len()), class)
    }

    /// Adds a name, whose reading the language will [guess](super::Language::guess).
    #[inline]
    pub fn name(&mut self, kind: TokenKind, range: Range<usize>, name: NameId, tag: u16) {
        self.input.push(Terminal { name, tag, ..Terminal::new(kind, range) }.ambiguous());
    }

    /// Adds a token that is no name, but whose reading the language will guess all the same.
    #[inline]
    pub fn ambiguous(&mut self, kind: TokenKind, range: Range<usize>, tag: u16) {
        self.name(kind, range, NameId::NONE, tag);
    }

    /// Adds a quoted token that reaches the end of its line unclosed. Recovery finds its end.
    pub fn unterminated(&mut self, kind: TokenKind, range: Range<usize>) {
        self.input.push(Terminal::new(kind, range).unterminated());
    }

    /// Adds a token that the grammar does not see.
    #[inline]
    pub fn trivia(&mut self, kind: TokenKind, range: Range<usize>) {
        self.input.push_trivia(self.table, kind, range);
    }

    /// Adds a node of one token that the grammar does not see.
    pub fn inert(&mut self, node: SyntaxKind, kind: TokenKind, range: Range<usize>) {
        self.extra(ExtraKind::Inert(node, kind), range);
    }

    /// Adds text that is lexed from `state` and parsed on its own, by the start rule that makes
    /// `node`. The node may stand between any two tokens.
    pub fn island(&mut self, node: SyntaxKind, range: Range<usize>, state: S) {
        self.defer(IslandStart::Rule(node), range, state);
    }

    /// Marks a place that alternatives may start from. `level` tells nested forks apart.
    pub fn fork(&mut self, level: usize, offset: usize) {
        self.input.deferred.push_back(Deferred::AlternativeStart { level, offset: offset as u32 });
    }

    /// Adds text that could stand in place of everything since the last fork of this level. It is
    /// checked from the parser's state at the fork and kept in a `node`.
    pub fn alternative(&mut self, node: SyntaxKind, level: usize, range: Range<usize>, state: S) {
        self.defer(IslandStart::Alternative { node, level }, range, state);
    }

    /// Reports an error that replacing `range` with `text` mends, as `repair` describes it. If that
    /// would change nothing, or drop more than a few words, the repair gets no edit.
    pub fn error(&mut self, message: String, repair: String, range: Range<usize>, text: &str) {
        let range = text_range(range);
        let mut edits = vec![Edit { range, text: text.to_owned() }];
        if self.text[range] == *text || loses_text(self.text, &edits) {
            edits.clear();
        }
        self.input.last_error = self.input.last_error.max(Some(range.start().into()));
        self.input.diagnostics.push(Diagnostic {
            found: crate::text::quote(&self.text[range]),
            repair: Repair::new(repair, edits, crate::weights::LEXER_CONFIDENCE),
            ..Diagnostic::new(DiagnosticKind::Lexical, range, message)
        });
    }

    /// Reports an error that adding `text` mends, after all else that the end of the text lacks.
    pub fn error_at_end(&mut self, message: String, repair: String, text: &str) {
        self.error(message, repair, self.text.len()..self.text.len(), text);
        if let Some(diagnostic) = self.input.diagnostics.last_mut() {
            diagnostic.found = END_OF_INPUT.to_owned();
        }
    }

    /// Adds an edit to the last error, after those that it has.
    pub fn extend_error(&mut self, range: Range<usize>, text: &str) {
        if let Some(diagnostic) = self.input.diagnostics.last_mut() {
            diagnostic.repair.edits.push(Edit { range: text_range(range), text: text.to_owned() });
        }
    }

    /// Points the last error at a second place.
    pub fn relate_error(&mut self, message: String, range: Range<usize>) {
        self.depends_on(range.start);
        if let Some(diagnostic) = self.input.diagnostics.last_mut() {
            diagnostic.related = Some(crate::Related { range: text_range(range), message });
        }
    }

    /// Reports a comment or a long string whose `opener` has no `closer` in all the rest of the
    /// text, and returns where to end it: after the lines that continue it or read as prose, and
    /// before the next line of code. Add the token up to there, and lex on.
    ///
    /// If more than 64 such openers follow, it ends with the text, so that a lexer which looks for
    /// the closer of each stays linear.
    pub fn unclosed(&mut self, what: &str, opener: Range<usize>, closer: &str) -> usize {
        let mut later = self.text[opener.end..].matches(&self.text[opener.clone()]);
        let end = match later.nth(MOST_OPENERS) {
            Some(_) => self.text.len(),
            None => unclosed::end(self.table, self.text, opener.clone()),
        };
        self.report_unclosed(what, opener, end, closer);
        end
    }

    pub(super) fn report_unclosed(
        &mut self,
        what: &str,
        opener: Range<usize>,
        end: usize,
        closer: &str,
    ) {
        // Even a closer that is added at the very end changes the token.
        self.depends_on(self.text.len() + 1);
        if end == self.text.len() {
            return self.unterminated_to_end(what, opener.start..end, closer);
        }
        let closing = unclosed::closing(self.text, opener.clone(), end, closer);
        self.error(
            format!("unterminated {what}"),
            format!("close it with `{closer}`"),
            end..end,
            &closing,
        );
        if let Some(diagnostic) = self.input.diagnostics.last_mut() {
            diagnostic.found = crate::text::quote(&self.text[opener.clone()]);
            diagnostic.range = text_range(opener);
            diagnostic.expected = vec![format!("`{closer}`")];
        }
    }

    /// Reports that `range`, which reaches the end of the text, lacks its `closer`. Whatever else
    /// is left open there belongs to the same error.
    pub fn unterminated_to_end(&mut self, what: &str, range: Range<usize>, closer: &str) {
        let shown = crate::text::quote(closer.trim_start());
        let repair = format!("close it with {shown}");
        let ends_in_word = self.text.ends_with(|it: char| !it.is_whitespace());
        let text = format!("{}{closer}", if ends_in_word { " " } else { "" });
        self.error_at_end(format!("unterminated {what}"), repair, &text);
        let opener = self.text[range.clone()].char_indices().nth(closer.chars().count());
        let opener_end = opener.map_or(range.end, |(len, _)| range.start + len);
        if let Some(diagnostic) = self.input.diagnostics.last_mut() {
            diagnostic.range = text_range(range.start..opener_end);
            diagnostic.expected = vec![shown];
        }
        self.input.swallowed_from = Some(range.start as u32);
    }

    /// Says that the lexer has read this far from its last token, in either direction. Up to 16
    /// bytes ahead need no mention.
    #[inline]
    pub fn depends_on(&mut self, offset: usize) {
        self.input.seen = self.input.seen.max(offset);
        if offset < self.input.offset {
            self.input.looked_back(offset as u32, self.text.len() as u32);
        }
    }

    /// A store for facts of the lexer's own. Keep the current scope in the lexer's state.
    #[inline]
    pub fn bindings(&mut self) -> &mut Bindings {
        &mut self.memory().lexer_facts
    }

    /// Adds `text` to the [definitions](super::Place::definitions) of the macro `name`, for the tokens
    /// that are still to come. `scope` is the [lexer's scope](super::Language::lexer_scope).
    pub fn define(&mut self, scope: &mut Scope, name: &str, text: &str) {
        self.input.earlier_scopes.push((self.input.offset as u32, *scope));
        *scope = self.memory().define(*scope, name, text);
    }

    #[inline(always)]
    fn memory(&mut self) -> &mut Memory {
        match &mut self.host {
            Host::Cache(memory) => memory,
            Host::Path(path, _) => path.memory(),
        }
    }

    #[inline]
    fn extra(&mut self, kind: ExtraKind, range: Range<usize>) {
        self.input.push_extra(Extra { kind, start: range.start as u32, end: range.end as u32 });
    }

    fn defer(&mut self, start: IslandStart, range: Range<usize>, state: S) {
        if !range.is_empty() {
            self.extra(ExtraKind::Island, range.clone());
            self.input.deferred.push_back(Deferred::Island { start, range, state });
        }
    }
}
