//! Names that look like a keyword with a typo.

use super::limits;
use crate::language::{Typo, is_within_two_typos};

const ONE_TYPO: u32 = 5;
const ONE_TYPO_IN_SHORT_KEYWORD: u32 = 7;
const TWO_TYPOS: u32 = 11;
/// A shorter keyword is one typo away from too many honest names, and likewise for two typos.
const LONG_KEYWORD: usize = 4;
const VERY_LONG_KEYWORD: usize = 6;

pub(super) fn is_word(text: &str) -> bool {
    (2..limits::LONGEST_WORD).contains(&text.len())
        && text.starts_with(|it: char| it.is_alphabetic() || it == '_')
}

/// A quick test that rules out most keywords.
#[inline]
pub(super) fn may_be_alike(word: &str, keyword: &str) -> bool {
    let (word, keyword) = (word.as_bytes(), keyword.as_bytes());
    let agree = |a: Option<&u8>, b: Option<&u8>| {
        a.map(u8::to_ascii_lowercase) == b.map(u8::to_ascii_lowercase)
    };
    word.len().abs_diff(keyword.len()) <= 2
        && (keyword.len() <= 2
            || agree(word.first(), keyword.first())
            || agree(word.last(), keyword.last()))
}

/// The cost of taking `word` for `keyword`, if they are alike enough.
pub(super) fn cost(word: &str, keyword: &str) -> Option<u32> {
    if word == keyword || word.len().abs_diff(keyword.len()) > 2 {
        None
    } else if word.eq_ignore_ascii_case(keyword) {
        Some(ONE_TYPO)
    } else if Typo::between(word, keyword).is_some() {
        let has_same_letters =
            word.len() == keyword.len() && word.bytes().all(|it| keyword.as_bytes().contains(&it));
        let is_telling = has_same_letters || word.len() + keyword.len() > LONG_KEYWORD;
        match keyword.len() {
            LONG_KEYWORD.. => Some(ONE_TYPO),
            _ => is_telling.then_some(ONE_TYPO_IN_SHORT_KEYWORD),
        }
    } else {
        let is_long = keyword.len() >= VERY_LONG_KEYWORD;
        (is_long && is_within_two_typos(word, keyword)).then_some(TWO_TYPOS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn likeness_sets_the_cost() {
        assert_eq!(cost("retrun", "return"), Some(ONE_TYPO));
        assert_eq!(cost("While", "while"), Some(ONE_TYPO));
        assert_eq!(cost("fi", "if"), Some(ONE_TYPO_IN_SHORT_KEYWORD));
        assert_eq!(cost("retrn0", "return"), Some(TWO_TYPOS));
        assert_eq!(cost("id", "if"), None);
        assert_eq!(cost("whale2", "while"), None);
    }
}
