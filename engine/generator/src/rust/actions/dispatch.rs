//! Writes the code that fills in each node's fields and calls its action.

use super::ActionsWriter;
use super::reductions::Reductions;
use crate::rust::output::{RustWriter, emit, joined};
use crate::rust::shape::ChildType;

const OK: &str = "::core::result::Result::Ok";
const UNFINISHED: &str = "::core::result::Result::Err(::lrmend::actions::Stop::Unfinished)";

impl ActionsWriter<'_> {
    pub(super) fn emit_dispatch(&self, out: &mut RustWriter) {
        let a = &self.parameter;
        let rules = || self.plan.valued.iter().copied().filter(|symbol| !symbol.is_token());
        self.emit_entry_points(out);

        emit!(out, "#[doc(hidden)]\npub enum __Value<{a}: Types> {{");
        for symbol in rules() {
            emit!(out, "{}({}),", self.name(symbol), self.value_type(symbol));
        }
        emit!(out, "}}\n\nimpl<{a}: Types> __Value<{a}> {{");
        for symbol in rules() {
            self.emit_take(out, symbol);
        }
        emit!(out, "}}\n");

        emit!(
            out,
            "impl<{a}: Types> __rt::Values<{a}> for __Value<{a}> {{
            type Kind = super::SyntaxKind;

            fn table() -> &'static ::lrmend::Table {{ super::table() }}
            fn field_index() -> &'static ::lrmend::raw::FieldIndex {{ super::__fields() }}\n"
        );
        self.emit_reduce(out);
        self.emit_choose(out);
        emit!(out, "}}\n");
    }

    fn emit_entry_points(&self, out: &mut RustWriter) {
        let (a, table) = (&self.parameter, self.plan.model.table);
        for (index, start) in table.starts.iter().enumerate() {
            if table.starts[..index].iter().any(|earlier| earlier.node == start.node) {
                continue;
            }
            let symbol = ChildType::Node(start.node.0);
            let (on_type, value) = (self.generics(symbol), self.value_type(symbol));
            let on_method =
                if on_type.is_empty() { format!("<{a}: Types>") } else { String::new() };
            let (name, kind) = (&start.name, start.node.0);
            let root = format!("({name:?}, {kind}), __Value::<{a}>::{}", take(symbol));
            emit!(
                out,
                "impl{on_type} {} {{
                /// A push parser for this rule.
                pub fn parser{on_method}() -> Parser<{a}, {value}> {{
                    Self::parser_with(&::core::default::Default::default())
                }}

                /// A push parser for this rule, whichever the options name.
                pub fn parser_with{on_method}(options: &::lrmend::Options) \
                    -> Parser<{a}, {value}> {{
                    Parser::new({root}, options)
                }}\n",
                self.node_type(symbol, a)
            );
            if table.lexer.is_some() {
                emit!(
                    out,
                    "/// Parses a text as this rule and runs the actions.
                    pub fn parse{on_method}(text: &str, actions: &mut {a}) \
                        -> ::lrmend::actions::Outcome<{value}, {a}::Error> {{
                        Parser::parse({root}, text, actions)
                    }}"
                );
            }
            emit!(out, "}}\n");
        }
    }

    /// A method that gives the symbol's value, after running the actions of any choices on the way.
    fn emit_take(&self, out: &mut RustWriter, symbol: ChildType) {
        let (a, name, value) = (&self.parameter, self.name(symbol), self.value_type(symbol));
        emit!(
            out,
            "#[inline]
            fn {}(self, context: &mut __rt::ActionContext<'_, {a}>) -> __rt::ActionResult<{value}, {a}> {{
            match self {{
            Self::{name}(it) => {OK}(it),",
            take(symbol)
        );
        if let ChildType::Choice(choice) = symbol {
            let has_value = |it: &&ChildType| self.plan.valued.contains(it);
            for &member in self.plan.model.choices[choice].members.iter().filter(has_value) {
                let routes = self.plan.routes[choice].iter().filter(|(_, via)| **via == member);
                let sources = routes.map(|(source, _)| source).filter(has_value);
                let sources =
                    joined(sources.map(|&it| format!("Self::{}(_)", self.name(it))), " | ");
                emit!(
                    out,
                    "{sources} => {{
                        let node = {name}::{}(self.{}(context)?);
                        context.build::<{}, {value}>(node)
                    }}",
                    self.name(member),
                    take(member),
                    self.node_type(symbol, a),
                );
            }
        }
        emit!(out, "_ => {UNFINISHED},\n}}\n}}");
    }

    fn emit_reduce(&self, out: &mut RustWriter) {
        let (a, reductions) = (&self.parameter, Reductions::new(&self.plan));
        emit!(out, "const IDLE: &[u16] = &[{}];\n", joined(reductions.idle(), ", "));
        emit!(
            out,
            "fn reduce(builder: &mut __rt::ValueBuilder<Self>, id: u16, text: &str, actions: &mut {a}) \
             -> __rt::ActionResult<(), {a}> {{"
        );
        emit!(out, "match id {{");
        for (&kind, productions) in &reductions.by_node {
            let (ids, input) = (
                joined(productions.iter().map(|it| it.0), " | "),
                format!("({kind}, text, actions)"),
            );
            let fixed = reductions.places(kind);
            match &fixed {
                Some((count, _)) => {
                    emit!(out, "{ids} => builder.fixed_node::<{count}, {a}>({input}, |fields| {{")
                }
                None => emit!(out, "{ids} => builder.node(id, {input}, |fields| {{"),
            }
            self.emit_node(out, kind, fixed.as_ref().map(|it| &*it.1));
            emit!(out, "}}),");
        }
        emit!(out, "_ => builder.pass_on(id, actions),\n}}\n}}\n");
    }

    /// `places` has the child of each field, if that is always the same.
    fn emit_node(&self, out: &mut RustWriter, kind: u16, places: Option<&[usize]>) {
        let (symbol, home) = (ChildType::Node(kind), self.plan.home(kind));
        let name = self.name(home);
        let variant =
            if home == symbol { String::new() } else { format!("::{}", self.name(symbol)) };
        emit!(out, "let node = {name}{variant} {{");
        for (nth, (name, field, ty)) in self.fields(kind).into_iter().enumerate() {
            let key = places.map_or(field.id.into(), |places| places[nth]);
            if let Some(rule) = ty.filter(|it| !it.is_token()) {
                let method = match (field.repeats, field.is_optional) {
                    _ if places.is_some() => "value",
                    (true, _) => "many",
                    (false, true) => "optional",
                    (false, false) => "one",
                };
                emit!(out, "{name}: fields.{method}({key}, Self::{})?,", take(rule));
            } else {
                let method = match field.repeats {
                    _ if places.is_some() => "lexeme",
                    true => "tokens",
                    false => "token",
                };
                let value = ty.map_or("Lexeme".to_owned(), |it| self.value_type(it));
                emit!(out, "{name}: fields.{method}::<{value}>({key})?,");
            }
        }
        let (node, value) = (self.node_type(home, &self.parameter), self.value_type(home));
        emit!(out, "}};\nfields.context.build::<{node}, {value}>(node).map(Self::{name})");
    }

    fn emit_choose(&self, out: &mut RustWriter) {
        let a = &self.parameter;
        emit!(
            out,
            "fn choose(self, choice: usize, context: &mut __rt::ActionContext<'_, {a}>) \
             -> __rt::ActionResult<Self, {a}> {{"
        );
        emit!(out, "match choice {{");
        for index in 0..self.plan.model.choices.len() {
            let choice = ChildType::Choice(index);
            emit!(
                out,
                "{index} => self.{}(context).map(Self::{}),",
                take(choice),
                self.name(choice)
            );
        }
        emit!(out, "_ => {UNFINISHED},\n}}\n}}");
    }
}

fn take(symbol: ChildType) -> String {
    match symbol {
        ChildType::Token(kind) | ChildType::Node(kind) => format!("take_node_{kind}"),
        ChildType::Choice(index) => format!("take_choice_{index}"),
    }
}
