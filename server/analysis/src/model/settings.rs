//! What the user asks for from outside the file.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sentential_syntax::ast::{FileKind, Notation};
use sentential_syntax::{Companions, did_you_mean};

use super::refusal::Controls;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub require: Vec<Requirement>,
    /// Multiplies every search budget.
    pub effort: u64,
    /// By diagnostic code; `None` turns it off.
    pub severities: FxHashMap<&'static str, Option<Severity>>,
    pub start: Option<String>,
    /// For a file that pins none, and for a new regular definition.
    pub notation: Option<Notation>,
    /// New text keeps to ASCII, because the file's encoding has no `ε`.
    pub ascii: bool,
    pub controls: Controls,
    /// Above 0, the search goes on past the first few ambiguities, with this many times its budget.
    pub survey_effort: u64,
    /// Whether the findings are to be compared with a baseline, or to become one.
    pub for_baseline: bool,
    pub companions: Arc<Companions>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            require: Vec::new(),
            effort: 1,
            severities: FxHashMap::default(),
            start: None,
            notation: None,
            ascii: false,
            controls: Controls::default(),
            survey_effort: 0,
            for_baseline: false,
            companions: Arc::default(),
        }
    }
}

impl Settings {
    pub(crate) fn wants_all_witnesses(&self) -> bool {
        self.survey_effort > 0
    }
}

/// A property that `%require` can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    Ll1,
    Slr1,
    Lalr1,
    Lr1,
    Unambiguous,
    Regular,
    ContextFree,
    ContextSensitive,
    Cnf,
    CnfNewStart,
    Gnf,
    StrictlyRegular,
    Deterministic,
    LinearBounded,
}

impl Requirement {
    pub const ALL: &[(Requirement, &str)] = &[
        (Self::Ll1, "ll1"),
        (Self::Slr1, "slr1"),
        (Self::Lalr1, "lalr1"),
        (Self::Lr1, "lr1"),
        (Self::Unambiguous, "unambiguous"),
        (Self::Regular, "regular"),
        (Self::ContextFree, "context-free"),
        (Self::ContextSensitive, "context-sensitive"),
        (Self::Cnf, "cnf"),
        (Self::CnfNewStart, "cnf-new-start"),
        (Self::Gnf, "gnf"),
        (Self::StrictlyRegular, "strictly-regular"),
        (Self::Deterministic, "deterministic"),
        (Self::LinearBounded, "linear-bounded"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    pub(crate) fn applies_to(self, kind: FileKind) -> bool {
        match self {
            Self::Regular | Self::ContextFree | Self::ContextSensitive | Self::LinearBounded => {
                true
            }
            Self::Deterministic => kind == FileKind::Machine,
            Self::Ll1 | Self::Unambiguous => kind != FileKind::Machine,
            Self::Slr1
            | Self::Lalr1
            | Self::Lr1
            | Self::Cnf
            | Self::CnfNewStart
            | Self::Gnf
            | Self::StrictlyRegular => kind == FileKind::Grammar,
        }
    }

    /// The diagnostics that it turns into errors.
    pub(crate) fn promotes(self) -> &'static [&'static str] {
        match self {
            Self::Deterministic => &["nondeterminism"],
            Self::Ll1 => &["ll1-conflict"],
            Self::Slr1 | Self::Lalr1 | Self::Lr1 => &["lr-conflict"],
            Self::Unambiguous => &["ambiguous", "ambiguity-unknown"],
            _ => &[],
        }
    }
}

impl std::str::FromStr for Requirement {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let names: Vec<&str> = Self::ALL.iter().map(|entry| entry.1).collect();
        let found = Self::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0);
        found.ok_or_else(|| {
            format!(
                "`{name}` is not a property that can be required; {}",
                did_you_mean(name, &names)
            )
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Info,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
        }
    }
}
