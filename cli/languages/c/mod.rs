//! C, with the flags that adjust it. The comments on the flags are the text of `--help`.

mod completion;
mod outline;
mod project;

use std::path::PathBuf;

use clap::{Args, ValueHint};
use lrmend::TextSize;
use lrmend_c11::{C, LineMarkers, MacroRole};
use lrmend_tools::Frontend;
use lrmend_tools::report::Origin;
use project::CProject;

#[derive(Args, Clone, Default, PartialEq)]
pub struct Dialect {
    /// Accept ISO C11 alone, with no guesses and no extensions
    #[arg(long)]
    strict: bool,
    /// Read NAME as a type; may be repeated
    #[arg(long = "type", value_name = "NAME", value_delimiter = ',')]
    types: Vec<String>,
    #[arg(long = "macro", value_name = "NAME=ROLE", value_delimiter = ',', value_parser = named_macro)]
    #[arg(help = format!("Read NAME as a macro; may be repeated [roles: {}]", role_names()))]
    macros: Vec<(String, MacroRole)>,
    /// Look for included C headers under DIR, and by its compile_commands.json
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, value_parser = folder)]
    project: Option<PathBuf>,
    /// Look for included C headers in DIR first; may be repeated
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_dirs: Vec<PathBuf>,
}

impl Dialect {
    pub fn is_default(&self) -> bool {
        *self == Dialect::default()
    }

    pub fn frontend(&self) -> Frontend {
        let dialect = self.clone();
        let (root, include_dirs) = (self.project.as_deref(), &self.include_dirs);
        Frontend::for_project("c", CProject::new(move || dialect.language(), root, include_dirs))
            .with_extensions(&["c", "h", "i"])
            .with_origins(origins)
            .with_symbols(outline::symbols)
            .with_folds(outline::folds)
            .with_completions(completion::suggestions)
    }

    fn language(&self) -> C {
        let c = if self.strict { C::strict() } else { C::new() };
        let c = self.types.iter().fold(c, |c, name| c.with_type(name));
        self.macros.iter().fold(c, |c, (name, role)| c.with_macro(name, *role))
    }
}

fn origins(text: &str, offsets: &[TextSize]) -> Vec<Option<Origin>> {
    let markers = LineMarkers::new(text);
    let origin =
        |&offset: &TextSize| markers.origin(offset.into()).map(|it| Origin::new(it.file, it.line));
    offsets.iter().map(origin).collect()
}

pub fn folder(text: &str) -> Result<PathBuf, String> {
    Some(PathBuf::from(text)).filter(|it| it.is_dir()).ok_or_else(|| "it is no folder".to_owned())
}

fn named_macro(text: &str) -> Result<(String, MacroRole), String> {
    let named = text.split_once('=').filter(|(name, _)| !name.is_empty());
    let parsed = named.and_then(|(name, role)| Some((name.to_owned(), role.parse().ok()?)));
    parsed.ok_or_else(|| format!("expected NAME=ROLE, where ROLE is one of {}", role_names()))
}

fn role_names() -> String {
    MacroRole::ALL.iter().map(|role| role.name()).collect::<Vec<_>>().join(", ")
}
