use sentential_render::prose::{code, counted, listed};
use sentential_syntax::Span;
use sentential_theory::hierarchy::Level;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::{Content, Document};
use crate::model::grammar::view::{ContextFree, Rules};

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    Vec::from_iter(describe(document))
}

pub(crate) fn level_name(level: u8) -> String {
    let name = ["unrestricted", "context-sensitive", "context-free", "regular"][usize::from(level)];
    format!("type {} ({name})", level)
}

/// What keeps the grammar from the next type, and the production to blame.
pub(crate) fn level_obstacle(rules: Rules) -> (String, Option<usize>) {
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
    let span = document.start_span();
    let level = level_name(document.level()?);
    Some(match &document.content {
        Content::Unread => return None,
        Content::Grammar(_) => of_grammar(document.rules()?, span),
        Content::Regular(_) => {
            let definitions = document.definitions()?;
            let rules = definitions.rules()?;
            let dfa = rules.start_rule().and_then(|rule| definitions.dfa_of(rule)?.ok());
            let size = dfa.map_or(String::new(), |dfa| {
                format!(", with a minimal DFA of {}", counted(dfa.live_states(), "state"))
            });
            let reading = format!(
                "read in {} notation, starting from {}",
                rules.file.notation.name(),
                rules.name(rules.model.start)
            );
            Diagnostic::new(span, format!("{level}{size}")).note(reading)
        }
        Content::Pattern(pattern) => Diagnostic::new(
            span,
            match pattern.repeated() {
                Some(name) => format!("at most {level}: a pattern in which {} repeats", code(name)),
                None => format!("{level}: a pattern in which no variable repeats"),
            },
        ),
        Content::Machine(automaton) => Diagnostic {
            notes: automaton.reading(),
            ..Diagnostic::new(span, format!("{level}: a {}", automaton.kind_names().1))
        },
    })
}

/// Chomsky (1959): a grammar in which no nonterminal embeds itself has a regular language.
fn is_regular_in_disguise(cf: ContextFree) -> bool {
    let is_sound = !cf.is_empty() && cf.file.is_whole() && cf.model.undefined().next().is_none();
    cf.model.level.number() == 2 && is_sound && !cf.is_self_embedding()
}

fn of_grammar(rules: Rules, span: Span) -> Diagnostic {
    let Rules { model, file, .. } = rules;
    let alternatives = model.places.iter().filter(|place| place.alternative.is_some()).count();
    let format = rules.input.format;
    let reading = format!(
        "read {}{}: {}, {} and {}, starting from {}",
        if format.guesses() {
            format!("in {} notation", file.notation.name())
        } else {
            format!("as {}", format.name)
        },
        match rules.token_level() {
            Some(lexical) =>
                format!(", with a lexer of {}", counted(lexical.model.defined().count(), "rule")),
            None => if file.characters { ", character by character" } else { "" }.to_owned(),
        },
        counted(alternatives, "production"),
        counted(model.defined().count(), "nonterminal"),
        counted(
            model.terminals.iter().filter(|info| info.class.is_none()).count(),
            if file.characters { "literal character" } else { "terminal" }
        ),
        rules.name(model.start),
    );
    let reading = match &file.recogniser {
        Some(lexer) if lexer.start.is_none() => format!(
            "read as a lexer alone, of {}; a sentence is any row of its tokens",
            counted(lexer.token_rules.len(), "token rule")
        ),
        _ => reading,
    };
    let tokens = listed(file.assumed_tokens.iter().map(|&name| code(&file.names[name])), 8, "and");
    let is_regular = rules.context_free().is_some_and(is_regular_in_disguise);
    Diagnostic::new(span, format!("{} grammar", level_name(model.level.number())))
        .note(level_obstacle(rules).0)
        .note(reading)
        .note((!file.plain_edits.is_empty()).then(|| {
            "read as a book prints it; the action \"Write in the plain notation\" shows how"
                .to_owned()
        }))
        .note(file.plain_backslash.map(|span| {
            format!("a backslash is no escape in this file, as {} shows", code(span.of(rules.text)))
        }))
        .note(
            (!tokens.is_empty()).then(|| {
                format!("taken for tokens, being in capitals and without a rule: {tokens}")
            }),
        )
        .note(is_regular.then(|| {
            "its language is regular all the same, since no rule embeds itself".to_owned()
        }))
}
