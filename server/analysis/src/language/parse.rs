//! The outcome of a sentence under a grammar: its trees and derivations, or why it is rejected.

use sentential_render::prose::{code, shortened};
use sentential_render::{Block, Json};
use sentential_syntax::Span;
use sentential_theory::parse::{Count, Forest, Parser, Rejection};
use sentential_theory::precedence::Filtered;
use sentential_theory::tree::{Node, Tree};
use sentential_theory::{Budget, Exhausted, Symbol, Terminal, TerminalSet};

use super::outcome::{Detail, Outcome, quoted_word};
use crate::model::grammar::modal::Modal;
use crate::model::grammar::preference::MAX_COMPARED;
use crate::model::grammar::view::ContextFree;
use crate::model::tokeniser::{Sentence, Tokens};

/// The most nodes in a tree that is drawn, and in one whose derivation is written out.
pub(super) const MAX_DRAWN: usize = 5_000;

const MAX_DERIVED: usize = 400;

/// Earley's parser on the trees that precedence allows.
pub(super) struct GrammarParser<'a> {
    cf: ContextFree<'a>,
    filtered: Option<&'a Filtered>,
    /// A sentence has its trees from the first that accepts it.
    parsers: Vec<Parser>,
}

impl<'a> GrammarParser<'a> {
    pub fn new(cf: ContextFree<'a>) -> Result<Self, Exhausted> {
        let filtered = cf.filtered()?;
        let parts = filtered.map_or(vec![cf.reduced().clone()], Filtered::parts);
        Ok(GrammarParser { cf, filtered, parsers: parts.iter().map(Parser::new).collect() })
    }

    /// A rejection is at the furthest place that any of the parsers gets to.
    fn parse(
        &mut self,
        tokens: &Tokens,
        budget: &mut Budget,
    ) -> Result<Result<Forest, Rejection>, Exhausted> {
        let sentence = &tokens.terminals;
        let mut furthest = Rejection { position: 0, expected: TerminalSet::default() };
        for parser in &mut self.parsers {
            let at = match parser.parse(sentence, budget)? {
                Ok(forest) if tokens.unknown.is_none() => return Ok(Ok(forest)),
                Ok(_) => Rejection {
                    position: sentence.len(),
                    expected: parser.expected_after(sentence, budget)?,
                },
                Err(at) => at,
            };
            if at.position == furthest.position {
                furthest.expected.add_all(&at.expected);
            } else if at.position > furthest.position {
                furthest = at;
            }
        }
        Ok(Err(furthest))
    }

    pub fn outcome(
        &mut self,
        given: &Sentence,
        tokens: &Tokens,
        detail: Detail,
        budget: &mut Budget,
    ) -> Result<Outcome, Exhausted> {
        let cf = self.cf;
        let sentence = &tokens.terminals;
        let forest = match self.parse(tokens, budget)? {
            Ok(forest) => forest,
            Err(at) => {
                let mut outcome = rejection(cf, given, tokens, &at);
                if self.filtered.is_some()
                    && cf.has_precedence()
                    && tokens.unknown.is_none()
                    && Parser::new(cf.reduced()).accepts(sentence, budget) == Ok(true)
                {
                    outcome
                        .summary
                        .push_str("; it is the precedence declarations that rule it out");
                }
                return Ok(outcome);
            }
        };
        let is_ordered = cf.file.recogniser.is_some() && detail.trees > 0;
        let (count, mut trees) = forest.trees(
            if is_ordered { MAX_COMPARED.max(detail.trees) } else { detail.trees },
            MAX_DRAWN,
        );
        if let Some(filtered) = self.filtered {
            trees = trees.iter().map(|tree| filtered.tree(tree)).collect();
        }
        let knows_first =
            is_ordered && trees.len() > 1 && count == Count::Finite(trees.len().into());
        if is_ordered {
            trees.sort_by_cached_key(|tree| cf.decisions(tree));
            trees.truncate(detail.trees);
        }
        let mut outcome = acceptance(&count, trees.len(), detail);
        if knows_first {
            outcome.summary.push_str("; ANTLR takes the first");
        }
        outcome.note_conditions(cf.input.conditions().collect());
        add_trees(&mut outcome, cf, &trees, &given.text, tokens);
        add_derivations(&mut outcome, cf, &trees, detail);
        Ok(outcome)
    }
}

