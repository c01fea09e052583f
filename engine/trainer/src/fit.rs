//! Fitting the weights: a conditional logit model (McFadden, 1974), by Adam (Kingma and Ba, 2015).

use lrmend::training::{FAMILIES, Features};
use lrmend_testkit::Choices;

/// A feature's value and a weight are stored in these fractions of one and of a bit.
const VALUE_UNIT: f32 = 16.0;
const WEIGHT_UNIT: f32 = 256.0;
const EPOCHS: usize = 24;
const BATCH: usize = 128;
const RATE: f32 = 0.08;
/// How far, in bits, a weight is expected to lie from where it starts: in a family of more than
/// `LARGE_FAMILY`, whose features are each seen seldom, and in any other.
const SPREADS: [f32; 2] = [1.0, 3.0];
const LARGE_FAMILY: usize = 100;
/// What putting an error in the right place counts for, beside mending it.
const PLACING: f32 = 0.7;

/// The repairs for one error, and last "none of these".
pub struct Example {
    pub rows: Vec<Row>,
}

pub struct Row {
    pub features: Features,
    /// Only "none of these" is right if no repair is.
    pub is_right: bool,
    /// It is among those that compete for the place, and it is in the best place of them.
    pub competes: bool,
    pub is_placed: bool,
}

/// Weights that only go by the search's cost, by layout and by whether the parse stops again.
pub fn initial() -> Vec<i16> {
    let of = |name: &str, column: usize| match (name, column) {
        ("Cost", 0) => 0.3,
        ("Stop", 0) => 5.0,
        ("Stop", 1 | 3) => 5.0,
        ("Misfit", _) => 0.5,
        _ => 0.0,
    };
    let all = FAMILIES.iter().flat_map(|&(name, rows, columns)| {
        (0..rows * columns).map(move |nth| of(name, nth % columns))
    });
    all.map(|bits: f32| (bits * WEIGHT_UNIT) as i16).collect()
}

/// The weights under which the right rows are likeliest, and the mean loss in bits.
pub fn fit(examples: &[Example]) -> (Vec<i16>, f32) {
    let start: Vec<f32> = initial().into_iter().map(|it| f32::from(it) / WEIGHT_UNIT).collect();
    let spread = |&(_, rows, columns): &(&str, usize, usize)| {
        vec![SPREADS[usize::from(rows * columns <= LARGE_FAMILY)]; rows * columns]
    };
    let (spreads, scales): (Vec<f32>, _) =
        (FAMILIES.iter().flat_map(spread).collect(), scales(examples, start.len()));
    let (mut weights, mut gradient) = (start.clone(), vec![0.0; start.len()]);
    let (mut moments, mut order) = (vec![(0.0f32, 0.0f32); start.len()], Vec::from_iter(examples));
    let (mut choices, mut loss, mut step) = (Choices::Seeded(0), 0.0, 0);
    for _ in 0..EPOCHS {
        (1..order.len()).for_each(|nth| order.swap(nth, choices.below(nth + 1)));
        loss = 0.0;
        for batch in order.chunks(BATCH) {
            loss += batch.iter().map(|it| add_gradient(it, &weights, &mut gradient)).sum::<f32>();
            step += 1;
            let rate = RATE
                * (1.0 - (step * BATCH) as f32 / (EPOCHS * (examples.len() + BATCH)) as f32)
                    .powi(2);
            let (prior, bias) =
                (batch.len() as f32 / examples.len() as f32, 1.0 - 0.999f32.powi(step as i32));
            for (nth, (mean, square)) in moments.iter_mut().enumerate() {
                let pull = prior * (weights[nth] - start[nth]) / spreads[nth].powi(2);
                let slope = std::mem::take(&mut gradient[nth]) + pull;
                (*mean, *square) =
                    (0.9 * *mean + 0.1 * slope, 0.999 * *square + 0.001 * slope * slope);
                weights[nth] -= rate * *mean / ((*square / bias).sqrt() + 1e-3) / scales[nth];
            }
        }
    }
    (
        weights.into_iter().map(|it| (it * WEIGHT_UNIT).round() as i16).collect(),
        loss / examples.len() as f32,
    )
}

