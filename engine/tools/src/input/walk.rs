//! Replaces each folder with the files in it.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, Walk};

use super::reason;

/// A file to read, or a place that could not be walked.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Entry {
    /// It starts with the path that was given.
    pub path: PathBuf,
    /// Why the place could not be walked.
    pub problem: Option<String>,
    /// The file was found in a folder, and not named itself.
    pub is_from_folder: bool,
}

/// Replaces each folder with its files that have one of the `extensions`, and are neither hidden nor
/// ignored. Keeps the order of `paths`. The files of one folder are sorted.
pub fn expand(paths: &[PathBuf], extensions: &[String]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for path in paths {
        if !super::is_stdin(path) && path.is_dir() {
            entries.append(&mut walk(path, extensions));
        } else {
            entries.push(Entry { path: path.clone(), problem: None, is_from_folder: false });
        }
    }
    entries
}

/// On one thread: the parallel walker idles for milliseconds, and parsing takes far longer anyway.
fn walk(folder: &Path, extensions: &[String]) -> Vec<Entry> {
    let entry = |found: Result<DirEntry, ignore::Error>| match found {
        Ok(found) => is_wanted(&found, extensions).then(|| Entry {
            path: found.into_path(),
            problem: None,
            is_from_folder: true,
        }),
        Err(error) => problem(folder, &error),
    };
    let mut entries: Vec<Entry> = Walk::new(folder).filter_map(entry).collect();
    entries.sort_unstable();
    entries
}

/// Links to files count. Pipes and devices do not, since reading one may never end.
fn is_wanted(found: &DirEntry, extensions: &[String]) -> bool {
    let Some(extension) = found.path().extension() else { return false };
    extensions.iter().any(|wanted| extension == wanted.trim_start_matches('.'))
        && (found.file_type().is_some_and(|it| it.is_file()) || found.path().is_file())
}

/// A faulty pattern in an ignore file is no problem of the sources, and gives `None`.
fn problem(path: &Path, error: &ignore::Error) -> Option<Entry> {
    match error {
        ignore::Error::WithPath { path, err } => problem(path, err),
        ignore::Error::WithDepth { err, .. } => problem(path, err),
        _ => Some(Entry {
            path: path.to_owned(),
            problem: Some(reason(error.io_error()?)),
            is_from_folder: true,
        }),
    }
}
