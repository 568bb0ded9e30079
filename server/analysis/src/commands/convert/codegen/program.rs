//! A recursive-descent parser, apart from the language that it is printed in.

use indexmap::IndexSet;
use sentential_render::prose::shortened;
use sentential_syntax::distinct_words;
use sentential_theory::{Nonterminal, Symbol, TerminalSet, ll1};

use crate::model::alphabet::Member;
use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;

/// A rule with more alternatives gets a function for each. In one function, thousands would
/// overflow a compiler's stack, or the parser's.
const MAX_BRANCHES: usize = 64;

/// The tokens that select something.
#[derive(Default)]
pub(crate) struct Lookahead {
    pub texts: Vec<String>,
    pub ranges: Vec<(char, char)>,
    pub end: bool,
    /// For the error message.
    pub description: String,
}

pub(crate) enum Statement {
    Expect(Lookahead),
    /// The function with this index, which adds to the node under construction.
    Call(usize),
}

pub(crate) struct Branch {
    pub lookahead: Lookahead,
    pub statements: Vec<Statement>,
    /// It ends by going round again, which spares the stack on long lists.
    pub repeats: bool,
}

pub(crate) struct Function {
    pub name: String,
    /// The name of the node that it builds. An EBNF operator builds none.
    pub node: Option<String>,
    /// Its rule, on one line of harmless characters.
    pub comment: String,
    pub branches: Vec<Branch>,
    pub expected: String,
    /// Each branch only calls the function for its alternative.
    pub dispatches: bool,
}

/// The first function is the start symbol's.
pub(crate) struct Program {
    pub functions: Vec<Function>,
    pub characters: bool,
}

pub(crate) fn program(cf: ContextFree) -> Program {
    let grammar = cf.reduced();
    let needs_function = |&n: &Nonterminal| {
        !grammar.alternatives(n).is_empty() && cf.model.nonterminals[n].role != Role::Class
    };
    let order: IndexSet<Nonterminal> = [grammar.start()]
        .into_iter()
        .chain(grammar.nonterminals().filter(needs_function))
        .collect();
    let mut names: Vec<String> = order.iter().map(|&n| function_name(cf, n)).collect();
    let mut functions: Vec<Function> = order.iter().map(|&n| function(cf, &order, n)).collect();
    for index in 0..order.len() {
        if functions[index].branches.len() > MAX_BRANCHES {
            let first = functions.len();
            let parts = split(&mut functions[index], index, first);
            let stem = names[index].clone();
            names.extend((1..=parts.len()).map(|number| format!("{stem}_{number}")));
            functions.extend(parts);
        }
    }
    for (function, name) in functions.iter_mut().zip(distinct_words(&names, ["parse".to_owned()])) {
        function.name = name;
    }
    Program {
        functions,
        characters: cf.characters && cf.letters.iter().all(|letter| !letter.opaque),
    }
}

/// Moves each branch of the function with this index into a new one. Those are numbered from `first`.
fn split(function: &mut Function, index: usize, first: usize) -> Vec<Function> {
    function.dispatches = true;
    let mut parts = Vec::new();
    for branch in &mut function.branches {
        let call = vec![Statement::Call(first + parts.len())];
        let mut statements = std::mem::replace(&mut branch.statements, call);
        if std::mem::take(&mut branch.repeats) {
            statements.push(Statement::Call(index));
        }
        parts.push(Function {
            name: String::new(),
            node: None,
            comment: format!("Alternative {}.", parts.len() + 1),
            branches: vec![Branch { lookahead: Lookahead::default(), statements, repeats: false }],
            expected: String::new(),
            dispatches: false,
        });
    }
    parts
}

fn function_name(cf: ContextFree, n: Nonterminal) -> String {
    let name = cf.model.owner(n).name.replace('\'', "_prime").to_lowercase();
    let mut words = vec!["parse"];
    words.extend(name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()));
    if cf.model.is_helper(n) {
        words.push("part");
    }
    words.join("_")
}

fn lookahead(cf: ContextFree, set: &TerminalSet) -> Lookahead {
    let mut lookahead = Lookahead { description: cf.lookaheads(set), ..Lookahead::default() };
    for member in cf.members(set) {
        match member {
            Member::Text { text, .. } => lookahead.texts.push(text),
            Member::Class(class) => lookahead.ranges.extend(class.ranges()),
            Member::End => lookahead.end = true,
        }
    }
    lookahead
}

/// `order` has the nonterminals that have a function. It is named later.
fn function(cf: ContextFree, order: &IndexSet<Nonterminal>, n: Nonterminal) -> Function {
    let grammar = cf.reduced();
    let sets = cf.reduced_sets();
    let is_helper = cf.model.is_helper(n);
    let statement =
        |&symbol: &Symbol| match symbol.nonterminal().and_then(|m| order.get_index_of(&m)) {
            Some(index) => Statement::Call(index),
            None => Statement::Expect(lookahead(cf, &sets.first.of_phrase(&[symbol]))),
        };
    let mut expected = TerminalSet::default();
    let mut branches = Vec::new();
    for &id in grammar.alternatives(n) {
        let body = &grammar[id].body;
        let predict = ll1::predict(grammar, &sets.first, &sets.follow, id);
        let repeats = is_helper && body.last() == Some(&Symbol::N(n));
        let statements = body[..body.len() - usize::from(repeats)].iter().map(statement).collect();
        expected.add_all(&predict);
        branches.push(Branch { lookahead: lookahead(cf, &predict), statements, repeats });
    }
    let mut rule = cf.model.label(Symbol::N(n)).to_owned();
    if !is_helper {
        let bodies: Vec<String> = grammar.bodies(n).map(|body| cf.phrase(body)).collect();
        rule += &format!(" -> {}", bodies.join(" | "));
    }
    let is_harmless = |c: char| c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric();
    Function {
        name: String::new(),
        node: (!is_helper).then(|| cf.model.nonterminals[n].name.clone()),
        comment: shortened(&rule, 200).replace(|c| !is_harmless(c), "?"),
        branches,
        expected: cf.lookaheads(&expected),
        dispatches: false,
    }
}

pub(super) fn indented(lines: Vec<String>) -> Vec<String> {
    lines.iter().map(|line| format!("    {line}")).collect()
}
