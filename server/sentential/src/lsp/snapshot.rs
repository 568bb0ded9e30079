//! One version of an open document.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use sentential_analysis::Lead;
use sentential_analysis::{Cancel, Diagnostic, Dialect, Document, Settings};
use sentential_analysis::{Focus, Stage};
use tower_lsp_server::ls_types::Uri;

use super::positions::{Text, Unit};
use crate::files;

/// No lock here guards an invariant that a panic could break.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn path_of(uri: &Uri) -> Option<std::path::PathBuf> {
    uri.scheme()
        .as_str()
        .eq_ignore_ascii_case("file")
        .then(|| uri.to_file_path())
        .flatten()
        .map(|path| path.into_owned())
}

/// What all the versions of one document share.
#[derive(Default)]
pub struct History {
    /// The version that was read last, for the next to start from.
    last: Mutex<Option<Arc<Document>>>,
    /// The witnesses of the last search that ended.
    leads: Mutex<Vec<Lead>>,
    /// Held during the quick stage, so that a burst of edits is analysed once, not once each.
    pub turn: tokio::sync::Mutex<()>,
}

pub struct Snapshot {
    pub uri: Uri,
    pub is_open: bool,
    pub version: i32,
    pub text: Text,
    /// Where the edit was that made this version, unless all of the text was sent.
    pub typed_at: Option<usize>,
    pub dialect: Dialect,
    pub settings: Settings,
    pub history: Arc<History>,
    /// Raised when a newer version arrives, or the document is closed.
    pub stale: Cancel,
    document: OnceLock<Arc<Document>>,
    quick: OnceLock<Vec<Diagnostic>>,
    full: OnceLock<Vec<Diagnostic>>,
}

impl Snapshot {
    pub fn new(
        uri: Uri,
        version: i32,
        text: Text,
        dialect: Dialect,
        settings: Settings,
        history: Arc<History>,
    ) -> Snapshot {
        let (typed_at, stale, document, quick, full) = Default::default();
        Snapshot {
            uri,
            is_open: true,
            version,
            text,
            typed_at,
            dialect,
            settings,
            history,
            stale,
            document,
            quick,
            full,
        }
    }

    pub fn next(&self, version: i32, text: Text, settings: Settings) -> Snapshot {
        Snapshot::new(self.uri.clone(), version, text, self.dialect, settings, self.history.clone())
    }

    /// The same version, with a cancel flag of its own. It shares the facts that are found.
    pub fn detached(&self) -> Snapshot {
        let history =
            History { last: Mutex::new(self.document.get().cloned()), ..History::default() };
        Snapshot {
            history: Arc::new(history),
            ..self.next(self.version, self.text.clone(), self.settings.clone())
        }
    }

    /// Of a file that is not open.
    pub fn of_file(uri: Uri, unit: Unit, settings: Settings) -> Option<Snapshot> {
        let path = path_of(&uri).filter(|path| path.is_file())?;
        let (dialect, (text, _)) = (files::dialect_of(&path)?, files::read_text(&path).ok()?);
        Some(Snapshot {
            is_open: false,
            ..Snapshot::new(
                uri,
                0,
                Text { rope: text.into(), unit },
                dialect,
                settings,
                Arc::default(),
            )
        })
    }

    /// Blocks while the text is read.
    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| {
            let (text, mut earlier) =
                (String::from(&self.text.rope), lock(&self.history.last).take());
            let document = Arc::new(Document::edited(
                text,
                self.dialect,
                self.settings.clone(),
                self.stale.clone(),
                &mut earlier,
            ));
            *lock(&self.history.last) = Some(document.clone());
            // Freeing a large document takes a while.
            if earlier.is_some() {
                tokio::task::spawn_blocking(move || drop(earlier));
            }
            document
        })
    }

    pub fn quick_diagnostics(&self, focus: Option<Focus>) -> Vec<Diagnostic> {
        let leads = lock(&self.history.leads).clone();
        self.document().quick_diagnostics_after(&leads, focus)
    }

    /// Blocks until the stage is done.
    pub fn diagnostics(&self, stage: Stage) -> &[Diagnostic] {
        if stage == Stage::Quick {
            return self.quick.get_or_init(|| self.quick_diagnostics(None));
        }
        self.full.get_or_init(|| {
            let (diagnostics, leads) =
                (self.document().diagnostics(stage), self.document().leads());
            if !self.stale.is_cancelled() {
                *lock(&self.history.leads) = leads;
            }
            diagnostics
        })
    }

    /// The fullest diagnostics that there are without waiting for a search.
    pub fn diagnostics_so_far(&self) -> &[Diagnostic] {
        self.full.get().map_or_else(|| self.diagnostics(Stage::Quick), Vec::as_slice)
    }
}
