//! A sentence split as in the pumping lemmas.

use sentential_render::prose::{code, counted};
use sentential_render::{Block, Page, Table};
use sentential_theory::parse::Parser;
use sentential_theory::{Terminal, pumping, rewrite};

use crate::model::document::Document;
use crate::model::refusal::Refusal;

const STEPS: u64 = 60_000_000;
/// How many of a sentence's trees are searched for a repeated nonterminal.
const TREES: usize = 50;

impl Document {
    pub(crate) fn pumping(&self, text: &str) -> Result<Page, Refusal> {
        let (language, budget) = (self.language()?.disjoint(), &mut self.budget(STEPS));
        let (grammar, tokens) = (
            rewrite::without_cycles(&language.context_free()?, budget)?,
            language.alphabet().tokeniser().read(&self.sentence(text)),
        );
        let (sentence, mut parser) = (&tokens.terminals, Parser::new(&grammar));
        let Some(forest) =
            parser.parse(sentence, budget)?.ok().filter(|_| tokens.unknown.is_none())
        else {
            return Refusal::because(format!(
                "{} is not in the language, and only a sentence can be pumped",
                code(text)
            ));
        };
        let (names, cuts, why): (&str, Option<Vec<usize>>, _) = match budget
            .lend(STEPS / 4, |budget| language.dfa(budget))
        {
            Ok(dfa) => (
                "xyz",
                pumping::regular(&dfa, sentence).map(Vec::from),
                format!(
                    "The minimal DFA has {}, and is in the same one before and after y.",
                    counted(dfa.live_states(), "state")
                ),
            ),
            Err(_) => {
                let cuts = forest
                    .trees(TREES, usize::MAX)
                    .1
                    .iter()
                    .find_map(|tree| pumping::context_free(&grammar, tree));
                ("uvwxy", cuts.map(Vec::from), "One nonterminal derives both vwx and w.".to_owned())
            }
        };
        let cuts = cuts.ok_or_else(|| {
            Refusal(format!(
                "{} is too short: nothing repeats on the way to it; try a longer sentence",
                code(text)
            ))
        })?;
        let parts: Vec<&[Terminal]> = [&[0], &cuts[..], &[sentence.len()]]
            .concat()
            .windows(2)
            .map(|ends| &sentence[ends[0]..ends[1]])
            .collect();
        let mut rows = Vec::new();
        for times in 0..4 {
            let pumped: Vec<Terminal> = parts
                .iter()
                .enumerate()
                .flat_map(|(i, part)| part.repeat(if i % 2 == 1 { times } else { 1 }))
                .collect();
            if !parser.accepts(&pumped, budget)? {
                return Refusal::because(
                    "a pumped sentence is not in the language, which is a bug in Sentential",
                );
            }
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
}
