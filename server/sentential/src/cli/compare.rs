use std::path::PathBuf;

use anyhow::{Context, Result};
use sentential_analysis as analysis;
use sentential_analysis::Medium;

use super::choice::written_medium;
use super::input::Options;
use super::output::{Status, print};
use crate::controls::refused;
#[derive(clap::Args)]
pub struct Args {
    left: PathBuf,
    right: PathBuf,
    /// Where there is no proof, compare all sentences of up to N terminals
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Show the proof
    #[arg(long)]
    steps: bool,
    #[arg(long, value_parser = written_medium(), default_value = "text")]
    format: Medium,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let left = options.open(&args.left)?;
    let right = options.open(&args.right)?;
    let compared = analysis::compare_files(&left.document, &right.document, args.max_length)
        .map_err(refused)
        .with_context(|| format!("cannot compare {} with {}", left.name, right.name))?;
    let names = [left.name.as_str(), &right.name];
    let steps = args.steps.then(|| compared.steps(&left.document, names));
    print(&match (args.format, steps) {
        (Medium::Json, steps) => format!("{}\n", compared.json(steps.as_ref())),
        (Medium::Text, None) => format!("{}\n", compared.text(names)),
        (medium, steps) => steps.unwrap_or_else(|| compared.page(names)).render(medium)?,
    })?;
    Ok(Status::of_verdict(compared.is_equal()))
}
