//! The tokens that line breaks and indentation stand for. They have no width and no place in the
//! window: the parser shifts them on its way to the token that starts a line.

use std::cmp::Ordering;

use super::step::Lookahead;
use super::{Config, Cursor, Machine};
use crate::TokenKind;
use crate::language::{Language, Margin, Nesting, Nestings, Terminal, spacing};
use crate::table::token_rules::{Bracket, Traits};
use crate::text::top;

/// How far back the start of a line is looked for, over deleted tokens.
const LONGEST_SEARCH: usize = 1 << 12;

/// What a configuration knows of lines: the open blocks and brackets, and some flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lines(u32);

impl Lines {
    /// A line break now ends a line, or else goes on with one.
    const MAY_END: u32 = 1 << Nesting::BITS;
    const GOES_ON: u32 = Lines::MAY_END << 1;
    /// The next token starts a line, though the break stands before a deleted token.
    pub(super) const CARRIED: u32 = Lines::MAY_END << 2;
    /// The tokens for the start of the next token's line have been shifted.
    pub(super) const LAID_OUT: u32 = Lines::MAY_END << 3;
    /// An invented token has taken the start of the next token's line.
    pub(super) const TAKEN: u32 = Lines::MAY_END << 4;

    pub(crate) fn bits(self) -> u32 {
        self.0
    }

    pub(super) fn nesting(self) -> Nesting {
        Nesting(self.0 % Lines::MAY_END)
    }

    #[inline(always)]
    pub(super) fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }

    pub(super) fn with(self, flags: u32) -> Lines {
        Lines(self.0 | flags)
    }

    pub(super) fn without(self, flags: u32) -> Lines {
        Lines(self.0 & !flags)
    }

    #[inline(always)]
    pub(super) fn ignores_breaks(self, nestings: &Nestings) -> bool {
        nestings.level(self.nesting()).ignores_breaks
    }

    /// The lines after a token of the text.
    #[inline(always)]
    pub(super) fn after(self, traits: &Traits, nestings: &mut Nestings) -> Lines {
        let mut nesting = self.nesting();
        if traits.is_bracket() {
            let level = nestings.level(nesting);
            nesting = match traits.bracket {
                Bracket::Closes if level.is_block => nesting,
                Bracket::Closes => level.parent,
                opener => nestings.open_bracket(nesting, opener == Bracket::OpensIgnoring),
            };
        }
        Lines(nesting.0).with(if traits.may_end_line { Lines::MAY_END } else { Lines::GOES_ON })
    }
}

/// The text between the parser and a token.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) lines: Lines,
    /// The start or the end of the text, which counts as a line break.
    pub(super) is_edge: bool,
    /// The token is a path's own, so the trivia before it are in the scratch input.
    pub(super) is_own: bool,
}

