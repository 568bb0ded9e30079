//! The parts of ANTLR's meaning: operators, the end of the input, covered alternatives, the lexer.

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};
use sentential_theory::covering::Covering;
use sentential_theory::lexer::{Lexer, Match, ModalLexer, OrderedLexer, Outcome, Reach, TokenRule};
use sentential_theory::parse::Parser;
use sentential_theory::precedence::{Filtered, Fixity};
use sentential_theory::recursion::Recursion;
use sentential_theory::tree::Node;
use sentential_theory::words::longest;
use sentential_theory::{
    Budget, Cancel, Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal, ambiguity,
    useful,
};

use crate::naive;
use crate::random::{grammars, productions, reduced_grammars, show, written};

/// Precedence climbing, as ANTLR rewrites a rule. Production `i` has the letter `i` as its only
/// terminal, and `None` is the operand. The tree is in preorder, without leaves.
fn climb(kinds: &[Option<Fixity>], input: &mut &[usize], loosest: usize) -> Vec<usize> {
    let first = *input.split_off_first().unwrap();
    let mut tree = vec![first];
    if kinds[first] == Some(Fixity::Prefix) {
        tree.extend(climb(kinds, input, first));
    }
    while let Some(&operator) = input.first().filter(|&&operator| operator < loosest) {
        *input = &input[1..];
        tree.insert(0, operator);
        if let Some(Fixity::Binary { groups_right }) = kinds[operator] {
            tree.extend(climb(kinds, input, operator + usize::from(groups_right)));
        }
    }
    tree
}

#[test]
fn the_order_of_operators_leaves_the_tree_of_precedence_climbing() {
    let budget = &mut Budget::unlimited();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let [left, right] = [false, true].map(|groups_right| Fixity::Binary { groups_right });
        let any = |_| Some([left, right, Fixity::Prefix, Fixity::Suffix][rng.usize(..4)]);
        let mut kinds: Vec<Option<Fixity>> = (0..4).map(any).chain([None]).collect();
        rng.shuffle(&mut kinds);
        let body = |(kind, letter): (&Option<Fixity>, char)| match kind {
            Some(Fixity::Binary { .. }) => format!("E{letter}E"),
            Some(Fixity::Prefix) => format!("{letter}E"),
            Some(Fixity::Suffix) => format!("E{letter}"),
            None => letter.to_string(),
        };
        let bodies: Vec<String> = kinds.iter().zip('a'..).map(body).collect();
        let grammar = written(&format!("E>{}", bodies.join("|")));
        let fixities =
            (0..kinds.len()).filter_map(|i| Some((ProductionId::new(i), kinds[i]?))).collect();
        let filtered = Filtered::of_operators(&grammar, &fixities, budget).unwrap();
        let mut parser = Parser::new(&filtered.grammar);
        for sentence in naive::language(&grammar, 6).into_keys() {
            let (_, trees) = parser.parse(&sentence, budget).unwrap().unwrap().trees(2, 1000);
            assert_eq!(trees.len(), 1, "{bodies:?} {sentence:?}");
            let branch = |node: &Node| match node {
                Node::Branch(id) => Some(id.index()),
                Node::Leaf(_) => None,
            };
            let found: Vec<usize> = filtered.tree(&trees[0]).0.iter().filter_map(branch).collect();
            let letters: Vec<usize> =
                sentence.iter().map(|t| t.index() - usize::from(b'a')).collect();
            assert_eq!(found, climb(&kinds, &mut &letters[..], kinds.len()), "{bodies:?}");
        }
    }
}

#[test]
fn nothing_is_read_after_the_end() {
    let budget = &mut Budget::unlimited();
    let mut with_losses = 0;
    for spelled in reduced_grammars(400) {
        // The first terminal stands for `EOF`.
        let (mark, end) = (Terminal::new(0), Nonterminal::new(spelled.nonterminal_count()));
        let mut all = productions(&spelled);
        for symbol in all.iter_mut().flat_map(|production| &mut production.body) {
            if *symbol == Symbol::T(mark) {
                *symbol = Symbol::N(end);
            }
        }
        all.push(Production { head: end, body: Default::default() });
        let grammar = Grammar::new(end.index() + 1, spelled.terminal_count(), spelled.start(), all);
        let whole = Filtered::of_operators(&grammar, &FxHashMap::default(), budget).unwrap();
        let found = naive::language(&whole.ending_at(end, budget).unwrap().grammar, 2);

        let mut wanted = naive::Language::new();
        for (mut sentence, trees) in naive::language(&spelled, 7) {
            while sentence.last() == Some(&mark) {
                sentence.pop();
            }
            if sentence.len() <= 2 && !sentence.contains(&mark) {
                let count = wanted.entry(sentence).or_default();
                *count = (*count + trees).min(2);
            }
        }
        // More trees may have more of the mark than fit into that length.
        assert!(found.keys().eq(wanted.keys()), "{}", show(&spelled));
        assert!(wanted.iter().all(|(sentence, &trees)| found[sentence] >= trees));
        if longest(&spelled, budget).unwrap().is_some_and(|length| length <= 7) {
            assert_eq!(found, wanted, "{}", show(&spelled));
        }
        with_losses += usize::from(found != naive::language(&grammar, 2));
    }
    assert!(with_losses > 30, "{with_losses}");
}

