//! The conditions on the text of captures.

use regex_automata::meta::Regex;
use rustc_hash::FxHashSet;

use super::element::Element;
use super::program::CaptureId;
use super::threads::Bound;
use crate::Limit;
use crate::kinds::Kinds;
use crate::limits::Budget;

/// Reading this many bytes costs about as much as a step of the search.
const BYTES_PER_STEP: usize = 4;

#[derive(Debug)]
pub enum Predicate {
    Text {
        capture: CaptureId,
        test: TextTest,
        is_negated: bool,
        /// One of the capture's nodes must pass, and not all.
        is_for_any: bool,
    },
    /// Two uses of one hole.
    SameTokens(CaptureId, CaptureId),
}

#[derive(Debug)]
pub enum TextTest {
    OneOf(FxHashSet<String>),
    Matches(Regex),
    /// The nodes of the two captures are compared in pairs.
    SameAs(CaptureId),
}

impl Predicate {
    pub fn holds(
        &self,
        bounds: &[Bound],
        kinds: &Kinds,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        budget.spend(bounds.len())?;
        let of = |id| bounds.iter().filter(move |it| it.capture == id).map(|it| it.element);
        match *self {
            Predicate::Text { capture, ref test, is_negated, is_for_any } => {
                let mut others = match *test {
                    TextTest::SameAs(other) => Some(of(other)),
                    _ => None,
                };
                let mut read = |element: Element<'_>| {
                    budget.spend(1 + usize::from(element.range().len()) / BYTES_PER_STEP)
                };
                for element in of(capture) {
                    read(element)?;
                    let passes = match (test, others.as_mut().and_then(Iterator::next)) {
                        (TextTest::OneOf(texts), _) => texts.contains(&*element.text()),
                        (TextTest::Matches(regex), _) => regex.is_match(&*element.text()),
                        (TextTest::SameAs(_), other) => other.is_some_and(|other| {
                            other.range().len() == element.range().len()
                                && other.text() == element.text()
                        }),
                    };
                    if (passes != is_negated) == is_for_any {
                        return Ok(is_for_any);
                    }
                }
                let has_unpaired = others.is_some_and(|mut it| it.next().is_some());
                Ok(!is_for_any && (is_negated || !has_unpaired))
            }
            Predicate::SameTokens(first, second) => {
                let tokens = |id| of(id).flat_map(|element| code_tokens(element, kinds));
                let (mut first, mut second) = (tokens(first), tokens(second));
                loop {
                    budget.spend(1)?;
                    match (first.next(), second.next()) {
                        (None, None) => return Ok(true),
                        (left, right) if left != right => return Ok(false),
                        _ => {}
                    }
                }
            }
        }
    }
}

fn code_tokens<'a>(element: Element<'a>, kinds: &Kinds) -> impl Iterator<Item = &'a str> {
    let is_code = move |it: Element| kinds.is_code(it.kind(), it.token_text());
    element.descendants(is_code).filter(move |it| is_code(it.0)).filter_map(|it| it.0.token_text())
}
