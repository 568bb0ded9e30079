//! What Bison refuses in a file as a whole. Its checks of code and of types are not made here.

use rustc_hash::{FxHashMap, FxHashSet};

use super::literals::{objection, text_of};
use super::scanner::{Kind, Token};
use super::statements::{Statements, directive_kind, keyword};
use super::terminals::Terminals;
use crate::ast::directive::DirectiveKind;
use crate::ast::file::File;
use crate::suggest::nearest;
use crate::{Problem, Span};

/// Beside those that are directives of ours.
const DECLARATIONS: &str = "code debug default-prec define defines destructor error-verbose \
    file-prefix fixed-output-files glr-parser header initial-action language lex-param locations \
    name-prefix no-default-prec no-lines nondeterministic-parser nterm output param parse-param \
    printer pure-parser require skeleton token-table type union verbose yacc";

pub(super) fn check<'t>(
    text: &str,
    statements: &Statements,
    literals: impl Iterator<Item = &'t Token> + Clone,
    terminals: &Terminals,
    file: &mut File,
) {
    let mut found = unknown_declarations(text, statements);
    let mut seen = FxHashSet::default();
    for literal in literals.clone().filter(|literal| seen.insert(literal.span.of(text))) {
        if let Some(what) = objection(literal.span.of(text)) {
            let problem = Problem::rejected(literal.span, format!("Bison refuses {what}"));
            found.push(problem.help("write one character in single quotes, or a string in double quotes, with C's escapes"));
        }
    }
    found.extend(shared_numbers(text, literals, terminals));
    found.extend(second_precedences(text, file));
    found.extend(misplaced_symbols(text, terminals, file));
    found.extend(idle_expect_rr(text, statements, file));
    found.extend(contradictions(text, statements, terminals));
    file.problems.extend(found);
}

fn unknown_declarations(text: &str, statements: &Statements) -> Vec<Problem> {
    let known = || DECLARATIONS.split(' ');
    let mut found = Vec::new();
    for declaration in &statements.declarations {
        let name = keyword(text, declaration);
        if directive_kind(text, declaration).is_some() || known().any(|one| one == name) {
            continue;
        }
        let all =
            known().chain(["token", "left", "right", "nonassoc", "precedence", "start", "expect"]);
        let help = match nearest(&name, all) {
            Some(meant) => format!("did you mean `%{meant}`?"),
            None => "if the file is for another generator, add `// sentential: allow tool-rejects`"
                .to_owned(),
        };
        let span = declaration[0].span;
        let message =
            format!("Bison refuses `{}`, which is not one of its declarations", span.of(text));
        found.push(Problem::rejected(span, message).help(help));
    }
    found
}

/// A character's number is its code.
fn shared_numbers<'t>(
    text: &str,
    literals: impl Iterator<Item = &'t Token>,
    terminals: &Terminals,
) -> Vec<Problem> {
    let mut owners: FxHashMap<u32, &str> = FxHashMap::default();
    for written in
        literals.map(|literal| literal.span.of(text)).filter(|text| text.starts_with('\''))
    {
        if let Ok(c) = text_of(written).parse::<char>() {
            owners.insert(c.into(), written);
        }
    }
    let mut found = Vec::new();
    for &(token, number) in &terminals.numbered {
        let name = token.span.of(text);
        let owner = *owners.entry(number).or_insert(name);
        if terminals.get(owner) != terminals.get(name) {
            let message =
                format!("Bison refuses the number {number} for `{name}`, since `{owner}` has it");
            found.push(
                Problem::rejected(token.span, message).help("give each token a number of its own"),
            );
        }
    }
    found
}

fn second_precedences(text: &str, file: &File) -> Vec<Problem> {
    let mut ranked = FxHashSet::default();
    let mut found = Vec::new();
    for directive in file.directives.iter().filter(|directive| directive.kind.is_precedence()) {
        for argument in &directive.arguments {
            if !ranked.insert(&argument.text) {
                let message =
                    format!("Bison refuses a second precedence for `{}`", argument.span.of(text));
                found.push(Problem::rejected(argument.span, message).help("keep one of the two"));
            }
        }
    }
    found
}

/// A rule for a token, and a further start symbol without a rule.
fn misplaced_symbols(text: &str, terminals: &Terminals, file: &File) -> Vec<Problem> {
    let mut found = Vec::new();
    for head in file.rules.iter().map(|rule| rule.head_span()) {
        if terminals.get(head.of(text)).is_some() {
            let message = format!("Bison refuses a rule for `{}`, which is a token", head.of(text));
            found
                .push(Problem::rejected(head, message).help("remove the declaration, or the rule"));
        }
    }
    let heads: FxHashSet<_> =
        file.rules.iter().filter_map(|rule| rule.head[0].nonterminal()).collect();
    for &(name, span) in &file.generator.other_starts {
        if !heads.contains(&name) && terminals.get(span.of(text)).is_none() {
            let message =
                format!("Bison refuses the start symbol `{}`, which has no rule", span.of(text));
            found.push(Problem::rejected(span, message).help("write a rule for it"));
        }
    }
    found
}

/// Declarations that say two things of one symbol or variable.
fn contradictions(text: &str, statements: &Statements, terminals: &Terminals) -> Vec<Problem> {
    let mut found = Vec::new();
    let mut refuse = |span: Span, what: &str| {
        let message = format!("Bison refuses {what} `{}`", span.of(text));
        found.push(Problem::rejected(span, message).help("keep one of the two"));
    };
    let mut numbers = FxHashMap::default();
    for &(token, number) in &terminals.numbered {
        if *numbers.entry(token.span.of(text)).or_insert(number) != number {
            refuse(token.span, "a second number for");
        }
    }
    let mut values = FxHashMap::default();
    for declaration in &statements.declarations {
        match (keyword(text, declaration).as_str(), declaration) {
            ("define", [_, variable, rest @ ..]) => {
                let value = rest
                    .first()
                    .filter(|token| token.kind != Kind::Mark)
                    .map(|token| token.span.of(text));
                if *values.entry(variable.span.of(text)).or_insert(value) != value {
                    refuse(variable.span, "a second value for");
                }
            }
            ("nterm", [_, names @ ..]) => {
                for name in names.iter().filter(|name| terminals.get(name.span.of(text)).is_some())
                {
                    refuse(name.span, "`%nterm` for the token");
                }
            }
            _ => {}
        }
    }
    found
}

/// Only a GLR parser may have reduce/reduce conflicts once `%expect` is given.
fn idle_expect_rr(text: &str, statements: &Statements, file: &mut File) -> Option<Problem> {
    let is_glr = statements.declarations.iter().any(|one| match keyword(text, one).as_str() {
        "glr-parser" | "nondeterministic-parser" => true,
        "skeleton" => one.get(1).is_some_and(|name| name.span.of(text).contains("glr")),
        _ => false,
    });
    let stated = file.directives_of(DirectiveKind::ExpectRr).last()?;
    if is_glr || stated.arguments[0].text == "0" {
        return None;
    }
    if !file.has_directive(DirectiveKind::Expect) {
        file.directives.retain(|directive| directive.kind != DirectiveKind::ExpectRr);
        return None;
    }
    let message = "Bison ignores `%expect-rr` without `%glr-parser`, and refuses those conflicts";
    Some(Problem::rejected(stated.span, message).help("remove the conflicts, or add `%glr-parser`"))
}
