//! The overlap test of Brabrand, Giegerich and Møller, "Analyzing Ambiguity of Context-Free
//! Grammars" (2007).
//!
//! # Why it is sound
//!
//! Take two trees of one sentence, and a highest node at which they differ. Either they use two
//! alternatives there, which then share a word (vertical overlap). Or they use one body and cut its
//! word differently, and at the first symbol whose part differs, that symbol overlaps with the rest
//! of the body (horizontal overlap). So a grammar with neither overlap is unambiguous.
//!
//! Both are tested on regular supersets of the languages, which can only add overlaps. To keep the
//! supersets small, each terminal is marked with its depth in brackets. The marks follow from the
//! word alone, so two phrases that share a word share the marked word too, provided that **both
//! phrases are marked from the same depth**. [`Layers::mark`] is the one place that marks, for the
//! phrases under test as for the rules below them.

use rustc_hash::FxHashSet;

use super::{Proof, Subject};
use crate::finite::{Approximation, Nfa, Recurrence};
use crate::first::First;
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, StateId, Symbol, Terminal,
    TerminalSet,
};

/// How many times rules are expanded before they are approximated, and the deepest brackets that
/// are told apart, in the order tried.
const PRECISIONS: [(u8, usize); 6] = [(0, 0), (1, 0), (1, 1), (3, 1), (3, 2), (3, 3)];
const DEEPEST: usize = 3;

