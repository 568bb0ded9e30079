//! The operations on grammars of type 0 and 1, and on those that are to stay regular.

use sentential_syntax::word_for;
use sentential_theory::Budget;
use sentential_theory::hierarchy::Level;
use sentential_theory::joining::{self, Added, Joined, Joint, Operand};

use super::operation::Operation;
use crate::commands::convert::given::of_linear;
use crate::language::productions::Language;
use crate::model::refusal::Refusal;

/// The most files in a concatenation, whose start gets an alternative for each choice of empty ones.
const MAX_OPERANDS: usize = 12;

/// For languages over one alphabet.
fn joined(join: fn(Joint, &[Operand]) -> Joined, joint: Joint, languages: &[Language]) -> Language {
    let mut operands = Vec::new();
    for language in languages {
        let nonterminal_count = language.names.len();
        operands.push(Operand {
            productions: &language.productions,
            start: language.start,
            nonterminal_count,
        });
    }
    let Joined { productions, start, added, .. } = join(joint, &operands);
    let mut names: Vec<String> =
        languages.iter().flat_map(|language| language.names.clone()).collect();
    names.extend(added.iter().map(|&added| match added {
        Added::StandIn(t) => format!("T_{}", word_for(&languages[0].letters[t.index()].text)),
        Added::Start => "S_0".to_owned(),
        Added::More => "X".to_owned(),
    }));
    Language { names, start, productions, ..languages[0].clone() }
}

pub(super) fn of_any_type(
    operation: Operation,
    languages: Vec<Language>,
    budget: &mut Budget,
) -> Result<Language, Refusal> {
    if languages.len() > MAX_OPERANDS {
        return Err(Refusal::Limit(format!(
            "grammars of type 0 and 1 are combined up to the limit of {MAX_OPERANDS} files"
        )));
    }
    let Some(joint) = operation.joint() else {
        let mut reversed = languages[0].clone();
        for production in &mut reversed.productions {
            production.head.reverse();
            production.body.reverse();
        }
        return Ok(reversed);
    };
    let mut operands = Vec::new();
    for language in languages {
        operands.push(language.without_epsilon(budget)?);
    }
    Ok(joined(joining::unrestricted, joint, &operands))
}

/// `None` unless every operand is right-linear or left-linear.
pub(super) fn of_linear_grammars(joint: Joint, languages: &[Language]) -> Option<Language> {
    let mut operands = Vec::new();
    for language in languages {
        if Level::of(&language.productions, language.start) == Level::RightLinear {
            operands.push(language.clone());
            continue;
        }
        let named = of_linear(language)?;
        operands.push(
            language.with(&named.machine.nfa().grammar(language.letters.len()), named.states.0),
        );
    }
    Some(joined(joining::right_linear, joint, &operands))
}
