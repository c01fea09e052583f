//! Writing a keyword that may have any letter case as the text writes its others.

use crate::language::Language;
use crate::machine::Probe;
use crate::{Table, TokenKind};

/// The tokens before and after an error in which a keyword is looked for.
const LOOK_BACK: usize = 256;
const LOOK_AHEAD: usize = 16;

#[derive(Clone, Copy, Default)]
pub(super) enum Case {
    #[default]
    AsDeclared,
    Lower,
    Upper,
    Title,
}

impl Case {
    /// That of the nearest such keyword, or else that of the word at `at`.
    pub(super) fn near<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Case {
        let caseless = &probe.table().raw().lexing.caseless;
        if caseless.is_empty() {
            return Case::AsDeclared;
        }
        let lowest = probe.lowest_editable().max(at.saturating_sub(LOOK_BACK));
        let end = (at..at + LOOK_AHEAD).find(|&it| !probe.reach(it)).unwrap_or(at + LOOK_AHEAD);
        let is_keyword =
            |&it: &usize| caseless.contains(&probe.token(it).kind) && probe.token(it).is_editable();
        let model = (lowest..at).rev().chain(at..end).find(is_keyword).unwrap_or(at);
        Case::of(probe.token(model).text(probe.text()))
    }

    fn of(word: &str) -> Case {
        let has = |test: fn(&u8) -> bool| word.as_bytes().iter().any(test);
        match (has(u8::is_ascii_lowercase), has(u8::is_ascii_uppercase)) {
            (true, false) => Case::Lower,
            (false, true) => Case::Upper,
            (true, true) if word.starts_with(char::is_uppercase) => Case::Title,
            _ => Case::AsDeclared,
        }
    }

    /// A token's name in a message.
    pub(super) fn display(self, table: &Table, kind: TokenKind) -> String {
        match table.raw().lexing.caseless.contains(&kind) {
            true => format!("`{}`", self.sample(table, kind)),
            false => table.token_display(kind).to_owned(),
        }
    }

    /// The text that a repair writes for a token.
    pub(super) fn sample(self, table: &Table, kind: TokenKind) -> String {
        let mut sample = table.token_info(kind).sample.clone();
        match self {
            _ if !table.raw().lexing.caseless.contains(&kind) => {}
            Case::AsDeclared => {}
            Case::Lower => sample.make_ascii_lowercase(),
            Case::Upper => sample.make_ascii_uppercase(),
            Case::Title => {
                sample.make_ascii_lowercase();
                sample.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
            }
        }
        sample
    }
}
