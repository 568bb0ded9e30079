//! Why a cell of an LR table has a conflict.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sentential_theory::ambiguity::{Verdict, Witness};
use sentential_theory::lr::{Conflict, Item, Parting};
use sentential_theory::parse::Parser;
use sentential_theory::precedence::{Filtered, Table};
use sentential_theory::tree::{MAX_NODES, Tree};
use sentential_theory::{Budget, Lookahead, ProductionId, StateId, Symbol};

use crate::model::grammar::lr_kind::LrKind;
use crate::model::grammar::view::ContextFree;

/// The steps for the sentences that are built for the cells of one pair of actions, at effort 1.
const STEPS: u64 = 4_000_000;
/// The steps for sampling around one reduction, at effort 1, and the most witnesses taken from that.
const SAMPLING_STEPS: u64 = 1_000_000;
const MAX_SAMPLED: usize = 200;
/// How many trees of a sentence are searched for two that part in a cell.
const MAX_TREES: usize = 6;

#[derive(Clone)]
pub(crate) enum Cause {
    /// The LALR(1) table has no conflict here.
    FollowSets,
    /// The LR(1) table has none.
    MergedStates,
    /// The grammar is proved to be unambiguous.
    TooLittleLookahead,
    Ambiguity(Rc<Witness>),
    NoAmbiguityFound,
}

/// Cells with the same choice have the same cause. A shift is the same if its items are, and another
/// reduction only in the same state.
#[derive(PartialEq, Eq, Hash)]
enum Choice {
    Shift(Vec<Item>),
    Reduction(StateId, Lookahead),
}

pub(crate) struct Causes<'a> {
    cf: ContextFree<'a>,
    kind: LrKind,
    table: &'a Table,
    /// For the trees that precedence allows.
    parser: Option<(Parser, Option<&'a Filtered>)>,
}

impl<'a> Causes<'a> {
    pub fn new(cf: ContextFree<'a>, kind: LrKind, table: &'a Table) -> Self {
        Causes { cf, kind, table, parser: None }
    }

    /// Each cell of these conflicts, which are all between the same two actions, with its cause.
    pub fn of(&mut self, conflicts: &[Conflict]) -> Vec<(Parting, Cause)> {
        let Conflict { reduce, rival, .. } = conflicts[0];
        let mut finer = Vec::new();
        if self.kind == LrKind::Slr1 {
            finer.push((self.conflicts_in(LrKind::Lalr1, reduce, rival), Cause::FollowSets));
        }
        if !matches!(self.kind, LrKind::MinimalLr1 | LrKind::Lr1) && rival.is_some() {
            finer.push((self.conflicts_in(LrKind::MinimalLr1, reduce, rival), Cause::MergedStates));
        }
        let mut search = Search::new(self.cf.input.budget(STEPS));
        let mut cells = Vec::new();
        for conflict in conflicts {
            let kernel = &self.table.automaton.states[conflict.state].kernel[..];
            for lookahead in conflict.lookaheads.iter() {
                let cell = Parting { state: conflict.state, reduce, rival, lookahead };
                let is_cured = |remaining: &Option<Remaining>| {
                    remaining.as_ref().is_some_and(|all| !all.contains(&(kernel, lookahead)))
                };
                let cause = match finer.iter().find(|(remaining, _)| is_cured(remaining)) {
                    Some((_, cause)) => cause.clone(),
                    None if matches!(self.cf.verdict(), Verdict::Unambiguous(_)) => {
                        Cause::TooLittleLookahead
                    }
                    None => self.ambiguity(cell, &mut search),
                };
                cells.push((cell, cause));
            }
        }
        cells
    }

