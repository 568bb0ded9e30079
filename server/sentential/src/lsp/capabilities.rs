//! What the client can do, and what the server offers.

use serde_json::Value;
use tower_lsp_server::ls_types::*;

use super::positions::Unit;
use super::{actions, tokens, views};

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
        let all = capabilities
            .experimental
            .as_ref()
            .map_or(&Value::Null, |raw| &raw[super::repair::RAW_CAPABILITIES]);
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

    pub fn offer(self) -> ServerCapabilities {
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
                CodeActionKind::REFACTOR_INLINE,
                CodeActionKind::REFACTOR_EXTRACT,
            ]),
            resolve_provider: Some(true),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let colours = SemanticTokensOptions {
            legend: tokens::legend(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        ServerCapabilities {
            position_encoding: Some(if self.unit == Unit::Utf8 {
                PositionEncodingKind::UTF8
            } else {
                PositionEncodingKind::UTF16
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            code_action_provider: Some(if self.action_literals {
                actions.into()
            } else {
                true.into()
            }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: [actions::REWRITE]
                    .into_iter()
                    .chain(views::COMMANDS.map(|entry| entry.0))
                    .map(str::to_owned)
                    .collect(),
                ..Default::default()
            }),
            document_formatting_provider: Some(OneOf::Left(true)),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec!["%".into(), "<".into()]),
                ..Default::default()
            }),
            folding_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(colours.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}
