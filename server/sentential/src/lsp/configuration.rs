//! The editor's settings and `sentential.toml`, and following their changes.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;
use tower_lsp_server::ls_types::{ConfigurationItem, Registration};

use super::settings::Layers;
use super::snapshot::lock;
use super::state::{State, complaint};
use crate::config::Configs;

/// How often `sentential.toml` is looked at. Asking the client to watch it would not do: Neovim on
/// Linux does not watch files, and the file may lie above the workspace.
const POLL: Duration = Duration::from_secs(1);

impl State {
    /// Changes the editor's settings. A fault in them is shown once for as long as it lasts.
    pub fn configure(&self, change: impl FnOnce(&mut Layers)) {
        let mut workspace = lock(&self.workspace);
        change(&mut workspace.layers);
        let settings = workspace.layers.settings();
        let earlier: Vec<String> = workspace.editor.faults.iter().map(complaint).collect();
        for message in settings.faults.iter().map(complaint) {
            if !earlier.contains(&message) {
                self.warn(message);
            }
        }
        workspace.editor = settings;
    }

    /// Takes a notification's settings. Without any, it only tells the server to ask.
    pub fn receive_settings(&self, settings: &Value) {
        let can_ask = self.abilities().configuration;
        self.configure(|layers| {
            if !settings.is_null() || can_ask {
                layers.pushed = settings["sentential"].clone();
            }
            if !layers.pushed.is_null() {
                layers.pulled = Value::Null;
            }
        });
    }

    /// Some clients tell of changed settings only if they are asked to.
    pub async fn ask_for_changes(self: Arc<Self>) {
        if self.abilities().registers_configuration {
            let id = "sentential/configuration".to_owned();
            let method = "workspace/didChangeConfiguration".to_owned();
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
            for section in self.client.configuration(vec![item]).await.unwrap_or_default() {
                self.configure(|layers| layers.pulled = section);
            }
        }
        self.refresh_settings();
        if abilities.refreshes_hints {
            let _ = self.client.inlay_hint_refresh().await;
        }
    }

    fn refresh_settings(self: &Arc<Self>) {
        let mut configs = Configs::default();
        let mut complaints = HashSet::new();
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
            self.refresh_from_disk();
        }
    }
}
