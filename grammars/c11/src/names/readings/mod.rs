//! Every way that a token can be read, and how unlikely each is.
//!
//! Each file has functions that say which rows apply at a place, and then the [`rows`] themselves.
//! The order of the offers matters, since the earlier of two equal ones wins.

mod attributes;
mod bare;
mod calls;
mod declarations;
#[cfg(test)]
mod examples;
mod offers;
mod pieces;
mod punctuation;
mod rows;
mod statements;
mod vendors;

use lrmend::language::{Place, Reading};

use self::offers::Offers;
use self::rows::*;
use super::lookahead::Around;
use super::uses::hides_keyword;
use super::{Evidence as E, Tag, declarators, kinds, proof};
use crate::{C, SyntaxKind as K, scopes};

pub(crate) fn readings(c: &C, place: &mut Place<'_, C>, readings: &mut Vec<Reading>) {
    let (token, mut around) = (place.token(), Around(place));
    let (kind, tag) = (K::from_token(token.kind), Tag(token.tag));
    let mut offers = Offers::new(readings);
    match kind {
        K::LParen | K::RParen | K::EndOfInput => return,
        K::Ident if tag.as_fixed().is_none() => name(c, &mut around, &mut offers),
        K::Colon
            if kinds::names_type(around.kind(1))
                || around.is_type(1)
                || around.kind(2) == K::LBrace =>
        {
            offers.add(K::EnumColon, COLON_OF_ENUM);
        }
        K::Unknown if !c.is_strict && around.0.text(0) == "@" => {
            vendors::offer_placement(&mut around, &mut offers);
        }
        K::BoolKw if !c.is_strict && kinds::names_type(around.previous()) => {
            offers.add(K::OtherName, BOOL_AS_NAME);
        }
        K::LBracket if tag.as_fixed() == Some(K::AttributeStart) => {
            offers.add(kind, TOKEN_AS_SPELT);
            offers.add(K::InnerAttributeStart, ATTRIBUTE_IN_DECLARATOR);
        }
        _ if tag.as_fixed().is_some_and(|it| it != K::AnyToken) => offers.add(kind, TOKEN_AS_SPELT),
        _ if around.0.text(0).starts_with(|it: char| it == '_' || it.is_ascii_lowercase()) => {
            offers.add(K::AnyWord, KEYWORD_IN_ATTRIBUTE)
        }
        _ => {}
    }
    // These end a statement or a block even inside an attribute that was left open.
    if !matches!(kind, K::Semicolon | K::LBrace | K::RBrace)
        || around.previous() == K::AnyToken
        || around.previous() == K::HeaderName
    {
        offers.add(K::AnyToken, TOKEN_IN_ARGUMENTS);
    }
}

fn name(c: &C, around: &mut Around<'_, '_>, offers: &mut Offers<'_>) {
    let is_strict = c.is_strict;
    let (previous, next, declared) = (around.previous(), around.kind(1), around.declared(0));
    offers.evidence = around.evidence(0);
    let is_known_type = declared == 0
        && offers.evidence.has(E::TYPE)
        && (is_strict || (offers.evidence == E::TYPE && c.definitions.is_type(around.0.text(0))));
    if declared == scopes::TYPEDEF || is_known_type {
        typedef_name(is_strict, offers);
        // In `typedef int PREFIXED(word);` a macro passes for the declared name.
        if is_strict || next != K::LParen || !offers.evidence.looks_like_macro() {
            return;
        }
    }
    let is_hiding = offers.evidence.looks() == E::MISSPELT && hides_keyword(around);
    if next == K::LParen && declarators::is_attribute_before_declarator(c, around, offers.evidence)
    {
        return offers.add(K::Ident, ATTRIBUTE_AS_NAME);
    }
    offers.add(K::Ident, if is_hiding { NAME_LIKE_KEYWORD } else { ORDINARY_NAME });
    if next == K::LParen && around.is_old_style(2) {
        offers.add(K::DefinedName, OLD_STYLE_FUNCTION);
    }
    if matches!(previous, K::LParen | K::Comma) && matches!(next, K::Comma | K::RParen) {
        let is_definition =
            around.after_names(0).is_some_and(|after| around.kind(after) == K::LBrace)
                && !offers.evidence.has(E::TYPE);
        let follows_name = previous == K::Comma && !around.awaits_type();
        if is_strict || declared != 0 || is_definition || follows_name || around.is_old_style(0) {
            offers.add(K::OldStyleParam, OLD_STYLE_PARAMETER);
        }
    }
    if is_strict {
        return;
    }
    if proof::never_has_semicolon(around) {
        offers.evidence = E::STATEMENT;
    }
    offers.is_contradicted = declared == scopes::VARIABLE || offers.evidence.roles() == E::VALUE;
    if let Some(keyword) = Tag(around.0.token().tag).as_keyword() {
        offers.add(keyword, CONTEXTUAL_KEYWORD);
    }
    if next == K::Colon && matches!(previous, K::LBrace | K::Comma) && !around.starts_statement() {
        offers.add(K::OtherName, OLD_DESIGNATOR);
    }
    if declared == 0 {
        vendors::offer(around, previous, next, offers);
    }
    if next == K::LParen {
        calls::offer(c, around, previous, offers);
    } else {
        bare::offer(around, previous, next, offers);
    }
    if matches!(previous, K::LParen | K::Comma) {
        offers.add(K::OldStyleParam, PARAMETER_WITHOUT_TYPE);
    }
}

