//! The registry of rewrites.

use sentential_syntax::ast::ItemKind;
use sentential_theory::finite::{Approximation, Nfa, Recurrence};
use sentential_theory::rewrite::{self, Plan, Rewritten};
use sentential_theory::{Budget, Cancel, Exhausted, Grammar, regularity, useful};

use crate::language::productions::NOT_REGULAR;

use crate::model::grammar::view::ContextFree;

#[derive(Clone, Copy, Debug)]
pub struct Form {
    /// On the command line.
    pub name: &'static str,
    /// Of the code action.
    pub title: &'static str,
    /// Ends the sentence "The grammar …".
    pub(crate) achieved: &'static str,
    /// The diagnostics that it is a quick fix for.
    pub(crate) answers: &'static [&'static str],
    /// Whether EBNF operators may stand in a grammar of this form.
    pub(crate) keeps_operators: bool,
    /// Whether it drops every useless rule.
    pub(crate) reduces: bool,
    /// Whether it needs to know which operators are equal.
    pub(crate) compares_operators: bool,
    pub(crate) holds: fn(&Grammar) -> bool,
    /// Why a grammar cannot be brought into it.
    pub(crate) obstacle: fn(&Grammar) -> Option<&'static str>,
    /// Whether the editor offers it unasked, for a grammar that is not in it.
    pub(crate) is_offered: fn(&Grammar) -> bool,
    pub(crate) transform: fn(&Grammar, Plan, &mut Budget) -> Result<Rewritten, Exhausted>,
}

impl Form {
    pub const ALL: &[Form] = &[
        Form {
            name: "cnf",
            title: "Convert to Chomsky normal form",
            achieved: "is in Chomsky normal form",
            answers: &["hierarchy-level"],
            keeps_operators: false,
            reduces: true,
            compares_operators: false,
            holds: rewrite::is_cnf,
            obstacle: |_| None,
            is_offered: |_| true,
            transform: rewrite::to_cnf,
        },
        Form {
            name: "gnf",
            title: "Convert to Greibach normal form",
            achieved: "is in Greibach normal form",
            answers: &["hierarchy-level"],
            keeps_operators: false,
            reduces: true,
            compares_operators: false,
            holds: rewrite::is_gnf,
            obstacle: |_| None,
            is_offered: |_| true,
            transform: rewrite::to_gnf,
        },
        Form {
            name: "no-left-recursion",
            title: "Remove all left recursion",
            achieved: "has no left recursion",
            answers: &["left-recursion"],
            keeps_operators: true,
            reduces: false,
            compares_operators: false,
            holds: |grammar| !rewrite::is_left_recursive(grammar),
            obstacle: |_| None,
            is_offered: |_| true,
            transform: rewrite::remove_left_recursion,
        },
        Form {
            name: "left-factored",
            title: "Left-factor all rules",
            achieved: "is left-factored",
            answers: &[],
            keeps_operators: true,
            reduces: false,
            compares_operators: true,
            holds: rewrite::is_left_factored,
            obstacle: |_| None,
            is_offered: |_| true,
            transform: rewrite::left_factor,
        },
        Form {
            name: "no-epsilon",
            title: "Remove the ε-productions",
            achieved: "has no ε-productions",
            answers: &[],
            keeps_operators: false,
            reduces: true,
            compares_operators: false,
            holds: rewrite::is_epsilon_free,
            obstacle: |_| None,
            is_offered: |_| true,
            transform: rewrite::remove_epsilon,
        },
        Form {
            name: "no-unit",
            title: "Remove the unit productions",
            achieved: "has no unit productions",
            answers: &["cycle"],
            keeps_operators: false,
            reduces: true,
            compares_operators: false,
            holds: rewrite::is_unit_free,
            obstacle: |_| None,
            is_offered: |_| true,
            transform: rewrite::remove_units,
        },
        Form {
            name: "no-useless",
            title: "Remove the useless rules",
            achieved: "has no useless rules",
            answers: &["unproductive-nonterminal", "unreachable-nonterminal"],
            keeps_operators: true,
            reduces: true,
            compares_operators: false,
            holds: rewrite::is_reduced,
            obstacle: |_| None,
            is_offered: |_| true,
            transform: rewrite::remove_useless,
        },
        Form {
            name: "bnf",
            title: "Expand the EBNF operators",
            achieved: "has no EBNF operators",
            answers: &[],
            keeps_operators: false,
            reduces: false,
            compares_operators: false,
            holds: |_| true,
            obstacle: |_| None,
            is_offered: |_| true,
            transform: |grammar, _, _| Ok(Rewritten::unchanged(grammar)),
        },
        Form {
            name: "cnf-new-start",
            title: "Convert to Chomsky normal form, with a start symbol that no body uses",
            achieved: "is in Chomsky normal form, and no body uses its start symbol",
            answers: &[],
            keeps_operators: false,
            reduces: true,
            compares_operators: false,
            holds: rewrite::is_cnf_with_new_start,
            obstacle: |_| None,
            is_offered: rewrite::is_cnf,
            transform: rewrite::to_cnf_with_new_start,
        },
        Form {
            name: "regular",
            title: "Convert to the strict regular form",
            achieved: "is in the strict regular form",
            answers: &[],
            keeps_operators: false,
            reduces: true,
            compares_operators: false,
            holds: rewrite::is_strictly_regular,
            obstacle: |grammar| {
                let grammar = useful::reduced(grammar);
                let budget = &mut Budget::new(regularity::STEPS, &Cancel::default());
                let embeds =
                    Approximation::new(grammar.clone()).recurrence() == Recurrence::SelfEmbedding;
                (embeds && regularity::proved_automaton(&grammar, budget).is_none())
                    .then_some(NOT_REGULAR)
            },
            is_offered: |grammar| Nfa::of_linear(grammar).is_some(),
            transform: regularity::to_regular,
        },
    ];

    pub fn named(name: &str) -> Option<Form> {
        Form::ALL.iter().copied().find(|form| form.name == name)
    }

    pub(crate) fn holds_for(self, cf: ContextFree) -> bool {
        let items = || {
            cf.file
                .rules
                .iter()
                .flat_map(|rule| &rule.alternatives)
                .flat_map(|alternative| &alternative.items)
        };
        (self.keeps_operators || !items().any(|item| is_operator(&item.kind)))
            && (self.holds)(&self.source(cf))
    }

    /// The grammar that it works on.
    pub(crate) fn source(self, cf: ContextFree) -> Grammar {
        if self.compares_operators { cf.with_shared_operators() } else { cf.written.clone() }
    }
}

pub(crate) fn is_operator(kind: &ItemKind) -> bool {
    matches!(
        kind,
        ItemKind::Group(_) | ItemKind::Repeat { .. } | ItemKind::List(_) | ItemKind::Exception(_)
    )
}

impl PartialEq for Form {
    fn eq(&self, other: &Form) -> bool {
        self.name == other.name
    }
}

impl Eq for Form {}
