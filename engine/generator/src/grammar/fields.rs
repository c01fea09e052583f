//! Collects the fields of symbols while rules are expanded, and stores them in the table.

use lrmend::FieldId;
use lrmend::raw::{FieldData, Supertype, SymbolFields};
use rustc_hash::FxHashMap;

use super::{Lowered, RuleOrigin};
use crate::ids::{Id, define_id, with_ids};
use crate::limits;
use crate::notation::ast::Sort;

define_id!(
    /// An entry of a [`FieldPool`].
    FieldsId
);

impl FieldsId {
    /// That of a symbol that is in no field of its own.
    pub const NONE: FieldsId = FieldsId(0);
}

/// The names of fields, and each distinct [`SymbolFields`] once, so that a symbol is cheap to copy.
#[derive(Clone, Debug)]
pub(crate) struct FieldPool {
    field_ids: FxHashMap<String, FieldId>,
    entries: Vec<SymbolFields>,
    entry_ids: FxHashMap<SymbolFields, FieldsId>,
}

impl FieldPool {
    pub(super) fn new() -> FieldPool {
        FieldPool {
            field_ids: FxHashMap::default(),
            entries: vec![SymbolFields::default()],
            entry_ids: FxHashMap::from_iter([(SymbolFields::default(), FieldsId::NONE)]),
        }
    }

    /// `None` if no rule that a start rule reaches has the label.
    pub(crate) fn field(&self, name: &str) -> Option<FieldId> {
        self.field_ids.get(name).copied()
    }

    /// `None` if there are too many fields.
    pub(super) fn add_field(&mut self, name: &str) -> Option<FieldId> {
        let count = self.field_ids.len();
        self.field(name).or_else(|| {
            let field = (count < limits::FIELDS).then_some(FieldId(count as u16))?;
            self.field_ids.insert(name.to_owned(), field);
            Some(field)
        })
    }

    pub(super) fn get(&self, id: FieldsId) -> &SymbolFields {
        &self.entries[id.index()]
    }

    /// The entry that is like `id` but for a change.
    pub(super) fn changed(
        &mut self,
        id: FieldsId,
        change: impl FnOnce(&mut SymbolFields),
    ) -> FieldsId {
        let mut entry = self.get(id).clone();
        change(&mut entry);
        *self.entry_ids.entry(entry).or_insert_with_key(|entry| {
            self.entries.push(entry.clone());
            FieldsId::at(self.entries.len() - 1)
        })
    }
}

/// The fields and supertypes of a grammar whose productions have their final numbers.
pub(super) fn stored(grammar: &Lowered) -> FieldData {
    let pool = &grammar.field_pool;
    let mut data = FieldData {
        names: vec![String::new(); pool.field_ids.len()],
        variant_counts: grammar.rule_sources.iter().map(|rule| rule.variant_count).collect(),
        supertypes: supertypes(grammar),
        ..FieldData::default()
    };
    for (name, id) in &pool.field_ids {
        data.names[usize::from(id.0)].clone_from(name);
    }
    let mut numbers = vec![None; pool.entries.len()];
    for (id, production) in with_ids(&grammar.data.productions) {
        for variant in 0..data.variant_counts[production.rule.index()] {
            for entry in grammar.source(id).fields(variant) {
                data.symbols.push(*numbers[entry.index()].get_or_insert_with(|| {
                    data.symbol_fields.push(pool.get(entry).clone());
                    data.symbol_fields.len() as u32 - 1
                }));
            }
        }
    }
    data
}

/// One for each `choice`, in the order of the file.
fn supertypes(grammar: &Lowered) -> Vec<Supertype> {
    let mut instances = vec![Vec::new(); grammar.ast.rules.len()];
    for (rule, source) in with_ids(&grammar.rule_sources) {
        if let RuleOrigin::Declared(index) = source.origin {
            instances[index].push(rule);
        }
    }
    let choices = grammar.ast.rules.iter().zip(instances).filter(|(it, _)| it.sort == Sort::Choice);
    choices.map(|(choice, rules)| Supertype { name: choice.name.text.clone(), rules }).collect()
}
