//! yacc's precedence declarations.
//!
//! They take actions out of the LALR(1) table, and so rule out the trees that need those actions.
//! [`Filtered`] is a plain grammar for the trees that remain, so that every search, prover and
//! parser honours precedence without knowing of it.

mod losses;
mod rotation;

use std::cmp::Ordering;

pub use losses::Losses;
pub use rotation::keeps_every_sentence;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ambiguity::Witness;
use crate::first::First;
use crate::lr::{Automaton, Conflict, Lookaheads};
use crate::tree::{Node, Tree};
use crate::{
    Budget, Exhausted, Grammar, Lookahead, Nonterminal, Production, ProductionId, Symbol,
    TerminalSet, graph, useful,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
    /// Only a level is given, so a tie stays a conflict.
    Unstated,
}

/// A higher level binds tighter.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Precedence {
    pub terminals: Vec<Option<(usize, Associativity)>>,
    pub productions: Vec<Option<usize>>,
}

impl Precedence {
    /// Whether the shift stays, and whether the reduction does.
    fn weigh(&self, reduce: ProductionId, lookahead: Lookahead) -> (bool, bool) {
        let terminal = lookahead.and_then(|t| *self.terminals.get(t.index())?);
        let Some(((level, associativity), own)) =
            terminal.zip(self.productions.get(reduce.index()).copied().flatten())
        else {
            return (true, true);
        };
        match (level.cmp(&own), associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => (true, false),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => (false, true),
            (_, Associativity::Neither) => (false, false),
            (_, Associativity::Unstated) => (true, true),
        }
    }
}

/// A reduction that was weighed against a shift, and which of the two stayed.
#[derive(Clone, Copy, Debug)]
pub struct LostAction {
    pub reduce: ProductionId,
    pub lookahead: crate::Terminal,
    pub shifts: bool,
    pub reduces: bool,
}

/// An LR table after precedence has had its say.
#[derive(Clone, Debug)]
pub struct Table {
    pub automaton: Automaton,
    pub lookaheads: Lookaheads,
    /// For each state, the shifts that were taken out; and for each reduction, the lookaheads.
    pub lost_shifts: Vec<TerminalSet>,
    lost_reductions: Lookaheads,
    /// The states that can still be entered.
    live: Vec<bool>,
}

impl Table {
    pub fn new(automaton: Automaton, mut lookaheads: Lookaheads, precedence: &Precedence) -> Table {
        let mut lost_shifts = vec![TerminalSet::default(); automaton.states.len()];
        let mut lost_reductions: Lookaheads =
            lookaheads.iter().map(|sets| vec![TerminalSet::default(); sets.len()]).collect();
        for (index, state) in
            automaton.states.iter().enumerate().filter(|_| !precedence.terminals.is_empty())
        {
            for (i, &id) in state.reductions.iter().enumerate() {
                let mut contested = state.shifts().intersection(&lookaheads[index][i]);
                contested.remove_all(&lost_shifts[index]);
                for lookahead in contested.iter() {
                    let (shifts, reduces) = precedence.weigh(id, lookahead);
                    if !shifts {
                        lost_shifts[index].insert(lookahead);
                    }
                    if !reduces {
                        lost_reductions[index][i].insert(lookahead);
                    }
                }
                lookaheads[index][i].remove_all(&lost_reductions[index][i]);
            }
        }
        let targets = |(state, lost): (&crate::lr::State, &TerminalSet)| {
            state
                .transitions
                .iter()
                .filter(|(symbol, _)| symbol.terminal().is_none_or(|t| !lost.contains(Some(t))))
                .map(|&(_, to)| to as usize)
                .collect()
        };
        let live = graph::reach(
            &automaton.states.iter().zip(&lost_shifts).map(targets).collect::<Vec<_>>(),
            [0],
        );
        Table { automaton, lookaheads, lost_shifts, lost_reductions, live }
    }

    /// Whether precedence took any action out.
    pub fn was_resolved(&self) -> bool {
        self.lost_shifts
            .iter()
            .chain(self.lost_reductions.iter().flatten())
            .any(|lost| !lost.is_empty())
    }

