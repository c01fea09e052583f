//! Follows tags along the edges between cores, without telling apart the ways to a state.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::cores::{Core, CoreId};
use super::nfa::{Allowance, TooLarge};
use crate::bitset::BitSetExt;
use crate::ids::Id;

/// A tag set for each of some positions of each state.
pub(crate) type Tags = Vec<Vec<FixedBitSet>>;

/// For each state, all the tags that its final positions can have.
///
/// `states` gives their cores, and the first `start_count` have `start_tags`. `target` gives the
/// state that a state's edge with some index leads to, or `None` if that edge has been cut.
pub(crate) fn final_tags(
    cores: &[Core],
    states: &[CoreId],
    (start_count, start_tags): (usize, &FixedBitSet),
    target: impl Fn(usize, usize) -> Option<usize>,
    allowance: &mut Allowance,
) -> Result<Tags, TooLarge> {
    let blank = |core: &CoreId| vec![start_tags.emptied(); cores[core.index()].kernel.len()];
    let mut kernels: Tags = states.iter().map(blank).collect();
    kernels[..start_count].iter_mut().for_each(|kernel| kernel[0] = start_tags.clone());
    let blank = |core: &CoreId| vec![start_tags.emptied(); cores[core.index()].final_slots.len()];
    let mut finals: Tags = states.iter().map(blank).collect();
    let mut slots = vec![start_tags.emptied(); most_slots(cores)];
    let mut queue = Worklist::new(0..states.len());
    while let Some(state) = queue.pop() {
        let core = &cores[states[state].index()];
        allowance.spend(cost(core, start_tags))?;
        let (own, groups) = slots.split_at_mut(core.kernel.len());
        own.clone_from_slice(&kernels[state]);
        for (tags, formula) in groups.iter_mut().zip(&core.formulas) {
            tags.clone_from(&formula.fixed);
            formula.inherited.iter().for_each(|&slot| _ = tags.add_all(&own[slot]));
        }
        for (edge, (_, sources)) in core.flows(cores).enumerate() {
            let Some(next) = target(state, edge) else { continue };
            for (tags, &slot) in kernels[next].iter_mut().zip(sources) {
                if tags.add_all(&slots[slot as usize]) {
                    queue.push(next);
                }
            }
        }
        for (tags, &slot) in finals[state].iter_mut().zip(&core.final_slots) {
            tags.clone_from(&slots[slot as usize]);
        }
    }
    Ok(finals)
}

/// For each core's kernel positions, the tags that can decide whether some final position has one
/// of those that are `wanted` for it.
pub(crate) fn deciding_tags(
    cores: &[Core],
    wanted: &Tags,
    none: &FixedBitSet,
    allowance: &mut Allowance,
) -> Result<Tags, TooLarge> {
    let mut sources = vec![Vec::new(); cores.len()];
    for (index, core) in (0_u32..).zip(cores) {
        core.edges.iter().for_each(|&(_, target)| sources[target.index()].push(index));
    }
    let mut kernels: Tags = cores.iter().map(|it| vec![none.clone(); it.kernel.len()]).collect();
    let mut slots = vec![none.clone(); most_slots(cores)];
    let mut queue = Worklist::new((0..cores.len()).rev());
    while let Some(index) = queue.pop() {
        let core = &cores[index];
        allowance.spend(cost(core, none))?;
        let slots = &mut slots[..core.kernel.len() + core.formulas.len()];
        slots.iter_mut().for_each(FixedBitSet::clear);
        let edges = core.flows(cores).map(|(target, slots)| (&kernels[target.index()], slots));
        for (tags, origins) in edges.chain([(&wanted[index], &core.final_slots[..])]) {
            tags.iter().zip(origins).for_each(|(tags, &it)| _ = slots[it as usize].add_all(tags));
        }
        let (own, groups) = slots.split_at_mut(core.kernel.len());
        for (tags, formula) in groups.iter_mut().zip(&core.formulas) {
            // These are there whatever the kernel has.
            tags.difference_with(&formula.fixed);
            formula.inherited.iter().for_each(|&slot| _ = own[slot].add_all(tags));
        }
        if kernels[index] != own {
            kernels[index].clone_from_slice(own);
            sources[index].iter().for_each(|&source| queue.push(source as usize));
        }
    }
    Ok(kernels)
}

/// How many sets a visit to any core needs. All visits reuse the same sets.
fn most_slots(cores: &[Core]) -> usize {
    cores.iter().map(|core| core.kernel.len() + core.formulas.len()).max().unwrap_or(0)
}

/// The work of one visit to a core. It takes no new memory, so it counts for less than a new state.
fn cost(core: &Core, tags: &FixedBitSet) -> usize {
    let inherited: usize = core.formulas.iter().map(|formula| formula.inherited.len()).sum();
    1 + (core.closure.len() + inherited) * (tags.words() + 8) / 128
}

/// The states to visit. Each waits at most once.
struct Worklist {
    order: VecDeque<usize>,
    is_waiting: Vec<bool>,
}

impl Worklist {
    fn new(all: impl Iterator<Item = usize>) -> Worklist {
        let order: VecDeque<_> = all.collect();
        Worklist { is_waiting: vec![true; order.len()], order }
    }

    fn push(&mut self, state: usize) {
        if !std::mem::replace(&mut self.is_waiting[state], true) {
            self.order.push_back(state);
        }
    }

    fn pop(&mut self) -> Option<usize> {
        self.order.pop_front().inspect(|&state| self.is_waiting[state] = false)
    }
}
