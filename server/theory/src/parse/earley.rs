//! Earley's algorithm (1970), with one token of lookahead and Leo's shortcut (1991) for right
//! recursion. After each token, a *set* holds the items that agree with the input so far, each with
//! its *origin*: the set in which its production began.
//!
//! Nullable symbols are stepped over at once, as by Aycock and Horspool (2002). What a set predicts
//! depends only on what it waits for and on the next token, so it is computed once and shared.

use std::collections::hash_map::Entry;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::forest::{Forest, NONE};
use crate::first::First;
use crate::follow::{Follow, follow};
use crate::lr::Item;
use crate::shortest::Shortest;
use crate::{
    Budget, Exhausted, Grammar, Lookahead, Nonterminal, PerNonterminal, Symbol, Terminal,
    TerminalSet,
};

/// The first token that no sentence goes on with, and those that could stand there.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub position: usize,
    pub expected: TerminalSet,
}

/// An item that waits for a symbol, and the forest's vertex for what it has read.
#[derive(Clone, Copy)]
struct Waiter {
    symbol: Symbol,
    item: Item,
    origin: u32,
    vertex: u32,
}

fn waiting_for(waiters: &[Waiter], symbol: Symbol) -> &[Waiter] {
    let rest = &waiters[waiters.partition_point(|waiter| waiter.symbol < symbol)..];
    &rest[..rest.partition_point(|waiter| waiter.symbol == symbol)]
}

/// A parser for a reduced grammar. It gets faster as it is used.
pub struct Parser {
    grammar: Grammar,
    first: First,
    follow: Follow,
    /// The forest with the ε-trees of the nullable nonterminals, and their vertices.
    seed: Forest,
    empty: PerNonterminal<u32>,
    /// For each production, the vertex of each nullable prefix of its body.
    prefixes: Vec<Vec<u32>>,
    predictions: IndexMap<(Vec<Nonterminal>, Terminal), Vec<Waiter>, FxBuildHasher>,
}

/// The end of a chain of completions in which each has only one item to advance.
#[derive(Clone, Copy)]
struct Shortcut {
    head: Nonterminal,
    origin: u32,
    vertex: u32,
}

/// One parse.
struct Run<'a> {
    parser: &'a mut Parser,
    forest: Forest,
    /// The waiters of the finished sets, end to end.
    waiters: Vec<Waiter>,
    sets: Vec<FinishedSet>,
    shortcuts: FxHashMap<(u32, Nonterminal), Option<Shortcut>>,
    /// The token after the current set. With `None`, anything may come.
    next: Option<Lookahead>,
    /// The vertex of each item, and of each complete nonterminal, of the current set, by origin.
    items: FxHashMap<(Item, u32), u32>,
    symbols: FxHashMap<(Nonterminal, u32), u32>,
    /// The complete nonterminals whose waiters have yet to advance, with origin and vertex.
    completed: Vec<(Nonterminal, u32, u32)>,
    /// The waiters of the current set.
    fresh: Vec<Waiter>,
}

struct FinishedSet {
    /// Where its part of [`Run::waiters`] ends.
    end: usize,
    /// An index into [`Parser::predictions`].
    prediction: usize,
}

/// Adds the ε-trees to the forest, and gives the vertex of each nullable nonterminal.
fn add_empty_trees(grammar: &Grammar, first: &First, forest: &mut Forest) -> PerNonterminal<u32> {
    let shortest = Shortest::new(grammar);
    let mut empty = grammar.per_nonterminal(NONE);
    let mut waiting: Vec<_> = grammar
        .productions()
        .filter(|(_, production)| first.nullable.has_all(&production.body))
        .collect();
    // The smallest ε-tree is each one's first link, so that first links never loop.
    waiting.sort_by_key(|(_, production)| shortest.of_phrase(&production.body));
    while !waiting.is_empty() {
        for (id, production) in std::mem::take(&mut waiting) {
            if production.nonterminals().any(|n| empty[n] == NONE) {
                waiting.push((id, production));
                continue;
            }
            let mut tree = Forest::branch(id);
            for n in production.nonterminals() {
                tree = forest.vertex([tree, empty[n]]);
            }
            match empty[production.head] {
                NONE => empty[production.head] = forest.vertex([tree, NONE]),
                vertex => forest.link(vertex, [tree, NONE]),
            }
        }
    }
    empty
}

