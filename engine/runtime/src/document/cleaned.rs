//! Naming a document's debris. The text without it is reparsed like the text itself.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Cancelled, Document, Parsed, parse};
use crate::debris::{self, MOST_CHECKS};
use crate::language::Language;

/// The texts that were checked last time, with their parses.
pub(super) type Cleaned<S> = [Option<Arc<(String, Parsed<S>)>>; MOST_CHECKS];

impl<L: Language> Document<L> {
    pub(super) fn name_debris(&mut self, cancel: &AtomicBool) -> Result<(), Cancelled> {
        let (earlier, plain) = (std::mem::take(&mut self.cleaned), &self.parsed.parse);
        let named = debris::named(&self.text, plain.diagnostics(), &self.options, |nth, text| {
            let edited = earlier[nth].as_deref().and_then(|(old_text, old)| {
                let (before, after) = common_ends(old_text, text);
                old.edited(before..old_text.len() - after, text.len() - before - after)
            });
            let (parsed, _) = parse(&self.language, text, &self.options, edited.as_ref(), cancel)?;
            let errors = parsed.parse.diagnostics().to_vec();
            self.cleaned[nth] = Some(Arc::new((text.to_owned(), parsed)));
            Ok(errors)
        })?;
        self.named = named.map(|named| plain.with_diagnostics(named));
        Ok(())
    }
}

/// How many bytes two texts share at their starts, and how many more at their ends.
fn common_ends(old: &str, new: &str) -> (usize, usize) {
    let is_same = |(a, b): &(u8, u8)| a == b;
    let before = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(is_same).count());
    let (old, new) = (&old[before..], &new[before..]);
    let after = old.bytes().rev().zip(new.bytes().rev()).take_while(is_same).count();
    (before, old.len() - old.ceil_char_boundary(old.len() - after))
}
