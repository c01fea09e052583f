//! A reparse: one pass from a checkpoint before the edit to one that the old parse shares, and one
//! more for each later place that reads a note which the edit has changed.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use super::graft::{Edited, Joint};
use super::parsed::{Parsed, ReplacedRange, Stretch, Update};
use super::pass::{Meeting, Pass, SPACING, Setback};
use super::{Cancelled, checkpoint, root};
use crate::driver::{Driver, admit, unparsed};
use crate::language::{Input, Language, Memory, Scope, Stops};
use crate::machine::{Machine, MachineState};
use crate::raw::StartInfo;
use crate::tree::TreeBuilder;
use crate::{Diagnostic, Options, Parse};

pub(super) struct Job<'a, L: Language> {
    pub(super) language: &'a L,
    pub(super) text: &'a str,
    pub(super) options: &'a Options,
    pub(super) cancel: &'a AtomicBool,
}

/// One try at a parse, which ends in an update or a setback.
struct Attempt<'a, 'b, L: Language> {
    job: &'a Job<'a, L>,
    start: &'a StartInfo,
    edited: Option<Edited<'a, L::LexerState>>,
    tree: &'b mut TreeBuilder,
    stretch: Stretch<L::LexerState>,
    /// Those of the passes so far, and those that stay from the old parse.
    errors: Vec<Diagnostic>,
    /// The children of the old root that the builder deals with.
    built: Range<usize>,
}

/// How a pass ends.
enum PassEnd<'a, S> {
    Done(Parse, u32),
    /// It has met the old parse, and the next pass starts at this old checkpoint with these notes.
    GoesOn(Joint<'a, S>, (usize, Scope)),
}

impl<L: Language> Job<'_, L> {
    pub(super) fn parse(&self) -> Result<Update<L::LexerState>, Cancelled> {
        let mut memory = Memory::default();
        let update = match admit(self.language.table(), self.text.len(), self.options) {
            Ok(start) => {
                let mut tree = TreeBuilder::new(self.options.max_depth);
                Attempt::new(self, start, None, &mut tree).run(0, &mut memory).or(Err(Cancelled))?
            }
            Err(refusal) => {
                let mut stretch = Stretch::default();
                stretch.reparsed.push(0..self.text.len() as u32);
                let parse = unparsed(self.language.table(), self.text, *refusal);
                Update { parse, height: 0, stretch, fresh_memory: None }
            }
        };
        Ok(Update { fresh_memory: Some(memory), ..update })
    }

    /// The job's text is that of `old` with the replacement made. `old` stays a parse of its own
    /// text, though it may learn more names.
    pub(super) fn reparse(
        &self,
        old: &mut Parsed<L::LexerState>,
        replacement: &ReplacedRange,
    ) -> Result<Update<L::LexerState>, Cancelled> {
        let start = admit(self.language.table(), self.text.len(), self.options).ok();
        let Some(start) = start.filter(|_| old.is_reusable()) else { return self.parse() };
        let mut memory = std::mem::take(&mut old.memory);
        let mut tree =
            old.spare_tree.0.take().unwrap_or_else(|| TreeBuilder::new(self.options.max_depth));
        let mut edited = Edited { old, replacement, may_skip: true };
        let mut usable = old.checkpoints.partition_point(|it| it.seen <= replacement.old.start);
        let mut retreat = 4usize;
        let result = loop {
            let resumed_at = old.checkpoints[..usable].last().map(|it| it.offset);
            let result =
                Attempt::new(self, start, Some(edited), &mut tree).run(usable, &mut memory);
            tree.clear();
            match result {
                Err(Setback::NeedsTextFrom(offset)) if Some(offset) > resumed_at || usable == 0 => {
                    edited.may_skip = false;
                }
                Err(Setback::NeedsWholeRoot) => edited.may_skip = false,
                Err(Setback::NeedsTextFrom(offset)) => {
                    let before = old.checkpoints.partition_point(|it| it.offset < offset);
                    usable = before.min(usable.saturating_sub(retreat));
                    retreat = retreat.saturating_mul(4);
                }
                result => break result,
            }
        };
        (old.memory, old.spare_tree.0) = (memory, Some(tree));
        result.or_else(|setback| match setback {
            Setback::Cancelled => Err(Cancelled),
            _ => self.parse(),
        })
    }
}

impl<'a, 'b, L: Language> Attempt<'a, 'b, L> {
    fn new(
        job: &'a Job<'a, L>,
        start: &'a StartInfo,
        edited: Option<Edited<'a, L::LexerState>>,
        tree: &'b mut TreeBuilder,
    ) -> Self {
        let (stretch, errors) = Default::default();
        Attempt { job, start, edited, tree, stretch, errors, built: 0..usize::MAX }
    }

