//! The one loop: advance, ask for fixes, apply the best, report, commit.

mod commit;
mod conclusion;
mod foreign;
mod islands;
mod result;

pub use conclusion::Checked;
pub(crate) use conclusion::{concluded, concluded_as_lexed, concluded_by};
pub use result::Parse;
pub(crate) use result::{admit, parse_whole, plain_errors, unparsed};

use crate::language::Language;
use crate::machine::{Machine, Patch, Progress};
pub(crate) use crate::recovery::tokens_for_habits;
use crate::recovery::{self, Fix};
use crate::tree::TreeBuilder;
use crate::{report, training};

/// Tokens parsed between two looks at the window's size.
const STRIDE: usize = 1024;
/// The same in a sprint, whose window then stays in the processor's cache.
const SPRINT_STRIDE: usize = 2048;

pub(crate) struct Driver<'a, L: Language> {
    machine: Machine<'a, L>,
    /// `None` if only errors or events are wanted.
    tree: Option<&'a mut TreeBuilder>,
}

impl<'a, L: Language> Driver<'a, L> {
    #[inline]
    pub(crate) fn new(machine: Machine<'a, L>, tree: Option<&'a mut TreeBuilder>) -> Self {
        Driver { machine, tree }
    }

    #[inline]
    pub(crate) fn machine(&mut self) -> &mut Machine<'a, L> {
        &mut self.machine
    }

    pub(crate) fn tree(&mut self) -> Option<&mut TreeBuilder> {
        self.tree.as_deref_mut()
    }

    /// Parses all the tokens that there are, repairing as it goes.
    pub(crate) fn parse_to_end(&mut self) {
        self.machine.reserve_window();
        while self.parse_stride() {
            self.slide_window();
        }
    }

    /// The same, if the text needs no repair. After `false` the parse cannot go on.
    fn sprint_to_end(&mut self) -> bool {
        self.machine.reserve_for_sprint(SPRINT_STRIDE);
        let mut progress = Progress::Arrived;
        while let Some(plan) = self.machine.sprint_plan() {
            if progress != Progress::Arrived {
                return progress == Progress::Drained;
            }
            self.slide_all();
            progress = self.machine.sprint(plan, self.machine.position() + SPRINT_STRIDE);
        }
        false
    }

    /// Parses some more tokens, or repairs an error. Returns false if there are no more.
    pub(crate) fn parse_stride(&mut self) -> bool {
        match self.machine.advance(self.machine.position() + STRIDE) {
            Progress::Arrived => {}
            Progress::Stuck => self.recover(),
            Progress::Drained => return false,
        }
        true
    }

    /// Deals with the token at the current position, which cannot be shifted.
    #[inline(never)]
    pub(crate) fn recover(&mut self) {
        let machine = &mut self.machine;
        let (offset, known) = (machine.begin_error(), machine.diagnostics().len());
        machine.input_mut().take_blamed();
        let fixes = match machine.options().recover {
            true => recovery::best_fixes(&mut machine.probe(), &mut training::observe),
            false => recovery::best_reading(&mut machine.probe()).into_iter().collect(),
        };
        match fixes.split_first() {
            _ if machine.probe().needs_earlier_text() => {}
            Some((best, _)) if best.is_expansion() => expand(machine, &best.patch),
            Some((best, runners_up)) => repair(machine, best, runners_up),
            None => {
                let diagnostic = report::unrepaired(&mut machine.probe());
                machine.diagnostics().push(diagnostic);
                machine.give_up();
            }
        }
        if machine.diagnostics().len() > known
            && let Some(choice) = machine.take_fork_cut_short()
        {
            report::blame_limit_of_forks(&mut machine.diagnostics()[known..], choice);
        } else if machine.diagnostics().len() > known
            && let Some((token, limit)) = machine.input_mut().take_blamed()
        {
            report::blame_limit(&mut machine.diagnostics()[known..], token, limit);
        }
        machine.end_error(offset);
    }
}

fn expand<L: Language>(machine: &mut Machine<'_, L>, patch: &Patch) {
    machine.apply(patch);
    machine.parse_on(patch.moved(patch.end), recovery::rereader(machine.number(patch.start), 0));
}

fn repair<L: Language>(machine: &mut Machine<'_, L>, best: &Fix, runners_up: &[Fix]) {
    let (patch, error) = (&best.patch, best.patch.moved(machine.position()));
    let offset = machine.token(machine.position()).start;
    let mut drafts = report::drafts(&mut machine.probe(), best, runners_up);
    let removed = machine.removed_repairs(patch);
    report::withdraw_closings(machine.diagnostics(), &removed);
    if let Some(splice) = &patch.splice {
        report::withdraw_lexer_errors(machine.diagnostics(), splice.stretch.clone());
    }

    machine.apply(patch);
    drafts.iter_mut().for_each(|draft| draft.pin(machine.input()));
    if patch.splice.is_none() {
        let reread = recovery::rereader(machine.number(patch.start), machine.number(error));
        machine.parse_on(patch.moved(patch.end), reread);
    }
    for mut draft in drafts {
        report::finish(&mut machine.probe(), &mut draft);
        report::file(machine.diagnostics(), draft);
    }
    // Parsing must end even if a language breaks its promise to answer the same way twice.
    let is_past = machine.position() > error || machine.token(machine.position() - 1).end > offset;
    if patch.splice.is_none()
        && !is_past
        && !machine.is_waiting()
        && machine.reach(machine.position())
    {
        machine.give_up();
    }
}
