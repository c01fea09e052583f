//! The sliding stretch of tokens that the parser works in, and handing its oldest part on.

use std::ops::Range;

use rowan::SyntaxKind;

use super::conditions::Breaches;
use super::fork::ForkRecords;
use super::preview::Preview;
use super::{Budget, Config, FrameId, LexerId, Lines, Machine};
use crate::language::{Extra, Input, Language, Terminal};
use crate::raw::StateId;
use crate::{ProductionId, TokenKind};

/// A patch changes no token that lies further back than this.
pub(crate) const LOOK_BACK: usize = 10_000;
/// Closing a string may take the parser a little way back before the next patch looks further.
const KEPT: usize = LOOK_BACK + 256;
/// The window slides when it is this long, so a token is moved half a time on average.
const LONGEST: usize = 3 * KEPT;
/// The longest run of deleted tokens that a slide looks back over.
const DELETED_RUN: usize = 32;
/// Tokens that a trial can add without moving all the others.
const ROOM_FOR_PATCH: usize = 32;
/// Rough ratios in source text, by which room is made in advance.
const BYTES_PER_TOKEN: usize = 3;
const TOKENS_PER_NAME: usize = 12;
const FRAMES_PER_TOKEN: usize = 2;

/// A reduction of the tokens numbered `first..end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reduced {
    pub(crate) production: ProductionId,
    /// The kind of its node, if it makes one.
    pub(crate) node: SyntaxKind,
    pub(crate) first: u32,
    pub(crate) end: u32,
}

impl Reduced {
    /// No table has so many productions.
    const LAYOUT: ProductionId = ProductionId(u16::MAX);
    const RENAMES: ProductionId = ProductionId(u16::MAX - 1);
    const WRAPS: ProductionId = ProductionId(u16::MAX - 2);

    /// An entry that gives some tokens the alias with this index. It `wraps` them in a new node, or
    /// else renames what they have become.
    pub(super) fn alias(index: u16, wraps: bool, tokens: Range<u32>) -> Reduced {
        let production = if wraps { Reduced::WRAPS } else { Reduced::RENAMES };
        Reduced { production, node: SyntaxKind(index), first: tokens.start, end: tokens.end }
    }

    #[inline(always)]
    pub(crate) fn as_alias(&self) -> Option<(usize, bool)> {
        (self.production >= Reduced::WRAPS && self.production != Reduced::LAYOUT)
            .then_some((self.node.0.into(), self.production == Reduced::WRAPS))
    }

    /// An entry for a layout token, which a log of everything has too.
    pub(super) fn layout(kind: TokenKind, next: u32) -> Reduced {
        Reduced { production: Reduced::LAYOUT, node: SyntaxKind(kind.0), first: next, end: next }
    }

    pub(crate) fn as_layout(&self) -> Option<TokenKind> {
        (self.production == Reduced::LAYOUT).then_some(TokenKind(self.node.0))
    }
}

/// The parser just before a token.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Snapshot {
    pub(super) config: Config,
    pub(super) lines: Lines,
    pub(super) lexer: LexerId,
    pub(super) logged: u32,
}

/// One pass over a text or an island in it.
#[derive(Clone)]
pub(super) struct Window<S> {
    pub(super) input: Input<S>,
    /// In step with the input's tokens. The last entry is the current position.
    pub(super) history: Vec<Snapshot>,
    pub(super) log: Vec<Reduced>,
    pub(super) breaches: Breaches,
    /// A token's number is its index in the window plus this.
    pub(super) base: u32,
    /// The number of the first token that a patch may change.
    pub(super) floor: u32,
    pub(super) budget: Budget,
    alternative_starts: Vec<Option<AlternativeStart>>,
    pub(super) is_island: bool,
    /// The state that the lexer of an island with a start rule has started in.
    pub(super) island_state: Option<S>,
    /// The offset from which the text bears on the error that is being dealt with.
    pub(super) relied_from: u32,
    /// The rest of the text is left unparsed.
    pub(super) has_given_up: bool,
    /// A patch is only being tried.
    pub(super) is_on_trial: bool,
    pub(super) forks: ForkRecords,
    /// Some token has been lexed for the path, and has replaced cached ones.
    pub(super) has_relexed: bool,
    /// Set while an error is being dealt with, if lexing depends on the parser.
    pub(super) preview: Option<Box<Preview>>,
}

/// Where an island starts.
pub(crate) enum IslandOrigin {
    State(StateId),
    Alternative(AlternativeStart),
}

/// The parser as it was at a place that alternatives start from.
#[derive(Clone, Copy)]
pub(crate) struct AlternativeStart {
    config: Config,
    /// The number of the first token after it.
    pub(crate) number: u32,
    pub(crate) previous: Terminal,
    pub(crate) offset: u32,
}

