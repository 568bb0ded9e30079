use std::path::PathBuf;

use anyhow::{Context, Result};

use super::input::Options;
use super::{Format, Status, print};

#[derive(clap::Args)]
pub struct Args {
    left: PathBuf,
    right: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let (left, right) = (options.open(&args.left)?, options.open(&args.right)?);
    let compared = left
        .document
        .compare(&right.document)
        .with_context(|| format!("cannot compare {} with {}", left.name, right.name))?;
    print(&match args.format {
        Format::Text => format!("{}\n", compared.text([&left.name, &right.name])),
        Format::Json => format!("{}\n", compared.json()),
    })?;
    Ok(match compared.is_equal() {
        Some(true) => Status::Clean,
        Some(false) => Status::Findings,
        None => Status::Undecided,
    })
}
