//! The kinds of slip, and how often each is seeded.

use std::ops::Range;

use lrmend::Table;
use lrmend::training::SPELLINGS;
use lrmend_testkit::Choices;

use crate::excerpt::{Excerpt, Sort, line_at};

pub type Edit = (Range<usize>, String);

/// What a repair has to do to count as right.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Restore the tokens, with any name or literal for a lost one.
    Tokens,
    /// Restore each character, as it must in a string.
    Text,
    /// Nothing can restore what was lost, so it can only be in the right place.
    Place,
}

pub struct Kind {
    pub name: &'static str,
    /// How often it is seeded in long texts, and in snippets.
    pub shares: [usize; 2],
    pub goal: Goal,
    pub make: fn(&mut Site) -> Option<Vec<Edit>>,
}

const fn kind(
    name: &'static str,
    shares: [usize; 2],
    goal: Goal,
    make: fn(&mut Site) -> Option<Vec<Edit>>,
) -> Kind {
    Kind { name, shares, goal, make }
}

/// Snippets have more of what beginners are known for: lost terminators and unbalanced brackets.
pub const TRAINED: &[Kind] = &[
    kind("lost terminator", [60, 400], Goal::Tokens, |it| it.lose(|text, _| text == ";")),
    kind("lost bracket", [90, 50], Goal::Tokens, |it| {
        it.lose(|text, _| ["(", ")", "[", "]"].contains(&text))
    }),
    kind("lost last closer", [15, 220], Goal::Tokens, lost_last_closer),
    kind("lost brace", [80, 40], Goal::Tokens, |it| {
        it.lose(|text, _| ["{", "}", "end"].contains(&text))
    }),
    kind("lost comma", [70, 60], Goal::Tokens, |it| it.lose(|text, _| text == ",")),
    kind("lost colon", [50, 50], Goal::Tokens, |it| it.lose(|text, _| text == ":")),
    kind("lost operand", [70, 12], Goal::Tokens, |it| it.lose(|_, sort| sort == Sort::Operand)),
    kind("lost keyword", [70, 15], Goal::Tokens, |it| it.lose(|_, sort| sort == Sort::Keyword)),
    kind("lost mark", [15, 50], Goal::Tokens, |it| it.lose(|_, sort| sort == Sort::Mark)),
    kind("lost closers", [5, 15], Goal::Tokens, lost_closers),
    kind("lost pair", [8, 45], Goal::Tokens, lost_pair),
    kind("stray mark", [90, 50], Goal::Tokens, stray_mark),
    kind("trailing mark", [8, 70], Goal::Tokens, trailing_mark),
    kind("extra bracket", [10, 120], Goal::Tokens, extra_bracket),
    kind("stray words", [8, 15], Goal::Tokens, stray_words),
    kind("doubled token", [40, 15], Goal::Tokens, |it| it.repeat(1)),
    kind("wrong mark", [90, 80], Goal::Tokens, wrong_mark),
    kind("wrong separators", [5, 15], Goal::Tokens, wrong_separators),
    kind("wrong keyword", [4, 4], Goal::Tokens, wrong_keyword),
    kind("swapped marks", [40, 8], Goal::Tokens, swapped_marks),
    kind("misspelt keyword", [60, 30], Goal::Tokens, misspelt_keyword),
    kind("foreign spelling", [15, 50], Goal::Tokens, foreign_spelling),
    kind("known mistake", [10, 40], Goal::Tokens, known_mistake),
    kind("lookalike", [4, 4], Goal::Tokens, lookalike),
    kind("bad number", [4, 4], Goal::Tokens, bad_number),
    kind("bad comment", [10, 10], Goal::Tokens, bad_comment),
    kind("lost closing quote", [50, 30], Goal::Text, |it| {
        it.in_string(|string, _| Some((string.end - 1..string.end, "")))
    }),
    kind("lost opening quote", [40, 20], Goal::Text, |it| {
        it.in_string(|string, _| Some((string.start..string.start + 1, "")))
    }),
    kind("wrong quotes", [10, 10], Goal::Text, wrong_quotes),
    kind("lost escape", [15, 40], Goal::Text, lost_escape),
    kind("wrong indent", [50, 50], Goal::Tokens, |it| it.shift(1, &[-4, -2, -1, -1, 1, 1, 2, 4])),
    kind("shifted lines", [60, 40], Goal::Tokens, shifted_lines),
    kind("broken line", [4, 10], Goal::Tokens, broken_line),
    kind("joined lines", [3, 5], Goal::Tokens, joined_lines),
    kind("half-typed line", [14, 20], Goal::Place, half_typed_line),
    kind("lost line", [36, 10], Goal::Place, lost_line),
    kind("cut short", [10, 4], Goal::Place, cut_short),
    kind("debris", [4, 4], Goal::Tokens, debris),
];

