use sentential_theory::Symbol;
use sentential_theory::ambiguity::Verdict;
use sentential_theory::tree::Node;

use crate::prose::code;
use crate::{Diagnostic, Document};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let cf = document.context_free()?;
    let Verdict::Ambiguous(witness) = cf.verdict() else { return None };
    let owner = cf.model.owner(witness.fork);
    let phrase: Vec<Symbol> = witness.phrases[0].leaves().collect();
    let [one, other] = cf.bracketed(&witness.phrases).map(code);
    let mut diagnostic = Diagnostic::new(
        owner.span,
        format!(
            "{} is ambiguous: {} can be read in two ways",
            code(&owner.label),
            code(cf.phrase(&phrase))
        ),
    )
    .about([&owner.name])
    .note(format!("as {one} or as {other}"))
    .note(format!(
        "the sentence {} shows it; {}",
        code(cf.sentence(&witness.sentence)),
        cf.witness_text(witness)
    ))
    .help("change the rules so that only one of the readings remains");
    if let [Node::Branch(a), Node::Branch(b)] = witness.phrases.each_ref().map(|phrase| phrase.0[0])
    {
        let span = |id: sentential_theory::ProductionId| cf.model.places[id.index()].span;
        diagnostic = match a == b {
            true => diagnostic.related(span(a), "both readings use this, and split it differently"),
            false => diagnostic
                .related(span(a), "one reading uses this")
                .related(span(b), "the other uses this"),
        };
    }
    Some(vec![diagnostic])
}
