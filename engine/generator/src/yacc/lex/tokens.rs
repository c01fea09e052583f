//! Gives each token a pattern and a place, such that the notation cuts a text as flex does.
//!
//! A rule keeps its own pattern if it can. Where no order of the tokens settles its ties as flex
//! does, or its bytes are not whole characters, it gets a pattern that is made from the automaton.

use std::collections::BTreeSet;

use lrmend::raw::literal_text;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;
use rustc_hash::{FxHashMap, FxHashSet};

use super::action::Effect;
use super::automaton::ScannerAutomaton;
use super::expression::{Expressions, literal, written};
use super::{ImportedLexer, Rule, RuleNotes, Text};
use crate::limits;
use crate::yacc::reader::YaccFile;
use crate::yacc::scanner::SymbolSpelling;

/// What one declaration has to match: a token, the trivia, or the invalid text.
struct TokenDeclaration {
    effect: Effect,
    /// Each rule that gives it, with the states in which it does.
    wins: Vec<(usize, BTreeSet<usize>)>,
    /// The other tokens that flex gives where the pattern of one of those rules matches.
    rivals: BTreeSet<usize>,
}

pub(super) fn choose(
    rules: &[Rule<'_>],
    automaton: &ScannerAutomaton,
    grammar: &YaccFile,
    notes: &mut RuleNotes,
) -> ImportedLexer {
    let mut chooser = Chooser::new(rules, automaton);
    chooser.note_rules(notes);
    let mut lexer = ImportedLexer::default();
    while let Some(index) = chooser.next_token() {
        let patterns = chooser.patterns(index, notes);
        chooser.is_placed[index] = true;
        let token = &chooser.tokens[index];
        let alternatives = || patterns.iter().map(written).collect::<Vec<_>>().join("|");
        match &token.effect {
            _ if patterns.is_empty() => {}
            Effect::Returns(spelling) => {
                let text = chooser.literal(token, &patterns);
                let text = text.unwrap_or_else(|| Text::Pattern(alternatives()));
                lexer.tokens.push((Some(spelling.clone()), text));
            }
            Effect::Fails => lexer.invalid = Some(alternatives()),
            _ => lexer.tokens.push((None, Text::Pattern(alternatives()))),
        }
    }
    add_unreturned(&mut lexer, rules, automaton, grammar, notes);
    lexer
}

/// Tokens, rules and states are named by their indices.
struct Chooser<'c> {
    rules: &'c [Rule<'c>],
    automaton: &'c ScannerAutomaton,
    expressions: Expressions<'c>,
    /// In the order of their first rules.
    tokens: Vec<TokenDeclaration>,
    /// The token that flex gives in each state.
    given: Vec<Option<usize>>,
    /// The states in which the own pattern of each rule matches.
    matches: Vec<BTreeSet<usize>>,
    /// Whether each token is declared already, and so wins a tie with those that are not.
    is_placed: Vec<bool>,
}

impl<'c> Chooser<'c> {
    fn new(rules: &'c [Rule<'c>], automaton: &'c ScannerAutomaton) -> Chooser<'c> {
        let mut matches = vec![BTreeSet::new(); rules.len()];
        let mut winners = Vec::new();
        for (id, state) in automaton.states.iter().enumerate() {
            for &rule in state.matches.iter().filter(|&&it| own_pattern(&rules[it]).is_some()) {
                matches[rule].insert(id);
            }
            winners.extend(state.winner.as_ref().map(|(rule, effect)| (*rule, effect, id)));
        }
        winners.sort_by_key(|&(rule, ..)| rule);
        let (mut tokens, mut indices) = (Vec::new(), FxHashMap::default());
        let mut given = vec![None; automaton.states.len()];
        for (rule, effect, state) in winners {
            let effect = if *effect == Effect::Ends { &Effect::Skips } else { effect };
            let index = *indices.entry(effect).or_insert_with(|| {
                let effect = effect.clone();
                tokens.push(TokenDeclaration { effect, wins: Vec::new(), rivals: BTreeSet::new() });
                tokens.len() - 1
            });
            match tokens[index].wins.last_mut() {
                Some((last, states)) if *last == rule => _ = states.insert(state),
                _ => tokens[index].wins.push((rule, BTreeSet::from([state]))),
            }
            given[state] = Some(index);
        }
        for (index, token) in tokens.iter_mut().enumerate() {
            let states = token.wins.iter().flat_map(|(rule, _)| &matches[*rule]);
            token.rivals = states.filter_map(|&it| given[it]).filter(|&it| it != index).collect();
        }
        let (expressions, is_placed) = (Expressions::new(automaton), vec![false; tokens.len()]);
        Chooser { rules, automaton, expressions, tokens, given, matches, is_placed }
    }

    fn note_rules(&self, notes: &mut RuleNotes) {
        let states = self.automaton.states.iter();
        let winners: FxHashSet<_> =
            states.clone().flat_map(|it| &it.winner).map(|it| it.0).collect();
        let cutting: FxHashSet<_> = states.filter_map(|state| state.cut).collect();
        for (index, rule) in self.rules.iter().enumerate() {
            // To refuse or skip a character byte by byte is to do so to all of it.
            let is_harmless = is_one_byte(rule)
                && rule.characters.is_some()
                && match rule.effect {
                    Effect::Skips => self.automaton.skips_rest_of_character,
                    Effect::Returns(_) => false,
                    Effect::ReturnsFirstCharacter | Effect::Fails | Effect::Ends => true,
                };
            if cutting.contains(&index) && !is_harmless {
                let what = "can end inside a character of UTF-8. Here a token has whole ones";
                notes.remark(rule.written, what);
            } else if !winners.contains(&index) {
                let why = "matches no UTF-8 text that an earlier rule leaves";
                notes.leave_out(rule.written, &[], why);
            }
        }
    }

