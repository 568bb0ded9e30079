//! `parse`, `words`, `compare`, `convert` and `check` see one language in a file of any kind.

use std::collections::BTreeSet;

use fastrand::Rng;
use sentential_analysis as analysis;
use sentential_analysis::Approach;
use sentential_analysis::Stage;
use sentential_analysis::{Detail, Document, Format, Operation, Settings, Target, Wanted};

use crate::random;

const LONGEST: usize = 3;
type Words = BTreeSet<Vec<String>>;

fn read(text: &str, extension: &str) -> Document {
    match Format::of_extension(extension) {
        Some(format) => Document::parse(text, format, Settings::default()),
        None => Document::parse(text, Format::of_extension("jff").unwrap(), Settings::default()),
    }
}

/// `None` if the listing is not complete.
fn listed(document: &Document) -> Option<Words> {
    let listing =
        analysis::list_words(document, Wanted::First { most: None, longest: Some(LONGEST) })
            .ok()?;
    let json: serde_json::Value = serde_json::from_str(&listing.json().to_string()).unwrap();
    listing.shortfall.is_none().then(|| serde_json::from_value(json["words"].clone()).unwrap())
}

/// All short sequences of the terminals in these words, and of some that machines have.
fn candidates(words: &Words) -> Vec<Vec<String>> {
    let mut letters: BTreeSet<String> = words.iter().flatten().cloned().collect();
    letters.extend(["a", "b", "c", "X"].map(String::from));
    let mut all = vec![Vec::new()];
    for index in 0.. {
        if all[index].len() == LONGEST {
            break;
        }
        for letter in &letters {
            all.push([&all[index][..], std::slice::from_ref(letter)].concat());
        }
    }
    all
}

fn assert_one_language(text: &str, extension: &str) -> bool {
    let document = read(text, extension);
    let (Ok(mut trial), Some(words)) = (analysis::Trial::new(&document), listed(&document)) else {
        return false;
    };
    let is_text = extension == "rx";
    for word in
        candidates(&words).into_iter().filter(|word| !is_text || !word.contains(&" ".into()))
    {
        let accepted =
            trial.run(&word.join(if is_text { "" } else { " " }), Detail::default()).accepted;
        // Among characters, a longer sentence may be written with the same text.
        let is_plain = extension != "ebnf" || word.iter().all(|letter| letter.len() == 1);
        assert!(accepted == Some(words.contains(&word)) || !is_plain, "{word:?}\n{text}");
    }
    let first = analysis::list_words(&document, Wanted::First { most: Some(12), longest: Some(6) })
        .unwrap()
        .text();
    for line in first.lines() {
        assert_eq!(
            trial.run(line.trim_matches('"'), Detail::default()).accepted,
            Some(true),
            "{line}\n{text}"
        );
    }

    let codes: Vec<_> = analysis::find_diagnostics(&document, Stage::Search)
        .iter()
        .map(|found| found.code)
        .collect();
    let is_explained = |code: &&str| {
        code.starts_with("undefined") || ["empty-language", "lost-sentence"].contains(code)
    };
    assert!(first.is_empty() || !codes.contains(&"empty-language"), "{text}");
    if analysis::compare_files(&document, &read("S -> S 'a'", "cfg"), None).unwrap().is_equal()
        == Some(true)
    {
        assert!(codes.iter().any(is_explained), "{text}");
    }

    let mut conversions = Vec::new();
    for (target, name) in Target::ALL.into_iter().filter(|entry| !entry.1.starts_with("parser")) {
        let kind = if matches!(target, Target::Cfg | Target::Rx | Target::Jff) {
            name
        } else {
            "automaton"
        };
        conversions.extend(Approach::ALL.map(|(approach, _)| (target, approach, kind)));
    }
    for (target, approach, kind) in conversions {
        let converted = match analysis::convert_to(&document, target, approach, None) {
            Ok(converted) => converted,
            Err(refusal) => {
                assert!(
                    !refusal.message(Default::default()).contains("reads back"),
                    "{target:?}: {refusal:?}\n{text}"
                );
                continue;
            }
        };
        let result = read(&converted, kind);
        let context = format!("{target:?} {approach:?}\n{text}\n{converted}");
        // The grammar of a Turing machine is too slow to list, and so is the machine of a grammar.
        let is_slow = matches!(target, Target::Tm | Target::Lba)
            || (text.contains(", R)") && matches!(target, Target::Cfg));
        if !is_slow {
            assert_eq!(listed(&result).as_ref(), Some(&words), "{context}");
        }
    }
    true
}

