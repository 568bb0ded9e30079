//! A case's name is `operation: argument`, and `‸` in its text is the cursor.

use sentential_analysis::Form;
use sentential_analysis::{
    Detail, Document, Refusal, Section, Settings, Span, Wanted, apply_edits,
};
use sentential_analysis::{RULES, Stage};

use crate::fixture;

fn perform(name: &str, marked: &str) -> Result<String, Refusal> {
    let (at, text) = (marked.find('‸').unwrap_or(0), marked.replace('‸', ""));
    let document = Document::parse(&text, fixture::dialect(name), Settings::default());
    let (operation, argument) = name
        .split(" (")
        .next()
        .unwrap()
        .split_once(": ")
        .unwrap_or((name.split(' ').next().unwrap(), ""));
    let actions = || document.actions(Span::at(at), &document.diagnostics(Stage::Search));
    Ok(match operation {
        "format" => document.format()?.text().to_owned(),
        "rewrite" => {
            let outcome = document.rewrite(Form::named(argument).unwrap())?;
            outcome.notes.iter().fold(outcome.result.text().to_owned(), |text, note| {
                format!("{text}note: {note}\n")
            })
        }
        "rename" => apply_edits(&text, document.rename(at, argument)?.edits()),
        "hover" => document.hover(at).map_or("nothing".to_owned(), |hover| hover.markdown()),
        "complete" => {
            let (span, items) = document.completions(at);
            format!(
                "replacing `{}`: {}",
                span.of(&text),
                items.iter().map(|item| item.text.as_str()).collect::<Vec<_>>().join(" ")
            )
        }
        "colours" => document
            .colours()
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
            let fixed = document.safe_fixes(&document.diagnostics(Stage::Search));
            fixed.map_or("nothing".to_owned(), |(verified, _)| verified.text().to_owned())
        }
        "parse" => {
            let mut trial = document.trial()?;
            let line = |text| format!("{text}: {}\n", trial.run(text, Detail::default()).summary);
            argument.split(", ").map(line).collect()
        }
        "words" => document.words(Wanted::First { most: Some(8), longest: None })?.text(),
        "verdicts" => document.info_text(&[Section::Classes, Section::Ambiguity]).unwrap(),
        "check" => {
            let wanted = document.diagnostics(Stage::Search).into_iter().filter(|found| {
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
    for file in ["diagnostics.txt", "rewrites.txt", "editing.txt", "truth.txt"] {
        fixture::run(file, |name, text| {
            perform(name, text).unwrap_or_else(|refusal| format!("refused: {refusal}"))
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
                fixture::dialect(&format!(" .{extension}")),
                Settings::default(),
            );
            document.diagnostics(Stage::Search).iter().any(|found| found.code == rule.code)
        };
        assert!(shows(blocks[0]), "{}", rule.code);
        assert!(blocks[1..].iter().all(|&block| !shows(block)), "{}", rule.code);
    }
}
