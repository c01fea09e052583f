//! A language as the commands see it.

#[cfg(feature = "server")]
mod editor;
mod erased;
mod project;
#[cfg(feature = "server")]
mod query_file;

use std::path::Path;
use std::sync::{Arc, LazyLock};

use encoding_rs::Encoding;
use lrmend::{Checked, Diagnostic, Language, Options, Parse, Table, TextSize};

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
type Find = Box<dyn Fn(Option<&Path>, &str, &Parse) -> Vec<Finding> + Send + Sync>;
type Declared = Box<dyn Fn(&[u8]) -> Option<&'static Encoding> + Send + Sync>;
type Trace = Box<dyn Fn(&str, &[TextSize]) -> Vec<Option<Origin>> + Send + Sync>;

/// A [`Language`] with its name, the marks of its files, and what its author adds to the grammar.
pub struct Frontend {
    name: String,
    pub(crate) extensions: Vec<String>,
    pub(crate) file_names: Vec<String>,
    pub(crate) interpreters: Vec<String>,
    #[cfg_attr(not(feature = "server"), expect(dead_code))]
    language_ids: Vec<String>,
    pub(crate) start: Option<String>,
    declared_encoding: Option<Declared>,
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
            file_names: Vec::new(),
            interpreters: Vec::new(),
            language_ids: Vec::new(),
            start: None,
            declared_encoding: None,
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
        Frontend { extensions: owned(extensions), ..self }
    }

    /// Sets the whole names of files in the language. They go before any language's extensions. A
    /// name may have one `*` for any text, and may start with its folder, as `.vscode/*.json` does.
    #[must_use]
    pub fn with_file_names(self, names: &[&str]) -> Frontend {
        Frontend { file_names: owned(names), ..self }
    }

    /// Sets the programs that the `#!` line of a script in the language names, without versions.
    #[must_use]
    pub fn with_interpreters(self, programs: &[&str]) -> Frontend {
        Frontend { interpreters: owned(programs), ..self }
    }

    /// Sets the ids, besides its name, by which an editor may ask for the language. Where several
    /// languages have an id, a file's name chooses among them.
    #[must_use]
    pub fn with_language_ids(self, ids: &[&str]) -> Frontend {
        Frontend { language_ids: owned(ids), ..self }
    }

    /// Sets the start rule of the language's files. `--start` overrules it.
    #[must_use]
    pub fn with_start(self, rule: &str) -> Frontend {
        Frontend { start: Some(rule.to_owned()), ..self }
    }

    /// Lets a file declare its encoding. `find` gets the file's bytes. A byte-order mark and
    /// `--encoding` overrule it.
    #[must_use]
    pub fn with_declared_encoding(
        self,
        find: impl Fn(&[u8]) -> Option<&'static Encoding> + Send + Sync + 'static,
    ) -> Frontend {
        Frontend { declared_encoding: Some(Box::new(find)), ..self }
    }

    /// Adds diagnostics to those of `check`, `parse` and the server. `find` gets each text with its
    /// parse, also if that has errors.
    #[must_use]
    pub fn with_findings(
        self,
        find: impl Fn(&str, &Parse) -> Vec<Finding> + Send + Sync + 'static,
    ) -> Frontend {
        self.with_findings_by_path(move |_, text, parse| find(text, parse))
    }

    /// The same for diagnostics that depend on where the text is. It has no path if it is no file.
    #[must_use]
    pub fn with_findings_by_path(
        self,
        find: impl Fn(Option<&Path>, &str, &Parse) -> Vec<Finding> + Send + Sync + 'static,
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

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    #[cfg(feature = "server")]
    pub(crate) fn has_language_id(&self, id: &str) -> bool {
        self.name == id || self.language_ids.iter().any(|it| it == id)
    }

    pub(crate) fn declared_encoding(&self, bytes: &[u8]) -> Option<&'static Encoding> {
        self.declared_encoding.as_ref()?(bytes)
    }

    pub(crate) fn table(&self) -> &Table {
        self.language.table()
    }

    pub(crate) fn check(&self, path: &Path, text: &str, options: &Options) -> Checked {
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
    pub(crate) fn findings(&self, path: Option<&Path>, text: &str, parse: &Parse) -> Vec<Finding> {
        let path = path.filter(|it| !input::is_stdin(it));
        let mut findings = self.find.as_ref().map_or_else(Vec::new, |find| find(path, text, parse));
        findings.extend(parse.findings().iter().map(Finding::from));
        findings.sort_by_key(|it| it.range.start());
        findings
    }
}

fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(|&it| it.to_owned()).collect()
}

impl std::fmt::Debug for Frontend {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Frontend").field("name", &self.name).finish_non_exhaustive()
    }
}
