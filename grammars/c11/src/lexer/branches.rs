//! What the text of a branch shows, where its condition says nothing.

use super::balance::Balance;
use super::directives::Directive;
use super::raw::{Raw, RawToken};
use super::{Lexer, scan, words};
use crate::SyntaxKind as K;
use crate::names::kinds;

/// The most tokens in a branch that is taken for prose.
const LONGEST_PROSE: usize = 64;

impl Lexer<'_, '_> {
    /// Whether the branch at `start` holds only a sentence, whose purpose is to stop the compiler.
    pub(super) fn is_prose(&mut self, start: usize) -> bool {
        let text = self.text;
        let name = |token: &RawToken| {
            Some(&text[token.range()])
                .filter(|it| token.raw == Raw::Word && words::any_keyword(it).is_none())
        };
        let (mut names, mut last_two, mut seen) = (0, [None; 2], text.len());
        let mut is_whole_branch = false;
        for token in self.source().tokens(start..text.len()).take(LONGEST_PROSE) {
            (seen, is_whole_branch) = (token.end, token.raw == Raw::Mark(K::Hash));
            match token.raw {
                _ if names == 0 && name(&token).is_none() => break,
                Raw::Mark(K::Hash | K::Semicolon | K::LBrace | K::RBrace | K::Eq) => break,
                Raw::Mark(K::Dot | K::Bang) => {}
                _ => last_two = [last_two[1], name(&token)],
            }
            names += usize::from(name(&token).is_some());
        }
        self.sink.depends_on(seen + 16);
        // Two names may be a declaration that lacks its `;`, and those in capitals may be macros.
        is_whole_branch
            && names > 2
            && matches!(last_two, [Some(word), Some(_)] if word.bytes().all(|it| it.is_ascii_lowercase()))
            && kinds::is_boundary(K::from_token(self.state.previous))
    }

    /// Whether the conditional that ends at `end` and one right after it exclude each other, as two
    /// values for one place do, or two heads for one body. The token `before` stands before both.
    pub(super) fn has_rival(&mut self, before: K, balance: Balance, end: usize) -> bool {
        let (source, text) = (self.source(), self.text);
        let next = source.trivia(end);
        let is_if = |it: &Directive| matches!(it.node, Some(K::IfDirective | K::IfdefDirective));
        let hash =
            (balance.has_tokens && text[next..].starts_with('#')).then(|| source.token_at(next));
        let hash = hash.filter(|it| it.raw == Raw::Mark(K::Hash));
        let Some(rival) = hash.map(|it| self.directive_at(&it)).filter(is_if) else { return false };
        let start = source.trivia(rival.range.end);
        let line = &text[start..scan::physical_line_end(text.as_bytes(), start)];
        self.sink.depends_on(start + line.len() + 16);
        if balance.leaves_block_open() {
            let first = source.tokens(start..start + line.len()).next();
            let keyword = first.and_then(|it| words::any_keyword(&text[it.range()]));
            return text[..start].ends_with(['\n', '\r'])
                && keyword.is_some_and(kinds::starts_specifier)
                && line.contains('(')
                && !line.contains([';', '=']);
        }
        let starts_value = line.starts_with(|it: char| it.is_ascii_alphanumeric() || it == '\'');
        let are_values = match K::from_token(self.state.previous) {
            K::RBrace => line.starts_with('{'),
            K::Number | K::Char => starts_value,
            K::Ident => starts_value && before != K::LBrace,
            _ => false,
        };
        are_values
            && balance.is_even()
            && matches!(before, K::LBrace | K::Comma | K::Eq | K::LParen)
    }
}
