//! Works back from the claim of the start symbols, through claims that hold on their samples.
//!
//! A goal is first only cut into parts along the target's productions. Distinctions of cases and
//! widenings bring in new phrases, so they wait their turn, the shortest and nearest goals first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::certificate::{Claim, Pool, Reason};
use super::check::steps;
use super::game;
use super::goals::{Goals, Progress, Way};
use super::oracle::Oracle;
use crate::counting::Counting;
use crate::{Body, Budget, Exhausted, Symbol, body};

/// What a goal that can be cut waits before other ways are tried on it.
const PATIENCE: u32 = 5;
/// No longer phrase gets a distinction of cases or a widening.
const MAX_LENGTH: usize = 24;

pub(super) struct Search<'a> {
    pool: &'a Pool,
    oracle: &'a mut Oracle,
    counting: Option<&'a Counting>,
    goals: Goals,
    /// For each goal, the least sum of penalties on a path to it through open goals.
    distances: Vec<u32>,
    /// Goals by their turn.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
}

impl<'a> Search<'a> {
    pub fn new(pool: &'a Pool, oracle: &'a mut Oracle, counting: Option<&'a Counting>) -> Self {
        let mut search = Search {
            pool,
            oracle,
            counting,
            goals: Goals::default(),
            distances: Vec::new(),
            queue: BinaryHeap::new(),
        };
        let target = search.target(&[Symbol::N(pool.grammar.start())]).unwrap_or_default();
        search.goal(body![Symbol::N(pool.source_start)], target);
        search
    }

    /// The claims of a proof, or `None` if there is none of this kind.
    pub fn run(mut self, budget: &mut Budget) -> Result<Option<Vec<Claim>>, Exhausted> {
        let mut turns = 20;
        while self.goals[0].is_open() {
            self.reschedule(budget)?;
            if self.queue.is_empty() {
                return Ok(None);
            }
            // What was found before the budget ended may be a proof all the same.
            let reserve = (400 * self.goals.len() as u64).min(budget.left() / 2);
            let explored =
                budget.lend(budget.left() - reserve, |budget| self.explore(turns, budget));
            game::solve(&mut self.goals, budget)?;
            if self.goals[0].is_open() {
                explored?;
            }
            turns += turns / 3;
        }
        if self.goals[0].progress == Progress::False {
            return Ok(None);
        }
        // A proof that could not be made shorter is a proof too.
        _ = budget.lend(budget.left().min(4_000_000) / 2, |budget| {
            game::shorten(&mut self.goals, budget)
        });
        Ok(Some(self.claims()))
    }

    fn claims(&self) -> Vec<Claim> {
        let used = game::used(&self.goals);
        let claim = |&index: &usize| {
            let ((left, target), goal) = self.goals.get_index(index)?;
            let way = goal.proof()?;
            Some(Claim {
                left: left.clone(),
                right: self.oracle.targets.phrases[*target].clone(),
                reason: way.reason,
                premises: way
                    .premises
                    .iter()
                    .filter_map(|premise| used.get_index_of(&premise.0))
                    .collect(),
            })
        };
        used.iter().filter_map(claim).collect()
    }

    fn target(&self, phrase: &[Symbol]) -> Option<usize> {
        self.oracle.targets.phrases.get_index_of(phrase)
    }

    fn sides(&self, goal: usize) -> (&Body, usize) {
        let (left, target) = self.goals.get_index(goal).expect("a goal is never removed").0;
        (left, *target)
    }

    fn goal(&mut self, left: Body, target: usize) -> usize {
        let entry = self.goals.entry((left, target));
        let index = entry.index();
        entry.or_default();
        self.distances.resize(self.goals.len(), u32::MAX);
        index
    }

    fn enqueue(&mut self, goal: usize) {
        let length = self.sides(goal).0.len() as u32;
        let wait = match self.goals[goal].progress {
            Progress::New => 0,
            Progress::Cut if self.goals[goal].ways.iter().any(|way| self.is_alive(way)) => {
                length + PATIENCE
            }
            Progress::Cut => length,
            _ => return,
        };
        self.queue.push(Reverse((self.distances[goal] + wait, goal)));
    }