/// These are only measured.
pub const HELD_OUT: &[Kind] = &[
    kind("neighbouring key", [1, 1], Goal::Tokens, neighbouring_key),
    kind("two tokens twice", [1, 1], Goal::Tokens, |it| it.repeat(2)),
    kind("lost space", [1, 1], Goal::Tokens, lost_space),
];

/// Some tokens of an excerpt, among which a slip is made.
pub struct Site<'a, 'c> {
    pub table: &'a Table,
    pub excerpt: &'a Excerpt,
    pub tokens: Range<usize>,
    pub choices: &'a mut Choices<'c>,
}

fn one(range: Range<usize>, text: &str) -> Option<Vec<Edit>> {
    Some(vec![(range, text.to_owned())])
}

fn is_word(it: char) -> bool {
    it.is_alphanumeric() || it == '_'
}

impl<'a> Site<'a, '_> {
    fn text(&self, at: usize) -> &'a str {
        self.excerpt.tokens.get(at).map_or("", |it| &self.excerpt.text[it.range.clone()])
    }

    fn range(&self, at: usize) -> Range<usize> {
        self.excerpt.tokens[at].range.clone()
    }

    /// What stands between a token and the next.
    fn gap(&self, at: usize) -> Option<&'a str> {
        self.excerpt.text.get(self.range(at).end..self.excerpt.tokens.get(at + 1)?.range.start)
    }

    fn line(&self, at: usize) -> Range<usize> {
        line_at(&self.excerpt.text, self.range(at).start)
    }

    fn any<T>(&mut self, mut all: Vec<T>) -> Option<T> {
        (!all.is_empty()).then(|| all.swap_remove(self.choices.below(all.len())))
    }

    fn place(&mut self, suits: impl Fn(&Self, usize) -> bool) -> Option<usize> {
        self.any(self.tokens.clone().filter(|&at| suits(self, at)).collect())
    }

    fn token(&mut self, suits: impl Fn(&str, Sort) -> bool) -> Option<usize> {
        self.place(|site, at| suits(site.text(at), site.excerpt.tokens[at].sort))
    }

    fn lose(&mut self, suits: impl Fn(&str, Sort) -> bool) -> Option<Vec<Edit>> {
        let at = self.token(suits)?;
        Some(vec![self.removal(self.range(at))])
    }

    /// What is deleted leaves its blanks or one more behind. What was never typed leaves none.
    fn removal(&mut self, mut range: Range<usize>) -> Edit {
        let (text, line) = (&self.excerpt.text, line_at(&self.excerpt.text, range.start));
        let (before, after) =
            (&text[line.start..range.start], &text[range.end..line.end.max(range.end)]);
        let blanks = after.len() - after.trim_start().len();
        let style = self.choices.below(if self.excerpt.is_snippet { 3 } else { 10 });
        let is_tidy = style < 2;
        match (before.trim().is_empty(), after.trim().is_empty()) {
            (true, true) if is_tidy => {
                range = line.start..text.len().min(range.end + after.len() + 1)
            }
            (true, _) if style < 7 || self.table.has_indentation() => {
                return (range.start..range.end + blanks, String::new());
            }
            _ if is_tidy && before.ends_with(' ') && !after.starts_with(is_word) => {
                range.start -= 1
            }
            _ => {}
        }
        let joins =
            text[..range.start].ends_with(is_word) && text[range.end..].starts_with(is_word);
        (range, if joins || style >= 7 { " " } else { "" }.to_owned())
    }

    fn repeat(&mut self, count: usize) -> Option<Vec<Edit>> {
        let at = self.place(|site, at| {
            site.excerpt
                .tokens
                .get(at + count - 1)
                .is_some_and(|it| it.range.end <= site.line(at).end)
        })?;
        let (start, end) = (self.range(at).start, self.range(at + count - 1).end);
        let is_mark = self.excerpt.tokens[at].sort == Sort::Mark;
        one(end..end, &[if is_mark { "" } else { " " }, &self.excerpt.text[start..end]].concat())
    }

    fn in_string(
        &mut self,
        edit: impl Fn(Range<usize>, &str) -> Option<(Range<usize>, &'static str)>,
    ) -> Option<Vec<Edit>> {
        let is_fit = |site: &Self, at: usize| {
            site.excerpt.tokens[at].sort == Sort::String
                && edit(site.range(at), site.text(at)).is_some()
        };
        let at = self.place(is_fit)?;
        edit(self.range(at), self.text(at)).and_then(|(range, text)| one(range, text))
    }

    /// Moves so many lines by one of these numbers of columns, or as far left as they go.
    fn shift(&mut self, count: usize, amounts: &[isize]) -> Option<Vec<Edit>> {
        let at = self.token(|_, _| true).filter(|_| self.table.has_indentation())?;
        let start = self.line(at).start;
        let lines: Vec<&str> =
            self.excerpt.text[start..].split_inclusive('\n').take(count).collect();
        let is_code = |line: &&&str| !line.trim().is_empty();
        if lines.iter().any(|it| it.contains("\"\"\"") || it.contains('#'))
            || !is_code(&lines.last()?)
        {
            return None;
        }
        let margin = lines
            .iter()
            .filter(is_code)
            .map(|it| it.len() - it.trim_start_matches(' ').len())
            .min()?;
        let by = self.choices.pick(amounts).max(-(margin as isize));
        let moved = |line: &&str| match by.unsigned_abs() {
            _ if !is_code(&line) => line.to_string(),
            columns if by > 0 => " ".repeat(columns) + line,
            columns => line[columns..].to_owned(),
        };
        let moved: String = lines.iter().map(moved).collect();
        one(start..start + lines.concat().trim_end().len(), moved.trim_end())
    }
}

