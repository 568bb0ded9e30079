use sentential_render::prose::{code, counted, listed};
use sentential_theory::hierarchy::Level;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::grammar::facts::Rules;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    Some(vec![describe(document)?])
}

pub(crate) fn level_name(level: u8) -> String {
    let name = ["unrestricted", "context-sensitive", "context-free", "regular"][usize::from(level)];
    format!("type {} ({name})", level)
}

/// What keeps the grammar from the next type, and the production to blame.
pub(crate) fn obstacle(rules: Rules) -> (String, Option<usize>) {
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
            if rules.model.productions[shrinks].head[..]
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
pub(crate) fn describe(document: &Document) -> Option<Diagnostic> {
    let mut diagnostic = of_document(document)?;
    if !document.file.is_whole() {
        diagnostic.headline.push_str(", as far as it could be read");
    }
    Some(diagnostic)
}

fn of_document(document: &Document) -> Option<Diagnostic> {
    let (span, level) = (document.start_span(), level_name(document.level()?));
    if let Some(automaton) = &document.automaton {
        return Some(Diagnostic {
            notes: automaton.reading(),
            ..Diagnostic::new(span, format!("{level}: a {}", automaton.kind_names().1))
        });
    } else if let Some(pattern) = &document.pattern {
        return Some(match pattern.repeated() {
            Some(name) => Diagnostic::new(
                span,
                format!("at most {level}: a pattern in which {} repeats", code(name)),
            ),
            None => {
                Diagnostic::new(span, format!("{level}: a pattern in which no variable repeats"))
            }
        });
    } else if document.regular.is_some() {
        let dfa = document.start_rule().and_then(|rule| document.dfa_of(rule)?.ok());
        let size = dfa.map_or(String::new(), |dfa| {
            format!(", with a minimal DFA of {}", counted(dfa.live_states(), "state"))
        });
        let reading = format!(
            "read in {} notation, starting from {}",
            document.file.notation.name(),
            document.rules().map(|rules| rules.name(rules.model.start))?
        );
        return Some(Diagnostic::new(span, format!("{level}{size}")).note(reading));
    }
    let is_regular = document.context_free().filter(|cf| {
        cf.model.level.number() == 2
            && !cf.is_empty()
            && cf.file.is_whole()
            && cf.model.undefined().next().is_none()
    });
    let is_regular = is_regular.is_some_and(|cf| !cf.is_self_embedding());
    Some(of_grammar(document.rules()?).note(
        is_regular.then(|| {
            "its language is regular all the same, since no rule embeds itself".to_owned()
        }),
    ))
}

fn of_grammar(rules: Rules) -> Diagnostic {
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
    let place = rules.document.start_span();
    Diagnostic::new(place, format!("{} grammar", level_name(model.level.number())))
        .note(obstacle(rules).0)
        .note(reading)
        .note(
            (!tokens.is_empty()).then(|| {
                format!("taken for tokens, being in capitals and without a rule: {tokens}")
            }),
        )
}
