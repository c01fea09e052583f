//! The reading of a name that is tried first. It decides where several would parse.

use lrmend::language::Place;

use super::declarators::{self, declares_pointer};
use super::lookahead::Around;
use super::{Evidence as E, Tag, kinds, proof, uses};
use crate::{C, SyntaxKind as K, scopes};

#[inline]
pub(crate) fn guess(c: &C, place: &mut Place<'_, C>) -> K {
    let (token, is_strict) = (place.token(), c.is_strict);
    if let Some(reading) = Tag(token.tag).as_fixed() {
        return reading;
    }
    let (declared, mut around) = (place.declared(token.name), Around(place));
    if declared == scopes::VARIABLE {
        return K::Ident;
    }
    match around.previous() {
        K::Dot | K::Arrow | K::GotoKw => K::Ident,
        K::StructKw | K::UnionKw | K::EnumKw if !Tag(token.tag).evidence().has(E::ATTRIBUTE) => {
            K::Ident
        }
        _ if declared == scopes::TYPEDEF
            || (is_strict && Tag(token.tag).evidence().has(E::TYPE)) =>
        {
            // Before `:` it is a label or a bit-field if it can be. `const T : 3` leaves it a type.
            if around.kind(1) == K::Colon { K::OtherName } else { K::TypeName }
        }
        _ if is_strict => K::Ident,
        previous => match Tag(token.tag).as_keyword() {
            Some(keyword) => contextual_keyword(&mut around, keyword, previous),
            None => unknown_name(c, &mut around, previous),
        },
    }
}

/// A word such as `bool` or `asm` is a keyword, unless it stands where only a name can.
fn contextual_keyword(around: &mut Around<'_, '_>, keyword: K, previous: K) -> K {
    let next = around.kind(1);
    let is_keyword = match keyword {
        K::TrueKw | K::FalseKw | K::NullptrKw => true,
        K::BoolKw => !matches!(next, K::Eq | K::Dot | K::Arrow),
        K::ExtendedType => next != K::Semicolon || !kinds::names_type(previous),
        K::ConstexprKw | K::ThreadLocalKw => next == K::Ident || kinds::starts_specifier(next),
        K::AsmKw => matches!(next, K::LParen | K::VolatileKw | K::InlineKw | K::GotoKw),
        _ => next == K::LParen && !(kinds::names_type(previous) && keyword != K::AlignasKw),
    };
    if is_keyword { keyword } else { K::Ident }
}

#[inline(never)]
fn unknown_name(c: &C, around: &mut Around<'_, '_>, previous: K) -> K {
    let next = around.kind(1);
    let evidence = around.evidence(0);
    if evidence.looks() == E::MISSPELT && !evidence.has(E::TYPE | E::ATTRIBUTE) {
        return match next {
            K::Ident | K::Star if uses::is_recurring_type(around) => K::TypeName,
            _ if uses::hides_keyword(around) => K::Unknown,
            _ => K::Ident,
        };
    }
    let follows_entry =
        matches!(previous, K::EntryMacro | K::RParen) && around.follows_entry_macro();
    let is_known_entry = evidence.has(E::ENTRY)
        && kinds::precedes_entry(previous)
        && around.0.may_take(K::EntryMacro.into())
        && (!evidence.has(E::VALUE | E::STATEMENT) || proof::follows_itself(around));
    if (follows_entry || is_known_entry) && proof::continues_entries(around, evidence) {
        return K::EntryMacro;
    }
    if matches!(previous, K::RBrace | K::RParen | K::TrailingMacro)
        && around.0.may_take(K::TrailingMacro.into())
        && (previous != K::RParen || !around.0.may_take(K::Ident.into()))
        && declarators::are_trailing_attributes(around)
    {
        return K::TrailingMacro;
    }
    if evidence.roles() == E::VALUE && next != K::LParen {
        return K::Ident;
    }
    if around.starts_statement()
        && let Some(header) = known_header(evidence)
    {
        return header;
    }
    match next {
        K::LParen if declarators::is_attribute_before_declarator(c, around, evidence) => {
            K::AttributeMacro
        }
        K::LParen if heads_run_of_items(around, evidence) => K::ItemMacro,
        K::LParen if heads_run_of_strings(around, evidence) => K::StringMacro,
        K::LParen => before_parenthesis(around, evidence),
        K::Star => before_star(around, evidence, previous),
        K::RParen if previous == K::LParen => in_parentheses(around, evidence),
        K::String if evidence.has(E::STRING) || evidence.looks_like_macro() => K::StringMacro,
        K::Ident => before_word(around, evidence, previous),
        _ if kinds::starts_specifier(next) => before_word(around, evidence, previous),
        K::RParen | K::Comma | K::LBracket
            if evidence.roles() == E::TYPE && previous != K::Star =>
        {
            K::TypeName
        }
        _ => K::Ident,
    }
}

/// The reading of a macro whose one known role is to head a statement.
fn known_header(evidence: E) -> Option<K> {
    let roles = [(E::LOOP, K::LoopMacro), (E::IF, K::IfMacro), (E::CASE, K::CaseMacro)];
    roles.into_iter().find(|&(role, _)| evidence.roles() == role).map(|(_, reading)| reading)
}

