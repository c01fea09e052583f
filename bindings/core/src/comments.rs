//! The comments that belong to nodes, for a whole tree at once.

use std::collections::BTreeMap;

use lrmend::TextRange;
use lrmend::rowan::SyntaxKind;
use serde::Serialize;

use crate::offsets::Offsets;
use crate::{Grammar, Parse, Row};

/// The rows of the comments, by the start or the end of the nodes that they belong to.
#[derive(Default, Serialize)]
pub struct Owners {
    pub before: BTreeMap<u32, Vec<u32>>,
    pub after: BTreeMap<u32, Vec<u32>>,
}

impl Owners {
    pub fn new(grammar: &Grammar, parse: &Parse, rows: &[Row]) -> Owners {
        let (offsets, table) = (Offsets::new(&parse.text, parse.unit), &grammar.table);
        let range = |row: &Row| offsets.range_to_bytes(row.start as usize, row.end as usize);
        // Each token of code, and whether a comment stands before it.
        let (mut tokens, mut comments, mut index) = (Vec::new(), BTreeMap::new(), 0);
        let mut follows_comment = false;
        while let Some(row) = rows.get(index) {
            let is_extra = table.is_extra(SyntaxKind(row.kind))
                && usize::from(row.kind) != grammar.token_count();
            let extra = is_extra.then(|| range(row)).flatten();
            if let Some(range) = extra.filter(|&it| !parse.text[it].trim().is_empty()) {
                comments.insert(range.start(), index as u32);
                follows_comment = true;
            } else if !is_extra
                && usize::from(row.kind) < grammar.token_count()
                && row.start < row.end
            {
                tokens.push((row, std::mem::take(&mut follows_comment)));
            }
            index = if is_extra { row.after as usize } else { index + 1 };
        }

        let rows_of = |all: Vec<TextRange>| {
            all.iter().filter_map(|it| comments.get(&it.start())).copied().collect()
        };
        let mut owners = Owners::default();
        for (index, &(row, _)) in tokens.iter().enumerate() {
            // A `,` or a `;` may stand between a token and its comment.
            let is_near = (index..index + 3).any(|it| tokens.get(it).is_none_or(|it| it.1));
            if let Some(range) = is_near.then(|| range(row)).flatten() {
                let found = lrmend_query::comments(table, &parse.parse, range);
                owners.before.insert(row.start, rows_of(found.before));
                owners.after.insert(row.end, rows_of(found.after));
            }
        }
        owners
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("it holds only numbers")
    }
}
