//! Listing a language.

use sentential_render::Json;
use sentential_render::prose::counted;
use sentential_theory::generate::Generator;
use sentential_theory::unrestricted::Search;
use sentential_theory::words::{self, Enumerator};
use sentential_theory::{Budget, Exhausted, Grammar, Terminal, regularity, useful};

use super::of_file::language_of;
use super::productions::Language;
use super::texts::random_texts;
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

const STEPS: u64 = 200_000_000;
/// The most sentences in one listing.
const MAX_SENTENCES: usize = 1_000_000;

#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    /// The shortest, up to a number and a length.
    First {
        most: Option<usize>,
        longest: Option<usize>,
    },
    Random {
        count: usize,
        seed: u64,
    },
}

pub struct Listing {
    sentences: Vec<Vec<String>>,
    language: Language,
    /// The whole text of each, if they are random sentences of a grammar with a lexer.
    texts: Option<Vec<String>>,
    /// Why the listing may lack sentences that were asked for.
    pub shortfall: Option<String>,
}

impl Listing {
    pub fn text(&self) -> String {
        if let Some(texts) = &self.texts {
            return texts
                .iter()
                .flat_map(|text| [text.as_str(), if text.ends_with('\n') { "" } else { "\n" }])
                .collect();
        }
        let alphabet = self.language.alphabet();
        let tokens: Vec<&String> = alphabet
            .letters
            .iter()
            .filter(|letter| letter.opaque)
            .map(|letter| &letter.text)
            .collect();
        let mut text = String::new();
        for words in &self.sentences {
            let is_text = alphabet.characters && !words.iter().any(|word| tokens.contains(&word));
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            text.push_str(&alphabet.spell(&words, is_text));
            text.push('\n');
        }
        text
    }

    pub fn json(&self) -> Json {
        let fields = [
            ("words", Json::of(&self.sentences)),
            ("complete", Json::of(self.shortfall.is_none())),
        ];
        Json::document(
            fields.into_iter().chain(self.texts.as_ref().map(|texts| ("texts", Json::of(texts)))),
        )
    }
}

impl Language {
    /// The texts that a letter stands for, in order.
    fn members(&self, t: Terminal) -> Box<dyn Iterator<Item = String> + '_> {
        match &self.letters[t.index()].class {
            Some(class) => Box::new(class.chars().map(String::from)),
            None => Box::new([self.letters[t.index()].text.clone()].into_iter()),
        }
    }

    /// The first `most` sentences that these stand for, once their classes are spelled out.
    fn spelled_out(
        &self,
        patterns: &[Vec<Terminal>],
        most: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<String>>, Exhausted> {
        let mut all = Vec::new();
        for pattern in patterns {
            // For each place, the fronts up to it that the first `most` sentences begin with.
            let mut fronts = vec![0; pattern.len()];
            let mut endings = 1usize;
            for (i, t) in pattern.iter().enumerate().rev() {
                fronts[i] = most.div_ceil(endings);
                let size = self.letters[t.index()]
                    .class
                    .as_ref()
                    .map_or(1, |class| class.chars().take(fronts[i]).count());
                endings = endings.saturating_mul(size.max(1));
            }
            budget.spend(endings.min(most) * (8 + 4 * pattern.len()))?;
            let mut spellings = vec![Vec::new()];
            for (&t, &most) in pattern.iter().zip(&fronts) {
                match &self.letters[t.index()] {
                    Letter { class: None, text, .. } => {
                        for front in spellings.iter_mut() {
                            front.push(text.clone());
                        }
                    }
                    _ => {
                        spellings = spellings
                            .iter()
                            .flat_map(|front| {
                                self.members(t).map(move |text| [&front[..], &[text]].concat())
                            })
                            .take(most)
                            .collect()
                    }
                }
            }
            all.extend(spellings);
        }
        all.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        all.truncate(most);
        Ok(all)
    }

    /// About `most` sentences of at most `longest` terminals, and the length up to which none is missing.
    pub(crate) fn sentences(
        &self,
        longest: usize,
        most: usize,
        budget: &mut Budget,
    ) -> (Vec<Vec<Terminal>>, Option<usize>) {
        let Some(grammar) = self.productions_as_grammar() else {
            return Search::new(&self.productions, self.start).sentences(longest, most, budget);
        };
        let mut found = Vec::new();
        let mut complete = None;
        // What was found before the budget ends still stands.
        let Ok(mut enumerator) = Enumerator::of_language(&grammar, budget) else {
            return (found, complete);
        };
        for length in 0..=longest {
            if self.add_next_length(&mut enumerator, &mut found, budget).is_err() {
                break;
            }
            complete = Some(length);
            if found.len() >= most {
                break;
            }
        }
        (found, complete)
    }

    fn add_next_length(
        &self,
        enumerator: &mut Enumerator,
        found: &mut Vec<Vec<Terminal>>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        for sentence in enumerator.next_length(budget)? {
            let texts: Vec<&str> =
                sentence.iter().map(|t| self.letters[t.index()].text.as_str()).collect();
            if self.test.as_ref().map_or(Ok(true), |test| test(&texts, budget))? {
                found.push(sentence);
            }
        }
        Ok(())
    }

    /// At most `count` random sentences of a reduced grammar over these letters.
    fn random(
        &self,
        grammar: &Grammar,
        count: usize,
        seed: u64,
        budget: &mut Budget,
    ) -> Vec<Vec<String>> {
        let mut generator = Generator::new(grammar, seed);
        let mut sentences = Vec::new();
        while sentences.len() < count && grammar.size() > 0 && budget.spend(20).is_ok() {
            // If a charge ends the budget, the loop's own notices.
            let Some(tree) = generator.any() else {
                _ = budget.spend(100_000);
                continue;
            };
            let mut words = Vec::new();
            for t in tree.sentence() {
                let members: Vec<String> = self.members(t).take(200).collect();
                let legible: Vec<&String> =
                    members.iter().filter(|text| !text.contains(char::is_control)).collect();
                let picked = legible.get(generator.below(legible.len().max(1)));
                words.push(picked.copied().unwrap_or(&members[0]).clone());
            }
            _ = budget.spend(4 * words.len());
            sentences.push(words);
        }
        sentences
    }

    /// Adds the first sentences, and gives the length up to which none is missing if it stops short.
    fn list(
        &self,
        found: &mut Vec<Vec<String>>,
        most: usize,
        longest: Option<usize>,
        budget: &mut Budget,
    ) -> Result<(), Option<usize>> {
        let Some(grammar) = self.grammar() else {
            let (sentences, complete) = budget.lend(budget.left() / 4, |budget| {
                self.sentences(longest.unwrap_or(usize::MAX), most, budget)
            });
            let is_whole = complete.is_some_and(|length| {
                length == longest.unwrap_or(usize::MAX) || sentences.len() >= most
            });
            *found = self.spelled_out(&sentences, most, budget).unwrap_or_default();
            return if is_whole { Ok(()) } else { Err(complete) };
        };
        let last = words::longest(&grammar, budget)
            .map_err(|_| None)?
            .map_or(usize::MAX, |length| length as usize)
            .min(longest.unwrap_or(usize::MAX));
        let mut enumerator = Enumerator::of_language(&grammar, budget).map_err(|_| None)?;
        for length in 0..=last {
            let more = enumerator
                .next_length(budget)
                .and_then(|patterns| self.spelled_out(&patterns, most - found.len(), budget));
            found.extend(more.map_err(|_| length.checked_sub(1))?);
            if found.len() >= most {
                break;
            }
        }
        Ok(())
    }
}

