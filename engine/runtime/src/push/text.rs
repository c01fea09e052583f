//! The events of a whole text, made as they are asked for.

use super::Event;
use super::queue::Queue;
use crate::driver::{Checked, Driver, admit, concluded};
use crate::language::{Input, Memory};
use crate::machine::{Machine, MachineState};
use crate::table::plan::Logging;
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

    #[inline(never)]
    fn next_stretch(&mut self) -> Option<Event> {
        let (table, text, options) = (self.table, self.text, &self.options);
        loop {
            let mut machine = Machine::new(table, text, options, self.state.as_mut()?);
            machine.set_logging(Logging::Everything);
            let mut driver = Driver::new(machine, None);
            if !read_on(&mut driver, &mut self.queue) {
                let errors = driver.take_diagnostics();
                self.checked =
                    concluded(table, text, options, &errors).unwrap_or_else(|| errors.into());
                self.state = None;
            }
            if let Some(event) = self.queue.pop() {
                return Some(event);
            }
        }
    }
}

impl Iterator for Events<'_> {
    type Item = Event;

    #[inline]
    fn next(&mut self) -> Option<Event> {
        self.queue.pop().or_else(|| self.next_stretch())
    }
}

/// Parses until some tokens are out of every repair's reach, and queues their events. Returns
/// false at the end of the text.
fn read_on(driver: &mut Driver<'_, Table>, queue: &mut Queue) -> bool {
    while driver.parse_stride() {
        if let Some(cut) = driver.machine().due_cut() {
            queue.publish(driver.machine(), cut);
            driver.slide_window();
            return true;
        }
    }
    let end = driver.machine().position();
    queue.publish(driver.machine(), end);
    false
}
