//! Finds the brackets, terminators and separators, unless hints have named them.

use lrmend::TokenKind;
use lrmend::raw::{Symbol, TableData, TokenRole};

use super::productions::{Derived, SetId};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
/// Words that start a line left of its neighbours, in a block that braces close and in one that a
/// word closes.
const OUTDENTS: [&[&str]; 2] = [
    &["case", "default"],
    &["else", "elif", "elsif", "elseif", "when", "rescue", "ensure", "catch", "finally", "after"],
];
/// The costs of inserting a `;` where a line break would do, a line break, and a bracket of several
/// characters. One slip seldom loses more than one.
const NEEDLESS_TERMINATOR: u8 = 14;
const LINE_BREAK: u8 = 15;
const LONG_BRACKET: u8 = 18;

type Pair = (TokenKind, TokenKind);

struct Grammar<'a> {
    derived: &'a Derived,
    table: &'a TableData,
}

pub(super) fn assign(derived: &Derived, data: &mut TableData) {
    let grammar = Grammar { derived, table: data };
    let ((brackets, has_lone_closers), words) = (grammar.bracket_pairs(), grammar.word_pairs());
    data.shaping.infixes = grammar.infixes(&words);
    data.shaping.has_lone_closers = has_lone_closers;
    let has_lines = data.tokens.iter().any(|it| it.is_line_break());
    let hinted: Vec<TokenRole> = data.tokens.iter().map(|it| it.role).collect();
    for (kind, token) in (0..).map(TokenKind).zip(&mut data.tokens) {
        let role = match token.literal.as_deref() {
            Some(";") => TokenRole::Terminator,
            Some(",") => TokenRole::Separator,
            Some(word) if OUTDENTS[usize::from(!words.is_empty())].contains(&word) => {
                TokenRole::Outdent
            }
            _ => TokenRole::Plain,
        };
        if token.role == TokenRole::Plain && !hinted.contains(&role) {
            token.role = role;
        }
        let is_bracket = brackets.iter().any(|it| it.0 == kind || it.1 == kind);
        token.insert_cost = token.insert_cost.or(match token.role {
            _ if token.is_line_break() => Some(LINE_BREAK),
            TokenRole::Terminator if has_lines => Some(NEEDLESS_TERMINATOR),
            _ => (is_bracket && token.sample.len() > 1).then_some(LONG_BRACKET),
        });
    }
    data.pairs.extend(brackets.into_iter().chain(words));
    data.pairs.sort_unstable();
    data.pairs.dedup();
}

impl Grammar<'_> {
    fn text(&self, kind: TokenKind) -> &str {
        self.table.tokens[usize::from(kind.0)].literal.as_deref().unwrap_or_default()
    }

    fn words(&self, set: SetId) -> impl Iterator<Item = TokenKind> {
        self.derived.tokens(set).filter(|&it| self.text(it).starts_with(char::is_alphabetic))
    }

    /// A token that ends in an opening bracket, as `(` and `#{` do, with the next closing one in a
    /// production. Also tells whether some `)` has no such token before it.
    fn bracket_pairs(&self) -> (Vec<Pair>, bool) {
        let (mut pairs, mut has_lone_closers) = (Vec::new(), false);
        for (production, (open, close)) in
            self.derived.productions.iter().flat_map(|it| BRACKETS.map(|pair| (it, pair)))
        {
            let mut openers: Vec<Vec<TokenKind>> = Vec::new();
            for (set, tokens) in production.sets.iter().map(|&it| (it, self.derived.tokens(it))) {
                let opening: Vec<_> =
                    tokens.clone().filter(|&it| self.text(it).ends_with(open)).collect();
                let closers = tokens.filter(|&it| self.text(it).starts_with(close));
                if !opening.is_empty() {
                    openers.push(opening);
                } else if closers.clone().next().is_some() {
                    let last = openers.pop().unwrap_or_default();
                    has_lone_closers |= last.is_empty()
                        && close == ')'
                        && closers.clone().count() == self.derived.sets[set].len();
                    pairs.extend(
                        closers.flat_map(|closer| last.iter().map(move |&it| (it, closer))),
                    );
                }
            }
        }
        // A grammar may wrap each bracket in a rule of its own.
        let kinds = |mark: char| {
            let kinds = (0..self.table.tokens.len() as u16).map(TokenKind);
            kinds.filter(move |&it| self.text(it).chars().eq([mark]))
        };
        for (open, close) in BRACKETS {
            let lone: Vec<_> =
                kinds(open).filter(|&it| pairs.iter().all(|pair| pair.0 != it)).collect();
            has_lone_closers &= close != ')' || lone.is_empty();
            pairs.extend(
                lone.into_iter().flat_map(|opener| kinds(close).map(move |it| (opener, it))),
            );
        }
        pairs.sort_unstable();
        pairs.dedup();
        (pairs, has_lone_closers)
    }

    /// A keyword that starts a production, with one that ends it and never stands elsewhere. That may
    /// also end the last rule of the production, if the rule needs no opener of its own.
    fn word_pairs(&self) -> Vec<Pair> {
        let productions = &self.derived.productions;
        let mut may_close = vec![true; self.table.tokens.len()];
        for sets in productions.iter().map(|it| &it.sets) {
            let inner = sets.iter().take(sets.len().max(2) - 1);
            inner
                .flat_map(|&it| self.words(it))
                .for_each(|it| may_close[usize::from(it.0)] = false);
        }
        let (mut pairs, mut bodies) = (Vec::new(), Vec::new());
        for production in productions {
            let [first, .., last] = *production.sets else { continue };
            let is_closer =
                |it: &TokenKind| may_close[usize::from(it.0)] && self.derived.sets[last].len() == 1;
            let Some(closer) = self.words(last).find(is_closer) else { continue };
            pairs.extend(self.words(first).map(|opener| (opener, closer)));
            if self.words(first).count() < self.derived.sets[first].len() {
                let rule = self.table.productions[usize::from(production.reduction.0)].rule;
                bodies.push((Symbol::Rule(rule), closer));
            }
        }
        for production in productions {
            let [first, .., last] = *production.sets else { continue };
            for body in bodies.iter().filter(|it| self.derived.sets[last] == [it.0]) {
                pairs.extend(self.words(first).map(|opener| (opener, body.1)));
            }
        }
        pairs
    }

    /// The openers that also stand alone between two rules, as in `stop if done`.
    fn infixes(&self, pairs: &[Pair]) -> Vec<TokenKind> {
        let has_rule = |set: SetId| self.derived.tokens(set).count() < self.derived.sets[set].len();
        let middles = self.derived.productions.iter().filter_map(|it| match *it.sets {
            [first, middle, last] if has_rule(first) && has_rule(last) => Some(middle),
            _ => None,
        });
        let words = middles.flat_map(|it| self.words(it));
        let mut infixes: Vec<_> =
            words.filter(|&word| pairs.iter().any(|it| it.0 == word)).collect();
        infixes.sort_unstable();
        infixes.dedup();
        infixes
    }
}
