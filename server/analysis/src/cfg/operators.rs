//! The two remedies for an ambiguous operator rule: declaring precedence, and splitting it into levels.

use std::collections::BTreeMap;

use sentential_syntax::{Edit, Span};
use sentential_theory::precedence::Associativity;
use sentential_theory::rewrite::{Stratum, open_ends};
use sentential_theory::{Nonterminal, ProductionId, Terminal};

use super::ContextFree;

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

impl ContextFree<'_> {
    fn with_ends(&self, n: Nonterminal, ends: (bool, bool)) -> impl Iterator<Item = ProductionId> {
        let grammar = self.written;
        grammar.alternatives(n).iter().copied().filter(move |&id| open_ends(grammar, id) == ends)
    }

    fn operator_of(&self, id: ProductionId) -> Option<Terminal> {
        self.written[id].body.iter().find_map(|symbol| symbol.terminal())
    }

    /// The infix alternatives by level: as declared, or else as is the custom. Operators that no
    /// custom knows bind tighter, in the order written.
    pub fn strata(&self, n: Nonterminal) -> Vec<Stratum> {
        let declared = self.precedence().terminals;
        let mut strata: BTreeMap<usize, Stratum> = BTreeMap::new();
        for (index, id) in self.with_ends(n, (true, true)).enumerate() {
            let operator = self.operator_of(id);
            let stated = operator
                .and_then(|t| *declared.get(t.index())?)
                .map(|(level, kind)| (level, kind == Associativity::Right));
            let text =
                operator.map_or(String::new(), |t| self.model.terminal(t).text.to_lowercase());
            let customary =
                CUSTOM.iter().position(|(words, _)| words.split(' ').any(|word| word == text));
            let base = self.file.directives.len();
            let (level, groups_right) = stated
                .or(customary.map(|i| (base + i, CUSTOM[i].1)))
                .unwrap_or((base + CUSTOM.len() + index, false));
            strata
                .entry(level)
                .or_insert(Stratum { productions: Vec::new(), groups_right })
                .productions
                .push(id);
        }
        strata.into_values().collect()
    }

    /// Declarations for the operators of `n` that have none, and the edits that add them.
    pub fn precedence_fix(&self, n: Nonterminal) -> Option<(Vec<String>, Vec<Edit>)> {
        let declared = self.precedence();
        let is_new = |t: &Terminal| declared.terminals.get(t.index()).is_none_or(Option::is_none);
        let (mut lines, mut edits, mut named) = (Vec::new(), Vec::new(), Vec::new());
        let mut declare = |keyword: &str, labels: Vec<&str>| {
            lines.extend((!labels.is_empty()).then(|| format!("{keyword} {}", labels.join(" "))))
        };
        let mut labels = |ids: &mut dyn Iterator<Item = ProductionId>| {
            // The token that decides is the one after the left operand.
            let operators = ids
                .map(|id| {
                    self.written[id].body[usize::from(open_ends(self.written, id).0)].terminal()
                })
                .collect::<Option<Vec<_>>>()?;
            let fresh = operators
                .into_iter()
                .filter(is_new)
                .filter(|t| !named.contains(t) && (named.push(*t), true).1);
            Some(fresh.map(|t| self.model.terminal(t).label.as_str()).collect::<Vec<_>>())
        };
        for stratum in self.strata(n) {
            declare(
                if stratum.groups_right { "right" } else { "left" },
                labels(&mut stratum.productions.iter().copied())?,
            );
        }
        let unary = (1..)
            .map(|i| format!("UNARY{}", "_".repeat(i - 1)))
            .find(|name| self.file.names.get(name).is_none())?;
        let mut prefix = Vec::new();
        for id in self
            .with_ends(n, (false, true))
            .filter(|id| self.stated_precedence(id.index()).is_none())
        {
            match labels(&mut [id].into_iter())
                .filter(|own| !own.is_empty() && self.written[id].body.len() == 2)
            {
                Some(own) => prefix.extend(own),
                None => edits.push(Edit::new(
                    Span::at(self.model.places[id.index()].span.end),
                    format!(" %prec {unary}"),
                )),
            }
        }
        prefix.extend((!edits.is_empty()).then_some(unary.as_str()));
        declare("right", prefix);
        declare("left", labels(&mut self.with_ends(n, (true, false)))?);
        edits.extend(lines.iter().map(|line| self.document.add_directive(line)));
        (!lines.is_empty()).then_some((lines, edits))
    }
}
