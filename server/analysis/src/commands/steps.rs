//! The working of a rewrite: the grammar after each stage.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use sentential_render::prose::{code, counted, listed};
use sentential_render::{Block, Page};
use sentential_syntax::Printer;
use sentential_syntax::ast::Style;
use sentential_theory::compare::Prover;
use sentential_theory::rewrite::{Origin, Plan, Rewritten, Stage};
use sentential_theory::{Grammar, Nonterminal, PerNonterminal, Symbol, useful};

use crate::edit::intent::check_sentences;
use crate::edit::plain::{in_plain_notation, is_printed};
use crate::edit::rewrite::apply::{rewritable, rewrite_by, transform};
use crate::edit::rewrite::forms::Form;
use crate::edit::rewrite::names::Namer;
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

/// The most symbols in a grammar whose steps are shown.
const MAX_SIZE: usize = 20_000;
const PROOF_STEPS: u64 = 10_000_000;

fn title(stage: Stage, labels: &PerNonterminal<String>) -> String {
    let about = |what: &str, n: Nonterminal| format!("{what} {}", code(&labels[n]));
    let fixed = match stage {
        Stage::SubstituteEarlier(n) => {
            return about("Replace each earlier nonterminal that begins a body of", n);
        }
        Stage::DirectRecursion(n) => return about("Remove the direct left recursion of", n),
        Stage::SubstituteInto(n) => {
            return about("Replace each nonterminal that begins a body of", n);
        }
        Stage::Automaton => "Write a rule for each state of the minimal DFA",
        Stage::Unproductive => "Remove the productions that derive no sentence",
        Stage::Unreachable => "Remove the rules that the start symbol does not reach",
        Stage::Bystanders => "Put back the useless rules that are not in the way",
        Stage::Loops => "Remove the productions whose body is their own head",
        Stage::Start => "Add a start symbol that no body uses",
        Stage::Factor => "Factor out the common prefixes",
        Stage::Binarise => "Break long bodies into pairs",
        Stage::Epsilon => "Remove the ε-productions, adding each body without its nullable symbols",
        Stage::Units => "Replace each unit production by the alternatives that it leads to",
        Stage::Terminals => "Give each terminal in a longer body a rule of its own",
        Stage::Merge => "Merge the nonterminals that have the same rules",
        Stage::Expose => "Bring hidden left recursion into the open",
        Stage::Cycles => "Break the cycles of unit productions",
        Stage::LeftRecursion => "Turn left recursion into right recursion",
        Stage::LeftCorners => {
            "Begin each rule with its left corner, and continue with what is left"
        }
        Stage::Substitute => "Replace each leading nonterminal by its alternatives",
        Stage::RestoreEpsilon => "Put ε back, for a start symbol that no body uses",
    };
    fixed.to_owned()
}

pub fn rewrite_steps(document: &Document, form: Form, textbook: bool) -> Result<Page, Refusal> {
    if is_printed(document) {
        let plain = document.same_but(in_plain_notation(document)?.text());
        return rewrite_steps(&plain, form, textbook);
    }
    let cf = rewritable(document)?;
    let too_large = || {
        Refusal::Limit(format!(
            "the steps are shown only up to the limit of {}",
            counted(MAX_SIZE, "symbol")
        ))
    };
    if cf.written.size() > MAX_SIZE {
        return Err(too_large());
    }
    let mut page = Page::default();
    if cf.has_precedence()
        && let Some(narrowed) = rewrite_by(document, form, textbook)?.narrowed
    {
        page.text("The precedence declarations reject sentences, so they are written into the rules first.");
        page.append(rewrite_steps(&document.sibling(&narrowed), form, textbook)?);
        return Ok(page);
    }
    let result = transform(cf, form, Plan { textbook, keeps_stages: true })?;
    if result.grammar.size() > MAX_SIZE {
        return Err(too_large());
    }
    check_sentences(cf, &result.grammar)?;

    let labels = labels(cf, &result);
    let has_operators = cf.model.all().any(|n| cf.model.is_helper(n));
    let heading =
        if has_operators { "The grammar, with a rule for each operator" } else { "The grammar" };
    page.heading(heading).add(listing(cf, &labels, cf.written));
    let mut earlier = cf.written;
    for (number, (stage, grammar)) in (1..).zip(&result.stages) {
        page.heading(format!("{number}. {}", title(*stage, &labels)))
            .text(change(*stage, earlier, grammar, &labels))
            .add(listing(cf, &labels, grammar));
        earlier = grammar;
    }
    if result.stages.is_empty() {
        page.text(format!("As productions, the grammar {}.", form.achieved));
    } else if is_proved(cf, &result.grammar) {
        page.text("The result is proved to have the same language, by induction. `compare --steps` shows such a proof.");
    }
    Ok(page)
}

