//! Compiles a code pattern to the matcher's steps.
//!
//! A pattern matches token for token. Only white space, comments, a `,` before a closing bracket and
//! a `;` at the end of a node may differ.

mod contexts;
mod reader;
mod snippet;

use lrmend::{TextRange, TokenKind};
pub use reader::{Reader, Reading};
use rustc_hash::FxHashMap;
pub use snippet::Snippet;

use crate::kinds::{Class, Kinds};
use crate::limits::{DEEPEST_QUERY, MOST_EDGES};
use crate::matcher::{Builder, CaptureId, Fragment, Gap, KindTest, Mode, Predicate, Step};
use crate::syntax::{Cursor, Filling, Syntax, token_text};
use crate::{Query, QueryError};

/// Compiles one reading.
struct Compiler<'a> {
    builder: &'a mut Builder,
    snippet: &'a Snippet,
    /// For each hole.
    captures: &'a [Option<CaptureId>],
    fillers: &'a [TextRange],
    syntax: Syntax<'a>,
    needed_words: Vec<String>,
}

/// A child in a pattern.
enum Item {
    /// A `$$$` hole, with the first element of its filler.
    Run(usize, Cursor),
    Other(Cursor),
}

pub fn compile(reader: &Reader, snippet: &Snippet) -> Result<Query, QueryError> {
    let whole = 0..snippet.code.len();
    if whole.is_empty() {
        return Err(snippet.error(whole, "the pattern is empty"));
    } else if let Some(hole) = snippet.holes.iter().find(|it| it.is_run && it.range == whole) {
        return Err(snippet.error(hole.range.clone(), "a run must stand between other code"));
    }
    let mut builder = Builder::new(Kinds::new(reader.table()), Mode::Code);
    let (captures, repeats) = captures(&mut builder, snippet)?;
    let mut needed_words = Vec::new();
    for Reading { draft, parse, code, .. } in &reader.read(snippet)? {
        let mut compiler = Compiler {
            builder: &mut builder,
            snippet,
            captures: &captures,
            fillers: &draft.holes,
            syntax: Syntax::new(&reader.kinds, &draft.text, parse),
            needed_words: Vec::new(),
        };
        let fragment = compiler.root(*code)?;
        needed_words.push(compiler.needed_words);
        let predicates = repeats.iter().map(|&(first, later)| Predicate::SameTokens(first, later));
        builder.add_pattern(fragment, predicates.collect());
    }
    if builder.is_too_large() {
        let message = format!("the pattern has more than the limit of {MOST_EDGES} transitions");
        return Err(snippet.error(whole, message));
    }
    needed_words.dedup();
    Ok(Query { program: builder.finish(), directives: vec![Vec::new()], needed_words })
}

/// The capture of each hole, and the pairs of them that must match the same tokens.
type Captures = (Vec<Option<CaptureId>>, Vec<(CaptureId, CaptureId)>);

fn captures(builder: &mut Builder, snippet: &Snippet) -> Result<Captures, QueryError> {
    let (mut captures, mut repeats, mut first_uses) =
        (Vec::new(), Vec::new(), FxHashMap::default());
    for hole in &snippet.holes {
        let Some(name) = hole.name.as_deref() else {
            captures.push(None);
            continue;
        };
        let capture = builder.new_capture(Some(name).filter(|it| !first_uses.contains_key(it)));
        let (first, is_run) = *first_uses.entry(name).or_insert((capture, hole.is_run));
        if is_run != hole.is_run {
            let message = format!("`{name}` is a hole both for one node and for a run");
            return Err(snippet.error(hole.range.clone(), message));
        }
        repeats.extend((first != capture).then_some((first, capture)));
        captures.push(Some(capture));
    }
    Ok((captures, repeats))
}

impl<'a> Compiler<'a> {
    fn root(&mut self, code: TextRange) -> Result<Fragment, QueryError> {
        let parent = match self.syntax.filling(code) {
            Some(Filling::One(element)) if !self.syntax.is_list(&element) => {
                return self.element(&element, 0);
            }
            Some(Filling::One(list)) => Some(list),
            Some(Filling::Run(first, _)) => first.parent().map(Cursor::Node),
            None => None,
        };
        let siblings = parent.iter().flat_map(|it| self.syntax.children(it));
        let items = self.items(siblings.filter(|it| code.contains_range(self.syntax.range(it))));
        if let [Item::Run(hole, _), ..] | [.., Item::Run(hole, _)] = *items {
            let range = self.snippet.holes[hole].range.clone();
            return Err(self.snippet.error(range, "a run must stand between other code"));
        }
        self.sequence(&items, 0)
    }

