use indexmap::IndexMap;
use sentential_render::prose::{code, counted, shortened};
use sentential_syntax::Span;
use sentential_syntax::ast::ItemKind;
use sentential_theory::lr::{self, Conflict, Item, Parting};
use sentential_theory::precedence::Table;
use sentential_theory::{ProductionId, StateId, Symbol, TerminalSet};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::essence;
use crate::diagnostics::lr_causes::{Cause, Causes};
use crate::diagnostics::requirements::{
    expectations, is_expected, is_reduce_reduce, required_table,
};
use crate::model::grammar::lr_kind::LrKind;
use crate::model::grammar::view::ContextFree;

/// The most pairs of actions whose conflicts are reported.
const MAX_SHOWN: usize = 50;
/// The steps for the example of one conflict, at effort 1.
const STEPS: u64 = 1_000_000;

/// The cells in which one reduction meets one rival, for one kind of cause.
struct Group {
    first: Parting,
    cause: Cause,
    lookaheads: TerminalSet,
    states: rustc_hash::FxHashSet<StateId>,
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

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    let expected = expectations(cf).map_or([false; 2], |both| both.map(is_expected));
    let cf = cf.as_generated();
    let kind = required_table(cf);
    let Ok(table) = cf.table(kind) else {
        let diagnostic = Diagnostic::new(
            cf.model.nonterminals[cf.model.start].span,
            format!(
                "the {} table is too large to build within the budget, so its conflicts are \
                 unknown",
                kind.name()
            ),
        );
        return vec![diagnostic.help(
            "`--effort` raises the budget; a table this large usually comes from an ambiguous \
             grammar",
        )];
    };
    let mut groups: IndexMap<_, Vec<Conflict>> = IndexMap::new();
    let unexpected = table.conflicts().filter(|conflict| {
        !expected[usize::from(is_reduce_reduce(cf, table, conflict.reduce, conflict.rival))]
    });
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
    found
}

/// The items of the reduction and of its rival.
fn rival_items(automaton: &lr::Automaton, cell: Parting) -> Vec<Item> {
    let complete =
        |id: ProductionId| Item { production: id, dot: automaton.grammar[id].body.len() as u32 };
    let shifts = |item: &Item| item.next(&automaton.grammar) == cell.lookahead.map(Symbol::T);
    let rival = cell.rival.map(complete).or_else(|| automaton.items(cell.state).find(shifts));
    [complete(cell.reduce)].into_iter().chain(rival).collect()
}

fn action_text(cf: ContextFree, automaton: &lr::Automaton, item: Item) -> String {
    if item.production == automaton.accept() {
        return "accept".to_owned();
    }
    let head = &cf.model.nonterminals[automaton.grammar[item.production].head];
    if head.is_derived && head.label == "{…}" {
        return format!("run `{{…}}` in {}", cf.name(head.owner));
    }
    let verb = if item.next(&automaton.grammar).is_some() { "shift in" } else { "reduce by" };
    format!("{verb} {}", code(cf.item(&automaton.grammar, item)))
}

/// The shortest input that reaches the cell.
fn example(cf: ContextFree, automaton: &lr::Automaton, cell: Parting) -> Option<String> {
    let goal = (cell.state, cell.reduce, cell.lookahead);
    let budget = &mut cf.input.budget(STEPS);
    let stack =
        automaton.stack_before(goal, &cf.reduced_sets().first, cf.shortest(), budget).ok()?;
    let input = code(cf.sentence(&cf.shortest().sentence(cf.grammar, &stack)?));
    let place = if stack.is_empty() {
        "at the very start".to_owned()
    } else {
        format!("after {input}, read as {}", code(cf.phrase(&stack)))
    };
    Some(format!("it comes up {place}, with {} next", cf.lookahead(cell.lookahead)))
}

fn report(cf: ContextFree, kind: LrKind, table: &Table, group: &Group) -> Diagnostic {
    let automaton = &table.automaton;
    let conflict = group.first;
    let lookahead = conflict.lookahead;
    let items = rival_items(automaton, conflict);
    let productions =
        items.iter().map(|item| item.production).filter(|&id| id != automaton.accept());
    let places: Vec<(ProductionId, Span)> =
        productions.filter_map(|id| Some((id, cf.model.places.get(id.index())?.span))).collect();
    let (head, span) = match places.first() {
        Some(&(id, span)) => (cf.grammar[id].head, span),
        None => (cf.model.start, cf.model.nonterminals[cf.model.start].span),
    };
    let choices: Vec<String> = items.iter().map(|&item| action_text(cf, automaton, item)).collect();
    let example = example(cf, automaton, conflict);
    let (cause, help) = explanation(cf, &group.cause);
    let what = if is_reduce_reduce(cf, table, conflict.reduce, conflict.rival) {
        "reduce/reduce"
    } else {
        "shift/reduce"
    };
    let mut diagnostic = Diagnostic::new(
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
    .note(places.iter().find_map(|&(id, span)| mid_rule_action(cf, id, span)))
    .note(cf.why_unsettled(conflict.reduce, lookahead).filter(|_| conflict.rival.is_none()))
    .note((group.lookaheads.len() > 1 || group.states.len() > 1).then(|| {
        format!(
            "the same choice is open on {}, in {}",
            cf.lookaheads(&group.lookaheads),
            counted(group.states.len(), "state")
        )
    }))
    .help(help);
    if cf.input.settings.for_baseline {
        diagnostic.essences = essences(cf, automaton, group);
    }
    match places.get(1) {
        Some(&(_, other)) if other != span => diagnostic.related(other, "the other choice"),
        _ => diagnostic,
    }
}

/// One for each lookahead. Which of several items shifts it depends on the order of the rules.
fn essences(cf: ContextFree, automaton: &lr::Automaton, group: &Group) -> Vec<String> {
    let reduction = |id: ProductionId| {
        if id.index() >= cf.model.productions.len() || id == automaton.accept() {
            return "the end".to_owned();
        }
        let owner = cf.model.owner(cf.grammar[id].head);
        format!("{} -> {}", owner.name, essence::of_alternative(cf, id))
    };
    let rival = group.first.rival.map_or("a shift".to_owned(), reduction);
    let rivals = essence::of_rivals(vec![reduction(group.first.reduce), rival]);
    group
        .lookaheads
        .iter()
        .map(|next| format!("{rivals}, on {}", essence::of_lookahead(cf, next)))
        .collect()
}

/// The note for a production that stands for code in the middle of a rule.
fn mid_rule_action(cf: ContextFree, id: ProductionId, span: Span) -> Option<String> {
    cf.file
        .item_at(span.start)
        .filter(|item| item.kind == ItemKind::Action && cf.grammar[id].body.is_empty())?;
    let action = code(shortened(&cf.text_of(span), 40));
    Some(format!(
        "`{{…}}` is the action {action} in the middle of its rule; to run it, the parser must pick that rule there"
    ))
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
