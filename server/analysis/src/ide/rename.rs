//! Renaming a nonterminal. A new name can change how the whole file is read, so each way of
//! writing it is tried until the file reads the same.

use sentential_render::prose::{code, shortened};
use sentential_syntax::ast::{FileKind, ItemKind, MentionKind};
use sentential_syntax::{Edit, Editing, Problem, ProblemKind, Span};

use super::navigation::{Occurrence, occurrences_at, symbol_at};
use crate::edit::intent::{Goal, Intent};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// The span of the name that a rename at this offset would change.
pub fn renameable(document: &Document, offset: usize) -> Result<Span, Refusal> {
    Ok(renameable_name(document, offset)?.1)
}

fn renameable_name(document: &Document, offset: usize) -> Result<(&str, Span), Refusal> {
    match symbol_at(document, offset) {
        _ if let Editing::Never { would_lose } = document.format.editing => {
            Err(Refusal::Unsuitable(format!(
                "{} is never rewritten, since its {would_lose} may use the name",
                document.format.a_file()
            )))
        }
        Some((ItemKind::Nonterminal(name), span)) => Ok((&document.file.names[name], span)),
        Some(_) if document.format.editing == Editing::Sparingly => Err(Refusal::Unsuitable(
            "a token is not renamed, since the lexer would have to change too".to_owned(),
        )),
        Some(_) => {
            Err(Refusal::Unsuitable("renaming a terminal would change the language".to_owned()))
        }
        None => Err(Refusal::Unsuitable("there is no nonterminal here".to_owned())),
    }
}

pub fn rename_at(document: &Document, offset: usize, wanted: &str) -> Result<Verified, Refusal> {
    let (old, span) = renameable_name(document, offset)?;
    if document.kind != FileKind::Grammar {
        return rename_word(
            document,
            offset,
            old,
            wanted.trim().trim_matches(['{', '}', '<', '>']),
        );
    }
    if document.format.editing == Editing::Sparingly {
        return rename_among_code(document, offset, old, wanted.trim());
    }
    let model = document.whole()?.model;
    let name = wanted.trim().trim_start_matches('<').trim_end_matches('>');
    if name.is_empty() {
        return Err(Refusal::Unsuitable("the new name is empty".to_owned()));
    }
    if name != old && model.all().any(|other| model.nonterminals[other].name == name) {
        return Err(Refusal::Unsuitable(format!(
            "{} is already a nonterminal, and the two would become one",
            code(name)
        )));
    }
    let intent = Intent::Rename { old: old.to_owned(), new: name.to_owned() };
    let angled = format!("<{name}>");
    let is_angled = span.of(document.text()).starts_with('<') && document.file.style.angled;
    let natural = if is_angled { &angled } else { wanted.trim() };
    let occurrences = occurrences_at(document, offset);
    for (spelling, spaced, pinning) in [
        (natural, false, Pinning::Never),
        (natural, true, Pinning::Never),
        (&angled, false, Pinning::Never),
        (natural, true, Pinning::IfNeeded),
        (&angled, true, Pinning::IfNeeded),
    ] {
        let edits = occurrences.iter().map(|at| respelled(document, at.span, spelling, spaced));
        if let Ok(verified) = verify(document, edits.collect(), Goal::Edit(&intent), pinning) {
            return verified.without_effect();
        }
    }
    Err(Refusal::Unverified(format!(
        "{} cannot be a name in this file: the rules would be read differently",
        code(name)
    )))
}

