//! The search for a name in all grammars of the workspace.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use sentential_analysis::{self as analysis, Cancel, Document, Format, Likelihood, Settings};
use tower_lsp_server::ls_types::{Range, SymbolInformation, Uri};

use super::navigation::information;
use super::positions::{Text, Unit};
use super::snapshot::Snapshot;
use super::uris::{path_of, uri_of};
use crate::discover::discover;
use crate::files::{self, format_of};

const MAX_SYMBOLS: usize = 500;

/// When a file was written, and its size.
type Stamp = (SystemTime, u64);
type Names = Vec<(String, Range)>;

/// The names in each file that has been read. A client asks again at each key.
#[derive(Default)]
pub struct Index(HashMap<PathBuf, (Stamp, Names)>);

impl Index {
    /// The definitions whose names hold the query's letters in order: of open documents, then of files.
    pub fn search(
        &mut self,
        query: &str,
        mut open: Vec<Arc<Snapshot>>,
        folders: &[PathBuf],
        unit: Unit,
        cancel: &Cancel,
    ) -> Vec<SymbolInformation> {
        let query = query.to_lowercase();
        let mut found = Vec::new();
        open.sort_by(|a, b| a.uri.as_str().cmp(b.uri.as_str()));
        for snapshot in open.iter().take_while(|_| !cancel.is_cancelled()) {
            let names = names_in(snapshot.document(), &snapshot.text);
            add_matches(&mut found, &query, &snapshot.uri, &names);
        }
        if cancel.is_cancelled() {
            return found;
        }
        let open: HashSet<PathBuf> = open.iter().filter_map(|one| path_of(&one.uri)).collect();
        let targets = discover(folders, true).targets;
        let present: HashSet<&PathBuf> = targets.iter().map(|target| &target.path).collect();
        self.0.retain(|path, _| present.contains(path));
        for target in targets.iter().filter(|target| !open.contains(&target.path)) {
            if cancel.is_cancelled() || found.len() == MAX_SYMBOLS {
                break;
            }
            if let (Some(uri), Some(names)) = (uri_of(&target.path), self.names(&target.path, unit))
            {
                add_matches(&mut found, &query, &uri, names);
            }
        }
        found
    }

    fn names(&mut self, path: &Path, unit: Unit) -> Option<&Names> {
        let metadata = path.metadata().ok()?;
        let stamp = (metadata.modified().ok()?, metadata.len());
        if self.0.get(path).is_none_or(|(known, _)| *known != stamp) {
            self.0.insert(path.to_owned(), (stamp, read_names(path, unit).unwrap_or_default()));
        }
        self.0.get(path).map(|(_, names)| names)
    }
}

fn read_names(path: &Path, unit: Unit) -> Option<Names> {
    let (text, _) = files::read_text(path).ok()?;
    let format = format_of(path).unwrap_or(Format::fallback());
    let document = Document::parse(&text, format, Settings::default());
    let is_grammar = document.likelihood() == Likelihood::Grammar;
    is_grammar.then(|| names_in(&document, &Text { rope: text.into(), unit }))
}

fn names_in(document: &Document, text: &Text) -> Names {
    let definitions = analysis::outline_of(document).into_iter();
    definitions.map(|definition| (definition.name, text.range(definition.span))).collect()
}

fn add_matches(found: &mut Vec<SymbolInformation>, query: &str, uri: &Uri, names: &Names) {
    let matches = |name: &str| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    for (name, range) in
        names.iter().filter(|(name, _)| matches(name)).take(MAX_SYMBOLS - found.len())
    {
        found.push(information(uri, name.clone(), *range));
    }
}
