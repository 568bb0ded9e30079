use sentential_render::prose::{code, listed};
use sentential_theory::ambiguity::{Verdict, Witness};
use sentential_theory::context::Step;
use sentential_theory::rewrite::open_ends;
use sentential_theory::tree::{Node, Tree};
use sentential_theory::{ProductionId, Symbol};

use super::lr_conflict;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::document::Document;
use crate::model::grammar::facts::ContextFree;
use crate::model::grammar::model::Role;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    document.for_each_root(from_start)
}

fn from_start(document: &Document) -> Option<Vec<Diagnostic>> {
    let cf = document.context_free().filter(|&cf| !lr_conflict::all_are_expected(cf))?;
    let Verdict::Ambiguous(witnesses) = cf.verdict() else { return None };
    Some(report(cf, witnesses))
}

pub(crate) fn report(cf: ContextFree, witnesses: &[Witness]) -> Vec<Diagnostic> {
    let one = |witness: &Witness| {
        let owner = cf.model.owner(witness.fork);
        let phrase: Vec<Symbol> = witness.phrases[0].leaves().collect();
        let [one, other] = cf.bracketed(&witness.phrases).map(code);
        let diagnostic = Diagnostic::new(
            owner.span,
            format!(
                "{} is ambiguous: {} can be read in two ways",
                code(&owner.label),
                code(cf.phrase(&phrase))
            ),
        )
        .about([&owner.name])
        .note(format!("as {one} or as {other}"));
        let diagnostic = match cf.document.regular {
            Some(_) => Diagnostic {
                headline: format!(
                    "{} is ambiguous: it matches {} in two ways",
                    cf.name(cf.model.start),
                    code(cf.sentence(&witness.sentence))
                ),
                ..diagnostic
            }
            .help("rewrite it so that each string has one match"),
            None => explain(cf, witness, diagnostic),
        };
        let diagnostic = diagnostic.note(format!(
            "the sentence {} shows it; {}",
            code(cf.sentence(&witness.sentence)),
            cf.witness_text(witness)
        ));
        let diagnostic = diagnostic.note(partly_read(cf));
        let span = |node| {
            if let Node::Branch(id) = node {
                cf.model.places.get(ProductionId::index(id)).map(|place| place.span)
            } else {
                None
            }
        };
        match witness.phrases.each_ref().map(|phrase| span(phrase.0[0])) {
            [Some(a), Some(b)] if a == b => {
                diagnostic.related(a, "both readings use this, and split it differently")
            }
            [Some(a), Some(b)] => {
                diagnostic.related(a, "one reading uses this").related(b, "the other uses this")
            }
            _ => diagnostic,
        }
    };
    // The helpers of one operator can show one ambiguity several times.
    let mut headlines = rustc_hash::FxHashSet::default();
    witnesses
        .iter()
        .map(one)
        .filter(|diagnostic| {
            headlines.insert((diagnostic.headline.clone(), diagnostic.notes[0].clone()))
        })
        .collect()
}

pub(crate) fn partly_read(cf: ContextFree) -> Option<String> {
    (!cf.file.is_whole())
        .then(|| "this is about the part of the file that could be read".to_owned())
}

/// The productions of a phrase that do more than pass one symbol up.
fn productions(cf: ContextFree, phrase: &Tree) -> Vec<ProductionId> {
    phrase
        .0
        .iter()
        .filter_map(|node| if let Node::Branch(id) = *node { Some(id) } else { None })
        .filter(|&id| cf.grammar[id].body.len() > 1)
        .collect()
}

