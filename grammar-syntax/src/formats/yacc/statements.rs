//! Where declarations and rules begin. Each runs up to the next, since a rule's `;` is optional.

use super::scanner::{Kind, Token};
use crate::Problem;
use crate::ast::directive::DirectiveKind;

pub(super) struct Statements<'t> {
    pub declarations: Vec<&'t [Token]>,
    pub rules: Vec<&'t [Token]>,
    /// Whether the file has what only grmtools reads, so that Bison's rules do not hold for it.
    pub are_for_grmtools: bool,
}

const OF_GRMTOOLS: [&str; 7] = [
    "grmtools",
    "actiontype",
    "avoid-insert",
    "epp",
    "expect-unused",
    "implicit-tokens",
    "parse-generics",
];

/// The name of a declaration without its `%`. An underscore is an old spelling of a hyphen.
pub(super) fn keyword(text: &str, declaration: &[Token]) -> String {
    declaration[0].span.of(text)[1..].replace('_', "-")
}

/// The directive of ours that a declaration is, if any. Bison's `%require` is about its own version.
pub(super) fn directive_kind(text: &str, declaration: &[Token]) -> Option<DirectiveKind> {
    Some(match keyword(text, declaration).as_str() {
        "token" | "term" => DirectiveKind::Token,
        "left" => DirectiveKind::Left,
        "right" => DirectiveKind::Right,
        "nonassoc" | "binary" => DirectiveKind::Nonassoc,
        "precedence" => DirectiveKind::Precedence,
        "start" => DirectiveKind::Start,
        "expect" => DirectiveKind::Expect,
        "expect-rr" => DirectiveKind::ExpectRr,
        _ => return None,
    })
}

impl<'t> Statements<'t> {
    pub fn of(text: &str, tokens: &'t [Token], problems: &mut Vec<Problem>) -> Self {
        let section =
            tokens.iter().position(|token| token.kind == Kind::Section).unwrap_or(tokens.len());
        let opens_statement = |&i: &usize| match tokens[i].kind {
            Kind::Name => {
                let ends_head =
                    |next: &Token| next.kind == Kind::ResultType || next.span.of(text) == ":";
                i > section && tokens.get(i + 1).is_some_and(ends_head)
            }
            Kind::Keyword => {
                let may_be_in_body = matches!(
                    keyword(text, &tokens[i..]).as_str(),
                    "prec" | "empty" | "dprec" | "merge" | "expect" | "expect-rr"
                );
                !(i > section && may_be_in_body)
            }
            kind => kind == Kind::Section,
        };
        let bounds: Vec<usize> =
            (0..tokens.len()).filter(opens_statement).chain([tokens.len()]).collect();
        let mut declarations = Vec::new();
        let mut rules = Vec::new();
        for statement in bounds.windows(2).map(|pair| &tokens[pair[0]..pair[1]]) {
            match (statement[0].kind, statement.get(1)) {
                (Kind::Keyword, _) => declarations.push(statement),
                (Kind::Name, _) => rules.push(statement),
                (_, Some(stray)) => {
                    problems.push(Problem::syntax(stray.span, "expected a rule, `name: …;`"))
                }
                _ => {}
            }
        }
        let are_for_grmtools = rules.iter().any(|rule| rule[1].kind == Kind::ResultType)
            || declarations.iter().any(|one| OF_GRMTOOLS.contains(&keyword(text, one).as_str()));
        if !are_for_grmtools && section < tokens.len() {
            let is_stray = |token: &&Token| {
                token.kind == Kind::Mark && !matches!(token.span.of(text), ";" | "=")
            };
            let strays = declarations.iter().filter_map(|one| one.iter().find(is_stray));
            for stray in tokens[..bounds[0]].iter().take(1).chain(strays) {
                let message = format!("expected a declaration, not `{}`", stray.span.of(text));
                let help = "rules stand below `%%`, and code between `%{` and `%}`";
                problems.push(Problem::syntax(stray.span, message).help(help));
            }
        }
        Statements { declarations, rules, are_for_grmtools }
    }
}
