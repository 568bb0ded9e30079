//! A case's name is `operation: argument`, and `‸` in its text is the cursor.

use sentential_analysis as analysis;
use sentential_analysis::Form;
use sentential_analysis::{
    Detail, Document, Refusal, Section, Settings, Span, Wanted, apply_edits,
};
use sentential_analysis::{RULES, Stage};

use crate::fixture;

fn perform(name: &str, marked: &str) -> Result<String, Refusal> {
    let at = marked.find('‸').unwrap_or(0);
    let text = marked.replace('‸', "");
    let document = Document::parse(&text, fixture::format(name), Settings::default());
    let (operation, argument) = name
        .split(" (")
        .next()
        .unwrap()
        .split_once(": ")
        .unwrap_or((name.split(' ').next().unwrap(), ""));
    let actions = || {
        analysis::list_actions(
            &document,
            Span::at(at),
            &analysis::find_diagnostics(&document, Stage::Search),
        )
    };
    Ok(match operation {
        "format" => analysis::format_file(&document)?.text().to_owned(),
        "rewrite" => {
            let outcome = analysis::rewrite_to(&document, Form::named(argument).unwrap())?;
            outcome.notes.iter().fold(outcome.result.text().to_owned(), |text, note| {
                format!("{text}note: {note}\n")
            })
        }
        "rename" => apply_edits(&text, analysis::rename_at(&document, at, argument)?.edits()),
        "hover" => {
            analysis::hover_at(&document, at).map_or("nothing".to_owned(), |hover| hover.markdown())
        }
        "complete" => {
            let (span, items) = analysis::completions_at(&document, at);
            format!(
                "replacing `{}`: {}",
                span.of(&text),
                items.iter().map(|item| item.text.as_str()).collect::<Vec<_>>().join(" ")
            )
        }
        "colours" => analysis::colours_of(&document)
            .iter()
            .map(|(span, colour)| format!("{}:{colour:?} ", span.of(&text)))
            .collect(),
        "actions" => actions()
            .iter()
            .map(|action| format!("{:?}: {}\n", action.kind, action.title))
            .collect(),
        "apply" => {
            let action = actions().into_iter().find(|action| action.title.contains(argument));
            fixture::changed(&document, &action.expect(name).change)?
        }
        "fix" => {
            let fixed = analysis::safe_fixes(
                &document,
                &analysis::find_diagnostics(&document, Stage::Search),
            );
            fixed.map_or("nothing".to_owned(), |(verified, _)| verified.text().to_owned())
        }
        "parse" => {
            let mut trial = analysis::Trial::new(&document)?;
            let line = |text| format!("{text}: {}\n", trial.run(text, Detail::default()).summary);
            argument.split(", ").map(line).collect()
        }
        "reading" => crate::readings::productions(&document),
        "words" => {
            analysis::list_words(&document, Wanted::First { most: Some(8), longest: None })?.text()
        }
        "verdicts" => {
            analysis::info_text(&document, &[Section::Classes, Section::Ambiguity]).unwrap()
        }
        "check" => {
            let wanted =
                analysis::find_diagnostics(&document, Stage::Search).into_iter().filter(|found| {
                    if argument.is_empty() {
                        found.code != "hierarchy-level"
                    } else {
                        found.code == argument
                    }
                });
            let line = |found: sentential_analysis::Diagnostic| {
                let text_of =
                    if argument.is_empty() { found.headline.clone() } else { found.message() };
                format!(
                    "{} {} at `{}`: {text_of}\n",
                    found.severity.name(),
                    found.code,
                    found.span.of(&text)
                )
            };
            wanted.map(line).collect::<String>() + "."
        }
        _ => panic!("no operation `{operation}`"),
    })
}

#[test]
fn edits_and_answers() {
    for file in
        ["diagnostics.txt", "rewrites.txt", "editing.txt", "truth.txt", "formats.txt", "antlr.txt"]
    {
        fixture::run(file, |name, text| {
            perform(name, text).unwrap_or_else(|refusal| {
                format!("refused: {}", refusal.message(Default::default()))
            })
        });
    }
}

#[test]
fn each_page_shows_its_diagnostic_and_a_fix_that_removes_it() {
    for rule in RULES {
        let blocks: Vec<(&str, &str)> = rule
            .page
            .split("```")
            .skip(1)
            .step_by(2)
            .map(|block| block.split_once('\n').unwrap())
            .collect();
        let shows = |(extension, text): (&str, &str)| {
            let document = Document::parse(
                text,
                fixture::format(&format!(" .{extension}")),
                Settings::default(),
            );
            analysis::find_diagnostics(&document, Stage::Search)
                .iter()
                .any(|found| found.code == rule.code)
        };
        assert!(shows(blocks[0]), "{}", rule.code);
        assert!(blocks[1..].iter().all(|&block| !shows(block)), "{}", rule.code);
    }
}
