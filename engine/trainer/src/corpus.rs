//! Published code, from the Debian packages in `packages.txt`.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

const PACKAGES: &str = include_str!("../packages.txt");
/// Files of other sizes are mostly stubs, or generated.
const FILE_BYTES: std::ops::Range<u64> = 1000..100_000;

/// The files of each package in one part of the list. A package that `cache` lacks is downloaded.
pub fn files(cache: &Path, part: &str, suffix: &str) -> io::Result<Vec<Vec<PathBuf>>> {
    let lines = PACKAGES.lines().filter_map(|it| it.strip_prefix(&format!("{part} {suffix} ")));
    let files_of = |package: &str| {
        let entries = walkdir::WalkDir::new(fetch(cache, package)?).sort_by_file_name();
        let is_wanted = |entry: &walkdir::DirEntry| {
            entry.path().extension().is_some_and(|it| it == suffix)
                && entry.metadata().is_ok_and(|it| it.is_file() && FILE_BYTES.contains(&it.len()))
        };
        let files: Vec<PathBuf> =
            entries.into_iter().flatten().filter(is_wanted).map(|it| it.into_path()).collect();
        if files.is_empty() {
            return Err(io::Error::other(format!("the package {package} has no .{suffix} file")));
        }
        Ok(files)
    };
    lines.flat_map(str::split_whitespace).map(files_of).collect()
}

fn fetch(cache: &Path, package: &str) -> io::Result<PathBuf> {
    let (folder, scratch) = (cache.join(package), cache.join(format!("{package}.partial")));
    if !folder.exists() {
        std::fs::create_dir_all(&scratch)?;
        let script = r#"apt-get download -qq "$1" && dpkg-deb --extract ./*.deb files"#;
        if !Command::new("sh")
            .args(["-c", script, "sh", package])
            .current_dir(&scratch)
            .status()?
            .success()
        {
            return Err(io::Error::other(format!("apt-get could not download {package}")));
        }
        std::fs::rename(scratch.join("files"), &folder)?;
        std::fs::remove_dir_all(scratch)?;
    }
    Ok(folder)
}
