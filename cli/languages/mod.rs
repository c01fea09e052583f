//! The built-in languages, and the flags that choose among them. The comments on the flags are the
//! text of `--help`.

mod c;
mod notation;

use std::path::PathBuf;

use clap::{Args, ColorChoice, ValueEnum, ValueHint};
use lrmend_tools::{Failure, Frontend};

use crate::load::{self, BuildArgs};

#[derive(Args)]
pub struct Flags {
    /// Read every file as this language [default: by a named file's extension, or else c]
    #[arg(long, value_enum, conflicts_with = "grammar")]
    language: Option<BuiltIn>,
    /// Read every file by this grammar file or saved table; in folders, lua.lrm reads *.lua
    #[arg(long, value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["strict", "types", "macros", "project", "include_dirs"])]
    grammar: Option<PathBuf>,
    #[command(flatten)]
    c: c::Dialect,
}

/// The first is the default.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum BuiltIn {
    C,
    Python,
    #[value(name = "javascript")]
    JavaScript,
    Lua,
    Json,
}

impl Flags {
    /// No built-in table is loaded before a file needs it.
    pub fn languages(&self, color: ColorChoice) -> Result<Vec<Frontend>, Failure> {
        if let Some(path) = &self.grammar {
            let table = load::usable_table(path, &BuildArgs::default(), color)?;
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            return Ok(vec![Frontend::new(&name, || table)]);
        }
        let Some(language) = self.language else {
            let all = BuiltIn::value_variants().iter().map(|&it| self.frontend(it));
            return Ok(all.chain([notation::frontend()]).collect());
        };
        if language != BuiltIn::C && !self.c.is_default() {
            return Err(Failure::Message(
                "--strict, --type, --macro, --project and -I are for C alone".to_owned(),
            ));
        }
        Ok(vec![self.frontend(language)])
    }

    fn frontend(&self, language: BuiltIn) -> Frontend {
        match language {
            BuiltIn::C => self.c.frontend(),
            BuiltIn::Python => Frontend::new("python", || lrmend_python::table().clone())
                .with_extensions(&["py", "pyi", "pyw"]),
            BuiltIn::JavaScript => {
                Frontend::new("javascript", || lrmend_javascript::table().clone())
                    .with_extensions(&["js", "mjs", "cjs"])
            }
            BuiltIn::Lua => Frontend::new("lua", || lrmend_lua::table().clone()),
            BuiltIn::Json => Frontend::new("json", || lrmend_json::table().clone()),
        }
    }
}
