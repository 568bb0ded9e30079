use sentential_theory::regex::{Attack, Positions};

use crate::prose::code;
use crate::rx::STEPS;
use crate::{Diagnostic, Document};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let (regular, budget) = (document.regular.as_ref()?, &mut document.budget(STEPS));
    let mut attack_on = |id| {
        Positions::new(&regular.expressions.thompson(id, budget).ok()?, false, budget)
            .ok()?
            .attack(regular.letters.len(), budget)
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
        let diagnostic = Diagnostic::new(if own.arrow.is_empty() { own.span } else { own.head_span() }, format!("a backtracking matcher takes exponential time on {}", code(name)))
            .about([name])
            .note(format!("take the prefix {prefix}, then {pump} many times, then the suffix {suffix}"))
            .note(format!("each {pump} can be matched in two ways, and as the whole does not match, all are tried"))
            .help("rewrite the repetition so that each string has one match, or use a matcher that does not backtrack");
        Some(diagnostic)
    };
    Some(attacks.iter().enumerate().filter_map(report).collect())
}
