//! Collects the readings of a token, each at the cost that its row and the evidence give.

use lrmend::language::Reading;

use super::rows::{AHEAD_OF_FAIR, ByLooks, DOUBTFUL, Flat, LIKELY, REMOTE, Row};
use crate::SyntaxKind as K;
use crate::names::Evidence as E;

pub(super) struct Offers<'a> {
    pub(super) evidence: E,
    /// The name is known as a variable or a function, which speaks against any other role.
    pub(super) is_contradicted: bool,
    readings: &'a mut Vec<Reading>,
}

impl<'a> Offers<'a> {
    pub(super) fn new(readings: &'a mut Vec<Reading>) -> Offers<'a> {
        Offers { evidence: E::default(), is_contradicted: false, readings }
    }

    #[inline]
    pub(super) fn add(&mut self, kind: K, row: &Row<Flat>) {
        self.push(kind, row.costs.cost, row);
    }

    /// Adds a reading that is cheap if the name is known in the `role`, and dear if in another.
    pub(super) fn weigh(&mut self, kind: K, role: E, row: &Row<ByLooks>) {
        self.push(kind, self.cost(role, &row.costs), row);
    }

    #[inline]
    fn cost(&self, role: E, &ByLooks { like_macro, other_name }: &ByLooks) -> u32 {
        let is_also_value = self.evidence.has(E::VALUE) && role == E::STATEMENT;
        let is_contradicted = self.is_contradicted || self.evidence.roles() == E::TYPE;
        match self.evidence.looks() {
            // A known role beats every repair, however the name is spelt.
            _ if self.evidence.has(role) && !is_also_value => like_macro.min(LIKELY),
            // A macro that is also used with a `;` may have lost it, so a trial must decide.
            _ if self.evidence.has(role) => like_macro.max(LIKELY),
            // Respelling the keyword must win, even if the typo is repeated and an attribute fits both.
            E::MISSPELT if role == E::ATTRIBUTE => REMOTE,
            E::MISSPELT => DOUBTFUL,
            // An attribute is easily taken for a type or a declared name, so these say little.
            E::CAPITALS | E::MARKED
                if role == E::ATTRIBUTE && self.evidence.roles() != E::VALUE && is_contradicted =>
            {
                like_macro.max(AHEAD_OF_FAIR)
            }
            // Any one edit is likelier. The sum keeps the readings in their order.
            _ if is_contradicted => DOUBTFUL + like_macro,
            E::CAPITALS | E::MARKED => like_macro,
            _ => other_name,
        }
    }

    #[inline]
    fn push<T>(&mut self, kind: K, cost: u32, _row: &Row<T>) {
        self.readings.push(Reading { kind: kind.into(), cost });
        #[cfg(test)]
        super::examples::tamper(_row.name, self.readings);
    }
}

#[test]
fn evidence_moves_the_cost_of_a_row() {
    let cost = |evidence, role, like_macro| {
        let offers = Offers { evidence, is_contradicted: false, readings: &mut Vec::new() };
        offers.cost(role, &ByLooks { like_macro, other_name: 30 })
    };
    assert_eq!(cost(E::default(), E::STATEMENT, 10), 30);
    assert_eq!(cost(E::MARKED, E::STATEMENT, 10), 10);
    assert_eq!(cost(E::MISSPELT, E::STATEMENT, 10), DOUBTFUL);
    assert_eq!(cost(E::STATEMENT, E::STATEMENT, 10), LIKELY);
    assert_eq!(cost(E::STATEMENT | E::VALUE, E::STATEMENT, 10), 10);
    assert_eq!(cost(E::STATEMENT | E::VALUE, E::STATEMENT, 1), LIKELY);
    assert_eq!(cost(E::CAPITALS | E::TYPE, E::STATEMENT, 1), DOUBTFUL + 1);
    assert_eq!(cost(E::CAPITALS | E::TYPE, E::ATTRIBUTE, 1), AHEAD_OF_FAIR);
}
