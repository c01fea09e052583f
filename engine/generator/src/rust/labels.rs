//! The fields of the typed tree as a part of the table, for programs that have no generated code.

use lrmend::raw::{Label, LabelEdge, NodeLabels};

use super::model::{Field, Model, Node};
use super::shape::{Edge, EmptyNodes};
use crate::error::GrammarErrors;
use crate::grammar::Lowered;

/// The labels of each kind of node. The first is `Error`, which has none.
pub(crate) fn labels(grammar: &Lowered) -> Result<Vec<NodeLabels>, GrammarErrors> {
    let model = Model::new(grammar, EmptyNodes::Absent)?;
    Ok(std::iter::once(NodeLabels::default()).chain(model.nodes.iter().map(of_node)).collect())
}

fn of_node(node: &Node) -> NodeLabels {
    let label = |field: &Field| Label {
        name: field.label.name.clone(),
        kinds: node.is_told_by_kind(field).then(|| field.kinds.iter().copied().collect()),
    };
    let labels: Vec<Label> = node.fields.iter().map(label).collect();
    if labels.iter().all(|label| label.kinds.is_some()) {
        return NodeLabels { labels, ..NodeLabels::default() };
    }
    let edge = |edge: &Edge| {
        let fields = (0..=u16::MAX).zip(&node.fields);
        LabelEdge {
            kinds: edge.kinds.iter().copied().collect(),
            labels: fields.filter(|it| edge.labels.contains(&it.1.index)).map(|it| it.0).collect(),
            to: edge.to as u16,
        }
    };
    let states = (0..=u16::MAX).zip(&node.shape.accepting);
    NodeLabels {
        labels,
        edges: node.shape.edges.iter().map(|edges| edges.iter().map(edge).collect()).collect(),
        accepting: states.filter_map(|(state, accepts)| accepts.then_some(state)).collect(),
    }
}
