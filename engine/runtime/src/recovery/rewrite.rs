//! Repairs of characters: an edit of the text, after which its stretch is lexed anew.
//!
//! The tree must still spell the text as it is. So each new token gets the place of the text that
//! it stands for, and one that is all new gets no width.

use std::borrow::Cow;
use std::ops::Range;

use super::{Fix, FixKind, limits};
use crate::language::{Change, Extra, ExtraKind, Language, Terminal};
use crate::machine::{Patch, Probe, Splice};
use crate::text::text_range;
use crate::{Edit, TokenKind};

/// What a rewrite takes the slip to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The string that starts at this offset lacks its closing quote.
    Unterminated(u32),
    Unopened,
    WrongQuotes,
    StrayQuote,
    BareQuote,
    BareBackslash,
    NeedlessBackslash,
    BareControl,
    BareLineBreak,
    BadNumber,
    /// Another language's spelling.
    Foreign,
    /// A character that only looks like one of the language's.
    Lookalike,
    Swapped,
    /// A mark that the lexer has taken into a token is wrong, stray or lacks its partner.
    Swallowed,
    /// The grammar's mistake with this index.
    Known(usize),
    WrongCommentOpener,
    NoComments,
    UnopenedComment,
    StrayCloser,
    /// The comment that starts at this offset.
    UnclosedComment(u32),
    NestedComment(u32),
}

