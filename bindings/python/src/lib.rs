//! `lrmend._native`. Only `Node` is public as it is; the package wraps the other classes.

mod node;
mod search;
mod text;

use std::sync::OnceLock;

use lrmend_bindings::{self as shared, Edit, Error, Owners, Row, Settings, Unit};
use lrmend_tree_sitter::LoadError;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use node::Node;
use search::Search;
use text::Text;

pyo3::import_exception!(lrmend._diagnostics, GrammarError);
pyo3::import_exception!(lrmend._search, QueryError);

/// A tree is many small allocations. This serves only the module's own, not Python's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Document, Grammar, Node, Parse, Search};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const LANGUAGES: [&str; 9] = super::shared::LANGUAGES;
}

fn raise(error: Error) -> PyErr {
    match error {
        Error::Grammar { rendered, faults } => GrammarError::new_err((rendered, faults)),
        Error::Query { rendered, fault } => QueryError::new_err((rendered, fault)),
        Error::Argument(message) => PyValueError::new_err(message),
    }
}

#[pyclass(frozen, module = "lrmend._native")]
struct Grammar {
    shared: shared::Grammar,
    /// Made once, since a walk asks for the kind of every node.
    kinds: Vec<Py<PyString>>,
}

impl Grammar {
    fn build(
        py: Python<'_>,
        build: impl FnOnce() -> Result<shared::Grammar, Error> + Send,
    ) -> PyResult<Grammar> {
        let shared = py.detach(build).map_err(raise)?;
        let kinds = shared.kind_names().map(|name| PyString::intern(py, name).unbind()).collect();
        Ok(Grammar { shared, kinds })
    }
}

#[pymethods]
impl Grammar {
    #[staticmethod]
    fn built_in(py: Python<'_>, name: Text) -> PyResult<Grammar> {
        Grammar::build(py, || shared::Grammar::built_in(&name.0, Unit::CodePoint))
    }

    #[staticmethod]
    fn from_text(py: Python<'_>, text: Text, bases: Vec<(Text, Text)>) -> PyResult<Grammar> {
        let bases: Vec<_> =
            bases.into_iter().map(|(Text(name), Text(text))| (name, text)).collect();
        Grammar::build(py, || shared::Grammar::from_text(&text.0, &bases, Unit::CodePoint))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Grammar> {
        Grammar::build(py, || shared::Grammar::from_bytes(data, Unit::CodePoint))
    }

    #[staticmethod]
    fn from_tree_sitter(language: &Bound<'_, PyAny>, hints: Option<Text>) -> PyResult<Grammar> {
        let capsule = language.cast().map_err(|_| LoadError::NotALanguage);
        let grammar = capsule.and_then(lrmend_tree_sitter::Grammar::from_capsule);
        let grammar = grammar.map_err(|it| PyValueError::new_err(it.to_string()))?;
        let hints = hints.as_ref().map(|it| &*it.0);
        Grammar::build(language.py(), || {
            shared::Grammar::from_tree_sitter(grammar, hints, Unit::CodePoint)
        })
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.shared.to_bytes().map_err(raise)?))
    }

    fn warnings(&self) -> &str {
        self.shared.warnings()
    }

    fn targets(&self) -> Vec<&str> {
        self.shared.targets().collect()
    }

    fn kinds(&self) -> &Vec<Py<PyString>> {
        &self.kinds
    }
}

#[pyclass(frozen, module = "lrmend._native")]
struct Parse {
    shared: shared::Parse,
    grammar: Py<Grammar>,
    /// As the caller gave it, with any lone surrogates.
    #[pyo3(get)]
    text: Py<PyString>,
    rows: OnceLock<Vec<Row>>,
    owners: OnceLock<Owners>,
}

impl Parse {
    fn rows(&self) -> &[Row] {
        self.rows.get_or_init(|| self.shared.rows())
    }

    fn owners(&self) -> &Owners {
        self.owners
            .get_or_init(|| Owners::new(&self.grammar.get().shared, &self.shared, self.rows()))
    }
}

#[pymethods]
impl Parse {
    #[new]
    fn new(
        grammar: Py<Grammar>,
        text: Bound<'_, PyString>,
        start: Option<&str>,
        target: Option<&str>,
    ) -> PyResult<Parse> {
        let settings = Settings { start, target };
        let (Text(utf8), language) = (text.extract()?, &grammar.get().shared);
        let shared =
            text.py().detach(|| shared::Parse::new(language, utf8, settings)).map_err(raise)?;
        Ok(Parse {
            shared,
            grammar,
            text: text.unbind(),
            rows: OnceLock::new(),
            owners: OnceLock::new(),
        })
    }

    fn root(this: Bound<'_, Parse>) -> Node {
        let parse = this.get();
        if parse.rows.get().is_none() {
            this.py().detach(|| parse.rows());
        }
        Node::root(this.unbind())
    }

    fn diagnostics(&self, py: Python<'_>) -> String {
        py.detach(|| self.shared.diagnostics())
    }

    fn findings(&self, py: Python<'_>) -> String {
        py.detach(|| self.shared.findings())
    }

    fn render(&self, py: Python<'_>, name: Text, color: bool) -> String {
        py.detach(|| self.shared.render(&name.0, color))
    }
}

#[pyclass(frozen, module = "lrmend._native")]
struct Document {
    shared: shared::Document,
    grammar: Py<Grammar>,
}

#[pymethods]
impl Document {
    #[new]
    fn new(
        py: Python<'_>,
        grammar: Py<Grammar>,
        text: Text,
        start: Option<&str>,
        target: Option<&str>,
    ) -> PyResult<Document> {
        let settings = Settings { start, target };
        let language = &grammar.get().shared;
        let shared =
            py.detach(|| shared::Document::new(language, text.0, settings)).map_err(raise)?;
        Ok(Document { shared, grammar })
    }

    fn edited(&self, py: Python<'_>, edits: Vec<(usize, usize, Text)>) -> PyResult<Document> {
        let edits = edits.into_iter().map(|(start, end, Text(text))| Edit { start, end, text });
        let shared = py.detach(|| self.shared.edit(edits.collect())).map_err(raise)?;
        Ok(Document { shared, grammar: self.grammar.clone_ref(py) })
    }

    /// `text` is the document's text as a Python string.
    fn parse(&self, py: Python<'_>, text: Py<PyString>) -> Parse {
        let grammar = self.grammar.clone_ref(py);
        Parse {
            shared: self.shared.parse(),
            grammar,
            text,
            rows: OnceLock::new(),
            owners: OnceLock::new(),
        }
    }

    fn changed(&self) -> Vec<(usize, usize)> {
        self.shared.changed()
    }
}
