//! Phrases that only Objective-C has.

use super::{CodeToken, Sign};

pub(super) fn signs<'a>(tokens: &'a [CodeToken<'_>]) -> impl Iterator<Item = Sign> + 'a {
    (0..tokens.len()).filter_map(|at| item(&tokens[at..]).or_else(|| enumeration(&tokens[at..])))
}

/// `typedef NS_ENUM(NSInteger, Side)`, which is all that many headers hold.
fn enumeration(tokens: &[CodeToken<'_>]) -> Option<Sign> {
    let [typedef, name, opener, ..] = tokens else { return None };
    let is_enum =
        matches!(name.text, "NS_ENUM" | "NS_OPTIONS" | "NS_CLOSED_ENUM" | "NS_ERROR_ENUM");
    Sign::new(&tokens[..2], true)
        .filter(|_| typedef.text == "typedef" && is_enum && opener.text == "(")
}

/// `@interface Counter`. An embedded compiler's `@` stands after a declarator, before an address.
pub(super) fn item(tokens: &[CodeToken<'_>]) -> Option<Sign> {
    let [at, keyword, name, ..] = tokens else { return None };
    let is_sign = at.text == "@"
        && at.starts_line
        && keyword.start == at.start + 1
        && matches!(keyword.text, "interface" | "implementation" | "protocol" | "class" | "import")
        && !name.starts_line;
    Sign::new(&tokens[..2], true).filter(|_| is_sign)
}
