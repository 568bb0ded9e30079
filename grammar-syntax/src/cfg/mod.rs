//! The reader of grammar files.
//!
//! It works in passes, because what a token means depends on the whole file:
//!
//! 1. `settle` corrects the tokens that need context (`#`, `"\"`, `[…]`).
//! 2. `outline` finds the file's arrow, and where each rule begins and ends.
//! 3. `detect` weighs the evidence for each notation.
//! 4. `pieces` splits the tokens into symbols, and `names` says what each name is.
//! 5. `body` builds the alternatives, and `rules` puts the rules together.

mod ast;
pub(crate) mod body;
mod brackets;
mod detect;
pub(crate) mod directive;
mod doubts;
mod foreign;
pub(crate) mod literal;
mod names;
mod operators;
mod outline;
mod patch;
mod pieces;
mod renumber;
mod rules;
mod settle;
mod style;
mod textbook;
mod yacc;

pub use ast::*;
pub use brackets::spell_class;
pub use directive::{Argument, Directive, DirectiveKind};
pub use literal::{QUOTES, quote};
pub use patch::Patch;
pub use style::Style;

use crate::tree::{BLOCK_MARKS, MAX_OPEN_COMMENTS, Tongue, never_closed};
use crate::{Problem, ProblemKind, Source, Span, Token, TokenKind};
use brackets::Classes;
use outline::Outline;

/// The most bytes in a file.
pub const MAX_FILE_SIZE: usize = 64 << 20;
/// The deepest nesting of brackets.
pub const MAX_NESTING: usize = 200;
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
        Dialect::Regular => crate::rx::read(text, source.tokens().to_vec()),
        Dialect::Machine => crate::automaton::read(text, source.tokens().to_vec()),
        _ => read_grammar(text, source.tokens(), dialect),
    };
    file.directives.sort_by_key(|directive| directive.span.start);
    directive::check_dialect(text, &mut file, dialect);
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

fn read_grammar(text: &str, raw: &[Token], dialect: Dialect) -> File {
    let first_guess = if dialect == Dialect::Gbnf { Classes::All } else { Classes::Sure };
    let mut outline = Outline::new(text, settle::settle(text, raw, &first_guess));
    let likelihood = match foreign::judge(text, &outline, dialect) {
        Ok(likelihood) => likelihood,
        Err(file) => return *file,
    };
    let reading = detect::detect(text, &outline, dialect);
    let is_bracket = |token: &Token| token.kind == TokenKind::Class || token.is_operator(text, "[");
    let has_brackets = raw.iter().any(is_bracket);
    if dialect != Dialect::Gbnf && has_brackets {
        let classes = match reading.notation {
            Notation::Ebnf => Classes::by_evidence(text, &outline),
            _ => Classes::None,
        };
        outline = Outline::new(text, settle::settle(text, raw, &classes));
    }
    let mut file = File { likelihood, ..rules::build(text, outline, reading, dialect) };
    let is_plain = file.notation == Notation::Bnf
        && file.style.quotes_terminals
        && !file.characters
        && file.rules.iter().all(Rule::is_context_free);
    file.outline.take_if(|_| !is_plain || has_brackets);
    file
}
