use super::output::{Status, print, printable, tell};
use crate::controls::refused;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::PossibleValue;
use sentential_analysis::LrKind;
use sentential_analysis::{Medium, Request, View};

use super::choice::one_of;
use super::input::Options;

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_parser = one_of(View::ALL.iter().map(|&(view, name, title)| (view, PossibleValue::new(name).help(title)))))]
    what: View,
    file: PathBuf,
    /// For `tree`, `pumping` and `report`
    sentence: Option<String>,
    /// The kind of LR table or automaton [default: lalr1]
    #[arg(long, value_name = "METHOD", value_parser = one_of(LrKind::ALL))]
    with: Option<LrKind>,
    /// Show the part around this nonterminal or state
    #[arg(long, value_name = "NAME")]
    around: Option<String>,
    /// Show how an automaton is made
    #[arg(long)]
    steps: bool,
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
    let request = Request { sentence: args.sentence, offset, lr: args.with, steps: args.steps };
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
            tell(format_args!("note: {}", printable(remark)));
        }
    }
    print(&page.render(medium).with_context(failure)?)?;
    Ok(Status::Clean)
}
