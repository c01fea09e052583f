//! Tells which child of a node belongs to which label.
//!
//! Kinds alone cannot do it: the three expressions of a `for` header look alike, and any of them
//! may be absent. So the children are run through a small automaton made from the node's rules.

/// A nondeterministic automaton over the kinds of a node's children. It starts in state 0.
#[derive(Debug)]
pub struct Shape {
    /// The edges out of each state. Where two paths fit, the one with the earlier edge wins.
    pub edges: &'static [&'static [Edge]],
    pub accepting: &'static [u16],
}

/// The sorted kinds that the edge reads, the fields that such a child is in, and the next state.
pub type Edge = (&'static [u16], &'static [u16], u16);

/// Runs shapes, and keeps its memory from one run to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matcher<Fields = &'static [u16]> {
    trail: Vec<Step<Fields>>,
    fields: Vec<Fields>,
}

/// The end of a path that has read the children up to `child`.
#[derive(Clone, Copy, Debug, Default)]
struct Step<Fields> {
    state: u16,
    child: usize,
    fields: Fields,
    previous: usize,
}

impl Matcher {
    /// The fields of each child. One that no path can read, as trivia and errors, is in none.
    pub(crate) fn run(
        &mut self,
        shape: &Shape,
        kinds: impl Iterator<Item = u16>,
    ) -> &[&'static [u16]] {
        self.follow(|state| shape.edges[state].iter().copied(), shape.accepting, kinds)
    }
}

impl<'s> Matcher<&'s [u16]> {
    /// Runs an automaton in any form. `edges` gives those out of a state, as in a [`Shape`].
    pub(super) fn follow<Edges: Iterator<Item = (&'s [u16], &'s [u16], u16)>>(
        &mut self,
        edges: impl Fn(usize) -> Edges,
        accepting: &[u16],
        kinds: impl Iterator<Item = u16>,
    ) -> &[&'s [u16]] {
        let Matcher { trail, fields: result } = self;
        trail.clear();
        trail.push(Step::default());
        result.clear();

        let mut live = 0..1;
        for (child, kind) in kinds.enumerate() {
            result.push(&[]);
            for previous in live.clone() {
                for (kinds, fields, state) in edges(usize::from(trail[previous].state)) {
                    if kinds.binary_search(&kind).is_ok()
                        && trail[live.end..].iter().all(|step| step.state != state)
                    {
                        trail.push(Step { state, child, fields, previous });
                    }
                }
            }
            if trail.len() > live.end {
                live = live.end..trail.len();
            }
        }

        let accepted = live.clone().find(|&step| accepting.contains(&trail[step].state));
        let mut at = accepted.unwrap_or(live.start);
        while at != 0 {
            result[trail[at].child] = trail[at].fields;
            at = trail[at].previous;
        }
        result
    }
}