/// The short sentences of some alternatives of one rule.
fn sentences_of(grammar: &Grammar, alternatives: &[ProductionId]) -> naive::Language {
    let head = Nonterminal::new(grammar.nonterminal_count());
    let mut all = productions(grammar);
    all.extend(alternatives.iter().map(|&id| Production { head, body: grammar[id].body.clone() }));
    naive::language(&Grammar::new(head.index() + 1, grammar.terminal_count(), head, all), 5)
}

#[test]
fn a_covered_alternative_has_no_sentence_of_its_own() {
    let mut covered = 0;
    for grammar in reduced_grammars(1500) {
        let covering = Covering::new(&grammar, &FxHashSet::default());
        for head in grammar.nonterminals() {
            let all = grammar.alternatives(head);
            for (loser, _) in covering.covered(head, |_, _| true, &mut Budget::unlimited()) {
                let earlier = sentences_of(&grammar, &all[..all.binary_search(&loser).unwrap()]);
                let own = sentences_of(&grammar, &[loser]);
                assert!(own.keys().all(|one| earlier.contains_key(one)), "{}", show(&grammar));
                covered += 1;
            }
        }
    }
    assert!(covered > 50, "{covered}");
}

#[test]
fn a_doubtful_alternative_covers_nothing() {
    let grammar = written("S>A|a;A>a|b");
    let covered = |doubtful: &[usize]| {
        let covering =
            Covering::new(&grammar, &doubtful.iter().map(|&i| ProductionId::new(i)).collect());
        covering.covered(grammar.start(), |_, _| true, &mut Budget::unlimited()).len()
    };
    assert_eq!([covered(&[]), covered(&[0]), covered(&[2]), covered(&[1, 3])], [1, 0, 0, 1]);
}

#[test]
fn a_survey_finds_the_ambiguities_that_a_common_one_hides() {
    // Every sentence has the ambiguous `A`, and each of the other rules is ambiguous in itself.
    let mut text = "S>AB|AC|AD|AE;A>a|Z;Z>a".to_owned();
    for (name, letter) in ('B'..='E').zip('b'..) {
        text += &format!(";{name}>{name}{name}|{letter}");
    }
    let grammar = useful::reduced(&written(&text));
    let mut forks = FxHashSet::default();
    ambiguity::survey(&grammar, &mut Budget::new(2_000_000, &Cancel::default()), |witness| {
        assert!(witness.holds(&grammar));
        forks.insert(witness.fork);
        true
    });
    assert_eq!(forks.len(), 5);
}

/// Each nonterminal is a token. None matches the empty text or is left-recursive, as ANTLR demands.
fn token_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    grammars(count).filter(|grammar| {
        let nullable = useful::nullable(grammar);
        naive::deriving(grammar, false).is_empty()
            && naive::deriving(grammar, true).len() == grammar.nonterminal_count()
            && Recursion::left(grammar, &nullable).groups().is_empty()
    })
}

#[test]
fn both_lexers_take_the_longest_match_and_then_the_first_rule() {
    const LONGEST: usize = 6;
    let budget = &mut Budget::new(u64::MAX / 2, &Cancel::default());
    let (mut matches, mut shadowed) = (0, 0);
    for (seed, grammar) in token_grammars(4000).enumerate() {
        let roots: Vec<Nonterminal> = grammar.nonterminals().collect();
        let languages: Vec<naive::Language> =
            roots.iter().map(|&n| naive::language(&grammar.with_start(n), LONGEST)).collect();
        let winner = |text: &[Terminal]| languages.iter().position(|one| one.contains_key(text));
        let by_language = Lexer::new(&grammar, &roots, budget).unwrap();
        let rule = |token| TokenRule {
            mode: 0,
            outcome: Outcome::Token(Terminal::new(token)),
            changes: Vec::new(),
            is_conditional: false,
            is_avoided: false,
        };
        let mut by_order = ModalLexer::new(
            OrderedLexer::new(&grammar, roots.clone(), grammar.per_nonterminal(false), None),
            (0..roots.len()).map(rule).collect(),
            (0..grammar.terminal_count()).collect(),
        );

        let rng = &mut Rng::with_seed(seed as u64);
        for _ in 0..20 {
            let letter = |_| Terminal::new(rng.usize(..grammar.terminal_count()));
            let text: Vec<Terminal> = (0..LONGEST).map(letter).collect();
            let mut lengths = (1..=LONGEST).rev();
            let wanted =
                lengths.find_map(|length| Some(Match { token: winner(&text[..length])?, length }));
            assert_eq!(by_language.scanner().longest(&text, budget).unwrap(), wanted);
            let cut = by_order.cut(&text, true, budget).unwrap();
            let first = cut.lexemes.first();
            let found = first.map(|one| Match { token: one.terminal.index(), length: one.end });
            assert_eq!(found, wanted, "{}{text:?}", show(&grammar));
            matches += usize::from(wanted.is_some());
        }
        for (token, language) in languages.iter().enumerate() {
            let wins = language.keys().any(|text| winner(text) == Some(token));
            match by_order.reach(token, None, budget) {
                Reach::Wins(text) => assert!(text.len() > LONGEST || winner(&text) == Some(token)),
                Reach::Unknown => assert!(!wins, "{}", show(&grammar)),
                Reach::Shadowed(..) | Reach::MatchesNothing => {
                    assert!(!wins, "{}", show(&grammar));
                    shadowed += 1;
                }
            }
        }
    }
    assert!(matches > 1000 && shadowed > 20, "{matches} {shadowed}");
}
