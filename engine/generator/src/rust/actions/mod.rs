//! Writes the `actions` module: the types that a user's actions see, and the code that calls them.

mod dispatch;
mod plan;
mod reductions;
mod types;

use std::collections::BTreeMap;

use plan::ValuePlan;

use super::model::{Model, TypeNames, TypedField};
use super::names::Namespace;
use super::output::{RustWriter, emit};
use super::shape::ChildType;
use crate::GrammarError;

/// What the module declares or imports besides the grammar's own types.
const RESERVED: &[&str] = &[
    "Types",
    "Parser",
    "Lexeme",
    "Build",
    "Fallible",
    "Ignore",
    "TextRange",
    "Error",
    "__rt",
    "__Value",
    "str",
    "u16",
    "usize",
];

pub(super) fn emit_actions(out: &mut RustWriter, model: &Model) -> Result<(), Vec<GrammarError>> {
    let plan = ValuePlan::new(model)?;
    let mut namespace = Namespace::without(RESERVED);
    let names = model.type_names(&mut namespace);
    let tokens = plan.valued.iter().filter_map(|&symbol| match symbol {
        ChildType::Token(kind) => {
            Some((kind, namespace.claim(&model.table.tokens[usize::from(kind)].name)))
        }
        _ => None,
    });
    let tokens = tokens.collect();
    let writer = ActionsWriter { plan, names, tokens, parameter: namespace.claim("A") };

    out.item(
        "Typed actions: implement [`actions::Types`] and call `parse` on a start rule's struct.",
    );
    emit!(
        out,
        "pub mod actions {{
        pub use ::lrmend::TextRange;
        pub use ::lrmend::actions::{{Build, Fallible, Ignore}};
        use ::lrmend::actions::values as __rt;

        /// A token that stands in the text.
        pub type Lexeme = ::lrmend::actions::Lexeme<super::SyntaxKind>;

        /// The push parser that runs the actions `A` and ends with a `T`.
        pub type Parser<A, T> = ::lrmend::actions::ActionParser<A, T, __Value<A>>;\n"
    );
    writer.emit_types(out);
    writer.emit_dispatch(out);
    emit!(out, "}}");
    Ok(())
}

struct ActionsWriter<'a> {
    plan: ValuePlan<'a>,
    names: TypeNames,
    tokens: BTreeMap<u16, String>,
    /// The type parameter that stands for the user's actions.
    parameter: String,
}

impl ActionsWriter<'_> {
    /// The name of the symbol's associated type, and of its variant in enums.
    fn name(&self, symbol: ChildType) -> &str {
        match symbol {
            ChildType::Token(kind) => &self.tokens[&kind],
            _ => self.names.of(symbol),
        }
    }

    /// The type that the symbol's action returns.
    fn value_type(&self, symbol: ChildType) -> String {
        format!("{}::{}", self.parameter, self.name(symbol))
    }

    /// The type that the symbol's action takes, for the given actions.
    fn node_type(&self, symbol: ChildType, actions: &str) -> String {
        let name = self.names.of(symbol);
        if self.plan.is_generic(symbol) { format!("{name}<{actions}>") } else { name.to_owned() }
    }

    /// `<A: Types>`, if the symbol's struct or enum needs it.
    fn generics(&self, symbol: ChildType) -> String {
        let is_generic = self.plan.is_generic(symbol);
        if is_generic { format!("<{}: Types>", self.parameter) } else { String::new() }
    }

    /// A node's fields with their identifiers and types.
    fn fields(&self, kind: u16) -> Vec<(String, &TypedField, Option<ChildType>)> {
        let mut namespace = Namespace::without(&[]);
        self.plan.fields(kind).map(|(it, ty)| (namespace.claim(&it.label.name), it, ty)).collect()
    }
}
