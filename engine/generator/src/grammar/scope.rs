//! What the names and literals of a grammar stand for.

use lrmend::raw::{LexerData, NodeInfo, TableData, literal_text};
use lrmend::rowan::SyntaxKind;
use lrmend::{Precedence, TextRange, TokenKind};
use rustc_hash::FxHashMap;

use crate::error::GrammarError;
use crate::lexer::TestPatterns;
use crate::limits;
use crate::notation::ast::{Atom, GrammarFile, Name, Sort};

/// The kinds that every table has.
pub(crate) const BUILT_IN_KINDS: [&str; 3] = [END_NAME, UNKNOWN_NAME, ERROR_NAME];
pub(super) const END_NAME: &str = "EndOfInput";
pub(super) const UNKNOWN_NAME: &str = "Unknown";
const ERROR_NAME: &str = "Error";

#[derive(Default)]
pub(super) struct Declared<'a> {
    pub tokens: FxHashMap<&'a str, TokenKind>,
    pub literals: FxHashMap<&'a str, TokenKind>,
    /// Indices into [`GrammarFile::rules`].
    pub rules: FxHashMap<&'a str, usize>,
    /// Indices into [`TableData::nodes`].
    pub nodes: FxHashMap<&'a str, usize>,
    /// The levels that belong to no token.
    pub precedence_words: FxHashMap<&'a str, Precedence>,
    /// For each condition that is tested at run time, by the place of its name: its index in the table.
    pub conditions: FxHashMap<TextRange, u16>,
    pub test_patterns: TestPatterns,
    pub errors: Vec<GrammarError>,
    pub warnings: Vec<GrammarError>,
}

impl<'a> Declared<'a> {
    /// Declares rules, nodes and hooks, and finds names that are declared twice.
    pub fn new(file: &'a GrammarFile, data: &mut TableData) -> Declared<'a> {
        let mut scope = Declared::default();
        let tokens = file.tokens.iter().map(|token| &token.name);
        let names = tokens.chain(file.rules.iter().map(|rule| &rule.name)).chain(&file.nodes);
        scope.check_distinct(names.clone());
        scope.check_distinct(file.dialects.iter().chain(&file.contexts));
        scope.check_count("rules", names.clone().skip(file.tokens.len()), limits::RULES);
        scope.check_count("dialects", &file.dialects, limits::DIALECTS);
        scope.check_count("contexts", &file.contexts, limits::CONTEXTS);
        scope.check_count("targets", file.targets.iter().map(|it| &it.name), limits::TARGETS);
        for name in names.chain(file.rules.iter().filter_map(|rule| rule.kind.as_ref())) {
            if BUILT_IN_KINDS.contains(&&*name.text) {
                scope.error(name.range, format!("`{}` is the name of a built-in kind", name.text));
            }
        }
        scope.rules = file.rules.iter().zip(0..).map(|(rule, i)| (&*rule.name.text, i)).collect();
        scope.declare_nodes(file, data);
        scope.declare_hooks(file, data);
        scope
    }

    fn declare_nodes(&mut self, file: &'a GrammarFile, data: &mut TableData) {
        data.nodes.push(NodeInfo { name: ERROR_NAME.to_owned(), ..NodeInfo::default() });
        for name in file.rules.iter().filter_map(|rule| rule.node_name()).chain(&file.nodes) {
            let namesake = self.rules.get(&*name.text).map(|&index| &file.rules[index]);
            if namesake.is_some_and(|rule| rule.sort != Sort::Node) {
                self.error(name.range, format!("`{}` is a rule that makes no node", name.text));
            } else if !name.text.starts_with(|c: char| c.is_ascii_uppercase()) {
                self.error(name.range, "the name of a node starts with a capital letter");
            }
            self.nodes.entry(&name.text).or_insert_with(|| {
                data.nodes.push(NodeInfo { name: name.text.clone(), ..NodeInfo::default() });
                data.nodes.len() - 1
            });
        }
    }

    fn declare_hooks(&mut self, file: &GrammarFile, data: &mut TableData) {
        let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
        for hook in alternatives.filter_map(|alternative| alternative.hook.as_ref()) {
            if data.hooks.contains(&hook.text) {
                continue;
            }
            if data.hooks.len() == limits::HOOKS {
                return self.errors.push(over_limit(hook.range, "hooks", limits::HOOKS));
            }
            data.hooks.push(hook.text.clone());
        }
    }

    pub fn check_distinct<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>) {
        let mut names: Vec<_> = names.into_iter().collect();
        names.sort_by_key(|name| name.range.start());
        let mut seen = FxHashMap::default();
        for Name { text, range } in names {
            let first = *seen.entry(text).or_insert(*range);
            if first != *range {
                let error = GrammarError::new(*range, format!("`{text}` is declared twice"));
                self.errors.push(error.with_label(first, "first declared here"));
            }
        }
    }

