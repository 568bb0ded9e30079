//! What lies beyond one document: settings, `sentential.toml`, and the grammars that are not open.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use sentential_analysis::{Document, Likelihood, Settings};
use serde_json::Value;
use tower_lsp_server::ls_types::{
    ConfigurationItem, MessageType, Registration, SymbolInformation, Uri,
};

use super::navigation::information;
use super::positions::{Text, Unit};
use super::snapshot::{Snapshot, lock, path_of};
use super::state::State;
use crate::config::{Configs, Keys};
use crate::{discover, files};

/// How often `sentential.toml` is looked at. Asking the client to watch it would not do: Neovim on
/// Linux does not watch files, and the file may lie above the workspace.
const POLL: Duration = Duration::from_secs(1);
const MAX_SYMBOLS: usize = 500;

#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    pub hints: bool,
    /// The initialization options, which later settings override one by one.
    pub initial: Value,
    /// The editor's settings, which `sentential.toml` overrides.
    base: Settings,
    /// The configuration errors on show, so that each is shown once.
    complaints: HashSet<String>,
}

impl State {
    fn complain(&self, error: &anyhow::Error) -> String {
        let (message, client) =
            (format!("Sentential ignores a setting: {error:#}"), self.client.clone());
        if lock(&self.workspace).complaints.insert(message.clone()) {
            let shown = message.clone();
            tokio::spawn(async move { client.show_message(MessageType::WARNING, shown).await });
        }
        message
    }

    /// Takes the editor's `sentential` settings.
    pub fn configure(&self, section: &Value) {
        if let Some(given) = section.as_object() {
            let mut section =
                lock(&self.workspace).initial.as_object().cloned().unwrap_or_default();
            section.extend(given.clone());
            let section = Value::Object(section);
            let mut base = Settings::default();
            let keys = serde_json::from_value::<Keys>(section.clone()).map_err(anyhow::Error::from);
            if let Err(error) = keys.and_then(|keys| keys.apply(&mut base)) {
                self.complain(&error);
            }
            let mut workspace = lock(&self.workspace);
            (workspace.base, workspace.hints) = (base, section["inlayHints"]["first"] == true);
        }
    }

    /// Some clients tell of changed settings only if they are asked to.
    pub async fn ask_for_changes(self: Arc<Self>) {
        if self.abilities().registers_configuration {
            let (id, method) = (
                "sentential/configuration".to_owned(),
                "workspace/didChangeConfiguration".to_owned(),
            );
            let registration =
                Registration { id, method, register_options: Some(serde_json::json!({})) };
            _ = self.client.register_capability(vec![registration]).await;
        }
    }

    /// Asks the client for its settings, if it can be asked, and applies them to what is open.
    pub async fn reconfigure(self: Arc<Self>) {
        let abilities = self.abilities();
        if abilities.configuration {
            let item =
                ConfigurationItem { scope_uri: None, section: Some("sentential".to_owned()) };
            self.client
                .configuration(vec![item])
                .await
                .unwrap_or_default()
                .iter()
                .for_each(|section| self.configure(section));
        }
        self.refresh_settings();
        if abilities.refreshes_hints {
            let _ = self.client.inlay_hint_refresh().await;
        }
    }

    /// The settings for a document, and the complaint about its configuration, if there is one.
    pub fn settings_for(&self, uri: &Uri, configs: &mut Configs) -> (Settings, Option<String>) {
        let mut settings = lock(&self.workspace).base.clone();
        let applied = path_of(uri)
            .map(|path| configs.above(&path).and_then(|config| config.keys.apply(&mut settings)));
        (settings, applied.and_then(Result::err).map(|error| self.complain(&error)))
    }

    fn refresh_settings(self: &Arc<Self>) {
        let (mut configs, mut complaints) = (Configs::default(), HashSet::new());
        for snapshot in self.snapshots() {
            let (settings, complaint) = self.settings_for(&snapshot.uri, &mut configs);
            complaints.extend(complaint);
            if settings != snapshot.settings {
                self.install(snapshot.next(snapshot.version, snapshot.text.clone(), settings));
            }
        }
        lock(&self.workspace).complaints = complaints;
    }

    pub async fn watch_configuration(self: Arc<Self>) {
        loop {
            tokio::time::sleep(POLL).await;
            self.refresh_settings();
        }
    }
}

/// The definitions whose names hold the query's letters in order: of open documents, then of files.
pub fn symbols(
    query: &str,
    mut open: Vec<Arc<Snapshot>>,
    folders: &[PathBuf],
    unit: Unit,
) -> Vec<SymbolInformation> {
    let query = query.to_lowercase();
    let matching = |uri: &Uri, text: &Text, document: &Document| -> Vec<SymbolInformation> {
        let matches = |name: &str| {
            let mut letters = name.chars().flat_map(char::to_lowercase);
            query.chars().all(|wanted| letters.any(|letter| letter == wanted))
        };
        let definitions =
            document.definitions().into_iter().filter(|definition| matches(&definition.name));
        definitions.take(MAX_SYMBOLS).map(|definition| information(uri, text, definition)).collect()
    };
    open.sort_by(|a, b| a.uri.as_str().cmp(b.uri.as_str()));
    let open_paths: HashSet<PathBuf> =
        open.iter().filter_map(|snapshot| path_of(&snapshot.uri)).collect();
    let on_disk = discover::discover(folders, true)
        .unwrap_or_default()
        .into_iter()
        .filter(|target| !open_paths.contains(&target.path));
    let of_file = |target: discover::Target| {
        let (text, _) = files::read_text(&target.path).ok()?;
        let document = Document::parse(
            &text,
            files::dialect_of(&target.path).unwrap_or_default(),
            Settings::default(),
        );
        let uri = Uri::from_file_path(&target.path)
            .filter(|_| document.likelihood() == Likelihood::Grammar)?;
        Some(matching(&uri, &Text { rope: text.into(), unit }, &document))
    };
    let of_open = open
        .iter()
        .flat_map(|snapshot| matching(&snapshot.uri, &snapshot.text, snapshot.document()));
    of_open.chain(on_disk.filter_map(of_file).flatten()).take(MAX_SYMBOLS).collect()
}