/// A stretch of the window that no patch can reach any more.
pub(crate) struct Finished<'a> {
    /// The first is the token before the stretch, and has the number `base`.
    pub(crate) tokens: &'a [Terminal],
    pub(crate) base: u32,
    pub(crate) log: &'a [Reduced],
    pub(crate) extras: &'a [Extra],
    /// How many names there are so far.
    pub(crate) names: usize,
}

/// The pass that an island has interrupted.
pub(crate) struct OuterPass<'a, S> {
    window: Window<S>,
    text: &'a str,
    frames: FrameId,
}

impl<S> Window<S> {
    pub(super) fn new(input: Input<S>, config: Config, base: u32) -> Window<S> {
        let mut history = Vec::with_capacity(32);
        history.extend([Snapshot { config, ..Snapshot::default() }; 2]);
        Window {
            input,
            history,
            log: Vec::new(),
            breaches: Breaches::default(),
            base,
            floor: base + 1,
            budget: Budget::default(),
            alternative_starts: Vec::new(),
            is_island: false,
            island_state: None,
            relied_from: 0,
            has_given_up: false,
            is_on_trial: false,
            forks: ForkRecords::default(),
            has_relexed: false,
            preview: None,
        }
    }

    /// Drops what a token that was not shifted has logged.
    pub(super) fn rewind_log(&mut self) {
        self.log.truncate(self.history.last().map_or(0, |it| it.logged as usize));
    }
}

impl<S: Clone + Default> Window<S> {
    /// A copy for a trial that keeps to a `stretch`. Its first token is the one at `first`.
    pub(super) fn copy_for_trial(
        &self,
        first: usize,
        stretch: Range<usize>,
        has_joiners: bool,
    ) -> Window<S> {
        let unlogged = |snapshot: &Snapshot| Snapshot { logged: 0, ..*snapshot };
        let room = (stretch.end + ROOM_FOR_PATCH).saturating_sub(first);
        let mut history = Vec::with_capacity(room);
        history.extend(self.history[first..].iter().map(unlogged));
        let mut forks = ForkRecords::default();
        forks.failed.clone_from(&self.forks.failed);
        Window {
            input: self.input.copy_from(first, ROOM_FOR_PATCH, has_joiners),
            history,
            log: Vec::with_capacity(room),
            breaches: Breaches::default(),
            base: self.base + first as u32,
            floor: self.base + stretch.start as u32,
            alternative_starts: Vec::new(),
            island_state: self.island_state.clone(),
            is_on_trial: true,
            forks,
            has_relexed: false,
            preview: None,
            ..*self
        }
    }
}

impl<'a, L: Language> Machine<'a, L> {
    /// Makes room for about as many tokens as the text has, since growing by steps copies them all.
    pub(crate) fn reserve_window(&mut self) {
        let bytes = self.text.len().saturating_sub(self.input().offset());
        let tokens = (bytes / BYTES_PER_TOKEN).min(LONGEST + 4096);
        self.state.memory.reserve_names((tokens / TOKENS_PER_NAME).min(2048));
        self.reserve_tokens(tokens);
    }

    /// The same for a sprint, whose window slides after every `stride` tokens, and which keeps few frames.
    pub(crate) fn reserve_for_sprint(&mut self, stride: usize) {
        self.reserve_tokens((self.text.len() / BYTES_PER_TOKEN).min(2 * stride));
    }

    pub(crate) fn reserve_tokens(&mut self, tokens: usize) {
        let window = &mut self.state.window;
        window.input.reserve(tokens);
        window.history.reserve(tokens);
        window.log.reserve(tokens);
        self.state.stacks.reserve(FRAMES_PER_TOKEN * tokens);
    }

    /// The token that the window should slide to, once it has grown long.
    #[inline]
    pub(crate) fn due_cut(&self) -> Option<usize> {
        let cut = (self.position() >= LONGEST).then(|| self.position() - KEPT)?;
        // Deleted tokens wait for the next live one, since a node may end before them. Finding the
        // start of a long run on every call would take quadratic time, so the window waits too.
        // A macro and its expansion are built together with the token after them.
        let before = self.input().tokens()[..cut].iter().rev();
        let waits = |it: &Terminal| it.is(Terminal::DELETED) || it.is_of_macro();
        Some(cut - before.take(DELETED_RUN).position(|it| !waits(it))?)
    }

