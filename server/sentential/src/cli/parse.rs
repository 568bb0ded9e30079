use std::convert::Infallible;
use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use sentential_analysis as analysis;
use sentential_analysis::{Detail, Document, Json, Medium, Method, Outcome, Page, Refusal, Trial};

use super::arguments::expanded;
use super::choice::{one_of, written_medium};
use super::input::Options;
use super::output::Status;
use super::output::print;
use crate::controls::refused;
use crate::files;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Spaced or glued; "" is the empty sentence. Put `--` before one that looks like an option
    #[arg(value_name = "SENTENCE", required_unless_present_any = ["sentences", "input"], value_parser = unmarked)]
    given: Vec<String>,
    /// Read the sentences from a file, one a line
    #[arg(long, value_name = "FILE")]
    sentences: Option<PathBuf>,
    /// Take the whole text of each of these files as one sentence, exactly as it stands
    #[arg(long, value_name = "PATH", num_args = 1.., conflicts_with = "with")]
    input: Vec<PathBuf>,
    /// Draw at most this many trees of each [default: 2, or 0 with --sentences or --input]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1000))]
    trees: Option<u16>,
    /// Write out each tree's leftmost derivation
    #[arg(long)]
    leftmost: bool,
    /// Write out each tree's rightmost derivation
    #[arg(long)]
    rightmost: bool,
    /// Let the sentences hold nonterminals
    #[arg(long, conflicts_with_all = ["with", "input"])]
    sentential_form: bool,
    /// Show the working of one of the course's parsers
    #[arg(long, value_name = "METHOD", value_parser = one_of(Method::ALL), conflicts_with_all = ["trees", "leftmost", "rightmost"])]
    with: Option<Method>,
    #[arg(long, value_parser = written_medium(), default_value = "text")]
    format: Medium,
}

/// The options that take no value.
const SWITCHES: [&str; 3] = ["--leftmost", "--rightmost", "--sentential-form"];

/// No argument can hold this character.
const MARK: char = '\0';

/// `parse` has no short options but `-h`, so `-a+b` can only be a sentence. A mark keeps clap from
/// taking it for one.
pub(super) fn with_sentences_marked(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if arguments.get(1).is_none_or(|command| command != "parse") {
        return arguments;
    }
    for index in 3..arguments.len() {
        let [previous, text] =
            [index - 1, index].map(|at| arguments[at].to_str().unwrap_or_default());
        let is_value =
            previous.starts_with("--") && !previous.contains('=') && !SWITCHES.contains(&previous);
        if text == "--" {
            break;
        }
        if text.starts_with('-')
            && !text.starts_with("--")
            && !matches!(text, "-" | "-h")
            && !is_value
        {
            arguments[index] = format!("{MARK}{text}").into();
        }
    }
    arguments
}

fn unmarked(text: &str) -> Result<String, Infallible> {
    Ok(text.trim_start_matches(MARK).to_owned())
}

pub(super) fn run(mut args: Args, options: &Options) -> Result<Status> {
    args.input = expanded(&args.input);
    let paths = args.sentences.iter().chain(&args.input).chain([&args.file]);
    if paths.filter(|path| files::is_stdin(path)).count() > 1 {
        bail!("the grammar and the sentences cannot both come from standard input");
    }
    let input = options.open(&args.file)?;
    let listed = args.sentences.as_deref().map(files::read_text).transpose()?.map(|read| read.0);
    let lines = listed.iter().flat_map(|text| text.trim_start_matches('\u{feff}').lines());
    let sentences: Vec<&str> = args.given.iter().map(String::as_str).chain(lines).collect();
    let is_brief =
        (listed.is_some() || !args.input.is_empty()) && !args.leftmost && !args.rightmost;
    let trees = args.trees.map_or(if is_brief { 0 } else { 2 }, usize::from);
    let detail = Detail { trees, leftmost: args.leftmost, rightmost: args.rightmost };
    let mut texts = Vec::new();
    for path in &args.input {
        texts.push(files::read_text(path)?.0);
    }
    let outcomes = if args.sentential_form {
        sentences.iter().map(|text| analysis::try_form(&input.document, text, detail)).collect()
    } else {
        outcomes(&input.document, &sentences, &texts, args.with, detail)
    };
    let mut outcomes =
        outcomes.map_err(refused).with_context(|| format!("cannot parse with {}", input.name))?;
    let names: Vec<String> = args.input.iter().map(|path| path.display().to_string()).collect();
    for (outcome, name) in outcomes[sentences.len()..].iter_mut().zip(&names) {
        outcome.set_path(name);
    }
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
        for (outcome, text) in
            outcomes.into_iter().zip(sentences.into_iter().chain(names.iter().map(String::as_str)))
        {
            page.append(outcome.into_page(text));
        }
        print(&page.render(args.format)?)?;
    }
    Ok(status.map_or(Status::Clean, |entry| entry.1))
}

/// Of the sentences, and then of the files' texts.
fn outcomes(
    document: &Document,
    sentences: &[&str],
    texts: &[String],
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
    let mut outcomes: Vec<Outcome> = sentences.iter().map(|text| trial.run(text, detail)).collect();
    for text in texts {
        outcomes.push(trial.run_text(text.trim_start_matches('\u{feff}'), detail));
    }
    Ok(outcomes)
}
