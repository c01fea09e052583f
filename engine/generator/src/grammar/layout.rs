//! Applies the `layout` blocks.

use lrmend::raw::TableData;
use lrmend::{TextRange, TokenKind};

use super::scope::Declared;
use super::tokens;
use crate::error::GrammarError;
use crate::ids::Id;
use crate::notation::ast::{Atom, BlockEntry, GrammarFile, LayoutDecl, TokenSpelling};

/// The pairs must be known.
pub(super) fn apply(file: &GrammarFile, scope: &mut Declared<'_>, data: &mut TableData) {
    for entry in &file.layout {
        declare_tokens(file, entry, scope, data);
    }
    for BlockEntry { decl, range } in &file.layout {
        match decl {
            LayoutDecl::Newline { after, .. } => {
                data.layout.newline_after = scope.require_written(after, data);
            }
            LayoutDecl::Automatic { before, .. } => {
                data.layout.automatic_before = scope.require_written(before, data);
            }
            LayoutDecl::Ignore(openers) => {
                require_newline(file, *range, "ignore", scope);
                openers.iter().for_each(|opener| ignore(opener, scope, data));
            }
            LayoutDecl::Join(trivia) => trivia.iter().for_each(|atom| join(atom, scope, data)),
            LayoutDecl::Indent(..) => require_newline(file, *range, "indent", scope),
        }
    }
}

fn declare_tokens(
    file: &GrammarFile,
    entry: &BlockEntry<LayoutDecl>,
    scope: &mut Declared<'_>,
    data: &mut TableData,
) {
    let is_repeated = match &entry.decl {
        LayoutDecl::Newline { token, .. } => {
            let token = claim(file, token, "\n", scope, data);
            std::mem::replace(&mut data.layout.newline, token).is_some()
        }
        LayoutDecl::Automatic { token, .. } => {
            let token = claim(file, token, "\n", scope, data);
            std::mem::replace(&mut data.layout.automatic, token).is_some()
        }
        LayoutDecl::Indent(open, close) => {
            if open.name().text == close.name().text {
                scope.error(close.name().range, "a block is opened and closed by different tokens");
            }
            let tokens =
                claim(file, open, "", scope, data).zip(claim(file, close, "", scope, data));
            std::mem::replace(&mut data.layout.indent, tokens).is_some()
        }
        LayoutDecl::Ignore(_) | LayoutDecl::Join(_) => false,
    };
    if is_repeated {
        scope.error(entry.range, "a grammar has only one such entry");
    }
}

/// Checks that the token can be a layout token, and gives it `sample` unless it has its own.
fn claim(
    file: &GrammarFile,
    atom: &Atom,
    sample: &str,
    scope: &mut Declared<'_>,
    data: &mut TableData,
) -> Option<TokenKind> {
    let (kind, name) = (scope.require_token(atom)?, atom.name());
    let (_, token) = tokens::declared(file).find(|&(declared, _)| declared == kind)?;
    let has_text = token.is_trivia
        || token.reading_of.is_some()
        || !matches!(token.spelling, TokenSpelling::External)
        || data.tokens.iter().any(|other| other.reading_of == Some(kind));
    if has_text {
        let message = format!("`{}` stands for text, and a layout token has none", name.text);
        let help = format!("declare it as `token {};`, with no pattern and no readings", name.text);
        scope.errors.push(GrammarError::new(name.range, message).with_help(help));
    } else if data.layout.tokens().any(|other| other == kind) {
        scope.error(name.range, format!("`{}` is already a layout token", name.text));
    } else if token.sample.is_none() {
        data.tokens[kind.index()].sample = sample.to_owned();
    }
    Some(kind)
}

fn require_newline(file: &GrammarFile, range: TextRange, entry: &str, scope: &mut Declared<'_>) {
    if !file.layout.iter().any(|it| matches!(it.decl, LayoutDecl::Newline { .. })) {
        let error = GrammarError::new(range, format!("`{entry}` needs a `newline` entry"));
        scope.errors.push(error.with_help("declare `token Newline;`, and add `newline Newline;`"));
    }
}

fn ignore(atom: &Atom, scope: &mut Declared<'_>, data: &mut TableData) {
    let Some(opener) = scope.require_token(atom) else { return };
    if !data.pairs.iter().any(|pair| pair.0 == opener) {
        let text = atom.text();
        let error = GrammarError::new(atom.name().range, format!("`{text}` opens no pair"));
        let help = format!("name its closer, as in `recovery {{ pair {text} 'end'; }}`");
        scope.errors.push(error.with_help(help));
    } else if !data.layout.ignoring.contains(&opener) {
        data.layout.ignoring.push(opener);
    }
}

fn join(atom: &Atom, scope: &mut Declared<'_>, data: &mut TableData) {
    let Some(token) = scope.require_token(atom) else { return };
    if !data.tokens[token.index()].is_trivia {
        scope.error(atom.name().range, format!("`{}` is not trivia", atom.text()));
    } else if !data.layout.joiners.contains(&token) {
        data.layout.joiners.push(token);
    }
}
