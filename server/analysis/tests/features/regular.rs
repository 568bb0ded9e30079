//! Regular definitions, against the `regex` crate and against counting matches.

use fastrand::Rng;
use sentential_analysis as analysis;
use sentential_analysis::Approach;
use sentential_analysis::FileKind;
use sentential_analysis::Stage;
use sentential_analysis::{Change, Detail, Document, Format, Settings, Span, Target, apply_edits};

enum Expression {
    Letters(&'static str),
    Pair(Box<Expression>, Box<Expression>),
    Either(Box<Expression>, Box<Expression>),
    Star(Box<Expression>),
    Plus(Box<Expression>),
    Maybe(Box<Expression>),
}
use Expression::*;

fn expression(rng: &mut Rng, depth: u32) -> Expression {
    let choice = if depth == 0 { 0 } else { rng.usize(..9) };
    let mut part = || Box::new(expression(rng, depth - 1));
    match choice {
        0 | 1 => Letters(["a", "b", "a", "b", "[ab]"][rng.usize(..5)]),
        2..=4 => Pair(part(), part()),
        5 => Either(part(), part()),
        6 => Star(part()),
        7 => Plus(part()),
        _ => Maybe(part()),
    }
}

impl Expression {
    fn text(&self) -> String {
        match self {
            Letters(letters) => (*letters).to_owned(),
            Pair(a, b) => a.text() + &b.text(),
            Either(a, b) => format!("({}|{})", a.text(), b.text()),
            Star(a) => format!("({})*", a.text()),
            Plus(a) => format!("({})+", a.text()),
            Maybe(a) => format!("({})?", a.text()),
        }
    }

    /// The number of matches, up to 2.
    fn ways(&self, word: &str) -> usize {
        let ways = match self {
            Letters(letters) => usize::from(word.len() == 1 && letters.contains(word)),
            Pair(a, b) => (0..=word.len()).map(|i| a.ways(&word[..i]) * b.ways(&word[i..])).sum(),
            Either(a, b) => a.ways(word) + b.ways(word),
            Maybe(a) => a.ways(word) + usize::from(word.is_empty()),
            Star(a) => a.repeated(word),
            Plus(a) => (0..=word.len()).map(|i| a.ways(&word[..i]) * a.repeated(&word[i..])).sum(),
        };
        ways.min(2)
    }

    fn repeated(&self, word: &str) -> usize {
        let splits = (1..=word.len()).map(|i| self.ways(&word[..i]) * self.repeated(&word[i..]));
        ((usize::from(word.is_empty()) + splits.sum::<usize>()) * (1 + self.ways(""))).min(2)
    }
}

fn words(longest: usize) -> Vec<String> {
    let of_length = |n| {
        (0..1u32 << n)
            .map(move |bits: u32| (0..n).map(|i| ['a', 'b'][(bits >> i & 1) as usize]).collect())
    };
    (0..=longest).flat_map(of_length).collect()
}

fn read(text: &str) -> Document {
    Document::parse(
        &format!("%notation posix\nstart = {text}\n"),
        Format::ours(FileKind::Regular),
        Settings::default(),
    )
}

fn assert_matches_as(document: &Document, pattern: &str) {
    let reference = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
    let mut trial =
        analysis::Trial::new(document).unwrap_or_else(|why| panic!("{why:?}: {}", document.text()));
    for word in words(5) {
        assert_eq!(
            trial.run(&word, Detail::default()).accepted,
            Some(reference.is_match(&word)),
            "{word:?} in {pattern}, as\n{}",
            document.text()
        );
    }
}

#[test]
fn membership_agrees_with_the_regex_crate_after_every_conversion_and_action() {
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let pattern =
            expression(rng, 3).text() + ["", "", "b{2}", "(a|ab){0,2}", "[^a]{1,}"][rng.usize(..5)];
        let document = read(&pattern);
        assert_matches_as(&document, &pattern);
        if !pattern.contains('^') {
            for (target, format) in [
                (Target::Rx, Format::ours(FileKind::Regular)),
                (Target::Cfg, Format::fallback()),
                (Target::Nfa, Format::ours(FileKind::Machine)),
                (Target::MinDfa, Format::ours(FileKind::Machine)),
            ] {
                let converted = Document::parse(
                    &analysis::convert_to(&document, target, Approach::Compact, None).unwrap(),
                    format,
                    Settings::default(),
                );
                assert_matches_as(&converted, &pattern);
                assert_eq!(
                    analysis::compare_files(&document, &converted, None).unwrap().is_equal(),
                    Some(true),
                    "{pattern}"
                );
                assert_matches_as(
                    &Document::parse(
                        &analysis::convert_to(&converted, Target::Jff, Approach::Compact, None)
                            .unwrap_or_else(|why| panic!("{why:?}: {}", converted.text())),
                        Format::of_extension("jff").unwrap(),
                        Settings::default(),
                    ),
                    &pattern,
                );
            }
        }
        let end = document.text().len() - 1;
        for action in analysis::list_actions(&document, Span::new(end - pattern.len(), end), &[]) {
            let Change::Deferred(name) = action.change else { continue };
            if let Ok(verified) = analysis::resolve_action(&document, &name) {
                assert_matches_as(
                    &Document::parse(
                        &apply_edits(document.text(), verified.edits()),
                        Format::ours(FileKind::Regular),
                        Settings::default(),
                    ),
                    &pattern,
                );
            }
        }
    }
}

#[test]
fn ambiguity_agrees_with_counting_matches() {
    let mut counts = [0, 0];
    for seed in 0..600 {
        let expression = expression(&mut Rng::with_seed(seed), 3);
        let found = analysis::find_diagnostics(&read(&expression.text()), Stage::Search);
        assert!(
            found.iter().all(|found| found.code != "ambiguity-unknown"),
            "{}",
            expression.text()
        );
        let is_ambiguous = found.iter().any(|found| found.code == "ambiguous");
        assert_eq!(
            is_ambiguous,
            words(if is_ambiguous { 10 } else { 5 }).iter().any(|word| expression.ways(word) > 1),
            "{}",
            expression.text()
        );
        counts[usize::from(is_ambiguous)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}
