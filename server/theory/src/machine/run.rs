//! Running a machine: a breadth-first search of its configurations.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Kind, Machine, Move};
use crate::graph::{NO_PARENT, path_from_root};
use crate::{Budget, StateId, Terminal};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: StateId,
    /// How much input is read, or the cell under the head.
    pub position: usize,
    /// The stack, top last; or the tape.
    pub memory: Vec<Terminal>,
}

#[derive(Clone, Debug)]
pub struct Run {
    /// `None` if the budget ended first.
    pub accepted: Option<bool>,
    /// An accepting run, or else the one that got furthest.
    pub configurations: Vec<Configuration>,
}

impl Machine {
    /// A configuration that comes round again ends its branch, so a loop is a rejection.
    pub fn run(&self, input: &[Terminal], budget: &mut Budget) -> Run {
        let memory = match self.kind {
            Kind::Finite => Vec::new(),
            Kind::Pushdown { bottom, .. } => Vec::from_iter(bottom),
            Kind::Turing { blank, .. } => [&[blank], input, &[blank]].concat(),
        };
        let is_turing = matches!(self.kind, Kind::Turing { .. });
        // Each configuration, with the index of the one that it came from.
        let mut seen: IndexMap<Configuration, usize, FxBuildHasher> = IndexMap::default();
        for &state in &self.starts {
            let position = usize::from(is_turing);
            seen.insert(Configuration { state, position, memory: memory.clone() }, NO_PARENT);
        }
        let moves_by_state = self.moves_by_state();
        let mut next = 0;
        let mut shown = 0;
        let mut most_read = 0;
        let accepted = loop {
            let Some(now) = seen.get_index(next).map(|(now, _)| now.clone()) else {
                break Some(false);
            };
            if is_turing || now.position >= most_read {
                most_read = now.position;
                shown = next;
            }
            let accepts = match self.kind {
                Kind::Pushdown { by_empty_stack: true, .. } => now.memory.is_empty(),
                _ => self.accepting[now.state],
            };
            if accepts && (is_turing || now.position == input.len()) {
                break Some(true);
            }
            let before = seen.len();
            let moves = &moves_by_state[now.state];
            for &index in moves {
                if let Some(then) = self.after(&now, &self.moves[index], input) {
                    seen.entry(then).or_insert(next);
                }
            }
            let cost = moves.len() + (1 + seen.len() - before) * (20 + now.memory.len() / 2);
            if budget.spend(cost).is_err() {
                break None;
            }
            next += 1;
        };
        Run { accepted, configurations: path_from_root(&seen, shown) }
    }
    /// The configuration after the move, if that applies.
    fn after(&self, now: &Configuration, step: &Move, input: &[Terminal]) -> Option<Configuration> {
        match self.kind {
            Kind::Turing { blank, bounded } => after_on_tape(now, step, blank, bounded),
            Kind::Finite | Kind::Pushdown { .. } => after_on_stack(now, step, input),
        }
    }
}

fn after_on_stack(now: &Configuration, step: &Move, input: &[Terminal]) -> Option<Configuration> {
    let can_read = step.read.is_none_or(|t| input.get(now.position) == Some(&t));
    let can_pop = step.pop.is_none_or(|t| now.memory.last() == Some(&t));
    if !can_read || !can_pop {
        return None;
    }
    let kept = &now.memory[..now.memory.len() - usize::from(step.pop.is_some())];
    Some(Configuration {
        state: step.to,
        position: now.position + usize::from(step.read.is_some()),
        memory: kept.iter().chain(step.write.iter().rev()).copied().collect(),
    })
}

fn after_on_tape(
    now: &Configuration,
    step: &Move,
    blank: Terminal,
    bounded: bool,
) -> Option<Configuration> {
    if step.read != Some(now.memory[now.position]) {
        return None;
    }
    let mut tape = now.memory.clone();
    tape[now.position] = step.write[0];
    let moved = now.position.checked_add_signed(step.shift.into());
    let position = moved.unwrap_or(0);
    let leaves_tape = moved.is_none() || position == tape.len();
    if leaves_tape {
        if bounded {
            return None;
        }
        tape.insert(position, blank);
    }
    Some(Configuration { state: step.to, position, memory: tape })
}
