//! A text that is edited and reparsed.

use lrmend::{Table, TextRange};
use lrmend_c11::C;

use crate::offsets::Offsets;
use crate::tree::LastOwner;
use crate::{Error, Grammar, Parse, Settings, Unit};

/// Replaces a range of the host's string.
pub struct Edit {
    pub start: usize,
    pub end: usize,
    pub text: String,
}

pub struct Document {
    inner: Inner,
    unit: Unit,
    _tree: LastOwner,
}

enum Inner {
    C(lrmend::Document<C>),
    Table(lrmend::Document<Table>),
}

impl Inner {
    fn parts(&self) -> (&str, &lrmend::Parse, &[TextRange]) {
        match self {
            Inner::C(it) => (it.text(), it.parse(), it.changed()),
            Inner::Table(it) => (it.text(), it.parse(), it.changed()),
        }
    }
}

impl Document {
    pub fn new(grammar: &Grammar, text: String, settings: Settings) -> Result<Document, Error> {
        let options = grammar.options(settings)?;
        let inner = match grammar.c.clone() {
            Some(c) => Inner::C(lrmend::Document::with_options(c, text, &options)),
            None => {
                Inner::Table(lrmend::Document::with_options(grammar.table.clone(), text, &options))
            }
        };
        Ok(Document::of(inner, grammar.unit))
    }

    fn of(inner: Inner, unit: Unit) -> Document {
        Document { _tree: LastOwner::of(inner.parts().1), inner, unit }
    }

    pub fn parse(&self) -> Parse {
        let (text, parse, _) = self.inner.parts();
        Parse::of(text.to_owned(), parse.clone(), self.unit)
    }

    /// The starts and ends of the stretches that were parsed anew.
    pub fn changed(&self) -> Vec<(usize, usize)> {
        let (text, _, changed) = self.inner.parts();
        let offsets = Offsets::new(text, self.unit);
        changed.iter().map(|it| (offsets.to_host(it.start()), offsets.to_host(it.end()))).collect()
    }

    /// The document after the edits, whose ranges all refer to this text.
    pub fn edit(&self, edits: Vec<Edit>) -> Result<Document, Error> {
        let offsets = Offsets::new(self.inner.parts().0, self.unit);
        let convert = |Edit { start, end, text }| match [start, end].map(|it| offsets.to_bytes(it))
        {
            [Some(from), Some(to)] if from <= to => {
                Ok(lrmend::Edit { range: TextRange::new(from, to), text })
            }
            _ => Err(Error::Argument(format!("{start} to {end} is no range of the text"))),
        };
        let edits = edits.into_iter().map(convert).collect::<Result<Vec<_>, _>>()?;
        let inner = match &self.inner {
            Inner::C(it) => it.edit(&edits).map(Inner::C),
            Inner::Table(it) => it.edit(&edits).map(Inner::Table),
        };
        let inner = inner.map_err(|_| Error::Argument("the edits overlap".to_owned()))?;
        Ok(Document::of(inner, self.unit))
    }
}
