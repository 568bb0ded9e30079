use super::output::{OutputFormat, Status, print};
use crate::controls::refused;
use std::path::PathBuf;

use anyhow::{Context, Result};
use sentential_analysis::{Approach, Json, Operation, combine_files};

use super::arguments::expanded;
use super::choice::one_of;
use super::input::Options;

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_parser = one_of(Operation::ALL))]
    operation: Operation,
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// With `textbook`, regular grammars give a regular grammar, and machines a machine
    #[arg(long, value_parser = one_of(Approach::GENERAL), default_value = "compact")]
    method: Approach,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let inputs =
        expanded(&args.files).iter().map(|path| options.open(path)).collect::<Result<Vec<_>>>()?;
    let operands: Vec<_> = inputs.iter().map(|input| &input.document).collect();
    let (text, _) = combine_files(args.operation, &operands, args.method)
        .map_err(refused)
        .context("cannot combine the files")?;
    print(&match args.format {
        OutputFormat::Text => text,
        OutputFormat::Json => format!("{}\n", Json::document([("text", Json::of(text))])),
    })?;
    Ok(Status::Clean)
}
