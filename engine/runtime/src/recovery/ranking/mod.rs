//! The one ranking. Each fix gets a trial and a look at the layout, and then a score by its `features`.

mod chances;
pub(super) mod features;
mod habits;
pub(super) mod layout;
mod passage;
mod sequel;
mod slips;
pub(super) mod tokens;

use std::ops::Range;
use std::rc::Rc;

use features::{Family, Features, ONE};
use habits::Habits;
use layout::{Indentation, Misfits};
use sequel::Sequel;

use super::trial::{self, Relapse};
use super::{Fix, costs, harm, limits, reach, rewrite};
use crate::language::Language;
use crate::machine::{Patch, Probe};

/// A text of a few lines says too little to overrule the costs that a grammar's author has set, so
/// there each unit of cost adds to a score: this much for the shortest texts, and for the next.
const COST_IN_SHORT_TEXT: [i64; 2] = [features::BIT, features::BIT / 4];
/// The same in any text for each further token that a fix would lose.
const PASSED_OVER: i64 = 4 * features::BIT;

/// How hard repairs are looked for.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Effort {
    /// One repair that the error's line all but dictates, with no search.
    Quick,
    /// The cheapest repairs. Each further effort is only made if those so far leave doubt.
    Near,
    Usual,
    /// Far dearer ones, and lost lines.
    Wide,
}

pub(super) struct Candidate {
    pub(super) fix: Fix,
    pub(super) stop: Option<Relapse>,
    /// What it costs more in a short text, for dropping what was written or starting before the error.
    handicap: u32,
    misfits: Misfits,
    /// The weight of those that another fix from the search could avoid.
    pub(super) near_misfit: u32,
    /// The score of the fix's own features, once it has been described.
    own_score: Option<i64>,
    sequel: Option<Rc<Sequel>>,
    /// If every candidate stops: whether another gets further, so that this one has that error to come.
    lags: Option<bool>,
    score: i64,
}

impl Candidate {
    /// The cost of the fix and of its trial.
    pub(super) fn total_cost(&self, error: usize) -> u32 {
        self.fix.cost + self.stop.map_or(0, |it| costs::relapse(it.at.saturating_sub(error)))
    }

    /// What the fix costs if nothing is known of the author: a stop counts as another edit, and on
    /// the same line as two.
    fn plain_cost(&self) -> u32 {
        let stop = self.stop.map_or(0, |it| costs::USUAL_EDIT * (1 + u32::from(it.distance <= 1)));
        self.fix.cost + stop + self.handicap + self.misfits().weight().min(4) * layout::TIDY_MISFIT
    }

    /// The misfits that are left once the next error is mended too.
    fn misfits(&self) -> Misfits {
        self.sequel.as_ref().map_or(self.misfits, |it| self.misfits.changed(it.from, it.to))
    }

    fn describe_stop(&self, features: &mut Features) {
        if let Some(stop) = self.stop {
            features.mark(Family::Stop, stop.distance, 0);
            // Errors past one that no fix gets by must not count against those that get that far.
            let is_counted = |it: &&Rc<Sequel>| !(it.stops && self.lags == Some(false));
            match self.sequel.as_ref().filter(is_counted) {
                Some(sequel) => sequel.describe(stop, features),
                None => features.mark(Family::Stop, stop.distance, 1),
            }
            if self.lags == Some(true) && self.sequel.is_none() {
                features.mark(Family::Stop, usize::MAX, 0);
            }
        }
    }
}

/// The fixes for one error.
pub(crate) struct Ranking {
    effort: Effort,
    /// How many repairs before this error are only being tried.
    depth: usize,
    candidates: Vec<Candidate>,
    /// The tokens that candidates are compared on, unless those are the error's top-level item.
    stretch: Option<Range<usize>>,
    layout: Option<Indentation>,
    habits: Option<Rc<Habits>>,
    /// How far the stretch reaches on either side of the error, at most.
    view: usize,
    /// The budget that is kept for later errors.
    reserve: usize,
    /// The fewest misfits of each kind that a candidate has, and their least weight.
    least: (Misfits, u32),
    is_cut_off: bool,
    /// What a unit of cost adds to a score in a text of this length.
    per_cost: i64,
    /// A rival may be missing, or the text may be valid.
    pub(super) is_cut_short: bool,
    pub(super) may_be_valid: bool,
    /// The features of "none of these", and its probability.
    doubt: (Features, f32),
}

