use std::collections::BTreeSet;

use sentential_render::prose::{code, counted, shortened};
use sentential_theory::ll1::{Cause, Conflict, Example};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::essence;
use crate::diagnostics::focus::Focus;
use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    around(cf, None)
}

/// With a focus, only the conflicts in it are put into words, which in a large grammar takes as long
/// as finding them all.
pub(crate) fn around(cf: ContextFree, focus: Option<Focus>) -> Vec<Diagnostic> {
    if cf.ll1_conflicts().is_empty() {
        return Vec::new();
    }
    let mut groups: Vec<_> =
        cf.ll1_conflicts_by_rule().into_iter().zip(cf.ll1_examples()).collect();
    if let Some(focus) = focus {
        focus.retain(&mut groups, |(group, _)| Some(cf.model.owner(group[0].head).span));
    }
    groups.iter().map(|(group, example)| report(cf, group, example.as_ref())).collect()
}

/// The cause in words, and the way out. `lookaheads` are the conflict's, in words.
fn explanation(cf: ContextFree, conflict: &Conflict, lookaheads: &str) -> (String, String) {
    let name = cf.name(conflict.head);
    let is_repeat = cf.model.nonterminals[conflict.head].role == Role::Repeat;
    match conflict.cause {
        Cause::LeftRecursion(id) => (
            format!("{} is left-recursive", cf.production(id.index())),
            "remove the left recursion".to_owned(),
        ),
        Cause::CommonPrefix(length) => {
            let prefix = code(cf.phrase(&cf.grammar[conflict.pair[0]].body[..length]));
            (
                format!("both begin with {prefix}"),
                format!("left-factor them: write {prefix} once, and make the choice after it"),
            )
        }
        Cause::CommonFirst => (
            format!("both can begin with {lookaheads}"),
            "put the rules that they begin with in their place, and left-factor the result"
                .to_owned(),
        ),
        Cause::BothNullable if is_repeat => (
            format!("{} can be empty", code(cf.alternative(conflict.pair[0].index()))),
            "make the repeated or optional part non-empty".to_owned(),
        ),
        Cause::BothNullable => {
            ("both can be empty".to_owned(), "let only one alternative be empty".to_owned())
        }
        Cause::NullableAgainstFollow(id) => {
            let empty = if is_repeat {
                "it can end here".to_owned()
            } else if cf.grammar[id].body.is_empty() {
                format!("{name} can be empty")
            } else {
                format!("{name} can be empty by {}", code(cf.alternative(id.index())))
            };
            (
                format!("{empty}, and {lookaheads} can also follow {name}"),
                format!("keep what can follow {name} apart from what it can begin with"),
            )
        }
    }
}

fn report(cf: ContextFree, conflicts: &[&Conflict], example: Option<&Example>) -> Diagnostic {
    let model = cf.model;
    let conflict = conflicts[0];
    let owner = model.owner(conflict.head);
    let [first, second] = conflict.pair.map(|id| code(cf.alternative(id.index())));
    let is_repeat = model.nonterminals[conflict.head].role == Role::Repeat;
    // The rules that an exception is worked out into are nothing that the user could change.
    let is_in_exception = model.nonterminals[conflict.head].is_derived;
    let choice = if is_in_exception {
        format!(
            "how {} goes on",
            code(shortened(&cf.text_of(model.places[conflict.pair[0].index()].span), 60))
        )
    } else if is_repeat {
        format!("whether {} takes {first} or ends", cf.name(conflict.head))
    } else {
        format!("{first} from {second}")
    };
    let lookaheads = cf.lookaheads(&conflict.lookaheads);
    let (cause, help) = if is_in_exception {
        (
            "what the exception takes away shows only later".to_owned(),
            "make the rule a token with `%lexical`".to_owned(),
        )
    } else {
        explanation(cf, conflict, &lookaheads)
    };
    let example = example.map(|Example { prefix, lookahead }| {
        let place = if prefix.is_empty() {
            "at the very start".to_owned()
        } else {
            format!("after {}", code(cf.sentence(prefix)))
        };
        format!("the choice first comes up {place}, with {} next", cf.lookahead(*lookahead))
    });
    let others: usize = conflict.others.len() + conflicts.len() - 1;
    let mut diagnostic = Diagnostic::new(
        owner.span,
        format!(
            "LL(1) conflict in {}: on {lookaheads}, a parser cannot tell {choice}",
            code(&owner.label)
        ),
    )
    .about([&owner.name])
    .note(cause)
    .note(example)
    .note((others > 0).then(|| {
        format!("the rule has conflicts in {} as well", counted(others, "other alternative"))
    }))
    .help(help);
    if cf.input.settings.for_baseline {
        let open = conflicts.iter().flat_map(|conflict| conflict.lookaheads.iter());
        let distinct: BTreeSet<String> = open.map(|next| essence::of_lookahead(cf, next)).collect();
        diagnostic.essences = distinct.into_iter().map(|next| format!("on {next}")).collect();
    }
    let labels = if is_repeat {
        ["this could come next", "or this could end"]
    } else {
        ["one alternative", "the other"]
    };
    diagnostic.related = conflict
        .pair
        .iter()
        .zip(labels)
        .map(|(id, label)| (model.places[id.index()].span, label.to_owned()))
        .collect();
    diagnostic
}
