//! Parsers that the caller feeds token by token, from any lexer.

use std::collections::VecDeque;

use text_size::TextRange;

use crate::diagnostic::text_range;
use crate::language::NameId;
use crate::machine::{Engine, Lexeme, Piece, PieceKind, Progress, State};
use crate::parse::{admit, unparsed};
use crate::recovery::LONGEST_TRIAL;
use crate::table::lookup;
use crate::tree::TreeBuilder;
use crate::{Diagnostic, Options, Parse, Precedence, ProductionId, Table, TokenKind};

/// Tokens that an [`EventParser`] waits for after an error. Its actions are held up meanwhile.
const EVENT_LOOKAHEAD: usize = 6;

/// A token from the caller's lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// Its kind. Trivia are pushed too, so that offsets and trees are right.
    pub kind: TokenKind,
    /// Its text.
    pub text: &'a str,
    /// The precedence of a `runtime` token.
    pub precedence: Option<Precedence>,
}

impl<'a> Token<'a> {
    /// A token with no precedence of its own.
    #[inline]
    pub fn new(kind: impl Into<TokenKind>, text: &'a str) -> Token<'a> {
        Token { kind: kind.into(), text, precedence: None }
    }

    /// Gives the token a precedence.
    #[must_use]
    pub fn with_precedence(self, precedence: Precedence) -> Token<'a> {
        Token { precedence: Some(precedence), ..self }
    }
}

/// The text and the state that both kinds of parser own.
#[derive(Clone)]
struct Feed {
    table: Table,
    options: Options,
    text: String,
    state: State<()>,
    root: rowan::SyntaxKind,
    logs_everything: bool,
    /// Tokens to wait for after an error.
    lookahead: usize,
    is_stuck: bool,
    refusal: Option<Box<Diagnostic>>,
}

impl Feed {
    fn new(table: &Table, options: &Options, tree: Option<TreeBuilder>) -> Feed {
        let admitted = admit(table, 0, options);
        let start = admitted.as_ref().map_or(&table.raw().starts[0], |start| *start);
        let logs_everything = tree.is_none();
        let mut state = State::new(start, tree);
        state.run.input.is_drained = true;
        Feed {
            table: table.clone(),
            options: options.clone(),
            text: String::new(),
            state,
            root: start.node,
            logs_everything,
            lookahead: if logs_everything { EVENT_LOOKAHEAD } else { LONGEST_TRIAL },
            is_stuck: false,
            refusal: admitted.err(),
        }
    }

    #[inline]
    fn engine(&mut self) -> Engine<'_, Table> {
        let mut engine = Engine::new(&self.table, &self.text, &self.options, &mut self.state);
        if self.logs_everything {
            engine.plan = self.table.event_plan();
        }
        engine
    }

    #[inline]
    fn push(&mut self, token: Token<'_>) {
        let range = self.text.len()..self.text.len() + token.text.len();
        self.text.push_str(token.text);
        if range.end > self.options.input_limit() && self.refusal.is_none() {
            self.refusal = admit(&self.table, range.end, &self.options).err();
        }
        let input = &mut self.state.run.input;
        if self.refusal.is_some() || input.last.is_none() {
            return;
        }
        let info = self.table.raw().tokens.get(token.kind.0 as usize);
        if info.is_some_and(|info| info.is_trivia) {
            let piece = Piece {
                kind: PieceKind::Trivia(token.kind),
                start: range.start as u32,
                end: range.end as u32,
            };
            return input.pieces.extend((!range.is_empty()).then_some(piece));
        }
        let kind = if info.is_none() || token.kind == TokenKind::END {
            TokenKind::UNKNOWN
        } else {
            token.kind
        };
        let lexeme =
            Lexeme { name: NameId(lookup::pack(token.precedence)), ..Lexeme::new(kind, range) };
        input.tokens.push(if self.state.run.has_given_up { lexeme.deleted() } else { lexeme });
        self.parse(self.lookahead);
    }

    /// Parses what has been pushed, but leaves an error until `lookahead` tokens follow it.
    #[inline]
    fn parse(&mut self, lookahead: usize) {
        let mut is_stuck = self.is_stuck;
        let mut engine = self.engine();
        loop {
            is_stuck =
                is_stuck || engine.advance(engine.state.run.input.tokens.len()) == Progress::Stuck;
            if !is_stuck || engine.state.run.input.tokens.len() <= engine.position() + lookahead {
                break;
            }
            engine.recover();
            is_stuck = false;
        }
        self.is_stuck = is_stuck;
    }

    fn finish(&mut self) {
        if self.refusal.is_none() {
            self.state.run.input.finish(self.text.len());
            if self.state.run.has_given_up {
                self.engine().give_up();
            }
            self.parse(0);
        }
    }

    fn expected(&mut self) -> Vec<TokenKind> {
        if self.is_stuck {
            let mut settled = self.clone();
            settled.parse(0);
            return settled.expected();
        }
        let mut engine = self.engine();
        let at = engine.position();
        let followers = engine.without_budget(|it| it.followers(it.config_at(at), at));
        followers.into_iter().map(|(kind, _)| kind).collect()
    }
}

