//! Small grammars, random or written as `"S>aSb|;A>a"`.

use fastrand::Rng;
use sentential_theory::{Grammar, Nonterminal, Production, Symbol, Terminal, useful};

/// Often with ε-rules, cycles, hidden left recursion, useless rules or undefined nonterminals.
pub fn grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let nonterminals = rng.usize(1..=5);
        let terminals = rng.usize(2..=3);
        let share = rng.u8(2..=6);
        let mut productions = Vec::new();
        for head in (0..nonterminals).map(Nonterminal::new) {
            for _ in 0..[0, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4][rng.usize(..14)] {
                let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)];
                let mut symbol = || {
                    if rng.u8(..10) < share {
                        Symbol::N(Nonterminal::new(rng.usize(..nonterminals)))
                    } else {
                        Symbol::T(Terminal::new(rng.usize(..terminals)))
                    }
                };
                let production = Production { head, body: (0..length).map(|_| symbol()).collect() };
                if !productions.contains(&production) {
                    productions.push(production);
                }
            }
        }
        Grammar::new(nonterminals, terminals, Nonterminal::new(0), productions)
    })
}

pub fn reduced_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    grammars(count).map(|grammar| useful::reduced(&grammar)).filter(|grammar| grammar.size() > 0)
}

pub fn productions(grammar: &Grammar) -> Vec<Production> {
    grammar.productions().map(|(_, production)| production.clone()).collect()
}

/// Over the same terminals, with one nonterminal more, and without repeats or useless rules.
pub fn rebuilt(grammar: &Grammar, terminals: usize, productions: Vec<Production>) -> Grammar {
    let mut distinct = Vec::new();
    for production in productions {
        if !distinct.contains(&production) {
            distinct.push(production);
        }
    }
    let count = grammar.nonterminal_count() + 1;
    useful::reduced(&Grammar::new(count, terminals, grammar.start(), distinct))
}

/// Stretches of most bodies stand between two new terminals, some of them twice over.
pub fn bracketed(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let terminals = grammar.terminal_count();
    let mut all = productions(grammar);
    for production in &mut all {
        for _ in 0..[0, 0, 1, 1, 1, 2][rng.usize(..6)] {
            let start = rng.usize(..=production.body.len());
            let end = rng.usize(start..=production.body.len());
            production.body.insert(end, Symbol::T(Terminal::new(terminals + 1)));
            production.body.insert(start, Symbol::T(Terminal::new(terminals)));
        }
    }
    rebuilt(grammar, terminals + 2, all)
}

/// Most bodies begin and end with one terminal, as in palindromes, which no LR parser can take.
pub fn mirrored(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let mut all = productions(grammar);
    for production in &mut all {
        if rng.u8(..3) > 0 {
            let t = Symbol::T(Terminal::new(rng.usize(..grammar.terminal_count())));
            production.body.insert(0, t);
            production.body.push(t);
        }
    }
    rebuilt(grammar, grammar.terminal_count(), all)
}

/// One alternative stands again, with a stretch of it behind a new name. So the result is ambiguous,
/// however long its shortest witness is.
pub fn with_twin(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let mut all = productions(grammar);
    let Production { head, body } = all[rng.usize(..all.len())].clone();
    let twin = Nonterminal::new(grammar.nonterminal_count());
    let start = if rng.bool() { 0 } else { rng.usize(..=body.len()) };
    let end = if rng.bool() { body.len() } else { rng.usize(start..=body.len()) };
    all.push(Production { head: twin, body: body[start..end].into() });
    let outer = [&body[..start], &[Symbol::N(twin)], &body[end..]].concat();
    all.push(Production { head, body: outer.into() });
    rebuilt(grammar, grammar.terminal_count(), all)
}

/// One symbol of one body is changed, added or dropped.
pub fn mutated(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    let mut all = productions(grammar);
    let symbol = match rng.u8(..4) {
        0 => Symbol::N(all[rng.usize(..all.len())].head),
        _ => Symbol::T(Terminal::new(rng.usize(..grammar.terminal_count()))),
    };
    let index = rng.usize(..all.len());
    let body = &mut all[index].body;
    let at = rng.usize(..=body.len());
    match rng.u8(..3) {
        0 if at < body.len() => body[at] = symbol,
        1 if at < body.len() => _ = body.remove(at),
        _ => body.insert(at, symbol),
    }
    rebuilt(grammar, grammar.terminal_count(), all)
}

/// Capitals are nonterminals, `>` is the arrow, and `;` stands between rules.
pub fn written(text: &str) -> Grammar {
    let symbol = |c: u8| match c {
        b'A'..=b'Z' => Symbol::N(Nonterminal::new(usize::from(c - b'A'))),
        _ => Symbol::T(Terminal::new(usize::from(c))),
    };
    let mut productions = Vec::new();
    for rule in text.split(';') {
        let head = symbol(rule.as_bytes()[0]).nonterminal().unwrap();
        productions.extend(
            rule[2..]
                .split('|')
                .map(|body| Production { head, body: body.bytes().map(symbol).collect() }),
        );
    }
    Grammar::new(26, 128, productions[0].head, productions)
}

pub fn show(grammar: &Grammar) -> String {
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::N(n) => format!("N{}", n.index()),
        Symbol::T(t) => format!("t{}", t.index()),
    };
    let line = |(_, p): (_, &Production)| {
        format!(
            "N{} -> {}\n",
            p.head.index(),
            p.body.iter().map(symbol).collect::<Vec<_>>().join(" ")
        )
    };
    grammar.productions().map(line).collect()
}