    /// The first token whose rivals are placed, if there is one. Invalid text loses every tie.
    fn next_token(&self) -> Option<usize> {
        let rank = |&index: &usize| {
            let TokenDeclaration { effect, rivals, .. } = &self.tokens[index];
            (*effect == Effect::Fails, !rivals.iter().all(|&it| self.is_placed[it]))
        };
        (0..self.tokens.len()).filter(|&it| !self.is_placed[it]).min_by_key(rank)
    }

    fn patterns(&mut self, token: usize, notes: &mut RuleNotes) -> Vec<Hir> {
        let mut patterns = Vec::new();
        let TokenDeclaration { effect, wins, .. } = &self.tokens[token];
        // A character that no pattern matches is invalid anyway.
        let is_needed = |rule: usize| *effect != Effect::Fails || !is_one_byte(&self.rules[rule]);
        for (rule, states) in wins.iter().filter(|(rule, _)| is_needed(*rule)) {
            // The pattern may also match what is this token anyway, or goes to an earlier one.
            let is_free =
                |&it: &usize| self.given[it].is_some_and(|it| it == token || self.is_placed[it]);
            let free = self.matches[*rule].iter().copied().filter(is_free);
            let wanted: BTreeSet<_> = states.iter().copied().chain(free).collect();
            let (is_exact, rule) = (wanted == self.matches[*rule], &self.rules[*rule]);
            let made = if is_exact { None } else { self.expressions.of(&wanted) };
            let own = own_pattern(rule).filter(|it| is_within_nesting_limit(it));
            match (made.filter(is_within_nesting_limit), own) {
                (Some(made), _) => patterns.push(made),
                (None, Some(own)) => {
                    patterns.push(own.clone());
                    if !is_exact {
                        let what = "takes other text than in flex. An exact pattern is too large";
                        notes.remark(rule.written, what);
                    }
                }
                (None, None) => notes.leave_out(rule.written, &[], "needs too large a pattern"),
            }
        }
        patterns
    }

    /// A literal wins every tie, so it is only for a token that flex gives for each of its texts.
    fn literal(&self, token: &TokenDeclaration, patterns: &[Hir]) -> Option<Text> {
        let (mut text, is_caseless) = literal(&Hir::alternation(patterns.to_vec()))?;
        if is_caseless && !token.rivals.is_empty() {
            return None;
        }
        // A repair inserts the literal, so it keeps the case that the author gave it.
        let spelt = match &token.effect {
            Effect::Returns(SymbolSpelling::Char(own)) => own,
            _ => self.rules[token.wins[0].0].written.pattern.trim_matches('"'),
        };
        if is_caseless && spelt.eq_ignore_ascii_case(&text) {
            text = spelt.to_owned();
        }
        Some(Text::Literal { text, is_caseless })
    }
}

/// The rule's pattern, if that can stand for one token in the notation.
fn own_pattern<'r>(rule: &'r Rule<'_>) -> Option<&'r Hir> {
    let is_plain = !matches!(rule.effect, Effect::ReturnsFirstCharacter | Effect::Ends);
    let is_never_empty = |it: &&Hir| it.properties().minimum_len().is_some_and(|it| it > 0);
    rule.characters.as_ref().filter(|_| is_plain).filter(is_never_empty)
}

fn is_one_byte(rule: &Rule<'_>) -> bool {
    rule.bytes.properties().maximum_len() == Some(1)
}

/// One level is kept for the `|` between the rules of a token.
fn is_within_nesting_limit(pattern: &Hir) -> bool {
    let mut parser = ParserBuilder::new();
    parser.nest_limit(limits::NESTING as u32 - 1).build().parse(&written(pattern)).is_ok()
}

/// A token that the grammar spells and no rule returns keeps its literal, unless flex is sure to
/// give that text to another.
fn add_unreturned(
    lexer: &mut ImportedLexer,
    rules: &[Rule<'_>],
    automaton: &ScannerAutomaton,
    grammar: &YaccFile,
    notes: &mut RuleNotes,
) {
    let returned: FxHashSet<_> = lexer.tokens.iter().filter_map(|it| it.0.clone()).collect();
    let literals = grammar.literals().into_iter().map(|it| (it.clone(), SymbolSpelling::Char(it)));
    let aliases = grammar.literal_aliases().map(|(token, text)| (text.clone(), token.clone()));
    let mut spelt: Vec<_> =
        literals.chain(aliases).filter(|it| !returned.contains(&it.1)).collect();
    spelt.sort_by(|one, other| one.0.cmp(&other.0));
    spelt.dedup();
    let mut kept = Vec::new();
    for (text, token) in spelt {
        match automaton.winner(&text) {
            Some((rule, effect)) if *effect != Effect::Fails && !rules[*rule].is_after_gap => {
                let what = format!("takes {}, which no rule returns", literal_text(&text));
                notes.remark(rules[*rule].written, &what);
                lexer.tokens.push((Some(token), Text::Nothing));
            }
            _ => kept.push(literal_text(&text)),
        }
    }
    if !kept.is_empty() {
        notes.on_file(format!(
            "Kept as literals, though no rule is known to return them: {}.",
            kept.join(" ")
        ));
    }
}