    /// The first action in the parse of a tree that precedence has taken out.
    pub fn first_lost_action(&self, tree: &Tree) -> Option<LostAction> {
        let sentence = tree.sentence();
        let actions = self.automaton.actions(tree);
        let mut shifted = 0;
        for (state, action) in
            self.automaton.states_before(&actions, &sentence).into_iter().zip(actions)
        {
            let next = sentence.get(shifted).copied();
            let shifts = !self.lost_shifts[state].contains(next);
            for (index, &reduce) in self.automaton.states[state].reductions.iter().enumerate() {
                let reduces = self.lookaheads[state][index].contains(next);
                let was_weighed = reduces || self.lost_reductions[state][index].contains(next);
                let is_lost =
                    if action.is_none() { !shifts } else { action == Some(reduce) && !reduces };
                if was_weighed && is_lost {
                    return Some(LostAction { reduce, lookahead: next?, shifts, reduces });
                }
            }
            if action.is_none() {
                shifted += 1;
            }
        }
        None
    }

    /// The productions of the states in which precedence took an action out.
    fn weighed_productions(&self) -> Vec<ProductionId> {
        let mut found: IndexSet<ProductionId, FxBuildHasher> = IndexSet::default();
        for (index, state) in self.automaton.states.iter().enumerate() {
            let lost_reduction = self.lost_reductions[index].iter().any(|lost| !lost.is_empty());
            if lost_reduction || !self.lost_shifts[index].is_empty() {
                found.extend(state.kernel.iter().map(|item| item.production));
                found.extend(&state.reductions);
            }
        }
        found.shift_remove(&self.automaton.accept());
        Vec::from_iter(found)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> + '_ {
        (0..self.live.len()).flat_map(|state| self.conflicts_in(state))
    }

    pub fn conflicts_in(&self, state: usize) -> impl Iterator<Item = Conflict> + '_ {
        let sets = if self.live[state] { &self.lookaheads[state][..] } else { &[] };
        self.automaton.conflicts_in(state, sets).filter_map(|mut conflict| {
            if conflict.rival.is_none() {
                conflict.lookaheads.remove_all(&self.lost_shifts[conflict.state]);
            }
            (!conflict.lookaheads.is_empty()).then_some(conflict)
        })
    }

    /// The lookaheads on which a state has a conflict between a reduction and its rival, which is a
    /// shift if it is `None`. This does not go through the state's conflicts: there can be millions.
    pub fn contested(
        &self,
        state: usize,
        reduce: ProductionId,
        rival: Option<ProductionId>,
    ) -> Option<TerminalSet> {
        if !self.live[state] {
            return None;
        }
        let reductions = &self.automaton.states[state].reductions;
        let lookaheads_of = |id: ProductionId| {
            let index = reductions.iter().position(|&other| other == id)?;
            Some(&self.lookaheads[state][index])
        };
        let reduced_on = lookaheads_of(reduce)?;
        match rival {
            Some(rival) => Some(reduced_on.intersection(lookaheads_of(rival)?)),
            None => {
                let mut shifts = self.automaton.states[state].shifts();
                shifts.remove_all(&self.lost_shifts[state]);
                Some(reduced_on.intersection(&shifts))
            }
        }
    }
}

/// A grammar whose trees match, one to one, the trees that a [`Table`] allows.
///
/// Whether the table allows a node depends on the state in which it begins, and on the token after it.
/// So each nonterminal gets a variant for each such state and each kind of next token, with the
/// productions that are allowed there. A tree of the table fixes all of these, and so has one image.
#[derive(Clone, Debug)]
pub struct Filtered {
    pub grammar: Grammar,
    /// The nonterminal and the production that each of these is a variant of.
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<ProductionId>,
}

/// One bit for each distinct set of lookaheads that some reduction lost.
type Mask = u128;

/// A production as it goes from one state: the sets that must not follow it, and its children.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Way {
    id: ProductionId,
    forbidden: Mask,
    children: Vec<usize>,
}

/// The places where a nonterminal can begin, merged where the table treats them alike.
struct Places {
    heads: Vec<Nonterminal>,
    ways: Vec<Vec<Way>>,
    /// The sets that can matter to what follows the place.
    cares: Vec<Mask>,
    sets: Vec<TerminalSet>,
}

