//! Questions about the tokens round a name. Tokens are counted from the name, which is 0.

use lrmend::language::Place;

use super::{Evidence, Tag, kinds, spelling};
use crate::{C, SyntaxKind as K, scopes};

/// Past so many tokens of arguments, the end of an item in the margin shows that a `)` is lost.
const LONG_GROUP: usize = 1000;
/// The deepest parentheses in arguments that are looked through, which is also clang's limit.
const DEEPEST_GROUP: usize = 256;
/// The longest run of qualifiers, stars or parameters that is looked past.
const LONGEST_RUN: usize = 8;
/// How far the names of an old-style definition are followed, and then their declarations.
const MOST_OLD_STYLE_TOKENS: usize = 64;
/// How many bytes between two tokens are searched for a blank line. A comment there may be long.
const LONGEST_GAP: usize = 256;
/// A `*` this early in an argument is taken for a pointer's, as in `const word *p`. A later one
/// is rather a product's.
const LATEST_POINTER: usize = 3;

/// The parenthesised tokens after a name.
#[derive(Default)]
pub(super) struct Group {
    /// The token after the closing parenthesis.
    pub(super) after: usize,
    pub(super) has_string: bool,
    pub(super) empty_arguments: usize,
    /// An argument is an operator on its own, a block or a statement.
    pub(super) has_code: bool,
    /// An argument starts as no expression does.
    pub(super) has_fragment: bool,
    /// It looks like a list of parameters.
    pub(super) has_declaration: bool,
    /// It starts as only the rest of an expression or a list does: `(, b)` or `(|| b)`.
    pub(super) is_tail: bool,
}

impl Group {
    /// Whether it is `()`, as tokens 1 and 2.
    pub(super) fn is_empty(&self) -> bool {
        self.after == 3
    }
}

/// A name's place, with the questions that C asks of it.
pub(super) struct Around<'p, 'a>(pub(super) &'p mut Place<'a, C>);

impl Around<'_, '_> {
    /// A name that may be a keyword counts as that keyword.
    #[inline(always)]
    pub(super) fn kind(&mut self, ahead: usize) -> K {
        let token = self.0.peek(ahead);
        Tag(token.tag).as_keyword().unwrap_or(K::from_token(token.kind))
    }

    #[inline]
    pub(super) fn previous(&self) -> K {
        K::from_token(self.0.previous())
    }

    #[inline]
    pub(super) fn evidence(&mut self, ahead: usize) -> Evidence {
        let token = self.0.peek(ahead);
        Tag(token.tag).evidence() | Evidence::from_bits(self.0.note(token.name))
    }

    /// Whether a statement may start at the name.
    #[inline]
    pub(super) fn starts_statement(&self) -> bool {
        self.0.may_take(K::ReturnKw.into())
    }

    /// Whether the type of a declaration or a cast may stand at the name.
    #[inline]
    pub(super) fn awaits_type(&self) -> bool {
        self.0.may_take(K::TypeName.into())
    }

    /// Whether a declaration has its type, so that attributes and declarators are left.
    #[inline]
    pub(super) fn awaits_declarator(&self) -> bool {
        !self.awaits_type() && !self.starts_statement() && self.0.may_take(K::AttributeKw.into())
    }

    /// Whether a string, or a macro in one, stands before the name.
    pub(super) fn continues_string(&self) -> bool {
        matches!(self.previous(), K::String | K::StringMacro | K::RParen | K::LParen)
            && self.0.may_take(K::String.into())
            && !self.0.may_take(K::Number.into())
    }

    pub(super) fn is_closed_string(&mut self, ahead: usize) -> bool {
        self.kind(ahead) == K::String
            && self.0.text(ahead).strip_suffix('"').is_some_and(|it| it.contains('"'))
    }

    /// Whether a macro that is an entry of a list stands before the name.
    #[inline]
    pub(super) fn follows_entry_macro(&self) -> bool {
        match self.previous() {
            K::RParen => self.0.may_take(K::EntryMacro.into()) && self.0.may_take(K::Ident.into()),
            previous => previous == K::EntryMacro,
        }
    }

    /// The token after the name at `ahead` and its arguments, if it has any.
    pub(super) fn past_arguments(&mut self, ahead: usize) -> Option<usize> {
        match self.kind(ahead + 1) {
            K::LParen => self.past_group(ahead + 1),
            _ => Some(ahead + 1),
        }
    }

    /// Whether the token starts a line that is a call and no more, as a macro that is an item is.
    pub(super) fn is_lone_call(&mut self, ahead: usize) -> bool {
        let is_call = self.kind(ahead) == K::Ident && self.kind(ahead + 1) == K::LParen;
        is_call
            && self.past_group(ahead + 1).is_some_and(|after| {
                self.0.starts_line(after)
                    && self.kind(after) != K::LBrace
                    && (self.0.indent(after) == 0
                        || self.is_like_attribute(ahead) && self.is_like_attribute(after))
                    && !self.is_old_style(ahead + 2)
            })
    }

