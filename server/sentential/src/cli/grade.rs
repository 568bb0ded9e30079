use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use rayon::prelude::*;
use sentential_analysis::{
    Answer, Graded, Grader, Judgement, Medium, Requirement, sheet_json, sheet_page,
};

use super::arguments::expanded;
use super::input::Options;
use super::output::{Status, print, printable};
use super::{progress, report};
use crate::config::{Configs, FILE_NAME};
use crate::controls::refused;
use crate::discover::Target;
use crate::files;

#[derive(clap::Args)]
pub struct Args {
    /// The right answer; its sentential.toml holds for all
    reference: PathBuf,
    /// Answers of any kind, and folders of them
    #[arg(value_name = "PATH", required = true)]
    answers: Vec<PathBuf>,
    /// Fail an answer that lacks a property, as `%require` does
    #[arg(long, value_delimiter = ',', value_name = "PROPERTY")]
    require: Vec<Requirement>,
    /// Where there is no proof, compare all sentences of up to N terminals
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum OutputFormat {
    #[default]
    Text,
    Csv,
    Json,
    /// One page, with each answer's text
    Html,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let reference = options.open(&args.reference)?;
    let grader = Grader::new(&reference.document, args.max_length)
        .map_err(refused)
        .with_context(|| format!("cannot grade by {}", reference.name))?;
    let config = Configs::default().above(&args.reference)?;
    let paths = handed_in(&expanded(&args.answers), &args.reference)?;

    let bar = progress::counting("reading", paths.len());
    let read = |path: &PathBuf| {
        let target = Target { path: path.clone(), config: config.clone(), named: true };
        let input = options.read_as(&target, reference.document.format, |settings| {
            settings.require.extend(&args.require);
            settings.start = None;
        });
        let answer = match input.and_then(|input| input.with_context(|| files::cannot_read(path))) {
            Ok(input) => grader.read(&input.document, &args.require),
            Err(error) => Answer::unreadable(error.root_cause().to_string()),
        };
        bar.inc(1);
        answer
    };
    let answers: Vec<Answer> = paths.par_iter().map(read).collect();
    bar.finish_and_clear();
    let all = judged(&grader, paths, answers);

    print(&match args.format {
        OutputFormat::Text => printable(&sheet_page(&all, false).render(Medium::Text)?),
        OutputFormat::Html => sheet_page(&all, true).render(Medium::Html)?,
        OutputFormat::Csv => report::csv::render(&all)?,
        OutputFormat::Json => format!("{}\n", sheet_json(&all)),
    })?;
    Ok(if all.iter().all(Graded::has_passed) { Status::Clean } else { Status::Findings })
}

/// Every file that is not hidden, whatever its name, since a student may have given it any.
fn handed_in(paths: &[PathBuf], reference: &Path) -> Result<Vec<PathBuf>> {
    let mut seen = HashSet::new();
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.extend(seen.insert(files::absolute(path)).then(|| path.clone()));
            continue;
        }
        let mut walk = ignore::WalkBuilder::new(path);
        for entry in walk.standard_filters(false).hidden(true).sort_by_file_name(Ord::cmp).build() {
            let path = match entry {
                Ok(entry) => entry.into_path(),
                // A folder that cannot be listed gets a row, as a file that cannot be read does.
                Err(ignore::Error::WithPath { path, .. }) => {
                    found.push(path);
                    continue;
                }
                Err(error) => return Err(error.into()),
            };
            let is_ours =
                path.ends_with(FILE_NAME) || files::absolute(&path) == files::absolute(reference);
            if (path.is_file() || !path.exists()) && !is_ours && seen.insert(files::absolute(&path))
            {
                found.push(path);
            }
        }
    }
    if found.is_empty() {
        bail!("there is no answer to grade");
    }
    Ok(found)
}

/// Answers with one fingerprint are judged once.
fn judged(grader: &Grader, paths: Vec<PathBuf>, answers: Vec<Answer>) -> Vec<Graded> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut by_fingerprint = HashMap::new();
    for (index, answer) in answers.iter().enumerate() {
        let Some(fingerprint) = &answer.fingerprint else { continue };
        let group = *by_fingerprint.entry(fingerprint).or_insert(groups.len());
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(index);
    }
    let bar = progress::counting("comparing", groups.len());
    let judge = |members: &Vec<usize>| {
        let judgement = grader.judge(&answers[members[0]]);
        bar.inc(1);
        judgement
    };
    let judgements: Vec<Judgement> = groups.par_iter().map(judge).collect();
    bar.finish_and_clear();

    let mut all = Vec::new();
    for (path, answer) in paths.into_iter().zip(answers) {
        let path = path.display().to_string();
        all.push(Graded { path, answer, judgement: Judgement::default(), group: None });
    }
    let mut shared = 0;
    for (members, judgement) in groups.iter().zip(judgements) {
        shared += usize::from(members.len() > 1);
        for &index in members {
            all[index].judgement = judgement.clone();
            all[index].group = (members.len() > 1).then_some(shared);
        }
    }
    all
}
