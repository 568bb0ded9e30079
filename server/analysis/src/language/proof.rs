//! A proof by induction, written out for a student.

use sentential_render::prose::{code, listed};
use sentential_render::{Block, Page, Table};
use sentential_theory::counting::{Counting, UNBOUNDED};
use sentential_theory::inclusion::{Certificate, Lemma, Link, Pool, Reason};
use sentential_theory::{Body, Grammar, Nonterminal, Symbol, Terminal};

use super::productions::Language;
use crate::model::alphabet::Letter;

const HOW_TO_READ: &str = "α ⊆ β says that each string that α derives, β derives too. The claims are \
    proved together, by induction on the string and its derivation. So a case may use any claim, even its \
    own: before a claim comes round again, the string or its derivation has become smaller. Beside the \
    claims that it names, a step may replace any body, also an empty one, by its head.";

/// The reduced grammars of two files, over one alphabet.
pub(super) struct Pair<'a> {
    pub grammars: [&'a Grammar; 2],
    pub languages: &'a [Language; 2],
    pub files: [&'a str; 2],
}

/// Spells the symbols of one proof.
struct Speller<'a> {
    language: &'a Language,
    names: Vec<String>,
    is_glued: bool,
}

impl Pair<'_> {
    /// `proofs` has, for each side, the proof that the other has all its sentences.
    pub fn page(&self, proofs: &[Option<Certificate>; 2]) -> Page {
        let mut page = Page::default();
        for side in [0, 1] {
            let speller = self.speller(self.names(side));
            let grammar = self.grammars[side];
            page.heading(format!("The grammar of {}", self.files[side]))
                .add(speller.rules(grammar, grammar.nonterminals()));
        }
        page.heading("How to read the proof").text(HOW_TO_READ);
        for (side, proof) in proofs.iter().enumerate() {
            if let Some(proof) = proof {
                page.heading(format!(
                    "Every sentence of {} is in {}",
                    self.files[side],
                    self.files[1 - side]
                ));
                self.add_proof(&mut page, side, proof);
            }
        }
        page
    }

    /// If the two share a name, each of this side's gets its number.
    fn names(&self, side: usize) -> Vec<String> {
        let [own, other] = [side, 1 - side].map(|side| &self.languages[side].names);
        let is_shared = own.iter().any(|name| other.contains(name));
        let ends_in_digit = own.iter().chain(other).any(|name| name.ends_with(char::is_numeric));
        let mark = match (is_shared, ends_in_digit) {
            (false, _) => "",
            (true, false) => ["₁", "₂"][side],
            (true, true) => [".1", ".2"][side],
        };
        own.iter().map(|name| format!("{name}{mark}")).collect()
    }

    fn speller(&self, names: Vec<String>) -> Speller<'_> {
        let language = &self.languages[0];
        let all_names = self.languages.iter().flat_map(|language| &language.names);
        let mut words = all_names.chain(language.letters.iter().map(|letter| &letter.text));
        let is_glued =
            language.glued && words.all(|word| word.trim_end_matches('\'').chars().count() == 1);
        Speller { language, names, is_glued }
    }

    fn add_proof(&self, page: &mut Page, side: usize, proof: &Certificate) {
        let pool = Pool::new(self.grammars[side], self.grammars[1 - side], &proof.helpers);
        let mut names = [self.names(side), self.names(1 - side)].concat();
        let first_helper = names.len();
        names.extend((1..=proof.helpers.len()).map(|number| format!("⟨part {number}⟩")));
        let speller = self.speller(names);
        if !proof.helpers.is_empty() {
            page.text("These names stand for some of a rule's alternatives:")
                .add(speller.rules(&pool.grammar, pool.grammar.nonterminals().skip(first_helper)));
        }
        if let Some(counting) = &proof.counting {
            page.text(speller.weights(counting));
        }
        for (index, lemma) in proof.outline().iter().enumerate() {
            let claim = format!(
                "Claim {}: {}",
                index + 1,
                code(format!("{} ⊆ {}", speller.phrase(&lemma.left), speller.phrase(&lemma.right)))
            );
            match (lemma.reason, &proof.counting) {
                (Reason::Counting, Some(counting)) => {
                    page.text(format!("{claim}. {}", speller.by_counts(lemma, counting)))
                }
                (Reason::Cases(at), _) => {
                    let head = lemma.left[at];
                    let bodies =
                        head.nonterminal().into_iter().flat_map(|n| pool.grammar.bodies(n));
                    let row = |(body, chain)| {
                        [
                            format!("{} → {}", speller.phrase(&[head]), speller.phrase(body)),
                            speller.chain(chain),
                        ]
                    };
                    let place = lemma.left[..at].iter().filter(|&&symbol| symbol == head).count();
                    let which = match lemma.left.iter().filter(|&&symbol| symbol == head).count() {
                        1 => String::new(),
                        _ => ["the first ", "the second ", "the third "]
                            .get(place)
                            .unwrap_or(&"a later ")
                            .to_string(),
                    };
                    page.text(format!(
                        "{claim}, by the cases of {which}{}.",
                        code(speller.phrase(&[head]))
                    ))
                    .add(Block::Table(Table::new(
                        ["Case", "Why"],
                        bodies.zip(&lemma.chains).map(row),
                    )))
                }
                _ => page.text(format!(
                    "{claim}, since {}.",
                    code(lemma.chains.iter().map(|chain| speller.chain(chain)).collect::<String>())
                )),
            };
        }
    }
}

