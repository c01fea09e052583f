//! The subset construction with tags: a subset is a core with a set of tags for each position.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cores::{Core, CoreId};
use super::flow::Tags;
use super::nfa::{Allowance, TooLarge};
use crate::bitset::BitSetExt;
use crate::ids::{Id, define_id};

define_id!(SubsetId);
define_id!(TagSetId);

#[derive(Default)]
pub(crate) struct Dfa {
    /// The starts come first, and the others in breadth-first order.
    pub subsets: Vec<Subset>,
    pub tag_sets: Vec<FixedBitSet>,
}

pub(crate) struct Subset {
    pub core: CoreId,
    /// One for each of the core's edges.
    pub targets: Vec<SubsetId>,
    /// One for each of the core's final positions.
    pub final_tags: Vec<TagSetId>,
}

/// The first `start_count` cores have `start_tags`. With `kept`, each kernel position forgets all
/// other tags, so that subsets which differ only in those are one.
pub(crate) fn determinize(
    cores: &[Core],
    (start_count, start_tags): (usize, &FixedBitSet),
    kept: Option<&Tags>,
    allowance: &mut Allowance,
) -> Result<Dfa, TooLarge> {
    let mut builder = SubsetBuilder {
        subset_ids: vec![FxHashMap::default(); cores.len()],
        ..SubsetBuilder::default()
    };
    builder.tag_set(&start_tags.emptied());
    let tags = builder.tag_set(start_tags);
    (0..start_count).for_each(|core| _ = builder.subset(CoreId::at(core), &[tags]));
    let mut mask =
        |tags: &Vec<FixedBitSet>| tags.iter().map(|tags| builder.tag_set(tags)).collect();
    builder.masks = kept.map(|kept| kept.iter().map(&mut mask).collect());
    while let Some((core, kernel_tags)) = builder.pending.pop_front() {
        builder.follow(cores, core, kernel_tags);
        allowance.spend(std::mem::take(&mut builder.size))?;
    }
    Ok(builder.dfa)
}

/// The number of the empty tag set. Bare numbers stand for tag sets because they hash as one slice.
const NO_TAGS: u32 = 0;

#[derive(Default)]
struct SubsetBuilder {
    dfa: Dfa,
    /// For each core, the tags that each kernel position keeps.
    masks: Option<Vec<Vec<u32>>>,
    /// For each core, its subsets by their kernel's tag sets.
    subset_ids: Vec<FxHashMap<Vec<u32>, SubsetId>>,
    tag_set_ids: FxHashMap<FixedBitSet, u32>,
    intersections: FxHashMap<(u32, u32), u32>,
    pending: VecDeque<(CoreId, Vec<u32>)>,
    subset_count: usize,
    /// What has been built and not yet paid for.
    size: usize,
}

impl SubsetBuilder {
    fn follow(&mut self, cores: &[Core], id: CoreId, mut slots: Vec<u32>) {
        let core = &cores[id.index()];
        let mut tags = FixedBitSet::new();
        for formula in &core.formulas {
            tags.clone_from(&formula.fixed);
            self.size += formula.inherited.len() * tags.words() / 4;
            for &slot in &formula.inherited {
                tags.add_all(&self.dfa.tag_sets[slots[slot] as usize]);
            }
            slots.push(self.tag_set(&tags));
        }
        let (mut targets, mut kernel) = (Vec::with_capacity(core.edges.len()), Vec::new());
        for (target, sources) in core.flows(cores) {
            kernel.clear();
            for (index, &slot) in sources.iter().enumerate() {
                let mask = self.masks.as_ref().map(|masks| masks[target.index()][index]);
                let tags = slots[slot as usize];
                kernel.push(mask.map_or(tags, |mask| self.intersection(tags, mask)));
            }
            targets.push(self.subset(target, &kernel));
        }
        let final_tags = core.final_slots.iter().map(|&slot| TagSetId(slots[slot as usize]));
        // A subset costs more than its positions, and its user will copy its final tag sets.
        self.size +=
            core.closure.len() + (core.finals.len() + 1) * (self.dfa.tag_sets[0].words() + 8);
        self.dfa.subsets.push(Subset { core: id, targets, final_tags: final_tags.collect() });
    }

    fn intersection(&mut self, tags: u32, mask: u32) -> u32 {
        if tags == NO_TAGS || mask == NO_TAGS {
            return NO_TAGS;
        }
        if let Some(&known) = self.intersections.get(&(tags, mask)) {
            return known;
        }
        let mut common = self.dfa.tag_sets[tags as usize].clone();
        common.intersect_with(&self.dfa.tag_sets[mask as usize]);
        let id = self.tag_set(&common);
        self.intersections.insert((tags, mask), id);
        self.size += 2;
        id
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
        self.size += 8;
        id
    }

    fn tag_set(&mut self, tags: &FixedBitSet) -> u32 {
        if let Some(&id) = self.tag_set_ids.get(tags) {
            return id;
        }
        let id = self.dfa.tag_sets.len() as u32;
        self.dfa.tag_sets.push(tags.clone());
        self.tag_set_ids.insert(tags.clone(), id);
        self.size += tags.words() + 4;
        id
    }
}
