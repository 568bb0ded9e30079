//! Puts the rules together, and reports the lines that are not quite rules.

use rustc_hash::FxHashSet;

use super::body::Parser;
use super::conventions::Conventions;
use super::detect::Reading;
use super::names::{Lexicon, Meaning, normalise};
use super::outline::{Outline, RawRule, is_weak, starts_line};
use super::pieces::{Kind, Piece, Splitter};
use super::renumber::renumber;
use super::{doubts, ellipsis, letters, weights};
use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Notation};
use crate::ast::names::Name;
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::ast::style::Style;
use crate::literal::inside;
use crate::{Problem, Span, Token, TokenKind};

/// More lines than this that fit no rule are reported together.
const MAX_STRAYS: usize = 10;
/// In a file with more rules, a head's other rules are not looked for.
const MAX_RULES_COMPARED: usize = 2000;

struct Builder<'a> {
    text: &'a str,
    outline: &'a Outline,
    splitter: Splitter<'a>,
    conventions: &'a Conventions,
    file: File,
    meanings: Vec<[Option<Meaning>; 2]>,
}

pub(super) fn build(
    text: &str,
    outline: &mut Outline,
    mut reading: Reading,
    conventions: &Conventions,
) -> File {
    let mut file = File {
        notation: reading.notation,
        plain_edits: outline.plain_edits.clone(),
        problems: Vec::from_iter(reading.problem.take()),
        ..File::default()
    };
    file.rules.reserve_exact(outline.rules.len());
    file.style.arrow = outline.arrow.to_owned();
    let lexicon = Lexicon::new(text, outline, &reading, conventions);
    let mut builder = Builder::new(text, outline, &lexicon, &reading, conventions, file);
    for raw in &outline.rules {
        let rule = builder.rule(raw);
        builder.file.rules.push(rule);
    }
    builder.check_wide_heads();
    if reading.notation != Notation::Ebnf {
        ellipsis::write_out(text, &mut builder.file);
        builder.file.plain_edits.sort_by_key(|edit| edit.span);
    }
    if !outline.has_quotes {
        let doubt = letters::swapped_digit(text, &builder.file);
        let doubt = doubt.or_else(|| {
            letters::lower_case_heads(text, &builder.file)
                .filter(|_| outline.setting(DirectiveKind::Notation).is_none())
        });
        builder.file.problems.extend(doubt);
    }
    let doubts = doubts::find(text, &builder.file, &builder.file.rules, outline.has_quotes);
    builder.file.problems.extend(doubts);
    builder.check_directives();
    builder.strays();

    let Builder { mut file, splitter, .. } = builder;
    file.problems.extend(splitter.problems);
    file.assumed_tokens.sort_unstable();
    file.assumed_tokens.dedup();
    let setting = outline.setting(DirectiveKind::Terminals);
    file.directives.clone_from(&outline.directives);
    file.characters = !file.has_lexer()
        && setting.map_or_else(|| needs_characters(&file), |word| word == "characters");
    file.style.quotes_terminals = lexicon.quotes_terminals || reading.notation == Notation::Ebnf;
    file.style.angled = lexicon.angled;
    file.style.commas = reading.commas;
    file.problems.append(&mut outline.problems);
    file.tokens = std::mem::take(&mut outline.tokens);
    file.style = Style::of(text, outline, &file);
    weights::read(text, &mut file, conventions);
    file
}

/// A class overlaps the texts that have its members. An exception takes away a text, however it is
/// cut, so it needs characters too if a terminal can be spelled with others.
fn needs_characters(file: &File) -> bool {
    let mut has_exception = false;
    for item in file.items() {
        match item.kind {
            ItemKind::Class(_) => return true,
            ItemKind::Exception(_) => has_exception = true,
            _ => {}
        }
    }
    if !has_exception {
        return false;
    }
    let terminals = file.items().filter(|item| item.nonterminal().is_none()).filter_map(Item::name);
    let texts: FxHashSet<&str> = terminals.map(|name| &file.names[name]).collect();
    let is_spelled =
        |text: &&str| text.split_inclusive(|_| true).all(|c| c != *text && texts.contains(c));
    texts.iter().any(is_spelled)
}

