//! Reads a pattern of flex, which matches bytes.

use std::fmt::Write;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicodeRange, Hir, HirKind, Repetition,
};

use super::sections::LexFile;
use crate::limits;

// Why a pattern has no translation, to follow "it".
const MALFORMED: &str = "is malformed";
const TOO_LARGE: &str = "is too large";
const HAS_CONTEXT: &str = "looks at the text around it";

/// The bytes of all patterns together, once their definitions are put in.
const ALL_EXPANDED: usize = 16 * limits::PATTERN_TEXT;

/// What `(?isx:…)` sets.
#[derive(Clone, Copy, Default)]
struct PatternFlags {
    is_caseless: bool,
    dot_takes_line_break: bool,
    ignores_space: bool,
}

enum Piece {
    /// One byte out of each set, in turn.
    Sets(Vec<ClassBytes>),
    /// `{name}`
    Name(String),
    Open(PatternFlags),
    Close,
    Bar,
    /// `*`, `+`, `?` or a count in braces.
    Suffix(String),
    /// `/`, or a `$` at the end.
    Context,
    /// A comment, or space that does not count.
    Ignored,
}

/// Splits a rule where its pattern ends: at a blank that is no part of it.
pub(super) fn split(rule: &str) -> (&str, &str) {
    let window = &rule.as_bytes()[..rule.len().min(2 * limits::PATTERN_TEXT)];
    let (mut rest, mut groups) = (window, Vec::new());
    loop {
        let (flags, mut after) = (groups.last().copied().unwrap_or_default(), rest);
        match piece(&mut after, flags) {
            Some(Piece::Open(flags)) => groups.push(flags),
            Some(Piece::Close) => _ = groups.pop(),
            Some(_) => {}
            None => break,
        }
        rest = after;
    }
    // After a malformed piece, the pattern is taken to run up to the next blank.
    let read = window.len() - rest.len();
    let blank = rule.as_bytes()[read..].iter().position(u8::is_ascii_whitespace);
    rule.split_at(blank.map_or(rule.len(), |blank| read + blank))
}

pub(super) struct Patterns<'p> {
    file: &'p LexFile<'p>,
    /// What is left of [`ALL_EXPANDED`].
    room: usize,
}

impl<'p> Patterns<'p> {
    pub fn new(file: &'p LexFile<'p>) -> Patterns<'p> {
        Patterns { file, room: ALL_EXPANDED }
    }

    /// The error follows "it".
    pub fn translate(&mut self, pattern: &str) -> Result<Hir, &'static str> {
        let pieces = self.pieces(pattern)?;
        let regex = self.regex(&pieces)?;
        let mut parser = ParserBuilder::new();
        parser.unicode(false).utf8(false).nest_limit(2 * limits::NESTING as u32);
        parser.build().parse(&regex).map_err(|_| MALFORMED)
    }

    fn pieces(&mut self, pattern: &str) -> Result<Vec<Piece>, &'static str> {
        if pattern.starts_with('^') {
            return Err(HAS_CONTEXT);
        }
        let options = &self.file.options;
        let outermost =
            PatternFlags { is_caseless: options.is_caseless, ..PatternFlags::default() };
        let (mut pieces, mut groups) = (Vec::new(), Vec::new());
        let (mut text, mut size) = (Vec::new(), 0);
        let mut next = pattern.to_owned();
        'expanded: loop {
            size += next.len();
            if size > limits::PATTERN_TEXT {
                return Err(TOO_LARGE);
            }
            self.room = self.room.checked_sub(next.len()).ok_or(TOO_LARGE)?;
            text.splice(..0, next.bytes());
            let mut rest = &text[..];
            while !rest.is_empty() {
                let flags = groups.last().copied().unwrap_or(outermost);
                let piece = piece(&mut rest, flags).ok_or(MALFORMED)?;
                match piece {
                    Piece::Name(name) => {
                        next = self.definition(&name, flags)?;
                        text.drain(..text.len() - rest.len());
                        continue 'expanded;
                    }
                    Piece::Open(flags) => groups.push(flags),
                    Piece::Close => _ = groups.pop(),
                    _ => {}
                }
                pieces.push(piece);
            }
            return Ok(pieces);
        }
    }

    /// The text that flex puts in for a name. It has no parentheses where they would hide an anchor.
    fn definition(&self, name: &str, flags: PatternFlags) -> Result<String, &'static str> {
        let line = *self.file.definitions.get(name).ok_or("uses a name that is not defined")?;
        let text = if flags.ignores_space { line } else { split(line).0 };
        if text.starts_with('^') {
            Err(HAS_CONTEXT)
        } else if text.ends_with('$') || self.file.options.is_lex {
            Ok(text.to_owned())
        } else {
            Ok(format!("({text})"))
        }
    }

    /// Writes a pattern in the syntax of the `regex` crate.
    fn regex(&self, pieces: &[Piece]) -> Result<String, &'static str> {
        let counts_all = self.file.options.is_posix || self.file.options.is_lex;
        let mut out = String::new();
        // Where the alternative and its last operand start, and the same for each open group.
        let (mut alternative, mut operand, mut groups) = (0, 0, Vec::new());
        for piece in pieces {
            match piece {
                Piece::Sets(sets) => {
                    operand = out.len();
                    sets.iter().for_each(|set| write_set(set, &mut out));
                }
                Piece::Open(_) => {
                    groups.push((alternative, out.len()));
                    out.push_str("(?:");
                    (alternative, operand) = (out.len(), out.len());
                }
                Piece::Close => {
                    (alternative, operand) = groups.pop().ok_or(MALFORMED)?;
                    out.push(')');
                }
                Piece::Bar => {
                    out.push('|');
                    (alternative, operand) = (out.len(), out.len());
                }
                // The group makes `"ab"+` repeat both letters, and keeps `a+?` from being lazy.
                Piece::Suffix(suffix) => {
                    if counts_all && suffix.starts_with('{') {
                        operand = alternative;
                    }
                    out.insert_str(operand, "(?:");
                    out.extend([")", suffix]);
                }
                Piece::Context => return Err(HAS_CONTEXT),
                Piece::Name(_) | Piece::Ignored => {}
            }
        }
        Ok(out)
    }
}

