//! The alternatives of one rule, of the lexer or of the parser.

use super::literals;
use super::parser::{Parser, refusal};
use super::scanner::{Kind, is_token_name};
use crate::ast::{Alternative, Item, ItemKind, OpaquePart};
use crate::limits::check_depth;
use crate::problem::Parsed;
use crate::{CharClass, Problem, Span};

/// What ANTLR looks at when it takes an alternative for an operator, or a block for a set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// The rule's own name, perhaps with a label.
    Recursion,
    Code,
    /// A token or a literal, with no label and no operator.
    Token,
    Other,
}

/// `name=…` or `name+=…`.
pub(super) struct Label {
    pub name: Span,
    pub is_list: bool,
    /// What it stands before, if that is a single name or literal.
    pub symbol: Option<Span>,
}

/// `-> name(argument)`.
pub(super) struct Command {
    pub name: Span,
    pub argument: Option<Span>,
}

/// What is found in a rule beside its items.
#[derive(Default)]
pub(super) struct Extras {
    pub labels: Vec<Label>,
    /// Each use of a parser's rule, with whether it has arguments.
    pub calls: Vec<(Span, bool)>,
    pub commands: Vec<Command>,
    pub predicate: Option<Span>,
    pub action: Option<Span>,
}

pub(super) struct Written {
    pub alternative: Alternative,
    pub shapes: Vec<Shape>,
    pub groups_right: bool,
    /// The name after its `#`.
    pub label: Option<Span>,
}

pub(super) struct Elements<'p, 'a> {
    pub parser: &'p mut Parser<'a>,
    pub head: &'a str,
    pub is_lexical: bool,
    pub ignores_case: bool,
    pub extras: Extras,
}

impl Elements<'_, '_> {
    /// Adds to `done` and `bars` as far as the first error.
    pub fn block(
        &mut self,
        mut opener: Span,
        depth: usize,
        done: &mut Vec<Written>,
        bars: &mut Vec<Span>,
    ) -> Parsed<()> {
        loop {
            done.push(self.alternative(opener, depth)?);
            let Some(bar) = self.parser.eat("|") else { break };
            bars.push(bar);
            opener = bar;
        }
        if self.is_set(done) {
            self.parser.recogniser.set_members.extend(done.iter().map(|one| one.alternative.span));
        }
        Ok(())
    }

    fn is_set(&self, block: &[Written]) -> bool {
        let is_token = |one: &Written| one.shapes == [Shape::Token];
        !self.is_lexical
            && block.len() > 1
            && block[0].label.is_none()
            && block.iter().all(is_token)
    }

    fn alternative(&mut self, opener: Span, depth: usize) -> Parsed<Written> {
        let groups_right = self.element_options()?;
        let (mut items, mut shapes) = (Vec::new(), Vec::new());
        while !self.has_ended() {
            shapes.push(self.element(depth, &mut items)?);
        }
        if self.is_lexical && self.parser.written(0) == "->" {
            self.commands(opener, depth)?;
        }
        let has_label = depth == 0 && !self.is_lexical && self.parser.eat("#").is_some();
        let label = if has_label { Some(self.parser.name()?) } else { None };
        Ok(Written { alternative: Alternative::of(items, opener), shapes, groups_right, label })
    }

    fn has_ended(&self) -> bool {
        let parser = &self.parser;
        let opens_mode = parser.written(0) == "mode" && parser.written(2) == ";";
        parser.kind() == Kind::End
            || matches!(parser.written(0), "|" | ")" | ";" | "#" | "->")
            || parser.opens_rule()
            || opens_mode
    }

    /// `<assoc=right>` and the like. Tells whether it has that one.
    fn element_options(&mut self) -> Parsed<bool> {
        let parser = &mut *self.parser;
        let mut groups_right = false;
        if parser.eat("<").is_none() {
            return Ok(false);
        }
        while parser.eat(">").is_none() {
            let name = parser.dotted_name()?.of(parser.text);
            if parser.eat("=").is_some() {
                groups_right |= (name, parser.option_value()?.of(parser.text).trim_matches('\''))
                    == ("assoc", "right");
            }
            if parser.written(0) != ">" {
                parser.expect(",")?;
            }
        }
        Ok(groups_right)
    }

    fn commands(&mut self, opener: Span, depth: usize) -> Parsed<()> {
        let parser = &mut *self.parser;
        let arrow = parser.peek(0).span;
        loop {
            parser.take();
            let mut command = Command { name: parser.name()?, argument: None };
            if parser.eat("(").is_some() {
                command.argument =
                    Some(parser.eat_kind(Kind::Number).map_or_else(|| parser.name(), Ok)?);
                parser.expect(")")?;
            }
            self.extras.commands.push(command);
            if parser.written(0) != "," {
                break;
            }
        }
        if depth > 0 || opener.of(parser.text) == "|" || parser.written(0) == "|" {
            let help =
                "put the alternatives in brackets and the command after them, or give each a rule";
            parser.refuse(arrow.to(parser.last()), "a command for a part of a rule", help);
        }
        Ok(())
    }

