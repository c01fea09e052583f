//! A name with arguments as a declaration or a part of one.

use super::attributes;
use super::offers::Offers;
use super::rows::*;
use crate::SyntaxKind as K;
use crate::names::lookahead::{Around, Group};
use crate::names::{Evidence as E, declarators, kinds};

pub(super) fn offer(
    around: &mut Around<'_, '_>,
    previous: K,
    group: &Group,
    offers: &mut Offers<'_>,
) {
    let (after, next) = (group.after, around.kind(group.after));
    // What a `#define` makes of a macro's arguments is no evidence where no operand can stand.
    let is_item_call = next == K::Semicolon && around.0.may_take(K::ItemMacro.into());
    if is_item_call && offers.evidence.has(E::ARGUMENTS) && around.declared(0) == 0 {
        offers.is_contradicted = false;
    }
    let starts_item = kinds::is_boundary(previous) || previous == K::RParen;
    let ends_line = around.0.starts_line(after);
    as_parameters(around, previous, after, offers);
    // Of several macros before members, the first is the type and the others are its attributes.
    let is_first = !matches!(previous, K::AttributeMacro | K::RParen) || around.0.starts_line(0);
    if is_first
        && !around.starts_statement()
        && around.awaits_type()
        && declarators::has_members(around, after)
    {
        offers.weigh(K::StructMacro, E::TYPE, TYPE_WITH_MEMBERS);
    }
    if next == K::LBrace {
        before_body(around, group, offers);
    }
    let declarator_follows = starts_declarator(around, after, next, ends_line);
    let row = match declarator_follows {
        true if around.0.indent(0) == 0 || next == K::Star => TYPE_BEFORE_DECLARATOR,
        true => INDENTED_TYPE_BEFORE_NAME,
        false if ends_line => TYPE_AT_LINE_END,
        false => TYPE_WITHOUT_DECLARATOR,
    };
    offers.weigh(K::TypeMacro, E::TYPE, row);
    let is_item =
        starts_item && ends_line && !declarator_follows && !offers.evidence.has(E::ATTRIBUTE);
    if is_item || matches!(next, K::Semicolon | K::Eq) {
        let row = if around.0.indent(0) == 0 { WHOLE_ITEM } else { INDENTED_WHOLE_ITEM };
        offers.weigh(K::ItemMacro, E::STATEMENT, row);
    }
    let has_parameters = next == K::LParen && starts_item && !around.starts_statement();
    if matches!(next, K::LBracket | K::Eq) || has_parameters {
        let is_like_operand = around.starts_statement() && !group.has_fragment;
        offers.weigh(
            K::DeclaringMacro,
            E::TYPE,
            if is_like_operand { DECLARING_LIKE_OPERAND } else { DECLARING },
        );
    }
    offers.weigh(K::AttributeCallMacro, E::ATTRIBUTE, attributes::row(around, previous, after));
    offers.weigh(K::ItemMacro, E::STATEMENT, ITEM_ELSEWHERE);
    offers.weigh(K::NameMacro, E::ARGUMENTS, NAME);
    if around.awaits_type() {
        offers.add(K::UntypedName, IMPLICIT_INT_PROTOTYPE);
    }
}

/// A wrapper round parameters has doubled parentheses, which make them one argument.
fn as_parameters(around: &mut Around<'_, '_>, previous: K, after: usize, offers: &mut Offers<'_>) {
    let is_doubled = around.kind(2) == K::LParen && around.kind(after - 2) == K::RParen;
    if is_doubled && matches!(previous, K::Ident | K::RParen) {
        let holds_parameters = around.kind(3) == K::RParen || around.starts_type(3);
        let row = if holds_parameters { PARAMETERS } else { POSSIBLE_PARAMETERS };
        offers.weigh(K::ParamsMacro, E::PARAMETERS, row);
    }
}

fn before_body(around: &mut Around<'_, '_>, group: &Group, offers: &mut Offers<'_>) {
    let row = if group.has_declaration { FUNCTION_HEADER_WITH_PARAMETERS } else { FUNCTION_HEADER };
    offers.weigh(K::FunctionMacro, E::FUNCTION, row);
    if around.awaits_type() && offers.evidence.looks() != E::MISSPELT {
        offers.add(K::DefinedName, IMPLICIT_INT_FUNCTION);
    } else if !around.0.starts_line(0)
        && (around.0.indent(0) > 0 || declarators::is_body_in_line(around, group.after))
    {
        offers.add(K::DefinedName, NESTED_FUNCTION);
    }
}

/// Whether the token `after` the arguments starts a declarator. One on the next line counts only
/// if nothing suggests that it starts a statement or an item of its own.
fn starts_declarator(around: &mut Around<'_, '_>, after: usize, next: K, ends_line: bool) -> bool {
    !around.starts_type(after)
        && (matches!(next, K::Ident | K::Star | K::LParen) || kinds::is_qualifier(next))
        && !(ends_line
            && (around.starts_statement()
                || around.follows_blank_line(after)
                || (around.is_like_attribute(after)
                    && !declarators::heads_function(around, after))
                || around.is_lone_call(after)))
}

