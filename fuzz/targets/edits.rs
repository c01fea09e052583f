//! Sequences of edits to C or another language: each reparse equals a fresh parse.

use std::sync::LazyLock;

use lrmend_c11::C;
use lrmend_testkit::{Choices, edit_with_options};

use crate::effort::Effort;
use crate::inputs::{MACROS, PROGRAM, TOKENS, WITH_MACROS, all_pieces, with_itself};
use crate::languages;

static KNOWS_MACROS: LazyLock<C> = LazyLock::new(|| with_itself(WITH_MACROS));

/// Short stretches of the program, which are valid by themselves.
static STRETCHES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let items: Vec<_> =
        PROGRAM.split_inclusive("\n\n").filter(|it| !it.contains("__cplusplus")).collect();
    items.windows(2).map(<[_]>::concat).collect()
});

pub fn run(bytes: &[u8], effort: Effort) {
    let (count, options) = (bytes.len().div_ceil(8).min(8), &effort.options());
    let choices = &mut Choices::Bytes(bytes);
    let first = choices.below(256);
    let nth = first / 4;
    match first % 4 {
        0 => {
            let (text, pieces) = (WITH_MACROS.repeat(effort.pick(1, 3)), [MACROS, TOKENS].concat());
            edit_with_options(&*KNOWS_MACROS, &text, count, &pieces, options, choices);
        }
        1 => {
            let text = effort.pick(&*STRETCHES[nth % STRETCHES.len()], PROGRAM);
            edit_with_options(&C::new(), text, count, &all_pieces(), options, choices);
        }
        _ => languages::with_sample!(nth, |it| {
            let text = effort.pick(&it.short_text, &it.text);
            edit_with_options(&it.language, text, count, &it.pieces, options, choices)
        }),
    }
}
