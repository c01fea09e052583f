//! Lexing ahead of the parser where the cut depends on it.
//!
//! The parser checks every guess and has the text cut again if need be, so a wrong one only costs
//! time. A guess rests on nothing but the token before, whose tag holds the open strings.

use super::scan::{Scan, Scanner};
use crate::language::Terminal;
use crate::table::steering::{Steering, Traits};

/// The innermost four strings and brackets inside strings, in four bits each. Outer ones are lost.
#[derive(Clone, Copy)]
struct Modes(u16);

impl Modes {
    const OUTSIDE: u8 = 0;
    const BRACKET: u8 = 15;

    fn top(self) -> u8 {
        self.0 as u8 & 15
    }

    fn is_in_string(self) -> bool {
        !matches!(self.top(), Modes::OUTSIDE | Modes::BRACKET)
    }

    fn push(self, mode: u8) -> Modes {
        Modes(self.0 << 4 | u16::from(mode))
    }

    fn pop(self) -> Modes {
        Modes(self.0 >> 4)
    }

    #[inline]
    fn after(self, token: &Traits, opens: impl FnOnce() -> bool) -> Modes {
        match self.top() {
            Modes::OUTSIDE if token.mode == 0 => self,
            // Such text can also start inside brackets, as a format does in Python.
            _ if token.mode != 0 && token.is_verbatim => self.pop().push(token.mode),
            Modes::OUTSIDE | Modes::BRACKET if token.mode != 0 => self.push(token.mode),
            Modes::BRACKET if !token.interpolates => self,
            _ if token.interpolates && opens() => self.push(Modes::BRACKET),
            _ if token.mode != 0 && token.is_contextual => self,
            _ => self.pop(),
        }
    }
}

/// Whether no string is open after the token.
pub(super) fn is_in_code(previous: &Terminal) -> bool {
    previous.tag == 0
}

/// The token or trivia at `start`. `chosen` is a token that the parser has asked for.
#[inline]
pub(super) fn next(
    scanner: &mut Scanner<'_>,
    steering: &Steering,
    previous: &mut Terminal,
    start: usize,
    chosen: Option<Terminal>,
) -> (Scan, Terminal) {
    let mut modes = Modes(previous.tag);
    let (scan, is_guessed) = match chosen.filter(|it| start <= it.start as usize) {
        Some(chosen) => as_chosen(scanner, start, chosen),
        None if modes.is_in_string() => (in_string(scanner, steering, modes.top(), start), true),
        None => in_code(scanner, steering, previous, start),
    };
    let mut token = Terminal::new(scan.kind, start..scan.end);
    let table = scanner.table();
    if table.token_info(scan.kind).is_trivia {
        // Trivia shows that the string is over, or never was one.
        previous.tag = if modes.is_in_string() { modes.pop().0 } else { modes.0 };
    } else {
        modes = modes.after(steering.traits(scan.kind), || table.lookup().class(scan.kind).opens());
        (token.tag, token.flags) = (modes.0, if is_guessed { Terminal::GUESSED } else { 0 });
        *previous = token;
    }
    (scan, token)
}

fn as_chosen(scanner: &mut Scanner<'_>, start: usize, chosen: Terminal) -> (Scan, bool) {
    match chosen.is(Terminal::GUESSED) && start == chosen.start as usize {
        true => (Scan::sound(chosen.kind, chosen.end as usize), true),
        false => (scanner.ordinary(start), false),
    }
}

fn in_string(scanner: &mut Scanner<'_>, steering: &Steering, mode: u8, start: usize) -> Scan {
    let candidates = steering.in_mode(mode) & steering.starting_at(scanner.text(), start);
    scanner.longest_contextual(candidates, start).unwrap_or_else(|| scanner.ordinary(start))
}

/// A contextual token is guessed where the ordinary one is flawed or can never follow the token before.
#[inline]
fn in_code(
    scanner: &mut Scanner<'_>,
    steering: &Steering,
    previous: &Terminal,
    start: usize,
) -> (Scan, bool) {
    let ordinary = scanner.ordinary(start);
    let candidates =
        steering.traits(previous.kind).before & steering.starting_at(scanner.text(), start);
    if candidates != 0
        && !scanner.table().token_info(ordinary.kind).is_trivia
        && (ordinary.flaw.is_some() || !steering.may_follow(previous.kind, ordinary.kind))
        && let Some(contextual) = scanner.longest_contextual(candidates, start)
    {
        return (contextual, true);
    }
    (ordinary, false)
}
