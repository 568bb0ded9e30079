use std::path::PathBuf;

use anyhow::Result;
use sentential_analysis::Section;

use super::choice::one_of;
use super::input::Options;
use super::{Format, Status, print};

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Compute only these sections
    #[arg(long, value_delimiter = ',', value_name = "SECTION", value_parser = one_of(Section::ALL))]
    only: Vec<Section>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let document = &input.document;
    let sections =
        if args.only.is_empty() { Section::ALL.map(|entry| entry.0).into() } else { args.only };
    let report = || match args.format {
        Format::Text => document.info_text(&sections),
        Format::Json => document.info_json(&sections).map(|json| format!("{json}\n")),
    };
    print(&super::progress::during(&input, report).unwrap_or_default())?;
    Ok(Status::Clean)
}
