//! The formats.

mod automaton;
pub(crate) mod cfg;
mod rx;
mod yacc;

use crate::ast::file::{File, Likelihood};
use crate::lexer::source::Source;
use crate::lexer::tree::{BLOCK_MARKS, MAX_OPEN_COMMENTS, Tongue, never_closed};
use crate::limits::MAX_FILE_SIZE;
use crate::{Problem, ProblemKind, Span, directives};
use cfg::read_grammar;

const MAX_ERRORS: usize = 5000;

/// What a file's name says of its contents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `.cfg`, which may well be a configuration file.
    #[default]
    Cfg,
    /// `.bnf` and `.grammar`.
    Bnf,
    Ebnf,
    /// llama.cpp's `.gbnf`.
    Gbnf,
    /// yacc's and Bison's `.y`.
    Yacc,
    /// Regular definitions, `.rx`.
    Regular,
    /// `.automaton`.
    Machine,
}

impl Dialect {
    pub fn of_extension(extension: &str) -> Option<Dialect> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "cfg" => Dialect::Cfg,
            "bnf" | "grammar" => Dialect::Bnf,
            "ebnf" => Dialect::Ebnf,
            "gbnf" => Dialect::Gbnf,
            "y" | "yy" | "ypp" => Dialect::Yacc,
            "rx" => Dialect::Regular,
            "automaton" => Dialect::Machine,
            _ => return None,
        })
    }

    /// Parses the text, but for the lines that it shares with an earlier version.
    pub fn parse(self, text: impl Into<String>, earlier: Option<&Source>) -> Source {
        let text = text.into();
        if let Some(problem) = refusal(&text, self) {
            return Source::refused(text, problem);
        }
        let tongue = match self {
            Dialect::Yacc => return Source::unparsed(text),
            Dialect::Regular => Tongue::Rx,
            Dialect::Machine => Tongue::Automaton,
            _ => Tongue::Cfg,
        };
        Source::parse(tongue, text, earlier)
    }
}

/// The lexer scans to the end of the text for each comment that is never closed.
fn too_many_open_comments(text: &str) -> Option<Problem> {
    BLOCK_MARKS.into_iter().find_map(|(open, close)| {
        let at = never_closed(text, (open, close)).nth(MAX_OPEN_COMMENTS)?;
        let message = format!(
            "more than the limit of {MAX_OPEN_COMMENTS} `{open}` come with no `{close}` after them"
        );
        Some(Problem::limit(Span::new(at, at + 2), message))
    })
}

fn refusal(text: &str, dialect: Dialect) -> Option<Problem> {
    if text.len() > MAX_FILE_SIZE {
        let message = format!("the file is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20);
        return Some(Problem::limit(Span::at(0), message));
    }
    if !matches!(dialect, Dialect::Regular | Dialect::Machine)
        && let Some(problem) = too_many_open_comments(text)
    {
        return Some(problem);
    }
    text.contains('\0').then(|| {
        Problem::syntax(Span::at(0), "this is a binary file, not a grammar: it holds a NUL byte")
    })
}

pub fn read(source: &Source, dialect: Dialect) -> File {
    let text = source.text();
    if let Some(problem) = &source.refusal {
        // A file past a limit may well be a grammar; a binary one is not.
        let is_limit = problem.kind == ProblemKind::Limit;
        let likelihood = if is_limit { Likelihood::Grammar } else { Likelihood::Foreign };
        return File::refused(problem.clone(), likelihood);
    }
    let mut file = match dialect {
        Dialect::Yacc => yacc::read(text),
        Dialect::Regular => rx::read(text, source.tokens().to_vec()),
        Dialect::Machine => automaton::read(text, source.tokens().to_vec()),
        _ => read_grammar(text, source.tokens(), dialect),
    };
    file.directives.sort_by_key(|directive| directive.span.start);
    directives::check_dialect(text, &mut file, dialect);
    file.outline.take_if(|_| !file.problems.is_empty());
    file.problems.sort_by_key(|problem| problem.span);
    let mut errors = 0;
    file.problems.retain_mut(|problem| {
        errors += usize::from(problem.kind == ProblemKind::Syntax);
        if problem.kind == ProblemKind::Syntax && errors == MAX_ERRORS + 1 {
            let message = format!(
                "from here on, there are more syntax errors than the limit of {MAX_ERRORS}"
            );
            *problem = Problem::limit(problem.span, message);
        }
        problem.kind != ProblemKind::Syntax || errors <= MAX_ERRORS
    });
    file
}
