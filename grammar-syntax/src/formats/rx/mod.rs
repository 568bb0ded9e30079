//! The reader of regular definitions. It gives the same tree as for an EBNF grammar that is read
//! character by character, with two more operators.

mod definitions;
mod expression;
mod pasted;
mod pcre;

use rustc_hash::FxHashSet;

use crate::ast::directive::{Argument, DirectiveKind};
use crate::ast::file::{File, Notation};
use crate::span::line_end_of;
use crate::{CharClass, Problem, Span, Token, TokenKind, directives, literal};
use definitions::Definitions;
use expression::Parser;

pub(crate) fn read(text: &str, tokens: Vec<Token>) -> File {
    let mut file = read_ours(text, &tokens);
    let pinned = file.directives_of(DirectiveKind::Notation).next();
    match pinned.map(|directive| directive.arguments[0].text.as_str()) {
        Some("pcre") => return pcre::read(text, &tokens),
        Some(_) => {}
        None => {
            if let Some(other) = pasted::judge(text, &tokens, &mut file) {
                return other;
            }
        }
    }
    File { tokens, ..file }
}

/// In the textbook or the posix notation.
fn read_ours(text: &str, tokens: &[Token]) -> File {
    let mut file = File { characters: true, ..File::default() };
    let lines = directives::set_aside(text, tokens, &mut file);

    let variables: FxHashSet<String> = file
        .directives_of(DirectiveKind::Variables)
        .flat_map(|d| &d.arguments)
        .map(|a| a.text.clone())
        .collect();
    let names: FxHashSet<&str> =
        lines.iter().filter(|line| is_definition(line)).map(|line| line[0].span.of(text)).collect();
    file.notation = notation(
        text,
        &lines.iter().map(|line| body(line).to_vec()).collect::<Vec<_>>(),
        &mut file,
    );
    file.alphabet = alphabet(text, &file);
    file.problems.extend(missing_alphabet(&file));
    let booleans = file.notation == Notation::Textbook
        || file.directives_of(DirectiveKind::Operators).next().is_some();
    let mut definitions = Definitions::default();
    for (index, line) in lines.iter().enumerate() {
        let span = line[0].span.to(line[line.len() - 1].span);
        let (head, arrow) = head_and_arrow(line);
        let Some(mut rule) =
            definitions.open(text, [span, head, arrow], index + 1 == lines.len(), &mut file)
        else {
            continue;
        };
        if let Err(problem) =
            Parser::new(text, body(line), &names, &variables, booleans, &mut file).rule(&mut rule)
        {
            rule.broken = true;
            file.problems.push(*problem);
        }
        file.rules.push(rule);
    }
    definitions.finish(text, &mut file);
    file
}

fn alphabet(text: &str, file: &File) -> Option<CharClass> {
    file.directives_of(DirectiveKind::Alphabet).next()?;
    let members = |argument: &Argument| match argument.span.of(text) {
        written if written.len() > 2 && written.starts_with('[') && written.ends_with(']') => {
            literal::class(written).map(|class| class.ranges().to_vec()).unwrap_or_default()
        }
        _ if argument.quoted || argument.text.chars().count() == 1 => {
            argument.text.chars().map(|c| (c, c)).collect()
        }
        _ => argument.text.chars().filter(|c| !"{,}".contains(*c)).map(|c| (c, c)).collect(),
    };
    Some(CharClass::new(
        file.directives_of(DirectiveKind::Alphabet)
            .flat_map(|directive| &directive.arguments)
            .flat_map(members),
    ))
}

/// Whether `+` is a union.
fn notation(text: &str, bodies: &[Vec<Token>], file: &mut File) -> Notation {
    if let Some(pinned) = file.directives_of(DirectiveKind::Notation).next() {
        return if pinned.arguments[0].text == "textbook" {
            Notation::Textbook
        } else {
            Notation::Posix
        };
    }
    let mut textbook = None;
    let mut posix = None;
    let mut open = None;
    for body in bodies {
        for (i, token) in body.iter().enumerate() {
            let written = |j: usize| body.get(j).map_or("", |token| token.span.of(text));
            let before = written(i.wrapping_sub(1));
            let after = written(i + 1);
            let spaced = text[..token.span.start].ends_with(char::is_whitespace)
                && text[token.span.end..].starts_with(char::is_whitespace);
            let evidence = match (token.kind, written(i)) {
                (_, "+" | "*") if before == "^" => &mut textbook,
                (_, "+") if matches!(after, "" | ")" | "|" | "*" | "+" | "?") => &mut posix,
                (_, "+")
                    if spaced || before.ends_with(['ε', 'λ']) || after.starts_with(['ε', 'λ']) =>
                {
                    &mut textbook
                }
                (_, "∪" | "∩" | "⁺" | "·" | "λ") => &mut textbook,
                (TokenKind::Class | TokenKind::Escape | TokenKind::Count, _) | (_, "|" | "?") => {
                    &mut posix
                }
                (_, "+" | "&" | "~") => &mut open,
                _ => continue,
            };
            evidence.get_or_insert(token.span);
        }
    }
    let taken =
        if textbook.is_some() && posix.is_none() { Notation::Textbook } else { Notation::Posix };
    let has_operators = file.directives_of(DirectiveKind::Operators).next().is_some();
    let doubt = match (textbook, posix) {
        (Some(span), Some(_)) => Some(span),
        (None, None) => open.filter(|span| !has_operators || span.of(text) == "+"),
        _ => None,
    };
    file.problems.extend(doubt.map(|span| read_as_posix(text, span)));
    taken
}

fn is_definition(line: &[Token]) -> bool {
    matches!(line, [Token { kind: TokenKind::Word, .. }, Token { kind: TokenKind::Arrow, .. }, ..])
}

fn body(line: &[Token]) -> &[Token] {
    if is_definition(line) { &line[2..] } else { line }
}

fn missing_alphabet(file: &File) -> Option<Problem> {
    let variables =
        file.directives_of(DirectiveKind::Variables).next().filter(|_| file.alphabet.is_none())?;
    let message = "a variable stands for a string over the alphabet, but there is no `%alphabet`";
    Some(Problem::syntax(variables.span, message).help("add a line such as `%alphabet 0 1`"))
}

/// A bare expression has both as empty spans at its start.
fn head_and_arrow(line: &[Token]) -> (Span, Span) {
    let start = Span::at(line[0].span.start);
    if is_definition(line) { (line[0].span, line[1].span) } else { (start, start) }
}

/// The warning for an operator that the textbook notation would read otherwise.
fn read_as_posix(text: &str, span: Span) -> Problem {
    let pin = |name: &str| format!("%notation {name}{}", line_end_of(text));
    let written = span.of(text);
    let meaning =
        if written == "+" { "\"once or more\", not as a union" } else { "a plain character" };
    Problem::unclear(
        span,
        format!("the file is read as posix, so `{written}` is read as {meaning}"),
    )
    .help(
        "add the line `%notation posix` to keep this reading, or `%notation textbook` for the \
             other",
    )
    .fix("Read the file as posix", Span::at(0), pin("posix"))
    .fix("Read the file as textbook", Span::at(0), pin("textbook"))
}