impl Ranking {
    pub(super) fn new<L: Language>(probe: &mut Probe<'_, L>, outer: Option<&Ranking>) -> Ranking {
        // The window of a trial holds just what the ranking round it has compared.
        let stretch = outer.and_then(|it| it.layout.as_ref()).map(|outer| {
            let mut later = probe.position() + 1..;
            let end =
                later.find(|&at| !probe.reach(at) || probe.token(at).start >= outer.end_offset());
            probe.lowest_editable()..end.unwrap_or_default()
        });
        Ranking {
            effort: Effort::Near,
            depth: outer.map_or(0, |it| it.depth + 1),
            candidates: Vec::new(),
            stretch,
            layout: None,
            habits: outer.and_then(|it| it.habits.clone()),
            view: limits::view(probe.budget().left()),
            reserve: outer.map_or(limits::reserve(probe.budget().left()), |it| it.reserve),
            least: Default::default(),
            is_cut_off: harm::is_cut_off(probe),
            per_cost: 0,
            is_cut_short: false,
            may_be_valid: false,
            doubt: Default::default(),
        }
    }

    /// One that looks at so few tokens that they show no habits.
    pub(super) fn quick<L: Language>(probe: &mut Probe<'_, L>, from: usize) -> Ranking {
        let stretch = Some(from..reach::horizon(probe, 2 * limits::NEAR));
        let habits = Some(Rc::new(Habits::learn(probe, 0..0)));
        Ranking { effort: Effort::Quick, stretch, habits, ..Ranking::new(probe, None) }
    }

    pub(super) fn effort(&self) -> Effort {
        self.effort
    }

    pub(super) fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// Whether another source has proposed the same changes.
    pub(super) fn has(&self, fix: &Fix) -> bool {
        self.candidates.iter().any(|it| it.fix.patch.changes == fix.patch.changes)
    }

    /// The dearest fix that is worth finding with some effort. The features may overturn a large
    /// lead in cost, but only that of a repair.
    pub(super) fn bound(&self, error: usize, effort: Effort) -> Option<u32> {
        let lead = [0, costs::LEAST_EDIT - 1, costs::USUAL_EDIT, costs::RARE_EDIT][effort as usize];
        let bound = |it: &Candidate| {
            let lead = if it.fix.is_repair() { lead } else { lead.min(costs::LEAST_EDIT) };
            let flaws = (it.total_cost(error) - it.fix.cost).min(2 * costs::USUAL_EDIT);
            it.fix.cost + lead.max(flaws + it.near_misfit.min(2) * layout::TIDY_MISFIT)
        };
        self.candidates.iter().map(bound).min()
    }

    /// Has a reparse start again at once if judging fixes will take text before its start.
    pub(super) fn foresee<L: Language>(&self, probe: &mut Probe<'_, L>) {
        probe.foresee(|it| reach::anchor(it, self.view).min(reach::habits(it, self.view).start));
    }

    pub(super) fn layout<L: Language>(&mut self, probe: &mut Probe<'_, L>) -> &Indentation {
        self.layout.get_or_insert_with(|| {
            let stretch = self.stretch.clone().unwrap_or_else(|| {
                let start = reach::anchor(probe, self.view);
                start..reach::horizon(probe, limits::LONGEST_TRIAL.min(self.view))
            });
            probe.budget().spend(stretch.len() / limits::MEASURED_PER_STEP);
            Indentation::new(probe, stretch)
        })
    }

