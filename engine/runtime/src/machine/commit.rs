//! Handing the part of the window that no repair can reach any more to the tree.

use std::ops::Range;

use super::{Aside, Config, Engine, FrameId, Input, IslandStart, Run, Terminal};
use crate::language::Language;
use crate::recovery::{Credit, LOOK_BACK};
use crate::tree::{Batch, Element};

/// Closing a string may take the parser a little way back before the next repair looks further.
const KEPT: usize = LOOK_BACK + 256;
const WINDOW: usize = 3 * KEPT;

/// Where alternatives start.
#[derive(Clone, Copy)]
pub(crate) struct Fork {
    config: Config,
    number: u32,
    previous: Terminal,
    offset: u32,
}

impl<L: Language> Engine<'_, L> {
    /// Makes room for about as many tokens as the text has, since growing by steps copies them all.
    pub(super) fn reserve_window(&mut self) {
        let run = &mut self.state.run;
        let tokens =
            ((self.text.len() - run.input.offset.min(self.text.len())) / 3).min(WINDOW + 4096);
        self.state.memory.names.reserve((tokens / 12).min(2048));
        run.input.tokens.reserve(tokens);
        run.history.reserve(tokens);
        run.log.reserve(tokens);
        self.state.stacks.reserve(2 * tokens);
    }

    /// Keeps the window small, whatever the size of the text.
    #[inline]
    pub(crate) fn slide_window(&mut self) {
        if self.position() >= WINDOW {
            self.slide(self.position() - KEPT);
        }
    }

    #[inline(never)]
    fn slide(&mut self, cut: usize) {
        // Deleted tokens wait for the next live one, since a node may end before them. Finding the
        // start of a long run on every call would take quadratic time, so the window waits too.
        let before = self.state.run.input.tokens[..cut].iter().rev();
        let Some(deleted) = before.take(32).position(|it| !it.is(Terminal::DELETED)) else {
            return;
        };
        let cut = cut - deleted;
        self.commit(cut, self.token(cut - 1).end);
        let run = &mut self.state.run;
        let logged = run.history[cut].logged;
        run.input.tokens.drain(..cut - 1);
        run.history.drain(..cut - 1);
        run.log.drain(..logged as usize);
        run.history[0] = run.history[1];
        run.history.iter_mut().for_each(|moment| moment.logged -= logged);
        run.base += cut as u32 - 1;
        if run.is_island {
            return;
        }
        let oldest = run.history[1].config.top;
        let roots =
            run.forks.iter().flatten().map(|fork| fork.config.top).chain([oldest]).collect();
        if let Some(moved) = self.state.stacks.compact(FrameId(oldest.0 + 1), roots) {
            let history = run.history.iter_mut().map(|moment| &mut moment.config);
            for config in history.chain(run.forks.iter_mut().flatten().map(|it| &mut it.config)) {
                config.top = moved(config.top);
            }
        }
    }

    /// Builds the tokens before `cut`, and what lies between them up to the offset `end`.
    pub(crate) fn commit(&mut self, cut: usize, end: u32) {
        let islands = self.settle_asides(end);
        let run = &mut self.state.run;
        let pieces = run.input.pieces.partition_point(|piece| piece.end <= end);
        if let Some(tree) = &mut run.tree {
            let batch = Batch {
                table: self.table,
                text: self.text,
                space: self.language.space(),
                tokens: &run.input.tokens[..cut],
                base: run.base,
                names: self.state.memory.names.len(),
                log: &run.log[..run.history[cut].logged as usize],
                pieces: &run.input.pieces[..pieces],
                islands: islands.into_iter(),
                greens: &mut self.state.greens,
            };
            tree.add(batch, end);
        }
        run.input.pieces.drain(..pieces);
    }

    fn settle_asides(&mut self, end: u32) -> Vec<Element> {
        let mut elements = Vec::new();
        let is_due = |aside: &mut Aside<L::LexerState>| match aside {
            Aside::Fork { offset, .. } => *offset <= end,
            Aside::Island { range, .. } => range.end as u32 <= end,
        };
        while let Some(aside) = self.state.run.input.asides.pop_front_if(is_due) {
            match aside {
                Aside::Fork { level, offset } => self.remember_fork(level, offset),
                Aside::Island { start, range, state } => {
                    self.parse_island(start, range, state, &mut elements);
                }
            }
        }
        elements
    }

    fn remember_fork(&mut self, level: usize, offset: u32) {
        let at = self.index_from(offset).min(self.position());
        let run = &mut self.state.run;
        let previous = run.input.tokens[run.input.live_before(at)];
        let (config, number) = (run.history[at].config, run.base + at as u32);
        run.forks.resize(level, None);
        run.forks.push(Some(Fork { config, number, previous, offset }));
    }

    fn parse_island(
        &mut self,
        start: IslandStart,
        range: Range<usize>,
        state: L::LexerState,
        out: &mut Vec<Element>,
    ) {
        let frames = self.state.stacks.next_id();
        let mut input = Input::new(Terminal::default(), range.start, state);
        let (config, base, wrapper) = match start {
            IslandStart::Rule(node) => {
                let start = self.data.starts.iter().find(|start| start.node == node);
                (self.state.start_config(start.unwrap_or(&self.data.starts[0])), 0, None)
            }
            IslandStart::Fork { node, level } => {
                let Some(Some(fork)) = self.state.run.forks.get(level).copied() else {
                    // A reparse has started after the fork, and must start again.
                    let run = &mut self.state.run;
                    return run.input.looked_back(run.input.start, range.end as u32);
                };
                self.state.run.input.looked_back(fork.offset, range.end as u32);
                input.tokens[0] = Terminal {
                    start: input.tokens[0].start,
                    end: input.tokens[0].end,
                    flags: 0,
                    ..fork.previous
                };
                input.last = self.token_after_alternative(range.end as u32);
                (fork.config, fork.number - 1, Some(node))
            }
        };
        let tree = self.state.run.tree.as_ref().map(|tree| tree.for_island(base + 1, range.start));
        let mut island = Run::new(input, config, base, tree);
        (island.is_island, island.credit) = (true, Credit::for_island(range.clone()));

        // Only an alternative starts from the notes of the text round it.
        let since = self.state.memory.notes.since;
        self.state.memory.notes.since = since.and(wrapper).map(|_| range.start as u32);
        let text = self.text;
        let outer = std::mem::replace(&mut self.state.run, island);
        self.text = &text[..range.end];
        self.parse_to_end();
        self.commit(self.position(), range.end as u32);
        (self.text, self.state.memory.notes.since) = (text, since);
        let mut island = std::mem::replace(&mut self.state.run, outer);

        self.state.stacks.truncate(frames);
        self.state.run.input.diagnostics.append(&mut island.input.diagnostics);
        if let (Some(tree), Some(outer)) = (island.tree, &mut self.state.run.tree) {
            tree.finish_island(wrapper, self.table, outer, out);
        }
    }

    /// The token that must be able to follow an alternative. One that stands in a conditional of
    /// its own may be meant for another branch, and is left out.
    fn token_after_alternative(&mut self, end: u32) -> Option<Terminal> {
        let input = &self.state.run.input;
        let next = *input.tokens.get(self.index_from(end))?;
        let mut asides = input.asides.iter().take(16).take_while(|aside| match aside {
            Aside::Fork { offset, .. } => *offset <= next.start,
            Aside::Island { range, .. } => range.end as u32 <= next.start,
        });
        let is_conditional = asides.any(|aside| matches!(aside, Aside::Fork { .. }));
        let flags = next.flags & Terminal::AMBIGUOUS | Terminal::BORROWED;
        let is_sound = !next.is(Terminal::SETTLED | Terminal::UNTERMINATED);
        (is_sound && !is_conditional).then_some(Terminal { flags, ..next })
    }
}