/// A place, the sets that hold the next token, and which of the sets `asked` hold its own first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    place: usize,
    next: Mask,
    asked: Mask,
    first: Mask,
}

impl Places {
    /// Place 0 is the start symbol's.
    fn new(table: &Table, first: &First, budget: &mut Budget) -> Result<Places, Exhausted> {
        let Automaton { grammar, states } = &table.automaton;
        let start = grammar[table.automaton.accept()].nonterminals().map(|n| (0, n));
        let mut gotos: IndexSet<(usize, Nonterminal), FxBuildHasher> = start.collect();
        let mut ways = Vec::<Vec<Way>>::new();
        let mut sets = Vec::new();
        while let Some(&(from, head)) = gotos.get_index(ways.len()) {
            let mut own = Vec::new();
            for &id in grammar.alternatives(head) {
                budget.spend(8 + 4 * grammar[id].body.len())?;
                let mut children = Vec::new();
                let end = grammar[id].body.iter().try_fold(from, |state, &symbol| {
                    children.extend(symbol.nonterminal().map(|n| gotos.insert_full((state, n)).0));
                    states[state].goto(symbol).filter(|_| {
                        symbol
                            .terminal()
                            .is_none_or(|t| !table.lost_shifts[state].contains(Some(t)))
                    })
                });
                let Some(lost) = end.and_then(|end| {
                    Some(
                        &table.lost_reductions[end]
                            [states[end].reductions.binary_search(&id).ok()?],
                    )
                }) else {
                    continue;
                };
                if !lost.is_empty() && !sets.contains(lost) {
                    sets.push(lost.clone());
                }
                let bit = sets
                    .iter()
                    .position(|set| set == lost)
                    .map(|bit| Mask::checked_shl(1, bit as u32).ok_or(Exhausted));
                own.push(Way { id, forbidden: bit.transpose()?.unwrap_or(0), children });
            }
            ways.push(own);
        }

        let mut class = vec![0; ways.len()];
        let merged = loop {
            let mut signatures: IndexSet<(Nonterminal, Vec<Way>), FxBuildHasher> =
                IndexSet::default();
            let in_classes = |way: &Way| Way {
                children: way.children.iter().map(|&child| class[child]).collect(),
                ..*way
            };
            budget.spend(ways.iter().map(|own| 8 + 8 * own.len()).sum())?;
            let refined: Vec<usize> = ways
                .iter()
                .zip(&gotos)
                .map(|(own, &(_, head))| {
                    signatures.insert_full((head, own.iter().map(in_classes).collect())).0
                })
                .collect();
            if std::mem::replace(&mut class, refined) == class {
                break signatures;
            }
        };
        let (heads, ways): (Vec<_>, Vec<_>) = merged.into_iter().unzip();
        let mut cares = vec![0; ways.len()];
        loop {
            budget.spend(ways.iter().map(|own| 1 + own.len()).sum())?;
            let at_end = |way: &Way| {
                let body = &grammar[way.id].body;
                let solid =
                    body.iter().rposition(|&symbol| !first.nullable.has(symbol)).unwrap_or(0);
                let open =
                    body[solid..].iter().filter(|symbol| symbol.nonterminal().is_some()).count();
                way.children
                    .iter()
                    .rev()
                    .take(open)
                    .fold(way.forbidden, |mask, &child| mask | cares[child])
            };
            let grown: Vec<Mask> = ways
                .iter()
                .map(|own| own.iter().map(at_end).fold(0, |all, mask| all | mask))
                .collect();
            if std::mem::replace(&mut cares, grown) == cares {
                return Ok(Places { heads, ways, cares, sets });
            }
        }
    }

    fn holding(&self, lookahead: Lookahead) -> Mask {
        self.sets
            .iter()
            .enumerate()
            .filter(|(_, set)| set.contains(lookahead))
            .fold(0, |mask, (bit, _)| mask | 1 << bit)
    }
}

