//! The search by two derivations, which part at one rule and are then worked from both ends.
//!
//! Terminals that both forms have at an end are cancelled, so a form stays short however long the
//! sentence grows. That finds witnesses of hundreds of terminals, as in Post's correspondence problem.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::ends::Ends;
use super::{Subject, Witness};
use crate::first::First;
use crate::{Body, Budget, Exhausted, Nonterminal, Symbol};

const MAX_FORM: usize = 200;
/// The most pairs that are kept, which bounds memory at any effort.
const MAX_PAIRS: usize = 1_000_000;

#[derive(Clone, Copy)]
enum Origin {
    Rule(Nonterminal),
    Pair(usize),
}

/// How a pair of forms came about: `cancelled` has what was taken from the front, and from the back.
struct Trail {
    origin: Origin,
    cancelled: [Body; 2],
}

type Candidate = ([Body; 2], [Body; 2]);

pub(super) struct DerivationSearch<'a> {
    subject: &'a Subject<'a>,
    last: First,
    pairs: IndexMap<[Body; 2], Trail, FxBuildHasher>,
    /// The shortest pairs come first.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> DerivationSearch<'a> {
    /// Starts from each two alternatives: alone, and before what follows their head in some body.
    pub fn new(subject: &'a Subject<'a>, budget: &mut Budget) -> Result<Self, Exhausted> {
        let grammar = subject.grammar;
        budget.spend(10 * grammar.size())?;
        let last = First::new(&grammar.reversed());
        let mut search = DerivationSearch {
            subject,
            last,
            pairs: IndexMap::default(),
            queue: BinaryHeap::new(),
        };
        let occurrences = grammar.occurrences();
        for n in grammar.nonterminals() {
            let bodies: Vec<&[Symbol]> = grammar.bodies(n).collect();
            for (index, one) in bodies.iter().enumerate() {
                for other in &bodies[..index] {
                    search.start(n, [one, other], [&[], &[]], budget)?;
                    for &(id, at) in
                        occurrences[n].iter().filter(|&&(id, at)| at + 1 < grammar[id].body.len())
                    {
                        let body = &grammar[id].body;
                        search.start(
                            grammar[id].head,
                            [one, other],
                            [&body[..at], &body[at + 1..]],
                            budget,
                        )?;
                    }
                }
            }
        }
        Ok(search)
    }

    fn start(
        &mut self,
        head: Nonterminal,
        bodies: [&[Symbol]; 2],
        [before, after]: [&[Symbol]; 2],
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        if let Some((forms, [front, back])) =
            self.cancelled(bodies.map(|body| [body, after].concat().into()), budget)?
        {
            self.add((forms, [[before, &front].concat().into(), back]), Origin::Rule(head));
        }
        Ok(())
    }

    fn add(&mut self, (mut forms, cancelled): Candidate, origin: Origin) {
        forms.sort_unstable();
        let weight = |form: &Body| {
            self.subject.shortest.of_phrase(form).length.saturating_add(form.len() as u64)
        };
        let turn = weight(&forms[0]).saturating_add(weight(&forms[1]));
        if let indexmap::map::Entry::Vacant(entry) = self.pairs.entry(forms) {
            self.queue.push(Reverse((turn, entry.index())));
            entry.insert(Trail { origin, cancelled });
        }
    }

    /// The forms without the terminals that both have at their ends, unless they can share no word.
    fn cancelled(
        &self,
        forms: [Body; 2],
        budget: &mut Budget,
    ) -> Result<Option<Candidate>, Exhausted> {
        let [one, other] = &forms;
        budget.spend(25 + one.len() + other.len())?;
        let is_same_terminal =
            |pair: &(&Symbol, &Symbol)| pair.0 == pair.1 && pair.0.terminal().is_some();
        let front = one.iter().zip(other).take_while(is_same_terminal).count();
        let back = one[front..]
            .iter()
            .rev()
            .zip(other[front..].iter().rev())
            .take_while(is_same_terminal)
            .count();
        let [a, b] = [one, other].map(|form| &form[front..form.len() - back]);
        let length = |form: &[Symbol]| self.subject.shortest.of_phrase(form).length;
        let is_too_short = |a: &[Symbol], b| {
            a.iter().all(|s| s.terminal().is_some()) && length(b) > a.len() as u64
        };
        let ends = |form| Ends::of(form, self.subject.first, &self.last);
        if a.len().max(b.len()) > MAX_FORM
            || !ends(a).allow_overlap(&ends(b))
            || is_too_short(a, b)
            || is_too_short(b, a)
        {
            return Ok(None);
        }
        Ok(Some(([a.into(), b.into()], [one[..front].into(), one[one.len() - back..].into()])))
    }

    /// The pairs after one step at the front, or at the back.
    fn steps(
        &self,
        forms: &[Body; 2],
        is_back: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Candidate>, Exhausted> {
        let place = |side: usize| if is_back { forms[side].len().saturating_sub(1) } else { 0 };
        let end = |side: usize| Some((side, forms[side].get(place(side))?.nonterminal()?));
        let Some((side, n)) =
            [0, 1].into_iter().filter_map(end).min_by_key(|&(side, _)| forms[side].len())
        else {
            return Ok(Vec::new());
        };
        let mut found = Vec::new();
        for body in self.subject.grammar.bodies(n) {
            let expanded =
                [&forms[side][..place(side)], body, &forms[side][place(side) + 1..]].concat();
            found.extend(self.cancelled([expanded.into(), forms[1 - side].clone()], budget)?);
        }
        // Both may derive the same from a nonterminal that they share.
        if end(1 - side).is_some_and(|(_, other)| other == n) {
            let mut rests = forms.clone();
            for (side, rest) in rests.iter_mut().enumerate() {
                rest.remove(place(side));
            }
            if let Some((rests, mut cancelled)) = self.cancelled(rests, budget)? {
                let at = if is_back { cancelled[1].len() } else { 0 };
                cancelled[usize::from(is_back)].insert(at, Symbol::N(n));
                found.push((rests, cancelled));
            }
        }
        Ok(found)
    }

    /// Goes on from where it stopped, until there is a witness or the budget ends.
    pub fn next_witness(&mut self, budget: &mut Budget) -> Option<Witness> {
        while let Some(&Reverse((_, index))) =
            self.queue.peek().filter(|_| self.pairs.len() < MAX_PAIRS)
        {
            let forms = self.pairs.get_index(index)?.0.clone();
            if forms[0] == forms[1] {
                self.queue.pop();
                budget.spend(self.subject.grammar.size()).ok()?;
                match self.witness(index, budget) {
                    Some(witness) => return Some(witness),
                    None => continue,
                }
            }
            // Either end leads to every shared word, so the one with fewer steps is taken.
            let mut steps = self.steps(&forms, false, budget).ok()?;
            if steps.len() > 1 {
                let at_back = self.steps(&forms, true, budget).ok()?;
                steps = if at_back.len() < steps.len() { at_back } else { steps };
            }
            budget.spend(10 + 20 * steps.len()).ok()?;
            self.queue.pop();
            for step in steps {
                self.add(step, Origin::Pair(index));
            }
        }
        None
    }

    fn witness(&self, mut index: usize, budget: &mut Budget) -> Option<Witness> {
        let mut phrase = std::collections::VecDeque::from_iter(
            self.pairs.get_index(index)?.0[0].iter().copied(),
        );
        loop {
            let Trail { origin, cancelled: [front, back] } = &self.pairs[index];
            for &symbol in front.iter().rev() {
                phrase.push_front(symbol);
            }
            phrase.extend(back);
            match *origin {
                Origin::Pair(parent) => index = parent,
                Origin::Rule(head) => {
                    let sentence = self
                        .subject
                        .shortest
                        .sentence(self.subject.grammar, phrase.make_contiguous())?;
                    return self.subject.witness_in(head, &sentence, budget);
                }
            }
        }
    }
}
