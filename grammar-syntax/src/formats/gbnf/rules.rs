//! The rules of a file, and what llama.cpp demands of them together.

use rustc_hash::FxHashMap;

use super::body::{Body, opens_rule, skip_space};
use crate::ast::file::File;
use crate::ast::rule::{Item, ItemKind, Rule};
use crate::formats::cursor::{Cursor, is_name_character};
use crate::lexer::tree::tokens_in;
use crate::problem::Parsed;
use crate::{Edit, Problem, Span, TokenKind, directives};

pub(super) const ROOT: &str = "root";

pub(super) fn read(mut cursor: Cursor) -> File {
    loop {
        skip_space(&mut cursor, true);
        if cursor.rest().is_empty() {
            break;
        }
        let start = cursor.at;
        let outcome =
            if cursor.peek() == Some('%') { directive(&mut cursor) } else { rule(&mut cursor) };
        if let Err(problem) = outcome {
            cursor.file.problems.push(*problem);
            if cursor.at == start || !opens_rule(cursor.rest()) {
                for (word, may_be_head) in cursor.skip_to_rule(opens_rule) {
                    let name = cursor.file.names.intern(word);
                    cursor.file.unread.push((name, may_be_head));
                }
            }
        }
    }
    drop_replaced_rules(cursor.text, &mut cursor.file);
    check_root(&mut cursor.file);
    cursor.file
}

/// A line such as `%require ll1`, which belongs in a comment.
fn directive(cursor: &mut Cursor) -> Parsed<()> {
    let line = Span::new(cursor.at, cursor.at + cursor.line_length());
    let mut tokens = tokens_in(cursor.text, line).unwrap_or_default();
    tokens.retain(|token| token.kind != TokenKind::Comment);
    let Some(found) = tokens.first().and_then(|_| directives::from_line(cursor.text, &tokens))
    else {
        return cursor.expected("a rule's name");
    };
    cursor.take(TokenKind::Keyword, line.range().len());
    cursor.add_directive(found, line);
    let percent = Span::new(line.start, line.start + 1);
    let problem = Problem::rejected(line, "llama.cpp refuses a line that opens with `%`")
        .help("a directive can stand in a comment, after `# sentential:`")
        .fix("Make it a comment", percent, "# sentential: ");
    cursor.file.problems.push(problem);
    Ok(())
}

fn rule(cursor: &mut Cursor) -> Parsed<()> {
    let length = cursor.run(is_name_character);
    if length == 0 {
        return cursor.expected("a rule's name");
    }
    let span = cursor.take(TokenKind::Word, length);
    let name = cursor.file.names.intern(span.of(cursor.text));
    cursor.skip_blanks();
    let Some(arrow) = arrow(cursor) else {
        cursor.file.unread.push((name, true));
        return cursor.expected("`::=` after the rule's name");
    };
    let head = vec![Item { kind: ItemKind::Nonterminal(name), span }];
    let mut rule = Rule { head, arrow, ..Rule::default() };
    let mut body = Body { cursor, moved_bars: Vec::new(), stray_line: None };
    let mut outcome = body.alternatives(arrow, 0, (&mut rule.alternatives, &mut rule.bars));
    let Body { moved_bars, stray_line, .. } = body;
    rule.span = span.to(rule.alternatives.last().map_or(arrow, |last| last.span));
    if outcome.is_ok() {
        cursor.file.problems.extend(line_breaks(&rule, moved_bars, stray_line));
        cursor.file.problems.extend(decorative_bar(cursor.text, &rule));
        outcome = end_of_rule(cursor, &rule);
    }
    rule.broken = outcome.is_err();
    cursor.file.rules.push(rule);
    outcome
}

fn arrow(cursor: &mut Cursor) -> Option<Span> {
    let written =
        ["::=", ":=", "=", "->"].into_iter().find(|arrow| cursor.rest().starts_with(arrow))?;
    let span = cursor.take(TokenKind::Arrow, written.len());
    if written != "::=" {
        let problem = Problem::rejected(span, format!("llama.cpp refuses the arrow `{written}`"));
        cursor.file.problems.push(problem.help("write `::=`").fix("Write `::=`", span, "::="));
    }
    Some(span)
}

