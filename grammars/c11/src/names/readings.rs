//! Every way that a token can be read, and how unlikely each is.

use lrmend::language::{Place, Reading};

use super::guess::{hides_keyword, is_alone_on_line, is_half_typed};
use super::lookahead::Around;
use super::{Evidence as E, Tag, calls, kinds};
use crate::{C, SyntaxKind as K, scopes};

/// Taken with no trial, if the guess does not fit.
pub(super) const PLAIN: u32 = Reading::PLAIN;
pub(super) const SURE: u32 = 2;
/// Beats every repair, even a `;` at the end of a line.
pub(super) const LIKELY: u32 = 3;
/// Beats every repair but that `;` and a respelt keyword.
pub(super) const FAIR: u32 = 7;
/// Beats only repairs of more than one token.
pub(super) const DOUBTFUL: u32 = 16;

/// The readings of a name, as they are collected.
pub(super) struct Offers<'a> {
    pub(super) evidence: E,
    /// The name is known to be something else than the reading says.
    pub(super) is_contradicted: bool,
    readings: &'a mut Vec<Reading>,
}

impl Offers<'_> {
    pub(super) fn add(&mut self, kind: K, cost: u32) {
        self.readings.push(Reading { kind: kind.into(), cost });
    }

    /// Adds a reading at the cost for a name that looks like a macro, or that for one that does not,
    /// unless its `role` is known.
    pub(super) fn weigh(&mut self, kind: K, role: E, (like_macro, plain_name): (u32, u32)) {
        let is_also_value = self.evidence.has(E::VALUE) && role == E::STATEMENT;
        let is_contradicted = self.is_contradicted || self.evidence.roles() == E::TYPE;
        let cost = match self.evidence.looks() {
            _ if self.evidence.has(role) && !is_also_value => like_macro.min(LIKELY),
            _ if self.evidence.has(role) => like_macro.max(LIKELY),
            E::MISSPELT => DOUBTFUL,
            // An attribute is easily taken for a type or a declared name, so these say little.
            E::CAPITALS | E::MARKED
                if role == E::ATTRIBUTE && self.evidence.roles() != E::VALUE && is_contradicted =>
            {
                like_macro.max(FAIR - 1)
            }
            _ if is_contradicted => DOUBTFUL + like_macro,
            E::CAPITALS | E::MARKED => like_macro,
            _ => plain_name,
        };
        self.add(kind, cost);
    }
}

pub(crate) fn readings(place: &mut Place<'_, C>, is_strict: bool, readings: &mut Vec<Reading>) {
    let (token, mut around) = (place.token(), Around(place));
    let (kind, tag) = (K::from_token(token.kind), Tag(token.tag));
    let mut offers = Offers { evidence: E::default(), is_contradicted: false, readings };
    match kind {
        K::LParen | K::RParen | K::EndOfInput => return,
        K::Ident if tag.as_fixed().is_none() => name(&mut around, is_strict, &mut offers),
        K::Colon
            if kinds::names_type(around.kind(1))
                || around.is_type(1)
                || around.kind(2) == K::LBrace =>
        {
            offers.add(K::EnumColon, SURE);
        }
        _ if tag.as_fixed().is_some_and(|it| it != K::AnyToken) => offers.add(kind, PLAIN),
        _ if around.0.text(0).starts_with(|it: char| it == '_' || it.is_ascii_lowercase()) => {
            offers.add(K::AnyWord, PLAIN)
        }
        _ => {}
    }
    // These end a statement or a block even inside an attribute that was left open.
    if !matches!(kind, K::Semicolon | K::LBrace | K::RBrace)
        || around.previous() == K::AnyToken
        || around.previous() == K::HeaderName
    {
        offers.add(K::AnyToken, PLAIN);
    }
}

fn name(around: &mut Around<'_, '_>, is_strict: bool, offers: &mut Offers<'_>) {
    let (previous, next, declared) = (around.previous(), around.kind(1), around.declared(0));
    offers.evidence = around.evidence(0);
    if declared == scopes::TYPEDEF || (is_strict && declared == 0 && offers.evidence.has(E::TYPE)) {
        offers.add(K::TypeName, PLAIN);
        offers.add(K::OtherName, PLAIN);
        offers.add(K::AnyWord, PLAIN);
        if next == K::LParen && around.is_old_style(2) {
            offers.add(K::DefinedName, SURE);
        }
        if !is_strict && offers.evidence.looks_like_macro() {
            offers.add(K::AttributeMacro, FAIR);
        }
        // One branch of a conditional may define as a type what another uses as a variable.
        if !is_strict {
            offers.add(K::Ident, 2 * DOUBTFUL);
        }
        return;
    }
    let is_hiding = offers.evidence.looks() == E::MISSPELT && hides_keyword(around);
    offers.add(K::Ident, if is_hiding { FAIR } else { PLAIN });
    if next == K::LParen && around.is_old_style(2) {
        offers.add(K::DefinedName, PLAIN);
    }
    if matches!(previous, K::LParen | K::Comma) && matches!(next, K::Comma | K::RParen) {
        let is_definition =
            around.after_names(0).is_some_and(|after| around.kind(after) == K::LBrace)
                && !offers.evidence.has(E::TYPE);
        if is_strict || declared != 0 || is_definition || around.is_old_style(0) {
            offers.add(K::OldStyleParam, PLAIN);
        }
    }
    if is_strict {
        return;
    }
    offers.is_contradicted = declared != 0 || offers.evidence.roles() == E::VALUE;
    if let Some(keyword) = Tag(around.0.token().tag).as_keyword() {
        offers.add(keyword, SURE);
    }
    if next == K::Colon && matches!(previous, K::LBrace | K::Comma) && !around.starts_statement() {
        offers.add(K::OtherName, SURE);
    }
    if next == K::LParen {
        calls::readings(around, previous, offers);
    } else {
        bare_name(around, previous, next, offers);
    }
    if matches!(previous, K::LParen | K::Comma) {
        offers.add(K::OldStyleParam, SURE);
    }
}

