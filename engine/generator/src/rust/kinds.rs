//! Writes `SyntaxKind`, the language type of trees and the hooks.

use lrmend::raw::TableData;

use super::names::{Namespace, code_span};
use super::output::{RustWriter, emit, joined};
use crate::grammar::snake_case;

/// The variant of `SyntaxKind` for each kind.
pub(super) fn variants(table: &TableData) -> Vec<String> {
    let mut namespace =
        Namespace::without(&["ALL", "from_raw", "to_raw", "from_token", "to_token"]);
    let tokens = table.tokens.iter().map(|token| &token.name);
    tokens.chain(table.nodes.iter().map(|it| &it.name)).map(|it| namespace.claim(it)).collect()
}

pub(super) fn emit_kinds(out: &mut RustWriter, table: &TableData, variants: &[String]) {
    out.item("The kinds of token and node.");
    emit!(out, "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]");
    emit!(out, "#[repr(u16)]\n#[non_exhaustive]\npub enum SyntaxKind {{");
    for (kind, variant) in variants.iter().enumerate() {
        emit!(out, "/// {}\n{variant},", describe(table, variants, kind));
    }
    emit!(out, "}}");

    let token_count = table.tokens.len();
    let trivia = table.tokens.iter().zip(variants).filter(|(token, _)| token.is_trivia);
    let is_trivia = match joined(trivia.map(|(_, variant)| format!("Self::{variant}")), " | ") {
        none if none.is_empty() => "false".to_owned(),
        kinds => format!("::core::matches!(self, {kinds})"),
    };
    out.item("Conversions.");
    emit!(out, "impl SyntaxKind {{\nconst ALL: &'static [Self] = &[");
    for row in variants.chunks(6) {
        emit!(out, "{},", joined(row.iter().map(|variant| format!("Self::{variant}")), ", "));
    }
    emit!(
        out,
        "];

        /// The kind with this number in green trees, or `{error}` if there is none.
        pub const fn from_raw(raw: ::lrmend::rowan::SyntaxKind) -> Self {{
            if raw.0 < {kind_count} {{ Self::ALL[raw.0 as usize] }} else {{ Self::{error} }}
        }}

        /// The kind's number in green trees.
        pub const fn to_raw(self) -> ::lrmend::rowan::SyntaxKind {{
            ::lrmend::rowan::SyntaxKind(self as u16)
        }}

        /// The kind of a token that the parser speaks of.
        pub const fn from_token(token: ::lrmend::TokenKind) -> Self {{
            if token.0 < {token_count} {{ Self::ALL[token.0 as usize] }} else {{ Self::{unknown} }}
        }}

        /// The kind as the parser takes it. That of a node gives `TokenKind::UNKNOWN`.
        pub const fn to_token(self) -> ::lrmend::TokenKind {{
            ::lrmend::TokenKind(if self.is_token() {{ self }} else {{ Self::{unknown} }} as u16)
        }}

        /// Whether this is a kind of token and not of node.
        pub const fn is_token(self) -> bool {{
            (self as u16) < {token_count}
        }}

        /// Whether the parser passes over tokens of this kind.
        pub const fn is_trivia(self) -> bool {{
            {is_trivia}
        }}
        }}",
        kind_count = variants.len(),
        error = variants[token_count],
        unknown = variants[1],
    );

    for (from, to, call) in [
        ("SyntaxKind", "::lrmend::TokenKind", "to_token"),
        ("SyntaxKind", "::lrmend::rowan::SyntaxKind", "to_raw"),
        ("::lrmend::TokenKind", "SyntaxKind", "from_token"),
    ] {
        emit!(
            out,
            "\n#[rustfmt::skip]
            impl ::core::convert::From<{from}> for {to} {{
                fn from(kind: {from}) -> Self {{ SyntaxKind::{call}(kind) }}
            }}"
        );
    }
}

fn describe(table: &TableData, variants: &[String], kind: usize) -> String {
    let Some(token) = table.tokens.get(kind) else {
        return match kind - table.tokens.len() {
            0 => "A node that holds the text which a repair deleted.".to_owned(),
            _ => "A node.".to_owned(),
        };
    };
    match (kind, &token.literal, token.reading_of) {
        (0, ..) => "The end of the input.".to_owned(),
        (1, ..) => "Text that is no token of the language.".to_owned(),
        (_, _, Some(base)) => {
            format!("A reading of `{}`, which is its kind in trees.", variants[usize::from(base.0)])
        }
        (_, Some(literal), _) => code_span(literal),
        _ if table.layout.tokens().any(|it| usize::from(it.0) == kind) => {
            "A layout token, which has no text and stands in no tree.".to_owned()
        }
        _ if token.is_trivia => "Trivia.".to_owned(),
        _ => format!("A token: {}.", code_span(&token.display.replace('`', ""))),
    }
}

pub(super) fn emit_language(out: &mut RustWriter) {
    out.item("The language of this grammar's trees, for `Parse::syntax` and `rowan`.");
    emit!(
        out,
        "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Lang {{}}

        #[rustfmt::skip]
        impl ::lrmend::rowan::Language for Lang {{
            type Kind = SyntaxKind;
            fn kind_from_raw(raw: ::lrmend::rowan::SyntaxKind) -> SyntaxKind {{
                SyntaxKind::from_raw(raw)
            }}
            fn kind_to_raw(kind: SyntaxKind) -> ::lrmend::rowan::SyntaxKind {{ kind.to_raw() }}
        }}"
    );
    for (name, doc) in [("Node", "A node"), ("Token", "A token"), ("Element", "A node or a token")]
    {
        out.item(&format!("{doc} of the untyped tree."));
        emit!(out, "pub type Syntax{name} = ::lrmend::rowan::Syntax{name}<Lang>;");
    }
}

pub(super) fn emit_hooks(out: &mut RustWriter, table: &TableData) {
    if table.hooks.is_empty() {
        return;
    }
    out.item("The numbers of the names after `@`.");
    emit!(out, "pub(crate) mod hook {{");
    let mut namespace = Namespace::without(&[]);
    for (number, hook) in table.hooks.iter().enumerate() {
        let name = namespace.claim(&snake_case(hook).to_uppercase());
        emit!(out, "pub(crate) const {name}: u8 = {number};");
    }
    emit!(out, "}}");
}
