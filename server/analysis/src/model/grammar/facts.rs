//! The facts about a grammar, each computed once.

use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use sentential_syntax::ast::File;
use sentential_theory::ambiguity::{Subject, Verdict};
use sentential_theory::finite::{Approximation, Recurrence};
use sentential_theory::first::First;
use sentential_theory::follow::{Follow, follow};
use sentential_theory::lookahead::{least_ll, least_lr};
use sentential_theory::lr::Classes;
use sentential_theory::precedence::{Filtered, Losses, Table};
use sentential_theory::recursion::Recursion;
use sentential_theory::shortest::Shortest;
use sentential_theory::{Exhausted, Grammar, Nonterminal, PerNonterminal, Terminal, ll1, useful};

use super::memory::{Basis, Searched};
use super::model::Model;
use super::terms::Term;
use super::typos;
use super::verdict::LrKind;
use crate::edit::rewrite::forms::Form;
use crate::model::alphabet::Alphabet;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// The steps for settling the LR classes, at effort 1.
const CLASS_STEPS: u64 = 100_000_000;

/// The steps for the least k of LL(k), and as many for LR(k), at effort 1.
const LEAST_K_STEPS: u64 = 40_000_000;

/// The steps for all the examples of LL(1) conflicts in a file, at effort 1.
const EXAMPLE_STEPS: u64 = 5_000_000;

/// The least k, `None` if it is above the largest that is tried.
pub(crate) type LeastK = Result<Option<usize>, Exhausted>;

#[derive(Debug)]
pub(crate) struct Sets {
    pub first: First,
    pub follow: Follow,
}

impl Sets {
    fn new(grammar: &Grammar) -> Sets {
        let first = First::new(grammar);
        Sets { follow: follow(grammar, &first), first }
    }
}

/// Those that take about linear time.
#[derive(Default)]
struct Quick {
    sets: OnceLock<Sets>,
    reduced: OnceLock<Grammar>,
    reduced_sets: OnceLock<Sets>,
    shortest: OnceLock<Shortest>,
    plausible: OnceLock<PerNonterminal<bool>>,
    left_recursion: OnceLock<Recursion>,
    uses: OnceLock<Vec<Vec<usize>>>,
    cycles: OnceLock<Recursion>,
    ll1: OnceLock<Vec<ll1::Conflict>>,
    self_embedding: OnceLock<bool>,
}

/// A clone serves another version with the same [`Basis`].
#[derive(Clone, Default)]
pub(crate) struct Facts {
    basis: Option<Arc<Basis>>,
    quick: Arc<Quick>,
    ll1_examples: Searched<Vec<Option<ll1::Example>>>,
    plainly_ambiguous: Searched<bool>,
    classes: Searched<Classes>,
    least_k: Searched<(LeastK, LeastK)>,
    tables: [Searched<Result<Table, Exhausted>>; LrKind::ALL.len()],
    operator_table: Searched<Result<Option<Table>, Exhausted>>,
    losses: Searched<Losses>,
    filtered: Searched<Result<Option<Filtered>, Exhausted>>,
    verdict: Searched<Verdict>,
}

/// What depends on the names, and so on this version's text.
#[derive(Default)]
pub(crate) struct Wording {
    form_titles: OnceLock<Vec<(Form, String)>>,
    typos: OnceLock<Vec<(Nonterminal, Option<Nonterminal>)>>,
}

impl Facts {
    /// These facts if the document has the grammar that they are about, or else none yet.
    pub fn carried_to(&self, document: &Document) -> Facts {
        match document.context_free().and_then(Basis::of) {
            Some(basis) if self.basis.as_deref() == Some(&basis) => self.clone(),
            basis => Facts { basis: basis.map(Arc::new), ..Facts::default() },
        }
    }
}

/// A document that has rules.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub document: &'a Document,
    pub text: &'a str,
    pub file: &'a File,
    pub model: &'a Model,
    pub alphabet: Alphabet<'a>,
}

/// A document whose rules are context-free.
#[derive(Clone, Copy)]
pub(crate) struct ContextFree<'a> {
    rules: Rules<'a>,
    pub grammar: &'a Grammar,
    pub written: &'a Grammar,
}

