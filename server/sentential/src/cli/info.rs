use super::output::{OutputFormat, Status, print};
use super::progress;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::Result;
use sentential_analysis::Section;

use super::choice::one_of;
use super::input::Options;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Compute only these sections
    #[arg(long, value_delimiter = ',', value_name = "SECTION", value_parser = one_of(Section::ALL))]
    only: Vec<Section>,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let document = &input.document;
    let sections =
        if args.only.is_empty() { Section::ALL.map(|entry| entry.0).into() } else { args.only };
    let report = || match args.format {
        OutputFormat::Text => analysis::info_text(document, &sections),
        OutputFormat::Json => {
            analysis::info_json(document, &sections).map(|json| format!("{json}\n"))
        }
    };
    print(&progress::during(&input, report).unwrap_or_default())?;
    Ok(Status::Clean)
}
