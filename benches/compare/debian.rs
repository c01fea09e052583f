//! Real projects from Debian 12: C from source packages, and scripts from those that are installed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::corpus::{File, files_under, output_of, scratch};

const RELEASE: &str = "bookworm";

pub struct Package {
    pub project: &'static str,
    name: &'static str,
    /// Or single files.
    folders: &'static [&'static str],
}

/// Some projects in one language.
pub struct Listing {
    pub language: &'static str,
    extensions: &'static [&'static str],
    /// Downloads a package into one folder, and unpacks it into another.
    fetch: fn(&str, &Path, &Path) -> Result<()>,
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
    fetch: fetch_source,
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
    fetch: fetch_binary,
    packages: &[
        package("Django", "python3-django", &["usr/lib/python3"]),
        package("Rich", "python3-rich", &["usr/lib/python3"]),
        package("pytest", "python3-pytest", &["usr/lib/python3"]),
    ],
};

pub const JAVASCRIPT: Listing = Listing {
    language: "JavaScript",
    extensions: &["js"],
    fetch: fetch_binary,
    packages: &[
        package("ESLint", "eslint", &["usr/share/nodejs/eslint/lib"]),
        package("three.js", "libjs-three", &["usr/share/javascript/three/examples/jsm"]),
        package("Undici", "node-undici", &["usr/share/nodejs/undici/lib"]),
    ],
};

pub const LUA: Listing = Listing {
    language: "Lua",
    extensions: &["lua"],
    fetch: fetch_binary,
    packages: &[
        package("Penlight", "lua-penlight", &["usr/share/lua/5.1"]),
        package("LuaRocks", "luarocks", &["usr/share/lua/5.1"]),
        package("awesome", "awesome", &["usr/share/awesome/lib"]),
    ],
};

/// Projects that lrmend was not tuned on. One that guides a change must leave these lists.
pub mod unseen {
    use super::{Listing, package};

    pub const C: Listing = Listing {
        packages: &[
            package("e2fsprogs", "e2fsprogs", &[""]),
            package("lighttpd", "lighttpd", &["src"]),
            package("rsync", "rsync", &[""]),
            package("tmux", "tmux", &[""]),
        ],
        ..super::C
    };

    pub const PYTHON: Listing = Listing {
        packages: &[
            package("Mercurial", "mercurial-common", &["usr/lib/python3/dist-packages/hgext"]),
            package("Scapy", "python3-scapy", &["usr/lib/python3/dist-packages/scapy/layers"]),
            package("Twisted", "python3-twisted", &["usr/lib/python3/dist-packages/twisted/web"]),
        ],
        ..super::PYTHON
    };

    pub const JAVASCRIPT: Listing = Listing {
        packages: &[
            package("Less", "node-less", &["usr/share/nodejs/less/lib"]),
            package("Lodash", "node-lodash", &["usr/share/nodejs/lodash-es"]),
            // Its sandbox is left out, which is mostly one string.
            package(
                "PDF.js",
                "libjs-pdf",
                &[
                    "usr/share/javascript/pdf/build/pdf.js",
                    "usr/share/javascript/pdf/build/pdf.worker.js",
                ],
            ),
            package("Terser", "node-terser", &["usr/share/nodejs/terser/lib"]),
        ],
        ..super::JAVASCRIPT
    };

    #[cfg(feature = "fastest-peers")]
    pub const JSON: Listing = Listing {
        language: "JSON",
        extensions: &["json"],
        fetch: super::fetch_binary,
        packages: &[
            package(
                "Botocore",
                "python3-botocore",
                &[
                    "usr/lib/python3/dist-packages/botocore/data/iam",
                    "usr/lib/python3/dist-packages/botocore/data/s3",
                ],
            ),
            package("Can I use", "node-caniuse-db", &["usr/share/nodejs/caniuse-db/features-json"]),
        ],
    };
}

impl Listing {
    pub fn files_of(&self, package: &Package) -> Result<Vec<File>> {
        let root = scratch("debian")?.join(package.name);
        if !root.exists() {
            // The root comes to exist only once it is complete.
            let download = tempfile::tempdir_in(scratch("debian")?)?;
            let unpacked = download.path().join("unpacked");
            fs::create_dir(&unpacked)?;
            (self.fetch)(package.name, download.path(), &unpacked)?;
            fs::rename(unpacked, &root)?;
        }
        let mut paths = Vec::new();
        for path in package.folders.iter().map(|it| root.join(it)) {
            match path.is_file() {
                true => paths.push(path),
                false => paths.extend(files_under(&path, self.extensions)?),
            }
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

fn fetch_binary(name: &str, download: &Path, unpacked: &Path) -> Result<()> {
    output_of(Command::new("apt-get").args(["download", name]).current_dir(download))?;
    let archive = find(download, |file| file.ends_with(".deb"))?;
    output_of(Command::new("dpkg-deb").arg("--extract").arg(archive).arg(unpacked)).map(drop)
}

fn fetch_source(name: &str, download: &Path, unpacked: &Path) -> Result<()> {
    output_of(
        apt()?.args(["source", "--download-only", "--only-source", name]).current_dir(download),
    )?;
    let archive = find(download, |file| file.contains(".orig.tar.") && !file.ends_with(".asc"))?;
    let mut tar = Command::new("tar");
    tar.arg("-xf").arg(archive).args(["--strip-components=1", "--wildcards", "*.[ch]"]);
    output_of(tar.current_dir(unpacked)).map(drop)
}

fn find(folder: &Path, is_archive: impl Fn(&str) -> bool) -> Result<PathBuf> {
    let found =
        fs::read_dir(folder)?.flatten().find(|it| is_archive(&it.file_name().to_string_lossy()));
    Ok(found.ok_or("apt-get has fetched no archive")?.path())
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
