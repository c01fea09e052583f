//! Directives: finding them in code, and lexing each as an island of its own.

use std::ops::Range;

use super::raw::{Raw, RawToken};
use super::source::RawSource;
use super::{Lexer, State, scan};
use crate::SyntaxKind as K;
use crate::names::Tag;

/// A directive's line, from its `#`.
pub(super) struct Directive {
    /// `None` if there is no directive of that name.
    pub(super) node: Option<K>,
    pub(super) range: Range<usize>,
    pub(super) name: Range<usize>,
}

/// Names that a misspelt directive may have been meant as.
const COMMON_NAMES: [&str; 12] = [
    "include", "define", "undef", "ifndef", "ifdef", "endif", "elif", "else", "if", "pragma",
    "error", "line",
];

fn node_of(name: &str, is_strict: bool) -> Option<K> {
    Some(match name {
        "include" => K::IncludeDirective,
        "define" => K::DefineDirective,
        "undef" => K::UndefDirective,
        "if" => K::IfDirective,
        "ifdef" | "ifndef" => K::IfdefDirective,
        "elif" => K::ElifDirective,
        "else" => K::ElseDirective,
        "endif" => K::EndifDirective,
        "line" => K::LineDirective,
        "pragma" => K::PragmaDirective,
        "error" => K::ErrorDirective,
        _ if is_strict => return None,
        "include_next" | "import" => K::IncludeDirective,
        "embed" => K::EmbedDirective,
        "elifdef" | "elifndef" => K::ElifdefDirective,
        "warning" => K::ErrorDirective,
        "ident" | "sccs" | "assert" | "unassert" | "using" => K::OtherDirective,
        _ => return None,
    })
}

impl RawSource<'_> {
    /// The directives in the lines from `at` on. The text between them need not be C.
    pub(super) fn directives(self, mut at: usize) -> impl Iterator<Item = Directive> {
        std::iter::from_fn(move || {
            loop {
                let first = self.next_token(at)?;
                if first.raw == Raw::Mark(K::Hash) {
                    let directive = self.directive_at(&first);
                    at = directive.range.end;
                    return Some(directive);
                }
                at = self.code_line_end(first.start);
            }
        })
    }

    /// The name in a `#define` or an `#undef`, and all that follows it.
    pub(super) fn definition(self, directive: &Directive) -> Option<(RawToken, Range<usize>)> {
        let end = directive.range.end;
        let name = self.tokens(directive.name.end..end).next().filter(|it| it.raw == Raw::Word)?;
        let start = scan::past_splices(self.text.as_bytes(), name.end).min(end);
        Some((name, start..end))
    }

    pub(super) fn directive_at(self, hash: &RawToken) -> Directive {
        let range = hash.start..self.code_line_end(hash.end);
        let first = self.tokens(hash.end..range.end).next();
        let node = match &first {
            None => Some(K::OtherDirective),
            Some(word) if word.raw == Raw::Word => {
                node_of(&word.spelling(self.text), self.is_strict)
            }
            Some(line) => (line.raw == Raw::Number).then_some(K::LineDirective),
        };
        Directive { node, name: first.map_or(hash.end..hash.end, |it| it.range()), range }
    }
}

impl Lexer<'_, '_> {
    /// Deals with the directive that `hash` starts. Returns where code goes on, and whether the
    /// directive brings in a file. `None` if the text is not C.
    #[inline(never)]
    pub(super) fn directive(&mut self, hash: &RawToken) -> Option<(usize, bool)> {
        let mut directive = self.source().directive_at(hash);
        if directive.node.is_none() {
            // To an assembler it is a comment.
            if !self.state.is_taken_for_c && self.ends_as_foreign(hash.start) {
                return None;
            }
            directive.node = self.unknown_directive(&directive);
        }
        let node = directive.node.unwrap_or(K::OtherDirective);
        match node {
            K::IfDirective
            | K::IfdefDirective
            | K::ElifDirective
            | K::ElifdefDirective
            | K::ElseDirective
            | K::EndifDirective => return Some((self.conditional(directive), false)),
            K::DefineDirective => self.define(&directive),
            K::UndefDirective => self.undefine(&directive),
            _ => {}
        }
        self.set_aside(node, &directive);
        let is_include = matches!(node, K::IncludeDirective | K::EmbedDirective);
        Some((directive.range.end, is_include && !self.c.is_strict))
    }

