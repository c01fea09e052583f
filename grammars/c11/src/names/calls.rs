//! The readings of a name that `(` follows.

use super::guess::declares_pointer;
use super::lookahead::{Around, Group};
use super::readings::{
    DOUBTFUL, FAIR, LIKELY, Offers, PLAIN, SURE, attribute_cost, in_place_of_marks, string_cost,
};
use super::{Evidence as E, kinds};
use crate::SyntaxKind as K;

pub(super) fn readings(around: &mut Around<'_, '_>, previous: K, offers: &mut Offers<'_>) {
    if declares_pointer(around) {
        offers.weigh(K::TypeName, E::TYPE, (PLAIN, PLAIN));
    }
    if let Some(group) = around.group() {
        // Any other role would only serve to hide a slip in the arguments of a call.
        if !(around.starts_statement() && around.kind(group.after) == K::Semicolon) {
            let is_function = group.has_declaration
                && !around.starts_statement()
                && previous != K::RParen
                && !kinds::is_boundary(previous);
            offers.is_contradicted |= is_function && !offers.evidence.looks_like_macro();
            as_statement(around, &group, offers);
            as_declaration(around, previous, &group, offers);
            in_place_of_marks(around, previous, group.after, offers);
        }
        as_expression(around, previous, &group, offers);
    } else {
        // So that a lost `)` can be put back.
        offers.weigh(K::MacroWithTypes, E::ARGUMENTS, (FAIR, FAIR));
    }
    // The parenthesis may belong to a declarator or a statement instead: `API T (name)(void)`.
    offers.weigh(K::TypeName, E::TYPE, (LIKELY, LIKELY + 2));
    offers.weigh(K::AttributeMacro, E::ATTRIBUTE, (LIKELY + 1, DOUBTFUL));
}

fn as_declaration(
    around: &mut Around<'_, '_>,
    previous: K,
    group: &Group,
    offers: &mut Offers<'_>,
) {
    let (after, next) = (group.after, around.kind(group.after));
    let starts_item = kinds::is_boundary(previous) || previous == K::RParen;
    let ends_line = around.0.starts_line(after);
    let is_doubled = around.kind(2) == K::LParen && around.kind(after - 2) == K::RParen;
    if is_doubled && matches!(previous, K::Ident | K::RParen) {
        let holds_parameters = kinds::starts_specifier(around.kind(3))
            || around.kind(3) == K::RParen
            || around.starts_type(3);
        offers.weigh(
            K::ParamsMacro,
            E::PARAMETERS,
            if holds_parameters { (PLAIN, LIKELY) } else { (LIKELY, FAIR) },
        );
    }
    if next == K::LBrace {
        let is_untyped = around.awaits_type();
        offers.weigh(
            K::FunctionMacro,
            E::FUNCTION,
            (PLAIN, if group.has_declaration { DOUBTFUL } else { FAIR }),
        );
        if is_untyped && offers.evidence.looks() != E::MISSPELT {
            offers.add(K::DefinedName, PLAIN);
        } else if around.0.indent(0) > 0 && !around.0.starts_line(0) {
            offers.add(K::DefinedName, FAIR);
        }
    }
    let type_follows = around.starts_type(after);
    let declarator_follows = !type_follows
        && (matches!(next, K::Ident | K::Star | K::LParen) || kinds::is_qualifier(next))
        && !(ends_line
            && (around.starts_statement()
                || around.follows_blank_line(after)
                || around.is_like_attribute(after)
                || around.is_lone_call(after)
                || (around.0.indent(0) > 0 && !around.is_indented(after))));
    if declarator_follows {
        offers.weigh(
            K::TypeMacro,
            E::TYPE,
            (PLAIN, if around.0.indent(0) == 0 || next == K::Star { LIKELY } else { FAIR + 4 }),
        );
    } else {
        offers.weigh(
            K::TypeMacro,
            E::TYPE,
            if ends_line { (FAIR, DOUBTFUL) } else { (LIKELY, FAIR) },
        );
    }
    let is_item =
        starts_item && ends_line && !declarator_follows && !offers.evidence.has(E::ATTRIBUTE);
    if is_item || matches!(next, K::Semicolon | K::Eq) {
        offers.weigh(
            K::ItemMacro,
            E::STATEMENT,
            (PLAIN, if around.0.indent(0) == 0 { SURE } else { LIKELY }),
        );
    }
    offers.weigh(K::AttributeCallMacro, E::ATTRIBUTE, attribute_cost(around, previous, after));
    offers.weigh(
        K::ItemMacro,
        E::STATEMENT,
        if ends_line { (SURE, LIKELY) } else { (LIKELY, FAIR) },
    );
    offers.weigh(
        K::NameMacro,
        E::ARGUMENTS,
        (LIKELY + 2, if next == K::LParen { FAIR } else { DOUBTFUL }),
    );
    if around.awaits_type() {
        offers.add(K::UntypedName, LIKELY);
    }
}

