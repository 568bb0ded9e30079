//! The command line. Results go to standard output; progress and failures to standard error.

mod check;
mod choice;
mod combine;
mod compare;
mod convert;
mod explain;
mod fmt;
mod info;
mod input;
mod parse;
mod progress;
mod report;
mod rewrite;
mod show;
mod words;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand, ValueEnum};

/// A language server and linter for formal grammars.
#[derive(Parser)]
#[command(name = "sentential", version, max_term_width = 100)]
#[command(after_help = "Exit status: 0 done and clean, 1 findings, 2 the job could not be done, \
                        3 undecided.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Lint files and folders
    Check(check::Args),
    /// Show how a file was read, and its level, sets, classes and ambiguity verdict
    Info(info::Args),
    /// Print a grammar in a normal form, with the same language
    Rewrite(rewrite::Args),
    /// Try sentences: membership, trees, derivations and traces
    Parse(parse::Args),
    /// List the language, shortest sentences first
    Words(words::Args),
    /// Tell whether two files have the same language
    Compare(compare::Args),
    /// Print the union, concatenation or another combination of languages
    Combine(combine::Args),
    /// Print the same language as a file of another kind
    Convert(convert::Args),
    /// Print a table or a picture
    Show(show::Args),
    /// Format files and folders
    Fmt(fmt::Args),
    /// Print a diagnostic's page, or list them all
    Explain(explain::Args),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because some editors pass it
        #[arg(long)]
        stdio: bool,
        /// Exit when this process ends
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process: Option<u32>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Findings = 1,
    Failed = 2,
    Undecided = 3,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

pub fn main() -> ExitCode {
    let Cli { command, options } = Cli::parse();
    let run = || match command {
        Command::Check(args) => check::run(args, &options),
        Command::Info(args) => info::run(args, &options),
        Command::Rewrite(args) => rewrite::run(args, &options),
        Command::Parse(args) => parse::run(args, &options),
        Command::Words(args) => words::run(args, &options),
        Command::Compare(args) => compare::run(args, &options),
        Command::Combine(args) => combine::run(args, &options),
        Command::Convert(args) => convert::run(args, &options),
        Command::Show(args) => show::run(args, &options),
        Command::Fmt(args) => fmt::run(args, &options),
        Command::Explain(args) => explain::run(args),
        Command::Lsp { client_process, .. } => crate::lsp::run(client_process),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sentential", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| Status::Clean)
        }
    };
    ExitCode::from(run().unwrap_or_else(|error| fail(&error)) as u8)
}

/// Writes a result as it is. A reader that has gone away, as `head` does, is no error.
fn print(text: &str) -> Result<()> {
    write_to(std::io::stdout().lock(), text)
}

/// Writes a result with its colours, if they are wanted.
fn print_styled(text: &str) -> Result<()> {
    // A stream that strips them would write line by line.
    let out = anstream::stdout();
    match out.current_choice() {
        anstream::ColorChoice::Never => print(&anstream::adapter::strip_str(text).to_string()),
        _ => write_to(out.lock(), text),
    }
}

fn write_to(mut out: impl Write, text: &str) -> Result<()> {
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(anyhow::anyhow!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(anstream::stderr().lock(), "{line}");
}

fn fail(error: &anyhow::Error) -> Status {
    tell(format_args!("error: {}", report::printable(format!("{error:#}").trim_end())));
    Status::Failed
}