impl Document {
    pub(crate) fn rules(&self) -> Option<Rules<'_>> {
        let (model, style) = (self.model.as_ref()?, &self.file.style);
        let alphabet = Alphabet {
            letters: &model.terminals,
            characters: self.file.characters,
            glued: style.glued,
            quote: style.quote,
        };
        Some(Rules { document: self, text: self.text(), file: &self.file, model, alphabet })
    }

    pub(crate) fn context_free(&self) -> Option<ContextFree<'_>> {
        let rules = self.rules()?;
        Some(ContextFree {
            rules,
            grammar: rules.model.grammar.as_ref()?,
            written: rules.model.written.as_ref()?,
        })
    }

    /// The rules, for a job that must not go on from a part of the file.
    pub(crate) fn whole(&self) -> Result<Rules<'_>, Refusal> {
        self.ensure_whole()?;
        self.rules()
            .ok_or_else(|| Refusal("this needs a grammar; `convert --to cfg` makes one".to_owned()))
    }

    pub(crate) fn whole_context_free(&self) -> Result<ContextFree<'_>, Refusal> {
        let level = self.whole()?.model.level.number();
        self.context_free().ok_or_else(|| {
            Refusal(format!("this needs a context-free grammar, and this one is of type {level}"))
        })
    }
}

impl<'a> std::ops::Deref for Rules<'a> {
    type Target = Alphabet<'a>;

    fn deref(&self) -> &Alphabet<'a> {
        &self.alphabet
    }
}

impl<'a> Rules<'a> {
    pub fn term(&self, t: Terminal) -> Term<'a> {
        let letter = self.model.terminal(t);
        match letter.characters() {
            Some(class) if self.characters || letter.class.is_some() => Term::of_class(&class),
            _ => Term::Token(&letter.text),
        }
    }

    pub fn typos(&self) -> &'a [(Nonterminal, Option<Nonterminal>)] {
        self.document.wording.typos.get_or_init(|| typos::find(*self))
    }
}

impl<'a> std::ops::Deref for ContextFree<'a> {
    type Target = Rules<'a>;

    fn deref(&self) -> &Rules<'a> {
        &self.rules
    }
}

