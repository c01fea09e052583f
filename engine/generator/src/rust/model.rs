//! The types that a grammar describes: its nodes with their fields, and its choices.

use std::collections::BTreeSet;

use lrmend::raw::TableData;

use super::names::Namespace;
use super::patterns::{FieldLabel, Rules};
use super::shape::{ChildType, Kinds, Shape};
use crate::error::{GrammarError, GrammarErrors};
use crate::grammar::Lowered;
use crate::notation::ast::{RuleDecl, Sort};

pub(super) struct Model<'a> {
    pub table: &'a TableData,
    /// In the order of their kinds, without `Error`.
    pub nodes: Vec<NodeType<'a>>,
    pub choices: Vec<ChoiceType<'a>>,
}

pub(super) struct NodeType<'a> {
    pub name: &'a str,
    pub kind: u16,
    pub shape: Shape,
    pub fields: Vec<TypedField>,
    /// False for a kind that only a lexer makes, or that no start rule reaches.
    pub has_rule: bool,
}

pub(super) struct TypedField {
    pub label: FieldLabel,
    /// The label's number in the node's shape.
    pub index: usize,
    /// The field's id in the table. If no production has the label, it is an id that no field has.
    pub id: u16,
    pub kinds: BTreeSet<u16>,
    pub symbols: BTreeSet<ChildType>,
    pub repeats: bool,
    pub is_optional: bool,
}

pub(super) struct ChoiceType<'a> {
    pub name: &'a str,
    /// The nodes and the other choices that it lists, itself or through lower-case rules.
    pub members: BTreeSet<ChildType>,
    /// Every kind of node that it can yield.
    pub kinds: BTreeSet<u16>,
}

impl<'a> Model<'a> {
    pub fn new(grammar: &'a Lowered) -> Result<Model<'a>, GrammarErrors> {
        let (file, table) = (&*grammar.ast, &grammar.data);
        let rules = Rules::new(grammar);
        let numbered = table.nodes.iter().zip(table.tokens.len()..).skip(1);
        let numbered: Vec<_> = numbered.map(|(it, kind)| (it.name.as_str(), kind as u16)).collect();
        let choices = file.rules.iter().filter(|decl| decl.sort == Sort::Choice);
        let kinds = Kinds {
            nodes: numbered.iter().copied().collect(),
            choices: choices.map(|decl| decl.name.text.as_str()).collect(),
        };

        let shape_of = |is_wanted: &dyn Fn(&RuleDecl) -> bool| {
            let instances: Vec<_> =
                rules.instances.iter().filter(|it| is_wanted(it.decl)).collect();
            let bodies: Vec<_> = instances.iter().map(|it| &it.body).collect();
            Shape::new(&rules, &kinds, &bodies).ok_or_else(|| {
                let name = &instances[0].decl.name;
                let message = format!("`{}` has too many parts to be given a Rust type", name.text);
                let help = "capitalise some of the lower-case rules that it uses";
                grammar.reject(GrammarError::new(name.range, message).with_help(help))
            })
        };

        let nodes = numbered.iter().map(|&(name, kind)| {
            let shape = shape_of(&|decl| decl.node_name().is_some_and(|it| it.text == name))?;
            let has_rule =
                table.productions.iter().any(|it| it.node.is_some_and(|it| it.0 == kind));
            Ok(NodeType { name, kind, fields: fields(&shape, grammar), shape, has_rule })
        });
        let choices = kinds.choices.iter().enumerate().map(|(index, &name)| {
            let shape = shape_of(&|decl| decl.name.text == name)?;
            let edges = || shape.edges.iter().flatten();
            let is_member = |it: &ChildType| !it.is_token() && *it != ChildType::Choice(index);
            let is_node = |kind: &u16| usize::from(*kind) >= table.tokens.len();
            Ok(ChoiceType {
                name,
                members: edges().flat_map(|it| &it.symbols).copied().filter(is_member).collect(),
                kinds: edges().flat_map(|it| &it.kinds).copied().filter(is_node).collect(),
            })
        });
        Ok(Model {
            table,
            nodes: nodes.collect::<Result<_, _>>()?,
            choices: choices.collect::<Result<_, _>>()?,
        })
    }

    /// The position of a kind of node in [`Model::nodes`].
    pub fn position(&self, kind: u16) -> usize {
        usize::from(kind) - self.table.tokens.len() - 1
    }

    pub fn is_start(&self, kind: u16) -> bool {
        self.table.starts.iter().any(|start| start.node.0 == kind)
    }

    /// Names a type for each node and each choice.
    pub fn type_names(&self, namespace: &mut Namespace) -> TypeNames {
        TypeNames {
            first_kind: self.table.tokens.len() + 1,
            nodes: self.nodes.iter().map(|it| namespace.claim(it.name)).collect(),
            choices: self.choices.iter().map(|it| namespace.claim(it.name)).collect(),
        }
    }
}

pub(super) struct TypeNames {
    first_kind: usize,
    nodes: Vec<String>,
    choices: Vec<String>,
}

impl TypeNames {
    pub fn of(&self, symbol: ChildType) -> &str {
        match symbol {
            ChildType::Token(_) => "Lexeme",
            ChildType::Node(kind) => &self.nodes[usize::from(kind) - self.first_kind],
            ChildType::Choice(index) => &self.choices[index],
        }
    }
}

impl ChildType {
    pub fn is_token(&self) -> bool {
        matches!(self, ChildType::Token(_))
    }
}

impl TypedField {
    /// The symbol, if the label stands on only one.
    pub fn only_symbol(&self) -> Option<ChildType> {
        self.symbols.first().copied().filter(|_| self.symbols.len() == 1)
    }
}

/// The fields in the order in which their children can first appear.
fn fields(shape: &Shape, grammar: &Lowered) -> Vec<TypedField> {
    let mut fields: Vec<TypedField> = Vec::new();
    for &index in shape.edges.iter().flatten().flat_map(|edge| &edge.labels) {
        let label = &shape.labels[index];
        if fields.iter().any(|it| it.index == index) {
            continue;
        }
        fields.push(TypedField {
            label: label.clone(),
            index,
            id: grammar.field_pool.field(&label.name).map_or(u16::MAX, |id| id.0),
            kinds: shape.edges_with(index).flat_map(|it| &it.kinds).copied().collect(),
            symbols: shape.edges_with(index).flat_map(|it| &it.symbols).copied().collect(),
            repeats: shape.repeats(index),
            is_optional: shape.is_optional(index),
        });
    }
    fields
}
