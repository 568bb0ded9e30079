//! One expression. Whether a repetition is lazy changes which match is found first, and not which
//! texts match, so it is read like a greedy one.

use super::classes::{self, single};
use super::looks::{Parts, drop_outer_anchors};
use crate::ast::file::{File, OpaquePart};
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::limits::{check_count, check_depth};
use crate::problem::Parsed;
use crate::{CharClass, Problem, Span};

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    ignores_case: bool,
    dot_matches_all: bool,
    is_multiline: bool,
    ignores_space: bool,
    nests_classes: bool,
}

impl Flags {
    pub fn of(letters: &str) -> Flags {
        Flags::default().with(letters)
    }

    /// The letters after a `-` are turned off.
    fn with(mut self, letters: &str) -> Flags {
        let mut is_on = true;
        for letter in letters.chars() {
            match letter {
                '-' => is_on = false,
                '^' => self = Flags::default(),
                'i' => self.ignores_case = is_on,
                's' => self.dot_matches_all = is_on,
                'm' => self.is_multiline = is_on,
                'x' => self.ignores_space = is_on,
                'v' => self.nests_classes = is_on,
                _ => {}
            }
        }
        self
    }
}

pub(super) struct Parser<'a> {
    /// Up to the expression's end.
    text: &'a str,
    at: usize,
    flags: Flags,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    /// Within look-around, whether that looks ahead.
    looking: Option<bool>,
    file: &'a mut File,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, span: Span, flags: Flags, file: &'a mut File) -> Self {
        Parser {
            text: &text[..span.end],
            at: span.start,
            flags,
            is_quoting: false,
            looking: None,
            file,
        }
    }

    pub fn rule(&mut self, rule: &mut Rule) -> Parsed<()> {
        let span = Span::new(self.at, self.text.len());
        let (mut alternatives, bars) = self.union(Span::at(self.at), 0)?;
        if let Some(stray) = self.eat(")") {
            return Err(Problem::syntax(stray, "`)` closes no bracket")
                .help("write `\\)` for the character")
                .into());
        }
        drop_outer_anchors(self.text, &mut alternatives, true);
        drop_outer_anchors(self.text, &mut alternatives, false);
        rule.alternatives = alternatives;
        if rule.items().any(|item| matches!(item.kind, ItemKind::Look(_))) {
            let kind = ItemKind::WithLooks(std::mem::take(&mut rule.alternatives));
            rule.alternatives.push(Alternative::of(vec![Item { kind, span }], span));
        } else {
            rule.bars = bars;
        }
        Ok(())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, length: usize) -> Span {
        self.at += length;
        Span::new(self.at - length, self.at)
    }

    fn eat(&mut self, literal: &str) -> Option<Span> {
        if !self.is_quoting && self.rest().starts_with(literal) {
            Some(self.take(literal.len()))
        } else {
            None
        }
    }

    /// Passes what stands for nothing: comments, `\Q` and `\E`, and white space under the flag `x`.
    fn skip_remarks(&mut self) {
        loop {
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b'\\', mark @ (b'Q' | b'E'), ..] if !self.is_quoting || *mark == b'E' => {
                    self.is_quoting = *mark == b'Q';
                    2
                }
                _ if self.is_quoting => return,
                [b'(', b'*', b'U', b'T', b'F', b')', ..] => 6,
                [b'(', b'?', b'#', ..] => rest.find(')').map_or(rest.len(), |end| end + 1),
                [b' ' | b'\t', ..] if self.flags.ignores_space => 1,
                [b'#', ..] if self.flags.ignores_space => rest.len(),
                _ => return,
            };
        }
    }

    fn union(&mut self, mut opener: Span, depth: usize) -> Parsed<(Vec<Alternative>, Vec<Span>)> {
        let mut alternatives = Vec::new();
        let mut bars = Vec::new();
        loop {
            let mut items = Vec::new();
            self.skip_remarks();
            while !self.rest().is_empty()
                && (self.is_quoting || !self.rest().starts_with(['|', ')']))
            {
                items.push(self.item(depth)?);
                self.skip_remarks();
            }
            alternatives.push(Alternative::of(items, opener));
            let Some(bar) = self.eat("|") else { return Ok((alternatives, bars)) };
            bars.push(bar);
            opener = bar;
        }
    }

    /// The length and the bounds of the quantifier that comes next. A `{` that opens none is a character.
    fn quantifier(&self) -> Option<(usize, u32, Option<u32>)> {
        match self.rest().chars().next().filter(|_| !self.is_quoting)? {
            '*' => return Some((1, 0, None)),
            '+' => return Some((1, 1, None)),
            '?' => return Some((1, 0, Some(1))),
            _ => {}
        }
        let inner = self.rest().strip_prefix('{')?;
        let after = inner.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
        let content = &inner[..inner.len() - after.len()];
        let (least, most) = content.split_once(',').unwrap_or((content, content));
        let number =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        let is_count =
            after.starts_with('}') && !most.contains(',') && least.len() + most.len() > 0;
        is_count.then(|| (content.len() + 2, number(least).unwrap_or(0), number(most)))
    }

    fn item(&mut self, depth: usize) -> Parsed<Item> {
        if let Some((length, ..)) = self.quantifier() {
            let span = self.take(length);
            let problem = Problem::syntax(
                span,
                format!("`{}` has nothing before it to repeat", span.of(self.text)),
            );
            return Err(problem.help("put a backslash before it for the character").into());
        }
        let start = self.at;
        let kind = self.atom(depth)?;
        let item = Item { kind, span: Span::new(start, self.at) };
        self.skip_remarks();
        let Some((length, min, max)) = self.quantifier() else { return Ok(item) };
        self.at += length;
        let is_possessive = self.eat("?").is_none() && self.eat("+").is_some();
        let span = Span::new(start, self.at);
        check_count(span, min, max)?;
        let class = match &item.kind {
            ItemKind::Class(class) => Some(class.clone()),
            &ItemKind::Terminal(name) => self.file.names[name].parse().ok().map(single),
            _ => None,
        };
        let repetition = item.repeated(span, min, max);
        if !is_possessive || (max == Some(min) && class.is_some()) {
            return Ok(repetition);
        }
        // A class takes all that it can, so none of its members comes next.
        if let (Some(class), None, None | Some(true)) = (class, max, self.looking) {
            let items = vec![repetition, Parts(span).next_to(true, true, class)];
            return Ok(Item {
                kind: ItemKind::Group(vec![Alternative { span, items, precedence: None }]),
                span,
            });
        }
        self.opaque(span, "never gives back what it has matched, which is not taken into account");
        Ok(repetition)
    }

    fn opaque(&mut self, span: Span, cause: &'static str) {
        self.file.opaque.push(OpaquePart { span, cause, terminal: None });
    }

    /// A test within look-around needs the text on the other side of that, which is not at hand.
    fn test(&mut self, span: Span, sides: &[bool], kind: ItemKind) -> ItemKind {
        if self.looking.is_none_or(|is_ahead| sides == [is_ahead]) {
            return kind;
        }
        self.opaque(
            span,
            "looks the other way than the look-around that it is in, and is not decided",
        );
        ItemKind::Empty
    }

    fn character(&mut self, class: CharClass) -> ItemKind {
        let is_letter = self.flags.ignores_case && class.single().is_some();
        let class = if is_letter { classes::folded(&class) } else { class };
        match class.single() {
            Some(c) => ItemKind::Terminal(self.file.names.intern(&c.to_string())),
            None => ItemKind::Class(class),
        }
    }

    fn atom(&mut self, depth: usize) -> Parsed<ItemKind> {
        let rest = self.rest();
        let c = rest.chars().next().unwrap_or_default();
        let span = self.take(c.len_utf8());
        let parts = Parts(span);
        let is_multiline = self.flags.is_multiline;
        Ok(match c {
            _ if self.is_quoting => self.character(single(c)),
            '(' => self.group(span, depth + 1)?,
            '\\' => self.escape(span.start)?,
            '[' => {
                let read = classes::bracketed(rest, self.flags.ignores_case);
                let (class, length) = read.map_err(|message| Problem::syntax(span, message))?;
                if self.flags.nests_classes
                    && ["[", "--", "&&"].iter().any(|sign| rest[1..length].contains(sign))
                {
                    let problem = Problem::syntax(
                        span,
                        "the classes within classes of the flag `v` are not supported",
                    );
                    return Err(problem
                        .help("write one plain class, or a look-ahead before one")
                        .into());
                }
                self.at = span.start + length;
                ItemKind::Class(class)
            }
            '.' if self.flags.dot_matches_all => ItemKind::Class(CharClass::any()),
            '.' => ItemKind::Class(single('\n').complement()),
            '^' => self.test(
                span,
                &[false],
                if is_multiline { parts.edge_of_line(false) } else { parts.edge(false) },
            ),
            '$' => self.test(
                span,
                &[true],
                if is_multiline { parts.edge_of_line(true) } else { parts.end() },
            ),
            _ => self.character(single(c)),
        })
    }

    fn escape(&mut self, start: usize) -> Parsed<ItemKind> {
        let letter = self.rest().chars().next();
        self.at += letter.map_or(0, char::len_utf8);
        let span = Span::new(start, self.at);
        let parts = Parts(span);
        let digits = self.text.as_bytes()[start + 1..].iter().take(3);
        let is_octal = digits.filter(|byte| (b'0'..=b'7').contains(byte)).count() == 3;
        Ok(match letter {
            Some('A' | 'G') => self.test(span, &[false], parts.edge(false)),
            Some('z') => self.test(span, &[true], parts.edge(true)),
            Some('Z') => self.test(span, &[true], parts.end()),
            Some(letter @ ('b' | 'B')) => {
                self.test(span, &[false, true], parts.boundary(letter == 'B'))
            }
            Some('R') if self.looking != Some(false) => parts.line_break(),
            Some('K') => ItemKind::Empty,
            Some('1'..='9' | 'k' | 'g') if !is_octal => return Err(not_regular(span)),
            _ => {
                let (class, length) = classes::escape(&self.text[start..])
                    .map_err(|message| Problem::syntax(span, message))?;
                self.at = start + length;
                self.character(class)
            }
        })
    }

    fn group(&mut self, open: Span, depth: usize) -> Parsed<ItemKind> {
        check_depth(open, depth)?;
        let looks =
            [("?=", true, false), ("?!", true, true), ("?<=", false, false), ("?<!", false, true)];
        if let Some((mark, is_ahead, is_negated)) =
            looks.into_iter().find(|look| self.rest().starts_with(look.0))
        {
            self.at += mark.len();
            return self.look_around(open, depth, is_ahead, is_negated);
        }
        let outer = self.flags;
        let is_atomic = self.eat("?>").is_some();
        if !is_atomic && self.eat("?").is_some() && !self.group_opening(open)? {
            return Ok(ItemKind::Empty);
        }
        let alternatives = self.content(open, depth)?;
        self.flags = outer;
        if is_atomic {
            self.opaque(
                Span::new(open.start, self.at),
                "never gives back what it has matched, which is not taken into account",
            );
        }
        Ok(ItemKind::Group(alternatives))
    }

    /// Reads what follows `(?`: a name, or flags. False if the bracket closes there, as in `(?i)`.
    fn group_opening(&mut self, open: Span) -> Parsed<bool> {
        let rest = self.rest();
        if let Some(name) = ["P<", "<", "'"].iter().find_map(|mark| rest.strip_prefix(mark)) {
            let after = name.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
            if after.starts_with(['>', '\'']) {
                self.at += rest.len() - after.len() + 1;
                return Ok(true);
            }
        }
        let after = rest.trim_start_matches(|c| "imnsuxJU^-".contains(c));
        if rest[..rest.len() - after.len()].contains("xx") {
            let problem = Problem::syntax(open, "the flag `xx` is not supported");
            return Err(problem.help("write `x`, and leave the spaces out of classes").into());
        }
        self.flags = self.flags.with(&rest[..rest.len() - after.len()]);
        self.at += rest.len() - after.len();
        match self.eat(":").or_else(|| self.eat("|")) {
            Some(_) => Ok(true),
            None if self.eat(")").is_some() => Ok(false),
            None => {
                Err(not_regular(Span::new(open.start, self.text.ceil_char_boundary(self.at + 1))))
            }
        }
    }

    fn content(&mut self, open: Span, depth: usize) -> Parsed<Vec<Alternative>> {
        let (alternatives, _) = self.union(Span::new(open.start, self.at), depth)?;
        match self.eat(")") {
            Some(_) => Ok(alternatives),
            None => Err(Problem::syntax(open, "`(` is not closed: expected `)`")
                .help("write `\\(` for the character")
                .into()),
        }
    }

    fn look_around(
        &mut self,
        open: Span,
        depth: usize,
        is_ahead: bool,
        is_negated: bool,
    ) -> Parsed<ItemKind> {
        let (outer_flags, outer_side, known_parts) =
            (self.flags, self.looking, self.file.opaque.len());
        self.looking = Some(is_ahead);
        // Its parts are three items deep.
        let alternatives = self.content(open, depth + 3)?;
        (self.flags, self.looking) = (outer_flags, outer_side);
        let span = Span::new(open.start, self.at);
        // To pass over a part of a negated test would lose matches, so the whole test is passed over.
        if self.file.opaque.len() > known_parts {
            self.file.opaque.truncate(known_parts);
            self.opaque(span, "is look-around that is not decided");
            return Ok(ItemKind::Empty);
        }
        let content = Item { kind: ItemKind::Group(alternatives), span };
        Ok(self.test(span, &[is_ahead], Parts(span).around(is_ahead, is_negated, content)))
    }
}

fn not_regular(span: Span) -> Box<Problem> {
    let message = "back-references, recursion and conditions are not supported: they can describe languages that are not regular";
    Problem::syntax(span, message).help("`%variables` gives patterns such as `x x`").into()
}
