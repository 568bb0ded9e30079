//! Minimisation, by the partition refinement of Hopcroft, "An n log n Algorithm for Minimizing
//! States in a Finite Automaton" (1971).
//!
//! The states start in one block, which is split into those that accept and those that do not.
//! Whenever a terminal leads only some states of a block into another block, the first is split.
//! What is never split, no input tells apart.
//!
//! Of two halves only the smaller is queued to split others, so each state is looked at log n times.
//! The larger keeps the number of the whole. If that is still queued, so is the larger half; if not,
//! the whole has done its splitting, and with the smaller half that implies the larger's.
use std::ops::Range;

use super::Dfa;
use crate::{Budget, Exhausted, PerState, StateId};

impl Dfa {
    /// For each state, a number that it shares with just the states that no input tells from it.
    pub fn equivalence(&self, budget: &mut Budget) -> Result<PerState<u32>, Exhausted> {
        budget.spend(4 * self.table.len())?;
        let predecessors = Predecessors::new(self);
        let mut partition = Partition::new(self.len());
        let mut states: Vec<StateId> =
            self.states().filter(|&state| self.accepting[state]).collect();
        partition.split_by(&states);
        let mut splitter = Vec::new();
        while let Some(block) = partition.splitters.pop() {
            // A copy, because the block may split itself.
            splitter.clear();
            splitter.extend(&partition.order[partition.blocks[block].range.clone()]);
            for t in 0..self.width {
                states.clear();
                for &state in &splitter {
                    states.extend(predecessors.of(state, t));
                }
                budget.spend(splitter.len() + 2 * states.len())?;
                partition.split_by(&states);
            }
        }
        Ok(partition.block_of)
    }

    pub fn minimal(&self, budget: &mut Budget) -> Result<Dfa, Exhausted> {
        let class_of = self.equivalence(budget)?;
        let mut members = vec![StateId::FIRST; self.len()];
        for (state, &class) in class_of.entries() {
            members[class as usize] = state;
        }
        let step = |&class: &u32, successors: &mut Vec<u32>, _: &mut Budget| {
            let member = members[class as usize];
            successors.extend(self.moves(member).map(|(_, to)| class_of[to]));
            Ok(self.accepting[member])
        };
        Ok(Dfa::explore(self.width, class_of[StateId::FIRST], budget, step)?.0)
    }
}

/// The table of a DFA backwards.
struct Predecessors {
    width: usize,
    /// For each state and terminal, where its part of `sources` begins.
    starts: Vec<u32>,
    sources: Vec<StateId>,
}

impl Predecessors {
    /// A counting sort of the moves, by target and terminal.
    fn new(dfa: &Dfa) -> Self {
        let width = dfa.width;
        let cell = |index: usize| dfa.table[index].index() * width + index % width;
        let mut starts = vec![0u32; dfa.table.len() + 1];
        for index in 0..dfa.table.len() {
            starts[cell(index)] += 1;
        }
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut sources = vec![StateId::FIRST; dfa.table.len()];
        for index in 0..dfa.table.len() {
            starts[cell(index)] -= 1;
            sources[starts[cell(index)] as usize] = StateId::new(index / width);
        }
        Predecessors { width, starts, sources }
    }

    fn of(&self, state: StateId, terminal: usize) -> &[StateId] {
        let cell = state.index() * self.width + terminal;
        &self.sources[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}

struct Block {
    /// Its part of [`Partition::order`].
    range: Range<usize>,
    /// How many states at its front are marked, during a split.
    marked: usize,
}

struct Partition {
    /// The states, block by block.
    order: Vec<StateId>,
    /// The index of each state in `order`.
    position: PerState<u32>,
    block_of: PerState<u32>,
    blocks: Vec<Block>,
    /// The blocks that have a marked state.
    touched: Vec<usize>,
    /// The blocks that have yet to split others.
    splitters: Vec<usize>,
}

impl Partition {
    fn new(count: usize) -> Self {
        Partition {
            order: StateId::all(count).collect(),
            position: (0..count as u32).collect(),
            block_of: PerState::filled(0, count),
            blocks: vec![Block { range: 0..count, marked: 0 }],
            touched: Vec::new(),
            splitters: Vec::new(),
        }
    }

    /// Splits each block that has some of these states, but others too. No state may be given twice,
    /// and in a DFA none is: each has one move on a terminal.
    fn split_by(&mut self, states: &[StateId]) {
        for &state in states {
            self.mark(state);
        }
        for index in 0..self.touched.len() {
            self.split_off_marked(self.touched[index]);
        }
        self.touched.clear();
    }

    fn mark(&mut self, state: StateId) {
        let index = self.block_of[state] as usize;
        let block = &mut self.blocks[index];
        if block.marked == 0 {
            self.touched.push(index);
        }
        let from = self.position[state] as usize;
        let to = block.range.start + block.marked;
        self.order.swap(from, to);
        self.position[self.order[from]] = from as u32;
        self.position[state] = to as u32;
        block.marked += 1;
    }

    /// The smaller half becomes the new block.
    fn split_off_marked(&mut self, index: usize) {
        let new = self.blocks.len();
        let block = &mut self.blocks[index];
        let cut = block.range.start + block.marked;
        block.marked = 0;
        let marked = block.range.start..cut;
        let unmarked = cut..block.range.end;
        if unmarked.is_empty() {
            return;
        }
        let [smaller, larger] =
            if marked.len() <= unmarked.len() { [marked, unmarked] } else { [unmarked, marked] };
        block.range = larger;
        for &state in &self.order[smaller.clone()] {
            self.block_of[state] = new as u32;
        }
        self.blocks.push(Block { range: smaller, marked: 0 });
        self.splitters.push(new);
    }
}
