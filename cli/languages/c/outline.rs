//! What C needs beyond its grammar's `editor` block: names inside declarators, and conditionals.

use lrmend::rowan::{GreenNodeData, NodeOrToken, WalkEvent};
use lrmend::{Parse, TextRange, TextSize};
use lrmend_c11::ast::{self, AstNode, Declarator};
use lrmend_c11::{SyntaxKind, SyntaxNode};
use lrmend_tools::Symbol;

/// Leaves out what is local to a function, which would swamp an outline.
pub fn symbols(parse: &Parse) -> Vec<Symbol<'static>> {
    let mut walk = parse.syntax::<lrmend_c11::Lang>().preorder();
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
pub fn folds(parse: &Parse) -> Vec<TextRange> {
    use SyntaxKind::*;
    let (mut open, mut branches) = (Vec::new(), Vec::new());
    each_node(parse, |kind, start, _| {
        let (closes, opens) = match kind {
            IfDirective | IfdefDirective => (false, true),
            ElifDirective | ElifdefDirective | ElseDirective => (true, true),
            EndifDirective => (true, false),
            _ => return,
        };
        branches.extend(open.pop_if(|_| closes).map(|opener| TextRange::new(opener, start)));
        open.extend(opens.then_some(start));
    });
    branches
}

/// Visits each node with its start, parents first. rowan's cursors would allocate for each.
pub fn each_node<'a>(
    parse: &'a Parse,
    mut visit: impl FnMut(SyntaxKind, TextSize, &'a GreenNodeData),
) {
    let (mut open, mut offset) = (vec![parse.green().children()], TextSize::new(0));
    while let Some(children) = open.last_mut() {
        match children.next() {
            Some(NodeOrToken::Node(node)) => {
                visit(SyntaxKind::from_raw(node.kind()), offset, node);
                open.push(node.children());
            }
            Some(NodeOrToken::Token(token)) => offset += token.text_len(),
            None => _ = open.pop(),
        }
    }
}

pub fn declared(node: SyntaxNode) -> Option<Vec<Symbol<'static>>> {
    let range = node.text_range();
    let (kind, declarator) = match node.kind() {
        SyntaxKind::Declaration => return Some(declarators(&ast::Declaration::cast(node)?)),
        SyntaxKind::FunctionDef => ("function", ast::FunctionDef::cast(node)?.declarator()?),
        SyntaxKind::FieldDeclarator => ("field", ast::FieldDeclarator::cast(node)?.declarator()?),
        SyntaxKind::Enumerator => ("enumMember", ast::Enumerator::cast(node)?.name()?),
        SyntaxKind::DefineDirective => {
            ("constant", Declarator::Name(ast::DefineDirective::cast(node)?.name()?))
        }
        // With no body, a tag is only being used.
        SyntaxKind::StructSpecifier => {
            let it = ast::StructSpecifier::cast(node)?;
            ("struct", it.body().and(it.name())?)
        }
        SyntaxKind::UnionSpecifier => {
            let it = ast::UnionSpecifier::cast(node)?;
            ("struct", it.body().and(it.name())?)
        }
        SyntaxKind::EnumSpecifier => {
            let it = ast::EnumSpecifier::cast(node)?;
            ("enum", it.body().and(it.name())?)
        }
        SyntaxKind::MacroFunctionDef => {
            let it = ast::MacroFunctionDef::cast(node)?;
            let name = it.name()?.text_range();
            let name = it.args().map_or(name, |args| name.cover(args.syntax().text_range()));
            return Some(vec![Symbol::new("function", range, name)]);
        }
        _ => return None,
    };
    Some(vec![Symbol::new(kind, range, name(&declarator)?.text_range())])
}

fn declarators(declaration: &ast::Declaration) -> Vec<Symbol<'static>> {
    let is_typedef = declaration.specifiers().is_some_and(|specifiers| {
        specifiers.syntax().children_with_tokens().any(|it| it.kind() == SyntaxKind::TypedefKw)
    });
    let entries: Vec<_> = declaration.declarators().collect();
    let declared = |entry: &ast::InitDeclarator| {
        let declarator = entry.declarator()?;
        let kind = match (is_typedef, is_function(&declarator)) {
            // The protocol has no kind for a type alias.
            (true, _) => "class",
            (false, true) => "function",
            (false, false) => "variable",
        };
        // A sole name takes in the specifiers, and so the members of a struct with no tag.
        let whole = if entries.len() == 1 { declaration.syntax() } else { entry.syntax() };
        Some(Symbol::new(kind, whole.text_range(), name(&declarator)?.text_range()))
    };
    entries.iter().filter_map(declared).collect()
}

/// The declared name, or the macro call that makes it.
pub fn name(declarator: &Declarator) -> Option<SyntaxNode> {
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
