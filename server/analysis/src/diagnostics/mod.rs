//! The registry of diagnostics. Each has a file of code and, beside it, its page.

pub(crate) mod policy;

use crate::{Diagnostic, Document, Severity, did_you_mean};

/// When a diagnostic is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Stage {
    /// In about linear time, on every keystroke.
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
    stage: Stage,
    check: fn(&Document) -> Option<Vec<Diagnostic>>,
}

macro_rules! registry {
    ($($module:ident: $code:literal, $default:expr, $stage:ident;)*) => {
        pub const RULES: &[Rule] = &[$(Rule {
            code: $code,
            default: $default,
            page: include_str!(concat!(stringify!($module), ".md")),
            stage: Stage::$stage,
            check: $module::check,
        }),*];
    };
}

pub(crate) mod ambiguity_unknown;
pub(crate) mod ambiguous;
mod cycle;
mod duplicate_production;
mod empty_language;
mod failed_claim;
pub(crate) mod hierarchy_level;
mod left_recursion;
mod limit_exceeded;
mod ll1_conflict;
mod lr_conflict;
mod syntax_error;
mod unclear_notation;
mod undefined_nonterminal;
mod unproductive_nonterminal;
mod unreachable_nonterminal;
mod unused_allow;

const ERROR: Option<Severity> = Some(Severity::Error);
const WARNING: Option<Severity> = Some(Severity::Warning);
const INFO: Option<Severity> = Some(Severity::Info);

registry! {
    syntax_error: "syntax-error", ERROR, Quick;
    undefined_nonterminal: "undefined-nonterminal", ERROR, Quick;
    empty_language: "empty-language", ERROR, Quick;
    failed_claim: "failed-claim", ERROR, Search;
    limit_exceeded: "limit-exceeded", ERROR, Quick;
    unclear_notation: "unclear-notation", WARNING, Quick;
    unproductive_nonterminal: "unproductive-nonterminal", WARNING, Quick;
    unreachable_nonterminal: "unreachable-nonterminal", WARNING, Quick;
    duplicate_production: "duplicate-production", WARNING, Quick;
    cycle: "cycle", WARNING, Quick;
    ambiguous: "ambiguous", WARNING, Search;
    unused_allow: "unused-allow", WARNING, Search;
    ambiguity_unknown: "ambiguity-unknown", INFO, Search;
    ll1_conflict: "ll1-conflict", INFO, Quick;
    left_recursion: "left-recursion", INFO, Quick;
    hierarchy_level: "hierarchy-level", INFO, Quick;
    lr_conflict: "lr-conflict", None, Search;
}

/// The rule with this code, or a message with the nearest code.
pub fn rule(code: &str) -> Result<&'static Rule, String> {
    let codes = || RULES.iter().map(|rule| rule.code).collect::<Vec<_>>();
    RULES.iter().find(|rule| rule.code == code).ok_or_else(|| {
        format!("`{code}` is not a diagnostic's code; {}", did_you_mean(code, &codes()))
    })
}

impl Rule {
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
