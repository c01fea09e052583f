//! The built-in languages, and the flags that choose among them. The comments on the flags are the
//! text of `--help`.

mod c;
mod compiled;
mod notation;
mod python;

use std::path::{Path, PathBuf};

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
    /// Read every file by this grammar file, saved table or compiled tree-sitter grammar; in folders,
    /// lua.lrm and lua.so read *.lua
    #[arg(long, value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["strict", "types", "macros", "project", "include_dirs"])]
    grammar: Option<PathBuf>,
    /// Add the `recovery` and `editor` blocks of this file to a tree-sitter grammar
    #[arg(long, value_name = "FILE", requires = "grammar", value_hint = ValueHint::FilePath)]
    hints: Option<PathBuf>,
    /// For `lsp`: the folder with the grammar's highlights.scm and tags.scm [default: `queries` beside
    /// a tree-sitter grammar]
    #[arg(long, value_name = "DIR", requires = "grammar", value_hint = ValueHint::DirPath)]
    #[arg(value_parser = c::folder)]
    queries: Option<PathBuf>,
    #[command(flatten)]
    c: c::Dialect,
}

/// The built-in grammars that others can extend.
pub const GRAMMARS: [&[(&str, &str)]; 5] = [
    lrmend_python::GRAMMARS,
    lrmend_javascript::GRAMMARS,
    lrmend_typescript::GRAMMARS,
    lrmend_lua::GRAMMARS,
    lrmend_json::GRAMMARS,
];

/// Makes a language from its name and the flags, with the variants that some of its files need. It
/// must load no table before a file needs it.
type Make = fn(&str, &Flags) -> Vec<Frontend>;

/// The languages by the names that `--language` and editors give them. The first reads standard
/// input.
const BUILT_IN: [(&str, Make); 9] = [
    ("c", |_, flags| vec![flags.c.frontend()]),
    ("python", |name, _| {
        let python = Frontend::new(name, || lrmend_python::table().clone())
            .with_extensions(&["py", "pyi", "pyw"])
            .with_file_names(&["SConstruct", "SConscript"])
            .with_interpreters(&["python", "pypy", "uv"])
            .with_declared_encoding(python::declared_encoding);
        vec![python]
    }),
    ("javascript", |name, _| {
        let javascript = || Frontend::new(name, || lrmend_javascript::table().clone());
        vec![
            javascript()
                .with_extensions(&["js", "cjs", "jsx"])
                .with_interpreters(&["node", "nodejs"])
                .with_language_ids(&["javascriptreact"]),
            javascript().with_extensions(&["mjs"]).with_start("Module"),
        ]
    }),
    ("typescript", |name, _| {
        let typescript = Frontend::new(name, || lrmend_typescript::table().clone())
            .with_extensions(&["ts", "mts", "cts"])
            .with_interpreters(&["ts-node", "tsx"]);
        vec![typescript, tsx()]
    }),
    ("tsx", |_, _| vec![tsx()]),
    ("lua", |name, _| {
        vec![
            Frontend::new(name, || lrmend_lua::table().clone())
                .with_interpreters(&["lua", "luajit"]),
        ]
    }),
    ("json", |name, _| vec![Frontend::new(name, || lrmend_json::table().clone())]),
    ("jsonc", |name, _| {
        let jsonc = Frontend::new(name, || lrmend_json::jsonc::table().clone())
            .with_extensions(&["jsonc", "code-workspace", "code-snippets"])
            .with_file_names(JSON_WITH_COMMENTS)
            .with_language_ids(&["json"]);
        vec![jsonc]
    }),
    ("jsonl", |name, _| {
        let jsonl = Frontend::new(name, || lrmend_json::jsonl::table().clone())
            .with_extensions(&["jsonl", "ndjson"])
            .with_language_ids(&["json"]);
        vec![jsonl]
    }),
];

/// The files whose tools allow comments and trailing commas.
const JSON_WITH_COMMENTS: &[&str] = &[
    "tsconfig*.json",
    "*.tsconfig.json",
    "jsconfig*.json",
    ".vscode/*.json",
    "devcontainer.json",
    ".devcontainer.json",
    "devcontainer-feature.json",
    "*language-configuration.json",
    ".eslintrc.json",
    ".babelrc.json",
    "babel.config.json",
    "tslint.json",
    "typedoc.json",
    "tsdoc.json",
    "api-extractor*.json",
    "rush.json",
    "turbo.json",
    "deno.json",
    "cspell.json",
    ".oxlintrc.json",
];

fn tsx() -> Frontend {
    Frontend::new("tsx", || lrmend_typescript::tsx::table().clone())
        .with_language_ids(&["typescriptreact", "typescript"])
}

fn with_queries(language: Frontend, folder: Option<&Path>) -> Languages {
    vec![folder.into_iter().fold(language, Frontend::with_queries)].into()
}

impl Flags {
    pub fn languages(&self, color: ColorChoice) -> Result<Languages, Failure> {
        if let Some(path) = self.grammar.as_ref().filter(|it| lrmend_tree_sitter::is_library(it)) {
            let queries = self.queries.clone().or_else(|| compiled::queries_beside(path));
            let frontend = compiled::frontend(path, self.hints.as_deref(), color)?;
            return Ok(with_queries(frontend, queries.as_deref()));
        } else if self.hints.is_some() {
            let message = "--hints is for a tree-sitter grammar; a grammar file holds its own";
            return Err(Failure::Message(message.to_owned()));
        } else if let Some(path) = &self.grammar {
            let table = load::usable_table(path, &BuildArgs::default(), color)?;
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            return Ok(with_queries(Frontend::new(&name, || table), self.queries.as_deref()));
        }
        let frontend = |&(name, make): &(&str, Make)| make(name, self);
        let Some(language) = &self.language else {
            // TSX comes with TypeScript.
            let all = BUILT_IN
                .iter()
                .filter(|it| it.0 != "tsx")
                .flat_map(frontend)
                .chain([notation::frontend()])
                .collect();
            return Ok(Languages::refusing_others(all, "name one with --language or --grammar"));
        };
        if language != "c" && !self.c.is_default() {
            return Err(Failure::Message(
                "--strict, --type, --macro, --project and -I are for C alone".to_owned(),
            ));
        }
        Ok(BUILT_IN
            .iter()
            .filter(|it| it.0 == language)
            .flat_map(frontend)
            .collect::<Vec<_>>()
            .into())
    }
}
