//! Semantic tokens.

use std::sync::atomic::Ordering;

use lrmend::rowan::SyntaxKind;
use lrmend::{ColumnUnit, Table, TextRange, TokenKind};
use lsp_types::{Position, Range};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{View, is_word, queries, symbols};
use crate::preorder::{Element, preorder};
use crate::server::protocol::TOKEN_TYPES;

/// The protocol sends a token as this many numbers.
const TOKEN_LENGTH: usize = 5;

/// The colour of a declared name that the grammar gives no other, by the kind of its symbol.
const DECLARED: [(&str, &str); 11] = [
    ("function", "function"),
    ("method", "method"),
    ("variable", "variable"),
    ("field", "property"),
    ("property", "property"),
    ("struct", "struct"),
    ("class", "type"),
    ("interface", "interface"),
    ("enum", "enum"),
    ("enumMember", "enumMember"),
    ("namespace", "namespace"),
];

/// The tokens of a file that the client got last, which a delta refers to.
#[derive(Default)]
pub struct Sent {
    id: u64,
    data: Vec<u32>,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum ColorResult {
    Part { data: Vec<u32> },
    All { result_id: String, data: Vec<u32> },
    Delta { result_id: String, edits: Vec<TokensEdit> },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TokensEdit {
    start: usize,
    delete_count: usize,
    data: Vec<u32>,
}

/// Only what has changed, if `previous` names the last result.
pub fn all(view: &View, previous: Option<&str>) -> Option<ColorResult> {
    let data = encode(view, TextRange::up_to(view.root().text_len()))?;
    let mut sent = view.colors.borrow_mut();
    let result_id = (sent.id + 1).to_string();
    let tokens = match previous == Some(&sent.id.to_string()) {
        true => ColorResult::Delta {
            result_id,
            edits: difference(&sent.data, &data).into_iter().collect(),
        },
        false => ColorResult::All { result_id, data: data.clone() },
    };
    *sent = Sent { id: sent.id + 1, data };
    Some(tokens)
}

/// The tokens on the lines of `range`.
pub fn in_range(view: &View, Range { start, end }: Range) -> Option<ColorResult> {
    let first = view.positions.offset(Position::new(start.line, 0));
    let last = view
        .positions
        .offset(Position::new(end.line, if end.character == 0 { 0 } else { u32::MAX }));
    Some(ColorResult::Part { data: encode(view, TextRange::empty(first).cover_offset(last))? })
}

/// Positions are relative, so an edit changes one short stretch.
fn difference(old: &[u32], new: &[u32]) -> Option<TokensEdit> {
    let (old, new) = (old.as_chunks::<TOKEN_LENGTH>().0, new.as_chunks::<TOKEN_LENGTH>().0);
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let from_ends = old[head..].iter().rev().zip(new[head..].iter().rev());
    let tail = from_ends.take_while(|(a, b)| a == b).count();
    let (removed, added) = (old.len() - head - tail, &new[head..new.len() - tail]);
    (removed + added.len() > 0).then(|| TokensEdit {
        start: head * TOKEN_LENGTH,
        delete_count: removed * TOKEN_LENGTH,
        data: added.concat(),
    })
}

/// `None` if it is interrupted.
fn encode(view: &View, range: TextRange) -> Option<Vec<u32>> {
    let highlights = queries::highlights(view, range);
    let mut colors = highlights.is_none().then(|| Colors::new(view));
    let text = view.document.text();
    let mut pen = Pen::new(text, view.positions.unit);
    // Each with the colour that a query gives to its inside.
    let mut ancestors: Vec<(SyntaxKind, Option<u32>)> = Vec::new();
    for element in preorder(view.root()).take_while(|it| it.start < range.end().into()) {
        ancestors.truncate(element.depth);
        let own = highlights.as_ref().and_then(|it| it.get(&(element.range(), element.kind)));
        let queried = own.map_or_else(|| ancestors.last()?.1, |it| index(it.token_type));
        if element.text.is_none() {
            if view.interruption.load(Ordering::Relaxed) {
                return None;
            }
            ancestors.push((element.kind, queried));
        } else if let Some(shown) = element.range().intersect(range)
            && let Some(color) = match &mut colors {
                Some(colors) => colors.of_token(view, &element, ancestors.last()?.0),
                None => queried
                    .filter(|_| !view.table.is_trivia(element.kind) || view.is_comment(&element)),
            }
        {
            // Few clients take a token that spans lines.
            let mut start = usize::from(shown.start());
            for part in text[shown].split(['\r', '\n']) {
                pen.paint(start, start + part.len(), color);
                start += part.len() + 1;
            }
        }
    }
    Some(pen.data)
}

/// Writes tokens in the order of the text. Counting lines as it goes is far quicker than looking
/// each position up.
struct Pen<'t> {
    text: &'t [u8],
    unit: ColumnUnit,
    offset: usize,
    position: Position,
    last_token: Position,
    data: Vec<u32>,
}

impl Pen<'_> {
    fn new(text: &str, unit: ColumnUnit) -> Pen<'_> {
        let start = Position::default();
        Pen {
            text: text.as_bytes(),
            unit,
            offset: 0,
            position: start,
            last_token: start,
            data: Vec::new(),
        }
    }

    fn paint(&mut self, start: usize, end: usize, color: u32) {
        if start == end {
            return;
        }
        let (start, end) = (self.move_to(start), self.move_to(end));
        let down = start.line - self.last_token.line;
        let right = start.character - if down == 0 { self.last_token.character } else { 0 };
        self.data.extend([down, right, end.character - start.character, color, 0]);
        self.last_token = start;
    }

    fn move_to(&mut self, offset: usize) -> Position {
        let Position { line, character } = &mut self.position;
        for at in self.offset..offset {
            match (self.text[at], self.unit) {
                (b'\n', _) if self.text[..at].ends_with(b"\r") => {}
                (b'\n' | b'\r', _) => (*line, *character) = (*line + 1, 0),
                // The later bytes of a character, and the first of one that needs two code units.
                (0x80..=0xBF, ColumnUnit::Utf16 | ColumnUnit::Char) => {}
                (0xF0.., ColumnUnit::Utf16) => *character += 2,
                _ => *character += 1,
            }
        }
        self.offset = offset;
        self.position
    }
}

