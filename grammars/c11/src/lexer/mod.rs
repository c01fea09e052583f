//! From text to tokens. Directives and branches that are not parsed in line are set aside here.

mod balance;
mod branches;
mod condition;
mod conditionals;
mod defines;
mod directives;
mod foreign;
mod line_markers;
mod literals;
mod numbers;
pub(crate) mod outside;
mod pragmas;
mod raw;
mod scan;
mod source;
mod words;

use std::ops::Range;

use conditionals::Conditionals;
pub use line_markers::{LineMarkers, Origin};
use lrmend::TokenKind;
use lrmend::language::{NameId, Scope, Sink};
use raw::{Raw, RawToken};
pub(crate) use scan::unspliced;
use source::RawSource;
use words::Word;

use crate::names::{Tag, kinds};
use crate::{C, SyntaxKind as K};

/// All that the lexer remembers between two tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// Set in the island of a directive, to the kind of its node.
    directive: Option<K>,
    /// The macros so far, with their definitions and their roles.
    pub(crate) defines: Scope,
    conditionals: Conditionals,
    previous: TokenKind,
    /// The start of the code has shown no other language.
    is_taken_for_c: bool,
}

struct Lexer<'a, 'b> {
    c: &'a C,
    text: &'b str,
    state: &'a mut State,
    sink: &'a mut Sink<'b, State>,
}

/// What a word has turned out to be.
enum LexedWord {
    Token(K),
    /// The start of text that the grammar does not see.
    Aside,
    /// The same, for all the text that is left.
    Rest,
}

pub(crate) fn lex(c: &C, state: &mut State, sink: &mut Sink<'_, State>) {
    let mut lexer = Lexer { c, text: sink.text(), state, sink };
    match lexer.state.directive {
        Some(node) => lexer.lex_directive(node),
        None => lexer.lex_code(),
    }
}

