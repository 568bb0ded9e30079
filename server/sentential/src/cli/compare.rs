use super::output::{OutputFormat, Status, print};
use crate::controls::refused;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::input::Options;

#[derive(clap::Args)]
pub struct Args {
    left: PathBuf,
    right: PathBuf,
    /// Where there is no proof, compare all sentences of up to N terminals
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let left = options.open(&args.left)?;
    let right = options.open(&args.right)?;
    let compared = analysis::compare_files(&left.document, &right.document, args.max_length)
        .map_err(refused)
        .with_context(|| format!("cannot compare {} with {}", left.name, right.name))?;
    print(&match args.format {
        OutputFormat::Text => format!("{}\n", compared.text([&left.name, &right.name])),
        OutputFormat::Json => format!("{}\n", compared.json()),
    })?;
    Ok(Status::of_verdict(compared.is_equal()))
}
