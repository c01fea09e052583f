//! What queries and code patterns are compiled to.
//!
//! A [`Step`] tests one element. The steps for a list of siblings make a position automaton
//! (Glushkov's): it has no empty transitions, and each edge says which siblings may be passed over.

use lrmend::FieldId;
use lrmend::rowan::SyntaxKind;

use super::predicate::Predicate;
use crate::kinds::Kinds;

pub type StepId = usize;
pub type CaptureId = usize;

/// Marks the siblings that a whole pattern matches. It has no name.
pub const WHOLE: CaptureId = 0;

#[derive(Debug)]
pub struct Program {
    pub kinds: Kinds,
    pub mode: Mode,
    pub steps: Vec<Step>,
    pub patterns: Vec<Pattern>,
    /// A capture with no name is not reported.
    pub capture_names: Vec<Option<String>>,
    /// For each kind, the patterns that can start at an element of that kind.
    pub entries: Vec<Vec<Entry>>,
    /// The patterns that can start at any kind.
    pub wildcard_entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Comments are siblings like any other, and every way to match is reported.
    Query,
    /// Only code counts, hidden tokens included. The patterns are readings of one text, and a place
    /// matches once.
    Code,
}

#[derive(Debug)]
pub struct Pattern {
    /// `None` if the pattern is a single element, whatever its siblings are.
    pub siblings: Option<Sequence>,
    pub predicates: Vec<Predicate>,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub pattern: usize,
    pub step: StepId,
}

#[derive(Debug, Default)]
pub struct Step {
    pub kinds: KindTest,
    /// It must be a token with this text. One that a repair has inserted has none.
    pub text: Option<String>,
    pub field: Option<FieldId>,
    /// It must have no child in these fields.
    pub absent_fields: Vec<FieldId>,
    pub children: Option<Sequence>,
    pub captures: Vec<CaptureId>,
    pub next: Edges,
}

#[derive(Clone, Debug, Default)]
pub enum KindTest {
    /// Any kind but that of errors.
    #[default]
    Any,
    /// The same, but only named kinds.
    Named,
    OneOf(Vec<SyntaxKind>),
    NoneOf(Vec<SyntaxKind>),
}

/// The start of the automaton for a list of siblings.
#[derive(Debug)]
pub struct Sequence {
    pub start: Edges,
    /// Whether one of its steps has a field.
    pub needs_fields: bool,
}

/// The siblings that may lie between two steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Anonymous,
    Any,
}

/// The ways on from one state.
pub type Edges = Vec<Exit>;

#[derive(Debug)]
pub struct Exit {
    pub gap: Gap,
    pub steps: Vec<StepId>,
    /// Whether the end of the siblings may follow the gap.
    pub may_end: bool,
    /// It has one step, and the gap ends at the first sibling that matches that.
    pub takes_first: bool,
}
