use sentential_analysis as analysis;
use sentential_analysis::Section;
use sentential_analysis::{Document, Likelihood, Settings};

use crate::fixture;

/// The productions, with every terminal in quotes.
pub fn productions(document: &Document) -> String {
    let report = analysis::info_text(document, &[Section::Grammar]).unwrap_or_default();
    let lines =
        report.split("\n\n").nth(1).unwrap_or_default().lines().map(str::trim).collect::<Vec<_>>();
    let rules = lines.chunk_by(|a, b| a.split(" -> ").next() == b.split(" -> ").next());
    rules
        .map(|rule| {
            rule[1..].iter().fold(rule[0].to_owned(), |all, more| {
                format!("{all} | {}", more.split_once(" -> ").unwrap().1)
            }) + "\n"
        })
        .collect()
}

#[test]
fn files_are_read_as_meant() {
    fixture::run("readings.txt", |name, text| {
        let read = |text: &str| Document::parse(text, fixture::format(name), Settings::default());
        let document = read(text);
        for variant in [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace(" -> ", "\u{a0}->\u{a0}"),
            format!("\n\n{}", text.trim_end()),
        ] {
            assert_eq!(productions(&read(&variant)), productions(&document), "{variant:?}");
        }
        let notation = analysis::status_of(&document, sentential_analysis::Stage::Quick)
            .map_or("not read", |status| status.notation);
        let passed_over = if document.likelihood() == Likelihood::Grammar {
            ""
        } else {
            ", passed over in a folder"
        };
        let problems = analysis::reading_problems(&document);
        for problem in problems.iter().filter(|problem| problem.code == "unclear-notation") {
            let doubts = |document: &Document| {
                analysis::reading_problems(document)
                    .iter()
                    .filter(|other| other.headline == problem.headline)
                    .count()
            };
            let actions =
                analysis::list_actions(&document, problem.span, std::slice::from_ref(problem));
            let fixes: Vec<_> =
                actions.iter().filter(|action| action.diagnostic.is_some()).collect();
            assert!(fixes.len() > 1, "{name}: each reading needs a fix");
            assert_eq!(fixes.len(), problem.fixes.len(), "{name}: a fix does not verify");
            for fix in fixes {
                let after = read(&fixture::changed(&document, &fix.change).unwrap());
                assert!(doubts(&after) < doubts(&document), "{name}: a fix leaves the doubt");
            }
        }
        let problems: String = problems
            .iter()
            .map(|problem| {
                format!("! {} at `{}`: {}\n", problem.code, problem.span.of(text), problem.headline)
            })
            .collect();
        format!("{notation}{passed_over}\n{}{problems}", productions(&document))
    });
}