fn typedef_name(is_strict: bool, offers: &mut Offers<'_>) {
    offers.add(K::TypeName, TYPEDEF_AS_TYPE);
    offers.add(K::OtherName, TYPEDEF_AS_NEW_NAME);
    offers.add(K::AnyWord, TYPEDEF_IN_ATTRIBUTE);
    if !is_strict && offers.evidence.looks_like_macro() {
        offers.add(K::AttributeMacro, TYPEDEF_AS_ATTRIBUTE);
    }
}

rows! {
    /// Among members the `:` could start a width, so a trial must find the enumerators.
    COLON_OF_ENUM: Flat { cost: SURE } => EnumSpecifier,
        wins at_top "enum e ‹:› int { A };";
    /// Code for compilers from before C99 declares the type itself.
    BOOL_AS_NAME: Flat { cost: PLAIN } => Name,
        wins at_top "typedef unsigned char ‹_Bool›;";
    /// Only what follows the attribute shows that the declarator goes on.
    ATTRIBUTE_IN_DECLARATOR: Flat { cost: SURE } => StdAttribute,
        wins at_top "int f ‹[›[deprecated]] (void);";
    /// Where the reading that the lexer chose does not fit, a token is what it is spelt as.
    TOKEN_AS_SPELT: Flat { cost: PLAIN } => GnuAttribute,
        wins at_top "int a __attribute__((cold,\n#include \"more.h\"\n‹,› used));";
    /// The name of an attribute may be any word.
    KEYWORD_IN_ATTRIBUTE: Flat { cost: PLAIN } => AttributeEntry,
        wins at_top "int f(void) __attribute__((‹const›));";
    /// The cost of arguments that are not parsed lies on their macro, so their length adds none.
    TOKEN_IN_ARGUMENTS: Flat { cost: PLAIN } => MacroArgs,
        wins at_top "REGISTER(‹+›)\n";

    /// A variable, a function or a new name is what ISO C makes of it.
    ORDINARY_NAME: Flat { cost: PLAIN } => Name,
        wins at_top "typedef int ‹bool›;";
    /// The text would parse with the name, but respelling the keyword must be cheaper.
    NAME_LIKE_KEYWORD: Flat { cost: FAIR } => NameRef,
        loses in_body "while (x) «‹brek›→break»;";
    /// Its definition is an attribute's, so the name after it is rather lost.
    ATTRIBUTE_AS_NAME: Flat { cost: DOUBTFUL } => Name,
        loses in_body "#define API __cdecl\nint ‹API› «→x» (int a);";
    /// The parameters are declared after the list, which leaves no doubt.
    OLD_STYLE_FUNCTION: Flat { cost: PLAIN } => Name,
        wins at_top "int ‹f›(a) int a; { return a; }";
    /// In a definition, or if it is a variable, a lone name is no parameter's type.
    OLD_STYLE_PARAMETER: Flat { cost: PLAIN } => Name,
        wins at_top "int f(‹a›, b) { return a; }";
    /// In a prototype it is a type first, unless something speaks against that.
    PARAMETER_WITHOUT_TYPE: Flat { cost: SURE } => Name,
        wins at_top "#define count 1\nint f(‹count›);";
    /// A word that older code may use as a name, where the guess took it for one.
    CONTEXTUAL_KEYWORD: Flat { cost: SURE } => AsmStmt,
        wins in_body "‹asm› const (\"nop\");";
    /// GNU C's old spelling of `.x = 1`.
    OLD_DESIGNATOR: Flat { cost: SURE } => DesignatedInitializer,
        wins at_top "struct s a = { ‹x›: 1 };";

    /// Before `:` the guess is a label or a member, and else it is the type after all.
    TYPEDEF_AS_TYPE: Flat { cost: PLAIN } => TypeRef,
        wins at_top "typedef int t;\nstruct s { const ‹t› : 3; };";
    /// Once a declaration has its type, a typedef name is being declared anew.
    TYPEDEF_AS_NEW_NAME: Flat { cost: PLAIN } => Name,
        wins at_top "typedef int t;\nvoid f(long ‹t›);";
    /// The names of attributes are in no scope.
    TYPEDEF_IN_ATTRIBUTE: Flat { cost: PLAIN } => AttributeEntry,
        wins at_top "typedef int cold;\nvoid f(void) __attribute__((‹cold›));";
    /// A macro in a `typedef` may have been taken for the name that it declares.
    TYPEDEF_AS_ATTRIBUTE: Flat { cost: FAIR } => MacroAttribute,
        wins at_top "typedef int *FAR, a;\nchar ‹FAR› *p;";
}
