//! The readings of a name that no `(` follows.

use super::offers::Offers;
use super::rows::*;
use super::{attributes, pieces, punctuation};
use crate::SyntaxKind as K;
use crate::names::guess::{is_alone_on_line, is_half_typed};
use crate::names::lookahead::Around;
use crate::names::{Evidence as E, kinds};

pub(super) fn offer(around: &mut Around<'_, '_>, previous: K, next: K, offers: &mut Offers<'_>) {
    let evidence = offers.evidence;
    let ends_line = around.0.starts_line(1);
    if kinds::is_boundary(previous) && is_alone_on_line(around, evidence) {
        offers.add(K::ItemMacro, ITEM_ALONE_ON_LINE);
    }
    punctuation::offer(around, previous, 1, offers);
    offers.weigh(K::TypeName, E::TYPE, type_row(around, evidence, next));
    offers.weigh(K::AttributeMacro, E::ATTRIBUTE, attributes::row(around, previous, 1));

    if kinds::is_boundary(previous) || previous == K::RParen {
        as_item_or_statement(next, ends_line, offers);
    }
    if (kinds::is_storage(previous) || kinds::is_qualifier(previous))
        && matches!(next, K::Eq | K::Semicolon | K::Comma | K::LBracket)
        && !evidence.has(E::TYPE)
    {
        offers.add(K::UntypedName, IMPLICIT_INT);
    }
    pieces::offer(around, None, offers);
    if evidence.has(E::OPERATOR) {
        offers.add(K::OperatorMacro, KNOWN_OPERATOR);
    }
}

fn type_row(around: &mut Around<'_, '_>, evidence: E, next: K) -> &'static Row<ByLooks> {
    match next {
        _ if is_half_typed(around, evidence) && next != K::Star => TYPE_ON_HALF_TYPED_LINE,
        K::Ident if around.starts_type(1) && !around.is_like_attribute(1) => TYPE_BEFORE_TYPE,
        K::Ident | K::Star | K::RParen | K::Comma | K::LBracket | K::Semicolon | K::Colon => {
            TYPE_BEFORE_DECLARATOR
        }
        _ if kinds::is_qualifier(next) || kinds::is_attribute(next) => TYPE_BEFORE_DECLARATOR,
        _ => TYPE_ELSEWHERE,
    }
}

fn as_item_or_statement(next: K, ends_line: bool, offers: &mut Offers<'_>) {
    let is_whole = ends_line || next == K::RBrace || kinds::starts_statement(next);
    offers.weigh(K::ItemMacro, E::STATEMENT, if is_whole { WHOLE_ITEM } else { ITEM_IN_LINE });
    let row = if is_whole { WHOLE_STATEMENT } else { STATEMENT_IN_LINE };
    offers.weigh(K::StatementMacro, E::STATEMENT, row);
    if next == K::LBrace {
        offers.weigh(K::FunctionMacro, E::FUNCTION, FUNCTION_HEADER);
        offers.weigh(K::HeaderMacro, E::LOOP | E::IF, HEADER_OF_BLOCK);
    }
}

rows! {
    /// The line more likely lacks its end. At 9, no repair may rest on this reading either.
    TYPE_ON_HALF_TYPED_LINE: ByLooks { like_macro: FAIR, other_name: 9 } => TypeRef,
        loses in_body "‹count›«→;»\ny = 1;";
    /// The next name could be the type as well, so a trial decides.
    TYPE_BEFORE_TYPE: ByLooks { like_macro: SURE, other_name: SURE } => TypeRef,
        wins at_top "‹word› count ALIGNED(8) = 1;";
    /// What follows is what follows any type, and types are spelt in every way.
    TYPE_BEFORE_DECLARATOR: ByLooks { like_macro: PLAIN, other_name: PLAIN } => TypeRef,
        wins at_top "void f(‹word›, int);",
        wins at_top "‹word› const FAR *p;";
    /// An odd order of specifiers is still likelier than a slip.
    TYPE_ELSEWHERE: ByLooks { like_macro: LIKELY, other_name: LIKELY } => TypeRef,
        wins at_top "‹word› static a;";

    /// The layout sets it apart, so it comes before the attribute of the next declaration.
    ITEM_ALONE_ON_LINE: Flat { cost: PLAIN } => MacroItem,
        wins at_top "‹BEGIN_DECLS›\n\nint a;";
    /// Nothing follows that it could be a part of.
    WHOLE_ITEM: ByLooks { like_macro: PLAIN, other_name: FAIR } => MacroMember,
        wins at_top "struct s { int a; ‹FIELDS› };";
    /// More follows on its line, so a type or an attribute comes first.
    ITEM_IN_LINE: ByLooks { like_macro: LIKELY, other_name: DOUBTFUL } => MacroItem,
        wins at_top "‹DEFINE_TABLE› = { 1 };";
    /// A macro often brings its own `;`. Any other name has lost it.
    WHOLE_STATEMENT: ByLooks { like_macro: SURE, other_name: DOUBTFUL } => MacroStmt,
        wins in_body "‹UNLOCK› return;",
        loses in_body "‹unlock›«→;»\nreturn;";
    /// Two statements seldom share a line.
    STATEMENT_IN_LINE: ByLooks { like_macro: FAIR, other_name: REMOTE } => MacroStmt,
        wins in_body "‹LOCK› p->a = 1;";

    /// Outside a function, only a function's header comes before a block.
    FUNCTION_HEADER: ByLooks { like_macro: PLAIN, other_name: DOUBTFUL } => MacroFunctionDef,
        wins at_top "‹MAIN› { return 0; }";
    /// A block seldom stands without a header, and such macros are often spelt like keywords.
    HEADER_OF_BLOCK: ByLooks { like_macro: PLAIN, other_name: FAIR } => MacroLoopStmt,
        wins in_body "‹forever› { x++; }";

    /// Old C leaves the `int` out. That is likelier than a lost name.
    IMPLICIT_INT: Flat { cost: FAIR } => Name,
        wins at_top "static ‹count› = 1;";

    /// It is offered only after a `#define` or a hint, which leaves no doubt.
    KNOWN_OPERATOR: Flat { cost: PLAIN } => BinaryExpr,
        wins at_top "#define and &&\nint a = 1 ‹and› 2;";
}
