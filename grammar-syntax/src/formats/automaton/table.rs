//! Transition tables: a line of symbols, and then a row for each state, marked with `→` and `*`.

use super::reader::Reader;
use crate::ast::machine::Kind;
use crate::ast::names::Name;
use crate::problem::Parsed;
use crate::{Problem, Span};

impl Reader<'_> {
    pub(super) fn header(mut self) {
        self.take_if(|written| matches!(written, "δ" | "delta" | "state" | "State"));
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

    pub(super) fn row(mut self, kind: &mut Option<Kind>) {
        let mut is_start = false;
        let mut is_final = false;
        while let Some(mark) = self.take_if(|written| matches!(written, "→" | "->" | ">" | "*")) {
            if mark.span.of(self.text) == "*" {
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
        let outcome = self.cells(from, kind);
        self.finish(head, arrow, outcome);
    }

    fn cells(&mut self, from: Name, kind: &mut Option<Kind>) -> Parsed<()> {
        let columns = self.machine.symbols.clone();
        for &column in &columns {
            let read = Some(column).filter(|&name| !self.file.names[name].is_empty());
            if self.rest.is_empty() {
                let symbol = read.map_or("ε", |name| &self.file.names[name]);
                return self.expected(&format!("an entry for `{symbol}`, or `-` for none"));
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
