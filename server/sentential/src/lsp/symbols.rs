//! The search for a name in all grammars of the workspace.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use sentential_analysis::{self as analysis, Document, Format, Likelihood, Settings};
use tower_lsp_server::ls_types::{SymbolInformation, Uri};

use super::navigation::information;
use super::positions::{Text, Unit};
use super::snapshot::{Snapshot, path_of};
use crate::discover;
use crate::files::{self, format_of};

const MAX_SYMBOLS: usize = 500;

/// The definitions whose names hold the query's letters in order: of open documents, then of files.
pub fn search(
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
        let definitions = analysis::outline_of(document)
            .into_iter()
            .filter(|definition| matches(&definition.name));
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
            format_of(&target.path).unwrap_or(Format::fallback()),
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