pub(super) fn prove(subject: &Subject, budget: &mut Budget) -> Result<Option<Proof>, Exhausted> {
    let grammar = subject.grammar;
    let brackets = brackets(grammar, budget)?;
    let deepest = if brackets.is_empty() { 0 } else { DEEPEST };
    let mut layers = Vec::new();
    for depth in 0..=deepest {
        layers.push(Layers::new(grammar, &brackets, depth));
    }
    let last = First::new(&grammar.reversed());
    budget.spend(grammar.nonterminals().map(|n| grammar.alternatives(n).len().pow(2) / 8).sum())?;
    for head in grammar.nonterminals() {
        let bodies: Vec<&[Symbol]> = grammar.bodies(head).collect();
        let ends: Vec<Ends> =
            bodies.iter().map(|body| Ends::of(body, subject.first, &last)).collect();
        for (i, body) in bodies.iter().enumerate() {
            for j in 0..i {
                let question = Overlap::Vertical(body, bodies[j]);
                if ends[i].allow_overlap(&ends[j]) && !is_ruled_out(question, &layers, budget)? {
                    return Ok(None);
                }
            }
            for at in 0..body.len().saturating_sub(1) {
                // A terminal's part always has one length, so two cuts cannot first differ there.
                let can_vary = body[at].nonterminal().is_some();
                if can_vary && !is_ruled_out(Overlap::Horizontal(&body[at..]), &layers, budget)? {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(match layers[0].approximation.recurrence() {
        Recurrence::None => Proof::Finite,
        Recurrence::OneSided => Proof::Regular,
        Recurrence::AtTheEnds | Recurrence::SelfEmbedding => Proof::Overlap,
    }))
}

/// How the words of a body begin and end.
struct Ends {
    first: TerminalSet,
    last: TerminalSet,
    nullable: bool,
}

impl Ends {
    fn of(body: &[Symbol], first: &First, last: &First) -> Ends {
        let backwards: Vec<Symbol> = body.iter().rev().copied().collect();
        Ends {
            first: first.of_phrase(body),
            last: last.of_phrase(&backwards),
            nullable: first.nullable.has_all(body),
        }
    }

    /// A shared word is empty, or has a first and a last terminal that both bodies allow.
    fn allow_overlap(&self, other: &Ends) -> bool {
        (self.nullable && other.nullable)
            || (self.first.intersects(&other.first) && self.last.intersects(&other.last))
    }
}

#[derive(Clone, Copy)]
enum Overlap<'a> {
    /// Of two alternatives.
    Vertical(&'a [Symbol], &'a [Symbol]),
    /// Of the first symbol of this end of a body, with the rest.
    Horizontal(&'a [Symbol]),
}

/// Whether the supersets have no such overlap, at some precision.
fn is_ruled_out(
    overlap: Overlap,
    layers: &[Layers],
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    for (unfold, depth) in PRECISIONS {
        let layers = &layers[depth.min(layers.len() - 1)];
        let approximation = &layers.approximation;
        let is_possible = match overlap {
            Overlap::Vertical(one, other) => {
                let one = approximation.automaton(&layers.mark(one, 0), unfold, budget)?;
                let other = approximation.automaton(&layers.mark(other, 0), unfold, budget)?;
                can_reach_end(Stage::Apart, &one, &other, budget)?
            }
            Overlap::Horizontal(phrase) => {
                let marked = layers.mark(phrase, layers.unmatched_closers(phrase));
                let front = approximation.automaton(&marked[..1], unfold, budget)?;
                let rest = approximation.automaton(&marked[1..], unfold, budget)?;
                can_reach_end(Stage::BothInFront, &front, &rest, budget)?
            }
        };
        if !is_possible {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An opening and a closing terminal.
type Bracket = [Terminal; 2];

/// Pairs of terminals that every body has properly nested, and so every word of a nonterminal.
fn brackets(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Bracket>, Exhausted> {
    let mut found: Vec<Bracket> = Vec::new();
    let mut tried = FxHashSet::default();
    for (_, production) in grammar.productions() {
        let mut terminals = production.body.iter().filter_map(|symbol| symbol.terminal());
        let (Some(opener), Some(closer)) = (terminals.next(), terminals.next_back()) else {
            continue;
        };
        let pair = [opener, closer];
        let is_free = found.iter().flatten().all(|t| !pair.contains(t));
        if opener != closer && is_free && tried.insert(pair) {
            budget.spend(grammar.id_count())?;
            if grammar.productions().all(|(_, production)| is_nested(&production.body, pair)) {
                found.push(pair);
            }
        }
    }
    Ok(found)
}

fn is_nested(body: &[Symbol], [opener, closer]: Bracket) -> bool {
    let mut depth = 0;
    for &symbol in body {
        if symbol == Symbol::T(opener) {
            depth += 1;
        } else if symbol == Symbol::T(closer) {
            if depth == 0 {
                return false;
            }
            depth -= 1;
        }
    }
    depth == 0
}

/// A copy of the grammar, with terminals of its own, for each depth of brackets. All depths from
/// `deepest` on share the last copy.
struct Layers<'a> {
    grammar: &'a Grammar,
    brackets: &'a [Bracket],
    deepest: usize,
    approximation: Approximation,
}

impl<'a> Layers<'a> {
    fn new(grammar: &'a Grammar, brackets: &'a [Bracket], deepest: usize) -> Self {
        let approximation = Approximation::new(grammar.clone());
        let mut layers = Layers { grammar, brackets, deepest, approximation };
        if deepest == 0 {
            return layers;
        }
        let mut productions = Vec::new();
        for depth in 0..=deepest {
            for (_, Production { head, body }) in grammar.productions() {
                let head = layers.nonterminal_at(*head, depth);
                productions.push(Production { head, body: layers.mark(body, depth) });
            }
        }
        layers.approximation = Approximation::new(Grammar::new(
            grammar.nonterminal_count() * (deepest + 1),
            grammar.terminal_count() * (deepest + 1),
            grammar.start(),
            productions,
        ));
        layers
    }

    fn opens(&self, symbol: Symbol) -> bool {
        self.brackets.iter().any(|&[opener, _]| symbol == Symbol::T(opener))
    }

    fn closes(&self, symbol: Symbol) -> bool {
        self.brackets.iter().any(|&[_, closer]| symbol == Symbol::T(closer))
    }

    /// The least depth at which the phrase can begin.
    fn unmatched_closers(&self, phrase: &[Symbol]) -> usize {
        let mut open = 0;
        let mut unmatched = 0;
        for &symbol in phrase {
            if self.opens(symbol) {
                open += 1;
            } else if self.closes(symbol) && open > 0 {
                open -= 1;
            } else if self.closes(symbol) {
                unmatched += 1;
            }
        }
        unmatched
    }

    fn nonterminal_at(&self, n: Nonterminal, depth: usize) -> Nonterminal {
        Nonterminal::new(n.index() + depth.min(self.deepest) * self.grammar.nonterminal_count())
    }

    fn terminal_at(&self, t: Terminal, depth: usize) -> Terminal {
        Terminal::new(t.index() + depth.min(self.deepest) * self.grammar.terminal_count())
    }

    /// The phrase with each symbol in the copy for its depth, when it begins at this one. A bracket
    /// itself is at the depth outside it.
    fn mark(&self, phrase: &[Symbol], mut depth: usize) -> Body {
        let mut marked = Body::new();
        for &symbol in phrase {
            if self.closes(symbol) {
                depth -= 1;
            }
            marked.push(match symbol {
                Symbol::N(n) => Symbol::N(self.nonterminal_at(n, depth)),
                Symbol::T(t) => Symbol::T(self.terminal_at(t, depth)),
            });
            if self.opens(symbol) {
                depth += 1;
            }
        }
        marked
    }
}

/// Where two runs on one word are. A horizontal overlap is a word `x a y`, with `a` not empty, such
/// that the front has both `x` and `x a`, and the rest has both `a y` and `y`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    /// The only stage of a vertical overlap: each run has its own automaton.
    Apart,
    /// Both read `x`.
    BothInFront,
    /// The first has gone on into the rest.
    Crossed,
    /// It has read some of `a` there.
    InOverlap,
    /// Both read `y`.
    BothInRest,
}

/// Whether two runs from this stage can accept one word, by a search of the product automaton.
fn can_reach_end(stage: Stage, a: &Nfa, b: &Nfa, budget: &mut Budget) -> Result<bool, Exhausted> {
    const START: StateId = Approximation::START;
    const END: StateId = Approximation::END;
    let mut seen = FxHashSet::default();
    let mut todo = vec![(stage, START, START)];
    while let Some((stage, p, q)) = todo.pop() {
        if !seen.insert((stage, p, q)) {
            continue;
        }
        let (one, other) = match stage {
            Stage::Apart => (&a.edges[p], &b.edges[q]),
            Stage::BothInFront => (&a.edges[p], &a.edges[q]),
            Stage::Crossed | Stage::InOverlap => (&b.edges[p], &a.edges[q]),
            Stage::BothInRest => (&b.edges[p], &b.edges[q]),
        };
        budget.spend(8 + 2 * (one.len() + other.len()) + one.len() * other.len() / 2)?;
        match (stage, p, q) {
            (Stage::Apart | Stage::BothInRest, END, END) => return Ok(true),
            (Stage::BothInFront, END, _) => todo.push((Stage::Crossed, START, q)),
            (Stage::InOverlap, _, END) => todo.push((Stage::BothInRest, p, START)),
            _ => {}
        }
        for &(label, target) in other {
            if label.is_none() {
                todo.push((stage, p, target));
            }
        }
        let after_reading = if stage == Stage::Crossed { Stage::InOverlap } else { stage };
        for &(label, target) in one {
            if label.is_none() {
                todo.push((stage, target, q));
                continue;
            }
            for &(other_label, other_target) in other {
                if other_label == label {
                    todo.push((after_reading, target, other_target));
                }
            }
        }
    }
    Ok(false)
}
