//! Where rules begin and end: the file's arrow, its terminator, and continuation lines.

use std::ops::Range;

use crate::TokenKind::*;
use crate::ast::directive::{Directive, DirectiveKind};
use crate::ast::file::File;
use crate::{Edit, Problem, Span, Token, directives};

/// Indexes are into [`Outline::code`].
#[derive(Clone, Debug)]
pub(crate) struct RawRule {
    /// The rule's number, as in `1.` or `[4a]`, or else its head.
    pub first: usize,
    pub head: Range<usize>,
    /// W3C's `@pass` has none, and this is then its head.
    pub arrow: usize,
    pub body: Range<usize>,
    pub terminator: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub tokens: Vec<Token>,
    /// The tokens without comments, weights and line ends.
    pub code: Vec<Token>,
    pub arrow: &'static str,
    pub terminator: Option<char>,
    pub has_quotes: bool,
    pub has_escapes: bool,
    pub rules: Vec<RawRule>,
    pub directives: Vec<Directive>,
    /// The lines that fit no rule.
    pub strays: Vec<Range<usize>>,
    pub plain_edits: Vec<Edit>,
    pub problems: Vec<Problem>,
}

/// What an outline is made from: the tokens after `settle` has corrected them.
pub(super) struct Settled {
    pub tokens: Vec<Token>,
    pub problems: Vec<Problem>,
    /// Whether something is in quotes that would not need them.
    pub has_quotes: bool,
    pub has_escapes: bool,
}

struct Line {
    code: Range<usize>,
    indent: usize,
}

const ARROWS: [&str; 6] = ["->", "::=", ":=", "=>", "=", ":"];

/// The spellings of `->` count as one arrow.
pub(super) fn family(arrow: &str) -> &'static str {
    ARROWS
        .into_iter()
        .find(|&known| known == arrow)
        .unwrap_or(if matches!(arrow, "==>" | "⇒" | "⟹") { "=>" } else { "->" })
}

/// `=` and `:` are common in other kinds of file, and as terminals.
pub(super) fn is_weak(arrow: &str) -> bool {
    matches!(arrow, "=" | ":")
}

impl Outline {
    pub(super) fn new(
        text: &str,
        Settled { tokens, problems, has_quotes, has_escapes }: Settled,
    ) -> Outline {
        let mut outline = Outline {
            tokens,
            code: Vec::new(),
            arrow: "->",
            terminator: None,
            has_quotes,
            has_escapes,
            rules: Vec::new(),
            directives: Vec::new(),
            strays: Vec::new(),
            plain_edits: Vec::new(),
            problems,
        };
        let lines = outline.lines(text);
        outline.arrow = outline.choose_arrow(text, &lines);
        // Whether a line goes on with the rule above depends on the terminator, and the terminator
        // shows in how rules end. So look at the ends of the longest rules that there could be.
        outline.group(text, &lines, true);
        outline.terminator = outline.choose_terminator(text);
        if outline.terminator.is_none() {
            outline.group(text, &lines, false);
        }
        outline.end_rules(text);
        outline
    }

    pub fn head(&self, rule: &RawRule) -> &[Token] {
        &self.code[rule.head.clone()]
    }

    pub fn body(&self, rule: &RawRule) -> &[Token] {
        &self.code[rule.body.clone()]
    }

    pub fn span(&self, range: &Range<usize>) -> Span {
        self.code[range.start].span.to(self.code[range.end - 1].span)
    }

    pub fn head_span(&self, rule: &RawRule) -> Span {
        self.span(&rule.head)
    }

    /// The argument of the first directive of this kind.
    pub fn setting(&self, kind: DirectiveKind) -> Option<&str> {
        Some(
            &self
                .directives
                .iter()
                .find(|directive| directive.kind == kind)?
                .arguments
                .first()?
                .text,
        )
    }

    /// The words that directives declare to be terminals.
    pub fn declared(&self) -> impl Iterator<Item = &str> {
        let declaring = self.directives.iter().filter(|directive| directive.kind.declares_tokens());
        declaring
            .flat_map(|d| {
                d.arguments.iter().filter(|a| !a.quoted || d.kind == DirectiveKind::Token)
            })
            .map(|a| a.text.as_str())
    }

