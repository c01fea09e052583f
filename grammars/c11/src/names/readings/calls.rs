//! The readings of a name that `(` follows, and among them those in an expression.

use super::offers::Offers;
use super::rows::*;
use super::{declarations, pieces, punctuation, statements};
use crate::names::declarators::declares_pointer;
use crate::names::lookahead::{Around, Group};
use crate::names::{Evidence as E, kinds, proof};
use crate::{C, SyntaxKind as K};

pub(super) fn offer(c: &C, around: &mut Around<'_, '_>, previous: K, offers: &mut Offers<'_>) {
    if declares_pointer(around) {
        offers.weigh(K::TypeName, E::TYPE, TYPE_BEFORE_DECLARATOR);
    }
    if let Some(group) = around.group() {
        // Any other role would only serve to hide a slip in the arguments of a call.
        if !(around.starts_statement() && around.kind(group.after) == K::Semicolon) {
            let is_function = group.has_declaration
                && previous != K::RParen
                && !around.starts_statement()
                && !kinds::is_boundary(previous)
                && !kinds::is_storage(previous);
            offers.is_contradicted |= is_function && !offers.evidence.looks_like_macro();
            statements::offer(around, &group, offers);
            declarations::offer(around, previous, &group, offers);
            punctuation::offer(around, previous, group.after, offers);
        }
        as_operand(c, around, &group, offers);
        pieces::offer(around, Some(&group), offers);
    } else {
        offers.weigh(K::MacroWithTypes, E::ARGUMENTS, TYPES_LEFT_OPEN);
    }
    offers.weigh(K::TypeName, E::TYPE, TYPE_BEFORE_PARENTHESIS);
    offers.weigh(K::AttributeMacro, E::ATTRIBUTE, ATTRIBUTE_BEFORE_PARENTHESIS);
}

/// A call whose arguments are types as well as expressions, or else any tokens.
fn as_operand(c: &C, around: &mut Around<'_, '_>, group: &Group, offers: &mut Offers<'_>) {
    let evidence = offers.evidence;
    let is_macro = evidence.has(E::ARGUMENTS) || evidence.looks_like_macro();
    let is_function = !is_macro
        && (evidence.has(E::VALUE) || around.declared(0) != 0 || evidence.looks() == E::MISSPELT);
    let types = match () {
        () if is_macro => TYPES_FOR_MACRO,
        () if is_function => TYPES_FOR_FUNCTION,
        () => TYPES_FOR_UNKNOWN,
    };
    offers.add(K::MacroWithTypes, types);
    let tokens = match () {
        () if evidence.has(E::ARGUMENTS) && evidence.has(E::PARAMETERS) => TOKENS_BY_HINT,
        // Its expansion shows whether the arguments are right.
        () if is_macro && c.definitions.is_macro(around.0) => TOKENS_FOR_MACRO,
        () if is_macro && (group.has_code || group.empty_arguments > 0 || group.has_fragment) => {
            CODE_FOR_MACRO
        }
        // The arguments of a known function are expressions, however damaged.
        () if is_function => return,
        // One empty argument is a `,` too many, unless it recurs.
        () if group.has_code || group.empty_arguments > 1 => CODE_FOR_UNKNOWN,
        () if group.empty_arguments == 1 && proof::leaves_argument_out_again(around) => {
            CODE_FOR_UNKNOWN
        }
        () if is_macro => TOKENS_FOR_MACRO,
        () => TOKENS_FOR_UNKNOWN,
    };
    offers.add(K::MacroWithTokens, tokens);
}

rows! {
    /// A name in parentheses, and then parameters or a size, have the shape of a declarator.
    TYPE_BEFORE_DECLARATOR: ByLooks { like_macro: PLAIN, other_name: PLAIN } => TypeRef,
        wins at_top "‹WORD› (f)(size);";
    /// The parenthesis may belong to a declarator of any other shape, though that is rare.
    TYPE_BEFORE_PARENTHESIS: ByLooks { like_macro: LIKELY, other_name: AS_TYPO } => TypeRef,
        wins at_top "void f(‹word› (*));";
    /// It may be a calling convention before such a declarator. A type is tried first.
    ATTRIBUTE_BEFORE_PARENTHESIS:
        ByLooks { like_macro: AS_LOST_SEMICOLON, other_name: DOUBTFUL } => MacroAttribute,
        wins at_top "int ‹API› (*f)(void);";

    /// The repair that puts a lost `)` back must be able to rest on this reading.
    TYPES_LEFT_OPEN: ByLooks { like_macro: FAIR, other_name: FAIR } => MacroCallExpr,
        wins in_body "x = ‹va_arg›(y, char *«→)»;";
    /// Macros often take types. This comes before any tokens, since it gives the fuller tree.
    TYPES_FOR_MACRO: Flat { cost: SURE } => MacroCallExpr,
        wins in_body "p = ‹NEW›(struct s);";
    /// A function takes no type, but a header may have a macro of its name.
    TYPES_FOR_FUNCTION: Flat { cost: DOUBTFUL } => MacroCallExpr,
        wins in_body "p = ‹malloc›(struct s *, 2);",
        loses in_body "p = ‹malloc›(«struct→» s);";
    /// Few slips give a well-formed type, so that is evidence enough of a macro.
    TYPES_FOR_UNKNOWN: Flat { cost: AS_TYPO } => MacroCallExpr,
        wins in_body "p = ‹new_array›(int, 2);";

    /// The caller has said that the arguments may be anything.
    TOKENS_BY_HINT: Flat { cost: LIKELY } => MacroCallExpr,
        wins with_hint "x = ‹m›(x y);";
    /// Both the name and the arguments speak for a macro.
    CODE_FOR_MACRO: Flat { cost: LIKELY } => MacroCallExpr,
        wins in_body "x = ‹COMPARE›(x, <, y);";
    /// Only the arguments do, but a slip seldom gives a lone operator or a statement.
    CODE_FOR_UNKNOWN: Flat { cost: FAIR } => MacroCallExpr,
        wins in_body "x = ‹compare›(x, <, y);";
    /// Any tokens would hide every slip in the arguments. At 18, it ties with two lost `,`.
    TOKENS_FOR_MACRO: Flat { cost: 18 } => MacroCallExpr,
        loses in_body "x = ‹MAX›(x«→,» y);";
    /// Not even the name speaks for a macro. At 24, it loses to most pairs of edits.
    TOKENS_FOR_UNKNOWN: Flat { cost: 24 } => MacroCallExpr,
        loses in_body "x = ‹max›(x«→,» y);";
}
