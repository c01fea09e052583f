//! Adding the usual tokens to the input, many at a time.

use super::block::{Block, CHUNK};
use crate::language::{Extra, ExtraKind, Input, Sink, Terminal};
use crate::table::batch_lexer::BatchLexer;
use crate::{Table, TokenKind};

/// So many tokens, and as many trivia, can wait. A count is one byte, so no index needs a check.
const ROOM: usize = 1 << u8::BITS;

#[derive(Clone, Copy, Debug, Default)]
struct Found {
    start: u32,
    end: u32,
    kind: TokenKind,
}

/// What the batch lexer keeps from one call to the next.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    block: Block,
    /// Each token is written to both and counted in one, since a branch would often be mispredicted.
    tokens: [Found; ROOM],
    trivia: [Found; ROOM],
}

impl Default for Batch {
    fn default() -> Batch {
        let room = [Found::default(); ROOM];
        Batch { block: Block::default(), tokens: room, trivia: room }
    }
}

/// Adds the tokens from `start` on that need no scanner, until the sink is full. Returns where the
/// next one starts, and how far the text has been read.
pub(super) fn lex_usual(table: &Table, sink: &mut Sink<'_, ()>, start: usize) -> (usize, usize) {
    // A batch of one token would not repay a block.
    let Some(lexer) = table.batch_lexer().filter(|_| start + 1 < sink.until) else {
        return (start, usize::MAX);
    };
    let (text, mut batch) =
        (sink.text.as_bytes(), sink.input.memo.batch.take().unwrap_or_default());
    batch.block.restart(lexer, text, start);
    let mut unread = Unread { start, next: start + 1, until: sink.until };
    loop {
        let (counts, is_stopped) = batch.find(lexer, &mut unread);
        batch.flush(counts, sink.input);
        let Block { start, len, .. } = batch.block;
        let is_used_up = unread.next >= start + len;
        // Only the scanner remembers long tokens, which keeps lexing linear if they are read again.
        if is_stopped || is_used_up && unread.next >= sink.until.min(text.len()) {
            break;
        } else if is_used_up {
            batch.block.fill(lexer, text, start + len, batch.block.state_before(len));
        }
    }
    sink.input.memo.batch = Some(batch);
    (unread.start, unread.next)
}

struct Unread {
    /// The start of the next token, and the first offset at which it may end.
    start: usize,
    next: usize,
    /// A token that reaches this offset is the last, unless it is trivia.
    until: usize,
}

impl Batch {
    /// Goes on in the block while there is room. Returns how many tokens and trivia it has found, and
    /// whether it has come to the last or to one for the scanner.
    #[inline(never)]
    fn find(&mut self, lexer: &BatchLexer, unread: &mut Unread) -> ([u8; 2], bool) {
        let (block, mut start, mut tokens, mut trivia) = (&self.block, unread.start, 0u8, 0u8);
        let mut chunk = unread.next - block.start;
        while chunk < block.len && usize::from(tokens.max(trivia)) + CHUNK < ROOM {
            let mut ends = block.token_starts(lexer, chunk);
            while ends != 0 {
                let at = chunk + ends.trailing_zeros() as usize;
                let ((kind, is_trivia), end) =
                    (lexer.token(block.state_before(at)), block.start + at);
                if kind == BatchLexer::UNUSUAL {
                    (unread.start, unread.next) = (start, end);
                    return ([tokens, trivia], true);
                }
                let found = Found { start: start as u32, end: end as u32, kind };
                (self.tokens[usize::from(tokens)], self.trivia[usize::from(trivia)]) =
                    (found, found);
                (tokens, trivia) = (tokens + u8::from(!is_trivia), trivia + u8::from(is_trivia));
                (start, ends) = (end, ends & (ends - 1));
                if end >= unread.until && !is_trivia {
                    (unread.start, unread.next) = (end, end);
                    return ([tokens, trivia], true);
                }
            }
            chunk += CHUNK;
        }
        (unread.start, unread.next) = (start, block.start + chunk.min(block.len));
        ([tokens, trivia], false)
    }

    #[inline]
    fn flush(&self, [tokens, trivia]: [u8; 2], input: &mut Input<()>) {
        let (tokens, trivia) = (&self.tokens[..tokens.into()], &self.trivia[..trivia.into()]);
        input.offset = tokens.last().map_or(input.offset, |last| last.end as usize);
        let token = |it: &Found| Terminal::new(it.kind, it.start as usize..it.end as usize);
        let extra =
            |&Found { start, end, kind }| Extra { kind: ExtraKind::Trivia(kind), start, end };
        input.tokens.extend(tokens.iter().map(token));
        input.extras.extend(trivia.iter().map(extra));
    }
}