fn bare_name(around: &mut Around<'_, '_>, previous: K, next: K, offers: &mut Offers<'_>) {
    let evidence = offers.evidence;
    let ends_line = around.0.starts_line(1);
    if kinds::is_boundary(previous) && is_alone_on_line(around, evidence) {
        offers.add(K::ItemMacro, PLAIN);
    }
    in_place_of_marks(around, previous, 1, offers);
    let type_cost = match next {
        _ if is_half_typed(around, evidence) && next != K::Star => (FAIR, FAIR + 2),
        K::Ident if around.starts_type(1) && !around.is_like_attribute(1) => (SURE, SURE),
        K::Ident | K::Star | K::RParen | K::Comma | K::LBracket | K::Semicolon | K::Colon => {
            (PLAIN, PLAIN)
        }
        _ if kinds::is_qualifier(next) || kinds::is_attribute(next) => (PLAIN, PLAIN),
        _ => (LIKELY, LIKELY),
    };
    offers.weigh(K::TypeName, E::TYPE, type_cost);
    offers.weigh(K::AttributeMacro, E::ATTRIBUTE, attribute_cost(around, previous, 1));

    if kinds::is_boundary(previous) || previous == K::RParen {
        let is_whole = ends_line || next == K::RBrace || kinds::starts_statement(next);
        offers.weigh(
            K::ItemMacro,
            E::STATEMENT,
            if is_whole { (PLAIN, FAIR) } else { (LIKELY, DOUBTFUL) },
        );
        offers.weigh(
            K::StatementMacro,
            E::STATEMENT,
            if is_whole { (SURE, DOUBTFUL) } else { (FAIR, 2 * DOUBTFUL) },
        );
        if next == K::LBrace {
            offers.weigh(K::FunctionMacro, E::FUNCTION, (PLAIN, DOUBTFUL));
            offers.weigh(K::HeaderMacro, E::LOOP | E::IF, (PLAIN, FAIR));
        } else {
            offers.weigh(K::HeaderMacro, E::LOOP | E::IF, (FAIR, 2 * DOUBTFUL));
        }
    } else if next == K::Semicolon && kinds::starts_specifier(previous) {
        offers.weigh(K::ItemMacro, E::STATEMENT, (LIKELY, DOUBTFUL));
    }
    if (kinds::is_storage(previous) || kinds::is_qualifier(previous))
        && matches!(next, K::Eq | K::Semicolon | K::Comma | K::LBracket)
    {
        offers.add(K::UntypedName, if evidence.has(E::TYPE) { DOUBTFUL } else { FAIR });
    }
    if matches!(previous, K::LBrace | K::Comma | K::LParen | K::EntryMacro | K::RParen) {
        let is_prefix = around.0.text(0).ends_with('_')
            || (ends_line && matches!(next, K::LBrace | K::Dot | K::LBracket));
        offers.weigh(
            K::EntryMacro,
            E::ENTRY,
            (if is_prefix { LIKELY } else { DOUBTFUL }, 2 * DOUBTFUL),
        );
    }
    offers.weigh(K::StringMacro, E::STRING, string_cost(around, previous, 1));
    if next == K::LBrace && around.awaits_declarator() {
        offers.weigh(K::NameMacro, E::FUNCTION, (LIKELY, 2 * DOUBTFUL));
    }
    // A unit, as in `64 KB`.
    let is_unit = previous == K::Number && around.0.text(0).len() <= 3 && !around.0.starts_line(0);
    offers.weigh(
        K::SuffixMacro,
        E::ENTRY | E::OPERATOR,
        (if is_unit { LIKELY } else { DOUBTFUL }, 3 * DOUBTFUL),
    );
    if evidence.has(E::OPERATOR) {
        offers.add(K::OperatorMacro, PLAIN);
    }
}

