use sentential_render::prose::code;
use sentential_theory::regex::Attack;

use crate::diagnostics::backtracking::attacks;
use crate::diagnostics::backtracking::slow_match;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::definitions::Definitions;

pub(crate) fn check(definitions: Definitions) -> Vec<Diagnostic> {
    let found = attacks(definitions, |slowness, budget| slowness.exponential(budget).ok()?);
    found.iter().map(|(rule, attack)| report(definitions, *rule, attack)).collect()
}

fn report(definitions: Definitions, rule: usize, attack: &Attack) -> Diagnostic {
    let [prefix, pump, suffix] = [&attack.prefix, &attack.pump, &attack.suffix]
        .map(|word| code(definitions.regular.alphabet().sentence(word)));
    let notes = [
        format!("take the prefix {prefix}, then {pump} many times, then the suffix {suffix}"),
        format!(
            "each {pump} can be matched in two ways, and as the whole does not match, all are tried"
        ),
    ];
    slow_match(definitions, rule, "exponential time", notes)
        .help("rewrite the repetition so that each string has one match, or use a matcher that does not backtrack")
}
