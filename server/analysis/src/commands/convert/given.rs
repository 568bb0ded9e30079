//! The finite automaton that a course starts from, with the user's names.

use rustc_hash::FxHashSet;
use sentential_render::{Block, Page};
use sentential_theory::finite::Nfa;
use sentential_theory::machine::Kind;
use sentential_theory::{Budget, PerState, StateId, Terminal};

use super::finite::first_automaton;
use crate::language::of_file::language_of;
use crate::language::productions::Language;
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

/// The machine as it is written, the one with a grammar's nonterminals as its states, or else
/// Thompson's. Its letters are just those of its input.
pub(crate) fn given_automaton(
    document: &Document,
    working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<NamedMachine, Refusal> {
    document.ensure_whole()?;
    let is_finite = document.automaton().is_some_and(|one| one.machine.kind == Kind::Finite);
    let linear = match document.automaton().is_some() || document.is_regular_definition() {
        true => None,
        false => of_linear(&language_of(document)?.disjoint()),
    };
    let how = match &linear {
        _ if is_finite => None,
        Some(named) if named.states[named.machine.starts[0]].starts_with("Start") => Some(
            "Each nonterminal is a state, and the start symbol is final. `A -> B a` is a move from \
             B on a to A, and `A -> a` one from a new start state.",
        ),
        Some(_) => Some(
            "Each nonterminal is a state. `A -> a B` is a move from A on a to B, `A -> a` is one to \
             a new final state, and `A -> ε` makes A final.",
        ),
        None if document.regular().is_some() => Some("This is Thompson's construction."),
        None => Some("The rules are not linear, so the states are places in them."),
    };
    let mut named = match linear {
        Some(named) => named,
        None => first_automaton(document, budget)?,
    };
    if let Some(alphabet) = &document.file.alphabet {
        let is_input =
            |t: &Terminal| named.letters[t.index()].text.starts_with(|c| alphabet.contains(c));
        let mut input = named.input.clone();
        input.extend((0..named.letters.len()).map(Terminal::new).filter(is_input));
        input.sort_unstable();
        input.dedup();
        named.input = input;
    }
    let named = named.over_its_input();
    if let Some(page) = working {
        named.ensure_small()?;
        page.heading("The automaton");
        if let Some(how) = how {
            page.text(how);
        }
        page.add(Block::Table(named.table()));
    }
    Ok(named)
}

pub(crate) fn of_linear(language: &Language) -> Option<NamedMachine> {
    let grammar = language.grammar()?;
    let nfa = Nfa::of_linear(&grammar)?;
    let extra = StateId::new(grammar.nonterminal_count());
    let mut names = PerState(language.names.clone());
    let mut taken: FxHashSet<String> = names.iter().cloned().collect();
    let mut fresh = |stem: &str, first: usize| {
        let numbered =
            (first..).map(|n| if n == 0 { stem.to_owned() } else { format!("{stem}{n}") });
        let mut free = numbered.filter(|name| !taken.contains(name));
        let name = free.next().unwrap_or_default();
        taken.insert(name.clone());
        name
    };
    names.push(fresh(if nfa.starts == [extra] { "Start" } else { "F" }, 0));
    while names.len() < nfa.edges.len() {
        let number = names.len() - extra.index();
        names.push(fresh("q", number));
    }
    let named = NamedMachine { states: names, ..NamedMachine::finite(&nfa, &language.letters) };
    Some(named.without_idle_states())
}
