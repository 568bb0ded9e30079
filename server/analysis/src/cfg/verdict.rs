//! The ambiguity verdict, under the file's precedence declarations.

use rustc_hash::FxHashMap;
use sentential_syntax::cfg::DirectiveKind;
use sentential_theory::Exhausted;
use sentential_theory::ambiguity::{self, Proof, Subject, Verdict, Witness};
use sentential_theory::first::First;
use sentential_theory::lr::Automaton;
use sentential_theory::precedence::{Associativity, Filtered, Precedence, Table};

use super::ContextFree;
use crate::prose::{code, counted, listed};

/// The steps for one LR table, and for the grammar that precedence leaves, at effort 1.
pub(crate) const TABLE_STEPS: u64 = 60_000_000;

/// The kinds of LR table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrKind {
    Slr1,
    Lalr1,
    Lr1,
}

impl LrKind {
    pub const ALL: [(LrKind, &'static str); 3] =
        [(Self::Slr1, "slr1"), (Self::Lalr1, "lalr1"), (Self::Lr1, "lr1")];

    pub(crate) fn name(self) -> &'static str {
        ["SLR(1)", "LALR(1)", "LR(1)"][self as usize]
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
    /// As in yacc, a production has the precedence of its `%prec`, or else of its last terminal.
    pub fn precedence(&self) -> Precedence {
        let mut declared = FxHashMap::default();
        for (level, directive) in self
            .file
            .directives
            .iter()
            .filter(|directive| directive.kind.is_precedence())
            .enumerate()
        {
            let associativity = match directive.kind {
                DirectiveKind::Left => Associativity::Left,
                DirectiveKind::Right => Associativity::Right,
                DirectiveKind::Nonassoc => Associativity::Neither,
                _ => Associativity::Unstated,
            };
            declared.extend(
                directive
                    .arguments
                    .iter()
                    .map(|argument| (argument.text.as_str(), (level, associativity))),
            );
        }
        if declared.is_empty() {
            return Precedence::default();
        }
        let terminals: Vec<_> = self
            .model
            .terminals
            .iter()
            .map(|info| declared.get(info.text.as_str()).copied().filter(|_| info.class.is_none()))
            .collect();
        let of_production =
            |(index, production): (usize, &sentential_theory::hierarchy::Rewriting)| match self
                .stated_precedence(index)
            {
                Some((_, name)) => declared.get(&self.file.names[name]).map(|entry| entry.0),
                None => terminals
                    [production.body.iter().rev().find_map(|symbol| symbol.terminal())?.index()]
                .map(|entry| entry.0),
            };
        let productions = self.model.productions.iter().enumerate().map(of_production).collect();
        Precedence { terminals, productions }
    }

    /// The `%prec` of the production with this index.
    pub fn stated_precedence(
        &self,
        index: usize,
    ) -> Option<(sentential_syntax::Span, sentential_syntax::cfg::Name)> {
        let place = self.model.places.get(index)?;
        self.file.rules[place.rule].alternatives[place.alternative?].precedence
    }

    pub(super) fn build_table(&self, kind: LrKind) -> Result<Table, Exhausted> {
        let budget = &mut self.document.budget(TABLE_STEPS);
        let mut automaton = Automaton::lr0(self.reduced(), budget)?;
        if kind == LrKind::Lr1 {
            automaton = automaton.split(budget)?;
        }
        let lookaheads = if kind == LrKind::Slr1 {
            automaton.slr_lookaheads(budget)?
        } else {
            automaton.lalr_lookaheads(budget)?
        };
        Ok(Table::new(automaton, lookaheads, &self.precedence()))
    }

    /// The LALR(1) table, if precedence has taken anything out of it.
    pub fn resolved_table(&self) -> Result<Option<&Table>, Exhausted> {
        match self.file.directives.iter().any(|directive| directive.kind.is_precedence()) {
            true => Ok(Some(self.table(LrKind::Lalr1)?).filter(|table| table.was_resolved())),
            false => Ok(None),
        }
    }

    pub(super) fn build_filtered(&self) -> Result<Option<Filtered>, Exhausted> {
        self.resolved_table()?
            .map(|table| Filtered::new(table, &mut self.document.budget(TABLE_STEPS)))
            .transpose()
    }

    pub(super) fn decide(&self) -> Verdict {
        let (effort, cancel) = (self.document.settings.effort, &self.document.cancel);
        let unknown = Verdict::Unknown { checked_length: None, samples: 0 };
        if self
            .resolved_table()
            .is_ok_and(|table| table.is_some_and(|table| table.conflicts().next().is_none()))
        {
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

/// The verdict in lines of text.
pub(crate) fn ambiguity_text(cf: ContextFree) -> Vec<String> {
    let given = if cf.relies_on_precedence() { ", given the precedence declarations" } else { "" };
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
                format!("ambiguous: {}", code(cf.sentence(&witnesses[0].sentence))),
                cf.witness_text(&witnesses[0]),
            ]
            .into_iter()
            .chain(others)
            .collect()
        }
        Verdict::Unambiguous(_) if cf.is_empty() => {
            vec!["unambiguous: the language is empty".to_owned()]
        }
        &Verdict::Unambiguous(proof) => {
            vec![format!("unambiguous{given}: {}", proof_names(proof).1)]
        }
        &Verdict::Unknown { checked_length, samples } => {
            vec![format!("unknown{given}: {}", how_far(checked_length, samples))]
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
