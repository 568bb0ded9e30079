//! From a grammar as a book prints it to the same rules in the plain notation.

use super::intent::{Goal, Intent};
use super::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::refusal::Refusal;

pub(crate) fn is_printed(document: &Document) -> bool {
    !document.file.plain_edits.is_empty()
}

pub(crate) fn in_plain_notation(document: &Document) -> Result<Verified, Refusal> {
    let edits = document.file.plain_edits.clone();
    let plain = verify(document, edits, Goal::Edit(&Intent::SameRules), Pinning::IfNeeded)?;
    if is_printed(&document.sibling(plain.text())) {
        let why = "the grammar cannot be written in the plain notation; put each rule on a line of its own";
        return Err(Refusal::Unverified(why.to_owned()));
    }
    Ok(plain)
}
