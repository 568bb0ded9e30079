//! The Myhill–Nerode classes of a regular language.

use sentential_render::{Block, Page};
use sentential_theory::StateId;
use sentential_theory::finite::Dfa;

use crate::commands::convert::expression::{eliminate, notation_for};
use crate::commands::convert::finite::distinctions;
use crate::commands::convert::given::given_automaton;
use crate::commands::convert::kinds::Approach;
use crate::language::productions::CONVERSION_STEPS;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

pub(super) fn classes_page(document: &Document) -> Result<Page, Refusal> {
    let budget = &mut document.budget(CONVERSION_STEPS);
    let given = given_automaton(document, None, budget)?;
    let dfa =
        Dfa::of_subsets(&given.machine.nfa(), given.letters.len(), budget)?.0.minimal(budget)?;
    let mut named =
        given.with_nfa(&dfa.to_total_nfa(), dfa.states().map(|_| String::new()).collect());
    named.ensure_small()?;
    let name = |state| format!("[{}]", given.alphabet().sentence(&dfa.path_to(state)));
    named.states = dfa.states().map(name).collect();

    let mut table = named.table();
    table.header.push("Its strings".to_owned());
    let notation = notation_for(document, Approach::Textbook);
    for (state, row) in dfa.states().zip(&mut table.rows) {
        let mut alone = named.clone();
        alone.machine.accepting = dfa.states().map(|other| other == state).collect();
        let strings =
            budget.lend(CONVERSION_STEPS / 100, |budget| eliminate(&alone, notation, None, budget));
        row.push(strings.ok().filter(|text| text.len() <= 400).unwrap_or_else(|| "…".to_owned()));
    }
    let mut page = Page::default();
    page.text(format!(
        "Two strings are in one class if no ending puts just one of them into the language. There \
         {} {}, each named after its first string. Those with `*` make up the language.",
        if dfa.len() == 1 { "is" } else { "are" },
        if dfa.len() == 1 { "1 class".to_owned() } else { format!("{} classes", dfa.len()) }
    ))
    .add(Block::Table(table));
    if dfa.len() > 1 {
        let states: Vec<StateId> = dfa.states().collect();
        page.heading("The endings that tell them apart")
            .add(Block::Table(distinctions(&dfa, &named, &states)));
    }
    Ok(page)
}
