//! Whether precedence rejects a sentence that the productions derive. The answer is a checked
//! sentence, a proof, or "unknown".

use super::{Table, keeps_every_sentence};
use crate::compare::{self, Comparison};
use crate::context::{Contexts, Measure};
use crate::generate::Generator;
use crate::parse::Parser;
use crate::phrases::Phrases;
use crate::shortest::Shortest;
use crate::tree::{MAX_NODES, Tree};
use crate::{Budget, Exhausted, Grammar, Symbol, Terminal};

/// Samples with larger trees are passed over.
const MAX_SAMPLE_NODES: u64 = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Losses {
    /// Every sentence keeps a tree.
    None,
    /// This one keeps none. All sentences of at most `checked_length` terminals do.
    Sentence {
        sentence: Vec<Terminal>,
        checked_length: Option<usize>,
    },
    Unknown {
        checked_length: Option<usize>,
    },
}

impl Losses {
    /// `all` is the reduced grammar that the table is for, and `allowed` the one that it leaves.
    pub fn find(table: &Table, all: &Grammar, allowed: &Grammar, budget: &mut Budget) -> Losses {
        let share = budget.left() / 8;
        if budget.lend(2 * share, |budget| keeps_every_sentence(table, budget)) == Ok(true) {
            return Losses::None;
        }
        let among_short = budget.lend(share / 20, |budget| by_length(all, allowed, None, budget));
        if let Losses::Sentence { .. } = among_short {
            return among_short;
        }
        let sampled = budget.lend(2 * share, |budget| by_sampling(table, all, allowed, budget));
        if sampled.is_none()
            && budget.lend(2 * share, |budget| compare::prove([all, allowed], budget)).is_some()
        {
            return Losses::None;
        }
        let shorter = sampled.as_ref().map(|sentence| sentence.len().saturating_sub(1));
        match (by_length(all, allowed, shorter, budget), sampled) {
            (Losses::Unknown { checked_length }, Some(sentence)) => {
                Losses::Sentence { sentence, checked_length }
            }
            (found, _) => found,
        }
    }
}

fn by_length(
    all: &Grammar,
    allowed: &Grammar,
    longest: Option<usize>,
    budget: &mut Budget,
) -> Losses {
    match compare::by_length([all, allowed], longest, budget) {
        Comparison::Different { sentence, .. } => {
            let checked_length = sentence.len().checked_sub(1);
            Losses::Sentence { sentence, checked_length }
        }
        Comparison::Unknown { checked_length, .. } => Losses::Unknown { checked_length },
        Comparison::Equal(_) => Losses::None,
    }
}

/// The shortest lost sentence among samples around the productions that precedence has weighed.
fn by_sampling(
    table: &Table,
    all: &Grammar,
    allowed: &Grammar,
    budget: &mut Budget,
) -> Option<Vec<Terminal>> {
    let shortest = Shortest::new(all);
    let contexts = Contexts::new(all, &shortest, Measure::BothSides);
    let mut phrases = Phrases::new(all);
    phrases.focus_on(table.weighed_productions());
    let mut parser = Parser::new(allowed);
    let mut best: Option<Vec<Terminal>> = None;
    while let Ok(phrase) = whole_phrase(all, &contexts, &mut phrases, budget) {
        let cost = shortest.of_phrase(&phrase);
        let is_shorter = best.as_ref().is_none_or(|best| cost.length < best.len() as u64);
        if !is_shorter || cost.nodes > MAX_SAMPLE_NODES {
            continue;
        }
        let Some(sentence) = shortest.sentence(all, &phrase) else { continue };
        if budget.spend(cost.nodes as usize).is_ok()
            && parser.accepts(&sentence, budget) == Ok(false)
        {
            best = Some(shrunk(all, &mut parser, sentence, budget));
        }
    }
    best
}

/// The next random phrase, within its shortest surroundings.
fn whole_phrase(
    grammar: &Grammar,
    contexts: &Contexts,
    phrases: &mut Phrases,
    budget: &mut Budget,
) -> Result<Vec<Symbol>, Exhausted> {
    let (head, mut phrase) = phrases.next(budget)?;
    budget.spend(20 + phrase.len())?;
    for (id, at) in contexts.path(grammar, head).into_iter().rev() {
        let body = &grammar[id].body;
        budget.spend(4 + body.len() + phrase.len())?;
        phrase = [&body[..at], &phrase, &body[at + 1..]].concat();
    }
    Ok(phrase)
}

/// A lost sentence with its parts made as short as they can be while it stays lost.
fn shrunk(
    all: &Grammar,
    allowed: &mut Parser,
    sentence: Vec<Terminal>,
    budget: &mut Budget,
) -> Vec<Terminal> {
    let _ = budget.spend(8 * all.size());
    let Ok(Ok(forest)) = Parser::new(all).parse(&sentence, budget) else { return sentence };
    let Some(tree) = forest.trees(1, MAX_NODES as usize).1.pop() else { return sentence };
    let is_lost =
        |tree: &Tree, budget: &mut Budget| allowed.accepts(&tree.sentence(), budget) == Ok(false);
    Generator::new(all, 0).shrink(tree, is_lost, budget).sentence()
}
