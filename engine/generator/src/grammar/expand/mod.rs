//! Expands options, groups, repetitions, inline rules and parameters into plain productions.

mod fields;
mod fold;
mod sequence;

use std::collections::VecDeque;

use lrmend::raw::{Level, ProductionInfo, RuleId, RuleInfo, StartInfo, StateId, Symbol, Test};
use lrmend::{Precedence, ProductionId, TextRange};
use rustc_hash::FxHashMap;

use super::conditions;
use super::fields::FieldsId;
use super::scope::{Declared, over_limit};
use super::{Lowered, ParameterSet, Part, ProductionSource, RuleOrigin, RuleSource};
use crate::error::GrammarError;
use crate::ids::Id;
use crate::limits;
use crate::notation::ast::{Alternative, Expr, ExprKind, GrammarFile, Name, RuleDecl, Sort, Term};
use fields::{RuleVariant, fields_of};
use sequence::{Sequence, Sequences, distinct, single, text_of};

type Expanded<T> = Result<T, Box<GrammarError>>;

/// The parameters of the rule that is being expanded, and their values.
#[derive(Clone, Copy)]
struct Instantiation<'b> {
    rule: &'b RuleDecl,
    arguments: &'b [Sequences],
    /// The parameters whose arguments are more than punctuation.
    with_content: ParameterSet,
    /// Whether a label stands around the place, so that its symbols imply none.
    is_labelled: bool,
}

/// A variant of a rule's instance that has no productions yet.
struct PendingInstance {
    variant: RuleVariant,
    /// An index into [`GrammarFile::rules`].
    index: usize,
    arguments: Vec<Sequences>,
    with_content: ParameterSet,
}

/// Adds the rules and productions that the start rules reach. Says which declarations they are.
pub(super) fn expand(
    file: &GrammarFile,
    scope: &Declared<'_>,
    grammar: &mut Lowered,
) -> Expanded<Vec<bool>> {
    // Folding gives other productions, so it is only for a grammar that has no table without it.
    let mut multiplied = grammar.clone();
    if let Ok(is_used) = expand_with(file, scope, &mut multiplied, false)
        && !fold::has_too_many_states(&multiplied.data)
    {
        *grammar = multiplied;
        return Ok(is_used);
    }
    expand_with(file, scope, grammar, true)
}

fn expand_with(
    file: &GrammarFile,
    scope: &Declared<'_>,
    grammar: &mut Lowered,
    may_fold: bool,
) -> Expanded<Vec<bool>> {
    let mut expander = Expander {
        file,
        scope,
        grammar,
        instances: FxHashMap::default(),
        repetitions: FxHashMap::default(),
        variants: FxHashMap::default(),
        productions: FxHashMap::default(),
        pending: VecDeque::new(),
        is_used: vec![false; file.rules.len()],
        open_inlines: Vec::new(),
        may_fold,
        folds: fold::Folds::default(),
        owner: 0,
        depth: 0,
        work: 0,
    };
    for (index, _) in file.rules.iter().enumerate().filter(|(_, rule)| rule.is_start) {
        expander.start(index)?;
    }
    while let Some(instance) = expander.pending.pop_front() {
        let PendingInstance { variant, index, ref arguments, with_content } = instance;
        expander.owner = index;
        let rule = &file.rules[index];
        expander
            .define(variant, Instantiation { rule, arguments, with_content, is_labelled: false })?;
    }
    Ok(expander.is_used)
}

/// Productions that agree in these are one.
type ProductionKey = (RuleId, Vec<(Symbol, Option<Test>)>, Option<Precedence>, Option<u8>);

struct Expander<'e> {
    file: &'e GrammarFile,
    scope: &'e Declared<'e>,
    grammar: &'e mut Lowered,
    instances: FxHashMap<(usize, Vec<Sequences>), RuleId>,
    repetitions: FxHashMap<Sequences, RuleId>,
    variants: FxHashMap<(RuleId, Vec<FieldsId>), RuleVariant>,
    productions: FxHashMap<ProductionKey, ProductionId>,
    may_fold: bool,
    folds: fold::Folds,
    pending: VecDeque<PendingInstance>,
    is_used: Vec<bool>,
    open_inlines: Vec<usize>,
    /// The rule of the file whose instance is being defined.
    owner: usize,
    depth: usize,
    work: usize,
}

