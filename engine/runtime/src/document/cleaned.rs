//! Naming a document's debris. The text without it is reparsed like the text itself.

use std::sync::Arc;

use super::Cancelled;
use super::parsed::{Parsed, ReplacedRange};
use super::reparse::Job;
use crate::Parse;
use crate::debris::MOST_CHECKS;
use crate::driver::concluded_by;
use crate::language::Language;

/// The texts that were checked last time, with their parses.
#[derive(Clone, Default)]
pub(super) struct Cleaned<S>([Option<CleanedDocument<S>>; MOST_CHECKS]);
type CleanedDocument<S> = Arc<(String, Parsed<S>)>;

impl<S: Clone + Default + Eq> Cleaned<S> {
    /// The `plain` parse of the job's text with its errors as they are reported, if that differs.
    pub(super) fn named<L: Language<LexerState = S>>(
        &mut self,
        job: &Job<'_, L>,
        plain: &Parse,
    ) -> Result<Option<Parse>, Cancelled> {
        let mut earlier = std::mem::take(&mut self.0);
        let (table, errors) = (job.language.table(), plain.diagnostics());
        let named = concluded_by(table, job.text, job.options, errors, |nth, text| {
            let job = Job { text, ..*job };
            let parsed = match earlier[nth].take().map(Arc::unwrap_or_clone) {
                Some((old_text, mut parsed)) => {
                    let (before, after) = common_ends(&old_text, text);
                    let (old, new_len) =
                        (before..old_text.len() - after, text.len() - before - after);
                    let update = job.reparse(&mut parsed, &ReplacedRange::new(old, new_len))?;
                    parsed.apply(update);
                    parsed
                }
                None => Parsed::new(job.parse()?),
            };
            let errors = parsed.parse.diagnostics().to_vec();
            self.0[nth] = Some(Arc::new((text.to_owned(), parsed)));
            Ok(errors)
        })?;
        Ok(named.map(|named| plain.with_diagnostics(named)))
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
