//! The reader of regular definitions. It gives the same tree as for an EBNF grammar that is read
//! character by character, with two more operators.

mod definitions;
mod doubts;
mod expression;
mod notation;
mod pasted;
mod pcre;
mod sets;

use rustc_hash::FxHashSet;

use crate::ast::directive::{Argument, DirectiveKind};
use crate::ast::file::{File, Notation};

use crate::{CharClass, Problem, Span, Token, TokenKind, directives, literal};
use definitions::Definitions;
use expression::{Parser, Vocabulary};

/// `wanted` is the notation for a file that pins none.
pub(crate) fn read(text: &str, tokens: Vec<Token>, wanted: Option<Notation>) -> File {
    let mut file = File { characters: true, ..File::default() };
    let mut lines = directives::set_aside(text, &tokens, &mut file);
    super::headings::drop_headings(text, &mut lines);
    let own = file.directives_of(DirectiveKind::Notation).next().map(|directive| {
        match directive.arguments[0].text.as_str() {
            "textbook" => Notation::Textbook,
            "pcre" => Notation::Pcre,
            _ => Notation::Posix,
        }
    });
    let pinned = own.or(wanted
        .filter(|wanted| matches!(wanted, Notation::Textbook | Notation::Posix | Notation::Pcre)));
    if pinned == Some(Notation::Pcre) {
        return pcre::read(text, &tokens);
    }
    let mut file = read_ours(text, &lines, pinned, file);
    if pinned.is_none()
        && let Some(other) = pasted::judge(text, &tokens, &mut file)
    {
        return other;
    }
    File { tokens, ..file }
}

/// In the textbook or the posix notation.
fn read_ours(text: &str, lines: &[Vec<Token>], pinned: Option<Notation>, mut file: File) -> File {
    let variables: FxHashSet<String> = file
        .directives_of(DirectiveKind::Variables)
        .flat_map(|d| &d.arguments)
        .map(|a| a.text.clone())
        .collect();
    let names: FxHashSet<&str> =
        lines.iter().filter(|line| is_definition(line)).map(|line| line[0].span.of(text)).collect();
    let bodies: Vec<Vec<Token>> = lines.iter().map(|line| body(line).to_vec()).collect();
    let has_sets = sets::are_used(text, &bodies, pinned);
    file.notation = pinned.unwrap_or_else(|| notation::guess(text, &bodies, has_sets, &mut file));
    let has_sets = has_sets
        || (file.notation == Notation::Textbook && !sets::of_digits(text, &bodies).is_empty());
    file.alphabet = alphabet(text, &file);
    file.problems.extend(missing_alphabet(&file));
    let booleans = file.notation == Notation::Textbook
        || file.directives_of(DirectiveKind::Operators).next().is_some();
    let vocabulary = Vocabulary { names, variables, booleans, has_sets };
    let mut definitions = Definitions::default();
    for (index, line) in lines.iter().enumerate() {
        let span = line[0].span.to(line[line.len() - 1].span);
        let (head, arrow) = head_and_arrow(line);
        let Some(mut rule) =
            definitions.open(text, [span, head, arrow], index + 1 == lines.len(), &mut file)
        else {
            continue;
        };
        if let Err(problem) = Parser::new(text, body(line), &vocabulary, &mut file).rule(&mut rule)
        {
            rule.broken = true;
            file.problems.push(*problem);
        }
        file.rules.push(rule);
    }
    definitions.finish(text, &mut file);
    if pinned != Some(Notation::Posix) {
        let found = doubts::find(text, &bodies, has_sets, &file);
        file.problems.extend(found.into_iter().chain(doubts::latex(text, &bodies)));
    }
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
