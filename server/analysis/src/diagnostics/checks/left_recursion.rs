use sentential_render::prose::code;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::view::ContextFree;

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for recursion in cf.loops(cf.left_recursion()) {
        // These are cycles, and reported as such.
        if cf.model.is_helper(recursion.head)
            || recursion.chain.iter().all(|&(id, _)| cf.grammar[id].body.len() == 1)
        {
            continue;
        }
        let name = cf.name(recursion.head);
        let hiding = recursion
            .chain
            .iter()
            .find(|&&(_, at)| at > 0)
            .map(|&(id, at)| code(cf.phrase(&cf.grammar[id].body[..at])));
        let rules = recursion
            .chain
            .iter()
            .filter(|&&(id, _)| !cf.model.is_helper(cf.grammar[id].head))
            .count();
        let headline = match (hiding, rules) {
            (Some(prefix), _) => format!("{name} has hidden left recursion: {prefix} can be empty"),
            (None, 1) => format!("{name} is directly left-recursive"),
            _ => format!("{name} is indirectly left-recursive"),
        };
        let help = "a top-down parser would loop here, and `sentential rewrite no-left-recursion` \
                    removes it; LR parsers do not mind";
        found.push(cf.loop_diagnostic(&recursion, headline).help(help));
    }
    found
}
