use sentential_render::prose::code;
use sentential_syntax::ast::File;
use sentential_theory::Budget;
use sentential_theory::regex::{Attack, Id, Positions};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::definitions::Definitions;
use crate::model::regular::expressions::{AUTOMATON_STEPS, Regular};

pub(crate) fn check(Definitions { input, regular, .. }: Definitions) -> Vec<Diagnostic> {
    let budget = &mut input.budget(3 * AUTOMATON_STEPS);
    let mut attacks = Vec::new();
    for &id in &regular.definitions {
        // One definition that is too large must leave steps for the others.
        attacks.push(id.and_then(|id| {
            budget.lend(budget.left() / 3, |budget| attack_on(regular, id, budget))
        }));
    }
    let mut found = Vec::new();
    for (rule, attack) in attacks.iter().enumerate() {
        // Where a definition that it uses has the fault, that one is reported.
        if let Some(attack) = attack
            && regular.uses[rule].iter().all(|&used| attacks[used].is_none())
        {
            found.push(report(&input.file, regular, rule, attack));
        }
    }
    found
}

fn attack_on(regular: &Regular, id: Id, budget: &mut Budget) -> Option<Attack> {
    let nfa = regular.expressions.thompson(id, budget).ok()?;
    Positions::new(&nfa, false, budget).ok()?.attack(regular.letters.len(), budget).ok()?
}

fn report(file: &File, regular: &Regular, index: usize, attack: &Attack) -> Diagnostic {
    let [prefix, pump, suffix] = [&attack.prefix, &attack.pump, &attack.suffix]
        .map(|word| code(regular.alphabet().sentence(word)));
    let name = file.rule_name(index);
    let rule = &file.rules[index];
    let span = if rule.arrow.is_empty() { rule.span } else { rule.head_span() };
    Diagnostic::new(
        span,
        format!("a backtracking matcher takes exponential time on {}", code(name)),
    )
    .about([name])
    .note(format!("take the prefix {prefix}, then {pump} many times, then the suffix {suffix}"))
    .note(format!(
        "each {pump} can be matched in two ways, and as the whole does not match, all are tried"
    ))
    .help(
        "rewrite the repetition so that each string has one match, or use a matcher that \
             does not backtrack",
    )
}
