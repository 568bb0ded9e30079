//! The automaton of a grammar whose language is regular, although a rule embeds itself.
//!
//! That is undecidable. An automaton is guessed from short sentences, as by Angluin (1987), and the
//! guess counts only with a proof of each inclusion.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::finite::{Approximation, Dfa, Nfa, Recurrence};
use crate::parse::Parser;
use crate::rewrite::{self, Plan, Rewritten};
use crate::words::Enumerator;
use crate::{Budget, Exhausted, Grammar, StateId, Terminal, inclusion, useful};

/// A language that is not regular has states without end, so the guessing stops here.
const MAX_STATES: usize = 40;
/// A guess is tried on the sentences of each length, until there are this many or they are this long.
const MAX_SENTENCES: usize = 1000;
const MAX_LENGTH: usize = 24;
/// The most steps for a guess and its proof.
pub const STEPS: u64 = 20_000_000;

type Word = Vec<Terminal>;

/// The minimal automaton of a reduced grammar, if its rules or a proof show that there is one.
pub fn automaton(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Dfa>, Exhausted> {
    match Dfa::of_grammar(grammar, budget)? {
        None => Ok(budget.lend(STEPS, |budget| proved_automaton(grammar, budget))),
        plain => Ok(plain),
    }
}

/// The strict regular form of any grammar that has an [`automaton`].
pub fn to_regular(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let reduced = useful::reduced(grammar);
    if Approximation::new(reduced.clone()).recurrence() != Recurrence::SelfEmbedding {
        return rewrite::to_regular(grammar, plan, budget);
    }
    let dfa = automaton(&reduced, budget)?.ok_or(Exhausted)?;
    Ok(rewrite::to_automaton(grammar, &dfa, plan))
}

/// The automaton by guess and proof alone.
pub fn proved_automaton(grammar: &Grammar, budget: &mut Budget) -> Option<Dfa> {
    if !inclusion::is_small(grammar) {
        return None;
    }
    let dfa = budget.lend(budget.left() / 4, |budget| guess(grammar, budget)).ok()??;
    let own = grammar_of(&dfa);
    budget.lend(budget.left() / 2, |budget| inclusion::prove(grammar, &own, budget))?;
    inclusion::prove(&own, grammar, budget)?;
    dfa.minimal(budget).ok()
}

fn grammar_of(dfa: &Dfa) -> Grammar {
    useful::reduced(&dfa.to_nfa().grammar(dfa.width))
}

fn guess(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Dfa>, Exhausted> {
    let mut enumerator = Enumerator::of_language(grammar, budget)?;
    let mut by_length: Vec<Vec<Word>> = Vec::new();
    while by_length.len() <= MAX_LENGTH
        && by_length.iter().map(Vec::len).sum::<usize>() < MAX_SENTENCES
    {
        by_length.push(enumerator.next_length(budget)?);
    }
    let mut parser = Parser::new(grammar);
    let mut endings: Vec<Word> = vec![Vec::new()];
    loop {
        let Some(dfa) = told_apart(&mut parser, grammar.terminal_count(), &endings, budget)? else {
            return Ok(None);
        };
        let Some(word) = counterexample(&dfa, &by_length, budget)? else { return Ok(Some(dfa)) };
        // One of its endings tells two states apart that were one.
        for from in 0..word.len() {
            if !endings.iter().any(|ending| *ending == word[from..]) {
                endings.push(word[from..].to_vec());
            }
        }
    }
}

/// The automaton in which two words lead to one state if each ending makes a sentence of both or neither.
fn told_apart(
    parser: &mut Parser,
    width: usize,
    endings: &[Word],
    budget: &mut Budget,
) -> Result<Option<Dfa>, Exhausted> {
    let mut row_of = |word: &[Terminal]| -> Result<Vec<bool>, Exhausted> {
        budget.spend(100 * endings.len())?;
        endings.iter().map(|ending| parser.accepts(&[word, ending].concat(), budget)).collect()
    };
    let mut states: IndexMap<Vec<bool>, Word, FxBuildHasher> =
        IndexMap::from_iter([(row_of(&[])?, Vec::new())]);
    let mut nfa = Nfa { starts: vec![StateId::FIRST], ..Nfa::default() };
    while let Some((row, word)) = states.get_index(nfa.edges.len()) {
        if states.len() > MAX_STATES {
            return Ok(None);
        }
        let state = nfa.add_state();
        nfa.accepting[state] = row[0];
        let word = word.clone();
        for t in (0..width).map(Terminal::new) {
            let longer = [&word[..], &[t]].concat();
            let entry = states.entry(row_of(&longer)?);
            nfa.edges[state].push((Some(t), StateId::new(entry.index())));
            entry.or_insert(longer);
        }
    }
    Ok(Some(Dfa::of_subsets(&nfa, width, budget)?.0))
}

/// A shortest word that only one of the two has, if it is no longer than the sentences.
fn counterexample(
    dfa: &Dfa,
    by_length: &[Vec<Word>],
    budget: &mut Budget,
) -> Result<Option<Word>, Exhausted> {
    let mut enumerator = Enumerator::of_language(&grammar_of(dfa), budget)?;
    for sentences in by_length {
        let accepted = enumerator.next_length(budget)?;
        budget.spend(20 * (sentences.len() + accepted.len()))?;
        let [one, other] = [sentences, &accepted].map(FxHashSet::from_iter);
        if let Some(&word) = one.symmetric_difference(&other).min() {
            return Ok(Some(word.clone()));
        }
    }
    Ok(None)
}
