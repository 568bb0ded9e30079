use fastrand::Rng;
use sentential_theory::lr::{Automaton, Winner};
use sentential_theory::precedence::{
    Associativity, Filtered, Losses, Precedence, Table, keeps_every_sentence,
};
use sentential_theory::recursion::Recursion;
use sentential_theory::rewrite::{Stratum, open_ends, stratify};
use sentential_theory::words::Enumerator;
use sentential_theory::{Budget, Cancel, Grammar, StateId, Symbol, Terminal, useful};

use crate::naive;
use crate::random::{reduced_grammars, show, written};

/// The number of accepting runs of the table, capped at 2.
fn runs(table: &Table, stack: Vec<StateId>, input: &[Terminal]) -> u8 {
    let grammar = &table.automaton.grammar;
    let top = stack[stack.len() - 1];
    let state = &table.automaton.states[top];
    let next = input.first().copied();
    let pushed = |stack: &[StateId], symbol| {
        Some([stack, &[table.automaton.states[stack[stack.len() - 1]].goto(symbol)?]].concat())
    };
    let shifted = next
        .filter(|_| !table.lost_shifts[top].contains(next))
        .and_then(|t| pushed(&stack, Symbol::T(t)));
    let mut count = shifted.map_or(0, |stack| runs(table, stack, &input[1..]));
    for (&id, _) in
        state.reductions.iter().zip(&table.lookaheads[top]).filter(|(_, set)| set.contains(next))
    {
        let reduced =
            pushed(&stack[..stack.len() - grammar[id].body.len()], Symbol::N(grammar[id].head));
        count += reduced.map_or(1, |stack| runs(table, stack, input));
    }
    count.min(2)
}

fn random_table(g: &Grammar, rng: &mut Rng) -> (Table, Precedence) {
    use Associativity::{Left, Neither, Right, Unstated};
    let mut precedence = Precedence::default();
    for _ in 0..g.terminal_count() {
        let declared = (rng.usize(..3), [Left, Right, Neither, Unstated][rng.usize(..4)]);
        precedence.terminals.push((rng.u8(..5) > 0).then_some(declared));
    }
    for _ in 0..g.id_count() {
        let level = rng.usize(..3);
        precedence.productions.push((rng.u8(..5) > 0).then_some(level));
    }
    let budget = &mut Budget::unlimited();
    let automaton = Automaton::lr0(g, budget).unwrap();
    let lookaheads = automaton.lalr_lookaheads(budget).unwrap();
    (Table::new(automaton, lookaheads, &precedence), precedence)
}

/// Operators of every kind and a dangling else, with the same terminals in other roles too.
fn operator_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    const BODIES: [&str; 20] = [
        "EaE", "EbE", "EaE", "aE", "bE", "cE", "Ea", "Eb", "cEbE", "EaEbE", "EE", "cEb", "EaF",
        "FbE", "F", "Eax", "aF", "EFa", "FaE", "cEbx",
    ];
    (0..count).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut some = |least: usize, most: usize| {
            let mut bodies: Vec<&str> =
                (0..rng.usize(least..=most)).map(|_| BODIES[rng.usize(..BODIES.len())]).collect();
            bodies.sort_unstable();
            bodies.dedup();
            bodies.iter().map(|body| format!("{body}|")).collect::<String>()
        };
        let start = ["E", "E", "E", "Eax", "EF"][seed as usize % 5];
        let last = ["x", ""][seed as usize % 2];
        useful::reduced(&written(&format!("S>{start};E>{}x;F>{}{last}", some(1, 3), some(0, 1))))
    })
}

#[test]
fn the_proof_by_rotation_is_sound_alone() {
    let rng = &mut Rng::with_seed(2);
    let mut proved = 0;
    let mut lossy = 0;
    for g in operator_grammars(3000).chain(reduced_grammars(1500)) {
        let (table, precedence) = random_table(&g, rng);
        if table.was_resolved() {
            let budget = &mut Budget::unlimited();
            let allowed = Filtered::new(&table, budget).unwrap().grammar;
            let is_proved = keeps_every_sentence(&table, budget).unwrap();
            let longest = if is_proved { 8 } else { 4 };
            let keeps =
                naive::language(&g, longest).len() == naive::language(&allowed, longest).len();
            assert!(keeps || !is_proved, "{}{precedence:?}", show(&g));
            proved += usize::from(is_proved);
            lossy += usize::from(!keeps);
        }
    }
    assert!(proved > 100 && lossy > 100, "{proved} {lossy}");
}

