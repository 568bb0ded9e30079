use sentential_render::prose::code;
use sentential_theory::regex::{Attack, Positions};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::regular::expressions::AUTOMATON_STEPS;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let (regular, all) = (document.regular.as_ref()?, &mut document.budget(3 * AUTOMATON_STEPS));
    // One definition that is too large must leave steps for the others.
    let mut attack_on = |id| {
        all.lend(all.left() / 3, |budget| {
            let nfa = regular.expressions.thompson(id, budget)?;
            Positions::new(&nfa, false, budget)?.attack(regular.letters.len(), budget)
        })
        .ok()?
    };
    let attacks: Vec<Option<Attack>> =
        regular.definitions.iter().map(|id| attack_on((*id)?)).collect();
    let report = |(rule, attack): (usize, &Option<Attack>)| {
        // Where a definition that it uses has the fault, that one is reported.
        let Attack { prefix, pump, suffix } = attack
            .as_ref()
            .filter(|_| regular.uses[rule].iter().all(|&used| attacks[used].is_none()))?;
        let [prefix, pump, suffix] =
            [prefix, pump, suffix].map(|word| code(regular.alphabet().sentence(word)));
        let (name, own) = (document.rule_name(rule), &document.file.rules[rule]);
        let span = if own.arrow.is_empty() { own.span } else { own.head_span() };
        let headline = format!("a backtracking matcher takes exponential time on {}", code(name));
        let diagnostic = Diagnostic::new(span, headline)
            .about([name])
            .note(format!(
                "take the prefix {prefix}, then {pump} many times, then the suffix {suffix}"
            ))
            .note(format!(
                "each {pump} can be matched in two ways, and as the whole does not match, all are \
                 tried"
            ))
            .help(
                "rewrite the repetition so that each string has one match, or use a matcher that \
                 does not backtrack",
            );
        Some(diagnostic)
    };
    Some(attacks.iter().enumerate().filter_map(report).collect())
}