pub(super) fn acceptance(count: &Count, shown: usize, detail: Detail) -> Outcome {
    let number = count.to_string();
    let how_many = match count {
        Count::Infinite => "infinitely many trees".to_owned(),
        Count::Countless => "too many trees to count".to_owned(),
        _ => format!("{number} tree{}", if number == "1" { "" } else { "s" }),
    };
    let shown = match shown {
        0 if detail.trees > 0 => ", too large to draw".to_owned(),
        1.. if number != shown.to_string() => format!(", {shown} shown"),
        _ => String::new(),
    };
    Outcome {
        count: (*count != Count::Countless).then_some(number),
        ..Outcome::new(Some(true), &format!(", with {how_many}{shown}"))
    }
}

fn add_trees(outcome: &mut Outcome, cf: ContextFree, trees: &[Tree], text: &str, tokens: &Tokens) {
    // What was read at each terminal, which is shown where the terminal is a class or a lexer's token.
    let mut read = Vec::new();
    if !trees.is_empty() {
        for index in 0..tokens.terminals.len() {
            let terminal = tokens.text_at(index, text);
            read.push(if tokens.ends.is_empty() {
                &terminal[..terminal.ceil_char_boundary(1)]
            } else {
                terminal
            });
        }
        outcome
            .page
            .add(Block::Trees(trees.iter().map(|tree| cf.drawing(tree, &[], &read)).collect()));
    }
    outcome
        .fields
        .push(("parse_trees", Json::array(trees.iter().map(|tree| cf.tree_json(tree, &read)))));
}

pub(super) fn add_derivations(
    outcome: &mut Outcome,
    cf: ContextFree,
    trees: &[Tree],
    detail: Detail,
) {
    let sides = [("leftmost", true, detail.leftmost), ("rightmost", false, detail.rightmost)];
    for (name, from_left, _) in sides.into_iter().filter(|side| side.2) {
        let mut derivations = Vec::new();
        for tree in trees.iter().filter(|tree| tree.0.len() <= MAX_DERIVED) {
            let Some(phrases) = derivation(cf, tree, from_left) else {
                outcome.page.text(format!("A tree of it has no {name} derivation."));
                continue;
            };
            outcome
                .page
                .heading(format!("{name} derivation"))
                .add(Block::Code(phrases.join("\n⇒ ")));
            derivations.push(phrases);
        }
        outcome.fields.push((name, Json::of(derivations)));
    }
}

/// Whether one of these terminals is just this text, although the lexer gave it to another.
fn is_spelled_like(cf: ContextFree, text: &str, expected: &TerminalSet) -> bool {
    expected.iter().flatten().any(|t| cf.letter(t).text == text)
}

