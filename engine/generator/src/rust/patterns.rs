//! The grammar's rules as patterns over children, with names resolved and parameters filled in.

use lrmend::TextRange;
use lrmend::raw::TableData;
use rustc_hash::FxHashMap;

use crate::grammar::{LabelRules, Lowered, ParameterSet};
use crate::notation::ast::{Alternative, Expr, ExprKind, RuleDecl, Term};

/// Bounds the rules whose arguments grow for ever. The table's builder rejects those that are used.
const MAX_INSTANCES: usize = 20_000;
const MAX_ARGUMENT_SIZE: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum ChildPattern {
    /// The token's kind in trees.
    Token(u16),
    /// An index into [`Rules::instances`].
    Rule(usize),
    Sequence(Vec<ChildPattern>),
    Either(Vec<ChildPattern>),
    Repeated(Box<ChildPattern>),
    Labelled(FieldLabel, Box<ChildPattern>),
    /// The labels around it pass over it.
    Punctuation(Box<ChildPattern>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct FieldLabel {
    pub name: String,
    pub range: TextRange,
}

/// A rule with its arguments.
pub(super) struct Instance<'a> {
    pub decl: &'a RuleDecl,
    pub body: ChildPattern,
}

pub(super) struct Rules<'a> {
    pub instances: Vec<Instance<'a>>,
}

impl<'a> Rules<'a> {
    pub fn new(grammar: &'a Lowered) -> Rules<'a> {
        let mut resolver = Resolver::new(grammar);
        for decl in grammar.ast.rules.iter().filter(|decl| decl.parameters.is_empty()) {
            resolver.instance(decl, Vec::new(), 0);
        }
        let mut instances = Vec::new();
        while let Some((decl, arguments, with_content)) =
            resolver.wanted.get(instances.len()).cloned()
        {
            let scope = RuleScope { decl, arguments: &arguments, with_content, is_labelled: false };
            instances.push(Instance { decl, body: resolver.either(&decl.alternatives, scope) });
        }
        Rules { instances }
    }
}

impl ChildPattern {
    const NOTHING: ChildPattern = ChildPattern::Either(Vec::new());

    /// `(X)` is `X`, so that both are the same argument.
    fn combined(
        combine: fn(Vec<ChildPattern>) -> ChildPattern,
        parts: Vec<ChildPattern>,
    ) -> ChildPattern {
        <[_; 1]>::try_from(parts).map_or_else(combine, |[only]| only)
    }

    fn optional(self) -> ChildPattern {
        ChildPattern::Either(vec![self, ChildPattern::Sequence(Vec::new())])
    }

    fn size(&self) -> usize {
        1 + match self {
            ChildPattern::Token(_) | ChildPattern::Rule(_) => 0,
            ChildPattern::Sequence(parts) | ChildPattern::Either(parts) => {
                parts.iter().map(Self::size).sum()
            }
            ChildPattern::Repeated(inner)
            | ChildPattern::Labelled(_, inner)
            | ChildPattern::Punctuation(inner) => inner.size(),
        }
    }
}

#[derive(Clone, Copy)]
struct RuleScope<'s> {
    decl: &'s RuleDecl,
    arguments: &'s [ChildPattern],
    /// The parameters whose arguments are more than punctuation.
    with_content: ParameterSet,
    /// Whether a label stands around the place, so that its symbols imply none.
    is_labelled: bool,
}

