use super::output::{Status, fail, print, print_styled, tell};
use super::progress;
use sentential_analysis as analysis;
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;
use rayon::prelude::*;
use sentential_analysis::Stage;
use sentential_analysis::{Diagnostic, Requirement, Severity, counted};

use super::input::{Input, Options};
use super::report::{self};
use crate::discover::{Target, discover};

/// Fixes can uncover or block one another, so they are applied in rounds.
const MAX_FIX_ROUNDS: usize = 20;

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
    /// Show every finding; the text format otherwise shows the first few of each kind
    #[arg(long)]
    all: bool,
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
    let targets = discover(&args.paths, args.only_grammars)?;
    let check = |target: &Target| {
        let Some(mut input) =
            options.read(target, |settings| settings.require.extend(&args.require))?
        else {
            return Ok(None);
        };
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
        let findings = input.findings(diagnostics);
        if targets.len() == 1 {
            input.leave();
        }
        Ok(Some((findings, fixed)))
    };
    let results: Vec<Result<_>> = match &targets[..] {
        [only] => vec![check(only)],
        _ => targets.par_iter().map(check).collect(),
    };
    let mut files = Vec::new();
    let mut status = Status::Clean;
    for result in results {
        match result {
            Ok(Some((findings, fixed))) => {
                if fixed > 0 {
                    tell(format_args!("fixed {} in {}", counted(fixed, "finding"), findings.name));
                }
                files.push(findings);
            }
            Ok(None) => {}
            Err(error) => status = fail(&error),
        }
    }
    match args.format {
        OutputFormat::Text if files.is_empty() && status == Status::Failed => {}
        OutputFormat::Text => print_styled(&report::human::all(&files, args.all))?,
        OutputFormat::Concise => print(&report::lines::concise(&files))?,
        OutputFormat::Github => print(&report::lines::github(&files))?,
        OutputFormat::Json => print(&report::json::render(&files))?,
        OutputFormat::Sarif => print(&report::sarif::render(&files))?,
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