    fn element(&mut self, depth: usize, items: &mut Vec<Item>) -> Parsed<Shape> {
        if matches!(self.parser.kind(), Kind::Action | Kind::Predicate) {
            return self.code(items);
        }
        let label = self.label();
        let (mut item, mut shape) = self.atom(depth)?;
        if let Some((name, is_list)) = label {
            self.labelled(name, is_list, &item);
            shape = if shape == Shape::Token { Shape::Other } else { shape };
        }
        if let Some((min, max)) = self.suffix() {
            let is_lazy = self.parser.eat("?").is_some();
            let span = item.span.to(self.parser.last());
            if is_lazy {
                self.parser.recogniser.lazy.insert(span);
            }
            (item, shape) = (item.repeated(span, min, max), Shape::Other);
        }
        items.push(item);
        Ok(shape)
    }

    fn code(&mut self, items: &mut Vec<Item>) -> Parsed<Shape> {
        let is_predicate = self.parser.kind() == Kind::Predicate;
        let span = self.parser.take();
        if is_predicate {
            self.extras.predicate.get_or_insert(span);
            self.parser.file.opaque.push(OpaquePart {
                span,
                cause: "is a predicate",
                terminal: None,
            });
            items.push(Item { kind: ItemKind::Empty, span });
        } else if self.is_lexical && names_a_command(span.of(self.parser.text)) {
            self.extras.action.get_or_insert(span);
            let cause = "is code that can change the token";
            self.parser.file.opaque.push(OpaquePart { span, cause, terminal: None });
        }
        self.element_options()?;
        Ok(Shape::Code)
    }

    fn label(&mut self) -> Option<(Span, bool)> {
        let parser = &mut *self.parser;
        if parser.kind() != Kind::Name || !matches!(parser.written(1), "=" | "+=") {
            return None;
        }
        Some((parser.take(), parser.take().of(parser.text) == "+="))
    }

    fn labelled(&mut self, name: Span, is_list: bool, item: &Item) {
        let parser = &mut *self.parser;
        let is_no_set = matches!(&item.kind, ItemKind::Group(all) if !parser.recogniser.set_members.contains(&all[0].span));
        if self.is_lexical || is_no_set {
            let what = if self.is_lexical {
                "a label in a lexer's rule"
            } else {
                "a label on a block that is not a set of tokens"
            };
            let problem = refusal(name, what, "remove it, or label a single symbol");
            parser.file.problems.push(problem.fix(
                "Remove the label",
                Span::new(name.start, item.span.start),
                "",
            ));
        }
        self.extras.labels.push(Label { name, is_list, symbol: item.name().map(|_| item.span) });
    }

    fn suffix(&mut self) -> Option<(u32, Option<u32>)> {
        let bounds = match self.parser.written(0) {
            "?" => (0, Some(1)),
            "*" => (0, None),
            "+" => (1, None),
            _ => return None,
        };
        self.parser.take();
        Some(bounds)
    }

    fn atom(&mut self, depth: usize) -> Parsed<(Item, Shape)> {
        let start = self.parser.peek(0).span;
        let (kind, mut shape) = match (self.parser.kind(), self.parser.written(0)) {
            (Kind::Mark, "(") => (self.group(depth + 1)?, Shape::Other),
            (Kind::Mark, "~") => (self.complement()?, Shape::Other),
            (Kind::Mark, ".") => {
                self.parser.take();
                let any = if self.is_lexical {
                    ItemKind::Class(CharClass::any())
                } else {
                    ItemKind::AnyToken(Vec::new())
                };
                (any, Shape::Other)
            }
            (Kind::Name | Kind::Literal | Kind::Set, _) => (self.symbol()?, Shape::Token),
            (Kind::Arguments, _) => {
                let problem =
                    Problem::syntax(start, "a set of characters cannot stand in a parser's rule");
                return Err(problem.help("give it a rule whose name begins with a capital").into());
            }
            _ => return Err(self.parser.expected("a symbol, a bracket, `|` or `;`")),
        };
        let item = Item { kind, span: start.to(self.parser.last()) };
        if item.nonterminal().is_some() && !is_token_name(start.of(self.parser.text)) {
            let has_arguments = self.parser.eat_kind(Kind::Arguments).is_some();
            self.extras.calls.push((start, has_arguments));
            let recurs = !has_arguments && start.of(self.parser.text) == self.head;
            shape = if recurs { Shape::Recursion } else { Shape::Other };
        }
        let options = self.parser.peek(0).span;
        if self.element_options()? {
            let problem = Problem::unclear(
                options.to(self.parser.last()),
                "ANTLR ignores `assoc` in this place",
            );
            self.parser
                .file
                .problems
                .push(problem.help("put it at the beginning of the alternative"));
        }
        Ok((item, shape))
    }

