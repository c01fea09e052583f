//! Writes the new text, and notes where each part of it came from.
//!
//! Matches nest as deeply as the tree does, so this keeps a stack of tasks and does not recurse.

use std::ops::Range;
use std::rc::Rc;

use lrmend::{TextRange, TextSize};

use super::remedies::{Remedies, Side, Slot, WHOLE};
use super::site::{Original, Piece, Site, indentation};
use super::template::Template;
use crate::Limit;
use crate::limits::Budget;
use crate::syntax::text_range;

#[derive(Default)]
pub struct Rendered {
    pub text: String,
    /// A mark comes before those inside it.
    pub marks: Vec<Mark>,
    /// In the order of the new text.
    pub seams: Vec<Seam>,
    pub copies: Vec<Copied>,
}

/// Where a slot of a site stands in the new text, with its parentheses.
pub struct Mark {
    pub site: usize,
    pub slot: Slot,
    pub range: TextRange,
    pub parent: Option<usize>,
}

/// A place at which no token may go on.
pub struct Seam {
    pub offset: TextSize,
    pub site: usize,
    pub slot: Slot,
    pub side: Side,
}

/// A stretch of the original that stands unchanged in the new text.
pub struct Copied {
    pub old: TextRange,
    pub new_start: TextSize,
    /// The hole that it is in.
    pub mark: Option<usize>,
}

/// Lines that start with `from` start with `to` instead.
#[derive(Default)]
struct Shift<'a> {
    from: &'a str,
    to: String,
}

enum Task<'a> {
    /// Copies a range, and replaces the sites in it from the given one on.
    Copy(TextRange, usize, Rc<Shift<'a>>),
    /// Writes a range of the template's code, and indents its lines.
    Part(Range<usize>, Rc<str>),
    Hole(usize, Slot, &'a Piece),
    Open(usize, Slot),
    Close(usize, Slot),
    Seam(usize, Slot, Side),
}

struct Renderer<'a> {
    original: &'a Original<'a>,
    template: &'a Template,
    sites: &'a [Site],
    remedies: &'a [Remedies],
    out: Rendered,
    /// The next is the last.
    tasks: Vec<Task<'a>>,
    open_mark: Option<usize>,
    line_start: usize,
    is_at_seam: bool,
}

pub fn render(
    original: &Original,
    template: &Template,
    sites: &[Site],
    remedies: &[Remedies],
) -> Result<Rendered, Limit> {
    let text = original.syntax.text;
    let tasks = vec![Task::Copy(text_range(0..text.len()), 0, Rc::default())];
    let (out, open_mark, line_start, is_at_seam) = Default::default();
    let mut renderer = Renderer {
        original,
        template,
        sites,
        remedies,
        out,
        tasks,
        open_mark,
        line_start,
        is_at_seam,
    };
    let growth = Budget::new(Limit::Growth, text.len());
    while let Some(task) = renderer.tasks.pop() {
        renderer.perform(task, &growth)?;
    }
    Ok(renderer.out)
}

impl<'a> Renderer<'a> {
    fn perform(&mut self, task: Task<'a>, growth: &Budget) -> Result<(), Limit> {
        match task {
            Task::Copy(range, first_site, shift) => {
                let site = self.first_site_in(range, first_site);
                let end = site.map_or(range.end(), |it| self.sites[it].range.start());
                self.copy(TextRange::new(range.start(), end), &shift, growth)?;
                if let Some(site) = site {
                    let rest = TextRange::new(self.sites[site].range.end(), range.end());
                    self.tasks.push(Task::Copy(rest, site + 1, shift));
                    self.schedule_site(site);
                }
            }
            Task::Part(range, margin) => self.write_part(range, &margin, growth)?,
            Task::Hole(site, slot, piece) => self.schedule_hole(site, slot, piece),
            Task::Open(site, slot) => {
                let (range, parent) = (TextRange::empty(self.end()), self.open_mark);
                self.open_mark = Some(self.out.marks.len());
                self.out.marks.push(Mark { site, slot, range, parent });
                self.write(if self.remedies[site].parentheses.contains(&slot) { "(" } else { "" });
            }
            Task::Close(site, slot) => {
                self.write(if self.remedies[site].parentheses.contains(&slot) { ")" } else { "" });
                let end = self.end();
                if let Some(mark) = self.open_mark.map(|it| &mut self.out.marks[it]) {
                    (mark.range, self.open_mark) = (mark.range.cover_offset(end), mark.parent);
                }
            }
            Task::Seam(site, slot, side) => {
                self.out.seams.push(Seam { offset: self.end(), site, slot, side });
                self.write(if self.remedies[site].spaces.contains(&(slot, side)) {
                    " "
                } else {
                    ""
                });
                self.is_at_seam = true;
            }
        }
        // A hole that is used twice doubles the marks inside it, even where they have no text.
        growth.afford(self.out.text.len().max(self.out.marks.len()))
    }

    fn first_site_in(&self, range: TextRange, least: usize) -> Option<usize> {
        let first = self.sites.partition_point(|it| it.range.start() < range.start()).max(least);
        (first..self.sites.len()).take_while(|&it| self.sites[it].range.start() < range.end()).find(
            |&it| self.remedies[it].refusal.is_none() && self.sites[it].range.end() <= range.end(),
        )
    }

