//! C as text: slips, typing, and the two parsers that read it with no headers.

pub mod outcome;
pub mod slips;
pub mod tokens;
pub mod typing;

use std::ops::Range;

use lrmend::{Edit, TextRange, TextSize};

/// A parser that is set up for a language.
pub struct TreeSitter(tree_sitter::Parser);

impl TreeSitter {
    /// For C.
    pub fn new() -> TreeSitter {
        TreeSitter::of(tree_sitter_c::LANGUAGE.into())
    }

    pub fn of(language: tree_sitter::Language) -> TreeSitter {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&language).expect("the versions go together");
        TreeSitter(parser)
    }

    pub fn parse(&mut self, text: &str, old: Option<&tree_sitter::Tree>) -> tree_sitter::Tree {
        self.0.parse(text, old).expect("it has a language and nothing cancels it")
    }
}

pub fn edit(range: Range<usize>, text: impl Into<String>) -> Edit {
    let offset = |at: usize| TextSize::new(at as u32);
    Edit { range: TextRange::new(offset(range.start), offset(range.end)), text: text.into() }
}

/// The text after the edits. One that overlaps an earlier one is passed over.
pub fn apply<'a>(text: &str, edits: impl IntoIterator<Item = &'a Edit>) -> String {
    let mut edits: Vec<&Edit> = edits.into_iter().collect();
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let (mut edited, mut done) = (String::new(), 0);
    for edit in edits {
        if let Some(kept) = text.get(done..edit.range.start().into()) {
            edited.extend([kept, &edit.text]);
            done = edit.range.end().into();
        }
    }
    edited + &text[done..]
}

/// Counts from 0.
pub fn line_of(text: &str, offset: usize) -> usize {
    text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}

/// The offset of the line's newline.
pub fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find('\n').map_or(text.len(), |length| offset + length)
}
