//! A text that is edited and reparsed.

mod checkpoint;
mod cleaned;
mod context;
mod graft;
mod outdated;
mod parsed;
mod pass;
mod reparse;
mod root;
mod splice;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use checkpoint::Stack;
use cleaned::Cleaned;
use parsed::{Parsed, ReplacedRange};
use reparse::Job;
use text_size::{TextRange, TextSize};

use crate::driver::{Driver, admit};
use crate::language::{Input, Language};
use crate::machine::{Machine, MachineState};
use crate::text::text_range;
use crate::{Edit, Expected, Options, Parse, report};

/// More edits than this are reparsed as one, from the first to the last.
const MOST_SEPARATE_EDITS: usize = 8;

/// A text with its parse, and what it takes to reparse only the surroundings of an edit.
///
/// The tree and the diagnostics always equal those of a fresh parse.
#[derive(Clone)]
pub struct Document<L: Language> {
    language: L,
    options: Arc<Options>,
    text: Arc<String>,
    parsed: Arc<Parsed<L::LexerState>>,
    changed: Vec<TextRange>,
    /// The parse with its errors as they are reported, if that is not how the parser found them.
    named: Option<Parse>,
    cleaned: Cleaned<L::LexerState>,
}

/// Why an edit was not made. The document is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The range lies outside the text or splits a character.
    OutOfRange(TextRange),
    /// The range overlaps that of another edit.
    Overlap(TextRange),
    /// The caller set the flag.
    Cancelled,
}

struct Cancelled;

impl<L: Language + Clone> Document<L> {
    /// Parses a text. To make that cancellable, start with an empty one and insert the text.
    pub fn new(language: L, text: impl Into<String>) -> Document<L> {
        Document::with_options(language, text, &Options::default())
    }

