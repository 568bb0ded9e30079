//! Equality of LL(1) languages, by a bisimulation up to concatenation.
//!
//! Two phrases have one language if both are nullable or neither is, and after each terminal the
//! phrases that are left have one language again. In an LL(1) grammar one phrase is left, so the
//! pairs can be listed. To keep them short, a pair is split wherever its fronts seem equal.
//!
//! # Why it is sound
//!
//! On success, each listed pair is either split into two listed pairs, or was followed over each
//! terminal. Suppose that some pair disagrees on a word, and take the shortest word and then the
//! shortest pair. If that pair was split, one half disagrees on a part of the word, and each half
//! is a shorter pair. If it was followed, it agrees on ε, and the pair after the first terminal
//! disagrees on a shorter word. Both are impossible.
//!
//! So the guess of where to split cannot make a proof, and nor can a grammar that is not LL(1):
//! [`after`] gives up unless exactly one symbol, and one alternative of it, can supply the terminal.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::first::First;
use crate::graph::Components;
use crate::{
    Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, Terminal, operations, useful,
};

const MAX_PHRASE: usize = 60;
const ITERATIONS: usize = 60;

/// Two rows of two.
type Matrix = [f64; 4];
const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0];

fn product([a, b, c, d]: Matrix, [e, f, g, h]: Matrix) -> Matrix {
    [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]
}

/// Each language's generating function, at small random matrices for the terminals. For unambiguous
/// grammars it depends on the language alone, so phrases with one fingerprint are likely equal.
struct Fingerprints {
    terminals: Vec<Matrix>,
    nonterminals: PerNonterminal<Matrix>,
}

impl Fingerprints {
    fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Fingerprints, Exhausted> {
        let mut rng = fastrand::Rng::with_seed(0);
        let scale = 0.1 / (1 + grammar.terminal_count()) as f64;
        let terminals = (0..grammar.terminal_count())
            .map(|_| [0; 4].map(|_| scale * f64::from(rng.u32(1..1000)) / 1000.0))
            .collect();
        let mut fingerprints =
            Fingerprints { terminals, nonterminals: grammar.per_nonterminal([0.0; 4]) };
        let components = Components::new(&useful::uses(grammar));
        for _ in 0..ITERATIONS {
            budget.spend(2 * grammar.size())?;
            for n in components.iter().flatten().map(|&n| Nonterminal::new(n)) {
                let mut sum = [0.0; 4];
                for body in grammar.bodies(n) {
                    let of_body = fingerprints.of_prefixes(body).last().unwrap_or(IDENTITY);
                    sum = std::array::from_fn(|i| sum[i] + of_body[i]);
                }
                fingerprints.nonterminals[n] = sum;
            }
        }
        Ok(fingerprints)
    }

    fn of(&self, symbol: Symbol) -> Matrix {
        match symbol {
            Symbol::T(t) => self.terminals[t.index()],
            Symbol::N(n) => self.nonterminals[n],
        }
    }

    /// For each prefix but the empty one.
    fn of_prefixes<'a>(&'a self, phrase: &'a [Symbol]) -> impl Iterator<Item = Matrix> + 'a {
        phrase.iter().scan(IDENTITY, |so_far, &symbol| {
            *so_far = product(*so_far, self.of(symbol));
            Some(*so_far)
        })
    }

    /// The shortest fronts that seem equal, short of the whole of both.
    fn split(&self, [a, b]: &[Vec<Symbol>; 2]) -> Option<[usize; 2]> {
        let agree =
            |x: Matrix, y: Matrix| x.iter().zip(y).all(|(x, y)| (x - y).abs() <= 1e-9 * x.abs());
        for (i, front) in self.of_prefixes(a).enumerate() {
            if let Some(j) = self.of_prefixes(b).position(|other| agree(front, other)) {
                let cuts = [i + 1, j + 1];
                return if cuts == [a.len(), b.len()] { None } else { Some(cuts) };
            }
        }
        None
    }
}

/// `false` means that there is no such proof, not that the languages differ.
pub(super) fn holds(pair: [&Grammar; 2], budget: &mut Budget) -> Result<bool, Exhausted> {
    let grammar = &operations::union(&pair);
    let first = First::new(grammar);
    let fingerprints = Fingerprints::new(grammar, budget)?;
    let starts: Vec<Vec<Symbol>> =
        grammar.bodies(grammar.start()).map(<[Symbol]>::to_vec).collect();
    let mut pairs: IndexSet<[Vec<Symbol>; 2], FxBuildHasher> =
        IndexSet::from_iter([[starts[0].clone(), starts[1].clone()]]);
    let mut next = 0;
    while let Some(phrases @ [a, b]) = &pairs.get_index(next).cloned() {
        next += 1;
        budget.spend(20 + 4 * a.len() * b.len())?;
        if let Some([i, j]) = fingerprints.split(phrases) {
            pairs.extend([[a[..i].to_vec(), b[..j].to_vec()], [a[i..].to_vec(), b[j..].to_vec()]]);
            continue;
        }
        let tokens = first.of_phrase(a);
        if tokens != first.of_phrase(b) || first.nullable.has_all(a) != first.nullable.has_all(b) {
            return Ok(false);
        }
        // A lookahead is `None` at the end of input, which no FIRST set holds.
        for t in tokens.iter().flatten() {
            let (Some(one), Some(other)) =
                (after(grammar, &first, a, t, budget)?, after(grammar, &first, b, t, budget)?)
            else {
                return Ok(false);
            };
            pairs.insert([one, other]);
        }
    }
    Ok(true)
}

/// What is left of the phrase after the terminal; `None` if that is not one short phrase.
fn after(
    grammar: &Grammar,
    first: &First,
    phrase: &[Symbol],
    t: Terminal,
    budget: &mut Budget,
) -> Result<Option<Vec<Symbol>>, Exhausted> {
    let mut phrase = phrase.to_vec();
    while phrase.len() <= MAX_PHRASE {
        let mut openers = (0..first.nullable.leading(&phrase).len())
            .filter(|&i| first.can_begin(&phrase[i..=i], Some(t)));
        let (Some(at), None) = (openers.next(), openers.next()) else { break };
        let Symbol::N(n) = phrase[at] else { return Ok(Some(phrase.split_off(at + 1))) };
        budget.spend(10 + phrase.len() + grammar.alternatives(n).len())?;
        let mut bodies = grammar.bodies(n).filter(|body| first.can_begin(body, Some(t)));
        let (Some(body), None) = (bodies.next(), bodies.next()) else { break };
        phrase = [body, &phrase[at + 1..]].concat();
    }
    Ok(None)
}
