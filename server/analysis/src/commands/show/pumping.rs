//! A sentence split as in the pumping lemmas.

use sentential_render::prose::{code, counted};
use sentential_render::{Block, Page, Table};
use sentential_theory::parse::Parser;
use sentential_theory::{Budget, Terminal, pumping, rewrite};

use crate::language::claims::sentence_in;
use crate::language::of_file::language_of;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

const STEPS: u64 = 60_000_000;
/// How many of a sentence's trees are searched for a repeated nonterminal.
const TREES: usize = 50;

pub(crate) fn pumping_page(document: &Document, text: &str) -> Result<Page, Refusal> {
    let language = language_of(document)?.disjoint();
    let budget = &mut document.budget(STEPS);
    let grammar = rewrite::without_cycles(&language.context_free()?, budget)?;
    let tokens = language.alphabet().tokeniser().read(&sentence_in(document, text));
    let sentence = &tokens.terminals;
    let mut parser = Parser::new(&grammar);
    let Some(forest) = parser.parse(sentence, budget)?.ok().filter(|_| tokens.unknown.is_none())
    else {
        return Err(Refusal::Unsuitable(format!(
            "{} is not in the language, and only a sentence can be pumped",
            code(text)
        )));
    };
    let (names, cuts, why) = match budget.lend(STEPS / 4, |budget| language.dfa(budget)) {
        Ok(dfa) => {
            let states = counted(dfa.live_states(), "state");
            let why =
                format!("The minimal DFA has {states}, and is in the same one before and after y.");
            ("xyz", pumping::regular(&dfa, sentence).map(Vec::from), why)
        }
        Err(_) => {
            let (_, trees) = forest.trees(TREES, usize::MAX);
            let cuts = trees.iter().find_map(|tree| pumping::context_free(&grammar, tree));
            ("uvwxy", cuts.map(Vec::from), "One nonterminal derives both vwx and w.".to_owned())
        }
    };
    let cuts = cuts.ok_or_else(|| {
        Refusal::Unsuitable(format!(
            "{} is too short: nothing repeats on the way to it; try a longer sentence",
            code(text)
        ))
    })?;
    let parts = pumping::parts(sentence, &cuts);
    let mut rows = Vec::new();
    for times in 0..4 {
        let pumped = pumped(&parts, times, &mut parser, budget)?;
        rows.push([times.to_string(), language.alphabet().sentence(&pumped)]);
    }
    let mut page = Page::default();
    if !tokens.ignored_spaces.is_empty() {
        page.text("The spaces are left out, since the language has none.");
    }
    page.add(Block::Table(Table {
        header: names.chars().map(String::from).collect(),
        rows: vec![parts.iter().map(|part| language.alphabet().sentence(part)).collect()],
        marked: Vec::new(),
    }));
    page.text(why).add(Block::Table(Table::new(["Times", "Sentence"], rows)));
    Ok(page)
}

/// The sentence with every second part repeated, checked by parsing it.
fn pumped(
    parts: &[&[Terminal]],
    times: usize,
    parser: &mut Parser,
    budget: &mut Budget,
) -> Result<Vec<Terminal>, Refusal> {
    let sentence = pumping::pumped(parts, times);
    if !parser.accepts(&sentence, budget)? {
        return Err(Refusal::Bug("a pumped sentence is not in the language".to_owned()));
    }
    Ok(sentence)
}
