//! A grammar that is being rewritten.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Origin, Plan, Rewritten, Stage};
use crate::{Grammar, Nonterminal, PerNonterminal, Production, Symbol, Terminal, graph, useful};

pub(super) use crate::Body;

#[derive(Clone)]
pub(super) struct Draft {
    pub start: Nonterminal,
    pub rules: PerNonterminal<Vec<Body>>,
    pub origins: PerNonterminal<Origin>,
    pub plan: Plan,
    terminal_count: usize,
    /// The grammar at the outset, and after each stage.
    stages: Vec<(Stage, Grammar)>,
}

pub(super) fn concat(front: &[Symbol], back: &[Symbol]) -> Body {
    front.iter().chain(back).copied().collect()
}

/// Drops repeated bodies, and keeps the order.
pub(super) fn deduplicate(bodies: &mut Vec<Body>) {
    // Most rules are short and have no repeats, and need no table to show it.
    if bodies.len() < 12 && (1..bodies.len()).all(|i| !bodies[..i].contains(&bodies[i])) {
        return;
    }
    let mut distinct = IndexSet::with_capacity_and_hasher(bodies.len(), FxBuildHasher);
    distinct.extend(bodies.drain(..));
    bodies.extend(distinct);
}

impl Draft {
    pub fn new(grammar: &Grammar, plan: Plan) -> Self {
        let rules =
            grammar.nonterminals().map(|n| grammar.bodies(n).map(Body::from_slice).collect());
        Self {
            start: grammar.start(),
            rules: PerNonterminal(rules.collect()),
            origins: grammar.per_nonterminal(Origin::Original),
            plan,
            terminal_count: grammar.terminal_count(),
            stages: if plan.keeps_stages {
                vec![(Stage::Start, grammar.clone())]
            } else {
                Vec::new()
            },
        }
    }

    /// A draft without the grammar's useless rules.
    pub fn reduced(grammar: &Grammar, plan: Plan) -> Self {
        let mut draft = Draft::new(grammar, plan);
        draft.reduce();
        draft
    }

    /// Whether each rule gets stages of its own, as in a worked exercise.
    pub fn notes_each_rule(&self) -> bool {
        self.plan.textbook && self.plan.keeps_stages && self.rules.0.len() <= 60
    }

    /// Marks the end of a stage.
    pub fn note(&mut self, stage: Stage) {
        if let Some((_, last)) = self.stages.last() {
            let now = self.grammar();
            let same = now.start() == last.start()
                && now.productions().map(|(_, p)| p).eq(last.productions().map(|(_, p)| p));
            if !same {
                self.stages.push((stage, now));
            }
        }
    }

