//! The code actions of regular definitions. Each is proved to keep their languages.

use sentential_render::prose::code;
use sentential_syntax::ast::{DirectiveKind, ItemKind, Notation};
use sentential_syntax::{Edit, Span, apply_edits};
use sentential_theory::regex::{Expressions, Id, Node, Positions};

use super::action::{Offer, parse_name};
use crate::edit::intent::{Goal, Intent};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::refusal::Refusal;
use crate::model::regular::expressions::{AUTOMATON_STEPS, Regular};
use crate::model::regular::print::Writer;

impl Document {
    pub(crate) fn regular_offers(&self, span: Span) -> Vec<Offer> {
        let Some((regular, (rule, _))) = self.regular.as_ref().zip(self.rule_at(span.start)) else {
            return Vec::new();
        };
        let (name, mut offers) = (code(self.rule_name(rule)), Vec::new());
        let mut offer = |title: String, verb: &str, answers| {
            offers.push((title, format!("{verb} {} {}", span.start, span.end), answers))
        };
        let mut expressions = regular.expressions.clone();
        if regular.definitions[rule].is_some_and(|id| {
            let simpler = expressions.simplified(id);
            expressions.size(simpler) < expressions.size(id)
        }) {
            offer(format!("Simplify {name}"), "simplify", &["dead-alternative"][..]);
        }
        offer(
            format!("Rewrite {name} unambiguously"),
            "disambiguate",
            &["ambiguous", "exponential-backtracking"],
        );
        offer(
            format!(
                "Switch to the {} notation",
                if self.file.notation == Notation::Textbook { "posix" } else { "textbook" }
            ),
            "switch",
            &[],
        );
        if let Some(item) = self.item_at(span.start).filter(|item| {
            matches!(item.kind, ItemKind::Nonterminal(_)) && regular.parts.contains_key(&item.span)
        }) {
            offer(format!("Inline {}", code(item.span.of(self.text()))), "inline", &[]);
        }
        if self.context_free().is_some_and(|cf| cf.selection(span).is_some()) {
            offer("Extract into a new definition".to_owned(), "extract", &[]);
        }
        offers
    }

    fn writer<'a>(
        &'a self,
        regular: &'a Regular,
        expressions: &'a Expressions,
        textbook: bool,
    ) -> Writer<'a> {
        Writer {
            expressions,
            letters: &regular.letters,
            names: (0..self.file.rules.len()).map(|rule| self.rule_name(rule)).collect(),
            textbook,
        }
    }

    fn body_span(&self, rule: usize) -> Span {
        let own = &self.file.rules[rule];
        let after_arrow = Span::new(own.arrow.end, own.span.end).of(self.text());
        Span::new(own.span.end - after_arrow.trim_start().len(), own.span.end)
    }

    pub(crate) fn rewrite_regular(&self, name: &str) -> Result<Verified, Refusal> {
        let unknown = || Refusal(format!("there is no action `{name}`"));
        let (verb, span) = parse_name(name).ok_or_else(unknown)?;
        let (regular, (rule, own)) =
            self.regular.as_ref().zip(self.rule_at(span.start)).ok_or_else(unknown)?;
        let (id, mut expressions, mut textbook) = (
            regular.definitions[rule].ok_or_else(unknown)?,
            regular.expressions.clone(),
            self.file.notation == Notation::Textbook,
        );
        let replace = |expressions: &Expressions, rule: usize, id: Id, textbook| {
            Ok::<_, Refusal>(Edit::new(
                self.body_span(rule),
                self.writer(regular, expressions, textbook).text(id)?,
            ))
        };
        let edits = match verb {
            "simplify" | "disambiguate" => {
                let simpler = expressions.simplified(id);
                let new = if verb == "simplify" {
                    simpler
                } else {
                    self.unambiguous(&mut expressions, simpler)?
                };
                vec![replace(&expressions, rule, new, textbook)?]
            }
            "switch" => {
                textbook = !textbook;
                let all = regular.definitions.iter().enumerate().map(|(rule, id)| {
                    replace(&expressions, rule, id.ok_or_else(unknown)?, textbook)
                });
                let needs_booleans = !textbook
                    && !regular.automata.is_empty()
                    && self.file.directives_of(DirectiveKind::Operators).next().is_none();
                needs_booleans
                    .then(|| Ok(self.add_directive("operators boolean")))
                    .into_iter()
                    .chain(all)
                    .collect::<Result<_, _>>()?
            }
            "inline" => {
                let item = self.item_at(span.start).ok_or_else(unknown)?;
                let Some(&Node::Named(used, inner)) =
                    regular.parts.get(&item.span).map(|&id| &expressions[id])
                else {
                    return Err(unknown());
                };
                let (body, is_atom) = (
                    self.body_span(used).of(self.text()),
                    matches!(expressions[inner], Node::Set(_)),
                );
                vec![Edit::new(
                    item.span,
                    if is_atom && body.len() > 1 { body.to_owned() } else { format!("({body})") },
                )]
            }
            "extract" => {
                let part =
                    self.context_free().and_then(|cf| cf.selection(span)).ok_or_else(unknown)?;
                let name = (1..)
                    .map(|number| format!("part{number}"))
                    .find(|name| !self.text().contains(name))
                    .ok_or_else(unknown)?;
                vec![
                    Edit::new(
                        Span::at(own.span.start),
                        format!("{name} = {}{}", part.of(self.text()), self.file.style.line_end),
                    ),
                    Edit::new(part, format!("{{{name}}}")),
                ]
            }
            _ => return Err(unknown()),
        };
        let notation = if textbook { Notation::Textbook } else { Notation::Posix };
        let is_detected = self.sibling(&apply_edits(self.text(), &edits)).file.notation == notation;
        let goal = Goal::Edit(&Intent::SameLanguages);
        if is_detected && let Ok(verified) = verify(self, edits.clone(), goal, Pinning::Never) {
            return Ok(verified);
        }
        let pin = self.set_directive(DirectiveKind::Notation, "notation", notation.name());
        verify(self, [pin, edits].concat(), goal, Pinning::Never).map_err(|_| {
            Refusal("the result could not be proved to have the same language".to_owned())
        })
    }

    /// The expression itself if it has no ambiguity, or else one from its minimal DFA.
    fn unambiguous(&self, expressions: &mut Expressions, id: Id) -> Result<Id, Refusal> {
        let budget = &mut self.budget(3 * AUTOMATON_STEPS);
        let is_unambiguous = |expressions: &Expressions, id, budget: &mut _| {
            Ok::<_, Refusal>(
                Positions::new(&expressions.thompson(id, budget)?, true, budget)?
                    .ambiguous_word(budget)?
                    .is_none(),
            )
        };
        if is_unambiguous(expressions, id, budget)? {
            return Ok(id);
        }
        let new = expressions.of_automaton(
            &expressions.minimal_dfa(id, budget)?.to_nfa(),
            budget,
            |_, _, _| {},
        )?;
        if is_unambiguous(expressions, new, budget)? {
            Ok(new)
        } else {
            Refusal::because("no unambiguous expression was found")
        }
    }
}