fn before_parenthesis(around: &mut Around<'_, '_>, evidence: E) -> K {
    let starts_statement = around.starts_statement();
    let may_be_pointer = around.kind(2) == K::Star
        || (!starts_statement && around.kind(2) == K::Ident && around.kind(3) != K::RParen);
    if may_be_pointer && around.awaits_type() && declares_pointer(around) {
        return K::TypeName;
    }
    if evidence.roles() == E::TYPE
        && around.awaits_type()
        && !evidence.has(E::ARGUMENTS)
        && !evidence.looks_like_macro()
    {
        return K::TypeName;
    }
    if evidence.has(E::TYPE)
        && evidence.has(E::ARGUMENTS)
        && around.awaits_type()
        && around.group().is_some_and(|it| matches!(around.kind(it.after), K::Ident | K::Star))
    {
        return K::TypeMacro;
    }
    // A function cannot return a function or an array, so `PREFIX(open)(int a)` makes a name.
    if evidence.looks_like_macro()
        && around.awaits_declarator()
        && around.kind(2) != K::Star
        && around.kind(2) != K::LParen
        && around.group().is_some_and(|it| {
            matches!(around.kind(it.after), K::LParen | K::LBracket)
                && !around.0.starts_line(it.after)
        })
    {
        return K::NameMacro;
    }
    if !starts_statement || !evidence.looks_like_macro() {
        return K::Ident;
    }
    let Some(group) = around.group() else { return K::Ident };
    match around.kind(group.after) {
        K::Semicolon if !evidence.has(E::VALUE | E::STATEMENT | E::ATTRIBUTE) => K::CalledMacro,
        K::Ident if heads_run_of_statements(around, evidence, group.after) => K::StatementMacro,
        // `LIST_OF(int) *a;`, since nobody drops a product.
        K::Star
            if !around.0.starts_line(group.after)
                && around.kind(group.after + 1) == K::Ident
                && matches!(around.kind(group.after + 2), K::Semicolon | K::Comma | K::Eq) =>
        {
            K::TypeMacro
        }
        _ => K::Ident,
    }
}

/// Macros that may be whole items would also parse as attributes of the declaration after them,
/// each at the price of a search.
fn heads_run_of_items(around: &mut Around<'_, '_>, evidence: E) -> bool {
    // A macro that may be empty has every role, and is mostly an attribute that is turned off.
    let may_be_item = |evidence: E| {
        evidence.has(E::STATEMENT | E::ENTRY)
            && evidence.has(E::ARGUMENTS)
            && !evidence.has(E::STRING)
    };
    may_be_item(evidence)
        && around.0.may_take(K::ItemMacro.into())
        && around.0.starts_line(0)
        && around.is_lone_call(0)
        && around.past_arguments(0).is_some_and(|next| {
            around.follows_blank_line(next)
                || (may_be_item(around.evidence(next)) && around.is_lone_call(next))
        })
}

/// Macros that are strings would also parse as a call and its suffixes, until a literal ends them.
fn heads_run_of_strings(around: &mut Around<'_, '_>, evidence: E) -> bool {
    evidence.has(E::STRING) && around.previous() == K::Eq && proof::follows_itself(around)
}

/// Macros that follow each other in a block would also parse as the specifiers of a declaration, for
/// a while. The name `next` follows this one and its arguments.
fn heads_run_of_statements(around: &mut Around<'_, '_>, evidence: E, next: usize) -> bool {
    let ends_line = around.0.starts_line(next);
    let is_known = evidence.roles() == E::STATEMENT && (evidence.has(E::ARGUMENTS) || ends_line);
    let is_whole_line = |around: &mut Around<'_, '_>| {
        let end = around.past_arguments(next).filter(|_| around.evidence(next).looks_like_macro());
        end.is_some_and(|it| around.0.starts_line(it) || around.kind(it) == K::Semicolon)
    };
    !around.is_indented(next)
        && (is_known || (ends_line && evidence.roles() == E::default() && is_whole_line(around)))
}

fn before_star(around: &mut Around<'_, '_>, evidence: E, previous: K) -> K {
    if around.awaits_declarator() {
        return if around.is_like_attribute(0) { K::AttributeMacro } else { K::Ident };
    }
    let end = around.past(1, |kind| kind == K::Star || kinds::is_qualifier(kind));
    let is_type = match (previous, around.kind(end)) {
        _ if evidence.has(E::TYPE) => true,
        // No product lacks its second operand.
        (_, K::RParen | K::Comma) => true,
        // `for (T *p = 0`, since no product is assigned to.
        (K::LParen, K::Ident) => around.kind(end + 1) == K::Eq,
        (_, K::Ident | K::LParen) if kinds::is_boundary(previous) => {
            return if is_alone_on_line(around, evidence) {
                K::StatementMacro
            } else {
                K::TypeName
            };
        }
        _ => kinds::starts_specifier(previous),
    };
    if is_type { K::TypeName } else { K::Ident }
}