impl Parser {
    pub fn new(grammar: &Grammar) -> Parser {
        let grammar = grammar.augmented();
        let first = First::new(&grammar);
        let mut seed = Forest::new(grammar.id_count(), grammar.terminal_count());
        let empty = add_empty_trees(&grammar, &first, &mut seed);
        let mut prefixes = vec![Vec::new(); grammar.id_count()];
        for (id, production) in grammar.productions() {
            let mut vertex = Forest::branch(id);
            for &symbol in first.nullable.leading(&production.body) {
                prefixes[id.index()].push(vertex);
                if let Symbol::N(n) = symbol
                    && first.nullable[n]
                {
                    vertex = seed.vertex([vertex, empty[n]]);
                }
            }
        }
        Parser {
            follow: follow(&grammar, &first),
            grammar,
            first,
            seed,
            empty,
            prefixes,
            predictions: IndexMap::default(),
        }
    }

    pub fn parse(
        &mut self,
        input: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Result<Forest, Rejection>, Exhausted> {
        let position = match Run::over(self, input, Some(None), budget)? {
            Ok(mut run) => match run.root(input) {
                Some(root) => {
                    run.forest.root = root;
                    return Ok(Ok(run.forest));
                }
                None => input.len(),
            },
            Err(position) => position,
        };
        Ok(Err(Rejection { position, expected: self.expected_after(&input[..position], budget)? }))
    }

    pub fn accepts(&mut self, input: &[Terminal], budget: &mut Budget) -> Result<bool, Exhausted> {
        Ok(Run::over(self, input, Some(None), budget)?.is_ok_and(|run| run.root(input).is_some()))
    }

    /// What can come after a prefix of some sentence.
    pub fn expected_after(
        &mut self,
        prefix: &[Terminal],
        budget: &mut Budget,
    ) -> Result<TerminalSet, Exhausted> {
        let mut expected = TerminalSet::default();
        if let Ok(run) = Run::over(self, prefix, None, budget)? {
            for waiter in run.fresh.iter() {
                run.parser.first.add(&[waiter.symbol], &mut expected);
            }
            if run.root(prefix).is_some() {
                expected.insert(None);
            }
        }
        Ok(expected)
    }

    /// The index of the items that these nonterminals predict and that can begin with the token.
    fn predict(
        &mut self,
        wanted: Vec<Nonterminal>,
        token: Terminal,
        budget: &mut Budget,
    ) -> Result<usize, Exhausted> {
        let key = (wanted, token);
        if let Some(index) = self.predictions.get_index_of(&key) {
            return Ok(index);
        }
        let mut todo = key.0.clone();
        let mut seen = FxHashSet::from_iter(key.0.iter().copied());
        let mut waiters = Vec::new();
        while let Some(n) = todo.pop() {
            budget.spend(self.grammar.alternatives(n).len())?;
            for &production in self.grammar.alternatives(n) {
                for (dot, &vertex) in self.prefixes[production.index()].iter().enumerate() {
                    let symbol = self.grammar[production].body[dot];
                    if !self.first.can_begin(&[symbol], Some(token)) {
                        continue;
                    }
                    let item = Item { production, dot: dot as u32 };
                    waiters.push(Waiter { symbol, item, origin: NONE, vertex });
                    if let Symbol::N(corner) = symbol
                        && seen.insert(corner)
                    {
                        todo.push(corner);
                    }
                }
            }
        }
        budget.spend(4 * waiters.len())?;
        waiters.sort_by_key(|waiter| waiter.symbol);
        Ok(self.predictions.insert_full(key, waiters).0)
    }
}

impl<'a> Run<'a> {
    fn new(parser: &'a mut Parser) -> Run<'a> {
        let item = Item::start(parser.grammar.alternatives(parser.grammar.start())[0]);
        let symbol = parser.grammar[item.production].body[0];
        Run {
            forest: parser.seed.clone(),
            parser,
            waiters: Vec::new(),
            sets: Vec::new(),
            shortcuts: FxHashMap::default(),
            next: None,
            items: FxHashMap::default(),
            symbols: FxHashMap::default(),
            completed: Vec::new(),
            // The root is the start symbol's own tree, so the added production leaves no trace.
            fresh: vec![Waiter { symbol, item, origin: 0, vertex: NONE }],
        }
    }

    /// The run after the whole input, with `last` to come; or the position of the first bad token.
    fn over(
        parser: &'a mut Parser,
        input: &[Terminal],
        last: Option<Lookahead>,
        budget: &mut Budget,
    ) -> Result<Result<Run<'a>, usize>, Exhausted> {
        let mut run = Run::new(parser);
        let mut parents = Vec::new();
        for (position, &token) in input.iter().enumerate() {
            run.fresh.sort_by_key(|waiter| waiter.symbol);
            let mut wanted: Vec<Nonterminal> =
                run.fresh.iter().filter_map(|waiter| waiter.symbol.nonterminal()).collect();
            wanted.dedup();
            let prediction = run.parser.predict(wanted, token, budget)?;
            run.waiters.append(&mut run.fresh);
            run.sets.push(FinishedSet { end: run.waiters.len(), prediction });
            run.items.clear();
            run.symbols.clear();
            run.next = input.get(position + 1).map_or(last, |&next| Some(Some(next)));

            parents.extend(run.parents(position as u32, Symbol::T(token)));
            if parents.is_empty() {
                return Ok(Err(position));
            }
            let mut child = run.forest.leaf(token);
            loop {
                budget.spend(4 + 2 * parents.len())?;
                for parent in parents.drain(..) {
                    run.advance(parent, child);
                }
                let Some((head, origin, vertex)) = run.completed.pop() else { break };
                child = vertex;
                match run.shortcut(origin, head) {
                    Some(top) => run.complete(top.head, top.origin, [top.vertex, vertex]),
                    None => parents.extend(run.parents(origin, Symbol::N(head))),
                }
            }
        }
        Ok(Ok(run))
    }

