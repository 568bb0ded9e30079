//! What the server offers.

use tower_lsp_server::ls_types::*;

use super::abilities::Abilities;
use super::positions::Unit;
use super::{actions, tokens, views};

pub fn offer(abilities: Abilities) -> ServerCapabilities {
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
        position_encoding: Some(if abilities.unit == Unit::Utf8 {
            PositionEncodingKind::UTF8
        } else {
            PositionEncodingKind::UTF16
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(code_actions(abilities)),
        execute_command_provider: Some(commands()),
        document_formatting_provider: Some(OneOf::Left(true)),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename(abilities)),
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

fn code_actions(abilities: Abilities) -> CodeActionProviderCapability {
    if !abilities.action_literals {
        return true.into();
    }
    let kinds = vec![
        CodeActionKind::QUICKFIX,
        CodeActionKind::REFACTOR_REWRITE,
        CodeActionKind::REFACTOR_INLINE,
        CodeActionKind::REFACTOR_EXTRACT,
    ];
    CodeActionOptions {
        code_action_kinds: Some(kinds),
        resolve_provider: Some(true),
        ..Default::default()
    }
    .into()
}

fn commands() -> ExecuteCommandOptions {
    let names = [actions::REWRITE].into_iter().chain(views::COMMANDS.map(|entry| entry.0));
    ExecuteCommandOptions { commands: names.map(str::to_owned).collect(), ..Default::default() }
}

fn rename(abilities: Abilities) -> OneOf<bool, RenameOptions> {
    if !abilities.prepares_rename {
        return OneOf::Left(true);
    }
    OneOf::Right(RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    })
}