    /// The tokens before `cut`, and what lies between them up to the offset `end`.
    pub(crate) fn finished(&mut self, cut: usize, end: u32) -> Finished<'_> {
        if !self.data.lexing.soft.is_empty() {
            self.state.window.input.finalize_soft_keywords(cut, self.table);
        }
        let window = &self.state.window;
        Finished {
            tokens: &window.input.tokens()[..cut],
            base: window.base,
            log: &window.log[..window.history[cut].logged as usize],
            extras: window.input.extras_until(end),
            names: self.state.memory.name_count(),
        }
    }

    /// Drops the tokens before `cut`, and the frames that only they needed.
    pub(crate) fn slide(&mut self, cut: usize) {
        let window = &mut self.state.window;
        let logged = window.history[cut].logged;
        window.input.drop_tokens(cut - 1);
        window.history.drain(..cut - 1);
        window.log.drain(..logged as usize);
        window.history[0] = window.history[1];
        window.history.iter_mut().for_each(|snapshot| snapshot.logged -= logged);
        window.base += cut as u32 - 1;
        window.forks.slide(window.input.tokens()[0].end);
        if window.is_island {
            return;
        }
        self.state.lexers.keep(window.history.iter().map(|snapshot| snapshot.lexer));
        let oldest = window.history[1].config.top;
        let places = window.alternative_starts.iter().flatten();
        let roots = places.map(|place| place.config.top).chain([oldest]).collect();
        if let Some(moved) = self.state.stacks.compact(FrameId(oldest.0 + 1), roots) {
            let history = window.history.iter_mut().map(|snapshot| &mut snapshot.config);
            let places =
                window.alternative_starts.iter_mut().flatten().map(|place| &mut place.config);
            history.chain(places).for_each(|config| config.top = moved(config.top));
        }
    }

    /// Makes final the tokens before `to`. Visits each that was not final yet, with the
    /// reductions before and after its shift.
    #[inline]
    pub(crate) fn publish(
        &mut self,
        to: usize,
        mut visit: impl FnMut(&[Reduced], Terminal, &[Reduced]),
    ) {
        let window = &mut self.state.window;
        for at in (window.floor - window.base) as usize..to {
            let logged = window.history[at].logged as usize..window.history[at + 1].logged as usize;
            let (log, number) = (&window.log[logged], window.base + at as u32);
            let (before, after) =
                log.split_at(log.iter().take_while(|it| it.end == number).count());
            visit(before, window.input.tokens()[at], after);
        }
        window.floor = window.base + to as u32;
    }

    /// The end of the last token that has been published.
    #[inline]
    pub(crate) fn published_end(&self) -> u32 {
        self.token((self.state.window.floor - self.state.window.base) as usize - 1).end
    }

    /// Takes the reduction that made the root out of the log.
    pub(crate) fn unlog_root(&mut self, root: SyntaxKind) {
        let (at, window) = (self.position(), &mut self.state.window);
        if !window.has_given_up && window.log.pop_if(|last| last.node == root).is_some() {
            window.history[at].logged -= 1;
        }
    }

    /// Remembers the parser as it was at an offset, and forgets the places of higher levels.
    pub(crate) fn mark_alternative_start(&mut self, level: usize, offset: u32) {
        let at = self.input().index_from(offset).min(self.position());
        let previous = self.token(self.input().live_before(at));
        let window = &mut self.state.window;
        let (config, number) = (window.history[at].config, window.base + at as u32);
        window.alternative_starts.resize(level, None);
        window.alternative_starts.push(Some(AlternativeStart { config, number, previous, offset }));
    }

    pub(crate) fn alternative_start(&self, level: usize) -> Option<AlternativeStart> {
        self.state.window.alternative_starts.get(level).copied().flatten()
    }

    /// Sets the current pass aside to parse `range`.
    pub(crate) fn enter_island(
        &mut self,
        range: Range<usize>,
        input: Input<L::LexerState>,
        start: IslandOrigin,
    ) -> OuterPass<'a, L::LexerState> {
        let (frames, text) = (self.state.stacks.next_id(), self.text);
        let mut island = match start {
            IslandOrigin::Alternative(place) => Window::new(input, place.config, place.number - 1),
            IslandOrigin::State(state) => {
                let island_state = Some(input.state().clone());
                Window { island_state, ..Window::new(input, self.state.stacks.start(state), 0) }
            }
        };
        self.text = &text[..range.end];
        (island.is_island, island.budget) = (true, Budget::for_island(range));
        island.forks.budget = island.budget;
        OuterPass { window: std::mem::replace(&mut self.state.window, island), text, frames }
    }

    pub(crate) fn leave_island(&mut self, outer: OuterPass<'a, L::LexerState>) {
        self.report_breaches();
        let mut island = std::mem::replace(&mut self.state.window, outer.window);
        self.text = outer.text;
        self.state.stacks.truncate(outer.frames);
        self.diagnostics().append(island.input.diagnostics_mut());
    }
}
