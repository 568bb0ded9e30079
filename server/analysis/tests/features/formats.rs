//! Exceptions, lexers, ABNF and GBNF on random files, each against a plainer way to say the same.

use fastrand::Rng;
use regex::Regex;
use sentential_analysis as analysis;
use sentential_analysis::{Detail, Document, Form, Format, Settings, Stage, Trial};

use crate::random;

fn read(text: &str, extension: &str) -> Document {
    Document::parse(text, Format::of_extension(extension).unwrap(), Settings::default())
}

/// All texts of up to this length.
pub fn texts(letters: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all[next].len() < longest {
        for letter in letters.chars() {
            all.push(format!("{}{letter}", all[next]));
        }
        next += 1;
    }
    all
}

/// One expression in three notations. W3C's is GBNF too.
struct Spelled {
    w3c: String,
    abnf: String,
    regex: String,
}

fn expression(rng: &mut Rng, depth: u32) -> Spelled {
    let spelled = |w3c: &str, abnf: &str, regex: &str| Spelled {
        w3c: w3c.into(),
        abnf: abnf.into(),
        regex: regex.into(),
    };
    if depth == 0 || rng.u8(..6) == 0 {
        return match rng.u8(..5) {
            0 => spelled("\"a\"", "%x61", "a"),
            1 => spelled("\"b\"", "%s\"b\"", "b"),
            2 => spelled("\"ab\"", "%d97.98", "ab"),
            3 => spelled("[a\\x41]", "\"A\"", "[aA]"),
            _ => spelled("[a-b]", "%x61-62", "[ab]"),
        };
    }
    let (a, b) = (expression(rng, depth - 1), expression(rng, depth - 1));
    let (w3c, abnf, regex) = match rng.u8(..8) {
        0..3 => (
            format!("{} {}", a.w3c, b.w3c),
            format!("{} {}", a.abnf, b.abnf),
            format!("{}{}", a.regex, b.regex),
        ),
        3 | 4 => (
            format!("({} | {})", a.w3c, b.w3c),
            format!("({} / {})", a.abnf, b.abnf),
            format!("(?:{}|{})", a.regex, b.regex),
        ),
        5 => (format!("({})+", a.w3c), format!("1*({})", a.abnf), format!("(?:{})+", a.regex)),
        6 => (
            format!("({}){{1,2}}", a.w3c),
            format!("1*2({})", a.abnf),
            format!("(?:{}){{1,2}}", a.regex),
        ),
        _ => (
            format!("{} ({})?", a.w3c, b.w3c),
            format!("{} [{}]", a.abnf, b.abnf),
            format!("{}(?:{})?", a.regex, b.regex),
        ),
    };
    Spelled { w3c, abnf, regex }
}

fn whole(expression: &Spelled) -> Regex {
    Regex::new(&format!("^(?:{})$", expression.regex)).unwrap()
}

/// For each text, "rejected" or how many trees it has.
fn answers(document: &Document, texts: &[String]) -> Vec<String> {
    let mut trial = Trial::new(document).unwrap_or_else(|_| panic!("{}", document.text()));
    let answer = |text: &String| match trial.run_text(text, Detail::default()) {
        outcome if outcome.accepted == Some(true) => outcome.summary,
        _ => "rejected".to_owned(),
    };
    texts.iter().map(answer).collect()
}

#[test]
fn an_exception_keeps_the_trees_of_what_it_leaves() {
    let texts = texts("ab", 5);
    let mut taken_away = 0;
    for seed in 0..random::seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let (kept, taken) = (expression(rng, 3), expression(rng, 2));
        let rules = format!(
            "%terminals characters\n%start S\nA ::= {} | \"b\" A \"a\"\nB ::= {}\n",
            kept.w3c, taken.w3c
        );
        let mut expected = answers(&read(&format!("{rules}S ::= A\n"), "ebnf"), &texts);
        let is_taken = whole(&taken);
        for (answer, _) in
            expected.iter_mut().zip(&texts).filter(|(_, text)| is_taken.is_match(text))
        {
            taken_away += usize::from(answer != "rejected");
            "rejected".clone_into(answer);
        }
        assert_eq!(
            answers(&read(&format!("{rules}S ::= A - B\n"), "ebnf"), &texts),
            expected,
            "{rules}"
        );
    }
    assert!(taken_away > 50, "{taken_away}");
}

