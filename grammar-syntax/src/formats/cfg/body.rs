//! Pieces to alternatives, with EBNF's operators.

use std::borrow::Cow;

use super::brackets::spell_class;
use super::conventions::Conventions;
use super::detect::Reading;
use super::names::{Lexicon, Meaning, normalise};
use super::pieces::{Kind, Piece};
use super::printed::sign_of;
use super::standards::usual_bracket;
use super::textbook::is_empty_word;
use crate::ast::file::{File, Notation};
use crate::ast::names::Name;
use crate::ast::rule::{Alternative, Item, ItemKind};
use crate::directives::overridden_precedence;
use crate::limits::{check_count, check_depth, check_stacking};
use crate::literal::{self, inside, quote, unquote};
use crate::problem::Parsed;
use crate::{CharClass, Problem, Span};

const ANY_CHARACTER: &str = "[#x0-#x10FFFF]";

pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub lexicon: &'a Lexicon<'a>,
    pub reading: &'a Reading,
    pub conventions: &'a Conventions,
    pub has_escapes: bool,
    pub file: &'a mut File,
    /// What each name has been found to mean, bare and in angle brackets.
    pub meanings: &'a mut Vec<[Option<Meaning>; 2]>,
    pub rest: &'a [Piece],
}

impl<'a> Parser<'a> {
    /// Reads a rule's alternatives into `done`, and its bars, as far as the first error.
    pub fn rule(
        &mut self,
        mut opener: Span,
        done: &mut Vec<Alternative>,
        bars: &mut Vec<Span>,
    ) -> Parsed<()> {
        done.reserve_exact(1 + self.rest.iter().filter(|piece| piece.kind == Kind::Bar).count());
        loop {
            let alternative = self.alternative(opener, 0)?;
            match self.take() {
                Some(piece) if piece.kind != Kind::Bar => {
                    return Err(self.stray(piece, "closes no bracket"));
                }
                bar => {
                    done.push(alternative);
                    let Some(bar) = bar else { return Ok(()) };
                    opener = bar.span;
                    bars.push(opener);
                }
            }
        }
    }

    fn take(&mut self) -> Option<Piece> {
        self.rest.split_off_first().copied()
    }