    /// A name, a literal, a range or a set.
    fn symbol(&mut self) -> Parsed<ItemKind> {
        let parser = &mut *self.parser;
        let (kind, span) = (parser.kind(), parser.take());
        let (text, problems) = (parser.text, &mut parser.file.problems);
        match kind {
            Kind::Name if span.of(text) == "EOF" => return Ok(ItemKind::End),
            Kind::Name => return Ok(ItemKind::Nonterminal(parser.intern(span))),
            Kind::Set => {
                return Ok(ItemKind::Class(literals::set(text, span, self.ignores_case, problems)));
            }
            _ => {}
        }
        let codes = literals::codes(text, span, problems);
        if parser.eat("..").is_some() {
            return self.range(span, &codes);
        }
        let names = &mut parser.file.names;
        Ok(match codes[..] {
            [] => ItemKind::Empty,
            _ if self.is_lexical => literals::characters(&codes, span, self.ignores_case, names),
            _ => ItemKind::Terminal(names.intern(&literals::text_of(&codes))),
        })
    }

    fn range(&mut self, first: Span, low: &[u32]) -> Parsed<ItemKind> {
        let parser = &mut *self.parser;
        let last = parser.expect_kind(Kind::Literal, "a literal")?;
        let span = first.to(last);
        let high = literals::codes(parser.text, last, &mut parser.file.problems);
        match (low, &high[..]) {
            _ if !self.is_lexical => {
                let problem = Problem::syntax(span, "a range cannot stand in a parser's rule");
                Err(problem.help("give it a rule whose name begins with a capital").into())
            }
            (&[low], &[high]) => {
                parser.file.problems.extend((low > high).then(|| literals::backwards(span)));
                Ok(ItemKind::Class(literals::range(low, high, self.ignores_case)))
            }
            _ => {
                Err(Problem::syntax(span, "expected one character at each end of the range").into())
            }
        }
    }

    /// `~x` or `~(x | y)`.
    fn complement(&mut self) -> Parsed<ItemKind> {
        self.parser.take();
        let has_brackets = self.parser.eat("(").is_some();
        let mut members = vec![self.member()?];
        while has_brackets && self.parser.eat("|").is_some() {
            members.push(self.member()?);
        }
        if has_brackets {
            self.parser.expect(")")?;
        }
        if !self.is_lexical {
            return Ok(ItemKind::AnyToken(members));
        }
        let mut ranges = Vec::new();
        for member in &members {
            let Some(class) = self.as_class(member) else {
                let problem = Problem::syntax(
                    member.span,
                    "ANTLR takes only single characters, ranges and sets after `~`",
                );
                return Err(problem.help("write the characters out here").into());
            };
            ranges.extend(class.ranges());
        }
        Ok(ItemKind::Class(CharClass::new(ranges).complement()))
    }

    fn member(&mut self) -> Parsed<Item> {
        let start = self.parser.peek(0).span;
        let is_token = self.parser.kind() == Kind::Name && is_token_name(self.parser.written(0));
        if !is_token && !matches!(self.parser.kind(), Kind::Literal | Kind::Set) {
            return Err(self.parser.expected("a token, a literal or a set after `~`"));
        }
        let item = Item { kind: self.symbol()?, span: start.to(self.parser.last()) };
        self.element_options()?;
        Ok(item)
    }

    fn as_class(&self, item: &Item) -> Option<CharClass> {
        match &item.kind {
            ItemKind::Class(class) => Some(class.clone()),
            &ItemKind::Terminal(name) | &ItemKind::Caseless(name) => {
                let code = self.parser.file.names[name].parse::<char>().ok()?.into();
                Some(literals::range(code, code, self.ignores_case))
            }
            ItemKind::Group(only) if let [inner] = &only[0].items[..] => self.as_class(inner),
            _ => None,
        }
    }

    fn group(&mut self, depth: usize) -> Parsed<ItemKind> {
        let open = self.parser.take();
        check_depth(open, depth)?;
        if self.parser.prequels()?.is_some() || self.parser.written(0) == ":" {
            self.parser.expect(":")?;
        }
        let mut block = Vec::new();
        self.block(open, depth, &mut block, &mut Vec::new())?;
        if self.parser.eat(")").is_none() {
            return Err(Problem::syntax(open, "`(` is not closed: expected `)`").into());
        }
        Ok(ItemKind::Group(block.into_iter().map(|one| one.alternative).collect()))
    }
}

fn names_a_command(code: &str) -> bool {
    let code = code.to_lowercase();
    ["type", "skip", "mode", "channel", "more", "emit"].iter().any(|command| code.contains(command))
}
