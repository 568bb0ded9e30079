//! Diagnostics, in two stages: the quick ones at once, and all of them when the searches end.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use sentential_analysis as analysis;
use sentential_analysis::{Diagnostic, Focus, Severity, Stage, Status};
use serde_json::{Value, json};
use tower_lsp_server::ls_types::notification::{Notification, PublishDiagnostics};
use tower_lsp_server::ls_types::request::WorkDoneProgressCreate;
use tower_lsp_server::ls_types::{self as lsp, Location, NumberOrString, Uri};

use super::abilities::Abilities;
use super::snapshot::{Snapshot, lock};
use super::state::State;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);

enum StatusNotification {}

impl Notification for StatusNotification {
    type Params = Value;
    const METHOD: &'static str = "sentential/status";
}

pub fn convert(
    snapshot: &Snapshot,
    abilities: Abilities,
    diagnostic: &Diagnostic,
) -> lsp::Diagnostic {
    let related = |(span, message): &(_, String)| lsp::DiagnosticRelatedInformation {
        location: Location::new(snapshot.uri.clone(), snapshot.text.range(*span)),
        message: message.clone(),
    };
    let is_unnecessary = matches!(
        diagnostic.code,
        "unreachable-nonterminal" | "duplicate-production" | "unused-allow" | "dead-alternative"
    );
    lsp::Diagnostic {
        range: snapshot.text.range(diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Info => lsp::DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.to_owned())),
        source: Some("sentential".to_owned()),
        message: diagnostic.message(),
        related_information: (abilities.related_information && !diagnostic.related.is_empty())
            .then(|| diagnostic.related.iter().map(related).collect()),
        tags: (abilities.unnecessary_tag && is_unnecessary)
            .then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

/// The items of a JSON array, in parts. A few thousand are worth the other cores.
fn encoded(
    all: &[Diagnostic],
    convert: impl Fn(&Diagnostic) -> lsp::Diagnostic + Sync,
) -> Vec<Vec<u8>> {
    const PART: usize = 256;
    let part = |(i, part): (usize, &[Diagnostic])| {
        let mut json = Vec::with_capacity(1024 * part.len());
        for (j, diagnostic) in part.iter().enumerate() {
            if i + j > 0 {
                json.push(b',');
            }
            serde_json::to_writer(&mut json, &convert(diagnostic)).expect("a diagnostic is JSON");
        }
        json
    };
    if all.len() <= 2 * PART {
        vec![part((0, all))]
    } else {
        all.par_chunks(PART).enumerate().map(part).collect()
    }
}

/// The notification, with its header.
fn published(uri: Uri, diagnostics: Vec<Vec<u8>>, version: Option<i32>) -> Vec<u8> {
    let uri = json!(uri);
    let version = version.map_or(String::new(), |version| format!(r#""version":{version},"#));
    let method = PublishDiagnostics::METHOD;
    let opening = format!(
        r#"{{"jsonrpc":"2.0","method":"{method}","params":{{"uri":{uri},{version}"diagnostics":["#
    );
    let parts = [opening.as_bytes()].into_iter().chain(diagnostics.iter().map(Vec::as_slice));
    super::framing::framed(&parts.chain([&b"]}}"[..]]).collect::<Vec<_>>())
}

impl State {
    /// Makes a snapshot the current one, stops the work on the last, and starts it on this.
    pub fn install(self: &Arc<Self>, snapshot: Snapshot) -> Arc<Snapshot> {
        let snapshot = self.replace(snapshot);
        tokio::spawn(self.clone().analyse(snapshot.clone()));
        snapshot
    }

    /// The same, without starting the work.
    pub fn replace(&self, snapshot: Snapshot) -> Arc<Snapshot> {
        let snapshot = Arc::new(snapshot.among(&self.snapshots()));
        if let Some(old) = lock(&self.documents).insert(snapshot.uri.clone(), snapshot.clone()) {
            old.stale.cancel();
        }
        snapshot
    }
    pub async fn analyse(self: Arc<Self>, snapshot: Arc<Snapshot>) {
        let turn = snapshot.history.turn.lock().await;
        let is_edited = snapshot.history.is_edited.load(Ordering::Relaxed);
        let permit = if is_edited { None } else { Some(self.lanes.opened.acquire().await) };
        let start = Instant::now();
        self.publish_stage(&snapshot, Stage::Quick).await;
        drop((permit, turn));
        // A search costs much to set up in a large file, and would slow down the next key.
        let waiting = Arc::downgrade(&snapshot);
        drop(snapshot);
        tokio::time::sleep((4 * start.elapsed()).min(PATIENCE)).await;
        let lane = if is_edited { &self.lanes.edited } else { &self.lanes.searching };
        let _permit = lane.acquire().await;
        if let Some(snapshot) = waiting.upgrade() {
            let search = self.publish_stage(&snapshot, Stage::Search);
            self.with_progress("Searching for ambiguity", search).await;
        }
    }
    async fn publish_stage(&self, snapshot: &Arc<Snapshot>, stage: Stage) {
        if snapshot.stale.is_cancelled() {
            return;
        }
        let version = snapshot.clone();
        let abilities = self.abilities();
        let work = move || -> (Vec<u8>, Option<Status>) {
            let shown = match version.typed_at.filter(|_| stage == Stage::Quick) {
                _ if version.is_namesake() => &[][..],
                Some(offset) => &version.quick_diagnostics(Some(Focus(offset))),
                None => version.diagnostics(stage),
            };
            let diagnostics = encoded(shown, |diagnostic| convert(&version, abilities, diagnostic));
            (
                published(version.uri.clone(), diagnostics, Some(version.version)),
                if abilities.status {
                    analysis::status_of(version.document(), stage)
                } else {
                    None
                },
            )
        };
        // After a panic, which is logged, the old diagnostics must not stay up either.
        let nothing =
            |_| (published(snapshot.uri.clone(), Vec::new(), Some(snapshot.version)), None);
        let (message, status) = self.blocking(work).await.unwrap_or_else(nothing);
        let _publishing = self.publishing.lock().await;
        if !snapshot.stale.is_cancelled() {
            self.output.send(message).await;
            if abilities.status {
                let params = json!({
                    "uri": snapshot.uri,
                    "version": snapshot.version,
                    "searching": stage == Stage::Quick,
                    "status": status,
                });
                self.client.send_notification::<StatusNotification>(params).await;
            }
        }
    }

    pub async fn clear(&self, uri: Uri) {
        let _publishing = self.publishing.lock().await;
        if self.snapshot(&uri).is_none() {
            self.output.send(published(uri, Vec::new(), None)).await;
        }
    }

    /// Shows a title while the work runs, if it takes long. The report has a task of its own, so it
    /// ends even if the request is cancelled, and a silent client does not hold up the work.
    pub async fn with_progress<T>(&self, title: &'static str, work: impl Future<Output = T>) -> T {
        static NEXT_TOKEN: AtomicU64 = AtomicU64::new(0);
        let (_running, mut ended) = tokio::sync::oneshot::channel::<()>();
        if self.abilities().progress {
            let client = self.client.clone();
            tokio::spawn(async move {
                if tokio::time::timeout(PATIENCE, &mut ended).await.is_ok() {
                    return;
                }
                let token = NumberOrString::String(format!(
                    "sentential/{}",
                    NEXT_TOKEN.fetch_add(1, Ordering::Relaxed)
                ));
                if client
                    .send_request::<WorkDoneProgressCreate>(lsp::WorkDoneProgressCreateParams {
                        token: token.clone(),
                    })
                    .await
                    .is_ok()
                {
                    let progress = client.progress(token, title).begin().await;
                    let _ = ended.await;
                    progress.finish().await;
                }
            });
        }
        work.await
    }
}
