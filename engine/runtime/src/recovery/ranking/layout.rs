//! How well indentation agrees with the nesting of brackets, with and without a fix.
//!
//! Only comparisons between lines count, never a width. A style that breaks a rule does so under
//! every candidate alike.

use std::ops::Range;

use crate::Table;
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::Probe;
use crate::recovery::limits;
use crate::table::lookup::Class;

/// What a unit of misfit adds to a cost in tidy code.
pub(in crate::recovery) const TIDY_MISFIT: u32 = 3;

/// How a line or a closer disagrees with the bracket that is open round it.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::recovery) enum MisfitKind {
    /// A line stands left of the others in its block, or starts a statement right of them.
    Left,
    Right,
    /// A line in parentheses does not stand right of the one that opens them.
    NotContinued,
    /// Two lines such as `case` do not line up.
    Outdent,
    /// The first line of a block whose opener is invented is not indented.
    FlatInvented,
    Unmatched,
    /// A closer that starts a line does not line up with its opener's.
    Unaligned,
    // The rest are merely unusual.
    Flat,
    FlatAfterOperator,
    /// The entries of a list do not line up.
    Ragged,
    UnalignedInvented,
    /// A block of several lines ends in the middle of one.
    Inline,
}

pub(super) const MISFIT_KINDS: usize = MisfitKind::Inline as usize + 1;

impl MisfitKind {
    pub(super) fn weight(self) -> u32 {
        1 + u32::from((self as usize) < MisfitKind::Flat as usize)
    }
}

/// How many misfits there are of each kind.
#[derive(Clone, Copy, Default)]
pub(in crate::recovery) struct Misfits([u16; MISFIT_KINDS]);

impl Misfits {
    pub(super) fn add(&mut self, kind: MisfitKind) {
        self.0[kind as usize] += 1;
    }

    pub(in crate::recovery) fn weight(self) -> u32 {
        self.0.iter().chain(&self.0[..MisfitKind::Flat as usize]).map(|&it| u32::from(it)).sum()
    }

    pub(super) fn fewest(self, other: Misfits) -> Misfits {
        Misfits(std::array::from_fn(|kind| self.0[kind].min(other.0[kind])))
    }

    pub(super) fn beyond(self, least: Misfits) -> impl Iterator<Item = usize> {
        self.0.into_iter().zip(least.0).map(|(own, least)| usize::from(own - least))
    }

    /// These after a change that has turned `from` into `to`.
    pub(super) fn changed(self, from: Misfits, to: Misfits) -> Misfits {
        Misfits(std::array::from_fn(|kind| {
            (self.0[kind] + to.0[kind]).saturating_sub(from.0[kind])
        }))
    }
}

/// From 0, if misfits of this weight are few for so many lines, to 2 for code whose layout says little.
pub(super) fn untidiness(weight: u32, lines: u32) -> usize {
    usize::from(weight > 1 + lines / 8) + usize::from(weight > 2 + lines / 3)
}

/// What `extra` misfits add to a cost, beyond the `least` that a fix has in so many lines.
pub(super) fn cost(extra: u32, least: u32, lines: u32) -> u32 {
    (TIDY_MISFIT - untidiness(least, lines) as u32) * extra.min(6)
}

#[derive(Clone, Copy)]
pub(in crate::recovery) struct PlacedToken {
    pub(in crate::recovery) class: Class,
    /// Set if the token is the first on its line.
    pub(in crate::recovery) indent: Option<u16>,
    is_label: bool,
    is_invented: bool,
    is_deleted: bool,
}

/// The tokens round an error, as far as layout goes.
pub(in crate::recovery) struct Indentation {
    range: Range<usize>,
    end_offset: u32,
    /// The tokens that follow a line with nothing but a margin.
    vacancies: Vec<usize>,
    cells: Vec<PlacedToken>,
    lines: u32,
    /// A closer lines up with the lines inside its block, not with the line that opens it.
    indents_closers: bool,
    /// The misfits of the text as it is, and the walk through it at every `STRIDE`th token, with
    /// the number of misfits before. A walk with changes only differs in between.
    misfits: Vec<Misfit>,
    stages: Vec<(Walk, usize)>,
}