fn as_statement(around: &mut Around<'_, '_>, group: &Group, offers: &mut Offers<'_>) {
    let next = around.kind(group.after);
    if !around.starts_statement() {
        return;
    }
    let ends_line = around.0.starts_line(group.after);
    let heads_body = next == K::LBrace || (around.is_indented(group.after) && next != K::RBrace);
    let header_cost = match heads_body {
        true if group.has_string || group.after == 3 && next != K::LBrace => {
            (SURE, if next == K::LBrace { FAIR } else { DOUBTFUL })
        }
        true => (SURE, LIKELY),
        false if ends_line => (DOUBTFUL, 2 * DOUBTFUL),
        false => (FAIR - 1, if kinds::starts_statement(next) { FAIR } else { DOUBTFUL }),
    };
    if next == K::Colon {
        offers.weigh(K::CaseMacro, E::CASE, (SURE, FAIR + 4));
    } else if offers.evidence.has(E::CASE) {
        offers.add(K::CaseMacro, SURE);
    }
    offers.weigh(K::HeaderMacro, E::LOOP | E::IF, header_cost);
    let is_whole = ends_line || next == K::RBrace || kinds::starts_statement(next);
    offers.weigh(
        K::StatementMacro,
        E::STATEMENT,
        if is_whole { (LIKELY, DOUBTFUL) } else { (FAIR, 2 * DOUBTFUL) },
    );
}

fn as_expression(around: &mut Around<'_, '_>, previous: K, group: &Group, offers: &mut Offers<'_>) {
    let evidence = offers.evidence;
    let is_macro = evidence.has(E::ARGUMENTS) || evidence.looks_like_macro();
    let is_function = !is_macro
        && (evidence.has(E::VALUE) || around.declared(0) != 0 || evidence.looks() == E::MISSPELT);
    offers.add(
        K::MacroWithTypes,
        if is_macro {
            SURE
        } else if is_function {
            DOUBTFUL
        } else {
            LIKELY + 2
        },
    );
    let tokens_cost = match () {
        () if evidence.has(E::ARGUMENTS) && evidence.has(E::PARAMETERS) => LIKELY,
        () if is_macro && (group.has_code || group.empty_arguments > 0 || group.has_fragment) => {
            LIKELY
        }
        () if is_function => 3 * DOUBTFUL,
        () if group.has_code || group.empty_arguments > 1 => FAIR,
        () if is_macro => DOUBTFUL + 2,
        () => DOUBTFUL + 8,
    };
    offers.add(K::MacroWithTokens, tokens_cost);
    if matches!(previous, K::LBrace | K::Comma | K::LParen | K::EntryMacro | K::RParen) {
        let is_apart = around.0.starts_line(group.after) || previous == K::RParen;
        offers.weigh(
            K::EntryMacro,
            E::ENTRY,
            if is_apart { (LIKELY + 1, DOUBTFUL) } else { (FAIR + 4, 2 * DOUBTFUL) },
        );
    }
    // `TEXT("a") TEXT("b")`
    let is_repeated = group.has_string
        && !around.starts_statement()
        && around.0.peek(group.after).name == around.0.token().name;
    let cost =
        if is_repeated { (LIKELY, FAIR) } else { string_cost(around, previous, group.after) };
    offers.weigh(K::StringMacro, E::STRING, cost);
    offers.weigh(K::SuffixMacro, E::ENTRY | E::OPERATOR, (DOUBTFUL, 3 * DOUBTFUL));
}
