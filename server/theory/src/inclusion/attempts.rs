//! The search alone gives the plainest proof. Where it fails, it gets facts about counts, or helpers.

use indexmap::IndexSet;

use super::certificate::{Certificate, Pool, Reason};
use super::oracle::Oracle;
use super::search::Search;
use super::targets::has;
use crate::counting::{self, Counting};
use crate::{Body, Budget, Exhausted, Grammar, Nonterminal, Symbol, Terminal};

const MAX_HELPERS: usize = 6;

/// Whether a reduced grammar has sentences, and few enough lemmas to guess from.
pub fn is_small(grammar: &Grammar) -> bool {
    (1..=1000).contains(&grammar.size())
}

/// For reduced grammars: a checked proof that every sentence of the
/// source is one of the target.
pub fn prove(source: &Grammar, target: &Grammar, budget: &mut Budget) -> Option<Certificate> {
    if !is_small(source) || !is_small(target) {
        return None;
    }
    let certificate =
        budget.lend(budget.left() / 10 * 9, |budget| find(source, target, budget)).ok()??;
    (certificate.holds(source, target, budget) == Ok(true)).then_some(certificate)
}

fn find(
    source: &Grammar,
    target: &Grammar,
    budget: &mut Budget,
) -> Result<Option<Certificate>, Exhausted> {
    let pool = Pool::new(source, target, &[]);
    let mut oracle = Oracle::new(&pool, budget)?;
    if let Some(found) =
        budget.lend(budget.left() / 16, |budget| attempt(&pool, &mut oracle, None, budget))
    {
        return Ok(Some(found));
    }
    let counting = budget.lend(budget.left() / 3, |budget| {
        let targets = &mut oracle.targets;
        let derives = |n: Nonterminal, word: &[Terminal], budget: &mut Budget| {
            let index = targets.phrases.get_index_of(&[Symbol::N(n)][..]).unwrap_or_default();
            Ok(has(targets.of_word(word, budget)?, index))
        };
        counting::guess(&pool.grammar, &Vec::from_iter(pool.targets()), derives, budget)
            .ok()
            .flatten()
    });
    let helpers = helpers(&pool, &mut oracle, budget)?;
    let steps = budget.left() / if helpers.is_empty() { 1 } else { 2 };
    let found = budget.lend(steps, |budget| attempt(&pool, &mut oracle, counting, budget));
    if found.is_some() || helpers.is_empty() {
        return Ok(found);
    }
    let pool = Pool::new(source, target, &helpers);
    let found = attempt(&pool, &mut Oracle::new(&pool, budget)?, None, budget);
    Ok(found.map(|found| Certificate { helpers, ..found }))
}

fn attempt(
    pool: &Pool,
    oracle: &mut Oracle,
    counting: Option<Counting>,
    budget: &mut Budget,
) -> Option<Certificate> {
    let claims = Search::new(pool, oracle, counting.as_ref()).run(budget).ok()??;
    let counting = counting.filter(|_| claims.iter().any(|claim| claim.reason == Reason::Counting));
    Some(Certificate { helpers: Vec::new(), counting, claims })
}

/// Where a nonterminal of the source lies in no one target, a few targets that share it out.
fn helpers(
    pool: &Pool,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Vec<Vec<Body>>, Exhausted> {
    let mut helpers: IndexSet<Vec<Body>> = IndexSet::new();
    for source in pool.grammar.nonterminals().take(pool.source_count) {
        let phrase = [Symbol::N(source)];
        let words: Vec<_> =
            (0..).map_while(|index| oracle.samples.of_phrase(&phrase, index)).collect();
        let mut sets = Vec::new();
        for word in &words {
            sets.push(oracle.targets.of_word(word, budget)?.to_vec());
        }
        for n in pool.targets().filter(|_| words.len() > 2) {
            let index =
                |body: &[Symbol]| oracle.targets.phrases.get_index_of(body).unwrap_or_default();
            let mut uncovered: Vec<&Vec<u64>> = sets.iter().collect();
            let mut chosen = Vec::new();
            let share = |body: &&[Symbol], left: &[&Vec<u64>]| {
                left.iter().filter(|set| has(set, index(body))).count()
            };
            budget.spend(10 * words.len() * pool.grammar.alternatives(n).len())?;
            while let Some(body) = pool.grammar.bodies(n).max_by_key(|body| share(body, &uncovered))
                && share(&body, &uncovered) > 0
            {
                uncovered.retain(|set| !has(set, index(body)));
                chosen.push(Body::from_slice(body));
            }
            if uncovered.is_empty()
                && (2..pool.grammar.alternatives(n).len()).contains(&chosen.len())
            {
                chosen.sort_unstable();
                helpers.insert(chosen);
            }
        }
    }
    Ok(helpers.into_iter().take(MAX_HELPERS).collect())
}
