//! ANTLR's lexer for a file: between text and tokens, and which tokens it never makes.

use std::sync::{Mutex, MutexGuard, PoisonError};

use sentential_syntax::Span;
use sentential_syntax::ast::{Emission, ModeCommand, Recogniser, TokenRule};
use sentential_theory::lexer::{self, Cut, Lexeme, ModalLexer, ModeChange, OrderedLexer, Reach};
use sentential_theory::{Exhausted, PerNonterminal, Symbol, Terminal, TerminalSet, graph};

use super::lower::levels::TokenKind;
use super::view::{ContextFree, ModalState, Rules};
use crate::model::alphabet::Letter;
use crate::model::tokeniser::{Sentence, Tokens};

/// The steps for cutting a text into tokens, at effort 1, and those that each character adds.
const SCAN_STEPS: u64 = 50_000_000;
const STEPS_PER_CHARACTER: u64 = 1_000;
/// The steps for spelling one sentence, at effort 1, and those that each token adds.
const SPELLING_STEPS: u64 = 300_000;
const STEPS_PER_TOKEN: u64 = 30_000;
/// The steps for finding out which rules ever win, at effort 1.
const REACH_STEPS: u64 = 100_000_000;

#[derive(Clone, Copy)]
pub(crate) struct Modal<'a> {
    pub characters: ContextFree<'a>,
    pub recogniser: &'a Recogniser,
    /// One for each of the recogniser's rules.
    pub kinds: &'a [TokenKind],
    state: &'a ModalState,
}

/// Why a rule of the lexer never matches.
pub(crate) enum Idleness {
    /// An example of its texts, and the rule that wins that.
    Shadowed(String, usize),
    MatchesNothing,
    /// No command leads into its mode.
    CutOff,
}

impl<'a> Rules<'a> {
    pub fn modal(self) -> Option<Modal<'a>> {
        let recogniser =
            self.file.recogniser.as_deref().filter(|one| !one.token_rules.is_empty())?;
        let level = self.lowered.tokens.as_ref()?;
        let characters = self.token_level()?.context_free()?;
        let state =
            level.modal.get_or_init(|| ModalState::new(characters, recogniser, &level.kinds));
        Some(Modal { characters, recogniser, kinds: &level.kinds, state })
    }
}

impl ModalState {
    fn new(characters: ContextFree, recogniser: &Recogniser, kinds: &[TokenKind]) -> Self {
        let (grammar, choices) = (characters.grammar, &characters.model.choices);
        let is_lazy =
            PerNonterminal(grammar.nonterminals().map(|n| choices.lazy.contains(&n)).collect());
        let roots = kinds.iter().map(|kind| kind.root).collect();
        let automaton =
            OrderedLexer::new(grammar, roots, is_lazy, choices.end.and_then(Symbol::terminal));
        let rules =
            recogniser.token_rules.iter().zip(kinds).map(|(rule, kind)| commands(rule, kind));

        let symbols = grammar.productions().flat_map(|(_, production)| &production.body);
        let used: TerminalSet = symbols.filter_map(|symbol| symbol.terminal()).map(Some).collect();
        let mut atoms = Vec::new();
        for t in used.iter().flatten() {
            let class = characters.letter(t).characters().unwrap_or_default();
            atoms.extend(class.ranges().iter().map(|&(low, high)| (low, high, t)));
        }
        atoms.sort_unstable();
        let ranks = characters.letters.iter().map(legibility).collect();
        ModalState { lexer: Mutex::new(ModalLexer::new(automaton, rules.collect(), ranks)), atoms }
    }
}

fn commands(rule: &TokenRule, kind: &TokenKind) -> lexer::TokenRule {
    let outcome = match (kind.terminal, &rule.emission) {
        (Some(terminal), _) => lexer::Outcome::Token(terminal),
        (None, Emission::More) => lexer::Outcome::More,
        (None, Emission::End) => lexer::Outcome::End,
        (None, _) => lexer::Outcome::Skipped,
    };
    let change = |command: &ModeCommand| match *command {
        ModeCommand::Set(mode) => ModeChange::Set(mode),
        ModeCommand::Push(mode) => ModeChange::Push(mode),
        ModeCommand::Pop => ModeChange::Pop,
    };
    let changes = rule.commands.iter().map(change).collect();
    let is_conditional = rule.predicate.is_some();
    let is_avoided = is_conditional || rule.has_capital_command;
    lexer::TokenRule { mode: rule.mode, outcome, changes, is_conditional, is_avoided }
}

/// Lower is easier to read in an example.
fn legibility(letter: &Letter) -> usize {
    let Ok(c) = letter.text.parse::<char>() else { return usize::MAX };
    let group = match c {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' => 4,
        '\n' => 5,
        _ if c.is_alphanumeric() => 6,
        _ => 7,
    };
    group << 21 | c as usize
}

