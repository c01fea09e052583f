//! Warns of tokens that the lexer does not give where a rule needs them.
//!
//! Nearly every grammar has tokens that must be written apart, as in `- -x`, and words that are
//! reserved. So each check looks for one shape that is a mistake, and names what mends it.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use lrmend::raw::{Action, LexerData, ProductionInfo, StateId, Symbol, TableData};
use lrmend::{ProductionId, TokenKind};

use crate::bitset::BitSetExt;
use crate::error::{GrammarError, printable};
use crate::grammar::Lowered;
use crate::ids::{Id, with_ids};
use crate::lexer::{longest_match, next};
use crate::limits;
use crate::notation::ast::{TokenDecl, TokenSpelling};

/// `table` builds the table, which most grammars do not need here.
pub(crate) fn warnings<'t>(
    grammar: &Lowered,
    table: impl Fn() -> Option<&'t TableData>,
) -> Vec<GrammarError> {
    let data = &grammar.data;
    let is_bare =
        |it: &TokenDecl| matches!(it.spelling, TokenSpelling::External) && it.reading_of.is_none();
    // A lexer of the caller's may cut the text in any way.
    let is_whole =
        grammar.ast.tokens.iter().filter(|it| is_bare(it)).count() == data.layout.tokens().count();
    let Some(lexer) = data.lexer.as_ref().filter(|_| is_whole) else { return Vec::new() };
    let mut needed = FixedBitSet::with_capacity(data.tokens.len());
    for symbol in data.productions.iter().flat_map(|production| &production.symbols) {
        if let Symbol::Token(token) = symbol {
            needed.insert(token.index());
        }
    }
    let checker = LexabilityChecker { grammar, data, lexer, needed };
    let (overlaps, bitten) = (checker.overlaps(&table), checker.bitten_marks(&table));
    [checker.readings(), overlaps, bitten, checker.closers(), checker.neighbours()].concat()
}

struct LexabilityChecker<'c> {
    grammar: &'c Lowered,
    data: &'c TableData,
    lexer: &'c LexerData,
    /// The tokens that rules use.
    needed: FixedBitSet,
}

