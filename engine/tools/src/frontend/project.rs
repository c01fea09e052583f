//! A language that is made for each file, since it depends on other files.

use std::any::Any;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use lrmend::Language;

use super::erased::AnyLanguage;

/// Makes a [`Language`] for each file, as C does from the headers that the file includes. See
/// [`Frontend::for_project`](super::Frontend::for_project).
///
/// The server calls the last three methods. It then makes the language of each open file anew, and
/// parses the file again if that is not equal to the old one.
pub trait Project: Send + Sync + 'static {
    /// The language of one file.
    type Language: Language + Clone + PartialEq + Send + Sync + 'static;

    /// The language for a text. Standard input and an editor's new file have no path.
    fn language(&self, path: Option<&Path>, text: &str) -> Self::Language;

    /// Gives the value of `--encoding`, before any file is read.
    fn set_encoding(&self, _encoding: &'static Encoding) {}

    /// Gives the folders of the editor's workspace.
    fn set_folders(&self, _folders: &[PathBuf]) {}

    /// Gives the text that a file has in the editor, or `None` once it is closed.
    fn set_unsaved(&self, _path: &Path, _text: Option<&str>) {}

    /// Says that files may have changed on disk. The editor has reported those in `changed`.
    fn refresh(&self, _changed: &[PathBuf]) {}
}

#[cfg_attr(not(feature = "server"), allow(dead_code, reason = "only the server follows changes"))]
pub trait AnyProject: Send + Sync {
    fn language(&self, path: Option<&Path>, text: &str) -> Box<dyn AnyLanguage>;
    /// For two of its own languages.
    fn is_same(&self, old: &dyn AnyLanguage, new: &dyn AnyLanguage) -> bool;
    fn set_encoding(&self, encoding: &'static Encoding);
    fn set_folders(&self, folders: &[PathBuf]);
    fn set_unsaved(&self, path: &Path, text: Option<&str>);
    fn refresh(&self, changed: &[PathBuf]);
}

impl<P: Project> AnyProject for P {
    fn language(&self, path: Option<&Path>, text: &str) -> Box<dyn AnyLanguage> {
        Box::new(Project::language(self, path, text))
    }

    fn is_same(&self, old: &dyn AnyLanguage, new: &dyn AnyLanguage) -> bool {
        let (old, new): (&dyn Any, &dyn Any) = (old, new);
        old.downcast_ref::<P::Language>() == new.downcast_ref()
    }

    fn set_encoding(&self, encoding: &'static Encoding) {
        Project::set_encoding(self, encoding);
    }

    fn set_folders(&self, folders: &[PathBuf]) {
        Project::set_folders(self, folders);
    }

    fn set_unsaved(&self, path: &Path, text: Option<&str>) {
        Project::set_unsaved(self, path, text);
    }

    fn refresh(&self, changed: &[PathBuf]) {
        Project::refresh(self, changed);
    }
}