/// Names the cause and the remedy, where the ambiguity is of a well-known kind.
fn explain(cf: ContextFree, witness: &Witness, diagnostic: Diagnostic) -> Diagnostic {
    let body = |id: ProductionId| cf.grammar[id].body.as_slice();
    let [ours, theirs] = witness.phrases.each_ref().map(|phrase| productions(cf, phrase));
    let is_empty = |node: &Node| matches!(*node, Node::Branch(id) if body(id).is_empty());
    let empty = witness
        .phrases
        .iter()
        .flat_map(|phrase| &phrase.0)
        .find(|node| is_empty(node))
        .and_then(|node| node.symbol(cf.grammar).nonterminal());
    let repeats = |&id: &ProductionId| body(id).contains(&Symbol::N(cf.grammar[id].head));
    let is_item = |symbol: &&Symbol| cf.sets().first.nullable.has(**symbol);

    if let (&[p, q], &[r, s]) = (&ours[..], &theirs[..])
        && (p, q) == (s, r)
    {
        let (short, long) = if body(p).len() < body(q).len() { (p, q) } else { (q, p) };
        if p != q && body(long).starts_with(body(short)) {
            return dangling(cf, diagnostic, short, (long, body(short).len()));
        }
        let is_operator = |id: ProductionId| {
            !cf.model.is_helper(cf.grammar[id].head)
                && [body(id)[0], body(id)[body(id).len() - 1]]
                    .iter()
                    .any(|s| s.nonterminal().is_some())
        };
        if empty.is_none() && is_operator(p) && is_operator(q) {
            return operators(cf, diagnostic, p, q);
        }
    }
    // An optional tail, as in `S -> if E then S ElsePart`.
    if let ([p, q, ..], Some(n)) = (&ours[..], empty)
        && p == q
        && theirs == ours
        && body(*p).last() == Some(&Symbol::N(n))
        && let Some(&tail) = cf.grammar.alternatives(n).iter().find(|&&id| !body(id).is_empty())
    {
        return dangling(cf, diagnostic, *p, (tail, 0));
    }
    let list = ours.iter().chain(&theirs).copied().filter(repeats).find_map(|id| {
        let others: Vec<_> =
            body(id).iter().filter(|&&symbol| symbol != Symbol::N(cf.grammar[id].head)).collect();
        others.iter().all(is_item).then(|| (id, **others.first().unwrap_or(&&body(id)[0])))
    });
    match list.filter(|_| empty.is_some()) {
        Some((id, item)) => {
            let (item, head) = (code(cf.model.label(item)), cf.grammar[id].head);
            let list = if cf.model.nonterminals[head].role == Role::Named {
                cf.production(id.index())
            } else {
                cf.name(head)
            };
            diagnostic
                .note(format!(
                    "this is a nullable item in a list: {item} can be empty, so {list} can hold \
                     any number of empty items"
                ))
                .help("let the list be empty, but not its items")
        }
        None => diagnostic.help("change the rules so that only one of the readings remains"),
    }
}

/// The tail is the rest of a production from a position on.
fn dangling(
    cf: ContextFree,
    diagnostic: Diagnostic,
    short: ProductionId,
    (long, position): Step,
) -> Diagnostic {
    let diagnostic = diagnostic.note(format!(
        "this is a dangling else: {} can belong to the inner phrase or to the outer one",
        code(cf.phrase(&cf.grammar[long].body[position..]))
    ));
    let plain = format!(
        "close the construct with a keyword, or split {} into matched and unmatched forms",
        cf.name(cf.grammar[short].head)
    );
    let body = &cf.grammar[short].body;
    let last = (0..body.len()).rev().find_map(|at| cf.operator_at(short, at));
    let ends_open = body.last().is_some_and(|&symbol| cf.sets().first.nullable.has(symbol));
    let (Some(last), Some(opener), false) = (last, cf.operator_at(long, position), ends_open)
    else {
        return diagnostic.help(plain);
    };
    let line = format!("right {} {}", last.label, opener.label);
    diagnostic.help(format!("`%{line}` gives it to the nearest; or {plain}")).fix(
        format!("Give {} to the nearest, by precedence", code(opener.label)),
        vec![cf.document.add_directive(&line)],
        Intent::SameRules,
    )
}

fn operators(
    cf: ContextFree,
    diagnostic: Diagnostic,
    p: ProductionId,
    q: ProductionId,
) -> Diagnostic {
    let [one, other] = [p, q].map(|id| code(cf.alternative(id.index())));
    let mut diagnostic = diagnostic.note(match p == q {
        true => format!(
            "this is about associativity: nothing says whether {one} groups to the left or to the \
             right"
        ),
        false => format!(
            "this is about operator precedence: nothing says whether {one} or {other} binds \
             tighter"
        ),
    });
    let head = cf.grammar[p].head;
    let levels =
        "split the rule into one level for each precedence, each recurring on one side only";
    if cf.grammar[q].head != head
        || [p, q].iter().any(|&id| open_ends(cf.grammar, id) == (false, false))
    {
        return diagnostic.help(levels);
    }
    diagnostic.actions.push((
        format!("Split {} into levels of precedence", cf.name(head)),
        format!("stratify {0} {0}", cf.model.nonterminals[head].span.start),
    ));
    match cf.precedence_fix(head) {
        Some((lines, edits)) => diagnostic
            .help(format!(
                "declare {}; or {levels}",
                listed(lines.iter().map(|line| code(format!("%{line}"))), 4, "and then")
            ))
            .fix("Declare the operators' precedence", edits, Intent::SameRules),
        None => diagnostic.help(levels),
    }
}
