//! Reading the patterns of a grammar's known mistakes.

use super::raw::Mistake;

pub(crate) enum Part {
    Text(String),
    /// `$1`, or `$0` for whole lines.
    Hole(u8),
}

impl Part {
    pub(crate) fn hole(&self) -> Option<u8> {
        match *self {
            Part::Hole(number) => Some(number),
            Part::Text(_) => None,
        }
    }
}

/// No two texts are neighbours.
pub(crate) fn parts(pattern: &str) -> Vec<Part> {
    let (mut parts, mut characters) = (Vec::new(), pattern.chars().peekable());
    while let Some(it) = characters.next() {
        let escaped =
            characters.next_if(|next| it == '$' && (*next == '$' || next.is_ascii_digit()));
        match (escaped.and_then(|it| it.to_digit(10)), parts.last_mut()) {
            (Some(number), _) => parts.push(Part::Hole(number as u8)),
            (None, Some(Part::Text(text))) => text.push(it),
            (None, _) => parts.push(Part::Text(it.into())),
        }
    }
    parts
}

impl Mistake {
    /// The meant text on one line, with `…` in its holes.
    pub(crate) fn outline(&self) -> String {
        let shown = |part: Part| if let Part::Text(text) = part { text } else { "…".to_owned() };
        let text: String = parts(&self.meant).into_iter().map(shown).collect();
        text.split_whitespace().collect::<Vec<&str>>().join(" ")
    }

    pub(crate) fn has_holes(&self) -> bool {
        parts(&self.typed).iter().any(|part| part.hole().is_some())
    }
}
