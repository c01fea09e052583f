//! What `compile_commands.json` says about each file's headers and macros.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use serde_json::Value;

use super::arguments::System;
use super::files::{self, ProjectFiles, locked};
use super::flags::{CompileFlags, SearchPath};

pub const COMPILE_COMMANDS: &str = "compile_commands.json";
/// The folders of a project in which it is looked for.
const PLACES: [&str; 2] = ["", "build"];

#[derive(Default)]
pub struct Commands {
    by_file: BTreeMap<PathBuf, ListedCommand>,
    /// Numbers each list of folders, from 1.
    search_orders: Mutex<HashMap<SearchPath, usize>>,
    response_files: Mutex<HashSet<PathBuf>>,
}

/// A command as it is listed. Its flags and response files are read when it is first needed.
struct ListedCommand {
    directory: PathBuf,
    words: Vec<String>,
    system: System,
    command: OnceLock<CompileCommand>,
}

pub struct CompileCommand {
    /// The file that it compiles.
    pub file: PathBuf,
    pub folders: SearchPath,
    /// The same for all commands with the same folders.
    pub search_order: usize,
    /// `-D` and `-include`, as directives.
    pub directives: String,
}

impl Commands {
    /// An entry that cannot be used is left out. So is a whole file, with a warning.
    pub fn read(roots: &[PathBuf], files: &ProjectFiles) -> Commands {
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
    pub fn of(&self, path: &Path, files: &ProjectFiles) -> Option<&CompileCommand> {
        let before = self.by_file.range::<Path, _>((Bound::Unbounded, Bound::Included(path)));
        let after = self.by_file.range::<Path, _>((Bound::Excluded(path), Bound::Unbounded));
        let neighbours = after.take(1).chain(before.rev().take(1));
        let (file, entry) = neighbours.max_by_key(|it| files::nearness(it.0, path))?;
        Some(entry.command.get_or_init(|| self.command(file, entry, files)))
    }

    pub fn has_response_file(&self, path: &Path) -> bool {
        locked(&self.response_files).contains(path)
    }

    fn add(&mut self, base: &Path, entry: &Value) -> Option<()> {
        let (system, words) = match entry["arguments"].as_array() {
            Some(list) => {
                let words: Vec<_> =
                    list.iter().filter_map(|it| Some(it.as_str()?.into())).collect();
                (System::of(&words), words)
            }
            None => {
                let line = entry["command"].as_str()?;
                let system = System::of(&System::Windows.split(line));
                (system, system.split(line))
            }
        };
        words.first()?;
        let directory = base.join(system.path(entry["directory"].as_str().unwrap_or_default()));
        let file = files::resolved(&directory.join(system.path(entry["file"].as_str()?)));
        let entry = ListedCommand { directory, words, system, command: OnceLock::new() };
        self.by_file.entry(file).or_insert(entry);
        Some(())
    }

    fn command(&self, file: &Path, entry: &ListedCommand, files: &ProjectFiles) -> CompileCommand {
        let words = entry.system.with_response_files(entry.words.clone(), |name| {
            let path = files::resolved(&entry.directory.join(name));
            locked(&self.response_files).insert(path.clone());
            files.read(&path)
        });
        let flags = CompileFlags::new(&words, entry.system, &entry.directory);
        let (folders, directives) = (flags.folders(file), flags.directives());
        let mut search_orders = locked(&self.search_orders);
        let next = search_orders.len() + 1;
        let search_order = *search_orders.entry(folders.clone()).or_insert(next);
        CompileCommand { file: file.to_owned(), folders, search_order, directives }
    }
}