impl Cause {
    /// Causes of one sort share their weights.
    pub(super) fn sort(self) -> usize {
        match self {
            Cause::Unterminated(_) => 0,
            Cause::Unopened => 1,
            Cause::BareQuote | Cause::StrayQuote => 2,
            Cause::WrongQuotes | Cause::Lookalike => 3,
            Cause::BareBackslash
            | Cause::NeedlessBackslash
            | Cause::BareControl
            | Cause::BadNumber => 4,
            Cause::BareLineBreak => 5,
            Cause::Foreign => 6,
            Cause::Swapped | Cause::Swallowed => 7,
            Cause::Known(_) => 8,
            _ => 9,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rewrite {
    pub(crate) cause: Cause,
    /// In order and apart.
    pub(crate) edits: Vec<Edit>,
    pub(super) cost: u32,
    /// The text is lexed anew at least up to this offset.
    pub(super) through: usize,
}

impl Rewrite {
    pub(super) fn new<T: Into<String>>(
        cause: Cause,
        cost: u32,
        edits: impl IntoIterator<Item = (Range<usize>, T)>,
    ) -> Rewrite {
        let edit =
            |(range, text): (Range<usize>, T)| Edit { range: text_range(range), text: text.into() };
        let edits: Vec<Edit> = edits.into_iter().map(edit).collect();
        let through = edits.last().map_or(0, |it| it.range.end().into());
        Rewrite { cause, edits, cost, through }
    }

    pub(super) fn through(self, through: usize) -> Rewrite {
        Rewrite { through: through.max(self.through), ..self }
    }

    /// `None` if the new text has a lexical error too, or the stretch holds an earlier repair or an island.
    pub(super) fn into_fix<L: Language>(self, probe: &mut Probe<'_, L>) -> Option<Fix> {
        let (mut replaced, stretch) = self.stretch(probe)?;
        let mut draft = EditedText::new(probe.text(), stretch.clone(), &self.edits)?;
        let lexed = probe.lex_apart(replaced.start, &draft.text);
        let has_error = |token: &Terminal| {
            token.is(Terminal::UNTERMINATED)
                || (token.kind == TokenKind::UNKNOWN && !token.is(Terminal::DELETED))
        };
        // Placing an edited token would hide its lexical error.
        if lexed.tokens.iter().any(|it| has_error(it) && draft.touches(it.start, it.end)) {
            return None;
        }
        let (mut tokens, mut extras) = draft.place(lexed.tokens, lexed.extras);
        // What is cut as before stays, with any lexical errors that it has.
        let is_same = |new: &mut Terminal, old: Terminal| {
            (new.kind, new.range()) == (old.kind, old.range())
                && !new.is(Terminal::REPAIRED)
                && !old.is(Terminal::REPAIRED)
                && new.start >= self.through as u32
        };
        let mut end = stretch.end as u32;
        while let Some(kept) =
            tokens.pop_if(|it| !replaced.is_empty() && is_same(it, probe.token(replaced.end - 1)))
        {
            (replaced.end, end) = (replaced.end - 1, kept.start);
        }
        extras.retain(|extra| extra.end <= end);
        let old_extras = probe.input().extras_until(end).iter().rev();
        let mut old_extras = old_extras.take_while(|extra| extra.start >= stretch.start as u32);
        if tokens.iter().any(has_error)
            || lexed.errors.first().is_some_and(|&at| draft.original(at) <= end)
            || !tokens.iter().any(|token| token.is(Terminal::REPAIRED))
            || replaced
                .clone()
                .any(|at| probe.token(at).is(Terminal::REPAIRED | Terminal::AFTER_ALTERNATIVE))
            || old_extras.any(|extra| !matches!(extra.kind, ExtraKind::Trivia(_)))
        {
            return None;
        }
        // A fork just before the edit may have been settled by the old text.
        let start = replaced.start.min(probe.position());
        let mut near = probe.lowest_editable().max(start.saturating_sub(limits::NEAR))..start;
        let start = near.find(|&at| probe.token(at).branch != 0).unwrap_or(start);
        let splice = Splice { stretch: stretch.start as u32..end, replaced, tokens, extras };
        let patch = Patch { start, end: start, splice: Some(splice.into()), ..Patch::default() };
        Some(Fix {
            patch,
            cost: self.cost,
            kind: FixKind::Rewriting(self.into()),
            ..Fix::default()
        })
    }

    /// The tokens that are lexed anew, and their text with whole trivia at its ends.
    fn stretch<L: Language>(
        &self,
        probe: &mut Probe<'_, L>,
    ) -> Option<(Range<usize>, Range<usize>)> {
        let (text, from) = (probe.text(), u32::from(self.edits.first()?.range.start()));
        let rest =
            &text.as_bytes()[self.through..text.len().min(self.through + limits::LONGEST_REST)];
        let line_end = self.through + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let mut last = probe.position();
        while probe.reach(last + 1) && (probe.token(last).start as usize) < line_end {
            last += 1;
        }
        // A token that ends at the edit may take it in.
        let tokens = &probe.input().tokens()[..=last];
        let first = tokens[1..]
            .partition_point(|it| it.end < from || it.end == from && it.is(Terminal::REPAIRED))
            + 1;
        let first = if probe.is_lexed_whole() { 1 } else { first };
        let end = first
            + tokens
                .get(first..)?
                .partition_point(|it| (it.start as usize) < line_end && it.kind != TokenKind::END);
        let stop = tokens.get(end).map_or(text.len(), |next| next.start as usize);
        // An island on a later line cannot be lexed apart, and need not be.
        let between = probe.input().extras_until(stop as u32).iter().rev();
        let between = between.take_while(|extra| extra.start as usize >= line_end);
        let island = between.filter(|extra| !matches!(extra.kind, ExtraKind::Trivia(_))).last();
        let stop = island.map_or(stop, |extra| extra.start as usize);
        let start = (first <= last).then(|| probe.token(first).start).filter(|&it| it <= from);
        // A contextual lexer may count the blanks before the token.
        let previous = tokens[first - 1].end;
        let is_blank =
            |&it: &u32| text[previous as usize..it.max(previous) as usize].trim().is_empty();
        let start = start
            .filter(|it| !(probe.language().is_contextual() && is_blank(it)))
            .unwrap_or(previous) as usize;
        let is_near =
            first >= probe.lowest_editable() && stop.checked_sub(start)? <= limits::LONGEST_REWRITE;
        is_near.then_some((first..end, start..stop))
    }
}

/// A stretch of text with edits made.
struct EditedText {
    text: String,
    start: u32,
    /// For each edit, its place in the draft and in the text.
    edits: Vec<(Range<u32>, Range<u32>)>,
    /// For each, the offset in the draft after which the replaced text counts as standing.
    pivots: Vec<u32>,
}

impl EditedText {
    fn new(source: &str, stretch: Range<usize>, edits: &[Edit]) -> Option<EditedText> {
        let (mut text, mut done, mut places) = (String::new(), stretch.start, Vec::new());
        for edit in edits {
            text += source.get(done..edit.range.start().into())?;
            let start = text.len() as u32;
            text += &edit.text;
            places.push((start..text.len() as u32, edit.range.into()));
            done = edit.range.end().into();
        }
        text += source.get(done..stretch.end)?;
        let pivots = places.iter().map(|it| it.0.start).collect();
        Some(EditedText { text, start: stretch.start as u32, edits: places, pivots })
    }

    /// Where the end of a token in the draft lies in the text.
    fn original(&self, offset: u32) -> u32 {
        match self.pivots.partition_point(|&pivot| pivot < offset).checked_sub(1) {
            Some(nth) if offset <= self.edits[nth].0.end => self.edits[nth].1.end,
            before => {
                let next = self.edits.get(before.map_or(0, |nth| nth + 1));
                let (new, old) = before
                    .map_or((0, self.start), |it| (self.edits[it].0.end, self.edits[it].1.end));
                (old + offset - new).min(next.map_or(u32::MAX, |it| it.1.start))
            }
        }
    }

    /// Where a stretch of the draft lies in the text. It starts after what is deleted before it.
    fn range(&self, start: u32, end: u32) -> Range<u32> {
        let deleted = self.edits.iter().find(|it| it.0 == (start..start));
        deleted.map_or(self.original(start), |it| it.1.end)..self.original(end)
    }

    fn touches(&self, start: u32, end: u32) -> bool {
        self.edits.iter().any(|(new, _)| new.start < end && start < new.end)
    }

    /// Gives the draft's tokens and trivia their places in the text. What has become a comment or
    /// an island, or is simply gone, stands there as a deleted token.
    fn place(
        &mut self,
        mut tokens: Vec<Terminal>,
        mut extras: Vec<Extra>,
    ) -> (Vec<Terminal>, Vec<Extra>) {
        let skipped = |range: Range<u32>| {
            Terminal::new(TokenKind::UNKNOWN, range.start as usize..range.end as usize).deleted()
        };
        extras.retain(|extra| {
            let is_blank = self.text[extra.start as usize..extra.end as usize].trim().is_empty();
            let is_kept = matches!(extra.kind, ExtraKind::Trivia(_))
                && (is_blank || !self.touches(extra.start, extra.end));
            let range = extra.start as usize..extra.end as usize;
            tokens.extend((!is_kept).then(|| Terminal::commented_out(range)));
            is_kept
        });
        tokens.sort_by_key(|token| token.start);
        let mut gone = Vec::new();
        for ((new, old), pivot) in self.edits.iter().zip(&mut self.pivots) {
            match tokens.iter().find(|it| it.start < new.end && new.start < it.end) {
                Some(owner) => *pivot = owner.start.max(new.start),
                None => gone.push(old.clone()),
            }
        }
        for token in &mut tokens {
            let (Range { start, end }, old) = (self.range(token.start, token.end), *token);
            *token = Terminal { start, end, ..old };
            if start == end && !old.is_implied() {
                *token = Terminal::inserted(old.kind, start);
            } else if self.touches(old.start, old.end) || gone.contains(&(end..end)) {
                *token = if old.is(Terminal::DELETED) { *token } else { token.respelt_in_place() };
            }
        }
        tokens.retain(|token| token.kind != TokenKind::UNKNOWN || token.start < token.end);
        gone.retain(|range| !range.is_empty());
        tokens.extend(gone.iter().cloned().map(skipped));
        tokens.sort_by_key(|token| (token.start, token.end));
        let mut placed = Vec::new();
        for extra in extras {
            let Range { mut start, end } = self.range(extra.start, extra.end);
            for range in gone.iter().filter(move |it| start <= it.start && it.end <= end) {
                placed.push(Extra { start, end: range.start, ..extra });
                start = range.end;
            }
            placed.push(Extra { start, end, ..extra });
        }
        placed.retain(|extra| extra.start < extra.end);
        (tokens, placed)
    }
}

/// A fix as changes of single tokens, which is all that layout needs to know of a splice.
pub(super) fn changes<'f, L: Language>(
    probe: &Probe<'_, L>,
    fix: &'f Fix,
) -> Cow<'f, [(usize, Change)]> {
    let Some(splice) = &fix.patch.splice else { return fix.patch.changes[..].into() };
    let (mut changes, mut at) = (Vec::new(), splice.replaced.start);
    for new in splice.tokens.iter().filter(|it| !it.is(Terminal::DELETED)) {
        while at < splice.replaced.end && probe.token(at).end <= new.start {
            changes.push((at, Change::Delete));
            at += 1;
        }
        if at == splice.replaced.end || new.end <= probe.token(at).start {
            changes.push((at, Change::Insert(new.kind)));
        } else {
            changes.extend(
                (probe.token(at).kind != new.kind).then_some((at, Change::Respell(new.kind))),
            );
            at += 1;
        }
    }
    changes.extend((at..splice.replaced.end).map(|at| (at, Change::Delete)));
    changes.into()
}