/// Whoever writes brackets loses count at the end of a run of closers.
fn lost_last_closer(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.place(|site, at| is_closer(site.text(at)) && ends_part(site, at))?;
    Some(vec![site.removal(site.range(at))])
}

fn is_closer(text: &str) -> bool {
    [")", "]", "}", "end"].contains(&text)
}

/// Whether a token is the last of its line or of a statement's head, or the last but for closers.
fn ends_part(site: &Site, at: usize) -> bool {
    let next = (at + 1..).find(|&it| !is_closer(site.text(it))).unwrap_or(at);
    [";", ":", "{", "", "for", "then", "do"].contains(&site.text(next))
        || (at..next).any(|it| site.gap(it).is_some_and(|it| it.contains('\n')))
}

/// A separator or an operator that is left over at the end of a list or a line, or a dot before a bracket.
fn trailing_mark(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.place(|site, at| {
        let is_operand = site.excerpt.tokens[at].sort != Sort::Mark || is_closer(site.text(at));
        is_operand && (ends_part(site, at) || [")", "]", "(", "["].contains(&site.text(at + 1)))
    })?;
    let marks = if ["(", "["].contains(&site.text(at + 1)) { &b"."[..] } else { b",,,,..::;;+-*&" };
    let (mark, end) = (char::from(site.choices.pick(marks)), site.range(at).end);
    one(
        end..end,
        &if mark == ',' && site.choices.one_in(2) { ", ".into() } else { mark.to_string() },
    )
}