fn write_set(set: &ClassBytes, out: &mut String) {
    out.push_str(if set.ranges().is_empty() { r"[^\x00-\xff" } else { "[" });
    for range in set.iter() {
        _ = write!(out, r"\x{:02x}-\x{:02x}", range.start(), range.end());
    }
    out.push(']');
}

/// Takes the next piece. There is none where the pattern ends or is malformed.
fn piece(rest: &mut &[u8], flags: PatternFlags) -> Option<Piece> {
    let first = *rest.split_off_first()?;
    Some(match first {
        b' ' | b'\t' | b'\n' => flags.ignores_space.then_some(Piece::Ignored)?,
        b'/' if flags.ignores_space && eat(rest, "*") => {
            until(rest, "*/").map(|_| Piece::Ignored)?
        }
        b'(' if eat(rest, "?#") => until(rest, ")").map(|_| Piece::Ignored)?,
        b'(' if eat(rest, "?") => Piece::Open(with_flags(until(rest, ":")?, flags)?),
        b'(' => Piece::Open(flags),
        b')' => Piece::Close,
        b'|' => Piece::Bar,
        b'/' => Piece::Context,
        b'$' if rest.first().is_none_or(u8::is_ascii_whitespace) => Piece::Context,
        b'*' | b'+' | b'?' => Piece::Suffix(char::from(first).to_string()),
        b'{' => {
            let is_inside = |it: &&u8| it.is_ascii_alphanumeric() || b"_-,".contains(it);
            let inside = rest.split_off(..rest.iter().take_while(is_inside).count())?;
            let inside = str::from_utf8(inside).ok().filter(|_| eat(rest, "}"))?;
            match inside.starts_with(|it: char| it.is_ascii_digit()) {
                true => Piece::Suffix(format!("{{{inside}}}")),
                false => Piece::Name(inside.to_owned()),
            }
        }
        b'.' => {
            let mut set = range(0, u8::MAX);
            if !flags.dot_takes_line_break {
                set.difference(&range(b'\n', b'\n'));
            }
            Piece::Sets(vec![set])
        }
        b'[' => Piece::Sets(vec![classes(rest, flags)?]),
        b'"' => {
            let mut sets = Vec::new();
            while !eat(rest, "\"") {
                sets.push(single(member(rest)?, flags));
            }
            Piece::Sets(sets)
        }
        b'\\' => Piece::Sets(vec![single(escape(rest)?, flags)]),
        _ => Piece::Sets(vec![single(first, flags)]),
    })
}

fn with_flags(letters: &[u8], mut flags: PatternFlags) -> Option<PatternFlags> {
    let mut is_on = true;
    for letter in letters {
        match letter {
            b'-' => is_on = false,
            b'i' => flags.is_caseless = is_on,
            b's' => flags.dot_takes_line_break = is_on,
            b'x' => flags.ignores_space = is_on,
            _ => return None,
        }
    }
    Some(flags)
}

/// Takes a class from after its `[`, with those that `{-}` and `{+}` join to it.
fn classes(rest: &mut &[u8], flags: PatternFlags) -> Option<ClassBytes> {
    let mut set = class(rest, flags)?;
    loop {
        if eat(rest, "{-}[") {
            set.difference(&class(rest, flags)?);
        } else if eat(rest, "{+}[") {
            set.union(&class(rest, flags)?);
        } else {
            return Some(set);
        }
    }
}

fn class(rest: &mut &[u8], flags: PatternFlags) -> Option<ClassBytes> {
    let (is_negated, mut set) = (eat(rest, "^"), ClassBytes::empty());
    // The first member may be a `]`.
    loop {
        set.union(&named_class(rest, flags).or_else(|| members(rest, flags))?);
        if eat(rest, "]") {
            break;
        }
    }
    if is_negated {
        set.negate();
    }
    Some(set)
}