fn count_over(seeds: u64, file: impl Fn(&mut Rng) -> (String, &'static str)) -> usize {
    let files = (0..random::seeds(seeds)).map(|seed| file(&mut Rng::with_seed(seed)));
    files.filter(|(text, extension)| assert_one_language(text, extension)).count()
}

#[test]
fn on_grammars() {
    assert!(count_over(60, random::mixed) > 40);
}

#[test]
fn on_machines() {
    assert!(count_over(45, |rng| (random::machine(rng), "automaton")) > 35);
}

#[test]
fn on_expressions_and_patterns() {
    assert!(count_over(60, |rng| (random::expression(rng), "rx")) > 50);
}

fn accepts(document: &Document, sentence: &str) -> Option<bool> {
    analysis::Trial::new(document).unwrap().run(sentence, Detail::default()).accepted
}

#[test]
fn a_turing_machine_keeps_its_input_symbols_in_jflap() {
    let rules = "%final r\nδ(p, 0) = (q, M, R)\nδ(p, M) = (r, M, R)\nδ(q, 0) = (r, 0, R)\n";
    let exported = analysis::convert_to(
        &read(&format!("%alphabet 0\n{rules}"), "automaton"),
        Target::Jff,
        Approach::Compact,
        None,
    );
    let exported = exported.unwrap();
    assert_eq!(accepts(&read(&exported, "jff"), "00"), Some(true));
    assert_eq!(accepts(&read(&exported, "jff"), "M"), Some(false));

    // JFLAP itself writes no such comment, and lets any symbol be input.
    let lines: Vec<&str> = exported.lines().filter(|line| !line.contains("alphabet")).collect();
    assert_eq!(accepts(&read(&lines.join("\n"), "jff"), "M"), Some(true));
}

#[test]
fn a_complement_is_taken_over_the_declared_alphabet() {
    let machine = read("%alphabet a b\n%final p\nδ(p, a) = p\n", "automaton");
    let complement = read(
        &analysis::combine_files(Operation::Complement, &[&machine], Approach::Compact).unwrap().0,
        "cfg",
    );
    assert_eq!(accepts(&complement, "ab"), Some(true));
    assert_eq!(accepts(&complement, "aa"), Some(false));
}

fn is_equal(one: &str, other: &str, extension: &str) -> Option<bool> {
    analysis::compare_files(&read(one, extension), &read(other, extension), None)
        .unwrap()
        .is_equal()
}

#[test]
fn a_head_matches_tokens_and_not_their_characters() {
    let rules = "S -> 'a' 'b' X | 'ab'\nX -> 'x'\n'ab' X -> 'c'\n";
    let tokens = format!("%terminals tokens\n{rules}");
    assert_eq!(is_equal(&tokens, &format!("%terminals characters\n{rules}"), "cfg"), Some(false));
    assert_eq!(is_equal(&tokens, "%terminals characters\nS -> 'abx' | 'ab'\n", "cfg"), None);
}

#[test]
fn a_class_among_tokens_holds_those_of_one_character() {
    assert_eq!(is_equal("%terminals tokens\ns = [a-b]\n", "s = 'a' | 'b'\n", "ebnf"), Some(true));
}

#[test]
fn a_long_token_is_named_as_what_keeps_a_grammar_from_being_an_expression() {
    let refusal =
        analysis::convert_to(&read("S -> \"ab\"\n", "cfg"), Target::Rx, Approach::Compact, None)
            .unwrap_err();
    assert!(refusal.message(Default::default()).contains("`ab` is one token"), "{refusal:?}");
}
