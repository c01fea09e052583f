//! What is known of each reduction before the parse, so that generated code need not look for it.

use std::collections::BTreeMap;

use lrmend::ProductionId;
use lrmend::raw::FieldIndex;
use lrmend::rowan::SyntaxKind;

use super::plan::ValuePlan;
use crate::rust::shape::ChildType;

pub(super) struct Reductions<'a> {
    plan: &'a ValuePlan<'a>,
    index: FieldIndex,
    /// The productions that make each kind of node, and those that make none.
    pub by_node: BTreeMap<u16, Vec<ProductionId>>,
    others: Vec<ProductionId>,
}

impl<'a> Reductions<'a> {
    pub fn new(plan: &'a ValuePlan<'a>) -> Reductions<'a> {
        let (table, mut by_node, mut others) = (plan.model.table, BTreeMap::new(), Vec::new());
        for (production, id) in table.productions.iter().zip((0..=u16::MAX).map(ProductionId)) {
            match production.node {
                Some(SyntaxKind(kind)) => by_node.entry(kind).or_insert_with(Vec::new).push(id),
                None => others.push(id),
            }
        }
        Reductions { plan, index: FieldIndex::new(table), by_node, others }
    }

    /// The productions that only pass on one child, which is a value of their choice already.
    pub fn idle(&self) -> impl Iterator<Item = u16> {
        let is_idle = |&&id: &&ProductionId| {
            let is_at_home = |(kinds, choice): (Vec<SyntaxKind>, Option<usize>)| {
                let home = choice.map(ChildType::Choice);
                home.is_none_or(|home| kinds.iter().all(|kind| self.plan.home(kind.0) == home))
            };
            self.index.fixed_fields(id).is_some() && is_at_home(self.index.passed_on(id))
        };
        self.others.iter().filter(is_idle).map(|id| id.0)
    }

    /// How many children a kind of node has and which is in each field, if that is always the same.
    pub fn places(&self, kind: u16) -> Option<(usize, Vec<usize>)> {
        let in_production = |&id: &ProductionId| {
            let fixed = self.index.fixed_fields(id)?;
            let places = self.plan.fields(kind).map(|(field, _)| {
                let mut places = fixed.iter().filter(|it| it.0.0 == field.id).map(|it| it.1);
                places.next().filter(|_| !field.repeats && !field.is_optional)
            });
            let count = self.plan.model.table.productions[usize::from(id.0)].symbols.len();
            Some((count, places.collect::<Option<_>>()?))
        };
        let mut all = self.by_node[&kind].iter().map(in_production);
        let first = all.next()?;
        all.all(|it| it == first).then_some(first)?
    }
}
