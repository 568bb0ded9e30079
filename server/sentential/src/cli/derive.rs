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
    file: PathBuf,
    /// Sentential forms with `=>` between them, or `=>*` for several steps; put it in quotes
    #[arg(allow_hyphen_values = true)]
    derivation: String,
    #[arg(long, value_parser = written_medium(), default_value = "text")]
    format: Medium,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let checked = analysis::check_derivation(&input.document, &args.derivation)
        .map_err(refused)
        .with_context(|| format!("cannot check a derivation with {}", input.name))?;
    print(&match args.format {
        Medium::Json => format!("{}\n", checked.json()),
        medium => checked.page().render(medium)?,
    })?;
    Ok(Status::of_verdict(checked.is_valid))
}
