use sentential_render::prose::code;
use sentential_theory::machine::Kind;

use super::undefined_state::is_undefined;
use super::unproductive_nonterminal::why;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;
use crate::model::machine::automaton::Automaton;

/// The steps for a pushdown automaton's grammar, at effort 1. They are spent on every key.
const STEPS: u64 = 3_000_000;

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    match (document.automaton(), document.context_free()) {
        (Some(automaton), _) if document.file.is_whole() => {
            Vec::from_iter(of_machine(document, automaton))
        }
        (_, Some(cf)) if cf.regular.is_some() => of_definitions(cf),
        (_, Some(cf)) => Vec::from_iter(of_grammar(cf)),
        _ => Vec::new(),
    }
}

fn of_definitions(cf: ContextFree) -> Vec<Diagnostic> {
    let empty = cf.model.defined().filter(|&n| !cf.plausibly_productive()[n] && cf.file.is_whole());
    let report = |n| {
        let info = &cf.model.nonterminals[n];
        Diagnostic::new(info.span, format!("{} matches no string", cf.name(n))).about([&info.name])
    };
    empty.map(report).collect()
}

fn of_grammar(cf: ContextFree) -> Option<Diagnostic> {
    let start = cf.grammar.start();
    let info = &cf.model.nonterminals[start];
    if cf.plausibly_productive()[start] {
        let headline = "the language is empty: in each sentence, something comes after `EOF`";
        let diagnostic = Diagnostic::new(info.span, headline).about([&info.name]);
        return reads_past_the_end(cf)
            .then(|| diagnostic.help("`EOF` holds only at the end of the input"));
    }
    let headline =
        format!("the language is empty: the start symbol {} derives no sentence", cf.name(start));
    let diagnostic = Diagnostic::new(info.span, headline).about([&info.name]).note(why(cf, start));
    Some(diagnostic.help("add a base case: an alternative with only terminals, or ε"))
}

fn reads_past_the_end(cf: ContextFree) -> bool {
    cf.file.recogniser.is_some()
        && cf.file.is_whole()
        && cf.model.undefined().next().is_none()
        && !cf.is_empty()
        && matches!(cf.filtered(), Ok(Some(filtered)) if filtered.grammar.size() == 0)
}

fn of_machine(document: &Document, automaton: &Automaton) -> Option<Diagnostic> {
    let machine = &automaton.machine;
    // A mistyped state is reported by itself.
    if automaton.states().any(|state| is_undefined(automaton, state)) {
        return None;
    }
    let [_, alive] = machine.nfa().useful();
    let by_stack = matches!(machine.kind, Kind::Pushdown { by_empty_stack: true, .. });
    if !by_stack && machine.starts.iter().all(|&start| !alive[start]) {
        let headline = "the language is empty: no moves lead from the start to a final state";
        let diagnostic = Diagnostic::new(document.start_span(), headline);
        return Some(diagnostic.help("mark a final state with `%final`, or with `*` in a table"));
    }
    let Kind::Pushdown { bottom, .. } = machine.kind else { return None };
    let (grammar, _) = machine.pushdown_grammar(&mut document.budget(STEPS)).ok()?;
    if grammar.size() > 0 {
        return None;
    }
    let headline = if by_stack {
        "the language is empty: no run empties the stack"
    } else {
        "the language is empty: the stack lets no run reach a final state"
    };
    let diagnostic = Diagnostic::new(document.start_span(), headline);
    let stacked: rustc_hash::FxHashSet<_> =
        machine.moves.iter().flat_map(|step| step.write.iter().copied()).chain(bottom).collect();
    for (step, &span) in machine.moves.iter().zip(&automaton.move_spans) {
        if let Some(top) = step.pop.filter(|top| !stacked.contains(top)) {
            let top = code(&automaton.letters[top.index()].text);
            return Some(
                diagnostic
                    .related(span, format!("this pops {top}, which is never on the stack"))
                    .help("a move is `δ(state, input, top of the stack) = (state, pushed)`"),
            );
        }
    }
    Some(diagnostic.help("`sentential parse` shows how far the run on a sentence gets"))
}
