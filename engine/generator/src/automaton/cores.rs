//! The subset construction on positions alone.
//!
//! A set of positions is a *core*. Many sets of NFA states share one, so the ε-closure is worked out
//! once for each core, as formulas over the tag sets of its kernel.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::nfa::{Allowance, Label, Nfa, Position, TooLarge};
use crate::bitset::BitSetExt;
use crate::ids::{Id, define_id};

define_id!(CoreId);

/// A *slot* holds a tag set: there is one for each kernel position, and then one for each formula.
#[derive(Default)]
pub(crate) struct Core {
    /// In ascending order.
    pub kernel: Vec<Position>,
    /// The kernel, and then the positions that ε-transitions add.
    pub closure: Vec<Position>,
    /// In the order of their labels.
    pub edges: Vec<(Label, CoreId)>,
    pub finals: Vec<Position>,
    /// One for each group in the closure.
    pub(super) formulas: Vec<Formula>,
    /// For each edge in turn, the slot that each position of its target's kernel takes its tags from.
    pub(super) edge_slots: Vec<u32>,
    pub(super) final_slots: Vec<u32>,
}

/// The tags of a group: `fixed`, and those of some kernel positions.
pub(super) struct Formula {
    pub fixed: FixedBitSet,
    pub inherited: Vec<usize>,
}

impl Core {
    /// The target of each edge, with the slots for its kernel.
    pub(super) fn flows<'c>(
        &'c self,
        cores: &'c [Core],
    ) -> impl Iterator<Item = (CoreId, &'c [u32])> {
        let mut rest = &self.edge_slots[..];
        self.edges.iter().map(move |&(_, target)| {
            let slots;
            (slots, rest) = rest.split_at(cores[target.index()].kernel.len());
            (target, slots)
        })
    }
}

/// Each start is a distinct position. Their cores come first, and the others breadth first.
pub(crate) fn cores(
    nfa: &Nfa,
    starts: &[Position],
    allowance: &mut Allowance,
) -> Result<Vec<Core>, TooLarge> {
    let mut builder = CoreBuilder { cores: Vec::new(), ids: FxHashMap::default(), allowance };
    starts.iter().for_each(|&start| _ = builder.core(&[start]));
    let mut done = 0;
    while let Some(core) = builder.cores.get_mut(done) {
        let kernel = std::mem::take(&mut core.kernel);
        builder.cores[done] = builder.complete(nfa, kernel)?;
        done += 1;
    }
    Ok(builder.cores)
}

struct CoreBuilder<'b> {
    cores: Vec<Core>,
    ids: FxHashMap<Vec<Position>, CoreId>,
    allowance: &'b mut Allowance,
}

impl CoreBuilder<'_> {
    fn complete(&mut self, nfa: &Nfa, kernel: Vec<Position>) -> Result<Core, TooLarge> {
        let slots = self.close(nfa, &kernel)?;
        let (mut core, mut steps) = (Core::default(), Vec::new());
        for (index, slot) in (0..).zip(&slots) {
            for &position in slot.members {
                core.closure.push(position);
                if let Some((label, next)) = nfa.exits[position.index()].step {
                    steps.push((label, next, index));
                } else {
                    core.finals.push(position);
                    core.final_slots.push(index);
                }
            }
        }
        steps.sort_unstable();
        let (mut target, known) = (Vec::new(), self.cores.len());
        for edge in steps.chunk_by(|a, b| a.0 == b.0) {
            target.clear();
            target.extend(edge.iter().map(|step| step.1));
            core.edges.push((edge[0].0, self.core(&target)));
        }
        core.edge_slots = steps.iter().map(|step| step.2).collect();
        // Each slot will hold a tag set, and a core that waits for its turn takes memory too.
        self.allowance
            .spend(slots.len() * slots[0].fixed.words() + (self.cores.len() - known) * 32)?;
        let formula = |slot: Slot<'_>| Formula {
            inherited: slot.inherited.ones().collect(),
            fixed: slot.fixed,
        };
        core.formulas = slots.into_iter().skip(kernel.len()).map(formula).collect();
        Ok(Core { kernel, ..core })
    }

    /// Follows ε-transitions until no slot gains a tag.
    fn close<'n>(
        &mut self,
        nfa: &'n Nfa,
        kernel: &'n [Position],
    ) -> Result<Vec<Slot<'n>>, TooLarge> {
        let (fixed, inherited) =
            (FixedBitSet::with_capacity(nfa.tag_count), FixedBitSet::with_capacity(kernel.len()));
        let cost = 1 + (fixed.words() + inherited.words()) / 4;
        let blank = Slot { members: &[], fixed, inherited, is_pending: true };
        let mut slots = Vec::new();
        for (index, members) in kernel.chunks(1).enumerate() {
            slots.push(Slot { members, ..blank.clone() });
            slots[index].inherited.insert(index);
        }
        let mut slot_of = FxHashMap::default();
        let mut pending: VecDeque<usize> = (0..slots.len()).collect();
        let mut source = blank.clone();
        while let Some(index) = pending.pop_front() {
            slots[index].is_pending = false;
            source.members = slots[index].members;
            source.fixed.clone_from(&slots[index].fixed);
            source.inherited.clone_from(&slots[index].inherited);
            self.allowance.spend(source.members.len() * cost)?;
            for position in source.members {
                let Some(epsilon) = &nfa.exits[position.index()].epsilon else { continue };
                let target = *slot_of.entry(epsilon.group).or_insert_with(|| {
                    pending.push_back(slots.len());
                    slots.push(Slot {
                        members: &nfa.groups[epsilon.group.index()],
                        ..blank.clone()
                    });
                    slots.len() - 1
                });
                let slot = &mut slots[target];
                let mut has_grown = slot.fixed.add_all(&epsilon.new_tags);
                if epsilon.keeps_tag {
                    has_grown |= slot.fixed.add_all(&source.fixed);
                    has_grown |= slot.inherited.add_all(&source.inherited);
                }
                if has_grown && !std::mem::replace(&mut slot.is_pending, true) {
                    pending.push_back(target);
                }
            }
        }
        Ok(slots)
    }

    fn core(&mut self, kernel: &[Position]) -> CoreId {
        if let Some(&id) = self.ids.get(kernel) {
            return id;
        }
        let id = CoreId::at(self.cores.len());
        self.cores.push(Core { kernel: kernel.to_vec(), ..Core::default() });
        self.ids.insert(kernel.to_vec(), id);
        id
    }
}

/// A kernel position or a group, while the closure is computed.
#[derive(Clone)]
struct Slot<'n> {
    members: &'n [Position],
    fixed: FixedBitSet,
    /// The kernel positions whose tags flow here.
    inherited: FixedBitSet,
    is_pending: bool,
}