    /// What the scopes say of the name at `ahead`, or 0 if it is undeclared.
    pub(super) fn declared(&mut self, ahead: usize) -> u16 {
        let name = self.0.peek(ahead).name;
        self.0.declared(name)
    }

    pub(super) fn is_type(&mut self, ahead: usize) -> bool {
        match self.declared(ahead) {
            0 => self.evidence(ahead).has(Evidence::TYPE),
            fact => fact == scopes::TYPEDEF,
        }
    }

    pub(super) fn is_like_attribute(&mut self, ahead: usize) -> bool {
        let evidence = self.evidence(ahead);
        evidence.has(Evidence::ATTRIBUTE)
            || (evidence.looks_like_macro()
                && !self.is_type(ahead)
                && !(evidence.looks() == Evidence::MARKED
                    && spelling::has_width(self.0.text(ahead))))
    }

    /// The first token from `ahead` on that is not of the family.
    pub(super) fn past(&mut self, ahead: usize, family: impl Fn(K) -> bool) -> usize {
        (ahead..ahead + LONGEST_RUN)
            .find(|&at| !family(self.kind(at)))
            .unwrap_or(ahead + LONGEST_RUN)
    }

    /// Whether a declaration's type is still to come at `ahead`.
    pub(super) fn starts_type(&mut self, ahead: usize) -> bool {
        let at = self.past(ahead, kinds::is_qualifier);
        match self.kind(at) {
            K::Ident => {
                let next = self.past(at + 1, kinds::is_qualifier);
                let kind = self.kind(next);
                kind == K::Star
                    || kinds::names_type(kind)
                    || (kind == K::Ident && !self.ends_declarator(at, next))
                    || (kind == K::LParen && self.is_type(at) && !self.is_function(at))
            }
            kind => kinds::names_type(kind) || kinds::is_storage(kind),
        }
    }

    /// Whether the name at `ahead` has parameters that end a declarator, however it is spelt.
    fn is_function(&mut self, ahead: usize) -> bool {
        self.declared(ahead) == 0
            && self.kind(ahead + 2) != K::Star
            && (self.past_arguments(ahead))
                .is_some_and(|next| matches!(self.kind(next), K::Semicolon | K::LBrace))
    }

    /// Whether two names are a declared one and its attribute, as in `count UNUSED;`.
    fn ends_declarator(&mut self, name: usize, next: usize) -> bool {
        let ends = matches!(self.kind(next + 1), K::Semicolon | K::Eq | K::Comma | K::RParen)
            || (self.kind(next + 1) == K::LParen && self.kind(next + 2) == K::LParen);
        ends && self.is_like_attribute(next)
            && !self.is_type(name)
            && !self.evidence(name).looks_like_macro()
    }

    pub(super) fn follows_blank_line(&mut self, ahead: usize) -> bool {
        let gap = self.0.gap(ahead).as_bytes();
        let count = |byte: u8| gap.iter().take(LONGEST_GAP).filter(|&&it| it == byte).count();
        // A line ends in either of these, or in both.
        count(b'\n').max(count(b'\r')) > 1
    }

    /// Whether the token starts a line that is indented more than the name's.
    pub(super) fn is_indented(&mut self, ahead: usize) -> bool {
        self.0.starts_line(ahead) && self.0.indent(ahead) > self.0.indent(0)
    }

    /// The group that token 1 opens, if it is closed.
    pub(super) fn group(&mut self) -> Option<Group> {
        self.group_at(1)
    }

    /// The token after the group that `open` opens, if that is closed and its braces match.
    fn past_group(&mut self, open: usize) -> Option<usize> {
        past_parentheses(self.0, open, true)
    }

