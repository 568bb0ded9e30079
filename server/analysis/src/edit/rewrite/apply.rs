//! Rewrites. A result is in the file's own notation and keeps its comments and directives. It has
//! the sentences that `parse` accepts, with or without precedence.

use sentential_render::prose::{code, listed, number, shortened};
use sentential_syntax::ast::{Item, ItemKind};
use sentential_theory::precedence::Losses;
use sentential_theory::rewrite::{Plan, Rewritten};
use sentential_theory::{Nonterminal, useful};

use super::declarations::Declarations;
use super::forms::Form;
use super::{narrow, write};
use crate::edit::effect::Effect;
use crate::edit::plain::{in_plain_notation, is_printed};
use crate::edit::verify::Verified;
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

/// The steps that a rewrite may take, at effort 1.
pub(crate) const REWRITE_STEPS: u64 = 90_000_000;
/// The steps for finding out what an action's title should say.
pub(crate) const TITLE_STEPS: u64 = 1_500_000;
/// The most symbols in a result.
const MAX_SIZE: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RewriteResult {
    pub result: Verified,
    /// What the user should know of it.
    pub notes: Vec<String>,
    /// The text that was rewritten in the file's place, with the precedence in its rules.
    pub(crate) narrowed: Option<String>,
}

pub fn rewrite_to(document: &Document, form: Form) -> Result<RewriteResult, Refusal> {
    rewrite_by(document, form, false)
}

/// With `textbook`, by the method that courses teach.
pub fn rewrite_by(
    document: &Document,
    form: Form,
    textbook: bool,
) -> Result<RewriteResult, Refusal> {
    let cf = rewritable(document)?;
    if form.holds_for(cf) && document.is_editable() && document.settings.start.is_none() {
        let notes = vec![format!("nothing to do: the grammar {}", form.achieved)];
        return Ok(RewriteResult { result: Verified::unchanged(document), notes, narrowed: None });
    }
    if is_printed(document) {
        let plain = in_plain_notation(document)?;
        let mut outcome = rewrite_by(&document.same_but(plain.text()), form, textbook)?;
        outcome.notes.insert(0, "wrote the grammar in the plain notation first".to_owned());
        return Ok(RewriteResult { result: plain.then(outcome.result, document), ..outcome });
    }
    // No production has such a rule, so it might be dropped while its name stays.
    let names_a_rule = |item: &&Item| match &item.kind {
        ItemKind::Repeat { item, max: Some(0), .. } => {
            matches!(item.kind, ItemKind::Nonterminal(_) | ItemKind::Group(_))
        }
        _ => false,
    };
    if let Some(item) = cf.file.items().filter(|_| cf.file.start_name.is_some()).find(names_a_rule)
    {
        return Err(Refusal::Unsuitable(format!(
            "{} matches only the empty string; delete it first",
            code(cf.text_of(item.span))
        )));
    }
    let is_void = |&n: &Nonterminal| {
        cf.model.nonterminals[n].is_derived && cf.written.alternatives(n).is_empty()
    };
    if let Some(n) = cf.model.all().find(is_void) {
        return Err(Refusal::Unsuitable(format!(
            "the exception {} leaves nothing; delete it first",
            cf.name(n)
        )));
    }
    let result = transform(cf, form, Plan { textbook, keeps_stages: false })?;
    let written = |declarations| {
        let verified = write::write(document, cf, &result, form.keeps_operators, declarations)?;
        let mut notes = notes(cf, &result, declarations);
        notes.extend(
            verified.effect().warning().map(|doubt| format!("under precedence, it is {doubt}")),
        );
        Ok::<_, Refusal>(RewriteResult { result: verified, notes, narrowed: None })
    };
    let outcome = written(Declarations::Kept)?;
    let is_lossless = || *cf.losses() == Losses::None;
    match outcome.result.effect() {
        Effect::Same => Ok(outcome),
        _ if is_lossless() => written(Declarations::Dropped),
        // Only a difference that is known justifies many times as many rules.
        Effect::Unknown(_) if !narrows_cheaply(cf) => Ok(outcome),
        _ => rewrite_narrowed(document, cf, form, textbook),
    }
}

/// Writes the precedence into the rules, and rewrites those.
fn rewrite_narrowed(
    document: &Document,
    cf: ContextFree,
    form: Form,
    textbook: bool,
) -> Result<RewriteResult, Refusal> {
    let first = match cf.filtered()? {
        Some(filtered) if filtered.grammar.size() == 0 => {
            return Err(Refusal::Unsuitable(
                "the language is empty: precedence rejects every sentence".to_owned(),
            ));
        }
        Some(filtered) => write::write(
            document,
            cf,
            &narrow::narrowed(cf, filtered),
            true,
            Declarations::InRules,
        )?,
        None => Verified::unchanged(document),
    };
    let narrowed = first.text().to_owned();
    let mut outcome = rewrite_by(&document.sibling(&narrowed), form, textbook)?;
    let why = match cf.losses() {
        Losses::Sentence { sentence, .. } => {
            format!("so that {} is still rejected", code(cf.sentence(sentence)))
        }
        _ => "so that the language stays the same".to_owned(),
    };
    outcome.notes.retain(|note| !note.starts_with("nothing to do"));
    outcome.notes.insert(0, format!("wrote the precedence declarations into the rules, {why}"));
    Ok(RewriteResult {
        result: first.then(outcome.result, document),
        narrowed: Some(narrowed),
        ..outcome
    })
}