/// The weight by which to raise the odds of some repairs, so that their confidences add up to the
/// number that is right.
pub fn shortfall(repairs: &[(f64, bool)]) -> i16 {
    let is_enough = |&weight: &i16| {
        let rest = (-f64::from(weight) / f64::from(WEIGHT_UNIT)).exp2();
        let excess = |&(chance, is_right): &(f64, bool)| {
            chance / (chance + (1.0 - chance) * rest) - f64::from(is_right)
        };
        repairs.iter().map(excess).sum::<f64>() >= 0.0
    };
    let most = 4 * WEIGHT_UNIT as i16;
    (0..most).find(is_enough).unwrap_or(most)
}

/// The usual size of each feature's values. One with large values must take small steps.
fn scales(examples: &[Example], count: usize) -> Vec<f32> {
    let mut sums = vec![(1.0f64, 1.0f64); count];
    for &(index, value) in examples.iter().flat_map(|it| &it.rows).flat_map(|it| &it.features.0) {
        let (squares, count) = &mut sums[usize::from(index)];
        (*squares, *count) =
            (*squares + f64::from(f32::from(value) / VALUE_UNIT).powi(2), *count + 1.0);
    }
    sums.into_iter().map(|(squares, count)| (squares / count).sqrt().max(1.0) as f32).collect()
}

/// Returns the surprise of the right rows.
fn add_gradient(Example { rows }: &Example, weights: &[f32], gradient: &mut [f32]) -> f32 {
    let score = |row: &Row| {
        row.features
            .0
            .iter()
            .map(|&(index, value)| weights[usize::from(index)] * f32::from(value))
            .sum::<f32>()
    };
    let scores: Vec<f32> = rows.iter().map(|row| score(row) / VALUE_UNIT).collect();
    let mut slopes = vec![0.0; rows.len()];
    // Adds the slopes of the surprise of some rows, and returns that.
    let mut add = |is_among: fn(&Row) -> bool, factor: f32| {
        let among = || (0..rows.len()).filter(|&nth| is_among(&rows[nth]));
        let least = among().map(|nth| scores[nth]).fold(f32::MAX, f32::min);
        let total: f32 = among().map(|nth| (least - scores[nth]).exp2()).sum();
        among().for_each(|nth| slopes[nth] += factor * (least - scores[nth]).exp2() / total);
        least - total.log2()
    };
    let loss = add(|it| it.is_right, 1.0) - add(|_| true, -1.0);
    if rows.iter().any(|it| it.is_placed) {
        add(|it| it.is_placed, PLACING);
        add(|it| it.competes, -PLACING);
    }
    for (row, slope) in rows.iter().zip(slopes).filter(|it| it.1.abs() > 1e-4) {
        for &(index, value) in &row.features.0 {
            gradient[usize::from(index)] += slope * f32::from(value) / VALUE_UNIT;
        }
    }
    loss
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn even_odds_that_win_twice_in_three_are_a_bit_short() {
        assert!((256..=257).contains(&shortfall(&[(0.5, true), (0.5, true), (0.5, false)])));
    }

    #[test]
    fn the_odds_become_those_of_the_examples() {
        let (index, row) = (10, |features, is_right| Row {
            features,
            is_right,
            competes: false,
            is_placed: false,
        });
        let example = |nth: usize| Example {
            rows: vec![
                row(Features(vec![(index, 16)]), nth.is_multiple_of(5)),
                row(Features::default(), !nth.is_multiple_of(5)),
            ],
        };
        let (weights, _) = fit(&(0..1000).map(example).collect::<Vec<_>>());
        // Being right once in five is two bits of surprise against the other row.
        assert!((weights[usize::from(index)] - 512).abs() < 25, "{}", weights[usize::from(index)]);
    }
}
