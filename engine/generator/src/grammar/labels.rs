//! Two rules of the notation that decide a node's fields, besides the labels that are written.
//!
//! - A label passes over punctuation: `args:(X (',' X)*)` means the entries and not the commas.
//! - In a node's own rule, a symbol with no label is named after itself.
//!
//! The table's fields and the generated types must agree, so both ask here.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use lrmend::raw::TableData;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::ast::{Alternative, Expr, ExprKind, GrammarFile, RuleDecl, Sort, Term};

/// A bit for each parameter of a rule.
pub(crate) type ParameterSet = u32;

/// What an expression can give its parent besides literal tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Contents {
    /// Whatever the arguments of these parameters give. With none of them, it is punctuation.
    Arguments(ParameterSet),
    /// A node, or a token that is no literal.
    Always,
}

impl Contents {
    const PUNCTUATION: Contents = Contents::Arguments(0);

    fn of_all(mut parts: impl Iterator<Item = Contents>) -> Contents {
        let parameters = parts.try_fold(0, |all, part| match part {
            Contents::Arguments(parameters) => Some(all | parameters),
            Contents::Always => None,
        });
        parameters.map_or(Contents::Always, Contents::Arguments)
    }
}

#[derive(Debug)]
pub(crate) struct LabelRules {
    file: Arc<GrammarFile>,
    /// Indices into [`GrammarFile::rules`].
    rules: FxHashMap<String, usize>,
    /// For each of [`GrammarFile::rules`].
    contents: Vec<Contents>,
    /// The label that each rule or token implies. Literals and layout tokens imply none.
    implied: FxHashMap<String, String>,
    nodes: FxHashMap<String, NodeRules>,
    /// Every label in the file.
    labels: FxHashSet<String>,
}

/// The rules that concern one kind of node, as indices into [`GrammarFile::rules`].
#[derive(Debug, Default)]
struct NodeRules {
    makers: Vec<usize>,
    /// The rules that give arguments to one of the makers.
    callers: BTreeSet<usize>,
    /// The labels that are written on any of the node's children.
    written: OnceLock<FxHashSet<String>>,
}

impl LabelRules {
    /// The file's references must have been checked.
    pub(super) fn new(file: &Arc<GrammarFile>, data: &TableData) -> LabelRules {
        let names = file.rules.iter().map(|rule| rule.name.text.clone());
        let mut it = LabelRules {
            file: file.clone(),
            rules: names.zip(0..).collect(),
            contents: Vec::new(),
            implied: implied_labels(file, data),
            nodes: FxHashMap::default(),
            labels: FxHashSet::default(),
        };
        let mut users = vec![Vec::new(); file.rules.len()];
        for (index, rule) in file.rules.iter().enumerate() {
            if let Some(node) = rule.node_name() {
                it.nodes.entry(node.text.clone()).or_default().makers.push(index);
            }
            it.labels.extend(labels_on(&rule.alternatives));
            for expr in rule.exprs() {
                match &expr.kind {
                    ExprKind::Group(group) => it.labels.extend(labels_on(group)),
                    ExprKind::Reference(name, arguments) => {
                        let Some(used) = it.rule(rule, &name.text) else { continue };
                        users[used].push(index);
                        let node = file.rules[used].node_name();
                        if let Some(node) = node.filter(|_| !arguments.is_empty()) {
                            it.nodes.entry(node.text.clone()).or_default().callers.insert(index);
                        }
                    }
                    _ => {}
                }
            }
        }
        it.find_contents(&users);
        it
    }

    /// For each term, whether the labels around the alternative pass over it. `with_content` is
    /// the parameters of `rule` whose arguments are more than punctuation.
    pub(crate) fn passed_over(
        &self,
        alternative: &Alternative,
        rule: &RuleDecl,
        with_content: ParameterSet,
    ) -> Vec<bool> {
        if alternative.terms.len() == 1 {
            return vec![false];
        }
        let is_punctuation = |term: &Term| !self.has_content(&term.expr, rule, with_content);
        let mut flags: Vec<bool> = alternative.terms.iter().map(is_punctuation).collect();
        if !flags.contains(&false) {
            flags.fill(false);
        }
        flags
    }

    /// Which of the arguments, that stand in `rule`, are more than punctuation.
    pub(crate) fn with_content(
        &self,
        arguments: &[Expr],
        rule: &RuleDecl,
        with_content: ParameterSet,
    ) -> ParameterSet {
        let bit = |(index, it)| u32::from(self.has_content(it, rule, with_content)) << index;
        arguments.iter().enumerate().map(bit).sum()
    }

    /// The label of a symbol that has none in the rule of a node. There is none if the same label
    /// is written on some child of that kind of node.
    pub(crate) fn implied(&self, symbol: &str, rule: &RuleDecl) -> Option<&str> {
        let (label, node) = (self.implied.get(symbol)?, &rule.node_name()?.text);
        let written = || self.nodes[node].written.get_or_init(|| self.written_labels(node));
        let is_written = self.labels.contains(label) && written().contains(label);
        (!is_written).then_some(label)
    }

    /// The index of the rule that a name inside `user` stands for.
    fn rule(&self, user: &RuleDecl, name: &str) -> Option<usize> {
        self.rules.get(name).copied().filter(|_| user.parameter(name).is_none())
    }