impl<'b> Lexer<'_, 'b> {
    #[inline(always)]
    fn source(&self) -> RawSource<'b> {
        RawSource { text: self.text, is_strict: self.c.is_strict }
    }

    fn lex_code(&mut self) {
        let (text, mut at) = (self.text, self.sink.offset());
        let (mut starts_line, mut follows_include) = (at == 0, false);
        if at == 0 && text.starts_with('\u{feff}') {
            at = '\u{feff}'.len_utf8();
        }
        if starts_line && let Some(message) = self.c.definitions.included.complaint() {
            self.pass_limit(message, 0..0);
        }
        loop {
            let (start, has_line_break) = scan::space(text.as_bytes(), at);
            if start == text.len() {
                return self.finish();
            }
            starts_line |= has_line_break;
            let token = self.source().token_at(start);
            at = token.end;
            if token.seen > 0 {
                self.sink.depends_on(token.seen);
            }
            if !self.state.is_taken_for_c
                && !matches!(token.raw, Raw::BlockComment | Raw::LineComment | Raw::Mark(K::Hash))
                && self.ends_as_foreign(start)
            {
                return;
            }
            let kind = match token.raw {
                Raw::Word => match self.word(&token, &mut at) {
                    LexedWord::Token(kind) => kind,
                    LexedWord::Aside => {
                        starts_line = false;
                        continue;
                    }
                    LexedWord::Rest => return,
                },
                Raw::Mark(K::Hash) if starts_line => {
                    let Some((end, is_include)) = self.directive(&token) else { return };
                    (at, follows_include) = (end, follows_include | is_include);
                    continue;
                }
                _ if follows_include && let Some(kind) = self.after_include(&token) => kind,
                Raw::Mark(K::LBracket) if !self.c.is_strict => self.left_bracket(&token),
                Raw::Mark(kind) => self.emit(kind, token.range()),
                Raw::BlockComment | Raw::LineComment => {
                    at = self.comment(&token);
                    continue;
                }
                Raw::Stray if self.ends_at_objective_c_item(&token) => return,
                // MS-DOS ended text files with this.
                Raw::Stray if &text[start..] == "\u{1a}" => continue,
                Raw::Stray => self.emit(K::Unknown, token.range()),
                Raw::Number | Raw::String | Raw::Char => self.literal(&token, &mut at),
            };
            (starts_line, follows_include) = (false, false);
            match kind {
                K::RBrace => self.state.conditionals.balance.close_brace(text.as_bytes(), start),
                _ => self.state.conditionals.balance.deepen(balance::weight(kind)),
            }
            self.state.conditionals.balance.has_tokens = true;
            self.state.previous = kind.into();
            if self.is_done() {
                return;
            }
        }
    }

    /// Reports that the text is past a limit. No edit would mend that, so the repair changes nothing.
    #[cold]
    fn pass_limit(&mut self, message: String, range: Range<usize>) {
        let help = "errors after this one may be false".to_owned();
        self.sink.error(message, help, range.clone(), &self.text[range]);
    }

    /// Whether enough has been lexed for now.
    fn is_done(&mut self) -> bool {
        if self.sink.is_full() {
            self.state.conditionals.pause();
        }
        self.sink.is_full()
    }

    #[inline(always)]
    fn emit(&mut self, kind: K, range: Range<usize>) -> K {
        self.sink.token(kind.into(), range);
        kind
    }

    /// Adds a token whose reading the lexer knows.
    fn emit_as(&mut self, kind: K, reading: K, range: Range<usize>) -> K {
        self.sink.ambiguous(kind.into(), range, Tag::fixed(reading).0);
        kind
    }

    #[inline(always)]
    fn intern(&mut self, token: &RawToken) -> (NameId, Word) {
        let classify = |word: &str| words::classify(self.c, word).0;
        let (name, word) = match token.has_splice {
            false => self.sink.intern(token.range(), classify),
            true => self.sink.intern_str(&token.spelling(self.text), classify),
        };
        (name, Word(word))
    }

    fn word(&mut self, token: &RawToken, at: &mut usize) -> LexedWord {
        let (name, word) = self.intern(token);
        if word.leads_text()
            && let Some(lexed) = self.leading_word(word, token, at)
        {
            return lexed;
        }
        if word.kind() != K::Ident {
            return LexedWord::Token(self.emit(word.kind(), token.range()));
        }
        let tag = word.tag().with_defined(self.sink.bindings().get(self.state.defines, name));
        self.sink.name(K::Ident.into(), token.range(), name, tag.0);
        LexedWord::Token(K::Ident)
    }

    /// `None` if the word turns out to be a name, and takes no text with it.
    #[cold]
    fn leading_word(&mut self, word: Word, token: &RawToken, at: &mut usize) -> Option<LexedWord> {
        let spelling = token.spelling(self.text);
        if word.kind() == K::AsmKw {
            Some(LexedWord::Token(self.asm(token, at)))
        } else if words::is_pragma(self.c, &spelling) {
            *at = self.pragma(token)?;
            Some(LexedWord::Aside)
        } else if foreign::opens_cpp_item(&spelling) {
            self.ends_at_cpp_item(token).then_some(LexedWord::Rest)
        } else {
            self.note_bracket_macro();
            None
        }
    }

    /// Microsoft's `__asm` is followed by a block or a line that is not C, and SDCC's by all the text
    /// up to `__endasm`.
    #[cold]
    fn asm(&mut self, keyword: &RawToken, at: &mut usize) -> K {
        self.emit(K::AsmKw, keyword.range());
        let bytes = self.text.as_bytes();
        let (start, has_line_break) = scan::space(bytes, keyword.end);
        let rest = &self.text[start..];
        let is_gnu =
            ["_", "volatile", "inline", "goto", "const"].iter().any(|it| rest.starts_with(it));
        let end = match bytes.get(start) {
            _ if keyword.spelling(self.text) == "__asm__" => start,
            Some(b'{') => rest.find('}').map_or(bytes.len(), |len| start + len + 1),
            Some(b'(') | None => start,
            _ if let Some(end) = (!is_gnu).then(|| self.end_asm(start)).flatten() => end,
            Some(b'a'..=b'z') if !is_gnu && !has_line_break => {
                let len = memchr::memchr3(b'}', b'\n', b'\r', rest.as_bytes());
                start + rest[..len.unwrap_or(rest.len())].trim_end().len()
            }
            _ => start,
        };
        self.sink.depends_on(scan::space(bytes, end).0 + 16);
        if end == start {
            return K::AsmKw;
        }
        *at = end;
        self.emit(K::AsmText, start..end)
    }

    /// The end of the next `_endasm`, unless another `_asm` comes first.
    fn end_asm(&mut self, from: usize) -> Option<usize> {
        let rest = &self.text[from..];
        let mut befores = rest.match_indices("asm").map(|it| &rest[..it.0]);
        let before = befores.find(|it| it.ends_with("_end") || it.ends_with('_'));
        self.sink.depends_on(from + before.unwrap_or(rest).len() + 16);
        before.filter(|it| it.ends_with("_end")).map(|it| from + it.len() + "asm".len())
    }

    #[inline]
    fn left_bracket(&mut self, token: &RawToken) -> K {
        let next = scan::space(self.text.as_bytes(), token.end).0;
        self.sink.depends_on(next + 16);
        match self.text.as_bytes().get(next) {
            Some(b'[') => self.emit_as(K::LBracket, K::AttributeStart, token.range()),
            _ => self.emit(K::LBracket, token.range()),
        }
    }

    /// Adds the token if the included file must have supplied a value or a `,` before it. Where the
    /// grammar has no reading for that, the token is marked, so that it can be expanded as macros are.
    fn after_include(&mut self, token: &RawToken) -> Option<K> {
        let previous = K::from_token(self.state.previous);
        let kind = match token.raw {
            Raw::Mark(kind) => kind,
            Raw::Number if numbers::is_constant(&token.spelling(self.text), false) => K::Number,
            _ => return None,
        };
        let reading = match (previous, kind) {
            (K::LBrace | K::Comma, K::Comma) => K::CommaAfterInclude,
            (K::Eq, K::Semicolon) => K::SemicolonAfterInclude,
            (_, K::Comma | K::Semicolon | K::RBrace | K::RParen | K::RBracket)
                if kinds::is_operator(previous) || matches!(previous, K::Comma | K::Colon) =>
            {
                kind
            }
            (K::Number | K::Char | K::String | K::RBrace, K::Number | K::LBrace | K::Dot) => kind,
            _ => return None,
        };
        Some(self.emit_as(kind, reading, token.range()))
    }

    #[inline]
    fn literal(&mut self, token: &RawToken, at: &mut usize) -> K {
        let is_valid = match token.raw {
            Raw::Number => numbers::is_constant(&token.spelling(self.text), self.c.is_strict),
            raw => raw == Raw::String || !token.is_closed || token.end - token.start > 2,
        };
        let kind = if is_valid { token.raw.kind() } else { K::Unknown };
        if token.is_closed {
            if self.c.is_strict && token.raw != Raw::Number {
                self.check_literal(token);
            }
            return self.emit(kind, token.range());
        }
        *at = token.start + self.text[token.range()].trim_end_matches([' ', '\t']).len();
        self.sink.depends_on(token.end + 2);
        self.sink.unterminated(kind.into(), token.start..*at);
        kind
    }

    /// Returns its end.
    #[inline]
    fn comment(&mut self, token: &RawToken) -> usize {
        let mut range = token.range();
        if !token.is_closed && self.text[token.range()].starts_with("/*") {
            range.end = self.sink.unclosed("comment", token.start..token.start + 2, "*/");
        } else if !token.is_closed {
            self.sink.unterminated_to_end("comment", token.range(), "*/");
        }
        self.sink.trivia(K::Comment.into(), range.clone());
        range.end
    }
}
