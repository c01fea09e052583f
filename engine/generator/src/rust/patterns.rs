//! The grammar's rules as patterns over children, with names resolved and parameters filled in.

use lrmend::TextRange;
use lrmend::raw::TableData;
use rustc_hash::FxHashMap;

use super::names::snake_case;
use crate::notation::ast::{Alternative, Expr, ExprKind, File, RuleDecl, Sort, Term};

/// Bounds the rules whose arguments grow for ever. The table's builder rejects those that are used.
const MAX_INSTANCES: usize = 20_000;
const MAX_ARGUMENT_SIZE: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    /// The token's kind in trees.
    Token(u16),
    /// An index into [`Rules::instances`].
    Rule(usize),
    Sequence(Vec<Pattern>),
    Either(Vec<Pattern>),
    Repeated(Box<Pattern>),
    Labelled(Label, Box<Pattern>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub name: String,
    pub range: TextRange,
    /// Made from a symbol's name, for want of a label.
    pub is_implied: bool,
}

/// A rule with its arguments.
pub(super) struct Instance<'a> {
    pub decl: &'a RuleDecl,
    pub body: Pattern,
    pub may_be_empty: bool,
    /// It gives its parent nothing but literal tokens.
    pub is_punctuation: bool,
}

pub(super) struct Rules<'a> {
    pub instances: Vec<Instance<'a>>,
    pub table: &'a TableData,
}

impl<'a> Rules<'a> {
    pub fn new(file: &'a File, table: &'a TableData) -> Rules<'a> {
        let mut resolver = Resolver::new(file, table);
        for decl in file.rules.iter().filter(|decl| decl.parameters.is_empty()) {
            resolver.instance(decl, Vec::new());
        }
        let mut instances = Vec::new();
        while let Some((decl, arguments)) = resolver.wanted.get(instances.len()).cloned() {
            let scope = Scope { decl, arguments: &arguments, implies: decl.sort == Sort::Node };
            let body = resolver.either(&decl.alternatives, scope);
            let is_punctuation = decl.sort != Sort::Node;
            instances.push(Instance { decl, body, may_be_empty: false, is_punctuation });
        }
        let mut rules = Rules { instances, table };
        while rules.refine() {}
        rules
    }

    pub fn is_punctuation(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Token(kind) => self.table.tokens[usize::from(*kind)].literal.is_some(),
            Pattern::Rule(rule) => self.instances[*rule].is_punctuation,
            Pattern::Sequence(parts) | Pattern::Either(parts) => {
                parts.iter().all(|part| self.is_punctuation(part))
            }
            Pattern::Repeated(inner) | Pattern::Labelled(_, inner) => self.is_punctuation(inner),
        }
    }

    fn may_be_empty(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Token(_) => false,
            Pattern::Rule(rule) => self.instances[*rule].may_be_empty,
            Pattern::Sequence(parts) => parts.iter().all(|part| self.may_be_empty(part)),
            Pattern::Either(parts) => parts.iter().any(|part| self.may_be_empty(part)),
            Pattern::Repeated(inner) | Pattern::Labelled(_, inner) => self.may_be_empty(inner),
        }
    }

    /// One round towards the fixed point of the instances' flags. Tells whether any changed.
    fn refine(&mut self) -> bool {
        let mut changed = false;
        for index in (0..self.instances.len()).rev() {
            let it = &self.instances[index];
            let new =
                (self.may_be_empty(&it.body), it.is_punctuation && self.is_punctuation(&it.body));
            let it = &mut self.instances[index];
            changed |= new != (it.may_be_empty, it.is_punctuation);
            (it.may_be_empty, it.is_punctuation) = new;
        }
        changed
    }
}

impl Pattern {
    const NOTHING: Pattern = Pattern::Either(Vec::new());

    /// `(X)` is `X`, so that both are the same argument.
    fn combined(combine: fn(Vec<Pattern>) -> Pattern, parts: Vec<Pattern>) -> Pattern {
        <[_; 1]>::try_from(parts).map_or_else(combine, |[only]| only)
    }

    fn optional(self) -> Pattern {
        Pattern::Either(vec![self, Pattern::Sequence(Vec::new())])
    }

    fn size(&self) -> usize {
        1 + match self {
            Pattern::Token(_) | Pattern::Rule(_) => 0,
            Pattern::Sequence(parts) | Pattern::Either(parts) => parts.iter().map(Self::size).sum(),
            Pattern::Repeated(inner) | Pattern::Labelled(_, inner) => inner.size(),
        }
    }
}

#[derive(Clone, Copy)]
struct Scope<'s> {
    decl: &'s RuleDecl,
    arguments: &'s [Pattern],
    /// Symbols with no label get an implied one here.
    implies: bool,
}

