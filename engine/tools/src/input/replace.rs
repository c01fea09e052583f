//! Replaces a file's contents so that a reader, or a crash, sees all of the old or all of the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// New contents, written beside the file that they are to replace.
pub struct Replacement<'a> {
    target: PathBuf,
    /// What the file held when it was read.
    old: &'a [u8],
    new: NamedTempFile,
}

impl<'a> Replacement<'a> {
    pub fn new(path: &Path, old: &'a [u8], new: &[u8]) -> io::Result<Replacement<'a>> {
        // Renaming over a symbolic link would replace the link instead of its target.
        let target = fs::canonicalize(path)?;
        if !target.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        // A rename asks only the folder's permission, but a read-only file is meant to stay as it is.
        File::options().write(true).open(&target)?;
        Ok(Replacement { new: sibling(&target, new)?, old, target })
    }

    /// Fails if the file no longer holds what was read, since that save would be lost.
    pub fn commit(self) -> io::Result<()> {
        if fs::read(&self.target)? != self.old {
            return Err(io::Error::other("it has changed since it was read"));
        }
        self.new.persist(&self.target)?;
        Ok(())
    }

    /// Like [`Replacement::commit`], but first saves the old contents beside the file. Returns where.
    pub fn commit_with_backup(self) -> io::Result<PathBuf> {
        let backup = self.back_up().map_err(|error| {
            io::Error::other(format!("its backup failed: {}", super::reason(&error)))
        })?;
        self.commit().inspect_err(|_| drop(fs::remove_file(&backup)))?;
        Ok(backup)
    }

    /// Takes the first free name of `a.c.orig`, `a.c.orig.1` and so on.
    fn back_up(&self) -> io::Result<PathBuf> {
        let mut backup = sibling(&self.target, self.old)?;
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
}

/// A temporary file in the folder of `path`, with the same owner, attributes and permissions.
fn sibling(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let (metadata, folder) = (fs::metadata(path)?, path.parent().unwrap_or(Path::new("")));
    let mut new = tempfile::Builder::new().prefix(".lrmend").tempfile_in(folder)?;
    new.write_all(contents)?;
    keep_owner(new.as_file(), &metadata);
    keep_attributes(path, new.path())?;
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    Ok(new)
}

/// Gives `new` just the extended attributes of `old`. On Linux they include the access control
/// list, of which a new file may have inherited another from its folder.
fn keep_attributes(old: &Path, new: &Path) -> io::Result<()> {
    // Listing fails where the file system has no extended attributes.
    for name in [old, new].into_iter().flat_map(xattr::list).flatten() {
        let copied = xattr::get(old, &name).and_then(|value| match value {
            Some(value) => xattr::set(new, &name, &value),
            None => xattr::remove(new, &name),
        });
        match copied {
            // The system keeps some attributes to itself, such as security labels.
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {}
            other => other?,
        }
    }
    Ok(())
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

#[test]
fn a_save_in_the_meantime_is_not_lost() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    for backs_up in [false, true] {
        fs::write(&path, "old").unwrap();
        let replacement = Replacement::new(&path, b"old", b"new").unwrap();
        fs::write(&path, "own").unwrap();
        let result = if backs_up {
            replacement.commit_with_backup().map(drop)
        } else {
            replacement.commit()
        };
        assert_eq!(result.unwrap_err().to_string(), "it has changed since it was read");
        assert_eq!(fs::read(&path).unwrap(), b"own");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