    /// Fills `code` and `directives`, and gives the other lines that are not blank.
    fn lines(&mut self, text: &str) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut first = 0;
        let mut line_start = 0;
        let end = Token::new(Newline, text.len(), text.len());
        for token in self.tokens.iter().chain([&end]) {
            let mut found = None;
            match token.kind {
                Comment => found = directives::from_comment(text, token.span),
                Weight => {}
                Newline if self.code.len() == first => line_start = token.span.end,
                // NLTK joins lines with a backslash.
                Newline
                    if self.has_quotes
                        && *token != end
                        && self.code[self.code.len() - 1].span.of(text) == "\\" =>
                {
                    self.code.pop();
                }
                Newline => {
                    found = directives::from_line(text, &self.code[first..]);
                    if found.is_some() {
                        self.code.truncate(first);
                    } else {
                        let margin = text[line_start..self.code[first].span.start]
                            .chars()
                            .take_while(|c| c.is_whitespace());
                        let indent = margin.map(|c| if c == '\t' { 8 } else { 1 }).sum();
                        lines.push(Line { code: first..self.code.len(), indent });
                    }
                    first = self.code.len();
                    line_start = token.span.end;
                }
                _ => self.code.push(*token),
            }
            match found {
                Some(Ok(directive)) => self.directives.push(directive),
                Some(Err(problem)) => self.problems.push(problem),
                None => {}
            }
        }
        lines
    }

    /// The arrows before the line's first bar.
    fn arrows(&self, line: &Line) -> impl Iterator<Item = usize> {
        line.code
            .clone()
            .take_while(|&i| self.code[i].kind != Bar)
            .filter(|&i| self.code[i].kind == Arrow)
    }

    /// Whether the line is like `N = {S, A}`, a part of a grammar's tuple.
    pub fn defines_set(&self, text: &str, line: &Range<usize>) -> bool {
        let written = |i: usize| self.code[i].span.of(text);
        line.len() >= 4 && !self.has_quotes && written(line.start + 1) == "=" && {
            let name = written(line.start);
            let is_tuple = written(line.start + 2) == "("
                && line.clone().filter(|&i| written(i) == ",").count() >= 3;
            name.chars().count() <= 2
                && !name.starts_with(char::is_lowercase)
                && (written(line.start + 2) == "{" || is_tuple)
                && !matches!(written(line.end - 1), ";" | ".")
        }
    }

    fn choose_arrow(&self, text: &str, lines: &[Line]) -> &'static str {
        // For each arrow, the lines that use it, and those of them that are not indented.
        let mut counts = [(0, 0); ARROWS.len()];
        for line in lines.iter().filter(|line| !self.defines_set(text, &line.code)) {
            let numbered = self.number_length(text, &line.code);
            if let Some(i) = self.arrows(line).find(|&i| i >= line.code.start + numbered) {
                let used = family(self.code[i].span.of(text));
                let count =
                    &mut counts[ARROWS.iter().position(|&arrow| arrow == used).unwrap_or(0)];
                *count =
                    (count.0 + 1, count.1 + usize::from(line.indent == 0 || i == line.code.start));
            }
        }
        let commonest = |range: Range<usize>| range.rev().max_by_key(|&i| counts[i]).unwrap_or(0);
        let strong = commonest(0..4);
        let weak = commonest(4..6);
        let only_in_bodies = counts[strong].1 == 0 && counts[weak].1 >= 2;
        ARROWS[if (counts[strong].0 == 0 && counts[weak].0 > 0) || only_in_bodies {
            weak
        } else {
            strong
        }]
    }

    /// The number of tokens in a label such as `1.`, `2)`, `(3)` or `[4a]` before a head.
    fn number_length(&self, text: &str, line: &Range<usize>) -> usize {
        let written =
            |i: usize| self.code[line.clone()].get(i).map_or("", |token| token.span.of(text));
        let is_number = |i| written(i).starts_with(|c: char| c.is_ascii_digit());
        let length = match (written(0), written(1)) {
            (_, "." | ")" | ":") if is_number(0) => 2,
            ("(", _) if is_number(1) && written(2) == ")" => 3,
            // A draft may have `[4.5]` or `[28*]`.
            ("[", _)
                if is_number(1)
                    && let Some(close) = (2..5).find(|&i| written(i) == "]") =>
            {
                close + 1
            }
            _ => return 0,
        };
        let next = line.start + length;
        let stands_apart =
            next + 1 < line.end && self.code[next - 1].span.end < self.code[next].span.start;
        if stands_apart && matches!(self.code[next].kind, Word | AngleName) { length } else { 0 }
    }

    /// The file's arrow, if the line has one in the place of a rule's.
    fn arrow_of(&self, text: &str, line: &Line) -> Option<usize> {
        let after_number = line.code.start + self.number_length(text, &line.code);
        let arrow = self
            .arrows(line)
            .find(|&i| i >= after_number && family(self.code[i].span.of(text)) == self.arrow)?;
        (!self.defines_set(text, &line.code)).then_some(arrow)
    }

    /// Divides the lines into rules and strays. With `until_terminator`, a rule takes all lines up to a `;` or `.`.
    fn group(&mut self, text: &str, lines: &[Line], until_terminator: bool) {
        let mut rules = Vec::<RawRule>::new();
        let mut strays = Vec::new();
        // While a rule can go on: the indent of its head, and its open brackets.
        let mut open: Option<(usize, isize)> = None;
        let mut i = 0;
        while let Some(line) = lines.get(i) {
            i += 1;
            let first = self.code[line.code.start];
            let arrow = self.arrow_of(text, line);
            let rule = |head_end, arrow: usize, end| {
                let head = line.code.start + self.number_length(text, &line.code)..head_end;
                RawRule {
                    first: line.code.start,
                    head,
                    arrow,
                    body: arrow + 1..end,
                    terminator: None,
                }
            };
            let arrow_below = lines.get(i).filter(|next| {
                let may_be_head =
                    self.code[line.code.clone()].iter().all(|t| !matches!(t.kind, Bar | Arrow));
                let placed = next.indent >= line.indent
                    && open.is_none_or(|(indent, _)| line.indent <= indent);
                may_be_head && placed && self.arrow_of(text, next) == Some(next.code.start)
            });
            let mut added = line.code.clone();
            if first.span.of(text) == File::PASS && arrow != Some(line.code.start + 1) {
                rules.push(rule(line.code.start + 1, line.code.start, line.code.end));
                open = Some((line.indent, 0));
            } else if let Some(arrow) = arrow.filter(|&arrow| arrow > line.code.start) {
                rules.push(rule(arrow, arrow, line.code.end));
                open = Some((line.indent, 0));
            } else if let Some(next) = arrow_below {
                rules.push(rule(line.code.end, next.code.start, next.code.end));
                open = Some((line.indent, 0));
                added = next.code.clone();
                i += 1;
            } else if let (Some((indent, depth)), Some(last)) = (open, rules.last_mut()) {
                let goes_on = self.goes_on(text, last, line, (indent, depth), until_terminator);
                if !until_terminator && line.code.len() == 1 && first.span.of(text) == ";" {
                    open = None;
                } else if first.kind == Bar || arrow.is_some() || goes_on {
                    last.body.end = line.code.end;
                } else {
                    strays.push(line.code.clone());
                    open = None;
                }
            } else if first.kind == Bar
                && strays.last().is_some_and(|last: &Range<usize>| last.end == line.code.start)
            {
                // The alternatives below a line that is no rule are not a second mistake.
                let last = strays.len() - 1;
                strays[last].end = line.code.end;
            } else if first.span.of(text) != ";" {
                strays.push(line.code.clone());
            }
            if let Some((_, depth)) = &mut open {
                *depth +=
                    self.code[added].iter().map(|token| bracket_step(token, text)).sum::<isize>();
            }
        }
        self.rules = rules;
        self.strays = strays;
    }

    /// Whether a line without the file's arrow continues the rule above, whose head has this indent, and
    /// which has this many open brackets.
    fn goes_on(
        &self,
        text: &str,
        rule: &RawRule,
        line: &Line,
        (indent, depth): (usize, isize),
        until_terminator: bool,
    ) -> bool {
        let has_other_arrow = self.arrows(line).any(|i| !is_weak(self.code[i].span.of(text)));
        if has_other_arrow && line.indent <= indent {
            return false;
        }
        let last = self.code[rule.body.end - 1];
        let has_ended = !rule.body.is_empty() && matches!(last.span.of(text), ";" | ".");
        // As in GBNF, a line that ends in its arrow or a bar goes on.
        let hangs = self.has_quotes
            && self.arrow == "::="
            && matches!(last.kind, Bar | Arrow)
            && (line.code.len() > 1 || self.code[line.code.start].kind == String);
        line.indent > indent
            || hangs
            || (depth > 0 && self.has_quotes)
            || (until_terminator && !has_ended)
    }

    fn last_of<'a>(&self, text: &'a str, rule: &RawRule) -> &'a str {
        self.body(rule).last().map_or("", |token| token.span.of(text))
    }

    fn choose_terminator(&self, text: &str) -> Option<char> {
        let is_ellipsis =
            |rule: &&RawRule| text[..self.code[rule.body.end - 1].span.end].ends_with("..");
        let count = |mark: &str| {
            self.rules
                .iter()
                .filter(|rule| self.last_of(text, rule) == mark && !is_ellipsis(rule))
                .count()
        };
        let (count, mark) =
            [(count("."), '.'), (count(";"), ';')].into_iter().max_by_key(|pair| pair.0)?;
        // Where terminals are quoted, a bare mark has little else to be.
        let enough = if self.has_quotes || is_weak(self.arrow) {
            2 * count >= self.rules.len()
        } else {
            let before_bar = self
                .code
                .windows(2)
                .any(|pair| pair[0].span.of(text).starts_with(mark) && pair[1].kind == Bar);
            5 * count >= 4 * self.rules.len() && !before_bar
        };
        (count > 0 && enough).then_some(mark)
    }

    /// Takes the terminators off, and splits the lines that hold several rules.
    fn end_rules(&mut self, text: &str) {
        let mark = self.terminator.unwrap_or(';').to_string();
        let written = |i: usize| self.code[i].span.of(text);
        let mut rules = Vec::with_capacity(self.rules.len());
        for mut rule in std::mem::take(&mut self.rules) {
            // The arrow of the rule that begins after this token. In ISO's EBNF a name may be several words.
            let most_words = if self.arrow == "=" { 8 } else { 1 };
            let arrow_after = |i: usize, end: usize| {
                let is_word = |j: &usize| {
                    written(i) == mark && matches!(self.code[*j].kind, Word | AngleName)
                };
                let arrow = (i + 1..end - 1).take(most_words).take_while(is_word).last()? + 1;
                (self.code[arrow].kind == Arrow && family(written(arrow)) == self.arrow)
                    .then_some((i, arrow))
            };
            let may_split = self.terminator.is_some() || self.arrow == "->";
            while may_split
                && let Some((i, arrow)) =
                    rule.body.clone().find_map(|i| arrow_after(i, rule.body.end))
            {
                rules.push(RawRule {
                    body: rule.body.start..i,
                    terminator: Some(self.code[i].span),
                    ..rule.clone()
                });
                rule = RawRule {
                    first: i + 1,
                    head: i + 1..arrow,
                    arrow,
                    body: arrow + 1..rule.body.end,
                    terminator: None,
                };
            }
            if self.terminator.is_some() && self.last_of(text, &rule) == mark {
                rule.body.end -= 1;
                rule.terminator = Some(self.code[rule.body.end].span);
            }
            rules.push(rule);
        }
        self.rules = rules;
        // Below a rule, its arrow again stands for a bar.
        for i in self.rules.iter().flat_map(|rule| rule.body.clone()) {
            let token = self.code[i];
            if token.kind == Arrow
                && family(token.span.of(text)) == self.arrow
                && starts_line(text, self.code[i - 1].span, token.span)
            {
                self.code[i].kind = Bar;
            }
        }
    }
}

/// Whether a line ends between two neighbouring tokens.
pub(super) fn starts_line(text: &str, previous: Span, token: Span) -> bool {
    text[previous.end..token.start].contains(['\r', '\n'])
}

pub(super) fn bracket_step(token: &Token, text: &str) -> isize {
    match (token.kind, text.as_bytes()[token.span.start]) {
        (Operator, b'(' | b'[' | b'{') => 1,
        (Operator, b')' | b']' | b'}') => -1,
        (Operator, b'/' | b':') if token.span.of(text).ends_with(')') => -1,
        _ => 0,
    }
}
