//! Runs a node's children through the automaton of its kind.

use rowan::SyntaxKind;

use super::automaton::{FieldAutomaton, START};
use super::{FieldId, FieldIndex};

/// Finds the fields of all of a node's children in one pass. It comes from
/// [`Table::field_finder`](crate::Table::field_finder).
///
/// ```
/// let table = lrmend_gen::table("start Pair = left:'x' ',' right:'x';")?;
/// let parse = lrmend::parse(&table, "x,x");
/// let (pair, mut finder) = (parse.green(), table.field_finder());
/// let fields = finder.find(pair.kind(), pair.children().map(|child| child.kind()));
///
/// assert_eq!(fields[2], [table.field("right").unwrap()]);
/// # Ok::<(), lrmend_gen::GrammarErrors>(())
/// ```
#[derive(Clone, Debug)]
pub struct FieldFinder<'t> {
    index: &'t FieldIndex,
    found: Vec<&'t [FieldId]>,
    /// The steps of all paths through the automaton, child after child.
    steps: Vec<PathStep<'t>>,
    /// For each state, the latest step that led to it. Entries from earlier nodes are not cleared,
    /// so each is checked against `steps`.
    latest_steps: Vec<usize>,
}

/// The end of a path that has read the children up to `child`.
#[derive(Clone, Copy, Debug)]
struct PathStep<'t> {
    state: usize,
    child: usize,
    fields: &'t [FieldId],
    previous: usize,
}

impl<'t> FieldFinder<'t> {
    pub(crate) fn new(index: &'t FieldIndex) -> FieldFinder<'t> {
        FieldFinder { index, found: Vec::new(), steps: Vec::new(), latest_steps: Vec::new() }
    }

    /// The fields of each child, given the kinds of all of a node's children.
    ///
    /// Trivia and `Error` nodes are in no field. What a repair has invented is in its field, though
    /// the typed tree leaves it out.
    pub fn find(
        &mut self,
        node: SyntaxKind,
        children: impl Iterator<Item = SyntaxKind>,
    ) -> &[&'t [FieldId]] {
        let automaton = self.index.automaton(node);
        self.found.clear();
        if automaton.fields_by_place().is_empty() {
            self.found.extend(children.map(|kind| automaton.fields_of_kind(kind)));
        } else {
            self.run(automaton, children);
        }
        &self.found
    }

    /// Follows all paths at once, and passes over a child that none of them can read.
    fn run(&mut self, automaton: &'t FieldAutomaton, children: impl Iterator<Item = SyntaxKind>) {
        let FieldFinder { found, steps, latest_steps, .. } = self;
        latest_steps.resize(latest_steps.len().max(automaton.state_count()), 0);
        steps.clear();
        steps.push(PathStep { state: START, child: 0, fields: &[], previous: 0 });

        let mut live = 0..1;
        for (child, kind) in children.enumerate() {
            found.push(automaton.fields_of_kind(kind));
            for previous in live.clone() {
                for (fields, state) in automaton.read(steps[previous].state, kind) {
                    let latest = latest_steps[state];
                    if latest < live.end || steps.get(latest).is_none_or(|it| it.state != state) {
                        latest_steps[state] = steps.len();
                        steps.push(PathStep { state, child, fields, previous });
                    }
                }
            }
            if steps.len() > live.end {
                live = live.end..steps.len();
            }
        }

        let accepted = live.clone().find(|&step| automaton.is_accepting(steps[step].state));
        let mut at = accepted.unwrap_or(live.start);
        while at != 0 {
            found[steps[at].child] = steps[at].fields;
            at = steps[at].previous;
        }
    }
}
