//! The subset construction, for an NFA whose states are pairs of a position and a tag.
//!
//! A subset is a list of positions, its *core*, with a set of tags for each. Many subsets share a
//! core, so the ε-closure is worked out once for each core, as formulas over the kernel's tag sets.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use crate::bitset::BitSet;
use crate::ids::{Id, define_id};

define_id!(
    /// The part of an NFA state that decides its transitions.
    Position
);
define_id!(
    /// A set of positions that ε-transitions enter together, and that no step enters.
    GroupId
);
define_id!(
    /// What a transition reads.
    Label
);
define_id!(CoreId);
define_id!(SubsetId);
define_id!(TagSetId);

pub(crate) struct Nfa {
    pub tag_count: usize,
    /// One for each position.
    pub exits: Vec<Exits>,
    pub groups: Vec<Vec<Position>>,
}

pub(crate) struct Exits {
    /// A transition, which keeps the tag. A position without one is final.
    pub step: Option<(Label, Position)>,
    pub epsilon: Option<Epsilon>,
}

/// ε-transitions to each position of a group, with each of `new_tags` and perhaps the old tag.
pub(crate) struct Epsilon {
    pub group: GroupId,
    pub new_tags: BitSet,
    pub keeps_tag: bool,
}

#[derive(Default)]
pub(crate) struct Dfa {
    pub cores: Vec<Core>,
    /// The starts come first, and the others in breadth-first order.
    pub subsets: Vec<Subset>,
    pub tag_sets: Vec<BitSet>,
}

#[derive(Default)]
pub(crate) struct Core {
    /// In ascending order.
    pub kernel: Vec<Position>,
    /// The kernel, and then the positions that ε-transitions add.
    pub closure: Vec<Position>,
    /// In the order of their labels.
    pub edges: Vec<(Label, CoreId)>,
    pub finals: Vec<Position>,
}

pub(crate) struct Subset {
    pub core: CoreId,
    /// One for each of the core's edges.
    pub targets: Vec<SubsetId>,
    /// One for each of the core's final positions.
    pub final_tags: Vec<TagSetId>,
}

/// The subsets hold more positions than the limit allows.
pub(crate) struct TooLarge;

/// Each start is a distinct position, with `start_tags`.
pub(crate) fn determinize(
    nfa: &Nfa,
    starts: &[Position],
    start_tags: &BitSet,
    limit: usize,
) -> Result<Dfa, TooLarge> {
    let mut builder = Builder { allowance: limit, ..Builder::default() };
    let tags = builder.tag_set(start_tags);
    for &start in starts {
        let core = builder.core(vec![start]);
        builder.subset(core, &[tags.index() as u32]);
    }
    let mut plans = Vec::new();
    while let Some((core, kernel_tags)) = builder.pending.pop_front() {
        while plans.len() <= core.index() {
            plans.push(builder.plan(nfa, CoreId::at(plans.len()))?);
        }
        builder.follow(core, &mut plans[core.index()], kernel_tags)?;
    }
    Ok(builder.dfa)
}

/// How to compute the successors of any subset with one core. A *slot* holds a tag set: there is
/// one for each kernel position, and then one for each group in the closure.
struct Plan {
    formulas: Vec<Formula>,
    edges: Vec<EdgePlan>,
    final_slots: Vec<usize>,
}

/// The tags of a group: `fixed`, and those of some kernel positions.
struct Formula {
    fixed: TagSetId,
    inherited: Vec<usize>,
}

struct EdgePlan {
    core: CoreId,
    /// The slot that each position of the target's kernel takes its tags from.
    slots: Vec<usize>,
    /// The last target and its tags. Neighbouring subsets often agree on most edges.
    last_tags: Vec<u32>,
    last_target: Option<SubsetId>,
}

#[derive(Default)]
struct Builder {
    dfa: Dfa,
    core_ids: FxHashMap<Vec<Position>, CoreId>,
    /// For each core, its subsets by their kernel's tag sets. Bare numbers hash as one slice.
    subset_ids: Vec<FxHashMap<Vec<u32>, SubsetId>>,
    tag_set_ids: FxHashMap<BitSet, TagSetId>,
    pending: VecDeque<(CoreId, Vec<u32>)>,
    subset_count: usize,
    allowance: usize,
}

impl Builder {
    fn follow(
        &mut self,
        core: CoreId,
        plan: &mut Plan,
        mut slots: Vec<u32>,
    ) -> Result<(), TooLarge> {
        self.spend(self.dfa.cores[core.index()].closure.len())?;
        for Formula { fixed, inherited } in &plan.formulas {
            let mut id = *fixed;
            if !inherited.is_empty() {
                let mut tags = self.dfa.tag_sets[fixed.index()].clone();
                self.spend(inherited.len() * tags.words() / 4)?;
                for &slot in inherited {
                    tags.add_all(&self.dfa.tag_sets[slots[slot] as usize]);
                }
                id = self.tag_set(&tags);
            }
            slots.push(id.index() as u32);
        }
        let mut targets = Vec::with_capacity(plan.edges.len());
        for edge in &mut plan.edges {
            for (tags, &slot) in edge.last_tags.iter_mut().zip(&edge.slots) {
                if *tags != slots[slot] {
                    (*tags, edge.last_target) = (slots[slot], None);
                }
            }
            let target =
                edge.last_target.unwrap_or_else(|| self.subset(edge.core, &edge.last_tags));
            edge.last_target = Some(target);
            targets.push(target);
        }
        let final_tags: Vec<_> =
            plan.final_slots.iter().map(|&slot| TagSetId::at(slots[slot] as usize)).collect();
        // A subset costs more than its positions, and its user will copy its final tag sets.
        self.spend((final_tags.len() + 1) * (self.dfa.tag_sets[0].words() + 8))?;
        self.dfa.subsets.push(Subset { core, targets, final_tags });
        Ok(())
    }