/// Each `,` of a list as `;`, or the reverse.
fn wrong_separators(site: &mut Site) -> Option<Vec<Edit>> {
    let opener = site.token(|text, _| ["(", "{"].contains(&text))?;
    let inside = (opener + 1..site.excerpt.tokens.len())
        .take_while(|&at| !is_closer(site.text(at)) && !["(", "[", "{"].contains(&site.text(at)));
    let (own, other) = if site.text(opener.max(1) - 1) == "for" { (";", ",") } else { (",", ";") };
    let edits: Vec<Edit> = inside
        .filter(|&at| site.text(at) == own)
        .map(|at| (site.range(at), other.to_owned()))
        .collect();
    (2..6).contains(&edits.len()).then_some(edits)
}

fn lost_closers(site: &mut Site) -> Option<Vec<Edit>> {
    let is_closer = |site: &Site, at: usize| [")", "]", "}", ";"].contains(&site.text(at));
    let at = site.place(|site, at| {
        is_closer(site, at) && is_closer(site, at + 1) && site.gap(at) == Some("")
    })?;
    one(site.range(at).start..site.range(at + 1).end, "")
}

fn lost_pair(site: &mut Site) -> Option<Vec<Edit>> {
    let opener = site.token(|text, _| ["(", "{"].contains(&text))?;
    let mut depth = 0;
    let closer = (opener..site.excerpt.tokens.len()).find(|&at| {
        depth += i32::from(["(", "[", "{"].contains(&site.text(at)))
            - i32::from([")", "]", "}"].contains(&site.text(at)));
        depth == 0
    })?;
    let edits = [opener, closer].map(|at| site.removal(site.range(at)));
    (edits[0].0.end <= edits[1].0.start).then(|| edits.into())
}

fn stray_mark(site: &mut Site) -> Option<Vec<Edit>> {
    let end = site.token(|_, _| true).map(|at| site.range(at).end)?;
    let marks = if site.choices.one_in(8) { &b"+-*/<>&|!?%\\'\"`@$"[..] } else { b";:,.(){}[]=" };
    let mark = char::from(site.choices.pick(marks));
    let is_spaced = !site.excerpt.is_snippet && !site.choices.one_in(3);
    one(end..end, &if is_spaced { format!(" {mark} ") } else { mark.to_string() })
}

/// One closer too many after another or on a line of its own, or one opener too many.
fn extra_bracket(site: &mut Site) -> Option<Vec<Edit>> {
    let brackets: &[&str] =
        if site.choices.one_in(12) { &["(", "[", "{"] } else { &[")", "]", "}"] };
    let is_anywhere = site.choices.one_in(4);
    let at = site.place(|site, at| {
        brackets.contains(&site.text(at)) && (is_anywhere || ends_part(site, at))
    })?;
    let (line, end) = (site.line(at), site.range(at).end);
    match &site.excerpt.text[line.clone()] {
        whole if whole.trim() == site.text(at) => one(line.end..line.end, &format!("\n{whole}")),
        _ => one(end..end, site.text(at)),
    }
}

fn stray_words(site: &mut Site) -> Option<Vec<Edit>> {
    let (end, count) = (
        site.token(|_, _| true).map(|at| site.range(at).end)?,
        site.choices.pick(&[1, 1, 1, 2, 5]),
    );
    let words =
        (0..count).map(|_| site.choices.below(site.excerpt.tokens.len())).collect::<Vec<_>>();
    let words = words.into_iter().map(|at| site.text(at)).filter(|it| it.starts_with(is_word));
    one(end..end, &(words.flat_map(|it| [" ", it]).collect::<String>() + " "))
}

