use sentential_render::prose::{code, listed};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::definitions::Definitions;

pub(crate) fn check(Definitions { input, regular, .. }: Definitions) -> Vec<Diagnostic> {
    let report = |group: &Vec<usize>| {
        let names = || group.iter().map(|&rule| input.file.rule_name(rule));
        let through = if group.len() > 1 {
            format!(", by way of {}", listed(names().skip(1).map(code), 5, "and"))
        } else {
            String::new()
        };
        Diagnostic::new(
            input.file.rules[group[0]].head_span(),
            format!("{} uses itself{through}", code(input.file.rule_name(group[0]))),
        )
        .about(names())
        .note("recursion can describe languages that are not regular".to_owned())
        .help(
            "write a repetition with `*`, quote the letters if they are not the name, or use a \
             grammar in a .cfg file",
        )
    };
    regular.recursive.iter().map(report).collect()
}
