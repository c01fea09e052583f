//! What `compile_commands.json` says about each file's headers and macros.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write as _;
use std::ops::Bound;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::files::{self, Files};

pub const COMPILE_COMMANDS: &str = "compile_commands.json";
/// The folders of a project in which it is looked for.
const PLACES: [&str; 2] = ["", "build"];
/// The flags that name a folder of headers, in the order in which compilers search them.
const FOLDER_FLAGS: [&str; 4] = ["-iquote", "-I", "-isystem", "-idirafter"];

#[derive(Default)]
pub struct Commands {
    by_file: BTreeMap<PathBuf, Command>,
    /// Numbers each list of folders, from 1.
    search_orders: HashMap<Vec<PathBuf>, usize>,
}

pub struct Command {
    /// The file that it compiles.
    pub file: PathBuf,
    pub folders: Vec<PathBuf>,
    /// The same for all commands with the same folders.
    pub search_order: usize,
    /// `-D` and `-include`, as directives.
    pub directives: String,
}

impl Commands {
    /// An entry that cannot be used is left out. So is a whole file, with a warning.
    pub fn read(roots: &[PathBuf], files: &Files) -> Commands {
        let mut commands = Commands::default();
        for folder in roots.iter().flat_map(|root| PLACES.map(|it| root.join(it))) {
            let path = folder.join(COMPILE_COMMANDS);
            let Some(text) = files.read(&path) else { continue };
            match serde_json::from_str::<Vec<Value>>(&text) {
                Ok(entries) => entries.iter().for_each(|entry| _ = commands.add(&folder, entry)),
                Err(error) => files::warn(&format!("{} is not used: {error}", path.display())),
            }
        }
        commands
    }

    /// A file with no command, such as a header, gets that of the nearest file.
    pub fn of(&self, path: &Path) -> Option<&Command> {
        let before = self.by_file.range::<Path, _>((Bound::Unbounded, Bound::Included(path)));
        let after = self.by_file.range::<Path, _>((Bound::Excluded(path), Bound::Unbounded));
        let neighbours = after.take(1).chain(before.rev().take(1));
        neighbours.max_by_key(|it| files::nearness(it.0, path)).map(|it| it.1)
    }

    fn add(&mut self, base: &Path, entry: &Value) -> Option<()> {
        let directory = base.join(entry["directory"].as_str().unwrap_or_default());
        let file = files::resolved(&directory.join(entry["file"].as_str()?));
        let arguments: Vec<String> = match entry["arguments"].as_array() {
            Some(list) => list.iter().filter_map(|it| Some(it.as_str()?.to_owned())).collect(),
            None => shlex::split(entry["command"].as_str()?)?,
        };
        let folders = FOLDER_FLAGS.iter().flat_map(|flag| values(&arguments, flag));
        let folders: Vec<PathBuf> = folders.map(|it| directory.join(it)).collect();
        let next = self.search_orders.len() + 1;
        let search_order = *self.search_orders.entry(folders.clone()).or_insert(next);
        let directives = directives(&arguments, &directory);
        let command = Command { file: file.clone(), folders, search_order, directives };
        self.by_file.entry(file).or_insert(command);
        Some(())
    }
}

fn directives(arguments: &[String], directory: &Path) -> String {
    let mut text = String::new();
    for definition in values(arguments, "-D") {
        let (name, body) = definition.split_once('=').unwrap_or((definition, "1"));
        _ = writeln!(text, "#define {name} {}", body.replace('\n', " "));
    }
    for name in values(arguments, "-include") {
        let path = Some(directory.join(name)).filter(|it| it.exists()).unwrap_or(name.into());
        _ = writeln!(text, "#include \"{}\"", path.display());
    }
    text
}

/// What is given to each use of a flag, joined to it or as the next argument.
fn values<'a>(arguments: &'a [String], flag: &'a str) -> impl Iterator<Item = &'a str> {
    arguments.iter().enumerate().filter_map(move |(at, it)| match it.strip_prefix(flag)? {
        "" => arguments.get(at + 1).map(String::as_str),
        // `-include-pch` is another flag.
        joined => Some(joined).filter(|it| !it.starts_with('-')),
    })
}
