//! Walking a tree. The comments on the methods are their docstrings.

use lrmend_bindings::Row;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PySlice, PyString};

use crate::{Grammar, Parse, raise};

/// A node or a token of a syntax tree. Two are equal if they are the same place in the same parse.
#[pyclass(frozen, module = "lrmend")]
pub struct Node {
    parse: Py<Parse>,
    index: u32,
}

impl Node {
    pub(crate) fn root(parse: Py<Parse>) -> Node {
        Node { parse, index: 0 }
    }

    pub(crate) fn at(&self, py: Python<'_>, index: u32) -> Node {
        Node { parse: self.parse.clone_ref(py), index }
    }

    fn list<'py>(&self, py: Python<'py>, indices: Vec<u32>) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, indices.into_iter().map(|index| self.at(py, index)))
    }

    fn row_at(&self, index: u32) -> &Row {
        &self.parse.get().rows()[index as usize]
    }

    fn row(&self) -> &Row {
        self.row_at(self.index)
    }

    fn grammar(&self) -> &Grammar {
        self.parse.get().grammar.get()
    }

    fn child_indices(&self) -> impl Iterator<Item = u32> {
        let is_inside = |index: &u32| *index < self.row().after;
        let first = Some(self.index + 1).filter(is_inside);
        std::iter::successors(first, move |&it| Some(self.row_at(it).after).filter(is_inside))
    }

    fn labelled(&self, label: &str) -> PyResult<Vec<u32>> {
        let children: Vec<u32> = self.child_indices().collect();
        let kinds = children.iter().map(|&it| self.row_at(it).kind);
        let found = self.grammar().shared.labelled(self.row().kind, kinds, label).map_err(raise)?;
        let has_text = |&index: &u32| self.row_at(index).start < self.row_at(index).end;
        Ok(found.into_iter().map(|position| children[position]).filter(has_text).collect())
    }
}

#[pymethods]
impl Node {
    /// The name of its rule or token, such as `"FunctionDef"` or `"Colon"`.
    #[getter]
    fn kind(&self) -> &Py<PyString> {
        &self.grammar().kinds[usize::from(self.row().kind)]
    }

    /// The index of its first character in the parsed string.
    #[getter]
    fn start(&self) -> u32 {
        self.row().start
    }

    /// The index after its last character.
    #[getter]
    fn end(&self) -> u32 {
        self.row().end
    }

    /// The slice of the parsed string from `start` to `end`.
    #[getter]
    fn text<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let slice = PySlice::new(py, self.start() as isize, self.end() as isize, 1);
        self.parse.get().text.bind(py).get_item(slice)
    }

    /// The comments right before it, up to an empty line.
    #[getter]
    fn comments_before<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.list(
            py,
            self.parse.get().owners().before.get(&self.start()).cloned().unwrap_or_default(),
        )
    }

    /// The comments that follow it on its last line.
    #[getter]
    fn comments_after<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.list(py, self.parse.get().owners().after.get(&self.end()).cloned().unwrap_or_default())
    }

    /// Whether it is a token, which has no children.
    #[getter]
    fn is_token(&self) -> bool {
        usize::from(self.row().kind) < self.grammar().shared.token_count()
    }

    /// Whether it is a token that the grammar does not see, such as space or a comment.
    #[getter]
    fn is_trivia(&self) -> bool {
        self.grammar().shared.is_trivia(self.row().kind)
    }

    /// Whether a repair has invented it. It then has no text.
    #[getter]
    fn is_missing(&self) -> bool {
        self.index > 0 && self.start() == self.end()
    }

    /// A token's semantic type for colouring, such as `"keyword"` or `"string"`.
    #[getter]
    fn highlight(&self, py: Python<'_>) -> PyResult<Option<&str>> {
        if !self.is_token()
            || self.is_trivia() && self.text(py)?.call_method0("isspace")?.is_truthy()?
        {
            return Ok(None);
        }
        Ok(self.grammar().shared.highlight(self.row().kind, self.row_at(self.row().parent).kind))
    }

    /// The node that holds it, or `None` for the root.
    #[getter]
    fn parent(&self, py: Python<'_>) -> Option<Node> {
        (self.index > 0).then(|| self.at(py, self.row().parent))
    }

    /// Its nodes and tokens, trivia included. Their texts add up to its own.
    #[getter]
    fn children<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let mut next = self.index + 1;
        let child = |_| {
            let index = next;
            next = self.row_at(index).after;
            self.at(py, index)
        };
        // Counting first is quicker than collecting.
        PyList::new(py, (0..self.child_indices().count()).map(child))
    }

    /// The labels that the children of this kind of node can carry.
    #[getter]
    fn labels(&self) -> Vec<&str> {
        self.grammar().shared.labels(self.row().kind).collect()
    }

    /// The first child with a label, or `None` if there is none or a repair has invented it.
    fn child_by_label(&self, py: Python<'_>, label: &str) -> PyResult<Option<Node>> {
        Ok(self.labelled(label)?.first().map(|&index| self.at(py, index)))
    }

    /// The children with a label, without those that a repair has invented.
    fn children_by_label<'py>(&self, py: Python<'py>, label: &str) -> PyResult<Bound<'py, PyList>> {
        self.list(py, self.labelled(label)?)
    }

    /// All nodes and tokens below it in the order of the text, or those of the given kinds.
    #[pyo3(signature = (*kinds))]
    fn descendants<'py>(
        &self,
        py: Python<'py>,
        kinds: Vec<String>,
    ) -> PyResult<Bound<'py, PyList>> {
        let names = || self.grammar().shared.kind_names();
        if let Some(kind) = kinds.iter().find(|&kind| names().all(|name| name != kind)) {
            return Err(PyValueError::new_err(format!("the grammar has no kind {kind:?}")));
        }
        let is_wanted: Vec<bool> =
            names().map(|name| kinds.is_empty() || kinds.iter().any(|it| it == name)).collect();
        let below = self.index + 1..self.row().after;
        self.list(py, below.filter(|&it| is_wanted[usize::from(self.row_at(it).kind)]).collect())
    }

    /// The token that holds the character at an index, or `None` if that lies outside this node.
    fn node_at(&self, py: Python<'_>, offset: i64) -> Option<Node> {
        let offset = offset.try_into().ok().filter(|it| (self.start()..self.end()).contains(it))?;
        let begun = self.parse.get().rows().partition_point(|row| row.start <= offset);
        Some(self.at(py, begun as u32 - 1))
    }

    fn __eq__(&self, other: &Node) -> bool {
        self.parse.is(&other.parse) && self.index == other.index
    }

    fn __hash__(&self) -> u32 {
        self.index
    }

    fn __repr__(&self) -> String {
        format!("<{} {}..{}>", self.kind(), self.start(), self.end())
    }
}
