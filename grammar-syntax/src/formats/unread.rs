//! The formats that are not read. A file in one gets one message that names it, in the place of
//! an error on every line.

use std::sync::OnceLock;

use regex_lite::Regex;

use super::format::Format;
use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Likelihood};
use crate::{Problem, ProblemKind, Span};

/// A format, a text that some line of its files holds, and a pattern for that line after its indent.
/// The text is found far more quickly than the pattern is. The more telling come first.
const SIGNATURES: &[(&str, &str, &str)] = &[
    ("REx", "<?TOKENS?>", r"<\?TOKENS\?>"),
    ("tree-sitter", "grammar(", r"(module\.exports\s*=|export default)\s*grammar\("),
    ("tree-sitter", "\"SEQ\"", r#""type":\s*"SEQ""#),
    ("LALRPOP", "grammar", r"grammar\s*(<.*>)?\s*(\(.*\))?\s*(where .*)?;|grammar\s*(<.*>)?\s*\($"),
    ("Happy", "%tokentype", r"(> *)?%tokentype\b"),
    ("Lemon", "%token_", r"%token_(type|prefix|destructor|class)\b"),
    ("Lemon", "::=", r"\w+(\(\w+\))?\s*::=[\w\s|]*(\w\(\w+\)[\w\s|]*)+\.\s*(\[\w+\])?\s*(\{|$)"),
    ("Lemon", "::=", r"[a-z]\w*(\(\w+\))?\s*::=[\w\s|]*\.\s*(\[\w+\])?\s*\{"),
    ("Menhir", "%inline", r"(%public\s+)?%inline\s"),
    ("Menhir", "%start", r"%start\s*<"),
    ("Menhir", "open ", r"open [A-Z][\w.]*\s*(;;)?$"),
    ("Menhir", "%type", r"%type\s*<[A-Z]\w*\.[a-z][\w. ]*>"),
    ("Menhir", "%token", r"%token\s*<(int|string|float)>\s*\w+\s*\(\*"),
    ("BNFC", "::=", r"([A-Za-z]\w*|_|\(:(\[\])?\)|\[\])\s*\.\s+\[?[A-Z]\w*\]?\s*::="),
    ("BNFC", "::=", r"rules\s+[A-Z]\w*\s*::="),
    ("BNFC", "tor ", r#"(separa|termina)tor (nonempty )?\[?[A-Z]\w*\]? +""#),
    ("BNFC", "entrypoints ", r"entrypoints \[?[A-Z]"),
    ("Menhir", "%public", r"%public\s"),
    ("Menhir", "%on_error_reduce", r"%on_error_reduce\s"),
    ("REx", "<?", r"<\?(java|cpp|csharp|javascript|typescript|scala|xquery|xslt|python|go|haxe)\b"),
    ("nearley", "{%", r".*(->|\|).*\{%\s|@\{%"),
    ("nearley", "@", r#"@(builtin|include) "|@(lexer|preprocessor) \w"#),
    ("nearley", "->", r#"\w+\s*->.*[\w")\]]:[+*?](\s|$)"#),
    ("Lark", "%import", r"%import\s+\.?\w+[.(\s]"),
    ("Lark", "/", r"_?[A-Z][A-Z0-9_]*(\.-?\d+)?\s*:\s*/[^/*].*/"),
    ("Lark", "?", r"\?\w+(\.\d+)?\s*:"),
    ("Lark", "->", r"([a-z_]\w*\s*:[^:=]|\|).*\s->\s*[a-z_]\w*\s*$"),
    ("PEG", "<-", r"\w+\s*<-(\s|$)"),
    ("PEG", "←", r"\w+\s*←"),
    ("PEG", "~", r#"\w+\s*=\s*[_@$!]?\{.*[\w")*+?]\s*~\s*[\w"(!&]"#),
    ("PEG", "return", r"(\w+\s*)?[=/]\s.*\{\s*return\s"),
    ("PEG", "]:", r"\w+\[[\w.]+\*?\]:"),
    ("ABNF", "%x", r"[\w-]+\s*=/?\s(.*[\s(*\[])?%x[0-9A-Fa-f]{2}"),
    ("ABNF", "*", r"[\w-]+\s*=/?\s(.*[\s(\[])?\d\*\d*[A-Za-z(]"),
];

/// How many of those name a file even where it can be read without an error.
const SURE: usize = 5;
/// The most lines that one signature is tried on, and the longest.
const MAX_LINES: usize = 12;
const MAX_LENGTH: usize = 300;

/// Each is compiled when its text is first found.
static PATTERNS: [OnceLock<Regex>; SIGNATURES.len()] =
    [const { OnceLock::new() }; SIGNATURES.len()];

/// The first line that has the signature with this index.
fn find(text: &str, index: usize) -> Option<Span> {
    let (_, needle, pattern) = SIGNATURES[index];
    let compile = || Regex::new(&format!("^(?:{pattern})")).expect("the pattern is valid");
    let mut from = 0;
    for _ in 0..MAX_LINES {
        let line = Span::at(from + text[from..].find(needle)?).lines(text);
        let written = line.of(text).trim_start();
        if PATTERNS[index]
            .get_or_init(compile)
            .is_match(&written[..written.floor_char_boundary(MAX_LENGTH)])
        {
            return Some(Span::new(line.end - written.len(), line.end));
        }
        from = line.end;
    }
    None
}

/// The message for a file that is in another format than its `own`.
pub(super) fn other_format(text: &str, file: &File, own: &Format) -> Option<Problem> {
    if file.has_directive(DirectiveKind::Notation) {
        return None;
    }
    let errors = file.problems.iter().filter(|problem| problem.kind == ProblemKind::Syntax).count();
    let top = &text[..text.floor_char_boundary(1 << 17)];
    for (index, &(format, ..)) in SIGNATURES.iter().enumerate() {
        // The code in a file with a fixed syntax can hold any line, so that must not read well.
        let is_suspect = match format {
            _ if own.guesses() => errors > 0 || index < SURE,
            "Happy" | "Lemon" | "Menhir" => !file.problems.is_empty(),
            _ => errors > 2 || file.rules.is_empty(),
        };
        if format != own.name
            && is_suspect
            && let Some(span) = find(top, index)
        {
            return Some(message(format, span));
        }
    }
    None
}

/// The reader for a format that only its extension is known by.
pub(super) fn refuse(format: &str) -> File {
    File::refused(message(format, Span::at(0)), Likelihood::Grammar)
}

fn message(format: &str, span: Span) -> Problem {
    let (what, help) = match format {
        "ABNF" => ("ABNF, which is read only from an `.abnf` file".to_owned(), "rename the file"),
        "PEG" => (
            "a PEG, which is not read: its choice is ordered, so its rules are no context-free grammar".to_owned(),
            "to ask about the rules without their order, write `=` for the arrow and `|` for the choice",
        ),
        _ => (format!("a grammar for {format}, which is not read"), "write its rules in EBNF, without code and annotations"),
    };
    Problem::syntax(span, format!("this looks like {what}")).help(help)
}
