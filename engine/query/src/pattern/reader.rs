//! Parses a snippet with the language's own grammar.
//!
//! Each hole is filled with a name, or with other short code where no name fits, and the snippet is
//! put into a context. It may have several readings: `function f() {}` is a declaration and an
//! expression, and should match both.

use std::cell::OnceCell;
use std::ops::Range;

use lrmend::{Diagnostic, Options, Parse, Table, TextRange, TextSize};

use super::contexts::{self, Context, Derived};
use super::snippet::{Hole, Snippet};
use crate::kinds::{Class, Kinds};
use crate::syntax::{Cursor, Filling, Syntax, text_range};
use crate::{ParseText, QueryError};

/// For one snippet. Each parse also counts as [`PARSE_COST`] bytes.
const MOST_PARSED_BYTES: usize = 2 << 20;
const PARSE_COST: usize = 1000;
/// Only the place of an error matters, so little is spent on its repair.
const REPAIR_STEPS: usize = 100;
/// A hole is first filled with a name, with a `;` after it and without.
const NAME_FILLERS: usize = 2;
/// How many other fillers are tried in the many contexts that are not general.
const FEW_FILLERS: usize = 4;

pub struct Reader<'l> {
    language: &'l dyn ParseText,
    pub kinds: Kinds,
    derived: OnceCell<Derived>,
}

/// A snippet in a context, with its holes filled.
#[derive(Default)]
pub struct Draft {
    pub text: String,
    /// Of the snippet, and of each filler.
    pub range: TextRange,
    pub holes: Vec<TextRange>,
    /// For each byte of `range`, the offset in the snippet's code.
    pub origins: Vec<usize>,
}

/// One way in which a snippet parses.
pub struct Reading {
    pub draft: Draft,
    pub parse: Parse,
    /// The snippet's code, which one element or a run of siblings fills.
    pub code: TextRange,
    /// It is several statements or the like.
    pub is_run: bool,
}

/// The search for the readings of one snippet.
struct Attempt<'a> {
    reader: &'a Reader<'a>,
    snippet: &'a Snippet,
    /// How many fillers besides a name are tried.
    other_fillers: usize,
    bytes_left: usize,
    /// The error that got furthest, with its offset in the code.
    furthest: Option<(usize, QueryError)>,
}

impl<'l> Reader<'l> {
    pub fn new(language: &'l dyn ParseText) -> Reader<'l> {
        Reader { language, kinds: Kinds::new(language.parse_table()), derived: OnceCell::new() }
    }

    fn derived(&self) -> &Derived {
        self.derived.get_or_init(|| contexts::derive(self.table().for_errors().raw()))
    }

    pub fn table(&self) -> &Table {
        &self.kinds.table
    }

    /// At least one reading.
    pub fn read(&self, snippet: &Snippet) -> Result<Vec<Reading>, QueryError> {
        let (bytes_left, furthest) = (MOST_PARSED_BYTES, None);
        let mut attempt = Attempt { reader: self, snippet, other_fillers: 0, bytes_left, furthest };
        let whole_file = Context { is_general: true, ..Context::default() };
        let has_terminator = !self.kinds.anonymous(";").is_empty();
        let endings = &["", ";"][..1 + usize::from(has_terminator)];
        // A tree-sitter grammar takes long to give its contexts, and mostly allows any code in a file.
        if !self.table().raw().shaping.visibilities.is_empty()
            && let Some(reading) = endings.iter().find_map(|it| attempt.read(&whole_file, it))
        {
            return Ok(vec![reading]);
        }
        let all = || std::iter::once(&whole_file).chain(&self.derived().contexts);
        for other_fillers in [0, usize::MAX] {
            attempt.other_fillers = other_fillers;
            for ending in endings {
                let general = all().filter(|it| it.is_general);
                let mut readings: Vec<_> =
                    general.filter_map(|it| attempt.read(it, ending)).collect();
                if let Some(is_run) = readings.iter().map(|it| it.is_run).min() {
                    readings.retain(|it| it.is_run == is_run);
                    return Ok(readings);
                }
            }
        }
        attempt.other_fillers = FEW_FILLERS;
        if let Some(reading) = all().filter(|it| !it.is_general).find_map(|it| attempt.read(it, ""))
        {
            return Ok(vec![reading]);
        }
        let whole = 0..snippet.code.len();
        let incomplete = || snippet.error(whole, "this is no whole piece of code");
        Err(attempt.furthest.map_or_else(incomplete, |it| it.1))
    }
}

impl Attempt<'_> {
    /// Gives the hole before an error its next filler, until there is no error.
    fn read(&mut self, context: &Context, ending: &str) -> Option<Reading> {
        let (Reader { language, kinds, .. }, holes) = (self.reader, &self.snippet.holes);
        let mut options = Options::default();
        (options.start, options.recover) = (context.start.clone(), false);
        options.repair_steps = REPAIR_STEPS;
        let mut choices = vec![0; holes.len()];
        loop {
            let draft = self.draft(context, &choices, ending)?;
            self.bytes_left = self.bytes_left.checked_sub(PARSE_COST + draft.text.len())?;
            let parse = language.parse_text(&draft.text, &options);
            let syntax = Syntax::new(kinds, &draft.text, &parse);
            let has_names = choices.iter().all(|&it| it < NAME_FILLERS);
            let blamed = if let Some(error) = parse.diagnostics().first() {
                if has_names {
                    self.note(&draft, error);
                }
                self.hole_before(&draft, error.range.start())?
            } else if let Some(hole) = self.misread_hole(&draft, &syntax) {
                if has_names && context.is_general {
                    self.note_joined(&draft, &syntax, hole);
                }
                hole
            } else {
                let (code, is_run) = locate(&syntax, context, draft.range)?;
                return Some(Reading { draft, parse, code, is_run });
            };
            choices[blamed] += 1;
        }
    }

