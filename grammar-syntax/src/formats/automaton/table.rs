//! Transition tables: a line of symbols, and then a row for each state, marked with `→` and `*`.

use super::Reader;
use crate::ast::machine::Kind;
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
        let marks: Vec<&str> = std::iter::from_fn(|| {
            self.take_if(|written| matches!(written, "→" | "->" | ">" | "*"))
                .map(|token| token.span.of(self.text))
        })
        .collect();
        let head = match self.state() {
            Ok(head) => head,
            Err(problem) => {
                return self.file.problems.push(problem.help(
                    "a row is a state and then one entry for each symbol; put `#` before a line \
                     that is none",
                ));
            }
        };
        let (from, arrow) = (Self::name_of(&head), Span::at(head.span.end));
        self.machine.starts.extend(from.filter(|_| marks.iter().any(|&mark| mark != "*")));
        self.machine.finals.extend(from.filter(|_| marks.contains(&"*")));
        let columns = self.machine.symbols.clone();
        let mut cells = || {
            for &column in &columns {
                let read = Some(column).filter(|&name| !self.file.names[name].is_empty());
                if self.rest.is_empty() {
                    return self.expected(&format!(
                        "an entry for `{}`, or `-` for none",
                        read.map_or("ε", |name| &self.file.names[name])
                    ));
                }
                self.targets(from, read, None, kind)?;
            }
            if self.rest.is_empty() {
                Ok(())
            } else {
                self.expected(&format!(
                    "the end of the row, as the first line names {} columns",
                    columns.len()
                ))
            }
        };
        let outcome = cells();
        self.finish(head, arrow, outcome);
    }
}
