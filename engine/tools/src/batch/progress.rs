//! A progress bar that appears only once a run has proved long.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);

pub struct ProgressLine {
    total: u64,
    done: u64,
    /// When to show the bar. `None` if it is showing or has no terminal to show on.
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl ProgressLine {
    pub fn new(total: usize) -> ProgressLine {
        let due = (total > 1 && io::stderr().is_terminal()).then(|| Instant::now() + DELAY);
        ProgressLine { total: total as u64, done: 0, due, bar: None }
    }

    /// Counts one more file as done.
    pub fn advance(&mut self) {
        self.done += 1;
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            let style = ProgressStyle::with_template("[{bar:40}] {pos}/{len} files")
                .expect("the template is well formed")
                .progress_chars("=> ");
            let bar = ProgressBar::new(self.total).with_style(style);
            self.bar = Some(bar.with_finish(ProgressFinish::AndClear));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(self.done);
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn hidden<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
