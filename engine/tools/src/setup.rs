//! The languages and the limits that the flags select.

use clap::{Args, ColorChoice};
use lrmend::{Options, Table};

use crate::args::SetupArgs;
use crate::frontend::Frontend;
use crate::languages::Languages;
use crate::status::Failure;

pub struct Setup {
    pub languages: Languages,
    /// See [`Setup::options_for`] for those of a parse.
    pub options: Options,
    targets: Vec<String>,
    pub max_errors: usize,
    pub color: ColorChoice,
}

impl Setup {
    pub fn new<Flags: Args>(
        args: &SetupArgs<Flags>,
        color: ColorChoice,
        languages: impl FnOnce(&Flags) -> Result<Languages, Failure>,
    ) -> Result<Setup, Failure> {
        let languages = languages(&args.flags)?;
        if languages.is_empty() {
            return Err(Failure::Message("this program has no language".to_owned()));
        }
        check_targets(&languages, &args.targets)?;
        let mut options = Options::default();
        options.start = args.start.clone();
        options.recover = !args.limits.no_recover;
        options.max_input = args.limits.max_input;
        options.max_depth = args.limits.max_depth;
        options.repair_steps = args.limits.repair_steps;
        options.max_repair_cost = args.limits.max_repair_cost;
        let max_errors =
            if args.limits.max_errors == 0 { usize::MAX } else { args.limits.max_errors };
        Ok(Setup { languages, options, targets: args.targets.clone(), max_errors, color })
    }

    /// The options with the start rule and the target of one language. Of its targets, the last counts.
    pub fn options_for(&self, language: &Frontend) -> Options {
        let mut options = self.options.clone();
        options.start = options.start.or_else(|| language.start.clone());
        options.target = self.targets.iter().rfind(|name| has_target(language, name)).cloned();
        options
    }

    /// Fails if `--start` names a rule that the language lacks.
    pub fn check_start(&self, language: &Frontend) -> Result<(), Failure> {
        self.options.start.iter().try_for_each(|name| check_start_rule(language.table(), name))
    }

    /// Enough stack to drop the deepest tree, which rowan does by recursion.
    pub fn stack_size(&self) -> usize {
        (2 << 20) + 512 * self.options.max_depth
    }

    /// Runs `work` here, or on a thread with more stack if the depth limit was raised.
    pub fn with_stack<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        if self.options.max_depth <= Options::default().max_depth {
            return work();
        }
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(self.stack_size());
            let running = thread.spawn_scoped(scope, work).map_err(|error| {
                Failure::Message(format!("cannot get the stack that --max-depth needs: {error}"))
            })?;
            running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

fn has_target(language: &Frontend, name: &str) -> bool {
    language.table().targets().any(|it| it == name)
}

fn check_targets(languages: &Languages, targets: &[String]) -> Result<(), Failure> {
    let is_unknown = |name: &&String| !languages.iter().any(|it| has_target(it, name));
    let Some(unknown) = targets.iter().find(is_unknown) else { return Ok(()) };
    let mut names = Vec::new();
    for name in languages.iter().flat_map(|it| it.table().targets()) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    Err(Failure::Message(match *names {
        [] => format!("`{unknown}` is no target; the language has none"),
        _ => format!("`{unknown}` is no target; use {}", names.join(", ")),
    }))
}

/// Fails, with the names of the table's start rules, unless `name` is one of them.
pub fn check_start_rule(table: &Table, name: &str) -> Result<(), Failure> {
    if table.start_rules().any(|it| it == name) {
        return Ok(());
    }
    let names = table.start_rules().collect::<Vec<_>>().join(", ");
    Err(Failure::Message(format!("`{name}` is no start rule; the grammar has {names}")))
}
