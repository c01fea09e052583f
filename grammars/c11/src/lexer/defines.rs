//! Recording the file's macros, and what the body of each says about how it is used.

use std::ops::Range;

use super::Lexer;
use super::directives::Directive;
use super::raw::{Raw, RawToken};
use super::source::RawSource;
use crate::SyntaxKind as K;
use crate::definitions::{BRACKET_MACROS, UNDEFINED, seems_unbalanced};
use crate::names::{Evidence as E, kinds};

/// The tokens of a body that are outside brackets. A bracketed group counts as its opener.
#[derive(Default)]
pub(super) struct Outline {
    has_arguments: bool,
    first: Option<K>,
    last: Option<K>,
    count: usize,
    names: usize,
    /// The tokens inside brackets.
    inner: usize,
    has_type: bool,
    has_operator: bool,
    /// It has a `;`, or a bracket that another macro opens or closes.
    has_statement: bool,
    /// What is known of the first token, if it is a name.
    inherited: E,
}

impl Lexer<'_, '_> {
    /// Takes note of a `#define`. The strict dialect knows no macros.
    pub(super) fn define(&mut self, directive: &Directive) {
        let source = self.source();
        let definition = source.definition(directive).filter(|_| !self.c.is_strict);
        let Some((macro_name, range)) = definition else { return };
        let text = &self.text[range.clone()];
        self.sink.define(&mut self.state.defines, &macro_name.spelling(self.text), text);
        if seems_unbalanced(text) {
            self.note_bracket_macro();
        }
        let outline = Outline::new(source, range, |token| {
            let (name, word) = self.intern(token);
            let defined = self.sink.bindings().get(self.state.defines, name);
            let kind = word.tag().as_keyword().unwrap_or(word.kind());
            (kind, word.tag().with_defined(defined).evidence().inherited())
        });
        // Another branch may define it otherwise, so the roles add up.
        let (name, _) = self.intern(&macro_name);
        let known = self.sink.bindings().get(self.state.defines, name);
        let all = known | outline.evidence().bits();
        if all != known {
            self.state.defines = self.sink.bindings().bind(self.state.defines, name, all);
        }
    }

    pub(super) fn note_bracket_macro(&mut self) {
        self.sink.define(&mut self.state.defines, BRACKET_MACROS, "");
    }

    /// Takes note of an `#undef`, unless a condition may leave the macro as it is.
    pub(super) fn undefine(&mut self, directive: &Directive) {
        let is_certain = !self.c.is_strict && self.state.conditionals.is_outside();
        if let Some((name, _)) = self.source().definition(directive).filter(|_| is_certain) {
            self.sink.define(&mut self.state.defines, &name.spelling(self.text), UNDEFINED);
        }
    }
}

impl Outline {
    /// For the `range` after a macro's name. `word` gives a word's kind and roles.
    pub(super) fn new(
        source: RawSource<'_>,
        range: Range<usize>,
        mut word: impl FnMut(&RawToken) -> (K, E),
    ) -> Outline {
        let has_arguments = source.text.as_bytes().get(range.start) == Some(&b'(');
        let (mut outline, mut depth) = (Outline { has_arguments, ..Outline::default() }, 0usize);
        let mut tokens = source.tokens(range);
        if has_arguments {
            tokens.find(|it| it.raw == Raw::Mark(K::RParen));
        }
        for token in tokens {
            let kind = match token.raw {
                Raw::Mark(kind) => kind,
                Raw::Word if depth == 0 => {
                    let (kind, roles) = word(&token);
                    if outline.count == 0 {
                        outline.inherited = roles;
                    }
                    kind
                }
                Raw::String => K::String,
                _ => K::Number,
            };
            outline.inner += usize::from(depth > 0);
            if depth == 0 {
                outline.first = outline.first.or(Some(kind));
                outline.count += 1;
                outline.names += usize::from(kind == K::Ident);
                outline.has_statement |= matches!(kind, K::Semicolon | K::RParen | K::RBrace);
                outline.has_type |= kinds::names_type(kind);
                outline.has_operator |= kinds::is_operator(kind) && kind != K::Star;
            }
            match kind {
                K::LParen | K::LBrace | K::LBracket => depth += 1,
                K::RParen | K::RBrace | K::RBracket => depth = depth.saturating_sub(1),
                _ => {}
            }
            outline.last = Some(kind);
        }
        outline.has_statement |= depth > 0;
        outline
    }

    pub(super) fn evidence(&self) -> E {
        let arguments = if self.has_arguments { E::ARGUMENTS } else { E::default() };
        arguments | self.role().unwrap_or(self.inherited)
    }

    /// `None` if the macro has the roles of the name that its body starts with.
    pub(super) fn role(&self) -> Option<E> {
        let Some((first, last)) = self.first.zip(self.last) else {
            return Some(E::ATTRIBUTE | E::STATEMENT | E::ENTRY | E::STRING);
        };
        Some(match (first, last) {
            (K::CaseKw | K::DefaultKw, _) => E::CASE,
            (K::LBrace, K::RBrace) => E::STATEMENT | E::VALUE,
            (K::StructKw | K::UnionKw | K::EnumKw, K::RBrace) => E::TYPE,
            (_, K::Semicolon | K::LBrace | K::RBrace | K::Colon) => E::STATEMENT,
            (K::IfKw | K::ElseKw, K::RParen) if self.count <= 3 => E::IF,
            (K::IfKw | K::ElseKw, K::RParen) => E::IF | E::VALUE,
            (K::ForKw | K::WhileKw | K::SwitchKw, K::RParen) | (_, K::ElseKw | K::DoKw) => E::LOOP,
            _ if self.has_statement => E::STATEMENT | E::VALUE,
            (_, K::Comma) | (K::Comma, _) => E::ENTRY | E::ATTRIBUTE,
            (K::Star | K::Slash | K::LtLt | K::Pipe, _) if self.count > 1 => E::OPERATOR | E::VALUE,
            (K::String | K::Hash, _) | (_, K::String) => E::STRING | E::VALUE,
            _ if self.count == 1 && kinds::is_operator(first) => E::OPERATOR | E::ATTRIBUTE,
            _ if self.has_type && last == K::RParen => E::TYPE | E::FUNCTION,
            _ if self.has_type => E::TYPE,
            _ if kinds::starts_specifier(first) && self.names == 0 => E::ATTRIBUTE,
            _ if kinds::starts_specifier(first) => E::default(),
            (K::LBracket, K::RBracket) => E::ATTRIBUTE,
            (K::LParen, K::RParen) if self.count == 1 && self.inner <= 2 => E::default(),
            (K::Ident, _) if self.has_operator => E::VALUE,
            (K::Ident, K::RParen) if self.names > 1 => E::STATEMENT | E::ENTRY | E::ATTRIBUTE,
            (K::Ident, _) if self.names == 1 => return None,
            (K::Ident, _) => E::default(),
            _ => E::VALUE,
        })
    }
}
