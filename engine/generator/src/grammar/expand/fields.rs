//! Gives the symbols of an expansion their fields.

use lrmend::TextRange;
use lrmend::raw::{RuleId, Symbol};

use super::sequence::{Sequence, single};
use super::{Expanded, Expander};
use crate::grammar::fields::FieldsId;
use crate::grammar::scope::over_limit;
use crate::ids::Id;
use crate::limits;

/// A rule in one of its variants, which differ only in the fields of their symbols.
#[derive(Clone, Copy)]
pub(super) struct RuleVariant {
    pub rule: RuleId,
    pub number: u32,
}

/// The fields of all symbols. They tell apart sequences that are equal for the parser.
pub(super) fn fields_of<'s>(sequences: impl IntoIterator<Item = &'s Sequence>) -> Vec<FieldsId> {
    sequences.into_iter().flat_map(|it| &it.parts).map(|part| part.fields).collect()
}

impl Expander<'_> {
    /// Puts every symbol that is not punctuation in the named field.
    pub(super) fn label(
        &mut self,
        sequences: &mut [Sequence],
        name: &str,
        range: TextRange,
    ) -> Expanded<()> {
        let field = self.grammar.field_pool.add_field(name);
        let field = field.ok_or_else(|| over_limit(range, "labels", limits::FIELDS))?;
        for part in sequences.iter_mut().flat_map(|sequence| &mut sequence.parts) {
            self.spend(self.grammar.field_pool.get(part.fields).fields.len(), range)?;
            part.fields = self.grammar.field_pool.changed(part.fields, |it| {
                if let (Err(place), false) = (it.fields.binary_search(&field), it.is_punctuation) {
                    it.fields.insert(place, field);
                }
            });
        }
        Ok(())
    }

    /// Keeps every symbol out of the fields that are given to it later, from further out.
    pub(super) fn mark_as_punctuation(&mut self, sequences: &mut [Sequence]) {
        let pool = &mut self.grammar.field_pool;
        for part in sequences.iter_mut().flat_map(|sequence| &mut sequence.parts) {
            part.fields = pool.changed(part.fields, |it| it.is_punctuation = true);
        }
    }

    /// The variant of a rule that is made from symbols with these fields, and whether it is new.
    pub(super) fn variant(&mut self, rule: RuleId, fields: Vec<FieldsId>) -> (RuleVariant, bool) {
        let key = (rule, fields);
        if let Some(&variant) = self.variants.get(&key) {
            return (variant, false);
        }
        let variant = self.new_variant(rule);
        self.variants.insert(key, variant);
        (variant, true)
    }

    pub(super) fn new_variant(&mut self, rule: RuleId) -> RuleVariant {
        let count = &mut self.grammar.rule_sources[rule.index()].variant_count;
        *count += 1;
        RuleVariant { rule, number: *count - 1 }
    }

    /// The sequence of one symbol that stands for the variant.
    pub(super) fn use_of(&mut self, RuleVariant { rule, number }: RuleVariant) -> Sequence {
        let mut sequence = single(Symbol::Rule(rule));
        let pool = &mut self.grammar.field_pool;
        sequence.parts[0].fields = pool.changed(FieldsId::NONE, |it| it.variant = number);
        sequence
    }
}
