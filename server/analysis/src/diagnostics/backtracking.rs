//! What the findings about backtracking matchers share.

use sentential_render::prose::code;
use sentential_syntax::ast::Notation;
use sentential_theory::regex::{
    Attack, Expressions, Growth, Id, Loosened, Matcher, PolynomialAttack, Positions,
};
use sentential_theory::{Budget, Exhausted};

use super::diagnostic::Diagnostic;
use crate::model::definitions::Definitions;
use crate::model::regular::expressions::AUTOMATON_STEPS;

/// The searches for a slow input to one expression.
pub(crate) struct Slowness<'a> {
    expressions: &'a Expressions,
    id: Id,
    loose: &'a Loosened,
}

impl Slowness<'_> {
    /// The automaton of the looser expression, and whether that is the expression itself.
    fn positions(
        &self,
        drops_bounds: bool,
        budget: &mut Budget,
    ) -> Result<(Positions, bool), Exhausted> {
        let loose = self.loose.of(self.id, drops_bounds);
        let nfa = self.loose.expressions.thompson(loose, budget)?;
        Ok((Positions::new(&nfa, false, budget)?, loose == self.id))
    }

    pub fn exponential(&self, budget: &mut Budget) -> Result<Option<Attack>, Exhausted> {
        let (positions, is_exact) = self.positions(true, budget)?;
        if is_exact {
            return positions.attack(self.expressions.width, budget);
        }
        for pumps in positions.pumps(budget)? {
            let matcher = Matcher::new(self.expressions, self.id, budget)?;
            if let Some((mut pumps, suffix)) =
                matcher.confirm(&pumps, Growth::Exponential, budget)?
            {
                let (prefix, pump) = pumps.remove(0);
                return Ok(Some(Attack { prefix, pump, suffix }));
            }
        }
        Ok(None)
    }

    pub fn polynomial(&self, budget: &mut Budget) -> Result<Option<PolynomialAttack>, Exhausted> {
        let (positions, is_exact) = self.positions(false, budget)?;
        if is_exact
            && let Some(attack) = positions.polynomial_attack(self.expressions.width, budget)?
        {
            return Ok(Some(attack));
        }
        let mut pumps = positions.longest_pumps(budget)?;
        while !pumps.is_empty() {
            let matcher = Matcher::new(self.expressions, self.id, budget)?;
            if let Some((parts, suffix)) =
                matcher.confirm(&pumps, Growth::Degree(pumps.len() + 1), budget)?
            {
                return Ok(Some(PolynomialAttack { parts, suffix }));
            }
            pumps.pop();
        }
        Ok(None)
    }
}

/// What `search` finds in each definition, with the index of its rule. Where a definition that it
/// uses has the fault, only that one is given.
pub(crate) fn attacks<T>(
    Definitions { input, regular, .. }: Definitions,
    search: impl Fn(&Slowness, &mut Budget) -> Option<T>,
) -> Vec<(usize, T)> {
    let budget = &mut input.budget(3 * AUTOMATON_STEPS);
    let mut found = Vec::new();
    let loose = &Loosened::new(&regular.expressions);
    for (rule, &id) in input.file.rules.iter().zip(&regular.definitions) {
        // An atomic group may be just what keeps the matcher quick.
        let is_known = !input.file.opaque.iter().any(|part| rule.span.covers(part.span));
        let slowness = id.filter(|_| is_known).map(|id| Slowness {
            expressions: &regular.expressions,
            id,
            loose,
        });
        // One definition that is too large must leave steps for the others.
        found.push(budget.lend(budget.left() / 3, |budget| search(&slowness?, budget)));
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
    diagnostic
}
