use super::output::{Status, print};
use crate::controls::refused;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::{Context, Result};
use sentential_analysis::{Approach, Medium, Page, Target};

use super::choice::{one_of, written_medium};
use super::input::Options;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    #[arg(long, value_name = "KIND", value_parser = one_of(Target::ALL))]
    to: Target,
    /// Show the working before the result
    #[arg(long)]
    steps: bool,
    /// `textbook` is the course's construction, with the file's own names; `kleene` is for `rx`
    #[arg(long, value_parser = one_of(Approach::ALL), default_value = "compact")]
    method: Approach,
    #[arg(long, value_parser = written_medium(), default_value = "text")]
    format: Medium,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let mut working = args.steps.then(Page::default);
    let text = analysis::convert_to(&input.document, args.to, args.method, working.as_mut())
        .map_err(refused)
        .with_context(|| format!("cannot convert {}", input.name))?;
    print(&Page::render_result(text, &[], working, args.format)?)?;
    Ok(Status::Clean)
}