struct Resolver<'a> {
    table: &'a TableData,
    rules: FxHashMap<&'a str, &'a RuleDecl>,
    tokens: FxHashMap<&'a str, u16>,
    literals: FxHashMap<&'a str, u16>,
    wanted: Vec<(&'a RuleDecl, Vec<Pattern>)>,
    known: FxHashMap<(&'a str, Vec<Pattern>), usize>,
}

impl<'a> Resolver<'a> {
    fn new(file: &'a File, table: &'a TableData) -> Resolver<'a> {
        let rules = file.rules.iter().map(|decl| (decl.name.text.as_str(), decl)).collect();
        let (mut tokens, mut literals) = (FxHashMap::default(), FxHashMap::default());
        for (kind, token) in (0..=u16::MAX).zip(&table.tokens) {
            let kind = token.reading_of.map_or(kind, |base| base.0);
            tokens.insert(token.name.as_str(), kind);
            literals.extend(token.literal.as_deref().map(|text| (text, kind)));
        }
        Resolver { table, rules, tokens, literals, wanted: Vec::new(), known: FxHashMap::default() }
    }

    fn instance(&mut self, decl: &'a RuleDecl, arguments: Vec<Pattern>) -> Pattern {
        let key = (decl.name.text.as_str(), arguments);
        if let Some(&index) = self.known.get(&key) {
            return Pattern::Rule(index);
        }
        let size: usize = key.1.iter().map(Pattern::size).sum();
        if self.wanted.len() >= MAX_INSTANCES || size > MAX_ARGUMENT_SIZE {
            return Pattern::NOTHING;
        }
        self.wanted.push((decl, key.1.clone()));
        self.known.insert(key, self.wanted.len() - 1);
        Pattern::Rule(self.wanted.len() - 1)
    }

    fn either(&mut self, alternatives: &[Alternative], scope: Scope) -> Pattern {
        let sequence = |alternative: &Alternative| {
            let terms = alternative.terms.iter().map(|it| self.term(it, scope));
            Pattern::combined(Pattern::Sequence, terms.collect())
        };
        Pattern::combined(Pattern::Either, alternatives.iter().map(sequence).collect())
    }

    fn term(&mut self, term: &Term, scope: Scope) -> Pattern {
        let Some(name) = &term.label else { return self.expr(&term.expr, scope) };
        let label = Label { name: name.text.clone(), range: name.range, is_implied: false };
        Pattern::Labelled(label, Box::new(self.expr(&term.expr, Scope { implies: false, ..scope })))
    }

    fn expr(&mut self, expr: &Expr, scope: Scope) -> Pattern {
        match &expr.kind {
            ExprKind::Literal(text) => {
                self.literals.get(text.as_str()).map_or(Pattern::NOTHING, |&it| Pattern::Token(it))
            }
            ExprKind::Group(alternatives) => self.either(alternatives, scope),
            ExprKind::Optional(inner) => self.expr(inner, scope).optional(),
            ExprKind::Star(inner) => Pattern::Repeated(self.expr(inner, scope).into()).optional(),
            ExprKind::Plus(inner) => Pattern::Repeated(self.expr(inner, scope).into()),
            ExprKind::Reference(name, arguments) => {
                let (pattern, implied) = self.reference(&name.text, arguments, scope);
                let Some(implied) = implied.filter(|_| scope.implies) else { return pattern };
                let label =
                    Label { name: snake_case(implied), range: name.range, is_implied: true };
                Pattern::Labelled(label, Box::new(pattern))
            }
        }
    }

    /// What a name stands for, and the name of its type if it has one of its own.
    fn reference(
        &mut self,
        name: &str,
        arguments: &[Expr],
        scope: Scope,
    ) -> (Pattern, Option<&'a str>) {
        if let Some(index) = scope.decl.parameters.iter().position(|it| it.text == name) {
            return (scope.arguments.get(index).cloned().unwrap_or(Pattern::NOTHING), None);
        }
        if let Some(&decl) = self.rules.get(name) {
            let scope = Scope { implies: false, ..scope };
            let arguments = arguments.iter().map(|it| self.expr(it, scope)).collect();
            let choice = (decl.sort == Sort::Choice).then_some(&decl.name);
            let type_name = decl.node_name().or(choice).map(|it| it.text.as_str());
            return (self.instance(decl, arguments), type_name);
        }
        let Some(&kind) = self.tokens.get(name) else { return (Pattern::NOTHING, None) };
        if self.table.layout.tokens().any(|token| token.0 == kind) {
            return (Pattern::Sequence(Vec::new()), None);
        }
        let token = &self.table.tokens[usize::from(kind)];
        (Pattern::Token(kind), token.literal.is_none().then_some(token.name.as_str()))
    }
}