fn wrong_mark(site: &mut Site) -> Option<Vec<Edit>> {
    const CONFUSIONS: [(&str, &str); 11] = [
        (";", ",:,:."),
        (",", ";.;.:"),
        (":", ";,;,="),
        (")", "]}"),
        ("]", ")}"),
        ("}", "))]"),
        ("(", "[{"),
        ("{", "((["),
        ("[", "({"),
        (".", ","),
        ("=", ":"),
    ];
    let is_rare = site.choices.one_in(4);
    let confusions = &CONFUSIONS[..if is_rare { CONFUSIONS.len() } else { 8 }];
    let at = site.token(|text, _| confusions.iter().any(|it| it.0 == text))?;
    let others = confusions.iter().find(|it| it.0 == site.text(at))?.1;
    one(site.range(at), &char::from(site.choices.pick(others.as_bytes())).to_string())
}

fn wrong_keyword(site: &mut Site) -> Option<Vec<Edit>> {
    let (at, other) = (
        site.token(|_, sort| sort == Sort::Keyword)?,
        site.token(|_, sort| sort == Sort::Keyword)?,
    );
    one(site.range(at), site.text(other))
}

fn swapped_marks(site: &mut Site) -> Option<Vec<Edit>> {
    let is_mark = |site: &Site, at: usize| site.excerpt.tokens[at].sort == Sort::Mark;
    let at = site
        .place(|site, at| site.gap(at) == Some("") && is_mark(site, at) && is_mark(site, at + 1))?;
    one(site.range(at).start..site.range(at + 1).end, &[site.text(at + 1), site.text(at)].concat())
}

fn misspelt_keyword(site: &mut Site) -> Option<Vec<Edit>> {
    let shortest = site.choices.pick(&[2, 3, 4, 4, 4]);
    let at = site
        .token(|text, sort| sort == Sort::Keyword && text.len() >= shortest && text.is_ascii())?;
    let mut letters = site.text(at).as_bytes().to_vec();
    let nth = site.choices.below(letters.len() - 1);
    match site.choices.below(10) {
        0..4 => letters.swap(nth, nth + 1),
        4..7 => _ = letters.remove(nth + site.choices.below(2)),
        7 => letters.insert(nth, letters[nth]),
        8 => letters[nth] = b'a' + site.choices.below(26) as u8,
        _ => letters[0] ^= b'a' ^ b'A',
    }
    one(site.range(at), std::str::from_utf8(&letters).ok()?)
}

fn foreign_spelling(site: &mut Site) -> Option<Vec<Edit>> {
    let family = site.any(
        SPELLINGS
            .iter()
            .filter(|family| site.tokens.clone().any(|at| family.contains(&site.text(at))))
            .collect(),
    )?;
    let at = site.token(|text, _| family.contains(&text))?;
    let other = match (site.text(at), site.choices.pick(family)) {
        (own, other) if own == other && own.len() == 2 && !own.contains(is_word) => {
            format!("{} {}", &own[..1], &own[1..])
        }
        (own, other) if other.starts_with(is_word) && !own.starts_with(is_word) => {
            format!(" {other} ")
        }
        (_, other) => other.to_owned(),
    };
    one(site.range(at), &other)
}

