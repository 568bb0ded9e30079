//! What the findings about backtracking matchers share.

use sentential_render::prose::{code, shortened};
use sentential_syntax::ast::{ItemKind, Notation};
use sentential_theory::Budget;
use sentential_theory::regex::Positions;

use super::diagnostic::Diagnostic;
use crate::model::definitions::Definitions;
use crate::model::regular::expressions::AUTOMATON_STEPS;

/// What `search` finds in each definition, with the index of its rule. Where a definition that it
/// uses has the fault, only that one is given.
pub(crate) fn attacks<T>(
    Definitions { input, regular, .. }: Definitions,
    search: impl Fn(&Positions, &mut Budget) -> Option<T>,
) -> Vec<(usize, T)> {
    let budget = &mut input.budget(3 * AUTOMATON_STEPS);
    let mut found = Vec::new();
    for &id in &regular.definitions {
        // One definition that is too large must leave steps for the others.
        found.push(budget.lend(budget.left() / 3, |budget| {
            let nfa = regular.expressions.thompson(id?, budget).ok()?;
            search(&Positions::new(&nfa, false, budget).ok()?, budget)
        }));
    }
    let has_fault: Vec<bool> = found.iter().map(Option::is_some).collect();
    let is_cause = |rule: usize| regular.uses[rule].iter().all(|&used| !has_fault[used]);
    found
        .into_iter()
        .enumerate()
        .filter_map(|(rule, attack)| Some((rule, attack?)))
        .filter(|&(rule, _)| is_cause(rule))
        .collect()
}

pub(crate) fn slow_match(
    Definitions { input, .. }: Definitions,
    index: usize,
    time: &str,
    notes: [String; 2],
) -> Diagnostic {
    let file = &input.file;
    let (name, rule) = (file.rule_name(index), &file.rules[index]);
    let span = if rule.arrow.is_empty() { rule.span } else { rule.head_span() };
    let headline = format!("a backtracking matcher takes {time} on {}", code(name));
    let mut diagnostic =
        Diagnostic { notes: notes.into(), ..Diagnostic::new(span, headline).about([name]) };
    let has_end_anchor =
        rule.items().any(|item| ["$", "\\z", "\\Z"].contains(&item.span.of(input.text())));
    if file.notation == Notation::Pcre && !has_end_anchor {
        diagnostic.notes.push(
            "this is for a match of the whole input; a search may be content with a part of it"
                .to_owned(),
        );
    }
    // A matcher decides a look-ahead first, and so may give up sooner.
    let look = rule.items().find(
        |item| matches!(&item.kind, ItemKind::Look(look) if look.is_ahead && !look.is_anchor),
    );
    if let Some(look) = look {
        diagnostic.notes.push(format!(
            "this holds if {} lets that input through",
            code(shortened(look.span.of(input.text()), 40))
        ));
        diagnostic.is_conditional = true;
    }
    let opaque = file.opaque.iter().filter(|part| rule.span.covers(part.span));
    diagnostic.depending_on(opaque.map(|part| code(shortened(part.span.of(input.text()), 60))))
}
