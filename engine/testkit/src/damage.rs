//! Slips and nonsense, made from a vocabulary of pieces of text.

use std::ops::Range;

use lrmend::{Edit, TextRange};

use crate::Choices;

/// The edit that replaces `range` with `text`.
pub fn edit(range: Range<usize>, text: &str) -> Edit {
    let range = TextRange::new((range.start as u32).into(), (range.end as u32).into());
    Edit { range, text: text.to_owned() }
}

/// Inserts, removes or replaces a word, a mark or a few lines, at or after `offset`.
pub fn random_edit(text: &str, offset: usize, pieces: &[&str], choices: &mut Choices) -> Edit {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let end_of = |from: usize, family: &dyn Fn(char) -> bool| {
        text.len() - text[from..].trim_start_matches(family).len()
    };
    let mut start = text.floor_char_boundary(offset);
    if !choices.one_in(8) {
        start = end_of(end_of(start, &is_word), &char::is_whitespace);
    }
    let word = start..end_of(start, &is_word).max(text.ceil_char_boundary(start + 1));
    match choices.below(16) {
        0..6 => edit(word, ""),
        6..11 => edit(start..start, choices.pick(pieces)),
        11..14 => edit(word, choices.pick(pieces)),
        14 => edit(start..text.ceil_char_boundary(start + choices.below(200)), ""),
        _ => {
            let from = text.floor_char_boundary(choices.below(text.len() + 1));
            edit(start..start, &text[from..text.ceil_char_boundary(from + choices.below(200))])
        }
    }
}

/// The text with so many slips in it.
pub fn damaged(text: &str, slips: usize, pieces: &[&str], choices: &mut Choices) -> String {
    let mut text = text.to_owned();
    for _ in 0..slips {
        let slip = random_edit(&text, choices.below(text.len() + 1), pieces, choices);
        text.replace_range(Range::<usize>::from(slip.range), &slip.text);
    }
    text
}

/// So many pieces in a random order.
pub fn garbage(count: usize, pieces: &[&str], choices: &mut Choices) -> String {
    let piece = |_| [choices.pick(pieces), choices.pick(&[" ", " ", " ", " ", "", "\n", "\n  "])];
    (0..count).flat_map(piece).collect()
}

/// The words and marks of a text, and some white space.
pub fn pieces_of(text: &str) -> Vec<&str> {
    let marks = text.matches(|it: char| !it.is_alphabetic());
    text.split_inclusive([' ', '\n']).chain(marks).chain(["\n", "\n  ", "\t"]).collect()
}
