//! What `%require`, the settings and `%expect` ask of a file.

use indexmap::IndexMap;
use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::{HeldTo, Span};
use sentential_theory::precedence::Table;
use sentential_theory::{ProductionId, TerminalSet};

use crate::model::grammar::lr_kind::LrKind;
use crate::model::grammar::view::ContextFree;
use crate::model::input::Input;
use crate::model::settings::Requirement;

/// A requirement, and the `%require` argument that asks for it, if one does.
pub(crate) type Claim = (Requirement, Option<Span>);

/// The strictest table that is required, or else the one that the file's parser has.
pub(crate) fn required_table(cf: ContextFree) -> LrKind {
    let claims = claims(cf.input);
    let kinds = [
        (Requirement::Slr1, LrKind::Slr1),
        (Requirement::Lalr1, LrKind::Lalr1),
        (Requirement::Lr1, LrKind::MinimalLr1),
    ];
    let required = kinds.into_iter().find(|kind| claims.iter().any(|claim| claim.0 == kind.0));
    required.map_or(cf.generated_kind(), |kind| kind.1)
}

/// For yacc, accepting is the shift of the end of input.
pub(crate) fn is_reduce_reduce(
    cf: ContextFree,
    table: &Table,
    reduce: ProductionId,
    rival: Option<ProductionId>,
) -> bool {
    rival.is_some()
        && (reduce != table.automaton.accept() || cf.input.format.held_to != HeldTo::Lalr1)
}

/// The number in a directive, and its place.
pub(crate) type Stated = (usize, Span);

/// For shift/reduce and for reduce/reduce conflicts: how many there are, counted as Bison does, and
/// the `%expect` or `%expect-rr` about them.
pub(crate) fn expectations(cf: ContextFree) -> Option<[(usize, Option<Stated>); 2]> {
    let stated = [DirectiveKind::Expect, DirectiveKind::ExpectRr].map(|kind| {
        cf.file
            .directives_of(kind)
            .last()
            .and_then(|directive| Some((directive.arguments[0].text.parse().ok()?, directive.span)))
    });
    stated.iter().flatten().next()?;
    let mut cells: [IndexMap<_, TerminalSet>; 2] = Default::default();
    let cf = cf.as_generated();
    let table = cf.table(required_table(cf)).ok()?;
    for conflict in table.conflicts() {
        let is_among_reductions = is_reduce_reduce(cf, table, conflict.reduce, conflict.rival);
        cells[usize::from(is_among_reductions)]
            .entry((conflict.state, is_among_reductions.then_some(conflict.reduce)))
            .or_default()
            .add_all(&conflict.lookaheads);
    }
    Some([0, 1].map(|i| (cells[i].values().map(TerminalSet::len).sum(), stated[i])))
}

pub(crate) fn is_expected((count, stated): (usize, Option<(usize, Span)>)) -> bool {
    count == stated.map_or(0, |stated| stated.0)
}

/// Whether the file acknowledges every conflict, and so every ambiguity.
pub(crate) fn all_are_expected(cf: ContextFree) -> bool {
    expectations(cf).is_some_and(|both| both.into_iter().all(is_expected))
}

/// The file's own, and then those of the settings that it does not have.
pub(crate) fn claims(input: &Input) -> Vec<Claim> {
    let arguments =
        input.file.directives_of(DirectiveKind::Require).flat_map(|directive| &directive.arguments);
    let mut claims: Vec<Claim> = arguments
        .filter_map(|argument| Some((argument.text.parse().ok()?, Some(argument.span))))
        .collect();
    for &requirement in &input.settings.require {
        if claims.iter().all(|claim| claim.0 != requirement) {
            claims.push((requirement, None));
        }
    }
    claims
}
