//! What `show` and the editor's preview can display.

use sentential_render::prose::{code, counted};
use sentential_render::{Block, Page};
use sentential_syntax::Span;
use sentential_theory::Nonterminal;

use crate::commands::convert::finite::Construction;
use crate::diagnostics::registry::Stage;
use crate::edit::rewrite::forms::Form;
use crate::language::trial::Detail;
use crate::model::document::Document;
use crate::model::grammar::facts::{ContextFree, Rules};
use crate::model::grammar::verdict::LrKind;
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

/// A report for a client to put into a page of its own.
pub struct Preview {
    pub style: String,
    pub html: String,
    /// The names in it that lead somewhere.
    pub targets: Vec<(String, Span)>,
}

impl Document {
    /// Where a name is defined.
    pub fn locate(&self, name: &str) -> Result<usize, Refusal> {
        let found = self.definitions().into_iter().find(|definition| {
            definition.name.trim_matches(['<', '>']) == name.trim_matches(['<', '>'])
        });
        found
            .map(|definition| definition.name_span.start)
            .ok_or_else(|| Refusal(format!("{} is not defined", code(name))))
    }

    fn centre(&self, rules: Rules, request: &Request) -> Nonterminal {
        let index = request.offset.map(|offset| {
            self.file.rules.partition_point(|rule| rule.span.start <= offset).saturating_sub(1)
        });
        index
            .and_then(|index| {
                rules.model.defined().find(|&n| rules.model.nonterminals[n].rules.contains(&index))
            })
            .unwrap_or(rules.model.start)
    }

    pub fn show(&self, view: View, request: &Request) -> Result<Page, Refusal> {
        let sentence = || {
            request.sentence.as_deref().ok_or_else(|| Refusal("this needs a sentence".to_owned()))
        };
        match view {
            View::Report => return Ok(self.report(request)),
            View::Tree => {
                return Ok(self
                    .trial()?
                    .run(sentence()?, Detail { trees: 2, ..Detail::default() })
                    .into_page(sentence()?));
            }
            View::Pumping => return self.pumping(sentence()?),
            View::Diagram if let Some(automaton) = &self.automaton => {
                let centre =
                    request.offset.and_then(|offset| self.rule_at(offset)).and_then(|(rule, _)| {
                        automaton.states.iter().position(|name| name == self.rule_name(rule))
                    });
                return Ok(automaton.page(centre));
            }
            View::Nfa | View::Glushkov | View::Dfa | View::MinDfa | View::Diagram => {
                let forms = [
                    (View::Nfa, Construction::Thompson),
                    (View::Glushkov, Construction::Glushkov),
                    (View::Dfa, Construction::Subsets),
                ];
                let mut page = Page::default();
                let named = self.finite(
                    forms
                        .into_iter()
                        .find(|entry| entry.0 == view)
                        .map_or(Construction::Minimal, |entry| entry.1),
                    request.steps.then_some(&mut page),
                )?;
                (!page.0.is_empty()).then(|| page.heading("Result"));
                page.append(named.page(None));
                return Ok(page);
            }
            _ => {}
        }
        let rules = self.rules().ok_or_else(|| Refusal("this needs a grammar".to_owned()))?;
        let cf = || {
            self.context_free()
                .ok_or_else(|| Refusal("this needs a context-free grammar".to_owned()))
        };
        let (centre, lr) = (self.centre(rules, request), request.lr.unwrap_or(LrKind::Lalr1));
        let near = rules.around(
            centre,
            if request.offset.is_some() || view == View::Railroad { MAX_RULES } else { usize::MAX },
        );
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
        (left_out > 0).then(|| {
            page.text(format!(
                "This is the part from {} on; {} left out.",
                rules.name(near[0]),
                counted(left_out, "rule")
            ))
        });
        Ok(page)
    }

    /// The views that a report has, in order.
    fn views(&self) -> &'static [View] {
        match self.context_free() {
            _ if self.pattern.is_some() => &[],
            _ if self.automaton.is_some() && self.level() == Some(3) => {
                &[View::Diagram, View::MinDfa]
            }
            _ if self.automaton.is_some() => &[View::Diagram],
            Some(_) if self.regular.is_some() => {
                &[View::Witness, View::Railroad, View::MinDfa, View::Dfa, View::Nfa]
            }
            Some(_) => &[
                View::Witness,
                View::Railroad,
                View::Sets,
                View::Ll1Table,
                View::LrTable,
                View::LrAutomaton,
                View::Dependencies,
            ],
            None => &[View::Dependencies],
        }
    }

    fn report(&self, request: &Request) -> Page {
        let mut page = Page::default();
        let sentence = request.sentence.as_ref().map(|_| self.show(View::Tree, request));
        sentence.into_iter().for_each(|own| {
            page.append(own.unwrap_or_else(|refusal| Page(vec![Block::Text(refusal.0)])))
        });
        page.heading("Findings");
        let findings = self.diagnostics(Stage::Search);
        findings.iter().take(30).for_each(|finding| {
            _ = page.text(format!("{}: {}", finding.severity.name(), finding.headline))
        });
        (findings.len() > 30)
            .then(|| page.text(format!("and {}", counted(findings.len() - 30, "more finding"))));
        let request = &Request { offset: request.offset.or(Some(0)), ..request.clone() };
        // A table that large is of no use on a page, and would hold up the rest.
        let is_large = self.context_free().is_some_and(|cf| cf.written.size() > 400);
        for &view in self.views().iter().filter(|_| self.has_rules()) {
            page.heading(
                View::ALL.iter().find(|entry| entry.0 == view).map_or("", |entry| entry.2),
            );
            match (view, self.context_free()) {
                (View::Witness, Some(cf)) => page.append(cf.witness_page(3)),
                (View::LrTable | View::LrAutomaton, _) if is_large => {
                    _ = page.text(
                        "The grammar is too large for this here; `sentential show` prints it.",
                    )
                }
                _ => page.append(self.show(view, request).unwrap_or_else(|refusal| {
                    Page(vec![Block::Text(format!("Not shown: {refusal}."))])
                })),
            }
        }
        page
    }

    /// The report, or else the steps of a rewrite.
    pub fn preview(&self, request: &Request, form: Option<Form>) -> Preview {
        let steps = |form| {
            self.rewrite_steps(form, false)
                .unwrap_or_else(|refusal| Page(vec![Block::Text(format!("Not shown: {refusal}."))]))
        };
        let (style, html) = form.map_or_else(|| self.report(request), steps).html_parts();
        Preview {
            style,
            html,
            targets: self
                .definitions()
                .into_iter()
                .map(|definition| (definition.name, definition.name_span))
                .collect(),
        }
    }
}

/// Says so if the page is not about all that the file has.
fn with_scope(mut page: Page, cf: ContextFree) -> Page {
    if let Some(remark) = cf.scope_remark() {
        page.text(remark);
    }
    page
}