    fn root(&self, input: &[Terminal]) -> Option<u32> {
        let grammar = &self.parser.grammar;
        let own_start = grammar.bodies(grammar.start()).next()?[0].nonterminal()?;
        if input.is_empty() {
            Some(self.parser.empty[own_start]).filter(|&vertex| vertex != NONE)
        } else {
            self.symbols.get(&(grammar.start(), 0)).copied()
        }
    }

    /// The items of a finished set that wait for the symbol.
    fn parents(&self, set: u32, symbol: Symbol) -> impl Iterator<Item = Waiter> + '_ {
        let from = set.checked_sub(1).map_or(0, |before| self.sets[before as usize].end);
        let FinishedSet { end, prediction } = self.sets[set as usize];
        let predicted = waiting_for(&self.parser.predictions[prediction], symbol)
            .iter()
            .map(move |&waiter| Waiter { origin: set, ..waiter });
        waiting_for(&self.waiters[from..end], symbol).iter().copied().chain(predicted)
    }

    fn complete(&mut self, head: Nonterminal, origin: u32, parts: [u32; 2]) {
        if self.next.is_none_or(|next| self.parser.follow[head].contains(next)) {
            match self.symbols.entry((head, origin)) {
                Entry::Occupied(known) => self.forest.link(*known.get(), parts),
                Entry::Vacant(slot) => {
                    self.completed.push((head, origin, *slot.insert(self.forest.vertex(parts))))
                }
            }
        }
    }

    /// Moves the waiter's dot over the child, and on over the nullable symbols after it.
    fn advance(&mut self, Waiter { mut item, origin, vertex, .. }: Waiter, child: u32) {
        let mut parts = [vertex, child];
        loop {
            item = item.advanced();
            let Parser { grammar, first, empty, .. } = &*self.parser;
            let Some(symbol) = item.next(grammar) else {
                return self.complete(grammar[item.production].head, origin, parts);
            };
            let can_begin = self.next.is_none_or(|next| first.can_begin(&[symbol], next));
            let can_vanish = first.nullable.has(symbol);
            if !can_begin && !can_vanish {
                return;
            }
            let vertex = match self.items.entry((item, origin)) {
                Entry::Occupied(known) => return self.forest.link(*known.get(), parts),
                Entry::Vacant(slot) => *slot.insert(self.forest.vertex(parts)),
            };
            if can_begin {
                self.fresh.push(Waiter { symbol, item, origin, vertex });
            }
            let Some(n) = symbol.nonterminal().filter(|_| can_vanish) else { return };
            parts = [vertex, empty[n]];
        }
    }

    /// Leo's shortcut. A loop of unit productions cannot trap it, as its way in is a second waiter.
    fn shortcut(&mut self, set: u32, n: Nonterminal) -> Option<Shortcut> {
        let mut chain = Vec::new();
        let mut key = (set, n);
        let mut top = loop {
            let mut parents = self.parents(key.0, Symbol::N(key.1));
            let Some(only) = parents.next() else { break None };
            if only.item.rest(&self.parser.grammar).len() > 1 || parents.next().is_some() {
                break None;
            }
            if let Some(&known) = self.shortcuts.get(&key) {
                break known;
            }
            chain.push((key, only));
            key = (only.origin, self.parser.grammar[only.item.production].head);
        };
        for (depth, (key, only)) in chain.into_iter().rev().enumerate() {
            // A chain of one is as quick to find again as to look up.
            let is_worth_keeping = top.is_some() || depth > 0;
            top = Some(match top {
                Some(top) => {
                    Shortcut { vertex: self.forest.vertex([top.vertex, only.vertex]), ..top }
                }
                None => {
                    let head = self.parser.grammar[only.item.production].head;
                    Shortcut { head, origin: only.origin, vertex: only.vertex }
                }
            });
            if is_worth_keeping {
                self.shortcuts.insert(key, top);
            }
        }
        top
    }
}