    fn element(&mut self, element: &Cursor, depth: usize) -> Result<Fragment, QueryError> {
        if depth == DEEPEST_QUERY {
            let message = format!("the pattern is nested deeper than the limit of {DEEPEST_QUERY}");
            return Err(self.snippet.error(0..0, message));
        }
        let (kinds, range) = (self.syntax.kinds, self.syntax.range(element));
        if let Some(hole) = self.fillers.iter().position(|&it| it == range) {
            return Ok(self.hole(hole, KindTest::Named));
        }
        let mut step =
            Step { kinds: KindTest::OneOf(kinds.alike(element.kind())), ..Step::default() };
        if let Some(text) = token_text(element) {
            // A keyword may have other spellings, unless the table lexes it and minds its case.
            let is_anonymous = kinds.class(element.kind(), None) == Class::Anonymous;
            let is_caseless =
                kinds.table.raw().lexing.caseless.contains(&TokenKind(element.kind().0));
            if !is_anonymous
                || (kinds.table.has_lexer() && !is_caseless && !matches!(text, "," | ";"))
            {
                self.needed_words.push(text.to_owned());
            }
            step.text = (!is_anonymous).then(|| text.to_owned());
            return Ok(self.builder.step(step));
        }
        let items = self.items(self.syntax.children(element));
        // Nothing in `{$$$}` says which kind of braces are meant.
        if let [opener, Item::Run(..), closer] = &*items
            && self.literal(opener).is_some()
            && self.is_closer(closer)
        {
            step.kinds = KindTest::Named;
        }
        let children = self.children(items, depth + 1)?;
        step.children = Some(self.builder.sequence(children));
        Ok(self.builder.step(step))
    }

    /// All the children of a node, with the optional marks at their end.
    fn children(&mut self, mut items: Vec<Item>, depth: usize) -> Result<Fragment, QueryError> {
        if items.len() > 1 {
            items.pop_if(|it| self.literal(it) == Some(";"));
        }
        let closer = items.pop_if(|it| self.is_closer(it));
        let mut ending = Fragment::gap(Gap::None);
        if let Some(closer) = closer {
            items.pop_if(|it| self.literal(it) == Some(","));
            ending = self.sequence(&[closer], depth)?;
            if items.last().is_some_and(|it| self.literal(it).is_none()) {
                let comma = self.mark(",").optional();
                ending = self.builder.then(comma, ending);
            }
        }
        let (start, terminator) = (self.sequence(&items, depth)?, self.mark(";").optional());
        let closed = self.builder.then(start, ending);
        Ok(self.builder.then(closed, terminator))
    }

    /// A run that is empty takes a `,` beside it away.
    fn sequence(&mut self, mut items: &[Item], depth: usize) -> Result<Fragment, QueryError> {
        let (mut all, mut previous) = (Fragment::gap(Gap::None), None);
        loop {
            let is_comma = |item: &Item| self.literal(item) == Some(",");
            let (next, taken) = match items {
                [] => return Ok(all),
                [Item::Run(hole, filler), comma, ..] if is_comma(comma) => {
                    let (run, comma) = (self.run(*hole, filler, true), self.mark(","));
                    (self.builder.then(run, comma).optional(), 2)
                }
                [comma, Item::Run(hole, filler), ..] if is_comma(comma) => {
                    let (comma, run) = (self.mark(","), self.run(*hole, filler, true));
                    (self.builder.then(comma, run).optional(), 2)
                }
                [Item::Run(hole, filler), ..] => {
                    let is_bracketed = matches!(previous, Some("(" | "[" | "{" | "<"));
                    (self.run(*hole, filler, is_bracketed).optional(), 1)
                }
                [Item::Other(element), ..] => (self.element(element, depth)?, 1),
            };
            previous = self.literal(&items[taken - 1]);
            (all, items) = (self.builder.then(all, next), &items[taken..]);
        }
    }

    /// One or more siblings, of which the last is no `,`. Where the filler has become a list, as the
    /// body in `if a: $$$B` does, the run is that list, and takes no `else` after it.
    fn run(&mut self, hole: usize, filler: &Cursor, is_enclosed: bool) -> Fragment {
        let kinds = self.syntax.kinds;
        let entry = match !is_enclosed && self.syntax.is_list(filler) {
            true => KindTest::OneOf(kinds.alike(filler.kind())),
            false => KindTest::NoneOf(kinds.anonymous(",")),
        };
        let earlier = self.hole(hole, entry.clone()).or(self.mark(","));
        let (earlier, last) = (self.builder.repeated(earlier).optional(), self.hole(hole, entry));
        self.builder.then(earlier, last)
    }

    fn hole(&mut self, hole: usize, kinds: KindTest) -> Fragment {
        let captures = Vec::from_iter(self.captures[hole]);
        self.builder.step(Step { kinds, captures, ..Step::default() })
    }

    fn mark(&mut self, text: &str) -> Fragment {
        let kinds = KindTest::OneOf(self.syntax.kinds.anonymous(text));
        self.builder.step(Step { kinds, ..Step::default() })
    }

    /// Joins the siblings that make up the filler of one run.
    fn items(&self, siblings: impl Iterator<Item = Cursor>) -> Vec<Item> {
        let mut items = Vec::new();
        for sibling in siblings {
            let range = self.syntax.range(&sibling);
            let hole = self.fillers.iter().position(|it| it.contains_range(range));
            match (hole.filter(|&it| self.snippet.holes[it].is_run), items.last()) {
                (Some(hole), Some(Item::Run(last, _))) if hole == *last => {}
                (Some(hole), _) => items.push(Item::Run(hole, sibling)),
                (None, _) => items.push(Item::Other(sibling)),
            }
        }
        items
    }

    fn is_closer(&self, item: &Item) -> bool {
        matches!(self.literal(item), Some(")" | "]" | "}" | ">"))
    }

    fn literal(&self, item: &Item) -> Option<&'a str> {
        match item {
            Item::Other(element) => self.syntax.kinds.literal(element.kind()),
            Item::Run(..) => None,
        }
    }
}
