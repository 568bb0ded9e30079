//! Trying sentences: membership, trees, derivations, and why a sentence is rejected.

use sentential_render::prose::{code, shortened};
use sentential_render::{Block, Json, Page};
use sentential_syntax::quote;
use sentential_theory::parse::{Count, Parser, Rejection};
use sentential_theory::precedence::Filtered;
use sentential_theory::tree::{Node, Tree};
use sentential_theory::unrestricted::Search;
use sentential_theory::{Budget, Exhausted, Symbol};

use crate::model::alphabet::Alphabet;
use crate::model::document::Document;
use crate::model::grammar::facts::{ContextFree, Rules};
use crate::model::refusal::Refusal;
use crate::model::tokeniser::{Sentence, Tokeniser, Tokens};

/// The steps for one sentence, at effort 1, and those that each of its terminals adds.
const STEPS: u64 = 60_000_000;
const STEPS_PER_TERMINAL: u64 = 200;
/// The most nodes in a tree that is drawn, and in one whose derivation is written out.
const MAX_DRAWN: usize = 5_000;
const MAX_DERIVED: usize = 400;

/// What is wanted of an accepted sentence.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detail {
    pub trees: usize,
    pub leftmost: bool,
    pub rightmost: bool,
}

#[derive(Default)]
pub struct Outcome {
    /// `None` if the budget did not settle it.
    pub accepted: Option<bool>,
    /// One line: how many trees, or why not.
    pub summary: String,
    pub page: Page,
    pub(crate) count: Option<String>,
    pub(crate) fields: Vec<(&'static str, Json)>,
}

impl Outcome {
    pub(crate) fn new(accepted: Option<bool>, detail: &str) -> Outcome {
        let verdict =
            accepted.map_or("unknown", |accepted| if accepted { "accepted" } else { "rejected" });
        Outcome {
            accepted,
            summary: format!("{verdict}{detail}"),
            count: (accepted == Some(false)).then(|| "0".to_owned()),
            ..Outcome::default()
        }
    }

    pub(crate) fn out_of_budget() -> Outcome {
        Outcome::new(None, ": the budget ended; `--effort` raises it")
    }

    pub(crate) fn note_ignored_spaces(&mut self, offsets: &[usize]) {
        if !offsets.is_empty() {
            self.summary.push_str("; its spaces were left out, since the language has none");
            self.fields.push(("ignored_spaces", Json::of(true)));
        }
    }

    pub fn json(&self) -> Json {
        Json::object(
            [("accepted", Json::of(self.accepted)), ("trees", Json::of(&self.count))]
                .into_iter()
                .chain(self.fields.iter().cloned()),
        )
    }

    /// The summary under the sentence, and then the details.
    pub fn into_page(self, sentence: &str) -> Page {
        let mut page = Page::default();
        page.heading(code(if sentence.is_empty() { "ε" } else { sentence }))
            .text(self.summary)
            .append(self.page);
        page
    }
}

/// Tries sentences on one document, and keeps what it builds for the next.
pub struct Trial<'a> {
    document: &'a Document,
    tokeniser: Tokeniser<'a>,
    parser: Option<(ContextFree<'a>, Option<&'a Filtered>, Parser)>,
}

impl Document {
    pub fn trial(&self) -> Result<Trial<'_>, Refusal> {
        self.ensure_whole()?;
        let parser = |cf: ContextFree<'_>| {
            cf.filtered().map(|filtered| {
                Parser::new(filtered.map_or(cf.reduced(), |filtered| &filtered.grammar))
            })
        };
        let parser = match self.context_free() {
            Some(cf) => Some((cf, cf.filtered()?, parser(cf)?)),
            None => None,
        };
        Ok(Trial { document: self, tokeniser: self.alphabet().tokeniser(), parser })
    }
}

/// A word of a sentence within a message. A space could not be seen without its quotes.
pub(crate) fn quoted_word(word: &str) -> String {
    match word.trim_end() {
        "" => code(quote(&word[..word.ceil_char_boundary(1)], '"')),
        word => code(word),
    }
}

