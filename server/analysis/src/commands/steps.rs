//! The working of a rewrite: the grammar after each stage.

use indexmap::IndexSet;
use sentential_render::prose::{code, counted, listed};
use sentential_render::{Block, Page};
use sentential_syntax::ast::Style;
use sentential_theory::rewrite::{Origin, Plan, Stage};
use sentential_theory::{Grammar, Nonterminal, Production, Symbol, useful};

use crate::edit::intent::check_sentences;
use crate::edit::rewrite::apply::transform;
use crate::edit::rewrite::forms::Form;
use crate::edit::rewrite::names::Namer;
use crate::edit::rewrite::print::Printer;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// The most symbols in a grammar whose steps are shown.
const MAX_SIZE: usize = 20_000;

fn title(stage: Stage) -> &'static str {
    match stage {
        Stage::Unproductive => "Remove the productions that derive no sentence",
        Stage::Unreachable => "Remove the rules that the start symbol does not reach",
        Stage::Bystanders => "Put back the useless rules that are not in the way",
        Stage::Loops => "Remove the productions whose body is their own head",
        Stage::Start => "Add a start symbol that no body uses",
        Stage::Factor => "Factor out the common prefixes",
        Stage::Binarise => "Break long bodies into pairs",
        Stage::Epsilon => "Remove the ε-productions, adding each body without its nullable symbols",
        Stage::Units => "Replace each unit production by the alternatives that it leads to",
        Stage::Terminals => "Give each terminal in a longer body a rule of its own",
        Stage::Merge => "Merge the nonterminals that have the same rules",
        Stage::Expose => "Bring hidden left recursion into the open",
        Stage::Cycles => "Break the cycles of unit productions",
        Stage::LeftRecursion => "Turn left recursion into right recursion",
        Stage::LeftCorners => {
            "Begin each rule with its left corner, and continue with what is left"
        }
        Stage::Substitute => "Replace each leading nonterminal by its alternatives",
        Stage::RestoreEpsilon => "Put ε back, for a start symbol that no body uses",
    }
}

impl Document {
    pub fn rewrite_steps(&self, form: Form, textbook: bool) -> Result<Page, Refusal> {
        let cf = self.rewritable()?;
        let too_large = || {
            Refusal::because(format!(
                "the steps are shown only up to the limit of {}",
                counted(MAX_SIZE, "symbol")
            ))
        };
        if cf.written.size() > MAX_SIZE {
            return too_large();
        }
        if cf.has_precedence()
            && let Some(narrowed) = self.rewrite_by(form, textbook)?.narrowed
        {
            let mut page = Page::default();
            page.text("The precedence declarations reject sentences, so they are written into the rules first.");
            page.append(self.sibling(&narrowed).rewrite_steps(form, textbook)?);
            return Ok(page);
        }
        let result = transform(cf, form, Plan { textbook, keeps_stages: true })?;
        if result.grammar.size() > MAX_SIZE {
            return too_large();
        }
        check_sentences(cf, &result.grammar)?;
        // Those that last are named first, so that they are named as in the result.
        let (mut namer, lasts) =
            (Namer::new(*cf), |n: Nonterminal| !result.grammar.alternatives(n).is_empty());
        let is_seen = |n: Nonterminal| {
            result
                .stages
                .iter()
                .map(|stage| &stage.1)
                .chain([cf.written])
                .any(|g| n.index() < g.nonterminal_count() && !g.alternatives(n).is_empty())
        };
        let (lasting, passing) = (
            namer.name_all(&result.origins, lasts),
            namer.name_all(&result.origins, |n| !lasts(n) && is_seen(n)),
        );
        let label = |symbol: Symbol| match symbol
            .nonterminal()
            .filter(|&n| result.origins[n] != Origin::Original || cf.model.is_helper(n))
        {
            Some(n) => namer.spelled(if lasts(n) { &lasting[n] } else { &passing[n] }),
            None => cf.model.label(symbol).to_owned(),
        };
        let printer = Printer {
            style: Style {
                empty: Some("ε".to_owned()),
                line_end: "\n",
                repeats_heads: false,
                ..cf.file.style.clone()
            },
            ascii: false,
        };
        let listing = |grammar: &Grammar| {
            let alternative = |body: &[Symbol]| {
                printer.alternative(
                    &body
                        .iter()
                        .map(|&s| label(s))
                        .collect::<Vec<_>>()
                        .iter()
                        .map(String::as_str)
                        .collect::<Vec<_>>(),
                )
            };
            let heads: IndexSet<_> = [grammar.start()]
                .into_iter()
                .chain(grammar.nonterminals())
                .filter(|&n| !grammar.alternatives(n).is_empty())
                .collect();
            let rules: Vec<(String, Vec<String>)> = heads
                .iter()
                .map(|&n| (label(Symbol::N(n)), grammar.bodies(n).map(alternative).collect()))
                .collect();
            let text = rules
                .iter()
                .map(|(head, alternatives)| printer.rule(head, alternatives, "") + "\n")
                .collect();
            Block::Grammar { text, rules }
        };
        let productions = |grammar: &Grammar| {
            grammar
                .productions()
                .map(|(_, production)| production.clone())
                .collect::<IndexSet<Production>>()
        };
        let (mut page, mut before) = (Page::default(), productions(cf.written));
        let has_operators = cf.model.all().any(|n| cf.model.is_helper(n));
        page.heading(if has_operators {
            "The grammar, with a rule for each operator"
        } else {
            "The grammar"
        })
        .add(listing(cf.written));
        for (number, (stage, grammar)) in result.stages.iter().enumerate() {
            let after = productions(grammar);
            let earlier = number.checked_sub(1).map_or(cf.written, |i| &result.stages[i].1);
            let nullable = (*stage == Stage::Epsilon).then(|| {
                let nullable = useful::nullable(earlier);
                let names = earlier
                    .nonterminals()
                    .filter(|&n| nullable[n])
                    .map(|n| code(label(Symbol::N(n))));
                format!("Nullable: {}. ", listed(names, 30, "and"))
            });
            let change = format!(
                "{}{} added, {} removed.",
                nullable.unwrap_or_default(),
                counted(after.difference(&before).count(), "production"),
                before.difference(&after).count()
            );
            page.heading(format!("{}. {}", number + 1, title(*stage)))
                .text(change)
                .add(listing(grammar));
            before = after;
        }
        result
            .stages
            .is_empty()
            .then(|| page.text(format!("As productions, the grammar {}.", form.achieved)));
        Ok(page)
    }
}
