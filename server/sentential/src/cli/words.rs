use super::output::{OutputFormat, Status, print, tell};
use crate::controls::refused;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::{Context, Result};
use sentential_analysis::Wanted;

use super::input::Options;

const DEFAULT_COUNT: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// List all the sentences of up to N terminals
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Stop after N sentences [default: 20, unless --max-length is given]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// Draw N sentences at random instead
    #[arg(long, value_name = "N", conflicts_with_all = ["max_length", "count"])]
    random: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    seed: u64,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let most = args.count.or(args.max_length.is_none().then_some(DEFAULT_COUNT));
    let wanted = args.random.map_or(Wanted::First { most, longest: args.max_length }, |count| {
        Wanted::Random { count, seed: args.seed }
    });
    let listing = analysis::list_words(&input.document, wanted)
        .map_err(refused)
        .with_context(|| format!("cannot list the sentences of {}", input.name))?;
    print(&match args.format {
        OutputFormat::Text => listing.text(),
        OutputFormat::Json => format!("{}\n", listing.json()),
    })?;
    for why in listing.shortfall.iter() {
        tell(format_args!("note: {why}"));
    }
    Ok(if listing.shortfall.is_some() { Status::Undecided } else { Status::Clean })
}
