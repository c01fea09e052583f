//! A name with arguments as a statement, the header of one, or a `case` label.

use super::offers::Offers;
use super::rows::*;
use crate::SyntaxKind as K;
use crate::names::lookahead::{Around, Group};
use crate::names::{Evidence as E, kinds};

pub(super) fn offer(around: &mut Around<'_, '_>, group: &Group, offers: &mut Offers<'_>) {
    let next = around.kind(group.after);
    if !around.starts_statement() {
        return;
    }
    let ends_line = around.0.starts_line(group.after);
    let is_above_body = next != K::LBrace && around.is_indented(group.after) && next != K::RBrace;
    let header = match next {
        K::LBrace => HEADER_OF_BODY,
        _ if is_above_body && (group.has_string || group.is_empty()) => HEADER_LIKE_CALL,
        _ if is_above_body => HEADER_OF_BODY,
        _ if ends_line => HEADER_OF_UNINDENTED_LINE,
        _ if kinds::starts_statement(next) => HEADER_BEFORE_KEYWORD,
        _ => HEADER_IN_LINE,
    };
    if next == K::Colon {
        offers.weigh(K::CaseMacro, E::CASE, CASE_BEFORE_COLON);
    }
    offers.weigh(K::HeaderMacro, E::LOOP | E::IF, header);
    let is_whole = ends_line || next == K::RBrace || kinds::starts_statement(next);
    let row = if is_whole { WHOLE_STATEMENT } else { STATEMENT_IN_LINE };
    offers.weigh(K::StatementMacro, E::STATEMENT, row);
}

rows! {
    /// A block or an indented line follows. Macros for loops are often in lower case.
    HEADER_OF_BODY: ByLooks { like_macro: SURE, other_name: LIKELY } => MacroLoopStmt,
        wins in_body "‹for_each›(x, p)\n    y++;";
    /// With a string or no argument it is a call that lacks its `;`, above a badly indented line.
    HEADER_LIKE_CALL: ByLooks { like_macro: SURE, other_name: DOUBTFUL } => MacroLoopStmt,
        loses in_body "‹show›(\"a\")«→;»\n    x++;";
    /// A body would be indented.
    HEADER_OF_UNINDENTED_LINE:
        ByLooks { like_macro: DOUBTFUL, other_name: REMOTE } => MacroLoopStmt,
        loses in_body "‹TRACE›(x)\ny++;";
    /// A statement surely follows on the line, and a lost `;` is rare there.
    HEADER_BEFORE_KEYWORD: ByLooks { like_macro: AHEAD_OF_FAIR, other_name: FAIR } => MacroLoopStmt,
        wins in_body "‹for_each›(x, p) if (x) y++;";
    /// What shares its line is rather its body than a second statement.
    HEADER_IN_LINE: ByLooks { like_macro: AHEAD_OF_FAIR, other_name: DOUBTFUL } => MacroLoopStmt,
        wins in_body "‹FOR_EACH›(x, p) y++;";

    /// After any other call, the `:` is a mistyped `;`.
    CASE_BEFORE_COLON: ByLooks { like_macro: SURE, other_name: WEAK } => MacroCaseStmt,
        wins in_body "switch (x) { ‹CASE›(1): break; }",
        loses in_body "‹show›(1)«:→;»\nx++;";

    /// A macro often brings its own `;`. Any other call has lost it, the commonest slip of all.
    WHOLE_STATEMENT: ByLooks { like_macro: LIKELY, other_name: DOUBTFUL } => MacroStmt,
        wins in_body "‹TRACE›(x)\nx++;",
        loses in_body "‹trace›(x)«→;»\nx++;";
    /// Two statements seldom share a line, so it takes a `#define` to beat the header.
    STATEMENT_IN_LINE: ByLooks { like_macro: FAIR, other_name: REMOTE } => MacroStmt,
        wins in_body "#define STEP(a) a++;\n‹STEP›(x) ++y;",
        loses in_body "‹STEP›(x) y++;";
}
