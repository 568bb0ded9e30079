//! The language of a file of each kind.

use super::productions::{CONVERSION_STEPS, Language};
use crate::model::document::{Content, Document};
use crate::model::grammar::view::Rules;
use crate::model::refusal::Refusal;

/// The sentences that `parse` accepts.
pub(crate) fn language_of(document: &Document) -> Result<Language, Refusal> {
    document.ensure_whole()?;
    match &document.content {
        Content::Machine(automaton) => {
            Ok(automaton.language(&mut document.budget(CONVERSION_STEPS))?)
        }
        Content::Pattern(pattern) => Ok(pattern.language()),
        _ => of_rules(document.whole()?),
    }
}

/// The same with productions that have just those sentences, and so need no test.
pub(crate) fn grammar_of(document: &Document) -> Result<Language, Refusal> {
    document.ensure_whole()?;
    let budget = &mut document.budget(CONVERSION_STEPS);
    match &document.content {
        Content::Machine(automaton) if automaton.machine.tape_count() > 1 => {
            Err(Refusal::Unsuitable(
                "a grammar is built only for a Turing machine with one tape".to_owned(),
            ))
        }
        Content::Machine(automaton) => Ok(automaton.grammar(budget)?),
        Content::Pattern(pattern) => Ok(pattern.grammar(budget)?),
        _ => language_of(document),
    }
}

fn of_rules(rules: Rules) -> Result<Language, Refusal> {
    let model = rules.model;
    let name = |n| {
        if model.is_helper(n) {
            format!("{}_part", model.owner(n).name)
        } else {
            model.nonterminals[n].name.clone()
        }
    };
    let of_productions = Language {
        letters: model.terminals.clone(),
        characters: rules.characters,
        glued: rules.glued,
        names: model.all().map(name).collect(),
        start: model.start,
        productions: model.productions.clone(),
        test: None,
    };
    let Some(cf) = rules.context_free() else { return Ok(of_productions) };
    let (grammar, names) = match cf.narrowed()? {
        Some(filtered) => {
            (&filtered.grammar, filtered.nonterminals.iter().map(|&n| name(n)).collect())
        }
        None if cf.modal().is_some() => (cf.reduced(), of_productions.names.clone()),
        None => return Ok(of_productions),
    };
    Ok(of_productions.with(&cf.without_idle_tokens(grammar), names))
}
