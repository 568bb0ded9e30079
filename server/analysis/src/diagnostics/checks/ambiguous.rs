use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use sentential_render::prose::{code, listed, shortened};
use sentential_syntax::ast::ItemKind;
use sentential_syntax::{Span, quote};
use sentential_theory::ambiguity::{Verdict, Witness};
use sentential_theory::context::Step;
use sentential_theory::rewrite::open_ends;
use sentential_theory::tree::{Node, Tree};
use sentential_theory::{Nonterminal, Production, ProductionId, Symbol};

use crate::diagnostics::diagnostic::{Diagnostic, Purpose};
use crate::diagnostics::essence;
use crate::diagnostics::lexer_offer::lexical_directive;
use crate::diagnostics::requirements::all_are_expected;
use crate::edit::action_id::{ActionId, Refactoring};
use crate::edit::intent::Intent;
use crate::model::grammar::view::ContextFree;

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    if all_are_expected(cf) {
        return Vec::new();
    }
    match cf.verdict() {
        Verdict::Ambiguous(witnesses) => report(cf, witnesses),
        _ => Vec::new(),
    }
}

pub(crate) fn report(cf: ContextFree, witnesses: &[Witness]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    // The helpers of one operator can show one ambiguity several times.
    let mut seen = FxHashSet::default();
    let (spacing, others): (Vec<&Witness>, Vec<&Witness>) =
        witnesses.iter().partition(|one| cf.only_moves_space(one));
    for witness in others {
        let diagnostic = of_witness(cf, witness);
        let place = cf.model.nonterminals[witness.fork].span;
        if seen.insert((place, diagnostic.headline.clone(), diagnostic.notes.first().cloned())) {
            found.push(diagnostic);
        }
    }
    found.extend(about_white_space(cf, &spacing));
    found
}

/// One finding for all the witnesses that only move white space.
fn about_white_space(cf: ContextFree, witnesses: &[&Witness]) -> Option<Diagnostic> {
    let mut diagnostic = of_witness(cf, witnesses.first()?);
    diagnostic.headline += ", which differ only in where white space belongs";
    diagnostic.help =
        Some("let only one of two neighbours take the white space between them".to_owned());
    let owners: IndexSet<Nonterminal> =
        witnesses.iter().map(|one| cf.model.nonterminals[one.fork].owner).collect();
    for info in owners.iter().skip(1).map(|&n| &cf.model.nonterminals[n]) {
        diagnostic =
            diagnostic.about([&info.name]).related(info.span, "white space is ambiguous here too");
    }
    let others = cf.names(owners.into_iter().skip(1));
    Some(
        diagnostic.note(
            (!others.is_empty()).then(|| format!("white space is ambiguous in {others} too")),
        ),
    )
}

/// What a witness of tokens is as text.
pub(crate) fn lexed_text(cf: ContextFree, witness: &Witness) -> Option<String> {
    let text = cf.lowered.tokens.as_ref().and_then(|_| cf.text_for(&witness.sentence))?;
    Some(format!(
        "a text with these tokens is {}",
        code(if text.contains(char::is_control) { quote(&text, '"') } else { text })
    ))
}

fn offer_lexer(cf: ContextFree, witness: &Witness, diagnostic: Diagnostic) -> Diagnostic {
    let Some(directive) = lexical_directive(cf, witness) else { return diagnostic };
    let line = code(shortened(cf.input.directive_line(&directive).trim_end(), 1000));
    diagnostic
        .help(format!("the file is read character by character; if a lexer cuts its text into tokens first, add {line}"))
        .with_fix("Read the rules that spell words as tokens", vec![cf.input.add_directive(&directive)], Purpose::AddLexer)
}