    fn is_alive(&self, way: &Way) -> bool {
        way.premises.iter().all(|premise| self.goals[premise.0].progress != Progress::False)
    }

    /// Finds anew which goals still matter, and how far each is.
    fn reschedule(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        self.spread_falsity(budget)?;
        self.queue.clear();
        self.distances.fill(u32::MAX);
        self.reach(0, 0, budget)
    }

    /// A claim with a false case is false.
    fn spread_falsity(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        budget.spend(4 * self.goals.len())?;
        for goal in (0..self.goals.len()).rev() {
            let is_refuted =
                |way: &Way| matches!(way.reason, Reason::Cases(_)) && !self.is_alive(way);
            if self.goals[goal].is_open() && self.goals[goal].ways.iter().any(is_refuted) {
                self.goals[goal].progress = Progress::False;
            }
        }
        Ok(())
    }

    fn reach(&mut self, goal: usize, distance: u32, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut todo = BinaryHeap::from([Reverse((distance, goal))]);
        while let Some(Reverse((distance, goal))) = todo.pop() {
            budget.spend(8)?;
            if distance >= self.distances[goal] || !self.goals[goal].is_open() {
                continue;
            }
            self.distances[goal] = distance;
            self.enqueue(goal);
            for way in self.goals[goal].ways.iter().filter(|way| self.is_alive(way)) {
                todo.extend(
                    way.premises.iter().map(|premise| Reverse((distance + way.penalty, premise.0))),
                );
            }
        }
        Ok(())
    }

    fn explore(&mut self, turns: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        for _ in 0..turns {
            let Some(Reverse((_, goal))) = self.queue.pop() else { break };
            match self.goals[goal].progress {
                Progress::New => self.add_plain_ways(goal, budget)?,
                Progress::Cut => self.add_other_ways(goal, budget)?,
                _ => continue,
            }
            let distance = std::mem::replace(&mut self.distances[goal], u32::MAX);
            self.reach(goal, distance, budget)?;
        }
        Ok(())
    }

    fn add_way(&mut self, goal: usize, reason: Reason, premises: Vec<(Body, usize)>, penalty: u32) {
        let lefts: Vec<&[Symbol]> = premises.iter().map(|premise| &premise.0[..]).collect();
        let steps = steps(self.pool, &self.oracle.nullable, self.sides(goal).0, reason, &lefts);
        let mut way = Way { reason, premises: Vec::new(), penalty };
        for ((left, target), step) in premises.into_iter().zip(steps) {
            way.premises.push((self.goal(left, target), step));
        }
        self.goals[goal].ways.push(way);
    }

    fn add_plain_ways(&mut self, goal: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let (left, target) = self.sides(goal);
        let (left, right) = (left.clone(), self.oracle.targets.phrases[target].clone());
        budget.spend(100)?;
        let is_counted =
            |counting: &Counting| matches!(right[..], [Symbol::N(n)] if counting.shows(&left, n));
        // That ε is derived is plain from the rules.
        let has_letters = self.oracle.samples.of_phrase(&left, 1).is_some()
            || !self.oracle.nullable.has_all(&left);
        if left == right || (has_letters && self.counting.is_some_and(is_counted)) {
            self.add_way(
                goal,
                if left == right { Reason::Same } else { Reason::Counting },
                Vec::new(),
                0,
            );
            self.goals[goal].progress = Progress::Proved(0);
            return Ok(());
        }
        if !self.oracle.may_hold(&left, target, budget)? {
            self.goals[goal].progress = Progress::False;
            return Ok(());
        }
        if let [Symbol::N(n)] = right[..] {
            for body in self.pool.grammar.bodies(n) {
                if let Some(alternative) = self.target(body)
                    && self.oracle.may_hold(&left, alternative, budget)?
                {
                    let penalty = self.goals[goal].ways.len().min(2) as u32;
                    self.add_way(
                        goal,
                        Reason::Alternative,
                        vec![(left.clone(), alternative)],
                        penalty,
                    );
                }
            }
        }
        for cut in 1..right.len() {
            if self.goals[goal].ways.is_empty() {
                self.add_parts(goal, &left, right.split_at(cut), 0, budget)?;
            }
        }
        self.goals[goal].progress = Progress::Cut;
        Ok(())
    }

