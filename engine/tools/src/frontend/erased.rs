//! [`Language`] is not object safe. These traits are, so that one program can hold several.

#[cfg(feature = "server")]
use std::sync::atomic::AtomicBool;

use lrmend::{Checked, Language, Options, Parse, Table};
#[cfg(feature = "server")]
use lrmend::{Document, Edit, TextSize, TokenKind};

pub trait AnyLanguage: std::any::Any + Send + Sync {
    fn table(&self) -> &Table;
    fn check(&self, text: &str, options: &Options) -> Checked;
    fn parse(&self, text: &str, options: &Options) -> Parse;
    #[cfg(feature = "server")]
    fn open(&self, text: &str, options: &Options) -> Box<dyn AnyDocument>;
}

impl<L: Language + Clone + Send + Sync + 'static> AnyLanguage for L {
    fn table(&self) -> &Table {
        Language::table(self)
    }

    fn check(&self, text: &str, options: &Options) -> Checked {
        lrmend::check_with_findings(self, text, options)
    }

    fn parse(&self, text: &str, options: &Options) -> Parse {
        lrmend::parse_with(self, text, options)
    }

    #[cfg(feature = "server")]
    fn open(&self, text: &str, options: &Options) -> Box<dyn AnyDocument> {
        Box::new(Document::with_options(self.clone(), text, options))
    }
}

#[cfg(feature = "server")]
pub trait AnyDocument {
    fn text(&self) -> &str;
    fn parse(&self) -> &Parse;
    fn expected_at(&self, offset: TextSize) -> Vec<TokenKind>;
    /// Returns `None`, and changes nothing, if `cancel` is set before the end.
    fn apply(&mut self, edit: Edit, cancel: &AtomicBool) -> Option<()>;
}

#[cfg(feature = "server")]
impl<L: Language + Clone> AnyDocument for Document<L> {
    fn text(&self) -> &str {
        Document::text(self)
    }

    fn parse(&self) -> &Parse {
        Document::parse(self)
    }

    fn expected_at(&self, offset: TextSize) -> Vec<TokenKind> {
        Document::expected_at(self, offset).tokens
    }

    fn apply(&mut self, edit: Edit, cancel: &AtomicBool) -> Option<()> {
        self.edit_in_place_cancellable(&[edit], cancel).ok()
    }
}
