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
        let (text, previous) = (self.text, K::from_token(self.state.previous));
        let is_name =
            |it: &RawToken| it.raw == Raw::Word && words::any_keyword(&text[it.range()]).is_none();
        let (mut tokens, mut sentence) = (self.source().tokens(start..text.len()), Vec::new());
        let is_whole_branch = loop {
            let token = tokens.next();
            self.sink.depends_on(token.as_ref().map_or(text.len(), |it| it.end) + 16);
            let Some(token) = token.filter(|_| sentence.len() < LONGEST_PROSE) else { break false };
            match token.raw {
                Raw::Mark(K::Hash) => break true,
                Raw::Mark(K::Semicolon | K::LBrace | K::RBrace | K::Eq) => break false,
                _ => sentence.push(token),
            }
        };
        sentence.pop_if(|it| matches!(it.raw, Raw::Mark(K::Dot | K::Bang)));
        let is_sentence = match &sentence[..] {
            [only] => only.raw == Raw::String && matches!(previous, K::Semicolon | K::EndOfInput),
            // Two names may be a declaration that lacks its `;`, and those in capitals may be macros.
            [first, .., word, last] => {
                [first, word, last].into_iter().all(is_name)
                    && text[word.range()].bytes().all(|it| it.is_ascii_lowercase())
            }
            _ => false,
        };
        is_sentence && is_whole_branch && kinds::is_boundary(previous)
    }

    /// Whether the conditional that ends at `end` and one right after it exclude each other, as two
    /// values for one place do, or two heads for one body. The token `before` stands before both.
    pub(super) fn has_rival(&mut self, before: K, balance: Balance, end: usize) -> bool {
        let (source, text) = (self.source(), self.text);
        let is_if = |it: &Directive| matches!(it.node, Some(K::IfDirective | K::IfdefDirective));
        let hash =
            source.next_token(end).filter(|it| balance.has_tokens && it.raw == Raw::Mark(K::Hash));
        let Some(rival) = hash.map(|it| source.directive_at(&it)).filter(is_if) else {
            return false;
        };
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
