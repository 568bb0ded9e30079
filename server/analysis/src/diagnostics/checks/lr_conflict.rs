use indexmap::IndexMap;
use sentential_render::prose::{code, counted};
use sentential_syntax::Span;
use sentential_syntax::ast::DirectiveKind;
use sentential_theory::lr::{Conflict, Item, Parting};
use sentential_theory::precedence::Table;
use sentential_theory::{ProductionId, Symbol, TerminalSet};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::lr_causes::{Cause, Causes};
use crate::diagnostics::policy::claims;
use crate::model::document::Document;
use crate::model::grammar::facts::ContextFree;
use crate::model::grammar::verdict::LrKind;
use crate::model::settings::Requirement;

/// The most pairs of actions whose conflicts are reported.
const MAX_SHOWN: usize = 50;
/// The steps for the example of one conflict, at effort 1.
const STEPS: u64 = 1_000_000;

/// The cells in which one reduction meets one rival, for one kind of cause.
struct Group {
    first: Parting,
    cause: Cause,
    lookaheads: TerminalSet,
    states: rustc_hash::FxHashSet<usize>,
}

fn by_cause(cells: Vec<(Parting, Cause)>) -> impl Iterator<Item = Group> {
    let mut groups: IndexMap<_, Group> = IndexMap::new();
    for (cell, cause) in cells {
        let group = groups.entry(std::mem::discriminant(&cause)).or_insert_with(|| Group {
            first: cell,
            cause,
            lookaheads: TerminalSet::default(),
            states: Default::default(),
        });
        group.lookaheads.insert(cell.lookahead);
        group.states.insert(cell.state);
    }
    groups.into_values()
}

/// The strictest table that is required.
fn kind(document: &Document) -> LrKind {
    let claims = claims(document);
    let kinds = [
        (Requirement::Slr1, LrKind::Slr1),
        (Requirement::Lalr1, LrKind::Lalr1),
        (Requirement::Lr1, LrKind::MinimalLr1),
    ];
    kinds
        .into_iter()
        .find(|kind| claims.iter().any(|claim| claim.0 == kind.0))
        .map_or(LrKind::Lalr1, |kind| kind.1)
}

/// The number in a directive, and its place.
type Stated = (usize, Span);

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
    for conflict in cf.table(kind(cf.document)).ok()?.conflicts() {
        cells[usize::from(conflict.rival.is_some())]
            .entry((conflict.state, conflict.rival.map(|_| conflict.reduce)))
            .or_default()
            .add_all(&conflict.lookaheads);
    }
    Some([0, 1].map(|i| (cells[i].values().map(TerminalSet::len).sum(), stated[i])))
}

fn is_expected((count, stated): (usize, Option<(usize, Span)>)) -> bool {
    count == stated.map_or(0, |stated| stated.0)
}

/// Whether the file acknowledges every conflict, and so every ambiguity.
pub(crate) fn all_are_expected(cf: ContextFree) -> bool {
    expectations(cf).is_some_and(|both| both.into_iter().all(is_expected))
}

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let (cf, kind) = (document.context_free()?, kind(document));
    let Ok(table) = cf.table(kind) else {
        let diagnostic = Diagnostic::new(
            cf.model.nonterminals[cf.model.start].span,
            format!(
                "the {} table is too large to build within the budget, so its conflicts are \
                 unknown",
                kind.name()
            ),
        );
        return Some(vec![diagnostic.help(
            "`--effort` raises the budget; a table this large usually comes from an ambiguous \
             grammar",
        )]);
    };
    let expected = expectations(cf).map_or([false; 2], |both| both.map(is_expected));
    let mut groups: IndexMap<_, Vec<Conflict>> = IndexMap::new();
    let unexpected =
        table.conflicts().filter(|conflict| !expected[usize::from(conflict.rival.is_some())]);
    for conflict in unexpected.take(100_000) {
        groups.entry((conflict.reduce, conflict.rival)).or_default().push(conflict);
    }
    let mut causes = Causes::new(cf, kind, table);
    let mut found = Vec::new();
    for conflicts in groups.values().take(MAX_SHOWN) {
        found.extend(by_cause(causes.of(conflicts)).map(|group| report(cf, kind, table, &group)));
    }
    if let Some(last) = found.last_mut().filter(|_| groups.len() > MAX_SHOWN) {
        last.notes.push(format!(
            "at least {} are not shown",
            counted(groups.len() - MAX_SHOWN, "more conflict")
        ));
    }
    Some(found)
}

