//! Replaces each folder with the files in it.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use super::{Exclusions, reason};

/// A file to read, or a place that could not be walked.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Entry {
    /// It starts with the path that was given.
    pub path: PathBuf,
    /// Why the place could not be walked.
    pub problem: Option<String>,
}

/// Replaces each folder with its files that are wanted, and are neither hidden nor ignored. Leaves
/// out all that is excluded. Keeps the order of `paths`, and sorts the files of one folder.
pub fn expand(
    paths: &[PathBuf],
    exclusions: &Exclusions,
    is_wanted: impl Fn(&Path) -> bool,
) -> Vec<Entry> {
    let mut entries = Vec::new();
    for path in paths.iter().filter(|it| !exclusions.has_named(it)) {
        if super::is_folder(path) {
            entries.append(&mut walk(path, exclusions, &is_wanted));
        } else {
            entries.push(Entry { path: path.clone(), problem: None });
        }
    }
    entries
}

/// On one thread: the parallel walker idles for milliseconds, and parsing takes far longer anyway.
fn walk(folder: &Path, exclusions: &Exclusions, is_wanted: impl Fn(&Path) -> bool) -> Vec<Entry> {
    let (exclusions, root) = (exclusions.clone(), folder.to_owned());
    let is_included = move |found: &DirEntry| {
        !exclusions.has(found.path(), &root, found.file_type().is_some_and(|it| it.is_dir()))
    };
    // Without `require_git`, a `.gitignore` above a repository would reach into it.
    let walk = WalkBuilder::new(folder)
        .require_git(is_in_repository(folder))
        .filter_entry(is_included)
        .build();
    let entry = |found: Result<DirEntry, ignore::Error>| match found {
        Ok(found) => (is_file(&found) && is_wanted(found.path()))
            .then(|| Entry { path: found.into_path(), problem: None }),
        Err(error) => problem(folder, &error),
    };
    let mut entries: Vec<Entry> = walk.filter_map(entry).collect();
    entries.sort_unstable();
    entries
}

fn is_in_repository(folder: &Path) -> bool {
    folder.canonicalize().is_ok_and(|it| it.ancestors().any(|it| it.join(".git").exists()))
}

/// Links to files count. Pipes and devices do not, since reading one may never end.
fn is_file(found: &DirEntry) -> bool {
    found.file_type().is_some_and(|it| it.is_file()) || found.path().is_file()
}

/// A faulty pattern in an ignore file is no problem of the sources, and gives `None`.
fn problem(path: &Path, error: &ignore::Error) -> Option<Entry> {
    match error {
        ignore::Error::WithPath { path, err } => problem(path, err),
        ignore::Error::WithDepth { err, .. } => problem(path, err),
        _ => Some(Entry { path: path.to_owned(), problem: Some(reason(error.io_error()?)) }),
    }
}
