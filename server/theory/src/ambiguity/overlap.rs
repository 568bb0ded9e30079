//! The overlap test of Brabrand, Giegerich and Møller, "Analyzing Ambiguity of Context-Free
//! Grammars" (2007).
//!
//! A reduced grammar is unambiguous if no two alternatives of a rule share a sentence (vertical
//! overlap), and no sentence of a body can be cut between its symbols in two ways (horizontal
//! overlap). Both are tested on regular supersets of the languages, as by Mohri and Nederhof.

use rustc_hash::FxHashSet;

use super::{Proof, Subject};
use crate::finite::{Approximation, Nfa, Recurrence};
use crate::first::First;
use crate::{Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, Terminal};

/// How many times rules are expanded before they are approximated, and how many depths of
/// brackets are told apart, in the order tried.
const PRECISIONS: [(u8, usize); 5] = [(0, 0), (1, 0), (1, 1), (3, 1), (3, 2)];

pub(super) fn prove(subject: &Subject, budget: &mut Budget) -> Result<Option<Proof>, Exhausted> {
    let grammar = subject.grammar;
    let brackets = brackets(grammar, budget)?;
    let layered: Vec<_> = (0..if brackets.is_empty() { 1 } else { 3 })
        .map(|depths| Approximation::new(by_depth(grammar, &brackets, depths)))
        .collect();
    let last = First::new(&grammar.reversed());
    budget.spend(grammar.nonterminals().map(|n| grammar.alternatives(n).len().pow(2) / 8).sum())?;
    let mut refutes = |phrases: [&[Symbol]; 2], cut: bool| {
        for (unfold, depths) in PRECISIONS {
            let approximation = &layered[depths.min(layered.len() - 1)];
            let [a, b] = [
                approximation.automaton(phrases[0], unfold, budget)?,
                approximation.automaton(phrases[1], unfold, budget)?,
            ];
            if !meet([&a, &b], cut, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    };
    for head in grammar.nonterminals() {
        let bodies: Vec<&[Symbol]> = grammar.bodies(head).collect();
        // Shared sentences would share their first and their last terminals, or be empty.
        let ends = |body: &&[Symbol]| {
            let backwards: Vec<Symbol> = body.iter().rev().copied().collect();
            (
                subject.first.of_phrase(body),
                last.of_phrase(&backwards),
                subject.first.nullable.has_all(body),
            )
        };
        let ends: Vec<_> = bodies.iter().map(ends).collect();
        for (i, body) in bodies.iter().enumerate() {
            for j in (0..i).filter(|&j| {
                (ends[i].0.intersects(&ends[j].0) && ends[i].1.intersects(&ends[j].1))
                    || (ends[i].2 && ends[j].2)
            }) {
                if !refutes([body, bodies[j]], false)? {
                    return Ok(None);
                }
            }
            // Where two ways to cut a body first differ, one symbol overlaps with the rest.
            for at in
                (0..body.len().saturating_sub(1)).filter(|&at| body[at].nonterminal().is_some())
            {
                if !refutes([&body[at..=at], &body[at + 1..]], true)? {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(match layered[0].recurrence() {
        Recurrence::None => Proof::Finite,
        Recurrence::OneSided => Proof::Regular,
        Recurrence::SelfEmbedding => Proof::Overlap,
    }))
}

/// Pairs of terminals that every body has properly nested.
fn brackets(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<[Terminal; 2]>, Exhausted> {
    let bodies = || {
        grammar
            .productions()
            .map(|(_, production)| production.body.iter().filter_map(|symbol| symbol.terminal()))
    };
    let mut found: Vec<[Terminal; 2]> = Vec::new();
    let mut tried = FxHashSet::default();
    for pair in
        bodies().filter_map(|mut terminals| Some([terminals.next()?, terminals.next_back()?]))
    {
        if pair[0] != pair[1]
            && tried.insert(pair)
            && found.iter().flatten().all(|t| !pair.contains(t))
        {
            budget.spend(grammar.id_count())?;
            let step = |depth: usize, t: Terminal| {
                (depth + usize::from(t == pair[0])).checked_sub(usize::from(t == pair[1]))
            };
            found.extend(
                bodies()
                    .all(|mut terminals| terminals.try_fold(0, step) == Some(0))
                    .then_some(pair),
            );
        }
    }
    Ok(found)
}

/// A copy of the grammar for each depth of brackets, up to `deepest`, with terminals of its own.
/// A terminal's depth shows in the sentence, so the outermost copy overlaps where the grammar does.
fn by_depth(grammar: &Grammar, brackets: &[[Terminal; 2]], deepest: usize) -> Grammar {
    let (nonterminals, terminals) = (grammar.nonterminal_count(), grammar.terminal_count());
    let mut productions = Vec::new();
    for outer in 0..=deepest {
        for (_, Production { head, body }) in grammar.productions() {
            let mut depth = outer;
            let place = |&symbol: &Symbol| {
                let is = |side: usize| {
                    usize::from(brackets.iter().any(|pair| Symbol::T(pair[side]) == symbol))
                };
                depth -= is(1);
                let copy = depth.min(deepest);
                depth += is(0);
                match symbol {
                    Symbol::N(n) => Symbol::N(Nonterminal::new(n.index() + copy * nonterminals)),
                    Symbol::T(t) => Symbol::T(Terminal::new(t.index() + copy * terminals)),
                }
            };
            productions.push(Production {
                head: Nonterminal::new(head.index() + outer * nonterminals),
                body: body.iter().map(place).collect(),
            });
        }
    }
    Grammar::new(
        nonterminals * (deepest + 1),
        terminals * (deepest + 1),
        grammar.start(),
        productions,
    )
}

/// Without `cut`: whether the two automata share a word. With it: whether some `x a y`, with `a`
/// not empty, has both `x` and `x a` in the first, and both `a y` and `y` in the second.
fn meet([a, b]: [&Nfa; 2], cut: bool, budget: &mut Budget) -> Result<bool, Exhausted> {
    // Two runs read the same word. In stage 0 both are in `a`. In 1 one has gone on into `b`, in 2
    // it has read something there, and in 3 the other has followed.
    let machines = |stage: u8| match (cut, stage) {
        (false, _) => [a, b],
        (_, 0) => [a, a],
        (_, 1 | 2) => [b, a],
        _ => [b, b],
    };
    let (mut seen, mut todo) = (FxHashSet::default(), vec![(0u8, 0, 0)]);
    while let Some(node @ (stage, p, q)) = todo.pop() {
        if !seen.insert((node.0, p as u32, q as u32)) {
            continue;
        }
        let [one, other] = machines(stage).map(|nfa| &nfa.edges);
        budget
            .spend(8 + 2 * (one[p].len() + other[q].len()) + one[p].len() * other[q].len() / 2)?;
        match (cut, stage, p, q) {
            (false, _, 1, 1) | (_, 3, 1, 1) => return Ok(true),
            (true, 0, 1, _) => todo.push((1, 0, q)),
            (true, 2, _, 1) => todo.push((3, p, 0)),
            _ => {}
        }
        todo.extend(other[q].iter().filter(|edge| edge.0.is_none()).map(|edge| (stage, p, edge.1)));
        for &(label, target) in &one[p] {
            match label {
                None => todo.push((stage, target, q)),
                _ => todo.extend(
                    other[q]
                        .iter()
                        .filter(|edge| edge.0 == label)
                        .map(|edge| (stage + u8::from(stage == 1), target, edge.1)),
                ),
            }
        }
    }
    Ok(false)
}
