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
use crate::{Budget, Exhausted, Grammar, PerNonterminal, Symbol, Terminal, operations};

const MAX_PHRASE: usize = 60;
const ITERATIONS: usize = 60;

/// A language's generating function, at small matrices for the terminals. For unambiguous
/// grammars it depends on the language alone.
type Print = [f64; 4];
const IDENTITY: Print = [1.0, 0.0, 0.0, 1.0];

fn product([a, b, c, d]: Print, [e, f, g, h]: Print) -> Print {
    [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]
}

struct Prints {
    terminals: Vec<Print>,
    nonterminals: PerNonterminal<Print>,
}

impl Prints {
    fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Prints, Exhausted> {
        let mut rng = fastrand::Rng::with_seed(0);
        let scale = 0.1 / (1 + grammar.terminal_count()) as f64;
        let terminals = (0..grammar.terminal_count())
            .map(|_| [0; 4].map(|_| scale * f64::from(rng.u32(1..1000)) / 1000.0))
            .collect();
        let mut prints = Prints { terminals, nonterminals: grammar.per_nonterminal([0.0; 4]) };
        let order: Vec<usize> = crate::graph::Components::new(&crate::useful::uses(grammar))
            .iter()
            .flatten()
            .copied()
            .collect();
        for _ in 0..ITERATIONS {
            budget.spend(2 * grammar.size())?;
            for n in order.iter().map(|&n| crate::Nonterminal::new(n)) {
                let bodies = grammar
                    .bodies(n)
                    .map(|body| prints.of_prefixes(body).last().unwrap_or(IDENTITY));
                prints.nonterminals[n] =
                    bodies.fold([0.0; 4], |sum, print| std::array::from_fn(|i| sum[i] + print[i]));
            }
        }
        Ok(prints)
    }

    fn of_prefixes<'a>(&'a self, phrase: &'a [Symbol]) -> impl Iterator<Item = Print> + 'a {
        phrase.iter().scan(IDENTITY, |print, &symbol| {
            *print = product(
                *print,
                symbol.nonterminal().map_or_else(
                    || self.terminals[symbol.terminal().map_or(0, Terminal::index)],
                    |n| self.nonterminals[n],
                ),
            );
            Some(*print)
        })
    }

    /// The shortest fronts that seem equal, short of the whole of both.
    fn split(&self, [a, b]: &[Vec<Symbol>; 2]) -> Option<[usize; 2]> {
        let agree =
            |x: Print, y: Print| x.iter().zip(y).all(|(x, y)| (x - y).abs() <= 1e-9 * x.abs());
        let matching = |(i, front)| {
            Some([i + 1, self.of_prefixes(b).position(|other| agree(front, other))? + 1])
        };
        self.of_prefixes(a)
            .enumerate()
            .find_map(matching)
            .filter(|&cuts| cuts != [a.len(), b.len()])
    }
}

pub(super) fn holds(pair: [&Grammar; 2], budget: &mut Budget) -> Result<bool, Exhausted> {
    let grammar = &operations::union(&pair);
    let first = First::new(grammar);
    let prints = Prints::new(grammar, budget)?;
    let starts: Vec<Vec<Symbol>> =
        grammar.bodies(grammar.start()).map(<[Symbol]>::to_vec).collect();
    let mut pairs: IndexSet<[Vec<Symbol>; 2], FxBuildHasher> =
        IndexSet::from_iter([[starts[0].clone(), starts[1].clone()]]);
    let mut next = 0;
    while let Some(phrases @ [a, b]) = &pairs.get_index(next).cloned() {
        next += 1;
        budget.spend(20 + 4 * a.len() * b.len())?;
        if let Some([i, j]) = prints.split(phrases) {
            pairs.extend([[a[..i].to_vec(), b[..j].to_vec()], [a[i..].to_vec(), b[j..].to_vec()]]);
            continue;
        }
        let tokens = first.of_phrase(a);
        if tokens != first.of_phrase(b) || first.nullable.has_all(a) != first.nullable.has_all(b) {
            return Ok(false);
        }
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
