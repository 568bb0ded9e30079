//! What each tab of the panel can show. Shared links hold the ids, so those never change.

use sentential_analysis::{Approach, Document, FileKind, Form, Lemma, LrKind, Method};
use sentential_analysis::{Operation, Stage, Target, View, status_of};
use serde::Serialize;

#[derive(Clone, Copy)]
pub enum Job {
    Overview,
    View(View),
    Lr(View, LrKind),
    Trees,
    Derivations,
    SententialForm,
    Trace(Method),
    CheckDerivation,
    Refute(Lemma),
    Words,
    Rewrite(Form),
    Convert(Target, Option<Approach>),
    Combine(Operation),
    Compare,
    Prove,
}

/// The files that a choice is offered for.
#[derive(Clone, Copy)]
enum Scope {
    All,
    /// Context-free grammars and regular definitions.
    Rules,
    Grammars,
    ContextFreeGrammars,
    RegularRules,
    Machines,
    Regular,
    NotTypeZeroOrOne,
    NotRegular,
}

#[derive(Serialize)]
pub struct Choice {
    tab: &'static str,
    pub id: String,
    title: String,
    /// The labels of the text and the number that it takes.
    text: Option<&'static str>,
    number: Option<&'static str>,
    /// Whether the course's construction differs from the one with a small result.
    textbook: bool,
    #[serde(skip)]
    pub job: Job,
    #[serde(skip)]
    scope: Scope,
}

fn choice(tab: &'static str, id: &str, title: &str, job: Job, scope: Scope) -> Choice {
    let (id, title) = (id.to_owned(), title.to_owned());
    let textbook = matches!(job, Job::Rewrite(_) | Job::Convert(_, None) | Job::Combine(_));
    Choice { tab, id, title, text: None, number: None, textbook, job, scope }
}

fn view(tab: &'static str, view: View, scope: Scope) -> Choice {
    let entry = View::ALL.iter().find(|entry| entry.0 == view).expect("every view has a name");
    choice(tab, entry.1, entry.2, Job::View(view), scope)
}