pub fn list_words(document: &Document, wanted: Wanted) -> Result<Listing, Refusal> {
    words_within(document, wanted, STEPS)
}

pub(crate) fn words_within(
    document: &Document,
    wanted: Wanted,
    steps: u64,
) -> Result<Listing, Refusal> {
    let language = language_of(document)?.disjoint();
    let mut sentences = Vec::new();
    let mut texts = None;
    let budget = &mut document.budget(steps);
    let at_limit =
        || format!("the listing stops at the limit of {}", counted(MAX_SENTENCES, "sentence"));
    let shortfall = match wanted {
        Wanted::First { most, longest } => match language.list(
            &mut sentences,
            most.unwrap_or(MAX_SENTENCES).min(MAX_SENTENCES),
            longest,
            budget,
        ) {
            Ok(()) if sentences.len() == MAX_SENTENCES => Some(at_limit()),
            Ok(()) => None,
            Err(Some(length)) => Some(format!(
                "the budget ended; no sentence of up to {} is missing",
                counted(length, "terminal")
            )),
            Err(None) => {
                Some("the budget ended, and sentences of any length may be missing".to_owned())
            }
        },
        Wanted::Random { count, seed } => {
            let grammar = useful::reduced(&language.context_free()?);
            let most = count.min(MAX_SENTENCES);
            match document.context_free().filter(|_| document.file.has_lexer()) {
                Some(cf) => {
                    let (whole, words) = random_texts(cf, most, seed, budget)?.into_iter().unzip();
                    texts = Some(whole);
                    sentences = words;
                }
                None => sentences = language.random(&grammar, most, seed, budget),
            }
            (sentences.len() < count).then(|| match sentences.len() {
                MAX_SENTENCES => at_limit(),
                _ if grammar.size() == 0 => "the language is empty".to_owned(),
                0 if texts.is_some() => "no text was found that the lexer cuts into a sentence; does it skip white space?".to_owned(),
                _ => "the budget ended, or the sentences are too large to build".to_owned(),
            })
        }
    };
    Ok(Listing { sentences, language, texts, shortfall })
}

/// `empty`, `finite` or `infinite`; `None` where that is not known.
pub(crate) fn extent(document: &Document) -> Option<&'static str> {
    let grammar = match document.context_free() {
        Some(cf) => cf.narrowed().ok()?.map_or(cf.reduced(), |filtered| &filtered.grammar).clone(),
        None => useful::reduced(&language_of(document).ok()?.grammar()?),
    };
    let longest = words::longest(&grammar, &mut document.budget(STEPS)).ok()?;
    Some(if grammar.size() == 0 { "empty" } else { longest.map_or("infinite", |_| "finite") })
}

/// The states of an automaton that is proved to have the language of a small grammar with self-embedding.
pub(crate) fn hidden_automaton(document: &Document) -> Option<usize> {
    const MAX_SIZE: usize = 100;
    const STEPS: u64 = 2_000_000;
    let cf = document
        .context_free()
        .filter(|cf| cf.grammar.size() <= MAX_SIZE && cf.is_self_embedding())?;
    let language = language_of(document).ok().filter(|_| cf.model.opaque.is_empty())?.disjoint();
    let dfa = regularity::proved_automaton(
        &useful::reduced(&language.grammar()?),
        &mut document.budget(STEPS),
    )?;
    Some(dfa.states().filter(|&state| !dfa.is_trap(state)).count())
}
