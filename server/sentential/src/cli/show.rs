use super::output::{Status, print, printable, tell};
use crate::controls::refused;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::PossibleValue;
use sentential_analysis::LrKind;
use sentential_analysis::{Approach, Lemma, Medium, Request, View};

use super::choice::one_of;
use super::input::Options;

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_parser = one_of(View::ALL.iter().map(|&(view, name, title)| (view, PossibleValue::new(name).help(title)))))]
    what: View,
    file: PathBuf,
    /// For `tree`, `run`, `pumping` and `report`; the symbols for `first` and `follow`
    sentence: Option<String>,
    /// The kind of LR table or automaton [default: lalr1]
    #[arg(long, value_name = "METHOD", value_parser = one_of(LrKind::ALL))]
    with: Option<LrKind>,
    /// Show the part around this nonterminal or state
    #[arg(long, value_name = "NAME")]
    around: Option<String>,
    /// Show how an automaton is made, or the rounds of FIRST and FOLLOW
    #[arg(long)]
    steps: bool,
    /// `textbook` makes an automaton as the course does, with the file's own names
    #[arg(long, value_parser = one_of(Approach::GENERAL), default_value = "compact")]
    method: Approach,
    /// The k of `llk-table` [default: 2]
    #[arg(long, value_name = "K")]
    lookahead: Option<usize>,
    /// For `pumping`: refute this pumping length, by trying every split
    #[arg(long, value_name = "P")]
    length: Option<usize>,
    /// The pumping lemma for `--length` [default: regular; context-free for a file of type 0 or 1]
    #[arg(long, value_parser = one_of(Lemma::ALL), requires = "length")]
    lemma: Option<Lemma>,
    /// [default: text; html for `report`, svg for `railroad`]
    #[arg(long, value_parser = one_of(Medium::ALL))]
    format: Option<Medium>,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let input = options.open(&args.file)?;
    let failure = || format!("cannot show this of {}", input.name);
    let offset = args
        .around
        .map(|name| analysis::locate(&input.document, &name))
        .transpose()
        .map_err(refused)
        .with_context(failure)?;
    let request = Request {
        sentence: args.sentence,
        offset,
        lr: args.with,
        steps: args.steps,
        approach: args.method,
        lookahead: args.lookahead,
        length: args.length,
        lemma: args.lemma,
    };
    let page = analysis::show_view(&input.document, args.what, &request)
        .map_err(refused)
        .with_context(failure)?;
    let medium = args.format.unwrap_or(match args.what {
        View::Report => Medium::Html,
        View::Railroad => Medium::Svg,
        _ => Medium::Text,
    });
    if matches!(medium, Medium::Svg | Medium::Dot) {
        for remark in page.remarks() {
            tell(format_args!("note: {}", printable(&remark.to_string())));
        }
    }
    print(&page.render(medium).with_context(failure)?)?;
    Ok(Status::Clean)
}
