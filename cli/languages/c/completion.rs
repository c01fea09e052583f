//! What to offer at a cursor in C.

use lrmend::rowan::{GreenNodeData, NodeOrToken, WalkEvent};
use lrmend::{TextRange, TextSize};
use lrmend_c11::ast::{self, AstNode};
use lrmend_c11::{Lang, SyntaxKind as K, SyntaxNode};
use lrmend_tools::{Cursor, Suggestion, SuggestionKind};

use super::outline::{declared, each_node, name};

/// The most usual first.
const DIRECTIVES: [&str; 16] = [
    "include", "define", "if", "ifdef", "ifndef", "else", "elif", "endif", "undef", "pragma",
    "error", "warning", "line", "elifdef", "elifndef", "embed",
];

pub fn suggestions<'a>(cursor: &Cursor<'a>) -> Vec<Suggestion<'a>> {
    let before = &cursor.text[..cursor.offset.into()];
    let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    if line.trim_start_matches('\u{feff}').trim() == "#" {
        return DIRECTIVES.map(|it| Suggestion::new(it, SuggestionKind::Keyword)).into();
    }
    match cursor.previous {
        "." | "->" => anywhere(cursor, &[K::FieldDeclarator, K::FieldName], SuggestionKind::Field),
        _ if cursor.is_triggered => Vec::new(),
        "struct" => anywhere(cursor, &[K::StructSpecifier], SuggestionKind::Type),
        "union" => anywhere(cursor, &[K::UnionSpecifier], SuggestionKind::Type),
        "enum" => anywhere(cursor, &[K::EnumSpecifier], SuggestionKind::Type),
        "goto" => labels(cursor),
        _ if cursor.expected.contains(&K::Ident.into()) => {
            [in_scope(cursor), macros(cursor), cursor.keywords.clone()].concat()
        }
        _ => cursor.keywords.clone(),
    }
}

/// The names of all nodes of these kinds, in the whole file.
fn anywhere<'a>(cursor: &Cursor<'a>, nodes: &[K], kind: SuggestionKind) -> Vec<Suggestion<'a>> {
    let mut found = Vec::new();
    each_node(cursor.parse, |node_kind, start, node| {
        // The word that is being typed is not yet a name that the file knows.
        if nodes.contains(&node_kind) && start != cursor.offset {
            let is_typed =
                |word: &&str| start + node.text_len() == cursor.offset + TextSize::of(*word);
            found.extend(
                own_name(node).filter(|it| !is_typed(it)).map(|it| Suggestion::new(it, kind)),
            );
        }
    });
    found
}

fn macros<'a>(cursor: &Cursor<'a>) -> Vec<Suggestion<'a>> {
    let mut found = Vec::new();
    each_node(cursor.parse, |kind, start, node| {
        if kind == K::DefineDirective && start + node.text_len() < cursor.offset {
            found.extend(own_name(node).map(|it| Suggestion::new(it, SuggestionKind::Variable)));
        }
    });
    found
}

/// The identifier in a node, or in the name or the declarator that it holds.
fn own_name(mut node: &GreenNodeData) -> Option<&str> {
    use K::*;
    loop {
        let leads_to_name = |kind| {
            matches!(
                K::from_raw(kind),
                Ident
                    | Name
                    | PointerDeclarator
                    | ArrayDeclarator
                    | FunctionDeclarator
                    | ParenDeclarator
            )
        };
        match node.children().find(|child| leads_to_name(child.kind()))? {
            NodeOrToken::Node(inner) => node = inner,
            NodeOrToken::Token(token) => return Some(token.text()),
        }
    }
}

/// The nodes round the cursor, innermost first.
fn around(cursor: &Cursor) -> Vec<SyntaxNode> {
    let holds_cursor = |node: &SyntaxNode| {
        let range = node.text_range();
        // A block whose `}` is yet to be typed ends at its last token.
        let is_open =
            || node.last_token().is_some_and(|it| it.kind() == K::RBrace && it.text().is_empty());
        range.start() < cursor.offset && (cursor.offset < range.end() || is_open())
    };
    let inner = |node: &SyntaxNode| {
        node.children()
            .take_while(|it| it.text_range().start() < cursor.offset)
            .last()
            .filter(holds_cursor)
    };
    let mut nodes: Vec<_> =
        std::iter::successors(Some(cursor.parse.syntax::<Lang>()), inner).collect();
    nodes.reverse();
    nodes
}

fn labels<'a>(cursor: &Cursor<'a>) -> Vec<Suggestion<'a>> {
    let function = around(cursor).into_iter().find(|it| it.kind() == K::FunctionDef);
    let statements =
        function.iter().flat_map(|it| it.descendants().filter_map(ast::LabelStmt::cast));
    let word = |label: ast::Label| &cursor.text[label.syntax().text_range()];
    statements
        .filter_map(|it| Some(Suggestion::new(word(it.label()?), SuggestionKind::Variable)))
        .collect()
}

/// What is declared before the cursor in the scopes round it, the nearest first.
fn in_scope<'a>(cursor: &Cursor<'a>) -> Vec<Suggestion<'a>> {
    let mut names = Vec::new();
    for scope in around(cursor) {
        match scope.kind() {
            K::FunctionDef => names.extend(parameters(&scope).unwrap_or_default()),
            K::TranslationUnit | K::Block | K::ForStmt => {
                names.extend(declared_in(&scope, cursor.offset).into_iter().rev());
            }
            _ => {}
        }
    }
    let is_before = |(range, _): &(TextRange, _)| range.end() < cursor.offset;
    names
        .into_iter()
        .filter(is_before)
        .map(|(range, kind)| Suggestion::new(&cursor.text[range], kind))
        .collect()
}

/// The ordinary names that a scope itself declares, up to `end`.
fn declared_in(scope: &SyntaxNode, end: TextSize) -> Vec<(TextRange, SuggestionKind)> {
    let (mut walk, mut names) = (scope.preorder(), Vec::new());
    walk.next();
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(node) = event else { continue };
        if node.text_range().start() >= end {
            break;
        }
        if matches!(
            node.kind(),
            K::Block | K::ForStmt | K::ParamList | K::InitializerList | K::InactiveBranch
        ) {
            walk.skip_subtree();
            continue;
        }
        for symbol in declared(node).unwrap_or_default() {
            let kind = match symbol.kind {
                "function" => SuggestionKind::Function,
                "class" => SuggestionKind::Type,
                "variable" | "enumMember" => SuggestionKind::Variable,
                _ => continue,
            };
            names.push((symbol.name, kind));
        }
    }
    names
}

fn parameters(function: &SyntaxNode) -> Option<Vec<(TextRange, SuggestionKind)>> {
    let own_name = name(&ast::FunctionDef::cast(function.clone())?.declarator()?)?;
    let list = own_name.ancestors().find_map(ast::FunctionDeclarator::cast)?.params()?;
    // An old-style parameter is a bare name, and any other has its declarator as a child.
    let declarator = |entry: SyntaxNode| {
        ast::Declarator::cast(entry.clone())
            .or_else(|| entry.children().find_map(ast::Declarator::cast))
    };
    let names = list.syntax().children().filter_map(|entry| declarator(entry)?.declared_name());
    Some(names.map(|it| (it.text_range(), SuggestionKind::Variable)).collect())
}
