//! Any bytes as C or another language: the tree spells them, the invariants hold, and all ways to parse agree.
//!
//! The first byte picks the language, and the rest is the text.

use lrmend_c11::C;
use lrmend_testkit::{assert_streams_agree, checked};

use crate::effort::Effort;
use crate::{inputs, languages};

pub fn run(bytes: &[u8], effort: Effort) {
    let Some((&first, rest)) = bytes.split_first() else { return };
    let (text, mut options) = (String::from_utf8_lossy(rest), effort.options());
    match bytes.len() % 13 {
        0 => options.recover = false,
        1 => options.repair_steps = 0,
        2 => options.max_depth = 5,
        _ => {}
    }
    let c = match first % 8 {
        0 => C::new(),
        1 => inputs::with_itself(&text),
        2 => C::strict(),
        other => {
            // Python and JavaScript come first, and have a share of their own.
            let nth = usize::from(if other < 5 { other - 3 } else { first / 8 });
            if let Some(sample) = languages::TABLES.get(nth).filter(|_| effort.affords(4)) {
                assert_streams_agree(&sample.language, &text, &options);
            }
            return languages::with_sample!(nth, |it| checked(&it.language, &text, &options));
        }
    };
    checked(&c, &text, &options);
}