impl Filtered {
    pub fn new(table: &Table, budget: &mut Budget) -> Result<Filtered, Exhausted> {
        let grammar = &table.automaton.grammar;
        let first = First::new(grammar);
        let places = Places::new(table, &first, budget)?;
        let mut openings: FxHashMap<Nonterminal, Vec<Mask>> = FxHashMap::default();
        let mut variants: IndexSet<Variant, FxBuildHasher> =
            IndexSet::from_iter([Variant { place: 0, next: 0, asked: 0, first: 0 }]);
        let mut productions = Vec::new();
        let mut origins = Vec::new();
        let mut done = 0;
        while let Some(&variant) = variants.get_index(done) {
            for way in
                places.ways[variant.place].iter().filter(|way| way.forbidden & variant.next == 0)
            {
                let body = &grammar[way.id].body;
                // What the symbols before each one want to know of the token that it begins with.
                let mut asked = vec![variant.asked];
                let mut children = way.children.iter();
                for (i, &symbol) in body.iter().enumerate() {
                    let own = symbol
                        .nonterminal()
                        .and_then(|_| children.next())
                        .map_or(0, |&child| places.cares[child]);
                    asked.push(own | if first.nullable.has(symbol) { asked[i] } else { 0 });
                }
                // From the right, so that each symbol knows the token after it.
                let mut partial: Vec<(Mask, Vec<Symbol>)> = vec![(variant.next, Vec::new())];
                let mut children = way.children.iter().rev();
                for (&symbol, &asked) in body.iter().zip(&asked).rev() {
                    budget.spend(partial.len() * (20 + body.len()))?;
                    let Some((n, &place)) =
                        symbol.nonterminal().and_then(|n| Some((n, children.next()?)))
                    else {
                        for (next, symbols) in partial.iter_mut() {
                            *next = places.holding(symbol.terminal());
                            symbols.push(symbol);
                        }
                        continue;
                    };
                    let opening = openings
                        .entry(n)
                        .or_insert_with(|| first.of(n).iter().map(|t| places.holding(t)).collect());
                    for (next, symbols) in std::mem::take(&mut partial) {
                        let values: IndexSet<Mask, FxBuildHasher> = opening
                            .iter()
                            .chain(first.nullable[n].then_some(&next))
                            .map(|mask| mask & asked)
                            .collect();
                        let asked = if values.len() > 1 { asked } else { 0 };
                        for value in values {
                            let next = next
                                & (places.cares[place] | if first.nullable[n] { asked } else { 0 });
                            let child = Nonterminal::new(
                                variants
                                    .insert_full(Variant {
                                        place,
                                        next,
                                        asked,
                                        first: value & asked,
                                    })
                                    .0,
                            );
                            partial.push((value, [&symbols[..], &[Symbol::N(child)]].concat()));
                        }
                    }
                }
                for (_, symbols) in
                    partial.into_iter().filter(|(own, _)| own & variant.asked == variant.first)
                {
                    productions.push(Production {
                        head: Nonterminal::new(done),
                        body: symbols.into_iter().rev().collect(),
                    });
                    origins.push(way.id);
                }
            }
            done += 1;
        }
        let grammar = useful::reduced(&Grammar::new(
            variants.len(),
            grammar.terminal_count(),
            Nonterminal::new(0),
            productions,
        ));
        Ok(Filtered {
            grammar,
            nonterminals: variants.iter().map(|variant| places.heads[variant.place]).collect(),
            productions: origins,
        })
    }

    /// The tree in the original grammar's symbols.
    pub fn tree(&self, tree: &Tree) -> Tree {
        let original = |&node: &Node| match node {
            Node::Branch(id) => Node::Branch(self.productions[id.index()]),
            Node::Leaf(Symbol::N(n)) => Node::Leaf(Symbol::N(self.nonterminals[n.index()])),
            terminal => terminal,
        };
        Tree(tree.0.iter().map(original).collect())
    }

    /// The witness in the original grammar's symbols, checked again there. Trees that part here
    /// may agree there for a while longer, so the fork is found again.
    pub fn witness(&self, original: &Grammar, witness: &Witness) -> Option<Witness> {
        Witness::of_trees(original, witness.trees.each_ref().map(|tree| self.tree(tree)))
    }
}
