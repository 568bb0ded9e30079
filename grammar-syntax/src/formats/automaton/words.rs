//! States that are sets or pairs, as in `{p, q}`.

use rustc_hash::FxHashSet;

use super::latex::join_latex;
use super::signs::{BRACKETS, is_empty_set, is_mark, is_separator, state_name};
use super::statements::{Form, Statements};
use crate::ast::directive::{Argument, Directive, DirectiveKind};
use crate::ast::file::File;
use crate::{Token, TokenKind};

/// The number of tokens in the bracket that opens the tokens, if it holds only words and commas.
fn group_length(text: &str, tokens: &[Token]) -> Option<usize> {
    let (_, close) = BRACKETS
        .into_iter()
        .find(|(open, _)| tokens.first().is_some_and(|first| first.span.of(text) == *open))?;
    let end = 1 + tokens[1..]
        .iter()
        .position(|token| token.kind != TokenKind::Word && token.span.of(text) != ",")?;
    (tokens[end].span.of(text) == close).then_some(end + 1)
}

/// The tokens from the state on that a row or a move is about.
fn from_head<'t>(text: &str, form: Form, line: &'t [Token]) -> &'t [Token] {
    let skipped = match form {
        Form::Function => {
            line.iter().position(|token| token.span.of(text) == "(").map_or(0, |open| open + 1)
        }
        Form::Other => line
            .iter()
            .take_while(|token| is_mark(text, token) || is_separator(text, token))
            .count(),
        _ => 0,
    };
    &line[skipped..]
}

/// A bracket is one state wherever it stands, if it is also the head of a row or a move. Gives all the heads.
pub(super) fn join_compound_states(
    text: &str,
    statements: &mut Statements,
    all: &[Token],
    file: &mut File,
) -> FxHashSet<String> {
    let mut heads = FxHashSet::default();
    let is_table = statements.moves.iter().all(|(form, _)| *form == Form::Other);
    for (form, line) in statements.moves.iter().skip(usize::from(is_table)) {
        let tokens = from_head(text, *form, line);
        if let Some(last) = tokens.get(group_length(text, tokens).unwrap_or(1) - 1) {
            heads.insert(state_name(tokens[0].span.to(last.span).of(text)));
        }
    }
    // A final pair may have no move.
    for directive in file.directives_of(DirectiveKind::Final) {
        let own = tokens_after_keyword(all, directive);
        for at in (0..own.len()).filter(|&at| own[at].span.of(text) == "(") {
            let pair = group_length(text, &own[at..])
                .map(|length| own[at].span.to(own[at + length - 1].span));
            heads.extend(
                pair.map(|pair| pair.of(text)).filter(|pair| pair.contains(',')).map(state_name),
            );
        }
    }
    heads.retain(|head| !matches!(head.as_str(), "-" | "–" | "—" | "−"));
    // Where every head is a set, a set with no row of its own is a state too.
    let is_set = |head: &String| head.starts_with(['{', '[']) || is_empty_set(head);
    let are_all_sets = !heads.is_empty() && heads.iter().all(is_set);
    let is_state = |name: &str| {
        heads.contains(name) || (are_all_sets && name.len() > 2 && name.starts_with(['{', '[']))
    };
    let joined = |tokens: &[Token], from: usize| {
        let mut result = tokens[..from].to_vec();
        let mut rest = &tokens[from..];
        while let Some(&first) = rest.first() {
            let length = group_length(text, rest).unwrap_or(1);
            let span = first.span.to(rest[length - 1].span);
            let is_one =
                is_state(&state_name(span.of(text))) && (length > 1 || is_empty_set(span.of(text)));
            result.push(if is_one { Token { kind: TokenKind::Word, span } } else { first });
            rest = &rest[if is_one { length } else { 1 }..];
        }
        result
    };
    for (form, line) in &mut statements.moves {
        // The brackets of `δ(p, a)` are no pair.
        let from = if *form == Form::Function {
            line.len() - from_head(text, *form, line).len()
        } else {
            0
        };
        *line = joined(line, from);
    }
    for definition in &mut statements.definitions {
        definition.value = joined(&definition.value, 0);
    }
    for directive in &mut file.directives {
        let names_states = matches!(directive.kind, DirectiveKind::Start | DirectiveKind::Final);
        if names_states
            && directive.span.of(text).starts_with('%')
            && directive.span.of(text).contains(['{', '[', '(', '⟨'])
        {
            let own = tokens_after_keyword(all, directive);
            directive.arguments = states_among(text, &joined(&join_latex(text, own), 0));
        }
    }
    heads
}

pub(super) fn states_among(text: &str, tokens: &[Token]) -> Vec<Argument> {
    let words = tokens.iter().filter(|token| token.kind == TokenKind::Word);
    words
        .map(|token| Argument {
            span: token.span,
            text: state_name(token.span.of(text)),
            quoted: false,
        })
        .collect()
}

fn tokens_after_keyword<'t>(all: &'t [Token], directive: &Directive) -> &'t [Token] {
    let index = |offset: usize| all.partition_point(|token| token.span.start < offset);
    &all[index(directive.keyword.end)..index(directive.span.end)]
}
