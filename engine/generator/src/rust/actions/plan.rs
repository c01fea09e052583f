//! Decides which symbols get a value of their own, and what type each field has.
//!
//! A node that only one choice uses becomes a variant of that choice's enum, fields and all. That
//! spares the user an associated type and an action for each sort of expression.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::GrammarError;
use crate::rust::model::{Model, NodeType, TypedField};
use crate::rust::shape::ChildType;

pub(super) struct ValuePlan<'a> {
    pub model: &'a Model<'a>,
    /// For each node, the types of its fields. `None` is a token of one of several kinds.
    pub field_types: Vec<Vec<Option<ChildType>>>,
    /// The symbols with an associated type.
    pub valued: BTreeSet<ChildType>,
    /// For each choice, the symbols that can become one, each with the member that it goes through.
    pub routes: Vec<BTreeMap<ChildType, ChildType>>,
}

impl<'a> ValuePlan<'a> {
    pub fn new(model: &'a Model<'a>) -> Result<ValuePlan<'a>, Vec<GrammarError>> {
        let routes = (0..model.choices.len()).map(|choice| routes(model, choice)).collect();
        let mut plan =
            ValuePlan { model, field_types: Vec::new(), valued: BTreeSet::new(), routes };

        let mut misfits = Vec::new();
        for node in &model.nodes {
            let types = node.fields.iter().map(|field| plan.field_type(node, field));
            let types = types.map(|it| it.map_err(|misfit| misfits.push(*misfit)).ok().flatten());
            plan.field_types.push(types.collect());
        }
        if !misfits.is_empty() {
            return Err(misfits);
        }

        plan.valued.extend(plan.field_types.iter().flatten().flatten());
        plan.valued.extend((0..model.choices.len()).map(ChildType::Choice));
        for node in model.nodes.iter().filter(|node| node.has_rule) {
            let symbol = ChildType::Node(node.kind);
            let uses = model.choices.iter().filter(|it| it.members.contains(&symbol)).count();
            if uses != 1 || model.is_start(node.kind) {
                plan.valued.insert(symbol);
            }
        }
        Ok(plan)
    }

    /// The symbol whose action takes this node: itself, or the choice that it is a variant of.
    pub fn home(&self, kind: u16) -> ChildType {
        let symbol = ChildType::Node(kind);
        let choice = self.model.choices.iter().position(|it| it.members.contains(&symbol));
        choice.filter(|_| !self.valued.contains(&symbol)).map_or(symbol, ChildType::Choice)
    }

    /// The node's fields with their types.
    pub fn fields(&self, kind: u16) -> impl Iterator<Item = (&TypedField, Option<ChildType>)> {
        let position = self.model.position(kind);
        self.model.nodes[position].fields.iter().zip(self.field_types[position].iter().copied())
    }

    /// Whether the symbol's struct or enum holds any associated type.
    pub fn is_generic(&self, symbol: ChildType) -> bool {
        match symbol {
            ChildType::Token(_) => false,
            ChildType::Node(kind) => self.fields(kind).any(|(_, ty)| ty.is_some()),
            ChildType::Choice(choice) => {
                let mut members = self.model.choices[choice].members.iter();
                members.any(|&it| self.valued.contains(&it) || self.is_generic(it))
            }
        }
    }

    fn field_type(
        &self,
        node: &NodeType,
        field: &TypedField,
    ) -> Result<Option<ChildType>, Box<GrammarError>> {
        let misfit = |problem: &str, help: &str| {
            let message =
                format!("for actions, `{}` in `{}` {problem}", field.label.name, node.name);
            Err(Box::new(GrammarError::new(field.label.range, message).with_help(help)))
        };
        if field.symbols.iter().all(ChildType::is_token) {
            let tokens = &self.model.table.tokens;
            let is_named = field.kinds.iter().all(|&it| tokens[usize::from(it)].literal.is_none());
            return Ok(field.only_symbol().filter(|_| is_named));
        }
        if field.symbols.iter().any(ChildType::is_token) {
            return misfit(
                "cannot hold both tokens and nodes",
                "give the tokens a label of their own",
            );
        }
        let mut edges = node.shape.edges_with(field.index);
        if edges.any(|edge| edge.labels.iter().any(|&other| other < field.index)) {
            return misfit(
                "cannot share a value with a label around it",
                "remove one of the labels",
            );
        }
        if let Some(symbol) = field.only_symbol() {
            return Ok(Some(symbol));
        }
        let covers = |&choice: &usize| {
            let fits = |it: &ChildType| {
                *it == ChildType::Choice(choice) || self.routes[choice].contains_key(it)
            };
            field.symbols.iter().all(fits)
        };
        match (0..self.routes.len()).filter(covers).min_by_key(|&it| self.routes[it].len()) {
            Some(choice) => Ok(Some(ChildType::Choice(choice))),
            None => {
                misfit("has no single type", "declare a `choice` of the rules that it can hold")
            }
        }
    }
}

/// Searches breadth first, so that each step along a route gets nearer to the symbol.
fn routes(model: &Model, choice: usize) -> BTreeMap<ChildType, ChildType> {
    let mut routes = BTreeMap::new();
    let mut work: VecDeque<_> = model.choices[choice].members.iter().map(|&it| (it, it)).collect();
    while let Some((symbol, member)) = work.pop_front() {
        if symbol == ChildType::Choice(choice) || routes.contains_key(&symbol) {
            continue;
        }
        routes.insert(symbol, member);
        if let ChildType::Choice(inner) = symbol {
            work.extend(model.choices[inner].members.iter().map(|&it| (it, member)));
        }
    }
    routes
}
