//! Witnesses that no search by length or by samples comes near.

use fastrand::Rng;
use sentential_theory::ambiguity::{Verdict, decide, without_dominated};
use sentential_theory::{Cancel, Grammar, Nonterminal, Production, Symbol, Terminal, body};

use crate::ambiguity::shortest_ambiguity;
use crate::provers::varied;
use crate::random::{productions, rebuilt, show, written};

fn witness_length(grammar: &Grammar) -> usize {
    let Verdict::Ambiguous(witnesses) = decide(grammar, 1, &Cancel::default()) else {
        panic!("{}", show(grammar))
    };
    assert!(witnesses[0].holds(grammar));
    witnesses[0].sentence.len()
}

/// Each use of the first terminal becomes a run over that and a letter of its own.
fn stretched(grammar: &Grammar) -> Grammar {
    let common = Symbol::T(Terminal::new(0));
    let mut rules = productions(grammar);
    let mut more = Vec::new();
    for symbol in
        rules.iter_mut().flat_map(|rule| &mut rule.body).filter(|symbol| **symbol == common)
    {
        let [run, letter] =
            [0, 1].map(|index| Nonterminal::new(grammar.nonterminal_count() + more.len() + index));
        let own = Symbol::T(Terminal::new(grammar.terminal_count() + more.len()));
        more.push(Production { head: run, body: body![Symbol::N(letter); 25] });
        more.extend([own, common].map(|symbol| Production { head: letter, body: body![symbol] }));
        *symbol = Symbol::N(run);
    }
    let counts =
        [grammar.nonterminal_count(), grammar.terminal_count()].map(|count| count + more.len());
    Grammar::new(counts[0], counts[1], grammar.start(), [rules, more].concat())
}

#[test]
fn long_runs_hide_no_witness() {
    let ambiguous = varied(60).into_iter().filter(|g| shortest_ambiguity(g, 5).is_some());
    let lengths: Vec<usize> = ambiguous.map(|g| witness_length(&stretched(&g))).collect();
    assert!(lengths.iter().filter(|&&length| length >= 25).count() > 5, "{lengths:?}");
}

#[test]
fn a_regular_grammar_is_decided_however_long_its_witness() {
    let rule = |count: usize| "X".repeat(count);
    let grammar = written(&format!("S>A|B;A>{0}A|{0};B>{1}B|{1};X>a|b", rule(41), rule(43)));
    assert_eq!(witness_length(&grammar), 41 * 43);
}

/// The shortest solution of this instance has 75 tiles.
#[test]
fn a_correspondence_problem_is_solved() {
    let grammar = written("S>A|B;A>100Ax|0Ay|1Az|100x|0y|1z;B>1Bx|100By|0Bz|1x|100y|0z");
    assert!(witness_length(&grammar) > 150);
}

#[test]
fn dominated_terminals_change_no_shortest_witness() {
    let rng = &mut Rng::with_seed(0);
    let mut smaller = 0;
    for g in varied(500) {
        let new = Symbol::T(Terminal::new(g.terminal_count()));
        let mut rules = productions(&g);
        for mut rule in productions(&g) {
            let places: Vec<usize> =
                (0..rule.body.len()).filter(|&at| rule.body[at].terminal().is_some()).collect();
            if let Some(at) = rng.choice(places).filter(|_| rng.bool()) {
                rule.body[at] = new;
                rules.push(rule);
            }
        }
        let g = rebuilt(&g, g.terminal_count() + 1, rules);
        if let Some(part) = without_dominated(&g) {
            assert_eq!(shortest_ambiguity(&part, 5), shortest_ambiguity(&g, 5), "{}", show(&g));
            smaller += 1;
        }
    }
    assert!(smaller > 200, "{smaller}");
}
