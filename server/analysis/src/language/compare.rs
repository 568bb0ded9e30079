//! Comparing the languages of two files.

use sentential_render::prose::{code, counted};
use sentential_render::{Json, Page};
use sentential_syntax::ast::FileKind;
use sentential_syntax::{Format, ProblemKind};
use sentential_theory::compare::{Comparison, MAX_COURSE_SIZE, Proof, compare};
use sentential_theory::parse::Parser;
use sentential_theory::words::MAX_LENGTH;
use sentential_theory::{Budget, Terminal, inclusion, useful};

use super::of_file::language_of;
use super::productions::Language;
use super::proof::Pair;
use crate::model::document::Document;
use crate::model::refusal::Refusal;
use crate::model::settings::Settings;

const STEPS: u64 = 120_000_000;
/// The steps for two grammars of a course's size, unless a length is asked for.
const STEPS_IF_SMALL: u64 = 64_000_000;
/// The longest sentences that are compared where a grammar is of type 0 or 1.
const MAX_UNRESTRICTED: usize = 16;

const CUT_OTHERWISE: &str = "\nnote: both have this text, but cut into different terminals; to \
                             compare texts, add `%terminals characters`";

pub struct Compared {
    comparison: Comparison,
    /// Over one alphabet.
    languages: [Language; 2],
    /// The other side has the same text, cut into other terminals.
    is_cut_otherwise: bool,
    /// A file has a part whose meaning is not known.
    is_conditional: bool,
}

/// A comparison, with its sentence spelled out.
#[derive(PartialEq, Eq)]
pub(crate) enum Difference {
    None,
    OnlyInFirst(String),
    OnlyInSecond(String),
    /// With the length up to which there is none.
    Unknown(Option<usize>),
}

/// The sentences are listed up to the length `longest`, or as far as a share of the budget goes.
pub fn compare_files(
    document: &Document,
    other: &Document,
    longest: Option<usize>,
) -> Result<Compared, Refusal> {
    let pair = [language_of(document)?, language_of(other)?];
    ensure_same_lexer(document, other)?;
    let size = |language: &Language| {
        language.grammar().map_or(MAX_COURSE_SIZE, |grammar| useful::reduced(&grammar).size())
    };
    let is_small = longest.is_none() && pair.iter().map(size).sum::<usize>() < MAX_COURSE_SIZE;
    let compared = compare_within(
        document,
        pair.clone(),
        longest,
        if is_small { STEPS_IF_SMALL } else { STEPS },
    );
    let is_cut_otherwise = match &compared.comparison {
        Comparison::Different { sentence, only_in, .. } if !compared.languages[0].characters => {
            let text: String = sentence
                .iter()
                .map(|&t| compared.languages[0].alphabet().letter(t).text.as_str())
                .collect();
            pair[1 - only_in].spells(&text, &mut document.budget(STEPS / 100)) == Some(true)
        }
        _ => false,
    };
    Ok(Compared {
        is_cut_otherwise,
        is_conditional: has_opaque(document) || has_opaque(other),
        ..compared
    })
}

pub(crate) fn has_opaque(document: &Document) -> bool {
    document.has_conditions()
        || document.rules().is_some_and(|rules| !rules.model.opaque.is_empty())
}

pub(crate) fn ensure_same_lexer(document: &Document, other: &Document) -> Result<(), Refusal> {
    let lex_alike = match (document.rules(), other.rules()) {
        (Some(one), Some(other)) => one.lexes_like(other),
        _ => !document.file.has_lexer() && !other.file.has_lexer(),
    };
    let why =
        "the files do not have the same lexer, so their sentences of tokens cannot be compared";
    if lex_alike { Ok(()) } else { Err(Refusal::Unsuitable(why.to_owned())) }
}

pub(crate) fn is_proved_equal(document: &Document, other: &Document) -> bool {
    difference_between(document, other, STEPS) == Difference::None
}

pub(crate) fn difference_between(document: &Document, other: &Document, steps: u64) -> Difference {
    let (Ok(one), Ok(other)) = (language_of(document), language_of(other)) else {
        return Difference::Unknown(None);
    };
    let compared = compare_within(document, [one, other], None, steps);
    match compared.comparison {
        Comparison::Equal(_) => Difference::None,
        Comparison::Different { sentence, only_in, .. } => {
            let sentence = compared.languages[0].alphabet().sentence(&sentence);
            match only_in {
                0 => Difference::OnlyInFirst(sentence),
                _ => Difference::OnlyInSecond(sentence),
            }
        }
        Comparison::Unknown { checked_length, .. } => Difference::Unknown(checked_length),
    }
}

