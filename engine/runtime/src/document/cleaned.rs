//! Naming a document's debris. The text without it is reparsed like the text itself.

use std::sync::Arc;

use super::Cancelled;
use super::parsed::{Parsed, ReplacedRange};
use super::reparse::Job;
use crate::Parse;
use crate::debris::MOST_CHECKS;
use crate::driver::concluded_by;
use crate::language::Language;

/// Texts are compared so many bytes at a time, since they may have megabytes in common.
const CHUNK: usize = 256;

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
    let (old_bytes, new_bytes) = (old.as_bytes(), new.as_bytes());
    let whole = equal_len(old_bytes.chunks(CHUNK).zip(new_bytes.chunks(CHUNK)));
    let rest = equal_len(old_bytes[whole..].chunks(1).zip(new_bytes[whole..].chunks(1)));
    let before = old.floor_char_boundary(whole + rest);
    let (old, old_bytes, new_bytes) = (&old[before..], &old_bytes[before..], &new_bytes[before..]);
    let whole = equal_len(old_bytes.rchunks(CHUNK).zip(new_bytes.rchunks(CHUNK)));
    let [old_rest, new_rest] = [old_bytes, new_bytes].map(|it| it[..it.len() - whole].rchunks(1));
    let after = whole + equal_len(old_rest.zip(new_rest));
    (before, old.len() - old.ceil_char_boundary(old.len() - after))
}

fn equal_len<'a>(chunks: impl Iterator<Item = (&'a [u8], &'a [u8])>) -> usize {
    chunks.take_while(|(a, b)| a == b).map(|it| it.0.len()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_ends_stop_at_the_change_and_at_characters() {
        for (start, end) in [(0, 0), (3, 255), (256, 256), (700, 513)] {
            let text = |middle| ["a".repeat(start), "b".repeat(end)].join(middle);
            assert_eq!(common_ends(&text("é"), &text("è")), (start, end));
            assert_eq!(common_ends(&text("é"), &text("©")), (start, end));
            assert_eq!(common_ends(&text(""), &text("-")), (start, end));
        }
    }
}