/// Finds the indices in [`TOKEN_TYPES`].
struct Colors {
    declared: FxHashMap<TextRange, u32>,
    by_kind: Vec<Option<KindColor>>,
}

#[derive(Clone, Copy)]
enum KindColor {
    /// For trivia, unless it is blank.
    Comment(Option<u32>),
    /// For keywords and marks.
    Fixed(Option<u32>),
    /// For nodes, and for tokens that their node or a declaration may give another colour.
    Usual(Option<u32>),
}

impl Colors {
    fn new(view: &View) -> Colors {
        let color = |kind| index(DECLARED.iter().find(|it| it.0 == kind)?.1);
        let symbols = symbols::of_file(view);
        let declared = symbols.iter().filter_map(|it| Some((it.name, color(it.kind)?))).collect();
        Colors { declared, by_kind: Vec::new() }
    }

    fn of_token(&mut self, view: &View, token: &Element, parent: SyntaxKind) -> Option<u32> {
        match self.of_kind(view.table, token.kind) {
            KindColor::Comment(color) => color.filter(|_| view.is_comment(token)),
            KindColor::Fixed(color) => color,
            KindColor::Usual(own) => match self.of_kind(view.table, parent) {
                KindColor::Usual(Some(color)) => Some(color),
                _ => self.declared.get(&token.range()).copied().or(own),
            },
        }
    }

    fn of_kind(&mut self, table: &Table, kind: SyntaxKind) -> KindColor {
        let slot = usize::from(kind.0);
        self.by_kind.resize(self.by_kind.len().max(slot + 1), None);
        *self.by_kind[slot].get_or_insert_with(|| {
            let own = table.highlight(kind).and_then(index);
            match table.token_literal(TokenKind(kind.0)) {
                _ if table.is_trivia(kind) => KindColor::Comment(own.or(index("comment"))),
                Some(literal) => {
                    KindColor::Fixed(own.or(index("keyword").filter(|_| is_word(literal))))
                }
                None => KindColor::Usual(own),
            }
        })
    }
}

fn index(token_type: &str) -> Option<u32> {
    TOKEN_TYPES.iter().position(|&it| it == token_type).map(|index| index as u32)
}
