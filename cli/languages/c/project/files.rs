//! Reading a project's files, with the editor's texts in the place of those on disk.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use lrmend_tools::encoding_rs::{Encoding, UTF_8};
use lrmend_tools::input::{self, Source};
use lrmend_tools::report::Escaped;

/// A larger header or list of commands is not read.
const LARGEST: usize = 256 << 20;

/// What shows that a file has changed. `None` if there is no such file.
type Stamp = Option<(Option<SystemTime>, u64)>;

#[derive(Default)]
pub struct ProjectFiles {
    /// From `--encoding`. It does not hold for compile commands, which a build tool writes.
    pub header_encoding: Option<&'static Encoding>,
    unsaved: HashMap<PathBuf, String>,
    /// Of each file that was asked for.
    stamps: Mutex<HashMap<PathBuf, Stamp>>,
    /// For each symbolic link that was read, the file that it leads to.
    links: Mutex<HashMap<PathBuf, PathBuf>>,
}

impl ProjectFiles {
    /// Folders, pipes and devices do not count.
    pub fn exists(&self, path: &Path) -> bool {
        self.unsaved.contains_key(path) || path.is_file()
    }

    /// `None` if the file cannot be read. One that is too large gets a warning.
    pub fn read(&self, path: &Path) -> Option<String> {
        self.read_as(path, UTF_8)
    }

    pub fn read_header(&self, path: &Path) -> Option<String> {
        self.read_as(path, self.header_encoding.unwrap_or(UTF_8))
    }

    fn read_as(&self, path: &Path, encoding: &'static Encoding) -> Option<String> {
        let target = path.is_symlink().then(|| resolved(path));
        locked(&self.links).extend(target.clone().map(|it| (path.to_owned(), it)));
        let path = target.as_deref().unwrap_or(path);
        let stamp = stamp(path);
        locked(&self.stamps).insert(path.to_owned(), stamp);
        if let Some(text) = self.unsaved.get(path) {
            return Some(text.clone());
        }
        // The kernel's own files claim to be empty, and reading one may never end.
        let (_, len) = stamp.filter(|&(_, len)| len > 0)?;
        if len > LARGEST as u64 {
            let (path, limit) = (path.display(), LARGEST >> 20);
            warn(&format!("{path} is not used: it is larger than the limit of {limit} MiB"));
            return None;
        }
        Some(Source::decode(input::read_bytes(path, LARGEST).ok()?, encoding).ok()?.text)
    }

    pub fn has_read(&self, path: &Path) -> bool {
        locked(&self.stamps).contains_key(path)
    }

    /// The files that are open in the editor. They need not be on disk.
    pub fn unsaved(&self) -> impl Iterator<Item = &PathBuf> {
        self.unsaved.keys()
    }

    pub fn set_unsaved(&mut self, path: &Path, text: Option<&str>) {
        match text {
            Some(text) => self.unsaved.insert(path.to_owned(), text.to_owned()),
            None => self.unsaved.remove(path),
        };
    }

    /// The files that have changed on disk since they were read.
    pub fn take_changed(&mut self) -> Vec<PathBuf> {
        locked(&self.stamps)
            .extract_if(|path, known| stamp(path) != *known)
            .map(|it| it.0)
            .collect()
    }

    /// The paths under which a file may have been read: its own, and those of links to it.
    pub fn aliases(&self, path: &Path) -> Vec<PathBuf> {
        let links = locked(&self.links);
        let to_it = links.iter().filter(|it| it.1 == path).map(|it| it.0.clone());
        to_it.chain([path.to_owned()]).collect()
    }
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn warn(warning: &str) {
    _ = writeln!(io::stderr(), "warning: {}", Escaped(warning));
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok().filter(|it| it.is_file())?;
    Some((metadata.modified().ok(), metadata.len()))
}

/// One path for all the ways to spell a file's, also if only its folder exists.
pub fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| located(path))
}

/// The same, except that a symbolic link to a file stays itself. Compilers look beside the link for
/// the headers that the file includes.
pub fn located(path: &Path) -> PathBuf {
    let folder = || Some(Path::new(".").join(path.parent()?)).and_then(|it| it.canonicalize().ok());
    folder()
        .zip(path.file_name())
        .map_or_else(|| path.to_owned(), |(folder, name)| folder.join(name))
}

/// How many folders two paths share from the top.
pub fn nearness(a: &Path, b: &Path) -> usize {
    a.components().zip(b.components()).take_while(|(a, b)| a == b).count()
}
