//! What `show` and the editor's preview can display.

use sentential_render::prose::counted;
use sentential_render::{Block, Page};
use sentential_theory::Nonterminal;

use super::nerode::classes_page;
use super::pumping::pumping_page;
use super::refutation::{Lemma, refutation_page};
use super::run::run_page;
use super::tables::fits;
use crate::commands::convert::automata::automaton_for;
use crate::commands::convert::finite::{Construction, finite_automaton};
use crate::commands::convert::given::given_automaton;
use crate::commands::convert::kinds::{Approach, Target};
use crate::commands::convert::subsets::closures_table;
use crate::language::outcome::Detail;
use crate::language::productions::CONVERSION_STEPS;
use crate::language::trial::Trial;
use crate::model::document::Document;
use crate::model::grammar::lr_kind::LrKind;
use crate::model::grammar::view::{ContextFree, Rules};
use crate::model::refusal::Refusal;

/// The most rules in a railroad diagram, and in a table of the preview.
const MAX_RULES: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Sets,
    First,
    Follow,
    Ll1Table,
    LlkTable,
    LrTable,
    LrAutomaton,
    Railroad,
    Dependencies,
    Tree,
    Witness,
    Nfa,
    Glushkov,
    Closures,
    NfaNoEpsilon,
    Dfa,
    TotalDfa,
    MinDfa,
    NerodeClasses,
    Diagram,
    Run,
    Pumping,
    Report,
}

impl View {
    /// Each with its name and its title.
    pub const ALL: &[(View, &str, &str)] = &[
        (Self::Sets, "sets", "FIRST and FOLLOW"),
        (Self::First, "first", "FIRST of any symbols, and why"),
        (Self::Follow, "follow", "FOLLOW of a nonterminal, and why"),
        (Self::Ll1Table, "ll1-table", "LL(1) table"),
        (Self::LlkTable, "llk-table", "LL(k) table"),
        (Self::LrTable, "lr-table", "ACTION and GOTO tables"),
        (Self::LrAutomaton, "lr-automaton", "LR automaton"),
        (Self::Railroad, "railroad", "Railroad diagrams"),
        (Self::Dependencies, "dependencies", "Which rule uses which"),
        (Self::Tree, "tree", "The trees of a sentence"),
        (Self::Witness, "witness", "Ambiguity"),
        (Self::Nfa, "nfa", "NFA, by Thompson's construction"),
        (Self::Glushkov, "glushkov", "NFA, by Glushkov's construction"),
        (Self::Closures, "closures", "ε-closures"),
        (Self::NfaNoEpsilon, "nfa-no-epsilon", "NFA without ε-moves"),
        (Self::Dfa, "dfa", "DFA, by the subset construction"),
        (Self::TotalDfa, "total-dfa", "DFA with every move"),
        (Self::MinDfa, "min-dfa", "Minimal DFA"),
        (Self::NerodeClasses, "nerode-classes", "Myhill–Nerode classes"),
        (Self::Diagram, "diagram", "State diagram"),
        (Self::Run, "run", "All runs on a sentence"),
        (Self::Pumping, "pumping", "A sentence split for pumping"),
        (Self::Report, "report", "All of it"),
    ];
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub sentence: Option<String>,
    /// The place to draw around, where not all can be drawn.
    pub offset: Option<usize>,
    pub lr: Option<LrKind>,
    pub steps: bool,
    pub approach: Approach,
    /// The k of an LL(k) table.
    pub lookahead: Option<usize>,
    /// A pumping length that is to be refuted.
    pub length: Option<usize>,
    pub lemma: Option<Lemma>,
}

fn centre(document: &Document, rules: Rules, request: &Request) -> Nonterminal {
    let index = request.offset.map(|offset| {
        document.file.rules.partition_point(|rule| rule.span.start <= offset).saturating_sub(1)
    });
    index
        .and_then(|index| {
            rules.model.defined().find(|&n| rules.model.nonterminals[n].rules.contains(&index))
        })
        .unwrap_or(rules.model.start)
}

/// The lexer's rules, if the request is about one or there are no others.
fn level_to_draw<'a>(document: &Document, rules: Rules<'a>, request: &Request) -> Rules<'a> {
    let Some(lexer) = rules.token_level() else { return rules };
    let at = request.offset.and_then(|offset| document.file.rule_at(offset));
    let is_lexical =
        |index| lexer.model.defined().any(|n| lexer.model.nonterminals[n].rules.contains(&index));
    if rules.model.defined().next().is_none() || at.is_some_and(|(index, _)| is_lexical(index)) {
        lexer
    } else {
        rules
    }
}

/// Says so if the page is not about all that the file has.
fn with_scope(mut page: Page, cf: ContextFree) -> Page {
    if let Some(remark) = cf.scope_remark() {
        page.text(remark);
    }
    page
}

fn needed_sentence(request: &Request) -> Result<&str, Refusal> {
    request
        .sentence
        .as_deref()
        .ok_or_else(|| Refusal::Unsuitable("this needs a sentence".to_owned()))
}

