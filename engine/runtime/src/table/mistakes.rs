//! Reading the patterns of a grammar's known mistakes.

use super::raw::Mistake;

pub(crate) enum PatternPart {
    Text(String),
    /// `$1`, or `$0` for whole lines.
    Hole(u8),
}

impl PatternPart {
    pub(crate) fn hole(&self) -> Option<u8> {
        match *self {
            PatternPart::Hole(number) => Some(number),
            PatternPart::Text(_) => None,
        }
    }
}

/// No two texts are neighbours.
pub(crate) fn parts(pattern: &str) -> Vec<PatternPart> {
    let (mut parts, mut characters) = (Vec::new(), pattern.chars().peekable());
    while let Some(it) = characters.next() {
        let escaped =
            characters.next_if(|next| it == '$' && (*next == '$' || next.is_ascii_digit()));
        match (escaped.and_then(|it| it.to_digit(10)), parts.last_mut()) {
            (Some(number), _) => parts.push(PatternPart::Hole(number as u8)),
            (None, Some(PatternPart::Text(text))) => text.push(it),
            (None, _) => parts.push(PatternPart::Text(it.into())),
        }
    }
    parts
}

impl Mistake {
    /// The meant text on one line, with `…` in its holes.
    pub(crate) fn outline(&self) -> String {
        let shown = |part: PatternPart| {
            if let PatternPart::Text(text) = part { text } else { "…".to_owned() }
        };
        let text: String = parts(&self.meant).into_iter().map(shown).collect();
        text.split_whitespace().collect::<Vec<&str>>().join(" ")
    }

    pub(crate) fn has_holes(&self) -> bool {
        parts(&self.typed).iter().any(|part| part.hole().is_some())
    }
}
