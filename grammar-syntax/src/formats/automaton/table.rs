//! Transition tables: a line of symbols, and then a row for each state, marked with `→` and `*`.

use super::reader::Reader;
use super::signs::{is_mark, is_separator};
use crate::ast::machine::Kind;
use crate::ast::names::Name;
use crate::problem::Parsed;
use crate::{Problem, Span, Token, TokenKind};

/// Where the columns are, so that a blank cell can be told.
#[derive(Default)]
pub(super) struct Layout {
    /// How many tokens of the first line stand above the states.
    corner: usize,
    /// What parts the cells, if that is more than spaces.
    separator: Option<char>,
    /// The place of each symbol's column.
    places: Vec<usize>,
}

impl Layout {
    pub fn of(text: &str, lines: &[Vec<Token>]) -> Layout {
        let Some((header, rows)) = lines.split_first() else { return Layout::default() };
        let header: Vec<Token> =
            header.iter().copied().filter(|token| !is_separator(text, token)).collect();
        let Some(first) = header.first() else { return Layout::default() };
        let glued =
            1 + header.windows(2).take_while(|pair| pair[0].span.end == pair[1].span.start).count();
        let widest = rows.iter().map(|row| entry_count(text, row)).max().unwrap_or(0);
        let name = first.span.of(text);
        let is_known = matches!(name, "delta" | "state" | "State") || name.starts_with('δ');
        let is_spare = header.len() - glued == widest
            && (glued > 1
                || name.chars().count() > 1
                || name.starts_with(char::is_uppercase)
                || name == "f");
        let corner = if is_known && !is_spare {
            1
        } else if is_spare {
            glued
        } else {
            0
        };
        let between = header.get(corner).map_or("", |symbol| {
            &text[symbol.span.lines(text).start..header[header.len() - 1].span.start]
        });
        let separator = ['|', '│', '\t'].into_iter().find(|&mark| between.contains(mark));
        let mut layout = Layout { corner, separator, places: Vec::new() };
        layout.places = header[corner..]
            .iter()
            .take(MAX_ALIGNED)
            .map(|token| layout.place(text, token.span.start))
            .collect();
        layout
    }

    /// The number of separators before the offset in its line, or else of characters.
    fn place(&self, text: &str, offset: usize) -> usize {
        let before = &text[Span::at(offset).lines(text).start..offset];
        self.separator.map_or_else(|| before.chars().count(), |mark| before.matches(mark).count())
    }

    /// Whether an entry that begins here stands plainly below a later column than this one.
    fn is_past(&self, text: &str, offset: usize, column: usize) -> bool {
        let place = self.place(text, offset);
        let slack = usize::from(self.separator.is_none());
        self.places
            .get(column + 1)
            .is_some_and(|&next| place + slack >= next && place > self.places[column] + slack)
    }

    /// Whether it stands below this column.
    fn is_below(&self, text: &str, offset: usize, column: usize) -> bool {
        let slack = usize::from(self.separator.is_none());
        self.places.get(column).is_some_and(|&own| own.abs_diff(self.place(text, offset)) <= slack)
    }
}

/// A wider table must have an entry in each cell.
const MAX_ALIGNED: usize = 100;

/// The entries of a row after its state. A set, a bracket or a list with commas is one.
fn entry_count(text: &str, row: &[Token]) -> usize {
    let tokens: Vec<&Token> = row
        .iter()
        .skip_while(|token| is_mark(text, token) || is_separator(text, token))
        .filter(|token| !is_separator(text, token))
        .collect();
    let (mut count, mut depth, mut previous) = (0usize, 0, "");
    for token in tokens {
        let written = token.span.of(text);
        count += usize::from(depth == 0 && written != "," && previous != ",");
        if token.kind == TokenKind::Operator {
            depth +=
                i32::from(matches!(written, "{" | "(")) - i32::from(matches!(written, "}" | ")"));
        }
        previous = written;
    }
    count.saturating_sub(1)
}

impl Reader<'_> {
    pub(super) fn header(mut self, layout: &Layout) {
        self.rest = &self.rest[layout.corner..];
        let is_between = |pair: &&[Token]| {
            pair[1].span.of(self.text) == "," && pair[0].span.end == pair[1].span.start
        };
        if let Some(pair) = self.rest.windows(2).find(is_between) {
            let problem = Problem::syntax(pair[1].span, "a column stands for one symbol");
            self.file.problems.push(problem.help(
                "give each its own column, with spaces between them; write `\",\"` for a comma",
            ));
        }
        while let Ok(symbol) = self.symbol() {
            let column = symbol.unwrap_or_else(|| self.file.names.intern(""));
            if self.machine.symbols.contains(&column) {
                let span = self.items[self.items.len() - 1].span;
                self.file.problems.push(Problem::syntax(
                    span,
                    format!("the table has two columns for `{}`", span.of(self.text)),
                ));
            }
            self.machine.symbols.push(column);
        }
    }

    pub(super) fn row(mut self, layout: &Layout, kind: &mut Option<Kind>) {
        let has_blanks = entry_count(self.text, self.rest) < self.machine.symbols.len();
        let mut is_start = false;
        let mut is_final = false;
        while let Some((mark, rest)) =
            self.rest.split_first().filter(|(mark, _)| is_mark(self.text, mark))
        {
            self.rest = rest;
            if matches!(mark.span.of(self.text), "*" | "∗") {
                is_final = true;
            } else {
                is_start = true;
            }
        }
        let (from, head) = match self.state() {
            Ok(state) => state,
            Err(problem) => {
                let help = "a row is a state and then one entry for each symbol; put `#` before a line \
                            that is none";
                self.file.problems.push(problem.help(help));
                return;
            }
        };
        if is_start {
            self.machine.starts.push(from);
        }
        if is_final {
            self.machine.finals.push(from);
        }
        let arrow = Span::at(head.span.end);
        let outcome = self.cells(from, Some(layout).filter(|_| has_blanks), kind);
        self.finish(head, arrow, outcome);
    }

    /// The layout is given if the row has too few entries. Each must then stand below its symbol.
    fn cells(
        &mut self,
        from: Name,
        layout: Option<&Layout>,
        kind: &mut Option<Kind>,
    ) -> Parsed<()> {
        let columns = self.machine.symbols.clone();
        for (index, &column) in columns.iter().enumerate() {
            let read = Some(column).filter(|&name| !self.file.names[name].is_empty());
            if let Some(layout) = layout {
                let Some(at) = self.rest.first().map(|token| token.span.start) else { break };
                if layout.is_past(self.text, at, index) {
                    continue;
                }
                if !layout.is_below(self.text, at, index) {
                    let problem = Problem::syntax(
                        self.line,
                        "this row has too few entries, and they do not stand below their symbols",
                    );
                    return Err(problem.help("write `-` in each cell that has no move").into());
                }
            }
            self.targets(from, read, &[], kind)?;
        }
        if self.rest.is_empty() {
            return Ok(());
        }
        self.expected(&format!(
            "the end of the row, as the first line names {} columns",
            columns.len()
        ))
    }
}
