//! A worker's memory: the text that it read last, and what it found there.

use std::sync::Arc;

use sentential_analysis as analysis;
use sentential_analysis::{Diagnostic, Document, FORMATS, MAX_FILE_SIZE, Span, Stage};
use serde_json::{Value, json};

use crate::offsets::Offsets;
use crate::question::{Ask, Question};
use crate::source::{Source, refused};
use crate::{choices, editing, panel};

#[derive(Default)]
pub struct Session {
    sources: [Source; 2],
    document: Option<Arc<Document>>,
}

impl Session {
    fn document(&mut self, sources: [Source; 2]) -> Arc<Document> {
        if let Some(document) = self.document.clone().filter(|_| self.sources == sources) {
            return document;
        }
        let document = Arc::new(sources[0].read(&sources[1], &mut self.document));
        self.sources = sources;
        self.document = Some(document.clone());
        document
    }

    pub fn answer(&mut self, Question { file, other, ask }: Question) -> Result<Value, String> {
        let document = &*self.document([file, other]);
        let offsets = &Offsets::of(document.own_text());
        let offset = |units| offsets.bytes(document.own_text(), units);
        Ok(match ask {
            Ask::Formats => formats(),
            Ask::Read => json!({
                "colours": editing::colours(document, offsets),
                "findings": editing::findings(&diagnostics(document, Stage::Quick), offsets),
                "choices": choices::offered(document),
            }),
            Ask::Check => json!({
                "findings": editing::findings(&diagnostics(document, Stage::Search), offsets),
            }),
            Ask::Hover { at } => editing::hover(document, offset(at), offsets),
            Ask::Complete { at } => editing::completions(document, offset(at), offsets),
            Ask::Actions { from, to, searched } => {
                let found =
                    diagnostics(document, if searched { Stage::Search } else { Stage::Quick });
                let span = Span::new(offset(from), offset(to.max(from)));
                editing::actions(document, span, &found, offsets)
            }
            Ask::Resolve { id } => {
                let verified = id.parse().and_then(|id| analysis::resolve_action(document, &id));
                offsets.changes(verified.map_err(refused)?.edits())
            }
            Ask::Format => {
                offsets.changes(analysis::format_file(document).map_err(refused)?.edits())
            }
            Ask::Show { wish } => {
                match panel::work(document, &self.sources, &wish, offset(wish.at)) {
                    Ok(shown) => shown.json(document, offsets),
                    Err(reason) => json!({ "reason": editing::spans(&reason) }),
                }
            }
            Ask::Export { wish, medium, picture } => {
                let shown = panel::work(document, &self.sources, &wish, offset(wish.at))?;
                shown.export(&medium, picture)?.into()
            }
        })
    }
}

fn diagnostics(document: &Document, stage: Stage) -> Vec<Diagnostic> {
    analysis::own_findings(document, analysis::find_diagnostics(document, stage))
}

fn formats() -> Value {
    let read = FORMATS.iter().filter(|format| format.is_read());
    let formats: Value = read
        .map(|format| json!({ "name": format.name, "extensions": format.extensions }))
        .collect();
    json!({ "formats": formats, "maxFileSize": MAX_FILE_SIZE })
}