/// Reads one rule again, in a file that had no problem. `None` if it has one now, or bare terminals.
pub(super) fn rebuild(
    text: &str,
    outline: &Outline,
    reading: &Reading,
    conventions: &Conventions,
    file: File,
    index: usize,
) -> Option<File> {
    let lexicon = Lexicon::new(text, outline, reading, conventions);
    if !lexicon.quotes_terminals {
        return None;
    }
    let mut builder = Builder::new(text, outline, &lexicon, reading, conventions, file);
    let rule = builder.rule(&outline.rules[index]);
    let Builder { mut file, splitter, .. } = builder;
    file.rules[index] = rule;
    renumber(text, &mut file);
    file.problems.extend(splitter.problems);
    file.problems.extend(doubts::find(text, &file, &file.rules[index..=index], outline.has_quotes));
    file.style = Style::of(text, outline, &file);
    file.problems.is_empty().then_some(file)
}

impl<'a> Builder<'a> {
    fn new(
        text: &'a str,
        outline: &'a Outline,
        lexicon: &'a Lexicon<'a>,
        reading: &'a Reading,
        conventions: &'a Conventions,
        file: File,
    ) -> Self {
        let splitter =
            Splitter { text, lexicon, reading, arrow: outline.arrow, problems: Vec::new() };
        Builder { text, outline, splitter, conventions, file, meanings: Vec::new() }
    }

    fn parser<'p>(&'p mut self, rest: &'p [Piece]) -> Parser<'p> {
        let Splitter { text, lexicon, reading, .. } = self.splitter;
        Parser {
            text,
            lexicon,
            reading,
            conventions: self.conventions,
            has_escapes: self.outline.has_escapes,
            file: &mut self.file,
            meanings: &mut self.meanings,
            rest,
        }
    }

    fn rule(&mut self, raw: &RawRule) -> Rule {
        let text = self.text;
        let outline = self.outline;
        let mut arrow = outline.code[raw.arrow].span;
        if raw.head.contains(&raw.arrow) {
            arrow = Span::at(arrow.end);
        }
        let last = raw.terminator.unwrap_or(outline.code[raw.body.end - 1].span);
        let doubts = self.splitter.problems.len();
        let head = self.splitter.split(outline.head(raw));
        let pieces = self.splitter.split(outline.body(raw));
        let head: Vec<Item> = head
            .iter()
            .map(|&piece| Item { kind: self.parser(&[]).symbol(piece), span: piece.span })
            .collect();
        let mut rule = Rule {
            span: outline.code[raw.first].span.to(last),
            head,
            arrow,
            terminator: raw.terminator,
            ..Rule::default()
        };

        let decoration =
            pieces.first().filter(|bar| self.is_decoration(arrow, bar)).map(|bar| bar.span);
        rule.bars.extend(decoration);
        let body = &pieces[rule.bars.len()..];
        if let Err(problem) = self.parser(body).rule(
            decoration.unwrap_or(arrow),
            &mut rule.alternatives,
            &mut rule.bars,
        ) {
            rule.broken = true;
            self.splitter.problems.truncate(doubts);
            self.file.problems.push(*problem);
            self.note_unread(&pieces, false);
        } else if let (Some(mark), None) = (outline.terminator, raw.terminator) {
            self.unterminated(&rule, mark);
        } else if let Some(bar) = decoration.filter(|_| lacks_base_case(&rule)) {
            let problem = Problem::unclear(
                bar,
                "this bar is read as decoration, which leaves the rule without a base case",
            )
            .help(format!(
                "for an empty first alternative, write `%empty` after `{}`",
                arrow.of(text)
            ))
            .fix("Read as decoration", bar, " ")
            .fix("Read as an empty alternative", Span::at(arrow.end), " %empty");
            self.file.problems.push(problem);
        }
        if pieces.is_empty() {
            self.comment_as_prose(&mut rule);
        }
        rule
    }

