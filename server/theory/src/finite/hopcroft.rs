//! Minimisation, by Hopcroft's partition refinement.

use super::Dfa;
use crate::{Budget, Exhausted};

impl Dfa {
    /// For each state, a number that it shares with just the states that no input tells from it.
    pub fn equivalence(&self, budget: &mut Budget) -> Result<Vec<u32>, Exhausted> {
        let count = self.len();
        let width = self.width;
        budget.spend(4 * self.table.len())?;
        // The sources of the moves into each state on each terminal, end to end.
        let cell = |index: usize| self.table[index] as usize * width + index % width;
        let mut bounds = vec![0u32; self.table.len() + 1];
        for index in 0..self.table.len() {
            bounds[cell(index)] += 1;
        }
        for i in 1..bounds.len() {
            bounds[i] += bounds[i - 1];
        }
        let mut sources = vec![0u32; self.table.len()];
        for index in 0..self.table.len() {
            bounds[cell(index)] -= 1;
            sources[bounds[cell(index)] as usize] = (index / width) as u32;
        }

        // Each block is a range of `order`, with its marked states in front.
        let (mut order, mut place): (Vec<u32>, Vec<u32>) =
            ((0..count as u32).collect(), (0..count as u32).collect());
        let mut block_of = vec![0u32; count];
        let mut blocks = vec![(0, count as u32)];
        let mut marked = vec![0u32];
        let mut todo = Vec::<u32>::new();
        let mut touched = Vec::new();
        let mut split_by = |states: &[u32],
                            order: &mut [u32],
                            blocks: &mut Vec<(u32, u32)>,
                            todo: &mut Vec<u32>| {
            for &state in states {
                let block = block_of[state as usize] as usize;
                if marked[block] == 0 {
                    touched.push(block);
                }
                let from = place[state as usize];
                let to = blocks[block].0 + marked[block];
                order.swap(from as usize, to as usize);
                (place[order[from as usize] as usize], place[state as usize]) = (from, to);
                marked[block] += 1;
            }
            for block in touched.drain(..) {
                let (start, end) = blocks[block];
                let cut = blocks[block].0 + std::mem::take(&mut marked[block]);
                if cut < end {
                    // The smaller half becomes the new block, and only it needs to split others.
                    let (small, large) = if cut - start <= end - cut {
                        ((start, cut), (cut, end))
                    } else {
                        ((cut, end), (start, cut))
                    };
                    blocks[block] = large;
                    for &state in order[small.0 as usize..small.1 as usize].iter() {
                        block_of[state as usize] = blocks.len() as u32;
                    }
                    todo.push(blocks.len() as u32);
                    blocks.push(small);
                    marked.push(0);
                }
            }
        };
        let mut states: Vec<u32> =
            (0..count as u32).filter(|&state| self.accepting[state as usize]).collect();
        split_by(&states, &mut order, &mut blocks, &mut todo);
        let mut splitter = Vec::new();
        while let Some(block) = todo.pop() {
            let (start, end) = blocks[block as usize];
            splitter.clear();
            splitter.extend(&order[start as usize..end as usize]);
            for t in 0..width {
                states.clear();
                for cell in splitter.iter().map(|&state: &u32| state as usize * width + t) {
                    states.extend(&sources[bounds[cell] as usize..bounds[cell + 1] as usize]);
                }
                budget.spend(splitter.len() + 2 * states.len())?;
                split_by(&states, &mut order, &mut blocks, &mut todo);
            }
        }
        Ok(block_of)
    }

    pub fn minimal(&self, budget: &mut Budget) -> Result<Dfa, Exhausted> {
        let class = self.equivalence(budget)?;
        let mut member = vec![0; self.len()];
        for (state, &class) in class.iter().enumerate() {
            member[class as usize] = state;
        }
        let step = |&own: &u32, successors: &mut Vec<u32>, _: &mut Budget| {
            successors.extend(self.moves(member[own as usize]).map(|(_, to)| class[to]));
            Ok(self.accepting[member[own as usize]])
        };
        Ok(Dfa::explore(self.width, class[0], budget, step)?.0)
    }
}
