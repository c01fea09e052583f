//! How much work one run may take. Most faults need little, and show sooner with more runs.

use lrmend::Options;
use lrmend_testkit::Choices;

/// Of so many short inputs, one gets the full effort. Every long one does.
const FULL_SHARE: usize = 200;
const MOST_USUAL_STEPS: usize = 200;

/// The full effort has long texts, many edits and long searches.
#[derive(Clone, Copy)]
pub struct Effort {
    is_full: bool,
    draw: usize,
    repair_steps: usize,
    max_repair_cost: u32,
}

impl Effort {
    /// It depends on the input alone, so that a finding can be run again. It comes from a hash, or
    /// the fuzzer would learn to ask for the full effort, which covers more.
    pub fn of(bytes: &[u8], usual_length: usize) -> Effort {
        let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let mut choices = Choices::Seeded(bytes.iter().fold(1, mix));
        let is_full = choices.one_in(FULL_SHARE) || bytes.len() > usual_length;
        let Options { repair_steps: steps, max_repair_cost: cost, .. } = Options::default();
        let (repair_steps, max_repair_cost) = match is_full {
            true => (choices.pick(&[1000, 4000, steps, steps]), cost),
            false => (choices.below(MOST_USUAL_STEPS), choices.pick(&[cost, cost / 2, cost / 3])),
        };
        Effort { is_full, draw: choices.below(usize::MAX), repair_steps, max_repair_cost }
    }

    pub fn pick<T>(self, usual: T, full: T) -> T {
        if self.is_full { full } else { usual }
    }

    /// Whether this run may take a costly step, as one in `count` may.
    pub fn affords(self, count: usize) -> bool {
        self.is_full || self.draw.is_multiple_of(count)
    }

    pub fn options(self) -> Options {
        let mut options = Options::default();
        (options.repair_steps, options.max_repair_cost) = (self.repair_steps, self.max_repair_cost);
        options
    }
}
