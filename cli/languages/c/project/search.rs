//! Which file an `#include` means.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use lrmend_c11::HeaderSource;

use super::arguments::System;
use super::commands::{Commands, CompileCommand};
use super::files::{self, ProjectFiles, locked};
use super::folders::Folders;

/// The most files and folders that are listed under a project, from the top down.
const MOST_LISTED: usize = 300_000;
/// The name of a header that stands for the `-D` and `-include` flags. No file has it.
const FLAGS: &str = "\0flags";

/// The places to look in.
#[derive(Default)]
pub struct HeaderFolders {
    roots: Vec<PathBuf>,
    include_dirs: Vec<PathBuf>,
    commands: OnceLock<Commands>,
    /// The files under the roots, by their names.
    listing: OnceLock<HashMap<OsString, Vec<PathBuf>>>,
    /// What each path that was tried has led to.
    tried: Mutex<HashMap<OsString, Option<PathBuf>>>,
    /// The folders that `listing` and `tried` depend on.
    folders: Folders,
}

/// The search for one file's headers.
pub struct HeaderLookup<'a> {
    search: &'a HeaderFolders,
    files: &'a ProjectFiles,
    command: Option<&'a CompileCommand>,
}

impl HeaderFolders {
    pub fn new(roots: &[PathBuf], include_dirs: &[PathBuf]) -> HeaderFolders {
        let resolved = |all: &[PathBuf]| all.iter().map(|it| files::resolved(it)).collect();
        HeaderFolders {
            roots: resolved(roots),
            include_dirs: resolved(include_dirs),
            ..HeaderFolders::default()
        }
    }

    pub fn with_roots(&self, roots: &[PathBuf]) -> HeaderFolders {
        HeaderFolders::new(roots, &self.include_dirs)
    }

    pub fn is_empty(&self) -> bool {
        self.roots.is_empty() && self.include_dirs.is_empty()
    }

    pub fn forget_commands(&mut self) {
        self.commands.take();
    }

    /// Forgets where files are if any have come or gone. Returns a folder where that happened.
    pub fn take_changed_folder(&mut self) -> Option<PathBuf> {
        let folder = self.folders.changed()?;
        (self.listing, self.tried, self.folders) = Default::default();
        Some(folder)
    }

    pub fn has_response_file(&self, path: &Path) -> bool {
        self.commands.get().is_some_and(|it| it.has_response_file(path))
    }

    /// Takes note of a file that may have come or gone.
    pub fn update(&mut self, path: &Path, exists: bool) {
        self.tried = Mutex::default();
        if let Some((listing, name)) = self.listing.get_mut().zip(path.file_name()) {
            let namesakes = listing.entry(name.to_owned()).or_default();
            namesakes.retain(|it| it != path);
            if exists && self.roots.iter().any(|root| path.starts_with(root)) {
                namesakes.push(path.to_owned());
            }
        }
    }

    /// Of the project's files whose paths end in `name`, the nearest to the includer.
    fn nearest(&self, name: &Path, includer: &Path, files: &ProjectFiles) -> Option<PathBuf> {
        let is_inside = self.roots.iter().any(|root| includer.starts_with(root));
        let place = self.include_dirs.first().filter(|_| !is_inside).map_or(includer, |it| it);
        let fitting = self.namesakes(name, files).filter(|it| *it != includer);
        let rank = |it: &&PathBuf| (Reverse(files::nearness(it, place)), it.components().count());
        fitting.min_by_key(|it| (rank(it), *it)).cloned()
    }

    fn namesakes<'a>(
        &'a self,
        name: &Path,
        files: &'a ProjectFiles,
    ) -> impl Iterator<Item = &'a PathBuf> + use<'a> {
        let tail: PathBuf =
            name.components().filter(|it| matches!(it, Component::Normal(_))).collect();
        let listed = || list(&self.roots, MOST_LISTED, &self.folders, files::warn);
        let listed = name.file_name().and_then(|it| self.listing.get_or_init(listed).get(it));
        let unsaved =
            files.unsaved().filter(|it| self.roots.iter().any(|root| it.starts_with(root)));
        listed.into_iter().flatten().chain(unsaved).filter(move |it| it.ends_with(&tail))
    }
}

/// Also lists what is ignored, since generated headers are. It enters no hidden or linked folder.
fn list(
    roots: &[PathBuf],
    most: usize,
    watched: &Folders,
    warn: impl FnOnce(&str),
) -> HashMap<OsString, Vec<PathBuf>> {
    let mut listing: HashMap<_, Vec<_>> = HashMap::new();
    let (mut folders, mut room) = (VecDeque::from(roots.to_vec()), most);
    while let Some(folder) = folders.pop_front().filter(|_| room > 0) {
        watched.watch(&folder);
        for entry in folder.read_dir().into_iter().flatten().flatten().take(room) {
            room -= 1;
            let name = entry.file_name();
            match entry.file_type() {
                _ if name.as_encoded_bytes().starts_with(b".") => {}
                Ok(kind) if kind.is_dir() => folders.push_back(entry.path()),
                _ => listing.entry(name).or_default().push(entry.path()),
            }
        }
    }
    if room == 0 {
        warn(&format!(
            "only the first {most} names under the project are searched for headers; \
             name the folders of the others with -I"
        ));
    }
    listing
}

