use sentential_render::prose::code;
use sentential_syntax::ast::{Alternative, ItemKind};
use sentential_syntax::{Edit, HeldTo, Span};
use sentential_theory::Budget;
use sentential_theory::regex::{Expressions, Id, Node};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::losing_alternatives;
use crate::edit::intent::Intent;
use crate::model::definitions::Definitions;
use crate::model::document::Document;
use crate::model::regular::expressions::AUTOMATON_STEPS;

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    match (document.definitions(), document.context_free()) {
        (Some(definitions), _) => of_definitions(definitions),
        (None, Some(cf)) if document.format.held_to == HeldTo::FirstParse => {
            losing_alternatives::find(cf)
        }
        _ => Vec::new(),
    }
}

fn of_definitions(Definitions { input, regular, .. }: Definitions) -> Vec<Diagnostic> {
    let mut expressions = regular.expressions.clone();
    let budget = &mut input.budget(2 * AUTOMATON_STEPS);
    let mut found = Vec::new();
    for (index, rule) in input.file.rules.iter().enumerate() {
        // What a part with look-around matches depends on the rest.
        if input.has_conditions()
            || rule.items().any(|item| matches!(item.kind, ItemKind::WithLooks(_)))
        {
            continue;
        }
        let groups = rule.items().filter_map(|item| match &item.kind {
            ItemKind::Group(alternatives) => Some(alternatives),
            _ => None,
        });
        for union in [&rule.alternatives].into_iter().chain(groups).filter(|union| union.len() > 1)
        {
            let parts =
                union.iter().map(|alternative| regular.parts.get(&alternative.span).copied());
            let Some(parts) = parts.collect() else { continue };
            for dead in dead_parts(&mut expressions, parts, budget) {
                found.push(report(input.text(), union, dead).about([input.file.rule_name(index)]));
            }
        }
    }
    found
}

/// The indexes of the parts of a union that can go together, as far as the budget shows. They are
/// tried from the last, so that of two equal parts the first is kept.
fn dead_parts(
    expressions: &mut Expressions,
    mut parts: Vec<Id>,
    budget: &mut Budget,
) -> Vec<usize> {
    let mut dead = Vec::new();
    for index in (0..parts.len()).rev() {
        if budget.spend(parts.len()).is_err() {
            break;
        }
        let part = parts.remove(index);
        let others = expressions.add(Node::Union(parts.clone()));
        // One union that is too large must leave steps for the others.
        let adds = budget.lend(budget.left() / 2, |budget| {
            let [part, others] = [part, others].map(|id| expressions.minimal_dfa(id, budget));
            part?.product(&others?, |in_part, in_others| in_part && !in_others, budget)
        });
        let Ok(adds) = adds else { break };
        if parts.is_empty() || adds.shortest(true).is_some() {
            parts.insert(index, part);
        } else {
            dead.push(index);
        }
    }
    dead
}

fn report(text: &str, union: &[Alternative], index: usize) -> Diagnostic {
    let span = union[index].span;
    let headline = format!(
        "{} adds nothing: the other alternatives match all that it does",
        code(span.of(text))
    );
    let diagnostic = Diagnostic::new(span, headline).help("delete it, or narrow the others");
    if union.iter().any(|alternative| alternative.items.is_empty()) {
        return diagnostic;
    }
    let with_bar = match index {
        0 => Span::new(span.start, union[1].span.start),
        _ => Span::new(union[index - 1].span.end, span.end),
    };
    diagnostic.fix("Delete the alternative", vec![Edit::new(with_bar, "")], Intent::SameLanguages)
}
