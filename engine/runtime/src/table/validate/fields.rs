//! Checks the fields and supertypes of a loaded table. Its productions have been checked.

use rustc_hash::FxHashSet;

use super::{Validity, ensure};
use crate::table::raw::{FieldData, SavedLabels, Symbol, TableData};

pub(super) fn validate(data: &TableData) -> Validity {
    let FieldData { names, variant_counts, symbols, symbol_fields, supertypes } = &data.fields;
    let distinct: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    ensure(names.len() <= u16::MAX.into() && distinct.len() == names.len(), "field names")?;

    ensure(data.labels.is_empty() || data.labels.len() == data.nodes.len(), "labels")?;
    ensure(data.labels.iter().all(|node| are_sound(node, &distinct)), "labels")?;

    let mut fields = symbol_fields.iter().flat_map(|it| &it.fields);
    ensure(fields.all(|field| usize::from(field.0) < names.len()), "fields")?;
    let mut rules = supertypes.iter().flat_map(|supertype| &supertype.rules);
    ensure(rules.all(|rule| usize::from(rule.0) < variant_counts.len()), "supertypes")?;
    if variant_counts.is_empty() {
        return ensure(symbols.is_empty(), "fields");
    }
    ensure(variant_counts.len() == data.rules.len() && !variant_counts.contains(&0), "fields")?;
    ensure(cover_productions(data), "fields")
}

/// Whether each symbol has its fields in each variant, and those name a variant that exists.
fn cover_productions(data: &TableData) -> bool {
    let FieldData { variant_counts, symbols, symbol_fields, .. } = &data.fields;
    let fits = |(symbol, &index): (&Symbol, &u32)| {
        symbol_fields.get(index as usize).is_some_and(|it| match symbol {
            Symbol::Rule(rule) => it.variant < variant_counts[usize::from(rule.0)],
            Symbol::Token(_) => true,
        })
    };
    let mut rest = &symbols[..];
    for production in data.productions.iter().filter(|it| !it.symbols.is_empty()) {
        for _ in 0..variant_counts[usize::from(production.rule.0)] {
            let own = rest.split_off(..production.symbols.len());
            if !own.is_some_and(|own| production.symbols.iter().zip(own).all(fits)) {
                return false;
            }
        }
    }
    rest.is_empty()
}

fn are_sound(node: &SavedLabels, names: &FxHashSet<&str>) -> bool {
    let is_state = |state: &u16| usize::from(*state) < node.edges.len();
    let is_label = |label: &u16| usize::from(*label) < node.labels.len();
    node.labels.iter().all(|label| names.contains(&*label.name))
        && node.edges.iter().flatten().all(|it| is_state(&it.to) && it.labels.iter().all(is_label))
        && node.accepting.iter().all(is_state)
        && (!node.edges.is_empty() || node.labels.iter().all(|label| label.kinds.is_some()))
}
