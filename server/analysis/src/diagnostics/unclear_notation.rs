use sentential_syntax::ProblemKind;

use crate::{Diagnostic, Document};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    Some(Diagnostic::of_problems(&document.file.problems, ProblemKind::Unclear))
}
