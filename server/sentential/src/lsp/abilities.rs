//! What the client can do.

use serde_json::Value;
use tower_lsp_server::ls_types::ClientCapabilities;

use super::positions::Unit;

/// Under `experimental`, all that the client said of its capabilities.
pub const RAW_CAPABILITIES: &str = "all";

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub markdown: bool,
    pub related_information: bool,
    pub unnecessary_tag: bool,
    pub action_literals: bool,
    pub resolves_edits: bool,
    pub versioned_edits: bool,
    pub creates_files: bool,
    pub applies_edits: bool,
    pub prepares_rename: bool,
    pub nested_symbols: bool,
    pub progress: bool,
    pub configuration: bool,
    pub registers_configuration: bool,
    pub refreshes_hints: bool,
    /// It wants `sentential/status`.
    pub status: bool,
}

impl Abilities {
    pub fn of(capabilities: &ClientCapabilities) -> Abilities {
        let all =
            capabilities.experimental.as_ref().map_or(&Value::Null, |raw| &raw[RAW_CAPABILITIES]);
        let has = |pointer: &str| {
            all.pointer(pointer)
                .is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)))
        };
        let lists = |pointer: &str, item: Value| {
            all.pointer(pointer).and_then(Value::as_array).is_some_and(|list| list.contains(&item))
        };
        // The formats come in the order of preference.
        let formats = all.pointer("/textDocument/hover/contentFormat").and_then(Value::as_array);
        let hover_format = formats
            .into_iter()
            .flatten()
            .find(|&format| format == "markdown" || format == "plaintext");
        Abilities {
            unit: if lists("/general/positionEncodings", "utf-8".into()) {
                Unit::Utf8
            } else {
                Unit::Utf16
            },
            markdown: hover_format.is_some_and(|format| format == "markdown"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            unnecessary_tag: lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                1.into(),
            ),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            resolves_edits: has("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit".into()),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            creates_files: lists("/workspace/workspaceEdit/resourceOperations", "create".into()),
            applies_edits: has("/workspace/applyEdit"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            status: has("/experimental/sententialStatus"),
        }
    }
}