const STRIDE: usize = 32;

/// A token whose place disagrees with the bracket that is open round it.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::recovery) struct Misfit {
    pub(in crate::recovery) at: usize,
    pub(in crate::recovery) opener: Option<usize>,
    pub(super) kind: MisfitKind,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct OpenBracket {
    at: Option<usize>,
    /// The indentation of the line on which the bracket's construct starts.
    owner: u16,
    /// That of the last line directly inside it.
    body: Option<u16>,
    /// That of the last one that stands left of the others by right, like `case`.
    outdent: Option<u16>,
    line: u32,
    is_block: bool,
    is_invented: bool,
    starts_line: bool,
    /// More tokens follow on its line.
    hangs: bool,
}

#[derive(Clone, PartialEq)]
struct Walk {
    open: OpenBracket,
    outer: Vec<OpenBracket>,
    indent: u16,
    line: u32,
    previous: Class,
    previous_is_invented: bool,
    /// The indentation inside the bracket that was closed last.
    closed_body: Option<u16>,
    /// A run of closers that starts a line, none of which lines up with its opener so far.
    unaligned: Option<(u16, Misfit)>,
    in_closing_run: bool,
    indents_closers: bool,
    /// Indentation outside brackets is the grammar's own business.
    has_blocks_by_indent: bool,
    has_terminators: bool,
    /// A parenthesis that closes nothing may end a label.
    has_lone_closers: bool,
    /// What follows a deleted token on its line starts the line instead.
    vacated: Option<u16>,
    found: Vec<Misfit>,
}

impl Indentation {
    /// Where tabs and spaces are mixed, takes the width of a tab under which the text fits best.
    pub(super) fn new<L: Language>(probe: &Probe<'_, L>, range: Range<usize>) -> Indentation {
        let wide = Indentation::with_tabs(probe, range.clone(), spacing::TAB_STOP);
        let starts = || range.clone().filter(|&at| wide.cell(at).indent.is_some());
        let has = |blank: char| {
            starts().any(|at| spacing::margin(probe.text(), probe.token(at).start).contains(blank))
        };
        if !(has('\t') && has(' ')) {
            return wide;
        }
        let narrow = Indentation::with_tabs(probe, range, spacing::TAB_STOP / 2);
        if narrow.unchanged().weight() < wide.unchanged().weight() { narrow } else { wide }
    }

    fn with_tabs<L: Language>(
        probe: &Probe<'_, L>,
        range: Range<usize>,
        tab_stop: u16,
    ) -> Indentation {
        let cell = |at: usize| {
            let token = probe.token(at);
            let is_first =
                probe.starts_line(at) && !token.is(Terminal::INSERTED) && token.start < token.end;
            let next =
                probe.input().tokens().get(at + 1).filter(|_| is_first && at + 1 < range.end);
            PlacedToken {
                class: probe.class(at),
                indent: is_first.then(|| spacing::indent(probe.text(), token.start, tab_stop)),
                is_label: next
                    .is_some_and(|next| probe.language().starts_label(token.kind, next.kind)),
                is_invented: token.is(Terminal::INSERTED),
                is_deleted: token.is(Terminal::DELETED)
                    || token.is_implied() && probe.class(at) == Class::Mark,
            }
        };
        let cells: Vec<PlacedToken> = range.clone().map(cell).collect();
        let lines = cells.iter().filter(|cell| cell.indent.is_some()).count() as u32;
        let is_vacancy = |at: usize| {
            spacing::vacant_line(probe.text(), probe.token(at - 1).end, probe.token(at).start)
                .is_some()
        };
        let vacancies = range
            .clone()
            .zip(&cells)
            .filter(|(at, cell)| cell.indent.is_some() && is_vacancy(*at))
            .map(|it| it.0)
            .collect();
        let ((misfits, stages), end_offset) =
            (Default::default(), probe.token(range.end - 1).start + 1);
        let mut layout = Indentation {
            range,
            end_offset,
            vacancies,
            cells,
            lines,
            indents_closers: false,
            misfits,
            stages,
        };
        let (mut level, mut votes) = (0, 0);
        for (cell, indent) in layout.cells.iter().filter_map(|cell| Some((cell, cell.indent?))) {
            if cell.class == Class::BlockCloser {
                votes += if indent == level && indent > 0 { 1 } else { -1 };
            }
            level = indent;
        }
        // One lost brace indents one closer, so it takes a larger majority to show a style.
        layout.indents_closers = votes > 1;
        layout.walk_unchanged(probe.table());
        layout
    }