    /// Standards describe some rules in a comment, as in `newline = /* U+000A */ .`
    fn comment_as_prose(&mut self, rule: &mut Rule) {
        let is_standard =
            self.file.notation == Notation::Ebnf || !self.conventions.may_be_no_grammar;
        let tokens = &self.outline.tokens;
        let mut after =
            tokens[tokens.partition_point(|token| token.span.start < rule.arrow.end)..].iter();
        let next =
            after.find(|token| token.kind != TokenKind::Newline || rule.terminator.is_none());
        let Some(&Token { kind: TokenKind::Comment, span }) = next else { return };
        let comment = span.of(self.text);
        let is_prose = comment.starts_with("/*") || comment.starts_with("(*");
        let is_only_rule =
            self.outline.rules.len() > MAX_RULES_COMPARED || self.count_of(rule) == 1;
        if is_standard
            && is_prose
            && is_only_rule
            && self.outline.arrow != "->"
            && !says_empty(comment)
            && !comment.contains("sentential:")
        {
            let kind = self.file.prose(self.text, span, "is only a comment");
            rule.alternatives = vec![Alternative::of(vec![Item { kind, span }], rule.arrow)];
            rule.span.end = rule.span.end.max(span.end);
        }
    }

    /// The rules with this one's head.
    fn count_of(&self, rule: &Rule) -> usize {
        let head = rule.head_span().of(self.text);
        self.outline
            .rules
            .iter()
            .filter(|raw| self.outline.head_span(raw).of(self.text) == head)
            .count()
    }

    /// Whether the piece is a bar that opens the line below a bare arrow.
    fn is_decoration(&self, arrow: Span, bar: &Piece) -> bool {
        bar.kind == Kind::Bar
            && starts_line(self.text, arrow, bar.span)
            && !says_empty(&self.text[arrow.end..bar.span.start])
    }

    fn unterminated(&mut self, rule: &Rule, mark: char) {
        let message = format!(
            "the rules of this file end in `{mark}`, but this one does not; it is read as a rule \
             all the same"
        );
        let problem = Problem::unclear(rule.head_span(), message)
            .help(format!(
                "add the `{mark}`; or, if the other rules' `{mark}` is a terminal, put it in \
                 quotes"
            ))
            .fix(
                format!("End the rule with `{mark}`"),
                Span::at(rule.span.end),
                format!(" {mark}"),
            );
        self.file.problems.push(if rule.span.of(self.text).contains(['\r', '\n']) {
            problem
        } else {
            problem.fix("Make the line a comment", Span::at(rule.span.start), "# ")
        });
    }

    /// Remembers the names in text that was not read, so that the one error causes no others.
    fn note_unread(&mut self, pieces: &[Piece], may_be_head: bool) {
        for (i, piece) in pieces.iter().enumerate() {
            let written = piece.span.of(self.text);
            let words = match piece.kind {
                Kind::AngleName => vec![inside(written)],
                // A missing quote puts names inside the strings.
                Kind::Quoted => inside(written).split_whitespace().collect(),
                _ => vec![written],
            };
            for word in words {
                self.file
                    .unread
                    .push((self.file.names.intern(&normalise(word)), may_be_head && i == 0));
            }
        }
    }

    /// Drops the "rules" whose head is not one, such as a title that holds an arrow.
    fn check_wide_heads(&mut self) {
        if self.file.rules.iter().all(Rule::is_context_free) {
            return;
        }
        let used: FxHashSet<Name> = self.file.items().filter_map(Item::name).collect();
        let allowed = self.file.notation != Notation::Ebnf && !is_weak(self.outline.arrow);
        for rule in std::mem::take(&mut self.file.rules) {
            let has_nonterminal =
                rule.head.iter().any(|item| matches!(item.kind, ItemKind::Nonterminal(_)));
            let fits = |item: &Item| {
                item.name().is_some_and(|name| {
                    used.contains(&name)
                        || self.file.names[name].parse().is_ok_and(char::is_alphanumeric)
                })
            };
            if rule.is_context_free() || (allowed && has_nonterminal && rule.head.iter().all(fits))
            {
                self.file.rules.push(rule);
                continue;
            }
            self.file.problems.retain(|problem| !rule.span.covers(problem.span));
            self.splitter.problems.retain(|problem| !rule.span.covers(problem.span));
            let help = if allowed {
                "a head of several symbols needs a nonterminal, and symbols that some body \
                     produces; a title needs a `#` before it"
            } else {
                "a head is one name; a title needs a `#` before it"
            };
            let message = format!("expected a nonterminal before `{}`", rule.arrow.of(self.text));
            self.file.problems.push(Problem::syntax(rule.head_span(), message).help(help));
            self.file
                .unread
                .extend(rule.head.iter().filter_map(Item::name).map(|name| (name, true)));
            self.file.unread.extend(rule.items().filter_map(Item::name).map(|name| (name, false)));
        }
    }

