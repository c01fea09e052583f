//! A text that is edited and reparsed.

mod checkpoint;
mod cleaned;
mod graft;
mod reparse;
mod splice;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use checkpoint::Checkpoints;
use cleaned::Cleaned;
use graft::Edited;
use reparse::Job;
use text_size::{TextRange, TextSize};

use crate::driver::{Driver, admit, unparsed};
use crate::language::{Input, Language, Memory};
use crate::machine::{Machine, State};
use crate::{Edit, Expected, Options, Parse, report};

/// More edits than this are reparsed as one, from the first to the last.
const MOST_SEPARATE_EDITS: usize = 8;
/// Names and scopes that edits have left behind are dropped by a fresh parse, once they number
/// this many more than the text's own.
const MOST_STALE: usize = 4096;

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
    /// The parse with its debris named, if the text has any.
    named: Option<Parse>,
    cleaned: Cleaned<L::LexerState>,
}

struct Parsed<S> {
    /// With the errors as the parser has found them, which is how a reparse needs them.
    parse: Parse,
    /// The tree is no higher than this.
    height: u32,
    checkpoints: Checkpoints<S>,
    memory: Memory,
    /// The size of the memory after the last fresh parse.
    fresh_size: usize,
}

impl<S> Parsed<S> {
    /// `None` if it is time for a fresh parse.
    fn edited(&self, replaced: Range<usize>, new_len: usize) -> Option<Edited<'_, S>> {
        let is_reusable = !self.checkpoints.list.is_empty()
            && self.memory.size() <= 2 * self.fresh_size + MOST_STALE;
        let replaced = replaced.start as u32..replaced.end as u32;
        is_reusable.then_some(Edited { old: self, replaced, new_len: new_len as u32 })
    }
}

/// Why an edit gave no new document. The old one is as it was.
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
        let document = parse(&language, &text, options, None, cancel).and_then(|(parsed, _)| {
            let mut document = Document {
                language,
                options: options.clone().into(),
                changed: vec![crate::text::text_range(0..text.len())],
                text: text.into(),
                parsed: parsed.into(),
                named: None,
                cleaned: Cleaned::default(),
            };
            document.name_debris(cancel).map(|()| document)
        });
        document.unwrap_or_else(|Cancelled| unreachable!("nobody else has the flag"))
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

    /// Returns the document after the edits, whose ranges all refer to this text.
    pub fn edit(&self, edits: &[Edit]) -> Result<Document<L>, EditError> {
        self.edit_cancellable(edits, &AtomicBool::new(false))
    }

    /// Like [`Document::edit`], but stops soon after another thread sets `cancel`.
    pub fn edit_cancellable(
        &self,
        edits: &[Edit],
        cancel: &AtomicBool,
    ) -> Result<Document<L>, EditError> {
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
        let mut document = Document { changed: Vec::new(), ..self.clone() };
        for group in edits.chunks(if edits.len() > MOST_SEPARATE_EDITS { edits.len() } else { 1 }) {
            let (start, mut end) = (group[0].range.start(), group[0].range.start());
            let mut replacement = String::new();
            for edit in group {
                replacement
                    .extend([&self.text[TextRange::new(end, edit.range.start())], &edit.text]);
                end = edit.range.end();
            }
            let moved =
                |offset: TextSize| usize::from(offset) + document.text.len() - self.text.len();
            let replaced = moved(start)..moved(end);
            document
                .replace(replaced, &replacement, cancel)
                .map_err(|Cancelled| EditError::Cancelled)?;
        }
        document.name_debris(cancel).map_err(|Cancelled| EditError::Cancelled)?;
        Ok(document)
    }

    fn replace(
        &mut self,
        replaced: Range<usize>,
        replacement: &str,
        cancel: &AtomicBool,
    ) -> Result<(), Cancelled> {
        let text = [&self.text[..replaced.start], replacement, &self.text[replaced.end..]].concat();
        let edited = self.parsed.edited(replaced, replacement.len());
        let (parsed, reparsed) =
            parse(&self.language, &text, &self.options, edited.as_ref(), cancel)?;

        let mut changed = TextRange::new(reparsed.start.into(), reparsed.end.into());
        while let Some(earlier) = self.changed.pop_if(|earlier| earlier.end() >= changed.start()) {
            let end = (usize::from(earlier.end()) + text.len()).saturating_sub(self.text.len());
            changed = changed
                .cover_offset(earlier.start())
                .cover_offset((end.max(reparsed.start as usize) as u32).into());
        }
        self.changed.push(changed);
        (self.text, self.parsed) = (text.into(), parsed.into());
        Ok(())
    }

    /// What may stand at an offset, given the text before it and the repairs of its errors. To
    /// complete a word, ask at the word's start.
    pub fn expected_at(&self, offset: TextSize) -> Expected {
        let text = &self.text[..self.text.floor_char_boundary(offset.into())];
        let Ok(start) = admit(self.language.table(), self.text.len(), &self.options) else {
            return Expected::default();
        };
        let checkpoints = &self.parsed.checkpoints;
        let usable = checkpoints.list.partition_point(|it| it.seen as usize <= text.len());
        let memory = self.parsed.memory.clone();
        let mut state = match checkpoints.list[..usable].last() {
            Some(checkpoint) => checkpoints.resume(checkpoint, memory, |it| it.ending_in(None)).0,
            None => State::new(start.state, Input::from_start().ending_in(None), memory),
        };
        let machine = Machine::new(&self.language, text, &self.options, &mut state);
        let mut driver = Driver::new(machine, None);
        driver.parse_to_end();
        report::expected(&mut driver.machine().probe())
    }
}

fn parse<L: Language>(
    language: &L,
    text: &str,
    options: &Options,
    edited: Option<&Edited<'_, L::LexerState>>,
    cancel: &AtomicBool,
) -> Result<(Parsed<L::LexerState>, Range<u32>), Cancelled> {
    match admit(language.table(), text.len(), options) {
        Ok(start) => Job { language, text, options, start, cancel }.run(edited),
        Err(refusal) => {
            let parse = unparsed(language.table(), text, *refusal);
            let (checkpoints, memory) = (Checkpoints::default(), Memory::default());
            Ok((
                Parsed { parse, height: 0, checkpoints, memory, fresh_size: 0 },
                0..text.len() as u32,
            ))
        }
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
    use super::*;
    use crate::language::Sink;
    use crate::text::text_range;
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
            document = document.edit(&[edit]).unwrap();
            assert!(document.parsed.memory.size() < MOST_STALE + 32);
            assert!(document.parsed.checkpoints.list.len() <= 8);
        }
        assert_eq!(document.parse().diagnostics(), []);
    }
}