impl<'a> ContextFree<'a> {
    fn facts(&self) -> &'a Facts {
        &self.document.facts
    }

    /// FIRST and FOLLOW of the grammar as it stands.
    pub fn sets(&self) -> &'a Sets {
        self.facts().quick.sets.get_or_init(|| Sets::new(self.grammar))
    }

    /// The grammar without its useless rules, which every verdict is about.
    pub fn reduced(&self) -> &'a Grammar {
        self.facts().quick.reduced.get_or_init(|| useful::reduced(self.grammar))
    }

    pub fn reduced_sets(&self) -> &'a Sets {
        self.facts().quick.reduced_sets.get_or_init(|| Sets::new(self.reduced()))
    }

    pub fn shortest(&self) -> &'a Shortest {
        self.facts().quick.shortest.get_or_init(|| Shortest::new(self.grammar))
    }

    /// The forms that the grammar is not in, with the titles of their actions.
    pub fn form_titles(&self) -> &'a [(Form, String)] {
        self.document.wording.form_titles.get_or_init(|| {
            let missing = Form::ALL.iter().filter(|form| !form.holds_for(*self));
            missing.filter_map(|&form| Some((form, self.document.rewrite_title(form)?))).collect()
        })
    }

    pub fn is_empty(&self) -> bool {
        self.shortest().length(self.grammar.start()).is_none()
    }

    /// The nonterminals that would be productive once the undefined names and the syntax errors,
    /// which are reported by themselves, were put right.
    pub fn plausibly_productive(&self) -> &'a PerNonterminal<bool> {
        self.facts().quick.plausible.get_or_init(|| {
            useful::productive(self.grammar, &self.model.excused().collect::<Vec<_>>())
        })
    }

    /// For each nonterminal, those in its bodies.
    pub fn uses(&self) -> &'a [Vec<usize>] {
        self.facts().quick.uses.get_or_init(|| useful::uses(self.grammar))
    }

    pub fn left_recursion(&self) -> &'a Recursion {
        self.facts()
            .quick
            .left_recursion
            .get_or_init(|| Recursion::left(self.grammar, &useful::nullable(self.grammar)))
    }

    pub fn cycles(&self) -> &'a Recursion {
        self.facts()
            .quick
            .cycles
            .get_or_init(|| Recursion::cycles(self.grammar, &useful::nullable(self.grammar)))
    }

    pub fn is_self_embedding(&self) -> bool {
        *self.facts().quick.self_embedding.get_or_init(|| {
            Approximation::new(self.reduced().clone()).recurrence() == Recurrence::SelfEmbedding
        })
    }

    /// The conflicts, grouped by the named nonterminal in whose rule they are, and by their cause.
    pub fn ll1_conflicts_by_rule(&self) -> Vec<Vec<&'a ll1::Conflict>> {
        let mut by_owner: IndexMap<_, Vec<_>, FxBuildHasher> = IndexMap::default();
        for conflict in self.ll1_conflicts() {
            by_owner
                .entry((self.model.nonterminals[conflict.head].owner, conflict.cause.kind()))
                .or_default()
                .push(conflict);
        }
        by_owner.into_values().collect()
    }

    /// For the first conflict of each of those groups.
    pub fn ll1_examples(&self) -> &'a [Option<ll1::Example>] {
        self.facts()
            .ll1_examples
            .get_or_search(&self.document.cancel, || {
                let examples =
                    ll1::Examples::new(self.reduced(), &self.reduced_sets().first, self.shortest());
                let mut budget = self.document.budget(EXAMPLE_STEPS);
                self.ll1_conflicts_by_rule()
                    .iter()
                    .map(|group| examples.of(group[0], &mut budget))
                    .collect()
            })
            .as_slice()
    }

    pub fn ll1_conflicts(&self) -> &'a [ll1::Conflict] {
        self.facts().quick.ll1.get_or_init(|| {
            ll1::conflicts_by_cause(
                self.reduced(),
                &self.reduced_sets().first,
                &self.reduced_sets().follow,
            )
        })
    }

    pub fn classes(&self) -> Classes {
        *self.facts().classes.get_or_search(&self.document.cancel, || {
            if self.is_plainly_ambiguous() {
                Classes::NONE
            } else {
                Classes::of(self.reduced(), &mut self.document.budget(CLASS_STEPS))
            }
        })
    }

    /// The least k for LL(k), and for LR(k).
    pub fn least_k(&self) -> (LeastK, LeastK) {
        *self.facts().least_k.get_or_search(&self.document.cancel, || {
            let budget = || self.document.budget(LEAST_K_STEPS);
            let lr = match self.classes() {
                Classes { lr0: Some(true), .. } => Ok(Some(0)),
                Classes { lr1: Some(true), .. } => Ok(Some(1)),
                _ if self.is_plainly_ambiguous() => Ok(None),
                _ => least_lr(self.reduced(), 1, &mut budget()),
            };
            let ll = match lr {
                _ if self.ll1_conflicts().is_empty() => Ok(Some(1)),
                Ok(None) => Ok(None),
                _ => least_ll(self.reduced(), 2, &mut budget()),
            };
            (ll, lr)
        })
    }

    /// Whether a short search finds a witness, which rules out every class without building a table.
    fn is_plainly_ambiguous(&self) -> bool {
        *self.facts().plainly_ambiguous.get_or_search(&self.document.cancel, || {
            let (subject, mut budget) = (
                Subject::new(self.reduced(), &self.reduced_sets().first),
                self.document.budget(CLASS_STEPS / 200),
            );
            !self.ll1_conflicts().is_empty()
                && subject.witnesses_near(Vec::new(), &mut budget).next().is_some()
        })
    }

    pub fn table(&self, kind: LrKind) -> Result<&'a Table, Exhausted> {
        self.facts().tables[kind as usize]
            .get_or_search(&self.document.cancel, || self.build_table(kind))
            .as_ref()
            .map_err(|_| Exhausted)
    }

    /// The table over long operators, if the file declares any.
    pub(crate) fn operator_table(&self) -> Result<Option<&'a Table>, Exhausted> {
        let cancel = &self.document.cancel;
        match self.facts().operator_table.get_or_search(cancel, || self.build_operator_table()) {
            Ok(table) => Ok(table.as_ref()),
            Err(Exhausted) => Err(Exhausted),
        }
    }

    /// Whether precedence rejects a sentence that the productions derive.
    pub fn losses(&self) -> &'a Losses {
        self.facts().losses.get_or_search(&self.document.cancel, || self.find_losses())
    }

    /// The grammar of the trees that precedence allows, if it rules any out.
    pub fn filtered(&self) -> Result<Option<&'a Filtered>, Exhausted> {
        self.facts()
            .filtered
            .get_or_search(&self.document.cancel, || self.build_filtered())
            .as_ref()
            .map(Option::as_ref)
            .map_err(|_| Exhausted)
    }

    /// The verdict, if this version or one with the same grammar has found it.
    pub fn known_verdict(&self) -> Option<&'a Verdict> {
        self.facts().verdict.kept()
    }

    pub fn verdict(&self) -> &'a Verdict {
        self.facts().verdict.get_or_search(&self.document.cancel, || {
            self.exact_verdict().unwrap_or_else(|| self.decide())
        })
    }
}
