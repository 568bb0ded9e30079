//! The rules of a file. A name is the same in any case, and `=/` adds alternatives to a rule.

use rustc_hash::FxHashSet;

use super::core_rules;
use super::elements::{Elements, RuleNames, defined_name, indent_at, skip_lines};
use crate::ast::directive::DirectiveKind;
use crate::ast::file::File;
use crate::ast::rule::{Item, ItemKind, Rule};
use crate::formats::cursor::{Cursor, is_blank};
use crate::problem::Parsed;
use crate::{Problem, Span, TokenKind};

pub(super) fn read(mut cursor: Cursor) -> File {
    let mut names = heads(cursor.text, &mut cursor.file);
    loop {
        skip_lines(&mut cursor);
        if cursor.rest().is_empty() {
            break;
        }
        if let Err(problem) = rule(&mut cursor, &mut names) {
            cursor.file.problems.push(*problem);
            for (word, may_be_head) in cursor.skip_to_rule(|line| defined_name(line).is_some()) {
                let defined = names.defined.get(&word.to_ascii_lowercase()).copied();
                let name = defined.unwrap_or_else(|| cursor.file.names.intern(word));
                cursor.file.unread.push((name, may_be_head && defined.is_none()));
            }
        }
    }
    let mut file = cursor.file;
    for directive in &mut file.directives {
        if matches!(directive.kind, DirectiveKind::Start | DirectiveKind::Allow) {
            let skipped = usize::from(directive.kind == DirectiveKind::Allow);
            for argument in &mut directive.arguments[skipped..] {
                if let Some(&name) = names.defined.get(&argument.text.to_ascii_lowercase()) {
                    file.names[name].clone_into(&mut argument.text);
                }
            }
        }
    }
    check_second_definitions(cursor.text, &mut file);
    check_core_additions(cursor.text, &mut file);
    file
}

/// A file's own rule hides a core rule, even above the place where it is defined.
fn heads(text: &str, file: &mut File) -> RuleNames {
    let mut names = RuleNames::default();
    let line_starts = text.match_indices(['\r', '\n']).map(|(at, _)| at + 1);
    for start in [0].into_iter().chain(line_starts) {
        if let Some(name) = defined_name(text[start..].trim_start_matches(is_blank)) {
            names.defined.entry(name.to_ascii_lowercase()).or_insert(file.names.intern(name));
        }
    }
    names
}

fn rule(cursor: &mut Cursor, names: &mut RuleNames) -> Parsed<()> {
    let Some(written) = defined_name(cursor.rest()) else {
        let problem =
            Problem::syntax(cursor.here(), "this line fits no rule: expected a name and then `=`");
        let help =
            "indent it to continue the rule above, or put `;` before it to make it a comment";
        return Err(problem.help(help).into());
    };
    let indent = indent_at(cursor.text, cursor.at);
    let span = cursor.take(TokenKind::Word, written.len());
    let spelled = cursor.file.names.intern(written);
    let head = *names.defined.entry(written.to_ascii_lowercase()).or_insert(spelled);
    skip_lines(cursor);
    let Some(arrow) =
        cursor.eat(TokenKind::Arrow, "=/").or_else(|| cursor.eat(TokenKind::Arrow, "="))
    else {
        return cursor.expected("`=`");
    };
    let mut rule = Rule {
        head: vec![Item { kind: ItemKind::Nonterminal(head), span }],
        arrow,
        ..Rule::default()
    };
    let mut elements = Elements { cursor, names, head, indent, has_ended: false };
    let mut outcome = elements.alternation(arrow, 0, (&mut rule.alternatives, &mut rule.bars));
    if outcome.is_ok() && !cursor.at_line_end() {
        let message = format!("`{}` closes no bracket", cursor.here().of(cursor.text));
        outcome = Err(Problem::syntax(cursor.here(), message).into());
    }
    rule.span = span.to(rule.alternatives.last().map_or(arrow, |last| last.span));
    rule.broken = outcome.is_err();
    cursor.file.rules.push(rule);
    outcome
}

fn check_second_definitions(text: &str, file: &mut File) {
    let mut defined = FxHashSet::default();
    for rule in file.rules.iter().filter(|rule| rule.arrow.of(text) == "=") {
        if !defined.insert(rule.head[0].nonterminal()) {
            let name = rule.head_span().of(text);
            let message =
                format!("`{name}` is defined twice, and this rule is read as adding alternatives");
            let problem = Problem::unclear(rule.head_span(), message)
                .help(
                    "names are the same in any case; write `=/` to add alternatives, or rename one",
                )
                .fix("Add the alternatives with `=/`", rule.arrow, "=/")
                .fix("Delete this rule", rule.span.with_line_end(text), "");
            file.problems.push(problem);
        }
    }
}

/// A file's own rule hides a core rule, so `=/` alone would replace what it means to add to.
fn check_core_additions(text: &str, file: &mut File) {
    let defining = file.rules.iter().filter(|rule| rule.arrow.of(text) == "=");
    let mut defined: FxHashSet<_> = defining.map(|rule| rule.head[0].nonterminal()).collect();
    for rule in &file.rules {
        let (span, name) = (rule.head_span(), rule.head_span().of(text));
        if defined.insert(rule.head[0].nonterminal())
            && let Some(core) =
                core_rules::expansion(&name.to_ascii_lowercase(), span, &mut file.names)
        {
            let message = format!(
                "adding to the core rule `{name}` is supported only where the file defines it"
            );
            let mut problem = Problem::syntax(span, message).help("copy its rule from RFC 5234");
            if let ItemKind::Class(class) = core {
                let line = format!("{name} = {}{}", file.style.class(&class), file.style.line_end);
                problem = problem.fix("Define it", Span::at(span.start), line);
            }
            file.problems.push(problem);
        }
    }
}
