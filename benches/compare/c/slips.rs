//! Seeded slips in real files. One counts only if the system's compiler, with the headers, objects.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use lrmend::Edit;
use rayon::prelude::*;

use super::tokens::{Class, Token, tokenize};
use super::{apply, edit, line_end};
use crate::Result;
use crate::corpus::{Corpus, File, Project, compiler, scratch};
use crate::random::Random;

const SLIPS_PER_KIND: usize = 30;
/// Most attempts succeed. This only stops a compiler with other messages from being asked for ever.
const MOST_ATTEMPTS: usize = 50 * SLIPS_PER_KIND;
/// Files of a size that people edit.
const FILE_BYTES: Range<usize> = 3_000..80_000;

pub const STRAY_MARKS: [&str; 10] = [";", ",", ".", "(", ")", "{", "}", "[", "]", "="];
/// What is typed in place of a mark: a neighbouring key, or the same key with or without shift.
const MISTAKEN_MARKS: [(&str, &[&str]); 7] = [
    (";", &[",", ":"]),
    (",", &[";", "."]),
    ("(", &["[", "{"]),
    (")", &["]", "}"]),
    ("]", &[")", "}"]),
    ("{", &["(", "["]),
    ("}", &[")", "]"]),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Dropped { name: &'static str, marks: &'static [&'static str] },
    DroppedOperand,
    StrayMark,
    WrongMark,
    MisspeltKeyword,
    OpenString,
    HalfTypedLine,
}

pub const KINDS: [Kind; 10] = [
    Kind::Dropped { name: "dropped `;`", marks: &[";"] },
    Kind::Dropped { name: "dropped bracket", marks: &["(", ")", "[", "]"] },
    Kind::Dropped { name: "dropped brace", marks: &["{", "}"] },
    Kind::Dropped { name: "dropped comma", marks: &[","] },
    Kind::DroppedOperand,
    Kind::StrayMark,
    Kind::WrongMark,
    Kind::MisspeltKeyword,
    Kind::OpenString,
    Kind::HalfTypedLine,
];

pub struct Slip<'a> {
    pub kind: Kind,
    pub file: &'a File,
    pub edit: Edit,
}

impl Slip<'_> {
    pub fn broken_text(&self) -> String {
        apply(&self.file.text, [&self.edit])
    }
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Dropped { name, .. } => name,
            Kind::DroppedOperand => "dropped operand",
            Kind::StrayMark => "stray mark",
            Kind::WrongMark => "wrong mark",
            Kind::MisspeltKeyword => "misspelt keyword",
            Kind::OpenString => "open string",
            Kind::HalfTypedLine => "half-typed line",
        }
    }

    /// A slip at one of the tokens, if any suits. It may happen to leave the text valid.
    pub fn damage(self, text: &str, tokens: &[Token<'_>], random: &mut Random) -> Option<Edit> {
        let suitable: Vec<&Token<'_>> = tokens.iter().filter(|it| self.suits(it)).collect();
        let token = (!suitable.is_empty()).then(|| *random.pick(&suitable))?;
        let Range { start, end } = token.range;
        Some(match self {
            Kind::Dropped { .. } | Kind::DroppedOperand => edit(start..end, " "),
            Kind::StrayMark => edit(end..end, format!(" {} ", random.pick(&STRAY_MARKS))),
            Kind::WrongMark => edit(start..end, *random.pick(mistaken_marks(token.text)?)),
            Kind::MisspeltKeyword => {
                let at = start + random.below(token.text.len() - 1);
                let swapped = [&text[at + 1..at + 2], &text[at..at + 1]].concat();
                edit(at..at + 2, &swapped[..1 + random.below(2)])
            }
            Kind::OpenString => edit(end - 1..end, ""),
            Kind::HalfTypedLine => {
                let line_end = line_end(text, end);
                edit(end..tokens.iter().rfind(|it| it.range.start < line_end)?.range.end, "")
            }
        })
    }

    fn suits(self, token: &Token<'_>) -> bool {
        match self {
            Kind::Dropped { marks, .. } => marks.contains(&token.text),
            Kind::DroppedOperand => token.class == Class::Operand,
            Kind::StrayMark | Kind::HalfTypedLine => true,
            Kind::WrongMark => mistaken_marks(token.text).is_some(),
            Kind::MisspeltKeyword => token.class == Class::Keyword && token.text.len() > 3,
            Kind::OpenString => token.class == Class::String,
        }
    }
}

fn mistaken_marks(mark: &str) -> Option<&'static [&'static str]> {
    MISTAKEN_MARKS.iter().find(|(meant, _)| *meant == mark).map(|(_, typed)| *typed)
}

/// A slip as it is cached: the file, the bytes that are replaced, and their replacement.
type Record = (PathBuf, Range<usize>, String);

/// As many slips of each kind, in the order of [`KINDS`].
pub fn confirmed(corpus: &Corpus, seed: u64) -> Result<Vec<Slip<'_>>> {
    let units = corpus.projects.iter().flat_map(Project::units);
    let files: Vec<&File> = units.filter(|it| FILE_BYTES.contains(&it.text.len())).collect();
    if files.is_empty() {
        return Err("`cc` compiles none of the files".into());
    }
    let cache = scratch("slips")?.join(format!("{SLIPS_PER_KIND}-of-seed-{seed}.json"));
    if !cache.exists() {
        eprintln!("Confirming the slips of seed {seed} with `cc`, once");
        let mut random = Random::new(seed);
        let jobs = KINDS.map(|kind| (kind, random.split()));
        let records = jobs.into_par_iter().map(|(kind, random)| search(kind, &files, random));
        fs::write(&cache, serde_json::to_vec(&records.collect::<Result<Vec<_>>>()?)?)?;
    }
    let records: Vec<Vec<Record>> = serde_json::from_slice(&fs::read(&cache)?)?;
    let mut slips = Vec::new();
    for (kind, records) in KINDS.into_iter().zip(records) {
        for (path, range, text) in records {
            let file = files.iter().find(|file| file.path == path);
            let file = file.ok_or(format!("{} is stale: remove it", cache.display()))?;
            slips.push(Slip { kind, file, edit: edit(range, text) });
        }
    }
    Ok(slips)
}

fn search(kind: Kind, files: &[&File], mut random: Random) -> Result<Vec<Record>> {
    let mut records = Vec::new();
    for _ in 0..MOST_ATTEMPTS {
        let file = *random.pick(files);
        let Some(edit) = kind.damage(&file.text, &tokenize(&file.text), &mut random) else {
            continue;
        };
        let slip = Slip { kind, file, edit };
        if is_syntax_error(&slip)? {
            records.push((file.path.clone(), slip.edit.range.into(), slip.edit.text));
        }
        if records.len() == SLIPS_PER_KIND {
            return Ok(records);
        }
    }
    Err(format!("`cc` confirms too few slips of the kind: {}", kind.name()).into())
}

fn is_syntax_error(slip: &Slip<'_>) -> Result<bool> {
    let broken = tempfile::Builder::new().suffix(".c").tempfile_in(scratch("slips")?)?;
    fs::write(&broken, slip.broken_text())?;
    let headers = slip.file.path.parent().unwrap_or(Path::new("."));
    let output =
        compiler().args(["-fsyntax-only", "-I"]).arg(headers).arg(broken.path()).output()?;
    // Compilers word these two in many ways. Any other error might be one of types.
    let is_syntactic = matches!(slip.kind, Kind::MisspeltKeyword | Kind::OpenString)
        || String::from_utf8_lossy(&output.stderr).contains("error: expected");
    Ok(!output.status.success() && is_syntactic)
}