#[test]
fn a_lost_sentence_is_a_shortest_one() {
    let rng = &mut Rng::with_seed(3);
    let mut lossy = 0;
    for g in operator_grammars(300) {
        let (table, precedence) = random_table(&g, rng);
        let budget = &mut Budget::new(1_000_000, &Cancel::default());
        let allowed = Filtered::new(&table, budget).unwrap().grammar;
        let kept = naive::language(&allowed, 5);
        let mut lost: Vec<_> = naive::language(&g, 5).into_keys().collect();
        lost.retain(|word| !kept.contains_key(word));
        let shortest = lost.iter().map(Vec::len).min();
        match Losses::find(&table, &g, &allowed, budget) {
            Losses::Sentence { sentence, .. } if sentence.len() <= 5 => {
                assert!(lost.contains(&sentence) && shortest == Some(sentence.len()));
                lossy += 1;
            }
            _ => assert_eq!(shortest, None, "{}{precedence:?}", show(&g)),
        }
    }
    assert!(lossy > 30, "{lossy}");
}

#[test]
fn the_filtered_grammar_has_the_trees_that_the_table_can_build() {
    let rng = &mut Rng::with_seed(1);
    let mut resolved = 0;
    for g in reduced_grammars(2500) {
        // The naive parser would not end on these.
        let nullable = useful::nullable(&g);
        let left = Recursion::left(&g, &nullable);
        if !Recursion::cycles(&g, &nullable).groups().is_empty()
            || g.nonterminals().any(|n| left.steps(n).any(|(_, (_, at))| at > 0))
        {
            continue;
        }
        let (table, precedence) = random_table(&g, rng);
        let budget = &mut Budget::unlimited();
        if table.was_resolved() {
            let by_table = naive::language(&g, 5)
                .into_keys()
                .map(|word| (runs(&table, vec![StateId::FIRST], &word), word));
            let wanted: naive::Language = by_table
                .filter(|(count, _)| *count > 0)
                .map(|(count, word)| (word, count))
                .collect();
            assert_eq!(
                naive::language(&Filtered::new(&table, budget).unwrap().grammar, 5),
                wanted,
                "{}{precedence:?}",
                show(&g)
            );
            resolved += 1;
        }
    }
    assert!(resolved > 200, "{resolved}");
}

#[test]
fn stratifying_keeps_the_language() {
    for g in reduced_grammars(1500) {
        let infix =
            g.alternatives(g.start()).iter().filter(|&&id| open_ends(&g, id) == (true, true));
        let strata: Vec<_> = infix
            .map(|&id| Stratum { productions: vec![id], groups_right: id.index() % 2 == 0 })
            .collect();
        let result = stratify(&g, g.start(), &strata).grammar;
        assert!(
            naive::language(&g, 4).keys().eq(naive::language(&result, 4).keys()),
            "{}",
            show(&g)
        );
    }
}

/// The actions of yacc's parser on the input, if it accepts. A reduction can loop, so they are bounded.
fn yacc_run(
    automaton: &Automaton,
    precedence: &Precedence,
    mut input: &[Terminal],
) -> Option<Vec<Winner>> {
    let grammar = &automaton.grammar;
    let lookaheads = automaton.lalr_lookaheads(&mut Budget::unlimited()).unwrap();
    let mut stack = vec![StateId::FIRST];
    let mut actions = Vec::new();
    while actions.len() < 100 {
        let top = stack[stack.len() - 1];
        let state = &automaton.states[top];
        let next = input.first().copied();
        let possible =
            state.reductions.iter().zip(&lookaheads[top]).filter(|(_, set)| set.contains(next));
        let reductions: Vec<_> = possible.map(|(&id, _)| id).collect();
        if reductions.contains(&automaton.accept()) {
            return Some(actions);
        }
        let action = precedence.winner(next, state.shifts().contains(next), &reductions)?;
        let symbol = match action {
            Winner::Error => return None,
            Winner::Shift => Symbol::T(*input.split_off_first().unwrap()),
            Winner::Reduce(id) => {
                stack.truncate(stack.len() - grammar[id].body.len());
                Symbol::N(grammar[id].head)
            }
        };
        stack.push(automaton.states[stack[stack.len() - 1]].goto(symbol).unwrap());
        actions.push(action);
    }
    None
}

#[test]
fn an_ielr_parser_does_what_the_canonical_one_does() {
    let mut unlike_lalr = 0;
    for (seed, grammar) in operator_grammars(300).chain(reduced_grammars(600)).enumerate() {
        let (table, precedence) = random_table(&grammar, &mut Rng::with_seed(seed as u64));
        let budget = &mut Budget::unlimited();
        let lr0 = table.automaton;
        let judge =
            |lookahead, shifts, reductions: &[_]| precedence.winner(lookahead, shifts, reductions);
        let ielr = lr0.ielr(&judge, budget).unwrap();
        let canonical = lr0.canonical(budget).unwrap();
        let mut words = Enumerator::of_language(&grammar, budget).unwrap();
        let sentences: Vec<_> =
            (0..6).flat_map(|_| words.next_length(budget).unwrap()).take(25).collect();
        for sentence in sentences {
            let expected = yacc_run(&canonical, &precedence, &sentence);
            assert_eq!(yacc_run(&ielr, &precedence, &sentence), expected, "{}", show(&grammar));
            unlike_lalr += usize::from(yacc_run(&lr0, &precedence, &sentence) != expected);
        }
    }
    assert!(unlike_lalr > 10, "{unlike_lalr}");
}
