//! The two remedies for an ambiguous operator rule: declaring precedence, and splitting it into levels.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use sentential_syntax::ast::Argument;
use sentential_syntax::{Edit, Span};
use sentential_theory::precedence::Associativity;
use sentential_theory::rewrite::{Stratum, open_ends};
use sentential_theory::{Nonterminal, ProductionId};

use crate::model::grammar::view::ContextFree;

/// The customary levels, the loosest first, and whether each groups to the right.
const CUSTOM: [(&str, bool); 13] = [
    (", ;", false),
    ("= := += -= assign", true),
    ("-> => → ⇒ implies", true),
    ("|| or ∨", false),
    ("&& and ∧", false),
    ("|", false),
    ("&", false),
    ("== != <> ≠ eq ne", false),
    ("< > <= >= ≤ ≥ lt gt le ge", false),
    ("<< >>", false),
    ("+ - − plus minus add sub", false),
    ("* / % × ÷ · times div mod mul mult star slash divide", false),
    ("^ ** ↑ pow power", true),
];

fn customary_level(operator: &str) -> Option<usize> {
    let lower = operator.to_lowercase();
    CUSTOM.iter().position(|(words, _)| words.split(' ').any(|word| word == lower))
}

/// Whether an alternative begins with its own head, and whether it ends with it.
type Ends = (bool, bool);
const INFIX: Ends = (true, true);
const PREFIX: Ends = (false, true);
const POSTFIX: Ends = (true, false);

/// A terminal as the user wrote it, even if the file is read by characters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Operator<'a> {
    pub text: &'a str,
    pub label: &'a str,
    /// How many symbols of the body it is.
    length: usize,
}

/// The declarations that a fix adds, the loosest first.
struct NewLevels<'a> {
    taken: IndexSet<&'a str>,
    lines: Vec<String>,
}

impl<'a> NewLevels<'a> {
    /// The labels of those operators that have no precedence yet.
    fn claim(&mut self, operators: impl IntoIterator<Item = Operator<'a>>) -> Vec<&'a str> {
        let mut labels = Vec::new();
        for operator in operators {
            if self.taken.insert(operator.text) {
                labels.push(operator.label);
            }
        }
        labels
    }

    fn declare(&mut self, keyword: &str, labels: &[&str]) {
        if !labels.is_empty() {
            self.lines.push(format!("{keyword} {}", labels.join(" ")));
        }
    }
}

impl<'a> ContextFree<'a> {
    fn with_ends(
        &self,
        n: Nonterminal,
        ends: Ends,
    ) -> impl Iterator<Item = ProductionId> + use<'a> {
        let grammar = self.written;
        grammar.alternatives(n).iter().copied().filter(move |&id| open_ends(grammar, id) == ends)
    }

    /// The terminal at this position of a body. A class is none, as it cannot be declared.
    pub fn operator_at(&self, id: ProductionId, position: usize) -> Option<Operator<'a>> {
        let model = self.model;
        let file = self.file;
        let letter = model.terminal(self.grammar[id].body.get(position)?.terminal()?);
        let literals = model.literals_in(id.index());
        Some(match literals.iter().find(|literal| literal.positions.contains(&position)) {
            Some(literal) => Operator {
                text: &file.names[literal.name],
                label: literal.span.of(self.text),
                length: literal.positions.len(),
            },
            None => Operator { text: &letter.text, label: &letter.label, length: 1 },
        })
    }

    /// The terminal that decides a conflict: the one after the left operand.
    fn deciding_operator(&self, id: ProductionId) -> Option<Operator<'a>> {
        let (has_left_operand, _) = open_ends(self.written, id);
        self.operator_at(id, usize::from(has_left_operand))
    }

    fn deciding_operators(&self, ids: &[ProductionId]) -> Option<Vec<Operator<'a>>> {
        ids.iter().map(|&id| self.deciding_operator(id)).collect()
    }

    /// The infix alternatives by level: as declared, or else as is the custom. Operators that no
    /// custom knows bind tighter, in the order written.
    pub fn strata(&self, n: Nonterminal) -> Vec<Stratum> {
        let declared = self.declarations();
        let base = self.file.directives.len();
        let mut strata: BTreeMap<usize, Stratum> = BTreeMap::new();
        for (index, id) in self.with_ends(n, INFIX).enumerate() {
            let operator = (0..self.written[id].body.len()).find_map(|at| self.operator_at(id, at));
            let text = operator.map_or("", |operator| operator.text);
            let (level, groups_right) = match (declared.get(text), customary_level(text)) {
                (Some(&(level, associativity)), _) => {
                    (level, associativity == Associativity::Right)
                }
                (None, Some(i)) => (base + i, CUSTOM[i].1),
                (None, None) => (base + CUSTOM.len() + index, false),
            };
            let stratum =
                strata.entry(level).or_insert(Stratum { productions: Vec::new(), groups_right });
            stratum.productions.push(id);
        }
        strata.into_values().collect()
    }

    /// Declarations for the operators of `n` that have none, and the edits that add them.
    pub fn precedence_fix(&self, n: Nonterminal) -> Option<(Vec<String>, Vec<Edit>)> {
        let unary = (0..)
            .map(|count| format!("UNARY{}", "_".repeat(count)))
            .find(|name| self.file.names.get(name).is_none())?;
        let mut levels =
            NewLevels { taken: self.declarations().into_keys().collect(), lines: Vec::new() };
        for stratum in self.strata(n) {
            let labels = levels.claim(self.deciding_operators(&stratum.productions)?);
            levels.declare(if stratum.groups_right { "right" } else { "left" }, &labels);
        }

        let mut prefix = Vec::new();
        let mut edits = Vec::new();
        for id in
            self.with_ends(n, PREFIX).filter(|id| self.stated_precedence(id.index()).is_none())
        {
            let operator = self.deciding_operator(id);
            let labels = levels.claim(operator);
            let stands_alone =
                operator.is_some_and(|operator| operator.length + 1 == self.written[id].body.len());
            if stands_alone && !labels.is_empty() {
                prefix.extend(labels);
            } else {
                let end = Span::at(self.model.places[id.index()].span.end);
                edits.push(Edit::new(end, format!(" %prec {unary}")));
            }
        }
        if !edits.is_empty() {
            prefix.push(&unary);
        }
        levels.declare("right", &prefix);

        let postfix: Vec<ProductionId> = self.with_ends(n, POSTFIX).collect();
        let labels = levels.claim(self.deciding_operators(&postfix)?);
        levels.declare("left", &labels);
        if levels.lines.is_empty() {
            return None;
        }
        edits.extend(levels.lines.iter().map(|line| self.add_level(line)));
        edits.sort_by_key(|edit| edit.span);
        Some((levels.lines, edits))
    }

    /// A new level goes above the first declared one that binds tighter by custom, and else below all.
    fn add_level(&self, line: &str) -> Edit {
        let last = self.input.add_directive(line);
        let operator = line.split(' ').nth(1).unwrap_or_default().trim_matches(['\'', '"']);
        let Some(own) = customary_level(operator) else { return last };
        let is_tighter =
            |argument: &Argument| customary_level(&argument.text).is_some_and(|level| level > own);
        let mut declared =
            self.file.directives.iter().filter(|directive| directive.kind.is_precedence());
        match declared.find(|directive| directive.arguments.iter().all(is_tighter)) {
            Some(tighter) => Edit { span: Span::at(tighter.span.start), ..last },
            None => last,
        }
    }
}
