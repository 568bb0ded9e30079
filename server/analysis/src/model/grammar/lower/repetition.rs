//! The helpers for repetitions, counts and lists.

use sentential_syntax::Span;
use sentential_syntax::ast::List;
use sentential_theory::{Symbol, body};

use super::lowerer::{Lowerer, Sequence};
use crate::model::grammar::model::Role;

impl Lowerer<'_> {
    /// `x{2,4}` becomes `S -> x x A`, `A -> x B | ε` and `B -> x | ε`; without a bound, `A -> x A | ε`.
    /// `once` is `x`, with its span.
    pub fn repeat(
        &mut self,
        (mut once, inner): (Sequence, Span),
        span: Span,
        min: u32,
        max: Option<u32>,
    ) -> Option<Symbol> {
        // In a grammar, choices between the same empty bodies count once, like repeated alternatives.
        let counts_once = self.regular.is_none() && self.file.recogniser.is_none();
        if max == Some(0) || (once.symbols.is_empty() && counts_once) {
            return None;
        }
        if once.symbols.len() > 1 && min.max(max.unwrap_or(0)) > 2 {
            let group = self.helper(Role::Group, inner);
            self.add(&[group], once, inner);
            once = Sequence::of(body![group]);
        }
        let sequence = (min > 0).then(|| self.helper(Role::Sequence, span));
        let optional: Vec<Symbol> =
            (min..max.unwrap_or(min + 1)).map(|_| self.helper(Role::Repeat, span)).collect();
        if let Some(sequence) = sequence {
            let mut body = Sequence::default();
            for _ in 0..min {
                body.append(&once);
            }
            body.symbols.extend(optional.first().copied());
            self.add(&[sequence], body, span);
        }
        for (i, &helper) in optional.iter().enumerate() {
            let mut body = once.clone();
            body.symbols.extend(if max.is_none() {
                Some(helper)
            } else {
                optional.get(i + 1).copied()
            });
            self.add(&[helper], body, inner);
            self.add(&[helper], Sequence::default(), span);
        }
        sequence.or(optional.first().copied())
    }

    /// `#x` becomes `L -> x ("," x)* | ε`.
    pub fn list(&mut self, list: &List, span: Span) -> Option<Symbol> {
        if list.max == Some(0) {
            return None;
        }
        let helper = self.helper(Role::Sequence, span);
        let mut body = self.sequence(std::slice::from_ref(&list.item));
        let mut next = self.sequence(&list.separator);
        next.append(&body);
        let (min, max) = (list.min.saturating_sub(1), list.max.map(|max| max - 1));
        body.symbols.extend(self.repeat((next, span), span, min, max));
        let can_be_left_out = list.min == 0 && !body.symbols.is_empty();
        self.add(&[helper], body, span);
        if can_be_left_out {
            self.add(&[helper], Sequence::default(), span);
        }
        Some(helper)
    }
}