    /// `None` if a hole has run out of fillers.
    fn draft(&self, context: &Context, choices: &[usize], ending: &str) -> Option<Draft> {
        let Snippet { code, holes, .. } = self.snippet;
        let mut draft = Draft { text: context.prefix.clone(), ..Draft::default() };
        for (index, part) in self.snippet.parts().enumerate() {
            for (offset, character) in code[part.clone()].char_indices() {
                draft.text.push(character);
                draft.text += if character == '\n' { &context.margin } else { "" };
                draft.origins.resize(draft.text.len() - context.prefix.len(), part.start + offset);
            }
            if let Some(hole) = holes.get(index) {
                let start = draft.text.len();
                draft.text += &self.filler(index, choices[index])?;
                draft.holes.push(text_range(start..draft.text.len()));
                draft.origins.resize(draft.text.len() - context.prefix.len(), hole.range.start);
            }
        }
        draft.range = text_range(context.prefix.len()..draft.text.len());
        draft.text.extend([ending, &context.suffix, "\n"]);
        Some(draft)
    }

    /// A run of statements gets the `;` first, since a bare name may join the statement after it.
    fn filler(&self, index: usize, choice: usize) -> Option<String> {
        let Hole { range, is_run, .. } = &self.snippet.holes[index];
        if let Some(other) = choice.checked_sub(NAME_FILLERS) {
            return (other < self.other_fillers)
                .then(|| self.reader.derived().fillers.get(other).cloned())?;
        }
        let next = self.snippet.code[range.end..].trim_start().chars().next();
        let may_be_statements = *is_run && next.is_some_and(|it| !",;)]>".contains(it));
        // Not every language has digits in its names.
        let letters =
            index.to_string().bytes().map(|it| char::from(it - b'0' + b'a')).collect::<String>();
        Some(format!("hole{letters}{}", if may_be_statements == (choice == 0) { ";" } else { "" }))
    }

    /// The hole whose filler may have caused an error. A name in place of a run may mislead the
    /// parser for longer: `{a, "b": c}` fails at the `:`.
    fn hole_before(&self, draft: &Draft, error: TextSize) -> Option<usize> {
        let index = draft.holes.iter().rposition(|it| it.start() <= error)?;
        let between = draft.text.get(draft.holes[index].end().into()..error.into());
        let is_near = |between: &str| match self.snippet.holes[index].is_run {
            true => !between.contains([')', ']', '}']),
            false => between.trim().is_empty(),
        };
        between.is_none_or(is_near).then_some(index)
    }

