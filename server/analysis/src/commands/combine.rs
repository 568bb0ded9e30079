//! The closure operations, on files.

use sentential_syntax::Dialect;
use sentential_theory::finite::Dfa;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::{Grammar, Nonterminal, Symbol, Terminal, body, operations, useful};

use crate::language::definition::{Language, NOT_REGULAR, RX_OPENING};
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

const STEPS: u64 = 200_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Concat,
    Star,
    Reverse,
    Intersection,
    Complement,
}

impl Operation {
    pub const ALL: [(Operation, &'static str); 6] = [
        (Self::Union, "union"),
        (Self::Concat, "concat"),
        (Self::Star, "star"),
        (Self::Reverse, "reverse"),
        (Self::Intersection, "intersection"),
        (Self::Complement, "complement"),
    ];

    /// The text of a file for the result: a regular definition if all operands are, else a grammar.
    pub fn apply(self, operands: &[&Document]) -> Result<String, Refusal> {
        let is_unary = matches!(self, Operation::Star | Operation::Reverse | Operation::Complement);
        if is_unary != (operands.len() == 1) {
            return Refusal::because(if is_unary {
                "this operation takes one file"
            } else {
                "this operation takes two files or more"
            });
        }
        let mut languages =
            operands.iter().map(|operand| operand.language()).collect::<Result<Vec<_>, _>>()?;
        if self == Operation::Complement {
            languages.extend(Language::of_alphabet(operands[0]));
        }
        Language::share(
            &mut languages,
            matches!(self, Operation::Intersection | Operation::Complement),
        );
        let about = |i: usize| {
            move |refusal| {
                if is_unary { refusal } else { Refusal(format!("in file {}, {refusal}", i + 1)) }
            }
        };
        let grammars = languages
            .iter()
            .enumerate()
            .map(|(i, language)| language.context_free().map_err(about(i)))
            .collect::<Result<Vec<Grammar>, _>>()?;
        let (first, all, budget) =
            (&languages[0], grammars.iter().collect::<Vec<_>>(), &mut operands[0].budget(STEPS));
        let side_by_side = || {
            languages
                .iter()
                .flat_map(|language| language.names.clone())
                .chain(["Start".to_owned()])
                .collect()
        };
        let result = match self {
            Operation::Union => first.with(&operations::union(&all), side_by_side()),
            Operation::Concat => first.with(&operations::concatenation(&all), side_by_side()),
            Operation::Star => first.with(&operations::star(all[0]), side_by_side()),
            Operation::Reverse => first.with(&all[0].reversed(), first.names.clone()),
            Operation::Complement => first.of_dfa(&first.dfa(budget)?.complement()),
            Operation::Intersection => {
                let automata: Vec<_> =
                    languages.iter().map(|language| language.dfa(budget)).collect();
                let mut others = (0..automata.len()).filter(|&i| automata[i].is_err());
                let (general, second) = (others.next(), others.next());
                if let Some((general, second)) = general.zip(second) {
                    return Refusal::because(format!(
                        "all files but one must be regular, since two context-free languages need \
                         not meet in one; neither file {} nor file {} could be made a finite \
                         automaton",
                        general + 1,
                        second + 1
                    ));
                }
                let product = |all: Result<Dfa, _>, one: Result<Dfa, _>| {
                    all?.product(&one?, |a, b| a && b, budget)?.minimal(budget)
                };
                let dfa = automata
                    .into_iter()
                    .flatten()
                    .map(Ok)
                    .reduce(product)
                    .unwrap_or(Err(sentential_theory::Exhausted))?;
                match general {
                    None => first.of_dfa(&dfa),
                    Some(i) => {
                        let (grammar, triples) =
                            operations::intersection(&useful::reduced(all[i]), &dfa, budget)?;
                        let names = triples.iter().map(|(from, n, to)| {
                            format!("{}_{from}_{to}", languages[i].names[n.index()])
                        });
                        first
                            .with(&grammar, ["Start".to_owned()].into_iter().chain(names).collect())
                    }
                }
            }
        };
        if operands.iter().all(|operand| operand.is_regular_definition()) {
            let made = result.as_expression(budget);
            let shortest = self
                .of_expressions(operands)
                .into_iter()
                .chain(made.clone())
                .min_by_key(String::len);
            operands[0].read_back(shortest.map_or(made, Ok)?, Dialect::Regular, result)
        } else {
            operands[0].read_back(result.as_grammar()?, Dialect::Cfg, result)
        }
    }

    /// For the operations that an expression has an operator for, the operands joined by it.
    fn of_expressions(self, operands: &[&Document]) -> Option<String> {
        let bodies = || {
            operands
                .iter()
                .map(|operand| {
                    Some(
                        operand
                            .expression(None)
                            .ok()?
                            .strip_prefix(RX_OPENING)?
                            .strip_suffix('\n')?
                            .to_owned(),
                    )
                })
                .collect::<Option<Vec<_>>>()
        };
        let tight =
            |body: &String| if body.contains('|') { format!("({body})") } else { body.clone() };
        let body = match self {
            Operation::Union => bodies()?.join("|"),
            Operation::Concat => bodies()?.iter().map(tight).collect(),
            Operation::Star => format!("({})*", bodies()?[0]),
            _ => return None,
        };
        Some(format!("{RX_OPENING}{body}\n"))
    }
}

impl Language {
    /// The symbols of the file's alphabet, each as a sentence, if it has more than its rules show.
    fn of_alphabet(document: &Document) -> Option<Language> {
        let letters = match &document.automaton {
            Some(automaton) => {
                automaton.input.iter().map(|t| automaton.letters[t.index()].clone()).collect()
            }
            None => vec![Letter::of_class(document.file.alphabet.as_ref()?)],
        };
        let start = Nonterminal::new(0);
        let production = |t| Rewriting {
            head: body![Symbol::N(start)],
            body: body![Symbol::T(Terminal::new(t))],
        };
        Some(Language {
            productions: (0..letters.len()).map(production).collect(),
            letters,
            characters: document.automaton.is_none(),
            glued: true,
            names: vec!["any".to_owned()],
            start,
            test: None,
        })
    }

    /// The minimal automaton, over letters that are disjoint.
    pub fn dfa(&self, budget: &mut sentential_theory::Budget) -> Result<Dfa, Refusal> {
        Dfa::of_grammar(&useful::reduced(&self.context_free()?), budget)?
            .ok_or_else(|| Refusal(NOT_REGULAR.to_owned()))
    }

    /// The right-linear grammar of an automaton over these letters.
    pub fn of_dfa(&self, dfa: &Dfa) -> Language {
        self.with(
            &useful::reduced(&dfa.to_nfa().grammar(self.letters.len())),
            (0..dfa.len()).map(|state| format!("Q{state}")).collect(),
        )
    }
}
