//! All runs of a machine on a sentence: as sets of states, or as a tree of configurations.

use sentential_render::prose::{code, counted};
use sentential_render::{Block, Drawing, Page, Table, Vertex};
use sentential_theory::machine::{Branch, End, Kind};
use sentential_theory::{Budget, Terminal};

use super::tables::fits;
use crate::commands::convert::given::given_automaton;
use crate::language::claims::sentence_in;
use crate::language::outcome::{Detail, quoted_word};
use crate::language::productions::CONVERSION_STEPS;
use crate::language::trial::Trial;
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

/// The most configurations in a tree.
const MAX_BRANCHES: usize = 150;

pub(super) fn run_page(document: &Document, text: &str) -> Result<Page, Refusal> {
    document.ensure_whole()?;
    let budget = &mut document.budget(CONVERSION_STEPS);
    let mut page = Page::default();
    let named = match document.automaton() {
        Some(automaton) => automaton.named.clone(),
        None if document.level() == Some(3) => given_automaton(document, Some(&mut page), budget)?,
        None => {
            return Err(Refusal::Unsuitable(
                "this needs a machine; convert the file to one".to_owned(),
            ));
        }
    };
    let tokens = named.alphabet().tokeniser().read(&sentence_in(document, text));
    let foreign = tokens.terminals.iter().find(|t| !named.input.contains(t));
    if let Some(word) = foreign.map(|t| &named.letters[t.index()].text).or(tokens.unknown.as_ref())
    {
        return Err(Refusal::Unsuitable(format!("{} is not an input symbol", quoted_word(word))));
    }
    if named.machine.kind == Kind::Finite {
        add_sets(&mut page, &named, &tokens.terminals, budget)?;
        return Ok(page);
    }
    let branches = named.machine.branches(&tokens.terminals, MAX_BRANCHES);
    page.add(Block::Trees(drawings(&named, &branches, &tokens.terminals)));
    if branches.iter().any(|branch| branch.end == Some(End::Open)) {
        page.text(format!("The tree is cut off at {}.", counted(branches.len(), "configuration")));
    }
    page.text(Trial::new(document)?.run(text, Detail::default()).summary);
    Ok(page)
}

fn add_sets(
    page: &mut Page,
    named: &NamedMachine,
    input: &[Terminal],
    budget: &mut Budget,
) -> Result<(), Refusal> {
    fits(input.len() * 20, 3)?;
    let mut sets = Vec::new();
    let is_accepted =
        named.machine.nfa().run(input, budget, |states| sets.push(states.to_vec()))?;
    let row = |(count, set): (usize, &Vec<_>)| {
        let [read, left] =
            [&input[..count], &input[count..]].map(|part| named.alphabet().sentence(part));
        [read, left, named.set_name(set)]
    };
    page.add(Block::Table(Table::new(
        ["Read", "Left", "States"],
        sets.iter().enumerate().map(row),
    )));
    let last = sets.last().map_or(&[][..], Vec::as_slice);
    page.text(match last.iter().find(|&&state| named.machine.accepting[state]) {
        Some(&state) if is_accepted => {
            format!("accepted: the last set has {}, which is final", code(&named.states[state]))
        }
        _ if last.is_empty() => "rejected: no state is left".to_owned(),
        _ => "rejected: no state of the last set is final".to_owned(),
    });
    Ok(())
}

/// One for each start state. The runs that accept are marked.
fn drawings(named: &NamedMachine, branches: &[Branch], input: &[Terminal]) -> Vec<Drawing> {
    let mut accepts: Vec<bool> =
        branches.iter().map(|branch| branch.end == Some(End::Accepts)).collect();
    for (index, branch) in branches.iter().enumerate().rev() {
        if let Some(parent) = branch.parent {
            accepts[parent] |= accepts[index];
        }
    }
    let mut drawings: Vec<Drawing> = Vec::new();
    // For each branch, its drawing and its vertex there.
    let mut places: Vec<(usize, usize)> = Vec::new();
    for (branch, marked) in branches.iter().zip(accepts) {
        let end = match branch.end {
            Some(End::Accepts) => " accepts",
            Some(End::Stuck) => " stuck",
            Some(End::Repeats) => " seen before",
            Some(End::Open) => " …",
            None => "",
        };
        let label =
            format!("({}){end}", named.configuration(&branch.configuration, input).join(", "));
        let (drawing, parent) = match branch.parent {
            Some(parent) => (places[parent].0, Some(places[parent].1)),
            None => (drawings.len(), None),
        };
        drawings.resize_with(drawings.len().max(drawing + 1), Drawing::default);
        places.push((
            drawing,
            drawings[drawing].add(parent, Vertex { label, marked, ..Vertex::default() }),
        ));
    }
    drawings
}
