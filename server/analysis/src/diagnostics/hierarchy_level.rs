use sentential_theory::hierarchy::Level;

use crate::cfg::Rules;
use crate::prose::{code, counted, listed};
use crate::{Diagnostic, Document};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    Some(vec![describe(document.rules()?)])
}

pub(crate) fn level_name(level: Level) -> String {
    let name = ["unrestricted", "context-sensitive", "context-free", "regular"]
        [usize::from(level.number())];
    format!("type {} ({name})", level.number())
}

/// What keeps the grammar from the next type, and the production to blame.
pub(super) fn obstacle(rules: Rules) -> (String, Option<usize>) {
    let shown = |index| rules.production(index);
    match rules.model.level {
        Level::RightLinear => ("every rule is right-linear".to_owned(), None),
        Level::LeftLinear => ("every rule is left-linear".to_owned(), None),
        Level::NotLinear(index) => (
            format!("not type 3, because {} is neither right- nor left-linear", shown(index)),
            Some(index),
        ),
        Level::MixedLinear { right, left } => (
            format!(
                "not type 3, because {} is right-linear while {} is left-linear",
                shown(right),
                shown(left)
            ),
            Some(left.max(right)),
        ),
        Level::ContextSensitive(index) => (
            format!("not type 2, because {} has a head of several symbols", shown(index)),
            Some(index),
        ),
        Level::Unrestricted { shrinks, .. }
            if rules.model.productions[shrinks].head
                == [sentential_theory::Symbol::N(rules.model.start)] =>
        {
            (
                format!(
                    "not type 1, because {} shrinks, and a body uses the start symbol",
                    shown(shrinks)
                ),
                Some(shrinks),
            )
        }
        Level::Unrestricted { shrinks, .. } => {
            (format!("not type 1, because {} shrinks", shown(shrinks)), Some(shrinks))
        }
    }
}

/// The level, and how the file was read.
pub(crate) fn describe(rules: Rules) -> Diagnostic {
    let Rules { model, file, .. } = rules;
    let own = model.places.iter().filter(|place| place.alternative.is_some()).count();
    let reading = format!(
        "read in {} notation{}: {}, {} and {}, starting from {}",
        file.notation.name(),
        if file.characters { ", character by character" } else { "" },
        counted(own, "production"),
        counted(model.defined().count(), "nonterminal"),
        counted(
            model.terminals.iter().filter(|info| info.class.is_none()).count(),
            if file.characters { "literal character" } else { "terminal" }
        ),
        rules.name(model.start),
    );
    let tokens = listed(file.assumed_tokens.iter().map(|&name| code(&file.names[name])), 8, "and");
    let place = model.nonterminals[model.start]
        .rules
        .first()
        .map_or(file.rules[0].head_span(), |_| model.nonterminals[model.start].span);
    Diagnostic::new(
        place,
        format!(
            "{} grammar{}",
            level_name(model.level),
            if file.is_whole() { "" } else { ", as far as it could be read" }
        ),
    )
    .note(obstacle(rules).0)
    .note(reading)
    .note(
        (!tokens.is_empty())
            .then(|| format!("taken for tokens, being in capitals and without a rule: {tokens}")),
    )
}
