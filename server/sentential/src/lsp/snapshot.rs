//! One version of an open document.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use sentential_analysis as analysis;
use sentential_analysis::{
    Cancel, Diagnostic, Document, Focus, Format, RememberedWitness, Settings, Stage,
};
use tower_lsp_server::ls_types::Uri;

use super::positions::{Text, Unit};
use crate::files::{self, format_of};

/// No lock here guards an invariant that a panic could break.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn path_of(uri: &Uri) -> Option<std::path::PathBuf> {
    if !uri.scheme().as_str().eq_ignore_ascii_case("file") {
        return None;
    }
    Some(uri.to_file_path()?.into_owned())
}

/// What all the versions of one document share.
#[derive(Default)]
pub struct History {
    /// The version that was read last, for the next to start from.
    last: Mutex<Option<Arc<Document>>>,
    /// The witnesses of the last search that ended.
    witnesses: Mutex<Vec<RememberedWitness>>,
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
    pub format: &'static Format,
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
        format: &'static Format,
        settings: Settings,
        history: Arc<History>,
    ) -> Snapshot {
        Snapshot {
            uri,
            is_open: true,
            version,
            text,
            typed_at: None,
            format,
            settings,
            history,
            stale: Cancel::default(),
            document: OnceLock::new(),
            quick: OnceLock::new(),
            full: OnceLock::new(),
        }
    }
    pub fn next(&self, version: i32, text: Text, settings: Settings) -> Snapshot {
        Snapshot::new(self.uri.clone(), version, text, self.format, settings, self.history.clone())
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
        let format = format_of(&path)?;
        let (text, _) = files::read_text(&path).ok()?;
        Some(Snapshot {
            is_open: false,
            ..Snapshot::new(
                uri,
                0,
                Text { rope: text.into(), unit },
                format,
                settings,
                Arc::default(),
            )
        })
    }

    /// Blocks while the text is read.
    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| {
            let text = String::from(&self.text.rope);
            let mut earlier = lock(&self.history.last).take();
            let document = Arc::new(Document::edited(
                text,
                self.format,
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
        let witnesses = lock(&self.history.witnesses).clone();
        analysis::quick_diagnostics_after(self.document(), &witnesses, focus)
    }

    /// Blocks until the stage is done.
    pub fn diagnostics(&self, stage: Stage) -> &[Diagnostic] {
        if stage == Stage::Quick {
            return self.quick.get_or_init(|| self.quick_diagnostics(None));
        }
        self.full.get_or_init(|| {
            let diagnostics = analysis::find_diagnostics(self.document(), stage);
            let witnesses = analysis::witnesses_of(self.document());
            if !self.stale.is_cancelled() {
                *lock(&self.history.witnesses) = witnesses;
            }
            diagnostics
        })
    }

    /// The fullest diagnostics that there are without waiting for a search.
    pub fn diagnostics_so_far(&self) -> &[Diagnostic] {
        self.full.get().map_or_else(|| self.diagnostics(Stage::Quick), Vec::as_slice)
    }
}
