//! What `show` and the editor's preview can display.

use sentential_render::Page;
use sentential_render::prose::counted;
use sentential_theory::Nonterminal;

use super::pumping::pumping_page;
use crate::commands::convert::finite::{Construction, finite_automaton};
use crate::language::outcome::Detail;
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
    Ll1Table,
    LrTable,
    LrAutomaton,
    Railroad,
    Dependencies,
    Tree,
    Witness,
    Nfa,
    Glushkov,
    Dfa,
    MinDfa,
    Diagram,
    Pumping,
    Report,
}

impl View {
    /// Each with its name and its title.
    pub const ALL: &[(View, &str, &str)] = &[
        (Self::Sets, "sets", "FIRST and FOLLOW"),
        (Self::Ll1Table, "ll1-table", "LL(1) table"),
        (Self::LrTable, "lr-table", "ACTION and GOTO tables"),
        (Self::LrAutomaton, "lr-automaton", "LR automaton"),
        (Self::Railroad, "railroad", "Railroad diagrams"),
        (Self::Dependencies, "dependencies", "Which rule uses which"),
        (Self::Tree, "tree", "The trees of a sentence"),
        (Self::Witness, "witness", "Ambiguity"),
        (Self::Nfa, "nfa", "NFA, by Thompson's construction"),
        (Self::Glushkov, "glushkov", "NFA, by Glushkov's construction"),
        (Self::Dfa, "dfa", "DFA, by the subset construction"),
        (Self::MinDfa, "min-dfa", "Minimal DFA"),
        (Self::Diagram, "diagram", "State diagram"),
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
        View::Pumping => pumping_page(document, needed_sentence(request)?),
        View::Diagram if let Some(automaton) = document.automaton() => {
            let rule = request.offset.and_then(|offset| document.file.rule_at(offset));
            let name = rule.map(|(index, _)| document.file.rule_name(index));
            Ok(automaton.page(name.and_then(|name| automaton.state_named(name))))
        }
        View::Nfa => automaton_view(document, Construction::Thompson, request),
        View::Glushkov => automaton_view(document, Construction::Glushkov, request),
        View::Dfa => automaton_view(document, Construction::Subsets, request),
        View::MinDfa | View::Diagram => automaton_view(document, Construction::Minimal, request),
        _ => grammar_view(document, view, request),
    }
}

fn automaton_view(
    document: &Document,
    construction: Construction,
    request: &Request,
) -> Result<Page, Refusal> {
    let mut page = Page::default();
    let named = finite_automaton(document, construction, request.steps.then_some(&mut page))?;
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
        View::Sets => cf()?.sets_table(&near),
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