    /// The labels in a node's rules, in their arguments, and in the rules without a node that
    /// those use.
    fn written_labels(&self, node: &str) -> FxHashSet<String> {
        let NodeRules { makers, callers, .. } = &self.nodes[node];
        let mut pending = Vec::new();
        for caller in callers.iter().map(|&caller| &self.file.rules[caller]) {
            for expr in caller.exprs() {
                if let ExprKind::Reference(name, arguments) = &expr.kind
                    && self.rule(caller, &name.text).is_some_and(|it| makers.contains(&it))
                {
                    pending.extend(arguments.iter().map(|argument| (argument, caller)));
                }
            }
        }
        let mut rules = makers.clone();
        let (mut labels, mut seen) = (FxHashSet::default(), FxHashSet::default());
        loop {
            for rule in rules.drain(..).filter(|&rule| seen.insert(rule)) {
                let rule = &self.file.rules[rule];
                labels.extend(labels_on(&rule.alternatives));
                pending.extend(terms(&rule.alternatives).map(|term| (&term.expr, rule)));
            }
            let Some((expr, user)) = pending.pop() else { return labels };
            match &expr.kind {
                ExprKind::Group(group) => labels.extend(labels_on(group)),
                ExprKind::Reference(name, _) => match self.rule(user, &name.text) {
                    Some(rule) if self.file.rules[rule].sort == Sort::Node => continue,
                    rule => rules.extend(rule),
                },
                _ => {}
            }
            pending.extend(expr.children().into_iter().map(|inner| (inner, user)));
        }
    }

    /// Takes every rule without a node for punctuation, and corrects that until nothing changes.
    fn find_contents(&mut self, users: &[Vec<usize>]) {
        let at_first = |rule: &RuleDecl| match rule.sort {
            Sort::Node => Contents::Always,
            _ => Contents::PUNCTUATION,
        };
        self.contents = self.file.rules.iter().map(at_first).collect();
        let mut pending: Vec<usize> = (0..users.len()).collect();
        while let Some(index) = pending.pop() {
            if self.contents[index] == Contents::Always {
                continue;
            }
            let rule = &self.file.rules[index];
            let contents = self.contents_of_group(&rule.alternatives, rule);
            if std::mem::replace(&mut self.contents[index], contents) != contents {
                pending.extend(&users[index]);
            }
        }
    }

    fn has_content(&self, expr: &Expr, rule: &RuleDecl, with_content: ParameterSet) -> bool {
        match self.contents_of(expr, rule) {
            Contents::Arguments(parameters) => parameters & with_content != 0,
            Contents::Always => true,
        }
    }

    fn contents_of_group(&self, group: &[Alternative], rule: &RuleDecl) -> Contents {
        Contents::of_all(terms(group).map(|term| self.contents_of(&term.expr, rule)))
    }

    fn contents_of(&self, expr: &Expr, rule: &RuleDecl) -> Contents {
        match &expr.kind {
            ExprKind::Literal(_) => Contents::PUNCTUATION,
            ExprKind::Group(group) => self.contents_of_group(group, rule),
            ExprKind::Optional(inner) | ExprKind::Star(inner) | ExprKind::Plus(inner) => {
                self.contents_of(inner, rule)
            }
            ExprKind::Reference(name, arguments) => {
                if let Some(parameter) = rule.parameter(&name.text) {
                    return Contents::Arguments(1 << parameter);
                }
                match self.rules.get(&name.text).map(|&used| self.contents[used]) {
                    Some(Contents::Arguments(used)) => {
                        let used =
                            arguments.iter().zip(0..).filter(|(_, bit)| used >> bit & 1 == 1);
                        Contents::of_all(used.map(|(argument, _)| self.contents_of(argument, rule)))
                    }
                    None if !self.implied.contains_key(&name.text) => Contents::PUNCTUATION,
                    _ => Contents::Always,
                }
            }
        }
    }
}

fn terms(group: &[Alternative]) -> impl Iterator<Item = &Term> {
    group.iter().flat_map(|alternative| &alternative.terms)
}

fn labels_on(group: &[Alternative]) -> impl Iterator<Item = String> {
    terms(group).filter_map(|term| Some(term.label.as_ref()?.text.clone()))
}

/// A rule implies the name of its node or choice, and a token that of its kind in trees.
fn implied_labels(file: &GrammarFile, data: &TableData) -> FxHashMap<String, String> {
    let rules = file.rules.iter().filter_map(|rule| {
        let choice = (rule.sort == Sort::Choice).then_some(&rule.name);
        Some((&rule.name.text, &rule.node_name().or(choice)?.text))
    });
    let tokens = data.tokens.iter().zip(0..=u16::MAX).filter_map(|(token, kind)| {
        let kind = token.reading_of.map_or(kind, |base| base.0);
        let base = &data.tokens[usize::from(kind)];
        let is_layout = data.layout.tokens().any(|it| it.0 == kind);
        (base.literal.is_none() && !is_layout).then_some((&token.name, &base.name))
    });
    rules.chain(tokens).map(|(symbol, name)| (symbol.clone(), snake_case(name))).collect()
}

/// `NameRef` becomes `name_ref`, and `XMLText` becomes `xml_text`.
pub(crate) fn snake_case(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect();
    let mut result = String::new();
    for (index, c) in chars.iter().enumerate() {
        if index > 0 && c.is_uppercase() && chars[index - 1] != '_' {
            let ends_capitals = chars.get(index + 1).is_some_and(|next| next.is_lowercase());
            if !chars[index - 1].is_uppercase() || ends_capitals {
                result.push('_');
            }
        }
        result.extend(c.to_lowercase());
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_split_at_capitals() {
        let names = ["NameRef", "XMLText", "NUMBER", "Int_Literal", "Utf8Text"];
        assert_eq!(
            names.map(snake_case),
            ["name_ref", "xml_text", "number", "int_literal", "utf8_text"]
        );
    }
}
