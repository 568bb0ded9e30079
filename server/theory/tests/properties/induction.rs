//! The provers that guess: induction, counts, bounded languages and regularity, each alone.

use std::collections::BTreeSet;

use fastrand::Rng;
use sentential_theory::compare::Prover;
use sentential_theory::inclusion::{self, Certificate, Claim, Pool, Reason};
use sentential_theory::rewrite::{self, Plan};
use sentential_theory::{
    Body, Budget, Cancel, Grammar, Nonterminal, Production, Symbol, Terminal, body, bounded,
    counting, regularity, useful,
};

use crate::naive;
use crate::provers::pairs;
use crate::random::{mutated, productions, rebuilt, reduced_grammars, show, written};

fn budget(steps: u64) -> Budget {
    Budget::new(steps, &Cancel::default())
}

fn sentences(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<Terminal>> {
    naive::language(grammar, longest).into_keys().collect()
}

fn words(letters: &[Terminal], longest: usize) -> Vec<Vec<Terminal>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while let Some(word) = all.get(next).filter(|word| word.len() < longest).cloned() {
        all.extend(letters.iter().map(|&t| [&word[..], &[t]].concat()));
        next += 1;
    }
    all
}

/// Right answers to usual exercises.
const EQUAL: [[&str; 2]; 7] = [
    ["S>SS|aSb|bSa|", "S>aAS|bBS|;A>b|aAA;B>a|bBB"],
    ["S>(S)S|", "S>SS|(S)|"],
    ["E>E+E|E*E|(E)|a", "E>E+T|T;T>T*F|F;F>(E)|a"],
    ["S>aSbS|bSaS|", "S>aB|bA|;A>aS|bAA;B>bS|aBB"],
    ["S>iS|iSeS|a", "S>M|U;M>iMeM|a;U>iS|iMeU"],
    ["S>aSaSbS|aSbSaS|bSaSaS|", "S>SS|aSaSb|aSbSa|bSaSa|"],
    ["S>EaS|EaE;E>aEbE|bEaE|", "S>a|aS|bSS|SbS|SSb"],
];

fn certificates() -> Vec<([Grammar; 2], Certificate)> {
    let mut all = Vec::new();
    for [a, b] in EQUAL.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
        let pair = [written(a), written(b)];
        let found = inclusion::prove(&pair[0], &pair[1], &mut budget(20_000_000));
        all.push((pair, found.unwrap_or_else(|| panic!("{a} in {b}"))));
    }
    all
}

#[test]
fn induction_takes_no_near_miss() {
    let (mut proved, mut false_claims) = (0, 0);
    for [a, b] in pairs(100) {
        let seems_true = sentences(&a, 8).is_subset(&sentences(&b, 8));
        let is_proved = inclusion::prove(&a, &b, &mut budget(1_000_000)).is_some();
        assert!(seems_true || !is_proved, "{}\n{}", show(&a), show(&b));
        proved += usize::from(is_proved);
        false_claims += usize::from(!seems_true);
    }
    assert!(proved > 200 && false_claims > 200, "{proved} {false_claims}");
}

#[test]
fn induction_verifies_nine_in_ten_rewrites() {
    for rewrite in
        [rewrite::to_cnf, rewrite::to_gnf, rewrite::remove_left_recursion, rewrite::left_factor]
    {
        let (mut proved, mut all) = (0, 0);
        for g in reduced_grammars(100) {
            let plan = Plan { textbook: false, keeps_stages: false };
            let result =
                useful::reduced(&rewrite(&g, plan, &mut Budget::unlimited()).unwrap().grammar);
            proved += usize::from(
                Prover::Induction.proves([&g, &result], &mut budget(5_000_000)) == Ok(true),
            );
            all += 1;
        }
        assert!(10 * proved >= 9 * all, "{proved} of {all}");
    }
}

/// The search only tries claims that look true, so it cannot show a fault of the checker.
#[test]
fn a_certificate_holds_for_no_near_miss() {
    let rng = &mut Rng::with_seed(0);
    let mut refuted = 0;
    for (pair, certificate) in certificates() {
        for _ in 0..20 {
            let mut near = pair.clone();
            let side = rng.usize(..2);
            let changed = mutated(&pair[side], rng);
            let (old, kept) = (&pair[side], productions(&changed));
            near[side] =
                Grammar::new(old.nonterminal_count(), old.terminal_count(), old.start(), kept);
            if !sentences(&near[0], 6).is_subset(&sentences(&near[1], 6)) {
                assert_eq!(
                    certificate.holds(&near[0], &near[1], &mut budget(9_000_000)),
                    Ok(false)
                );
                refuted += 1;
            }
        }
    }
    assert!(refuted > 100, "{refuted}");
}

