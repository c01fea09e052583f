//! Taking pushed tokens into the machine's window.

use super::Token;
use crate::language::NameId;
use crate::machine::{Engine, Piece, PieceKind, Progress, State, Terminal};
use crate::parse::admit;
use crate::table::lookup;
use crate::tree::TreeBuilder;
use crate::{Diagnostic, Options, Table, TokenKind};

/// The text and the state that both kinds of parser own.
#[derive(Clone)]
pub(super) struct Feed {
    pub(super) table: Table,
    options: Options,
    pub(super) text: String,
    pub(super) state: State<()>,
    pub(super) root: rowan::SyntaxKind,
    logs_everything: bool,
    is_stuck: bool,
    pub(super) refusal: Option<Box<Diagnostic>>,
}

impl Feed {
    pub(super) fn new(table: &Table, options: &Options, tree: Option<TreeBuilder>) -> Feed {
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

            is_stuck: false,
            refusal: admitted.err(),
        }
    }

    #[inline]
    pub(super) fn engine(&mut self) -> Engine<'_, Table> {
        let mut engine = Engine::new(&self.table, &self.text, &self.options, &mut self.state);
        if self.logs_everything {
            engine.plan = self.table.event_plan();
        }
        engine
    }

    /// Returns whether there is a new token to parse.
    #[inline]
    pub(super) fn push(&mut self, token: Token<'_>) -> bool {
        let range = self.text.len()..self.text.len() + token.text.len();
        self.text.push_str(token.text);
        if range.end > self.options.input_limit() && self.refusal.is_none() {
            self.refusal = admit(&self.table, range.end, &self.options).err();
        }
        let input = &mut self.state.run.input;
        if self.refusal.is_some() || input.last.is_none() {
            return false;
        }
        let info = self.table.raw().tokens.get(token.kind.0 as usize);
        if info.is_some_and(|info| info.is_trivia) {
            let piece = Piece {
                kind: PieceKind::Trivia(token.kind),
                start: range.start as u32,
                end: range.end as u32,
            };
            input.pieces.extend((!range.is_empty()).then_some(piece));
            return false;
        }
        let kind = if info.is_none() || token.kind == TokenKind::END {
            TokenKind::UNKNOWN
        } else {
            token.kind
        };
        let lexeme =
            Terminal { name: NameId(lookup::pack(token.precedence)), ..Terminal::new(kind, range) };
        input.tokens.push(if self.state.run.has_given_up { lexeme.deleted() } else { lexeme });
        true
    }

    /// Parses what has been pushed, but leaves an error until `lookahead` tokens follow it.
    #[inline]
    pub(super) fn parse(&mut self, lookahead: usize) {
        let mut is_stuck = self.is_stuck;
        let mut engine = self.engine();
        loop {
            is_stuck =
                is_stuck || engine.advance(engine.state.run.input.tokens.len()) == Progress::Stuck;
            if !is_stuck || engine.state.run.input.tokens.len() - engine.position() <= lookahead {
                break;
            }
            engine.recover();
            is_stuck = false;
        }
        self.is_stuck = is_stuck;
    }

    pub(super) fn finish(&mut self) {
        if self.refusal.is_none() {
            self.state.run.input.finish(self.text.len());
            if self.state.run.has_given_up {
                self.engine().give_up();
            }
            self.parse(0);
        }
    }

    pub(super) fn expected(&mut self) -> Vec<TokenKind> {
        // No repair is made for good, so that asking cannot change the result.
        self.parse(usize::MAX);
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
