//! What becomes of each branch of a conditional: parsed in line, checked as an alternative to an
//! earlier branch, or left as inactive text.

use std::ops::Range;
use std::sync::Arc;

use super::balance::Balance;
use super::directives::Directive;
use super::source::RawSource;
use super::{Lexer, State, condition};
use crate::SyntaxKind as K;

/// Conditionals that are nested deeper are an error, and are parsed in line. ISO C asks for 63.
const DEEPEST: usize = 256;
/// Alternatives that are nested deeper are left unchecked, since each level scans its text again.
const DEEPEST_ALTERNATIVE: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Conditional {
    outer: Balance,
    /// The token before the `#if`.
    before: K,
    has_live_branch: bool,
    /// A branch was sure to be taken, so no later one is.
    is_decided: bool,
    has_else: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Conditionals {
    /// Shared between checkpoints.
    open: Option<Arc<Vec<Conditional>>>,
    /// Open ones that are only counted.
    too_deep: usize,
    pub(super) balance: Balance,
    alternatives: u8,
    /// The `#if` that comes next excludes the one that has just ended, and counts as its `#elif`.
    awaits_rival: bool,
}

enum ConditionalBranch {
    InLine,
    Alternative,
    Inactive,
}

impl Conditionals {
    /// Forgets what cannot matter, so that a reparse finds equal states.
    pub(super) fn pause(&mut self) {
        if self.depth() == 0 {
            (self.open, self.balance) = (None, Balance::default());
        }
    }

    pub(super) fn is_in_alternative(&self) -> bool {
        self.alternatives > 0
    }

    /// Whether the text stands in no conditional.
    pub(super) fn is_outside(&self) -> bool {
        self.depth() == 0 && !self.is_in_alternative()
    }

    fn depth(&self) -> usize {
        self.open.as_ref().map_or(0, |open| open.len())
    }

    fn stack(&mut self) -> &mut Vec<Conditional> {
        Arc::make_mut(self.open.get_or_insert_default())
    }
}

impl Lexer<'_, '_> {
    /// Deals with a conditional directive and all that it sets aside. Returns where code goes on.
    pub(super) fn conditional(&mut self, mut directive: Directive) -> usize {
        loop {
            let (branch, start) = (self.enter_branch(&directive), directive.range.end);
            if matches!(branch, ConditionalBranch::InLine) {
                return start;
            }
            let (next, nested) = self.end_of_branch(start);
            let range = start..next.as_ref().map_or(self.text.len(), |next| next.range.start);
            match branch {
                ConditionalBranch::Alternative
                    if self.state.conditionals.alternatives < DEEPEST_ALTERNATIVE =>
                {
                    self.alternative(range)
                }
                _ if next.is_none() => self.inactive_to_end(range, nested),
                _ => self.inactive(range),
            }
            let Some(next) = next else { return self.text.len() };
            directive = next;
        }
    }

    fn enter_branch(&mut self, directive: &Directive) -> ConditionalBranch {
        let node = directive.node.unwrap_or(K::OtherDirective);
        if !matches!(node, K::IfDirective | K::IfdefDirective) && self.is_misplaced(node, directive)
        {
            self.set_aside(K::OtherDirective, directive);
            return ConditionalBranch::InLine;
        }
        self.set_aside(node, directive);
        let before = K::from_token(self.state.previous);
        let conditionals = &mut self.state.conditionals;
        match node {
            _ if std::mem::take(&mut conditionals.awaits_rival) => {}
            K::IfDirective | K::IfdefDirective if conditionals.depth() == DEEPEST => {
                conditionals.too_deep += 1;
                if conditionals.too_deep == 1 {
                    let message =
                        format!("conditionals are nested deeper than the limit of {DEEPEST}");
                    self.pass_limit(message, directive.range.start..directive.name.end);
                }
            }
            K::IfDirective | K::IfdefDirective => {
                conditionals.pause();
                let outer = std::mem::take(&mut conditionals.balance);
                let (has_live_branch, is_decided, has_else) = (false, false, false);
                let fresh = Conditional { outer, before, has_live_branch, is_decided, has_else };
                conditionals.stack().push(fresh);
            }
            K::EndifDirective if conditionals.too_deep > 0 => conditionals.too_deep -= 1,
            K::EndifDirective => self.close(directive),
            _ => {}
        }
        if node == K::EndifDirective || self.state.conditionals.too_deep > 0 {
            ConditionalBranch::InLine
        } else {
            self.choose(node, directive)
        }
    }

    fn close(&mut self, endif: &Directive) {
        let inner = self.state.conditionals.balance;
        let Some(closed) = self.state.conditionals.stack().pop() else { return };
        let has_rival = self.has_rival(closed.before, inner, endif.range.end);
        let conditionals = &mut self.state.conditionals;
        conditionals.awaits_rival = has_rival;
        match has_rival {
            true => conditionals.stack().push(Conditional {
                is_decided: false,
                has_else: false,
                ..closed
            }),
            false => conditionals.balance = closed.outer.then(inner),
        }
    }

    fn is_misplaced(&mut self, node: K, directive: &Directive) -> bool {
        let conditionals = &self.state.conditionals;
        let problem = match conditionals.open.as_ref().and_then(|open| open.last()) {
            None => "without `#if`",
            Some(open)
                if open.has_else && node != K::EndifDirective && conditionals.too_deep == 0 =>
            {
                "after `#else`"
            }
            Some(_) => return false,
        };
        let name: String =
            self.text[directive.name.clone()].chars().filter(char::is_ascii_alphabetic).collect();
        self.remove_directive(format!("`#{name}` {problem}"), directive);
        true
    }

    fn choose(&mut self, node: K, directive: &Directive) -> ConditionalBranch {
        let is_prose = self.is_prose(directive.range.end);
        let truth = if is_prose { Some(false) } else { condition::truth(self.source(), directive) };
        let (level, balance) =
            (self.state.conditionals.depth() - 1, self.state.conditionals.balance);
        let open = &mut self.state.conditionals.stack()[level];
        let earlier = *open;
        open.has_else = node == K::ElseDirective;
        open.is_decided |= truth == Some(true);
        if earlier.is_decided || truth == Some(false) {
            return ConditionalBranch::Inactive;
        }
        open.has_live_branch = true;
        if earlier.has_live_branch && !self.can_follow(balance, earlier.before, directive.range.end)
        {
            return ConditionalBranch::Alternative;
        }
        self.sink.fork(level, directive.range.end);
        ConditionalBranch::InLine
    }

    /// Whether the branches so far are whole statements or entries, which more of them can follow.
    fn can_follow(&self, balance: Balance, before: K, next: usize) -> bool {
        let last = K::from_token(self.state.previous);
        let is_whole = match before {
            K::Comma => last == K::Comma,
            K::LBrace => matches!(last, K::Semicolon | K::RBrace | K::Comma),
            K::EndOfInput | K::Semicolon | K::RBrace | K::Colon => {
                matches!(last, K::Semicolon | K::RBrace)
            }
            _ => false,
        };
        let next = &self.text[self.source().trivia(next)..];
        let goes_on = next.starts_with("else") || (last == K::RBrace && next.starts_with('{'));
        !balance.has_tokens || (is_whole && !goes_on && balance.is_even())
    }

    /// The next directive of this conditional, or else how many inner ones the text leaves open.
    /// The text need not be C.
    fn end_of_branch(&self, at: usize) -> (Option<Directive>, usize) {
        let mut depth = 0usize;
        for directive in self.source().directives(at) {
            match directive.node {
                Some(K::IfDirective | K::IfdefDirective) => depth += 1,
                Some(K::EndifDirective) if depth > 0 => depth -= 1,
                Some(
                    K::ElifDirective | K::ElifdefDirective | K::ElseDirective | K::EndifDirective,
                ) if depth == 0 => {
                    return (Some(directive), 0);
                }
                _ => {}
            }
        }
        (None, depth)
    }

    fn alternative(&mut self, range: Range<usize>) {
        let alternatives = self.state.conditionals.alternatives + 1;
        let conditionals = Conditionals { alternatives, ..Conditionals::default() };
        let level = self.state.conditionals.depth() - 1;
        let previous = self.state.conditionals.stack()[level].before.into();
        let state = State { conditionals, previous, is_taken_for_c: true, ..self.state.clone() };
        self.sink.alternative(K::AlternativeBranch.into(), level, range.clone(), state);
        // The alternative is lexed apart, but its macros also count for the text after it.
        let source = RawSource { text: &self.text[..range.end], ..self.source() };
        for directive in source.directives(range.start) {
            if directive.node == Some(K::DefineDirective) {
                self.define(&directive);
            }
        }
    }

    pub(super) fn inactive(&mut self, range: Range<usize>) {
        let text = &self.text[range.clone()];
        let start = range.end - text.trim_ascii_start().len();
        self.sink.inert(
            K::InactiveBranch.into(),
            K::InactiveText.into(),
            start..start + text.trim_ascii().len(),
        );
    }

    /// What inactive text leaves open would hide the `#endif` that it lacks.
    fn inactive_to_end(&mut self, range: Range<usize>, nested: usize) {
        self.state.conditionals.too_deep += nested;
        if self.source().ends_in_comment(range.clone()) {
            let (message, repair) = ("unterminated comment", "close it with `*/`");
            self.sink.error_at_end(message.to_owned(), repair.to_owned(), " */\n");
        }
        self.inactive(range);
    }

    /// Ends the text, reporting the conditionals that are still open.
    pub(super) fn finish(&mut self) {
        let open = self.state.conditionals.depth() + self.state.conditionals.too_deep;
        // In an alternative, that happens only if its own conditional is open too.
        if open > 0 {
            let line_break = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
            // A backslash would splice the first line break away.
            let breaks = usize::from(!self.text.ends_with(['\n', '\r']))
                + usize::from(
                    ["\\", "??/"].iter().any(|it| self.text.trim_ascii_end().ends_with(it)),
                );
            let first = line_break.repeat(breaks);
            let closers = format!("{first}{}", format!("#endif{line_break}").repeat(open));
            let message = "expected `#endif`, found end of input".to_owned();
            self.sink.error_at_end(message, "insert `#endif`".to_owned(), &closers);
            if let Some(opener) = self.innermost_open() {
                self.sink.relate_error("this conditional is still open".to_owned(), opener);
            }
            self.sink.depends_on(0);
        }
        self.sink.finish();
    }

    /// Offsets in the lexer's state would keep a reparse from meeting the old parse, so the text is
    /// scanned again.
    fn innermost_open(&self) -> Option<Range<usize>> {
        if self.state.conditionals.is_in_alternative() {
            return None;
        }
        let mut open = Vec::new();
        for directive in self.source().directives(0) {
            match directive.node {
                Some(K::IfDirective | K::IfdefDirective) => {
                    open.push(directive.range.start..directive.name.end)
                }
                Some(K::EndifDirective) => _ = open.pop(),
                _ => {}
            }
        }
        open.pop()
    }
}
