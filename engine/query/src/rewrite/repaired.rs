//! The places at which a tree is only a repair's guess.

use lrmend::{DiagnosticKind, Parse, TextRange};

/// The ranges of the errors and their edits, sorted and apart.
pub struct Repaired(Vec<TextRange>);

impl Repaired {
    pub fn new(parse: &Parse) -> Repaired {
        let errors = parse.diagnostics().iter().filter(|it| it.kind != DiagnosticKind::Dialect);
        let places =
            errors.flat_map(|it| it.repair.edits.iter().map(|it| it.range).chain([it.range]));
        let mut repaired: Vec<_> = places.collect();
        repaired.sort_by_key(|it| it.start());
        repaired.dedup_by(|next, last| {
            let touches = next.start() <= last.end();
            *last = if touches { last.cover(*next) } else { *last };
            touches
        });
        Repaired(repaired)
    }

    pub fn touches(&self, range: TextRange) -> bool {
        let first = self.0.partition_point(|it| it.end() < range.start());
        self.0.get(first).is_some_and(|it| it.start() <= range.end())
    }
}