fn of_witness(cf: ContextFree, witness: &Witness) -> Diagnostic {
    let owner = cf.model.owner(witness.fork);
    let sentence = code(cf.sentence(&witness.sentence));
    let headline = if cf.regular.is_some() {
        format!("{} is ambiguous: it matches {sentence} in two ways", cf.name(cf.model.start))
    } else {
        let phrase: Vec<Symbol> = witness.phrases[0].leaves().collect();
        format!(
            "{} is ambiguous: {} can be read in two ways",
            code(&owner.label),
            code(cf.phrase(&phrase))
        )
    };

    let [one, other] = cf.bracketed(&witness.phrases).map(code);
    // Such an expression is one automaton, whose runs make no trees that a user could read.
    let looks_around = cf.regular.is_some()
        && cf.file.rule_at(owner.span.start).is_some_and(|(_, rule)| {
            rule.items().any(|item| matches!(item.kind, ItemKind::WithLooks(_)))
        });
    let diagnostic = Diagnostic::new(owner.span, headline)
        .about([&owner.name])
        .note((!looks_around).then(|| format!("as {one} or as {other}")));
    let diagnostic = match cf.regular {
        Some(_) => diagnostic.help("rewrite it so that each string has one match"),
        None if cf.file.recogniser.is_some() => {
            tell_choice(cf, witness, explain(cf, witness, diagnostic))
        }
        None => offer_lexer(cf, witness, explain(cf, witness, diagnostic)),
    };
    let diagnostic = diagnostic
        .note(
            (!looks_around)
                .then(|| format!("the sentence {sentence} shows it; {}", cf.witness_text(witness))),
        )
        .note(lexed_text(cf, witness))
        .note(partly_read(cf))
        .depending_on(cf.conditions_of(witness));
    let diagnostic = Diagnostic { essences: vec![parting(cf, witness)], ..diagnostic };
    let root_span = |phrase: &Tree| match phrase.0[0] {
        Node::Branch(id) => Some(cf.model.places.get(id.index())?.span),
        Node::Leaf(_) => None,
    };
    match witness.phrases.each_ref().map(root_span) {
        [Some(a), Some(b)] if a == b => {
            diagnostic.related(a, "both readings use this, and split it differently")
        }
        [Some(a), Some(b)] => {
            diagnostic.related(a, "one reading uses this").related(b, "the other uses this")
        }
        _ => diagnostic,
    }
}

/// The alternatives that the two trees part with.
fn parting(cf: ContextFree, witness: &Witness) -> String {
    let mut sides = Vec::new();
    for node in witness.parting() {
        if let Node::Branch(id) = node {
            sides.push(essence::of_alternative(cf, id));
        }
    }
    essence::of_rivals(sides)
}

/// Says which reading ANTLR takes. Declarations of precedence are no way out there.
fn tell_choice(cf: ContextFree, witness: &Witness, diagnostic: Diagnostic) -> Diagnostic {
    let note = match cf.taken_tree(&witness.sentence) {
        Some((_, Some(taken))) if taken == witness.trees[0] => "ANTLR takes the first",
        Some((_, Some(_))) => {
            "ANTLR prefers the first to the second, but the sentence has more trees, and it takes another"
        }
        _ => "of these two, ANTLR prefers the first",
    };
    let help = "if that is meant, allow this finding; if not, change the rules so that only one of the readings remains";
    Diagnostic { fixes: Vec::new(), actions: Vec::new(), ..diagnostic }
        .note(note.to_owned())
        .help(help)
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
    let used = ours.iter().chain(&theirs).copied();
    if empty.is_some()
        && let Some(note) = nullable_item(cf, used)
    {
        return diagnostic.note(note).help("let the list be empty, but not its items");
    }
    diagnostic.help("change the rules so that only one of the readings remains")
}

/// The note for the first of these productions that makes a list of something that can be empty.
fn nullable_item(cf: ContextFree, used: impl Iterator<Item = ProductionId>) -> Option<String> {
    for id in used {
        let Production { head, body } = &cf.grammar[id];
        let items: Vec<Symbol> =
            body.iter().copied().filter(|&symbol| symbol != Symbol::N(*head)).collect();
        if items.len() < body.len() && cf.sets().first.nullable.has_all(&items) {
            let item = code(cf.model.label(*items.first().unwrap_or(&body[0])));
            let list =
                if cf.model.is_helper(*head) { cf.name(*head) } else { cf.production(id.index()) };
            return Some(format!(
                "this is a nullable item in a list: {item} can be empty, so {list} can hold any number of empty items"
            ));
        }
    }
    None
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
        vec![cf.input.add_directive(&line)],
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
    let mut diagnostic = diagnostic.note(if p == q {
        format!(
            "this is about associativity: nothing says whether {one} groups to the left or to the \
             right"
        )
    } else {
        format!(
            "this is about operator precedence: nothing says whether {one} or {other} binds \
             tighter"
        )
    });
    diagnostic = diagnostic.note(cf.why_unranked(p).or_else(|| cf.why_unranked(q)));
    let head = cf.grammar[p].head;
    let levels =
        "split the rule into one level for each precedence, each recurring on one side only";
    if cf.grammar[q].head != head
        || [p, q].iter().any(|&id| open_ends(cf.grammar, id) == (false, false))
    {
        return diagnostic.help(levels);
    }
    let id =
        ActionId::Refactor(Refactoring::Stratify, Span::at(cf.model.nonterminals[head].span.start));
    diagnostic.actions.push((format!("Split {} into levels of precedence", cf.name(head)), id));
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
