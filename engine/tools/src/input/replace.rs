//! Replaces a file's contents so that a reader, or a crash, sees all of the old or all of the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// New contents, written beside the file that they are to replace.
pub struct Replacement {
    target: PathBuf,
    new: NamedTempFile,
}

impl Replacement {
    pub fn new(path: &Path, contents: &[u8]) -> io::Result<Replacement> {
        // Renaming over a symbolic link would replace the link instead of its target.
        let target = fs::canonicalize(path)?;
        if !target.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        // A rename asks only the folder's permission, but a read-only file is meant to stay as it is.
        File::options().write(true).open(&target)?;
        Ok(Replacement { new: sibling(&target, contents)?, target })
    }

    /// Saves `contents` beside the file, as `a.c.orig`, or else `a.c.orig.1` and so on. It takes no
    /// name that is in use. Returns its path.
    pub fn back_up(&self, contents: &[u8]) -> io::Result<PathBuf> {
        let mut backup = sibling(&self.target, contents)?;
        let mut path = self.target.with_added_extension("orig");
        for number in 1_u64.. {
            match backup.persist_noclobber(&path) {
                Ok(_) => break,
                Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => {
                    backup = taken.file
                }
                Err(failed) => return Err(failed.error),
            }
            path = self.target.with_added_extension(format!("orig.{number}"));
        }
        Ok(path)
    }

    pub fn commit(self) -> io::Result<()> {
        self.new.persist(&self.target)?;
        Ok(())
    }
}

/// A temporary file in the folder of `path`, with the same owner and permissions.
fn sibling(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let (metadata, folder) = (fs::metadata(path)?, path.parent().unwrap_or(Path::new("")));
    let mut new = tempfile::Builder::new().prefix(".lrmend").tempfile_in(folder)?;
    new.write_all(contents)?;
    keep_owner(new.as_file(), &metadata);
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    Ok(new)
}

/// Does what it can: only root may give a file away, and only a member may set its group.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), None);
    let _ = fchown(file, None, Some(old.gid()));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}