    /// Like [`Document::new`], with other settings for this parse and all later ones.
    pub fn with_options(language: L, text: impl Into<String>, options: &Options) -> Document<L> {
        let (text, cancel): (String, _) = (text.into(), &AtomicBool::new(false));
        let (job, mut cleaned) =
            (Job { language: &language, text: &text, options, cancel }, Cleaned::default());
        let parsed = job.parse().and_then(|it| Ok((cleaned.named(&job, &it.parse)?, it)));
        let (named, update) =
            parsed.unwrap_or_else(|Cancelled| unreachable!("nobody else has the flag"));
        Document {
            language,
            options: options.clone().into(),
            changed: vec![text_range(0..text.len())],
            text: text.into(),
            parsed: Parsed::new(update).into(),
            named,
            cleaned,
        }
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The tree and the errors.
    pub fn parse(&self) -> &Parse {
        self.named.as_ref().unwrap_or(&self.parsed.parse)
    }

    /// The stretches of this text that were parsed anew, in order. Every node that does not touch
    /// one is shared with the document before the edit.
    pub fn changed(&self) -> &[TextRange] {
        &self.changed
    }

    /// Returns the document after the edits, whose ranges all refer to this text. This one stays
    /// valid, which takes a copy of its text and its records.
    pub fn edit(&self, edits: &[Edit]) -> Result<Document<L>, EditError> {
        self.edit_cancellable(edits, &AtomicBool::new(false))
    }

    /// Like [`Document::edit`], but stops soon after another thread sets `cancel`.
    pub fn edit_cancellable(
        &self,
        edits: &[Edit],
        cancel: &AtomicBool,
    ) -> Result<Document<L>, EditError> {
        let mut document = self.clone();
        document.make(edits, cancel).map(|()| document)
    }

    /// Makes the edits, whose ranges all refer to the text before them. Unlike [`Document::edit`],
    /// it copies nothing, unless the document has been cloned since its last edit.
    pub fn edit_in_place(&mut self, edits: &[Edit]) -> Result<(), EditError> {
        self.make(edits, &AtomicBool::new(false))
    }

    /// Like [`Document::edit_in_place`], but stops soon after another thread sets `cancel`. To be
    /// able to go back, it copies the document if there are several edits.
    pub fn edit_in_place_cancellable(
        &mut self,
        edits: &[Edit],
        cancel: &AtomicBool,
    ) -> Result<(), EditError> {
        match edits {
            [] | [_] => self.make(edits, cancel),
            _ => self.edit_cancellable(edits, cancel).map(|edited| *self = edited),
        }
    }

    /// If it is cancelled, only the earlier edits have been made.
    fn make(&mut self, edits: &[Edit], cancel: &AtomicBool) -> Result<(), EditError> {
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        if let Some(edit) =
            edits.iter().find(|it| self.text.get(Range::<usize>::from(it.range)).is_none())
        {
            return Err(EditError::OutOfRange(edit.range));
        }
        if let Some(pair) =
            edits.windows(2).find(|pair| pair[0].range.end() > pair[1].range.start())
        {
            return Err(EditError::Overlap(pair[1].range));
        }
        let (old_len, mut changed) = (self.text.len(), Vec::new());
        let groups = edits.chunks(if edits.len() > MOST_SEPARATE_EDITS { edits.len() } else { 1 });
        for (later, group) in (0..groups.len()).rev().zip(groups) {
            let moved = |offset: TextSize| usize::from(offset) + self.text.len() - old_len;
            let start = moved(group[0].range.start());
            let (mut new, mut end) = (String::new(), start);
            for edit in group {
                new.extend([&self.text[end..moved(edit.range.start())], &edit.text]);
                end = moved(edit.range.end());
            }
            let reparsed = self.replace(start..end, &new, later == 0, cancel);
            let reparsed = reparsed.map_err(|Cancelled| EditError::Cancelled)?;
            add_changed(&mut changed, &ReplacedRange::new(start..end, new.len()), reparsed);
        }
        self.changed = changed;
        Ok(())
    }

    /// Returns the stretches that it has parsed. If it is cancelled, nothing has changed.
    fn replace(
        &mut self,
        old: Range<usize>,
        new: &str,
        is_last: bool,
        cancel: &AtomicBool,
    ) -> Result<Vec<Range<u32>>, Cancelled> {
        let removed = self.text[old.clone()].to_owned();
        replace_text(&mut self.text, old.clone(), new);
        let job =
            Job { language: &self.language, text: &self.text, options: &self.options, cancel };
        let parsed = Arc::make_mut(&mut self.parsed);
        let update = job.reparse(parsed, &ReplacedRange::new(old.clone(), new.len()));
        let update = update.and_then(|mut update| {
            if is_last {
                self.named = self.cleaned.named(&job, &update.parse)?;
            }
            let reparsed = std::mem::take(&mut update.stretch.reparsed);
            parsed.apply(update);
            Ok(reparsed)
        });
        if update.is_err() {
            replace_text(&mut self.text, old.start..old.start + new.len(), &removed);
        }
        update
    }

    /// What may stand at an offset, given the text before it and the repairs of its errors. To
    /// complete a word, ask at the word's start.
    pub fn expected_at(&self, offset: TextSize) -> Expected {
        let text = &self.text[..self.text.floor_char_boundary(offset.into())];
        let Ok(start) = admit(self.language.table(), self.text.len(), &self.options) else {
            return Expected::default();
        };
        let Parsed { checkpoints, outdated, memory, .. } = &*self.parsed;
        let mut usable = checkpoints.partition_point(|it| it.seen as usize <= text.len());
        loop {
            let (last, mut memory) = (checkpoints[..usable].last(), memory.clone());
            memory.record_under(Some(0));
            memory.watch_lexer();
            let mut state = match last {
                Some(checkpoint) => {
                    let stack = Stack::new(checkpoint::last_stack(&checkpoints[..usable]), &[], 0);
                    checkpoint.resume(&self.language, &stack, memory, |it| it.ending_in(None))
                }
                None => MachineState::new(start.state, Input::from_start().ending_in(None), memory),
            };
            let machine = Machine::new(&self.language, text, &self.options, &mut state);
            let mut driver = Driver::new(machine, None);
            driver.parse_to_end();
            let expected = report::expected(&mut driver.machine().probe());
            let (_, asked) = state.into_memory().take_records();
            match outdated.spoils(last.map_or(0, |it| it.offset), &asked) {
                Some(offset) => usable = checkpoints.partition_point(|it| it.offset <= offset),
                None => return expected,
            }
        }
    }
}

fn replace_text(text: &mut Arc<String>, old: Range<usize>, new: &str) {
    match Arc::get_mut(text) {
        Some(text) => text.replace_range(old, new),
        None => *text = [&text[..old.start], new, &text[old.end..]].concat().into(),
    }
}

/// Moves the ranges that earlier edits have changed, and merges them with those of one more.
fn add_changed(changed: &mut Vec<TextRange>, edit: &ReplacedRange, reparsed: Vec<Range<u32>>) {
    let moved = |offset: TextSize| edit.moved(offset.into());
    let earlier = changed.drain(..).map(|it| moved(it.start())..moved(it.end()));
    let mut all: Vec<Range<u32>> = earlier.chain(reparsed).collect();
    all.sort_unstable_by_key(|it| it.start);
    for range in all.into_iter().map(|it| TextRange::new(it.start.into(), it.end.into())) {
        let earlier = changed.pop_if(|earlier| earlier.end() >= range.start());
        changed.push(earlier.map_or(range, |earlier| earlier.cover(range)));
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EditError::OutOfRange(range) => {
                write!(f, "the edit of bytes {range:?} lies outside the text or splits a character")
            }
            EditError::Overlap(range) => write!(f, "the edit of bytes {range:?} overlaps another"),
            EditError::Cancelled => f.write_str("the parse was cancelled"),
        }
    }
}

impl std::error::Error for EditError {}

#[cfg(test)]
mod tests {
    use super::parsed::MOST_STALE;
    use super::*;
    use crate::language::Sink;
    use crate::{Table, TokenKind};

    /// Words between spaces, each of which is interned.
    #[derive(Clone)]
    struct Words(Table);

    impl Language for Words {
        type LexerState = ();

        fn table(&self) -> &Table {
            &self.0
        }

        fn lex(&self, _: &mut (), sink: &mut Sink<'_, ()>) {
            let start = sink.text().len() - sink.text()[sink.offset()..].trim_start().len();
            let Some(word) = sink.text()[start..].split_whitespace().next() else { return };
            let (name, _) = sink.intern_str(word, |_| 0);
            sink.name(TokenKind(2), start..start + word.len(), name, 0);
        }
    }

    #[test]
    fn edits_leave_nothing_behind_for_good() {
        let bytes = lrmend_gen::table("token Word; start Text = Word*;").unwrap().to_bytes();
        let words = Words(Table::from_bytes(&bytes).unwrap());
        let mut document = Document::new(words, "00000 ".repeat(8));
        for number in 0..3 * MOST_STALE {
            let start = number % 8 * 6;
            let edit = Edit { range: text_range(start..start + 5), text: format!("{number:05}") };
            document.edit_in_place(&[edit]).unwrap();
            assert!(document.parsed.memory.size() < MOST_STALE + 32);
            assert!(document.parsed.checkpoints.len() <= 8);
        }
        assert_eq!(document.parse().diagnostics(), []);
    }
}
