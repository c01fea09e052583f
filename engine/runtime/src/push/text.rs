//! The events of a whole text, made as they are asked for.

use std::mem::take;

use super::Event;
use super::queue::{Queue, publish};
use crate::driver::{Checked, Driver, admit, concluded};
use crate::language::{Input, Memory};
use crate::machine::{Machine, MachineState};
use crate::table::plan::{Logging, Plan};
use crate::{Diagnostic, Options, Table};

/// The shifts and reductions of a text that the grammar's patterns lex.
///
/// It borrows the text and parses it a stretch at a time, so its memory grows only with the nesting
/// and the errors. If recovery is off, an error makes it hold the tokens of the rest of the text.
///
/// ```
/// use lrmend::{Event, Events, Options};
///
/// let table = lrmend_gen::table("token Digit = /[0-9]/; start Sum = Digit '+' Digit;")?;
/// let mut events = Events::new(&table, "1+", &Options::default());
/// let invented = events.by_ref().filter(|it| matches!(it, Event::Shift { missing: true, .. }));
///
/// assert_eq!(invented.count(), 1);
/// assert_eq!(events.diagnostics().len(), 1);
/// # Ok::<(), lrmend_gen::GrammarErrors>(())
/// ```
#[derive(Clone)]
pub struct Events<'a> {
    table: &'a Table,
    text: &'a str,
    options: Options,
    /// `None` once the text is parsed to its end.
    state: Option<MachineState<()>>,
    queue: Queue,
    checked: Checked,
}

impl<'a> Events<'a> {
    /// Repairs are those of [`parse_with`](crate::parse_with), and may start before their errors.
    pub fn new(table: &'a Table, text: &'a str, options: &Options) -> Events<'a> {
        let (state, diagnostics) = match admit(table, text.len(), options) {
            Ok(start) => {
                let mut state =
                    MachineState::new(start.state, Input::from_start(), Memory::default());
                Machine::new(table, text, options, &mut state).reserve_window();
                (Some(state), Vec::new())
            }
            Err(refusal) => (None, vec![*refusal]),
        };
        let (options, queue) = (options.clone(), Queue::default());
        Events { table, text, options, state, queue, checked: diagnostics.into() }
    }

    /// The errors. They are all here once the last event has been read.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.state.as_ref().map_or(&self.checked.diagnostics, |state| state.input().diagnostics())
    }

    /// See [`Parse::findings`](crate::Parse::findings). They are here once the last event has been read.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.checked.findings
    }

    /// Gives `visit` the events that `plan` logs for some more of the text. False after the last.
    #[inline]
    pub(crate) fn visit_stretch(&mut self, plan: &Plan, visit: impl FnMut(Event)) -> bool {
        let (table, text, options) = (self.table, self.text, &self.options);
        let Some(state) = &mut self.state else { return false };
        let mut machine = Machine::new(table, text, options, state);
        machine.set_plan(plan);
        let mut driver = Driver::new(machine, None);
        let cut = read_on(&mut driver);
        let end = cut.unwrap_or_else(|| driver.machine().position());
        publish(driver.machine(), end, visit);
        if cut.is_some() {
            driver.slide_window();
        } else {
            let errors = driver.take_diagnostics();
            self.checked =
                concluded(table, text, options, &errors).unwrap_or_else(|| errors.into());
            self.state = None;
        }
        cut.is_some()
    }

    #[inline(never)]
    fn refill(&mut self) -> Option<Event> {
        let (plan, mut queue) = (self.table.plan(Logging::Everything), take(&mut self.queue));
        while self.visit_stretch(plan, |event| queue.push(event)) && queue.is_empty() {}
        self.queue = queue;
        self.queue.pop()
    }
}

impl Iterator for Events<'_> {
    type Item = Event;

    #[inline]
    fn next(&mut self) -> Option<Event> {
        self.queue.pop().or_else(|| self.refill())
    }
}

/// Parses until the tokens before some place are out of every repair's reach. `None` at the end of the text.
fn read_on(driver: &mut Driver<'_, Table>) -> Option<usize> {
    while driver.parse_stride() {
        if let Some(cut) = driver.machine().due_cut() {
            return Some(cut);
        }
    }
    None
}