rows! {
    /// Doubled parentheses round a type are hardly anything else.
    PARAMETERS: ByLooks { like_macro: PLAIN, other_name: LIKELY } => MacroParams,
        wins at_top "int f ‹proto›((int a));";
    /// Attributes have doubled parentheses too, and come first for a name like a macro's.
    POSSIBLE_PARAMETERS: ByLooks { like_macro: LIKELY, other_name: FAIR } => MacroParams,
        wins at_top "int f ‹proto›((word));",
        loses at_top "int f ‹ATTRIBUTE›((cold));";

    /// A body follows, and the arguments are no parameters.
    FUNCTION_HEADER: ByLooks { like_macro: PLAIN, other_name: FAIR } => MacroFunctionDef,
        wins at_top "‹test›(\"name\") { return; }";
    /// With parameters, any other name is a function's own.
    FUNCTION_HEADER_WITH_PARAMETERS:
        ByLooks { like_macro: PLAIN, other_name: DOUBTFUL } => MacroFunctionDef,
        wins at_top "‹HANDLER›(int a) { return; }",
        loses at_top "‹handler›(int a) { return; }";
    /// Old C leaves the `int` out.
    IMPLICIT_INT_FUNCTION: Flat { cost: PLAIN } => Name,
        wins at_top "‹main›() { return 0; }";
    /// GNU C allows it. One that starts in the margin and ends a line has lost the `}` before it.
    NESTED_FUNCTION: Flat { cost: FAIR } => Name,
        wins in_body "int ‹g›(int a) { return a; }";
    /// Old C leaves the `int` out here too, but a macro that is a whole item comes first.
    IMPLICIT_INT_PROTOTYPE: Flat { cost: LIKELY } => Name,
        wins at_top "extern ‹g›(int a), h(int b);";

    /// In the margin, or before a `*`, a call with a declarator after it is a type.
    TYPE_BEFORE_DECLARATOR: ByLooks { like_macro: PLAIN, other_name: LIKELY } => MacroType,
        wins at_top "‹list_of›(int) numbers;";
    /// In a block, any other call has rather lost the mark after it.
    INDENTED_TYPE_BEFORE_NAME: ByLooks { like_macro: PLAIN, other_name: WEAK } => MacroType,
        wins in_body "‹LIST_OF›(int) numbers;";
    /// The next line seems to stand on its own, so this is rather an item.
    TYPE_AT_LINE_END: ByLooks { like_macro: FAIR, other_name: DOUBTFUL } => MacroType,
        loses at_top "‹DECLARE›(a)\nDEFINE(b);";
    /// A cast or a parameter needs no declarator.
    TYPE_WITHOUT_DECLARATOR: ByLooks { like_macro: LIKELY, other_name: FAIR } => MacroType,
        wins at_top "void f(‹VECTOR›(4));";

    /// No function's body has a declarator after it.
    TYPE_WITH_MEMBERS: ByLooks { like_macro: PLAIN, other_name: LIKELY } => MacroType,
        wins at_top "‹TABLE›(pets) { int id; } row;";
    /// A size, a value or parameters follow, so the macro has supplied all that comes before them.
    DECLARING: ByLooks { like_macro: PLAIN, other_name: FAIR } => MacroName,
        wins at_top "‹ALIGNED›(8, int, a)[4];",
        wins at_top "struct s { ‹METHOD›(long, release)(struct s *self); };";
    /// It could be assigned to, so a slip in its arguments is likelier.
    DECLARING_LIKE_OPERAND: ByLooks { like_macro: WEAK, other_name: REMOTE } => MacroName,
        wins in_body "‹BITS›(seen, 64) = { 0 };",
        loses in_body "‹CELL›(x«→,» y) = 1;";

    /// No call can stand outside a function, and macros there are often in lower case.
    WHOLE_ITEM: ByLooks { like_macro: PLAIN, other_name: SURE } => MacroItem,
        wins at_top "‹module_init›(start);";
    /// Nor can one stand among members. It is dearer, since a statement may have lost its `{`.
    INDENTED_WHOLE_ITEM: ByLooks { like_macro: PLAIN, other_name: LIKELY } => MacroMember,
        wins at_top "struct s {\n    ‹fields›(a);\n};";
    /// It has failed as a type and as an attribute.
    ITEM_ELSEWHERE: ByLooks { like_macro: LIKELY, other_name: FAIR } => MacroItem,
        wins at_top "static ‹DEFINE_LOCK›(a)\n";

    /// This would hide every slip in a function's parameters, so it needs a name like a macro's.
    NAME: ByLooks { like_macro: AS_TYPO, other_name: DOUBTFUL } => MacroName,
        wins at_top "struct ‹PREFIXED›(node) *first;";
}
