//! What holds for the lines of a file in any notation: each name is defined once, and only the last
//! line may be a bare expression.

use rustc_hash::FxHashSet;

use crate::ast::file::File;
use crate::ast::rule::{Item, ItemKind, Rule};
use crate::span::line_end_of;
use crate::{Problem, Span};

/// The name of a definition that has none.
const BARE: &str = "expression";

#[derive(Default)]
pub(super) struct Definitions<'a> {
    names: FxHashSet<&'a str>,
    has_lines: bool,
}

impl<'a> Definitions<'a> {
    /// The rule for a line, still without its body. A bare expression has an empty head and arrow.
    pub fn open(
        &mut self,
        text: &'a str,
        [span, head, arrow]: [Span; 3],
        is_last: bool,
        file: &mut File,
    ) -> Option<Rule> {
        self.has_lines = true;
        let name = if head.is_empty() { BARE } else { head.of(text) };
        if head.is_empty() && !is_last {
            let message =
                "expected `name = expression`; only the last line may be a bare expression";
            file.problems
                .push(Problem::syntax(span, message).help("put `#` before a line that is neither"));
            return None;
        }
        if !self.names.insert(name) {
            let problem = Problem::syntax(head, format!("`{name}` is defined twice"));
            file.problems.push(problem.help("join the two with a union, or rename one"));
            return None;
        }
        let head = vec![Item { kind: ItemKind::Nonterminal(file.names.intern(name)), span: head }];
        Some(Rule { span, head, arrow, ..Rule::default() })
    }

    pub fn finish(self, text: &str, file: &mut File) {
        if !self.has_lines {
            let problem = Problem::syntax(Span::at(0), "the file has no expression");
            file.problems.push(problem.help("write one, such as `word = [a-z]+`"));
        }
        "=".clone_into(&mut file.style.arrow);
        file.style.line_end = line_end_of(text);
        file.style.glued = true;
    }
}
