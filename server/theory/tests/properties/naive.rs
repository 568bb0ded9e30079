//! Slow and obvious versions, straight from the definitions.

use std::collections::{BTreeMap, BTreeSet};

use sentential_theory::{Grammar, Lookahead, Nonterminal, Symbol, Terminal};

/// The least set that `more` adds nothing to.
pub fn fixed_point<T: Ord>(more: impl Fn(&BTreeSet<T>) -> Vec<T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    loop {
        let size = set.len();
        set.extend(more(&set));
        if set.len() == size {
            return set;
        }
    }
}

pub fn deriving(grammar: &Grammar, terminals_count: bool) -> BTreeSet<Nonterminal> {
    fixed_point(|set| {
        let holds = |s: &Symbol| s.nonterminal().map_or(terminals_count, |n| set.contains(&n));
        grammar
            .productions()
            .filter(|(_, p)| p.body.iter().all(holds))
            .map(|(_, p)| p.head)
            .collect()
    })
}

pub fn reachable(grammar: &Grammar) -> BTreeSet<Nonterminal> {
    fixed_point(|set| {
        let used = grammar
            .productions()
            .filter(|(_, p)| set.contains(&p.head))
            .flat_map(|(_, p)| p.nonterminals());
        used.chain([grammar.start()]).collect()
    })
}

/// Pairs of a nonterminal and a member of its set. In FIRST, `None` stands for ε.
pub type Relation = BTreeSet<(Nonterminal, Lookahead)>;

pub fn members(relation: &Relation, n: Nonterminal) -> BTreeSet<Lookahead> {
    relation.iter().filter(|pair| pair.0 == n).map(|pair| pair.1).collect()
}

/// FIRST of `phrase` followed by one of `after`.
pub fn first_of(
    first: &Relation,
    phrase: &[Symbol],
    after: &BTreeSet<Lookahead>,
) -> BTreeSet<Lookahead> {
    match phrase {
        [] => after.clone(),
        [Symbol::T(t), ..] => [Some(*t)].into(),
        [Symbol::N(n), rest @ ..] => {
            let mut set = members(first, *n);
            if set.remove(&None) {
                set.extend(first_of(first, rest, after));
            }
            set
        }
    }
}

pub fn first(grammar: &Grammar) -> Relation {
    fixed_point(|first| {
        let sets =
            grammar.productions().map(|(_, p)| (p.head, first_of(first, &p.body, &[None].into())));
        sets.flat_map(|(head, set)| set.into_iter().map(move |t| (head, t))).collect()
    })
}

pub fn follow(grammar: &Grammar) -> Relation {
    let first = first(grammar);
    let reachable = reachable(grammar);
    fixed_point(|follow| {
        let mut more = vec![(grammar.start(), None)];
        for (_, p) in grammar.productions().filter(|(_, p)| reachable.contains(&p.head)) {
            for (i, n) in (0..p.body.len()).filter_map(|i| Some((i, p.body[i].nonterminal()?))) {
                more.extend(
                    first_of(&first, &p.body[i + 1..], &members(follow, p.head))
                        .into_iter()
                        .map(|t| (n, t)),
                );
            }
        }
        more
    })
}

/// The nonterminals with `A ⇒+ A α`, or with `A ⇒+ A` if the rest must vanish too.
pub fn recursive(grammar: &Grammar, rest_vanishes: bool) -> BTreeSet<Nonterminal> {
    let nullable = deriving(grammar, false);
    let vanishes = |phrase: &[Symbol]| {
        phrase.iter().all(|s| s.nonterminal().is_some_and(|n| nullable.contains(&n)))
    };
    let pairs = fixed_point(|pairs: &BTreeSet<(Nonterminal, Nonterminal)>| {
        let mut more = Vec::new();
        for (_, p) in grammar.productions() {
            for (i, n) in (0..p.body.len()).filter_map(|i| Some((i, p.body[i].nonterminal()?))) {
                if vanishes(&p.body[..i]) && (!rest_vanishes || vanishes(&p.body[i + 1..])) {
                    more.push((p.head, n));
                    more.extend(
                        pairs.iter().filter(|pair| pair.0 == n).map(|pair| (p.head, pair.1)),
                    );
                }
            }
        }
        more
    });
    pairs.into_iter().filter(|(a, b)| a == b).map(|(a, _)| a).collect()
}

pub type Language = BTreeMap<Vec<Terminal>, u8>;

/// Each sentence of at most `longest` terminals, with its number of trees capped at 2.
pub fn language(grammar: &Grammar, longest: usize) -> Language {
    let mut table = grammar.per_nonterminal(Language::new());
    loop {
        let before = table.clone();
        for head in grammar.nonterminals() {
            let mut all = Language::new();
            for body in grammar.bodies(head) {
                let words =
                    body.iter().fold(
                        Language::from([(vec![], 1)]),
                        |fronts, symbol| match *symbol {
                            Symbol::T(t) => {
                                product(&fronts, &Language::from([(vec![t], 1)]), longest)
                            }
                            Symbol::N(n) => product(&fronts, &table[n], longest),
                        },
                    );
                for (word, ways) in words {
                    add(&mut all, word, ways);
                }
            }
            table[head] = all;
        }
        if table == before {
            return table[grammar.start()].clone();
        }
    }
}

fn add(language: &mut Language, word: Vec<Terminal>, ways: u8) {
    let count = language.entry(word).or_default();
    *count = (*count + ways).min(2);
}

fn product(fronts: &Language, backs: &Language, longest: usize) -> Language {
    let mut result = Language::new();
    for (front, a) in fronts {
        for (back, b) in backs.iter().filter(|(back, _)| front.len() + back.len() <= longest) {
            add(&mut result, [&front[..], back].concat(), a * b);
        }
    }
    result
}
