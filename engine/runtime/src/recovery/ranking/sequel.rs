//! Judging neighbours together. A repair after which the parse stops again is charged what the next
//! error takes to mend, so that two cheap true repairs beat one that swallows both.

use std::rc::Rc;

use super::features::{BIT, Family, Features};
use super::layout::Misfits;
use super::{Candidate, Effort, Ranking};
use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::sources::{self, Advice};
use crate::recovery::trial::{self, Relapse};

/// The stops that are followed for an error, and for one that is a sequel itself.
const MOST_FOLLOWED: [usize; 3] = [6, 2, 0];

/// The best repair of the next error.
#[derive(Default)]
pub(super) struct Sequel {
    /// `None` if none was found.
    features: Option<Features>,
    /// The parse stops once more after it.
    pub(super) stops: bool,
    /// The misfits before and after it.
    pub(super) from: Misfits,
    pub(super) to: Misfits,
}

impl Sequel {
    pub(super) fn describe(&self, stop: Relapse, features: &mut Features) {
        match &self.features {
            Some(own) if !own.0.is_empty() => features.extend(own),
            Some(_) => features.mark(Family::Stop, stop.distance, 2),
            None => features.mark(Family::Stop, stop.distance, 3),
        }
    }
}

impl Ranking {
    /// Follows the best candidates that stop, for as long as one could win by its sequel.
    pub(super) fn follow_stops<L: Language>(&mut self, probe: &mut Probe<'_, L>) {
        let weights = probe.options().weights();
        for _ in 0..if self.effort == Effort::Quick { 0 } else { MOST_FOLLOWED[self.depth] } {
            let is_known = |it: &&Candidate| it.stop.is_none() || it.sequel.is_some();
            let to_beat = self.candidates.iter().find(is_known).map_or(i64::MAX, |it| it.score);
            let may_win = |it: &&Candidate| {
                let mut stop = Features::default();
                it.describe_stop(&mut stop);
                !is_known(it) && it.score - stop.score(weights) + BIT < to_beat
            };
            let is_affordable = probe.budget().left() > self.reserve;
            let Some(next) = self.candidates.iter().find(may_win).filter(|_| is_affordable) else {
                return;
            };
            let (stop, sequel) = (next.stop, Rc::new(self.sequel(probe, next).unwrap_or_default()));
            for candidate in self.candidates.iter_mut().filter(|it| it.stop == stop) {
                candidate.sequel = Some(sequel.clone());
            }
            self.sort(weights);
        }
    }

    fn sequel<L: Language>(&self, probe: &mut Probe<'_, L>, first: &Candidate) -> Option<Sequel> {
        let stretch = self.layout.as_ref()?.range();
        trial::at_stop(probe, &first.fix.patch, stretch, |probe| {
            match sources::consult(probe, Some(self), &mut |_, _| {}) {
                Advice::Valid(_) => {
                    Some(Sequel { features: Some(Features::default()), ..Sequel::default() })
                }
                Advice::Ranked(next) => {
                    let best = next.candidates.first()?;
                    let mut features = best.fix.features.clone();
                    best.describe_stop(&mut features);
                    let from = next.layout.as_ref()?.unchanged();
                    Some(Sequel {
                        features: Some(features),
                        stops: best.stop.is_some(),
                        from,
                        to: best.misfits(),
                    })
                }
            }
        })?
    }
}
