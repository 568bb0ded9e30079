//! The same language as a file of another kind, with the working.

use sentential_render::Page;
use sentential_syntax::ast::FileKind;
use sentential_theory::machine::Kind;

use super::codegen::source::parser_source;
use super::expression::expression_of;
use super::finite::{Construction, finite_automaton};
use super::jff::to_jff;
use super::pushdown::to_pushdown;
use crate::language::compare::read_back;
use crate::language::of_file::language_of;
use crate::language::productions::CONVERSION_STEPS;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Cfg,
    Rx,
    Nfa,
    Dfa,
    MinDfa,
    Pda,
    PdaFinalState,
    PdaEmptyStack,
    Jff,
    ParserPython,
    ParserRust,
}

impl Target {
    pub const ALL: [(Target, &'static str); 11] = [
        (Self::Cfg, "cfg"),
        (Self::Rx, "rx"),
        (Self::Nfa, "nfa"),
        (Self::Dfa, "dfa"),
        (Self::MinDfa, "min-dfa"),
        (Self::Pda, "pda"),
        (Self::PdaFinalState, "pda-final-state"),
        (Self::PdaEmptyStack, "pda-empty-stack"),
        (Self::Jff, "jff"),
        (Self::ParserPython, "parser-python"),
        (Self::ParserRust, "parser-rust"),
    ];
}

/// The text of the new file. With `working`, each step on the way is added to that page.
pub fn convert_to(
    document: &Document,
    target: Target,
    working: Option<&mut Page>,
) -> Result<String, Refusal> {
    document.ensure_convertible()?;
    let automaton =
        |construction, working| finite_automaton(document, construction, working)?.text();
    let (text, kind) = match target {
        Target::ParserPython => return parser_source(document, false),
        Target::ParserRust => return parser_source(document, true),
        Target::Jff => return to_jff(document),
        Target::Cfg => (to_grammar(document, working)?, FileKind::Grammar),
        Target::Rx => (expression_of(document, working)?, FileKind::Regular),
        Target::Nfa => (automaton(Construction::Glushkov, working)?, FileKind::Machine),
        Target::Dfa => (automaton(Construction::Subsets, working)?, FileKind::Machine),
        Target::MinDfa => (automaton(Construction::Minimal, working)?, FileKind::Machine),
        Target::Pda => (to_pushdown(document, None, working)?, FileKind::Machine),
        Target::PdaFinalState => (to_pushdown(document, Some(false), working)?, FileKind::Machine),
        Target::PdaEmptyStack => (to_pushdown(document, Some(true), working)?, FileKind::Machine),
    };
    read_back(document, text, kind, language_of(document)?)
}

fn to_grammar(document: &Document, working: Option<&mut Page>) -> Result<String, Refusal> {
    let budget = &mut document.budget(CONVERSION_STEPS);
    if let Some(automaton) = document.automaton() {
        if automaton.machine.tape_count() > 1 {
            return Err(Refusal::Unsuitable(
                "a grammar is built only for a Turing machine with one tape".to_owned(),
            ));
        }
        if let Some(page) = working {
            page.text(grammar_construction(automaton.machine.kind));
        }
        return automaton.grammar(budget)?.as_grammar();
    }
    if document.is_regular_definition() {
        let minimal = finite_automaton(document, Construction::Minimal, working)?;
        return minimal.grammar(budget)?.read_by_characters().as_grammar();
    }
    language_of(document)?.as_grammar()
}

fn grammar_construction(kind: Kind) -> &'static str {
    match kind {
        Kind::Finite => {
            "Each state becomes a nonterminal, a move from p on a to q becomes `p -> a q`, and a \
             final state derives ε."
        }
        Kind::Pushdown { .. } => {
            "The machine is made to accept by empty stack. Then `p_X_q` derives what takes it from \
             p to q while X is popped, and each move gives productions for every choice of the \
             states in between. The useless ones are left out."
        }
        Kind::Turing { .. } => {
            "`Input` lays out any input, with each `Cell` holding an input symbol over a tape \
             symbol. A state stands before the cell under the head, and each move rewrites the two. \
             `Accept` then sweeps the tape, leaving only the input."
        }
    }
}
