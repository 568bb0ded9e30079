use sentential_render::prose::code;
use sentential_syntax::ast::{Alternative, ItemKind};
use sentential_syntax::{Edit, Span};
use sentential_theory::regex::Node;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::edit::text::delete;
use crate::model::document::Document;
use crate::model::regular::expressions::AUTOMATON_STEPS;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let (regular, text) = (document.regular.as_ref()?, document.text());
    let (mut expressions, all, mut found) =
        (regular.expressions.clone(), &mut document.budget(2 * AUTOMATON_STEPS), Vec::new());
    for (index, rule) in document.file.rules.iter().enumerate() {
        let mut unions: Vec<&[Alternative]> = vec![&rule.alternatives];
        rule.walk_body(&mut |item| {
            unions.extend(if let ItemKind::Group(inner) = &item.kind {
                Some(&inner[..])
            } else {
                None
            })
        });
        for union in unions.into_iter().filter(|union| union.len() > 1) {
            let Some(mut parts) = union
                .iter()
                .map(|alternative| regular.parts.get(&alternative.span).copied())
                .collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            // From the last, so that of two equal alternatives the first is kept.
            for i in (0..union.len()).rev() {
                if all.spend(parts.len()).is_err() {
                    return Some(found);
                }
                let own = parts.remove(i);
                let others = expressions.add(Node::Union(parts.clone()));
                // One union that is too large must leave steps for the others.
                let adds = all.lend(all.left() / 2, |budget| {
                    let [own, others] = [own, others].map(|id| expressions.minimal_dfa(id, budget));
                    own?.product(&others?, |own, others| own && !others, budget)
                });
                let Ok(adds) = adds else { break };
                if parts.is_empty() || adds.shortest(true).is_some() {
                    parts.insert(i, own);
                    continue;
                }
                let span = union[i].span;
                let with_bar = if i > 0 {
                    Span::new(union[i - 1].span.end, span.end)
                } else {
                    Span::new(span.start, union[1].span.start)
                };
                let is_plain = union.iter().all(|alternative| !alternative.items.is_empty());
                let diagnostic = Diagnostic::new(
                    span,
                    format!(
                        "{} adds nothing: the other alternatives match all that it does",
                        code(span.of(text))
                    ),
                )
                .about([document.rule_name(index)])
                .help("delete it, or narrow the others")
                .fix(
                    "Delete the alternative",
                    Vec::from_iter(is_plain.then(|| Edit { span: with_bar, ..delete(text, span) })),
                    Intent::SameLanguages,
                );
                found.push(diagnostic);
            }
        }
    }
    Some(found)
}
