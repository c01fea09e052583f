//! What the client and the server agree on at the start.

use lrmend::ColumnUnit;
use lsp_types::SymbolKind;
use serde_json::{Value, json};

/// The protocol's names for the units of columns. The first is its default.
const ENCODINGS: [(&str, ColumnUnit); 3] =
    [("utf-16", ColumnUnit::Utf16), ("utf-8", ColumnUnit::Utf8), ("utf-32", ColumnUnit::Char)];

/// All that a grammar can name, so that one legend serves every language, loaded or not.
pub const TOKEN_TYPES: [&str; 24] = [
    "class",
    "comment",
    "decorator",
    "enum",
    "enumMember",
    "event",
    "function",
    "interface",
    "keyword",
    "label",
    "macro",
    "method",
    "modifier",
    "namespace",
    "number",
    "operator",
    "parameter",
    "property",
    "regexp",
    "string",
    "struct",
    "type",
    "typeParameter",
    "variable",
];

/// The kinds of symbol that a client need not know, each with the nearest that it must.
const LATER_SYMBOL_KINDS: [(SymbolKind, SymbolKind); 8] = [
    (SymbolKind::OBJECT, SymbolKind::VARIABLE),
    (SymbolKind::KEY, SymbolKind::PROPERTY),
    (SymbolKind::NULL, SymbolKind::CONSTANT),
    (SymbolKind::ENUM_MEMBER, SymbolKind::CONSTANT),
    (SymbolKind::STRUCT, SymbolKind::CLASS),
    (SymbolKind::EVENT, SymbolKind::FIELD),
    (SymbolKind::OPERATOR, SymbolKind::FUNCTION),
    (SymbolKind::TYPE_PARAMETER, SymbolKind::CLASS),
];

/// Applies a repair for a client that takes no edits in code actions.
pub const APPLY_COMMAND: &str = "lrmend.applyRepair";

/// What the client can do.
pub struct Client {
    /// What it calls the server.
    pub server_name: &'static str,
    encoding: &'static str,
    pub unit: ColumnUnit,
    pub nests_symbols: bool,
    symbol_kinds: Vec<SymbolKind>,
    pub shows_related_places: bool,
    /// If not, a code action must be a bare command.
    pub takes_action_literals: bool,
    pub takes_preferred_actions: bool,
    pub applies_edits: bool,
    /// It reports changes on disk if it is asked to.
    pub watches_files: bool,
}

impl Client {
    /// Reads only the fields that matter, so that a quirk in another cannot stop the start.
    pub fn new(initialize: &Value, server_name: &'static str) -> Client {
        let capabilities = &initialize["capabilities"];
        let offered = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let mut known = offered.filter_map(|offer| ENCODINGS.into_iter().find(|it| offer == it.0));
        let (encoding, unit) = known.next().unwrap_or(ENCODINGS[0]);
        let symbols = &capabilities["textDocument"]["documentSymbol"];
        let diagnostics = &capabilities["textDocument"]["publishDiagnostics"];
        let actions = &capabilities["textDocument"]["codeAction"];
        let watching = &capabilities["workspace"]["didChangeWatchedFiles"];
        Client {
            server_name,
            encoding,
            unit,
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            symbol_kinds: super::decode(symbols["symbolKind"]["valueSet"].clone())
                .unwrap_or_default(),
            shows_related_places: diagnostics["relatedInformation"] == true,
            takes_action_literals: actions["codeActionLiteralSupport"].is_object(),
            takes_preferred_actions: actions["isPreferredSupport"] == true,
            applies_edits: capabilities["workspace"]["applyEdit"] == true,
            watches_files: watching["dynamicRegistration"] == true,
        }
    }

    /// `kind`, or the nearest that the client knows.
    pub fn symbol_kind(&self, kind: SymbolKind) -> SymbolKind {
        let later = LATER_SYMBOL_KINDS.iter().find(|it| it.0 == kind);
        later.filter(|_| !self.symbol_kinds.contains(&kind)).map_or(kind, |it| it.1)
    }

    pub fn greeting(&self, version: &str) -> Value {
        const INCREMENTAL: u8 = 2;
        let mut capabilities = json!({
            "positionEncoding": self.encoding,
            "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
            "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            "completionProvider": {"triggerCharacters": [".", ">", "#"]},
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": {
                "legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": []},
                "range": true,
                "full": {"delta": true},
            },
        });
        if self.takes_action_literals {
            capabilities["codeActionProvider"] =
                json!({"codeActionKinds": ["quickfix", "source.fixAll"]});
        } else if self.applies_edits {
            capabilities["codeActionProvider"] = json!(true);
            capabilities["executeCommandProvider"] = json!({"commands": [APPLY_COMMAND]});
        }
        json!({"capabilities": capabilities, "serverInfo": {"name": self.server_name, "version": version}})
    }
}
