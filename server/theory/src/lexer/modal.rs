//! Modes and commands: from a text to the tokens that the parser sees.

use rustc_hash::FxHashMap;

use super::{Match, OrderedLexer};
use crate::{Budget, Exhausted, StateId, Terminal};

/// A lexer that matches the empty text this often in a row goes round in circles.
const MAX_EMPTY_MATCHES: usize = 100;

/// What becomes of the text that a rule has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The parser gets this terminal.
    Token(Terminal),
    Skipped,
    /// It is the beginning of the next token.
    More,
    /// The parser is told that the input ends.
    End,
}

/// A mode is known by its number. The lexer starts in 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Set(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug)]
pub struct TokenRule {
    pub mode: usize,
    pub outcome: Outcome,
    pub changes: Vec<ModeChange>,
    /// A predicate may keep it from matching. It is taken not to.
    pub is_conditional: bool,
    /// A text is spelled with it only where no other rule will do.
    pub is_avoided: bool,
}

impl TokenRule {
    /// Changes the stack of modes, whose top is the current one. False if it pops the last.
    pub(super) fn change(&self, modes: &mut Vec<usize>) -> bool {
        for &change in &self.changes {
            match change {
                ModeChange::Set(mode) => {
                    modes.pop();
                    modes.push(mode);
                }
                ModeChange::Push(mode) => modes.push(mode),
                ModeChange::Pop if modes.len() == 1 => return false,
                ModeChange::Pop => _ = modes.pop(),
            }
        }
        true
    }
}

/// A token in a text of characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub terminal: Terminal,
    pub start: usize,
    pub end: usize,
}

#[derive(Debug, Default)]
pub struct Cut {
    pub lexemes: Vec<Lexeme>,
    /// Whether each rule has matched anywhere.
    pub has_matched: Vec<bool>,
    /// Where no rule could go on, if that is before the end.
    pub stuck_at: Option<usize>,
}

/// Whether a rule ever wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reach {
    /// It wins this text, which is a shortest one.
    Wins(Vec<Terminal>),
    /// Each of its texts goes to an earlier rule; this one goes to this rule.
    Shadowed(Vec<Terminal>, usize),
    MatchesNothing,
    Unknown,
}

pub struct ModalLexer {
    pub(super) automaton: OrderedLexer,
    pub rules: Vec<TokenRule>,
    /// For each terminal of the characters, its place in the order in which examples prefer them.
    pub(super) ranks: Vec<usize>,
    starts: FxHashMap<usize, StateId>,
    /// By rule and, if that is prescribed, by first character.
    pub(super) examples: FxHashMap<(usize, Option<Terminal>), Reach>,
}

impl ModalLexer {
    /// There is a rule for each token of the automaton.
    pub fn new(automaton: OrderedLexer, rules: Vec<TokenRule>, ranks: Vec<usize>) -> Self {
        let (starts, examples) = (FxHashMap::default(), FxHashMap::default());
        ModalLexer { automaton, rules, ranks, starts, examples }
    }

    pub(super) fn rules_in(&self, mode: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.rules.len()).filter(move |&token| self.rules[token].mode == mode)
    }

    pub(super) fn start(&mut self, mode: usize, budget: &mut Budget) -> Result<StateId, Exhausted> {
        if let Some(&known) = self.starts.get(&mode) {
            return Ok(known);
        }
        let tokens: Vec<usize> = self.rules_in(mode).collect();
        let start = self.automaton.start(&tokens, budget)?;
        self.starts.insert(mode, start);
        Ok(start)
    }

    /// The token that the input begins with. `is_whole` is whether the text ends where it does.
    pub(super) fn longest(
        &mut self,
        mode: usize,
        input: &[Terminal],
        is_whole: bool,
        budget: &mut Budget,
    ) -> Result<Option<Match>, Exhausted> {
        let mut state = self.start(mode, budget)?;
        let automaton = &mut self.automaton;
        let mut best = automaton.matches(state).first().map(|&token| Match { token, length: 0 });
        let end = automaton.end.filter(|_| is_whole);
        for (index, t) in input.iter().copied().chain(end).enumerate() {
            state = automaton.next(state, t, budget)?;
            if let Some(&token) = automaton.matches(state).first() {
                best = Some(Match { token, length: input.len().min(index + 1) });
            }
            if automaton.is_stuck(state) {
                break;
            }
        }
        Ok(best)
    }

    /// `is_whole` is false if a character comes after the input that no rule knows.
    pub fn cut(
        &mut self,
        input: &[Terminal],
        is_whole: bool,
        budget: &mut Budget,
    ) -> Result<Cut, Exhausted> {
        let mut cut = Cut { has_matched: vec![false; self.rules.len()], ..Cut::default() };
        let mut modes = vec![0];
        // Where the token at hand has begun, and how far it has got.
        let (mut start, mut at) = (0, 0);
        let mut empty_matches = 0;
        loop {
            let found = self.longest(modes[modes.len() - 1], &input[at..], is_whole, budget)?;
            let Some(Match { token, length }) = found else {
                let has_ended = is_whole && at == input.len();
                return Ok(Cut { stuck_at: (!has_ended).then_some(start), ..cut });
            };
            let rule = &self.rules[token];
            empty_matches = if length == 0 { empty_matches + 1 } else { 0 };
            if !rule.change(&mut modes) || empty_matches > MAX_EMPTY_MATCHES {
                cut.lexemes.retain(|lexeme| lexeme.start < start);
                return Ok(Cut { stuck_at: Some(start), ..cut });
            }
            cut.has_matched[token] = true;
            at += length;
            match rule.outcome {
                Outcome::More => continue,
                Outcome::End => return Ok(cut),
                Outcome::Token(terminal) => cut.lexemes.push(Lexeme { terminal, start, end: at }),
                Outcome::Skipped => {}
            }
            if is_whole && at == input.len() {
                return Ok(cut);
            }
            start = at;
        }
    }
}
