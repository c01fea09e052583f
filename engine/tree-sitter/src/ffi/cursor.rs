//! The place in a text that a grammar's lexer and scanner move, through callbacks.

use std::ffi::c_char;
use std::ops::Range;

use super::Compiled;

/// Code that calls back this often without moving is taken to be in an endless loop.
const PATIENCE: u32 = 10_000;
/// A column is counted no further back than so many bytes.
const WIDEST_COLUMN: usize = 4096;

pub(super) type LexFn = unsafe extern "C" fn(*mut Callbacks, u16) -> bool;

/// `TSLexer`.
#[repr(C)]
pub(super) struct Callbacks {
    lookahead: i32,
    symbol: u16,
    advance: unsafe extern "C" fn(*mut Callbacks, bool),
    mark_end: unsafe extern "C" fn(*mut Callbacks),
    column: unsafe extern "C" fn(*mut Callbacks) -> u32,
    is_at_range_start: unsafe extern "C" fn(*mut Callbacks) -> bool,
    is_at_end: unsafe extern "C" fn(*mut Callbacks) -> bool,
    log: extern "C" fn(*mut Callbacks, *const c_char),
}

/// Attempts at a token in one text.
#[repr(C)]
pub(crate) struct Scan<'t> {
    callbacks: Callbacks,
    text: &'t str,
    at: usize,
    /// Where the lookahead character ends.
    next: usize,
    start: usize,
    end: Option<usize>,
    idle_calls: u32,
    /// The stretch of text that the attempts so far depend on.
    seen: Range<usize>,
}

impl<'t> Scan<'t> {
    #[inline(always)]
    pub(crate) fn new(text: &'t str, offset: usize) -> Scan<'t> {
        let callbacks = Callbacks {
            lookahead: 0,
            symbol: 0,
            advance,
            mark_end,
            column,
            is_at_range_start,
            is_at_end,
            log,
        };
        let (at, next, start, end, idle_calls) = Default::default();
        Scan { callbacks, text, at, next, start, end, idle_calls, seen: offset..offset }
    }

    pub(crate) fn text(&self) -> &'t str {
        self.text
    }

    pub(crate) fn seen(&self) -> Range<usize> {
        self.seen.clone()
    }

    pub(crate) fn note_seen(&mut self, end: usize) {
        self.seen.end = self.seen.end.max(end);
    }

    /// Returns how far the attempts so far have seen, which then no longer counts.
    pub(crate) fn forget_seen(&mut self) -> usize {
        std::mem::take(&mut self.seen.end)
    }

    /// The token of the last attempt. If that has failed, it starts after the blanks that were skipped.
    pub(crate) fn range(&self) -> Range<usize> {
        let end = self.end.unwrap_or(self.at);
        self.start.min(end)..end
    }

    /// How far the last attempt has moved.
    pub(crate) fn reached(&self) -> usize {
        self.at
    }

    /// The symbol that the generated lexer finds at `offset`.
    #[inline]
    pub(crate) fn lex(&mut self, grammar: Compiled, state: u16, offset: usize) -> Option<u16> {
        self.call(grammar.raw.lex?, state, offset).filter(|&it| it < grammar.token_count())
    }

    /// The keyword that starts at `offset`.
    #[inline]
    pub(crate) fn lex_keyword(&mut self, grammar: Compiled, offset: usize) -> Option<u16> {
        self.call(grammar.raw.lex_keyword?, 0, offset).filter(|&it| it < grammar.token_count())
    }

    #[inline]
    fn call(&mut self, lex: LexFn, state: u16, offset: usize) -> Option<u16> {
        // SAFETY: A generated lexer takes any state, and only uses the callbacks.
        self.attempt(offset, |callbacks| unsafe { lex(callbacks, state) })
    }