/// Takes a class such as `[:alpha:]`.
fn named_class(rest: &mut &[u8], flags: PatternFlags) -> Option<ClassBytes> {
    let inside = rest.strip_prefix(b"[:")?;
    let length = inside.iter().take_while(|&&it| it == b'^' || it.is_ascii_alphabetic()).count();
    let after = inside[length..].strip_prefix(b":]")?;
    let name = str::from_utf8(&inside[..length]).ok()?.to_ascii_lowercase();
    let mut parser = ParserBuilder::new();
    parser.unicode(false).utf8(false).case_insensitive(flags.is_caseless);
    let HirKind::Class(Class::Bytes(set)) =
        parser.build().parse(&format!("[[:{name}:]]")).ok()?.into_kind()
    else {
        return None;
    };
    *rest = after;
    // Flex passes over these two where case does not count.
    let is_void = flags.is_caseless && matches!(&*name, "^lower" | "^upper");
    Some(if is_void { ClassBytes::empty() } else { set })
}

/// Takes a byte or a range of a class.
fn members(rest: &mut &[u8], flags: PatternFlags) -> Option<ClassBytes> {
    let first = member(rest)?;
    if rest.starts_with(b"-]") || !eat(rest, "-") {
        return Some(single(first, flags));
    }
    let last = member(rest).filter(|&last| first <= last)?;
    let mut set = range(first, last);
    // Flex gives a range the other case only if both its ends are letters.
    if let (true, Some(first), Some(last)) =
        (flags.is_caseless, other_case(first), other_case(last))
        && first <= last
    {
        set.union(&range(first, last));
    }
    Some(set)
}

fn member(rest: &mut &[u8]) -> Option<u8> {
    match *rest.split_off_first()? {
        b'\n' => None,
        b'\\' => escape(rest),
        byte => Some(byte),
    }
}

/// Takes what follows a backslash. Unlike C, flex reads at most two digits after `\x`, and no `\u`.
fn escape(rest: &mut &[u8]) -> Option<u8> {
    let (skipped, radix, most) = match **rest {
        [b'0'..=b'7', ..] => (0, 8, 3),
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => (1, 16, 2),
        _ => {
            let byte = *rest.split_off_first().filter(|&&byte| byte != b'\n')?;
            let control = b"abtnvfr".iter().position(|&letter| letter == byte);
            return Some(control.map_or(byte, |index| 7 + index as u8));
        }
    };
    let digits = rest[skipped..].iter().take(most).map_while(|&it| char::from(it).to_digit(radix));
    let (count, value) = digits.fold((0, 0), |(count, value), it| (count + 1, value * radix + it));
    *rest = &rest[skipped + count..];
    Some(value as u8)
}

fn single(byte: u8, flags: PatternFlags) -> ClassBytes {
    let mut set = range(byte, byte);
    if flags.is_caseless {
        set.case_fold_simple();
    }
    set
}

fn other_case(byte: u8) -> Option<u8> {
    byte.is_ascii_alphabetic().then_some(byte ^ (b'a' - b'A'))
}

fn range(first: u8, last: u8) -> ClassBytes {
    ClassBytes::new([ClassBytesRange::new(first, last)])
}

fn eat(rest: &mut &[u8], start: &str) -> bool {
    rest.strip_prefix(start.as_bytes()).map(|after| *rest = after).is_some()
}

/// Takes the text up to a closer, and the closer.
fn until<'t>(rest: &mut &'t [u8], closer: &str) -> Option<&'t [u8]> {
    let at = rest.windows(closer.len()).position(|it| it == closer.as_bytes())?;
    rest.split_off(..at + closer.len()).map(|text| &text[..at])
}

/// Reads each class that has all the bytes beyond ASCII as one with all those characters. There is
/// no such reading of a pattern that tells those bytes apart.
pub(super) fn with_whole_characters(bytes: &Hir) -> Option<Hir> {
    let all = |parts: &[Hir]| parts.iter().map(with_whole_characters).collect::<Option<Vec<_>>>();
    Some(match bytes.kind() {
        _ if bytes.properties().is_utf8() => bytes.clone(),
        HirKind::Class(Class::Bytes(set)) => {
            set.ranges().last().filter(|last| last.start() <= 0x80 && last.end() == u8::MAX)?;
            let mut ascii = range(0, 0x7f);
            ascii.intersect(set);
            let mut characters = ascii.to_unicode_class()?;
            characters.push(ClassUnicodeRange::new('\u{80}', char::MAX));
            Hir::class(Class::Unicode(characters))
        }
        HirKind::Repetition(repetition) => {
            let sub = Box::new(with_whole_characters(&repetition.sub)?);
            Hir::repetition(Repetition { sub, ..*repetition })
        }
        HirKind::Concat(parts) => Hir::concat(all(parts)?),
        HirKind::Alternation(parts) => Hir::alternation(all(parts)?),
        _ => return None,
    })
}
