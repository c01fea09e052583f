//! Parsing a whole text in one call.

use std::sync::Arc;

use rowan::{GreenNode, GreenToken, SyntaxKind, SyntaxNode, SyntaxToken};
use text_size::{TextRange, TextSize};

use crate::language::Language;
use crate::machine::{Engine, State};
use crate::raw::StartInfo;
use crate::text::text_range;
use crate::tree::TreeBuilder;
use crate::{Diagnostic, Options, Table, TokenKind, report};

/// A tree that spells out the text, and the errors in it. Clones share both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub(crate) diagnostics: Arc<[Diagnostic]>,
}

impl Parse {
    /// The root of the tree.
    pub fn green(&self) -> &GreenNode {
        &self.green
    }

    /// The root, with the kinds of a generated language.
    pub fn syntax<L: rowan::Language>(&self) -> SyntaxNode<L> {
        SyntaxNode::new_root(self.green.clone())
    }

    /// One for each slip, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The tokens that repairs have inserted at an offset. They have no width, so rowan's
    /// `token_at_offset` passes over them.
    pub fn inserted_at<L: rowan::Language>(&self, offset: TextSize) -> Vec<SyntaxToken<L>> {
        let (mut inserted, mut pending) =
            (Vec::new(), vec![rowan::SyntaxElement::Node(self.syntax::<L>())]);
        while let Some(element) = pending.pop() {
            match element {
                rowan::NodeOrToken::Token(token) => {
                    inserted.extend(token.text().is_empty().then_some(token))
                }
                rowan::NodeOrToken::Node(node) => {
                    let from = pending.len();
                    let children = node
                        .children_with_tokens()
                        .take_while(|it| it.text_range().start() <= offset);
                    pending.extend(children.filter(|it| it.text_range().end() >= offset));
                    pending[from..].reverse();
                }
            }
        }
        inserted
    }
}

/// Parses a text into a tree and its errors.
pub fn parse<L: Language>(language: &L, text: &str) -> Parse {
    parse_with(language, text, &Options::default())
}

/// Like [`parse`], with other settings.
pub fn parse_with<L: Language>(language: &L, text: &str, options: &Options) -> Parse {
    match admit(language.table(), text.len(), options) {
        Ok(start) => {
            let mut state = State::new(start, Some(TreeBuilder::new(options.max_depth)));
            let mut engine = Engine::new(language, text, options, &mut state);
            engine.parse_to_end();
            engine.finish(start.node)
        }
        Err(refusal) => unparsed(language.table(), text, *refusal),
    }
}

/// Finds a text's errors without building its tree, so no depth limit applies.
pub fn check<L: Language>(language: &L, text: &str) -> Vec<Diagnostic> {
    check_with(language, text, &Options::default())
}

/// Like [`check`], with other settings.
pub fn check_with<L: Language>(language: &L, text: &str, options: &Options) -> Vec<Diagnostic> {
    match admit(language.table(), text.len(), options) {
        Ok(start) => {
            let mut state = State::new(start, None);
            let mut engine = Engine::new(language, text, options, &mut state);
            engine.parse_to_end();
            engine.commit_all(start.node);
            engine.take_diagnostics()
        }
        Err(refusal) => vec![*refusal],
    }
}

/// The start rule, or why the text is not parsed at all.
pub(crate) fn admit<'a>(
    table: &'a Table,
    len: usize,
    options: &Options,
) -> Result<&'a StartInfo, Box<Diagnostic>> {
    let refusal = |message: String| Box::new(Diagnostic { message, ..Diagnostic::default() });
    let (starts, limit) = (&table.raw().starts, options.input_limit());
    if len > limit {
        return Err(refusal(format!(
            "the text is longer than the limit of {limit} bytes (`max_input`)"
        )));
    }
    let Some(name) = &options.start else { return Ok(&starts[0]) };
    let start = starts.iter().find(|start| start.name == *name);
    start.ok_or_else(|| refusal(format!("the grammar has no start rule `{name}`")))
}

pub(crate) fn unparsed(table: &Table, text: &str, refusal: Diagnostic) -> Parse {
    // rowan cannot hold 4 GiB.
    let text = &text[..text.floor_char_boundary(u32::MAX as usize)];
    let error = (!text.is_empty()).then(|| {
        let token = GreenToken::new(SyntaxKind(TokenKind::UNKNOWN.0), text);
        GreenNode::new(table.error_kind(), [token.into()]).into()
    });
    Parse {
        green: GreenNode::new(table.raw().starts[0].node, error),
        diagnostics: [refusal].into(),
    }
}

impl<L: Language> Engine<'_, L> {
    pub(crate) fn finish(&mut self, root: SyntaxKind) -> Parse {
        self.commit_all(root);
        self.result(root).0
    }

    /// The parse once all is committed, and a bound on the tree's height.
    pub(crate) fn result(&mut self, root: SyntaxKind) -> (Parse, u32) {
        let mut tree = self.state.run.tree.take().unwrap_or_else(|| TreeBuilder::new(0));
        if let Some(offset) = tree.too_deep_at {
            let limit = self.options.max_depth;
            let message = format!(
                "the tree is deeper than the limit of {limit} (`max_depth`), so the nodes round this place are left out"
            );
            let range: TextRange = text_range(offset as usize..offset as usize);
            self.state.run.input.diagnostics.push(Diagnostic {
                range,
                message,
                ..Diagnostic::default()
            });
        }
        let (green, height) = tree.finish(root);
        (Parse { green, diagnostics: self.take_diagnostics().into() }, height)
    }

    pub(crate) fn commit_all(&mut self, root: SyntaxKind) {
        // The root is made last, so that it takes in the trivia at both ends.
        let (at, run) = (self.position(), &mut self.state.run);
        if !run.has_given_up && run.log.pop_if(|last| last.node == root).is_some() {
            run.history[at].logged -= 1;
        }
        self.commit(at, self.text.len() as u32);
    }

    pub(crate) fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.state.run.input.diagnostics);
        report::arrange(&mut diagnostics);
        diagnostics
    }
}
