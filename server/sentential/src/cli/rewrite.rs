use super::output::{Status, print, tell};
use crate::controls::refused;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::PossibleValue;
use sentential_analysis::Form;
use sentential_analysis::{Approach, Medium, Page};

use super::choice::{one_of, written_medium};
use super::input::Options;

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_parser = one_of(Form::ALL.iter().map(|&form| (form, PossibleValue::new(form.name).help(form.title)))))]
    form: Form,
    file: PathBuf,
    /// Replace the file instead of printing the result
    #[arg(long)]
    write: bool,
    /// Show the grammar after each stage
    #[arg(long)]
    steps: bool,
    /// `compact` gives a small result; `textbook` takes the course's stages, in the course's order
    #[arg(long, value_parser = one_of(Approach::GENERAL), default_value = "compact")]
    method: Approach,
    #[arg(long, value_parser = written_medium(), default_value = "text")]
    format: Medium,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let textbook = args.method == Approach::Textbook;
    let failure = || format!("cannot rewrite {}", input.name);
    let outcome = analysis::rewrite_by(&input.document, args.form, textbook)
        .map_err(refused)
        .with_context(failure)?;
    let working = args
        .steps
        .then(|| analysis::rewrite_steps(&input.document, args.form, textbook))
        .transpose()
        .map_err(refused)
        .with_context(failure)?;
    if args.write && outcome.result.text() != input.document.text() {
        input.write(&outcome.result)?;
    }
    if args.format != Medium::Json {
        for note in outcome.notes.iter() {
            tell(format_args!("note: {note}"));
        }
    }
    if !args.write || args.steps || args.format == Medium::Json {
        print(&Page::render_result(
            outcome.result.text().to_owned(),
            &outcome.notes,
            working,
            args.format,
        )?)?;
    }
    input.leave();
    Ok(Status::Clean)
}
