//! Checks the parts of a table that are about dialects, contexts and other languages.

use super::lexing::is_pattern;
use super::{Validator, Validity, ensure};
use crate::table::raw::{Conditions, SymbolMark, TableData};

pub(super) fn validate(data: &TableData) -> Validity {
    let Conditions { all, marks, .. } = &data.conditions;
    ensure(all.iter().filter_map(|it| it.pattern.as_ref()).all(is_pattern), "conditions")?;
    let validator = Validator(data);
    let is_mark = |mark: &SymbolMark| {
        let symbols = validator.symbols(mark.item.production).unwrap_or_default();
        usize::from(mark.item.dot) < symbols.len()
            && mark.conditions.iter().all(|&id| usize::from(id) < all.len())
    };
    ensure(marks.is_sorted_by(|a, b| a.item < b.item) && marks.iter().all(is_mark), "marks")?;
    ensure(data.signs.iter().all(|sign| is_pattern(&sign.pattern)), "signs")
}
