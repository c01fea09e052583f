//! Checks the `mistake` entries of the `recovery` blocks.

use lrmend::raw::{Mistake, TableData};

use super::scope::{Declared, over_limit};
use crate::error::{GrammarError, printable};
use crate::limits;
use crate::notation::ast::{GrammarFile, MistakeDecl, Name};

pub(super) fn apply(file: &GrammarFile, scope: &mut Declared<'_>, data: &mut TableData) {
    if let Some(excess) = file.mistakes.get(limits::MISTAKES) {
        return scope.errors.push(over_limit(excess.typed.range, "mistakes", limits::MISTAKES));
    }
    for MistakeDecl { typed, meant, message } in &file.mistakes {
        scope.errors.extend(check(typed, meant).err().map(|error| *error));
        let (typed, meant) = (typed.text.clone(), meant.text.clone());
        data.mistakes.push(Mistake { typed, meant, message: printable(message) });
    }
}

fn check(typed: &Name, meant: &Name) -> Result<(), Box<GrammarError>> {
    let fail = |at: &Name, message: String| Err(Box::new(GrammarError::new(at.range, message)));
    let pieces = pieces(typed)?;
    if !pieces.contains(&MistakePiece::Text) && typed.text != "$0" {
        return fail(typed, "the typed text needs more than holes and blanks".into());
    }
    for (index, &piece) in pieces.iter().enumerate() {
        let MistakePiece::Hole(hole) = piece else { continue };
        if pieces[..index].contains(&piece) {
            return fail(typed, format!("`${hole}` stands twice in the typed text"));
        }
        if let Some(MistakePiece::Hole(next)) = pieces.get(index + 1) {
            return fail(typed, format!("nothing stands between `${hole}` and `${next}`"));
        }
    }
    match self::pieces(meant)?.into_iter().find(|piece| !pieces.contains(piece)) {
        Some(MistakePiece::Hole(hole)) => fail(meant, format!("the typed text has no `${hole}`")),
        _ => Ok(()),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum MistakePiece {
    /// A character that is not blank.
    Text,
    Hole(char),
}

fn pieces(literal: &Name) -> Result<Vec<MistakePiece>, Box<GrammarError>> {
    let (mut chars, mut pieces) = (literal.text.chars(), Vec::new());
    while let Some(next) = chars.find(|it| !it.is_whitespace()) {
        pieces.push(match if next == '$' { chars.next() } else { Some('$') } {
            Some('$') => MistakePiece::Text,
            Some(digit @ '0'..='9') => MistakePiece::Hole(digit),
            _ => {
                let message = "here `$` starts a hole from `$0` to `$9`, or `$$`, a dollar sign";
                return Err(Box::new(GrammarError::new(literal.range, message)));
            }
        });
    }
    Ok(pieces)
}
