//! From the errors as the parser has found them to those that are reported.

use std::convert::Infallible;

use super::foreign::{self, Verdict};
use super::plain_errors;
use crate::language::Language;
use crate::raw::Need;
use crate::{Diagnostic, DiagnosticKind, Options, Related, Table, apply_repairs, debris, report};

/// What is wrong with a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// As [`Parse::diagnostics`](crate::Parse::diagnostics).
    pub diagnostics: Vec<Diagnostic>,
    /// As [`Parse::findings`](crate::Parse::findings).
    pub findings: Vec<Diagnostic>,
}

impl From<Vec<Diagnostic>> for Checked {
    fn from(diagnostics: Vec<Diagnostic>) -> Checked {
        Checked { diagnostics, findings: Vec::new() }
    }
}

/// The errors as they are reported, or `None` if they stay as they are.
pub(crate) fn concluded<L: Language>(
    language: &L,
    text: &str,
    options: &Options,
    errors: &[Diagnostic],
) -> Option<Checked> {
    let check = |_, cleaned: &str| Ok::<_, Infallible>(plain_errors(language, cleaned, options));
    let Ok(concluded) = concluded_by(language.table(), text, options, errors, check);
    concluded
}

/// Names pasted debris, and then weighs the errors together. `check` is as in [`debris::named`].
pub(crate) fn concluded_by<E>(
    table: &Table,
    text: &str,
    options: &Options,
    errors: &[Diagnostic],
    mut check: impl FnMut(usize, &str) -> Result<Vec<Diagnostic>, E>,
) -> Result<Option<Checked>, E> {
    sort_out(table, text, errors, |slips| {
        let mut check = |nth, cleaned: &str| {
            Ok(check(nth, cleaned)?.into_iter().filter(|it| !is_breach(it)).collect())
        };
        let named = debris::named(text, slips, options, &mut check)?;
        let weighed =
            report::weigh_together(table, text, named.as_deref().unwrap_or(slips)).or(named);
        let errors = weighed.as_deref().unwrap_or(slips);
        // Another generator's scanner may read the repaired text otherwise than recovery has assumed.
        let needs_proof = table.raw().shaping.is_present()
            && errors.iter().any(|it| it.repair.is_sure)
            && errors.iter().all(|it| !it.repair.edits.is_empty());
        if needs_proof && !Vec::is_empty(&check(0, &apply_repairs(text, errors))?) {
            let mut errors = errors.to_vec();
            errors.iter_mut().for_each(|it| it.repair.is_sure = false);
            return Ok(Some(errors));
        }
        Ok(weighed)
    })
}

/// The same for a text that cannot be lexed anew.
pub(crate) fn concluded_as_lexed(
    table: &Table,
    text: &str,
    errors: &[Diagnostic],
) -> Option<Checked> {
    let weigh = |slips: &_| Ok::<_, Infallible>(report::weigh_together(table, text, slips));
    let Ok(concluded) = sort_out(table, text, errors, weigh);
    concluded
}

fn is_breach(error: &Diagnostic) -> bool {
    matches!(error.kind, DiagnosticKind::Dialect | DiagnosticKind::Context)
}

/// Sets the breaches of conditions aside while `weigh` deals with the slips. A breach is no guess,
/// so it casts no doubt on a repair.
fn sort_out<E>(
    table: &Table,
    text: &str,
    errors: &[Diagnostic],
    weigh: impl FnOnce(&[Diagnostic]) -> Result<Option<Vec<Diagnostic>>, E>,
) -> Result<Option<Checked>, E> {
    let breaches: Vec<_> = errors.iter().filter(|it| is_breach(it)).cloned().collect();
    let copied: Vec<_>;
    let slips = if breaches.is_empty() {
        errors
    } else {
        copied = errors.iter().filter(|it| !is_breach(it)).cloned().collect();
        &copied
    };
    let hint = match foreign::verdict(table, text, slips) {
        Verdict::Native => None,
        Verdict::Hinted(sign, line) => Some((sign, line)),
        Verdict::Foreign(error) => return Ok(Some(vec![*error].into())),
    };
    let weighed = weigh(slips)?;
    if breaches.is_empty() && hint.is_none() {
        return Ok(weighed.map(Checked::from));
    }
    let mut diagnostics = weighed.unwrap_or_else(|| slips.to_vec());
    if let Some((sign, line)) = hint {
        foreign::add_hint(sign, line, text, &mut diagnostics);
    }
    let (mut findings, dialects): (Vec<_>, Vec<_>) =
        breaches.into_iter().partition(|it| it.kind == DiagnosticKind::Context);
    // A repair may have put a construct in the wrong place.
    if slips.iter().any(|it| it.kind != DiagnosticKind::Limit) {
        findings.clear();
    }
    for error in one_for_each_dialect(table, dialects) {
        let at = diagnostics.partition_point(|it| it.range.start() <= error.range.start());
        diagnostics.insert(at, error);
    }
    Ok(Some(Checked { diagnostics, findings }))
}

/// The first use of each dialect, which points to the second.
fn one_for_each_dialect(table: &Table, uses: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let dialect = |error: &Diagnostic| {
        let mut conditions = table.raw().conditions.all.iter();
        conditions
            .find(|it| it.need == Need::Dialect && it.message == error.message)
            .map(|it| it.flag)
    };
    let mut uses: Vec<_> = uses.into_iter().map(|it| (dialect(&it), it)).collect();
    uses.sort_by_key(|it| it.0);
    let firsts = uses.chunk_by(|a, b| a.0 == b.0).map(|same| {
        let related = same.get(1).map(|(_, second)| {
            let message = match same.len() - 2 {
                0 => "so does this".to_owned(),
                more => format!("so does this, and {more} more"),
            };
            Related { range: second.range, message }
        });
        Diagnostic { related, ..same[0].1.clone() }
    });
    firsts.collect()
}
