//! Random files, in each notation.

use fastrand::Rng;

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Names, terminals, what stands between symbols, arrows, and what ends a rule.
type Habits = (
    &'static [&'static str],
    &'static [&'static str],
    &'static str,
    &'static [&'static str],
    &'static str,
);

const HABITS: [Habits; 7] = [
    (&["S", "A", "B'", "C_1"], &["a", "b", "0", "(", ")", "+"], "", &["->", "→"], ""),
    (&["E", "T", "F", "G"], &["id", "+", "*", "(", ")", "<=", ";", "-"], " ", &["->"], ""),
    (&["S", "NP", "VP", "Det"], &["'a'", "\"it's\"", "'|'", "'#'"], " ", &["->"], ""),
    (&["<s>", "<a b>", "<c-d>", "<e>"], &["x", "if", "=", ","], " ", &["::="], ""),
    (&["list", "item", "x1", "y"], &["ID", "NUM", "'+'", "';'"], " ", &[":"], " ;"),
    (
        &["doc", "item", "x", "y"],
        &["\"a\"", "\"ab\"", "[a-c]", "\"b\"*", "(\"a\" | x)", "y?", "(\",\" doc)+"],
        " ",
        &["::="],
        "",
    ),
    (
        &["doc", "an item", "x", "y"],
        &["\"a\"", "\"b\"", "[x]", "{\"b\"}", "(\"a\" | y)"],
        ", ",
        &["="],
        " ;",
    ),
];

/// A file in which every name has a rule, laid out carelessly.
pub fn file(rng: &mut Rng) -> String {
    let (names, terminals, between, arrows, end) = HABITS[rng.usize(..HABITS.len())];
    let mut text = String::new();
    for name in names {
        let alternative = |rng: &mut Rng| {
            let symbols: Vec<&str> = (0..rng.usize(..4))
                .map(|_| if rng.u8(..3) == 0 { names } else { terminals })
                .collect::<Vec<_>>()
                .into_iter()
                .map(|from| pick(rng, from))
                .collect();
            if symbols.is_empty() { "ε".to_owned() } else { symbols.join(between) }
        };
        text += &format!(
            "{}{name}{}{} {}",
            pick(rng, &["", "", "# note\n", "\n"]),
            pick(rng, &[" ", "   "]),
            pick(rng, arrows),
            alternative(rng)
        );
        for _ in 0..rng.usize(..3) {
            text += &format!(
                "{}{}",
                pick(rng, &[" | ", "  |  ", "\n  | ", " // note\n| "]),
                alternative(rng)
            );
        }
        text += &format!("{end}{}\n", pick(rng, &["", "", "  /* note */"]));
    }
    text
}

/// Scraps of every notation, in no order.
pub fn junk(rng: &mut Rng) -> String {
    let scraps = "S A b id E' <a> 1 . -> -> ::= = : | | \" ' \"x\" '\\' \\ ( ) [ ] { } * + ? , ; # // /* */ (* *) [a-z] [^ #x41 ε λ ... 𝑥 “ % %start %token %prec %left %allow cycle %accept %% {2} _ - [0.5] sentential: %require lr1 ll1";
    let scraps: Vec<&str> = scraps.split(' ').collect();
    let opening = pick(rng, &["", "S -> ", "s ::= \"a\" ", "%%\ns : "]).to_owned();
    (0..rng.usize(..25)).fold(opening, |text, _| {
        text + pick(rng, &scraps) + pick(rng, &["", " ", " ", "\n", "\r\n", "\n "])
    })
}