    /// Enters a fix if it may be made and the parse then gets to the token `least`.
    pub(super) fn enter<L: Language>(
        &mut self,
        probe: &mut Probe<'_, L>,
        fix: Fix,
        least: usize,
    ) -> Option<&Candidate> {
        self.enter_by(probe, fix, least, trial::stop)
    }

    /// The same, with a `trial` that says where a patch stops short of a horizon.
    pub(super) fn enter_by<'a, L: Language>(
        &mut self,
        probe: &mut Probe<'a, L>,
        mut fix: Fix,
        least: usize,
        trial: impl FnOnce(&mut Probe<'a, L>, &Patch, usize) -> Option<Relapse>,
    ) -> Option<&Candidate> {
        if self.is_cut_off && !harm::only_adds(&fix) {
            return None;
        }
        let (error, layout) = (probe.position(), self.layout(probe));
        let stop = trial(probe, &fix.patch, layout.range().end);
        if stop.is_some_and(|it| it.at < least) {
            return None;
        }
        fix.is_lossy = harm::loses_text(probe, &fix);
        fix.cost += if fix.is_lossy { costs::LEAST_EDIT } else { 0 };
        let near =
            fix.patch.start.min(error.saturating_sub(limits::NEAR))..error + 2 * limits::NEAR;
        let (mut misfits, mut near_misfit) = (Misfits::default(), 0);
        let walked = layout.walk(&rewrite::changes(probe, &fix), probe.table(), |it| {
            misfits.add(it.kind);
            near_misfit += if near.contains(&it.at) { it.kind.weight() } else { 0 };
        });
        probe.budget().spend(limits::NEAR + walked / limits::SCANNED_PER_STEP);
        let drops = fix.is_lossy || harm::drops_meaning(probe, &fix);
        let backs_up =
            fix.patch.changes.first().is_some_and(|it| it.0 < error && !it.1.moves_line());
        let handicap = costs::LEAST_EDIT * (2 * u32::from(drops) + u32::from(backs_up)) / 2;
        let candidate = Candidate {
            fix,
            stop,
            handicap,
            misfits,
            near_misfit,
            own_score: None,
            sequel: None,
            lags: None,
            score: 0,
        };
        Some(self.candidates.push_mut(candidate))
    }

    /// Takes out the fixes that only read the text otherwise, and returns the best if no repair is
    /// cheaper. Whether a text is valid thus does not depend on any weight.
    pub(super) fn take_reading(&mut self, error: usize) -> Option<Fix> {
        let least = self.candidates.iter().map(|it| it.misfits.weight()).min()?;
        let lines = self.layout.as_ref()?.lines();
        let order = |it: &&Candidate| {
            let misfit = layout::cost(it.misfits.weight() - least, least, lines);
            (it.total_cost(error) + misfit, usize::MAX - it.stop.map_or(usize::MAX, |it| it.at))
        };
        let best = self.candidates.iter().min_by_key(order).filter(|it| !it.fix.is_repair());
        let reading = best.map(|it| it.fix.clone());
        // A later error widens the search, and the far dearer readings that it then finds say nothing.
        let dearest = self.candidates.iter().map(|it| it.fix.cost + costs::LEAST_EDIT).min()?;
        let readings = self.candidates.extract_if(.., |it| !it.fix.is_repair());
        self.may_be_valid |=
            readings.filter(|it| it.stop.is_none() || it.fix.cost < dearest).count() > 0;
        reading
    }

    /// Whether some repair gets the parser well past the error.
    pub(super) fn helps(&self, error: usize) -> bool {
        let is_far = |stop: Relapse| stop.at >= error + limits::NEAR / 2;
        self.candidates.iter().any(|it| !it.fix.is_lossy && it.stop.is_none_or(is_far))
    }

