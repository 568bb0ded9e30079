use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sentential_analysis::Json;
use sentential_analysis::cfg::Form;

use super::input::Options;
use super::{Format, Status, print, tell};

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_parser = form())]
    form: Form,
    file: PathBuf,
    /// Replace the file instead of printing the result
    #[arg(long)]
    write: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

fn form() -> impl TypedValueParser<Value = Form> {
    let values = Form::ALL.iter().map(|form| PossibleValue::new(form.name).help(form.title));
    PossibleValuesParser::new(values).try_map(|name| Form::named(&name).ok_or("no such form"))
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let outcome = input
        .document
        .rewrite(args.form)
        .with_context(|| format!("cannot rewrite {}", input.name))?;
    if args.write && outcome.text != input.document.text() {
        input.write(&outcome.text)?;
    }
    if args.format == Format::Json {
        print(&format!(
            "{}\n",
            Json::document([
                ("text", Json::of(&outcome.text)),
                ("notes", Json::of(&outcome.notes))
            ])
        ))?;
    } else {
        outcome.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        print(if args.write { "" } else { &outcome.text })?;
    }
    Ok(Status::Clean)
}
