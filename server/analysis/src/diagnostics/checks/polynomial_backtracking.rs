use sentential_render::prose::code;
use sentential_theory::Terminal;
use sentential_theory::regex::PolynomialAttack;

use crate::diagnostics::backtracking::attacks;
use crate::diagnostics::backtracking::slow_match;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::definitions::Definitions;

pub(crate) fn check(definitions: Definitions) -> Vec<Diagnostic> {
    // An exponential one is reported as that, and is found here only to keep its users quiet.
    let found =
        attacks(definitions, |slowness, budget| match slowness.exponential(budget).ok()? {
            Some(_) => Some(None),
            None => slowness.polynomial(budget).ok()?.map(Some),
        });
    found
        .iter()
        .filter_map(|(rule, attack)| Some(report(definitions, *rule, attack.as_ref()?)))
        .collect()
}

fn report(definitions: Definitions, rule: usize, attack: &PolynomialAttack) -> Diagnostic {
    let spell = |word: &[Terminal]| code(definitions.regular.alphabet().sentence(word));
    let mut steps = Vec::new();
    for (prefix, pump) in &attack.parts {
        steps.extend((!prefix.is_empty()).then(|| spell(prefix)));
        steps.push(format!("{} many times", spell(pump)));
    }
    steps.extend((!attack.suffix.is_empty()).then(|| spell(&attack.suffix)));
    let time = match attack.degree() {
        2 => "quadratic time (degree 2)".to_owned(),
        3 => "cubic time (degree 3)".to_owned(),
        degree => format!("polynomial time (degree {degree})"),
    };
    let notes = [
        format!("take {}", steps.join(", then ")),
        "repetitions that follow each other can share that text in many ways, and as the whole does not match, all are tried".to_owned(),
    ];
    slow_match(definitions, rule, &time, notes).help(
        "let neighbouring repetitions match different characters, or bound the input's length",
    )
}
