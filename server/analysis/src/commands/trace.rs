//! The working of the parsers that courses teach.

use sentential_render::prose::shortened;
use sentential_render::{Block, Table};
use sentential_theory::trace::{self, Action, Step};
use sentential_theory::{StateId, Symbol, Terminal, cyk};

use crate::edit::rewrite::apply::rewrite_to;
use crate::edit::rewrite::forms::Form;
use crate::language::claims::sentence_in;
use crate::language::outcome::{Outcome, quoted_word};
use crate::model::document::Document;
use crate::model::grammar::lr_kind::LrKind;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

const STEPS: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Cyk,
    Ll1,
    Lr(LrKind),
}

impl Method {
    pub const ALL: [(Method, &'static str); 7] = [
        (Self::Cyk, "cyk"),
        (Self::Ll1, "ll1"),
        (Self::Lr(LrKind::Lr0), "lr0"),
        (Self::Lr(LrKind::Slr1), "slr1"),
        (Self::Lr(LrKind::Lalr1), "lalr1"),
        (Self::Lr(LrKind::Lr1), "lr1"),
        (Self::Lr(LrKind::MinimalLr1), "minimal-lr1"),
    ];
}

pub fn trace_parser(document: &Document, method: Method, text: &str) -> Result<Outcome, Refusal> {
    let cf = document.whole_context_free()?;
    let tokens = cf.read(&sentence_in(document, text))?;
    if let Some(word) = &tokens.unknown {
        return Ok(Outcome::new(
            Some(false),
            &format!(": {} is not a terminal", quoted_word(word)),
        ));
    }
    let input = &tokens.terminals;
    let budget = &mut document.budget(STEPS);
    let mut outcome = match method {
        Method::Cyk => cyk_table(document, text)?,
        Method::Ll1 => steps(
            cf,
            input,
            false,
            &trace::ll1(
                cf.reduced(),
                &cf.reduced_sets().first,
                &cf.reduced_sets().follow,
                input,
                budget,
            )?,
        ),
        Method::Lr(kind) => steps(cf, input, true, &trace::lr(cf.table(kind)?, input, budget)?),
    };
    outcome.note_ignored_spaces(&tokens.ignored_spaces);
    outcome.fields.push(("working", outcome.page.json()));
    Ok(outcome)
}

fn steps(cf: ContextFree, input: &[Terminal], has_states: bool, steps: &[Step]) -> Outcome {
    let action = |action: &Action| match *action {
        Action::Expand(id) => cf.production_text(id),
        Action::Match => "match".to_owned(),
        Action::Shift(state) => format!("shift {state}"),
        Action::Reduce(id) => format!("reduce {}", cf.production_text(id)),
        Action::Accept => "accept".to_owned(),
    };
    let row = |step: &Step| {
        let entry = |&(symbol, state): &(Symbol, StateId)| {
            format!(
                " {}{}",
                cf.model.label(symbol),
                if has_states { format!(" {state}") } else { String::new() }
            )
        };
        let stack = format!(
            "{}{}",
            if has_states { "0" } else { "$" },
            step.stack.iter().map(entry).collect::<String>()
        );
        let rest: String =
            input[step.position..].iter().map(|&t| format!("{} ", cf.letter(t).text)).collect();
        let actions: Vec<String> = step.actions.iter().map(action).collect();
        [
            shortened(&stack, 120),
            shortened(&format!("{rest}$"), 120),
            if actions.is_empty() { "error".to_owned() } else { actions.join(", or ") },
        ]
    };
    let mut table = Table::new(["Stack", "Input", "Action"], steps.iter().map(row));
    let mut outcome = match steps.last().map_or(&[][..], |step| &step.actions) {
        [] => Outcome::new(Some(false), ": the table has no entry for the last step"),
        [_] => Outcome::new(Some(true), ""),
        _ => {
            table.marked.push((steps.len() - 1, 2));
            Outcome::new(
                None,
                ": the table has a conflict at the last step, so this parser cannot go on",
            )
        }
    };
    outcome.page.add(Block::Table(table));
    outcome
}

fn cyk_table(document: &Document, text: &str) -> Result<Outcome, Refusal> {
    let form = Form::named("cnf")
        .ok_or_else(|| Refusal::Unsuitable("there is no such form".to_owned()))?;
    let normal = document.sibling(rewrite_to(document, form)?.result.text());
    let cf = normal.whole_context_free()?;
    let tokens = cf.read(&sentence_in(&normal, text))?;
    // A class is a rule of single terminals, so it counts as a nonterminal of the form.
    let input = &tokens.terminals;
    let opened = sentential_theory::rewrite::remove_units(
        cf.grammar,
        Default::default(),
        &mut normal.budget(STEPS),
    )?
    .grammar;
    let cells = cyk::table(&opened, input, &mut normal.budget(STEPS))?;
    let accepted = tokens.unknown.is_none()
        && cells.last().map_or(cf.sets().first.nullable[cf.model.start], |top| {
            top[0].contains(&cf.model.start)
        });
    let mut table = Table {
        header: ["Length".to_owned()]
            .into_iter()
            .chain(input.iter().map(|&t| cf.letter(t).text.clone()))
            .collect(),
        ..Table::default()
    };
    for (row, sets) in cells.iter().enumerate() {
        let cell = |start: usize| {
            sets.get(start).map_or(String::new(), |set| {
                if set.is_empty() {
                    "∅".to_owned()
                } else {
                    set.iter().map(|&n| cf.model.label(Symbol::N(n))).collect::<Vec<_>>().join(", ")
                }
            })
        };
        table
            .rows
            .push([(row + 1).to_string()].into_iter().chain((0..input.len()).map(cell)).collect());
    }
    let mut outcome = Outcome::new(
        Some(accepted),
        &format!(
            ": the last row {} {}",
            if accepted { "has" } else { "lacks" },
            cf.name(cf.model.start)
        ),
    );
    outcome.page.heading("Chomsky normal form").add(Block::Code(normal.text().to_owned()));
    outcome
        .page
        .heading("CYK table")
        .text(
            "Each cell holds the nonterminals that derive this many terminals from its column on.",
        )
        .add(Block::Table(table));
    Ok(outcome)
}
