//! Recursive-descent parsers for LL(1) grammars, as source code.

mod python;
mod rust;

use sentential_theory::{Nonterminal, Symbol, TerminalSet, ll1};

use crate::Document;
use crate::Refusal;
use crate::alphabet::Member;
use crate::cfg::ContextFree;
use crate::cfg::model::Role;
use crate::diagnostics::ll1_conflict;
use crate::names::distinct_words;

/// The tokens that select something.
#[derive(Default)]
struct Lookahead {
    texts: Vec<String>,
    ranges: Vec<(char, char)>,
    end: bool,
    /// For the error message.
    description: String,
}

enum Statement {
    Expect(Lookahead),
    /// The function with this index, which adds to the node under construction.
    Call(usize),
}

struct Branch {
    lookahead: Lookahead,
    statements: Vec<Statement>,
    /// It ends by going round again, which spares the stack on long lists.
    repeats: bool,
}

struct Function {
    name: String,
    /// The name of the node that it builds. An EBNF operator builds none.
    node: Option<String>,
    /// Its rule, on one line of harmless characters.
    comment: String,
    branches: Vec<Branch>,
    expected: String,
}

/// The first function is the start symbol's.
struct Program {
    functions: Vec<Function>,
    characters: bool,
}

impl Document {
    pub(crate) fn parser_source(&self, in_rust: bool) -> Result<String, Refusal> {
        let cf = self.whole_context_free()?;
        if cf.is_empty() {
            return Refusal::because("the language is empty");
        }
        if cf.ll1_conflicts().is_empty() && cf.narrowed()?.is_some() {
            return Refusal::because(
                "the precedence declarations may reject sentences that a top-down parser would accept",
            );
        }
        match ll1_conflict::check(self).unwrap_or_default().first() {
            Some(conflict) => Refusal::because(format!(
                "a recursive-descent parser needs an LL(1) grammar\n{}",
                conflict.message()
            )),
            None if in_rust => Ok(rust::print(&program(cf))),
            None => Ok(python::print(&program(cf))),
        }
    }
}

fn program(cf: ContextFree) -> Program {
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
        let comment = crate::prose::shortened(&rule, 200)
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
