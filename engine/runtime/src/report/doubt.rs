//! What a text's errors say about each other. A repair that is clear on its own is still a guess in
//! a text that may be cut off, or written in another dialect.

use crate::diagnostic::END_OF_INPUT;
use crate::{Diagnostic, DiagnosticKind, Edit, Repair, Table, TextRange, TextSize};

/// The errors that lead up to a dense stretch are a part of it if they are this many bytes apart.
const DENSE_GAP: u32 = 1024;

/// The errors as they are reported, or `None` if that is how the parser has found them.
pub(crate) fn weigh_together(
    table: &Table,
    text: &str,
    errors: &[Diagnostic],
) -> Option<Vec<Diagnostic>> {
    let merged = with_one_dense_error(errors).or_else(|| with_one_error_at_end(text, errors));
    let errors = merged.as_deref().unwrap_or(errors);
    let doubt = Doubt::of(table, text, errors);
    let is_doubted = |error: &Diagnostic| error.repair.is_sure && doubt.falls_on(text, error);
    if !errors.iter().any(is_doubted) {
        return merged;
    }
    let mut errors = errors.to_vec();
    errors.iter_mut().for_each(|error| error.repair.is_sure &= !is_doubted(error));
    Some(errors)
}

/// Says once that errors are dense, in place of all from the first such stretch to the last.
fn with_one_dense_error(errors: &[Diagnostic]) -> Option<Vec<Diagnostic>> {
    let is_dense = |error: &Diagnostic| error.kind == DiagnosticKind::Dense;
    let (mut first, last) = (errors.iter().position(is_dense)?, errors.iter().rposition(is_dense)?);
    let run_up = errors[..first].iter().enumerate().rev();
    for (nth, error) in run_up.filter(|it| it.1.kind != DiagnosticKind::Limit) {
        if u32::from(errors[first].range.start() - error.range.start()) > DENSE_GAP {
            break;
        }
        first = nth;
    }
    let range = errors[first].range.cover(errors[last].range);
    let message = "errors are too dense here to look for repairs; is this another language?";
    let dense = Diagnostic {
        found: errors[first].found.clone(),
        ..Diagnostic::new(DiagnosticKind::Dense, range, message.to_owned())
    };
    let stays =
        |it: &&Diagnostic| it.kind == DiagnosticKind::Limit || it.range.start() >= range.end();
    let later = errors[first..].iter().filter(stays);
    Some(errors[..first].iter().chain([&dense]).chain(later).cloned().collect())
}

/// Says once that the text is cut off, in place of an error for each thing that is left open.
fn with_one_error_at_end(text: &str, errors: &[Diagnostic]) -> Option<Vec<Diagnostic>> {
    let end = text.trim_end().len();
    let is_at_end = |error: &Diagnostic| {
        let edits = &error.repair.edits;
        !edits.is_empty() && edits.iter().all(|it| usize::from(it.range.start()) >= end)
    };
    let cut_off = errors.iter().rfind(|it| it.kind == DiagnosticKind::CutOff && is_at_end(it))?;
    let (mut last, mut others): (Vec<_>, Vec<_>) = errors.iter().cloned().partition(is_at_end);
    last.sort_by_key(|it| {
        (
            it.repair.edits[0].range.start(),
            it.found == END_OF_INPUT && it.kind == DiagnosticKind::Lexical,
        )
    });
    let (first, _) = last.split_first().filter(|it| !it.1.is_empty())?;
    let descriptions: Vec<&str> = last.iter().map(|it| it.repair.description.as_str()).collect();
    let mut edits: Vec<Edit> = last.iter().flat_map(|it| it.repair.edits.clone()).collect();
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let confidence = last.iter().map(|it| it.repair.confidence() as f32).product();
    others.push(Diagnostic {
        message: format!("the text is cut off: {}", first.message),
        repair: Repair::new(descriptions.join(", then "), edits, confidence),
        alternatives: Vec::new(),
        ..cut_off.clone()
    });
    others.sort_by_key(|it| it.range.start());
    Some(others)
}

enum Doubt {
    None,
    /// On the line of this guess, where other repairs may only fit after it.
    Near(TextRange),
    /// A lone guess changes how the text after this offset is read. It may also be at the wrong place,
    /// so before it only a respelt word is safe.
    From(TextSize),
    Everywhere,
}

impl Doubt {
    /// One guess may be a slip like any other. More of them suggest a cause that was never proposed.
    fn of(table: &Table, text: &str, errors: &[Diagnostic]) -> Doubt {
        // A limit says nothing against the text.
        let is_guess = |it: &&Diagnostic| !it.repair.is_sure && it.kind != DiagnosticKind::Limit;
        let mut guesses = errors.iter().filter(is_guess);
        match (guesses.next(), guesses.next()) {
            (None, _) => Doubt::None,
            (Some(only), None) if is_contained(table, text, only) => Doubt::Near(only.range),
            (Some(only), None)
                if !only.repair.edits.is_empty() && only.kind == DiagnosticKind::Syntax =>
            {
                Doubt::From(only.range.start())
            }
            _ => Doubt::Everywhere,
        }
    }

    fn falls_on(&self, text: &str, error: &Diagnostic) -> bool {
        match *self {
            Doubt::None => false,
            Doubt::Everywhere => true,
            Doubt::From(guess) => {
                let is_word = |it: &str| !it.is_empty() && it.chars().all(char::is_alphabetic);
                let respells = |it: &Edit| is_word(&it.text) && is_word(&text[it.range]);
                error.range.end() >= guess || !error.repair.edits.iter().all(respells)
            }
            Doubt::Near(guess) => {
                let between = TextRange::empty(guess.start()).cover_offset(error.range.start());
                !text[between].contains(['\n', '\r'])
            }
        }
    }
}

/// Whether a guess is about its own place alone. One that adds or removes a bracket or a quote
/// changes how all the text after it is read.
fn is_contained(table: &Table, text: &str, guess: &Diagnostic) -> bool {
    let brackets = table.pairs().iter().flat_map(|&(opener, closer)| [opener, closer]);
    let brackets: Vec<&str> = brackets.filter_map(|it| table.token_literal(it)).collect();
    let is_unpaired = |changed: &str| {
        brackets.iter().any(|bracket| changed.contains(bracket))
            || changed.matches(['"', '\'', '`']).count() % 2 == 1
    };
    let mut changed = guess.repair.edits.iter().flat_map(|it| [&text[it.range], &it.text]);
    matches!(guess.kind, DiagnosticKind::Syntax | DiagnosticKind::UnknownMacro)
        && !changed.any(is_unpaired)
}
