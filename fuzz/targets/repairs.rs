//! Valid text that is then damaged: the repairs give text with no error. C is derived from its grammar.

use lrmend::{Language, Options};
use lrmend_c11::C;
use lrmend_testkit::{Choices, checked, damaged, mended, repairs_needed};

use crate::effort::Effort;
use crate::{inputs, languages};

/// Where the parser steers the lexer, a repair may change how the rest is cut.
const MOST_ROUNDS: usize = 4;

pub fn run(bytes: &[u8], effort: Effort) {
    let (slips, code) = bytes.split_at(bytes.len().min(16));
    let (mut slips, mut code) = (Choices::Bytes(slips), Choices::Bytes(code));
    let (first, options) = (slips.below(256), effort.options());
    let count = 1 + slips.below(effort.pick(2, 3));
    if first % 4 > 1 {
        return languages::with_sample!(first / 4, |it| {
            let text =
                damaged(effort.pick(&it.short_text, &it.text), count, &it.pieces, &mut slips);
            assert_settles(&it.language, &text, &options)
        });
    }
    let valid = inputs::derived(code.below(64) / effort.pick(2, 1), &mut code);
    let text = damaged(&valid, count, inputs::TOKENS, &mut slips);
    // With guesses, the repaired text may be read in another way, so only the invariants are sure.
    let is_strict = first % 4 == 0;
    let c = if is_strict { C::strict() } else { C::new() };
    let parse = checked(&c, &text, &options);
    if is_strict && !inputs::repair_names_a_type(&parse) {
        mended(&c, &text, &parse);
    }
}

fn assert_settles<L: Language + Clone>(language: &L, text: &str, options: &Options) {
    let parse = checked(language, text, options);
    let errors = parse.diagnostics();
    // No edit of the text spells a token that has no width.
    if language.table().has_lexer() && errors.iter().all(|it| !it.repair.edits.is_empty()) {
        let (once, left) = (lrmend::apply_repairs(text, errors), MOST_ROUNDS - 1);
        assert!(repairs_needed(language, &once, left) <= left, "{text}");
    }
}
