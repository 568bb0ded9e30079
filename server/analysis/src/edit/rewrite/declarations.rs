//! What a rewrite does to precedence declarations.

use rustc_hash::FxHashSet;
use sentential_syntax::Edit;
use sentential_syntax::ast::Directive;
use sentential_theory::Grammar;

use crate::edit::text::delete;
use crate::model::grammar::view::ContextFree;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Declarations {
    /// Those that still apply to something stay.
    Kept,
    Dropped,
    /// They are dropped, because the new rules say the same.
    InRules,
}

impl Declarations {
    pub fn dropped<'a>(self, cf: ContextFree<'a>, result: &Grammar) -> Vec<&'a Directive> {
        match self {
            Declarations::Kept => obsolete(cf, result),
            _ => cf
                .file
                .directives
                .iter()
                .filter(|directive| directive.kind.is_precedence())
                .collect(),
        }
    }
}

/// The declarations that applied to some production, and apply to none that the result still has.
fn obsolete<'a>(cf: ContextFree<'a>, result: &Grammar) -> Vec<&'a Directive> {
    let declarations = cf.file.directives.iter().filter(|directive| directive.kind.is_precedence());
    if declarations.clone().next().is_none() {
        return Vec::new();
    }
    let mut before = FxHashSet::default();
    let mut after = FxHashSet::default();
    for (id, production) in cf
        .written
        .productions()
        .filter(|(_, production)| production.nonterminals().next().is_some())
    {
        let terminals = production
            .body
            .iter()
            .filter_map(|symbol| Some(cf.model.terminal(symbol.terminal()?).text.as_str()));
        let literals =
            cf.model.literals_in(id.index()).iter().map(|literal| &cf.file.names[literal.name]);
        let named = terminals
            .chain(literals)
            .chain(cf.stated_precedence(id.index()).map(|(_, name)| &cf.file.names[name]));
        before.extend(named.clone());
        after.extend(
            named.filter(|_| result.bodies(production.head).any(|body| *body == *production.body)),
        );
    }
    let within = |directive: &Directive, set: &FxHashSet<&str>| {
        directive.arguments.iter().any(|argument| set.contains(argument.text.as_str()))
    };
    declarations
        .filter(|directive| within(directive, &before) && !within(directive, &after))
        .collect()
}

/// Deletes a declaration, but for its other effect: that its bare words are terminals.
pub(crate) fn retire(cf: ContextFree, directive: &Directive) -> Edit {
    let is_needed = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && cf.model.terminals.iter().any(|info| info.label == text)
    };
    let words: Vec<&str> = directive
        .arguments
        .iter()
        .map(|argument| argument.span.of(cf.text))
        .filter(|text| is_needed(text))
        .collect();
    if words.is_empty() {
        delete(cf.text, directive.span)
    } else {
        Edit::new(
            directive.span,
            cf.input.directive_line(&format!("token {}", words.join(" "))).trim_end(),
        )
    }
}
