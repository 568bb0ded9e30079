use sentential_syntax::{HeldTo, ProblemKind};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::refused_loops;
use crate::edit::action_id::ActionId;
use crate::edit::rewrite::forms::Form;
use crate::model::document::Document;
use crate::model::grammar::view::{ContextFree, Rules};

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    let mut found = Diagnostic::of_problems(&document.file.problems, ProblemKind::Rejected);
    if let (HeldTo::NoLeftRecursion(tool), Some(cf)) =
        (document.format.held_to, document.context_free())
    {
        found.extend(left_recursion(cf, tool));
    }
    if let (HeldTo::FirstParse, Some(rules)) = (document.format.held_to, document.rules()) {
        found.extend(rules.levels().filter_map(Rules::context_free).flat_map(refused_loops::find));
    }
    found
}

fn left_recursion(cf: ContextFree, tool: &str) -> Vec<Diagnostic> {
    let form = Form::named("no-left-recursion").expect("it is in the registry");
    let mut found = Vec::new();
    for recursion in cf.loops(&cf.plain_left_recursion()) {
        let name = cf.name(recursion.head);
        let (headline, help) = if cf.model.is_helper(recursion.head) {
            (
                format!(
                    "{tool} refuses {name} as left recursion: it repeats something that can be empty"
                ),
                "make the repeated part non-empty",
            )
        } else {
            (
                format!("{tool} refuses the left recursion of {name}"),
                "`sentential rewrite no-left-recursion` removes it",
            )
        };
        let mut diagnostic = cf.loop_diagnostic(&recursion, headline).help(help);
        diagnostic.actions.push((form.title.to_owned(), ActionId::Rewrite(form)));
        found.push(diagnostic);
    }
    found
}
