//! The comments that belong to a node.

use lrmend::{Parse, Table, TextRange, TextSize};

use crate::syntax::{Cursor, is_comment, leaf_at, token_text};

/// The ranges of a node's comments, in the order of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comments {
    /// Those right before it, up to an empty line. One that ends a line of other code is left to that.
    pub before: Vec<TextRange>,
    /// Those that follow it on its last line, also after a `,` or a `;`. One that stands between such
    /// a mark and more code is left to that code.
    pub after: Vec<TextRange>,
}

/// Finds the comments that belong to the node or the token at `range`.
///
/// ```
/// let table = lrmend_gen::table(r"trivia Gap = /\s+/; trivia Note = /#.*/; start List = 'x'*;")?;
/// let text = "x # One.\n# Two.\nx # Three.\n";
/// let second = lrmend::TextRange::new(16.into(), 17.into());
/// let comments = lrmend_query::comments(&table, &lrmend::parse(&table, text), second);
///
/// assert_eq!([&text[comments.before[0]], &text[comments.after[0]]], ["# Two.", "# Three."]);
/// # Ok::<(), lrmend_gen::GrammarErrors>(())
/// ```
pub fn comments(table: &Table, parse: &Parse, range: TextRange) -> Comments {
    let root = parse.syntax();
    if range.end() > root.text_range().end() {
        return Comments::default();
    }
    let at = |offset| leaf_at(table, &root, offset);
    let ending_at = |offset: TextSize| at(offset.checked_sub(1.into())?);
    let earlier =
        std::iter::successors(ending_at(range.start()), |it| ending_at(it.text_range().start()));
    let later = std::iter::successors(at(range.end()), |it| at(it.text_range().end()));
    Comments { before: before(table, earlier), after: after(table, later) }
}

fn before(table: &Table, earlier: impl Iterator<Item = Cursor>) -> Vec<TextRange> {
    // `kept` counts the comments that are known to have no code before them on their line.
    let (mut found, mut kept, mut breaks, mut is_same_line) = (Vec::new(), 0, 0, true);
    for leaf in earlier {
        let (text, is_comment) = (leaf.to_string(), is_comment(table, &leaf));
        if !is_comment && !is_space(table, &leaf) {
            found.truncate(if is_same_line { found.len() } else { kept });
            break;
        }
        // A comment may hold the line break that ends it.
        breaks += line_breaks(if is_comment { &text[text.trim_end().len()..] } else { &text });
        if breaks > 0 {
            (kept, is_same_line) = (found.len(), false);
        }
        if breaks > 1 {
            break;
        }
        if is_comment {
            found.push(leaf.text_range());
            breaks = 0;
        }
    }
    found.reverse();
    found
}

fn after(table: &Table, later: impl Iterator<Item = Cursor>) -> Vec<TextRange> {
    let (mut found, mut before_mark) = (Vec::new(), None);
    for leaf in later {
        let text = leaf.to_string();
        if is_comment(table, &leaf) {
            found.push(leaf.text_range());
        } else if before_mark.is_none() && matches!(&*text, "," | ";") {
            before_mark = Some(found.len());
        } else if !is_space(table, &leaf) {
            found.truncate(before_mark.unwrap_or(found.len()));
            break;
        }
        if line_breaks(&text) > 0 {
            break;
        }
    }
    found
}

/// For a leaf that is no comment.
fn is_space(table: &Table, leaf: &Cursor) -> bool {
    table.is_trivia(leaf.kind()) || token_text(leaf).is_some_and(|it| it.trim().is_empty())
}

fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
