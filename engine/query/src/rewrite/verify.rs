//! Holds the tree of a rewritten text to the one that was meant, and says what to mend.
//!
//! The checks run in order, and only the first that fails counts: a token that has run together with
//! its neighbour, or a syntax error, would make the later ones blame the wrong match.

use lrmend::{Diagnostic, DiagnosticKind, Parse, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::remedies::{Remedies, Side, Slot, WHOLE};
use super::render::{Mark, Rendered};
use super::repaired::Repaired;
use super::site::{Original, Shape, Site};
use crate::kinds::Kinds;
use crate::matcher::Element;
use crate::syntax::{Cursor, Filling, Syntax};

/// What is wrong with the replacement of a site.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fault {
    /// A token runs over the edge of a slot.
    Joined(Slot, Side),
    /// A slot has not come out as one piece.
    Split(Slot),
    /// There is a new error nearby, or the code round it has moved in the tree.
    Harmful,
}

pub struct Verifier<'a> {
    pub original: &'a Original<'a>,
    pub sites: &'a [Site],
    pub remedies: &'a [Remedies],
    pub rendered: &'a Rendered,
    pub parse: &'a Parse,
    pub syntax: Syntax<'a>,
}

impl Verifier<'_> {
    /// Each with its site.
    pub fn faults(&self) -> Vec<(usize, Fault)> {
        let checks = [Self::joined_tokens, Self::new_errors, Self::split_slots, Self::moved_tokens];
        let mut faults =
            checks.iter().map(|it| it(self)).find(|it| !it.is_empty()).unwrap_or_default();
        // A site in a hole that is used twice stands in the text twice.
        let mut seen = FxHashSet::default();
        faults.retain(|&it| seen.insert(it));
        faults
    }

    /// Only the first seam in a token is the cause. A comment may have swallowed the others.
    fn joined_tokens(&self) -> Vec<(usize, Fault)> {
        let (mut faults, mut passed) = (Vec::new(), TextSize::new(0));
        let repaired = Repaired::new(self.parse);
        for seam in &self.rendered.seams {
            let Some(token) = self.syntax.leaf_at(seam.offset).map(|it| it.text_range()) else {
                continue;
            };
            let before = &self.syntax.text[TextRange::new(token.start(), seam.offset)];
            let after = &self.syntax.text[TextRange::new(seam.offset, token.end())];
            let is_inside = !before.trim_end().is_empty() && !after.trim_start().is_empty();
            // A repair may have made a string or a comment of some code.
            let is_invented =
                || repaired.touches(token) && self.syntax.text[token].contains([' ', '(', ')']);
            if seam.offset >= passed && is_inside && !is_invented() {
                // `(1).real` reads better than `1 .real`.
                let is_number = before.starts_with(|it: char| it.is_ascii_digit());
                faults.push(match is_number && after.starts_with('.') && seam.side == Side::End {
                    true => (seam.site, Fault::Split(seam.slot)),
                    false => (seam.site, Fault::Joined(seam.slot, seam.side)),
                });
                passed = token.end();
            }
        }
        faults
    }

    /// A breach of a dialect or a context is known by its message, since it may lie in a match.
    fn new_errors(&self) -> Vec<(usize, Fault)> {
        fn all(parse: &Parse) -> impl Iterator<Item = &Diagnostic> {
            parse.diagnostics().iter().chain(parse.findings())
        }
        fn key(error: &Diagnostic, start: Option<TextSize>) -> (Option<TextSize>, &str) {
            match error.kind {
                DiagnosticKind::Dialect | DiagnosticKind::Context => (None, &error.message),
                kind => (start, kind.name()),
            }
        }
        let known: FxHashSet<_> =
            all(self.original.parse).map(|it| key(it, Some(it.range.start()))).collect();
        let is_new =
            |it: &&Diagnostic| !known.contains(&key(it, self.old_offset(it.range.start())));
        all(self.parse).filter(is_new).filter_map(|it| self.blame(it.range.start())).collect()
    }

    /// Parentheses inside a slot may mend it, so only the innermost faults are reported. Of two slots
    /// with the same code the outer one is, since the inner one may also stand elsewhere.
    fn split_slots(&self) -> Vec<(usize, Fault)> {
        let marks = &self.rendered.marks;
        let code: Vec<_> = marks.iter().map(|it| self.syntax.code_within(it.range)).collect();
        let is_split: Vec<_> = (0..marks.len())
            .map(|index| code[index].is_some_and(|code| !self.is_whole(index, code)))
            .collect();
        let (mut holds_fault, mut faults) = (vec![false; marks.len()], Vec::new());
        for (index, &Mark { site, slot, parent, .. }) in marks.iter().enumerate().rev() {
            let is_echo = parent.is_some_and(|it| is_split[it] && code[it] == code[index]);
            let is_fault = is_split[index] && !is_echo && !holds_fault[index];
            faults.extend(is_fault.then_some((site, Fault::Split(slot))));
            if let Some(parent) = parent {
                holds_fault[parent] |= holds_fault[index] || is_fault;
            }
        }
        faults
    }

    /// A statement may end in a `;` that was not a part of the match.
    fn is_whole(&self, mark: usize, code: TextRange) -> bool {
        let (syntax, Mark { site, slot, .. }) = (&self.syntax, &self.rendered.marks[mark]);
        let Shape { may_be_run, roles } = self.shape(mark);
        let is_enclosed = self.remedies[*site].parentheses.contains(slot);
        let fits = |range| match syntax.filling(range) {
            Some(Filling::One(element)) => {
                let has_role = |it: Cursor| syntax.kinds.supertypes(it.kind()) & roles != 0;
                roles == 0
                    || syntax.wrappers(&element).any(has_role)
                    || (may_be_run && syntax.is_list(&element))
            }
            Some(Filling::Run(..)) => may_be_run && !is_enclosed,
            None => false,
        };
        fits(code)
            || syntax
                .terminated(code)
                .is_some_and(|it| fits(it) && (may_be_run || syntax.only(it).is_some()))
    }

    /// A piece that is itself a match has the shape of that one's replacement.
    fn shape(&self, mark: usize) -> Shape {
        let Mark { site, slot, .. } = self.rendered.marks[mark];
        let piece = slot.checked_sub(WHOLE + 1).and_then(|it| self.sites[site].pieces[it].as_ref());
        let Some(piece) = piece else { return self.sites[site].shape };
        let inner = self.rendered.marks.get(mark + 1).filter(|it| it.parent == Some(mark));
        match inner.map(|it| &self.sites[it.site]).filter(|it| it.range == piece.code) {
            Some(Site { shape, .. }) => {
                Shape { may_be_run: shape.may_be_run || piece.shape.may_be_run, ..*shape }
            }
            None => piece.shape,
        }
    }

    /// Each token outside the matches must keep its depth in the tree, and those in one hole must
    /// all move by the same. So `(b)` cannot become the arguments of the line before it.
    fn moved_tokens(&self) -> Vec<(usize, Fault)> {
        let old_tokens = token_depths(self.syntax.kinds, self.original.parse);
        let new_tokens = token_depths(self.syntax.kinds, self.parse);
        let mut moves = FxHashMap::from_iter([(None, 0)]);
        let (mut faults, mut was_moved) = (Vec::new(), false);
        let is_padding =
            |mark: Option<usize>| mark.is_some_and(|it| self.rendered.marks[it].slot == WHOLE);
        for copied in self.rendered.copies.iter().filter(|it| !is_padding(it.mark)) {
            let first = old_tokens.partition_point(|it| it.0 < copied.old.start());
            for &(start, depth) in
                old_tokens[first..].iter().take_while(|it| it.0 < copied.old.end())
            {
                let start = copied.new_start + (start - copied.old.start());
                let found = new_tokens.binary_search_by_key(&start, |it| it.0);
                let by = found.map(|index| new_tokens[index].1 - depth);
                let is_moved = !by.is_ok_and(|by| by == *moves.entry(copied.mark).or_insert(by));
                faults.extend(self.blame(start).filter(|_| is_moved && !was_moved));
                was_moved = is_moved;
            }
        }
        faults
    }

    /// `None` for text that the replacement has added.
    fn old_offset(&self, offset: TextSize) -> Option<TextSize> {
        let copies = &self.rendered.copies;
        let copied = copies[..copies.partition_point(|it| it.new_start <= offset)].last()?;
        Some(copied.old.start() + (offset - copied.new_start)).filter(|&it| it <= copied.old.end())
    }

    /// Blames the site of the nearest seam.
    fn blame(&self, offset: TextSize) -> Option<(usize, Fault)> {
        let seams = &self.rendered.seams;
        let after = seams.partition_point(|it| it.offset <= offset);
        let nearest = seams[after.saturating_sub(1)..].iter().take(2);
        let nearest = nearest.min_by_key(|it| u32::from(it.offset).abs_diff(offset.into()))?;
        Some((nearest.site, Fault::Harmful))
    }
}

/// The start and the depth of each token of code. A `,` or a `;` may rightly change its parent.
fn token_depths(kinds: &Kinds, parse: &Parse) -> Vec<(TextSize, isize)> {
    let is_code = |it: Element| kinds.is_code(it.kind(), it.token_text());
    let counts = |it: Element| {
        it.token_text().is_some_and(|it| !matches!(it, "" | "," | ";")) && is_code(it)
    };
    let tokens = Element::root(parse.green()).descendants(is_code).filter(|it| counts(it.0));
    tokens.map(|(token, depth)| (token.range().start(), depth as isize)).collect()
}
