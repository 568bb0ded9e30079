//! The commands that show something of a document and change nothing. The server draws it all.

use std::path::Path;

use sentential_analysis as analysis;
use sentential_analysis::{Approach, Form, Format, Lemma, LrKind, Method, Operation, Page};
use sentential_analysis::{Detail, Document, Medium, Request, Stage, Target, Trial, View};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{Position, Uri};

use super::snapshot::Snapshot;
use super::state::{State, declined, failed};
use super::uris::path_of;
use crate::files;

const PREVIEW: &str = "sentential.preview";

type Command = fn(&Snapshot, Options) -> Result<Value>;

/// Each takes a document's URI and an object of options.
pub const COMMANDS: [(&str, Command); 7] = [
    (PREVIEW, preview),
    ("sentential.show", show),
    ("sentential.parse", parse),
    ("sentential.convert", convert),
    ("sentential.compareWithSaved", compare_with_saved),
    ("sentential.derive", derive),
    ("sentential.combine", combine),
];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    what: Option<String>,
    sentence: Option<String>,
    position: Option<Position>,
    /// The form whose steps are wanted.
    form: Option<String>,
    with: Option<String>,
    to: Option<String>,
    format: Option<String>,
    steps: bool,
    method: Option<String>,
    lookahead: Option<usize>,
    length: Option<usize>,
    lemma: Option<String>,
    sentential_form: bool,
    derivation: Option<String>,
    operation: Option<String>,
    /// The operands after the document itself, which are read as they are saved.
    others: Vec<Uri>,
}

