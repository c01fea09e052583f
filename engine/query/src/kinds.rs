//! What a table says of its kinds, arranged for lookup.

use std::sync::OnceLock;

use lrmend::rowan::SyntaxKind;
use lrmend::{Naming, Table};

/// What a node or a token is to a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Named,
    Anonymous,
    Hidden,
}

/// A bit for each of a grammar's first 64 supertypes.
pub type Supertypes = u64;

#[derive(Debug)]
pub struct Kinds {
    pub table: Table,
    /// For each kind, also whether it may stand between any two tokens.
    classes: Vec<(Class, bool)>,
    supertypes: OnceLock<Vec<Supertypes>>,
}

impl Kinds {
    pub fn new(table: &Table) -> Kinds {
        let class = |kind| match table.naming(kind) {
            Naming::Named => Class::Named,
            Naming::Anonymous(_) => Class::Anonymous,
            Naming::Hidden => Class::Hidden,
        };
        let classes = all(table).map(|kind| (class(kind), is_aside(table, kind))).collect();
        Kinds { table: table.clone(), classes, supertypes: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.classes.len()
    }

    /// The kind of the nodes that hold skipped text.
    pub fn error(&self) -> SyntaxKind {
        error(&self.table)
    }

    /// The class of an element, given its text if it is a token. One kind of trivia may be both
    /// white space and comments, so the text decides there.
    #[inline]
    pub fn class(&self, kind: SyntaxKind, text: Option<&str>) -> Class {
        match self.classes.get(usize::from(kind.0)) {
            Some(&(Class::Named, true)) if text.is_some_and(is_blank) => Class::Hidden,
            Some(&(class, _)) => class,
            None => Class::Hidden,
        }
    }

    /// Whether an element is neither white space nor a comment.
    #[inline]
    pub fn is_code(&self, kind: SyntaxKind, text: Option<&str>) -> bool {
        match self.classes.get(usize::from(kind.0)) {
            Some((Class::Hidden, false)) => !text.is_some_and(|it| it.trim_ascii().is_empty()),
            Some(&(_, is_aside)) => !is_aside,
            None => false,
        }
    }

    /// The kinds that a query means by `(name)`, supertypes aside.
    pub fn named(&self, name: &str) -> Vec<SyntaxKind> {
        let has_name = |&kind: &SyntaxKind| match self.table.naming(kind) {
            Naming::Named => true,
            // A printed tree shows `Comma` for `,`.
            Naming::Anonymous(text) => text != name,
            Naming::Hidden => false,
        };
        all(&self.table).filter(|&it| self.table.kind_name(it) == name).filter(has_name).collect()
    }

    /// The kinds that a query means by `"text"`.
    pub fn anonymous(&self, text: &str) -> Vec<SyntaxKind> {
        all(&self.table).filter(|&it| self.literal(it) == Some(text)).collect()
    }

    /// The kinds that a query cannot tell from this one.
    pub fn alike(&self, kind: SyntaxKind) -> Vec<SyntaxKind> {
        let key = |kind| (self.table.kind_name(kind), self.class(kind, None));
        all(&self.table).filter(|&it| key(it) == key(kind)).collect()
    }

    pub fn literal(&self, kind: SyntaxKind) -> Option<&str> {
        match self.table.naming(kind) {
            Naming::Anonymous(text) => Some(text),
            _ => None,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let named = all(&self.table).filter(|&it| self.class(it, None) == Class::Named);
        named.map(|it| self.table.kind_name(it)).chain(self.table.supertypes())
    }

    pub fn literals(&self) -> impl Iterator<Item = &str> {
        all(&self.table).filter_map(|it| self.literal(it))
    }

    /// Those that the kind belongs to.
    pub fn supertypes(&self, kind: SyntaxKind) -> Supertypes {
        let by_kind = self.supertypes.get_or_init(|| {
            let mut by_kind = vec![0; self.count()];
            for (bit, name) in (0..Supertypes::BITS).zip(self.table.supertypes()) {
                for kind in self.table.supertype_kinds(name).unwrap_or_default() {
                    by_kind[usize::from(kind.0)] |= 1 << bit;
                }
            }
            by_kind
        });
        by_kind.get(usize::from(kind.0)).copied().unwrap_or(0)
    }
}

fn all(table: &Table) -> impl Iterator<Item = SyntaxKind> + use<> {
    (0..=u16::MAX).take(table.raw().tokens.len() + table.raw().nodes.len()).map(SyntaxKind)
}

fn error(table: &Table) -> SyntaxKind {
    SyntaxKind(table.raw().tokens.len() as u16)
}

/// Whether the kind is one of white space or of comments.
pub fn is_aside(table: &Table, kind: SyntaxKind) -> bool {
    table.is_extra(kind) && kind != error(table)
}

/// Whether trivia says nothing. A backslash there joins two lines.
pub fn is_blank(text: &str) -> bool {
    text.chars().all(|it| it.is_whitespace() || matches!(it, '\\' | '\u{feff}'))
}
