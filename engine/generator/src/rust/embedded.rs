//! Writes the functions that give the table and the fields, with the bytes that they unpack, and the
//! grammar's own text.

use lrmend::Table;
use lrmend::raw::{RuleInfo, TableData, TokenInfo};

use super::output::{RustWriter, emit};
use crate::sources::Sources;

pub(super) fn emit_table(out: &mut RustWriter, table: &Table) {
    out.item("The parse table. It is unpacked on the first call.");
    emit_loader(out, "pub fn table", "::lrmend::Table", &table.to_bytes());
    if table.raw().lexer.is_some() {
        out.item("Parses a text with the grammar's own tokens and its first start rule.");
        emit!(
            out,
            "pub fn parse(text: &str) -> ::lrmend::Parse {{\n::lrmend::parse(table(), text)\n}}"
        );
    }
}

/// A procedural macro cannot read another crate's constant, so `extend!` hands it the texts.
pub(super) fn emit_sources(out: &mut RustWriter, name: &str, sources: &Sources) {
    let texts = || sources.iter().map(|it| (it.name.as_deref().unwrap_or(name), &*it.text));
    out.item(
        "The grammar and those that it extends, each with its name, for `lrmend_gen::build_with`.",
    );
    emit!(out, "pub const GRAMMARS: &[(&str, &str)] = &[");
    texts().for_each(|(name, text)| emit!(out, "({name:?}, {text:?}),"));
    emit!(out, "];");
    out.item(&format!("`lrmend_macros::grammar!` for a grammar that extends {name:?}."));
    emit!(out, "#[macro_export]\nmacro_rules! extend {{\n($($arguments:tt)*) => {{");
    emit!(out, "::lrmend_macros::grammar! {{\n$($arguments)*");
    texts().for_each(|(name, text)| emit!(out, ", base {name:?} = {text:?}"));
    emit!(out, "}}\n}};\n}}");
}

/// Code with no table embeds the productions alone, which are the same in every dialect.
pub(super) fn emit_fields(out: &mut RustWriter, data: &TableData, has_table: bool) {
    const INDEX: &str = "::lrmend::raw::FieldIndex";
    out.item("The productions with their fields.");
    if has_table {
        return emit!(out, "fn __fields() -> &'static {INDEX} {{\ntable().field_index()\n}}");
    }
    let token = |it: &TokenInfo| TokenInfo { reading_of: it.reading_of, ..TokenInfo::default() };
    let rule = |it: &RuleInfo| RuleInfo { name: String::new(), display: None, ..*it };
    let productions = TableData {
        tokens: data.tokens.iter().map(token).collect(),
        nodes: vec![Default::default(); data.nodes.len()],
        rules: data.rules.iter().map(rule).collect(),
        productions: data.productions.clone(),
        layout: data.layout.clone(),
        fields: data.fields.clone(),
        ..TableData::default()
    };
    emit_loader(out, "fn __fields", INDEX, &productions.to_bytes());
}

/// Writes a function that unpacks a value of the type `ty` on its first call.
fn emit_loader(out: &mut RustWriter, head: &str, ty: &str, bytes: &[u8]) {
    emit!(out, "{head}() -> &'static {ty} {{\nconst BYTES: &[u8] = b\"\\");
    // A space or a brace at a line's start would be taken for layout.
    let escape = |byte: u8| match byte {
        0 => "\\0".to_owned(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    };
    let escapes: Vec<String> = (0..=u8::MAX).map(escape).collect();
    for row in bytes.chunks(32) {
        let line: String = row.iter().map(|&byte| &*escapes[usize::from(byte)]).collect();
        emit!(out, "{line}\\");
    }
    emit!(
        out,
        "\";
        static UNPACKED: ::std::sync::OnceLock<{ty}> = ::std::sync::OnceLock::new();
        UNPACKED.get_or_init(|| {{
            {ty}::from_generated_bytes(BYTES).expect(\"generated for this version of lrmend\")
        }})
        }}"
    );
}
