//! The registry of diagnostics. Each has a file of code and, beside it, its page.

use rustc_hash::FxHashSet;
use sentential_syntax::ast::FileKind;
use sentential_syntax::did_you_mean;

use super::checks::{
    ambiguity_unknown, ambiguous, cycle, dead_alternative, dead_state, duplicate_production,
    empty_language, equivalent_states, exponential_backtracking, failed_claim, hierarchy_level,
    ignored_space, left_recursion, limit_exceeded, ll1_conflict, lost_sentence, lr_conflict,
    missing_eof, missing_move, nondeterminism, opaque_part, polynomial_backtracking,
    recursive_definition, shadowed_token, syntax_error, tool_rejects, unclear_notation,
    undefined_nonterminal, undefined_state, unproductive_nonterminal, unreachable_nonterminal,
    unreachable_state, unused_token,
};
use super::diagnostic::Diagnostic;
use crate::model::definitions::Definitions;
use crate::model::document::Document;
use crate::model::grammar::view::{ContextFree, Rules};
use crate::model::input::Input;
use crate::model::machine::automaton::Automaton;
use crate::model::settings::Severity;

/// When a diagnostic is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// On every keystroke: in about linear time, but for the DFA of a regular definition.
    Quick,
    /// By a search under a budget, in the background.
    Search,
}

pub struct Rule {
    pub code: &'static str,
    /// `None` if it is off unless asked for.
    pub default: Option<Severity>,
    /// Markdown: what it means, why it matters, an example and its fix.
    pub page: &'static str,
    pub(crate) stage: Stage,
    subjects: &'static [Subject],
    pub(crate) check: Check,
}

/// The kinds of file that a diagnostic can be about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Grammar,
    Regular,
    /// Regular definitions that use themselves, of which little else can be said.
    Recursive,
    Machine,
}

/// A function over what the diagnostic needs. It is not called for a file that lacks that.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    File(fn(&Document) -> Vec<Diagnostic>),
    Rules(fn(Rules) -> Vec<Diagnostic>),
    ContextFree(fn(ContextFree) -> Vec<Diagnostic>),
    /// Called for the start, and for each regular definition that is a language of its own.
    EachRoot(fn(ContextFree) -> Vec<Diagnostic>),
    /// The same, and also for each other entry point of a grammar, which takes a search each.
    EachEntry(fn(ContextFree) -> Vec<Diagnostic>),
    /// Called for the phrases, and for the lexical rules.
    EachLevel(fn(Rules) -> Vec<Diagnostic>),
    Definitions(fn(Definitions) -> Vec<Diagnostic>),
    Machine(fn(&Input, &Automaton) -> Vec<Diagnostic>),
    /// The same, about states; but not about those that stand inside a move of several symbols.
    States(fn(&Input, &Automaton) -> Vec<Diagnostic>),
    /// It needs the findings of all the others, so `run` makes it after them.
    Afterwards,
}

impl Check {
    pub fn findings(self, document: &Document) -> Vec<Diagnostic> {
        let found = match self {
            Check::File(check) => Some(check(document)),
            Check::Rules(check) => document.rules().map(check),
            Check::ContextFree(check) => document.context_free().map(check),
            Check::EachRoot(check) => Some(for_each_root(document, &[], check)),
            Check::EachEntry(check) => {
                Some(for_each_root(document, document.searched_entry_points(), check))
            }
            Check::EachLevel(check) => {
                document.rules().map(|rules| rules.levels().flat_map(check).collect())
            }
            Check::Definitions(check) => document.definitions().map(check),
            Check::Machine(check) => {
                document.automaton().map(|automaton| check(document, automaton))
            }
            Check::States(check) => {
                let file = &document.file;
                let inner = file.machine.iter().flat_map(|machine| &machine.inner_states);
                let inner: FxHashSet<&str> = inner.map(|&name| &file.names[name]).collect();
                let mut found = Check::Machine(check).findings(document);
                found.retain(|one| one.symbols.iter().all(|name| !inner.contains(name.as_str())));
                Some(found)
            }
            Check::Afterwards => None,
        };
        found.unwrap_or_default()
    }
}

