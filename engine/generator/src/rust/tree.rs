//! Writes the typed tree: a struct for each node, an enum for each choice, a method for each label.

use super::model::{Model, NodeType, TypeNames, TypedField};
use super::names::Namespace;
use super::output::{RustWriter, emit, joined};
use super::shape::ChildType;

/// The methods that a label must not hide.
const METHODS: &[&str] = &["syntax", "cast", "can_cast", "clone", "parse"];

/// `can_parse` says that the code has a table with a lexer.
pub(super) fn emit_tree(out: &mut RustWriter, model: &Model, variants: &[String], can_parse: bool) {
    let names = model.type_names(&mut Namespace::without(&["AstNode", "__rt", "bool", "str"]));
    let mut writer = TreeWriter { out, model, names: &names };
    writer
        .out
        .item("The typed tree. What is absent, or was invented by a repair, reads as `None`.");
    emit!(writer.out, "pub mod ast {{\npub use ::lrmend::rowan::ast::AstNode;");
    emit!(writer.out, "use ::lrmend::ast as __rt;\n");

    let pair =
        |kind| format!("{} = {}", names.of(ChildType::Node(kind)), variants[usize::from(kind)]);
    for (index, choice) in model.choices.iter().enumerate() {
        let name = names.of(ChildType::Choice(index));
        let members = joined(choice.kinds.iter().map(|&kind| pair(kind)), ", ");
        let doc = format!("Any `{}`.", choice.name);
        emit!(writer.out, "::lrmend::__typed_choice! {{ #[doc = {doc:?}] {name}: {members} }}\n");
    }
    for node in &model.nodes {
        let doc = format!("A node of the kind `{}`.", variants[usize::from(node.kind)]);
        emit!(writer.out, "::lrmend::__typed_node! {{ #[doc = {doc:?}] {} }}", pair(node.kind));
        writer.methods(node, can_parse);
        emit!(writer.out, "");
    }
    emit!(out, "}}");
}

struct TreeWriter<'a> {
    out: &'a mut RustWriter,
    model: &'a Model<'a>,
    names: &'a TypeNames,
}

impl TreeWriter<'_> {
    fn methods(&mut self, node: &NodeType, can_parse: bool) {
        let start = self.model.table.starts.iter().find(|it| can_parse && it.node.0 == node.kind);
        if node.fields.is_empty() && start.is_none() {
            return;
        }
        emit!(self.out, "impl {} {{", self.names.of(ChildType::Node(node.kind)));
        let mut namespace = Namespace::without(METHODS);
        let accessors: Vec<_> =
            node.fields.iter().map(|it| namespace.claim(&it.label.name)).collect();
        if let Some(start) = start {
            emit!(
                self.out,
                "/// Parses a text as this rule, and returns its tree and its errors.
                pub fn parse(text: &str) -> (Self, ::std::vec::Vec<::lrmend::Diagnostic>) {{
                    let (syntax, diagnostics) = __rt::parse(super::table(), {:?}, text);
                    (Self {{ syntax }}, diagnostics)
                }}",
                start.name
            );
        }
        for (field, accessor) in node.fields.iter().zip(accessors) {
            self.accessor(field, &accessor);
        }
        emit!(self.out, "}}");
    }

    fn accessor(&mut self, field: &TypedField, name: &str) {
        let tokens = field.symbols.iter().filter(|symbol| symbol.is_token()).count();
        let (item, function, adapter) = if tokens == field.symbols.len() {
            ("super::SyntaxToken", "tokens", "")
        } else if tokens > 0 {
            ("super::SyntaxElement", "elements", "")
        } else if let Some(symbol) = self.node_type(field) {
            (self.names.of(symbol), "nodes", "")
        } else {
            ("super::SyntaxNode", "elements", ".filter_map(|it| it.into_node())")
        };
        let (doc, result, first) = match field.repeats {
            true => ("Each", format!("impl ::core::iter::Iterator<Item = {item}> + use<>"), ""),
            false => ("The", format!("::core::option::Option<{item}>"), ".next()"),
        };
        emit!(
            self.out,
            "/// {doc} `{}`.
            pub fn {name}(&self) -> {result} {{
                __rt::{function}(&self.syntax, super::__fields(), {}){adapter}{first}
            }}",
            field.label.name,
            field.id
        );
    }

    /// The symbol under the label, or else the smallest choice that covers its kinds.
    fn node_type(&self, field: &TypedField) -> Option<ChildType> {
        field.only_symbol().or_else(|| {
            let choices = self.model.choices.iter().enumerate();
            let covering = choices.filter(|(_, choice)| choice.kinds.is_superset(&field.kinds));
            covering.min_by_key(|(_, it)| it.kinds.len()).map(|(index, _)| ChildType::Choice(index))
        })
    }
}