pub(crate) fn rewritable(document: &Document) -> Result<ContextFree<'_>, Refusal> {
    let cf = document.whole_context_free()?;
    ensure_expressible(cf)?;
    match cf.is_empty() {
        _ if document.is_regular_definition() => Err(Refusal::OnlyGrammarsAreRewritten),
        true => Err(Refusal::Unsuitable(format!(
            "the language is empty: {} derives no sentence",
            cf.name(cf.grammar.start())
        ))),
        false => Ok(cf),
    }
}

/// Fails if the file says something that its productions do not.
pub(crate) fn ensure_expressible(cf: ContextFree) -> Result<(), Refusal> {
    if cf.file.recogniser.is_some() {
        let why = "a rewrite would lose the order of the alternatives, the labels and the lexer";
        return Err(Refusal::Unsuitable(why.to_owned()));
    }
    if !cf.file.weights.is_empty() {
        return Err(Refusal::loses_probabilities());
    }
    if let Some(exception) = cf.model.opaque_exceptions.first() {
        let text = code(shortened(&cf.text_of(exception.span), 60));
        return Err(Refusal::Unsuitable(format!(
            "{text} {}, so no rules can stand for it",
            exception.cause
        )));
    }
    if cf.file.style.spelling.has_strict_names {
        let is_odd = |n: &Nonterminal| {
            cf.model.nonterminals[*n]
                .name
                .contains(|c: char| !c.is_ascii_alphanumeric() && c != '-')
        };
        if let Some(n) = cf.model.defined().find(is_odd) {
            let format = cf.input.format.name;
            return Err(Refusal::Unsuitable(format!(
                "{} is no name in {format}; rename it first",
                cf.name(n)
            )));
        }
    }
    let Some(lexical) = cf.token_level() else { return Ok(()) };
    let is_shared = |n: &Nonterminal| {
        cf.file
            .names
            .get(&cf.model.nonterminals[*n].name)
            .is_some_and(|name| lexical.model.by_name.contains_key(&name))
    };
    match cf.model.defined().find(is_shared) {
        Some(n) => Err(Refusal::Unsuitable(format!(
            "both a token and a phrase use {}; give each a rule of its own",
            cf.name(n)
        ))),
        None => Ok(()),
    }
}

pub(crate) fn transform(cf: ContextFree, form: Form, plan: Plan) -> Result<Rewritten, Refusal> {
    let source = form.source(cf);
    if let Some(why) = (form.obstacle)(&source) {
        return Err(Refusal::Unsuitable(why.to_owned()));
    }
    let result = (form.transform)(&source, plan, &mut cf.input.budget(REWRITE_STEPS))
        .ok()
        .filter(|result| result.grammar.size() <= MAX_SIZE);
    let Some(result) = result else {
        let limits = format!(
            "{} symbols, or {} steps to build",
            number(MAX_SIZE as u64),
            number(REWRITE_STEPS.saturating_mul(cf.input.settings.effort))
        );
        return Err(Refusal::Limit(format!(
            "the result would be too large: it takes more than the limit of {limits}"
        )));
    };
    if !(form.holds)(&result.grammar) {
        return Err(Refusal::Bug("the result is not in the form".to_owned()));
    }
    let result = cf.unshared(&source, result);
    let start = cf.model.start;
    // The format's owner starts from that name, so no other can take its place.
    if cf.file.start_name == Some(cf.model.nonterminals[start].name.as_str()) {
        return Ok(result.keeping_start(start));
    }
    Ok(result)
}

fn narrows_cheaply(cf: ContextFree) -> bool {
    let size = cf.filtered().map(|filtered| filtered.map_or(0, |filtered| filtered.grammar.size()));
    size.is_ok_and(|size| size <= 3 * cf.written.size() + 500)
}

pub(crate) fn useless(cf: ContextFree) -> Vec<Nonterminal> {
    cf.model.defined().filter(|&n| cf.reduced().alternatives(n).is_empty()).collect()
}

fn notes(cf: ContextFree, result: &Rewritten, declarations: Declarations) -> Vec<String> {
    let dropped: Vec<_> =
        useless(cf).into_iter().filter(|&n| result.grammar.alternatives(n).is_empty()).collect();
    let used =
        useful::uses(&result.grammar).into_iter().flatten().collect::<rustc_hash::FxHashSet<_>>();
    let undefined: Vec<_> = cf.model.undefined().filter(|n| !used.contains(&n.index())).collect();
    let obsolete = listed(
        declarations
            .dropped(cf, &result.grammar)
            .into_iter()
            .map(|directive| code(directive.span.of(cf.text))),
        6,
        "and",
    );
    let notes = [
        (!obsolete.is_empty()).then(|| {
            format!(
                "dropped {obsolete}: the operator rules are taken apart, so the trees are no \
                 longer those of that precedence"
            )
        }),
        (!dropped.is_empty()).then(|| format!("dropped the useless {}", cf.names(dropped))),
        (!undefined.is_empty()).then(|| {
            format!("dropped the alternatives that use the undefined {}", cf.names(undefined))
        }),
    ];
    notes.into_iter().flatten().collect()
}