#[test]
fn a_changed_claim_is_noticed() {
    let rng = &mut Rng::with_seed(0);
    for ([source, target], certificate) in certificates() {
        for index in 0..certificate.claims.len() {
            let mut changed = certificate.clone();
            let claim = &mut changed.claims[index];
            let side = if rng.bool() { &mut claim.left } else { &mut claim.right };
            side.push(Symbol::T(Terminal::new(0)));
            assert_eq!(changed.holds(&source, &target, &mut budget(9_000_000)), Ok(false));
        }
    }
}

/// Each step of these is valid, but they go round without anything getting smaller.
#[test]
fn a_circle_is_no_proof() {
    let (source, target) = (written("S>a"), written("S>S|SS|"));
    let pool = Pool::new(&source, &target, &[]);
    let (s, t) = (Symbol::N(pool.source_start), Symbol::N(pool.grammar.start()));
    let claim = |left: Body, right: Body, reason, premises: &[usize]| Claim {
        left,
        right,
        reason,
        premises: premises.to_vec(),
    };
    let by_a_unit = vec![claim(body![s], body![t], Reason::Alternative, &[0])];
    let by_an_empty_part = vec![
        claim(body![s], body![t], Reason::Alternative, &[1]),
        claim(body![s], body![t, t], Reason::Parts, &[0, 2]),
        claim(body![], body![t], Reason::Alternative, &[3]),
        claim(body![], body![], Reason::Same, &[]),
    ];
    let by_itself = vec![
        claim(body![s], body![t], Reason::Widening(0), &[0, 1]),
        claim(body![t], body![t], Reason::Same, &[]),
    ];
    for claims in [by_a_unit, by_an_empty_part, by_itself] {
        let certificate = Certificate { helpers: Vec::new(), counting: None, claims };
        assert_eq!(certificate.holds(&source, &target, &mut Budget::unlimited()), Ok(false));
    }
}

#[test]
fn each_step_of_an_outline_is_an_inclusion() {
    for ([source, target], certificate) in certificates() {
        let pool = Pool::new(&source, &target, &certificate.helpers).grammar;
        let of_phrase = |phrase: &Body| {
            let head = Nonterminal::new(pool.nonterminal_count());
            let rules =
                [productions(&pool), vec![Production { head, body: phrase.clone() }]].concat();
            sentences(
                &useful::reduced(&Grammar::new(
                    head.index() + 1,
                    pool.terminal_count(),
                    head,
                    rules,
                )),
                5,
            )
        };
        for lemma in certificate.outline() {
            for (first, links) in &lemma.chains {
                let mut before = first;
                for link in links {
                    assert!(of_phrase(before).is_subset(&of_phrase(&link.to)));
                    before = &link.to;
                }
                assert_eq!(*before, lemma.right);
            }
        }
    }
}

/// Every guess is let through, so that only the proof can refuse it.
#[test]
fn a_complete_nonterminal_has_every_word_of_its_profile() {
    let rng = &mut Rng::with_seed(0);
    let letters = [0, 1].map(Terminal::new);
    let (mut complete, mut refused) = (0, 0);
    for text in [
        "S>aSbS|bSaS|",
        "S>SS|aSb|bSa|",
        "S>aSbS|",
        "S>aS|aSbS|",
        "S>a|aS|bSS|SbS|SSb",
        "S>SS|aSaSb|aSbSa|bSaSa|",
    ] {
        let whole = over_two_letters(text);
        for round in 0..25 {
            let g = if round == 0 { whole.clone() } else { mutated(&whole, rng) };
            let found =
                counting::guess(&g, &[g.start()], |_, _, _| Ok(true), &mut budget(3_000_000));
            let Ok(Some(facts)) = found else {
                refused += 1;
                continue;
            };
            assert_eq!(facts.holds(&g, &mut Budget::unlimited()), Ok(true));
            let profile = facts.profiles[g.start()].unwrap();
            let fits = |word: &Vec<Terminal>| {
                let mut read = word.clone();
                if facts.is_mirrored {
                    read.reverse();
                }
                let height =
                    |end: usize| read[..end].iter().map(|t| facts.weights[t.index()]).sum::<i32>();
                (0..word.len())
                    .all(|end| (profile.prefixes[0]..=profile.prefixes[1]).contains(&height(end)))
                    && (profile.total[0]..=profile.total[1]).contains(&height(word.len()))
                    && (profile.has_empty || !word.is_empty())
            };
            let wanted: BTreeSet<_> = words(&letters, 9).into_iter().filter(fits).collect();
            assert_eq!(sentences(&g, 9), wanted, "{}", show(&g));
            complete += 1;
        }
    }
    assert!(complete > 8 && refused > 50, "{complete} {refused}");
}

