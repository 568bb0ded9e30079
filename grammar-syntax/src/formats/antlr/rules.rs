//! The rules and modes of one file.

use super::elements::{Elements, Extras, Shape, Written};
use super::parser::{Parser, refusal};
use super::scanner::{Kind, is_token_name};
use crate::Span;
use crate::ast::{Item, ItemKind, Name, Operator, Rule};
use crate::problem::Parsed;

const KEYWORDS: [&str; 11] = [
    "import", "fragment", "lexer", "parser", "grammar", "returns", "locals", "throws", "catch",
    "finally", "mode",
];

pub(super) struct Definition {
    pub name: Name,
    pub rule: Rule,
    pub is_lexical: bool,
    pub is_fragment: bool,
    /// The name of its mode, unless that is the default.
    pub mode: Option<Span>,
    pub has_parameters: bool,
    /// Whether it is just one literal, so that a parser's rule may write that for it.
    pub is_literal: bool,
    /// The name after each alternative's `#`.
    pub alternative_labels: Vec<Option<Span>>,
    pub extras: Extras,
}

#[derive(Default)]
pub(super) struct Rules {
    pub definitions: Vec<Definition>,
    pub modes: Vec<Span>,
}

impl Parser<'_> {
    /// `ignores_case` is the option of the grammar that the rules end up in.
    pub fn rules(&mut self, ignores_case: bool) -> Rules {
        let mut rules = Rules::default();
        while self.kind() != Kind::End {
            let start = self.peek(0).span;
            let outcome = if !self.opens_rule() && self.eat("mode").is_some() {
                self.name().and_then(|name| {
                    rules.modes.push(name);
                    self.expect(";").map(drop)
                })
            } else {
                self.definition(ignores_case, &mut rules)
            };
            if let Err(problem) = outcome {
                self.report(*problem);
                if self.peek(0).span == start {
                    self.take();
                }
                self.recover();
            }
        }
        rules
    }

    fn definition(&mut self, ignores_case: bool, rules: &mut Rules) -> Parsed<()> {
        let start = self.peek(0).span;
        let is_fragment = self.written(1) != ":" && self.eat("fragment").is_some();
        let span = self.expect_kind(Kind::Name, "a rule's name")?;
        let (name, head) = (self.intern(span), span.of(self.text));
        let is_lexical = is_token_name(head);
        let has_parameters = self.eat_kind(Kind::Arguments).is_some();
        let opening = self.signature().and_then(|()| Ok((self.prequels()?, self.expect(":")?)));
        let (own_case, arrow) = opening.inspect_err(|_| self.file.unread.push((name, true)))?;
        if KEYWORDS.contains(&head) {
            self.refuse(span, &format!("its keyword `{head}` as a rule's name"), "rename the rule");
        } else if is_fragment && !is_lexical {
            self.refuse(
                span,
                "a fragment whose name begins in lower case",
                "only a lexer's rule is a fragment",
            );
        }

        let ignores_case = own_case.flatten().unwrap_or(ignores_case);
        let mut elements =
            Elements { parser: self, head, is_lexical, ignores_case, extras: Extras::default() };
        let (mut block, mut bars) = (Vec::new(), Vec::new());
        let outcome = elements.block(arrow, 0, &mut block, &mut bars);
        let extras = elements.extras;
        let outcome = outcome.and_then(|()| self.terminator());
        let terminator = *outcome.as_ref().unwrap_or(&None);
        if outcome.is_ok() && !is_lexical {
            self.operators(span, &block);
        }
        let is_literal = own_case.is_none() && self.is_literal(&block, &extras);
        let alternative_labels = block.iter().map(|one| one.label).collect();
        let rule = Rule {
            span: start.to(self.last()),
            head: vec![Item { kind: ItemKind::Nonterminal(name), span }],
            arrow,
            alternatives: block.into_iter().map(|one| one.alternative).collect(),
            bars,
            terminator,
            broken: outcome.is_err(),
        };
        let mode = rules.modes.last().copied();
        rules.definitions.push(Definition {
            name,
            rule,
            is_lexical,
            is_fragment,
            mode,
            has_parameters,
            is_literal,
            alternative_labels,
            extras,
        });
        outcome.and_then(|_| self.handlers())
    }

    /// `returns […] throws … locals […]`.
    fn signature(&mut self) -> Parsed<()> {
        loop {
            if self.eat("returns").or_else(|| self.eat("locals")).is_some() {
                self.expect_kind(Kind::Arguments, "declarations in square brackets")?;
            } else if self.eat("throws").or_else(|| self.eat(",")).is_some() {
                self.dotted_name()?;
            } else {
                return Ok(());
            }
        }
    }

    fn terminator(&mut self) -> Parsed<Option<Span>> {
        let is_next = self.kind() == Kind::End || self.opens_rule() || self.written(0) == "mode";
        if !is_next {
            return self.eat(";").map(Some).ok_or_else(|| self.expected("a symbol, `|` or `;`"));
        }
        let last = self.last();
        let problem = refusal(last, "a rule that does not end in `;`", "add it");
        self.file.problems.push(problem.fix("Add `;`", Span::at(last.end), ";"));
        Ok(None)
    }

    /// `catch […] {…}` and `finally {…}`.
    fn handlers(&mut self) -> Parsed<()> {
        while !self.opens_rule() && self.eat("catch").or_else(|| self.eat("finally")).is_some() {
            self.eat_kind(Kind::Arguments);
            self.expect_kind(Kind::Action, "code in braces")?;
        }
        Ok(())
    }

    /// One literal, with at most one piece of code or two commands after it, of which one has an argument.
    fn is_literal(&self, block: &[Written], extras: &Extras) -> bool {
        let [Written { alternative, shapes, .. }] = block else { return false };
        let calls = extras.commands.iter().filter(|command| command.argument.is_some());
        let is_short = match shapes[..] {
            [Shape::Token] => extras.commands.len() <= 2 && calls.count() <= 1,
            [Shape::Token, Shape::Code] => extras.commands.is_empty(),
            _ => false,
        };
        is_short
            && alternative.items[0].span.of(self.text).starts_with('\'')
            && !matches!(alternative.items[0].kind, ItemKind::Class(_))
    }

    /// Marks the operators, if an alternative begins with the rule's own name.
    fn operators(&mut self, head: Span, block: &[Written]) {
        let recurs_first = |one: &Written| one.shapes.first() == Some(&Shape::Recursion);
        if !block.iter().any(recurs_first) {
            return;
        }
        if block.iter().all(recurs_first) {
            let what = format!(
                "`{}`, since each of its alternatives is left-recursive",
                head.of(self.text)
            );
            self.refuse(head, &what, "add one that does not begin with the rule's own name");
        }
        for one in block {
            let last = one.shapes.iter().rposition(|&shape| shape != Shape::Code);
            let recurs_last = last.is_some_and(|at| at > 0 && one.shapes[at] == Shape::Recursion);
            let operator = match (recurs_first(one), recurs_last) {
                (true, true) => Operator::Binary { groups_right: one.groups_right },
                (true, false) if one.shapes.len() > 1 => Operator::Suffix,
                (false, true) => Operator::Prefix,
                _ => continue,
            };
            self.recogniser.operators.insert(one.alternative.span, operator);
        }
    }
}
