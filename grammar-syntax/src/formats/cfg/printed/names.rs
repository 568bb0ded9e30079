//! Names of several tokens: `N_{S}`, and the `[p, Z, q]` of a grammar that is made from a pushdown automaton.

use super::{Fate, Printed};
use crate::{Token, TokenKind};

/// The most tokens in one name.
const MAX_LENGTH: usize = 16;

impl Printed<'_> {
    /// Where the name ends that opens here.
    fn name_end(&self, at: usize, [open, close]: [&str; 2]) -> Option<usize> {
        if self.written(at) != open || self.kind(at + 1) != TokenKind::Word {
            return None;
        }
        let is_part = |&at: &usize| {
            self.kind(at) == TokenKind::Word || [",", "$", "#"].contains(&self.written(at))
        };
        let end = (at + 1..).take(MAX_LENGTH).find(|at| !is_part(at))?;
        (self.written(end) == close).then_some(end + 1)
    }

    /// A kind of bracket makes names only if one such name is a head.
    pub(super) fn join_bracketed_names(&mut self) {
        for brackets in [["[", "]"], ["<", ">"]] {
            let is_head = |line: &Vec<usize>| {
                self.name_end(line[0], brackets).is_some_and(|end| self.is_arrow(end))
            };
            let is_lexed_head = |line: &Vec<usize>| {
                brackets[0] == "[" && self.is_class_name(line[0]) && self.is_arrow(line[0] + 1)
            };
            if !self.lines().iter().any(|line| is_head(line) || is_lexed_head(line)) {
                continue;
            }
            self.join(|this, at| {
                let lexed = (brackets[0] == "[" && this.is_class_name(at)).then_some(at + 1);
                let end = this.name_end(at, brackets).or(lexed)?;
                let name = crate::literal::inside(this.span(at..end).of(this.text));
                Some((end, TokenKind::AngleName, Fate::Replaced(format!("⟨{name}⟩"))))
            });
        }
    }
    /// Where a word ends that goes on with a subscript in braces.
    fn subscript_end(&self, at: usize) -> Option<usize> {
        let touches = self.tokens.get(at + 1)?.span.start == self.tokens[at].span.end;
        if self.kind(at) != TokenKind::Word || !self.written(at).ends_with('_') || !touches {
            return None;
        }
        let is_count = self.kind(at + 1) == TokenKind::Count;
        if is_count { Some(at + 2) } else { self.name_end(at + 1, ["{", "}"]) }
    }

    /// Subscripts are parts of names only if such a name is a head.
    pub(super) fn join_subscripts(&mut self) {
        let is_head =
            |line: &Vec<usize>| self.subscript_end(line[0]).is_some_and(|end| self.is_arrow(end));
        if self.lines().iter().any(is_head) {
            self.join(|this, at| Some((this.subscript_end(at)?, TokenKind::Word, Fate::Kept)));
        }
    }

    /// Makes one token of each run that `run_at` gives the end, the kind and the fate of.
    fn join(&mut self, run_at: impl Fn(&Self, usize) -> Option<(usize, TokenKind, Fate)>) {
        let (mut tokens, mut fates) = (Vec::new(), Vec::new());
        let mut at = 0;
        while at < self.tokens.len() {
            let (end, kind, fate) =
                run_at(self, at).unwrap_or_else(|| (at + 1, self.kind(at), self.fates[at].clone()));
            tokens.push(Token { kind, span: self.span(at..end) });
            fates.push(fate);
            at = end;
        }
        self.tokens = tokens;
        self.fates = fates;
    }

    /// Without spaces, the lexer takes such a name for a class.
    fn is_class_name(&self, at: usize) -> bool {
        self.kind(at) == TokenKind::Class && !self.written(at).contains(['-', '^', '\\'])
    }
}
