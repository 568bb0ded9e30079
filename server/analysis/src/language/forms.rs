//! Whether a phrase is a sentential form.

use sentential_render::prose::code;
use sentential_render::{Block, Json};
use sentential_theory::forms::FormParser;
use sentential_theory::{Budget, Exhausted, Symbol};

use super::outcome::{Detail, Outcome};
use super::parse::{MAX_DRAWN, acceptance, add_derivations};
use super::phrases::{PhraseReader, no_symbol};
use super::unrestricted::derive;
use crate::model::document::Document;
use crate::model::grammar::view::{ContextFree, Rules};
use crate::model::refusal::Refusal;

pub(super) const STEPS: u64 = 60_000_000;

/// The rules, for a job that means something only in a grammar.
pub(super) fn grammar_rules(document: &Document) -> Result<Rules<'_>, Refusal> {
    let rules = document.whole()?;
    if document.is_regular_definition() { Err(Refusal::NeedsGrammar) } else { Ok(rules) }
}

pub fn try_form(document: &Document, text: &str, detail: Detail) -> Result<Outcome, Refusal> {
    let rules = grammar_rules(document)?;
    let phrase = match PhraseReader::new(rules).symbols(text) {
        Ok(phrase) => phrase,
        Err(word) => return Ok(Outcome::new(Some(false), &format!(": {}", no_symbol(&word)))),
    };
    let budget = &mut document.budget(STEPS);
    let outcome = match rules.context_free() {
        Some(cf) => parse_form(cf, &phrase, detail, budget),
        None => derive(rules, &phrase, detail, budget),
    };
    Ok(outcome.unwrap_or_else(|Exhausted| Outcome::out_of_budget(document.settings.controls)))
}

fn parse_form(
    cf: ContextFree,
    phrase: &[Symbol],
    detail: Detail,
    budget: &mut Budget,
) -> Result<Outcome, Exhausted> {
    let mut parser = FormParser::new(cf.grammar, &[&[Symbol::N(cf.model.start)]], |_| true);
    let (count, trees) = match parser.trees(phrase, detail.trees, MAX_DRAWN, budget)? {
        Ok(found) => found,
        Err(position) => {
            let why = match phrase.get(..=position) {
                Some(front) => {
                    format!(": no sentential form begins with {}", code(cf.phrase(front)))
                }
                None => ": it is only the beginning of a sentential form".to_owned(),
            };
            let fields = vec![("position", Json::of(position + 1))];
            return Ok(Outcome { fields, ..Outcome::new(Some(false), &why) });
        }
    };
    let mut outcome = acceptance(&count, trees.len(), detail);
    outcome.summary = outcome.summary.replacen(',', " as a sentential form,", 1);
    if cf.has_precedence() {
        outcome.summary.push_str("; the precedence declarations are not applied");
    }
    if !trees.is_empty() {
        let drawings = trees.iter().map(|tree| cf.drawing(tree, &[], &[]));
        outcome.page.add(Block::Trees(drawings.collect()));
    }
    let as_json = trees.iter().map(|tree| cf.tree_json(tree, &[]));
    outcome.fields.push(("parse_trees", Json::array(as_json)));
    add_derivations(&mut outcome, cf, &trees, detail);
    Ok(outcome)
}
