//! Ambiguities that only move white space. A specification has many, and they are the shortest, so
//! the others are looked for in a grammar that has no optional white space.

use sentential_syntax::HeldTo;
use sentential_theory::ambiguity::{self, Verdict, Witness};
use sentential_theory::tree::{Node, Tree};
use sentential_theory::{
    Nonterminal, PerNonterminal, Production, ProductionId, Symbol, Terminal, useful,
};

use super::model::Role;
use super::view::ContextFree;

/// A step of a walk through a tree that passes over its white space.
#[derive(PartialEq)]
enum Mark {
    /// A rule, and the production that uses it.
    Open(Nonterminal, Option<ProductionId>),
    Close,
    /// A terminal, and the production that it stands in.
    Leaf(Terminal, ProductionId),
}

impl ContextFree<'_> {
    fn is_space(&self, t: Terminal) -> bool {
        let letter = self.letter(t);
        !letter.opaque && letter.text.chars().all(char::is_whitespace)
    }

    /// Whether it can be empty or begin with white space, and never begins with a letter or a digit.
    /// That leaves room for comments.
    fn is_padding(&self, n: Nonterminal) -> bool {
        let first = &self.reduced_sets().first;
        let openers = || first.of(n).iter().flatten();
        first.nullable[n]
            && openers().any(|t| self.is_space(t))
            && !openers().any(|t| self.letter(t).text.starts_with(char::is_alphanumeric))
    }

    /// Whether the two trees are one but for where their white space hangs.
    pub fn only_moves_space(&self, witness: &Witness) -> bool {
        self.input.format.held_to == HeldTo::Specification
            && !witness.phrases.iter().all(|phrase| self.is_chain(phrase))
            && witness.core(self.grammar).iter().any(|&t| self.is_space(t))
            && self.without_space(&witness.trees[0]) == self.without_space(&witness.trees[1])
    }

    /// Whether each node has one child, so that nothing in the tree could hang elsewhere.
    fn is_chain(&self, tree: &Tree) -> bool {
        tree.0
            .iter()
            .all(|node| matches!(node, Node::Leaf(_)) || node.body(self.grammar).len() == 1)
    }

    fn without_space(&self, tree: &Tree) -> Vec<Mark> {
        let mut marks = Vec::new();
        // For each open node: its production, its children still to come, and whether it has a mark.
        let mut open: Vec<(ProductionId, usize, bool)> = Vec::new();
        for &node in &tree.0 {
            if let Some((_, left, _)) = open.last_mut() {
                *left -= 1;
            }
            match node {
                Node::Branch(id) => {
                    let Production { head, body } = &self.grammar[id];
                    let is_named = !self.model.is_helper(*head);
                    let user = open.last().map(|&(user, ..)| user);
                    marks.extend(is_named.then_some(Mark::Open(*head, user)));
                    open.push((id, body.len(), is_named));
                }
                Node::Leaf(Symbol::T(t)) if !self.is_space(t) => {
                    let is_class = |id: ProductionId| {
                        self.model.nonterminals[self.grammar[id].head].role == Role::Class
                    };
                    let parent = open.iter().rev().find(|(id, ..)| !is_class(*id));
                    marks.extend(parent.map(|&(id, ..)| Mark::Leaf(t, id)));
                }
                Node::Leaf(_) => {}
            }
            while let Some((_, _, is_named)) = open.pop_if(|(_, left, _)| *left == 0) {
                if is_named && marks.pop_if(|last| matches!(last, Mark::Open(..))).is_none() {
                    marks.push(Mark::Close);
                }
            }
        }
        marks
    }

    /// These witnesses with those that they may have crowded out, which come first.
    pub fn with_hidden_witnesses(&self, found: Vec<Witness>) -> Vec<Witness> {
        let (spacing, mut others): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|one| self.only_moves_space(one));
        if spacing.is_empty() {
            return others;
        }
        let reduced = self.reduced();
        let nullable = &self.reduced_sets().first.nullable;
        let is_padding =
            PerNonterminal(reduced.nonterminals().map(|n| self.is_padding(n)).collect());
        let tight = reduced.restricted(|p| !is_padding[p.head] || nullable.has_all(&p.body));
        let verdict = ambiguity::decide(
            &useful::reduced(&tight),
            self.input.settings.effort,
            &self.input.cancel,
        );
        if let Verdict::Ambiguous(more) = verdict {
            others.extend(more.into_iter().filter(|one| !self.only_moves_space(one)));
        }
        let others = if self.input.settings.wants_all_witnesses() {
            others
        } else {
            ambiguity::distinct(others)
        };
        [others, spacing].concat()
    }
}