    /// Starts from the last of the first `usable` old checkpoints.
    fn run(mut self, usable: usize, memory: &mut Memory) -> Result<Update<L::LexerState>, Setback> {
        let mut from = None;
        if let Some(edited) = self.edited {
            if let Some(index) = usable.checked_sub(1) {
                let (joint, head) = edited.start_at(index, self.tree);
                (from, self.built.start) = (Some(joint), head);
            }
            let start = from.as_ref().map_or(0, |it| it.checkpoint.offset);
            self.stretch.replacement = edited.replacement.clone();
            self.stretch.replaced = usable..edited.old.checkpoints.len();
            self.stretch.between = start..u32::MAX;
            self.stretch.outdated.adopt(&edited.old.outdated, 0..start, edited.replacement);
        }
        loop {
            let stopping = |input: Input<_>| input.with_stops(Stops::new(SPACING));
            let mut lent = std::mem::take(memory);
            lent.watch_lexer();
            let mut state = match &from {
                Some(joint) => {
                    joint.checkpoint.resume(self.job.language, &joint.stack, lent, stopping)
                }
                None => MachineState::new(self.start.state, stopping(Input::from_start()), lent),
            };
            let outcome = self.pass(&mut state, from.as_ref());
            *memory = state.into_memory();
            let (reads, asked) = memory.settle();
            let (outcome, start) = (outcome?, from.map_or(0, |it| it.checkpoint.offset));
            if let Some(offset) = self.stretch.outdated.spoils(start, &asked) {
                return Err(Setback::NeedsTextFrom(offset + 1));
            }
            self.stretch.reads.extend(reads);
            self.stretch.asked.extend(asked);
            match outcome {
                PassEnd::GoesOn(met, next) => {
                    from = self.edited.map(|it| it.skip(&met, next, self.tree, &mut self.stretch));
                }
                PassEnd::Done(parse, height) => return self.finish(parse, height),
            }
        }
    }

    fn finish(self, mut parse: Parse, mut height: u32) -> Result<Update<L::LexerState>, Setback> {
        if let Some(Edited { old, .. }) = self.edited.filter(|_| self.built != (0..usize::MAX)) {
            let Range { start, end } = self.built;
            let root = root::rejoin(old.parse.green(), start, parse.green(), end);
            (parse, height) =
                (parse.with_green(root.ok_or(Setback::NeedsWholeRoot)?), height.max(old.height));
        }
        Ok(Update { parse, height, stretch: self.stretch, fresh_memory: None })
    }

    fn pass(
        &mut self,
        state: &mut MachineState<L::LexerState>,
        from: Option<&Joint<'a, L::LexerState>>,
    ) -> Result<PassEnd<'a, L::LexerState>, Setback> {
        let (&Job { language, text, options, cancel }, stretch) = (self.job, &mut self.stretch);
        let driver = Driver::new(Machine::new(language, text, options, state), Some(self.tree));
        let resumed_at = from.map(|it| it.checkpoint.offset);
        let mut pass = Pass::new(driver, self.edited, resumed_at);
        let meeting = pass.parse(cancel)?;
        let met = meeting.zip(pass.checkpoints.last().cloned());
        let end = met.as_ref().map(|(_, ours)| ours.offset);
        match end {
            Some(end) => {
                let at = pass.driver.machine().position();
                pass.driver.commit(at, end);
            }
            None => pass.driver.commit_all(self.start.node),
        }
        // What the lexer has seen further on, the old parse has dealt with.
        pass.drop_spanned(end.unwrap_or(u32::MAX))?;
        if end.is_some() && end != pass.checkpoints.last().map(|it| it.offset) {
            return Err(Setback::NeedsFreshParse);
        }
        let previous = from.map(|it| (it.checkpoint.offset, it.stack.last));
        checkpoint::link(&mut pass.checkpoints, previous.unwrap_or_default());
        stretch.checkpoints.append(&mut pass.checkpoints);
        stretch.reparsed.push(resumed_at.unwrap_or(0)..end.unwrap_or(text.len() as u32));

        let mut driver = pass.driver;
        driver.machine().report_breaches();
        let found = driver.machine().diagnostics().drain(..);
        self.errors.extend(found.filter(|it| end.is_none_or(|end| it.range.start() < end.into())));
        if let Some((edited, (Meeting { index, next, outdated }, ours))) = self.edited.zip(met) {
            let theirs = &edited.old.checkpoints[index];
            if ours.notes != theirs.notes {
                stretch.seams.push((stretch.checkpoints.len(), theirs.notes));
            }
            let skipped_to = next.map_or(u32::MAX, |it| edited.old.checkpoints[it.0].offset);
            stretch.outdated.add(ours.offset, outdated);
            stretch.outdated.adopt(
                &edited.old.outdated,
                theirs.offset..skipped_to,
                edited.replacement,
            );
            let joint = edited.joint(driver.machine(), ours, index);
            self.errors.extend(edited.errors_after(&joint, skipped_to));
            if let Some(next) = next {
                return Ok(PassEnd::GoesOn(joint, next));
            }
            driver
                .tree()
                .into_iter()
                .for_each(|tree| joint.cut.finish_inside(0, tree, &joint.stack));
            self.built.end = joint.cut.tail();
            (stretch.replaced.end, stretch.between.end) = (index + 1, theirs.offset);
        }
        if driver.too_deep_at().is_some() {
            if self.edited.is_some() {
                return Err(Setback::NeedsFreshParse);
            }
            stretch.checkpoints.clear();
        }
        let old_errors = self.edited.iter().flat_map(|it| it.old.parse.diagnostics());
        let earlier = old_errors.take_while(|it| it.range.start() < stretch.between.start.into());
        driver.machine().diagnostics().extend(self.errors.drain(..).chain(earlier.cloned()));
        let (parse, height) = driver.result(self.start.node);
        Ok(PassEnd::Done(parse, height))
    }
}
