//! The pumping lemmas as refutations: every split of a sentence, with a power that leaves the language.

use rustc_hash::FxHashMap;
use sentential_render::prose::{code, counted, number};
use sentential_render::{Block, Page, Table};
use sentential_theory::pumping;

use crate::language::claims::sentence_in;
use crate::language::of_file::language_of;
use crate::language::outcome::Detail;
use crate::language::trial::Trial;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

const MAX_SPLITS: usize = 3000;
const MAX_LENGTH: usize = 200;
/// The steps for all pumped sentences, and for one.
const STEPS: u64 = 400_000_000;
const STEPS_FOR_ONE: u64 = 8_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lemma {
    Regular,
    ContextFree,
}

impl Lemma {
    pub const ALL: [(Lemma, &'static str); 2] =
        [(Self::Regular, "regular"), (Self::ContextFree, "context-free")];
}

/// Without a lemma, the one for the type below the file's is taken.
pub(super) fn refutation_page(
    document: &Document,
    text: &str,
    bound: usize,
    lemma: Option<Lemma>,
) -> Result<Page, Refusal> {
    let lemma = lemma.unwrap_or(if document.level() >= Some(2) {
        Lemma::Regular
    } else {
        Lemma::ContextFree
    });
    let language = language_of(document)?.disjoint();
    let alphabet = language.alphabet();
    let mut trial = Trial::new(document)?;
    let outcome = trial.run(text, Detail::default());
    let tokens = alphabet.tokeniser().read(&sentence_in(document, text));
    if outcome.accepted != Some(true) || tokens.unknown.is_some() {
        return Err(Refusal::Unsuitable(format!(
            "only a sentence can be pumped, and {} is {}",
            code(text),
            outcome.summary
        )));
    }
    let word = |index: usize| {
        let (letter, read) =
            (alphabet.letter(tokens.terminals[index]), tokens.text_at(index, text));
        if letter.class.is_some() {
            &read[..read.ceil_char_boundary(1)]
        } else {
            letter.text.as_str()
        }
    };
    let words: Vec<&str> = (0..tokens.terminals.len()).map(word).collect();
    let splits = splits(words.len(), bound, lemma)?;

    let spell = |words: &[&str]| alphabet.spell(words, alphabet.characters);
    let names = if lemma == Lemma::Regular { "xyz" } else { "uvwxy" };
    let mut table = Table { header: names.chars().map(String::from).collect(), ..Table::default() };
    table.header.extend(["Power", "Not in the language"].map(str::to_owned));
    let budget = &mut document.budget(STEPS);
    let mut known: FxHashMap<Vec<&str>, Option<bool>> = FxHashMap::default();
    for cuts in &splits {
        let parts = pumping::parts(&words, cuts);
        let mut verdict = ["none found".to_owned(), String::new()];
        // A prime length needs the power that is one more than it.
        for power in [0].into_iter().chain(2..=words.len() + 2) {
            let pumped = pumping::pumped(&parts, power);
            budget.spend(20 * pumped.len())?;
            if !known.contains_key(&pumped) {
                let sentence =
                    sentence_in(document, &pumped.join(if alphabet.characters { "" } else { " " }));
                let accepted = budget.lend(document.budget(STEPS_FOR_ONE).left(), |budget| {
                    trial.accepts(&sentence, budget)
                });
                known.insert(pumped.clone(), accepted);
            }
            match known[&pumped] {
                Some(true) => continue,
                Some(false) => verdict = [power.to_string(), spell(&pumped)],
                None => verdict[1] = format!("the budget ended at power {power}"),
            }
            break;
        }
        if verdict[0] == "none found" {
            table.marked.push((table.rows.len(), names.len()));
        }
        table.rows.push(parts.iter().map(|part| spell(part)).chain(verdict).collect());
    }
    let conclusion = conclusion(lemma, bound, splits.len(), table.marked.len(), words.len() + 2);
    Ok(Page(vec![Block::Table(table), Block::Text(conclusion.into())]))
}

fn splits(length: usize, bound: usize, lemma: Lemma) -> Result<Vec<Vec<usize>>, Refusal> {
    if bound == 0 || length < bound {
        return Err(Refusal::Unsuitable(format!(
            "the lemma speaks of a length of at least 1 and of sentences at least that long, and this one has {}",
            counted(length, "terminal")
        )));
    }
    let splits: Vec<Vec<usize>> = match lemma {
        Lemma::Regular => pumping::regular_splits(length, bound).take(MAX_SPLITS + 1).collect(),
        Lemma::ContextFree => {
            pumping::context_free_splits(length, bound).take(MAX_SPLITS + 1).collect()
        }
    };
    if splits.len() > MAX_SPLITS || length > MAX_LENGTH {
        return Err(Refusal::Limit(format!(
            "this is beyond the limits of {} splits and {MAX_LENGTH} terminals; try a smaller length",
            number(MAX_SPLITS as u64)
        )));
    }
    Ok(splits)
}

fn conclusion(
    lemma: Lemma,
    bound: usize,
    count: usize,
    unrefuted: usize,
    highest: usize,
) -> String {
    let (class, limit) = match lemma {
        Lemma::Regular => ("regular", "|xy| ≤"),
        Lemma::ContextFree => ("context-free", "|vwx| ≤"),
    };
    if unrefuted > 0 {
        return format!(
            "No power up to {highest} was found to leave the language for {unrefuted} of the {} with \
             {limit} {bound}, so this sentence does not show that {bound} is no pumping length.",
            counted(count, "split")
        );
    }
    format!(
        "Each split with {limit} {bound} has a power that leaves the language, so {bound} is no \
         pumping length. To prove that the language is not {class}, argue so for every length."
    )
}
