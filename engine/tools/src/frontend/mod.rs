//! A language as the commands see it.

#[cfg(feature = "server")]
mod editor;
mod erased;
mod project;

use std::path::Path;
use std::sync::{Arc, LazyLock};

use lrmend::{Diagnostic, Language, Options, Parse, Table, TextSize};

use crate::finding::Finding;
use crate::input;
use crate::report::{Located, Origin};
#[cfg(feature = "server")]
pub use editor::{Cursor, Suggestion, SuggestionKind, Symbol};
#[cfg(feature = "server")]
pub use erased::AnyDocument;
pub use erased::AnyLanguage;
pub use project::{AnyProject, Project};

type Load = Box<dyn FnOnce() -> Box<dyn AnyLanguage> + Send>;
type Find = Box<dyn Fn(&str, &Parse) -> Vec<Finding> + Send + Sync>;
type Trace = Box<dyn Fn(&str, &[TextSize]) -> Vec<Option<Origin>> + Send + Sync>;

/// A [`Language`] with its name, its files' extensions and what its author adds to the grammar.
pub struct Frontend {
    name: String,
    extensions: Vec<String>,
    language: LazyLock<Box<dyn AnyLanguage>, Load>,
    project: Option<Arc<dyn AnyProject>>,
    find: Option<Find>,
    trace: Option<Trace>,
    #[cfg(feature = "server")]
    editor: editor::Hooks,
}

impl Frontend {
    /// `load` runs when a file first needs the language. `name` is also the extension of its
    /// files, and the language id by which an editor may ask for it.
    pub fn new<L: Language + Clone + Send + Sync + 'static>(
        name: &str,
        load: impl FnOnce() -> L + Send + 'static,
    ) -> Frontend {
        Frontend {
            name: name.to_owned(),
            extensions: vec![name.to_owned()],
            language: LazyLock::new(Box::new(|| Box::new(load()))),
            project: None,
            find: None,
            trace: None,
            #[cfg(feature = "server")]
            editor: editor::Hooks::default(),
        }
    }

    /// The same for a language that the `project` makes for each file. All must have one table.
    pub fn for_project<P: Project>(name: &str, project: P) -> Frontend {
        let project = Arc::new(project);
        let for_table = Arc::clone(&project);
        let frontend = Frontend::new(name, move || Project::language(&*for_table, None, ""));
        Frontend { project: Some(project), ..frontend }
    }

    /// Sets the extensions of the language's files, without their dots.
    #[must_use]
    pub fn with_extensions(self, extensions: &[&str]) -> Frontend {
        Frontend { extensions: extensions.iter().map(|&it| it.to_owned()).collect(), ..self }
    }

    /// Adds diagnostics to those of `check`, `parse` and the server. `find` gets each text with its
    /// parse, also if that has errors.
    #[must_use]
    pub fn with_findings(
        self,
        find: impl Fn(&str, &Parse) -> Vec<Finding> + Send + Sync + 'static,
    ) -> Frontend {
        Frontend { find: Some(Box::new(find)), ..self }
    }

    /// Has `check`, `parse` and `fix` say where the syntax errors in generated text came from.
    /// `trace` gets a text with the starts of its errors, and gives an answer for each.
    #[must_use]
    pub fn with_origins(
        self,
        trace: impl Fn(&str, &[TextSize]) -> Vec<Option<Origin>> + Send + Sync + 'static,
    ) -> Frontend {
        Frontend { trace: Some(Box::new(trace)), ..self }
    }

    /// A text, ready for its `errors` to be shown.
    pub(crate) fn locate<'a>(
        &self,
        name: &'a str,
        text: &'a str,
        errors: &[Diagnostic],
    ) -> Located<'a> {
        let mut file = Located::new(name, text);
        if let Some(trace) = self.trace.as_ref().filter(|_| !errors.is_empty()) {
            let starts: Vec<_> = errors.iter().map(|it| it.range.start()).collect();
            let origins = starts.iter().zip(trace(text, &starts));
            file.origins = origins.filter_map(|(&start, origin)| Some((start, origin?))).collect();
        }
        file
    }

    #[cfg(feature = "server")]
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn extensions(&self) -> &[String] {
        &self.extensions
    }

    pub(crate) fn has_extension_of(&self, path: &Path) -> bool {
        let Some(extension) = path.extension() else { return false };
        self.extensions.iter().any(|it| extension.eq_ignore_ascii_case(it))
    }

    pub(crate) fn table(&self) -> &Table {
        self.language.table()
    }

    pub(crate) fn check(&self, path: &Path, text: &str, options: &Options) -> Vec<Diagnostic> {
        self.adapted(path, text).as_deref().unwrap_or(self.language()).check(text, options)
    }

    pub(crate) fn parse(&self, path: &Path, text: &str, options: &Options) -> Parse {
        self.adapted(path, text).as_deref().unwrap_or(self.language()).parse(text, options)
    }

    fn adapted(&self, path: &Path, text: &str) -> Option<Box<dyn AnyLanguage>> {
        Some(self.project()?.language(Some(path).filter(|it| !input::is_stdin(it)), text))
    }

    /// The language of every file, unless there is a project.
    pub(crate) fn language(&self) -> &dyn AnyLanguage {
        &**self.language
    }

    pub(crate) fn project(&self) -> Option<&dyn AnyProject> {
        self.project.as_deref()
    }

    pub(crate) fn has_findings(&self) -> bool {
        self.find.is_some()
    }

    /// In the order of the text.
    pub(crate) fn findings(&self, text: &str, parse: &Parse) -> Vec<Finding> {
        let mut findings = self.find.as_ref().map_or_else(Vec::new, |find| find(text, parse));
        findings.sort_by_key(|it| it.range.start());
        findings
    }
}

impl std::fmt::Debug for Frontend {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Frontend").field("name", &self.name).finish_non_exhaustive()
    }
}
