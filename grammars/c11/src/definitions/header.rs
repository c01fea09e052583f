//! What one header includes, defines and declares.

use lrmend::Options;
use lrmend::rowan::WalkEvent;
use lrmend::rowan::ast::AstNode;

use super::Fact;
use super::macros::Macro;
use crate::ast::{Declaration, Declarator, Enumerator, FunctionDef};
use crate::lexer::outside::{self, Include, Line};
use crate::{C, SyntaxKind as K, SyntaxNode, SyntaxToken};

/// Nothing is taken from a declaration with an error, so its repair need not be a good one.
const REPAIR_STEPS: usize = 300;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Header {
    pub(super) includes: Vec<Include>,
    pub(super) facts: Vec<(Box<str>, Fact)>,
}

impl Header {
    pub(super) fn read(text: &str) -> Header {
        let mut header = Header::default();
        for line in outside::lines(text) {
            match line {
                Line::Define { name, definition } => {
                    let fact =
                        Fact::Macro(Macro::new(definition), outside::role(&name, definition));
                    header.facts.push((name.into(), fact));
                }
                Line::Include(include) => header.includes.push(include),
            }
        }
        add_declarations(text, &mut header.facts);
        header
    }
}

pub(super) fn includes(text: &str) -> Vec<Include> {
    let include = |line| if let Line::Include(include) = line { Some(include) } else { None };
    outside::lines(text).filter_map(include).collect()
}

fn add_declarations(text: &str, facts: &mut Vec<(Box<str>, Fact)>) {
    let mut options = Options::default();
    options.repair_steps = REPAIR_STEPS;
    let parse = lrmend::parse_with(&C::new(), text, &options);
    let errors = parse.diagnostics();
    let has_error = |node: &SyntaxNode| {
        let next = errors.partition_point(|it| it.range.start() < node.text_range().start());
        errors.get(next).is_some_and(|it| it.range.start() <= node.text_range().end())
    };
    let mut walk = parse.syntax::<crate::Lang>().preorder();
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(node) = event else { continue };
        if !may_declare(node.kind()) || (node.kind() == K::Declaration && has_error(&node)) {
            walk.skip_subtree();
            continue;
        }
        let (names, fact) = declared(node);
        facts.extend(names.iter().map(|it| (it.text().into(), fact.clone())));
    }
}

/// Whether the node may declare a name for the whole file, or hold one that does.
fn may_declare(kind: K) -> bool {
    matches!(
        kind,
        K::TranslationUnit
            | K::AlternativeBranch
            | K::LinkageBlock
            | K::FunctionDef
            | K::Declaration
            | K::DeclSpecifiers
            | K::EnumSpecifier
            | K::EnumeratorList
            | K::Enumerator
    )
}

fn declared(node: SyntaxNode) -> (Vec<SyntaxToken>, Fact) {
    if let Some(declaration) = Declaration::cast(node.clone()) {
        let specifiers = declaration.specifiers();
        let says = |keyword: K| {
            let mut words = specifiers.iter().flat_map(|it| it.syntax().children_with_tokens());
            words.any(|it| it.kind() == keyword)
        };
        let is_typedef = says(K::TypedefKw);
        // A header seldom defines a variable. More likely a macro hides the `typedef`.
        let is_plain = is_typedef || says(K::ExternKw) || says(K::StaticKw);
        let is_function =
            |it: &Declarator| it.syntax().descendants().any(|it| it.kind() == K::ParamList);
        let declarators = declaration.declarators().filter_map(|it| it.declarator());
        let names = declarators.filter(|it| is_plain || is_function(it));
        let names = names.filter_map(|it| it.declared_name()).collect();
        return (names, if is_typedef { Fact::Type } else { Fact::Value });
    }
    let name = match FunctionDef::cast(node.clone()) {
        Some(function) => function.declarator().and_then(|it| it.declared_name()),
        None => Enumerator::cast(node).and_then(|it| it.syntax().first_token()),
    };
    (name.into_iter().filter(|it| it.kind() == K::Ident).collect(), Fact::Value)
}