/// The costs of a specifier or attribute that the token `next` follows.
pub(super) fn attribute_cost(around: &mut Around<'_, '_>, previous: K, next: usize) -> (u32, u32) {
    let (kind, has_arguments) = (around.kind(next), next > 1);
    let ends_declarator =
        matches!(previous, K::Ident | K::OtherName | K::RBracket | K::Number | K::String);
    if ends_declarator
        && around.0.starts_line(0)
        && around.0.indent(0) <= around.0.previous_indent()
    {
        // More likely the line before lacks its `;` or `,`.
        return (DOUBTFUL, 2 * DOUBTFUL);
    }
    if around.starts_statement() && !around.starts_type(next) && !kinds::starts_specifier(kind) {
        return (FAIR + 4, 2 * DOUBTFUL);
    }
    let is_indented_line =
        around.0.starts_line(next) && around.0.indent(0) > 0 && kinds::is_boundary(previous);
    match kind {
        _ if kinds::starts_specifier(kind) && is_indented_line => (LIKELY + 1, DOUBTFUL),
        _ if kinds::starts_specifier(kind) && around.awaits_declarator() => (PLAIN, DOUBTFUL),
        _ if kinds::starts_specifier(kind) => (PLAIN, LIKELY),
        K::Ident if around.starts_type(next) && around.awaits_type() => {
            let is_sure = around.is_type(next)
                || around.0.text(next).starts_with(|it: char| it.is_ascii_uppercase());
            (
                PLAIN,
                if is_indented_line {
                    DOUBTFUL
                } else if is_sure || around.0.indent(0) == 0 {
                    LIKELY
                } else {
                    FAIR + 4
                },
            )
        }
        K::Ident if around.kind(next + 1) == K::LParen && around.0.indent(0) == 0 => (SURE, FAIR),
        K::Star if previous == K::LParen => (SURE, FAIR),
        K::Semicolon | K::LBrace | K::Ident
            if matches!(previous, K::RParen | K::AttributeMacro) && around.awaits_declarator() =>
        {
            (PLAIN, if around.0.starts_line(0) && around.0.indent(0) == 0 { FAIR } else { LIKELY })
        }
        K::Semicolon | K::Eq | K::Comma | K::RParen if has_arguments => (PLAIN, FAIR + 4),
        K::Semicolon | K::Eq | K::Comma | K::RParen | K::RBrace | K::Colon | K::LBrace => {
            (SURE, DOUBTFUL)
        }
        K::Ident | K::Star | K::LParen | K::AsmKw => (SURE, DOUBTFUL),
        _ => (FAIR, 2 * DOUBTFUL),
    }
}

/// Macros that stand for the parentheses of a condition, or for the end of a declaration.
pub(super) fn in_place_of_marks(
    around: &mut Around<'_, '_>,
    previous: K,
    next: usize,
    offers: &mut Offers<'_>,
) {
    if matches!(previous, K::IfKw | K::WhileKw | K::SwitchKw) {
        let is_hint = around.0.text(0).ends_with("likely") || offers.evidence.has(E::ARGUMENTS);
        let is_macro = is_hint || offers.evidence.looks_like_macro();
        offers.add(
            K::ConditionMacro,
            if is_macro && next > 1 {
                SURE
            } else if is_macro {
                FAIR + 4
            } else {
                2 * DOUBTFUL
            },
        );
    }
    let ends_line = !around.0.starts_line(0) && around.0.starts_line(next);
    if ends_line && matches!(previous, K::RBrace | K::RParen) && around.0.indent(next) == 0 {
        offers.weigh(
            K::EndMacro,
            E::STATEMENT,
            (LIKELY, if previous == K::RBrace && next > 1 { FAIR } else { DOUBTFUL }),
        );
    }
}

/// Whether the string before ends inside a conversion, as in `"%08" FORMAT`.
fn ends_conversion(tail: &str) -> bool {
    let body = tail
        .trim_end_matches('"')
        .trim_end_matches(|it: char| it.is_ascii_digit() || "-+#.*".contains(it));
    body.ends_with('%') && !body.ends_with("%%")
}

/// A piece of a string needs a neighbour that is one.
pub(super) fn string_cost(around: &mut Around<'_, '_>, previous: K, next: usize) -> (u32, u32) {
    let end = around.past(next, |kind| kind == K::Ident);
    if previous == K::String && ends_conversion(around.0.previous_tail()) {
        (PLAIN, PLAIN)
    } else if previous == K::StringMacro || (end > next + 2 && !around.awaits_type()) {
        (PLAIN, FAIR)
    } else if previous == K::String || around.kind(end) == K::String {
        (
            PLAIN,
            if previous == K::String && around.kind(next) == K::String {
                FAIR + 4
            } else {
                DOUBTFUL
            },
        )
    } else if previous == K::RParen
        || around.evidence(next).has(E::STRING)
        || matches!(around.kind(next), K::Colon | K::RParen)
    {
        (FAIR + 4, 3 * DOUBTFUL)
    } else {
        (DOUBTFUL + 4, 3 * DOUBTFUL)
    }
}
