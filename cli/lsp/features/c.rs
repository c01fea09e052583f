//! What C needs beyond its grammar's `editor` block: names inside declarators, and conditionals.

use lrmend::rowan::{GreenNode, WalkEvent};
use lrmend::{Table, TextRange};
use lrmend_c11::ast::{self, AstNode, Declarator};
use lrmend_c11::{C, SyntaxKind, SyntaxNode};
use lsp_types::SymbolKind;

use super::{Declared, Served};
use crate::preorder::preorder;

impl Served for C {
    /// Leaves out what is local to a function, which would swamp an outline.
    fn declarations(_: &Table, root: &GreenNode) -> Vec<Declared> {
        let mut walk = SyntaxNode::new_root(root.clone()).preorder();
        let mut found = Vec::new();
        while let Some(event) = walk.next() {
            let WalkEvent::Enter(node) = event else { continue };
            match node.kind() {
                SyntaxKind::Block | SyntaxKind::InitializerList => walk.skip_subtree(),
                _ => found.extend(declared(node).unwrap_or_default()),
            }
        }
        found
    }

    /// The branches of conditionals.
    fn regions(_: &Table, root: &GreenNode) -> Vec<TextRange> {
        use SyntaxKind::*;
        let (mut open, mut branches) = (Vec::new(), Vec::new());
        for element in preorder(root) {
            let (closes, opens) = match SyntaxKind::from_raw(element.kind) {
                IfDirective | IfdefDirective => (false, true),
                ElifDirective | ElifdefDirective | ElseDirective => (true, true),
                EndifDirective => (true, false),
                _ => continue,
            };
            let start = element.range().start();
            branches.extend(open.pop_if(|_| closes).map(|opener| TextRange::new(opener, start)));
            open.extend(opens.then_some(start));
        }
        branches
    }
}

fn declared(node: SyntaxNode) -> Option<Vec<Declared>> {
    let range = node.text_range();
    let (kind, declarator) = match node.kind() {
        SyntaxKind::Declaration => return Some(declarators(&ast::Declaration::cast(node)?)),
        SyntaxKind::FunctionDef => {
            (SymbolKind::FUNCTION, ast::FunctionDef::cast(node)?.declarator()?)
        }
        SyntaxKind::FieldDeclarator => {
            (SymbolKind::FIELD, ast::FieldDeclarator::cast(node)?.declarator()?)
        }
        SyntaxKind::Enumerator => (SymbolKind::ENUM_MEMBER, ast::Enumerator::cast(node)?.name()?),
        SyntaxKind::DefineDirective => {
            (SymbolKind::CONSTANT, Declarator::Name(ast::DefineDirective::cast(node)?.name()?))
        }
        // With no body, a tag is only being used.
        SyntaxKind::StructSpecifier => {
            let it = ast::StructSpecifier::cast(node)?;
            (SymbolKind::STRUCT, it.body().and(it.name())?)
        }
        SyntaxKind::UnionSpecifier => {
            let it = ast::UnionSpecifier::cast(node)?;
            (SymbolKind::STRUCT, it.body().and(it.name())?)
        }
        SyntaxKind::EnumSpecifier => {
            let it = ast::EnumSpecifier::cast(node)?;
            (SymbolKind::ENUM, it.body().and(it.name())?)
        }
        SyntaxKind::MacroFunctionDef => {
            let it = ast::MacroFunctionDef::cast(node)?;
            let name = it.name()?.text_range();
            let name = it.args().map_or(name, |args| name.cover(args.syntax().text_range()));
            return Some(vec![Declared { kind: SymbolKind::FUNCTION, range, name }]);
        }
        _ => return None,
    };
    Some(vec![Declared { kind, range, name: name(&declarator)?.text_range() }])
}

fn declarators(declaration: &ast::Declaration) -> Vec<Declared> {
    let is_typedef = declaration.specifiers().is_some_and(|specifiers| {
        specifiers.syntax().children_with_tokens().any(|it| it.kind() == SyntaxKind::TypedefKw)
    });
    let entries: Vec<_> = declaration.declarators().collect();
    let declared = |entry: &ast::InitDeclarator| {
        let declarator = entry.declarator()?;
        let kind = match (is_typedef, is_function(&declarator)) {
            // The protocol has no kind for a type alias.
            (true, _) => SymbolKind::CLASS,
            (false, true) => SymbolKind::FUNCTION,
            (false, false) => SymbolKind::VARIABLE,
        };
        // A sole name takes in the specifiers, and so the members of a struct with no tag.
        let whole = if entries.len() == 1 { declaration.syntax() } else { entry.syntax() };
        Some(Declared { kind, range: whole.text_range(), name: name(&declarator)?.text_range() })
    };
    entries.iter().filter_map(declared).collect()
}

/// The declared name, or the macro call that makes it.
fn name(declarator: &Declarator) -> Option<SyntaxNode> {
    match declarator.declared_name() {
        Some(token) => token.parent(),
        None => declarator.syntax().descendants().find(|it| it.kind() == SyntaxKind::MacroName),
    }
}

/// `*f(void)` is a function and `(*f)(void)` is not: what is nearest to the name decides.
fn is_function(declarator: &Declarator) -> bool {
    let around = name(declarator).into_iter().flat_map(|name| name.ancestors().skip(1));
    let nearest = around.map(|it| it.kind()).find(|&kind| kind != SyntaxKind::ParenDeclarator);
    nearest == Some(SyntaxKind::FunctionDeclarator)
}