impl<L: Language> Machine<'_, L> {
    /// Whether the token after the gap is the first on its line.
    #[inline(always)]
    pub(super) fn breaks_line(&self, gap: Gap) -> bool {
        if gap.lines.has(Lines::CARRIED | Lines::TAKEN) {
            return gap.lines.has(Lines::CARRIED);
        }
        gap.is_edge || self.line_start(gap).is_some()
    }

    /// The offset after the last line break in the gap that counts.
    #[inline(always)]
    pub(super) fn line_start(&self, gap: Gap) -> Option<usize> {
        if spacing::may_break_line(self.text, gap.from, gap.to) {
            self.find_line_start(gap)
        } else {
            None
        }
    }

    #[inline(never)]
    fn find_line_start(&self, gap: Gap) -> Option<usize> {
        let (from, to) = (gap.from as usize, gap.to as usize);
        let input = self.state.scratch.as_deref().filter(|_| gap.is_own).unwrap_or(self.input());
        let joins = |kind: TokenKind| self.lookup.rules.traits(kind).joins_lines;
        let between = self.text.get(from..to - spacing::spaces_before(self.text, from..to))?;
        let mut ends = spacing::line_ends(between).map(|end| from + end);
        ends.find(|&end| !input.is_joined(end as u32 - 1, joins))
    }

    /// The gap before the cursor's token in the window, or before the end of the text so far.
    pub(super) fn gap_before(&self, cursor: Cursor) -> Gap {
        let (before, token) = (self.token(cursor.at - 1), self.input().tokens().get(cursor.at));
        let to = token.map_or(self.text.len() as u32, |token| token.start);
        let is_edge = [Some(&before), token].iter().flatten().any(|it| it.kind == TokenKind::END);
        Gap { from: before.end, to, lines: cursor.lines, is_edge, is_own: false }
    }

    /// A deleted token leaves the start of its line to the next one.
    pub(super) fn lines_after_deletion(&self, from: Cursor) -> Lines {
        let lines = from.lines.without(Lines::TAKEN);
        if self.breaks_line(self.gap_before(from)) { lines.with(Lines::CARRIED) } else { lines }
    }

    /// The margin of the line that the token after the gap starts.
    pub(super) fn margin(&self, gap: Gap, token: Terminal) -> Margin {
        if let Some(margin) = self.new_margin(token) {
            return margin.unwrap_or_default();
        }
        let start = self.line_start(gap).unwrap_or_else(|| {
            let from =
                self.text.ceil_char_boundary((gap.to as usize).saturating_sub(LONGEST_SEARCH));
            let before = self.text.get(from..gap.to as usize).unwrap_or_default();
            from + spacing::line_ends(before).next().unwrap_or(top(before))
        });
        self.margin_from(start, gap)
    }

    pub(super) fn margin_from(&self, start: usize, gap: Gap) -> Margin {
        let margin = start..gap.to as usize;
        match spacing::spaces_before(self.text, margin.clone()) == margin.len() {
            true => Margin::of_spaces(margin.len() as u32),
            false => Margin::of(self.text.as_bytes().get(margin).unwrap_or_default()),
        }
    }

    /// Where a repair has moved the token's line: to a margin, or to the end of the line before.
    #[inline(always)]
    pub(super) fn new_margin(&self, token: Terminal) -> Option<Option<Margin>> {
        let margins = token.is(Terminal::REINDENTED).then_some(&self.state.margins);
        margins?.get(&token.start).copied()
    }

    #[inline(always)]
    pub(super) fn ignores_breaks(&self, lines: Lines) -> bool {
        lines.ignores_breaks(self.state.memory.nestings())
    }

    /// Shifts the tokens that come before the first token of a line.
    pub(super) fn lay_out<const LOG: bool>(
        &mut self,
        (mut config, lines): (Config, Lines),
        next: Lookahead,
        margin: impl FnOnce(&Self) -> Margin,
    ) -> Option<(Config, Lines)> {
        let supply = |machine: &mut Self, kind| {
            machine.supply::<LOG>(config, next, kind).map(|after| config = after)
        };
        self.lay_out_by(lines, margin, supply).map(|lines| (config, lines))
    }

    /// The same on any stack, onto which `supply` shifts a token.
    #[inline(always)]
    pub(super) fn lay_out_by(
        &mut self,
        lines: Lines,
        margin: impl FnOnce(&Self) -> Margin,
        mut supply: impl FnMut(&mut Self, TokenKind) -> Option<()>,
    ) -> Option<Lines> {
        let (mut nesting, layout) = (lines.nesting(), &self.data.layout);
        if self.ignores_breaks(lines) || lines.has(Lines::LAID_OUT | Lines::GOES_ON) {
            return Some(lines);
        }
        if let Some(newline) = layout.newline.filter(|_| lines.has(Lines::MAY_END)) {
            supply(self, newline)?;
        }
        if let Some((indent, dedent)) = layout.indent {
            let margin = margin(self);
            loop {
                let level = *self.state.memory.nestings().level(nesting);
                match margin.compare(level.margin)? {
                    Ordering::Equal => break,
                    Ordering::Less if level.is_block => {
                        supply(self, dedent)?;
                        nesting = level.parent;
                    }
                    Ordering::Greater if nesting == lines.nesting() => {
                        supply(self, indent)?;
                        nesting = self.state.memory.nestings_mut().open_block(nesting, margin);
                    }
                    _ => return None,
                }
            }
        }
        Some(Lines(nesting.0))
    }

    /// The lines after a token. `None` for an invented layout token that no text could stand for.
    #[inline(always)]
    pub(super) fn lines_after(&mut self, lines: Lines, kind: TokenKind) -> Option<Lines> {
        if self.data.layout.newline.is_none() {
            return Some(Lines::default());
        }
        let traits = self.lookup.rules.traits(kind);
        if traits.is_layout && Some(kind) != self.data.layout.automatic {
            return self.lines_after_invented(lines, kind);
        }
        Some(lines.after(traits, self.state.memory.nestings_mut()))
    }

    #[cold]
    fn lines_after_invented(&mut self, lines: Lines, kind: TokenKind) -> Option<Lines> {
        let (nestings, layout) = (self.state.memory.nestings_mut(), &self.data.layout);
        let (nesting, level) = (lines.nesting(), *nestings.level(lines.nesting()));
        let nesting = match layout.indent {
            _ if level.ignores_breaks || lines.has(Lines::GOES_ON) => None,
            _ if Some(kind) == layout.newline => lines.has(Lines::MAY_END).then_some(nesting),
            _ if lines.has(Lines::MAY_END) => None,
            Some((indent, _)) if kind == indent => {
                Some(nestings.open_block(nesting, level.margin.deeper()))
            }
            _ => level.is_block.then_some(level.parent),
        };
        nesting.map(|nesting| Lines(nesting.0))
    }
}
