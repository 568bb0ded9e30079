//! Recursive-descent parsers for LL(1) grammars, as source code.

use sentential_render::prose::shortened;
use sentential_theory::{Nonterminal, Symbol, TerminalSet, ll1};

use crate::model::alphabet::Member;
use crate::model::grammar::facts::ContextFree;
use crate::model::grammar::model::Role;
use crate::model::names::distinct_words;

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
}

/// The first function is the start symbol's.
pub(crate) struct Program {
    pub functions: Vec<Function>,
    pub characters: bool,
}

pub(crate) fn program(cf: ContextFree) -> Program {
    let (grammar, model, sets) = (cf.reduced(), cf.model, cf.reduced_sets());
    let is_class = |n: Nonterminal| model.nonterminals[n].role == Role::Class;
    let own =
        grammar.nonterminals().filter(|&n| !grammar.alternatives(n).is_empty() && !is_class(n));
    let order: indexmap::IndexSet<Nonterminal> = [grammar.start()].into_iter().chain(own).collect();
    let plain = |&n: &Nonterminal| {
        let name = model
            .owner(n)
            .name
            .replace('\'', "_prime")
            .to_lowercase()
            .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        format!("parse_{name}{}", if model.is_helper(n) { "_part" } else { "" })
            .split('_')
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("_")
    };
    let names = distinct_words(&order.iter().map(plain).collect::<Vec<_>>(), ["parse".to_owned()]);
    let lookahead = |set: &TerminalSet| {
        let mut lookahead = Lookahead { description: cf.lookaheads(set), ..Lookahead::default() };
        for member in cf.members(set) {
            match member {
                Member::Text { text, .. } => lookahead.texts.push(text),
                Member::Class(class) => lookahead.ranges.extend(class.ranges()),
                Member::End => lookahead.end = true,
            }
        }
        lookahead
    };
    let function = |(&n, name): (&Nonterminal, String)| {
        let (mut all, mut branches) = (TerminalSet::default(), Vec::new());
        for &id in grammar.alternatives(n) {
            let (body, predict) =
                (&grammar[id].body, ll1::predict(grammar, &sets.first, &sets.follow, id));
            let repeats = model.is_helper(n) && body.last() == Some(&Symbol::N(n));
            let statement = |&symbol: &Symbol| match symbol
                .nonterminal()
                .and_then(|m| order.get_index_of(&m))
            {
                Some(index) => Statement::Call(index),
                None => Statement::Expect(lookahead(&sets.first.of_phrase(&[symbol]))),
            };
            all.add_all(&predict);
            branches.push(Branch {
                lookahead: lookahead(&predict),
                statements: body[..body.len() - usize::from(repeats)]
                    .iter()
                    .map(statement)
                    .collect(),
                repeats,
            });
        }
        let label = model.label(Symbol::N(n));
        let rule = if model.is_helper(n) {
            label.to_owned()
        } else {
            format!(
                "{label} -> {}",
                grammar.bodies(n).map(|body| cf.phrase(body)).collect::<Vec<_>>().join(" | ")
            )
        };
        let comment = shortened(&rule, 200)
            .replace(|c: char| c != ' ' && !c.is_ascii_graphic() && !c.is_alphanumeric(), "?");
        Function {
            name,
            node: (!model.is_helper(n)).then(|| model.nonterminals[n].name.clone()),
            comment,
            branches,
            expected: cf.lookaheads(&all),
        }
    };
    Program {
        functions: order.iter().zip(names).map(function).collect(),
        characters: cf.characters && cf.letters.iter().all(|letter| !letter.opaque),
    }
}