    pub(super) fn set_aside(&mut self, node: K, directive: &Directive) {
        let state = State { directive: Some(node), ..State::default() };
        self.sink.island(node.into(), directive.range.clone(), state);
    }

    /// Reports it, and returns the directive that was probably meant.
    #[cold]
    fn unknown_directive(&mut self, directive: &Directive) -> Option<K> {
        let name: String =
            scan::unspliced(&self.text[directive.name.clone()], 0).map(|it| it.1).collect();
        if directive.range.start == 0 && name == "!" && !self.c.is_strict {
            return None;
        }
        let is_word = name.starts_with(|it: char| it.is_ascii_alphabetic())
            && name.len() < 32
            && !name.contains(['\\', '"', '\'']);
        let lower = name.to_ascii_lowercase();
        let meant = COMMON_NAMES
            .into_iter()
            .find(|it| is_word && (lower == *it || crate::names::is_typo(&lower, it)));
        let message = if is_word {
            format!("unknown directive `#{name}`")
        } else {
            "expected directive name after `#`".to_owned()
        };
        match meant {
            Some(meant) => self.sink.error(
                message,
                format!("replace it with `#{meant}`"),
                directive.name.clone(),
                meant,
            ),
            None => self.remove_directive(message, directive),
        }
        node_of(meant?, false)
    }

    pub(super) fn remove_directive(&mut self, message: String, directive: &Directive) {
        self.sink.error(message, "remove the directive".to_owned(), directive.range.clone(), "");
    }

    /// Lexes the island of a directive, all at once.
    pub(super) fn lex_directive(&mut self, node: K) {
        let (text, mut at, mut count) = (self.text, self.sink.offset(), 0);
        let (mut parameters_are_open, mut follows_number) = (false, false);
        loop {
            let start = scan::space(text.as_bytes(), at).0;
            if start == text.len() {
                return self.sink.finish();
            }
            let token = self.source().token_at(start);
            at = token.end;
            if matches!(token.raw, Raw::BlockComment | Raw::LineComment) {
                at = self.comment(&token);
                continue;
            }
            count += 1;
            let awaits_line = count == 2 || (count == 3 && !follows_number);
            follows_number = token.raw == Raw::Number;
            match (node, count, token.raw) {
                (K::PragmaOperator, 1, _) => _ = self.emit(K::DirectiveName, token.range()),
                (K::PragmaOperator, _, Raw::String) => _ = self.literal(&token, &mut at),
                (K::PragmaOperator, _, Raw::Word) => self.body_token(&token),
                (_, 1, _) => _ = self.emit(K::Hash, token.range()),
                (K::LineDirective, 2.., Raw::Number) if awaits_line => self.line_number(&token),
                (_, 2, Raw::Word) => _ = self.emit(K::DirectiveName, token.range()),
                (K::PragmaDirective | K::ErrorDirective | K::OtherDirective, ..) => {
                    at = self.free_text(start)
                }
                (K::IncludeDirective | K::EmbedDirective, 3, Raw::String | Raw::Mark(K::Lt)) => {
                    at = self.header_name(&token)
                }
                (K::DefineDirective, 3, Raw::Word) => {
                    parameters_are_open =
                        text.as_bytes().get(scan::past_splices(text.as_bytes(), at)) == Some(&b'(');
                    self.directive_word(
                        &token,
                        if parameters_are_open { K::MacroWithParams } else { K::Ident },
                    );
                }
                (K::DefineDirective, 4.., _) if !parameters_are_open => self.body_token(&token),
                (K::IfDirective | K::ElifDirective, _, Raw::Word)
                    if token.spelling(text) == "defined" =>
                {
                    self.emit(K::DefinedKw, token.range());
                }
                (.., Raw::Word) => self.directive_word(&token, K::Ident),
                (.., Raw::Mark(kind)) => {
                    parameters_are_open &= kind != K::RParen;
                    self.emit(kind, token.range());
                }
                (K::IfDirective | K::ElifDirective, _, Raw::Stray) => {
                    self.emit(K::Unknown, token.range());
                }
                (
                    K::IfDirective | K::ElifDirective | K::LineDirective,
                    _,
                    Raw::Number | Raw::String | Raw::Char,
                ) => {
                    self.literal(&token, &mut at);
                }
                _ => self.body_token(&token),
            }
        }
    }