/// Builds a tree from tokens that the caller pushes.
#[derive(Clone)]
pub struct Parser(Feed);

impl Parser {
    /// A parser for the grammar's first start rule.
    pub fn new(table: &Table) -> Parser {
        Parser::with_options(table, &Options::default())
    }

    /// A parser with other settings.
    pub fn with_options(table: &Table, options: &Options) -> Parser {
        Parser(Feed::new(table, options, Some(TreeBuilder::new(options.max_depth))))
    }

    /// Takes the next token. An error is repaired once enough tokens have followed it.
    pub fn push(&mut self, token: Token<'_>) {
        self.0.push(token);
        self.0.engine().slide_window();
    }

    /// Exactly the tokens that may come next, with [`TokenKind::END`] if the text may end here.
    /// After an error, they follow from the best repair of what has been pushed so far.
    pub fn expected(&mut self) -> Vec<TokenKind> {
        self.0.expected()
    }

    /// Ends the text.
    pub fn finish(mut self) -> Parse {
        self.0.finish();
        let root = self.0.root;
        match self.0.refusal.take() {
            Some(refusal) => unparsed(&self.0.table, &self.0.text, *refusal),
            None => self.0.engine().finish(root),
        }
    }
}

/// A step of the parse that is final.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A token goes on the stack.
    Shift {
        /// Its kind.
        kind: TokenKind,
        /// Its place.
        range: TextRange,
        /// A repair has invented it, so it has no text.
        missing: bool,
    },
    /// A repair has deleted a token.
    Skip {
        /// Its kind.
        kind: TokenKind,
        /// Its place.
        range: TextRange,
    },
    /// The symbols of a production are taken off the stack, and its rule goes on.
    Reduce(ProductionId),
}

/// Gives out shifts and reductions instead of a tree. Typed actions are built on it.
///
/// In valid text, events come as soon as their token is pushed. They cannot be taken back, so a
/// repair starts no earlier than the error. After one, they pause for a few tokens.
#[derive(Clone)]
pub struct EventParser {
    feed: Feed,
    events: VecDeque<Event>,
}

impl EventParser {
    /// A parser for the grammar's first start rule.
    pub fn new(table: &Table) -> EventParser {
        EventParser::with_options(table, &Options::default())
    }

    /// A parser with other settings.
    pub fn with_options(table: &Table, options: &Options) -> EventParser {
        EventParser { feed: Feed::new(table, options, None), events: VecDeque::new() }
    }

    /// A finished parser for a whole text, lexed by the grammar's patterns. Repairs may then start
    /// before their errors.
    pub fn from_text(table: &Table, text: &str, options: &Options) -> EventParser {
        let mut parser = EventParser::with_options(table, options);
        let feed = &mut parser.feed;
        feed.refusal = admit(table, text.len(), options).err();
        if feed.refusal.is_none() {
            (feed.text, feed.state.run.input.is_drained) = (text.to_owned(), false);
            let mut engine = feed.engine();
            while engine.advance(usize::MAX) == Progress::Stuck {
                engine.recover();
            }
        }
        parser.finish();
        parser
    }

    /// Takes the next token.
    #[inline]
    pub fn push(&mut self, token: Token<'_>) {
        self.feed.push(token);
        self.publish();
    }

    /// Ends the text. Later tokens are ignored.
    pub fn finish(&mut self) {
        self.feed.finish();
        self.publish();
        let diagnostics = &mut self.feed.state.run.input.diagnostics;
        diagnostics.extend(self.feed.refusal.take().map(|refusal| *refusal));
        crate::report::arrange(diagnostics);
        self.feed.state.run.input.last = None;
    }

    /// The next event. They stop early if recovery is off or a limit is hit.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    /// See [`Parser::expected`].
    pub fn expected(&mut self) -> Vec<TokenKind> {
        self.feed.expected()
    }

    /// The text of an event's range.
    pub fn text(&self, range: TextRange) -> &str {
        self.feed.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()
    }

    /// The errors so far.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.feed.state.run.input.diagnostics
    }

    #[inline]
    fn publish(&mut self) {
        let run = &mut self.feed.state.run;
        let (from, to) = ((run.floor - run.base) as usize, run.history.len() - 1);
        for at in from..to {
            let (token, number) = (run.input.tokens[at], run.base + at as u32);
            let (kind, range) = (token.kind, text_range(token.start as usize..token.end as usize));
            let log =
                &run.log[run.history[at].logged as usize..run.history[at + 1].logged as usize];
            let (before, after) =
                log.split_at(log.iter().take_while(|it| it.end == number).count());
            self.events.extend(before.iter().map(|it| Event::Reduce(it.production)));
            if token.is(Lexeme::DELETED) && kind != TokenKind::END && !run.has_given_up {
                self.events.push_back(Event::Skip { kind, range });
            } else if !token.is(Lexeme::DELETED) && kind != TokenKind::END {
                self.events.push_back(Event::Shift {
                    kind,
                    range,
                    missing: token.is(Lexeme::INSERTED),
                });
            }
            self.events.extend(after.iter().map(|it| Event::Reduce(it.production)));
        }
        run.floor = run.base + to as u32;
        self.feed.engine().slide_window();
    }
}