    fn schedule_site(&mut self, site: usize) {
        let (pieces, margin) = (&self.sites[site].pieces, Rc::<str>::from(self.margin()));
        let mut tasks = vec![Task::Seam(site, WHOLE, Side::Start), Task::Open(site, WHOLE)];
        for (index, part) in self.parts(pieces).into_iter().enumerate() {
            tasks.push(Task::Part(part, margin.clone()));
            let piece = pieces.get(index).and_then(Option::as_ref);
            tasks.extend(piece.map(|it| Task::Hole(site, WHOLE + 1 + index, it)));
        }
        tasks.extend([Task::Close(site, WHOLE), Task::Seam(site, WHOLE, Side::End)]);
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// The template's code round its holes. It leaves out the space that a piece brings along, and the
    /// `,` or the line of an empty run.
    fn parts(&self, pieces: &[Option<Piece>]) -> Vec<Range<usize>> {
        const BLANKS: [char; 2] = [' ', '\t'];
        let code = &self.template.snippet.code;
        let mut parts: Vec<_> = self.template.snippet.parts().collect();
        for (index, piece) in pieces.iter().enumerate() {
            let (before, after) = (&code[parts[index].clone()], &code[parts[index + 1].clone()]);
            let (bare_before, bare_after) =
                (before.trim_end_matches(BLANKS), after.trim_start_matches(BLANKS));
            let (before, after) = match piece {
                Some(piece) => (
                    if piece.keeps_start { bare_before } else { before },
                    if piece.keeps_end { bare_after } else { after },
                ),
                None if bare_after.starts_with(',') => (before, bare_after[1..].trim_start()),
                None if before.trim_end().ends_with(',') => {
                    (&before[..before.trim_end().len() - 1], after)
                }
                None if bare_before.ends_with('\n') => {
                    (&bare_before[..bare_before.len() - 1], after)
                }
                None if parts[index].end == 0 => (before, after.trim_start()),
                None => (before, if before == bare_before { after } else { bare_after }),
            };
            parts[index].end = parts[index].start + before.len();
            parts[index + 1].start = parts[index + 1].end - after.len();
        }
        parts
    }

    /// A piece's later lines move as far as the line does that they hang from. That is its own first
    /// line if it starts a line in the new text, and else the line of the token before it.
    fn schedule_hole(&mut self, site: usize, slot: Slot, piece: &Piece) {
        let (code, padded, to) = (piece.code, piece.padded, self.margin().to_owned());
        let is_first_on_line = self.line_start + to.len() == self.out.text.len();
        let previous = self.original.syntax.code_before(padded.start()).map(TextRange::end);
        let previous = previous.filter(|&it| it > self.sites[site].range.start());
        let anchor = match previous {
            _ if is_first_on_line && !piece.keeps_start => code.start(),
            Some(previous) => previous,
            None => code.start(),
        };
        let shift = Rc::new(Shift { from: self.original.indentation(anchor), to });
        let copy = |start, end| Task::Copy(TextRange::new(start, end), site + 1, shift.clone());
        let tasks = [
            Task::Seam(site, slot, Side::Start),
            copy(padded.start(), code.start()),
            Task::Open(site, slot),
            copy(code.start(), code.end()),
            Task::Close(site, slot),
            copy(code.end(), padded.end()),
            Task::Seam(site, slot, Side::End),
        ];
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn write_part(
        &mut self,
        range: Range<usize>,
        margin: &str,
        growth: &Budget,
    ) -> Result<(), Limit> {
        let (template, mut offset) = (self.template, range.start);
        for line in template.snippet.code[range].split_inclusive('\n') {
            offset += line.len();
            self.write(line.trim_end_matches('\n'));
            if line.ends_with('\n') {
                self.write(self.original.line_ending());
                let stays = template.verbatim_breaks.binary_search(&(offset - 1)).is_ok()
                    || template.snippet.code[offset..].starts_with('\n');
                self.write(if stays { "" } else { margin });
                growth.afford(self.out.text.len())?;
            }
        }
        Ok(())
    }

    /// Moves no line that is empty, that is indented less than the shift, or that starts in a token.
    fn copy(&mut self, range: TextRange, shift: &Shift, growth: &Budget) -> Result<(), Limit> {
        let (syntax, Range { mut start, end }) =
            (&self.original.syntax, Range::<usize>::from(range));
        let moved = if shift.from == shift.to { "" } else { &syntax.text[range] };
        for (offset, _) in moved.match_indices(['\n', '\r']) {
            let line = usize::from(range.start()) + offset + 1;
            let ending = syntax.leaf_at(TextSize::new(line as u32 - 1));
            let rest = &syntax.text[line..];
            if rest.starts_with(shift.from)
                && line + shift.from.len() <= end
                && !rest.starts_with(['\n', '\r'])
                && !ending.is_some_and(|it| syntax.is_code(&it))
            {
                self.copy_exactly(start..line);
                self.write(&shift.to);
                start = line + shift.from.len();
                growth.afford(self.out.text.len())?;
            }
        }
        self.copy_exactly(start..end);
        Ok(())
    }

    fn copy_exactly(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            let old = text_range(range);
            self.write(&self.original.syntax.text[old]);
            let (new_start, mark) = (self.end() - old.len(), self.open_mark);
            self.out.copies.push(Copied { old, new_start, mark });
        }
    }

    /// Two words that meet at a seam are kept apart at once, which spares a parse.
    fn write(&mut self, text: &str) {
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        if self.is_at_seam && self.out.text.ends_with(is_word) && text.starts_with(is_word) {
            self.out.text.push(' ');
        }
        self.is_at_seam &= text.is_empty();
        if let Some(last) = text.rfind(['\n', '\r']) {
            self.line_start = self.out.text.len() + last + 1;
        }
        self.out.text += text;
    }

    /// The indentation of the line that is being written.
    fn margin(&self) -> &str {
        indentation(self.out.text[self.line_start..].trim_start_matches('\u{feff}'))
    }

    fn end(&self) -> TextSize {
        TextSize::of(&*self.out.text)
    }
}