/// One table or picture. A report is made of several, in `report.rs`.
pub(super) fn single_view(
    document: &Document,
    view: View,
    request: &Request,
) -> Result<Page, Refusal> {
    match view {
        View::Tree => {
            let mut trial = Trial::new(document)?;
            let sentence = needed_sentence(request)?;
            Ok(trial.run(sentence, Detail { trees: 2, ..Detail::default() }).into_page(sentence))
        }
        View::Pumping => match (request.length, request.lemma) {
            (Some(length), lemma) => {
                refutation_page(document, needed_sentence(request)?, length, lemma)
            }
            (None, Some(_)) => {
                Err(Refusal::Unsuitable("a lemma needs a length to refute".to_owned()))
            }
            (None, None) => pumping_page(document, needed_sentence(request)?),
        },
        View::Run => run_page(document, needed_sentence(request)?),
        View::NerodeClasses => classes_page(document),
        View::Closures => closures_page(document),
        View::Diagram if let Some(automaton) = document.automaton() => {
            let rule = request.offset.and_then(|offset| document.file.rule_at(offset));
            let name = rule.map(|(index, _)| document.file.rule_name(index));
            Ok(automaton.page(name.and_then(|name| automaton.state_named(name))))
        }
        View::Nfa
        | View::Glushkov
        | View::NfaNoEpsilon
        | View::Dfa
        | View::TotalDfa
        | View::MinDfa
        | View::Diagram => automaton_view(document, view, request),
        _ => grammar_view(document, view, request),
    }
}

fn closures_page(document: &Document) -> Result<Page, Refusal> {
    let budget = &mut document.budget(CONVERSION_STEPS);
    let mut page = Page::default();
    // The states of any other file's automaton mean nothing until it is shown.
    let named =
        given_automaton(document, document.automaton().is_none().then_some(&mut page), budget)?;
    fits(named.states.len(), named.states.len())?;
    page.add(Block::Table(closures_table(&named, budget)?));
    Ok(page)
}

fn automaton_view(document: &Document, view: View, request: &Request) -> Result<Page, Refusal> {
    let mut page = Page::default();
    let working = request.steps.then_some(&mut page);
    let target = match view {
        View::Nfa | View::Glushkov => Target::Nfa,
        View::NfaNoEpsilon => Target::NfaNoEpsilon,
        View::Dfa => Target::Dfa,
        View::TotalDfa => Target::TotalDfa,
        _ => Target::MinDfa,
    };
    let named = match (view, request.approach) {
        (View::Nfa, Approach::Compact) => {
            finite_automaton(document, Construction::Thompson, working)?
        }
        (View::Glushkov, _) => finite_automaton(document, Construction::Glushkov, working)?,
        (_, approach) => automaton_for(document, target, approach, working)?,
    };
    if !page.0.is_empty() {
        page.heading("Result");
    }
    page.append(named.page(None));
    Ok(page)
}

fn grammar_view(document: &Document, view: View, request: &Request) -> Result<Page, Refusal> {
    let needs = |what: &str| Refusal::Unsuitable(format!("this needs {what}"));
    let rules = document.rules().ok_or_else(|| needs("a grammar"))?;
    let rules =
        if view == View::Railroad { level_to_draw(document, rules, request) } else { rules };
    let cf = || rules.context_free().ok_or_else(|| needs("a context-free grammar"));
    let centre = centre(document, rules, request);
    let lr = request.lr.unwrap_or(LrKind::Lalr1);
    let most =
        if request.offset.is_some() || view == View::Railroad { MAX_RULES } else { usize::MAX };
    let near = rules.around(centre, most);
    let mut page = match view {
        View::Sets => {
            let mut page =
                if request.steps { cf()?.sets_by_rounds(&near)? } else { Page::default() };
            page.append(cf()?.sets_table(&near));
            page
        }
        View::First => {
            return cf()?
                .first_page(request.sentence.as_ref().ok_or_else(|| needs("some symbols"))?);
        }
        View::Follow => {
            return cf()?
                .follow_page(request.sentence.as_ref().ok_or_else(|| needs("a nonterminal"))?);
        }
        View::LlkTable => {
            return Ok(with_scope(cf()?.llk_table(request.lookahead.unwrap_or(2))?, cf()?));
        }
        View::Ll1Table => with_scope(cf()?.ll1_table(&near)?, cf()?),
        View::Railroad => rules.railroad(&near),
        View::LrTable => return Ok(with_scope(cf()?.lr_table(lr)?, cf()?)),
        View::LrAutomaton => return Ok(with_scope(cf()?.lr_automaton(lr, centre)?, cf()?)),
        View::Dependencies => return Ok(rules.dependencies(centre)),
        _ => return Ok(cf()?.witness_page(1)),
    };
    let left_out = rules.model.defined().count() - near.len();
    if left_out > 0 {
        page.text(format!(
            "This is the part from {} on; {} left out.",
            rules.name(near[0]),
            counted(left_out, "rule")
        ));
    }
    Ok(page)
}