/// A rejection at a token, with a mark under it.
pub(crate) fn rejection(
    alphabet: Alphabet,
    text: &str,
    tokens: &Tokens,
    Rejection { position, expected }: &Rejection,
) -> Outcome {
    let found = match (tokens.terminals.get(*position), &tokens.unknown) {
        (Some(_), _) => format!(
            "{} cannot come here",
            quoted_word(&text[tokens.offsets[*position]..tokens.offsets[position + 1]])
        ),
        (None, Some(word)) => format!("{} is not a terminal", quoted_word(word)),
        (None, None) => "it ends too early".to_owned(),
    };
    let wanted = if expected.is_empty() {
        String::new()
    } else {
        format!("; expected {}", alphabet.lookaheads(expected))
    };
    let mut outcome = Outcome::new(Some(false), &format!(": {found}{wanted}"));
    let (before, after) = text.split_at(tokens.offsets[*position].min(text.len()));
    let before = shortened(before, 60);
    if !text.is_empty() {
        outcome.page.add(Block::Code(format!(
            "{before}{}\n{}^",
            shortened(after, 30),
            " ".repeat(unicode_width::UnicodeWidthStr::width(before.as_str()))
        )));
    }
    outcome.fields = vec![
        ("position", Json::of(position + 1)),
        ("expected", alphabet.members_json(expected)),
        (
            "unknown_word",
            Json::of(tokens.unknown.as_ref().filter(|_| *position == tokens.terminals.len())),
        ),
    ];
    outcome
}

impl Trial<'_> {
    pub fn run(&mut self, text: &str, detail: Detail) -> Outcome {
        self.run_within(&self.document.sentence(text), detail, STEPS)
    }

    /// The outcome of the first reading that is accepted, or else of the likeliest.
    pub(crate) fn run_within(
        &mut self,
        sentence: &Sentence,
        detail: Detail,
        steps: u64,
    ) -> Outcome {
        let likeliest = self.tokeniser.read(sentence);
        let steps = steps + STEPS_PER_TERMINAL * likeliest.terminals.len() as u64;
        let budget = &mut self.document.budget(steps);
        let outcome = self.run_reading(sentence, &likeliest, detail, budget);
        if outcome.accepted == Some(false) {
            for tokens in self.tokeniser.other_readings(sentence, &likeliest) {
                let other = self.run_reading(sentence, &tokens, detail, budget);
                if other.accepted != Some(false) {
                    return other;
                }
            }
        }
        outcome
    }

    fn run_reading(
        &mut self,
        sentence: &Sentence,
        tokens: &Tokens,
        detail: Detail,
        budget: &mut Budget,
    ) -> Outcome {
        let text = sentence.text.as_str();
        let outcome = match (&mut self.parser, &tokens.unknown) {
            (Some((cf, filtered, parser)), _) => {
                parse(*cf, *filtered, parser, (text, tokens), detail, budget)
            }
            (None, _) if let Some(automaton) = &self.document.automaton => {
                automaton.outcome(tokens, budget)
            }
            (None, _) if let Some(pattern) = &self.document.pattern => {
                pattern.outcome(sentence, budget)
            }
            (None, Some(word)) => {
                Ok(Outcome::new(Some(false), &format!(": {} is not a terminal", quoted_word(word))))
            }
            (None, None) => {
                self.document.rules().map_or(Err(Exhausted), |rules| derive(rules, tokens, budget))
            }
        };
        let mut outcome = outcome.unwrap_or_else(|Exhausted| Outcome::out_of_budget());
        match &self.document.pattern {
            Some(pattern) => outcome.note_ignored_spaces(&pattern.ignored_spaces(sentence)),
            None => outcome.note_ignored_spaces(&tokens.ignored_spaces),
        }
        outcome
    }
}