#[test]
fn the_lexer_takes_the_longest_match_and_then_the_first_rule() {
    let nested = "\"A\" (T2 | \"a\")* \"b\"";
    for seed in 0..random::seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let bodies = [expression(rng, 2).w3c, expression(rng, 2).w3c, nested.to_owned()];
        let rules: String =
            bodies.iter().enumerate().map(|(i, body)| format!("T{i} ::= {body}\n")).collect();
        let alone: Vec<Document> = (0..3)
            .map(|i| read(&format!("%terminals characters\n%start T{i}\n{rules}"), "ebnf"))
            .collect();
        let mut alone: Vec<Trial> =
            alone.iter().map(|document| Trial::new(document).unwrap()).collect();
        let document = read(&format!("s ::= (T0 | T1 | T2)*\n@terminals\n{rules}"), "ebnf");
        let mut trial = Trial::new(&document).unwrap();
        for _ in 0..20 {
            let text: String =
                (0..rng.usize(..8)).map(|_| ['a', 'b', 'A', 'b'][rng.usize(..4)]).collect();
            let mut expected = Vec::new();
            let mut rest = text.as_str();
            while let Some((token, length)) = longest(&mut alone, rest) {
                expected.push(format!("{{\"t\":\"T{token}\",\"text\":\"{}\"}}", &rest[..length]));
                rest = &rest[length..];
            }
            let outcome = trial.run_text(&text, Detail { trees: 1, ..Detail::default() });
            assert_eq!(outcome.accepted, Some(rest.is_empty()), "{text}\n{rules}");
            let json = outcome.json().0;
            let leaves: Vec<&str> = json
                .match_indices("{\"t\":")
                .map(|(at, _)| &json[at..=at + json[at..].find('}').unwrap()])
                .collect();
            assert!(!rest.is_empty() || leaves == expected, "{text}\n{rules}\n{json}");
        }
    }
}

fn longest(tokens: &mut [Trial], text: &str) -> Option<(usize, usize)> {
    for length in (1..=text.len()).rev() {
        for (token, trial) in tokens.iter_mut().enumerate() {
            if trial.run_text(&text[..length], Detail::default()).accepted == Some(true) {
                return Some((token, length));
            }
        }
    }
    None
}

#[test]
fn abnf_and_gbnf_are_read_and_rewritten_in_their_own_syntax() {
    let texts = texts("abA", 4);
    for seed in 0..random::seeds(40) {
        let spelled = expression(&mut Rng::with_seed(seed), 3);
        let matches = whole(&spelled);
        let expected: Vec<bool> = texts.iter().map(|text| matches.is_match(text)).collect();
        for (text, extension) in [
            (format!("root ::= {}\n", spelled.w3c), "gbnf"),
            (format!("Root = {}\r\n", spelled.abnf), "abnf"),
        ] {
            let document = read(&text, extension);
            let mut results =
                vec![analysis::format_file(&document).expect(&text).text().to_owned()];
            for &form in Form::ALL {
                results.push(
                    analysis::rewrite_to(&document, form).expect(&text).result.text().to_owned(),
                );
            }
            for result in results {
                let after = read(&result, extension);
                let accepted: Vec<bool> =
                    answers(&after, &texts).iter().map(|answer| answer != "rejected").collect();
                assert_eq!(accepted, expected, "{text}\n{result}");
                let found = analysis::find_diagnostics(&after, Stage::Quick);
                assert!(found.iter().all(|one| one.code != "tool-rejects"), "{text}\n{result}");
            }
        }
    }
}
