//! A macro as a specifier or an attribute, with arguments or without.

use super::rows::*;
use crate::SyntaxKind as K;
use crate::names::lookahead::Around;
use crate::names::{declarators, kinds};

/// The row for an attribute that the token `next` follows.
pub(super) fn row(around: &mut Around<'_, '_>, previous: K, next: usize) -> &'static Row<ByLooks> {
    let (kind, has_arguments) = (around.kind(next), next > 1);
    // Between a macro and its members, as before a function's body, nothing else can stand.
    if around.0.may_take(K::LBrace.into())
        && !around.0.may_take(K::Semicolon.into())
        && !around.0.may_take(K::Ident.into())
    {
        return AFTER_PARAMETERS;
    }
    let ends_declarator =
        matches!(previous, K::Ident | K::OtherName | K::RBracket | K::Number | K::String);
    // A `;` on a line of its own ends a declaration that is spread over lines on purpose.
    let is_spread = kind == K::Semicolon && around.0.starts_line(next);
    if ends_declarator
        && !is_spread
        && around.0.starts_line(0)
        && around.0.indent(0) <= around.0.previous_indent()
    {
        return BELOW_DECLARATOR;
    }
    let starts_statement = around.starts_statement() && previous != K::Number;
    if starts_statement && !around.starts_type(next) && !kinds::starts_specifier(kind) {
        return BEFORE_STATEMENT;
    }
    let is_indented_line =
        around.0.starts_line(next) && around.0.indent(0) > 0 && kinds::is_boundary(previous);
    match kind {
        _ if kinds::starts_specifier(kind) && is_indented_line => INDENTED_ABOVE_SPECIFIER,
        _ if kinds::starts_specifier(kind) && around.awaits_declarator() => AFTER_DECLARATOR,
        _ if kinds::starts_specifier(kind) => BEFORE_SPECIFIER,
        K::Ident if around.starts_type(next) && around.awaits_type() => {
            let is_like_type = around.is_type(next)
                || around.0.text(next).starts_with(|it: char| it.is_ascii_uppercase());
            if is_like_type || around.0.indent(0) == 0 {
                BEFORE_SPECIFIER
            } else {
                BEFORE_POSSIBLE_TYPE
            }
        }
        K::Ident if around.kind(next + 1) == K::LParen && around.0.indent(0) == 0 => {
            let is_above = around.0.starts_line(next)
                && (around.0.starts_line(0) || declarators::heads_function(around, next));
            if is_above { ABOVE_FUNCTION_NAME } else { BEFORE_FUNCTION_NAME }
        }
        K::Semicolon | K::LBrace | K::Ident
            if matches!(previous, K::RParen | K::AttributeMacro) && around.awaits_declarator() =>
        {
            AFTER_PARAMETERS
        }
        K::Semicolon | K::Eq | K::Comma | K::RParen if has_arguments => CALL_AFTER_DECLARATOR,
        K::Semicolon | K::Eq | K::Comma | K::RParen | K::RBrace | K::Colon | K::LBrace => {
            AFTER_DECLARATOR
        }
        K::Ident | K::Star | K::LParen | K::AsmKw => BEFORE_DECLARATOR,
        _ => ELSEWHERE,
    }
}

rows! {
    /// Its line is not indented as a continuation, so the line before lacks its `;` or `,`.
    BELOW_DECLARATOR: ByLooks { like_macro: DOUBTFUL, other_name: REMOTE } => MacroAttribute,
        loses in_body "int a«→;»\n‹UNLOCK›;";
    /// Statements seldom have attributes. It is rather a statement of its own.
    BEFORE_STATEMENT: ByLooks { like_macro: WEAK, other_name: REMOTE } => MacroAttribute,
        loses in_body "‹TRACE›(x)\nx++;";
    /// In a block, a line of its own is rather a statement or a member.
    INDENTED_ABOVE_SPECIFIER:
        ByLooks { like_macro: AS_LOST_SEMICOLON, other_name: DOUBTFUL } => MacroAttribute,
        loses in_body "‹TRACE›(x)\nint a;";
    /// The commonest place of all, where macros in lower case are usual too.
    BEFORE_SPECIFIER: ByLooks { like_macro: PLAIN, other_name: LIKELY } => MacroAttribute,
        wins at_top "‹local› int f(void);",
        wins at_top "‹local› word f(void);";
    /// In a block, three plain names in a row have rather lost a mark between them.
    BEFORE_POSSIBLE_TYPE: ByLooks { like_macro: PLAIN, other_name: WEAK } => MacroAttribute,
        wins in_body "‹ALIGNED›(8) word a;",
        loses in_body "‹count› word«→,» a;";
    /// The place of a calling convention.
    BEFORE_FUNCTION_NAME: ByLooks { like_macro: SURE, other_name: FAIR } => MacroAttribute,
        wins at_top "int ‹callback› f(void);";
    /// A variable is not alone on the line below its type, nor above a definition with no type.
    ABOVE_FUNCTION_NAME: ByLooks { like_macro: SURE, other_name: LIKELY } => MacroAttribute,
        wins at_top "int\n‹callback›\nf(void);",
        wins at_top "static void ‹noinline›\nf(int a) { return; }";
    /// Little else can stand between a function's parameters and its `;` or body.
    AFTER_PARAMETERS: ByLooks { like_macro: PLAIN, other_name: LIKELY } => MacroAttribute,
        wins at_top "int f(void) ‹nothrow›;";
    /// Any other name with arguments is rather one more function, and its `,` is lost.
    CALL_AFTER_DECLARATOR: ByLooks { like_macro: PLAIN, other_name: WEAK } => MacroAttribute,
        wins at_top "int a ‹ALIGNED›(8);";
    /// Any other name is a declared one, and a `,` or `;` beside it is lost.
    AFTER_DECLARATOR: ByLooks { like_macro: PLAIN, other_name: DOUBTFUL } => MacroAttribute,
        wins at_top "int a ‹ALIGNED›;",
        loses at_top "int a«→,» ‹b›;",
        loses at_top "int f(int ‹a›«→,» int b);";
    /// Any other name is the declared one, and a mark after it is lost.
    BEFORE_DECLARATOR: ByLooks { like_macro: SURE, other_name: DOUBTFUL } => MacroAttribute,
        wins at_top "int ‹ALIGNED›(8) a;";
    /// The grammar allows it, but only the spelling speaks for it.
    ELSEWHERE: ByLooks { like_macro: FAIR, other_name: REMOTE } => MacroAttribute,
        wins at_top "int f(void) ‹PURE› [[cold]];";
}