    /// Puts the repairs in their order, and gives each its confidence.
    pub(super) fn weigh<L: Language>(&mut self, probe: &mut Probe<'_, L>) {
        if self.candidates.is_empty() {
            self.doubt.1 = 1.0;
            return;
        }
        let (habits, weights) = (self.habits(probe), probe.options().weights());
        for candidate in self.candidates.iter_mut().filter(|it| it.own_score.is_none()) {
            let vacancies = self.layout.as_ref().map_or(&[][..], Indentation::vacancies);
            candidate.fix.features =
                slips::describe(probe, &candidate.fix, &habits, (self.is_cut_off, vacancies));
            candidate.own_score = Some(candidate.fix.features.score(weights));
        }
        self.per_cost = COST_IN_SHORT_TEXT.get(passage::text_size(&habits)).copied().unwrap_or(0);
        let furthest = self.candidates.iter().try_fold(0, |most, it| Some(it.stop?.at.max(most)));
        for candidate in &mut self.candidates {
            candidate.lags =
                furthest.zip(candidate.stop).map(|(furthest, stop)| stop.at < furthest);
        }
        self.sort(weights);
        self.follow_stops(probe);
        self.share_out(probe, passage::text_size(&habits));
    }

    fn habits<L: Language>(&mut self, probe: &mut Probe<'_, L>) -> Rc<Habits> {
        let learnt = self.habits.get_or_insert_with(|| {
            let Range { start, end } = reach::habits(probe, self.view);
            // The item that the layout has looked at comes at no cost to a reparse.
            let item = self.layout.as_ref().map_or(start, |it| it.range().start);
            let start = start.min(item.max(probe.position().saturating_sub(limits::HABIT_TOKENS)));
            probe.budget().spend((end - start) / limits::MEASURED_PER_STEP);
            Rc::new(Habits::learn(probe, start..end))
        });
        learnt.clone()
    }

    /// Among equals, the first to have entered stays ahead.
    fn sort(&mut self, weights: &[i16]) {
        let all = || self.candidates.iter().map(Candidate::misfits);
        let lightest = all().map(Misfits::weight).min().unwrap_or(0);
        self.least = (all().reduce(Misfits::fewest).unwrap_or_default(), lightest);
        let cheapest = self.candidates.iter().map(Candidate::plain_cost).min().unwrap_or(0);
        let mut features = Features::default();
        for nth in 0..self.candidates.len() {
            features.0.clear();
            self.describe_outcome(&self.candidates[nth], &mut features);
            let candidate = &mut self.candidates[nth];
            // A fix that offers no edits is there to point at the fault, so it should pass over little.
            let passed = if candidate.fix.is_lossy {
                candidate.fix.patch.changes.len().saturating_sub(1)
            } else {
                0
            };
            candidate.score = candidate.own_score.unwrap_or(0)
                + features.score(weights)
                + passed as i64 * PASSED_OVER
                + self.per_cost * i64::from(candidate.plain_cost() - cheapest);
        }
        self.candidates.sort_by_key(|it| it.score);
    }

    /// What becomes of the text round a fix. Past the first few misfits, further ones mostly repeat
    /// the same evidence.
    fn describe_outcome(&self, candidate: &Candidate, features: &mut Features) {
        let (misfits, row) = (candidate.misfits(), self.untidiness());
        for (kind, extra) in misfits.beyond(self.least.0).enumerate() {
            features.add(Family::Misfit, row, kind, ONE * features::magnitude(extra).min(3) as i32);
        }
        for step in 0..(misfits.weight() - self.least.1).min(8) as usize {
            features.mark(Family::Misfit, row, layout::MISFIT_KINDS + step);
        }
        candidate.describe_stop(features);
    }

    fn untidiness(&self) -> usize {
        layout::untidiness(self.least.1, self.layout.as_ref().map_or(0, Indentation::lines))
    }

    /// Each repair with all its features and whether the parse stops again, and the features of
    /// "none of these".
    pub(crate) fn rows(&self) -> (Vec<(&Fix, Features, bool)>, &Features) {
        let rows = self.candidates.iter().map(|it| {
            let mut features = it.fix.features.clone();
            self.describe_outcome(it, &mut features);
            (&it.fix, features, it.stop.is_some())
        });
        (rows.collect(), &self.doubt.0)
    }
}
