use sentential_theory::finite::{Approximation, Recurrence};
use sentential_theory::rewrite::{self, Plan, Rewritten};
use sentential_theory::{Budget, Cancel, Exhausted, Grammar, useful};

use crate::naive;
use crate::random::{grammars, reduced_grammars, show, written};

type Rewrite = fn(&Grammar, Plan, &mut Budget) -> Result<Rewritten, Exhausted>;

fn reaches_form_and_keeps_language(rewrite: Rewrite, in_form: fn(&Grammar) -> bool) {
    for (i, g) in grammars(1500).filter(|g| useful::productive(g, &[])[g.start()]).enumerate() {
        let plan = Plan { textbook: i % 3 == 0, keeps_stages: i % 6 == 0 };
        // Only the textbook's methods may run away.
        let outcome = rewrite(
            &g,
            plan,
            &mut Budget::new(if plan.textbook { 20_000 } else { u64::MAX }, &Cancel::default()),
        );
        let Ok(Rewritten { grammar: result, stages, .. }) =
            outcome.inspect_err(|_| assert!(plan.textbook))
        else {
            continue;
        };
        let context = format!("{}\n{}", show(&g), show(&result));
        assert!(in_form(&result), "{context}");
        assert!(naive::language(&g, 4).keys().eq(naive::language(&result, 4).keys()), "{context}");
        // ε is set aside until the end.
        let non_empty = |g: &Grammar| {
            Vec::from_iter(naive::language(g, 3).into_keys().filter(|word| !word.is_empty()))
        };
        for (stage, grammar) in &stages {
            assert_eq!(non_empty(grammar), non_empty(&g), "{stage:?}\n{context}");
        }
        let was_undefined = |n: sentential_theory::Nonterminal| {
            n.index() < g.nonterminal_count() && g.alternatives(n).is_empty()
        };
        let mut used = result.productions().flat_map(|(_, p)| p.nonterminals());
        assert!(used.all(|n| !result.alternatives(n).is_empty() || was_undefined(n)), "{context}");
    }
}

#[test]
fn cnf() {
    reaches_form_and_keeps_language(rewrite::to_cnf, rewrite::is_cnf);
}

#[test]
fn cnf_with_a_new_start() {
    reaches_form_and_keeps_language(rewrite::to_cnf_with_new_start, rewrite::is_cnf_with_new_start);
}

#[test]
fn the_strict_regular_form() {
    let mut at_the_ends = 0;
    for g in reduced_grammars(3000) {
        let recurrence = Approximation::new(g.clone()).recurrence();
        if recurrence != Recurrence::SelfEmbedding {
            let result =
                rewrite::to_regular(&g, Plan::default(), &mut Budget::unlimited()).unwrap().grammar;
            assert!(rewrite::is_strictly_regular(&result), "{}", show(&g));
            assert!(
                naive::language(&g, 4).keys().eq(naive::language(&result, 4).keys()),
                "{}",
                show(&g)
            );
            at_the_ends += usize::from(recurrence == Recurrence::AtTheEnds);
        }
    }
    assert!(at_the_ends > 50, "{at_the_ends}");
}

#[test]
fn gnf() {
    reaches_form_and_keeps_language(rewrite::to_gnf, rewrite::is_gnf);
}

#[test]
fn no_left_recursion() {
    reaches_form_and_keeps_language(rewrite::remove_left_recursion, |g| {
        naive::recursive(g, false).is_empty()
    });
}

#[test]
fn forms_are_recognised() {
    assert!(rewrite::is_cnf(&written("S>AA|;A>a")) && !rewrite::is_cnf(&written("S>SS|a|")));
    assert!(!rewrite::is_cnf(&written("S>aA;A>a")) && !rewrite::is_cnf(&written("S>A;A>a")));
    assert!(rewrite::is_gnf(&written("S>aAA|;A>a")) && !rewrite::is_gnf(&written("S>aa")));
}

#[test]
fn many_nullable_symbols_stay_polynomial() {
    let g = written(&format!("S>{}Sc|c;A>a|;B>b|", "AB".repeat(30)));
    for rewrite in [rewrite::to_cnf, rewrite::to_gnf, rewrite::remove_left_recursion] {
        assert!(
            rewrite(&g, Plan::default(), &mut Budget::new(20_000_000, &Cancel::default())).is_ok()
        );
        assert!(rewrite(&g, Plan::default(), &mut Budget::new(10, &Cancel::default())).is_err());
    }
}

#[test]
fn simplifications() {
    reaches_form_and_keeps_language(rewrite::remove_useless, rewrite::is_reduced);
    reaches_form_and_keeps_language(rewrite::remove_epsilon, rewrite::is_epsilon_free);
    reaches_form_and_keeps_language(rewrite::remove_units, rewrite::is_unit_free);
    reaches_form_and_keeps_language(rewrite::left_factor, rewrite::is_left_factored);
}

#[test]
fn local_rewrites_keep_the_language() {
    let last = |g: &Grammar| {
        g.productions().last().map(|(id, production)| (id, production.body.len())).unwrap()
    };
    reaches_form_and_keeps_language(
        |g, _, _| rewrite::toward_ll1(g, &mut Budget::unlimited()),
        rewrite::is_left_factored,
    );
    reaches_form_and_keeps_language(
        |g, _, _| rewrite::remove_left_recursion_at(g, g.start(), &mut Budget::unlimited()),
        |g| !naive::recursive(g, false).contains(&g.start()),
    );
    for g in crate::random::reduced_grammars(500).filter(|g| last(g).1 > 0) {
        assert!(
            naive::language(&g, 4).keys().eq(naive::language(
                &rewrite::inline(&g, (last(&g).0, 0)).grammar,
                4
            )
            .keys()),
            "{}",
            show(&g)
        );
    }
}
