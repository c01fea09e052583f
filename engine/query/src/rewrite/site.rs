//! Plans the rewriting of one match: which text goes into each hole of the replacement.

use std::ops::Range;

use lrmend::{LineIndex, Parse, TextRange, TextSize};

use super::Reason;
use super::remedies::{Slot, WHOLE};
use super::repaired::Repaired;
use super::template::Template;
use crate::Match;
use crate::kinds::Supertypes;
use crate::syntax::Syntax;

/// The text that is rewritten.
pub struct Original<'a> {
    pub syntax: Syntax<'a>,
    pub parse: &'a Parse,
    lines: LineIndex,
    repaired: Repaired,
}

/// A match that is to be replaced.
pub struct Site {
    pub range: TextRange,
    /// What the whole replacement must come out as.
    pub shape: Shape,
    /// For each hole of the replacement. An empty run has none.
    pub pieces: Vec<Option<Piece>>,
    pub refusal: Option<Reason>,
    operand_roles: Supertypes,
}

impl Site {
    /// The slots that parentheses can do no harm.
    pub fn operands(&self) -> impl Iterator<Item = Slot> {
        let holes = self.pieces.iter().map(|it| it.as_ref().map_or(0, |it| it.enclosed_roles));
        let slots = (WHOLE..).zip(std::iter::once(self.shape.roles).chain(holes));
        slots.filter(|it| it.1 & self.operand_roles != 0).map(|it| it.0)
    }
}

/// The text for one hole.
#[derive(Clone)]
pub struct Piece {
    pub code: TextRange,
    /// The code with the comments and the layout that go along with it.
    pub padded: TextRange,
    /// Whether that reaches the token before it, and so stands in for the replacement's own space.
    pub keeps_start: bool,
    pub keeps_end: bool,
    pub shape: Shape,
    pub is_one_token: bool,
    is_list: bool,
    /// Its supertypes, unless it is a name, which never needs parentheses.
    enclosed_roles: Supertypes,
}

#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// It may be several siblings.
    pub may_be_run: bool,
    /// It must be of one of these, if there are any.
    pub roles: Supertypes,
}