    fn check_count(&mut self, what: &str, names: impl IntoIterator<Item = &'a Name>, max: usize) {
        self.errors
            .extend(names.into_iter().nth(max).map(|name| over_limit(name.range, what, max)));
    }

    pub fn error(&mut self, range: TextRange, message: impl Into<String>) {
        self.errors.push(GrammarError::new(range, message));
    }

    pub fn token(&self, atom: &Atom) -> Option<TokenKind> {
        match atom {
            Atom::Word(name) => self.tokens.get(&*name.text).copied(),
            Atom::Literal(literal) => self.literals.get(&*literal.text).copied(),
        }
    }

    /// Like [`Declared::token`], but it is an error if there is none.
    pub fn require_token(&mut self, atom: &Atom) -> Option<TokenKind> {
        let token = self.token(atom);
        if token.is_none() {
            let message = match atom {
                Atom::Word(name) => format!("`{}` is not a token", name.text),
                Atom::Literal(literal) => format!("no rule uses {}", literal_text(&literal.text)),
            };
            self.error(atom.name().range, message);
        }
        token
    }

    /// The tokens for `atoms`, which must be ones that have text and that the parser sees.
    pub fn require_written(&mut self, atoms: &[Atom], data: &TableData) -> Vec<TokenKind> {
        let mut tokens = Vec::new();
        for atom in atoms {
            let Some(token) = self.require_token(atom) else { continue };
            if data.tokens[usize::from(token.0)].is_trivia {
                let message = format!("`{}` is trivia, which the parser never sees", atom.text());
                self.error(atom.name().range, message);
            } else if data.layout.tokens().any(|other| other == token) {
                let message = format!("`{}` is a layout token, which has no text", atom.text());
                self.error(atom.name().range, message);
            } else if !tokens.contains(&token) {
                tokens.push(token);
            }
        }
        tokens
    }

    /// The DFA of a pattern that only tests text, or `None` after an error.
    pub fn test_pattern(&mut self, source: &Name) -> Option<LexerData> {
        self.test_patterns.compile(source, &mut self.errors)
    }

    /// The static level that `%atom` stands for.
    pub fn level(&self, atom: &Atom, data: &TableData) -> Option<Precedence> {
        match (self.token(atom), atom) {
            (Some(token), _) => data.tokens[usize::from(token.0)].precedence,
            (None, Atom::Word(word)) => self.precedence_words.get(&*word.text).copied(),
            (None, Atom::Literal(_)) => None,
        }
    }

    pub fn node_kind(&self, name: &Name, data: &TableData) -> Option<SyntaxKind> {
        Some(SyntaxKind((data.tokens.len() + self.nodes.get(&*name.text)?) as u16))
    }

    /// Ends a phase. Later phases rely on the earlier ones having found no error.
    pub fn checkpoint(&mut self) -> Result<(), Vec<GrammarError>> {
        if self.errors.is_empty() { Ok(()) } else { Err(std::mem::take(&mut self.errors)) }
    }
}

pub(super) fn over_limit(range: TextRange, what: &str, limit: usize) -> GrammarError {
    GrammarError::new(range, format!("the grammar has more {what} than the limit of {limit}"))
}
