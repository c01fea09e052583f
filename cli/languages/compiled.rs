//! A language from a compiled tree-sitter grammar.

use std::path::{Path, PathBuf};

use clap::ColorChoice;
use lrmend_tools::{Failure, Frontend};
use lrmend_tree_sitter::{Grammar, grammar_name};

use crate::load;

/// A library does not say which files it reads. These are for the grammars whose name is not their
/// only extension.
const EXTENSIONS: [(&str, &[&str]); 20] = [
    ("bash", &["sh", "bash"]),
    ("c", &["c", "h"]),
    ("c_sharp", &["cs"]),
    ("clojure", &["clj", "cljs", "cljc"]),
    ("cpp", &["cc", "cpp", "cxx", "h", "hh", "hpp"]),
    ("elixir", &["ex", "exs"]),
    ("erlang", &["erl", "hrl"]),
    ("haskell", &["hs"]),
    ("hcl", &["hcl", "tf"]),
    ("javascript", &["js", "cjs", "mjs", "jsx"]),
    ("julia", &["jl"]),
    ("kotlin", &["kt", "kts"]),
    ("markdown", &["md"]),
    ("ocaml", &["ml"]),
    ("perl", &["pl", "pm"]),
    ("python", &["py", "pyi"]),
    ("ruby", &["rb"]),
    ("rust", &["rs"]),
    ("typescript", &["ts", "cts", "mts"]),
    ("yaml", &["yml", "yaml"]),
];

pub fn frontend(
    library: &Path,
    hints: Option<&Path>,
    color: ColorChoice,
) -> Result<Frontend, Failure> {
    let grammar =
        Grammar::load(library).map_err(|why| Failure::unreadable(library, &why.to_string()))?;
    let grammar = match hints {
        Some(hints) => load::read_with(hints, color, |text| grammar.with_hints(text))?,
        None => grammar,
    };
    let name = grammar_name(library);
    let frontend = Frontend::new(&name, || grammar);
    let extensions = EXTENSIONS.iter().filter(|it| it.0 == name);
    Ok(extensions.fold(frontend, |frontend, it| frontend.with_extensions(it.1)))
}

/// A grammar's repository has `queries/`, and an editor's runtime folder has `queries/NAME/` beside the
/// folder of its libraries.
pub fn queries_beside(library: &Path) -> Option<PathBuf> {
    let (folder, name) = (library.parent()?, grammar_name(library));
    let own = [folder.join("queries").join(&name), folder.join("../queries").join(&name)];
    own.into_iter().chain([folder.join("queries")]).find(|it| it.is_dir())
}
