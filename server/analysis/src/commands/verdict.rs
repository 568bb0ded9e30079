//! The ambiguity verdict in words.

use sentential_render::prose::{code, counted, listed};
use sentential_syntax::HeldTo;
use sentential_theory::ambiguity::{Proof, Verdict};
use sentential_theory::precedence::Losses;

use crate::diagnostics::checks::ambiguity_unknown::how_far;
use crate::diagnostics::checks::ambiguous::lexed_text;
use crate::model::grammar::view::ContextFree;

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
    /// What a verdict must add if it is not about all that the file has, each part after a comma.
    pub fn scope(&self) -> String {
        let mut scope = String::new();
        if !self.file.is_whole() {
            scope.push_str(", as far as the file could be read");
        }
        let dropped = self.dropped();
        let entries = self.other_entry_points();
        if self.file.recogniser.is_some() && !entries.is_empty() {
            let (start, others) = (self.name(self.model.start), self.names(entries));
            scope.push_str(&format!(", from {start} alone, and not from {others}"));
        } else if !dropped.is_empty() {
            let what =
                if self.regular.is_some() || self.input.format.held_to == HeldTo::Specification {
                    "unused"
                } else {
                    "useless"
                };
            scope.push_str(&format!(", without the {what} {}", self.names(dropped)));
        }
        scope
    }

    /// The same for the ambiguity verdict, which opaque parts bear on too.
    pub fn verdict_scope(&self) -> String {
        let parts = listed(self.conditions(), 3, "and");
        self.scope()
            + &if parts.is_empty() { parts } else { format!(", depending on the opaque {parts}") }
    }

    /// The same as a sentence of its own, to stand below a table.
    pub fn scope_remark(&self) -> Option<String> {
        let scope = self.scope();
        (!scope.is_empty()).then(|| format!("This is about the grammar{}.", &scope[1..]))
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
    let given = match cf.relies_on_precedence() {
        true if cf.has_precedence() => ", given the precedence declarations",
        true => ", given the order of the operators",
        false => "",
    };
    let scope = cf.verdict_scope();
    match cf.verdict() {
        Verdict::Ambiguous(witnesses) => {
            let mut lines = vec![
                format!("ambiguous{scope}: {}", code(cf.sentence(&witnesses[0].sentence))),
                cf.witness_text(&witnesses[0]),
            ];
            lines.extend(lexed_text(cf, &witnesses[0]));
            if witnesses.len() > 1 {
                let others =
                    witnesses[1..].iter().map(|witness| code(cf.sentence(&witness.sentence)));
                lines.push(format!("other ambiguities show in {}", listed(others, 8, "and")));
            }
            lines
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
            vec![format!("unknown{given}{scope}: {}", how_far(cf, checked_length, samples))]
        }
    }
}
