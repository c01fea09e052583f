//! Replaces a file's contents so that a reader, or a crash, sees all of the old or all of the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Renaming over a symbolic link would replace the link instead of its target.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    let (true, Some(folder)) = (metadata.is_file(), path.parent()) else {
        return Err(io::Error::other("it is not a regular file"));
    };
    // A rename asks only the folder's permission, but a read-only file is meant to stay as it is.
    File::options().write(true).open(&path)?;

    let mut new = tempfile::Builder::new().prefix(".lrmend").tempfile_in(folder)?;
    new.write_all(contents)?;
    keep_owner(new.as_file(), &metadata);
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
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
