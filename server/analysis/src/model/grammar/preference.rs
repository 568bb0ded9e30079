//! Which of several trees ANTLR takes: at each decision, the first alternative that leads to a parse.

use std::sync::{Mutex, PoisonError};

use sentential_theory::ambiguity::Witness;
use sentential_theory::parse::{Count, Parser};
use sentential_theory::precedence::Fixity;
use sentential_theory::tree::{MAX_NODES, Node, Tree};
use sentential_theory::{Grammar, Symbol, Terminal};

use super::view::ContextFree;

/// The most trees of one sentence that are compared.
pub(crate) const MAX_COMPARED: usize = 200;

/// What is left to do in a walk through a tree.
enum Task {
    Visit(usize),
    Decide(usize),
}

impl ContextFree<'_> {
    /// The numbers of the alternatives that ANTLR picks, in the order in which it meets them. Of two
    /// trees for one sentence, it prefers the one whose list comes first.
    pub fn decisions(&self, tree: &Tree) -> Vec<usize> {
        const GO_ON: usize = 0;
        const STOP: usize = 1;
        let (grammar, choices) = (self.grammar, &self.model.choices);
        let ends = tree.ends(grammar);
        let children = |at: usize| -> Vec<usize> {
            let all = std::iter::successors(Some(at + 1), |&child| ends.get(child).copied());
            all.take(tree.0[at].body(grammar).len()).collect()
        };
        let mut decisions = Vec::new();
        let mut todo = vec![Task::Visit(0)];
        while let Some(task) = todo.pop() {
            let mut at = match task {
                Task::Visit(at) => at,
                Task::Decide(number) => {
                    decisions.push(number);
                    continue;
                }
            };
            // A left-recursive rule is an operand and then a loop of operators, the binary ones first.
            todo.push(Task::Decide(STOP));
            while let Node::Branch(id) = tree.0[at] {
                let offset = match choices.fixities.get(&id) {
                    Some(Fixity::Binary { .. }) => 0,
                    Some(Fixity::Suffix) => grammar.id_count(),
                    Some(Fixity::Prefix) | None => {
                        let is_lazy = choices.lazy.contains(&grammar[id].head);
                        decisions.push(if is_lazy {
                            grammar.id_count() - id.index()
                        } else {
                            id.index()
                        });
                        todo.extend(children(at).into_iter().rev().map(Task::Visit));
                        break;
                    }
                };
                todo.extend(children(at).into_iter().skip(1).rev().map(Task::Visit));
                todo.extend([Task::Decide(offset + id.index()), Task::Decide(GO_ON)]);
                at += 1;
            }
        }
        decisions
    }

    /// The witness with the tree first that ANTLR prefers.
    pub fn preferred_first(&self, mut witness: Witness) -> Witness {
        if self.file.recogniser.is_some()
            && self.decisions(&witness.trees[1]) < self.decisions(&witness.trees[0])
        {
            witness.trees.reverse();
            witness.phrases.reverse();
        }
        witness
    }

    /// How many trees of the sentence were compared, and ANTLR's if that is all of them.
    pub fn taken_tree(&self, sentence: &[Terminal]) -> Option<(usize, Option<Tree>)> {
        const STEPS: u64 = 5_000_000;
        let filtered = self.filtered().ok()??;
        let parsers = self
            .lowered
            .parsers
            .get_or_init(|| Mutex::new(filtered.parts().iter().map(Parser::new).collect()));
        let budget = &mut self.input.budget(STEPS);
        for parser in parsers.lock().unwrap_or_else(PoisonError::into_inner).iter_mut() {
            let Ok(forest) = parser.parse(sentence, budget).ok()? else { continue };
            let (count, trees) = forest.trees(MAX_COMPARED, MAX_NODES as usize);
            let is_all = count == Count::Finite(trees.len().into());
            let best = trees
                .iter()
                .map(|tree| filtered.tree(tree))
                .min_by_key(|tree| self.decisions(tree));
            return Some((
                if is_all { trees.len() } else { MAX_COMPARED },
                best.filter(|_| is_all),
            ));
        }
        None
    }

    /// The grammar as ANTLR checks it, in which `EOF` is the last terminal.
    pub fn with_end_as_terminal(&self) -> (Grammar, Terminal) {
        let (count, end) = (self.grammar.terminal_count(), self.model.choices.end);
        if let Some(Symbol::T(t)) = end {
            return (self.grammar.with_bodies(count + 1, |_, body| body.into()), t);
        }
        let t = Terminal::new(count);
        let replaced = |&symbol: &Symbol| if Some(symbol) == end { Symbol::T(t) } else { symbol };
        (self.grammar.with_bodies(count + 1, |_, body| body.iter().map(replaced).collect()), t)
    }
}
