//! The texts of a grammar and of those that it extends. They share one range of offsets, so that a
//! `TextRange` tells its file too.

use std::sync::Arc;

use lrmend::{TextRange, TextSize};

/// In the order of their offsets. The first is the grammar that was asked for, and starts at 0.
#[derive(Clone, Debug)]
pub(crate) struct Sources(Vec<Source>);

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// Its path from the first grammar's folder. The first grammar has none.
    pub name: Option<String>,
    /// How messages name it.
    pub shown: String,
    pub text: Arc<str>,
    pub origin: TextSize,
    /// The first grammar's `extends` entry that leads to it.
    pub entry: TextRange,
}

impl Sources {
    pub fn new(text: &str) -> Sources {
        let (name, shown, origin, entry) = Default::default();
        Sources(vec![Source { name, shown, text: text.into(), origin, entry }])
    }

    /// Returns the new file's index.
    pub fn add(&mut self, name: String, shown: String, text: &str, entry: TextRange) -> usize {
        // The end of one file must differ from the start of the next.
        let origin = TextSize::new((self.size() + self.len()) as u32);
        self.0.push(Source { name: Some(name), shown, text: text.into(), origin, entry });
        self.len() - 1
    }

    /// The bytes of all texts.
    pub fn size(&self) -> usize {
        self.iter().map(|source| source.text.len()).sum()
    }

    pub fn of(&self, range: TextRange) -> &Source {
        &self[self.partition_point(|source| source.origin <= range.start()) - 1]
    }

    pub fn is_in_first(&self, range: TextRange) -> bool {
        self.of(range).name.is_none()
    }
}

impl std::ops::Deref for Sources {
    type Target = [Source];

    fn deref(&self) -> &[Source] {
        &self.0
    }
}
