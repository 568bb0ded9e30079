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
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let left = options.open(&args.left)?;
    let right = options.open(&args.right)?;
    let compared = analysis::compare_files(&left.document, &right.document)
        .map_err(refused)
        .with_context(|| format!("cannot compare {} with {}", left.name, right.name))?;
    print(&match args.format {
        OutputFormat::Text => format!("{}\n", compared.text([&left.name, &right.name])),
        OutputFormat::Json => format!("{}\n", compared.json()),
    })?;
    Ok(match compared.is_equal() {
        Some(true) => Status::Clean,
        Some(false) => Status::Findings,
        None => Status::Undecided,
    })
}
