use super::output::{Status, print};
use crate::controls::refused;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use sentential_analysis::{Detail, Json, Medium, Outcome, Page};
use sentential_analysis::{Document, Method, Refusal, Trial};

use super::choice::{one_of, written_medium};
use super::input::Options;
use crate::files;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Spaced or glued; "" is the empty sentence. Put `--` before one that begins with `-`
    #[arg(value_name = "SENTENCE", required_unless_present = "sentences")]
    given: Vec<String>,
    /// Read the sentences from a file, one a line
    #[arg(long, value_name = "FILE")]
    sentences: Option<PathBuf>,
    /// Draw at most this many trees of each [default: 2, or 0 with --sentences]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1000))]
    trees: Option<u16>,
    /// Write out each tree's leftmost derivation
    #[arg(long)]
    leftmost: bool,
    /// Write out each tree's rightmost derivation
    #[arg(long)]
    rightmost: bool,
    /// Show the working of one of the course's parsers
    #[arg(long, value_name = "METHOD", value_parser = one_of(Method::ALL), conflicts_with_all = ["trees", "leftmost", "rightmost"])]
    with: Option<Method>,
    #[arg(long, value_parser = written_medium(), default_value = "text")]
    format: Medium,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    if files::is_stdin(&args.file) && args.sentences.as_deref().is_some_and(files::is_stdin) {
        bail!("the grammar and the sentences cannot both come from standard input");
    }
    let input = options.open(&args.file)?;
    let listed = args.sentences.as_deref().map(files::read_text).transpose()?.map(|read| read.0);
    let lines = listed.iter().flat_map(|text| text.trim_start_matches('\u{feff}').lines());
    let sentences: Vec<&str> = args.given.iter().map(String::as_str).chain(lines).collect();
    let is_brief = listed.is_some() && !args.leftmost && !args.rightmost;
    let trees = args.trees.map_or(if is_brief { 0 } else { 2 }, usize::from);
    let detail = Detail { trees, leftmost: args.leftmost, rightmost: args.rightmost };
    let outcomes = outcomes(&input.document, &sentences, args.with, detail).map_err(refused);
    let outcomes = outcomes.with_context(|| format!("cannot parse with {}", input.name))?;
    // A rejection is certain, so it outweighs a sentence that is undecided.
    let status = [(Some(false), Status::Findings), (None, Status::Undecided)]
        .into_iter()
        .find(|entry| outcomes.iter().any(|outcome| outcome.accepted == entry.0));
    if args.format == Medium::Json {
        print(&format!(
            "{}\n",
            Json::document([("results", Json::array(outcomes.iter().map(Outcome::json)))])
        ))?;
    } else {
        let mut page = Page::default();
        for (outcome, text) in outcomes.into_iter().zip(sentences) {
            page.append(outcome.into_page(text));
        }
        print(&page.render(args.format)?)?;
    }
    Ok(status.map_or(Status::Clean, |entry| entry.1))
}

fn outcomes(
    document: &Document,
    sentences: &[&str],
    method: Option<Method>,
    detail: Detail,
) -> Result<Vec<Outcome>, Refusal> {
    if let Some(method) = method {
        return sentences
            .iter()
            .map(|text| analysis::trace_parser(document, method, text))
            .collect();
    }
    let mut trial = Trial::new(document)?;
    Ok(sentences.iter().map(|text| trial.run(text, detail)).collect())
}