    /// A line's number is decimal digits, which need not be a constant: `#line 09`.
    fn line_number(&mut self, token: &RawToken) {
        let spelling = token.spelling(self.text);
        let is_digit = |it: char| it.is_ascii_digit() || (it == '\'' && !self.c.is_strict);
        if let Some(len) = spelling.find(|it| !is_digit(it)) {
            let meant = if len == 0 { "1" } else { spelling[..len].trim_end_matches('\'') };
            let message = "a line number may have only decimal digits".to_owned();
            self.sink.error(message, "write a whole number".to_owned(), token.range(), meant);
        }
        self.emit(K::Number, token.range());
    }

    /// To the preprocessor, a keyword is a name like any other.
    fn directive_word(&mut self, token: &RawToken, reading: K) {
        let (name, _) = self.intern(token);
        self.sink.name(K::Ident.into(), token.range(), name, Tag::fixed(reading).0);
    }

    fn body_token(&mut self, token: &RawToken) {
        let tag = Tag::fixed(K::AnyToken).0;
        match token.raw {
            Raw::Word => {
                let (name, word) = self.intern(token);
                self.sink.name(word.kind().into(), token.range(), name, tag);
            }
            Raw::String if !token.is_closed => _ = self.literal(token, &mut 0),
            Raw::Char if !token.is_closed => {
                _ = self.emit_as(K::Unknown, K::AnyToken, token.range())
            }
            raw => _ = self.emit_as(raw.kind(), K::AnyToken, token.range()),
        }
    }

    /// The rest of the line, up to the comments that end it.
    fn free_text(&mut self, start: usize) -> usize {
        let end = self
            .source()
            .tokens(start..self.text.len())
            .last()
            .map_or(self.text.len(), |last| last.end);
        self.emit(K::DirectiveText, start..end);
        end
    }

    /// In a header's name, neither a backslash nor `//` means anything.
    fn header_name(&mut self, opener: &RawToken) -> usize {
        let closer = if opener.raw == Raw::String { "\"" } else { ">" };
        let body = self.text[opener.start..]
            .find(['"', '<'])
            .map_or(opener.end, |len| opener.start + len + 1);
        let rest = &self.text[body..];
        let end = rest.find(closer).map(|len| body + len + 1).unwrap_or_else(|| {
            let end = body
                + rest
                    .find(|it: char| it.is_whitespace() || "\">".contains(it))
                    .unwrap_or(rest.len());
            let wrong = usize::from(self.text[end..].starts_with(['"', '>']));
            let repair = format!("close it with `{closer}`");
            self.sink.error(
                "unterminated header name".to_owned(),
                repair,
                end..end + wrong,
                closer,
            );
            end + wrong
        });
        if rest.starts_with(closer) {
            self.sink.error(
                "empty header name".to_owned(),
                "insert a name".to_owned(),
                body..body,
                "x",
            );
        }
        self.emit(K::HeaderName, opener.start..end);
        end
    }
}