    /// The cells in which a finer table has this conflict, if it can be built.
    fn conflicts_in(
        &self,
        kind: LrKind,
        reduce: ProductionId,
        rival: Option<ProductionId>,
    ) -> Option<Remaining<'a>> {
        let table = self.cf.table(kind).ok()?;
        let mut cells = Remaining::default();
        for (index, state) in table.automaton.states.entries() {
            if let Some(lookaheads) = table.contested(index, reduce, rival) {
                cells.extend(lookaheads.iter().map(|lookahead| (&state.kernel[..], lookahead)));
            }
        }
        Some(cells)
    }

    fn choice(&self, cell: Parting) -> Choice {
        let automaton = &self.table.automaton;
        let shifts = cell.lookahead.and_then(|t| automaton.states[cell.state].goto(Symbol::T(t)));
        match (cell.rival, shifts) {
            (None, Some(target)) => Choice::Shift(automaton.states[target].kernel.clone()),
            _ => Choice::Reduction(cell.state, cell.lookahead),
        }
    }

    /// Tries the verdict's witnesses, then sentences that are built for the cell, and then samples.
    fn ambiguity(&mut self, cell: Parting, search: &mut Search) -> Cause {
        let choice = self.choice(cell);
        if !search.has_verdict
            && let Verdict::Ambiguous(witnesses) = self.cf.verdict()
        {
            search.has_verdict = true;
            self.file(witnesses.clone(), cell, search);
        }
        if !search.tried.contains_key(&choice) {
            let built = self.built_for(cell, &mut search.budget);
            search.tried.insert(self.choice(cell), built.map(Rc::new));
        }
        if search.tried[&choice].is_none() && search.has_verdict && !search.has_samples {
            search.has_samples = true;
            self.file(self.sampled(cell.reduce), cell, search);
        }
        search.tried[&choice].clone().map_or(Cause::NoAmbiguityFound, Cause::Ambiguity)
    }

    /// Keeps the shortest of the witnesses for each choice between the cell's two actions.
    fn file(&self, witnesses: Vec<Witness>, cell: Parting, search: &mut Search) {
        for witness in witnesses {
            let Some(parting) = self.table.automaton.parting(&witness.trees) else { continue };
            if (parting.reduce, parting.rival) == (cell.reduce, cell.rival) {
                let best = search.tried.entry(self.choice(parting)).or_default();
                if best.as_ref().is_none_or(|best| witness.sentence.len() < best.sentence.len()) {
                    *best = Some(Rc::new(witness));
                }
            }
        }
    }

    /// Finishes the shortest input that reaches the cell after each of its actions, and parses that.
    fn built_for(&mut self, cell: Parting, budget: &mut Budget) -> Option<Witness> {
        let cf = self.cf;
        let table = self.table;
        let automaton = &table.automaton;
        let goal = (cell.state, cell.reduce, cell.lookahead);
        let stack =
            automaton.stack_before(goal, &cf.reduced_sets().first, cf.shortest(), budget).ok()?;
        for action in [cell.rival, Some(cell.reduce)] {
            let step = (action, cell.lookahead);
            let phrase =
                automaton.completed(&stack, step, &table.lookaheads, cf.shortest(), budget);
            let Some(sentence) =
                phrase.and_then(|phrase| cf.shortest().sentence(cf.grammar, &phrase))
            else {
                continue;
            };
            let trees = self.trees_of(&sentence, budget).unwrap_or_default();
            for (index, one) in trees.iter().enumerate() {
                for other in &trees[..index] {
                    let pair = [other.clone(), one.clone()];
                    if automaton.parting(&pair) == Some(cell) {
                        return Witness::of_trees(cf.reduced(), pair);
                    }
                }
            }
        }
        None
    }

    fn trees_of(
        &mut self,
        sentence: &[sentential_theory::Terminal],
        budget: &mut Budget,
    ) -> Option<Vec<Tree>> {
        if self.parser.is_none() {
            let filtered = self.cf.filtered().ok()?;
            let grammar = filtered.map_or(self.cf.reduced(), |filtered| &filtered.grammar);
            self.parser = Some((Parser::new(grammar), filtered));
        }
        let (parser, filtered) = self.parser.as_mut()?;
        let forest = parser.parse(sentence, budget).ok()?.ok()?;
        let (_, trees) = forest.trees(MAX_TREES, MAX_NODES as usize);
        budget.spend(trees.iter().map(|tree| 8 * MAX_TREES * tree.0.len()).sum()).ok()?;
        Some(match filtered {
            Some(filtered) => trees.iter().map(|tree| filtered.tree(tree)).collect(),
            None => trees,
        })
    }

    fn sampled(&self, reduce: ProductionId) -> Vec<Witness> {
        let budget = &mut self.cf.input.budget(SAMPLING_STEPS);
        self.cf.search(|subject, filtered| {
            let focus = match filtered {
                Some(filtered) => {
                    let variants = filtered.grammar.productions().map(|(id, _)| id);
                    variants.filter(|id| filtered.productions[id.index()] == Some(reduce)).collect()
                }
                None if reduce == self.table.automaton.accept() => Vec::new(),
                None => vec![reduce],
            };
            subject.witnesses_near(focus, budget).take(MAX_SAMPLED).collect()
        })
    }
}

/// Cells of another table, each by the kernel of its state and its lookahead.
type Remaining<'a> = rustc_hash::FxHashSet<(&'a [Item], Lookahead)>;

/// The search for the ambiguities behind one pair of actions.
struct Search {
    budget: Budget,
    tried: FxHashMap<Choice, Option<Rc<Witness>>>,
    /// Whether the witnesses of the verdict, and those from sampling, have been filed.
    has_verdict: bool,
    has_samples: bool,
}

impl Search {
    fn new(budget: Budget) -> Search {
        Search { budget, tried: FxHashMap::default(), has_verdict: false, has_samples: false }
    }
}
