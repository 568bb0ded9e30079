//! The overlaps that a grammar might have, and what becomes of each: ruled out, or spelled and parsed.

use super::layers::Layers;
use super::product::{Stage, shared_word};
use crate::ambiguity::brackets::{Bracket, brackets};
use crate::ambiguity::ends::Ends;
use crate::ambiguity::{Proof, Subject, Witness};
use crate::finite::Recurrence;
use crate::first::First;
use crate::{Budget, Exhausted, Grammar, Nonterminal, Symbol, Terminal};

/// How many times rules are expanded before they are approximated, and the deepest brackets that
/// are told apart, in the order tried.
const PRECISIONS: [(u8, usize); 6] = [(0, 0), (1, 0), (1, 1), (3, 1), (3, 2), (3, 3)];
const DEEPEST: usize = 3;

#[derive(Clone, Copy)]
enum Overlap<'a> {
    /// Of two alternatives.
    Vertical(&'a [Symbol], &'a [Symbol]),
    /// Of the symbol at this place of a body, with the rest.
    Horizontal(&'a [Symbol], usize),
}

pub fn prove(subject: &Subject, budget: &mut Budget) -> Result<Option<Proof>, Exhausted> {
    let brackets = brackets(subject.grammar, budget)?;
    let layers = layers(subject.grammar, &brackets);
    for (_, overlap) in overlaps(subject, budget)? {
        if !is_ruled_out(overlap, &layers, budget)? {
            return Ok(None);
        }
    }
    Ok(Some(match layers[0].approximation.recurrence() {
        Recurrence::None => Proof::Finite,
        Recurrence::OneSided => Proof::Regular,
        Recurrence::AtTheEnds | Recurrence::SelfEmbedding => Proof::Overlap,
    }))
}

/// Parses a shortest word of each overlap that the supersets have. Where those are exact, the first is a witness.
pub fn witness(subject: &Subject, budget: &mut Budget) -> Result<Option<Witness>, Exhausted> {
    let grammar = subject.grammar;
    let brackets = brackets(grammar, budget)?;
    let layers = layers(grammar, &brackets);
    let mut open = overlaps(subject, budget)?;
    for precision in PRECISIONS {
        for (head, overlap) in std::mem::take(&mut open) {
            let Some(word) = word_of(overlap, &layers, precision, true, budget)? else { continue };
            open.push((head, overlap));
            let before =
                if let Overlap::Horizontal(body, at) = overlap { &body[..at] } else { &[] };
            let Some(mut input) = subject.shortest.sentence(grammar, before) else { continue };
            input.extend(
                word.iter().map(|marked| Terminal::new(marked.index() % grammar.terminal_count())),
            );
            budget.spend(grammar.size() + input.len())?;
            if let Some(witness) = subject.witness_in(head, &input, budget) {
                return Ok(Some(witness));
            }
        }
    }
    Ok(None)
}

fn layers<'a>(grammar: &'a Grammar, brackets: &'a [Bracket]) -> Vec<Layers<'a>> {
    let deepest = if brackets.is_empty() { 0 } else { DEEPEST };
    (0..=deepest).map(|depth| Layers::new(grammar, brackets, depth)).collect()
}

/// Those that the ends of the words allow, each with the head of its rule.
fn overlaps<'a>(
    subject: &Subject<'a>,
    budget: &mut Budget,
) -> Result<Vec<(Nonterminal, Overlap<'a>)>, Exhausted> {
    let grammar = subject.grammar;
    let last = First::new(&grammar.reversed());
    budget.spend(grammar.nonterminals().map(|n| grammar.alternatives(n).len().pow(2) / 8).sum())?;
    let mut found = Vec::new();
    for head in grammar.nonterminals() {
        let bodies: Vec<&[Symbol]> = grammar.bodies(head).collect();
        let ends: Vec<Ends> =
            bodies.iter().map(|body| Ends::of(body, subject.first, &last)).collect();
        for (i, body) in bodies.iter().enumerate() {
            for j in (0..i).filter(|&j| ends[i].allow_overlap(&ends[j])) {
                budget.spend(8)?;
                found.push((head, Overlap::Vertical(body, bodies[j])));
            }
            // A terminal's part always has one length, so two cuts cannot first differ there.
            let places =
                (0..body.len().saturating_sub(1)).filter(|&at| body[at].nonterminal().is_some());
            found.extend(places.map(|at| (head, Overlap::Horizontal(body, at))));
        }
    }
    Ok(found)
}

/// Whether the supersets have no such overlap, at some precision.
fn is_ruled_out(
    overlap: Overlap,
    layers: &[Layers],
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    for precision in PRECISIONS {
        if word_of(overlap, layers, precision, false, budget)?.is_none() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A marked word on which the supersets have this overlap.
fn word_of(
    overlap: Overlap,
    layers: &[Layers],
    (unfold, depth): (u8, usize),
    is_short: bool,
    budget: &mut Budget,
) -> Result<Option<Vec<Terminal>>, Exhausted> {
    let layers = &layers[depth.min(layers.len() - 1)];
    let (stage, one, other) = match overlap {
        Overlap::Vertical(one, other) => (Stage::Apart, layers.mark(one, 0), layers.mark(other, 0)),
        Overlap::Horizontal(body, at) => {
            let marked = layers.mark(&body[at..], layers.unmatched_closers(&body[at..]));
            (Stage::BothInFront, marked[..1].into(), marked[1..].into())
        }
    };
    let one = layers.approximation.automaton(&one, unfold, budget)?;
    let other = layers.approximation.automaton(&other, unfold, budget)?;
    shared_word(stage, [&one, &other], is_short, budget)
}
