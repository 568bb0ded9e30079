//! Brings a language into the shape that JFLAP's files can hold.

use indexmap::IndexSet;
use sentential_syntax::Format;
use sentential_syntax::ast::Notation;
use sentential_syntax::plain::{Plain, PlainGrammar, PlainSymbol};
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::machine::{Kind, Move};
use sentential_theory::regex::{Expressions, Id, Node};
use sentential_theory::{Nonterminal, Symbol};

use super::finite::{Construction, finite_automaton};
use super::pushdown::with_acceptance;
use crate::language::of_file::grammar_of;
use crate::language::productions::CONVERSION_STEPS;
use crate::model::definitions::Definitions;
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

pub(super) fn to_jff(document: &Document) -> Result<String, Refusal> {
    let content = match (document.automaton(), document.definitions()) {
        (Some(automaton), _) => with_one_start(automaton.named.clone())?.plain()?,
        (_, Some(definitions)) => Plain::Expression(plain_expression(document, definitions)?),
        _ => Plain::Grammar(plain_grammar(document)?),
    };
    let format = Format::of_extension("jff").expect("it is in the table");
    format.write(&content).map_err(Refusal::Unsuitable)
}

/// JFLAP has one start state, starts every stack with one symbol, and accepts by final state.
fn with_one_start(mut named: NamedMachine) -> Result<NamedMachine, Refusal> {
    let has_one_start = named.machine.starts.len() == 1;
    match named.machine.kind {
        Kind::Pushdown { bottom: Some(_), by_empty_stack: false }
        | Kind::Finite
        | Kind::Turing { .. }
            if has_one_start =>
        {
            Ok(named)
        }
        Kind::Pushdown { .. } => Ok(with_acceptance(named, false)),
        Kind::Turing { .. } => {
            Err(Refusal::Unsuitable("JFLAP's Turing machines have one start state".to_owned()))
        }
        Kind::Finite => {
            let start = named.states.add("start".to_owned());
            for to in std::mem::replace(&mut named.machine.starts, vec![start]) {
                named.machine.moves.push(Move::stack(start, None, None, to, Vec::new()));
            }
            named.machine.accepting.push(false);
            Ok(named)
        }
    }
}

fn plain_grammar(document: &Document) -> Result<PlainGrammar, Refusal> {
    let mut language = grammar_of(document)?.disjoint().without_classes()?;
    language
        .productions
        .sort_by_key(|production| production.head[..] != [Symbol::N(language.start)]);
    let symbols = language.productions.iter().flat_map(|p| p.head.iter().chain(&p.body));
    let used: IndexSet<Nonterminal> = symbols.filter_map(|symbol| symbol.nonterminal()).collect();
    let plain = |symbol: &Symbol| match symbol {
        Symbol::N(n) => PlainSymbol::Nonterminal(used.get_index_of(n).unwrap_or(0)),
        Symbol::T(t) => PlainSymbol::Terminal(language.letters[t.index()].text.clone()),
    };
    let sides = |p: &Rewriting| [&p.head, &p.body].map(|side| side.iter().map(plain).collect());
    Ok(PlainGrammar {
        nonterminals: used.iter().map(|n| language.names[n.index()].clone()).collect(),
        productions: language.productions.iter().map(sides).collect(),
    })
}

/// The user's own expression if JFLAP has its operators, and else one from the minimal DFA.
fn plain_expression(document: &Document, definitions: Definitions) -> Result<String, Refusal> {
    let minimal = finite_automaton(document, Construction::Minimal, None)?;
    let Some(rule) = definitions.start_rule() else {
        return Err(Refusal::Unsuitable("the file has no expression".to_owned()));
    };
    let regular = definitions.regular;
    let is_plain = document.file.notation == Notation::Textbook
        && regular.automata.is_empty()
        && regular.uses[rule].is_empty();
    let mut expressions = regular.expressions.clone();
    let id = match regular.definitions[rule].filter(|_| is_plain) {
        Some(id) => id,
        None => expressions.of_automaton(
            &minimal.machine.nfa(),
            &mut document.budget(CONVERSION_STEPS),
            |_, _, _| {},
        )?,
    };
    spelled(&expressions, id, &minimal, 0)
}

/// JFLAP has only `+`, `*`, brackets and `!` for ε.
fn spelled(
    expressions: &Expressions,
    id: Id,
    named: &NamedMachine,
    depth: usize,
) -> Result<String, Refusal> {
    let all = |parts: &[Id]| {
        parts
            .iter()
            .map(|&part| spelled(expressions, part, named, depth + 1))
            .collect::<Result<Vec<_>, _>>()
    };
    let choice = |parts: Vec<String>| {
        if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join("+")) }
    };
    let text = match &expressions[id] {
        _ if depth > 200 => String::new(),
        Node::Set(terminals) => {
            let members = terminals
                .iter()
                .map(|&t| named.members(t))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
            if members.is_empty() || members.iter().any(|text| "()+*! ".contains(text.as_str())) {
                String::new()
            } else {
                choice(members)
            }
        }
        Node::Concat(parts) if parts.is_empty() => "!".to_owned(),
        Node::Concat(parts) => all(parts)?.concat(),
        Node::Union(parts) => choice(all(parts)?),
        &Node::Repeat { inner, min, max } => {
            let once = all(&[inner])?.concat();
            let rest = max.map_or(
                if once.chars().count() == 1
                    || matches!(expressions[inner], Node::Set(_) | Node::Union(_))
                {
                    format!("{once}*")
                } else {
                    format!("({once})*")
                },
                |max| format!("({once}+!)").repeat((max - min) as usize),
            );
            once.repeat(min as usize) + &rest
        }
        _ => String::new(),
    };
    Some(text).filter(|text| (1..100_000).contains(&text.len())).ok_or_else(|| {
        Refusal::Unsuitable(
            "JFLAP's expressions have no ∅, no escapes and no counts, so it cannot hold this one; \
             convert it to a DFA first"
                .to_owned(),
        )
    })
}