    fn walk_unchanged(&mut self, table: &Table) {
        let mut walk = Walk {
            open: OpenBracket { is_block: true, ..OpenBracket::default() },
            outer: Vec::new(),
            indent: 0,
            line: 0,
            previous: Class::Terminator,
            previous_is_invented: false,
            closed_body: None,
            unaligned: None,
            in_closing_run: false,
            indents_closers: self.indents_closers,
            has_blocks_by_indent: table.raw().layout.indent.is_some(),
            has_terminators: table.lookup().terminator.is_some(),
            has_lone_closers: table.raw().shaping.has_lone_closers,
            vacated: None,
            found: Vec::new(),
        };
        for (nth, &cell) in self.cells.iter().enumerate() {
            // Copies of a very deep walk would take quadratic time.
            if nth == self.stages.len() * STRIDE && walk.outer.len() < STRIDE {
                self.misfits.append(&mut walk.found);
                self.stages.push((walk.clone(), self.misfits.len()));
            }
            walk.pass(self.range.start + nth, cell);
        }
        walk.end_closing_run();
        self.misfits.append(&mut walk.found);
    }

    pub(in crate::recovery) fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub(super) fn lines(&self) -> u32 {
        self.lines
    }

    pub(in crate::recovery) fn cell(&self, at: usize) -> PlacedToken {
        self.cells[at - self.range.start]
    }

    pub(in crate::recovery) fn misfits(&self) -> &[Misfit] {
        &self.misfits
    }

    pub(in crate::recovery) fn vacancies(&self) -> &[usize] {
        &self.vacancies
    }

    /// The offset before which all its tokens start.
    pub(super) fn end_offset(&self) -> u32 {
        self.end_offset
    }

    /// The misfits of the text as it is.
    pub(in crate::recovery) fn unchanged(&self) -> Misfits {
        let mut counts = Misfits::default();
        self.misfits.iter().for_each(|it| counts.add(it.kind));
        counts
    }

    /// Their weight once some changes are made.
    pub(in crate::recovery) fn weight_with<L: Language>(
        &self,
        probe: &mut Probe<'_, L>,
        changes: &[(usize, Change)],
    ) -> u32 {
        let mut weight = 0;
        let walked = self.walk(changes, probe.table(), |it| weight += it.kind.weight());
        probe.budget().spend(walked / limits::SCANNED_PER_STEP);
        weight
    }