impl LexabilityChecker<'_> {
    /// Readings that nothing picks. With hooks, the grammar is meant for a `Language` that does.
    fn readings(&self) -> Vec<GrammarError> {
        let is_picked = |kind| {
            self.data.lexing.soft.iter().any(|&(_, other)| other == kind)
                || self.data.conditions.keywords.iter().any(|it| it.reading == kind)
        };
        let kinds = self.needed.ones().map(TokenKind::at);
        let kinds = kinds.filter(|&kind| self.data.hooks.is_empty() && !is_picked(kind));
        let warning = |kind| {
            let token = self.grammar.declaration(kind)?;
            let (name, base) = (&token.name.text, &token.reading_of.as_ref()?.text);
            let word = name.to_ascii_lowercase();
            let help = format!(
                "the lexer gives `{base}`, and only a `Language` can pick this reading\n\
                 for a keyword that is not reserved, write '{word}' in the rules and \
                 `lexer {{ soft '{word}' as {base}; }}`"
            );
            let message = format!("no text is ever lexed as `{name}`");
            Some(GrammarError::warning(token.name.range, message).with_help(help))
        };
        kinds.filter_map(warning).collect()
    }

    /// Patterns that match the same text although no state takes both. There the order of the
    /// patterns settles nothing that the parser could not, and only rejects text.
    fn overlaps<'t>(&self, table: impl Fn() -> Option<&'t TableData>) -> Vec<GrammarError> {
        let is_plain = |&kind: &TokenKind| {
            self.needed.contains(kind.index())
                && self.lexer.matches.contains(&Some(kind))
                && self.data.tokens.iter().all(|token| token.reading_of != Some(kind))
        };
        let warning = |&(winner, loser): &(TokenKind, TokenKind)| {
            let table = [winner, loser].iter().all(is_plain).then(&table)??;
            let takes =
                |state, token: TokenKind| table.actions.get(state, token.0) != Action::Error;
            // A state that only reduces has the lookaheads of all the places that lead to it.
            let mut states =
                with_ids::<StateId, _>(&table.states).filter(|(_, it)| it.only_reduction.is_none());
            if states.any(|(state, _)| takes(state, winner) && takes(state, loser)) {
                return None;
            }
            let (first, token) =
                (&self.grammar.declaration(winner)?.name, &self.grammar.declaration(loser)?.name);
            let (name, other) = (&token.text, &first.text);
            let message =
                format!("where a rule needs `{name}`, some of its texts are lexed as `{other}`");
            let help = format!("let the parser choose: `lexer {{ contextual {name}; }}`");
            let warning = GrammarError::warning(token.range, message);
            Some(warning.with_label(first.range, "this pattern wins a tie").with_help(help))
        };
        self.grammar.overlaps.iter().take(limits::FAULTS).filter_map(warning).collect()
    }

    /// Marks that may follow a token, and of which the two together lose the start to a third token,
    /// as `1..5` does to the number `1.`.
    fn bitten_marks<'t>(&self, table: impl Fn() -> Option<&'t TableData>) -> Vec<GrammarError> {
        let needed =
            || self.needed.ones().map(|index| (TokenKind::at(index), &self.data.tokens[index]));
        let is_mark =
            |text: &&str| text.len() > 1 && text.bytes().all(|it| it.is_ascii_punctuation());
        let marks: Vec<_> = needed()
            .filter_map(|(kind, it)| Some((kind, it.literal.as_deref().filter(is_mark)?)))
            .take(limits::FAULTS)
            .collect();
        let (mut warnings, mut reported) = (Vec::new(), BTreeSet::new());
        for (first, info) in needed()
            .filter(|(kind, it)| it.literal.is_none() && self.lexer.matches.contains(&Some(*kind)))
        {
            for &(mark, literal) in &marks {
                let text = format!("{}{literal}", info.sample);
                if let Some((biter, length)) = longest_match(self.lexer, &text)
                    && (info.sample.len() + 1..text.len()).contains(&length)
                    && let Some(declaration) = self.grammar.declaration(biter)
                    && !self.data.lexing.split.contains(&biter)
                    && self.data.lookaround.exceptions.iter().all(|it| it.0 != biter)
                    && table().is_some_and(|table| may_follow(table, first, mark))
                    && reported.insert(biter)
                {
                    let (name, mark) = (&declaration.name.text, self.text(mark));
                    let message =
                        format!("in `{}`, `{name}` takes the start of {mark}", printable(&text));
                    let before = match self.grammar.declaration(first).map(|it| &it.spelling) {
                        Some(TokenSpelling::Pattern(it)) if !it.text.contains('\n') => {
                            format!("({})", it.text)
                        }
                        _ => regex_syntax::escape(&info.sample),
                    };
                    let after = regex_syntax::escape(literal).replace('/', "\\/");
                    let help = format!(
                        "say where it is no `{name}`: `lexer {{ unless {name} /{before}{after}/; }}`"
                    );
                    warnings.push(
                        GrammarError::warning(declaration.name.range, message).with_help(help),
                    );
                }
            }
        }
        warnings
    }

    /// Closing brackets in a row, which nobody writes apart, that are lexed as one token.
    fn closers(&self) -> Vec<GrammarError> {
        let closers: BTreeSet<_> =
            self.data.productions.iter().filter_map(|it| self.closer(it)).collect();
        let endings = self.endings();
        let (mut warnings, mut seen, mut reported) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for (id, production) in with_ids::<ProductionId, _>(&self.data.productions) {
            let (Some(outer), [.., Symbol::Rule(rule), _]) =
                (self.closer(production), &*production.symbols)
            else {
                continue;
            };
            for inner in endings[rule.index()].ones().map(TokenKind::at) {
                // The rules may spell out the joined token, as closing two brackets.
                if seen.insert((inner, outer))
                    && let Some(joined) = self.joined(inner, outer)
                    && !closers.contains(&joined)
                    && reported.insert(joined)
                {
                    let [inner, outer, joined] = [inner, outer, joined].map(|it| self.text(it));
                    let message = format!("{inner} directly before {outer} is lexed as {joined}");
                    let help = format!("let the parser cut it: `lexer {{ split {joined}; }}`");
                    warnings.push(
                        GrammarError::warning(self.grammar.source(id).range, message)
                            .with_help(help),
                    );
                }
            }
        }
        warnings
    }

    /// The mark that ends a production in which an earlier mark stands.
    fn closer(&self, production: &ProductionInfo) -> Option<TokenKind> {
        let mark = |symbol: &Symbol| {
            let Symbol::Token(token) = *symbol else { return None };
            let literal = self.data.tokens[token.index()].literal.as_ref()?;
            literal.bytes().all(|byte| byte.is_ascii_punctuation()).then_some(token)
        };
        let (last, before) = production.symbols.split_last()?;
        mark(last).filter(|_| before.iter().any(|symbol| mark(symbol).is_some()))
    }

    /// For each rule, the closers that can end it.
    fn endings(&self) -> Vec<FixedBitSet> {
        let mut ends_rules = vec![Vec::new(); self.data.rules.len()];
        let mut pending = Vec::new();
        for production in &self.data.productions {
            if let Some(Symbol::Rule(last)) = production.symbols.last() {
                ends_rules[last.index()].push(production.rule);
            }
            pending.extend(self.closer(production).map(|token| (production.rule, token)));
        }
        let mut endings = vec![self.needed.emptied(); self.data.rules.len()];
        while let Some((rule, token)) = pending.pop() {
            if !endings[rule.index()].contains(token.index()) {
                endings[rule.index()].insert(token.index());
                pending.extend(ends_rules[rule.index()].iter().map(|&outer| (outer, token)));
            }
        }
        endings
    }

    /// The token that takes all of `first` and some of `second`, unless it may be split.
    fn joined(&self, first: TokenKind, second: TokenKind) -> Option<TokenKind> {
        let literal = |token: TokenKind| self.data.tokens[token.index()].literal.as_deref();
        let (text, rest) = literal(first).zip(literal(second))?;
        let (joined, length) = longest_match(self.lexer, &format!("{text}{rest}"))?;
        let is_whole = length > text.len()
            && self.needed.contains(joined.index())
            && !self.data.lexing.split.contains(&joined)
            && self.data.lexing.contextual.iter().all(|it| it.kind != first);
        is_whole.then_some(joined)
    }

    /// Tokens in a row that always run together, in a grammar with no trivia to part them.
    fn neighbours(&self) -> Vec<GrammarError> {
        let lexing = &self.data.lexing;
        let may_part = !lexing.split.is_empty() || !lexing.contextual.is_empty();
        if may_part || self.data.tokens.iter().any(|token| token.is_trivia) {
            return Vec::new();
        }
        let mut seen = BTreeSet::new();
        for (id, production) in with_ids::<ProductionId, _>(&self.data.productions) {
            for pair in production.symbols.windows(2) {
                if let [Symbol::Token(first), Symbol::Token(second)] = *pair
                    && seen.len() < limits::FAULTS
                    && seen.insert((first, second))
                    && self.always_run_together(first, second)
                {
                    let [first, second] = [first, second].map(|it| self.text(it));
                    let message =
                        format!("{second} is never lexed after {first}: the two run together");
                    let help = r"let space part them: `trivia Space = /\s+/;`";
                    return vec![
                        GrammarError::warning(self.grammar.source(id).range, message)
                            .with_help(help),
                    ];
                }
            }
        }
        Vec::new()
    }

    /// Whether any ASCII byte that starts `second` turns any text of `first` into a longer token.
    fn always_run_together(&self, first: TokenKind, second: TokenKind) -> bool {
        let lexer = self.lexer;
        let ends =
            |kind| (0..lexer.matches.len()).filter(move |&it| lexer.matches[it] == Some(kind));
        let is_delimited = self.data.lexing.delimited.iter().any(|it| it.kind == first);
        let can_end = reaching(lexer, ends(second));
        let starts: Vec<_> = (0..0x80).filter(|&byte| can_end[next(lexer, 1, byte)]).collect();
        let goes_on =
            |end| starts.iter().all(|&byte| lexer.matches[next(lexer, end, byte)].is_some());
        !is_delimited
            && !starts.is_empty()
            && ends(first).next().is_some()
            && ends(first).all(goes_on)
    }

    fn text(&self, token: TokenKind) -> String {
        self.data.symbol_text(Symbol::Token(token))
    }
}

/// Whether some state that a shift of `first` leads to has an action for `second`.
fn may_follow(table: &TableData, first: TokenKind, second: TokenKind) -> bool {
    let states = (0..table.states.len()).map(StateId::at);
    states.flat_map(|state| table.branches(table.actions.get(state, first.0))).any(|action| {
        matches!(action, Action::Shift(to) | Action::ShiftOrReduce(to, _) if table.actions.get(to, second.0) != Action::Error)
    })
}

/// For each state of the lexer, whether it leads to one of `targets`.
fn reaching(lexer: &LexerData, targets: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut sources = vec![Vec::new(); lexer.matches.len()];
    for (cell, &to) in lexer.next.iter().enumerate().filter(|(_, to)| **to != 0) {
        sources[usize::from(to)].push(cell / usize::from(lexer.class_count));
    }
    let (mut reaches, mut pending) = (vec![false; sources.len()], targets.collect::<Vec<_>>());
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut reaches[state], true) {
            pending.extend(&sources[state]);
        }
    }
    reaches
}