    /// Lets `run` lex from `offset`. The pointer that it gets is that of the whole scan.
    #[inline]
    pub(super) fn attempt(
        &mut self,
        offset: usize,
        run: impl FnOnce(*mut Callbacks) -> bool,
    ) -> Option<u16> {
        let has_mark = offset == 0 && self.text.starts_with('\u{feff}');
        self.move_to(if has_mark { '\u{feff}'.len_utf8() } else { offset });
        (self.start, self.end, self.callbacks.symbol) = (self.at, None, 0);
        let has_found = run(std::ptr::from_mut(self).cast());
        // To have met the end of the text is to have seen one byte more.
        self.note_seen(self.next.max(self.at + 1));
        (has_found && self.idle_calls < PATIENCE).then_some(self.callbacks.symbol)
    }

    #[inline(always)]
    fn move_to(&mut self, offset: usize) {
        let (lookahead, width) = match self.text.as_bytes().get(offset) {
            Some(&byte) if byte.is_ascii() => (byte.into(), 1),
            _ => match self.text.get(offset..).and_then(|it| it.chars().next()) {
                Some(it) => (it as i32, it.len_utf8()),
                None => (0, 0),
            },
        };
        (self.callbacks.lookahead, self.at, self.next) = (lookahead, offset, offset + width);
        self.idle_calls = 0;
    }

    /// Returns whether the code is stuck. It cannot be interrupted, so it is then shown one character
    /// after another and the end of the text, until its loop ends. Its token does not count.
    #[inline(always)]
    fn idle(&mut self) -> bool {
        self.idle_calls = self.idle_calls.checked_add(1).unwrap_or(PATIENCE);
        let is_stuck = self.idle_calls >= PATIENCE;
        if is_stuck {
            (self.callbacks.lookahead, self.next) = ((self.idle_calls % 128) as i32, self.at);
        }
        is_stuck
    }

    fn column(&mut self) -> u32 {
        let from = self.text.ceil_char_boundary(self.at.saturating_sub(WIDEST_COLUMN));
        let line_break = memchr::memrchr(b'\n', &self.text.as_bytes()[from..self.at]);
        let start = line_break.map_or(from, |len| from + len + 1);
        self.seen.start = self.seen.start.min(start);
        self.text[start..self.at].trim_start_matches('\u{feff}').chars().count() as u32
    }
}

/// # Safety
///
/// The pointer is the one from a [`Scan::attempt`] that is still running. That is all that C code
/// has to pass to a callback, and it holds no other reference to the scan meanwhile.
unsafe fn scan<'a>(callbacks: *mut Callbacks) -> &'a mut Scan<'a> {
    // SAFETY: The pointer was made from a `Scan`, whose first field the callbacks are.
    unsafe { &mut *callbacks.cast() }
}

unsafe extern "C" fn advance(callbacks: *mut Callbacks, skips: bool) {
    // SAFETY: See `scan`.
    let scan = unsafe { scan(callbacks) };
    if scan.next == scan.at {
        scan.idle();
        return;
    }
    scan.move_to(scan.next);
    if skips {
        scan.start = scan.at;
    }
}

unsafe extern "C" fn mark_end(callbacks: *mut Callbacks) {
    // SAFETY: See `scan`.
    let scan = unsafe { scan(callbacks) };
    scan.idle();
    scan.end = Some(scan.at);
}

unsafe extern "C" fn column(callbacks: *mut Callbacks) -> u32 {
    // SAFETY: See `scan`.
    let scan = unsafe { scan(callbacks) };
    if scan.idle() { scan.idle_calls - PATIENCE } else { scan.column() }
}

/// Scanners ask this to end a statement where a text has been pieced together, which none is here.
unsafe extern "C" fn is_at_range_start(callbacks: *mut Callbacks) -> bool {
    // SAFETY: See `scan`.
    unsafe { scan(callbacks) }.idle()
}

unsafe extern "C" fn is_at_end(callbacks: *mut Callbacks) -> bool {
    // SAFETY: See `scan`.
    let scan = unsafe { scan(callbacks) };
    scan.idle() || scan.at == scan.text.len()
}

/// C passes more arguments, which it also takes back.
extern "C" fn log(_: *mut Callbacks, _: *const c_char) {}