fn report(cf: ContextFree, kind: LrKind, table: &Table, group: &Group) -> Diagnostic {
    let (automaton, conflict) = (&table.automaton, &group.first);
    let lookahead = conflict.lookahead;
    let complete =
        |id: ProductionId| Item { production: id, dot: automaton.grammar[id].body.len() as u32 };
    let shift = || {
        automaton
            .items(conflict.state)
            .find(|item| item.next(&automaton.grammar) == lookahead.map(Symbol::T))
    };
    let items = [Some(complete(conflict.reduce)), conflict.rival.map(complete).or_else(shift)];
    let action = |item: Item| match item.next(&automaton.grammar) {
        _ if item.production == automaton.accept() => "accept".to_owned(),
        next => format!(
            "{} {}",
            if next.is_some() { "shift in" } else { "reduce by" },
            code(cf.item(&automaton.grammar, item))
        ),
    };
    let own = |item: &Item| {
        (item.production != automaton.accept())
            .then(|| {
                cf.model
                    .places
                    .get(item.production.index())
                    .map(|place| (item.production, place.span))
            })
            .flatten()
    };
    let places: Vec<(ProductionId, Span)> = items.iter().flatten().filter_map(own).collect();
    let (head, span) = places
        .first()
        .map_or((cf.model.start, cf.model.nonterminals[cf.model.start].span), |&(id, span)| {
            (cf.grammar[id].head, span)
        });
    let choices: Vec<String> = items.into_iter().flatten().map(action).collect();
    let mut budget = cf.document.budget(STEPS);
    let stack = automaton
        .stack_before(
            (conflict.state, conflict.reduce, lookahead),
            &cf.reduced_sets().first,
            cf.shortest(),
            &mut budget,
        )
        .ok();
    let example = stack.and_then(|stack| {
        let input = code(cf.sentence(&cf.shortest().sentence(cf.grammar, &stack)?));
        let place = if stack.is_empty() {
            "at the very start".to_owned()
        } else {
            format!("after {input}, read as {}", code(cf.phrase(&stack)))
        };
        Some(format!("it comes up {place}, with {} next", cf.lookahead(lookahead)))
    });
    let (cause, help) = explanation(cf, &group.cause);
    let what = if conflict.rival.is_some() { "reduce/reduce" } else { "shift/reduce" };
    let diagnostic = Diagnostic::new(
        span,
        format!(
            "{} {what} conflict on {}: {}",
            kind.name(),
            cf.lookahead(lookahead),
            choices.join(", or ")
        ),
    )
    .about([&cf.model.owner(head).name])
    .note(example)
    .note(cause)
    .note((group.lookaheads.len() > 1 || group.states.len() > 1).then(|| {
        format!(
            "the same choice is open on {}, in {}",
            cf.lookaheads(&group.lookaheads),
            counted(group.states.len(), "state")
        )
    }))
    .help(help);
    places
        .iter()
        .skip(1)
        .filter(|place| place.1 != span)
        .fold(diagnostic, |diagnostic, place| diagnostic.related(place.1, "the other choice"))
}

/// The cause in words, and the way out.
fn explanation(cf: ContextFree, cause: &Cause) -> (String, &'static str) {
    let more_lookahead = "put off the choice: write the reduced rule out where it is used, so \
                          that both go on together for longer";
    match cause {
        Cause::FollowSets => (
            "the cause is SLR's FOLLOW sets: the lookahead can follow the rule, but not here"
                .to_owned(),
            "an LALR(1) parser has no conflict here",
        ),
        Cause::MergedStates => (
            "the cause is LALR's merging of states that LR(1) keeps apart".to_owned(),
            "use an LR(1) or IELR parser, or put one of the two rules in the place of its uses",
        ),
        Cause::TooLittleLookahead => {
            let enough = match cf.least_k() {
                (_, Ok(Some(k))) if k > 1 => format!(", and {k} tokens decide"),
                _ => String::new(),
            };
            (
                format!("the cause is too little lookahead: the grammar is unambiguous{enough}"),
                more_lookahead,
            )
        }
        Cause::Ambiguity(witness) => {
            let [one, other] = cf.bracketed(&witness.phrases).map(code);
            let cause = format!(
                "the cause is a real ambiguity: {} has two trees, with {one} or with {other}",
                code(cf.sentence(&witness.sentence))
            );
            (cause, "no lookahead can settle it; declare precedence, or change the rules")
        }
        Cause::NoAmbiguityFound => (
            "no ambiguity was found behind it, so the cause may be too little lookahead".to_owned(),
            more_lookahead,
        ),
    }
}
