//! Every action that is offered keeps what `parse` accepts, or says what it loses.

use std::collections::BTreeMap;

use fastrand::Rng;
use sentential_analysis as analysis;
use sentential_analysis::Stage;
use sentential_analysis::{Detail, Document, Format, Settings, Span, Wanted};

use crate::{fixture, random};

fn read(text: &str, extension: &str) -> Document {
    Document::parse(text, Format::of_extension(extension).unwrap(), Settings::default())
}

/// Sentences of the productions, whatever precedence makes of them.
fn sentences(text: &str, extension: &str) -> Vec<String> {
    let is_precedence =
        |line: &str| ["%left", "%right", "%nonassoc"].iter().any(|own| line.starts_with(own));
    // `%precedence` alone with one level settles nothing, and its words are still terminals.
    let (declarations, rules): (Vec<&str>, Vec<&str>) =
        text.lines().partition(|line| is_precedence(line));
    let words: Vec<&str> =
        declarations.iter().filter_map(|line| Some(line.split_once(' ')?.1)).collect();
    let level =
        if words.is_empty() { String::new() } else { format!("%precedence {}\n", words.join(" ")) };
    let plain = read(&(level + &rules.join("\n")), extension);
    let mut all = Vec::new();
    for wanted in
        [Wanted::First { most: Some(40), longest: Some(7) }, Wanted::Random { count: 15, seed: 1 }]
    {
        let listing =
            analysis::list_words(&plain, wanted).map_or(String::new(), |listing| listing.text());
        all.extend(listing.lines().filter(|line| line.len() < 60).map(str::to_owned));
    }
    all
}

/// By title, the text after each action that claims to keep the language.
fn results(document: &Document) -> BTreeMap<String, String> {
    let text = document.text();
    let diagnostics = analysis::find_diagnostics(document, Stage::Search);
    let mut spans: Vec<Span> = diagnostics.iter().map(|found| found.span).collect();
    for (start, word) in text.match_indices(['s', 'e', 'E', 'T']).step_by(3) {
        spans.push(Span::new(start, start + word.len()));
    }
    spans.sort();
    spans.dedup();
    let mut results = BTreeMap::new();
    for action in
        spans.into_iter().flat_map(|span| analysis::list_actions(document, span, &diagnostics))
    {
        let is_correction = action.diagnostic.as_ref().is_some_and(|found| {
            found.code == "undefined-nonterminal"
                || (found.code == "unclear-notation" && found.fixes[0].title != action.title)
        });
        if is_correction
            || action.title.ends_with("the start symbol")
            || results.contains_key(&action.title)
        {
            continue;
        }
        match fixture::changed(document, &action.change) {
            Ok(after) => _ = results.insert(action.title, after),
            Err(refusal) => {
                assert!(
                    refusal.message(Default::default()).contains("change nothing"),
                    "{}: {refusal:?}\n{text}",
                    action.title
                )
            }
        }
    }
    // Nothing can pin a name as undefined.
    let is_defined = diagnostics.iter().all(|found| found.code != "undefined-nonterminal");
    for found in
        diagnostics.iter().filter(|found| found.code == "unreachable-nonterminal" && is_defined)
    {
        let is_offered = |title: &String| results.keys().any(|own| own.starts_with(title));
        assert!(
            found.fixes.first().is_none_or(|fix| is_offered(&fix.title)),
            "{}\n{text}",
            found.headline
        );
    }
    results.extend(
        analysis::safe_fixes(document, &diagnostics)
            .map(|(fixed, _)| ("--fix".into(), fixed.text().into())),
    );
    results.extend(
        analysis::format_file(document)
            .ok()
            .map(|formatted| ("fmt".into(), formatted.text().into())),
    );
    let last_rule = text.trim_end().rfind('\n').unwrap() + 1;
    results.extend(
        analysis::rename_at(document, last_rule, "Other")
            .ok()
            .map(|new| ("rename".into(), new.text().into())),
    );
    results
}

#[test]
fn every_action_keeps_what_parse_accepts() {
    let mut actions = 0;
    let mut losing = 0;
    for seed in 0..random::seeds(60) {
        let (text, extension) = random::mixed(&mut Rng::with_seed(seed));
        let before = read(&text, extension);
        let Ok(mut old) = analysis::Trial::new(&before) else { continue };
        let mut answers = Vec::new();
        for sentence in sentences(&text, extension) {
            answers.push((old.run(&sentence, Detail::default()).accepted, sentence));
        }
        for (title, result) in results(&before) {
            let after = read(&result, extension);
            let context = format!("seed {seed}: {title}\n{text}\n{result}");
            let mut new = analysis::Trial::new(&after).expect(&context);
            if let Some((_, named)) = title.split_once("(loses `") {
                let lost = named.trim_end_matches("`)");
                assert_eq!(old.run(lost, Detail::default()).accepted, Some(true), "{context}");
                assert_eq!(new.run(lost, Detail::default()).accepted, Some(false), "{context}");
                losing += 1;
                continue;
            }
            for (accepted, sentence) in &answers {
                let now = new.run(sentence, Detail::default()).accepted;
                assert!(now == *accepted || title.contains("unknown"), "{sentence}: {context}");
            }
            actions += 1;
        }
    }
    assert!(actions > 500 && losing > 2, "{actions} {losing}");
}