/// A rejection at a token, with a mark under it.
fn rejection(
    cf: ContextFree,
    sentence: &Sentence,
    tokens: &Tokens,
    Rejection { position, expected }: &Rejection,
) -> Outcome {
    let text = sentence.text.as_str();
    let found = match (tokens.terminals.get(*position), &tokens.unknown) {
        (Some(&t), _)
            if cf.is_lexical(t)
                && is_spelled_like(cf, tokens.text_at(*position, text), expected) =>
        {
            format!(
                "{} is read as {}, which cannot come here",
                quoted_word(tokens.text_at(*position, text)),
                cf.lookahead(Some(t))
            )
        }
        (Some(_), _) => format!(
            "{} cannot come here",
            quoted_word(&shortened(tokens.text_at(*position, text), 60))
        ),
        (None, Some(word)) if cf.lowered.tokens.is_some() => {
            format!("no token matches {}", quoted_word(word))
        }
        (None, Some(word)) => format!("{} is not a terminal", quoted_word(word)),
        (None, None) => "it ends too early".to_owned(),
    };
    let wanted = if expected.is_empty() {
        String::new()
    } else {
        format!("; expected {}", cf.lookaheads(expected))
    };
    let at = tokens.offsets[*position].min(text.len());
    let line = Span::at(at).lines(text);
    let (before, after) = (&text[line.start..at], &text[at..line.end]);
    let earlier = &text[..line.start];
    let row = 1 + earlier.matches(['\r', '\n']).count() - earlier.matches("\r\n").count();
    let column = 1 + before.chars().count();
    let place = if sentence.is_exact || row > 1 {
        format!(" at line {row}, column {column}")
    } else {
        String::new()
    };
    let mut outcome = Outcome::new(Some(false), &format!("{place}: {found}{wanted}"));
    if !line.is_empty() {
        outcome.page.add(Block::Code(excerpt(before, after)));
    }
    outcome.fields = vec![
        ("position", Json::of(position + 1)),
        ("expected", cf.members_json(expected)),
        (
            "unknown_word",
            Json::of(tokens.unknown.as_ref().filter(|_| *position == tokens.terminals.len())),
        ),
        ("line", Json::of(row)),
        ("column", Json::of(column)),
    ];
    outcome.note_conditions(conditions(cf, expected));
    outcome
}

/// The line around a place, with a mark under that.
fn excerpt(before: &str, after: &str) -> String {
    const MOST: usize = 60;
    let before = match before.char_indices().rev().nth(MOST) {
        Some((at, c)) => format!("…{}", &before[at + c.len_utf8()..]),
        None => before.to_owned(),
    };
    let before = before.replace('\t', " ");
    format!(
        "{before}{}\n{}^",
        shortened(after, 30),
        " ".repeat(unicode_width::UnicodeWidthStr::width(before.as_str()))
    )
}

/// The opaque parts that could have made a rejected sentence go on.
fn conditions(cf: ContextFree, expected: &TerminalSet) -> Vec<String> {
    let is_expected = |t: &&Terminal| expected.contains(Some(**t));
    let mut parts: Vec<String> =
        cf.model.opaque.iter().filter(is_expected).map(|&t| code(&cf.letter(t).text)).collect();
    if let Some(lexical) = cf.token_level() {
        parts.extend(lexical.model.opaque.iter().map(|&t| code(&lexical.letter(t).text)));
    }
    if let Some(Modal { recogniser, .. }) = cf.modal() {
        let code = recogniser.token_rules.iter().filter_map(|rule| rule.predicate.or(rule.action));
        parts.extend(
            recogniser.lexer_code.into_iter().chain(code).map(|span| cf.input.excerpt(span)),
        );
    }
    parts.sort_unstable();
    parts.dedup();
    parts
}

/// The phrases, as the first or the last nonterminal is expanded each time. `None` if one
/// that the tree leaves as it is would come first.
fn derivation(cf: ContextFree, tree: &Tree, from_left: bool) -> Option<Vec<String>> {
    let ends = tree.ends(cf.grammar);
    let mut frontier = vec![0];
    let mut phrases = Vec::new();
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
            return Some(phrases);
        };
        let passed = if from_left { &frontier[..place] } else { &frontier[place + 1..] };
        if passed.iter().any(|&at| matches!(tree.0[at], Node::Leaf(Symbol::N(_)))) {
            return None;
        }
        let at = frontier[place];
        frontier.splice(
            place..=place,
            std::iter::successors(Some(at + 1), |&child| ends.get(child).copied())
                .take(tree.0[at].body(cf.grammar).len()),
        );
    }
}