/// The table's entry for an option, if the option is given.
fn pick<T>(
    table: impl IntoIterator<Item = (T, &'static str)>,
    name: Option<&String>,
) -> Result<Option<T>> {
    let Some(name) = name else { return Ok(None) };
    let (values, names): (Vec<T>, Vec<&str>) = table.into_iter().unzip();
    let found = values.into_iter().zip(&names).find(|entry| entry.1 == name);
    found.map(|entry| Some(entry.0)).ok_or_else(|| {
        Error::invalid_params(format!("`{name}` is not one of {}", names.join(", ")))
    })
}

fn needed<T>(value: Option<T>, option: &str) -> Result<T> {
    value.ok_or_else(|| Error::invalid_params(format!("the option `{option}` is needed")))
}

impl Options {
    fn request(&self, snapshot: &Snapshot) -> Result<Request> {
        Ok(Request {
            sentence: self.sentence.clone(),
            offset: self.position.map(|position| snapshot.text.offset(position)),
            lr: pick(LrKind::ALL, self.with.as_ref())?,
            steps: self.steps,
            approach: self.approach()?,
            lookahead: self.lookahead,
            length: self.length,
            lemma: pick(Lemma::ALL, self.lemma.as_ref())?,
        })
    }

    fn approach(&self) -> Result<Approach> {
        Ok(pick(Approach::ALL, self.method.as_ref())?.unwrap_or_default())
    }

    fn form(&self) -> Result<Option<Form>> {
        pick(Form::ALL.iter().map(|&form| (form, form.name)), self.form.as_ref())
    }

    fn medium(&self) -> Result<Medium> {
        Ok(pick(Medium::ALL, self.format.as_ref())?.unwrap_or(Medium::Text))
    }
}

impl State {
    pub async fn view(&self, command: &str, mut arguments: Vec<Value>) -> Result<Option<Value>> {
        let found = COMMANDS.iter().find(|entry| entry.0 == command);
        let &(_, view) = found
            .ok_or_else(|| Error::invalid_params(format!("there is no command `{command}`")))?;
        arguments.resize(2, Value::Null);
        let (uri, options): (Uri, Option<Options>) = serde_json::from_value(arguments.into())
            .map_err(|error| {
                Error::invalid_params(format!("expected a document's URI and options: {error}"))
            })?;
        let work =
            move |snapshot: &Snapshot, _| view(snapshot, options.unwrap_or_default()).map(Some);
        if command != PREVIEW {
            let answer = self.answer_cancellably(&uri, work);
            return self.with_progress("Working on the grammar", answer).await;
        }
        let Some(snapshot) = self.snapshot(&uri) else {
            let answer = self.answer(&uri, work).await?;
            return answer.map(Some).ok_or_else(|| failed("the document is not open"));
        };
        // The diagnostics need these searches too, so they go on if the preview is cancelled.
        let version = snapshot.version;
        self.blocking(move || _ = snapshot.diagnostics(Stage::Search)).await?;
        if self.snapshot(&uri).is_some_and(|now| now.version != version) {
            return Err(Error::content_modified());
        }
        self.answer_cancellably(&uri, work).await
    }
}

fn preview(snapshot: &Snapshot, options: Options) -> Result<Value> {
    let preview =
        analysis::preview_of(snapshot.document(), &options.request(snapshot)?, options.form()?);
    let targets: Vec<Value> = preview
        .targets
        .into_iter()
        .map(|(name, span)| json!({"name": name, "range": snapshot.text.range(span)}))
        .collect();
    Ok(
        json!({"version": snapshot.version, "style": preview.style, "html": preview.html, "targets": targets}),
    )
}

fn show(snapshot: &Snapshot, options: Options) -> Result<Value> {
    let view = pick(View::ALL.iter().map(|entry| (entry.0, entry.1)), options.what.as_ref())?;
    let page = match options.form()? {
        Some(form) => analysis::rewrite_steps(
            snapshot.document(),
            form,
            options.approach()? == Approach::Textbook,
        ),
        None => analysis::show_view(
            snapshot.document(),
            needed(view, "what")?,
            &options.request(snapshot)?,
        ),
    };
    Ok(json!({"text": page.map_err(declined)?.render(options.medium()?).map_err(failed)?}))
}

fn parse(snapshot: &Snapshot, options: Options) -> Result<Value> {
    let document = snapshot.document();
    let sentence = needed(options.sentence.as_ref(), "sentence")?;
    let detail = Detail { trees: 2, ..Detail::default() };
    let outcome = match pick(Method::ALL, options.with.as_ref())? {
        Some(method) => analysis::trace_parser(document, method, sentence),
        None if options.sentential_form => analysis::try_form(document, sentence, detail),
        None => Trial::new(document).map(|mut trial| trial.run(sentence, detail)),
    }
    .map_err(declined)?;
    let accepted = outcome.accepted;
    let text = outcome.into_page(sentence).render(options.medium()?).map_err(failed)?;
    Ok(json!({"accepted": accepted, "text": text}))
}

fn convert(snapshot: &Snapshot, options: Options) -> Result<Value> {
    let target = needed(pick(Target::ALL, options.to.as_ref())?, "to")?;
    let mut working = options.steps.then(Page::default);
    let text =
        analysis::convert_to(snapshot.document(), target, options.approach()?, working.as_mut())
            .map_err(declined)?;
    let Some(page) = working else { return Ok(json!({"text": text})) };
    Ok(json!({"text": text, "steps": page.render(options.medium()?).map_err(failed)?}))
}

fn derive(snapshot: &Snapshot, options: Options) -> Result<Value> {
    let derivation = needed(options.derivation.as_ref(), "derivation")?;
    let checked = analysis::check_derivation(snapshot.document(), derivation).map_err(declined)?;
    let text = checked.page().render(options.medium()?).map_err(failed)?;
    Ok(json!({"valid": checked.is_valid, "text": text}))
}

fn combine(snapshot: &Snapshot, options: Options) -> Result<Value> {
    let operation = needed(pick(Operation::ALL, options.operation.as_ref())?, "operation")?;
    let mut others = Vec::new();
    for uri in &options.others {
        let format = files::format_of(Path::new(uri.path().as_str())).unwrap_or(Format::fallback());
        others.push(saved(uri, format, snapshot)?);
    }
    let operands: Vec<&Document> = [snapshot.document()].into_iter().chain(&others).collect();
    let (text, kind) =
        analysis::combine_files(operation, &operands, options.approach()?).map_err(declined)?;
    Ok(json!({"text": text, "extension": Format::ours(kind).extensions[0]}))
}

/// A file as it is on disk, under the settings of the document.
fn saved(uri: &Uri, format: &'static Format, snapshot: &Snapshot) -> Result<Document> {
    let path = path_of(uri).ok_or_else(|| failed("the document has never been saved"))?;
    let (text, _) = files::read_text(&path).map_err(|error| failed(format!("{error:#}")))?;
    Ok(Document::parse(&text, format, snapshot.settings.clone()))
}

fn compare_with_saved(snapshot: &Snapshot, _: Options) -> Result<Value> {
    let saved = saved(&snapshot.uri, snapshot.format, snapshot)?;
    let compared = analysis::compare_files(snapshot.document(), &saved, None).map_err(declined)?;
    Ok(
        json!({"equal": compared.is_equal(), "text": compared.text(["the edited text", "the saved file"])}),
    )
}