    fn check_directives(&mut self) {
        let mut seen = Vec::new();
        for directive in &self.outline.directives {
            let once = matches!(
                directive.kind,
                DirectiveKind::Start | DirectiveKind::Notation | DirectiveKind::Terminals
            );
            if once
                && self.outline.setting(directive.kind) != Some(&directive.arguments[0].text)
                && !seen.contains(&directive.kind)
            {
                seen.push(directive.kind);
                let message =
                    format!("`{}` contradicts an earlier line", directive.span.of(self.text));
                self.file
                    .problems
                    .push(Problem::syntax(directive.span, message).help("keep one of the two"));
            }
            for argument in
                directive.arguments.iter().filter(|a| directive.kind.declares_tokens() && !a.quoted)
            {
                if self.splitter.lexicon.is_head(&argument.text) {
                    let problem = Problem::syntax(
                        argument.span,
                        format!("`{}` is declared as a terminal, but it has a rule", argument.text),
                    );
                    self.file.problems.push(problem.help("remove the declaration, or the rule"));
                }
            }
        }
    }

    fn strays(&mut self) {
        let text = self.text;
        let outline = self.outline;
        let arrow =
            outline.rules.first().map_or("->", |rule| outline.code[rule.arrow].span.of(text));
        for (i, line) in outline.strays.iter().enumerate() {
            let tokens = &outline.code[line.clone()];
            let doubts = self.splitter.problems.len();
            let pieces = self.splitter.split(tokens);
            self.splitter.problems.truncate(doubts);
            self.note_unread(&pieces, true);
            let span = Span::new(
                tokens[0].span.start,
                outline.span(line).end.min(tokens[0].span.lines(text).end),
            );
            let other = tokens
                .get(1)
                .filter(|token| token.kind == TokenKind::Arrow && !outline.defines_set(text, line));
            let problem = match (tokens[0].kind, other) {
                _ if i > MAX_STRAYS => continue,
                _ if i == MAX_STRAYS => Problem::syntax(
                    span,
                    format!(
                        "{} more lines fit no rule, from this one on",
                        outline.strays.len() - i
                    ),
                ),
                (TokenKind::Bar, _) => Problem::syntax(span, "expected a rule above this bar"),
                (TokenKind::Arrow, _) => Problem::syntax(span, "expected a head before this arrow"),
                (_, Some(other)) => {
                    let extra = usize::from(text[other.span.end..].starts_with('>'));
                    let found = Span::new(other.span.start, other.span.end + extra);
                    Problem::syntax(
                        found,
                        format!("expected the file's arrow, `{arrow}`, not `{}`", found.of(text)),
                    )
                    .fix(format!("Change to `{arrow}`"), found, arrow)
                }
                _ => Problem::syntax(
                    span,
                    format!("this line fits no rule: expected a head and then `{arrow}`"),
                )
                .help(
                    "indent it to continue the rule above, or put `#` before it to make it a \
                     comment",
                ),
            };
            self.file.problems.push(problem.fix(
                "Make the line a comment",
                Span::at(span.start),
                "# ",
            ));
        }
    }
}

fn lacks_base_case(rule: &Rule) -> bool {
    rule.alternatives
        .iter()
        .all(|alternative| alternative.items.iter().any(|item| item.kind == rule.head[0].kind))
}

fn says_empty(comment: &str) -> bool {
    let comment = comment.to_lowercase();
    let has = |wanted: &[&str]| {
        comment.split(|c: char| !c.is_alphabetic()).any(|word| wanted.contains(&word))
    };
    has(&["empty", "epsilon", "nothing", "lambda", "ε"])
        && !has(&["non", "not", "any", "but", "except", "or", "possibly", "may", "never"])
}
