//! The built-in languages, and the flags that choose among them. The comments on the flags are the
//! text of `--help`.

mod c;
mod notation;
mod python;

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, ColorChoice, ValueHint};
use lrmend_tools::{Failure, Frontend, Languages};

use crate::load::{self, BuildArgs};

#[derive(Args)]
pub struct Flags {
    /// Read every file as this language [default: by each file's name or #! line]
    #[arg(long, conflicts_with = "grammar")]
    #[arg(value_parser = PossibleValuesParser::new(BUILT_IN.map(|it| it.0)))]
    language: Option<String>,
    /// Read every file by this grammar file or saved table; in folders, lua.lrm reads *.lua
    #[arg(long, value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["strict", "types", "macros", "project", "include_dirs"])]
    grammar: Option<PathBuf>,
    #[command(flatten)]
    c: c::Dialect,
}

/// Makes a language from its name and the flags. It must load no table before a file needs it.
type Make = fn(&str, &Flags) -> Frontend;

/// The languages by the names that `--language` and editors give them. The first reads standard
/// input.
const BUILT_IN: [(&str, Make); 5] = [
    ("c", |_, flags| flags.c.frontend()),
    ("python", |name, _| {
        Frontend::new(name, || lrmend_python::table().clone())
            .with_extensions(&["py", "pyi", "pyw"])
            .with_file_names(&["SConstruct", "SConscript"])
            .with_interpreters(&["python", "pypy", "uv"])
            .with_declared_encoding(python::declared_encoding)
    }),
    ("javascript", |name, _| {
        Frontend::new(name, || lrmend_javascript::table().clone())
            .with_extensions(&["js", "mjs", "cjs"])
            .with_interpreters(&["node", "nodejs"])
    }),
    ("lua", |name, _| {
        Frontend::new(name, || lrmend_lua::table().clone()).with_interpreters(&["lua", "luajit"])
    }),
    ("json", |name, _| Frontend::new(name, || lrmend_json::table().clone())),
];

impl Flags {
    pub fn languages(&self, color: ColorChoice) -> Result<Languages, Failure> {
        if let Some(path) = &self.grammar {
            let table = load::usable_table(path, &BuildArgs::default(), color)?;
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            return Ok(vec![Frontend::new(&name, || table)].into());
        }
        let frontend = |&(name, make): &(&str, Make)| make(name, self);
        let Some(language) = &self.language else {
            let all = BUILT_IN.iter().map(frontend).chain([notation::frontend()]).collect();
            return Ok(Languages::refusing_others(all, "name one with --language or --grammar"));
        };
        if language != "c" && !self.c.is_default() {
            return Err(Failure::Message(
                "--strict, --type, --macro, --project and -I are for C alone".to_owned(),
            ));
        }
        Ok(BUILT_IN.iter().filter(|it| it.0 == language).map(frontend).collect::<Vec<_>>().into())
    }
}