    fn plan(&mut self, nfa: &Nfa, core: CoreId) -> Result<Plan, TooLarge> {
        let kernel = self.dfa.cores[core.index()].kernel.clone();
        let slots = self.close(nfa, &kernel)?;
        let (mut closure, mut finals, mut final_slots) = (Vec::new(), Vec::new(), Vec::new());
        let mut steps: BTreeMap<Label, Vec<(Position, usize)>> = BTreeMap::new();
        for (index, slot) in slots.iter().enumerate() {
            for &position in slot.members {
                closure.push(position);
                if let Some((label, next)) = nfa.exits[position.index()].step {
                    steps.entry(label).or_default().push((next, index));
                } else {
                    finals.push(position);
                    final_slots.push(index);
                }
            }
        }
        let (mut edges, mut edge_plans) = (Vec::new(), Vec::new());
        for (label, mut steps) in steps {
            steps.sort_unstable();
            let (target, slots): (Vec<_>, Vec<_>) = steps.into_iter().unzip();
            let (core, last_tags) = (self.core(target), vec![0; slots.len()]);
            edges.push((label, core));
            edge_plans.push(EdgePlan { core, slots, last_tags, last_target: None });
        }
        let formulas = slots[kernel.len()..].iter().map(|slot| Formula {
            fixed: self.tag_set(&slot.fixed),
            inherited: slot.inherited.iter().collect(),
        });
        let formulas = formulas.collect();
        self.dfa.cores[core.index()] = Core { kernel, closure, edges, finals };
        Ok(Plan { formulas, edges: edge_plans, final_slots })
    }

    /// Follows ε-transitions until no slot gains a tag.
    fn close<'n>(
        &mut self,
        nfa: &'n Nfa,
        kernel: &'n [Position],
    ) -> Result<Vec<Slot<'n>>, TooLarge> {
        let (fixed, inherited) = (BitSet::new(nfa.tag_count), BitSet::new(kernel.len()));
        let cost = 1 + (fixed.words() + inherited.words()) / 4;
        let blank = Slot { members: &[], fixed, inherited, is_pending: true };
        let mut slots = Vec::new();
        for (index, members) in kernel.chunks(1).enumerate() {
            slots.push(Slot { members, ..blank.clone() });
            slots[index].inherited.insert(index);
        }
        let mut slot_of = FxHashMap::default();
        let mut pending: VecDeque<usize> = (0..slots.len()).collect();
        while let Some(index) = pending.pop_front() {
            slots[index].is_pending = false;
            let source = slots[index].clone();
            self.spend(source.members.len() * cost)?;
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

    fn core(&mut self, kernel: Vec<Position>) -> CoreId {
        *self.core_ids.entry(kernel).or_insert_with_key(|kernel| {
            self.dfa.cores.push(Core { kernel: kernel.clone(), ..Core::default() });
            self.subset_ids.push(FxHashMap::default());
            CoreId::at(self.dfa.cores.len() - 1)
        })
    }

    fn subset(&mut self, core: CoreId, kernel_tags: &[u32]) -> SubsetId {
        let ids = &mut self.subset_ids[core.index()];
        if let Some(&id) = ids.get(kernel_tags) {
            return id;
        }
        let id = SubsetId::at(self.subset_count);
        self.subset_count += 1;
        ids.insert(kernel_tags.to_vec(), id);
        self.pending.push_back((core, kernel_tags.to_vec()));
        // A waiting subset takes memory too.
        self.allowance = self.allowance.saturating_sub(8);
        id
    }

    fn tag_set(&mut self, tags: &BitSet) -> TagSetId {
        if let Some(&id) = self.tag_set_ids.get(tags) {
            return id;
        }
        let id = TagSetId::at(self.dfa.tag_sets.len());
        self.dfa.tag_sets.push(tags.clone());
        self.tag_set_ids.insert(tags.clone(), id);
        self.allowance = self.allowance.saturating_sub(tags.words() + 4);
        id
    }

    fn spend(&mut self, size: usize) -> Result<(), TooLarge> {
        self.allowance = self.allowance.checked_sub(size).ok_or(TooLarge)?;
        Ok(())
    }
}

/// A kernel position or a group, while the closure is computed.
#[derive(Clone)]
struct Slot<'n> {
    members: &'n [Position],
    fixed: BitSet,
    /// The kernel positions whose tags flow here.
    inherited: BitSet,
    is_pending: bool,
}
