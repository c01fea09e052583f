//! Hopcroft's partition refinement, for automata whose transitions may be missing.
//!
//! Every initial block starts as a splitter, which is what makes a dead state unnecessary.

/// A transition. States and labels are numbered from 0.
#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub from: u32,
    pub label: u32,
    pub to: u32,
}

/// Returns the block of each state, in the coarsest partition that keeps the `classes` apart and
/// agrees with the transitions. Blocks are numbered in the order of their first states.
pub(crate) fn minimize(classes: &[u32], transitions: &[Transition]) -> Vec<u32> {
    let mut incoming = vec![Vec::new(); classes.len()];
    let mut label_count = 0;
    for &Transition { from, label, to } in transitions {
        incoming[to as usize].push((label, from));
        label_count = label_count.max(label as usize + 1);
    }
    let mut partition = Partition::new(classes);
    let mut splitters: Vec<usize> = (0..partition.blocks.len()).collect();
    let mut sources = vec![Vec::new(); label_count];
    let mut labels = Vec::new();
    while let Some(splitter) = splitters.pop() {
        let PartitionBlock { start, end, .. } = partition.blocks[splitter];
        for &state in &partition.states[start..end] {
            for &(label, from) in &incoming[state as usize] {
                let sources = &mut sources[label as usize];
                if sources.is_empty() {
                    labels.push(label as usize);
                }
                sources.push(from);
            }
        }
        for label in labels.drain(..) {
            partition.split(&sources[label], &mut splitters);
            sources[label].clear();
        }
    }
    partition.numbered()
}

struct Partition {
    /// Each block's states stand together, the marked ones first.
    states: Vec<u32>,
    places: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<PartitionBlock>,
}

#[derive(Clone, Copy)]
struct PartitionBlock {
    start: usize,
    marked_end: usize,
    end: usize,
}

impl Partition {
    fn new(classes: &[u32]) -> Partition {
        let mut states: Vec<u32> = (0..classes.len() as u32).collect();
        states.sort_by_key(|&state| classes[state as usize]);
        let (mut places, mut block_of) = (vec![0; states.len()], vec![0; states.len()]);
        let mut blocks = Vec::new();
        let mut start = 0;
        for members in states.chunk_by(|&a, &b| classes[a as usize] == classes[b as usize]) {
            for (place, &state) in (start..).zip(members) {
                (places[state as usize], block_of[state as usize]) = (place, blocks.len());
            }
            blocks.push(PartitionBlock { start, marked_end: start, end: start + members.len() });
            start += members.len();
        }
        Partition { states, places, block_of, blocks }
    }

    /// Parts the distinct states of `marked` from the rest of their blocks. The smaller half
    /// becomes a new block and a splitter; the larger keeps the old block's place in the queue.
    fn split(&mut self, marked: &[u32], splitters: &mut Vec<usize>) {
        let mut touched = Vec::new();
        for &state in marked {
            let index = self.block_of[state as usize];
            let block = &mut self.blocks[index];
            if block.marked_end == block.start {
                touched.push(index);
            }
            let (from, to) = (self.places[state as usize], block.marked_end);
            let other = self.states[to];
            (self.states[from], self.places[other as usize]) = (other, from);
            (self.states[to], self.places[state as usize]) = (state, to);
            block.marked_end += 1;
        }
        for index in touched {
            let PartitionBlock { start, marked_end: middle, end } = self.blocks[index];
            let mut kept = PartitionBlock { start, marked_end: start, end: middle };
            let mut parted = PartitionBlock { start: middle, marked_end: middle, end };
            if middle - start < end - middle {
                std::mem::swap(&mut kept, &mut parted);
            }
            self.blocks[index] = kept;
            if middle < end {
                for &state in &self.states[parted.start..parted.end] {
                    self.block_of[state as usize] = self.blocks.len();
                }
                splitters.push(self.blocks.len());
                self.blocks.push(parted);
            }
        }
    }

    fn numbered(&self) -> Vec<u32> {
        let mut numbers = vec![None; self.blocks.len()];
        let mut count = 0;
        let number = |&block: &usize| {
            *numbers[block].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        };
        self.block_of.iter().map(number).collect()
    }
}
