//! The ambiguity verdict, under the file's precedence declarations.

use sentential_render::prose::{code, counted, listed};
use sentential_theory::ambiguity::{self, Proof, Subject, Verdict, Witness};
use sentential_theory::first::First;
use sentential_theory::lr::Automaton;
use sentential_theory::precedence::{Filtered, Losses, Table};
use sentential_theory::{Exhausted, Nonterminal};

use super::facts::ContextFree;

/// The steps for one LR table, and for the grammar that precedence leaves, at effort 1.
pub(crate) const TABLE_STEPS: u64 = 60_000_000;

/// The kinds of LR table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrKind {
    Slr1,
    Lalr1,
    /// Knuth's canonical construction.
    Lr1,
    /// LR(1) with its states merged wherever that makes no conflict.
    MinimalLr1,
}

impl LrKind {
    pub const ALL: [(LrKind, &'static str); 4] = [
        (Self::Slr1, "slr1"),
        (Self::Lalr1, "lalr1"),
        (Self::Lr1, "lr1"),
        (Self::MinimalLr1, "minimal-lr1"),
    ];

    /// Of the class of grammars whose tables of this kind have no conflict.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Slr1 => "SLR(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 | Self::MinimalLr1 => "LR(1)",
        }
    }
}

/// A proof's name in JSON, and in words.
pub(crate) fn proof_names(proof: Proof) -> (String, String) {
    let (name, words) = match proof {
        Proof::Lr(k) => return (format!("lr{k}"), format!("the grammar is LR({k})")),
        Proof::Ll1 => ("ll1", "the grammar is LL(1)"),
        Proof::Lalr1 => ("lalr1", "the grammar is LALR(1)"),
        Proof::Lr1 => ("lr1", "the grammar is LR(1)"),
        Proof::Reversed => ("reversed-lr1", "the grammar is LR(1) when read from right to left"),
        Proof::Finite => ("finite", "the language is finite, and no two derivations agree"),
        Proof::Regular => (
            "regular",
            "no rule embeds itself, and the exact test on finite automata finds no overlap",
        ),
        Proof::Overlap => {
            ("overlap", "no two alternatives overlap, and no body can be split in two ways")
        }
        Proof::Noncanonical => {
            ("noncanonical", "two LR parsers that part at a conflict never both accept")
        }
    };
    (name.to_owned(), words.to_owned())
}

impl ContextFree<'_> {
    pub(crate) fn build_table(&self, kind: LrKind) -> Result<Table, Exhausted> {
        let budget = &mut self.document.budget(TABLE_STEPS);
        let lr0 = Automaton::lr0(self.reduced(), budget)?;
        let automaton = match kind {
            LrKind::Slr1 | LrKind::Lalr1 => lr0,
            LrKind::Lr1 => lr0.canonical(budget)?,
            LrKind::MinimalLr1 => lr0.split(budget)?,
        };
        let lookaheads = if kind == LrKind::Slr1 {
            automaton.slr_lookaheads(budget)?
        } else {
            automaton.lalr_lookaheads(budget)?
        };
        Ok(Table::new(automaton, lookaheads, &self.precedence()))
    }

    /// A table without conflicts has one parse for each sequence of its terminals. Over long operators
    /// that is no proof, since one text may be cut into them in two ways.
    fn is_settled_by_precedence(&self) -> bool {
        let Ok(Some(table)) = self.resolved_table() else { return false };
        matches!(self.operator_table(), Ok(None)) && table.conflicts().next().is_none()
    }

    pub(crate) fn decide(&self) -> Verdict {
        let (effort, cancel) = (self.document.settings.effort, &self.document.cancel);
        let unknown = Verdict::Unknown { checked_length: None, samples: 0 };
        if self.is_settled_by_precedence() {
            return Verdict::Unambiguous(Proof::Lalr1);
        }
        match self.filtered() {
            Ok(None) => {
                let sets = self.reduced_sets();
                ambiguity::decide_with(self.reduced(), (&sets.first, &sets.follow), effort, cancel)
            }
            Ok(Some(filtered)) => match ambiguity::decide(&filtered.grammar, effort, cancel) {
                Verdict::Ambiguous(found) => {
                    let witnesses = ambiguity::distinct(
                        found
                            .iter()
                            .filter_map(|witness| filtered.witness(self.reduced(), witness))
                            .collect(),
                    );
                    if witnesses.is_empty() { unknown } else { Verdict::Ambiguous(witnesses) }
                }
                other => other,
            },
            Err(Exhausted) => unknown,
        }
    }

    /// Whether the verdict holds only because precedence rules some trees out.
    pub fn relies_on_precedence(&self) -> bool {
        !matches!(self.verdict(), Verdict::Ambiguous(_))
            && matches!(self.resolved_table(), Ok(Some(_)))
    }

    /// The named nonterminals that the classes and the verdict leave out, since no sentence needs them.
    pub fn dropped(&self) -> Vec<Nonterminal> {
        if self.is_empty() {
            return Vec::new();
        }
        let is_useless = |n: &Nonterminal| self.reduced().alternatives(*n).is_empty();
        self.model.defined().chain(self.model.undefined()).filter(is_useless).collect()
    }

    /// What a verdict must add if it is not about all that the file has, each part after a comma.
    pub fn scope(&self) -> String {
        let mut scope = String::new();
        if !self.file.is_whole() {
            scope.push_str(", as far as the file could be read");
        }
        let dropped = self.dropped();
        if !dropped.is_empty() {
            let what = if self.document.is_regular_definition() { "unused" } else { "useless" };
            scope.push_str(&format!(", without the {what} {}", self.names(dropped)));
        }
        scope
    }

    /// The same as a sentence of its own, to stand below a table.
    pub fn scope_remark(&self) -> Option<String> {
        let scope = self.scope();
        (!scope.is_empty()).then(|| format!("This is about the grammar{}.", &scope[1..]))
    }

    /// Runs a search on the trees that precedence allows, and gives its witnesses in our symbols.
    /// The search also gets the grammar of those trees, if precedence rules any out.
    pub fn search(
        &self,
        run: impl FnOnce(&Subject, Option<&Filtered>) -> Vec<Witness>,
    ) -> Vec<Witness> {
        match self.filtered() {
            Ok(None) => run(&Subject::new(self.reduced(), &self.reduced_sets().first), None),
            Ok(Some(filtered)) => {
                let found = run(
                    &Subject::new(&filtered.grammar, &First::new(&filtered.grammar)),
                    Some(filtered),
                );
                found
                    .iter()
                    .filter_map(|witness| filtered.witness(self.reduced(), witness))
                    .collect()
            }
            Err(Exhausted) => Vec::new(),
        }
    }
}

