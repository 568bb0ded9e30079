use std::path::PathBuf;

use anyhow::{Context, Result};
use sentential_analysis::Wanted;

use super::input::Options;
use super::{Format, Status, print, tell};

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
    format: Format,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let most = args.count.or(args.max_length.is_none().then_some(DEFAULT_COUNT));
    let wanted = args.random.map_or(Wanted::First { most, longest: args.max_length }, |count| {
        Wanted::Random { count, seed: args.seed }
    });
    let listing = input
        .document
        .words(wanted)
        .with_context(|| format!("cannot list the sentences of {}", input.name))?;
    print(&match args.format {
        Format::Text => listing.text(),
        Format::Json => format!("{}\n", listing.json()),
    })?;
    listing.shortfall.iter().for_each(|why| tell(format_args!("note: {why}")));
    Ok(if listing.shortfall.is_some() { Status::Undecided } else { Status::Clean })
}
