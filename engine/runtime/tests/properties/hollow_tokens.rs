//! A lexer in Rust that makes tokens with no width.

use lrmend::Document;
use lrmend_testkit::{Blocks, cases, edit, edit_at_random, edited};

#[test]
fn a_token_with_no_width_stays_in_its_node() {
    let text = Blocks::TEXT.repeat(32);
    for clings_to_next in [true, false] {
        let language =
            Blocks { table: lrmend_gen::table(Blocks::GRAMMAR).unwrap(), clings_to_next };
        let document = Document::new(language.clone(), text.clone());
        for (at, _) in text.match_indices("= 1") {
            let new = edited(&language, &document, &[edit(at + 3..at + 3, "2")]);
            assert!(new.parse().diagnostics().is_empty() && new.changed()[0].len() < 900.into());
        }
        let pieces = ["\n", "    ", " ", "a", "\n        b"];
        cases(2).for_each(|mut it| edit_at_random(&language, &text, 40, &pieces, &mut it));
    }
}
