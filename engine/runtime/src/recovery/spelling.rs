//! Names that look like a keyword with a typo.

use super::costs::RESPELL;

/// A shorter keyword is one typo away from too many honest names.
const LONG_KEYWORD: usize = 4;
const VERY_LONG_KEYWORD: usize = 6;

pub(super) fn is_word(text: &str) -> bool {
    (2..32).contains(&text.len()) && text.starts_with(|it: char| it.is_alphabetic() || it == '_')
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
    let (word, keyword) = (word.as_bytes(), keyword.as_bytes());
    if word == keyword || word.len().abs_diff(keyword.len()) > 2 {
        None
    } else if word.eq_ignore_ascii_case(keyword) {
        Some(RESPELL[0])
    } else if is_within(1, word, keyword) {
        let is_swap = word.len() == keyword.len() && word.iter().all(|it| keyword.contains(it));
        match keyword.len() {
            LONG_KEYWORD.. => Some(RESPELL[0]),
            _ => (is_swap || word.len() + keyword.len() >= 5).then_some(RESPELL[1]),
        }
    } else {
        (keyword.len() >= VERY_LONG_KEYWORD && is_within(2, word, keyword)).then_some(RESPELL[2])
    }
}

/// A typo adds, drops or changes a letter, or swaps two neighbours.
fn is_within(typos: u8, word: &[u8], keyword: &[u8]) -> bool {
    let same = word.iter().zip(keyword).take_while(|(a, b)| a == b).count();
    let (word, keyword) = (&word[same..], &keyword[same..]);
    if word.is_empty() || keyword.is_empty() || typos == 0 {
        return word.len().max(keyword.len()) <= typos.into();
    }
    let is_swap = word.get(1) == keyword.first() && keyword.get(1) == word.first();
    let after = |skip: usize, skip_keyword: usize| {
        is_within(typos - 1, &word[skip..], &keyword[skip_keyword..])
    };
    after(1, 0) || after(0, 1) || after(1, 1) || (is_swap && after(2, 2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn likeness_sets_the_cost() {
        assert_eq!(cost("retrun", "return"), Some(RESPELL[0]));
        assert_eq!(cost("While", "while"), Some(RESPELL[0]));
        assert_eq!(cost("fi", "if"), Some(RESPELL[1]));
        assert_eq!(cost("retrn0", "return"), Some(RESPELL[2]));
        assert_eq!(cost("id", "if"), None);
        assert_eq!(cost("whale2", "while"), None);
    }
}
