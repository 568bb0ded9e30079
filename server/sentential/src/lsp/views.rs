//! The commands that show something of a document and change nothing. The server draws it all.

use sentential_analysis as analysis;
use sentential_analysis::{Detail, Document, Medium, Request, Target, Trial, View};
use sentential_analysis::{Form, LrKind, Method};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{Position, Uri};

use super::snapshot::{Snapshot, path_of};
use super::state::{State, declined, failed};
use crate::files;

const PREVIEW: &str = "sentential.preview";

type Command = fn(&Snapshot, Options) -> Result<Value>;

/// Each takes a document's URI and an object of options.
pub const COMMANDS: [(&str, Command); 5] = [
    (PREVIEW, preview),
    ("sentential.show", show),
    ("sentential.parse", parse),
    ("sentential.convert", convert),
    ("sentential.compareWithSaved", compare_with_saved),
];

#[derive(Default, Deserialize)]
#[serde(default)]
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
        })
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
        // A preview follows each edit, and waits for the same searches as the diagnostics do.
        match command {
            PREVIEW => self
                .answer_if_current(&uri, work)
                .await?
                .map(Some)
                .ok_or_else(|| failed("the document is not open")),
            _ => {
                self.with_progress("Working on the grammar", self.answer_cancellably(&uri, work))
                    .await
            }
        }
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
        Some(form) => analysis::rewrite_steps(snapshot.document(), form, false),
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
    let outcome = match pick(Method::ALL, options.with.as_ref())? {
        Some(method) => analysis::trace_parser(document, method, sentence),
        None => Trial::new(document)
            .map(|mut trial| trial.run(sentence, Detail { trees: 2, ..Detail::default() })),
    }
    .map_err(declined)?;
    let accepted = outcome.accepted;
    let text = outcome.into_page(sentence).render(options.medium()?).map_err(failed)?;
    Ok(json!({"accepted": accepted, "text": text}))
}

fn convert(snapshot: &Snapshot, options: Options) -> Result<Value> {
    let target = needed(pick(Target::ALL, options.to.as_ref())?, "to")?;
    Ok(json!({"text": analysis::convert_to(snapshot.document(), target, None).map_err(declined)?}))
}

fn compare_with_saved(snapshot: &Snapshot, _: Options) -> Result<Value> {
    let path = path_of(&snapshot.uri).ok_or_else(|| failed("the document has never been saved"))?;
    let (text, _) = files::read_text(&path).map_err(|error| failed(format!("{error:#}")))?;
    let saved = Document::parse(&text, snapshot.format, snapshot.settings.clone());
    let compared = analysis::compare_files(snapshot.document(), &saved).map_err(declined)?;
    Ok(
        json!({"equal": compared.is_equal(), "text": compared.text(["the edited text", "the saved file"])}),
    )
}