    /// A hole whose filler has not come out as one piece.
    fn misread_hole(&self, draft: &Draft, syntax: &Syntax) -> Option<usize> {
        let is_misread = |(&range, hole): (&TextRange, &Hole)| match syntax.filling(range) {
            Some(Filling::One(element)) => {
                let is_named = |it: Cursor| syntax.kinds.class(it.kind(), None) == Class::Named;
                !syntax.is_code(&element) || !syntax.wrappers(&element).any(is_named)
            }
            Some(Filling::Run(..)) => !hole.is_run,
            None => true,
        };
        draft.holes.iter().zip(&self.snippet.holes).position(is_misread)
    }

    /// A hole in a string or in a longer name goes before any other error.
    fn note_joined(&mut self, draft: &Draft, syntax: &Syntax, index: usize) {
        let (range, hole) = (draft.holes[index], &self.snippet.holes[index]);
        let round = syntax.leaf_at(range.start()).map(|it| it.text_range());
        if round.is_some_and(|it| it.contains_range(range) && it != range) {
            let spelling = self.snippet.spelling(hole);
            let error =
                self.snippet.error(hole.range.clone(), "a hole cannot be a part of a token");
            let help = format!("write `\\{spelling}` for the text `{spelling}`");
            self.furthest.take_if(|it| it.0 < usize::MAX);
            self.furthest.get_or_insert((usize::MAX, error.with_help(help)));
        }
    }

    /// Keeps the error if no other context has read as much of the snippet.
    fn note(&mut self, draft: &Draft, error: &Diagnostic) {
        let Some(inside) = error.range.start().checked_sub(draft.range.start()) else { return };
        let Snippet { code, holes, .. } = self.snippet;
        let offset = draft.origins.get(usize::from(inside)).copied().unwrap_or(code.len());
        // A stray closer may have closed a bracket of the context.
        let offset =
            stray_closer(&code[..offset]).unwrap_or(code.len() - code[offset..].trim_start().len());
        if self.furthest.as_ref().is_some_and(|it| it.0 >= offset) {
            return;
        }
        let hole = holes.iter().find(|it| it.range.start == offset);
        let place = hole.map_or_else(|| word_at(code, offset), |it| it.range.clone());
        let message = match &code[place.clone()] {
            "" => "the code ends too soon".to_owned(),
            found => format!("the code does not parse at `{found}`"),
        };
        let mut fault = self.snippet.error(place, message);
        if (1..=4).contains(&error.expected.len()) {
            fault = fault.with_help(format!("expected {}", error.expected.join(" or ")));
        }
        self.furthest = Some((offset, fault));
    }
}

fn stray_closer(code: &str) -> Option<usize> {
    let mut depth = 0;
    code.bytes().position(|it| {
        depth += i32::from(b"([{".contains(&it)) - i32::from(b")]}".contains(&it));
        depth < 0
    })
}

/// The word that starts at an offset, or else the one character there.
fn word_at(code: &str, offset: usize) -> Range<usize> {
    let rest = &code[offset..];
    let word =
        rest.len() - rest.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_').len();
    offset..offset + word.max(rest.chars().next().map_or(0, char::len_utf8))
}

/// The range of the snippet's code, and whether that is a run. `None` unless it is a whole piece of
/// a kind that the context is for.
fn locate(syntax: &Syntax, context: &Context, range: TextRange) -> Option<(TextRange, bool)> {
    let own = syntax.code_within(range).filter(|&it| range.contains_range(it))?;
    let is_meant = |element: &Cursor| {
        let Some(kinds) = &context.kinds else { return true };
        syntax.wrappers(element).any(|it| kinds.contains(it.kind().0.into()))
    };
    let found = [Some(own), syntax.terminated(own)].into_iter().flatten().filter_map(|code| {
        match syntax.filling(code)? {
            Filling::One(element) => {
                let is_run = syntax.is_list(&element) && syntax.children(&element).nth(1).is_some();
                is_meant(&element).then_some((code, is_run))
            }
            // The first few children of a node, such as `if a`, are no piece of code.
            Filling::Run(first, last) => {
                let is_entry = |it: &Cursor| it.as_node().is_some() || syntax.role(it) != 0;
                let is_whole =
                    is_entry(&first) && (is_entry(&last) || syntax.text[code].ends_with(';'));
                (is_whole && is_meant(&first)).then_some((code, true))
            }
        }
    });
    found.min_by_key(|it| it.1)
}
