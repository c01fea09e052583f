//! A text that is edited and reparsed.

use lrmend::{EditError, Language, TextRange};

use crate::grammar::FrontEnd;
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

type Inner = Box<dyn AnyDocument>;

/// A document of any language.
trait AnyDocument: Send + Sync {
    fn parts(&self) -> (&str, &lrmend::Parse, &[TextRange]);
    fn edit(&self, edits: &[lrmend::Edit]) -> Result<Inner, EditError>;
}

impl<L> AnyDocument for lrmend::Document<L>
where
    L: Language<LexerState: Send + Sync> + Clone + Send + Sync + 'static,
{
    fn parts(&self) -> (&str, &lrmend::Parse, &[TextRange]) {
        (self.text(), self.parse(), self.changed())
    }

    fn edit(&self, edits: &[lrmend::Edit]) -> Result<Inner, EditError> {
        Ok(Box::new(lrmend::Document::edit(self, edits)?))
    }
}

impl Document {
    pub fn new(grammar: &Grammar, text: String, settings: Settings) -> Result<Document, Error> {
        let options = grammar.options(settings)?;
        let inner: Inner = match grammar.front_end.clone() {
            FrontEnd::Table => {
                Box::new(lrmend::Document::with_options(grammar.table.clone(), text, &options))
            }
            FrontEnd::C(c) => Box::new(lrmend::Document::with_options(c, text, &options)),
            #[cfg(feature = "tree-sitter")]
            FrontEnd::TreeSitter(it) => {
                Box::new(lrmend::Document::with_options(it, text, &options))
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
        let inner =
            self.inner.edit(&edits).map_err(|_| Error::Argument("the edits overlap".to_owned()))?;
        Ok(Document::of(inner, self.unit))
    }
}
