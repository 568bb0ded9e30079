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
    pub other_tapes: Vec<Tape>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tape {
    pub head: usize,
    pub cells: Vec<Terminal>,
}

impl Tape {
    /// Writes and moves the head. `None` if that would leave a bounded tape.
    fn after(mut self, write: Terminal, shift: i8, blank: Terminal, bounded: bool) -> Option<Tape> {
        self.cells[self.head] = write;
        let moved = self.head.checked_add_signed(shift.into());
        self.head = moved.unwrap_or(0);
        if moved.is_none() || self.head == self.cells.len() {
            if bounded {
                return None;
            }
            self.cells.insert(self.head, blank);
        }
        Some(self)
    }
}

#[derive(Clone, Debug)]
pub struct Run {
    /// `None` if the budget ended first.
    pub accepted: Option<bool>,
    /// An accepting run, or else the one that got furthest.
    pub configurations: Vec<Configuration>,
}

impl Machine {
    pub(super) fn first_configurations(&self, input: &[Terminal]) -> Vec<Configuration> {
        let memory = match self.kind {
            Kind::Finite => Vec::new(),
            Kind::Pushdown { bottom, .. } => Vec::from_iter(bottom),
            Kind::Turing { blank, .. } => [&[blank], input, &[blank]].concat(),
        };
        let is_turing = matches!(self.kind, Kind::Turing { .. });
        // A bound is the same for all tapes.
        let other_tapes = match self.kind {
            Kind::Turing { blank, .. } => {
                vec![Tape { head: 1, cells: vec![blank; memory.len()] }; self.tape_count() - 1]
            }
            _ => Vec::new(),
        };
        let first = |&state: &StateId| Configuration {
            state,
            position: usize::from(is_turing),
            memory: memory.clone(),
            other_tapes: other_tapes.clone(),
        };
        self.starts.iter().map(first).collect()
    }

    pub(super) fn accepts_in(&self, now: &Configuration, input: &[Terminal]) -> bool {
        match self.kind {
            Kind::Turing { .. } => self.accepting[now.state],
            _ if now.position < input.len() => false,
            Kind::Pushdown { by_empty_stack: true, .. } => now.memory.is_empty(),
            _ => self.accepting[now.state],
        }
    }

    pub fn successors(&self, now: &Configuration, input: &[Terminal]) -> Vec<Configuration> {
        let own = self.moves.iter().filter(|step| step.from == now.state);
        own.filter_map(|step| self.after(now, step, input)).collect()
    }

    /// A configuration that comes round again ends its branch, so a loop is a rejection.
    pub fn run(&self, input: &[Terminal], budget: &mut Budget) -> Run {
        let is_turing = matches!(self.kind, Kind::Turing { .. });
        // Each configuration, with the index of the one that it came from.
        let mut seen: IndexMap<Configuration, usize, FxBuildHasher> =
            self.first_configurations(input).into_iter().map(|first| (first, NO_PARENT)).collect();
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
            if self.accepts_in(&now, input) {
                break Some(true);
            }
            let before = seen.len();
            let moves = &moves_by_state[now.state];
            for &index in moves {
                if let Some(then) = self.after(&now, &self.moves[index], input) {
                    seen.entry(then).or_insert(next);
                }
            }
            let cells = now.memory.len()
                + now.other_tapes.iter().map(|tape| tape.cells.len()).sum::<usize>();
            let cost = moves.len() + (1 + seen.len() - before) * (20 + cells / 2);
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
        other_tapes: Vec::new(),
    })
}

fn after_on_tape(
    now: &Configuration,
    step: &Move,
    blank: Terminal,
    bounded: bool,
) -> Option<Configuration> {
    let others = || now.other_tapes.iter().zip(&step.other_tapes);
    if step.read != Some(now.memory[now.position])
        || others().any(|(tape, action)| tape.cells[tape.head] != action.read)
    {
        return None;
    }
    let first = Tape { head: now.position, cells: now.memory.clone() };
    let first = first.after(step.write[0], step.shift, blank, bounded)?;
    let other_tapes = others()
        .map(|(tape, action)| tape.clone().after(action.write, action.shift, blank, bounded));
    Some(Configuration {
        state: step.to,
        position: first.head,
        memory: first.cells,
        other_tapes: other_tapes.collect::<Option<_>>()?,
    })
}
