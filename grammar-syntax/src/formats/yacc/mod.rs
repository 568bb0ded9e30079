//! The grammar inside a yacc or Bison file, as Bison 3.8 reads it; and grmtools' variant of it.

mod declarations;
mod literals;
mod mentions;
mod refusals;
mod rules;
mod scanner;
mod statements;
mod terminals;

use crate::ast::file::{File, Likelihood};
use crate::{Problem, Span, directives};
use scanner::Kind;
use statements::Statements;
use terminals::Terminals;

pub(super) fn read(text: &str) -> File {
    if let Some(owner) = namesake(text) {
        let message =
            format!("this looks like {owner}, and only the files of yacc and Bison are read");
        return File::refused(Problem::syntax(Span::at(0), message), Likelihood::Foreign);
    }
    let mut file = File::default();
    file.generator.counts_repeats = true;
    file.style.bar_lines = true;
    let tokens = scanner::scan(text, &mut file.problems);
    let section = tokens.iter().find(|token| token.kind == Kind::Section);
    file.generator.declarations_end = section.map(|token| token.span.start);
    let statements = Statements::of(text, &tokens, &mut file.problems);
    let terminals = Terminals::of(text, &tokens, &statements);
    for declaration in &statements.declarations {
        declarations::read(text, declaration, &terminals, &mut file);
    }
    for rule in &statements.rules {
        rules::read(text, rule, &terminals, &mut file);
    }
    declarations::find_end_token(&terminals, &mut file);
    if !statements.are_for_grmtools {
        let literals = tokens.iter().filter(|token| token.kind == Kind::Quoted);
        refusals::check(text, &statements, literals, &terminals, &mut file);
    }
    mentions::find(text, &statements, &terminals, &mut file);
    comment_directives(text, &mut file);
    if statements.rules.is_empty() && file.is_whole() {
        let message = "expected `%%` and then rules, as in a yacc file";
        file.problems.push(Problem::syntax(Span::at(0), message));
    }
    file
}

/// Other programs use the same extensions. No yacc file opens as theirs do.
fn namesake(text: &str) -> Option<&'static str> {
    let text = text.trim_start();
    if let Some(rest) = text.strip_prefix('{') {
        Some(if rest.trim_start().starts_with('"') { "JSON" } else { "a grammar for Happy" })
    } else if text.starts_with("-- ") {
        Some("a grammar for Happy")
    } else if text.starts_with("class ") {
        Some("a grammar for Racc")
    } else {
        None
    }
}

/// `// sentential: allow …`, which Bison takes for a comment.
fn comment_directives(text: &str, file: &mut File) {
    let mut from = 0;
    while let Some(found) = text[from..].find("sentential:") {
        let line = Span::at(from + found).lines(text);
        from = line.end;
        let written = line.of(text).trim();
        let start = line.end - line.of(text).trim_start().len();
        let is_comment =
            written.starts_with("//") || (written.starts_with("/*") && written.ends_with("*/"));
        if !is_comment {
            continue;
        }
        match directives::from_comment(text, Span::new(start, start + written.len())) {
            Some(Ok(directive)) => file.directives.push(directive),
            Some(Err(problem)) => file.problems.push(problem),
            None => {}
        }
    }
}
