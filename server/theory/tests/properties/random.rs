//! Small grammars, random or written as `"S>aSb|;A>a"`.

use fastrand::Rng;
use sentential_theory::{Grammar, Nonterminal, Production, Symbol, Terminal, useful};

/// Often with ε-rules, cycles, hidden left recursion, useless rules or undefined nonterminals.
pub fn grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let (nonterminals, terminals, share) = (rng.usize(1..=5), rng.usize(2..=3), rng.u8(2..=6));
        let mut productions = Vec::new();
        for head in (0..nonterminals).map(Nonterminal::new) {
            for _ in 0..[0, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4][rng.usize(..14)] {
                let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)];
                let mut symbol = || match rng.u8(..10) < share {
                    true => Symbol::N(Nonterminal::new(rng.usize(..nonterminals))),
                    false => Symbol::T(Terminal::new(rng.usize(..terminals))),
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
