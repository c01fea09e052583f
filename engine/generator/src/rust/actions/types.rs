//! Writes the `Types` trait, and the struct or enum that each action takes.

use super::ActionsWriter;
use crate::rust::output::{RustWriter, emit, joined};
use crate::rust::shape::ChildType;

impl ActionsWriter<'_> {
    pub(super) fn emit_types(&self, out: &mut RustWriter) {
        self.emit_trait(out);
        for &symbol in &self.plan.valued {
            match symbol {
                ChildType::Token(_) => continue,
                ChildType::Node(kind) => self.emit_struct(out, kind),
                ChildType::Choice(choice) => self.emit_enum(out, choice),
            }
            let (generics, ty) = (self.generics(symbol), self.node_type(symbol, &self.parameter));
            emit!(out, "impl{generics} ::lrmend::actions::Node for {ty} {{}}");
            // A derived `Debug` would have bounds that never resolve for a rule that holds itself.
            emit!(out, "impl{generics} ::core::fmt::Debug for {ty} {{");
            emit!(
                out,
                "fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{"
            );
            emit!(out, "match *self {{\n{}\n}}\n}}\n}}\n", self.debug_arms(symbol));
        }
    }

    fn emit_trait(&self, out: &mut RustWriter) {
        emit!(out, "/// The value of each symbol. Each needs a [`Build`] that makes it.");
        emit!(out, "pub trait Types: ::core::marker::Sized + Fallible");
        for &symbol in &self.plan.valued {
            let (node, name) = (self.node_type(symbol, "Self"), self.name(symbol));
            emit!(out, "+ Build<{node}, <Self as Types>::{name}>");
        }
        emit!(out, "{{");
        for &symbol in &self.plan.valued {
            emit!(out, "/// What is made from the [`{}`].", self.names.of(symbol));
            emit!(out, "type {}: ::core::fmt::Debug;", self.name(symbol));
        }
        emit!(out, "}}\n");
    }

    fn emit_struct(&self, out: &mut RustWriter, kind: u16) {
        let symbol = ChildType::Node(kind);
        let name = self.name(symbol);
        emit!(out, "/// The parts of one `{name}`.\npub struct {name}{} {{", self.generics(symbol));
        self.emit_fields(out, kind, "pub ");
        emit!(out, "}}");
    }

    fn emit_enum(&self, out: &mut RustWriter, choice: usize) {
        let symbol = ChildType::Choice(choice);
        let name = self.name(symbol);
        emit!(out, "/// The parts of one `{name}`.\npub enum {name}{} {{", self.generics(symbol));
        for &member in &self.plan.model.choices[choice].members {
            let name = self.name(member);
            match member {
                ChildType::Node(kind) if !self.plan.valued.contains(&member) => {
                    emit!(out, "/// The parts of one `{name}`.\n{name} {{");
                    self.emit_fields(out, kind, "");
                    emit!(out, "}},");
                }
                _ => emit!(
                    out,
                    "/// The value of one `{name}`.\n{name}({}),",
                    self.value_type(member)
                ),
            }
        }
        emit!(out, "}}");
    }

    fn emit_fields(&self, out: &mut RustWriter, kind: u16, visibility: &str) {
        for (name, field, symbol) in self.fields(kind) {
            let is_token = symbol.is_none_or(|it| it.is_token());
            let mut ty = symbol.map_or("Lexeme".to_owned(), |it| self.value_type(it));
            if is_token || field.is_optional && !field.repeats {
                ty = format!("::core::option::Option<{ty}>");
            }
            if field.repeats {
                ty = format!("::std::vec::Vec<{ty}>");
            }
            let which = if field.repeats { "Each" } else { "The" };
            let note = if is_token { " A token that a repair invented is `None`." } else { "" };
            emit!(out, "/// {which} `{}`.{note}\n{visibility}{name}: {ty},", field.label.name);
        }
    }

    fn debug_arms(&self, symbol: ChildType) -> String {
        let with_fields = |path: &str, kind| {
            let fields = self.fields(kind);
            let numbered = || fields.iter().enumerate();
            let bound = joined(numbered().map(|(n, (name, ..))| format!("{name}: ref _{n}")), ", ");
            let calls =
                numbered().map(|(n, (_, it, _))| format!(".field({:?}, _{n})", it.label.name));
            let name = self.name(ChildType::Node(kind));
            format!(
                "{path} {{ {bound} }} => f.debug_struct({name:?}){}.finish(),",
                joined(calls, "")
            )
        };
        let variant = |&member: &ChildType| {
            let name = self.name(member);
            match member {
                ChildType::Node(kind) if !self.plan.valued.contains(&member) => {
                    with_fields(&format!("Self::{name}"), kind)
                }
                _ => format!("Self::{name}(ref it) => ::core::fmt::Debug::fmt(it, f),"),
            }
        };
        match symbol {
            ChildType::Token(_) => String::new(),
            ChildType::Node(kind) => with_fields("Self", kind),
            ChildType::Choice(it) => {
                joined(self.plan.model.choices[it].members.iter().map(variant), "\n")
            }
        }
    }
}
