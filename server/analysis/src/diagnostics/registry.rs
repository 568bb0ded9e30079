//! The registry of diagnostics. Each has a file of code and, beside it, its page.

use sentential_syntax::{Dialect, did_you_mean};

use super::diagnostic::{Diagnostic, Severity};
use crate::model::document::Document;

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
    /// The kinds of file that it is about.
    kinds: u8,
    pub(crate) check: fn(&Document) -> Option<Vec<Diagnostic>>,
}

macro_rules! registry {
    ($($module:ident: $code:literal, $default:expr, $stage:ident, $kinds:expr;)*) => {
        pub const RULES: &[Rule] = &[$(Rule {
            code: $code,
            default: $default,
            page: include_str!(concat!("checks/", stringify!($module), ".md")),
            stage: Stage::$stage,
            kinds: $kinds,
            check: super::checks::$module::check,
        }),*];
    };
}

const ERROR: Option<Severity> = Some(Severity::Error);
const WARNING: Option<Severity> = Some(Severity::Warning);
const INFO: Option<Severity> = Some(Severity::Info);

const CFG: u8 = 1;
const RX: u8 = 2;
/// Regular definitions that use themselves, of which little else can be said.
const RECURSIVE: u8 = 4;
const MACHINE: u8 = 8;
const ANY: u8 = u8::MAX;

registry! {
    syntax_error: "syntax-error", ERROR, Quick, ANY;
    undefined_nonterminal: "undefined-nonterminal", ERROR, Quick, CFG | RX | RECURSIVE;
    empty_language: "empty-language", ERROR, Quick, CFG | RX | MACHINE;
    failed_claim: "failed-claim", ERROR, Search, ANY;
    limit_exceeded: "limit-exceeded", ERROR, Quick, ANY;
    unclear_notation: "unclear-notation", WARNING, Quick, ANY;
    unproductive_nonterminal: "unproductive-nonterminal", WARNING, Quick, CFG;
    unreachable_nonterminal: "unreachable-nonterminal", WARNING, Quick, CFG | RX;
    duplicate_production: "duplicate-production", WARNING, Quick, CFG;
    cycle: "cycle", WARNING, Quick, CFG;
    ambiguous: "ambiguous", WARNING, Search, CFG | RX;
    unused_allow: "unused-allow", WARNING, Search, ANY;
    ambiguity_unknown: "ambiguity-unknown", INFO, Search, CFG | RX;
    ll1_conflict: "ll1-conflict", INFO, Quick, CFG | RX;
    left_recursion: "left-recursion", INFO, Quick, CFG;
    hierarchy_level: "hierarchy-level", INFO, Quick, ANY;
    lr_conflict: "lr-conflict", None, Search, CFG;
    recursive_definition: "recursive-definition", ERROR, Quick, RECURSIVE;
    dead_alternative: "dead-alternative", WARNING, Search, RX;
    exponential_backtracking: "exponential-backtracking", WARNING, Search, RX;
    undefined_state: "undefined-state", ERROR, Quick, MACHINE;
    unreachable_state: "unreachable-state", WARNING, Quick, MACHINE;
    dead_state: "dead-state", INFO, Quick, MACHINE;
    equivalent_states: "equivalent-states", INFO, Search, MACHINE;
    missing_move: "missing-move", INFO, Quick, MACHINE;
    nondeterminism: "nondeterminism", INFO, Quick, MACHINE;
    lost_sentence: "lost-sentence", INFO, Search, CFG;
    ignored_space: "ignored-space", INFO, Quick, ANY;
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
        let kind = match document.dialect {
            Dialect::Machine => MACHINE,
            Dialect::Regular
                if document
                    .regular
                    .as_ref()
                    .is_some_and(|regular| !regular.recursive.is_empty()) =>
            {
                RECURSIVE
            }
            Dialect::Regular => RX,
            _ => CFG,
        };
        self.kinds & kind != 0
    }

    /// The first paragraph of the page, on one line.
    pub fn summary(&self) -> String {
        self.page.replace('\r', "").split("\n\n").next().unwrap_or_default().replace('\n', " ")
    }

    pub fn default_name(&self) -> &'static str {
        self.default.map_or("off", Severity::name)
    }

    /// The page under its title.
    pub fn full_page(&self) -> String {
        format!("# {}\n\nDefault: {}.\n\n{}", self.code, self.default_name(), self.page)
    }
}