    /// The group that the token `open` opens. Only its own arguments count, not nested ones.
    pub(super) fn group_at(&mut self, open: usize) -> Option<Group> {
        let (mut group, mut depth) =
            (Group { after: self.past_group(open)?, ..Group::default() }, 0);
        let (mut last, mut argument_len, mut has_assignment) = (K::LParen, 0, false);
        let mut first = K::LParen;
        for at in open + 1..group.after {
            let kind = self.kind(at);
            if depth == 0 {
                let ends_argument = matches!(kind, K::Comma | K::RParen);
                let is_first = at == open + 1;
                first = if argument_len == 0 { kind } else { first };
                group.empty_arguments += usize::from(
                    ends_argument && argument_len == 0 && (!is_first || kind == K::Comma),
                );
                group.has_code |= match argument_len {
                    0 => kind == K::LBrace || kinds::starts_statement(kind),
                    _ if ends_argument => {
                        matches!(last, K::Semicolon | K::Colon)
                            || (argument_len <= 2
                                && kinds::is_operator(first)
                                && kinds::is_operator(last))
                    }
                    _ => {
                        kind == K::Semicolon
                            && (has_assignment || last == K::RParen && self.0.starts_line(at + 1))
                    }
                };
                group.has_fragment |= argument_len == 0
                    && (kinds::starts_specifier(kind)
                        || matches!(kind, K::LBracket | K::Hash)
                        || (kinds::is_operator(kind)
                            && !kinds::is_prefix_operator(kind)
                            && (!is_first || kind == K::Dot || updates(kind)))
                        || (kind == K::Unknown
                            && self.0.text(at).starts_with(|it: char| it.is_ascii_digit())));
                group.is_tail |= is_first
                    && (matches!(kind, K::Comma | K::Plus)
                        || (kinds::is_operator(kind) && !kinds::is_prefix_operator(kind)));
                // An operand of `asm` is named so: `%[name]`.
                group.has_fragment |= (argument_len, last, kind) == (1, K::Percent, K::LBracket);
                // A declaration with a value, as in `word i = 0` or `word *p = 0`.
                group.has_fragment |= matches!((argument_len, last), (1, K::Ident) | (2, K::Star))
                    && (first, kind) == (K::Ident, K::Ident)
                    && self.kind(at + 1) == K::Eq;
                group.has_declaration |= kinds::starts_specifier(kind)
                    || (kind == K::Ident
                        && (last == K::Ident
                            || (last == K::Star && argument_len <= LATEST_POINTER)));
                has_assignment |= kinds::is_assignment(kind);
                argument_len = if ends_argument { 0 } else { argument_len + 1 };
            }
            match kind {
                K::LParen | K::LBrace => depth += 1,
                K::RParen | K::RBrace => depth -= 1,
                K::String => group.has_string = true,
                _ => {}
            }
            last = kind;
        }
        Some(group)
    }

    /// If the tokens from `first` are names between commas and then `)`, the token after that.
    pub(super) fn after_names(&mut self, first: usize) -> Option<usize> {
        let mut at = first;
        while at < first + MOST_OLD_STYLE_TOKENS
            && self.kind(at) == K::Ident
            && self.declared(at) != scopes::TYPEDEF
        {
            match self.kind(at + 1) {
                K::Comma => at += 2,
                kind => return (kind == K::RParen).then_some(at + 2),
            }
        }
        None
    }

    /// Whether the names from `first` are a function's parameters, declared after the list.
    pub(super) fn is_old_style(&mut self, first: usize) -> bool {
        let Some(after) = self.after_names(first) else { return false };
        let names: Vec<_> = (first..after).step_by(2).map(|at| self.0.peek(at).name).collect();
        for at in after..after + MOST_OLD_STYLE_TOKENS {
            match self.kind(at) {
                K::Ident if matches!(self.kind(at - 1), K::StructKw | K::UnionKw | K::EnumKw) => {}
                K::Ident if at > after && names.contains(&self.0.peek(at).name) => {
                    let is_declared = matches!(
                        self.kind(at + 1),
                        K::Semicolon | K::Comma | K::LBracket | K::LParen
                    ) || (self.kind(at + 1) == K::RParen
                        && self.kind(at - 1) == K::Star);
                    return is_declared;
                }
                K::LParen if self.kind(at + 1) != K::Star && self.kind(at - 1) == K::Ident => break,
                K::Semicolon | K::LBrace | K::Eq | K::Comma | K::EndOfInput => break,
                _ => {}
            }
        }
        false
    }
}

/// The token after the parentheses that the token `open` opens, if it does and they are closed.
pub(crate) fn past_parentheses(
    place: &mut Place<'_, C>,
    open: usize,
    braces_must_match: bool,
) -> Option<usize> {
    if place.peek(open).kind != K::LParen.into() {
        return None;
    }
    let (mut depth, mut braces) = (1, 0usize);
    for at in open + 1.. {
        match K::from_token(place.peek(at).kind) {
            K::LParen if depth == DEEPEST_GROUP => {
                place.blame("the limit on nested parentheses in a macro's arguments");
                break;
            }
            K::LParen => depth += 1,
            K::RParen if depth == 1 => return (braces == 0).then_some(at + 1),
            K::RParen => depth -= 1,
            K::RBrace if at > open + LONG_GROUP && ends_definition(place, at) => break,
            K::Semicolon if depth > 1 && at > open + LONG_GROUP && is_in_margin(place, at + 1) => {
                break;
            }
            K::LBrace if braces_must_match => braces += 1,
            K::RBrace if braces_must_match => braces = braces.checked_sub(1)?,
            K::EndOfInput => break,
            _ => {}
        }
    }
    None
}

/// Whether a `}` is in the margin and neither a `)` nor a `,` follows it, as one would in arguments.
fn ends_definition(place: &mut Place<'_, C>, at: usize) -> bool {
    is_in_margin(place, at)
        && !matches!(K::from_token(place.peek(at + 1).kind), K::RParen | K::Comma)
}

fn is_in_margin(place: &mut Place<'_, C>, at: usize) -> bool {
    place.starts_line(at) && place.indent(at) == 0
}

/// A `=` may have lost its variable. An operator such as `+=` is rather handed to a macro.
fn updates(kind: K) -> bool {
    kinds::is_assignment(kind) && kind != K::Eq
}
