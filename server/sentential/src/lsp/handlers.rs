//! Each LSP method, routed to the code that answers it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use sentential_analysis as analysis;
use sentential_analysis::{Cancel, Claim, FORMATS, FileKind, Format};
use tower_lsp_server::LanguageServer;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::abilities::Abilities;
use super::positions::Text;
use super::snapshot::{History, Snapshot, lock};
use super::state::{CancelOnDrop, State, declined};
use super::uris::path_of;
use super::{actions, capabilities, navigation, parent, tokens};
use crate::config::Configs;
use crate::files::format_of;

pub struct Handlers(pub Arc<State>);

impl LanguageServer for Handlers {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = *self.0.abilities.get_or_init(|| Abilities::of(&params.capabilities));
        #[expect(deprecated, reason = "clients without workspace folders still send it")]
        let root =
            params.root_uri.as_ref().and_then(path_of).or(params.root_path.map(PathBuf::from));
        let folders: Vec<_> = params
            .workspace_folders
            .iter()
            .flatten()
            .filter_map(|folder| path_of(&folder.uri))
            .collect();
        lock(&self.0.workspace).folders =
            if folders.is_empty() { Vec::from_iter(root) } else { folders };
        self.0
            .configure(|layers| layers.initial = params.initialization_options.unwrap_or_default());
        if let Some(client) = params.process_id {
            parent::exit_with(client);
        }
        let server_info = Some(ServerInfo {
            name: "sentential".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        });
        Ok(InitializeResult {
            capabilities: capabilities::offer(abilities),
            server_info,
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        tokio::spawn(self.0.clone().reconfigure());
        tokio::spawn(self.0.clone().watch_configuration());
        tokio::spawn(self.0.clone().ask_for_changes());
    }

    async fn shutdown(&self) -> Result<()> {
        for snapshot in self.0.snapshots().iter() {
            self.0.remove(&snapshot.uri);
        }
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, language_id } = params.text_document;
        // The language that the user chose outweighs the name, but does not tell one grammar notation from another.
        let format = match language_id.as_str() {
            "sentential-rx" => Format::ours(FileKind::Regular),
            "sentential-automaton" => Format::ours(FileKind::Machine),
            id => FORMATS
                .iter()
                .find(|format| matches!(format.in_editors, Claim::AsLanguage(own) if own == id))
                .or_else(|| format_of(Path::new(uri.path().as_str())))
                .or_else(|| {
                    FORMATS
                        .iter()
                        .find(|format| matches!(format.in_editors, Claim::Beside(own) if own == id))
                })
                .unwrap_or(Format::fallback()),
        };
        let text = Text { rope: text.into(), unit: self.0.abilities().unit };
        let (settings, _) = self.0.settings_for(&uri, &mut Configs::default());
        let history = History::new(
            matches!(format.in_editors, Claim::Beside(_))
                && !matches!(language_id.as_str(), "plaintext" | "text" | ""),
        );
        let opened =
            self.0.install(Snapshot::new(uri, version, text, format, settings, Arc::new(history)));
        self.0.refresh_beside(&opened);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(old) = self.0.snapshot(&params.text_document.uri) {
            let mut text = old.text.clone();
            for change in params.content_changes.iter() {
                text.change(change.range, &change.text);
            }
            let last = params.content_changes.last().and_then(|change| change.range);
            let typed_at = last.map(|range| text.offset(range.start));
            let mut next = old.next(params.text_document.version, text, old.settings.clone());
            next.typed_at = typed_at;
            next.history.is_edited.store(true, Ordering::Relaxed);
            self.0.refresh_beside(&self.0.install(next));
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let closed = self.0.snapshot(&params.text_document.uri);
        self.0.remove(&params.text_document.uri);
        if let Some(closed) = closed {
            self.0.refresh_beside(&closed);
        }
        self.0.clear(params.text_document.uri).await;
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.receive_settings(&params.settings);
        tokio::spawn(self.0.clone().reconfigure());
    }

    async fn did_change_workspace_folders(
        &self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let folders = &mut lock(&self.0.workspace).folders;
        folders.retain(|path| {
            event.removed.iter().all(|folder| path_of(&folder.uri).as_ref() != Some(path))
        });
        folders.extend(event.added.iter().filter_map(|folder| path_of(&folder.uri)));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.0
            .answer(&text_document.uri, move |snapshot, abilities| {
                Ok(navigation::hover(snapshot, abilities, position))
            })
            .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.0
            .answer(&at.text_document.uri, move |snapshot, _| {
                Ok(Some(navigation::locations(snapshot, at.position, |defines| defines).into()))
            })
            .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let at = params.text_document_position;
        let all = params.context.include_declaration;
        self.0
            .answer(&at.text_document.uri, move |snapshot, _| {
                Ok(Some(navigation::locations(snapshot, at.position, |defines| all || !defines)))
            })
            .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.0
            .answer(&at.text_document.uri, move |snapshot, _| {
                Ok(Some(navigation::highlights(snapshot, at.position)))
            })
            .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.0
            .answer(&params.text_document.uri, |snapshot, abilities| {
                Ok(Some(navigation::symbols(snapshot, abilities)))
            })
            .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        let open = self.0.snapshots();
        let folders = lock(&self.0.workspace).folders.clone();
        let unit = self.0.abilities().unit;
        let index = self.0.symbols.clone();
        let guard = CancelOnDrop(Cancel::default());
        let cancel = guard.0.clone();
        let search = self.0.blocking(move || {
            let found = lock(&index).search(&params.query, open, &folders, unit, &cancel);
            Some(WorkspaceSymbolResponse::Flat(found))
        });
        self.0.with_progress("Reading the workspace's grammars", search).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let at = params.text_document_position;
        self.0
            .answer(&at.text_document.uri, move |snapshot, _| {
                Ok(Some(navigation::completions(snapshot, at.position)))
            })
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.0
            .answer(&params.text_document.uri, |snapshot, _| Ok(Some(navigation::folds(snapshot))))
            .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.0
            .answer(&params.text_document.uri, |snapshot, _| {
                Ok(Some(tokens::tokens(snapshot, None).into()))
            })
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.0
            .answer(&params.text_document.uri, move |snapshot, _| {
                Ok(Some(tokens::tokens(snapshot, Some(params.range)).into()))
            })
            .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let wanted = lock(&self.0.workspace).editor.hints;
        self.0
            .answer(&params.text_document.uri, move |snapshot, _| {
                Ok(wanted.then(|| navigation::hints(snapshot, params.range)))
            })
            .await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let work = move |snapshot: &Snapshot, _| {
            let span = analysis::renameable(snapshot.document(), snapshot.text.offset(at.position))
                .map_err(declined)?;
            Ok(Some(PrepareRenameResponse::Range(snapshot.text.range(span))))
        };
        self.0.answer(&at.text_document.uri, work).await
    }

    async fn rename(
        &self,
        RenameParams { text_document_position: at, new_name, .. }: RenameParams,
    ) -> Result<Option<WorkspaceEdit>> {
        let work = move |snapshot: &Snapshot, abilities| {
            let renamed = analysis::rename_at(
                snapshot.document(),
                snapshot.text.offset(at.position),
                &new_name,
            )
            .map_err(declined)?;
            Ok(Some(actions::workspace_edit(snapshot, abilities, renamed.edits())))
        };
        self.0.answer_if_current(&at.text_document.uri, work).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        // A file with an error is left as it is, without a pop-up on each save.
        let work = |snapshot: &Snapshot, _| {
            let Ok(formatted) = analysis::format_file(snapshot.document()) else { return Ok(None) };
            Ok(Some(
                formatted.edits().iter().map(|edit| snapshot.text.edit(edit.clone())).collect(),
            ))
        };
        self.0.answer_if_current(&params.text_document.uri, work).await
    }

    async fn code_action(
        &self,
        CodeActionParams { text_document, range, context, .. }: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        self.0
            .answer_if_current(&text_document.uri, move |snapshot, abilities| {
                Ok(Some(actions::list(snapshot, abilities, range, context.only)))
            })
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        self.0.resolve(action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<LSPAny>> {
        match params.command.as_str() {
            actions::REWRITE => self.0.rewrite(params.arguments).await,
            other => self.0.view(other, params.arguments).await,
        }
    }
}

pub async fn not_json(_: &Handlers) -> Result<()> {
    Err(Error::parse_error())
}

pub async fn not_a_message(_: &Handlers) -> Result<()> {
    Err(Error::invalid_request())
}
