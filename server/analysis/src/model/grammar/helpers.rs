//! The EBNF operators behind the helper nonterminals.

use rustc_hash::FxHashMap;
use sentential_syntax::Span;
use sentential_syntax::ast::{Item, ItemKind};
use sentential_theory::rewrite::Rewritten;
use sentential_theory::{Grammar, Nonterminal, Production, Symbol, graph, useful};

use super::model::Role;
use super::terms::{Phrase, Terms};
use super::view::ContextFree;

impl<'a> ContextFree<'a> {
    /// What each helper stands for, if that is a whole item. The tail of `a+` is none.
    pub fn operators(&self) -> FxHashMap<Nonterminal, Phrase<'a>> {
        let mut operators = FxHashMap::default();
        if !self.model.all().any(|n| self.model.is_helper(n)) {
            return operators;
        }
        // `[a | b]` is a repetition and a group with one span.
        let mut items: FxHashMap<(Span, bool), &Item> = FxHashMap::default();
        for rule in &self.file.rules {
            for item in rule.items() {
                let repeats = matches!(item.kind, ItemKind::Repeat { .. } | ItemKind::List(_));
                items.entry((item.span, repeats)).or_insert(item);
            }
        }
        let terms = Terms::new(self.text, self.file);
        for n in self.model.all() {
            let info = &self.model.nonterminals[n];
            let repeats = match info.role {
                _ if info.is_derived => continue,
                Role::Named | Role::Class => continue,
                Role::Group => false,
                Role::Repeat | Role::Sequence => true,
            };
            // The first helper of an item is the one for all of it.
            if let Some(item) = items.remove(&(info.span, repeats)) {
                operators.insert(n, terms.of_item(item));
            }
        }
        operators
    }

    /// The grammar as written, with one helper for all the operators that are equal, so that
    /// `a+ x | a+ y` has a common prefix.
    pub fn with_shared_operators(&self) -> Grammar {
        let operators = self.operators();
        let mut first_of_its_kind: FxHashMap<&Phrase, Nonterminal> = FxHashMap::default();
        let mut stand_ins = FxHashMap::default();
        for n in self.model.all() {
            if let Some(phrase) = operators.get(&n) {
                stand_ins.insert(n, *first_of_its_kind.entry(phrase).or_insert(n));
            }
        }
        if stand_ins.is_empty() {
            return self.written.clone();
        }
        self.written.with_bodies(self.written.terminal_count(), |id, body| {
            let stand_in = |&symbol: &Symbol| match symbol {
                // The helper of `a*` ends in itself, and must go on doing so.
                Symbol::N(n) if n != self.written[id].head => {
                    Symbol::N(stand_ins.get(&n).copied().unwrap_or(n))
                }
                _ => symbol,
            };
            body.iter().map(stand_in).collect()
        })
    }

    /// Gives the rules that a rewrite of that grammar has left alone their own helpers back, so that
    /// their text stays, and drops the helpers that no rule needs any more.
    pub fn unshared(&self, shared: &Grammar, result: Rewritten) -> Rewritten {
        if shared == self.written {
            return result;
        }
        let after = &result.grammar;
        let mut productions = Vec::new();
        for head in after.nonterminals() {
            let is_untouched = head.index() < shared.nonterminal_count()
                && after.bodies(head).eq(shared.bodies(head));
            for body in if is_untouched { self.written } else { after }.bodies(head) {
                productions.push(Production { head, body: body.into() });
            }
        }
        let all = Grammar::new(
            after.nonterminal_count(),
            after.terminal_count(),
            after.start(),
            productions,
        );
        let roots = self.model.defined().chain([all.start()]).map(Nonterminal::index);
        let is_needed = graph::reach(&useful::uses(&all), roots);
        Rewritten {
            grammar: all.restricted(|production| is_needed[production.head.index()]),
            ..result
        }
    }
}
