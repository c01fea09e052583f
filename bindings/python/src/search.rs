//! What `Query`, `Pattern` and `Rewrite` wrap.

use lrmend_bindings::{self as shared, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::{Grammar, Node, Parse, Text, raise};

/// A match's pattern, start, end and captures.
type Found = (usize, usize, usize, Vec<(String, Node)>);

#[pyclass(frozen, module = "lrmend._native")]
pub struct Search {
    shared: shared::Search,
    grammar: Py<Grammar>,
}

#[pymethods]
impl Search {
    #[staticmethod]
    fn query(py: Python<'_>, grammar: Py<Grammar>, text: Text) -> PyResult<Search> {
        let language = &grammar.get().shared;
        let shared = py.detach(|| shared::Search::query(language, &text.0)).map_err(raise)?;
        Ok(Search { shared, grammar })
    }

    #[staticmethod]
    fn pattern(
        py: Python<'_>,
        grammar: Py<Grammar>,
        text: Text,
        replacement: Option<Text>,
    ) -> PyResult<Search> {
        let (language, replacement) =
            (&grammar.get().shared, replacement.as_ref().map(|it| &*it.0));
        let shared = py.detach(|| shared::Search::pattern(language, &text.0, replacement));
        Ok(Search { shared: shared.map_err(raise)?, grammar })
    }

    fn directives(&self) -> String {
        self.shared.directives()
    }

    fn matches(
        &self,
        parse: Bound<'_, Parse>,
        within: Option<(usize, usize)>,
    ) -> PyResult<Vec<Found>> {
        let (py, own) = (parse.py(), parse.get());
        if !own.grammar.is(&self.grammar) {
            return Err(PyValueError::new_err("the parse is of another grammar"));
        }
        let found =
            py.detach(|| self.shared.matches(&own.shared, own.rows(), within)).map_err(raise)?;
        let root = Node::root(parse.clone().unbind());
        let capture = |(name, row): (&str, u32)| (name.to_owned(), root.at(py, row));
        Ok(found
            .into_iter()
            .map(|it| (it.0, it.1, it.2, it.3.into_iter().map(capture).collect()))
            .collect())
    }

    fn rewrite(
        &self,
        py: Python<'_>,
        text: Text,
        start: Option<&str>,
        target: Option<&str>,
        only: Option<Vec<(usize, usize)>>,
    ) -> PyResult<String> {
        let only = only.map(|it| it.into_iter().collect());
        py.detach(|| self.shared.rewrite(&text.0, Settings { start, target }, only)).map_err(raise)
    }
}
