//! Notices when files come or go in the folders that were searched for headers.
//!
//! Editors report a renamed folder but not the files in it, and some report nothing at all.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

/// File systems keep coarse times, so a second change this soon after a first may leave no trace.
const TIME_STEP: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Folders {
    stamps: Mutex<HashMap<PathBuf, FolderStamp>>,
}

struct FolderStamp {
    /// `None` if the folder did not exist.
    modified: Option<SystemTime>,
    /// It had only just changed, so the same time later on proves nothing.
    is_fresh: bool,
}

impl Folders {
    /// Call it before looking into the folder, so that no change falls between the two.
    pub fn watch(&self, folder: &Path) {
        let mut stamps = self.stamps.lock().unwrap_or_else(PoisonError::into_inner);
        stamps.entry(folder.to_owned()).or_insert_with(|| {
            let modified = modified(folder);
            let age = modified.and_then(|it| it.elapsed().ok());
            FolderStamp { modified, is_fresh: age.is_some_and(|it| it < TIME_STEP) }
        });
    }

    /// One of the folders that may have changed since they were first watched.
    pub fn changed(&mut self) -> Option<PathBuf> {
        let stamps = self.stamps.get_mut().unwrap_or_else(PoisonError::into_inner);
        let changed =
            stamps.iter().find(|(folder, it)| it.is_fresh || modified(folder) != it.modified);
        changed.map(|it| it.0.clone())
    }
}

fn modified(folder: &Path) -> Option<SystemTime> {
    folder.metadata().and_then(|it| it.modified()).ok()
}
