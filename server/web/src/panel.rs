//! The pages of the panel beside the editor.

use sentential_analysis as analysis;
use sentential_analysis::{
    Approach, Block, Detail, Document, FileKind, Medium, Operation, Outcome,
};
use sentential_analysis::{Format, Severity, Stage};
use sentential_analysis::{Page, Refusal, Request, Target, Trial, View, Wanted};
use serde_json::{Value, json};

use crate::choices::{self, Job};
use crate::offsets::Offsets;
use crate::question::Wish;
use crate::source::{Source, refused};

const MOST_WORDS: usize = 50;
const MOST_TREES: usize = 2;

#[derive(Default)]
pub struct Shown {
    page: Page,
    /// The answer in a word, for a question that has one.
    answer: Option<&'static str>,
    /// A new file's extension and text. The extension is `None` for a new version of the file itself.
    result: Option<(Option<&'static str>, String)>,
}

impl Shown {
    fn of(page: Page) -> Shown {
        Shown { page, ..Shown::default() }
    }

    fn answering(page: Page, verdict: Option<bool>, [yes, no]: [&'static str; 2]) -> Shown {
        let answer = verdict.map_or("unknown", |verdict| if verdict { yes } else { no });
        Shown { page, answer: Some(answer), result: None }
    }

    fn of_outcome(outcome: Outcome, sentence: &str) -> Shown {
        let accepted = outcome.accepted;
        Shown::answering(outcome.into_page(sentence), accepted, ["accepted", "rejected"])
    }

    fn of_file(mut page: Page, extension: Option<&'static str>, text: String) -> Shown {
        page.heading("Result").add(Block::Code(text.trim_end().to_owned()));
        Shown { page, answer: None, result: Some((extension, text)) }
    }

    pub fn json(self, document: &Document, offsets: &Offsets) -> Value {
        let (style, html) = self.page.html_parts();
        let mut targets = Vec::new();
        for definition in analysis::outline_of(document) {
            targets.push(
                json!({ "name": definition.name, "range": offsets.range(definition.name_span) }),
            );
        }
        let result = self.result.map(|(extension, text)| {
            let is_readable =
                extension.is_none_or(|extension| Format::of_extension(extension).is_some());
            json!({ "extension": extension, "text": text, "isReadable": is_readable })
        });
        json!({ "style": style, "html": html, "targets": targets, "answer": self.answer, "result": result })
    }

    pub fn export(self, medium: &str, picture: Option<usize>) -> Result<String, String> {
        let found = Medium::ALL.iter().find(|entry| entry.1 == medium);
        let &(medium, _) = found.ok_or_else(|| format!("there is no format `{medium}`"))?;
        let page = match picture {
            Some(index) => self.page.pictures().nth(index).ok_or("there is no such picture")?,
            None => self.page,
        };
        page.render(medium).map_err(|error| error.to_string())
    }
}

pub fn work(
    document: &Document,
    sources: &[Source; 2],
    wish: &Wish,
    offset: usize,
) -> Result<Shown, String> {
    let choice = choices::all().find(|choice| choice.id == wish.choice);
    let job = choice.ok_or("there is no such view")?.job;
    ensure_read(document, &sources[0], "the text")?;
    carry_out(job, document, sources, wish, offset).map_err(refused)
}

fn has_errors(document: &Document) -> bool {
    let problems = analysis::reading_problems(document);
    !document.has_rules() || problems.iter().any(|problem| problem.severity == Severity::Error)
}

/// The kind of a text comes from its name, which a newcomer has not chosen.
fn ensure_read(document: &Document, source: &Source, called: &str) -> Result<(), String> {
    let reads_as = |extension: &str| {
        let renamed = Source { name: format!("text.{extension}"), text: source.text.clone() };
        !has_errors(&renamed.read(&Source::default(), &mut None))
    };
    let other_kind = if document.format != Format::fallback() || !has_errors(document) {
        None
    } else if reads_as("automaton") {
        Some("an automaton")
    } else if !document.has_rules() && reads_as("rx") {
        Some("a regular definition")
    } else {
        None
    };
    match other_kind {
        Some(kind) => Err(format!(
            "{called} is read as a grammar; if it is {kind}, choose that in the menu beside its name"
        )),
        None if document.has_rules() => Ok(()),
        None => Err(format!(
            "{called} has no rule that can be read; start from an example, or see its findings"
        )),
    }
}

fn carry_out(
    job: Job,
    document: &Document,
    sources: &[Source; 2],
    wish: &Wish,
    offset: usize,
) -> Result<Shown, Refusal> {
    let text = wish.text.as_str();
    let approach = if wish.textbook { Approach::Textbook } else { Approach::Compact };
    let request = Request {
        sentence: Some(text.to_owned()),
        offset: Some(offset),
        approach,
        ..Request::default()
    };
    let show = |view, request| analysis::show_view(document, view, &request).map(Shown::of);
    let trees = Detail { trees: MOST_TREES, ..Detail::default() };
    let answered = |outcome| Shown::of_outcome(outcome, text);
    match job {
        Job::Overview => {
            let answer =
                analysis::status_of(document, Stage::Search).and_then(|status| status.verdict);
            Ok(Shown { answer, ..Shown::of(analysis::overview_of(document)) })
        }
        Job::View(View::Sets) => sets(document, request),
        Job::View(view) => show(view, Request { lookahead: wish.number, ..request }),
        Job::Lr(view, kind) => show(view, Request { lr: Some(kind), ..request }),
        Job::Refute(lemma) => {
            show(View::Pumping, Request { length: wish.number, lemma: Some(lemma), ..request })
        }
        Job::Trees if text.is_empty() => words(document),
        Job::Trees => Ok(answered(Trial::new(document)?.run(text, trees))),
        Job::Derivations => {
            let detail = Detail { leftmost: true, rightmost: true, ..trees };
            Ok(answered(Trial::new(document)?.run(text, detail)))
        }
        Job::SententialForm => analysis::try_form(document, text, trees).map(answered),
        Job::Trace(method) => analysis::trace_parser(document, method, text).map(answered),
        Job::CheckDerivation => {
            let checked = analysis::check_derivation(document, text)?;
            Ok(Shown::answering(checked.page(), checked.is_valid, ["valid", "invalid"]))
        }
        Job::Words => words(document),
        Job::Rewrite(form) => {
            let rewritten = analysis::rewrite_by(document, form, wish.textbook)?;
            let mut page = analysis::rewrite_steps(document, form, wish.textbook)?;
            page.append(Page::of_messages(&rewritten.notes));
            let extension = (!document.is_editable()).then_some("cfg");
            Ok(Shown::of_file(page, extension, rewritten.result.text().to_owned()))
        }
        Job::Convert(target, own) => {
            let mut page = Page::default();
            let text =
                analysis::convert_to(document, target, own.unwrap_or(approach), Some(&mut page))?;
            Ok(Shown::of_file(page, Some(extension_of(target)), text))
        }
        Job::Combine(operation) => combine(operation, document, sources, approach),
        Job::Compare | Job::Prove => {
            let compared = analysis::compare_files(document, &second(sources)?, None)?;
            let names = ["the first text", "the second text"];
            let page = match job {
                Job::Prove => compared.steps(document, names),
                _ => compared.page(names),
            };
            Ok(Shown::answering(page, compared.is_equal(), ["equal", "different"]))
        }
    }
}

/// The sets, and below them the rounds that lead there, unless those are too many.
fn sets(document: &Document, request: Request) -> Result<Shown, Refusal> {
    let mut page = analysis::show_view(document, View::Sets, &request)?;
    if let Ok(rounds) =
        analysis::show_view(document, View::Sets, &Request { steps: true, ..request })
    {
        let working = rounds.0.len().saturating_sub(page.0.len());
        page.0.extend(rounds.0.into_iter().take(working));
        // That was the title of the sets, which stand first here.
        page.0.pop_if(|block| matches!(block, Block::Heading(_)));
    }
    Ok(Shown::of(page))
}

fn words(document: &Document) -> Result<Shown, Refusal> {
    let wanted = Wanted::First { most: Some(MOST_WORDS), longest: None };
    let listing = analysis::list_words(document, wanted)?;
    let mut page = Page::default();
    page.heading("The shortest sentences");
    match listing.text() {
        text if text.is_empty() => page.text("None was found."),
        text => page.add(Block::Code(text)),
    };
    page.append(Page::of_messages(listing.shortfall));
    Ok(Shown::of(page))
}

fn second([file, other]: &[Source; 2]) -> Result<Document, Refusal> {
    if other.text.trim().is_empty() {
        return Err(Refusal::Unsuitable(
            "write a second grammar, expression or automaton above".to_owned(),
        ));
    }
    let document = other.read(file, &mut None);
    ensure_read(&document, other, "the second text").map_err(Refusal::Unsuitable)?;
    Ok(document)
}

fn combine(
    operation: Operation,
    document: &Document,
    sources: &[Source; 2],
    approach: Approach,
) -> Result<Shown, Refusal> {
    let other = if operation.is_unary() { None } else { Some(second(sources)?) };
    let operands: Vec<&Document> = [document].into_iter().chain(&other).collect();
    let (text, kind) = analysis::combine_files(operation, &operands, approach)?;
    let extension = match kind {
        FileKind::Grammar => "cfg",
        FileKind::Regular => "rx",
        FileKind::Machine => "automaton",
    };
    Ok(Shown::of_file(Page::default(), Some(extension), text))
}

fn extension_of(target: Target) -> &'static str {
    match target {
        Target::Cfg => "cfg",
        Target::Rx => "rx",
        Target::Jff => "jff",
        Target::ParserPython => "py",
        Target::ParserRust => "rs",
        _ => "automaton",
    }
}