    fn add_parts(
        &mut self,
        goal: usize,
        left: &[Symbol],
        (front, back): (&[Symbol], &[Symbol]),
        mut penalty: u32,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (Some(first), Some(second)) = (self.target(front), self.target(back)) else {
            return Ok(());
        };
        for cut in 0..=left.len() {
            let mut parts = vec![
                (Body::from_slice(&left[..cut]), first),
                (Body::from_slice(&left[cut..]), second),
            ];
            // The shorter part is the cheaper one to refute.
            let short = usize::from(2 * cut > left.len());
            if self.oracle.may_hold(&parts[short].0, parts[short].1, budget)?
                && self.oracle.may_hold(&parts[1 - short].0, parts[1 - short].1, budget)?
            {
                self.add_way(goal, Reason::Parts, std::mem::take(&mut parts), penalty);
                penalty += 1;
            }
        }
        Ok(())
    }

    fn add_other_ways(&mut self, goal: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let (left, target) = self.sides(goal);
        let (left, right) = (left.clone(), self.oracle.targets.phrases[target].clone());
        self.goals[goal].progress = Progress::Explored;
        if left.len() > MAX_LENGTH {
            return Ok(());
        }
        let late =
            if self.goals[goal].ways.iter().any(|way| self.is_alive(way)) { PATIENCE } else { 0 };
        if late > 0 {
            for cut in 2..right.len() {
                self.add_parts(goal, &left, right.split_at(cut), late, budget)?;
            }
        }
        self.add_widenings(goal, &left, target, late, budget)?;
        for (at, &symbol) in left.iter().enumerate() {
            let Symbol::N(n) = symbol else { continue };
            let case =
                |body: &[Symbol]| ([&left[..at], body, &left[at + 1..]].concat().into(), target);
            let cases: Vec<(Body, usize)> = self.pool.grammar.bodies(n).map(case).collect();
            budget.spend(60 * cases.len())?;
            let penalty =
                if cases.len() == 1 || left.len() == 1 { 0 } else { left.len() as u32 / 2 };
            self.add_way(goal, Reason::Cases(at), cases, late + penalty);
        }
        Ok(())
    }

    /// Puts a nonterminal in the place of a stretch, or any target in that of a nonterminal of the source.
    fn add_widenings(
        &mut self,
        goal: usize,
        left: &[Symbol],
        target: usize,
        late: u32,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        const MAX_STRETCH: usize = 7;
        // The source's nonterminals can be replaced in any order, so the first goes first.
        let mut has_replaced = false;
        for at in 0..left.len() {
            for end in (at + 1..=left.len()).take(MAX_STRETCH).filter(|&end| end - at < left.len())
            {
                let part = &left[at..end];
                let is_source = matches!(part, &[only] if self.pool.is_source(only));
                let targets = &self.oracle.targets;
                let below = if is_source { targets.phrases.len() } else { targets.symbol_count };
                let mut found = 0;
                for wider in self.oracle.likely(part, below, budget)? {
                    let phrase = &self.oracle.targets.phrases[wider];
                    let rest: Body = [&left[..at], phrase, &left[end..]].concat().into();
                    let penalty = match is_source {
                        true => {
                            2 * u32::from(has_replaced)
                                + found
                                + phrase.len().saturating_sub(1).min(2) as u32
                        }
                        false => found + if part.len() == 1 { 4 } else { 1 },
                    };
                    if found < 4
                        && phrase[..] != *part
                        && self.oracle.may_hold(&rest, target, budget)?
                    {
                        let premises = vec![(Body::from_slice(part), wider), (rest, target)];
                        self.add_way(goal, Reason::Widening(at), premises, late + penalty);
                        found += 1;
                    }
                }
                has_replaced |= is_source && found > 0;
            }
        }
        Ok(())
    }
}
