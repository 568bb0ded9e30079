//! Results go to standard output; progress and failures to standard error.

use std::io::Write;

use anyhow::Result;
use clap::ValueEnum;

use crate::discover::Obstacle;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    Findings = 1,
    Failed = 2,
    Undecided = 3,
}

impl Status {
    /// For a question with the answer yes, no, or unknown.
    pub fn of_verdict(holds: Option<bool>) -> Status {
        match holds {
            Some(true) => Status::Clean,
            Some(false) => Status::Findings,
            None => Status::Undecided,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    #[default]
    Text,
    Json,
}

/// Writes a result as it is. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    write_to(std::io::stdout().lock(), text)
}

/// Writes a result with its colours, if they are wanted.
pub fn print_styled(text: &str) -> Result<()> {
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
pub fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(anstream::stderr().lock(), "{line}");
}

pub fn fail(error: &anyhow::Error) -> Status {
    tell(format_args!("error: {}", printable(format!("{error:#}").trim_end())));
    Status::Failed
}

/// Tells of what a search for files passed over. That fails the job if a wanted file went unread.
pub fn tell_of(obstacles: &[Obstacle]) -> Status {
    let mut status = Status::Clean;
    for Obstacle { cause, is_failure, .. } in obstacles {
        if *is_failure {
            status = fail(cause);
        } else {
            tell(format_args!("warning: {}", printable(format!("{cause:#}").trim_end())));
        }
    }
    status
}

/// The text with its control characters spelled out, so that a file cannot drive the terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() && c != '\n' {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