/// With `a` and `b` as the terminals 0 and 1, and no others.
fn over_two_letters(text: &str) -> Grammar {
    let g = written(text);
    let first = sentences(&written("S>a"), 1).first().unwrap()[0];
    let renumbered = |&symbol: &Symbol| {
        symbol.terminal().map_or(symbol, |t| Symbol::T(Terminal::new(usize::from(t != first))))
    };
    g.with_bodies(2, |_, body| body.iter().map(renumbered).collect())
}

/// Each rule wraps itself or a later one in a's and b's, or joins a run of one letter to it.
fn within_a_then_b(rng: &mut Rng) -> Grammar {
    let run = |t: usize, rng: &mut Rng| vec![Symbol::T(Terminal::new(t)); rng.usize(..3)];
    let mut rules = Vec::new();
    for head in (0..3).flat_map(|head| [head; 3]) {
        let inner = Some(rng.usize(head..=3))
            .filter(|&inner| inner < 3)
            .map(|inner| Symbol::N(Nonterminal::new(inner)));
        let body = [run(0, rng), Vec::from_iter(inner), run(1, rng)].concat().into();
        rules.extend(rng.bool().then_some(Production { head: Nonterminal::new(head), body }));
    }
    rebuilt(&Grammar::new(3, 2, Nonterminal::new(0), Vec::new()), 2, rules)
}

#[test]
fn bounded_languages_are_compared_exactly() {
    let rng = &mut Rng::with_seed(0);
    let (mut within, mut beyond) = (0, 0);
    for _ in 0..600 {
        let one = within_a_then_b(rng);
        let other =
            rebuilt(&one, 2, [productions(&one), productions(&within_a_then_b(rng))].concat());
        if one.size() == 0 {
            continue;
        }
        let found = bounded::difference([&one, &other], &mut Budget::unlimited())
            .unwrap()
            .expect("they are bounded");
        assert_eq!(found[0], None);
        match &found[1] {
            None => assert_eq!(
                sentences(&one, 16),
                sentences(&other, 16),
                "{}\n{}",
                show(&one),
                show(&other)
            ),
            Some(word) => assert_eq!(
                [&one, &other].map(|g| sentences(g, word.len()).contains(word)),
                [false, true]
            ),
        }
        within += usize::from(found[1].is_none());
        beyond += usize::from(found[1].is_some());
    }
    assert!(within > 30 && beyond > 100, "{within} {beyond}");
}

#[test]
fn the_bounded_test_agrees_with_the_sentences_of_any_grammars() {
    let mut decided = 0;
    for [a, b] in pairs(120).into_iter().filter(|pair| pair.iter().all(|g| g.size() > 0)) {
        let Ok(Some(found)) = bounded::difference([&a, &b], &mut budget(300_000)) else { continue };
        let [one, other] = [&a, &b].map(|g| sentences(g, 10));
        assert!(found[0].is_some() || one.is_subset(&other), "{}\n{}", show(&a), show(&b));
        assert!(found[1].is_some() || other.is_subset(&one), "{}\n{}", show(&a), show(&b));
        decided += 1;
    }
    assert!(decided > 200, "{decided}");
}

#[test]
fn a_proved_automaton_has_the_sentences() {
    let mut proved = 0;
    for g in reduced_grammars(200) {
        let Some(dfa) = regularity::proved_automaton(&g, &mut budget(400_000)) else { continue };
        let letters: Vec<Terminal> = (0..g.terminal_count()).map(Terminal::new).collect();
        let accepted: BTreeSet<_> =
            words(&letters, 6).into_iter().filter(|word| dfa.accepts(word)).collect();
        assert_eq!(accepted, sentences(&g, 6), "{}", show(&g));
        proved += 1;
    }
    assert!(proved > 50, "{proved}");
    // The second differs from the first only in long sentences.
    let long = format!("S>aSa|a|{}", "a".repeat(60));
    for (text, is_regular) in
        [("S>aSa|a", true), (&long, false), ("S>aSb|", false), ("S>aSb|aS|Sb|", true)]
    {
        let found = regularity::proved_automaton(&over_two_letters(text), &mut budget(5_000_000));
        assert_eq!(found.is_some(), is_regular, "{text}");
    }
}
