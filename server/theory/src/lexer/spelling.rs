//! From tokens to a text that the lexer cuts into them.
//!
//! Each token has several spellings: by its rules and their texts, by the skipped text before it,
//! and by the skipped rules that lead into its mode. They are tried by backtracking. Nothing relies
//! on that search being right, since the whole text is cut again in the end.

use fastrand::Rng;
use indexmap::IndexMap;

use super::{Match, ModalLexer, Outcome, Reach};
use crate::{Budget, Exhausted, Terminal};

/// The most texts of one rule, each with another first character.
const MAX_TEXTS: usize = 12;
/// The most ways into other modes that are tried before one token.
const MAX_DETOURS: usize = 24;
/// How many of the last pieces a new one might run together with.
const LOOK_BACK: usize = 3;

/// The text that one rule is meant to match.
#[derive(Clone)]
struct Piece {
    token: usize,
    text: Vec<Terminal>,
}

/// The choice for one token of the sentence.
struct Choice {
    /// The modes, and the number of pieces, before it.
    modes: Vec<usize>,
    pieces: usize,
    /// The spellings that are left, the next one last.
    left: Vec<Vec<Piece>>,
    /// Whether the spellings with other than each rule's shortest text are among them.
    is_widened: bool,
}

impl ModalLexer {
    /// `space` is the separator of choice. With a seed, each token gets one of its texts at random.
    pub fn spell(
        &mut self,
        sentence: &[Terminal],
        space: Option<Terminal>,
        seed: Option<u64>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, Exhausted> {
        let mut rng = seed.map(Rng::with_seed);
        let mut pieces: Vec<Piece> = Vec::new();
        let mut choices: Vec<Choice> = Vec::new();
        let mut next_modes = Some(vec![0]);
        loop {
            match next_modes.take() {
                Some(_) if choices.len() == sentence.len() => {
                    if let Some(text) = self.checked_text(&pieces, sentence, budget)? {
                        return Ok(Some(text));
                    }
                }
                Some(modes) => {
                    let is_widened = rng.is_some();
                    let at = (&modes[..], sentence[choices.len()], choices.is_empty());
                    let left = self.spellings(at, space, is_widened, rng.as_mut(), budget)?;
                    choices.push(Choice { modes, pieces: pieces.len(), left, is_widened });
                }
                None => {}
            }
            let Some(index) = choices.len().checked_sub(1) else { return Ok(None) };
            let choice = &mut choices[index];
            pieces.truncate(choice.pieces);
            if let Some(spelling) = choice.left.pop() {
                let mut modes = choice.modes.clone();
                budget.spend(20 + modes.len())?;
                let is_valid =
                    spelling.iter().all(|piece| self.rules[piece.token].change(&mut modes));
                let added = spelling.len();
                pieces.extend(spelling);
                let recent = &pieces[pieces.len().saturating_sub(added + LOOK_BACK)..];
                if is_valid && self.stay_apart(recent, budget)? {
                    next_modes = Some(modes);
                }
            } else if choice.is_widened {
                choices.pop();
            } else {
                let at = (&choice.modes[..], sentence[index], index == 0);
                choice.left = self.spellings(at, space, true, None, budget)?;
                choice.is_widened = true;
            }
        }
    }

    fn checked_text(
        &mut self,
        pieces: &[Piece],
        sentence: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, Exhausted> {
        let text: Vec<Terminal> = pieces.iter().flat_map(|piece| piece.text.clone()).collect();
        let cut = self.cut(&text, true, budget)?;
        let terminals = cut.lexemes.iter().map(|lexeme| &lexeme.terminal);
        Ok((cut.stuck_at.is_none() && terminals.eq(sentence)).then_some(text))
    }

    /// Whether each piece is matched by its rule, and ends where it should.
    fn stay_apart(&mut self, pieces: &[Piece], budget: &mut Budget) -> Result<bool, Exhausted> {
        let text: Vec<Terminal> = pieces.iter().flat_map(|piece| piece.text.clone()).collect();
        let mut at = 0;
        for &Piece { token, text: ref own } in pieces {
            let mode = self.rules[token].mode;
            let meant = Some(Match { token, length: own.len() });
            if self.longest(mode, &text[at..], false, budget)? != meant
                && self.longest(mode, &text[at..], true, budget)? != meant
            {
                return Ok(false);
            }
            at += own.len();
        }
        Ok(true)
    }

    /// The best last, for the terminal that comes in these modes, perhaps as the first.
    fn spellings(
        &mut self,
        (modes, terminal, is_first): (&[usize], Terminal, bool),
        space: Option<Terminal>,
        is_wide: bool,
        mut rng: Option<&mut Rng>,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Piece>>, Exhausted> {
        let mut separators = self.separators(modes[modes.len() - 1], space, budget)?;
        let has_space =
            separators.first().is_some_and(|piece| Some(&piece.text[0]) == space.as_ref());
        if !is_wide {
            separators.truncate(2);
        }
        let mut separators: Vec<Option<Piece>> = separators.into_iter().map(Some).collect();
        separators.insert(usize::from(has_space && !is_first), None);

        let mut all = Vec::new();
        for (after, detour) in self.detours(modes, budget)? {
            budget.spend(self.rules.len() / 4)?;
            let makes_it = |&token: &usize| self.rules[token].outcome == Outcome::Token(terminal);
            let mut makers: Vec<usize> =
                self.rules_in(after[after.len() - 1]).filter(makes_it).collect();
            makers.sort_by_key(|&token| self.rules[token].is_avoided);
            for token in makers {
                let mut texts = self.texts(token, is_wide, budget)?;
                if let Some(rng) = rng.as_mut().filter(|_| !texts.is_empty()) {
                    let first = rng.u32(..texts.len() as u32) as usize;
                    texts.rotate_left(first);
                }
                for text in texts {
                    for separator in &separators {
                        let last = Piece { token, text: text.clone() };
                        all.push(separator.iter().chain(&detour).cloned().chain([last]).collect());
                    }
                }
            }
        }
        budget.spend(20 * all.len())?;
        all.reverse();
        Ok(all)
    }

    fn texts(
        &mut self,
        token: usize,
        is_wide: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Terminal>>, Exhausted> {
        let Reach::Wins(shortest) = self.reach(token, None, budget) else { return Ok(Vec::new()) };
        let mut texts = vec![shortest];
        if is_wide {
            let start = self.start(self.rules[token].mode, budget)?;
            let firsts = self.continuations(start, token);
            // Neighbours in that order are alike, and would run into the token before in the same way.
            for &first in firsts.iter().step_by(firsts.len().div_ceil(MAX_TEXTS).max(1)) {
                match self.reach(token, Some(first), budget) {
                    Reach::Wins(text) if !texts.contains(&text) => texts.push(text),
                    _ => {}
                }
            }
        }
        Ok(texts)
    }

    /// The skipped texts that leave the mode alone, the shortest first.
    fn separators(
        &mut self,
        mode: usize,
        space: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Vec<Piece>, Exhausted> {
        let mut found = Vec::new();
        for token in self.silent_rules(mode, budget)? {
            let rule = &self.rules[token];
            if rule.outcome != Outcome::Skipped || !rule.changes.is_empty() {
                continue;
            }
            for first in [space, None] {
                match self.reach(token, first, budget) {
                    Reach::Wins(text) if !text.is_empty() => {
                        found.push(Piece { token, text });
                        break;
                    }
                    _ => {}
                }
            }
        }
        found.sort_by_key(|Piece { token, text }| {
            (self.rules[*token].is_avoided, text.len(), Some(text[0]) != space)
        });
        Ok(found)
    }

    /// The modes that can be reached without a token for the parser, each with a way there.
    fn detours(
        &mut self,
        modes: &[usize],
        budget: &mut Budget,
    ) -> Result<IndexMap<Vec<usize>, Vec<Piece>>, Exhausted> {
        let mut found = IndexMap::from([(modes.to_vec(), Vec::new())]);
        let mut index = 0;
        while index < found.len() && found.len() < MAX_DETOURS {
            let (from, way) = found.get_index(index).expect("it is in range");
            let (from, way) = (from.clone(), way.clone());
            for token in self.silent_rules(from[from.len() - 1], budget)? {
                let mut to = from.clone();
                if self.rules[token].change(&mut to)
                    && !found.contains_key(&to)
                    && let Reach::Wins(text) = self.reach(token, None, budget)
                {
                    found.insert(to, [&way[..], &[Piece { token, text }]].concat());
                }
            }
            index += 1;
        }
        Ok(found)
    }

    fn silent_rules(&self, mode: usize, budget: &mut Budget) -> Result<Vec<usize>, Exhausted> {
        budget.spend(self.rules.len() / 4)?;
        let is_silent =
            |&token: &usize| matches!(self.rules[token].outcome, Outcome::Skipped | Outcome::More);
        Ok(self.rules_in(mode).filter(is_silent).collect())
    }
}