impl Speller<'_> {
    fn phrase(&self, symbols: &[Symbol]) -> String {
        let label = |symbol: &Symbol| match symbol {
            Symbol::N(n) => self.names[n.index()].as_str(),
            Symbol::T(t) => plain(&self.language.letters[t.index()]),
        };
        match symbols {
            [] => "ε".to_owned(),
            _ => symbols.iter().map(label).collect::<Vec<_>>().join(if self.is_glued {
                ""
            } else {
                " "
            }),
        }
    }

    fn rules(&self, grammar: &Grammar, heads: impl Iterator<Item = Nonterminal>) -> Block {
        let mut text = String::new();
        let mut rules = Vec::new();
        for head in heads.filter(|&n| !grammar.alternatives(n).is_empty()) {
            let bodies: Vec<String> = grammar.bodies(head).map(|body| self.phrase(body)).collect();
            let name = self.names[head.index()].clone();
            text += &format!("{name} → {}\n", bodies.join(" | "));
            rules.push((name, bodies));
        }
        Block::Equations { text, rules }
    }

    fn chain(&self, (first, links): &(Body, Vec<Link>)) -> String {
        let mut text = self.phrase(first);
        if links.is_empty() {
            text += " is the right side";
        }
        for Link { to, lemmas } in links {
            text += &format!("  ⊆  {}", self.phrase(to));
            if !lemmas.is_empty() {
                let numbers: Vec<String> =
                    lemmas.iter().map(|index| (index + 1).to_string()).collect();
                text += &format!(" (by {})", numbers.join(", "));
            }
        }
        text
    }

    fn weights(&self, counting: &Counting) -> String {
        let weight = |(t, weight): (usize, &i32)| {
            format!("{} as {weight}", code(self.phrase(&[Symbol::T(Terminal::new(t))])))
        };
        let counted = counting.weights.iter().enumerate().filter(|(_, weight)| **weight != 0);
        format!("For the sum of a string, count {}.", listed(counted.map(weight), 64, "and"))
    }

    fn by_counts(&self, lemma: &Lemma, counting: &Counting) -> String {
        let Some(profile) =
            lemma.right.first().and_then(|symbol| counting.profiles[symbol.nonterminal()?])
        else {
            return String::new();
        };
        let range = |bounds: [i32; 2]| match bounds
            .map(|bound| (bound.abs() < UNBOUNDED).then_some(bound))
        {
            [Some(low), Some(high)] if low == high => low.to_string(),
            [Some(low), Some(high)] => format!("from {low} to {high}"),
            [Some(low), None] => format!("at least {low}"),
            [None, Some(high)] => format!("at most {high}"),
            [None, None] => "any number".to_owned(),
        };
        let parts = match profile.prefixes == [-UNBOUNDED, UNBOUNDED] {
            true => String::new(),
            false => format!(
                ", and that of each proper {} is {}",
                if counting.is_mirrored { "suffix" } else { "prefix" },
                range(profile.prefixes)
            ),
        };
        let letters =
            (0..counting.weights.len()).map(Terminal::new).filter(|&t| profile.has_letter(t));
        let letters = listed(letters.map(|t| code(self.phrase(&[Symbol::T(t)]))), 64, "and");
        let [left, right] = [&lemma.left, &lemma.right].map(|side| code(self.phrase(side)));
        format!(
            "The rules show that the sum of a string of {left} is {}{parts}. And {right} derives every such {}string over \
             {letters}: however its sums go up and down, it can be cut along some phrase that {right} derives, into shorter strings \
             with the sums that those need. A finite automaton has checked that for all strings.",
            range(profile.total),
            if profile.has_empty { "" } else { "nonempty " }
        )
    }
}

/// Without quotes, if it cannot be taken for a nonterminal or a sign of the proof.
fn plain(letter: &Letter) -> &str {
    let is_plain = |c: char| c.is_ascii_graphic() && !c.is_ascii_uppercase() && c != '|';
    let is_bare =
        letter.class.is_none() && !letter.text.is_empty() && letter.text.chars().all(is_plain);
    if is_bare { &letter.text } else { &letter.label }
}