fn name_of<T: PartialEq>(value: T, table: &[(T, &'static str)]) -> &'static str {
    table.iter().find(|entry| entry.0 == value).expect("the table is complete").1
}

const LR_KINDS: [(LrKind, &str); 4] = [
    (LrKind::Lalr1, "LALR(1)"),
    (LrKind::Lr0, "LR(0)"),
    (LrKind::Slr1, "SLR(1)"),
    (LrKind::Lr1, "LR(1)"),
];

fn lr_views(tab: &'static str, view: View, noun: &str) -> [Choice; 4] {
    LR_KINDS.map(|(kind, title)| {
        let id = format!("{}-{noun}", name_of(kind, &LrKind::ALL));
        choice(
            tab,
            &id,
            &format!("{title} {noun}"),
            Job::Lr(view, kind),
            Scope::ContextFreeGrammars,
        )
    })
}

fn sentences() -> Vec<Choice> {
    let one = |id: &str, title: &str, job, scope| Choice {
        text: Some("Sentence"),
        ..choice("sentences", id, title, job, scope)
    };
    let mut all = vec![
        one("parse", "Is it in the language?", Job::Trees, Scope::All),
        one("derivations", "Leftmost and rightmost derivations", Job::Derivations, Scope::Grammars),
        one("run", "All runs", Job::View(View::Run), Scope::Machines),
    ];
    let lr = LR_KINDS.map(|(kind, title)| (Method::Lr(kind), title));
    for (method, title) in [(Method::Cyk, "CYK"), (Method::Ll1, "LL(1)")].into_iter().chain(lr) {
        let id = format!("parse-{}", name_of(method, &Method::ALL));
        let title = format!("{title} parser, step by step");
        all.push(one(&id, &title, Job::Trace(method), Scope::ContextFreeGrammars));
    }
    all.extend([
        Choice {
            text: Some("Terminals and nonterminals"),
            ..one("form", "Is it a sentential form?", Job::SententialForm, Scope::Grammars)
        },
        Choice {
            text: Some("Derivation, such as S => aSb => ab"),
            ..one("derive", "Check a derivation", Job::CheckDerivation, Scope::Grammars)
        },
        one("pumping", "Split it for pumping", Job::View(View::Pumping), Scope::NotTypeZeroOrOne),
    ]);
    for (lemma, name) in Lemma::ALL {
        let (id, title) = (format!("refute-{name}"), format!("Refute a pumping length ({name})"));
        let refute = one(&id, &title, Job::Refute(lemma), Scope::NotRegular);
        all.push(Choice { number: Some("Length"), ..refute });
    }
    all.push(choice("sentences", "words", "The shortest sentences", Job::Words, Scope::All));
    all
}

fn tables() -> Vec<Choice> {
    let one = |what, scope| view("tables", what, scope);
    let mut all = vec![
        one(View::Sets, Scope::Rules),
        one(View::Ll1Table, Scope::ContextFreeGrammars),
        Choice { number: Some("k"), ..one(View::LlkTable, Scope::ContextFreeGrammars) },
    ];
    all.extend(lr_views("tables", View::LrTable, "table"));
    all.extend([
        Choice { text: Some("Symbols"), ..one(View::First, Scope::ContextFreeGrammars) },
        Choice { text: Some("Nonterminal"), ..one(View::Follow, Scope::ContextFreeGrammars) },
        one(View::NerodeClasses, Scope::Regular),
        one(View::Closures, Scope::Regular),
        choice("tables", "moves", "Moves", Job::View(View::Diagram), Scope::Machines),
    ]);
    all
}

fn pictures() -> Vec<Choice> {
    let one = |what, scope| view("pictures", what, scope);
    let mut all = vec![one(View::Diagram, Scope::Machines), one(View::Railroad, Scope::Rules)];
    let automata = [
        (View::MinDfa, Scope::Regular),
        (View::Dfa, Scope::Regular),
        (View::TotalDfa, Scope::Regular),
        (View::Nfa, Scope::RegularRules),
        (View::Glushkov, Scope::RegularRules),
        (View::NfaNoEpsilon, Scope::Regular),
    ];
    all.extend(automata.map(|(what, scope)| Choice { textbook: true, ..one(what, scope) }));
    all.extend(lr_views("pictures", View::LrAutomaton, "automaton"));
    all.push(one(View::Dependencies, Scope::Grammars));
    all
}

fn operation(tab: &'static str, operation: Operation, title: &str, scope: Scope) -> Choice {
    choice(tab, name_of(operation, &Operation::ALL), title, Job::Combine(operation), scope)
}

fn steps() -> Vec<Choice> {
    let rewrite =
        |&form: &Form| choice("steps", form.name, form.title, Job::Rewrite(form), Scope::Grammars);
    let mut all: Vec<Choice> = Form::ALL.iter().map(rewrite).collect();
    let conversions = [
        (Target::MinDfa, "a minimal DFA", Scope::Regular),
        (Target::Dfa, "a DFA", Scope::Regular),
        (Target::TotalDfa, "a DFA with every move", Scope::Regular),
        (Target::Nfa, "an NFA", Scope::Regular),
        (Target::NfaNoEpsilon, "an NFA without ε-moves", Scope::Regular),
        (Target::Rx, "a regular expression", Scope::Regular),
        (Target::Cfg, "a grammar", Scope::All),
        (Target::Pda, "a pushdown automaton", Scope::NotTypeZeroOrOne),
        (Target::PdaFinalState, "a PDA that accepts by final state", Scope::NotTypeZeroOrOne),
        (Target::PdaEmptyStack, "a PDA that accepts by empty stack", Scope::NotTypeZeroOrOne),
        (Target::Lba, "a linear bounded automaton", Scope::All),
        (Target::Tm, "a Turing machine", Scope::All),
        (Target::Jff, "a JFLAP file", Scope::All),
        (Target::ParserPython, "a parser in Python", Scope::ContextFreeGrammars),
        (Target::ParserRust, "a parser in Rust", Scope::ContextFreeGrammars),
    ];
    for (target, noun, scope) in conversions {
        let (id, title) =
            (format!("to-{}", name_of(target, &Target::ALL)), format!("Convert to {noun}"));
        all.push(choice("steps", &id, &title, Job::Convert(target, None), scope));
        if target == Target::Rx {
            let job = Job::Convert(target, Some(Approach::Kleene));
            all.push(choice(
                "steps",
                "kleene",
                &format!("{title}, by Kleene's recursion"),
                job,
                scope,
            ));
        }
    }
    all.extend([
        operation("steps", Operation::Star, "Star of the language", Scope::All),
        operation("steps", Operation::Plus, "Plus of the language", Scope::All),
        operation("steps", Operation::Reverse, "Reverse of the language", Scope::All),
        operation("steps", Operation::Complement, "Complement of the language", Scope::All),
    ]);
    all
}

pub fn all() -> impl Iterator<Item = Choice> {
    let verdict = vec![choice("verdict", "verdict", "Verdict", Job::Overview, Scope::All)];
    let compare = vec![
        choice("compare", "compare", "Are the languages equal?", Job::Compare, Scope::All),
        choice("compare", "proof", "Are they equal? With the proof", Job::Prove, Scope::All),
        operation("compare", Operation::Union, "Union", Scope::All),
        operation("compare", Operation::Concat, "Concatenation", Scope::All),
        operation("compare", Operation::Intersection, "Intersection", Scope::All),
    ];
    [verdict, sentences(), tables(), pictures(), steps(), compare].into_iter().flatten()
}

pub fn offered(document: &Document) -> Vec<Choice> {
    let level = status_of(document, Stage::Quick).map(|status| status.level);
    let is_context_free = !matches!(level, Some(0 | 1));
    let applies = |choice: &Choice| match choice.scope {
        Scope::All => true,
        Scope::Rules => document.kind != FileKind::Machine && is_context_free,
        Scope::ContextFreeGrammars => document.kind == FileKind::Grammar && is_context_free,
        Scope::RegularRules => document.kind != FileKind::Machine && level == Some(3),
        Scope::Grammars => document.kind == FileKind::Grammar,
        Scope::Machines => document.kind == FileKind::Machine,
        Scope::Regular => level == Some(3),
        Scope::NotTypeZeroOrOne => is_context_free,
        Scope::NotRegular => level != Some(3),
    };
    all().filter(applies).collect()
}

#[test]
fn no_two_choices_have_one_id() {
    let ids: std::collections::HashSet<String> = all().map(|choice| choice.id).collect();
    assert_eq!(ids.len(), all().count());
}
