//! The same language as a file of another kind, with the working.

use sentential_render::Page;
use sentential_syntax::ast::FileKind;
use sentential_theory::machine::Kind;

use super::automata::automaton_for;
use super::codegen::source::parser_source;
use super::expression::expression_by;
use super::finite::{Construction, finite_automaton};
use super::jff::to_jff;
use super::kinds::{Approach, Target};
use super::pushdown::to_pushdown;
use super::triples::by_triples;
use super::turing::to_turing;
use crate::language::compare::read_back;
use crate::language::of_file::{grammar_of, language_of};
use crate::language::productions::CONVERSION_STEPS;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// The text of the new file. With `working`, each step on the way is added to that page.
pub fn convert_to(
    document: &Document,
    target: Target,
    approach: Approach,
    working: Option<&mut Page>,
) -> Result<String, Refusal> {
    document.ensure_convertible()?;
    if approach == Approach::Kleene && target != Target::Rx {
        return Err(Refusal::Unsuitable(
            "Kleene's method makes only a regular expression".to_owned(),
        ));
    }
    let (text, kind) = match target {
        Target::ParserPython => return parser_source(document, false),
        Target::ParserRust => return parser_source(document, true),
        Target::Jff => return to_jff(document),
        Target::Cfg => (to_grammar(document, approach, working)?, FileKind::Grammar),
        Target::Rx => (expression_by(document, approach, working)?, FileKind::Regular),
        Target::Nfa | Target::NfaNoEpsilon | Target::Dfa | Target::TotalDfa | Target::MinDfa => {
            (automaton_for(document, target, approach, working)?.text()?, FileKind::Machine)
        }
        Target::Pda => (to_pushdown(document, None, working)?, FileKind::Machine),
        Target::PdaFinalState => (to_pushdown(document, Some(false), working)?, FileKind::Machine),
        Target::PdaEmptyStack => (to_pushdown(document, Some(true), working)?, FileKind::Machine),
        Target::Lba | Target::Tm => {
            (to_turing(document, target == Target::Lba, working)?, FileKind::Machine)
        }
    };
    read_back(document, text, kind, language_of(document)?)
}

fn to_grammar(
    document: &Document,
    approach: Approach,
    working: Option<&mut Page>,
) -> Result<String, Refusal> {
    let budget = &mut document.budget(CONVERSION_STEPS);
    let is_textbook = approach == Approach::Textbook;
    let language = match document.automaton() {
        Some(automaton)
            if is_textbook && matches!(automaton.machine.kind, Kind::Pushdown { .. }) =>
        {
            by_triples(automaton, working, budget)?
        }
        None if document.regular().is_some()
            || document.level() == Some(3) && document.pattern().is_some() =>
        {
            let minimal = finite_automaton(document, Construction::Minimal, working)?;
            minimal.grammar(budget)?.read_by_characters()
        }
        automaton => {
            let how = automaton.map(|automaton| grammar_construction(automaton.machine.kind));
            if let Some((page, how)) =
                working.zip(how.or(document.pattern().map(|_| BY_MESSENGERS)))
            {
                page.text(how);
            }
            grammar_of(document)?
        }
    };
    Ok(if is_textbook { language.as_bare_grammar() } else { language.as_grammar() })
}

const BY_MESSENGERS: &str = "`First` writes a variable's letters one by one. For each, `Send` goes \
                             to the right and writes it at every `Copy`. At last `Sweep` removes the \
                             marks from the left; it cannot pass a letter that is still on its way.";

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
