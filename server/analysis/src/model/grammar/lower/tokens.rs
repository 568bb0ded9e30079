//! What only ANTLR's rules have: tokens with two spellings, wildcards and `EOF`.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use sentential_syntax::Span;
use sentential_syntax::ast::{Emission, Item, ItemKind, Name, Operator, Recogniser, TokenRule};
use sentential_theory::precedence::Fixity;
use sentential_theory::{Nonterminal, ProductionId, Symbol, body};

use super::lowerer::{Lowerer, Sequence, TerminalKey};
use crate::model::alphabet::Letter;
use crate::model::grammar::model::{Model, Role};

impl Lowerer<'_> {
    /// A token that is just a literal has that for its text, and its first spelling for its label.
    pub fn named_token(&mut self, name: Name, span: Span) -> Symbol {
        let names = &self.file.names;
        let literal = self.literals.get(&name);
        let (text, opaque) = (&names[*literal.unwrap_or(&name)], literal.is_none());
        let label = if opaque { text } else { span.of(self.text) };
        self.terminal(TerminalKey::Lexical(name), || Letter {
            text: text.to_owned(),
            label: label.to_owned(),
            class: None,
            opaque,
        })
    }

    /// The token that a literal of the parser stands for, if the lexer has a rule for it.
    pub fn alias(&self, literal: Name) -> Option<Name> {
        self.file.recogniser.as_ref()?.aliases.get(&literal).copied().filter(|_| !self.characters)
    }

    fn token_of(&mut self, item: &Item) -> Option<Symbol> {
        match item.kind {
            ItemKind::Nonterminal(name) => Some(self.named_token(name, item.span)),
            ItemKind::Terminal(_) => self.sequence(std::slice::from_ref(item)).symbols.pop(),
            _ => None,
        }
    }

    pub fn emitted(&mut self, rule: &TokenRule) -> Option<Symbol> {
        match &rule.emission {
            Emission::Token(item) => self.token_of(item),
            _ => None,
        }
    }

    /// All that the parser can be given. Without a lexer, only the rules tell which those are.
    pub fn all_tokens(&mut self) -> Vec<Symbol> {
        let file = self.file;
        if let (Some(recogniser), true) = (&file.recogniser, self.every_token.is_empty()) {
            let mut all: IndexSet<Symbol> =
                recogniser.token_rules.iter().filter_map(|rule| self.emitted(rule)).collect();
            let is_token = |item: &&Item| {
                item.nonterminal().is_none_or(|name| recogniser.lexical.contains(&name))
            };
            let in_rules =
                file.items().filter(|_| recogniser.token_rules.is_empty()).filter(is_token);
            all.extend(
                recogniser.declared.iter().chain(in_rules).filter_map(|item| self.token_of(item)),
            );
            self.every_token = Vec::from_iter(all);
        }
        self.every_token.clone()
    }

    pub fn any_token(&mut self, others: &[Item], span: Span) -> Symbol {
        let helper = Symbol::N(self.derived_helper(Role::Group, span, self.label_of(span)));
        let others: FxHashSet<Symbol> =
            others.iter().filter_map(|item| self.token_of(item)).collect();
        for token in self.all_tokens().into_iter().filter(|token| !others.contains(token)) {
            self.add(&[helper], Sequence::of(body![token]), span);
        }
        helper
    }

    /// The lexer reads it like a character. To the parser it is ε, which [`Choices::end`] then confines.
    pub fn end(&mut self, span: Span) -> Symbol {
        if let Some(known) = self.model.choices.end {
            return known;
        }
        let end = if self.characters {
            Symbol::T(self.new_terminal("EOF"))
        } else {
            let helper = Symbol::N(self.derived_helper(Role::Group, span, "EOF".to_owned()));
            self.add(&[helper], Sequence::default(), span);
            helper
        };
        *self.model.choices.end.insert(end)
    }
}

impl Model {
    /// Once all productions have their numbers.
    pub(super) fn note_choices(&mut self, recogniser: &Recogniser) {
        for (index, place) in
            self.places.iter().enumerate().filter(|(_, place)| place.alternative.is_some())
        {
            let fixity = match recogniser.operators.get(&place.span) {
                Some(&Operator::Binary { groups_right }) => Fixity::Binary { groups_right },
                Some(Operator::Prefix) => Fixity::Prefix,
                Some(Operator::Suffix) => Fixity::Suffix,
                None => continue,
            };
            self.choices.fixities.insert(ProductionId::new(index), fixity);
        }
        let is_lazy = |&n: &Nonterminal| {
            let info = &self.nonterminals[n];
            info.role == Role::Repeat && recogniser.lazy.contains(&info.span)
        };
        self.choices.lazy = self.all().filter(is_lazy).collect();
    }
}
