//! The clock, and summaries of what it says. All times are in seconds.

use std::hint::black_box;
use std::time::Instant;

/// The result of some work, and how long it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// The median time of each contender. They take turns, so that a busy spell slows them all.
pub fn race<const N: usize>(rounds: usize, mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            times.push(timed(contender).1);
        }
    }
    times.map(|times| median(&times))
}

/// Keeps the optimiser from leaving out the work that made a value, and drops the value.
pub fn consume<T>(value: T) {
    black_box(value);
}

pub fn median(samples: &[f64]) -> f64 {
    percentile(samples, 50)
}

/// By nearest rank, so the 99th of fewer than a hundred samples is the largest.
pub fn percentile(samples: &[f64], percent: usize) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    let rank = (sorted.len() * percent).div_ceil(100);
    sorted.get(rank.saturating_sub(1)).copied().unwrap_or(f64::NAN)
}

pub fn mean(samples: &[f64]) -> f64 {
    samples.iter().sum::<f64>() / samples.len() as f64
}
