use std::path::PathBuf;

use anyhow::{Context, Result};
use rayon::prelude::*;
use sentential_analysis as analysis;
use sentential_analysis::{Json, Severity, counted};

use super::arguments::expanded;
use super::input::Options;
use super::output::print;
use super::output::{OutputFormat, Status, fail, tell, tell_of};
use super::report::lines;
use crate::controls::refused;
use crate::discover::{Target, discover};
use crate::files::is_stdin;

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders; `-` formats standard input to standard output
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Only report the files that would change
    #[arg(long)]
    check: bool,
    /// Treat named files as if found in a folder: pass over the excluded and those that are no grammars
    #[arg(long)]
    only_grammars: bool,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

struct Formatted {
    name: String,
    changed: bool,
    /// The result, if it was not written to a file.
    text: Option<String>,
}

pub(super) fn run(args: Args, options: &Options) -> Result<Status> {
    let found = discover(&expanded(&args.paths), args.only_grammars);
    let mut status = tell_of(&found.obstacles);
    let results: Vec<_> =
        found.targets.par_iter().map(|target| format(target, args.check, options)).collect();

    let mut files: Vec<Formatted> = Vec::new();
    for result in results {
        match result {
            Ok(file) => files.extend(file),
            Err(error) => status = fail(&error),
        }
    }
    let changed: Vec<&Formatted> = files.iter().filter(|file| file.changed).collect();
    if args.format == OutputFormat::Json {
        let entry = |file: &Formatted| {
            let text = file.text.as_ref().map(|text| ("text", Json::of(text)));
            Json::object(
                [("path", Json::of(&file.name)), ("changed", Json::of(file.changed))]
                    .into_iter()
                    .chain(text),
            )
        };
        print(&format!("{}\n", Json::document([("files", Json::array(files.iter().map(entry)))])))?;
    } else if args.check {
        print(
            &changed.iter().map(|file| format!("would change {}\n", file.name)).collect::<String>(),
        )?;
    } else if let Some(text) = files.iter().find_map(|file| file.text.as_ref()) {
        print(text)?;
    } else if status == Status::Clean || !files.is_empty() {
        tell(format_args!("changed {} of {}", changed.len(), counted(files.len(), "file")));
    }
    Ok(status.max(if args.check && !changed.is_empty() { Status::Findings } else { Status::Clean }))
}

fn format(target: &Target, only_check: bool, options: &Options) -> Result<Option<Formatted>> {
    let Some(input) =
        options.read(target, |_| {})?.filter(|input| target.named || input.document.is_editable())
    else {
        return Ok(None);
    };
    let formatted = analysis::format_file(&input.document).map_err(|refusal| {
        let errors = analysis::reading_problems(&input.document)
            .into_iter()
            .filter(|problem| problem.severity == Severity::Error);
        anyhow::anyhow!(
            "{}\n{}",
            refused(refusal),
            lines::concise(&input.findings(errors.take(1).collect()))
        )
    });
    let formatted = formatted.with_context(|| format!("cannot format {}", input.name))?;
    let text = formatted.text().to_owned();
    let changed = text != input.document.text();
    let piped = is_stdin(&input.path);
    if changed && !only_check && !piped {
        input.write(&formatted)?;
    }
    Ok(Some(Formatted { name: input.name, changed, text: (piped && !only_check).then_some(text) }))
}
