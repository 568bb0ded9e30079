//! Whether two grammars over one alphabet have the same language. That is undecidable, so the
//! answer is a checked difference, a named proof, or "unknown".

mod bisimulation;
mod unfolding;

use crate::finite::Dfa;
use crate::generate::Generator;
use crate::parse::Parser;
use crate::rewrite::{self, Plan};
use crate::words::Speller;
use crate::{Budget, Exhausted, Grammar, Terminal, operations, useful};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// The same rules, perhaps in normal form, but for their names.
    Renaming,
    /// Both are regular, with one minimal automaton.
    Regular,
    Bisimulation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal(Proof),
    /// A sentence of only the grammar with this index, and whether it is known to be a shortest one.
    Different {
        sentence: Vec<Terminal>,
        only_in: usize,
        is_shortest: bool,
    },
    Unknown {
        checked_length: Option<usize>,
    },
}

pub fn compare(pair: [&Grammar; 2], budget: &mut Budget) -> Comparison {
    let [a, b] = &pair.map(useful::reduced);
    let (pair, share) = ([a, b], budget.left() / 6);
    // Refining takes a round for each link of a chain, which one grammar twice does not need.
    if a == b || budget.lend(share, |budget| are_renamings(pair, budget)) == Ok(true) {
        return Comparison::Equal(Proof::Renaming);
    }
    let mut automaton = |grammar| budget.lend(share / 2, |budget| Dfa::of_grammar(grammar, budget));
    if let Ok(Some(one)) = automaton(a)
        && let Ok(Some(other)) = automaton(b)
        && let Ok(difference) = budget.lend(share, |budget| one.difference(&other, budget))
    {
        return difference.map_or(Comparison::Equal(Proof::Regular), |sentence| {
            Comparison::Different {
                only_in: usize::from(!one.accepts(&sentence)),
                sentence,
                is_shortest: true,
            }
        });
    }
    if budget.lend(share / 4, |budget| bisimulation::holds(pair, budget)) == Ok(true) {
        return Comparison::Equal(Proof::Bisimulation);
    }
    // A difference among the short sentences spares the other proofs.
    if let different @ Comparison::Different { .. } =
        budget.lend(share / 100, |budget| by_length(pair, budget))
    {
        return different;
    }
    if a.size() > 0
        && b.size() > 0
        && let Some(proof) = budget.lend(2 * share, |budget| once_rewritten(pair, budget))
    {
        return Comparison::Equal(proof);
    }
    match budget.lend(share, |budget| by_length(pair, budget)) {
        unknown @ Comparison::Unknown { .. } => by_sampling(pair, budget).unwrap_or(unknown),
        different => different,
    }
}

/// The proofs that first rewrite one of the grammars, or both.
fn once_rewritten(pair: [&Grammar; 2], budget: &mut Budget) -> Option<Proof> {
    let mut proves = |parts: u64, test: &dyn Fn(&mut Budget) -> Result<bool, Exhausted>| {
        budget.lend(budget.left() / parts, |budget| {
            budget.spend(8 * (pair[0].size() + pair[1].size())).and_then(|()| test(budget))
        }) == Ok(true)
    };
    let in_normal_form = |budget: &mut Budget| {
        let [one, other] = pair.map(|grammar| rewrite::to_cnf(grammar, Plan::default(), budget));
        are_renamings([&one?.grammar, &other?.grammar], budget)
    };
    if proves(2, &in_normal_form) || proves(4, &|budget| unfolding::holds(pair, budget)) {
        return Some(Proof::Renaming);
    }
    let rewrites = [
        rewrite::remove_left_recursion,
        rewrite::left_factor,
        rewrite::remove_epsilon,
        rewrite::to_cnf,
        rewrite::to_gnf,
    ];
    for (rewrite, textbook) in
        [false, true].into_iter().flat_map(|textbook| rewrites.map(|rewrite| (rewrite, textbook)))
    {
        let turns_into = |from: usize, budget: &mut Budget| {
            let result =
                rewrite(pair[from], Plan { textbook, keeps_stages: false }, budget)?.grammar;
            are_renamings([&useful::reduced(&result), pair[1 - from]], budget)
        };
        if proves(8, &|budget| turns_into(0, budget)) || proves(8, &|budget| turns_into(1, budget))
        {
            return Some(Proof::Renaming);
        }
    }
    let as_ll1 = |budget: &mut Budget| {
        let [one, other] = pair.map(|grammar| {
            rewrite::toward_ll1(grammar, budget).map(|result| useful::reduced(&result.grammar))
        });
        bisimulation::holds([&one?, &other?], budget)
    };
    proves(2, &as_ll1).then_some(Proof::Bisimulation)
}

fn are_renamings([a, b]: [&Grammar; 2], budget: &mut Budget) -> Result<bool, Exhausted> {
    let both = operations::union(&[a, b]);
    let class = rewrite::equivalent_nonterminals(&both, budget)?;
    let starts: Vec<_> = both
        .bodies(both.start())
        .filter_map(|body| body[0].nonterminal())
        .map(|start| class[start])
        .collect();
    Ok(starts[0] == starts[1])
}

/// Compares all sentences, length by length, as far as the budget goes.
pub fn by_length(pair: [&Grammar; 2], budget: &mut Budget) -> Comparison {
    let mut checked_length = None;
    let mut run = || -> Result<Comparison, Exhausted> {
        let mut spellers =
            [Speller::of_language(pair[0], budget)?, Speller::of_language(pair[1], budget)?];
        loop {
            let lists = [spellers[0].next_length(budget)?, spellers[1].next_length(budget)?];
            for only_in in [0, 1] {
                if let Some(sentence) = lists[only_in]
                    .iter()
                    .find(|sentence| lists[1 - only_in].binary_search(sentence).is_err())
                {
                    return Ok(Comparison::Different {
                        sentence: sentence.clone(),
                        only_in,
                        is_shortest: true,
                    });
                }
            }
            checked_length = spellers[0].finished();
        }
    };
    run().unwrap_or(Comparison::Unknown { checked_length })
}

/// Parses each grammar's sentences with the other: first one for each production, then random ones.
fn by_sampling(pair: [&Grammar; 2], budget: &mut Budget) -> Result<Comparison, Exhausted> {
    let (mut parsers, mut generators) =
        (pair.map(Parser::new), pair.map(|grammar| Generator::new(grammar, 0)));
    for round in 0.. {
        budget.spend(1)?;
        for only_in in [0, 1] {
            for (id, _) in pair[only_in].productions() {
                let choices = generators[only_in].below(1 + 4 * usize::min(round, 10));
                let tree = generators[only_in].around(id, choices);
                budget.spend(tree.as_ref().map_or(10_000, |tree| 20 + 4 * tree.0.len()))?;
                let mut is_missing = |tree: &crate::tree::Tree, budget: &mut Budget| {
                    parsers[1 - only_in].accepts(&tree.sentence(), budget) == Ok(false)
                };
                if let Some(tree) = tree.filter(|tree| is_missing(tree, budget)) {
                    return Ok(Comparison::Different {
                        sentence: generators[only_in].shrink(tree, is_missing, budget).sentence(),
                        only_in,
                        is_shortest: false,
                    });
                }
            }
        }
    }
    Err(Exhausted)
}