/// A place that several roots reach is reported for the first.
fn for_each_root(
    document: &Document,
    entry_points: &[Document],
    check: fn(ContextFree) -> Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let mut found = document.context_free().map(check).unwrap_or_default();
    let mut add = |root: &Document| {
        let mut more = root.context_free().map(check).unwrap_or_default();
        more.retain(|diagnostic| found.iter().all(|known| known.span != diagnostic.span));
        found.extend(more);
    };
    for root in document.other_roots() {
        add(&root);
    }
    for root in entry_points {
        add(root);
    }
    found
}

fn ambiguity_unknown_everywhere(document: &Document) -> Vec<Diagnostic> {
    let mut found = Check::EachEntry(ambiguity_unknown::check).findings(document);
    found.extend(ambiguity_unknown::unsearched(document));
    found
}

macro_rules! registry {
    ($($name:ident: $code:literal, $default:expr, $stage:ident, [$($subject:ident)|+], $check:expr;)*) => {
        pub const RULES: &[Rule] = &[$(Rule {
            code: $code,
            default: $default,
            page: include_str!(concat!("checks/", stringify!($name), ".md")),
            stage: Stage::$stage,
            subjects: &[$(Subject::$subject),+],
            check: $check,
        }),*];
    };
}

const ERROR: Option<Severity> = Some(Severity::Error);
const WARNING: Option<Severity> = Some(Severity::Warning);
const INFO: Option<Severity> = Some(Severity::Info);

registry! {
    syntax_error: "syntax-error", ERROR, Quick, [Grammar | Regular | Recursive | Machine],
        Check::File(syntax_error::check);
    undefined_nonterminal: "undefined-nonterminal", ERROR, Quick, [Grammar | Regular | Recursive],
        Check::EachLevel(undefined_nonterminal::check);
    empty_language: "empty-language", ERROR, Quick, [Grammar | Regular | Machine],
        Check::File(empty_language::check);
    failed_claim: "failed-claim", ERROR, Search, [Grammar | Regular | Recursive | Machine],
        Check::File(failed_claim::check);
    limit_exceeded: "limit-exceeded", ERROR, Quick, [Grammar | Regular | Recursive | Machine],
        Check::File(limit_exceeded::check);
    unclear_notation: "unclear-notation", WARNING, Quick, [Grammar | Regular | Recursive | Machine],
        Check::File(unclear_notation::check);
    unproductive_nonterminal: "unproductive-nonterminal", WARNING, Quick, [Grammar],
        Check::ContextFree(unproductive_nonterminal::check);
    unreachable_nonterminal: "unreachable-nonterminal", WARNING, Quick, [Grammar | Regular],
        Check::Rules(unreachable_nonterminal::check);
    duplicate_production: "duplicate-production", WARNING, Quick, [Grammar],
        Check::EachLevel(duplicate_production::check);
    cycle: "cycle", WARNING, Quick, [Grammar],
        Check::ContextFree(cycle::check);
    ambiguous: "ambiguous", WARNING, Search, [Grammar | Regular],
        Check::EachEntry(ambiguous::check);
    unused_allow: "unused-allow", WARNING, Search, [Grammar | Regular | Recursive | Machine],
        Check::Afterwards;
    ambiguity_unknown: "ambiguity-unknown", INFO, Search, [Grammar | Regular],
        Check::File(ambiguity_unknown_everywhere);
    ll1_conflict: "ll1-conflict", INFO, Quick, [Grammar | Regular],
        Check::EachRoot(ll1_conflict::check);
    left_recursion: "left-recursion", INFO, Quick, [Grammar],
        Check::ContextFree(left_recursion::check);
    hierarchy_level: "hierarchy-level", INFO, Quick, [Grammar | Regular | Recursive | Machine],
        Check::File(hierarchy_level::check);
    lr_conflict: "lr-conflict", None, Search, [Grammar],
        Check::ContextFree(lr_conflict::check);
    recursive_definition: "recursive-definition", ERROR, Quick, [Recursive],
        Check::Definitions(recursive_definition::check);
    dead_alternative: "dead-alternative", WARNING, Search, [Grammar | Regular],
        Check::File(dead_alternative::check);
    exponential_backtracking: "exponential-backtracking", WARNING, Search, [Regular],
        Check::Definitions(exponential_backtracking::check);
    undefined_state: "undefined-state", ERROR, Quick, [Machine],
        Check::Machine(undefined_state::check);
    unreachable_state: "unreachable-state", WARNING, Quick, [Machine],
        Check::States(unreachable_state::check);
    dead_state: "dead-state", INFO, Quick, [Machine],
        Check::States(dead_state::check);
    equivalent_states: "equivalent-states", INFO, Search, [Machine],
        Check::States(equivalent_states::check);
    missing_move: "missing-move", INFO, Quick, [Machine],
        Check::States(missing_move::check);
    nondeterminism: "nondeterminism", INFO, Quick, [Machine],
        Check::Machine(nondeterminism::check);
    lost_sentence: "lost-sentence", INFO, Search, [Grammar],
        Check::ContextFree(lost_sentence::check);
    ignored_space: "ignored-space", INFO, Quick, [Grammar | Regular | Recursive | Machine],
        Check::File(ignored_space::check);
    tool_rejects: "tool-rejects", ERROR, Quick, [Grammar],
        Check::File(tool_rejects::check);
    opaque_part: "opaque-part", INFO, Quick, [Grammar | Regular],
        Check::Rules(opaque_part::check);
    shadowed_token: "shadowed-token", WARNING, Search, [Grammar],
        Check::Rules(shadowed_token::check);
    polynomial_backtracking: "polynomial-backtracking", INFO, Search, [Regular],
        Check::Definitions(polynomial_backtracking::check);
    missing_eof: "missing-eof", INFO, Quick, [Grammar],
        Check::ContextFree(missing_eof::check);
    unused_token: "unused-token", INFO, Quick, [Grammar],
        Check::Rules(unused_token::check);
}

