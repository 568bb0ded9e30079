//! The command line: a file for each command.

mod arguments;
mod baseline;
mod check;
mod choice;
mod combine;
mod compare;
mod convert;
mod derive;
mod explain;
mod fmt;
mod grade;
mod info;
mod input;
mod output;
mod parse;
mod progress;
mod report;
mod rewrite;
mod show;
mod words;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use output::{Status, fail, print};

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
    /// Check a derivation, step by step
    Derive(derive::Args),
    /// List the language, shortest sentences first
    Words(words::Args),
    /// Tell whether two files have the same language
    Compare(compare::Args),
    /// Compare a class's answers with a reference
    Grade(grade::Args),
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

pub fn main() -> ExitCode {
    let arguments = arguments::with_files_marked(std::env::args_os().collect());
    let Cli { command, options } = Cli::parse_from(parse::with_sentences_marked(arguments));
    let run = || match command {
        Command::Check(args) => check::run(args, &options),
        Command::Info(args) => info::run(args, &options),
        Command::Rewrite(args) => rewrite::run(args, &options),
        Command::Parse(args) => parse::run(args, &options),
        Command::Derive(args) => derive::run(args, &options),
        Command::Grade(args) => grade::run(args, &options),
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