/// Runs one of the grammar's mistakes backwards, on a line that has what it is meant as.
fn known_mistake(site: &mut Site) -> Option<Vec<Edit>> {
    let (text, mistake) =
        (&site.excerpt.text, site.any(site.table.raw().mistakes.iter().collect())?);
    let lines = site.line(site.tokens.start).start..site.line(site.tokens.end - 1).end;
    let lines = if site.tokens.start == 0 { 0..lines.end } else { lines };
    let starts = lines.filter(|&at| {
        text.is_char_boundary(at)
            && !text[..at].ends_with(is_word)
            && !text[at..].starts_with(char::is_whitespace)
    });
    let edit = |start: usize| {
        let (rest, holes) = (text[start..].lines().next()?, &mut [""; 10]);
        let len = rest.len() - match_pattern(&mistake.meant, rest, holes)?.len();
        let typed = holes
            .iter()
            .enumerate()
            .fold(mistake.typed.clone(), |it, (nth, hole)| it.replace(&format!("${nth}"), hole));
        one(start..start + len, &typed)
    };
    site.any(starts.filter_map(edit).collect())
}

/// What follows a match of the pattern at the start of `text`. A hole takes as much as it can.
fn match_pattern<'t>(pattern: &str, text: &'t str, holes: &mut [&'t str; 10]) -> Option<&'t str> {
    match *pattern.as_bytes() {
        [] => Some(text),
        [b'$', digit @ b'0'..=b'9', ..] => {
            let (nth, rest) = (usize::from(digit - b'0'), &pattern[2..]);
            if !holes[nth].is_empty() {
                return match_pattern(rest, text.strip_prefix(holes[nth])?, holes);
            }
            (1..=text.len()).rev().filter(|&len| text.is_char_boundary(len)).find_map(|len| {
                holes[nth] = &text[..len];
                match_pattern(rest, &text[len..], holes).or_else(|| {
                    holes[nth] = "";
                    None
                })
            })
        }
        _ => {
            let (literal, rest) = pattern.split_at(pattern.ceil_char_boundary(1));
            match_pattern(rest, text.strip_prefix(literal)?, holes)
        }
    }
}

/// Replaces a token that is the first of a pair with the second.
fn substitute(site: &mut Site, pairs: &[(&str, &str)]) -> Option<Vec<Edit>> {
    let at = site.token(|text, _| pairs.iter().any(|it| it.0 == text))?;
    let other = site.any(pairs.iter().filter(|it| it.0 == site.text(at)).collect())?.1;
    one(site.range(at), other)
}

fn lookalike(site: &mut Site) -> Option<Vec<Edit>> {
    substitute(
        site,
        &[
            ("-", "–"),
            ("(", "（"),
            (")", "）"),
            (",", "，"),
            (";", "；"),
            (":", "："),
            ("=", "=\u{a0}"),
        ],
    )
}

/// The key beside a mark's on an American keyboard, or its own with or without shift.
fn neighbouring_key(site: &mut Site) -> Option<Vec<Edit>> {
    let pairs = [
        ("(", "*"),
        ("(", ")"),
        (")", "("),
        (")", "_"),
        ("[", "]"),
        ("]", "["),
        ("]", "\\"),
        ("{", "}"),
        ("}", "{"),
        ("}", "|"),
        (",", "<"),
        (".", ">"),
        (".", "/"),
        ("=", "-"),
        ("=", "+"),
    ];
    substitute(site, &pairs)
}

fn bad_number(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.token(|text, _| text.starts_with(|it: char| it.is_ascii_digit()))?;
    let number = site.text(at);
    let forms =
        [format!("0{number}"), number.replacen('.', "..", 1), number.replacen("0o", "0", 1)];
    let form = site.any(forms.iter().filter(|it| *it != number).collect())?;
    one(site.range(at), form)
}

/// A comment on a line of its own with another opener, with half of its own, or with none.
fn bad_comment(site: &mut Site) -> Option<Vec<Edit>> {
    const OPENERS: [&str; 4] = ["// ", "# ", "-- ", "/* "];
    let comment = |at: usize| {
        let gap = site.gap(at)?;
        let (offset, opener) = OPENERS.iter().filter_map(|it| Some((gap.find(it)?, *it))).min()?;
        Some((site.range(at).end + offset, opener))
    };
    let (start, opener) = site.any(site.tokens.clone().filter_map(comment).collect())?;
    let others = if opener == "/* " { &[""][..] } else { &["// ", "# ", "-- ", "/ ", ""] };
    one(start..start + opener.len(), site.choices.pick(others))
}

fn wrong_quotes(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.token(|_, sort| sort == Sort::String)?;
    let (Range { start, end }, is_double) = (site.range(at), site.text(at).starts_with('"'));
    match site.choices.one_in(2) {
        true => one(end - 1..end, if is_double { "'" } else { "\"" }),
        false => is_double
            .then(|| vec![(start..start + 1, "“".to_owned()), (end - 1..end, "”".to_owned())]),
    }
}

/// A quote, a backslash or a line break in a string that is written as itself.
fn lost_escape(site: &mut Site) -> Option<Vec<Edit>> {
    const ESCAPES: [(&str, &str); 4] =
        [("\\\"", "\""), ("\\'", "'"), ("\\\\", "\\"), ("\\n", "\n")];
    let (escape, bare) = site.choices.pick(&ESCAPES);
    let at = site.token(|text, _| text.starts_with(['"', '\'']) && text.contains(escape))?;
    let start = site.range(at).start;
    Some(
        site.text(at)
            .match_indices(escape)
            .map(|(at, _)| (start + at..start + at + 2, bare.to_owned()))
            .collect(),
    )
}

fn shifted_lines(site: &mut Site) -> Option<Vec<Edit>> {
    let count = 2 + site.choices.pick(&[0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 7, 12]);
    site.shift(count, &[-99, -99, -4, -4, -2, -2, -1, 1, 2, 2, 4, 4])
}

fn broken_line(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.place(|site, at| site.gap(at) == Some(" "))?;
    let (line, end) = (&site.excerpt.text[site.line(at)], site.range(at).end);
    let margin = &line[..line.len() - line.trim_start().len()];
    one(
        end..end + 1,
        &["\n", site.choices.pick(&["", margin, margin]), site.choices.pick(&["", "    "])]
            .concat(),
    )
}

fn joined_lines(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.place(|site, at| {
        site.gap(at).is_some_and(|it| it.contains('\n') && it.trim().is_empty())
    })?;
    one(site.range(at).end..site.range(at + 1).start, " ")
}

fn lost_space(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.place(|site, at| {
        site.gap(at) == Some(" ")
            && site.excerpt.tokens[at].sort == Sort::Keyword
            && site.text(at + 1).starts_with(is_word)
    })?;
    one(site.range(at).end..site.range(at + 1).start, "")
}

/// The end of the last token on the line of the one at `at`.
fn code_end(site: &Site, at: usize) -> usize {
    let (end, later) = (site.line(at).end, site.excerpt.tokens[at..].iter().map(|it| it.range.end));
    later.take_while(|&it| it <= end).last().unwrap_or(end)
}

fn half_typed_line(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.token(|_, _| true)?;
    one(site.range(at).end..code_end(site, at), "")
}

fn lost_line(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.token(|_, _| true)?;
    let (line, text) = (site.line(at), &site.excerpt.text);
    let start = line.end - text[line.clone()].trim_start().len();
    one(
        if site.choices.one_in(2) {
            line.start..text.len().min(line.end + 1)
        } else {
            start..line.end
        },
        "",
    )
}

fn cut_short(site: &mut Site) -> Option<Vec<Edit>> {
    let at = site.token(|_, _| true)?;
    one(site.range(at).end..site.excerpt.text.len(), "")
}

/// Fences round the text, numbers before its lines, or HTML's entities in it.
fn debris(site: &mut Site) -> Option<Vec<Edit>> {
    let text = &site.excerpt.text;
    let pasted = match site.choices.below(3) {
        0 => format!("```\n{text}\n```\n"),
        1 => text.lines().zip(1..).map(|(line, number)| format!("{number:4}  {line}\n")).collect(),
        _ => text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;"),
    };
    one(0..text.len(), &pasted)
}
