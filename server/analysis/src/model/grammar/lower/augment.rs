//! The start rules that Bison adds. Its table is that of `$accept: S $end`; with several start
//! symbols, each has such a rule, which opens with a token of its own.

use indexmap::IndexSet;
use sentential_syntax::Span;
use sentential_theory::{Symbol, body};

use super::lowerer::{Lowerer, Sequence};
use crate::model::grammar::model::Role;

impl Lowerer<'_> {
    /// `other_starts` is whether those after the first count.
    pub fn augment(&mut self, other_starts: bool) {
        let generator = &self.file.generator;
        let mut starts = IndexSet::from([self.model.start]);
        if other_starts {
            starts.extend(
                generator.other_starts.iter().filter_map(|(name, _)| self.model.by_name.get(name)),
            );
        }
        let span = self.model.nonterminals[self.model.start].span;
        let end = match generator.end_token {
            Some(name) => self.token(name, Span::at(0)),
            None => Symbol::T(self.new_terminal("$end")),
        };
        if let Some(letter) = end
            .terminal()
            .map(|t| &mut self.model.terminals[t.index()])
            .filter(|letter| letter.label.is_empty())
        {
            letter.label.clone_from(&letter.text);
        }
        self.owner = self.model.start;
        let accept = self.derived_helper(Role::Group, span, "$accept".to_owned());
        for &start in &starts {
            let mut body = body![Symbol::N(start), end];
            if starts.len() > 1 {
                let switch = format!("YY_PARSE_{}", self.model.nonterminals[start].name);
                body.insert(0, Symbol::T(self.new_terminal(&switch)));
            }
            self.add(&[Symbol::N(accept)], Sequence::of(body), span);
        }
        self.model.start = accept;
    }
}