/// Renames in the rules, the declarations and the `$name`s of all the files of the grammar.
fn rename_among_code(
    document: &Document,
    offset: usize,
    old: &str,
    new: &str,
) -> Result<Verified, Refusal> {
    document.ensure_whole()?;
    let (file, text) = (&document.file, document.text());
    let refuse = |why: String| Err(Refusal::Unsuitable(why));
    let mentions_of = |name: &str| {
        let name = file.names.get(name);
        file.mentions.iter().filter(move |mention| Some(mention.name) == name)
    };
    if let Some(mention) = mentions_of(old).find(|mention| mention.kind == MentionKind::Unsure) {
        let line = shortened(mention.span.lines(text).of(text).trim(), 60);
        return refuse(format!("code may use the name, in {}; rename it there first", code(line)));
    }
    let is_capital = |name: &str| name.starts_with(char::is_uppercase);
    if file.recogniser.is_some() && is_capital(old) != is_capital(new) {
        return refuse(
            "the names of the lexer's rules begin with a capital, and only those".to_owned(),
        );
    }
    let is_token = file.items().any(|item| item.span.of(text) == new)
        || file
            .directives
            .iter()
            .flat_map(|line| &line.arguments)
            .any(|one| one.span.of(text) == new);
    if new != old && (is_token || mentions_of(new).next().is_some() || is_attribute(document, new))
    {
        return refuse(format!("{} is taken", code(new)));
    }
    if file.recogniser.is_none() && !new.is_ascii() {
        return refuse(format!("Bison takes only ASCII in a name, and so not {}", code(new)));
    }
    let mut edits = Vec::new();
    for Occurrence { span, .. } in occurrences_at(document, offset) {
        // Bison ends a bare `$name` at a dot or a dash.
        let needs_brackets = text[..span.start].ends_with(['$', '@', '>'])
            && new.contains(['.', '-'])
            && is_in_code(document, span);
        if span.of(text) == old {
            edits.push(Edit::new(
                span,
                if needs_brackets { format!("[{new}]") } else { new.to_owned() },
            ));
        }
    }
    let intent = Intent::Rename { old: old.to_owned(), new: new.to_owned() };
    match verify(document, edits.clone(), Goal::Edit(&intent), Pinning::Never) {
        Err(Refusal::Unverified(_)) => {
            let after = document.revised(&edits);
            let is_new = |problem: &&Problem| {
                file.problems.iter().all(|known| known.message != problem.message)
            };
            let problem = after
                .file
                .problems
                .iter()
                .find(is_new)
                .filter(|problem| problem.kind == ProblemKind::Rejected);
            let why = problem.map_or("it is no name, or it is taken", |problem| &problem.message);
            refuse(format!("{} will not do: {why}", code(new)))
        }
        other => other,
    }
}

fn is_in_code(document: &Document, span: Span) -> bool {
    document.file.rules.first().is_some_and(|first| first.span.start < span.start)
        && document.file.item_at(span.start).is_none_or(|item| item.span != span)
}

/// Whether a rule has a parameter, a result or a named reference that is called so.
fn is_attribute(document: &Document, name: &str) -> bool {
    let (file, text) = (&document.file, document.text());
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(name).any(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + name.len()..]);
        let Some((_, rule)) = file.rule_at(at) else { return false };
        let is_in_signature = file.recogniser.is_some() && at < rule.arrow.start;
        let is_reference =
            file.recogniser.is_none() && before.ends_with('[') && after.starts_with(']');
        !before.ends_with(is_word)
            && !after.starts_with(is_word)
            && (is_in_signature || is_reference)
    })
}

fn respelled(document: &Document, span: Span, spelling: &str, spaced: bool) -> Edit {
    let is_solid = |c: char| !c.is_whitespace();
    let before = if spaced && document.text()[..span.start].ends_with(is_solid) { " " } else { "" };
    let after = if spaced && document.text()[span.end..].starts_with(is_solid) { " " } else { "" };
    Edit::new(span, format!("{before}{spelling}{after}"))
}

/// Renames a definition or a state, keeping any brackets around its uses.
fn rename_word(
    document: &Document,
    offset: usize,
    old: &str,
    name: &str,
) -> Result<Verified, Refusal> {
    document.ensure_whole()?;
    let mut edits = Vec::new();
    for occurrence in occurrences_at(document, offset) {
        let Span { start, end } = occurrence.span;
        let has_brackets = occurrence.span.of(document.text()).starts_with(['{', '<']);
        let span = if has_brackets { Span::new(start + 1, end - 1) } else { occurrence.span };
        edits.push(Edit::new(span, name));
    }
    // A claim about one definition begins with `name:`.
    for first in document.file.directives.iter().filter_map(|directive| directive.arguments.first())
    {
        if document.regular().is_some() && first.text.strip_suffix(':') == Some(old) {
            edits.push(Edit::new(Span::new(first.span.start, first.span.end - 1), name));
        }
    }
    let intent = Intent::Rename { old: old.to_owned(), new: name.to_owned() };
    verify(document, edits, Goal::Edit(&intent), Pinning::Never).map_err(|_| {
        Refusal::Unverified(format!(
            "{} cannot be the name: it is taken, or the file would be read differently",
            code(name)
        ))
    })
}