/// Gives a new file's text back, unless a short look finds that it does not read as the language.
pub(crate) fn read_back(
    document: &Document,
    text: String,
    kind: FileKind,
    language: Language,
) -> Result<String, Refusal> {
    let read = Document::parse(&text, Format::ours(kind), Settings::default());
    if let Some(problem) =
        read.file.problems.iter().find(|problem| problem.kind == ProblemKind::Syntax)
    {
        return Err(Refusal::Unverified(format!(
            "the result cannot be written so that it reads back: {}",
            problem.message
        )));
    }
    let compared = language_of(&read)
        .map(|read| compare_within(document, [language, read], None, STEPS / 100));
    match compared {
        Ok(compared) if compared.is_equal() == Some(false) => Err(Refusal::Unverified(format!(
            "the result cannot be written so that it reads back the same; {}",
            compared.text(["the language", "its text"])
        ))),
        _ => Ok(text),
    }
}

fn compare_within(
    document: &Document,
    mut pair: [Language; 2],
    longest: Option<usize>,
    steps: u64,
) -> Compared {
    Language::share(&mut pair, true);
    let comparison = compare_shared(&pair, longest, &mut document.budget(steps));
    Compared { comparison, languages: pair, is_cut_otherwise: false, is_conditional: false }
}

/// For two languages over one alphabet of disjoint letters.
pub(crate) fn compare_shared(
    pair: &[Language; 2],
    longest: Option<usize>,
    budget: &mut Budget,
) -> Comparison {
    match pair.each_ref().map(Language::grammar) {
        [Some(a), Some(b)] => compare([&a, &b], longest, budget),
        _ if pair.iter().all(|language| language.test.is_none())
            && pair[0].productions == pair[1].productions
            && pair[0].start == pair[1].start =>
        {
            Comparison::Equal(Proof::Renaming)
        }
        _ => unrestricted(pair, longest.unwrap_or(MAX_UNRESTRICTED), budget),
    }
}

impl Language {
    /// Whether the terminals of some sentence, put end to end, are this text.
    pub fn spells(&self, text: &str, budget: &mut Budget) -> Option<bool> {
        let characters = self.clone().read_by_characters().disjoint();
        let sentence =
            characters.alphabet().tokeniser().read_letters(text.split_inclusive(|_| true))?;
        Parser::new(&useful::reduced(&characters.grammar()?)).accepts(&sentence, budget).ok()
    }
}

/// A sentence that one side derives is a difference only if the other's listing is complete.
fn unrestricted(pair: &[Language; 2], longest: usize, budget: &mut Budget) -> Comparison {
    let mut checked_length = None;
    for length in 0..=longest.min(MAX_LENGTH) {
        let lists: [(Vec<Vec<Terminal>>, Option<usize>); 2] = pair.each_ref().map(|language| {
            budget.lend(budget.left() / 8, |budget| language.sentences(length, usize::MAX, budget))
        });
        for only_in in [0, 1].into_iter().filter(|&side| lists[1 - side].1 == Some(length)) {
            let others: rustc_hash::FxHashSet<_> = lists[1 - only_in].0.iter().collect();
            if let Some(sentence) = lists[only_in]
                .0
                .iter()
                .filter(|sentence| !others.contains(sentence))
                .min_by_key(|sentence| sentence.len())
            {
                return Comparison::Different {
                    sentence: sentence.clone(),
                    only_in,
                    is_shortest: checked_length == sentence.len().checked_sub(1),
                };
            }
        }
        if lists.iter().all(|list| list.1 == Some(length)) {
            checked_length = Some(length);
        }
    }
    Comparison::Unknown { checked_length, included: None }
}

fn proof_names(proof: Proof) -> (&'static str, &'static str) {
    match proof {
        Proof::Renaming => ("renaming", "they are the same grammar, once normalised and renamed"),
        Proof::Regular => ("regular", "both are regular, and have the same minimal automaton"),
        Proof::Bounded => {
            ("bounded", "both are bounded, and have the same counts of their repeated parts")
        }
        Proof::Induction => ("induction", "each has all sentences of the other, by induction"),
        Proof::Bisimulation => {
            ("bisimulation", "their top-down parsers can follow each other on every input")
        }
    }
}

