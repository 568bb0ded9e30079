//! Splits an operator rule into one rule for each level of precedence. `ambiguous` offers it.
//!
//! `E -> E + E | E * E | n` becomes `E -> E + E_1 | E_1`, `E_1 -> E_1 * E_2 | E_2` and `E_2 -> n`.

use sentential_theory::rewrite;

use super::site::GrammarSite;
use crate::edit::verify::Verified;
use crate::model::refusal::Refusal;

pub(super) fn apply(site: GrammarSite) -> Result<Verified, Refusal> {
    site.write(&rewrite::stratify(site.cf.written, site.head, &site.cf.strata(site.head)))
}
