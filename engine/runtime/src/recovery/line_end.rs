//! The commonest error of all: a line that is not finished yet. An editor meets it at every other
//! key, so it is repaired without a search wherever nothing speaks against that.

use super::{Fix, costs};
use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::{Engine, Terminal, spacing};
use crate::table::lookup::Class;

const LONGEST_COMPLETION: usize = 8;
const LONGEST_LINE: usize = 64;
/// The tokens after the error that must then parse.
const TRIAL_TOKENS: usize = 32;
const LEAST_NEXT_LINE: usize = 3;

impl<L: Language> Engine<'_, L> {
    /// Finishes the statement before the error, if the error's line is laid out as the next one.
    pub(super) fn finish_line(&mut self, lowest: usize) -> Option<Fix> {
        let (error, config) = (self.position(), self.config_at(self.position()));
        let is_plain = self.token(error).kind != TokenKind::END
            && !self.token(error).is(Terminal::SETTLED | Terminal::BORROWED);
        if !is_plain || !self.starts_line(error) || self.class(error).opens() {
            return None;
        }
        let line = (lowest.max(error.saturating_sub(LONGEST_LINE))..error)
            .rev()
            .find(|&at| self.starts_line(at));
        self.rely_on(line.unwrap_or(lowest.max(error.saturating_sub(LONGEST_LINE))));
        let line = line?;
        let indent = |at: usize| spacing::indent(self.text, self.token(at).end, spacing::TAB_STOP);
        // A line that is indented more is a body, unless it lines up with the statement before.
        let lines_up =
            self.class(line - 1) == Class::Terminator && indent(line - 1) == indent(error);
        if (indent(error) > indent(line) && !lines_up)
            || (line..error).any(|at| self.class(at).is_block_bracket())
        {
            return None;
        }
        let (mut fix, mut open_on_line) =
            (Fix { start: error, end: error + 1, ..Fix::default() }, self.open_since(line));
        if open_on_line <= 0 && self.class(error - 1) == Class::Separator {
            // The separator may be a terminator mistyped.
            return None;
        }
        for (kind, config) in self.completion(config, error, LONGEST_COMPLETION) {
            let class = self.lookup.classes[kind.0 as usize];
            if class.is_block_bracket() || self.completion_cost(kind).is_none() {
                return None;
            }
            fix.changes.push((error, Change::Insert(kind)));
            open_on_line += isize::from(class.opens()) - isize::from(class.closes());
            if class == Class::Terminator
                && open_on_line <= 0
                && self.try_shift(config, error).is_some()
            {
                let is_usual = fix.changes.len() > 1
                    || self.change_cost(error, Change::Insert(kind))? == costs::LEAST_EDIT;
                return (is_usual && self.parses_on(&fix)).then_some(fix);
            }
        }
        None
    }

    /// Whoever forgets one terminator may forget the next line's too.
    fn parses_on(&mut self, fix: &Fix) -> bool {
        let error = self.position();
        let Some(stuck) = self.try_fix(fix, error + TRIAL_TOKENS) else { return true };
        let indent = |at: usize| spacing::indent(self.text, self.token(at).end, spacing::TAB_STOP);
        fix.changes.len() == 1
            && stuck >= error + LEAST_NEXT_LINE
            && self.starts_line(stuck)
            && indent(stuck) == indent(error)
    }

    fn open_since(&self, start: usize) -> isize {
        let classes = (start..self.position()).map(|at| self.class(at));
        classes.map(|class| isize::from(class.opens()) - isize::from(class.closes())).sum()
    }
}
