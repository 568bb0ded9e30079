//! Random files, in each notation.

use fastrand::Rng;

/// How many random files a slow test takes; `SEEDS` asks for more.
pub fn seeds(usual: u64) -> u64 {
    std::env::var("SEEDS").map_or(usual, |count| count.parse().unwrap())
}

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

/// A small grammar whose rules differ in their habits, so that deleting one can tip a guess about the
/// others. Some rules are useless, and most files have precedence. With its extension.
pub fn mixed(rng: &mut Rng) -> (String, &'static str) {
    let names =
        [["s", "e", "Y", "x"], ["S", "E", "T", "U"], ["S", "E", "term", "x"]][rng.usize(..3)];
    let quoted = ["\"a\"", "\"b\"", "\"+\"", "\"=\"", "\"||\"", "NUM"];
    let bare = ["a", "b", "+", "=", "else", "id", "NUM"];
    let operators = ["[bc]", "[a-c]", "\"a\"+", "(\"a\" | \"b\")", "[\"b\"]", "\"b\"?", "\"a\"{2}"];
    let habit = rng.u8(..4);
    let (arrow, end) =
        [("->", ""), ("::=", ""), ("=", " ;")][if habit == 0 { 0 } else { rng.usize(..3) }];
    let terminal = |rng: &mut Rng| match (habit, rng.u8(..8)) {
        (0, _) | (1, 0..3) => pick(rng, &bare),
        (3, 0..3) => pick(rng, &operators),
        _ => pick(rng, &quoted),
    };
    let mut text = String::new();
    for _ in 0..[0, 1, 2, 2][rng.usize(..4)] {
        let kind = pick(rng, &["left", "left", "right", "nonassoc"]);
        text +=
            &format!("%{kind} {}\n", pick(rng, if habit == 0 { &bare[..5] } else { &quoted[..5] }));
    }
    for (index, name) in names.into_iter().enumerate() {
        let other = |rng: &mut Rng| names[rng.usize(index.min(2)..3)];
        let mut alternatives = vec![terminal(rng).to_owned()];
        for _ in 0..rng.usize(..4) {
            let t = terminal(rng);
            let u = terminal(rng);
            let n = other(rng);
            alternatives.push(match rng.u8(..10) {
                0..3 => format!("{name} {t} {name}"),
                3 => format!("{t} {name}"),
                4 => format!("{t} {name} {u} {n}"),
                5 => format!("{n} {t} {u}"),
                6 => format!("{name} {n} {name}"),
                7 => n.to_owned(),
                8 => "ε".to_owned(),
                _ => format!("{t} {n}"),
            });
        }
        if index == 0 {
            alternatives.push(format!("{} {} {}", names[1], terminal(rng), terminal(rng)));
        }
        rng.shuffle(&mut alternatives);
        text += &format!("{name} {arrow} {}{end}\n", alternatives.join(" | "));
    }
    (text, if habit == 3 { "ebnf" } else { "cfg" })
}

/// A machine of any kind, with or without the directives that it can leave out.
pub fn machine(rng: &mut Rng) -> String {
    let kind = rng.u8(..3);
    let states = ["p", "q", "f"];
    let mut text =
        format!("%start p\n{}", pick(rng, &["", "", "%alphabet a b\n", "%alphabet a\n"]));
    text += pick(
        rng,
        if kind == 1 {
            &["%final f\n", "%final f\n%bottom Z\n", "%bottom Z\n"]
        } else {
            &["%final f\n"]
        },
    );
    for index in 0..rng.usize(3..7) {
        let from = states[index % 2];
        let to = pick(rng, &states);
        let read = pick(rng, if kind == 2 { &["a", "b", "X", "_"] } else { &["a", "b", "c", "ε"] });
        text += &match kind {
            0 => format!("δ({from}, {read}) = {to}\n"),
            1 => {
                let top = pick(rng, &["Z", "A", "ε"]);
                let pushed = pick(rng, &["Z", "AZ", "A", "ε"]);
                format!("δ({from}, {read}, {top}) = ({to}, {pushed})\n")
            }
            // It only goes right, and stops at the blank, so that every run ends.
            _ if read == "_" => format!("δ({from}, _) = (f, _, R)\n"),
            _ => format!("δ({from}, {read}) = ({to}, {}, R)\n", pick(rng, &["a", "b", "X"])),
        };
    }
    text
}

pub fn expression(rng: &mut Rng) -> String {
    let parts = ["a", "b*", "(a|b)", "[a-c]", "\" \"", "(ab)?", "~a", "(a*&.b)", "ε", "∅?"];
    match rng.u8(..5) {
        0 => format!(
            "%alphabet a b\n%variables x y\nx {} {}\n",
            pick(rng, &["a", "c"]),
            pick(rng, &["x", "y"])
        ),
        _ => {
            let body: String = (0..rng.usize(1..4)).map(|_| pick(rng, &parts)).collect();
            format!(
                "%notation posix\n%operators boolean\n%alphabet a b\n{}\n",
                body.replace('.', "[ab]")
            )
        }
    }
}