/// The rule with this code, or a message with the nearest code.
pub fn rule_for(code: &str) -> Result<&'static Rule, String> {
    let codes = || RULES.iter().map(|rule| rule.code).collect::<Vec<_>>();
    RULES.iter().find(|rule| rule.code == code).ok_or_else(|| {
        format!("`{code}` is not a diagnostic's code; {}", did_you_mean(code, &codes()))
    })
}

impl Rule {
    pub(crate) fn applies_to(&self, document: &Document) -> bool {
        let is_recursive = document.regular().is_some_and(|regular| !regular.recursive.is_empty());
        self.subjects.contains(&match document.kind {
            FileKind::Grammar => Subject::Grammar,
            FileKind::Regular if is_recursive => Subject::Recursive,
            FileKind::Regular => Subject::Regular,
            FileKind::Machine => Subject::Machine,
        })
    }

    /// The first paragraph of the page, on one line.
    pub fn summary(&self) -> String {
        self.page.replace('\r', "").split("\n\n").next().unwrap_or_default().replace('\n', " ")
    }

    /// The page's first two paragraphs, on one line.
    pub fn description(&self) -> String {
        let page = self.page.replace('\r', "");
        let paragraphs = page.split("\n\n").take(2).take_while(|text| !text.starts_with('#'));
        paragraphs.collect::<Vec<_>>().join(" ").replace('\n', " ")
    }

    pub fn default_name(&self) -> &'static str {
        self.default.map_or("off", Severity::name)
    }

    /// The page under its title.
    pub fn full_page(&self) -> String {
        format!("# {}\n\nDefault: {}.\n\n{}", self.code, self.default_name(), self.page)
    }
}
