//! How a typed word differs from the one that was meant.

/// One mistyped letter.
///
/// ```
/// use lrmend::language::Typo;
///
/// assert_eq!(Typo::between("retrun", "return"), Some(Typo::Swapped));
/// assert_eq!(Typo::between("retun", "return"), Some(Typo::Dropped));
/// assert_eq!(Typo::between("run", "return"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typo {
    /// A letter is missing.
    Dropped,
    /// A letter stands twice.
    Doubled,
    /// Two neighbours have changed places.
    Swapped,
    /// Some other letter has come in.
    Added,
    /// One letter stands for another.
    Changed,
}

impl Typo {
    /// The one typo that makes `typed` of `meant`. Letters are compared as bytes.
    #[inline]
    pub fn between(typed: &str, meant: &str) -> Option<Typo> {
        between(typed.as_bytes(), meant.as_bytes())
    }
}

fn between(typed: &[u8], meant: &[u8]) -> Option<Typo> {
    let same = typed.iter().zip(meant).take_while(|(a, b)| a == b).count();
    match (&typed[same..], &meant[same..]) {
        (typed, [_, rest @ ..]) if typed == rest => Some(Typo::Dropped),
        ([extra, rest @ ..], meant) if rest == meant => {
            Some(if typed[..same].last() == Some(extra) { Typo::Doubled } else { Typo::Added })
        }
        ([a, b, rest @ ..], [c, d, other @ ..]) if (a, b, rest) == (d, c, other) => {
            Some(Typo::Swapped)
        }
        ([_, rest @ ..], [_, other @ ..]) if rest == other => Some(Typo::Changed),
        _ => None,
    }
}

/// Whether one or two typos make `typed` of `meant`.
pub(crate) fn is_within_two_typos(typed: &str, meant: &str) -> bool {
    strsim::osa_distance(typed, meant) <= 2
}
