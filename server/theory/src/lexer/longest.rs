//! A lexer for tokens that are given by their languages.
//!
//! The tokens that are regular share one automaton. A token that nests, such as a comment, is
//! matched by Earley's parser.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::finite::{Approximation, Dfa, Nfa, Recurrence};
use crate::parse::Parser;
use crate::shortest::Shortest;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerState, StateId, Symbol, Terminal, useful};

/// A token, by its place among the rules, and the length of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub token: usize,
    pub length: usize,
}

struct NestingToken {
    token: usize,
    grammar: Grammar,
    /// Of a regular superset, which shows where a match can end.
    superset: Dfa,
}

pub struct Lexer {
    dfa: Dfa,
    /// The regular tokens that match the text which leads to each state, in order.
    matches: PerState<Vec<usize>>,
    is_trap: PerState<bool>,
    nesting: Vec<NestingToken>,
}

impl Lexer {
    /// Each token is a nonterminal of a grammar over characters. No token matches the empty text.
    pub fn new(
        grammar: &Grammar,
        tokens: &[Nonterminal],
        budget: &mut Budget,
    ) -> Result<Lexer, Exhausted> {
        let width = grammar.terminal_count();
        let productive = useful::productive(grammar, &[]);
        let grammar =
            grammar.restricted(|production| production.nonterminals().all(|n| productive[n]));
        let approximation = Approximation::new(grammar.clone());
        let may_nest = approximation.recurrence() == Recurrence::SelfEmbedding;
        let mut all = Nfa { starts: vec![StateId::FIRST], ..Nfa::default() };
        all.add_state();
        let mut owners = PerState(vec![0]);
        let mut nesting = Vec::new();
        for (token, &root) in tokens.iter().enumerate() {
            let nfa = approximation.automaton(&[Symbol::N(root)], 0, budget)?;
            let dfa = Dfa::of_subsets(&nfa, width, budget)?.0.minimal(budget)?;
            if may_nest {
                budget.spend(4 * grammar.size())?;
                let alone = useful::reduced(&grammar.with_start(root));
                if Approximation::new(alone.clone()).recurrence() == Recurrence::SelfEmbedding {
                    nesting.push(NestingToken { token, grammar: alone, superset: dfa });
                    continue;
                }
            }
            let offset = all.edges.len();
            let moved = |state: StateId| StateId::new(offset + state.index());
            all.edges[StateId::FIRST].push((None, moved(StateId::FIRST)));
            for (state, out) in dfa.to_nfa().edges.entries() {
                all.edges.push(out.iter().map(|&(label, to)| (label, moved(to))).collect());
                all.accepting.push(dfa.accepting[state]);
                owners.push(token);
            }
        }
        let (dfa, subsets) = Dfa::of_subsets(&all, width, budget)?;
        let matched = |subset: &Vec<StateId>| {
            subset
                .iter()
                .filter(|&&state| all.accepting[state])
                .map(|&state| owners[state])
                .collect()
        };
        let mut matches: PerState<Vec<usize>> = subsets.iter().map(matched).collect();
        matches[StateId::FIRST].clear();
        Ok(Lexer { is_trap: subsets.iter().map(Vec::is_empty).collect(), dfa, matches, nesting })
    }

    pub fn scanner(&self) -> Scanner<'_> {
        Scanner {
            lexer: self,
            parsers: self.nesting.iter().map(|one| Parser::new(&one.grammar)).collect(),
        }
    }

    /// A shortest text of the token that no earlier regular token matches.
    pub fn example(&self, token: usize) -> Option<Vec<Terminal>> {
        if let Some(NestingToken { grammar, .. }) =
            self.nesting.iter().find(|one| one.token == token)
        {
            return Shortest::new(grammar).sentence(grammar, &[Symbol::N(grammar.start())]);
        }
        let state = self.dfa.states().find(|&state| self.matches[state].first() == Some(&token))?;
        Some(self.dfa.path_to(state))
    }

    /// Each regular token whose every text an earlier one matches too, with a shortest such text and
    /// the token that wins it.
    pub fn shadowed(&self) -> Vec<(usize, Vec<Terminal>, usize)> {
        let winners: FxHashSet<usize> =
            self.matches.iter().filter_map(|tokens| tokens.first().copied()).collect();
        let mut first_losses = BTreeMap::new();
        for (state, tokens) in self.matches.entries() {
            for &token in tokens.iter().filter(|token| !winners.contains(token)) {
                first_losses.entry(token).or_insert(state);
            }
        }
        let loss = |(token, state)| (token, self.dfa.path_to(state), self.matches[state][0]);
        first_losses.into_iter().map(loss).collect()
    }
}

pub struct Scanner<'a> {
    lexer: &'a Lexer,
    /// One for each token that nests.
    parsers: Vec<Parser>,
}

impl Scanner<'_> {
    /// The token that the input begins with.
    pub fn longest(
        &mut self,
        input: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<Match>, Exhausted> {
        let lexer = self.lexer;
        let mut best = None;
        let mut state = StateId::FIRST;
        for (index, &t) in input.iter().enumerate() {
            budget.spend(2)?;
            state = lexer.dfa.next(state, t);
            if lexer.is_trap[state] {
                break;
            }
            if let Some(&token) = lexer.matches[state].first() {
                best = Some(Match { token, length: index + 1 });
            }
        }
        for (nesting, parser) in lexer.nesting.iter().zip(&mut self.parsers) {
            let Some(length) = nesting.longest(parser, input, budget)? else { continue };
            let wins = |best: Match| {
                length > best.length || (length == best.length && nesting.token < best.token)
            };
            if best.is_none_or(wins) {
                best = Some(Match { token: nesting.token, length });
            }
        }
        Ok(best)
    }
}

impl NestingToken {
    fn longest(
        &self,
        parser: &mut Parser,
        input: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<usize>, Exhausted> {
        let dfa = &self.superset;
        if input.first().is_none_or(|&t| dfa.is_trap(dfa.next(StateId::FIRST, t))) {
            return Ok(None);
        }
        // The parser gets twice as much each time, so that a short token does not pay for a long text.
        let mut size = 64;
        let viable = loop {
            let part = &input[..size.min(input.len())];
            let read = parser
                .parse(part, budget)?
                .err()
                .map_or(part.len(), |rejection| rejection.position);
            if read < size {
                break read;
            }
            size *= 2;
        };
        let mut ends = Vec::new();
        let mut state = StateId::FIRST;
        for (index, &t) in input[..viable].iter().enumerate() {
            state = dfa.next(state, t);
            if dfa.accepting[state] {
                ends.push(index + 1);
            }
        }
        for end in ends.into_iter().rev() {
            if parser.accepts(&input[..end], budget)? {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }
}
