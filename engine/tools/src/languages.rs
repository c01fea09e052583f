//! Which language a file is in.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::frontend::Frontend;
use crate::input;

/// Linux reads no more of a `#!` line.
const LONGEST_SHEBANG: usize = 256;
/// These say how a script is run, and not what it is written in.
const SCRIPT_EXTENSIONS: [&str; 2] = ["cgi", "fcgi"];

/// A program's languages. The first reads standard input that has no `#!` line.
///
/// Made from a `Vec`, it also gives the first to any named file of no known language.
#[derive(Debug)]
pub struct Languages {
    all: Vec<Frontend>,
    /// Set if a named file of no known language is refused.
    advice: Option<String>,
}

impl From<Vec<Frontend>> for Languages {
    fn from(all: Vec<Frontend>) -> Languages {
        Languages { all, advice: None }
    }
}

impl Languages {
    /// Refuses a named file of no known language, with `advice` on how to name its language. The
    /// server leaves such a document alone.
    pub fn refusing_others(all: Vec<Frontend>, advice: &str) -> Languages {
        Languages { all, advice: Some(advice.to_owned()) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Frontend> {
        self.all.iter()
    }

    pub(crate) fn first(&self) -> &Frontend {
        &self.all[0]
    }

    pub(crate) fn extensions(&self) -> Vec<String> {
        self.all.iter().flat_map(|it| &it.extensions).cloned().collect()
    }

    /// Whether a regular file has the name or the `#!` line of one of the languages.
    pub(crate) fn recognize(&self, path: &Path) -> bool {
        let start = || {
            let mut start = Vec::with_capacity(LONGEST_SHEBANG);
            File::open(path).ok()?.take(LONGEST_SHEBANG as u64).read_to_end(&mut start).ok()?;
            Some(start)
        };
        self.by_name(path).is_some()
            || (may_be_script(path) && start().is_some_and(|it| self.by_shebang(&it).is_some()))
    }

    /// The language of a file that the user has asked for, or why it is refused.
    pub(crate) fn of_named_file(&self, path: &Path, bytes: &[u8]) -> Result<&Frontend, String> {
        let by_shebang = || self.by_shebang(bytes).filter(|_| may_be_script(path));
        match (self.by_name(path).or_else(by_shebang), &self.advice) {
            (Some(language), _) => Ok(language),
            (None, Some(advice)) if !input::is_stdin(path) => {
                Err(format!("its language is not known; {advice}"))
            }
            (None, _) => Ok(self.first()),
        }
    }

    fn by_name(&self, path: &Path) -> Option<&Frontend> {
        let by_extension = || {
            let extension = path.extension()?;
            let is_same = |it: &String| extension.eq_ignore_ascii_case(it);
            self.all.iter().find(|it| it.extensions.iter().any(is_same))
        };
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        self.all
            .iter()
            .find(|it| it.file_names.iter().any(|it| has_name((path, name), it)))
            .or_else(by_extension)
    }

    fn by_shebang(&self, bytes: &[u8]) -> Option<&Frontend> {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_SHEBANG)]);
        let program = interpreter(&start)?;
        self.all.iter().find(|it| it.interpreters.iter().any(|it| it == program))
    }

    /// The language of an editor's document. The editor's id goes before the file's name.
    #[cfg(feature = "server")]
    pub(crate) fn of_document(&self, id: &str, path: &Path, bytes: &[u8]) -> Option<&Frontend> {
        let by_file = self.of_named_file(path, bytes).ok();
        by_file
            .filter(|it| it.has_language_id(id))
            .or_else(|| self.all.iter().find(|it| it.name() == id))
            .or_else(|| self.all.iter().find(|it| it.has_language_id(id)))
            .or(by_file)
    }

    pub(crate) fn projects(&self) -> impl Iterator<Item = &dyn crate::frontend::AnyProject> {
        self.all.iter().filter_map(Frontend::project)
    }
}

/// Whether a file has a name as [`Frontend::with_file_names`] takes it.
fn has_name((path, name): (&Path, &[u8]), pattern: &str) -> bool {
    let (folder, pattern) =
        pattern.split_once('/').map_or((None, pattern), |it| (Some(it.0), it.1));
    let is_match = match pattern.split_once('*') {
        Some((start, end)) => {
            name.strip_prefix(start.as_bytes()).is_some_and(|it| it.ends_with(end.as_bytes()))
        }
        None => name == pattern.as_bytes(),
    };
    // The path does not name the folder if that is the current one.
    let is_in = |folder| {
        std::path::absolute(path).is_ok_and(|it| it.parent().is_some_and(|it| it.ends_with(folder)))
    };
    is_match && folder.is_none_or(is_in)
}

/// An unknown extension overrules a `#!` line: the file is then a template, a backup or the source
/// of a script in another language.
fn may_be_script(path: &Path) -> bool {
    path.extension().is_none_or(|extension| SCRIPT_EXTENSIONS.iter().any(|&it| extension == it))
}

/// The program that a text's `#!` line runs, without its folder and its version.
fn interpreter(text: &str) -> Option<&str> {
    let line =
        text.trim_start_matches('\u{feff}').strip_prefix("#!")?.split(['\r', '\n']).next()?;
    let is_for_env = |word: &&str| word.starts_with('-') || word.contains('=');
    let words = line.split_whitespace().filter(|word| !is_for_env(word));
    let program = words.filter_map(|word| word.rsplit('/').next()).find(|&it| it != "env")?;
    Some(program.split(|it: char| it.is_ascii_digit()).next()?.trim_end_matches('-'))
}

#[test]
fn an_interpreter_has_no_folder_version_or_options() {
    let lines =
        ["#!/bin/sh", "#! /bin/sh5.1 -e\r\n", "#!/usr/bin/env -S A=/b sh-2 c", "#!env sh\rx"];
    assert_eq!(lines.map(interpreter), [Some("sh"); 4]);
    assert_eq!(["# !/bin/sh", "#!\nsh", "#!/usr/bin/env", ""].map(interpreter), [None; 4]);
}
