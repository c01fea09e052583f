//! Text that was escaped once too often, or whose blanks a web page has replaced.

use super::line::TextLine;
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal, Replacement};
use crate::lookalikes;

/// A way to write characters: what to say of it, how to undo it, and each sign with its character.
struct Escaping(&'static str, &'static str, &'static [(&'static str, char)]);

const ESCAPINGS: [Escaping; 2] = [
    Escaping(
        "HTML entities in the code",
        "write out the entities",
        &[
            ("&lt;", '<'),
            ("&gt;", '>'),
            ("&quot;", '"'),
            ("&#x27;", '\''),
            ("&#39;", '\''),
            ("&apos;", '\''),
            ("&nbsp;", ' '),
            ("&amp;", '&'),
        ],
    ),
    Escaping(
        "the code is escaped as the text of a string is",
        "write out the escapes",
        &[
            ("\\n", '\n'),
            ("\\t", '\t'),
            ("\\r", '\r'),
            ("\\\"", '"'),
            ("\\'", '\''),
            ("\\\\", '\\'),
        ],
    ),
];

pub(super) fn find(search: &DebrisSearch<'_>, text: &str) -> Option<Debris> {
    ESCAPINGS.iter().find_map(|it| escaped(search, text, it)).or_else(|| odd_blanks(search, text))
}

fn escaped(
    search: &DebrisSearch<'_>,
    text: &str,
    Escaping(message, description, signs): &Escaping,
) -> Option<Debris> {
    let (lead, mut cuts) = (signs[0].0.as_bytes()[0], Vec::<Replacement>::new());
    search.blames_byte(text, |it| it == lead).then_some(())?;
    let mut line = TextLine::at(text, 0);
    // What the line is like, and whether its next sign stands in quotes.
    let (mut is_blamed, mut quote, mut done) =
        (search.blames(line.start..line.end), None, line.start);
    for at in memchr::memchr_iter(lead, text.as_bytes()) {
        if at > line.end {
            line = TextLine::at(text, at);
            (is_blamed, quote, done) = (search.blames(line.start..line.end), None, line.start);
        }
        let sign = signs.iter().find(|it| text[at..].starts_with(it.0)).filter(|_| at >= done);
        let Some(&(sign, meant)) = sign.filter(|_| is_blamed || lead == b'&') else { continue };
        for it in text[done..at].chars().filter(|it| "\"'`".contains(*it)) {
            quote = if quote == Some(it) { None } else { quote.or(Some(it)) };
        }
        done = at + sign.len();
        cuts.extend(quote.is_none().then(|| (at..done, meant.to_string())));
    }
    let sign = cuts
        .iter()
        .map(|it| it.0.clone())
        .find(|it| search.blames(it.start.saturating_sub(1)..it.end + 1))?;
    // A lone backslash is more likely a stray one, or follows a lost quote.
    let proof =
        if lead == b'&' || cuts.len() > 2 { Confirmation::Fewer } else { Confirmation::Several };
    Some(Debris::new(message, sign, 0..text.len(), Removal(description, cuts), proof))
}

/// Those in the margin, or at which the parser has stopped. Others may be in strings.
fn odd_blanks(search: &DebrisSearch<'_>, text: &str) -> Option<Debris> {
    let (mut is_in_margin, mut cuts) = (true, Vec::<Replacement>::new());
    for (at, it) in search.blames_byte(text, |it| !it.is_ascii()).then_some(text)?.char_indices() {
        let (range, is_odd) =
            (at..at + it.len_utf8(), lookalikes::plain(it).is_some_and(|it| it.1 == ' '));
        if is_odd && at >= crate::text::top(text) && (is_in_margin || search.blames(range.clone()))
        {
            cuts.push((range, if it.is_whitespace() { " " } else { "" }.to_owned()));
        }
        is_in_margin = it == '\n' || it == '\r' || (is_in_margin && (is_odd || it.is_whitespace()));
    }
    let sign = cuts.iter().map(|it| it.0.clone()).find(|it| search.blames(it.clone()))?;
    let is_named = |it: &crate::Diagnostic| it.message.contains("(U+");
    let proof = if search.errors.iter().all(is_named) {
        Confirmation::Several
    } else {
        Confirmation::Fewer
    };
    let removal = Removal("replace them with plain spaces", cuts);
    Some(Debris::new(
        "no-break or invisible spaces in the code",
        sign,
        0..text.len(),
        removal,
        proof,
    ))
}
