//! What the client and the server agree on at the start.

use lrmend::ColumnUnit;
use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, OneOf,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities,
    ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::Value;

/// The protocol's names for the units of columns. The first is its default.
const ENCODINGS: [(&str, ColumnUnit); 3] =
    [("utf-16", ColumnUnit::Utf16), ("utf-8", ColumnUnit::Utf8), ("utf-32", ColumnUnit::Char)];

/// What the client can do.
#[derive(Clone, Copy)]
pub struct Client {
    encoding: &'static str,
    pub unit: ColumnUnit,
    pub nests_symbols: bool,
}

impl Client {
    /// Reads only the fields that matter, so that a quirk in another cannot stop the start.
    pub fn new(initialize: &Value) -> Client {
        let capabilities = &initialize["capabilities"];
        let offered = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let mut known = offered.filter_map(|offer| ENCODINGS.into_iter().find(|it| offer == it.0));
        let (encoding, unit) = known.next().unwrap_or(ENCODINGS[0]);
        let symbols = &capabilities["textDocument"]["documentSymbol"];
        Client {
            encoding,
            unit,
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
        }
    }

    pub fn greeting(&self, legend: SemanticTokensLegend) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::SOURCE_FIX_ALL]),
            ..Default::default()
        };
        let colors = SemanticTokensOptions {
            legend,
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(self.encoding.into()),
            text_document_sync: Some(sync.into()),
            code_action_provider: Some(actions.into()),
            completion_provider: Some(CompletionOptions::default()),
            document_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(colors.into()),
            ..Default::default()
        };
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "lrmend".to_owned(), version });
        InitializeResult { capabilities, server_info }
    }
}
