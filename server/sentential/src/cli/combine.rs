use std::path::PathBuf;

use anyhow::{Context, Result};
use sentential_analysis::{Json, Operation};

use super::choice::one_of;
use super::input::Options;
use super::{Format, Status, print};

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_parser = one_of(Operation::ALL))]
    operation: Operation,
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let inputs = args.files.iter().map(|path| options.open(path)).collect::<Result<Vec<_>>>()?;
    let operands: Vec<_> = inputs.iter().map(|input| &input.document).collect();
    let text = args.operation.apply(&operands).context("cannot combine the files")?;
    print(&match args.format {
        Format::Text => text,
        Format::Json => format!("{}\n", Json::document([("text", Json::of(text))])),
    })?;
    Ok(Status::Clean)
}
