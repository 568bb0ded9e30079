use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use anyhow::bail;
use clap::ValueEnum;
use rayon::prelude::*;
use sentential_analysis as analysis;
use sentential_analysis::{Diagnostic, Requirement, Settings, Severity, Stage, counted};

use super::arguments::expanded;
use super::baseline::Baseline;
use super::input::{Input, Options};
use super::output::print;
use super::output::{Status, fail, print_styled, tell, tell_of};
use super::progress;
use super::report::{self, Findings};
use crate::discover::{Discovery, Obstacle, Target, discover};
use crate::files;

/// Fixes can uncover or block one another, so they are applied in rounds.
const MAX_FIX_ROUNDS: usize = 20;
/// A baseline is written with a search this many times as long, so that an edit which only sends
/// the search another way seldom brings up an old ambiguity as new.
const BASELINE_EFFORT: u64 = 6;

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders; `-` is standard input
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
    /// Make it an error to lack a property, as `%require` does
    #[arg(long, value_delimiter = ',', value_name = "PROPERTY")]
    require: Vec<Requirement>,
    /// Apply the fixes that keep the language and lose nothing
    #[arg(long)]
    fix: bool,
    /// Search on past the first eight ambiguities, and show every finding; the text format otherwise shows the first few of each kind
    #[arg(long)]
    all: bool,
    /// Leave out the findings that this file lists, and so fail only on new ones
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// List all findings in this file, for `--baseline`
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
    /// Treat named files as if found in a folder: pass over the excluded and those that are no grammars
    #[arg(long)]
    only_grammars: bool,
    /// Exit with 0 even if there are findings
    #[arg(long)]
    exit_zero: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum OutputFormat {
    /// With source snippets
    #[default]
    Text,
    /// One line a finding
    Concise,
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0
    Sarif,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let Discovery { targets, mut obstacles, not_included, .. } =
        discover(&expanded(&args.paths), args.only_grammars);
    let mut status = tell_of(&obstacles);
    let is_sarif = matches!(args.format, OutputFormat::Sarif);
    let baseline = args.baseline.as_deref().map(Baseline::read).transpose()?;
    let adjust = |settings: &mut Settings| {
        settings.require.extend(&args.require);
        settings.for_baseline = args.write_baseline.is_some() || baseline.is_some() || is_sarif;
        settings.survey_effort = match args.write_baseline {
            Some(_) => BASELINE_EFFORT,
            None => u64::from(args.all || baseline.is_some()),
        };
    };
    let check = |target: &Target| {
        let Some(mut input) = options.read(target, adjust)? else { return Ok(None) };
        let (diagnostics, fixed) = if args.fix {
            fix(&mut input)?
        } else {
            (
                progress::during(&input, || {
                    analysis::find_diagnostics(&input.document, Stage::Search)
                }),
                0,
            )
        };
        let mut findings = input.findings(diagnostics);
        if is_sarif {
            findings[0].find_fixes(&input.document);
        }
        if targets.len() == 1 {
            input.leave();
        }
        Ok(Some((findings, fixed)))
    };
    let results: Vec<Result<_>> = match &targets[..] {
        [only] => vec![check(only)],
        _ => targets.par_iter().map(check).collect(),
    };
    let mut files: Vec<Findings> = Vec::new();
    // A file that others need comes up once for each of them.
    let mut indexes = HashMap::new();
    for (target, result) in targets.iter().zip(results) {
        match result {
            Ok(Some((findings, fixed))) => {
                if fixed > 0 {
                    tell(format_args!(
                        "fixed {} in {}",
                        counted(fixed, "finding"),
                        findings[0].name
                    ));
                }
                for file in findings {
                    let index = *indexes
                        .entry(files::absolute(Path::new(&file.name)))
                        .or_insert(files.len());
                    match files.get_mut(index) {
                        Some(known) => known.merge(file),
                        None => files.push(file),
                    }
                }
            }
            Ok(None) => {}
            Err(cause) => {
                status = fail(&cause);
                obstacles.push(Obstacle { path: target.path.clone(), cause, is_failure: true });
            }
        }
    }
    if files.is_empty() && !not_included.is_empty() {
        let patterns: Vec<String> = not_included.iter().map(|name| format!("*.{name}")).collect();
        tell(format_args!(
            "note: files of another tool were passed over; name them, or put `include = {patterns:?}` in sentential.toml"
        ));
    }
    if let Some(path) = &args.write_baseline {
        if status == Status::Failed {
            bail!("{} is not written, since a file could not be checked", path.display());
        }
        let count = Baseline::write(path, &files)?;
        tell(format_args!(
            "wrote {} of {} to {}",
            counted(count, "finding"),
            counted(files.len(), "file"),
            path.display()
        ));
        return Ok(Status::Clean);
    }
    if let Some(baseline) = baseline {
        let (known, gone) = baseline.sift(&mut files);
        let gone = if gone == 0 {
            String::new()
        } else {
            format!("; {} of it can go", counted(gone, "finding"))
        };
        tell(format_args!("left out {} that the baseline lists{gone}", counted(known, "finding")));
    }
    match args.format {
        OutputFormat::Text if files.is_empty() && status == Status::Failed => {}
        OutputFormat::Text => print_styled(&report::human::all(&files, args.all))?,
        OutputFormat::Concise => print(&report::lines::concise(&files))?,
        OutputFormat::Github => print(&report::lines::github(&files))?,
        OutputFormat::Json => print(&report::json::render(&files))?,
        OutputFormat::Sarif => print(&report::sarif::render(&files, &obstacles))?,
    }
    let found = files
        .iter()
        .flat_map(|file| &file.diagnostics)
        .any(|diagnostic| diagnostic.severity != Severity::Info);
    Ok(status.max(if found && !args.exit_zero { Status::Findings } else { Status::Clean }))
}

/// Applies the safe fixes to the file. Gives what remains, and how many were applied.
fn fix(input: &mut Input) -> Result<(Vec<Diagnostic>, usize)> {
    let mut diagnostics = analysis::find_diagnostics(&input.document, Stage::Search);
    let mut result = None;
    let mut fixed = 0;
    for _ in 0..MAX_FIX_ROUNDS {
        let Some((verified, count)) = analysis::safe_fixes(&input.document, &diagnostics) else {
            break;
        };
        input.revise(&verified);
        diagnostics = analysis::find_diagnostics(&input.document, Stage::Search);
        result = Some(verified);
        fixed += count;
    }
    if let Some(verified) = result {
        input.write(&verified)?;
    }
    Ok((diagnostics, fixed))
}