fn method_of(proof: Proof) -> &'static str {
    match proof {
        Proof::Renaming => {
            "Rewrites that keep the language lead to two grammars that differ only in their names. `rewrite --steps` shows such rewrites."
        }
        Proof::Regular => {
            "Each has a minimal DFA, and the two differ only in the names of their states. `show min-dfa --steps` shows each."
        }
        Proof::Bisimulation => {
            "Two top-down parsers were fed each input side by side. Their stacks can be paired so that the two always take the same symbols, and end together."
        }
        Proof::Bounded => {
            "Each sentence is a few fixed parts in a fixed order, each repeated some number of times. The numbers that a grammar allows form a semilinear set, and the two sets are the same."
        }
        Proof::Induction => {
            "The claims of the induction were checked, but could not be found again to be shown."
        }
    }
}

impl Compared {
    /// `None` if that is unknown.
    pub fn is_equal(&self) -> Option<bool> {
        (!matches!(self.comparison, Comparison::Unknown { .. }))
            .then_some(matches!(self.comparison, Comparison::Equal(_)))
    }

    pub fn text(&self, names: [&str; 2]) -> String {
        let remark = "\nnote: this depends on opaque parts, whose meaning is not known";
        self.verdict_text(names) + if self.is_conditional { remark } else { "" }
    }

    pub fn page(&self, names: [&str; 2]) -> Page {
        Page::of_messages(self.text(names).lines())
    }

    /// The proof, and then the verdict. One by induction is shown if there is any, since it can be followed by hand.
    pub fn steps(&self, document: &Document, names: [&str; 2]) -> Page {
        let mut page = Page::default();
        let grammars =
            self.languages.each_ref().map(|language| Some(useful::reduced(&language.grammar()?)));
        let mut is_proved = false;
        if let [Some(one), Some(other)] = &grammars
            && self.is_equal() != Some(false)
        {
            let grammars = [one, other];
            let proofs = [0, 1].map(|side| {
                inclusion::prove(
                    grammars[side],
                    grammars[1 - side],
                    &mut document.budget(STEPS / 2),
                )
            });
            is_proved = proofs.iter().all(Option::is_some);
            if is_proved || (self.is_equal().is_none() && proofs.iter().any(Option::is_some)) {
                page = Pair { grammars, languages: &self.languages, files: names }.page(&proofs);
            }
        }
        if let (Comparison::Equal(proof), false) = (&self.comparison, is_proved) {
            page.heading("The proof").text(method_of(*proof));
        }
        page.heading("Result").append(self.page(names));
        page
    }

    fn verdict_text(&self, names: [&str; 2]) -> String {
        match &self.comparison {
            &Comparison::Equal(proof) => format!("equal: {}", proof_names(proof).1),
            Comparison::Different { sentence, only_in, is_shortest } => {
                let sentence = code(self.languages[0].alphabet().sentence(sentence));
                format!(
                    "different: {sentence} is in {}, but not in {}{}{}",
                    names[*only_in],
                    names[1 - only_in],
                    if *is_shortest { "; no shorter sentence differs" } else { "" },
                    if self.is_cut_otherwise { CUT_OTHERWISE } else { "" }
                )
            }
            &Comparison::Unknown { checked_length, included } => {
                let agreement = match checked_length {
                    Some(length) => format!(
                        "they agree on all sentences of up to {}",
                        counted(length, "terminal")
                    ),
                    None => "no difference was found".to_owned(),
                };
                match included {
                    Some(side) => format!(
                        "unknown: {agreement}; every sentence of {} is proved to be in {}, but there is no proof the other way",
                        names[side],
                        names[1 - side]
                    ),
                    None => format!("unknown: {agreement}, but there is no proof"),
                }
            }
        }
    }

    pub fn json(&self, steps: Option<&Page>) -> Json {
        let condition = self.is_conditional.then(|| ("conditional", Json::of(true)));
        let steps = steps.map(|page| ("steps", page.json()));
        Json::document(self.verdict_fields().into_iter().chain(condition).chain(steps))
    }

    fn verdict_fields(&self) -> Vec<(&'static str, Json)> {
        match &self.comparison {
            &Comparison::Equal(proof) => {
                vec![("verdict", Json::of("equal")), ("proof", Json::of(proof_names(proof).0))]
            }
            Comparison::Different { sentence, only_in, .. } => {
                vec![
                    ("verdict", Json::of("different")),
                    ("sentence", self.languages[0].alphabet().sentence_json(sentence)),
                    ("only_in", Json::of(["left", "right"][*only_in])),
                ]
            }
            Comparison::Unknown { checked_length, included } => {
                let mut fields = vec![
                    ("verdict", Json::of("unknown")),
                    ("checked_length", Json::of(checked_length)),
                ];
                fields.extend(included.map(|side| ("included", Json::of(["left", "right"][side]))));
                fields
            }
        }
    }
}
