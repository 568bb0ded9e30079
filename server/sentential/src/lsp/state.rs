//! What the server knows: the client, its settings, and the open documents.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use sentential_analysis::{Cancel, Refusal, Settings};
use tokio::sync::Semaphore;
use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::{MessageType, Uri};

use super::abilities::Abilities;
use super::output::Output;
use super::settings::{EditorSettings, Layers};
use super::snapshot::{Snapshot, lock};
use super::symbols::Index;
use super::uris::path_of;
use crate::config::Configs;
use crate::controls::CONTROLS;

#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    pub layers: Layers,
    /// What the layers come to. `sentential.toml` overrides it.
    pub editor: EditorSettings,
    /// The errors in `sentential.toml` files that are on show, so that each is shown once.
    pub complaints: HashSet<String>,
}

pub struct State {
    pub client: Client,
    pub output: Output,

    pub abilities: OnceLock<Abilities>,
    pub workspace: Mutex<Workspace>,
    /// Held from the check that a snapshot is current until its diagnostics are sent.
    pub publishing: tokio::sync::Mutex<()>,
    pub documents: Mutex<HashMap<Uri, Arc<Snapshot>>>,
    pub lanes: Lanes,
    pub symbols: Arc<Mutex<Index>>,
}

/// How many analyses may run at once. Each takes memory, and a session that is restored opens
/// dozens of files, behind which the one that is typed in must not wait.
pub struct Lanes {
    pub opened: Semaphore,
    pub searching: Semaphore,
    pub edited: Semaphore,
}

/// Raises the flag when a request ends, whether it was answered or cancelled.
pub struct CancelOnDrop(pub Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub fn complaint(error: &anyhow::Error) -> String {
    format!("Sentential ignores a setting: {error:#}")
}

/// LSP's `RequestFailed`: the request was valid, and the message says why it was not met.
pub fn failed(reason: impl ToString) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: reason.to_string().into(), data: None }
}

pub fn declined(refusal: Refusal) -> Error {
    failed(refusal.message(CONTROLS))
}

impl State {
    pub fn new(client: Client, output: Output) -> State {
        State {
            client,
            output,
            abilities: OnceLock::new(),
            workspace: Mutex::default(),
            publishing: tokio::sync::Mutex::default(),
            documents: Mutex::default(),
            lanes: Lanes {
                opened: Semaphore::new(2),
                searching: Semaphore::new(2),
                edited: Semaphore::new(2),
            },
            symbols: Arc::default(),
        }
    }

    pub fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub fn snapshot(&self, uri: &Uri) -> Option<Arc<Snapshot>> {
        lock(&self.documents).get(uri).cloned()
    }

    pub fn snapshots(&self) -> Vec<Arc<Snapshot>> {
        lock(&self.documents).values().cloned().collect()
    }

    pub fn warn(&self, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }

    fn complain(&self, error: &anyhow::Error) -> String {
        let message = complaint(error);
        if lock(&self.workspace).complaints.insert(message.clone()) {
            self.warn(message.clone());
        }
        message
    }

    /// The settings for a document, and the complaint about its configuration, if there is one.
    pub fn settings_for(&self, uri: &Uri, configs: &mut Configs) -> (Settings, Option<String>) {
        let mut settings =
            Settings { controls: CONTROLS, ..lock(&self.workspace).editor.base.clone() };
        let applied = path_of(uri)
            .map(|path| configs.above(&path).and_then(|config| config.keys.apply(&mut settings)));
        (settings, applied.and_then(anyhow::Result::err).map(|error| self.complain(&error)))
    }

    pub fn remove(&self, uri: &Uri) {
        if let Some(old) = lock(&self.documents).remove(uri) {
            old.stale.cancel();
        }
    }

    /// Runs work off the main thread. A panic in it is logged, and becomes an error.
    pub async fn blocking<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        match contain(work).await {
            Ok(result) => Ok(result),
            Err(message) => {
                self.client.log_message(MessageType::ERROR, &message).await;
                Err(Error { message: message.into(), ..Error::internal_error() })
            }
        }
    }

    /// Answers from the document as it is now, or from its file if it is not open. With nothing if there is neither.
    pub async fn answer<T: Send + 'static>(
        &self,
        uri: &Uri,
        work: impl FnOnce(&Snapshot, Abilities) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let uri = uri.clone();
        let abilities = self.abilities();
        if let Some(snapshot) = self.snapshot(&uri) {
            return self.blocking(move || work(&snapshot, abilities)).await?;
        }
        let settings = self.settings_for(&uri, &mut Default::default()).0;
        let open = self.snapshots();
        let from_file = move || {
            Snapshot::of_file(uri, abilities.unit, settings)
                .map(|snapshot| snapshot.among(&open))
                .map_or(Ok(None), |snapshot| work(&snapshot, abilities))
        };
        self.blocking(from_file).await?
    }

    /// For long work on an open document, which stops when the request is cancelled or the text changes.
    pub async fn answer_cancellably<T: Send + 'static>(
        &self,
        uri: &Uri,
        work: impl FnOnce(&Snapshot, Abilities) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let current = self.snapshot(uri).ok_or_else(|| failed("the document is not open"))?;
        let detached = current.detached();
        let abilities = self.abilities();
        let _guard = CancelOnDrop(detached.stale.clone());
        // A change of settings makes a new snapshot too, but leaves the text as it is.
        let is_edited = || self.snapshot(uri).is_none_or(|now| now.version != current.version);
        let edited = async {
            while !is_edited() {
                tokio::time::sleep(Duration::from_millis(20)).await;
            }
        };
        let working = self.blocking(move || work(&detached, abilities));
        tokio::select! {
            result = working => if is_edited() { Err(Error::content_modified()) } else { result? },
            () = edited => Err(Error::content_modified()),
        }
    }

    /// As `answer`, for edits, which must not be applied to a later text, and for work that an edit cuts short.
    pub async fn answer_if_current<T: Send + 'static>(
        &self,
        uri: &Uri,
        work: impl FnOnce(&Snapshot, Abilities) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let stale = self.snapshot(uri).map(|snapshot| snapshot.stale.clone());
        let result = self.answer(uri, work).await;
        if stale.is_some_and(|stale| stale.is_cancelled()) {
            Err(Error::content_modified())
        } else {
            result
        }
    }
}

async fn contain<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> std::result::Result<T, String> {
    tokio::task::spawn_blocking(work)
        .await
        .map_err(|error| format!("an analysis failed, which is a bug in Sentential: {error}"))
}

#[cfg(test)]
#[tokio::test]
async fn a_panic_becomes_a_message_and_later_work_runs() {
    assert!(
        contain(|| panic!("the cause"))
            .await
            .is_err_and(|message: String| message.contains("the cause"))
    );
    assert_eq!(contain(|| 1).await, Ok(1));
}