    /// The unquoted text this far ahead, if the notation has operators.
    fn operator(&self, ahead: usize) -> &'a str {
        let piece = self.rest.get(ahead).filter(|p| {
            self.reading.notation == Notation::Ebnf && matches!(p.kind, Kind::Literal | Kind::Name)
        });
        piece.map_or("", |piece| usual_bracket(piece.span.of(self.text)))
    }

    fn at_end(&self) -> bool {
        self.rest.first().is_none_or(|piece| piece.kind == Kind::Bar)
            || matches!(self.operator(0), ")" | "]" | "}")
    }

    fn alternative(&mut self, opener: Span, depth: usize) -> Parsed<Alternative> {
        let ahead = self.rest.iter().take(8).take_while(|piece| piece.kind != Kind::Bar).count();
        let all = self.rest;
        let mut items = Vec::with_capacity(ahead);
        let mut precedence = None;
        while !self.at_end() {
            if self.reading.commas && self.operator(0) == "," {
                self.take();
            } else if self.rest[0].kind == Kind::Prec && depth == 0 {
                let earlier = precedence.replace(self.precedence()?);
                self.file.problems.extend(earlier.map(overridden_precedence));
            } else {
                items.push(self.term(depth)?);
            }
        }
        let pieces = &all[..all.len() - self.rest.len()];
        if let ([item], [piece, ..]) = (&mut items[..], pieces) {
            let written = piece.span.of(self.text);
            let name = if piece.kind == Kind::AngleName { inside(written) } else { written };
            if item.span == piece.span
                && is_empty_word(written)
                && !self.lexicon.is_any_head(name)
                && !self.lexicon.declared.contains(name)
            {
                item.kind = ItemKind::Empty;
            }
        } else {
            for item in items.iter_mut() {
                self.lambda_in_company(item);
            }
        }
        let span = pieces
            .first()
            .zip(pieces.last())
            .map_or(opener, |(first, last)| first.span.to(last.span));
        Ok(Alternative { span, items, precedence })
    }

    /// An empty string beside other symbols is pointless, but `λ x . E` is an abstraction.
    fn lambda_in_company(&mut self, item: &mut Item) {
        let written = item.span.of(self.text);
        if item.kind == ItemKind::Empty && matches!(written, "λ" | "Λ") {
            item.kind = ItemKind::Terminal(self.file.names.intern(written));
            let problem = Problem::unclear(
                item.span,
                format!(
                    "`{written}` beside other symbols is read as a terminal, not as the empty \
                     string"
                ),
            )
            .help(format!("write `\"{written}\"` for the terminal, or leave it out"))
            .fix("Read as a terminal", item.span, format!("\"{written}\""))
            .fix("Read as the empty string", item.span, "");
            self.file.problems.push(problem);
        }
    }

    fn precedence(&mut self) -> Parsed<(Span, Name)> {
        let keyword = self.rest[0].span;
        self.take();
        let Some(piece) = self.take().filter(|piece| piece.kind != Kind::Bar) else {
            return Err(Problem::syntax(keyword, "expected a terminal after `%prec`").into());
        };
        let written = piece.span.of(self.text);
        let name = if piece.kind == Kind::Quoted { unquote(written) } else { written.into() };
        Ok((keyword.to(piece.span), self.file.names.intern(&name)))
    }

    /// An item, with what is taken away from it.
    fn term(&mut self, mut depth: usize) -> Parsed<Item> {
        let mut item = self.item(depth)?;
        while self.operator(0) == "-" && self.is_exception(&item) {
            let minus = self.rest[0].span;
            self.take();
            depth += 1;
            check_depth(minus, depth)?;
            let is_bare = self.at_end() || self.operator(0) == ",";
            if let (true, ItemKind::Repeat { min, max: None, .. }) = (is_bare, &mut item.kind) {
                // ISO writes "once or more" as a repetition without the empty string.
                *min = u32::max(*min, 1);
                item.span = item.span.to(minus);
                continue;
            }
            if is_bare {
                let problem = Problem::syntax(minus, "expected what is taken away after `-`");
                return Err(problem
                    .help("for a terminal, write `\"-\"`")
                    .fix("Quote `-`", minus, "\"-\"")
                    .into());
            }
            let taken = self.item(depth)?;
            item = Item {
                span: item.span.to(taken.span),
                kind: ItemKind::Exception(Box::new([item, taken])),
            };
        }
        Ok(item)
    }

    /// Whether the `-` that comes next is an operator. Where terminals are bare, it may be one too.
    fn is_exception(&mut self, left: &Item) -> bool {
        if self.lexicon.quotes_terminals || self.reading.commas || self.conventions.prefers_ebnf {
            return true;
        }
        let (ItemKind::Class(class), [minus, right @ Piece { kind: Kind::Class, .. }, ..]) =
            (&left.kind, self.rest)
        else {
            return false;
        };
        if !self.conventions.may_be_no_grammar {
            return true;
        }
        if let Ok(taken) = literal::class_with(right.span.of(self.text), self.has_escapes) {
            let problem =
                Problem::unclear(minus.span, "`-` is read as a terminal, not as an exception")
                    .help("write `\"-\"` for the terminal, or one class for what remains")
                    .fix("Read as a terminal", minus.span, "\"-\"")
                    .fix(
                        "Read as an exception",
                        left.span.to(right.span),
                        spell_class(&class.without(&taken)),
                    );
            self.file.problems.push(problem);
        }
        false
    }

    /// A symbol or group, with its postfix operators.
    fn item(&mut self, depth: usize) -> Parsed<Item> {
        if self.reading.notation != Notation::Ebnf {
            return self.primary(depth);
        }
        let start = self.rest[0].span;

        // ISO's `3 * x`.
        if let (Ok(count), "*", true) = (
            self.operator(0).parse::<u32>(),
            self.operator(1),
            self.reading.commas && self.rest.len() > 2,
        ) {
            self.rest = &self.rest[2..];
            let item = self.primary(depth + 1)?;
            check_count(start, count, Some(count))?;
            let span = start.to(item.span);
            return Ok(item.repeated(span, count, Some(count)));
        }
        let mut item = self.primary(depth)?;
        loop {
            let (length, min, max) = match self.operator(0) {
                "?" => (1, 0, Some(1)),
                "*" => (1, 0, None),
                "+" => (1, 1, None),
                "{" if self.lexicon.quotes_terminals
                    || self.rest[0].span.start == item.span.end =>
                {
                    match self.count() {
                        Some(count) => count,
                        None => return Ok(item),
                    }
                }
                _ => return Ok(item),
            };
            let span = start.to(self.rest[length - 1].span);
            check_count(span, min, max)?;
            check_stacking(span, height(&item) + 1)?;
            self.rest = &self.rest[length..];
            item = item.repeated(span, min, max);
        }
    }

    /// The pieces in `{m}`, `{m,}`, `{,n}` or `{m,n}`, and its bounds.
    fn count(&self) -> Option<(usize, u32, Option<u32>)> {
        let close = (2..5).find(|&i| self.operator(i) == "}")?;
        let content: String = (1..close)
            .map(|i| Some(self.operator(i)).filter(|text| !text.is_empty()))
            .collect::<Option<_>>()?;
        let number = |digits: &str| {
            digits.bytes().all(|b| b.is_ascii_digit()).then(|| digits.parse().unwrap_or(u32::MAX))
        };
        let (min, max) = match content.split_once(',') {
            None => (number(&content)?, number(&content)),
            Some(("", "")) => return None,
            Some((min, "")) => (number(min)?, None),
            Some(("", max)) => (0, Some(number(max)?)),
            Some((min, max)) => (number(min)?, Some(number(max)?)),
        };
        Some((close + 1, min, max))
    }

    fn primary(&mut self, depth: usize) -> Parsed<Item> {
        let piece = self.rest[0];
        let operator = self.operator(0);
        self.take();
        let span = piece.span;
        if let Some(problem) = self.misplaced(piece, operator) {
            return Err(problem);
        }
        let kind = match (piece.kind, operator) {
            (Kind::Literal, "(" | "[" | "{") => return self.group(piece, depth + 1),
            (Kind::Prose, _) => self.file.prose(self.text, span, "is prose"),
            (Kind::Literal, ".") if matches!(self.operator(0), "*" | "+") => {
                let problem =
                    Problem::unclear(span, "`.` is read as a terminal, not as any character")
                        .help(format!(
                            "write `\".\"` for the terminal, or `{ANY_CHARACTER}` for any character"
                        ))
                        .fix("Read as a terminal", span, "\".\"")
                        .fix("Read as any character", span, ANY_CHARACTER);
                self.file.problems.push(problem);
                self.symbol(piece)
            }
            (Kind::Class, _) => ItemKind::Class(self.class(span)?),
            (Kind::Quoted, _) if matches!(self.operator(0), ".." | "..." | "…") => {
                return self.range(piece);
            }
            _ => self.symbol(piece),
        };
        Ok(Item { kind, span })
    }

    fn class(&mut self, span: Span) -> Parsed<CharClass> {
        let written = span.of(self.text);
        let class = literal::class_with(written, self.has_escapes)
            .map_err(|message| Problem::syntax(span, message))?;
        if written.contains(" - #x") {
            let range = written.replace(" - #x", "-#x");
            let problem = Problem::unclear(
                span,
                "the spaces around this `-` are read as characters, so it makes no range",
            )
            .help(format!("for a range, write `{range}`"))
            .fix("Read as single characters", span, spell_class(&class))
            .fix("Read as a range", span, range);
            self.file.problems.push(problem);
        }
        Ok(class)
    }

    /// What is wrong with a piece that stands where a symbol or an opening bracket should.
    fn misplaced(&self, piece: Piece, operator: &str) -> Option<Box<Problem>> {
        let written = piece.span.of(self.text);
        let error = |message: &str| Problem::syntax(piece.span, message);
        let quotes_terminals = self.lexicon.quotes_terminals;
        let problem = match (piece.kind, operator) {
            (Kind::Literal, "(" | "[" | "{") => return None,
            (Kind::Literal, ".") if quotes_terminals => error("`.` is not an EBNF operator")
                .help(format!(
                    "write `\".\"` for the terminal, or `{ANY_CHARACTER}` for any character"
                ))
                .fix("Quote `.`", piece.span, "\".\"")
                .fix("Read as any character", piece.span, ANY_CHARACTER),
            (Kind::Literal, "?") if self.reading.commas || self.file.style.arrow == "=" => {
                error("expected words and a second `?`, as in `? any letter ?`")
                    .help("for a terminal, write `\"?\"`")
            }
            (Kind::Literal, "?" | "*" | "+") if quotes_terminals => {
                return Some(self.stray(piece, "has nothing before it to repeat"));
            }
            (Kind::Literal, "-") if quotes_terminals || self.reading.commas => {
                return Some(self.stray(piece, "has nothing before it to take away from"));
            }
            (Kind::Literal, "..." | "…") => error(&format!(
                "`{written}` stands for something that is left out; write it in full, or as a \
                 class such as `[a-z]`"
            )),
            (Kind::Literal, "/") if quotes_terminals => {
                error("`/` between alternatives, as in PEG and ABNF, is not supported")
                    .help("write `|` for a choice, or `\"/\"` for the terminal")
            }
            (Kind::Literal, _) if !operator.is_empty() && quotes_terminals => {
                return Some(self.stray(piece, "is not an EBNF operator"));
            }
            (Kind::Unclosed, _) if written == "/*" => error("expected `*/` to close this comment"),
            (Kind::Unclosed, _) => error(&format!("expected a closing `{written}` on this line"))
                .help(format!(
                    "for the quote itself as a terminal, write `{}`",
                    quote(written, '"')
                )),
            (Kind::Prec | Kind::Bar, _) => error(&format!("expected a symbol, not `{written}`")),
            _ => return None,
        };
        Some(problem.into())
    }

    /// What a piece that is one symbol means.
    pub fn symbol(&mut self, piece: Piece) -> ItemKind {
        let written = piece.span.of(self.text);
        if piece.kind == Kind::Quoted {
            let text = self.unquoted(piece);
            return ItemKind::Terminal(self.file.names.intern(&text));
        }
        let names = &mut self.file.names;
        let angled = piece.kind == Kind::AngleName;
        match piece.kind {
            Kind::Empty => ItemKind::Empty,

            Kind::Capital => ItemKind::Nonterminal(names.intern(&normalise(written))),
            Kind::Name | Kind::AngleName => {
                let name = normalise(if angled { inside(written) } else { written });
                let id = names.intern(&name);
                if self.meanings.len() <= id.index() {
                    self.meanings.resize(id.index() + 1, [None; 2]);
                }
                let known = &mut self.meanings[id.index()][usize::from(angled)];
                match *known.get_or_insert_with(|| self.lexicon.meaning(&name, angled)) {
                    Meaning::Nonterminal => ItemKind::Nonterminal(id),
                    Meaning::Terminal => ItemKind::Terminal(id),
                    Meaning::AssumedToken => {
                        if !is_empty_word(written) {
                            self.file.assumed_tokens.push(id);
                        }
                        ItemKind::Terminal(id)
                    }
                }
            }
            _ => ItemKind::Terminal(names.intern(sign_of(written).unwrap_or(written))),
        }
    }

    fn unquoted(&self, piece: Piece) -> Cow<'a, str> {
        match piece.span.of(self.text) {
            "\"\"\"\"" => "\"".into(),
            written if self.has_escapes && !written.starts_with('`') => unquote(written),
            written => inside(written).into(),
        }
    }

    /// `"a".."z"`.
    fn range(&mut self, low: Piece) -> Parsed<Item> {
        let dots = self.rest[0].span;
        self.take();
        let high = self.take().unwrap_or(low);
        let character = |piece: Piece| {
            (piece.kind == Kind::Quoted).then(|| self.unquoted(piece).parse::<char>().ok())?
        };
        match character(low).zip(character(high)).filter(|(a, b)| a < b) {
            Some(range) => Ok(Item {
                kind: ItemKind::Class(CharClass::new([range])),
                span: low.span.to(high.span),
            }),
            None => Err(Problem::syntax(
                dots,
                "expected two quoted characters in ascending order, as in `\"a\"..\"z\"`",
            )
            .into()),
        }
    }

    fn group(&mut self, open: Piece, depth: usize) -> Parsed<Item> {
        check_depth(open.span, depth)?;
        let opener = usual_bracket(open.span.of(self.text));
        let (closer, max) = match opener {
            "(" => (")", None),
            "[" => ("]", Some(Some(1))),
            _ => ("}", Some(None)),
        };
        let mut alternatives = vec![self.alternative(open.span, depth)?];
        while let Some(&bar) = self.rest.first().filter(|piece| piece.kind == Kind::Bar) {
            self.take();
            alternatives.push(self.alternative(bar.span, depth)?);
        }
        if self.operator(0) != closer {
            return Err(self.stray(open, &format!("is not closed: expected `{closer}`")));
        }
        let span = open.span.to(self.rest[0].span);
        self.take();
        let group = Item { kind: ItemKind::Group(alternatives), span };
        Ok(match max {
            Some(max) => {
                Item { kind: ItemKind::Repeat { item: Box::new(group), min: 0, max }, span }
            }
            None => group,
        })
    }

    fn stray(&self, piece: Piece, complaint: &str) -> Box<Problem> {
        let written = piece.span.of(self.text);
        let quoted = quote(piece.span.of(self.text), '"');
        let problem = Problem::syntax(piece.span, format!("`{written}` {complaint}"))
            .help(format!("for a terminal, write `{quoted}`"));
        problem.fix(format!("Quote `{written}`"), piece.span, quoted).into()
    }
}

/// The number of postfix operators stacked on the item.
fn height(mut item: &Item) -> usize {
    let mut height = 0;
    while let ItemKind::Repeat { item: inner, .. } = &item.kind {
        item = inner;
        height += 1;
    }
    height
}