/// What is known of the sentences that precedence rejects, if it rules any tree out.
pub(crate) fn losses_text(cf: ContextFree) -> Option<String> {
    let unknown = "whether the precedence declarations reject a sentence is unknown";
    match cf.losses() {
        Losses::None => None,
        Losses::Sentence { sentence, .. } => Some(format!(
            "the precedence declarations reject {}, which the rules derive",
            code(cf.sentence(sentence))
        )),
        Losses::Unknown { checked_length: None } => Some(unknown.to_owned()),
        &Losses::Unknown { checked_length: Some(length) } => {
            Some(format!("{unknown}; they reject none of up to {}", counted(length, "terminal")))
        }
    }
}

/// The verdict in lines of text.
pub(crate) fn ambiguity_text(cf: ContextFree) -> Vec<String> {
    let given = if cf.relies_on_precedence() { ", given the precedence declarations" } else { "" };
    let scope = cf.scope();
    match cf.verdict() {
        Verdict::Ambiguous(witnesses) => {
            let others = listed(
                witnesses[1..].iter().map(|witness| code(cf.sentence(&witness.sentence))),
                8,
                "and",
            );
            let others =
                (witnesses.len() > 1).then(|| format!("other ambiguities show in {others}"));
            [
                format!("ambiguous{scope}: {}", code(cf.sentence(&witnesses[0].sentence))),
                cf.witness_text(&witnesses[0]),
            ]
            .into_iter()
            .chain(others)
            .collect()
        }
        &Verdict::Unambiguous(proof) => {
            let why = if cf.is_empty() {
                "the language is empty".to_owned()
            } else {
                proof_names(proof).1
            };
            // What was not read may be ambiguous.
            let doubt = if cf.file.is_whole() { "" } else { "unknown; " };
            vec![format!("{doubt}unambiguous{given}{scope}: {why}")]
        }
        &Verdict::Unknown { checked_length, samples } => {
            vec![format!("unknown{given}{scope}: {}", how_far(checked_length, samples))]
        }
    }
}

pub(crate) fn how_far(checked_length: Option<usize>, samples: u64) -> String {
    let sampled = counted(samples as usize, "sampled phrase");
    match checked_length {
        Some(length) => format!(
            "no sentence of up to {} has two trees, nor had any of {sampled}",
            counted(length, "terminal")
        ),
        None if samples == 0 => {
            "the LR table that precedence needs is too large to build within the budget".to_owned()
        }
        None => format!("{sampled} gave no witness that is small enough to show"),
    }
}
