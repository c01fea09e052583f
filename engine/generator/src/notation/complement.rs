//! Replaces each `~(A | B)` by a group of all the other tokens.

use lrmend::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{
    ANY_TOKEN_BUT, Alternative, Atom, Expr, ExprKind, GrammarFile, LayoutDecl, LexerDecl, Name,
    Term, TokenSpelling,
};
use crate::error::GrammarError;
use crate::limits;

/// A token by its literal if it has one, and else by its name.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Literal(String),
    Name(String),
}

struct Complements {
    /// The declared tokens by their names.
    named: FxHashMap<String, Key>,
    /// The tokens that the lexer gives wherever their text stands.
    ordinary: Vec<Key>,
    /// Each soft keyword with its other reading.
    soft: FxHashMap<Key, Key>,
    excluded_literals: Vec<Name>,
    size: usize,
    errors: Vec<GrammarError>,
}

pub(super) fn expand(file: &mut GrammarFile) -> Result<(), Vec<GrammarError>> {
    let is_complement = |expr: &Expr| matches!(&expr.kind, ExprKind::Reference(name, _) if name.text == ANY_TOKEN_BUT);
    if !file.rules.iter().flat_map(|rule| rule.exprs()).any(is_complement) {
        return Ok(());
    }
    let mut complements = Complements::new(file);
    file.rules.iter_mut().for_each(|rule| complements.replace_in(&mut rule.alternatives));
    file.spare_literals.append(&mut complements.excluded_literals);
    if complements.errors.is_empty() { Ok(()) } else { Err(complements.errors) }
}

impl Complements {
    fn new(file: &GrammarFile) -> Complements {
        let declared = file.tokens.iter().map(|token| match &token.spelling {
            TokenSpelling::Literal(literal) => (token, Key::Literal(literal.text.clone())),
            _ => (token, Key::Name(token.name.text.clone())),
        });
        let named: FxHashMap<_, _> =
            declared.clone().map(|(token, key)| (token.name.text.clone(), key)).collect();
        let key = |atom: &Atom| match atom {
            Atom::Word(name) => named.get(&name.text).cloned(),
            Atom::Literal(literal) => Some(Key::Literal(literal.text.clone())),
        };
        let unseen = declared.clone().filter(|(it, _)| it.is_trivia || it.reading_of.is_some());
        let mut left_out: FxHashSet<_> = unseen.map(|(_, key)| key).collect();
        let mut soft = FxHashMap::default();
        for entry in &file.lexer {
            match &entry.decl {
                LexerDecl::Contextual { tokens, .. } => {
                    left_out.extend(tokens.iter().filter_map(key))
                }
                LexerDecl::Soft { keywords, reading } => {
                    soft.extend(keywords.iter().filter_map(|it| key(it).zip(key(reading))));
                }
                _ => {}
            }
        }
        for entry in &file.layout {
            match &entry.decl {
                LayoutDecl::Newline { token, .. } | LayoutDecl::Automatic { token, .. } => {
                    left_out.extend(key(token))
                }
                LayoutDecl::Indent(open, close) => {
                    left_out.extend([open, close].into_iter().filter_map(key))
                }
                LayoutDecl::Ignore(_) | LayoutDecl::Join(_) => {}
            }
        }
        let literals = file.literals().map(|(text, _)| Key::Literal(text.to_owned()));
        let all = declared.map(|(_, key)| key).chain(literals);
        let ordinary = all.filter(|key| left_out.insert(key.clone())).collect();
        let (excluded_literals, size, errors) = Default::default();
        Complements { named, ordinary, soft, excluded_literals, size, errors }
    }

    fn replace_in(&mut self, alternatives: &mut [Alternative]) {
        let terms = alternatives.iter_mut().flat_map(|alternative| &mut alternative.terms);
        terms.for_each(|term| self.replace(&mut term.expr));
    }

    fn replace(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Literal(_) => {}
            ExprKind::Reference(name, excluded) if name.text == ANY_TOKEN_BUT => {
                expr.kind = ExprKind::Group(self.all_but(excluded, expr.range));
            }
            ExprKind::Reference(_, arguments) => {
                arguments.iter_mut().for_each(|it| self.replace(it))
            }
            ExprKind::Group(group) => self.replace_in(group),
            ExprKind::Optional(inner) | ExprKind::Star(inner) | ExprKind::Plus(inner) => {
                self.replace(inner)
            }
        }
    }

    fn all_but(&mut self, excluded: &[Expr], range: TextRange) -> Vec<Alternative> {
        let excluded: FxHashSet<_> = excluded.iter().filter_map(|it| self.key_of(it)).collect();
        self.size += self.ordinary.len();
        if self.size > limits::COMPLEMENT_TOKENS {
            let limit = limits::COMPLEMENT_TOKENS;
            let message = format!("all `~` stand for more than the limit of {limit} tokens");
            let error =
                GrammarError::new(range, message).with_help("write it once, in a rule of its own");
            self.errors.extend(self.errors.is_empty().then_some(error));
            return Vec::new();
        }
        let taken: FxHashSet<_> =
            self.ordinary.iter().filter(|it| !excluded.contains(it)).collect();
        // A soft keyword is taken as its other reading, or it would have two trees.
        let is_wanted = |key: &&Key| {
            taken.contains(key) && self.soft.get(key).is_none_or(|it| !taken.contains(it))
        };
        let alternative = |key: &Key| {
            let atom = match key.clone() {
                Key::Literal(text) => Atom::Literal(Name { text, range }),
                Key::Name(text) => Atom::Word(Name { text, range }),
            };
            let (switches, prefers_shift, guard, label) = Default::default();
            let terms = vec![Term { switches, prefers_shift, guard, label, expr: atom.into() }];
            let (conditions, level, reduces_before, hook) = Default::default();
            Alternative { conditions, terms, level, reduces_before, hook, range }
        };
        let group: Vec<_> = self.ordinary.iter().filter(is_wanted).map(alternative).collect();
        self.errors.extend(
            (group.is_empty() && self.errors.is_empty())
                .then(|| GrammarError::new(range, "this leaves no token")),
        );
        group
    }

    fn key_of(&mut self, token: &Expr) -> Option<Key> {
        match &token.kind {
            ExprKind::Literal(text) => {
                self.excluded_literals.push(Name { text: text.clone(), range: token.range });
                Some(Key::Literal(text.clone()))
            }
            ExprKind::Reference(name, _) => {
                let key = self.named.get(&name.text).cloned();
                let error =
                    || GrammarError::new(name.range, format!("`{}` is not a token", name.text));
                self.errors.extend(key.is_none().then(error));
                key
            }
            _ => None,
        }
    }
}