/// The proof knows nothing of how the result was made.
fn is_proved(cf: ContextFree, result: &Grammar) -> bool {
    let pair = [cf.written, result].map(useful::reduced);
    Prover::Induction.proves(pair.each_ref(), &mut cf.input.budget(PROOF_STEPS)) == Ok(true)
}

/// For the nonterminals of all stages. Those that last are named first, so that they are named as in
/// the result.
fn labels(cf: ContextFree, result: &Rewritten) -> PerNonterminal<String> {
    let has_rule = |grammar: &Grammar, n: Nonterminal| {
        n.index() < grammar.nonterminal_count() && !grammar.alternatives(n).is_empty()
    };
    let lasts = |n| has_rule(&result.grammar, n);
    let is_shown = |n| {
        has_rule(cf.written, n) || result.stages.iter().any(|(_, grammar)| has_rule(grammar, n))
    };
    let mut namer = Namer::new(*cf);
    let lasting = namer.name_all(&result.origins, lasts);
    let passing = namer.name_all(&result.origins, |n| !lasts(n) && is_shown(n));
    let label = |n: Nonterminal| {
        if result.origins[n] == Origin::Original && !cf.model.is_helper(n) {
            return cf.model.nonterminals[n].label.clone();
        }
        namer.spelled(if lasts(n) { &lasting[n] } else { &passing[n] })
    };
    PerNonterminal((0..result.origins.0.len()).map(Nonterminal::new).map(label).collect())
}

fn listing(cf: ContextFree, labels: &PerNonterminal<String>, grammar: &Grammar) -> Block {
    let style = Style {
        empty: Some("ε".to_owned()),
        line_end: "\n",
        repeats_heads: false,
        ..cf.file.style.clone()
    };
    let printer = Printer { style, ascii: false };
    let label = |&symbol: &Symbol| match symbol {
        Symbol::N(n) => labels[n].as_str(),
        Symbol::T(_) => cf.model.label(symbol),
    };
    let alternative =
        |body: &[Symbol]| printer.alternative(&body.iter().map(label).collect::<Vec<_>>());
    let heads: IndexSet<Nonterminal> =
        [grammar.start()].into_iter().chain(grammar.nonterminals()).collect();
    let mut text = String::new();
    let mut rules = Vec::new();
    for head in heads.into_iter().filter(|&n| !grammar.alternatives(n).is_empty()) {
        let alternatives: Vec<String> = grammar.bodies(head).map(alternative).collect();
        text += &printer.rule(&labels[head], &alternatives, "");
        text.push('\n');
        rules.push((labels[head].clone(), alternatives));
    }
    Block::Equations { text, rules }
}

/// What a stage has done, in a sentence or two.
fn change(
    stage: Stage,
    before: &Grammar,
    after: &Grammar,
    labels: &PerNonterminal<String>,
) -> String {
    let [old, new] = [before, after].map(|grammar| {
        grammar.productions().map(|(_, production)| production).collect::<FxHashSet<_>>()
    });
    let counts = format!(
        "{} added, {} removed.",
        counted(new.difference(&old).count(), "production"),
        old.difference(&new).count()
    );
    if stage != Stage::Epsilon {
        return counts;
    }
    let nullable = useful::nullable(before);
    let names = before.nonterminals().filter(|&n| nullable[n]).map(|n| code(&labels[n]));
    format!("Nullable: {}. {counts}", listed(names, 30, "and"))
}
