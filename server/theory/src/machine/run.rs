//! Running a machine: a breadth-first search of its configurations.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Kind, Machine, Move};
use crate::{Budget, Terminal};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: usize,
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
        let start = |&state: &usize| {
            (
                Configuration { state, position: usize::from(is_turing), memory: memory.clone() },
                usize::MAX,
            )
        };
        let mut seen: IndexMap<Configuration, usize, FxBuildHasher> =
            self.starts.iter().map(start).collect();
        let by_state = self.moves_by_state();
        let mut next = 0;
        let mut furthest = (0, 0);
        let accepted = loop {
            let Some(now) = seen.get_index(next).map(|(now, _)| now.clone()) else {
                break Some(false);
            };
            furthest = furthest.max((if is_turing { 0 } else { now.position }, next));
            let accepts = match self.kind {
                Kind::Pushdown { by_empty_stack: true, .. } => now.memory.is_empty(),
                _ => self.accepting[now.state],
            };
            if accepts && (is_turing || now.position == input.len()) {
                furthest.1 = next;
                break Some(true);
            }
            let before = seen.len();
            let own = &by_state[now.state];
            for then in own.iter().filter_map(|&index| self.after(&now, &self.moves[index], input))
            {
                seen.entry(then).or_insert(next);
            }
            if budget
                .spend(own.len() + (1 + seen.len() - before) * (20 + now.memory.len() / 2))
                .is_err()
            {
                break None;
            }
            next += 1;
        };
        let back = std::iter::successors(seen.get_index(furthest.1), |&(_, &parent)| {
            seen.get_index(parent)
        });
        Run {
            accepted,
            configurations: back
                .map(|(own, _)| own.clone())
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect(),
        }
    }

    fn after(&self, now: &Configuration, own: &Move, input: &[Terminal]) -> Option<Configuration> {
        let Kind::Turing { blank, bounded } = self.kind else {
            if !own.read.is_none_or(|t| input.get(now.position) == Some(&t))
                || !own.pop.is_none_or(|t| now.memory.last() == Some(&t))
            {
                return None;
            }
            let kept = &now.memory[..now.memory.len() - usize::from(own.pop.is_some())];
            return Some(Configuration {
                state: own.to,
                position: now.position + usize::from(own.read.is_some()),
                memory: kept.iter().chain(own.write.iter().rev()).copied().collect(),
            });
        };
        let mut memory =
            (own.read == Some(now.memory[now.position])).then(|| now.memory.clone())?;
        memory[now.position] = own.write[0];
        let position = now.position.checked_add_signed(own.shift.into());
        match position {
            Some(position) if position < memory.len() => {}
            _ if bounded => return None,
            _ => memory.insert(position.unwrap_or(0), blank),
        }
        Some(Configuration { state: own.to, position: position.unwrap_or(0), memory })
    }
}