impl Expander<'_> {
    fn start(&mut self, index: usize) -> Expanded<()> {
        let declaration = &self.file.rules[index];
        let Name { text: name, range } = declaration.name.clone();
        let root = self.instance(index, Vec::new(), 0)?;
        let rule = self.add_rule(format!("start {name}"), None, RuleOrigin::Start, range)?;
        let variant = self.new_variant(rule);
        let production = self.add_production(variant, root, None, range)?;
        let data = &mut self.grammar.data;
        let node = declaration.node_name().and_then(|node| self.scope.node_kind(node, data));
        let node = node.expect("a start rule makes a node");
        data.starts.push(StartInfo { name, state: StateId::default(), production, node });
        Ok(())
    }

    fn define(&mut self, variant: RuleVariant, bindings: Instantiation<'_>) -> Expanded<()> {
        let data = &self.grammar.data;
        let node = bindings.rule.node_name().and_then(|node| self.scope.node_kind(node, data));
        for alternative in &bindings.rule.alternatives {
            let hooks = &self.grammar.data.hooks;
            let hook = alternative.hook.as_ref();
            let hook = hook.and_then(|hook| hooks.iter().position(|name| *name == hook.text));
            let (hook, range) = (hook.map(|hook| hook as u8), alternative.range);
            for sequence in self.alternative(alternative, bindings)? {
                if bindings.rule.sort == Sort::Choice && !self.is_one_rule(&sequence) {
                    let message = "each alternative of a `choice` is one rule";
                    let help = "give this alternative a capitalised rule of its own";
                    return Err(Box::new(GrammarError::new(range, message).with_help(help)));
                }
                let production = self.add_production(variant, sequence, hook, range)?;
                self.grammar.data.productions[production.index()].node = node;
                let tokens =
                    alternative.reduces_before.iter().filter_map(|it| self.scope.token(it));
                self.grammar.production_sources[production.index()].reduces_before.extend(tokens);
                self.spend(alternative.reduces_before.len(), range)?;
            }
        }
        Ok(())
    }

    fn is_one_rule(&self, sequence: &Sequence) -> bool {
        matches!(*sequence.parts, [Part { symbol: Symbol::Rule(rule), .. }]
            if self.grammar.origin(rule) != RuleOrigin::Repetition)
    }

    fn group(&mut self, group: &[Alternative], bindings: Instantiation<'_>) -> Expanded<Sequences> {
        let mut expansion = Vec::new();
        for alternative in group {
            expansion.extend(self.alternative(alternative, bindings)?);
        }
        Ok(distinct(expansion))
    }

    fn alternative(
        &mut self,
        it: &Alternative,
        bindings: Instantiation<'_>,
    ) -> Expanded<Sequences> {
        let mut expansion = self.sequences(it, bindings)?;
        for condition in
            it.conditions.iter().filter_map(|it| self.scope.conditions.get(&it.name.range))
        {
            self.spend(expansion.len(), it.range)?;
            let firsts = expansion.iter_mut().filter_map(|sequence| sequence.parts.first_mut());
            let conditions = firsts.map(|first| &mut first.marks.conditions);
            conditions.filter(|it| !it.contains(condition)).for_each(|it| it.push(*condition));
        }
        Ok(expansion)
    }

    /// The ways to spell an alternative, without its conditions.
    fn sequences(&mut self, it: &Alternative, bindings: Instantiation<'_>) -> Expanded<Sequences> {
        let dialects = conditions::dialects_of(self.file, it);
        let level = it.level.as_ref().and_then(|level| self.scope.level(level, &self.grammar.data));
        let terms = it.terms.iter().map(|term| self.term(term, bindings));
        let mut terms = terms.collect::<Expanded<Vec<_>>>()?;
        let flags = self.grammar.label_rules.passed_over(it, bindings.rule, bindings.with_content);
        for (term, _) in terms.iter_mut().zip(flags).filter(|(_, is_passed_over)| *is_passed_over) {
            self.mark_as_punctuation(term);
        }
        if self.may_fold && fold::is_worthwhile(&terms) {
            return self.fold(fold::FoldKey { terms, level, dialects }, it.range);
        }
        let mut expansion = vec![Sequence { dialects, ..Sequence::default() }];
        for tails in &terms {
            expansion = self.concatenate(&expansion, tails, it.range)?;
        }
        if level.is_some() {
            expansion.iter_mut().for_each(|sequence| sequence.level = level);
        }
        self.charge(&expansion, it.range)?;
        Ok(expansion)
    }

    fn concatenate(
        &mut self,
        heads: &[Sequence],
        tails: &[Sequence],
        range: TextRange,
    ) -> Expanded<Sequences> {
        if heads.len().saturating_mul(tails.len()) > limits::PRODUCTIONS {
            return Err(too_many_productions(range));
        }
        let mut expansion = Vec::new();
        for (head, tail) in heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)))
        {
            if head.parts.len() + tail.parts.len() > limits::PRODUCTION_LENGTH {
                let what = "symbols in one production";
                return Err(Box::new(over_limit(range, what, limits::PRODUCTION_LENGTH)));
            }
            expansion.push(Sequence {
                parts: [&head.parts[..], &tail.parts[..]].concat(),
                level: tail.level.or(head.level),
                dialects: head.dialects | tail.dialects,
            });
            self.charge(&expansion[expansion.len() - 1..], range)?;
        }
        Ok(if heads.len() > 1 && tails.len() > 1 { distinct(expansion) } else { expansion })
    }

    fn term(&mut self, term: &Term, bindings: Instantiation<'_>) -> Expanded<Sequences> {
        let is_labelled = bindings.is_labelled || term.label.is_some();
        let bindings = Instantiation { is_labelled, ..bindings };
        let mut expansion = self.expr(&term.expr, term.guard, bindings)?;
        for first in expansion.iter_mut().filter_map(|sequence| sequence.parts.first_mut()) {
            first.prefers_shift |= term.prefers_shift;
        }
        for part in expansion.iter_mut().flat_map(|sequence| &mut sequence.parts) {
            self.spend(term.switches.len(), term.expr.range)?;
            part.marks.switch(self.file, &term.switches);
        }
        if let Some(label) = &term.label {
            self.label(&mut expansion, &label.text, label.range)?;
        }
        Ok(expansion)
    }

    /// `guard` goes before the first symbol, or before that of each round of a repetition.
    fn expr(
        &mut self,
        expr: &Expr,
        guard: Option<Test>,
        bindings: Instantiation<'_>,
    ) -> Expanded<Sequences> {
        self.depth += 1;
        if self.depth > limits::EXPANDED_NESTING {
            let what = "nested groups and inline rules";
            return Err(Box::new(over_limit(expr.range, what, limits::EXPANDED_NESTING)));
        }
        let mut expansion = match &expr.kind {
            ExprKind::Literal(text) => vec![single(Symbol::Token(self.scope.literals[&**text]))],
            ExprKind::Reference(name, arguments) => self.reference(name, arguments, bindings)?,
            ExprKind::Group(group) => self.group(group, bindings)?,
            ExprKind::Optional(inner) => self.expr(inner, guard, bindings)?,
            ExprKind::Star(inner) | ExprKind::Plus(inner) => {
                let round = self.expr(inner, guard, bindings)?;
                vec![self.repetition(round, expr.range)?]
            }
        };
        if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Reference(..) | ExprKind::Group(_))
        {
            for first in expansion.iter_mut().filter_map(|sequence| sequence.parts.first_mut()) {
                first.guard = first.guard.max(guard);
            }
        }
        if matches!(expr.kind, ExprKind::Optional(_) | ExprKind::Star(_)) {
            expansion.push(Sequence::default());
        }
        self.depth -= 1;
        self.charge(&expansion, expr.range)?;
        Ok(expansion)
    }

    fn reference(
        &mut self,
        name: &Name,
        given: &[Expr],
        outer: Instantiation<'_>,
    ) -> Expanded<Sequences> {
        if let Some(index) = outer.rule.parameter(&name.text) {
            return Ok(outer.arguments[index].clone());
        }
        let label_rules = self.grammar.label_rules.clone();
        let mut expansion = match self.scope.rules.get(&*name.text) {
            Some(&index) => {
                let with_content = label_rules.with_content(given, outer.rule, outer.with_content);
                let inner = Instantiation { is_labelled: true, ..outer };
                let arguments = given.iter().map(|argument| self.expr(argument, None, inner));
                let arguments = arguments.collect::<Expanded<Vec<_>>>()?;
                match self.file.rules[index].sort {
                    Sort::Inline => self.inline(name, index, &arguments, with_content)?,
                    _ => vec![self.instance(index, arguments, with_content)?],
                }
            }
            None => vec![single(Symbol::Token(self.scope.tokens[&*name.text]))],
        };
        if !outer.is_labelled
            && let Some(label) = label_rules.implied(&name.text, outer.rule)
        {
            self.label(&mut expansion, label, name.range)?;
        }
        Ok(expansion)
    }

    fn inline(
        &mut self,
        name: &Name,
        index: usize,
        arguments: &[Sequences],
        with_content: ParameterSet,
    ) -> Expanded<Sequences> {
        if self.open_inlines.contains(&index) {
            let message = format!("inline rule `{}` contains itself", name.text);
            let help = "remove `inline`: a lower-case rule makes no node either";
            return Err(Box::new(GrammarError::new(name.range, message).with_help(help)));
        }
        self.is_used[index] = true;
        self.open_inlines.push(index);
        let rule = &self.file.rules[index];
        let bindings = Instantiation { rule, arguments, with_content, is_labelled: false };
        let expansion = self.group(&rule.alternatives, bindings);
        self.open_inlines.pop();
        expansion
    }

    /// The symbol for a rule of the file with these arguments.
    fn instance(
        &mut self,
        index: usize,
        arguments: Vec<Sequences>,
        with_content: ParameterSet,
    ) -> Expanded<Sequence> {
        let rule = self.instance_rule(index, arguments.clone())?;
        // A node is built before its use is known, so it has the labels of the first arguments.
        let makes_node = self.file.rules[index].sort == Sort::Node;
        let fields = if makes_node { Vec::new() } else { fields_of(arguments.iter().flatten()) };
        let (variant, is_new) = self.variant(rule, fields);
        if is_new {
            self.pending.push_back(PendingInstance { variant, index, arguments, with_content });
        }
        Ok(self.use_of(variant))
    }

    fn instance_rule(&mut self, index: usize, arguments: Vec<Sequences>) -> Expanded<RuleId> {
        let key = (index, arguments);
        if let Some(&rule) = self.instances.get(&key) {
            return Ok(rule);
        }
        let RuleDecl { name, display, .. } = &self.file.rules[index];
        let texts: Vec<_> =
            key.1.iter().map(|argument| text_of(&self.grammar.data, argument)).collect();
        let text = match texts.is_empty() {
            true => name.text.clone(),
            false => format!("{}<{}>", name.text, texts.join(", ")),
        };
        let display = display.as_deref().map(crate::error::printable);
        let rule = self.add_rule(text, display, RuleOrigin::Declared(index), name.range)?;
        self.is_used[index] = true;
        self.instances.insert(key, rule);
        Ok(rule)
    }

    /// The symbol for one or more rounds.
    fn repetition(&mut self, round: Sequences, range: TextRange) -> Expanded<Sequence> {
        let rule = self.repetition_rule(&round, range)?;
        let (variant, is_new) = self.variant(rule, fields_of(&round));
        let rounds = self.use_of(variant);
        for first in round.into_iter().filter(|_| is_new) {
            let mut next = first.clone();
            next.parts.insert(0, rounds.parts[0].clone());
            self.add_production(variant, first, None, range)?;
            self.add_production(variant, next, None, range)?;
        }
        Ok(rounds)
    }

    fn repetition_rule(&mut self, round: &Sequences, range: TextRange) -> Expanded<RuleId> {
        if let Some(&rule) = self.repetitions.get(round) {
            self.share(rule);
            return Ok(rule);
        }
        if round.iter().any(|sequence| sequence.parts.is_empty()) {
            let error = GrammarError::new(range, "the repeated part can be empty");
            return Err(Box::new(error.with_help("make each round take at least one token")));
        }
        let name = format!("{}+", text_of(&self.grammar.data, round));
        let rule = self.add_rule(name, None, RuleOrigin::Repetition, range)?;
        self.repetitions.insert(round.clone(), rule);
        Ok(rule)
    }

    /// Notes that the current rule of the file also holds what `rule` was made for.
    fn share(&mut self, rule: RuleId) {
        let owners = &mut self.grammar.rule_sources[rule.index()].owners;
        if !owners.contains(&self.owner) {
            owners.push(self.owner);
        }
    }

    fn add_rule(
        &mut self,
        name: String,
        display: Option<String>,
        origin: RuleOrigin,
        range: TextRange,
    ) -> Expanded<RuleId> {
        let rules = &mut self.grammar.data.rules;
        if rules.len() == limits::RULES {
            let help = "a rule that calls itself with ever new arguments has no end of instances";
            return Err(Box::new(over_limit(range, "rules", limits::RULES).with_help(help)));
        }
        rules.push(RuleInfo { name, display, shortest: ProductionId(0) });
        let owners = match origin {
            RuleOrigin::Declared(index) => vec![index],
            RuleOrigin::Repetition | RuleOrigin::Rest => vec![self.owner],
            RuleOrigin::Start => Vec::new(),
        };
        self.grammar.rule_sources.push(RuleSource { origin, range, owners, variant_count: 0 });
        Ok(RuleId::at(rules.len() - 1))
    }

    fn add_production(
        &mut self,
        RuleVariant { rule, number }: RuleVariant,
        Sequence { parts, level, dialects }: Sequence,
        hook: Option<u8>,
        range: TextRange,
    ) -> Expanded<ProductionId> {
        let symbols: Vec<_> = parts.iter().map(|part| part.symbol).collect();
        let fields = parts.iter().map(|part| part.fields).collect();
        let Lowered { data, production_sources: sources, .. } = self.grammar;
        let key = (rule, parts.iter().map(|part| (part.symbol, part.guard)).collect(), level, hook);
        let id = *self.productions.entry(key).or_insert(ProductionId::at(sources.len()));
        if let Some(twin) = sources.get_mut(id.index()) {
            twin.conditions.push(dialects);
            for (kept, part) in twin.parts.iter_mut().zip(parts) {
                kept.prefers_shift |= part.prefers_shift;
                kept.marks.conditions.retain(|it| part.marks.conditions.contains(it));
            }
        } else if sources.len() < limits::PRODUCTIONS {
            let level = level.map_or(Level::None, Level::Static);
            data.productions.push(ProductionInfo { rule, symbols, node: None, level, hook });
            let (reduces_before, conditions, variants) = (Vec::new(), vec![dialects], Vec::new());
            sources.push(ProductionSource { range, parts, reduces_before, conditions, variants });
        } else {
            return Err(too_many_productions(range));
        }
        // Of two equal productions in one variant, the earlier gives the fields.
        let variants = &mut sources[id.index()].variants;
        if variants.len() <= number as usize {
            variants.resize(number as usize, Vec::new());
            variants.push(fields);
        }
        Ok(id)
    }

    fn charge(&mut self, made: &[Sequence], range: TextRange) -> Expanded<()> {
        self.spend(made.iter().map(|sequence| sequence.parts.len() + 1).sum(), range)
    }

    fn spend(&mut self, symbols: usize, range: TextRange) -> Expanded<()> {
        self.work += symbols;
        if self.work <= limits::EXPANSION_WORK {
            return Ok(());
        }
        let error = over_limit(range, "symbols to expand", limits::EXPANSION_WORK);
        Err(Box::new(error.with_help(SPLIT_ADVICE)))
    }
}

const SPLIT_ADVICE: &str = "options, groups and inline rules multiply the productions of their \
                            rule; move some into lower-case rules";

fn too_many_productions(range: TextRange) -> Box<GrammarError> {
    Box::new(over_limit(range, "productions", limits::PRODUCTIONS).with_help(SPLIT_ADVICE))
}