struct Resolver<'a> {
    table: &'a TableData,
    label_rules: &'a LabelRules,
    rules: FxHashMap<&'a str, &'a RuleDecl>,
    tokens: FxHashMap<&'a str, u16>,
    literals: FxHashMap<&'a str, u16>,
    wanted: Vec<(&'a RuleDecl, Vec<ChildPattern>, ParameterSet)>,
    known: FxHashMap<(&'a str, Vec<ChildPattern>), usize>,
}

impl<'a> Resolver<'a> {
    fn new(grammar: &'a Lowered) -> Resolver<'a> {
        let (table, label_rules) = (&grammar.data, &*grammar.label_rules);
        let rules = grammar.ast.rules.iter().map(|decl| (decl.name.text.as_str(), decl)).collect();
        let (mut tokens, mut literals) = (FxHashMap::default(), FxHashMap::default());
        for (kind, token) in (0..=u16::MAX).zip(&table.tokens) {
            let kind = token.reading_of.map_or(kind, |base| base.0);
            tokens.insert(token.name.as_str(), kind);
            literals.extend(token.literal.as_deref().map(|text| (text, kind)));
        }
        Resolver {
            table,
            label_rules,
            rules,
            tokens,
            literals,
            wanted: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    fn instance(
        &mut self,
        decl: &'a RuleDecl,
        arguments: Vec<ChildPattern>,
        with_content: ParameterSet,
    ) -> ChildPattern {
        let key = (decl.name.text.as_str(), arguments);
        if let Some(&index) = self.known.get(&key) {
            return ChildPattern::Rule(index);
        }
        let size: usize = key.1.iter().map(ChildPattern::size).sum();
        if self.wanted.len() >= MAX_INSTANCES || size > MAX_ARGUMENT_SIZE {
            return ChildPattern::NOTHING;
        }
        self.wanted.push((decl, key.1.clone(), with_content));
        self.known.insert(key, self.wanted.len() - 1);
        ChildPattern::Rule(self.wanted.len() - 1)
    }

    fn either(&mut self, alternatives: &[Alternative], scope: RuleScope) -> ChildPattern {
        let sequence = |alternative: &Alternative| {
            let flags = self.label_rules.passed_over(alternative, scope.decl, scope.with_content);
            let terms = alternative.terms.iter().zip(flags).map(|(term, is_passed_over)| {
                let term = self.term(term, scope);
                if is_passed_over { ChildPattern::Punctuation(term.into()) } else { term }
            });
            ChildPattern::combined(ChildPattern::Sequence, terms.collect())
        };
        ChildPattern::combined(ChildPattern::Either, alternatives.iter().map(sequence).collect())
    }

    fn term(&mut self, term: &Term, scope: RuleScope) -> ChildPattern {
        let Some(name) = &term.label else { return self.expr(&term.expr, scope) };
        let label = FieldLabel { name: name.text.clone(), range: name.range };
        ChildPattern::Labelled(
            label,
            Box::new(self.expr(&term.expr, RuleScope { is_labelled: true, ..scope })),
        )
    }

    fn expr(&mut self, expr: &Expr, scope: RuleScope) -> ChildPattern {
        match &expr.kind {
            ExprKind::Literal(text) => self
                .literals
                .get(text.as_str())
                .map_or(ChildPattern::NOTHING, |&it| ChildPattern::Token(it)),
            ExprKind::Group(alternatives) => self.either(alternatives, scope),
            ExprKind::Optional(inner) => self.expr(inner, scope).optional(),
            ExprKind::Star(inner) => {
                ChildPattern::Repeated(self.expr(inner, scope).into()).optional()
            }
            ExprKind::Plus(inner) => ChildPattern::Repeated(self.expr(inner, scope).into()),
            ExprKind::Reference(name, arguments) => {
                if let Some(index) = scope.decl.parameter(&name.text) {
                    return scope.arguments.get(index).cloned().unwrap_or(ChildPattern::NOTHING);
                }
                let pattern = self.reference(&name.text, arguments, scope);
                if scope.is_labelled {
                    return pattern;
                }
                let Some(implied) = self.label_rules.implied(&name.text, scope.decl) else {
                    return pattern;
                };
                let label = FieldLabel { name: implied.to_owned(), range: name.range };
                ChildPattern::Labelled(label, Box::new(pattern))
            }
        }
    }

    /// What the name of a rule or a token stands for.
    fn reference(&mut self, name: &str, arguments: &[Expr], scope: RuleScope) -> ChildPattern {
        if let Some(&decl) = self.rules.get(name) {
            let scope = RuleScope { is_labelled: true, ..scope };
            let with_content =
                self.label_rules.with_content(arguments, scope.decl, scope.with_content);
            let arguments = arguments.iter().map(|it| self.expr(it, scope)).collect();
            return self.instance(decl, arguments, with_content);
        }
        match self.tokens.get(name) {
            Some(&kind) if self.table.layout.tokens().any(|token| token.0 == kind) => {
                ChildPattern::Sequence(Vec::new())
            }
            Some(&kind) => ChildPattern::Token(kind),
            None => ChildPattern::NOTHING,
        }
    }
}