impl<'a> Modal<'a> {
    /// A panic elsewhere leaves nothing half done in it that a later call would trust.
    fn lexer(self) -> MutexGuard<'a, ModalLexer> {
        self.state.lexer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn atom(self, c: char) -> Option<Terminal> {
        let atoms = &self.state.atoms;
        let &(low, _, t) = atoms.get(atoms.partition_point(|&(_, high, _)| high < c))?;
        (low <= c).then_some(t)
    }

    fn text_of(self, letters: &[Terminal]) -> String {
        letters.iter().map(|&t| self.characters.letter(t).text.as_str()).collect()
    }

    /// The lexer's work on a text, and the offset of each character.
    fn scan(self, text: &str) -> Result<(Cut, Vec<usize>), Exhausted> {
        let letters: Vec<Terminal> = text.chars().map_while(|c| self.atom(c)).collect();
        let offsets: Vec<usize> =
            text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
        let budget = &mut self
            .characters
            .input
            .budget(SCAN_STEPS + STEPS_PER_CHARACTER * letters.len() as u64);
        let cut = self.lexer().cut(&letters, letters.len() + 1 == offsets.len(), budget)?;
        Ok((cut, offsets))
    }

    pub fn cut(self, sentence: &Sentence) -> Result<Tokens, Exhausted> {
        let text = sentence.text.as_str();
        let (cut, offsets) = self.scan(text)?;
        let mut tokens = Tokens::default();
        for Lexeme { terminal, start, end } in cut.lexemes {
            tokens.terminals.push(terminal);
            tokens.offsets.push(offsets[start]);
            tokens.ends.push(offsets[end]);
        }
        tokens.stop_at(cut.stuck_at.map_or(text.len(), |at| offsets[at]), sentence);
        Ok(tokens)
    }

    /// A text that is cut into just these tokens. A seed varies the tokens' texts.
    pub fn spell(self, sentence: &[Terminal], seed: Option<u64>) -> Option<String> {
        let budget = &mut self
            .characters
            .input
            .budget(SPELLING_STEPS + STEPS_PER_TOKEN * sentence.len() as u64);
        let letters = self.lexer().spell(sentence, self.atom(' '), seed, budget).ok()??;
        Some(self.text_of(&letters))
    }

    /// A shortest text that the rule wins.
    pub fn example(self, token: usize) -> Option<String> {
        let budget = &mut self.characters.input.budget(REACH_STEPS);
        let Reach::Wins(letters) = self.lexer().reach(token, None, budget) else { return None };
        Some(self.text_of(&letters))
    }

    /// The predicates, and the actions that may change a token, of the rules that match in the text.
    pub fn code_in(self, text: &str) -> Vec<Span> {
        let has_matched = self.scan(text).map(|(cut, _)| cut.has_matched).unwrap_or_default();
        let rules = self
            .recogniser
            .token_rules
            .iter()
            .zip(has_matched)
            .filter(|(_, has_matched)| *has_matched);
        rules.filter_map(|(rule, _)| rule.predicate.or(rule.action)).collect()
    }

    /// Whether code may make tokens or change modes, so that the rules do not tell all.
    pub fn is_steered(self) -> bool {
        let Recogniser { lexer_code, token_rules, is_imported, reads_other_channel, .. } =
            self.recogniser;
        lexer_code.is_some()
            || *reads_other_channel
            || *is_imported
            || token_rules.iter().any(|rule| rule.action.is_some())
    }

    /// For each rule, why it never matches, if that is certain.
    pub fn idleness(self) -> Vec<Option<Idleness>> {
        let rules = &self.recogniser.token_rules;
        let mut leads_to = vec![Vec::new(); self.recogniser.modes.len()];
        for rule in rules {
            for command in &rule.commands {
                if let ModeCommand::Set(mode) | ModeCommand::Push(mode) = *command {
                    leads_to[rule.mode].push(mode);
                }
            }
        }
        let is_entered = graph::reach(&leads_to, [0]);
        let is_steered = self.is_steered();
        let budget = &mut self.characters.input.budget(REACH_STEPS);
        let mut all = Vec::new();
        for (token, rule) in rules.iter().enumerate() {
            let reach = self.lexer().reach(token, None, budget);
            all.push(match reach {
                Reach::Shadowed(text, winner) => {
                    Some(Idleness::Shadowed(self.text_of(&text), winner))
                }
                Reach::MatchesNothing => Some(Idleness::MatchesNothing),
                _ => (!is_entered[rule.mode] && !is_steered).then_some(Idleness::CutOff),
            });
        }
        all
    }

    /// The terminals that the lexer may give the parser; `None` if code may make any.
    pub fn made_terminals(self) -> Option<TerminalSet> {
        if self.is_steered() || !self.characters.file.is_whole() {
            return None;
        }
        let live =
            self.kinds.iter().zip(self.idleness()).filter(|(_, idleness)| idleness.is_none());
        Some(live.filter_map(|(kind, _)| kind.terminal).map(Some).collect())
    }
}