    /// Reports the misfits once the changes are made. Returns how many tokens that took a look at.
    pub(super) fn walk(
        &self,
        mut changes: &[(usize, Change)],
        table: &Table,
        report: impl FnMut(&Misfit),
    ) -> usize {
        let first = changes.first().map_or(0, |it| it.0.saturating_sub(self.range.start));
        let stage = (first / STRIDE).min(self.stages.len().saturating_sub(1));
        let Some((mut walk, before)) = self.stages.get(stage).cloned() else { return 0 };
        let (mut nth, mut after) = (stage * STRIDE, None);
        while let Some(&(mut cell)) = self.cells.get(nth).filter(|_| after.is_none()) {
            let at = self.range.start + nth;
            while let Some((&(_, change), later)) = changes.split_first().filter(|it| it.0.0 <= at)
            {
                changes = later;
                walk.change(at, &mut cell, change, table);
            }
            walk.pass(at, cell);
            nth += 1;
            if nth % STRIDE == 0 && changes.is_empty() {
                let found = std::mem::take(&mut walk.found);
                after = self.stages.get(nth / STRIDE).filter(|it| it.0 == walk).map(|it| it.1);
                walk.found = found;
            }
        }
        if after.is_none() {
            walk.end_closing_run();
        }
        let after = &self.misfits[after.unwrap_or(self.misfits.len())..];
        self.misfits[..before].iter().chain(&walk.found).chain(after).for_each(report);
        nth - stage * STRIDE + self.misfits.len()
    }
}

impl Walk {
    fn change(&mut self, at: usize, cell: &mut PlacedToken, change: Change, table: &Table) {
        let is_first = cell.indent.is_some()
            && !matches!(change, Change::Insert(_) if table.lookup().lexes_breaks);
        let class = change.added().map_or(cell.class, |kind| {
            table.class_after(kind, || (!is_first).then_some(self.previous))
        });
        match change {
            Change::Insert(kind) => {
                // A word that opened a block at the end of a line would have the next one indented.
                let is_level = |indent: u16| indent <= self.indent || self.previous.opens();
                let leads = class == Class::Outdent
                    || (class.opens()
                        && matches!(cell.class, Class::Operand | Class::Opener | Class::Mark)
                        && cell.indent.is_some_and(is_level)
                        && table.lookup().keywords.contains(&kind));
                let indent = cell.indent.take_if(|_| leads && !table.lookup().lexes_breaks);
                self.visit(at, PlacedToken { class, indent, is_invented: true, ..*cell });
            }
            Change::Prepend(_) => {
                self.visit(at, PlacedToken { class, ..*cell });
                cell.indent = None;
            }
            Change::Reindent(margin) => cell.indent = Some(margin.columns()),
            Change::Join => cell.indent = None,
            Change::Delete => cell.is_deleted = true,
            Change::Replace(_) | Change::Respell(_) => cell.class = class,
        }
    }

    #[inline(always)]
    fn pass(&mut self, at: usize, mut cell: PlacedToken) {
        cell.indent = cell.indent.or(self.vacated.take());
        if cell.is_deleted {
            self.vacated = cell.indent;
        } else {
            self.visit(at, cell);
        }
    }

    #[inline(always)]
    fn visit(&mut self, at: usize, mut cell: PlacedToken) {
        if self.has_lone_closers && cell.class == Class::Closer && self.open.is_block {
            cell.class = Class::Outdent;
        }
        if self.in_closing_run && (cell.indent.is_some() || !cell.class.closes()) {
            self.end_closing_run();
        }
        match cell.indent {
            Some(indent) => {
                (self.line, self.indent) = (self.line + 1, indent);
                if cell.class == Class::Outdent {
                    if self.open.outdent.replace(indent).is_some_and(|last| last != indent)
                        && !self.has_blocks_by_indent
                    {
                        self.found.push(Misfit {
                            at,
                            opener: self.open.at,
                            kind: MisfitKind::Outdent,
                        });
                    }
                } else if !cell.class.closes()
                    && !cell.is_label
                    && !self.follows_lost_closer(indent)
                {
                    self.start_line(at, indent, cell.class);
                }
            }
            None if self.previous.opens() && !cell.is_invented => self.open.hangs = true,
            None => {}
        }
        if cell.class.opens() {
            let open = OpenBracket {
                at: Some(at),
                owner: self.indent,
                line: self.line,
                is_block: cell.class == Class::BlockOpener,
                is_invented: cell.is_invented,
                starts_line: cell.indent.is_some(),
                ..OpenBracket::default()
            };
            self.outer.push(std::mem::replace(&mut self.open, open));
        } else if cell.class.closes() {
            self.close(at, cell);
        }
        (self.previous, self.previous_is_invented) = (cell.class, cell.is_invented);
    }