fn end_of_rule(cursor: &mut Cursor, rule: &Rule) -> Parsed<()> {
    if let Some(span) = cursor.eat(TokenKind::Operator, ";") {
        let problem = Problem::rejected(span, "llama.cpp refuses a `;` after a rule");
        cursor.file.problems.push(problem.help("the line's end closes a rule").fix(
            "Remove the `;`",
            span,
            "",
        ));
        skip_space(cursor, false);
    }
    let is_on_later_line = cursor.text[rule.span.end..cursor.at].contains(['\r', '\n']);
    if cursor.at_line_end() || (is_on_later_line && opens_rule(cursor.rest())) {
        return Ok(());
    }
    cursor.expected("an item, `|` or the end of the line")
}

/// A bar on the line below the arrow looks like decoration, but has an empty alternative before it.
fn decorative_bar(text: &str, rule: &Rule) -> Option<Problem> {
    let bar = *rule.bars.first().filter(|_| rule.alternatives[0].items.is_empty())?;
    let problem = Problem::unclear(bar, "llama.cpp reads an empty alternative before this bar")
        .help("remove the bar, unless the rule is to match the empty string")
        .fix("Write the empty alternative", Span::at(bar.start), "\"\" ")
        .fix("Remove the bar", bar, " ");
    text[rule.arrow.end..bar.start].contains(['\r', '\n']).then_some(problem)
}

/// The problem of a rule that goes on where llama.cpp has closed it.
fn line_breaks(rule: &Rule, moved_bars: Vec<Edit>, stray_line: Option<Span>) -> Option<Problem> {
    let help = "a rule ends with its line, except inside brackets and right after `::=` or a bar";
    if let Some(span) = stray_line {
        let brackets = vec![
            Edit::new(Span::at(rule.arrow.end), " ("),
            Edit::new(Span::at(rule.span.end), " )"),
        ];
        let problem = Problem::rejected(span, "llama.cpp refuses a rule that goes on in this line");
        return Some(problem.help(help).fix_all("Put the rule's body in brackets", brackets));
    }
    let problem = Problem::rejected(
        moved_bars.get(1)?.span,
        "llama.cpp refuses a line that opens with a bar",
    );
    Some(problem.help(help).fix_all("Move the bars to the ends of the lines", moved_bars))
}

/// llama.cpp keeps only the last rule for a name.
fn drop_replaced_rules(text: &str, file: &mut File) {
    let mut last_of = FxHashMap::default();
    let mut kept = Vec::new();
    for rule in std::mem::take(&mut file.rules).into_iter().rev() {
        let last: Span = *last_of.entry(rule.head[0].nonterminal()).or_insert(rule.span);
        if last == rule.span {
            kept.push(rule);
            continue;
        }
        let name = rule.head_span().of(text);
        let deletion = Edit::new(rule.span.with_line_end(text), "");
        let body = text[rule.arrow.end..rule.span.end].trim();
        let ends_blank = rule.alternatives.last().is_some_and(|last| last.items.is_empty());
        let body = if ends_blank { format!("{body} \"\"") } else { body.to_owned() };
        let joining = vec![deletion.clone(), Edit::new(Span::at(last.end), format!(" | {body}"))];
        let problem = Problem::unclear(
            rule.head_span(),
            format!("a later rule for `{name}` replaces this one, as it does in llama.cpp"),
        )
        .help("join the two with `|`, or delete this one")
        .fix_all("Delete the replaced rule", vec![deletion])
        .fix_all("Join the two rules", joining);
        file.problems.push(problem);
        file.unread.extend(rule.items().filter_map(Item::nonterminal).map(|name| (name, false)));
    }
    kept.reverse();
    file.rules = kept;
}

fn check_root(file: &mut File) {
    let is_unread =
        file.unread.iter().any(|&(name, may_be_head)| may_be_head && &file.names[name] == ROOT);
    if file.rules.is_empty()
        || is_unread
        || (0..file.rules.len()).any(|rule| file.rule_name(rule) == ROOT)
    {
        return;
    }
    let (first, span) = (file.rule_name(0), file.rules[0].head_span());
    let line = format!("{ROOT} ::= {first}");
    let problem =
        Problem::rejected(span, format!("llama.cpp refuses a grammar without a rule for `{ROOT}`"))
            .help(format!("it starts from `{ROOT}`; here the start is taken to be `{first}`"))
            .fix(format!("Add `{line}`"), Span::at(span.start), line + file.style.line_end);
    file.problems.push(problem);
}
