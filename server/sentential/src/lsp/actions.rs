//! Code actions, and the command that does the same for a palette or a key.

use std::collections::HashSet;

use sentential_analysis as analysis;
use sentential_analysis::{Action, ActionId, ActionKind, Change, Edit, Target};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::abilities::Abilities;
use super::publish::convert;
use super::snapshot::Snapshot;
use super::state::{State, declined, failed};
use super::uris::{path_of, uri_of};

/// Takes a document's URI and a form's name.
pub const REWRITE: &str = "sentential.rewrite";

/// What it takes to compute an action's edit later.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Uri,
    version: i32,
    name: String,
}

pub fn workspace_edit(snapshot: &Snapshot, abilities: Abilities, edits: &[Edit]) -> WorkspaceEdit {
    let mut files = snapshot.by_file(edits.iter().map(|edit| (edit.span, edit.text.clone())));
    if files.is_empty() {
        files.push((snapshot.as_neighbour(), Vec::new()));
    }
    let mut changes = Vec::new();
    for (file, edits) in files {
        let text_document =
            OptionalVersionedTextDocumentIdentifier { uri: file.uri, version: file.version };
        let edits: Vec<TextEdit> =
            edits.into_iter().map(|(range, text)| TextEdit::new(range, text)).collect();
        changes.push((text_document, edits));
    }
    if !abilities.versioned_edits {
        return WorkspaceEdit::new(
            changes.into_iter().map(|(document, edits)| (document.uri, edits)).collect(),
        );
    }
    let change = |(text_document, edits): (_, Vec<TextEdit>)| TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(changes.into_iter().map(change).collect())),
        ..Default::default()
    }
}

/// The new file for a regular definition's grammar.
fn grammar_path(snapshot: &Snapshot) -> Result<std::path::PathBuf> {
    let path =
        path_of(&snapshot.uri).ok_or_else(|| failed("save the file first"))?.with_extension("cfg");
    if path.exists() { Err(failed(format!("{} exists already", path.display()))) } else { Ok(path) }
}

fn edit_of(snapshot: &Snapshot, abilities: Abilities, id: &ActionId) -> Result<WorkspaceEdit> {
    if *id != ActionId::NewGrammarFile {
        let verified = analysis::resolve_action(snapshot.document(), id).map_err(declined)?;
        return Ok(workspace_edit(snapshot, abilities, verified.edits()));
    }
    let path = grammar_path(snapshot)?;
    let uri = uri_of(&path).ok_or_else(|| failed("the file has no URI"))?;
    let text =
        analysis::convert_to(snapshot.document(), Target::Cfg, analysis::Approach::Compact, None)
            .map_err(declined)?;
    let changes = vec![
        DocumentChangeOperation::Op(ResourceOp::Create(CreateFile {
            uri: uri.clone(),
            options: None,
            annotation_id: None,
        })),
        DocumentChangeOperation::Edit(TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None },
            edits: vec![OneOf::Left(TextEdit::new(Range::default(), text))],
        }),
    ];
    Ok(WorkspaceEdit {
        document_changes: Some(DocumentChanges::Operations(changes)),
        ..Default::default()
    })
}

fn kind_of(action: &Action) -> CodeActionKind {
    match action.kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
        ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
    }
}

pub fn list(
    snapshot: &Snapshot,
    abilities: Abilities,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
) -> CodeActionResponse {
    if !snapshot.is_open || !(abilities.action_literals || abilities.applies_edits) {
        return Vec::new();
    }
    let document = snapshot.document();
    let is_wanted = |action: &Action| {
        let covers = |kind: &CodeActionKind| {
            format!("{}.", kind_of(action).as_str()).starts_with(&format!("{}.", kind.as_str()))
                || kind.as_str().is_empty()
        };
        only.as_ref().is_none_or(|kinds| kinds.iter().any(covers))
    };
    let mut actions =
        analysis::list_actions(document, snapshot.text.span(range), snapshot.diagnostics_so_far());
    if abilities.creates_files && document.has_plain_definitions() && grammar_path(snapshot).is_ok()
    {
        actions.push(Action {
            title: "Turn into a regular grammar, in a new file".to_owned(),
            kind: ActionKind::Rewrite,
            diagnostic: None,
            change: Change::Deferred(ActionId::NewGrammarFile),
        });
    }
    let mut titles = HashSet::new();
    let mut offered = Vec::new();
    for action in actions.into_iter().filter(is_wanted) {
        if titles.insert(action.title.clone()) {
            offered.extend(for_client(snapshot, abilities, action));
        }
    }
    offered
}

/// The action in the best form that the client takes, if it takes any.
fn for_client(
    snapshot: &Snapshot,
    abilities: Abilities,
    action: Action,
) -> Option<CodeActionOrCommand> {
    let kind = Some(kind_of(&action));
    let diagnostics =
        action.diagnostic.map(|diagnostic| vec![convert(snapshot, abilities, &diagnostic)]);
    let mut offered = CodeAction { title: action.title, kind, diagnostics, ..Default::default() };
    match action.change {
        Change::Deferred(id) if !abilities.action_literals => {
            let arguments = vec![snapshot.uri.as_str().into(), id.to_string().into()];
            return Some(Command::new(offered.title, REWRITE.to_owned(), Some(arguments)).into());
        }
        _ if !abilities.action_literals => return None,
        Change::Deferred(id) if abilities.resolves_edits => {
            let ticket = Ticket {
                uri: snapshot.uri.clone(),
                version: snapshot.version,
                name: id.to_string(),
            };
            offered.data = serde_json::to_value(ticket).ok();
        }
        Change::Deferred(id) => offered.edit = Some(edit_of(snapshot, abilities, &id).ok()?),
        Change::Verified(verified) => {
            offered.edit = Some(workspace_edit(snapshot, abilities, verified.edits()))
        }
        Change::Correction(edits) => {
            offered.edit = Some(workspace_edit(snapshot, abilities, &edits))
        }
    }
    Some(offered.into())
}

impl State {
    async fn edit_for(
        &self,
        uri: &Uri,
        version: Option<i32>,
        name: String,
    ) -> Result<WorkspaceEdit> {
        let work = move |snapshot: &Snapshot, abilities| match version {
            Some(version) if version != snapshot.version => Err(Error::content_modified()),
            _ => edit_of(snapshot, abilities, &name.parse().map_err(declined)?),
        };
        self.with_progress("Rewriting the grammar", self.answer_cancellably(uri, work)).await
    }

    pub async fn resolve(&self, mut action: CodeAction) -> Result<CodeAction> {
        if let Some(Ticket { uri, version, name }) =
            action.data.clone().and_then(|data| serde_json::from_value(data).ok())
        {
            action.edit = Some(self.edit_for(&uri, Some(version), name).await?);
        }
        Ok(action)
    }

    pub async fn rewrite(&self, arguments: Vec<Value>) -> Result<Option<Value>> {
        let (uri, name): (Uri, String) = serde_json::from_value(arguments.into())
            .map_err(|_| Error::invalid_params("expected a document's URI and a form's name"))?;
        if !self.abilities().applies_edits {
            return Err(failed("this editor cannot apply an edit for the server"));
        }
        let edit = self.edit_for(&uri, None, name).await?;
        let client = self.client.clone();
        // In a task of its own, so that cancelling this request cannot drop the wait for the answer.
        let answer =
            tokio::spawn(async move { client.apply_edit(edit).await }).await.map_err(failed)??;
        if answer.applied {
            Ok(None)
        } else {
            Err(failed(
                answer
                    .failure_reason
                    .unwrap_or_else(|| "the editor did not apply the edit".to_owned()),
            ))
        }
    }
}