fn parse(
    cf: ContextFree,
    filtered: Option<&Filtered>,
    parser: &mut Parser,
    (text, tokens): (&str, &Tokens),
    detail: Detail,
    budget: &mut Budget,
) -> Result<Outcome, Exhausted> {
    let forest = match parser.parse(&tokens.terminals, budget)? {
        Ok(forest) if tokens.unknown.is_none() => forest,
        Ok(_) => {
            return Ok(rejection(
                cf.alphabet,
                text,
                tokens,
                &Rejection {
                    position: tokens.terminals.len(),
                    expected: parser.expected_after(&tokens.terminals, budget)?,
                },
            ));
        }
        Err(at) => {
            let mut outcome = rejection(cf.alphabet, text, tokens, &at);
            if filtered.is_some()
                && tokens.unknown.is_none()
                && Parser::new(cf.reduced()).accepts(&tokens.terminals, budget) == Ok(true)
            {
                outcome.summary.push_str("; it is the precedence declarations that rule it out");
            }
            return Ok(outcome);
        }
    };
    let (count, trees) = forest.trees(detail.trees, MAX_DRAWN);
    let trees: Vec<Tree> = trees
        .into_iter()
        .map(|tree| filtered.map_or_else(|| tree.clone(), |filtered| filtered.tree(&tree)))
        .collect();
    let number = count.to_string();
    let how_many = if count == Count::Infinite {
        "infinitely many trees".to_owned()
    } else if count == Count::Countless {
        "too many trees to count".to_owned()
    } else {
        format!("{number} tree{}", if number == "1" { "" } else { "s" })
    };
    let shown = match trees.len() {
        0 if detail.trees > 0 => ", too large to draw".to_owned(),
        shown if shown > 0 && number != shown.to_string() => format!(", {shown} shown"),
        _ => String::new(),
    };
    let mut outcome = Outcome {
        count: (count != Count::Countless).then_some(number),
        ..Outcome::new(Some(true), &format!(", with {how_many}{shown}"))
    };
    let spell = |pair: &[usize]| {
        let read = &text[pair[0]..pair[1]];
        // What follows a class's one character is the space between two terminals.
        &read[..read.ceil_char_boundary(1)]
    };
    let read: Vec<&str> = tokens
        .offsets
        .windows(2)
        .take(if trees.is_empty() { 0 } else { usize::MAX })
        .map(spell)
        .collect();
    (!trees.is_empty()).then(|| {
        outcome
            .page
            .add(Block::Trees(trees.iter().map(|tree| cf.drawing(tree, &[], &read)).collect()))
    });
    outcome
        .fields
        .push(("parse_trees", Json::array(trees.iter().map(|tree| cf.tree_json(tree, &read)))));
    for (name, from_left) in [
        detail.leftmost.then_some(("leftmost", true)),
        detail.rightmost.then_some(("rightmost", false)),
    ]
    .into_iter()
    .flatten()
    {
        let derivations: Vec<Vec<String>> = trees
            .iter()
            .filter(|tree| tree.0.len() <= MAX_DERIVED)
            .map(|tree| derivation(cf, tree, from_left))
            .collect();
        derivations.iter().for_each(|phrases| {
            _ = outcome
                .page
                .heading(format!("{name} derivation"))
                .add(Block::Code(phrases.join("\n⇒ ")))
        });
        outcome.fields.push((name, Json::of(derivations)));
    }
    Ok(outcome)
}

/// The phrases, as the first or the last nonterminal is expanded each time.
fn derivation(cf: ContextFree, tree: &Tree, from_left: bool) -> Vec<String> {
    let (ends, mut frontier, mut phrases) = (tree.ends(cf.grammar), vec![0], Vec::new());
    loop {
        phrases.push(cf.phrase(
            &frontier.iter().map(|&at| tree.0[at].symbol(cf.grammar)).collect::<Vec<Symbol>>(),
        ));
        let is_branch = |&at: &usize| matches!(tree.0[at], Node::Branch(_));
        let Some(place) = (if from_left {
            frontier.iter().position(is_branch)
        } else {
            frontier.iter().rposition(is_branch)
        }) else {
            return phrases;
        };
        let at = frontier[place];
        frontier.splice(
            place..=place,
            std::iter::successors(Some(at + 1), |&child| ends.get(child).copied())
                .take(tree.0[at].body(cf.grammar).len()),
        );
    }
}

fn derive(rules: Rules, tokens: &Tokens, budget: &mut Budget) -> Result<Outcome, Exhausted> {
    let Some(phrases) = Search::new(&rules.model.productions, rules.model.start)
        .derive(&tokens.terminals, budget)?
    else {
        return Ok(Outcome::new(Some(false), ": every phrase that could lead to it was tried"));
    };
    let (mut outcome, phrases) = (
        Outcome::new(Some(true), ", by this derivation"),
        phrases.iter().map(|phrase| rules.phrase(phrase)).collect::<Vec<_>>(),
    );
    outcome.page.add(Block::Code(phrases.join("\n⇒ ")));
    outcome.fields.push(("derivation", Json::of(phrases)));
    Ok(outcome)
}