impl<'a> HeaderLookup<'a> {
    pub fn new(
        search: &'a HeaderFolders,
        files: &'a ProjectFiles,
        path: &Path,
    ) -> HeaderLookup<'a> {
        let commands = search.commands.get_or_init(|| Commands::read(&search.roots, files));
        HeaderLookup { search, files, command: commands.of(&files::resolved(path), files) }
    }

    /// The file's text, as the flags of its command would have it start.
    pub fn with_flags<'t>(&self, text: &'t str) -> Cow<'t, str> {
        match self.command.filter(|it| !it.directives.is_empty()) {
            Some(_) => format!("#include <{FLAGS}>\n{text}").into(),
            None => text.into(),
        }
    }

    /// The folders that are searched after the includer's own, in order.
    fn folders(&self, is_quoted: bool) -> impl Iterator<Item = &Path> {
        let HeaderFolders { roots, include_dirs, .. } = self.search;
        let of_command = self.command.map(|it| &it.folders);
        let for_quotes = of_command.filter(|_| is_quoted).into_iter().flat_map(|it| &it.for_quotes);
        let for_all = of_command.into_iter().flat_map(|it| &it.for_all);
        include_dirs.iter().chain(for_quotes).chain(for_all).chain(roots).map(PathBuf::as_path)
    }

    fn file(&self, path: PathBuf) -> Option<PathBuf> {
        let look = |path: &OsString| {
            Path::new(path).parent().into_iter().for_each(|it| self.search.folders.watch(it));
            Some(files::located(Path::new(path))).filter(|it| self.files.exists(it))
        };
        locked(&self.search.tried).entry(path.into_os_string()).or_insert_with_key(look).clone()
    }
}

impl HeaderSource for HeaderLookup<'_> {
    fn find(&self, name: &str, is_quoted: bool, includer: &Path) -> Option<PathBuf> {
        if name == FLAGS {
            return Some(self.command?.file.join(FLAGS));
        }
        let name = System::Windows.path(name);
        let own = includer.parent().filter(|_| is_quoted);
        let folders = own.into_iter().chain(self.folders(is_quoted));
        // A header that includes its own name means the next one of that name.
        let mut found = folders.filter_map(|folder| self.file(folder.join(&name)));
        let nearest = || self.file(self.search.nearest(&name, includer, self.files)?);
        found.find(|it| it != includer).or_else(nearest)
    }

    fn find_next(&self, name: &str, includer: &Path) -> Option<PathBuf> {
        let in_folder = |folder: &Path| self.file(folder.join(name));
        let mut folders: Vec<&Path> = self.folders(true).collect();
        let own = folders.iter().position(|it| in_folder(it).is_some_and(|it| it == includer));
        let own = own.or_else(|| folders.iter().position(|it| includer.starts_with(it)));
        // A folder that is named twice counts in its first place only.
        let passed: Vec<&Path> = folders.drain(..own.map_or(0, |it| it + 1)).collect();
        let mut later = folders.into_iter().filter(|it| !passed.contains(it)).filter_map(in_folder);
        // Where no flag gives their order, the project's headers of that name lead to each other.
        let unordered = || {
            let is_passed = |it: &PathBuf| passed.iter().any(|folder| folder.join(name) == *it);
            let others =
                self.search.namesakes(Path::new(name), self.files).filter(|it| !is_passed(it));
            self.file(others.min_by_key(|it| (it.as_path() <= includer, *it))?.clone())
        };
        later.find(|it| it != includer).or_else(unordered)
    }

    fn read(&self, path: &Path) -> Option<String> {
        match path.ends_with(FLAGS) {
            true => Some(self.command?.directives.clone()),
            false => self.files.read_header(path),
        }
    }

    fn search_order(&self) -> usize {
        self.command.map_or(0, |it| it.search_order)
    }
}

#[test]
fn a_listing_that_is_cut_short_names_its_limit() {
    let (roots, mut warning) =
        ([PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("cli")], String::new());
    assert!(
        list(&roots, MOST_LISTED, &Folders::default(), |it| panic!("{it}"))
            .contains_key(&OsString::from("search.rs"))
    );
    assert!(list(&roots, 2, &Folders::default(), |it| warning = it.to_owned()).len() <= 2);
    assert!(warning.starts_with("only the first 2 names"), "{warning}");
}
