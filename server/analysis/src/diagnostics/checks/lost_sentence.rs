use sentential_render::prose::{code, counted};
use sentential_syntax::Span;
use sentential_theory::Terminal;
use sentential_theory::parse::Parser;
use sentential_theory::precedence::Losses;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::view::ContextFree;

/// The steps for finding where the parser gets stuck, at effort 1.
const STEPS: u64 = 5_000_000;

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    if cf.file.is_whole() { Vec::from_iter(report(cf)) } else { Vec::new() }
}

fn report(cf: ContextFree) -> Option<Diagnostic> {
    let Losses::Sentence { sentence, checked_length } = cf.losses() else { return None };
    let headline = format!(
        "the precedence declarations reject {}, which the rules derive",
        code(cf.sentence(sentence))
    );
    let how_short = match *checked_length {
        _ if sentence.is_empty() => None,
        Some(length) if length + 1 == sentence.len() => {
            Some("no shorter sentence is lost".to_owned())
        }
        Some(length) => Some(format!(
            "this is the shortest that was found; none of up to {} is lost",
            counted(length, "terminal")
        )),
        None => Some("this is the shortest that was found".to_owned()),
    };
    let blame = blame(cf, sentence);
    let first_declaration =
        cf.file.directives.iter().find(|directive| directive.kind.is_precedence())?;
    let mut diagnostic = Diagnostic::new(
        blame.as_ref().map_or(first_declaration.span, |blame| blame.declaration),
        headline,
    );
    if let Some(blame) = blame {
        diagnostic = diagnostic
            .about([blame.name])
            .related(blame.production, "weighed against this")
            .note(blame.cause);
    }
    Some(diagnostic.note(how_short).help(
        "if that is meant, as with `%nonassoc`, add `%allow lost-sentence`; otherwise change the \
         declaration, or settle the conflict in the rules",
    ))
}

/// The choice that precedence made, and that the sentence needed the other way.
struct Blame<'a> {
    declaration: Span,
    production: Span,
    name: &'a str,
    cause: String,
}

fn blame<'a>(cf: ContextFree<'a>, sentence: &[Terminal]) -> Option<Blame<'a>> {
    let budget = &mut cf.input.budget(STEPS);
    let forest = Parser::new(cf.reduced()).parse(sentence, budget).ok()?.ok()?;
    let tree = forest.trees(1, sentential_theory::tree::MAX_NODES as usize).1.pop()?;
    let (lost, operator) = cf.first_lost_action(&tree)?;
    let declaration = cf.file.directives.iter().rfind(|directive| {
        directive.kind.is_precedence()
            && directive.arguments.iter().any(|argument| argument.text == operator)
    })?;
    let production = cf.production(lost.reduce.index());
    let operator = code(operator);
    let cause = match (lost.shifts, lost.reduces) {
        (false, false) => format!("after {production}, {operator} is not allowed"),
        (false, true) => format!(
            "before {operator} the parser always finishes {production}, but this sentence needs it \
             to read on"
        ),
        _ => format!(
            "the parser always reads on into {operator}, but this sentence needs it to finish \
             {production} first"
        ),
    };
    Some(Blame {
        declaration: declaration.span,
        production: cf.model.places.get(lost.reduce.index())?.span,
        name: &cf.model.owner(cf.grammar[lost.reduce].head).name,
        cause,
    })
}