    pub fn add(&mut self, origin: Origin, bodies: Vec<Body>) -> Nonterminal {
        self.rules.0.push(bodies);
        self.origins.0.push(origin);
        Nonterminal::new(self.rules.0.len() - 1)
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.rules.0.len()).map(Nonterminal::new)
    }

    pub fn take(&mut self, n: Nonterminal) -> Vec<Body> {
        std::mem::take(&mut self.rules[n])
    }

    pub fn size(&self) -> usize {
        let rules = self.rules.0.iter().filter(|bodies| !bodies.is_empty());
        rules.map(|bodies| 1 + bodies.iter().map(Body::len).sum::<usize>()).sum()
    }

    pub fn grammar(&self) -> Grammar {
        let of_head =
            |head| self.rules[head].iter().map(move |body| Production { head, body: body.clone() });
        let productions = self.nonterminals().flat_map(of_head).collect();
        Grammar::new(self.rules.0.len(), self.terminal_count, self.start, productions)
    }

    pub fn finish(mut self) -> Rewritten {
        for each in self.rules.0.iter_mut() {
            deduplicate(each);
        }
        Rewritten {
            grammar: self.grammar(),
            origins: self.origins,
            stages: self.stages.into_iter().skip(1).collect(),
        }
    }

    /// Replaces each nonterminal in each body, and the start symbol.
    pub fn rename(&mut self, new: impl Fn(Nonterminal) -> Nonterminal) {
        for bodies in &mut self.rules.0 {
            for symbol in bodies.iter_mut().flatten() {
                if let Symbol::N(n) = symbol {
                    *n = new(*n);
                }
            }
            deduplicate(bodies);
        }
        self.start = new(self.start);
    }

    /// Drops the useless productions.
    pub fn reduce(&mut self) {
        let productive = useful::productive(&self.grammar(), &[]);
        for bodies in &mut self.rules.0 {
            bodies
                .retain(|body| body.iter().all(|s| s.nonterminal().is_none_or(|n| productive[n])));
        }
        self.note(Stage::Unproductive);
        self.keep_reachable(&[self.start]);
        self.note(Stage::Unreachable);
    }

    pub fn keep_reachable(&mut self, roots: &[Nonterminal]) {
        let used = |bodies: &Vec<Body>| {
            bodies.iter().flatten().filter_map(|s| Some(s.nonterminal()?.index())).collect()
        };
        let edges: Vec<Vec<usize>> = self.rules.0.iter().map(used).collect();
        let reachable = graph::reach(&edges, roots.iter().map(|n| n.index()));
        for (bodies, _) in self.rules.0.iter_mut().zip(reachable).filter(|(_, keep)| !keep) {
            bodies.clear();
        }
    }

    /// Puts a nonterminal in the place of each terminal from position `from` on, in the bodies of
    /// several symbols. A rule that is just that terminal is used if there is one.
    pub fn wrap_terminals(&mut self, from: usize) {
        self.wrap_terminals_from(|_| from);
    }

    /// The same for the last symbol alone.
    pub fn wrap_terminals_at_ends(&mut self) {
        self.wrap_terminals_from(|length| length - 1);
    }

    fn wrap_terminals_from(&mut self, from: impl Fn(usize) -> usize) {
        let mut wrappers: FxHashMap<Terminal, Nonterminal> = FxHashMap::default();
        for n in self.nonterminals() {
            if let [body] = &self.rules[n][..]
                && let [Symbol::T(t)] = body[..]
            {
                wrappers.entry(t).or_insert(n);
            }
        }
        for head in self.nonterminals() {
            let mut bodies = self.take(head);
            let long = bodies.iter_mut().filter(|body| body.len() > 1);
            for symbol in long.flat_map(|body| {
                let first = from(body.len());
                &mut body[first..]
            }) {
                if let Symbol::T(t) = *symbol {
                    let wrapper =
                        || self.add(Origin::Terminal(t), vec![crate::body![Symbol::T(t)]]);
                    *symbol = Symbol::N(*wrappers.entry(t).or_insert_with(wrapper));
                }
            }
            self.rules[head] = bodies;
        }
        self.note(Stage::Terminals);
    }

    /// Breaks each body that `wanted` picks into bodies of two symbols. Equal suffixes are shared,
    /// or else equal prefixes.
    pub fn binarise(&mut self, by_prefix: bool, wanted: impl Fn(&[Symbol]) -> bool) {
        let mut pairs: FxHashMap<[Symbol; 2], Nonterminal> = FxHashMap::default();
        for head in self.nonterminals() {
            let mut bodies = self.take(head);
            for body in bodies.iter_mut().filter(|body| body.len() > 2 && wanted(body)) {
                if by_prefix {
                    body.reverse();
                }
                while let [_, .., a, b] = body[..] {
                    let pair = if by_prefix { [b, a] } else { [a, b] };
                    let pair = *pairs.entry(pair).or_insert_with(|| {
                        self.add(Origin::Part(head), vec![Body::from_slice(&pair)])
                    });
                    body.truncate(body.len() - 2);
                    body.push(Symbol::N(pair));
                }
                if by_prefix {
                    body.reverse();
                }
            }
            self.rules[head] = bodies;
        }
        self.note(Stage::Binarise);
    }
}
