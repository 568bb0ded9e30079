//! Programs' expressions, against a real backtracking engine.

use fancy_regex::RegexBuilder;
use fastrand::Rng;
use sentential_analysis as analysis;
use sentential_analysis::{Detail, Document, FileKind, Format, Settings, Stage, Trial};

use crate::formats::texts;
use crate::random;

fn read(pattern: &str) -> Document {
    Document::parse(
        &format!("%notation pcre\n{pattern}\n"),
        Format::ours(FileKind::Regular),
        Settings::default(),
    )
}

fn pattern(rng: &mut Rng, depth: u32, looks: bool) -> String {
    let letters = ["a", "b", "a", "b", "[ab]", " ", "\\w", ".", "[^a]"];
    let choice = if depth == 0 { 0 } else { rng.usize(..if looks { 14 } else { 10 }) };
    let pick = |rng: &mut Rng, all: &[&str]| all[rng.usize(..all.len())].to_owned();
    let part = |rng: &mut Rng| pattern(rng, depth - 1, looks);
    match choice {
        0 => pick(rng, &letters),
        1 | 2 => pick(rng, &letters) + &pick(rng, &["*", "+", "?", "*?", "{1,2}"]),
        3..=6 => part(rng) + &part(rng),
        7 => format!("(?:{}|{})", part(rng), part(rng)),
        // The body is never empty, where engines differ.
        8 | 9 => {
            format!("(?:{}{}){}", pick(rng, &letters), part(rng), pick(rng, &["*", "+", "+?"]))
        }
        10 => pick(rng, &["^", "$", "\\b", "\\B", "a*+", "[ab]++", "(?i:A)"]),
        11 | 12 => format!("({}{})", pick(rng, &["?=", "?!"]), part(rng)),
        _ => format!("({}{})", pick(rng, &["?<=", "?<!"]), pick(rng, &letters)),
    }
}

/// Whether all of the input matches, or `None` past this many steps back. The look-aheads, which
/// always hold, keep the engine from handing parts of the expression to an automaton.
fn engine(pattern: &str, steps: usize) -> impl Fn(&str) -> Option<bool> + use<> {
    let pattern = pattern.replace('|', "|(?!#)");
    let regex = RegexBuilder::new(&format!("\\A(?:{pattern})(?![\\s\\S])"))
        .backtrack_limit(steps)
        .build()
        .unwrap();
    move |input| regex.is_match(input).ok()
}

#[test]
fn the_same_texts_match() {
    let mut exact = 0;
    for seed in 0..random::seeds(300) {
        let pattern = pattern(&mut Rng::with_seed(seed), 3, true);
        // A line of blanks is no expression.
        let document = read(&format!("(?:{pattern})"));
        let mut trial = Trial::new(&document).expect(&pattern);
        let matches = engine(&pattern, 1_000_000);
        let is_exact = analysis::find_diagnostics(&document, Stage::Quick)
            .iter()
            .all(|found| found.code != "opaque-part");
        for text in texts("ab ", 4) {
            let (ours, theirs) =
                (trial.run_text(&text, Detail::default()).accepted, matches(&text));
            // An opaque part is taken to hold, so no match is lost.
            assert!(ours == theirs || (!is_exact && ours == Some(true)), "{pattern} on {text:?}");
        }
        exact += usize::from(is_exact);
    }
    assert!(exact > 200, "{exact}");
}

/// The input that a finding's note describes, with each pump this many times.
fn input(note: &str, times: usize) -> String {
    let mut text = String::new();
    for step in note.split(", then ") {
        let word = step.split('`').nth(1).unwrap().trim_matches(['"', 'ε']).replace("\\n", "\n");
        text += &word.repeat(if step.ends_with("many times") { times } else { 1 });
    }
    text
}

#[test]
fn the_engine_is_as_slow_as_a_finding_says() {
    let mut found_degrees = Vec::new();
    for seed in 0..random::seeds(400) {
        // A group keeps the engine from making one repetition of two.
        let pattern = format!("({})", pattern(&mut Rng::with_seed(seed), 3, false));
        for found in analysis::find_diagnostics(&read(&pattern), Stage::Search) {
            let degree: u32 = match found.code {
                "exponential-backtracking" => 0,
                "polynomial-backtracking" => {
                    found.headline.split("degree ").nth(1).unwrap()[..1].parse().unwrap()
                }
                _ => continue,
            };
            // With `n` copies of each pump there are at least `n^degree / degree!` steps, or `2^n`.
            let (times, steps) = match degree {
                0 => (30, 200_000),
                2 => (300, 40_000),
                _ => (
                    60,
                    60usize.pow(degree.min(4))
                        / (1..=degree.min(4) as usize).product::<usize>()
                        / 2,
                ),
            };
            assert_eq!(
                engine(&pattern, 1_000_000)(&input(&found.notes[0], 2)),
                Some(false),
                "{pattern}"
            );
            assert_eq!(
                engine(&pattern, steps)(&input(&found.notes[0], times)),
                None,
                "{pattern}: {}",
                found.message()
            );
            found_degrees.push(degree);
        }
    }
    assert!([0, 2, 3].iter().all(|degree| found_degrees.contains(degree)), "{found_degrees:?}");
}
