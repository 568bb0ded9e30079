//! The results of a class, as rows, JSON and a page.

use sentential_render::prose::{counted, shortened};
use sentential_render::{Block, Json, Page, Table};

use super::judge::{Answer, Example, Judgement, Verdict};

/// The most characters of an answer that a page shows.
const MAX_SHOWN: usize = 5000;

pub struct Graded {
    pub path: String,
    pub answer: Answer,
    pub judgement: Judgement,
    /// The number that it shares with the answers that are the same but for names, if there are any.
    pub group: Option<usize>,
}

impl Graded {
    pub fn has_passed(&self) -> bool {
        matches!(self.judgement.verdict, Verdict::Equal | Verdict::Agrees(_))
            && !self.answer.lacks_a_property
    }

    fn verdict(&self) -> &'static str {
        match self.judgement.verdict {
            Verdict::Equal => "equal",
            Verdict::Agrees(_) => "agrees",
            Verdict::Different => "different",
            Verdict::Unknown => "unknown",
            Verdict::Unreadable => "unreadable",
        }
    }

    fn checked_length(&self) -> Option<usize> {
        if let Verdict::Agrees(length) = self.judgement.verdict { length } else { None }
    }

    fn notes(&self) -> Vec<&str> {
        self.answer.notes.iter().chain(&self.judgement.notes).map(String::as_str).collect()
    }

    fn json(&self) -> Json {
        let words =
            |example: &Option<Example>| Json::of(example.as_ref().map(|example| &example.0));
        Json::object([
            ("path", Json::of(&self.path)),
            ("verdict", Json::of(self.verdict())),
            ("passed", Json::of(self.has_passed())),
            ("checked_length", Json::of(self.checked_length())),
            ("missing", words(&self.judgement.missing)),
            ("extra", words(&self.judgement.extra)),
            ("group", Json::of(self.group)),
            ("notes", Json::of(self.notes())),
        ])
    }

    pub const COLUMNS: [&'static str; 8] =
        ["path", "verdict", "passed", "checked_length", "missing", "extra", "group", "notes"];

    pub fn cells(&self) -> [String; 8] {
        let number =
            |value: Option<usize>| value.map(|value| value.to_string()).unwrap_or_default();
        let typed = |example: &Option<Example>| {
            example.as_ref().map(|example| example.1.clone()).unwrap_or_default()
        };
        [
            self.path.clone(),
            self.verdict().to_owned(),
            if self.has_passed() { "yes" } else { "no" }.to_owned(),
            number(self.checked_length()),
            typed(&self.judgement.missing),
            typed(&self.judgement.extra),
            number(self.group),
            self.notes().join("; "),
        ]
    }
}

pub fn sheet_json(all: &[Graded]) -> Json {
    let passed = all.iter().filter(|graded| graded.has_passed()).count();
    Json::document([
        ("results", Json::array(all.iter().map(Graded::json))),
        ("passed", Json::of(passed)),
    ])
}

/// `with_texts` adds each answer as it was handed in.
pub fn sheet_page(all: &[Graded], with_texts: bool) -> Page {
    let row = |graded: &Graded| {
        let [path, verdict, passed, _, missing, extra, group, _] = graded.cells();
        let verdict = match graded.judgement.verdict {
            Verdict::Agrees(Some(length)) => format!("agrees up to length {length}, unproved"),
            Verdict::Agrees(None) => "no difference found, unproved".to_owned(),
            _ => verdict,
        };
        [
            path.replace('\n', "\\n"),
            passed,
            verdict,
            shortened(&missing, 60),
            shortened(&extra, 60),
            group,
        ]
    };
    let mut page = Page::default();
    let header = ["Answer", "Passes", "Verdict", "Missing", "Extra", "Group"];
    page.add(Block::Table(Table::new(header, all.iter().map(row)))).text(summary(all));
    for graded in all.iter().filter(|graded| with_texts || !graded.notes().is_empty()) {
        page.heading(&graded.path);
        for note in graded.notes() {
            page.text(note);
        }
        if with_texts && !graded.answer.text.contains('\0') && !graded.answer.text.trim().is_empty()
        {
            page.add(Block::Code(shortened(&graded.answer.text, MAX_SHOWN)));
        }
    }
    page
}

fn summary(all: &[Graded]) -> String {
    let passed = || all.iter().filter(|graded| graded.has_passed());
    let unproved = passed().filter(|graded| graded.judgement.verdict != Verdict::Equal).count();
    let proofs =
        if unproved == 0 { String::new() } else { format!(", {unproved} without a proof") };
    format!("Passed: {} of {}{proofs}.", passed().count(), counted(all.len(), "answer"))
}