/// `(name)` is a cast if only an operand can follow, and else goes by evidence and spacing.
fn in_parentheses(around: &mut Around<'_, '_>, evidence: E) -> K {
    if around.0.may_take(K::OldStyleParam.into())
        && !evidence.has(E::TYPE)
        && (around.kind(2) == K::LBrace || around.is_old_style(0))
    {
        return K::OldStyleParam;
    }
    let is_cast = match around.kind(2) {
        _ if evidence.has(E::TYPE) => true,
        K::Ident
        | K::Number
        | K::Char
        | K::String
        | K::Tilde
        | K::Bang
        | K::SizeofKw
        | K::LBrace
        | K::TrueKw
        | K::FalseKw
        | K::NullptrKw
        | K::AlignofKw
        | K::GenericKw
        | K::TypeBuiltin => true,
        K::LParen => around.kind(3) != K::RParen,
        K::PlusPlus | K::MinusMinus => around.kind(3) == K::Ident,
        // A prefix operator hugs its operand, as in `(T) *p`. No number has an address.
        K::Star | K::Amp => {
            around.0.gap(3).is_empty() && !matches!(around.kind(3), K::Number | K::SizeofKw)
        }
        // `(T) -a` and `(T)-1`, but not `(a) - 1`, `(a)-b` or `sizeof(a)-1`.
        K::Minus if around.0.gap(3).is_empty() => {
            let before = around.0.previous_tail().trim_end_matches(['(', ' ']);
            !around.0.gap(2).is_empty()
                || (around.kind(3) == K::Number && !before.ends_with("sizeof"))
        }
        _ => false,
    };
    if is_cast { K::TypeName } else { K::Ident }
}

/// A macro on a line of its own is a whole statement or item, unless it heads a declaration.
pub(super) fn is_alone_on_line(around: &mut Around<'_, '_>, evidence: E) -> bool {
    let is_macro = evidence.has(E::STATEMENT)
        || (evidence.looks_like_macro() && !evidence.has(E::TYPE | E::ATTRIBUTE));
    is_macro
        && around.0.starts_line(1)
        && (around.follows_blank_line(1)
            || (around.0.indent(0) > 0 && !around.is_indented(1))
            // In a block, it is laid out as a directive is.
            || (around.0.indent(0) == 0 && around.starts_statement())
            || evidence.roles() == E::STATEMENT
            || (around.is_like_attribute(1) && around.is_lone_call(1)))
}

/// Before another name or a specifier, it is a type, an attribute or the declared name.
fn before_word(around: &mut Around<'_, '_>, evidence: E, previous: K) -> K {
    let follows_macro = previous == K::RParen && around.starts_statement() && around.awaits_type();
    if (kinds::is_boundary(previous) || follows_macro) && is_alone_on_line(around, evidence) {
        return K::StatementMacro;
    }
    let may_be_attribute = around.is_like_attribute(0);
    // It ends a run of macros, such as the rows of a table.
    if previous == K::RParen
        && may_be_attribute
        && around.0.may_take(K::ItemMacro.into())
        && around.0.starts_line(0)
        && around.follows_blank_line(1)
    {
        return K::ItemMacro;
    }
    if around.awaits_declarator() {
        let next = around.past(1, kinds::is_qualifier);
        let name_follows = match around.kind(next) {
            K::Ident => {
                !around.is_like_attribute(next)
                    || (around.kind(next + 1) == K::LParen && around.starts_type(next + 2))
                    || (evidence.has(E::ATTRIBUTE) && !around.evidence(next).has(E::ATTRIBUTE))
            }
            kind => kind == K::Star || kinds::names_type(kind) || kinds::is_storage(kind),
        };
        return if may_be_attribute && name_follows && !around.0.starts_line(0) {
            K::AttributeMacro
        } else {
            K::Ident
        };
    }
    // A cast declares no name, so one of the two is the type.
    let is_in_cast = previous == K::LParen && !around.0.may_take(K::RegisterKw.into());
    if is_in_cast && around.kind(1) == K::Ident && around.kind(2) == K::RParen && may_be_attribute {
        return K::AttributeMacro;
    }
    if !around.starts_type(1) {
        return if is_half_typed(around, evidence) { K::Ident } else { K::TypeName };
    }
    // Of two names that could be the type, the one that looks less like an attribute is.
    let is_next_attribute = around.kind(1) == K::Ident
        && around.is_like_attribute(1)
        && !around.starts_type(2)
        && (!may_be_attribute
            || (around.evidence(1).has(E::ATTRIBUTE) && !evidence.has(E::ATTRIBUTE)));
    match (is_next_attribute, may_be_attribute) {
        (true, _) => K::TypeName,
        (false, true) => K::AttributeMacro,
        (false, false) if evidence.has(E::TYPE) || uses::is_memory_space(around, 1) => K::TypeName,
        (false, false) => K::Ident,
    }
}

/// A lone word in a block is more often an unfinished line than the type of the next.
pub(super) fn is_half_typed(around: &mut Around<'_, '_>, evidence: E) -> bool {
    around.0.starts_line(1)
        && !evidence.has(E::TYPE)
        && kinds::is_boundary(around.previous())
        && around.0.indent(0) > 0
        && !around.is_indented(1)
}