impl<'a> Original<'a> {
    pub fn new(syntax: Syntax<'a>, parse: &'a Parse) -> Original<'a> {
        Original {
            lines: LineIndex::new(syntax.text),
            syntax,
            parse,
            repaired: Repaired::new(parse),
        }
    }

    /// The line of an offset, without its ending or a byte-order mark.
    pub fn line(&self, offset: TextSize) -> TextRange {
        let line = self.lines.line_column(offset, lrmend::ColumnUnit::Utf8).line;
        let range = self.lines.line_range(line).unwrap_or_default();
        let text = self.syntax.text[range].trim_start_matches('\u{feff}');
        TextRange::new(range.end() - TextSize::of(text), range.end())
    }

    pub fn indentation(&self, offset: TextSize) -> &'a str {
        indentation(&self.syntax.text[self.line(offset)])
    }

    /// That of the first line, or LF.
    pub fn line_ending(&self) -> &'a str {
        let lines = self.lines.line_range(0).zip(self.lines.line_range(1));
        lines.map_or("\n", |(first, second)| self.between(first.end(), second.start()))
    }

    fn between(&self, start: TextSize, end: TextSize) -> &'a str {
        &self.syntax.text[TextRange::new(start, end.max(start))]
    }

    /// `keeps_terminator` says that the pattern has no `;` at its end, so the text's own stays.
    pub fn site(&self, found: &Match, template: &Template, keeps_terminator: bool) -> Site {
        let (syntax, holes) = (&self.syntax, &template.snippet.holes);
        let range = syntax.code_within(found.range).unwrap_or(found.range);
        let (shape, pieces, refusal) = Default::default();
        let mut site =
            Site { range, shape, pieces, refusal, operand_roles: template.operand_roles };
        if self.repaired.touches(range) {
            return Site { refusal: Some(Reason::Repaired), ..site };
        }
        let piece = |name: &Option<String>, is_run| self.piece(found.get(name.as_ref()?)?, is_run);
        site.pieces = holes.iter().map(|it| piece(&it.name, it.is_run)).collect();
        let is_passed_on = |it: &Piece| template.is_bare_hole() && it.shape.may_be_run;
        site.shape.may_be_run = template.is_run || site.pieces.iter().flatten().any(is_passed_on);
        if let Some(element) = syntax.only(range) {
            site.shape.roles =
                Some(syntax.role(&element)).filter(|it| it & template.roles != 0).unwrap_or(0);
        }
        let is_captured = found.captures.iter().any(|it| it.range.end() >= range.end());
        if template.is_empty() {
            site.range = self.deleted(range);
        } else if keeps_terminator && !is_captured && syntax.text[range].ends_with(';') {
            let without = TextRange::new(range.start(), range.end() - TextSize::of(';'));
            site.range = syntax.code_within(without).unwrap_or(range);
        }
        self.pad(&mut site, template);
        site.refusal = self.loses_comment(&site).then_some(Reason::LosesComment);
        site
    }

    fn piece(&self, captured: TextRange, is_run: bool) -> Option<Piece> {
        let (syntax, code) = (&self.syntax, self.syntax.code_within(captured)?);
        let is_one_token = syntax.code_after(code.start()) == Some(code);
        let element = syntax.only(code);
        let is_list =
            element.iter().flat_map(|it| syntax.wrappers(it)).any(|it| syntax.is_list(&it));
        let element = element.filter(|_| !is_run);
        let roles = element.as_ref().map_or(0, |it| syntax.role(it));
        // A single token may change its role, as a variable does that becomes a member's name.
        let shape = Shape {
            may_be_run: element.is_none_or(|it| syntax.is_list(&it)),
            roles: if is_one_token { 0 } else { roles },
        };
        let is_name = is_one_token
            && syntax.text[code].starts_with(|it: char| it.is_alphabetic() || it == '_');
        Some(Piece {
            code,
            padded: code,
            keeps_start: false,
            keeps_end: false,
            shape,
            is_one_token,
            is_list,
            enclosed_roles: if is_name { 0 } else { roles },
        })
    }

    /// A deleted statement takes its `;` along, and its line if it has that to itself.
    fn deleted(&self, range: TextRange) -> TextRange {
        let is_statement = |&it: &TextRange| self.syntax.only(it).is_some();
        let range = self.syntax.terminated(range).filter(is_statement).unwrap_or(range);
        let (first, last) = (self.line(range.start()), self.line(range.end()));
        let sides =
            [self.between(first.start(), range.start()), self.between(range.end(), last.end())];
        if !sides.iter().all(|it| it.trim_start().is_empty()) {
            return range;
        }
        let rest = &self.syntax.text[last.end().into()..];
        let ending = ["\r\n", "\n", "\r"].into_iter().find(|it| rest.starts_with(it));
        range.cover(TextRange::new(first.start(), last.end() + TextSize::of(ending.unwrap_or(""))))
    }

    /// Widens each piece by the comments beside it. Next to a token that the replacement has there
    /// too, it keeps its line breaks as well. No text goes with two pieces.
    fn pad(&self, site: &mut Site, template: &Template) {
        let snippet = &template.snippet;
        let parts: Vec<&str> = snippet.parts().map(|it| &snippet.code[it]).collect();
        let mut taken: Vec<TextRange> = Vec::new();
        let mut take = |range: TextRange| {
            let is_free = taken.iter().all(|it| it.intersect(range).is_none_or(|it| it.is_empty()));
            taken.extend(is_free.then_some(range));
            is_free
        };
        let is_inside = |token: &TextRange| site.range.contains_range(*token);
        for (index, piece) in site.pieces.iter_mut().enumerate() {
            let Some(piece) = piece else { continue };
            let Some(next) = self.syntax.code_after(piece.code.end()).filter(is_inside) else {
                continue;
            };
            let follows = parts[index + 1].trim_start_matches([' ', '\t']);
            let closer = self.syntax.code_after(next.end()).filter(is_inside).filter(|&it| {
                snippet.holes[index].is_run
                    && &self.syntax.text[next] == ","
                    && matches!(&self.syntax.text[it], ")" | "]" | "}")
            });
            let next = closer.unwrap_or(next);
            let gap = TextRange::new(piece.code.end(), next.start());
            piece.keeps_end =
                follows.starts_with(&self.syntax.text[next]) && self.has_layout(gap) && take(gap);
            let line = self.line(gap.start());
            let last = self.syntax.comments(gap).filter(|it| it.start() < line.end()).last();
            let comments = last.map(|it| TextRange::new(gap.start(), it.end()));
            let comments = comments.filter(|&it| !piece.keeps_end && closer.is_none() && take(it));
            piece.padded = piece.code.cover(if piece.keeps_end {
                gap
            } else {
                comments.unwrap_or(piece.code)
            });
        }
        for (piece, precedes) in site.pieces.iter_mut().zip(parts) {
            let Some(piece) = piece else { continue };
            let Some(previous) = self.syntax.code_before(piece.code.start()).filter(is_inside)
            else {
                continue;
            };
            let gap = TextRange::new(previous.end(), piece.code.start());
            let precedes = precedes.trim_end_matches([' ', '\t']);
            // A body stays on lines of its own also if `then` becomes `do`.
            let is_body = piece.is_list && precedes.ends_with(char::is_alphabetic);
            piece.keeps_start = (is_body || precedes.ends_with(&self.syntax.text[previous]))
                && self.has_layout(gap)
                && take(gap);
            let mut comments = self.syntax.comments(gap).map(|it| it.cover_offset(gap.end()));
            let lead = if piece.keeps_start { Some(gap) } else { comments.find(|&it| take(it)) };
            piece.padded = piece.padded.cover(lead.unwrap_or(piece.code));
        }
    }

    fn has_layout(&self, gap: TextRange) -> bool {
        self.syntax.text[gap].contains(['\n', '\r']) || self.syntax.comments(gap).next().is_some()
    }

    fn loses_comment(&self, site: &Site) -> bool {
        let mut kept: Vec<Range<TextSize>> =
            site.pieces.iter().flatten().map(|it| it.padded.start()..it.padded.end()).collect();
        kept.sort_by_key(|it| it.start);
        kept.push(site.range.end()..site.range.end());
        let mut start = site.range.start();
        kept.into_iter().any(|next| {
            let dropped = TextRange::new(start, next.start.max(start));
            start = next.end.max(start);
            self.syntax.comments(dropped).next().is_some()
        })
    }
}

pub fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
