//! An edited document against one that is read afresh.

use std::sync::Arc;

use fastrand::Rng;
use sentential_analysis as analysis;
use sentential_analysis::Section;
use sentential_analysis::{Cancel, Document, Format, Settings, Severity};
use sentential_analysis::{Focus, Stage};

use crate::fixture::document;
use crate::random;

const SAMPLES: [&str; 3] = [
    "# about it\n# \n%start S\nS -> NP VP | S 'and' S\nNP -> 'john' | Det Nom // more\nNP -> 'john' | 'mary'\nDet -> 'the' | ep\nVP -> \"runs\" | VP Adv\n",
    "%left 'plus'\n%token NUM\nexpr : expr 'plus' expr | 'minus' expr %prec NEG | NUM | IDENT ;\n## rest\nlist :\n  # none\n  | list item 'comma' ;\n",
    "S -> 'aa' AB | BA 'bb' | '\\' 'cc' 'a'A'b' # two\nA -> 'xx' S\nB -> Ab 'yy' | SS\n",
];

fn edited(text: &str, earlier: &mut Option<Arc<Document>>, cancel: &Cancel) -> Arc<Document> {
    Arc::new(Document::edited(
        text.to_owned(),
        Format::fallback(),
        Settings::default(),
        cancel.clone(),
        earlier,
    ))
}

fn all_about(document: &Document, stage: Stage) -> String {
    let hovers: Vec<_> = analysis::colours_of(document)
        .iter()
        .map(|(span, _)| analysis::hover_at(document, span.start).map(|hover| hover.span))
        .collect();
    let grammar = analysis::info_json(document, &[Section::Grammar]).map(|json| json.to_string());
    format!(
        "{:?}\n{:?}\n{hovers:?}\n{grammar:?}\n{:?}",
        analysis::find_diagnostics(document, stage),
        analysis::colours_of(document),
        analysis::format_file(document)
    )
}

#[test]
fn an_edited_document_equals_a_fresh_one() {
    let keys = [
        "q",
        "q",
        "a",
        "s",
        "B",
        "S",
        "1",
        "_",
        "é",
        "",
        "",
        "",
        "",
        " ",
        "\n",
        "'",
        "|",
        "#",
        "empty",
        "sentential: start B",
    ];
    let mut patched = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = SAMPLES
            .get(rng.usize(..4))
            .map_or_else(|| random::file(rng), |sample| sample.to_string());
        let mut last = edited(&text, &mut None, &Cancel::default());
        for _ in 0..5 {
            let at = text.floor_char_boundary(rng.usize(..text.len()));
            let key = keys[rng.usize(..keys.len())];
            text.replace_range(at..text.ceil_char_boundary(at + usize::from(key.is_empty())), key);
            let _shared = rng.bool().then(|| last.clone());
            let mut earlier = Some(last);
            last = edited(&text, &mut earlier, &Cancel::default());
            patched += usize::from(earlier.is_none());
            let stage = if seed % 20 == 0 { Stage::Search } else { Stage::Quick };
            assert_eq!(all_about(&last, stage), all_about(&document(&text), stage), "{text}");
        }
    }
    assert!(patched > 60, "{patched}");
}

#[test]
fn a_verdict_outlives_a_change_of_layout_unless_its_search_was_cancelled() {
    let text = "E -> E + E | id\n";
    let cancelled = Cancel::default();
    cancelled.cancel();
    let is_ambiguous = |document: &Document| {
        analysis::find_diagnostics(document, Stage::Search)
            .iter()
            .any(|found| found.code == "ambiguous")
    };
    let void = edited(text, &mut None, &cancelled);
    assert!(!is_ambiguous(&void));
    let searched = edited(&format!("\n{text}"), &mut Some(void), &Cancel::default());
    assert!(is_ambiguous(&searched));
    // These cannot search, so they know only what they were left.
    assert!(is_ambiguous(&edited(
        &format!("# sums\n\n{text}"),
        &mut Some(searched.clone()),
        &cancelled
    )));
    assert!(!is_ambiguous(&edited("E -> E + E | id | n\n", &mut Some(searched), &cancelled)));
}

#[test]
fn a_focus_keeps_the_errors_and_the_nearest_infos() {
    let rules = (0..400).map(|i| format!("Rule{i} -> 'a' Rule{} | 'a'\n", i + 1));
    let text: String = rules.collect();
    let all = analysis::find_diagnostics(&document(&text), Stage::Quick);
    let near = analysis::quick_diagnostics_after(&document(&text), &[], Some(Focus(0)));
    let (infos, others): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|found| found.severity == Severity::Info);
    assert!(infos.len() > 300 && !others.is_empty());
    assert_eq!(near, [&infos[..300], &others].concat());

    // Those that are allowed take no place from the others.
    let names: String = (0..300).map(|i| format!(" Rule{i}")).collect();
    let allowing = document(&format!("%allow ll1-conflict{names}\n{text}"));
    let near = analysis::quick_diagnostics_after(&allowing, &[], Some(Focus(0)));
    assert_eq!(near, analysis::find_diagnostics(&allowing, Stage::Quick));
}
