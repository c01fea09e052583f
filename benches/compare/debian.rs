//! Large projects, from the upstream archives of Debian 12's source packages.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::corpus::{File, files_under, output_of, scratch};

const RELEASE: &str = "bookworm";

pub struct Package {
    pub project: &'static str,
    name: &'static str,
    folders: &'static [&'static str],
}

/// Some projects in one language.
pub struct Listing {
    pub language: &'static str,
    extensions: &'static [&'static str],
    pub packages: &'static [Package],
}

const fn package(
    project: &'static str,
    name: &'static str,
    folders: &'static [&'static str],
) -> Package {
    Package { project, name, folders }
}

pub const C: Listing = Listing {
    language: "C",
    extensions: &["c", "h"],
    packages: &[
        package("CPython", "python3.11", &["Include", "Modules", "Objects", "Parser", "Python"]),
        package("FFmpeg", "ffmpeg", &["libavcodec", "libavformat", "libavutil"]),
        package("BusyBox", "busybox", &[""]),
        package("nginx", "nginx", &["src"]),
        package("Git", "git", &[""]),
    ],
};

pub const PYTHON: Listing = Listing {
    language: "Python",
    extensions: &["py"],
    packages: &[
        package("Django", "python-django", &["django"]),
        package("Rich", "rich", &["rich"]),
        package("pytest", "pytest", &["src"]),
    ],
};

pub const JAVASCRIPT: Listing = Listing {
    language: "JavaScript",
    extensions: &["js"],
    packages: &[
        package("ESLint", "eslint", &["lib"]),
        package("three.js", "three.js", &["src"]),
        package("Undici", "node-undici", &["lib"]),
    ],
};

pub const LUA: Listing = Listing {
    language: "Lua",
    extensions: &["lua"],
    packages: &[
        package("Penlight", "lua-penlight", &["lua"]),
        package("LuaRocks", "luarocks", &["src"]),
        package("awesome", "awesome", &["lib"]),
    ],
};

impl Listing {
    pub fn files_of(&self, package: &Package) -> Result<Vec<File>> {
        let root = scratch("debian")?.join(package.name);
        if !root.exists() {
            unpack(package.name, self.extensions, &root)?;
        }
        let mut paths = Vec::new();
        for folder in package.folders {
            paths.extend(files_under(&root.join(folder), self.extensions)?);
        }
        paths.into_iter().map(File::read).collect()
    }

    pub fn files(&self) -> Result<Vec<File>> {
        let each = self.packages.iter().map(|package| self.files_of(package));
        Ok(each.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The projects' names, for a sentence.
    pub fn projects(&self) -> String {
        self.packages.iter().map(|package| package.project).collect::<Vec<_>>().join(", ")
    }
}

/// `root` comes to exist only once it is complete.
fn unpack(name: &str, extensions: &[&str], root: &Path) -> Result<()> {
    let download = tempfile::tempdir_in(scratch("debian")?)?;
    output_of(
        apt()?.args(["source", "--download-only", "--only-source", name]).current_dir(&download),
    )?;
    let is_upstream = |path: &PathBuf| {
        path.to_string_lossy().contains(".orig.tar.")
            && path.extension().is_some_and(|it| it != "asc")
    };
    let archive = fs::read_dir(&download)?.flatten().map(|entry| entry.path()).find(is_upstream);
    let archive = archive.ok_or(format!("Debian's {name} has no upstream archive"))?;
    let unpacked = download.path().join("unpacked");
    fs::create_dir(&unpacked)?;
    let mut tar = Command::new("tar");
    tar.arg("-xf").arg(archive).args(["--strip-components=1", "--wildcards"]);
    output_of(tar.args(extensions.iter().map(|it| format!("*.{it}"))).current_dir(&unpacked))?;
    Ok(fs::rename(unpacked, root)?)
}

/// `apt-get` with a list of source packages of its own, from the mirror that the system uses.
fn apt() -> Result<Command> {
    let folder = scratch("debian/apt")?;
    let (sources, stamp) = (folder.join("sources.list"), folder.join("updated"));
    let command = || {
        let mut apt = Command::new("apt-get");
        apt.arg(format!("-oDir::Etc::SourceList={}", sources.display()));
        apt.args(
            ["Dir::State::Lists", "Dir::Cache"]
                .map(|key| format!("-o{key}={}", folder.join("lists").display())),
        );
        apt.arg("-oDir::Etc::SourceParts=-");
        apt
    };
    if !stamp.exists() {
        let mut ask = Command::new("apt-get");
        ask.args(["indextargets", "--no-release-info", "--format=$(REPO_URI)"]);
        let mirrors = String::from_utf8(output_of(ask.arg(format!("Release: {RELEASE}")))?)?;
        let mirror = mirrors.lines().next().ok_or("these sections need Debian 12's apt")?;
        fs::write(&sources, format!("deb-src {mirror} {RELEASE} main\n"))?;
        fs::create_dir_all(folder.join("lists/partial"))?;
        output_of(command().args(["update", "--error-on=any"]))?;
        fs::write(stamp, "")?;
    }
    Ok(command())
}