    /// Whether the line looks as `} else` does once its brace is gone.
    fn follows_lost_closer(&self, indent: u16) -> bool {
        self.previous == Class::BlockCloser
            && self.previous_is_invented
            && self.open.body.is_some_and(|body| {
                body + 1 == indent || (body + 2 == indent && Some(indent) < self.closed_body)
            })
    }

    fn start_line(&mut self, at: usize, indent: u16, class: Class) {
        let open = self.open;
        // With no terminators, two operands in a row belong to two statements.
        let is_parted = matches!(self.previous, Class::Operand | Class::Closer)
            && !matches!(class, Class::Mark | Class::Opener);
        let starts_statement = matches!(self.previous, Class::Terminator | Class::BlockCloser)
            || (is_parted && !self.has_terminators);
        let is_indented_opener = || {
            open.starts_line
                && self.outer.last().is_some_and(|it| it.body.unwrap_or(0) < open.owner)
        };
        let kind = match open.body {
            _ if self.has_blocks_by_indent && open.at.is_none() => None,
            _ if !open.is_block && indent <= open.owner => Some(MisfitKind::NotContinued),
            Some(body)
                if self.previous == Class::Separator
                    && (indent > body || indent < body && !open.is_block) =>
            {
                Some(MisfitKind::Ragged)
            }
            _ if !open.is_block => None,
            None if open.at.is_none() || indent > open.owner || is_indented_opener() => None,
            None => {
                Some(if open.is_invented { MisfitKind::FlatInvented } else { MisfitKind::Flat })
            }
            Some(body) if indent < body => Some(MisfitKind::Left),
            Some(body) if indent > body => starts_statement.then_some(MisfitKind::Right),
            Some(_) => {
                (self.previous == Class::Mark && class != Class::BlockOpener && open.at.is_some())
                    .then_some(MisfitKind::FlatAfterOperator)
            }
        };
        if open.body.is_none_or(|body| {
            indent < body || starts_statement || kind == Some(MisfitKind::Ragged) && !open.is_block
        }) {
            self.open.body = Some(indent);
        }
        self.found.extend(kind.map(|kind| Misfit { at, opener: open.at, kind }));
    }

    fn close(&mut self, at: usize, cell: PlacedToken) {
        let Some(outer) = self.outer.pop() else {
            return self.found.extend((!cell.is_invented).then_some(Misfit {
                at,
                opener: None,
                kind: MisfitKind::Unmatched,
            }));
        };
        let open = std::mem::replace(&mut self.open, outer);
        let misfit = |kind: MisfitKind| Misfit { at, opener: open.at, kind };
        if let Some(indent) = cell.indent.filter(|_| open.is_block || !open.hangs) {
            // An invented opener may have had a line of its own, indented in any way.
            let could_fit = open.is_invented && open.owner < indent && Some(indent) <= open.body;
            self.unaligned = Some((
                indent,
                misfit(if could_fit {
                    MisfitKind::UnalignedInvented
                } else {
                    MisfitKind::Unaligned
                }),
            ));
            self.in_closing_run = true;
        } else if open.is_block
            && open.line < self.line
            && !(self.in_closing_run || cell.is_invented)
        {
            // It has no line of its own, so the line before must at least be inside the block.
            if !open.hangs || self.indent <= open.owner {
                self.found.push(misfit(MisfitKind::Inline));
            }
        }
        let aligned = open.body.filter(|_| self.indents_closers).unwrap_or(open.owner);
        self.unaligned.take_if(|(indent, _)| *indent == aligned);
        (self.indent, self.closed_body) = (open.owner, open.body);
    }

    fn end_closing_run(&mut self) {
        self.in_closing_run = false;
        if let Some((_, misfit)) = self.unaligned.take() {
            self.found.push(misfit);
        }
    }
}
