//! Real C projects, read in place from the crates that vendor them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::Result;

struct Source {
    project: &'static str,
    package: &'static str,
    version: &'static str,
    folder: &'static str,
    /// How many folders down the `.c` files are that compile with no configuration.
    unit_depth: Option<usize>,
}

#[rustfmt::skip]
const SOURCES: [Source; 5] = [
    Source { project: "Lua", package: "lua-src", version: "551.1.1", folder: "lua-5.4.9", unit_depth: Some(0) },
    Source { project: "zlib", package: "libz-sys", version: "1.1.33", folder: "src/zlib", unit_depth: Some(0) },
    Source { project: "zstd", package: "zstd-sys", version: "2.2.0", folder: "zstd/lib", unit_depth: Some(1) },
    Source { project: "libgit2", package: "libgit2-sys", version: "0.18.9", folder: "libgit2/src", unit_depth: None },
    Source { project: "SQLite", package: "libsqlite3-sys", version: "0.41.0", folder: "sqlite3", unit_depth: Some(0) },
];

pub struct Corpus {
    pub projects: Vec<Project>,
}

pub struct Project {
    pub name: &'static str,
    pub folder: PathBuf,
    /// Every `.c` and `.h` file.
    pub raw: Vec<File>,
    /// The output of `cc -E -P` for each file that compiles, under the path of that file.
    pub preprocessed: Vec<File>,
}

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

impl Corpus {
    pub fn load() -> Result<Corpus> {
        let packages = fetch()?;
        let load = |source: &Source| {
            let package = packages.iter().find(|package| package["name"] == source.package);
            let manifest = package.and_then(|package| package["manifest_path"].as_str());
            let manifest = manifest.ok_or(format!("Cargo did not fetch {}", source.package))?;
            Project::load(source, Path::new(manifest).with_file_name(source.folder))
        };
        Ok(Corpus { projects: SOURCES.iter().map(load).collect::<Result<_>>()? })
    }

    pub fn project(&self, name: &str) -> Result<&Project> {
        let found = self.projects.iter().find(|project| project.name == name);
        Ok(found.ok_or(format!("there is no project {name}"))?)
    }

    /// A raw file, by the names of its project and itself.
    pub fn file(&self, project: &str, name: &str) -> Result<&File> {
        let found = self.project(project)?.raw.iter().find(|file| file.path.ends_with(name));
        Ok(found.ok_or(format!("{project} has no {name}"))?)
    }
}

impl Project {
    fn load(source: &Source, folder: PathBuf) -> Result<Project> {
        let paths = files_under(&folder, &["c", "h"])?;
        let raw: Vec<File> = paths.into_iter().map(File::read).collect::<Result<_>>()?;
        let is_unit = |file: &&File| {
            let depth = file.path.components().count() - folder.components().count() - 1;
            Some(depth) == source.unit_depth && file.path.extension().is_some_and(|it| it == "c")
        };
        let cache = scratch(&format!("{}-{}", source.package, source.version))?;
        let units = raw.par_iter().filter(is_unit);
        let preprocessed = units.filter_map(|unit| preprocess(unit, &folder, &cache).transpose());
        let preprocessed = preprocessed.collect::<Result<_>>()?;
        Ok(Project { name: source.project, folder, raw, preprocessed })
    }

    /// The raw files that the system's compiler accepts.
    pub fn units(&self) -> impl Iterator<Item = &File> {
        self.raw.iter().filter(|raw| self.preprocessed.iter().any(|it| it.path == raw.path))
    }
}

impl File {
    pub fn read(path: PathBuf) -> Result<File> {
        let bytes = fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(File { path, text })
    }
}

/// A folder under `target` that lasts from one run to the next.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare").join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// The system's C compiler, with no warnings and its messages in English.
pub fn compiler() -> Command {
    let mut command = Command::new("cc");
    command.arg("-w").env("LC_ALL", "C");
    command
}

/// What a command prints, or its complaint if it fails.
pub fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} ended with {}: {complaint}", output.status).into());
    }
    Ok(output.stdout)
}

/// Has Cargo download and unpack the crates, but not build them. Returns their metadata.
fn fetch() -> Result<Vec<serde_json::Value>> {
    let folder = scratch("sources")?;
    let mut manifest = String::from("[package]\nname = 'sources'\nedition = '2024'\n");
    manifest += "[lib]\npath = 'lib.rs'\n[workspace]\n[dependencies]\n";
    for Source { package, version, .. } in &SOURCES {
        manifest +=
            &format!("{package} = {{ version = '={version}', default-features = false }}\n");
    }
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("lib.rs"), "")?;
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--quiet", "--format-version=1"]).current_dir(folder);
    let mut metadata: serde_json::Value = serde_json::from_slice(&output_of(&mut cargo)?)?;
    Ok(serde_json::from_value(metadata["packages"].take())?)
}

pub fn files_under(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_under(&path, extensions)?);
        } else if path.is_file()
            && extensions.iter().any(|it| path.extension() == Some(it.as_ref()))
        {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// A unit that does not compile is cached as an empty file, so that it is tried only once.
fn preprocess(unit: &File, folder: &Path, cache: &Path) -> Result<Option<File>> {
    let name = unit.path.strip_prefix(folder)?.to_string_lossy().replace(['/', '\\'], "-");
    let cached = cache.join(name).with_extension("i");
    if !cached.exists() {
        let checked = compiler().arg("-fsyntax-only").arg(&unit.path).output();
        let text = match checked.map_err(|error| format!("cannot run `cc`: {error}"))? {
            checked if !checked.status.success() => Vec::new(),
            _ => output_of(compiler().args(["-E", "-P"]).arg(&unit.path))?,
        };
        fs::write(&cached, text)?;
    }
    let text = File::read(cached)?.text;
    Ok((!text.is_empty()).then(|| File { path: unit.path.clone(), text }))
}
