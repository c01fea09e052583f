//! What a parse comes to, also when the text is not parsed at all.

use std::sync::Arc;

use rowan::{GreenNode, GreenToken, SyntaxKind, SyntaxNode, SyntaxToken};
use text_size::{TextRange, TextSize};

use super::{Checked, Driver, concluded};
use crate::language::{Input, Language, Memory};
use crate::machine::{Machine, MachineState};
use crate::raw::StartInfo;
use crate::table::plan::Logging;
use crate::tree::TreeBuilder;
use crate::{Diagnostic, DiagnosticKind, Options, Table, TokenKind, report};

/// A tree that spells out the text, and the errors in it. Clones share both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    green: GreenNode,
    diagnostics: Arc<[Diagnostic]>,
    findings: Arc<[Diagnostic]>,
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

    /// The constructs that break a rule of context, in the order of the text. A text with syntax
    /// errors has none.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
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

    pub(crate) fn with_green(self, green: GreenNode) -> Parse {
        Parse { green, ..self }
    }

    pub(crate) fn with_diagnostics(&self, Checked { diagnostics, findings }: Checked) -> Parse {
        Parse {
            green: self.green.clone(),
            diagnostics: diagnostics.into(),
            findings: findings.into(),
        }
    }

    /// The parse with its errors as they are reported.
    pub(crate) fn concluded(
        self,
        language: &impl Language,
        text: &str,
        options: &Options,
    ) -> Parse {
        match concluded(language, text, options, &self.diagnostics) {
            Some(errors) => self.with_diagnostics(errors),
            None => self,
        }
    }
}

/// The errors of a text as the lexer and the parser find them.
pub(crate) fn plain_errors<L: Language>(
    language: &L,
    text: &str,
    options: &Options,
) -> Vec<Diagnostic> {
    match admit(language.table(), text.len(), options) {
        Ok(start) => {
            parse_whole((language, text, options), start, None, |it| it.take_diagnostics())
        }
        Err(refusal) => vec![*refusal],
    }
}

/// Parses and commits a whole text, with a sprint if it can, and returns what `finish` makes of that.
pub(crate) fn parse_whole<L: Language, T>(
    (language, text, options): (&L, &str, &Options),
    start: &StartInfo,
    mut tree: Option<&mut TreeBuilder>,
    finish: impl FnOnce(&mut Driver<'_, L>) -> T,
) -> T {
    let mut has_got_stuck = false;
    loop {
        let mut state = MachineState::new(start.state, Input::from_start(), Memory::default());
        let mut machine = Machine::new(language, text, options, &mut state);
        machine.set_logging(if tree.is_some() { Logging::Nodes } else { Logging::Nothing });
        let mut driver = Driver::new(machine, tree.as_deref_mut());
        if has_got_stuck || driver.machine.sprint_plan().is_none() {
            driver.parse_to_end();
        } else if !driver.sprint_to_end() {
            has_got_stuck = true;
            tree.iter_mut().for_each(|tree| tree.clear());
            continue;
        }
        driver.commit_all(start.node);
        return finish(&mut driver);
    }
}

/// The start rule, or why the text is not parsed at all.
pub(crate) fn admit<'a>(
    table: &'a Table,
    len: usize,
    options: &Options,
) -> Result<&'a StartInfo, Box<Diagnostic>> {
    let refusal =
        |message| Box::new(Diagnostic::new(DiagnosticKind::Limit, TextRange::default(), message));
    let (starts, limit) = (&table.raw().starts, options.input_limit());
    if len > limit {
        return Err(refusal(format!(
            "the text is longer than the limit of {limit} bytes (`max_input`)"
        )));
    }
    let is_unknown = |name: &&String| table.raw().conditions.lacking(name).is_none();
    if let Some(name) = options.target.as_ref().filter(is_unknown) {
        return Err(refusal(format!("the grammar has no target `{name}`")));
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
        findings: Arc::default(),
    }
}

impl<L: Language> Driver<'_, L> {
    /// The parse once all is committed, and a bound on the tree's height.
    pub(crate) fn result(&mut self, root: SyntaxKind) -> (Parse, u32) {
        if let Some(offset) = self.too_deep_at() {
            let limit = self.machine.options().max_depth;
            let message = format!(
                "the tree is deeper than the limit of {limit} (`max_depth`), so the nodes round this place are left out"
            );
            let range = TextRange::empty(offset.into());
            self.machine.diagnostics().push(Diagnostic::new(DiagnosticKind::Limit, range, message));
        }
        let (green, height) = match &mut self.tree {
            Some(tree) => tree.finish(root),
            None => (GreenNode::new(root, []), 1),
        };
        (
            Parse { green, diagnostics: self.take_diagnostics().into(), findings: Arc::default() },
            height,
        )
    }

    /// The offset at which a node was first left out for its depth.
    pub(crate) fn too_deep_at(&self) -> Option<u32> {
        self.tree.as_ref()?.too_deep_at()
    }

    pub(crate) fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        self.machine.report_breaches();
        let mut diagnostics = std::mem::take(self.machine.diagnostics());
        report::arrange(&mut diagnostics);
        diagnostics
    }
}
