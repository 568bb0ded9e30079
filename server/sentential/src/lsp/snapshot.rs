//! One version of an open document.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use sentential_analysis as analysis;
use sentential_analysis::{
    Cancel, Claim, Diagnostic, Document, Focus, Format, Likelihood, Part, RememberedWitness,
    Settings, Span, Stage,
};
use tower_lsp_server::ls_types::Range;
use tower_lsp_server::ls_types::Uri;

use super::positions::{Text, Unit};
use super::uris::{path_of, uri_of};
use crate::files::{self, format_of};
use crate::folder::{Beside, file_name};

/// No lock here guards an invariant that a panic could break.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
    /// Whether the user has typed in it.
    pub is_edited: AtomicBool,
    /// Whether another plugin owns the language, and colours it.
    pub has_other_colours: bool,
    /// The names of the files that it was last read with, and the state of its folder then.
    companions: Mutex<Vec<String>>,
    pub folder_stamp: Mutex<Option<u64>>,
}

impl History {
    pub fn new(has_other_colours: bool) -> History {
        History { has_other_colours, ..History::default() }
    }
}

/// One of the files that a document may be read with.
#[derive(Clone)]
pub struct Neighbour {
    pub name: String,
    pub uri: Uri,
    /// `None` if it is not open.
    pub version: Option<i32>,
    pub text: Text,
}

/// Items with their ranges in one file.
type Placed<T> = Vec<(Range, T)>;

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
    /// The open ones.
    neighbours: Vec<Neighbour>,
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
            neighbours: Vec::new(),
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
            neighbours: self.neighbours.clone(),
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

    /// Whether both are of a format that links files, and lie in one folder.
    pub fn is_beside(&self, other: &Snapshot) -> bool {
        let folder = |one: &Snapshot| Some(path_of(&one.uri)?.parent()?.to_owned());
        self.format.is_linked()
            && self.format == other.format
            && self.uri != other.uri
            && folder(self).is_some_and(|own| folder(other) == Some(own))
    }

    /// Takes the texts of those of these documents that it may be read with.
    pub fn among(mut self, open: &[Arc<Snapshot>]) -> Snapshot {
        let beside = open.iter().filter(|other| self.is_beside(other));
        self.neighbours = beside.map(|other| other.as_neighbour()).collect();
        self
    }

    pub fn as_neighbour(&self) -> Neighbour {
        Neighbour {
            name: path_of(&self.uri).map_or(String::new(), |path| file_name(&path)),
            uri: self.uri.clone(),
            version: self.is_open.then_some(self.version),
            text: self.text.clone(),
        }
    }

    /// Whether it was read with the other, or has its name.
    pub fn may_depend_on(&self, other: &Snapshot) -> bool {
        let name = other.as_neighbour().name;
        let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
        lock(&self.history.companions).contains(&name)
            || String::from(&self.text.rope).contains(stem)
    }

    /// Of the files beside it that are not open and that it could be read with.
    pub fn folder_stamp(&self) -> Option<u64> {
        let path = path_of(&self.uri).filter(|_| self.format.is_linked())?;
        let companions = lock(&self.history.companions).clone();
        let is_watched = |name: &str| {
            let is_open =
                name == file_name(&path) || self.neighbours.iter().any(|open| open.name == name);
            !is_open
                && (format_of(Path::new(name)) == Some(self.format)
                    || companions.iter().any(|known| known == name))
        };
        Some(Beside::new(&path, Vec::new()).stamp(is_watched))
    }

    fn settings_with_companions(&self, text: &str) -> Settings {
        let Some(path) = path_of(&self.uri).filter(|_| self.format.is_linked()) else {
            return self.settings.clone();
        };
        *lock(&self.history.folder_stamp) = self.folder_stamp();
        let buffers =
            self.neighbours.iter().map(|open| (open.name.clone(), String::from(&open.text.rope)));
        let companions = Beside::new(&path, buffers.collect()).companions(&path, self.format, text);
        *lock(&self.history.companions) =
            companions.files.iter().map(|(name, _)| name.clone()).collect();
        Settings { companions: companions.into(), ..self.settings.clone() }
    }

    /// Each file that some of the items lie in, with those items and their ranges there.
    pub fn by_file<T>(
        &self,
        items: impl IntoIterator<Item = (Span, T)>,
    ) -> Vec<(Neighbour, Placed<T>)> {
        let document = self.document();
        let mut files: Vec<(Option<&Part>, Neighbour, Placed<T>)> = Vec::new();
        for (span, item) in items {
            let (part, span) = document.locate(span);
            if files.iter().all(|(known, ..)| *known != part) {
                let file = part.map_or(Some(self.as_neighbour()), |part| self.neighbour(part));
                files.extend(file.map(|file| (part, file, Vec::new())));
            }
            if let Some((_, file, found)) = files.iter_mut().find(|(known, ..)| *known == part) {
                found.push((file.text.range(span), item));
            }
        }
        files.into_iter().map(|(_, file, found)| (file, found)).collect()
    }

    fn neighbour(&self, Part { file_name, span }: &Part) -> Option<Neighbour> {
        if let Some(open) = self.neighbours.iter().find(|open| open.name == *file_name) {
            return Some(open.clone());
        }
        let uri = uri_of(&path_of(&self.uri)?.with_file_name(file_name))?;

        let text = Text { rope: span.of(self.document().text()).into(), unit: self.text.unit };
        Some(Neighbour { name: file_name.clone(), uri, version: None, text })
    }

    /// Blocks while the text is read.
    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| {
            let text = String::from(&self.text.rope);
            let settings = self.settings_with_companions(&text);
            let mut earlier = lock(&self.history.last).take();
            let document = Arc::new(Document::edited(
                text,
                self.format,
                settings,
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

    /// Whether it only shares its extension with a format that the editors send unasked.
    pub fn is_namesake(&self) -> bool {
        matches!(self.format.in_editors, Claim::Beside(_))
            && self.document().likelihood() == Likelihood::Foreign
    }

    pub fn quick_diagnostics(&self, focus: Option<Focus>) -> Vec<Diagnostic> {
        let witnesses = lock(&self.history.witnesses).clone();
        let document = self.document();
        analysis::own_findings(
            document,
            analysis::quick_diagnostics_after(document, &witnesses, focus),
        )
    }

    /// Blocks until the stage is done.
    pub fn diagnostics(&self, stage: Stage) -> &[Diagnostic] {
        if stage == Stage::Quick {
            return self.quick.get_or_init(|| self.quick_diagnostics(None));
        }
        self.full.get_or_init(|| {
            let diagnostics = analysis::find_diagnostics(self.document(), stage);
            let diagnostics = analysis::own_findings(self.document(), diagnostics);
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
