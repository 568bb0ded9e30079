use fastrand::Rng;
use sentential_analysis as analysis;
use sentential_analysis::Form;
use sentential_analysis::Section;
use sentential_analysis::Stage;
use sentential_analysis::{Document, Format, Settings, Severity, Span};

use crate::fixture::document;
use crate::random;

fn readable(count: u64) -> impl Iterator<Item = Document> {
    let documents = (0..count).map(|seed| document(&random::file(&mut Rng::with_seed(seed))));
    documents.filter(|document| analysis::reading_problems(document).is_empty())
}

#[test]
fn formatting_is_idempotent_and_keeps_the_reading_and_the_comments() {
    let junk = (0..3000)
        .map(|seed| document(&random::junk(&mut Rng::with_seed(seed))))
        .filter(|junk| analysis::format_file(junk).is_ok());
    let mut count = 0;
    for before in readable(600).chain(junk) {
        let after = document(
            analysis::format_file(&before)
                .unwrap_or_else(|why| panic!("{why:?}: {}", before.text()))
                .text(),
        );
        assert_eq!(
            analysis::format_file(&after).unwrap().text(),
            after.text(),
            "{}",
            before.text()
        );
        assert_eq!(
            analysis::info_json(&after, &[Section::Grammar]),
            analysis::info_json(&before, &[Section::Grammar]),
            "{}",
            before.text()
        );
        assert_eq!(
            after.text().split_whitespace().collect::<String>(),
            before.text().split_whitespace().collect::<String>()
        );
        count += 1;
    }
    assert!(count > 500, "{count}");
}

#[test]
fn every_rewrite_can_be_written_in_every_notation() {
    let mut count = 0;
    for before in readable(250).filter(|document| {
        analysis::find_diagnostics(document, Stage::Quick)
            .iter()
            .all(|found| found.severity != Severity::Error)
    }) {
        for &form in Form::ALL {
            let after = match analysis::rewrite_to(&before, form) {
                Ok(rewritten) => document(rewritten.result.text()),
                Err(analysis::Refusal::Unsuitable(_)) if form.name == "regular" => continue,
                Err(refusal) => panic!("{}: {refusal:?}\n{}", form.name, before.text()),
            };
            let context = format!("{}\n{}\n{}", form.name, before.text(), after.text());
            assert_eq!(
                after.text().matches("note").count(),
                before.text().matches("note").count(),
                "{context}"
            );
            assert_eq!(
                analysis::rewrite_to(&after, form).unwrap().result.text(),
                after.text(),
                "{context}"
            );
            assert!(analysis::reading_problems(&after).is_empty(), "{context}");
            count += 1;
        }
    }
    assert!(count > 500, "{count}");
}

#[test]
fn no_text_breaks_any_answer() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let text = random::junk(rng);
        let format = [
            Format::fallback(),
            Format::fallback(),
            Format::of_extension("bnf").unwrap(),
            Format::of_extension("ebnf").unwrap(),
            Format::of_extension("gbnf").unwrap(),
            Format::of_extension("y").unwrap(),
        ][rng.usize(..6)];
        let exercise = || {
            let document = Document::parse(&text, format, Settings::default());
            let diagnostics = analysis::find_diagnostics(&document, Stage::Quick);
            assert!(
                document.has_rules() || !diagnostics.is_empty(),
                "a file that is not read gets a message"
            );
            let colours = analysis::colours_of(&document);
            assert!(colours.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start));
            assert!(diagnostics.iter().all(|found| text.get(found.span.range()).is_some()));
            for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
                assert!(
                    analysis::hover_at(&document, at)
                        .is_none_or(|hover| text.get(hover.span.range()).is_some())
                );
                assert!(analysis::completions_at(&document, at).0.touches(at));
                assert!(
                    analysis::occurrences_at(&document, at)
                        .iter()
                        .all(|occurrence| !occurrence.span.is_empty())
                );
            }
            for action in analysis::list_actions(&document, Span::new(0, text.len()), &diagnostics)
            {
                let after = crate::fixture::changed(&document, &action.change);
                assert!(after.as_ref() != Ok(&text), "{}", action.title);
            }
        };
        assert!(std::panic::catch_unwind(exercise).is_ok(), "{format:?} {text:?}");
    }
}

/// A random expression over `a` and `b`, and the number of ways in which it matches each short word.
fn expression(rng: &mut Rng, depth: u32) -> (String, Ways) {
    let letter = |word: &str| Ways::from([(word.to_owned(), 1)]);
    if depth == 0 {
        let word = ["a", "b"][rng.usize(..2)];
        return (format!("\"{word}\""), letter(word));
    }
    let (left, a) = expression(rng, depth - 1);
    let (right, b) = {
        let depth = rng.u32(..depth);
        expression(rng, depth)
    };
    let powers = |counts: std::ops::RangeInclusive<usize>| {
        counts.fold(Ways::new(), |all, count| {
            sum(&all, &(0..count).fold(letter(""), |power, _| product(&power, &a)))
        })
    };
    match rng.u8(..8) {
        0 | 1 if left != right => (
            format!("({left} \"a\" | {right} \"b\")"),
            sum(&product(&a, &letter("a")), &product(&b, &letter("b"))),
        ),
        2 => (format!("({left})*"), powers(0..=LONGEST + 1)),
        3 => (format!("({left})+"), powers(1..=LONGEST + 2)),
        4 => (format!("({left})?"), powers(0..=1)),
        5 => (format!("({left}){{1,3}}"), powers(1..=3)),
        _ => (format!("{left} {right}"), product(&a, &b)),
    }
}

type Ways = std::collections::BTreeMap<String, u8>;
const LONGEST: usize = 6;

fn tally(pairs: impl Iterator<Item = (String, u8)>) -> Ways {
    pairs.filter(|(word, _)| word.len() <= LONGEST).fold(Ways::new(), |mut all, (word, ways)| {
        all.entry(word).and_modify(|known| *known = 2).or_insert(ways.min(2));
        all
    })
}

fn sum(a: &Ways, b: &Ways) -> Ways {
    tally(a.clone().into_iter().chain(b.clone()))
}

fn product(a: &Ways, b: &Ways) -> Ways {
    tally(a.iter().flat_map(|(x, m)| b.iter().map(move |(y, n)| (format!("{x}{y}"), m * n))))
}

#[test]
fn operators_neither_add_nor_hide_an_ambiguity() {
    for seed in 0..200 {
        let (text, ways) = expression(&mut Rng::with_seed(seed), 3);
        let report = analysis::info_json(
            &document(&format!("%notation ebnf\ns ::= {text}")),
            &[Section::Ambiguity],
        )
        .unwrap();
        let verdict =
            &serde_json::from_str::<serde_json::Value>(&report.to_string()).unwrap()["ambiguity"];
        match verdict["witness"]["sentence"].as_array() {
            Some(sentence) if sentence.len() <= LONGEST => assert_eq!(
                ways[&sentence.iter().map(|t| t.as_str().unwrap()).collect::<String>()],
                2,
                "{text}"
            ),
            _ => assert!(ways.values().all(|&count| count == 1), "{text}"),
        }
    }
}
