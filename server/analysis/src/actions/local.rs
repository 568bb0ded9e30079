//! Actions on the rule under the cursor. They leave every other rule's bytes alone.

use sentential_render::prose::{code, counted};
use sentential_syntax::ast::{Alternative, Item, ItemKind, Notation};
use sentential_syntax::{Edit, Span};
use sentential_theory::context::Step;
use sentential_theory::first::First;
use sentential_theory::follow::follow;
use sentential_theory::recursion::Recursion;
use sentential_theory::rewrite::{self, Rewritten};
use sentential_theory::{Budget, Nonterminal, ProductionId, Symbol, ll1, useful};

use super::action::{Offer, parse_name};
use crate::edit::intent::{Goal, Intent};
use crate::edit::rewrite::apply::{REWRITE_STEPS, TITLE_STEPS};
use crate::edit::rewrite::declarations::Declarations;
use crate::edit::rewrite::names::Namer;
use crate::edit::rewrite::write;
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::grammar::facts::ContextFree;
use crate::model::refusal::Refusal;

impl ContextFree<'_> {
    /// An action's name holds the span that it was offered for, which is all that it needs.
    pub fn local_offers(&self, span: Span) -> Vec<Offer> {
        let Some(n) = self.head_at(span.start) else { return Vec::new() };
        let mut offers = Vec::new();
        let mut offer = |title: String, verb: &str, answers| {
            offers.push((title, format!("{verb} {} {}", span.start, span.end), answers))
        };
        let shared = &self.with_shared_operators();
        let bodies: Vec<&[Symbol]> = shared.bodies(n).collect();
        if Recursion::left(self.written, &useful::nullable(self.written)).is_recursive(n) {
            offer(
                format!("Remove the left recursion of {}", self.name(n)),
                "unwind",
                &["left-recursion", "ll1-conflict"][..],
            );
        }
        let mut firsts = rustc_hash::FxHashSet::default();
        if !bodies.iter().filter_map(|body| body.first()).all(|first| firsts.insert(first)) {
            offer(
                format!("Left-factor the alternatives of {}", self.name(n)),
                "factor",
                &["ll1-conflict"],
            );
        }
        if !self.ll1_conflicts().is_empty() && self.written.size() < 5_000 {
            let left =
                rewrite::toward_ll1(shared, &mut Budget::new(TITLE_STEPS, &self.document.cancel))
                    .ok()
                    .filter(|result| {
                        !result
                            .grammar
                            .productions()
                            .map(|entry| entry.1)
                            .eq(shared.productions().map(|entry| entry.1))
                    })
                    .map(|result| conflicts(&result));
            match left {
                Some(0) => offer("Make the grammar LL(1)".to_owned(), "ll1", &["ll1-conflict"]),
                Some(left) => offer(
                    format!(
                        "Make the grammar LL(1), as far as can be (leaves {})",
                        counted(left, "conflict")
                    ),
                    "ll1",
                    &["ll1-conflict"],
                ),
                None => {}
            }
        }
        if let Some((id, at)) = self.use_at(span.start) {
            offer(
                format!("Inline {}", code(self.model.label(self.written[id].body[at]))),
                "inline",
                &[],
            );
        }
        if self.selection(span).is_some() {
            offer("Extract into a new rule".to_owned(), "extract", &[]);
        }
        offers
    }

    pub fn rewrite_locally(&self, name: &str) -> Result<Verified, Refusal> {
        let unknown = || Refusal(format!("there is no action `{name}`"));
        let (verb, span) = parse_name(name).ok_or_else(unknown)?;
        let (n, budget) = (
            self.head_at(span.start).ok_or_else(unknown)?,
            &mut self.document.budget(REWRITE_STEPS),
        );
        let shared = &self.with_shared_operators();
        let result = match verb {
            "stratify" => rewrite::stratify(self.written, n, &self.strata(n)),
            "unwind" => match self.as_repetition(n) {
                Some(edits) => {
                    return self.verified(
                        edits,
                        Intent::Repetition(self.model.nonterminals[n].name.clone()),
                    );
                }
                None => rewrite::remove_left_recursion_at(self.written, n, budget)?,
            },
            "factor" => self.unshared(shared, rewrite::left_factor_one(shared, n)),
            "ll1" => self.unshared(shared, rewrite::toward_ll1(shared, budget)?),
            "inline" => rewrite::inline(self.written, self.use_at(span.start).ok_or_else(unknown)?),
            "extract" => return self.extract(n, span),
            _ => return Err(unknown()),
        };
        let verified = write::write(*self, &result, true, Declarations::Kept)?;
        if verified.text() == self.document.text() {
            return Refusal::because(
                "this would change nothing that the file's operators can show",
            );
        }
        Ok(verified)
    }

    fn head_at(&self, offset: usize) -> Option<Nonterminal> {
        let ItemKind::Nonterminal(name) = self.document.rule_at(offset)?.1.head[0].kind else {
            return None;
        };
        self.model.by_name.get(&name).copied()
    }

    /// The use of another nonterminal at the offset, outside brackets.
    fn use_at(&self, offset: usize) -> Option<Step> {
        let (rule, own) = self.document.rule_at(offset)?;
        let item = self.document.item_at(offset)?;
        let (index, alternative) = own
            .alternatives
            .iter()
            .enumerate()
            .find(|(_, alternative)| alternative.items.contains(item))?;
        let ItemKind::Nonterminal(name) = item.kind else { return None };
        let id = ProductionId::new(
            self.model
                .places
                .iter()
                .position(|place| (place.rule, place.alternative) == (rule, Some(index)))?,
        );
        let (used, production) = (*self.model.by_name.get(&name)?, &self.written[id]);
        let places: Vec<usize> = (0..production.body.len())
            .filter(|&at| production.body[at] == Symbol::N(used))
            .collect();
        let same: Vec<&Item> =
            alternative.items.iter().filter(|other| other.kind == item.kind).collect();
        (used != production.head && places.len() == same.len())
            .then(|| Some((id, places[same.iter().position(|other| *other == item)?])))?
    }

    /// The items of one alternative that a selection covers.
    pub fn selection(&self, span: Span) -> Option<Span> {
        fn within(alternatives: &[Alternative], span: Span) -> Option<Span> {
            let items = &alternatives
                .iter()
                .find(|alternative| {
                    alternative.span.meets(span)
                        && alternative.items.iter().any(|item| item.span.end > span.start)
                })?
                .items;
            let touched: Vec<&Item> = items
                .iter()
                .filter(|item| item.span.start < span.end && span.start < item.span.end)
                .collect();
            let mut inner = *touched.first()?;
            if touched.iter().all(|item| span.covers(item.span)) {
                return Some(inner.span.to(touched[touched.len() - 1].span));
            }
            while let ItemKind::Repeat { item, .. } = &inner.kind {
                inner = item;
            }
            if let (ItemKind::Group(alternatives), 1) = (&inner.kind, touched.len()) {
                within(alternatives, span)
            } else {
                None
            }
        }
        let (_, rule) = self.document.rule_at(span.start).filter(|_| !span.is_empty())?;
        within(&rule.alternatives, span).filter(|found| {
            self.text.get(found.end..span.end).is_some_and(|rest| rest.trim().is_empty())
        })
    }

    fn extract(&self, n: Nonterminal, span: Span) -> Result<Verified, Refusal> {
        let (span, (rule, _)) = self
            .selection(span)
            .zip(self.document.rule_at(span.start))
            .ok_or_else(|| Refusal("select whole symbols of one alternative".to_owned()))?;
        let (mut namer, style) = (Namer::new(**self), &self.file.style);
        let name = namer.numbered(&self.model.nonterminals[n].name);
        let intent = Intent::Extract(name.clone());
        let (name, line) = (
            namer.spelled(&name),
            format!(
                "{} {}{}",
                style.arrow,
                span.of(self.text),
                style.terminator.as_deref().unwrap_or("")
            ),
        );
        let pad = if self.text[span.end..].starts_with(char::is_alphanumeric) { " " } else { "" };
        let edits = vec![
            Edit::new(span, format!("{name}{pad}")),
            self.document.insert_after_rule(rule, &format!("{name} {line}")),
        ];
        self.verified(edits, intent)
    }

    /// In EBNF, `A ::= A x | y` becomes `A ::= y x*`.
    fn as_repetition(&self, n: Nonterminal) -> Option<Vec<Edit>> {
        let &[index] = &self.model.nonterminals[n].rules[..] else { return None };
        let (rule, style) = (&self.file.rules[index], &self.file.style);
        let left = Recursion::left(self.written, &useful::nullable(self.written));
        let recurs = |alternative: &&Alternative| {
            alternative.items.len() > 1 && alternative.items[0].kind == rule.head[0].kind
        };
        let (tails, bases): (Vec<_>, Vec<_>) = rule.alternatives.iter().partition(recurs);
        let is_plain = left.steps(n).count() == tails.len()
            && !bases.is_empty()
            && rule.alternatives.iter().all(|a| !a.items.is_empty());
        (self.file.notation == Notation::Ebnf && is_plain).then_some(())?;
        let joined = |all: &[&Alternative], skip: usize| {
            all.iter()
                .map(|a| self.text_of(a.items[skip].span.to(a.items[a.items.len() - 1].span)))
                .collect::<Vec<_>>()
                .join(&format!(" {} ", style.bar))
        };
        let base =
            if bases.len() > 1 { format!("({})", joined(&bases, 0)) } else { joined(&bases, 0) };
        let body = if style.commas {
            format!("{base}, {{{}}}", joined(&tails, 1))
        } else {
            format!("{base} ({})*", joined(&tails, 1))
        };
        let head = self.text_of(Span::new(rule.span.start, rule.arrow.end));
        Some(vec![Edit::new(
            rule.span,
            format!(
                "{}{head} {body}{}",
                self.document.remarks_in(rule.span),
                style.terminator.as_deref().unwrap_or("")
            ),
        )])
    }

    fn verified(&self, edits: Vec<Edit>, intent: Intent) -> Result<Verified, Refusal> {
        verify(self.document, edits, Goal::Edit(&intent), Pinning::IfNeeded)
    }
}

fn conflicts(result: &Rewritten) -> usize {
    let grammar = useful::reduced(&result.grammar);
    let first = First::new(&grammar);
    ll1::conflicts(&grammar, &first, &follow(&grammar, &first)).len()
}
