//! Minimisation round by round, with each state named after those that it merges.

use sentential_render::{Block, Page, Table};
use sentential_theory::finite::{Dfa, Partition};
use sentential_theory::{Budget, PerState, StateId};

use super::finite::distinctions;
use super::subsets::determinised;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

/// The most states that get a table of pairs.
const MAX_PAIRED: usize = 20;

/// The trap stays, so the result is total.
pub(super) fn minimised(
    given: &NamedMachine,
    mut working: Option<&mut Page>,
    budget: &mut Budget,
) -> Result<NamedMachine, Refusal> {
    let (dfa, names) = determinised(given, working.as_deref_mut(), budget)?;
    let rounds = dfa.rounds(budget)?;
    let last = &rounds[rounds.len() - 1];
    let mut named = given.with_nfa(&dfa.to_total_nfa(), names);
    // Sets of sets are hard to read.
    let merges = classes(last, &[]).len() < dfa.len();
    if merges && has_sets(&named) {
        let letters = dfa.states().map(lettered).collect();
        let sets = std::mem::replace(&mut named.states, letters);
        if let Some(page) = &mut working {
            let rows = named.states.iter().zip(sets).map(|(letter, set)| [letter.clone(), set]);
            page.heading("Shorter names").add(Block::Table(Table::new(["Name", "State"], rows)));
        }
    }
    // The members of a class stand in the order of the file.
    let place = |name: &String| given.states.iter().position(|own| own == name);
    let places: Vec<Option<usize>> = match given.is_dfa() && given.states.len() <= 1000 {
        true => named.states.iter().map(place).collect(),
        false => Vec::new(),
    };
    if let Some(page) = working {
        page.heading("The rounds")
            .text(
                "A class is split where some symbol takes its states to different classes of the \
                 round before. In round k, no input of k symbols or fewer tells a class's states \
                 apart.",
            )
            .add(Block::Table(rounds_table(&named, &dfa, &rounds, &places)));
        if (2..=MAX_PAIRED).contains(&dfa.len()) {
            let mut states: Vec<StateId> = dfa.states().collect();
            states.sort_by_key(|state| {
                places.get(state.index()).copied().flatten().unwrap_or(usize::MAX)
            });
            let sorted = NamedMachine {
                states: states.iter().map(|&state| named.states[state].clone()).collect(),
                ..named.clone()
            };
            page.heading("The same as a table of pairs")
                .text("Each cell has a shortest input that tells two states apart. Those with = are merged.")
                .add(Block::Table(distinctions(&dfa, &sorted, &states)));
        }
    }
    let name = |members: &Vec<StateId>| match members[..] {
        [only] => named.states[only].clone(),
        _ => named.set_name(members),
    };
    Ok(given.with_nfa(&dfa.quotient(last), classes(last, &places).iter().map(name).collect()))
}

fn has_sets(named: &NamedMachine) -> bool {
    named.states.iter().any(|name| name.starts_with(['{', '(', '∅']))
}

/// `A` to `Z`, and then `A1` and so on.
fn lettered(state: StateId) -> String {
    let letter = char::from(b'A' + (state.index() % 26) as u8);
    match state.index() / 26 {
        0 => letter.to_string(),
        number => format!("{letter}{number}"),
    }
}

fn classes(partition: &Partition, places: &[Option<usize>]) -> PerState<Vec<StateId>> {
    let mut classes: PerState<Vec<StateId>> = PerState::default();
    for (state, &class) in partition.entries() {
        if class.index() == classes.len() {
            classes.push(Vec::new());
        }
        classes[class].push(state);
    }
    for members in classes.iter_mut() {
        members.sort_by_key(|state| {
            places.get(state.index()).copied().flatten().unwrap_or(usize::MAX)
        });
    }
    classes
}

fn rounds_table(
    named: &NamedMachine,
    dfa: &Dfa,
    rounds: &[Partition],
    places: &[Option<usize>],
) -> Table {
    let mut rows = Vec::new();
    for (number, round) in rounds.iter().chain(rounds.last()).enumerate() {
        let class = |members: &Vec<StateId>| {
            let set = named.set_name(members);
            if has_sets(named) { format!("[{}]", &set[1..set.len() - 1]) } else { set }
        };
        let sets: Vec<String> = classes(round, places).iter().map(class).collect();
        let why = match number.checked_sub(1) {
            None => "final, or not".to_owned(),
            Some(_) if number == rounds.len() => "nothing changes".to_owned(),
            Some(earlier) => splits(named, dfa, &rounds[earlier], round).join("; "),
        };
        rows.push([number.to_string(), sets.join(" "), why]);
    }
    Table::new(["Round", "Classes", "Why"], rows)
}

/// For each new class, a symbol that parts it from the first state of the class that it was in.
fn splits(named: &NamedMachine, dfa: &Dfa, before: &Partition, after: &Partition) -> Vec<String> {
    let old = classes(before, &[]);
    let name = |state: StateId| &named.states[state];
    let mut reasons = Vec::new();
    for members in classes(after, &[]) {
        let (p, q) = (old[before[members[0]]][0], members[0]);
        if let Some((t, to)) = dfa.moves(p).find(|&(t, to)| before[to] != before[dfa.next(q, t)]) {
            let symbol = named.symbol(Some(t));
            let other = name(dfa.next(q, t));
            reasons.push(format!(
                "on {symbol}, {} goes to {} and {} to {other}",
                name(p),
                name(to),
                name(q)
            ));
        }
    }
    reasons
}
