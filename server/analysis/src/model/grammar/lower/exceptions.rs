//! Exceptions. Where `B` is regular, `A - B` is `A` intersected with the complement of `B`'s automaton.
//! That has a copy of `A`'s rules for the automaton's states, whose trees are those of `A` one to one.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use sentential_syntax::ast::Item;
use sentential_syntax::{CharClass, Span};
use sentential_theory::finite::Dfa;
use sentential_theory::graph::{self, Components};
use sentential_theory::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, Terminal, body, operations,
    useful,
};

use super::lowerer::{Exception, Lowerer, Sequence};
use crate::model::atoms::atoms;
use crate::model::grammar::model::{OpaqueException, Role};

/// The rules that the two sides of one exception reach, numbered apart from the file's, over disjoint letters.
struct Excerpt {
    grammar: Grammar,
    /// What each nonterminal after the two sides stands for: one of the file's, or a class.
    originals: IndexSet<Symbol>,
    letters: Vec<ExcerptLetter>,
}

enum ExcerptLetter {
    Characters(CharClass),
    Token(Terminal),
}

const SIDES: usize = 2;

impl Lowerer<'_> {
    pub fn exception(&mut self, sides: &[Item; 2], span: Span) -> Symbol {
        let helper = self.derived_helper(Role::Group, span, self.label_of(span));
        let sides = sides.each_ref().map(|side| self.sequence(std::slice::from_ref(side)).symbols);
        self.exceptions.push(Exception { helper, sides, rule: self.rule });
        Symbol::N(helper)
    }

    /// Gives each exception its productions, after those of the exceptions that it uses.
    pub fn resolve_exceptions(&mut self, budget: &mut Budget) {
        if self.exceptions.is_empty() {
            return;
        }
        let exceptions = std::mem::take(&mut self.exceptions);
        let used = |body: &Body| {
            body.iter().filter_map(|symbol| Some(symbol.nonterminal()?.index())).collect::<Vec<_>>()
        };
        let mut uses = vec![Vec::new(); self.model.nonterminals.0.len()];
        let mut by_head = Vec::new();
        self.index_productions(0, &mut by_head);
        for (head, indexes) in by_head.iter().enumerate() {
            uses[head].extend(
                indexes.iter().flat_map(|&index| used(&self.model.productions[index].body)),
            );
        }
        for exception in &exceptions {
            uses[exception.helper.index()] = exception.sides.iter().flat_map(used).collect();
        }
        let reached =
            graph::reach(&uses, exceptions.iter().map(|exception| exception.helper.index()));
        self.model.in_exceptions = self.model.all().filter(|n| reached[n.index()]).collect();
        let by_helper: FxHashMap<usize, &Exception> =
            exceptions.iter().map(|one| (one.helper.index(), one)).collect();
        for group in Components::new(&uses).iter() {
            for &exception in group.iter().filter_map(|member| by_helper.get(member)) {
                let known = self.model.productions.len();
                self.rule = exception.rule;
                self.owner = self.model.nonterminals[exception.helper].owner;
                let outcome = if group.len() > 1 {
                    Err("uses itself")
                } else {
                    self.subtract(exception, &by_head, budget)
                };
                if let Err(cause) = outcome {
                    self.make_opaque(exception.helper, cause);
                }
                self.index_productions(known, &mut by_head);
            }
        }
    }

    /// Files the productions from this one on under their heads.
    fn index_productions(&self, from: usize, by_head: &mut Vec<Vec<usize>>) {
        by_head.resize(self.model.nonterminals.0.len(), Vec::new());
        for (index, production) in self.model.productions.iter().enumerate().skip(from) {
            if let [Symbol::N(head)] = production.head[..] {
                by_head[head.index()].push(index);
            }
        }
    }

    fn make_opaque(&mut self, helper: Nonterminal, cause: &'static str) {
        let info = &self.model.nonterminals[helper];
        let (span, label) = (info.span, info.label.clone());
        let terminal = self.new_terminal(&format!("<{label}>"));
        self.add(&[Symbol::N(helper)], Sequence::of(body![Symbol::T(terminal)]), span);
        self.model.opaque.insert(terminal);
        self.model.opaque_exceptions.push(OpaqueException { span, cause });
    }

    /// Fails with the reason why the exception stays opaque.
    fn subtract(
        &mut self,
        exception: &Exception,
        by_head: &[Vec<usize>],
        budget: &mut Budget,
    ) -> Result<(), &'static str> {
        let too_large = |Exhausted| "is too large to work out within the budget";
        let excerpt = self.excerpt(exception, by_head, budget).map_err(too_large)?;
        let taken = excerpt.grammar.with_start(Nonterminal::new(1));
        if self.is_unknown(&excerpt, &taken) {
            return Err("takes away something that is not known");
        }
        if self.is_about_texts(&excerpt, &taken) {
            return Err("takes texts away from a token, which only a lexical rule can do");
        }
        let dfa = Dfa::of_grammar(&useful::reduced(&taken), budget).map_err(too_large)?;
        let dfa = dfa.ok_or("takes away a language that may not be regular")?;
        let kept = useful::reduced(&excerpt.grammar);
        let (result, triples) =
            operations::intersection(&kept, &dfa.complement(), budget).map_err(too_large)?;
        let originals: Vec<usize> = triples.iter().map(|(_, n, _)| n.index()).collect();
        self.add_copies(exception.helper, &excerpt, &result, &originals);
        Ok(())
    }

    /// Whether a lexer's token is kept, and the taken side has a terminal that the kept one never has.
    fn is_about_texts(&self, excerpt: &Excerpt, taken: &Grammar) -> bool {
        let [is_kept, is_taken] = [&excerpt.grammar, taken].map(useful::reachable);
        let (mut keeps_token, mut takes_other) = (false, false);
        for (index, symbol) in excerpt.originals.iter().enumerate() {
            let n = Nonterminal::new(SIDES + index);
            if let &Symbol::T(t) = symbol {
                keeps_token |= is_kept[n] && self.model.terminal(t).opaque;
                takes_other |= is_taken[n] && !is_kept[n];
            }
        }
        !self.lexical.is_empty() && keeps_token && takes_other
    }

    /// Whether the grammar's start reaches an opaque part, or a name whose rules are missing.
    fn is_unknown(&self, excerpt: &Excerpt, grammar: &Grammar) -> bool {
        let is_reached = useful::reachable(grammar);
        let is_opaque = |t: Terminal| {
            let name = self.file.names.get(&self.model.terminal(t).text);
            self.model.opaque.contains(&t)
                || self
                    .file
                    .opaque
                    .iter()
                    .any(|part| part.terminal.is_some() && part.terminal == name)
        };
        let mut originals = excerpt.originals.iter().enumerate();
        originals.any(|(index, &symbol)| {
            is_reached[Nonterminal::new(SIDES + index)]
                && match symbol {
                    Symbol::T(t) => is_opaque(t),
                    Symbol::N(n) => {
                        let info = &self.model.nonterminals[n];
                        info.incomplete || (info.role == Role::Named && info.rules.is_empty())
                    }
                }
        })
    }

    fn excerpt(
        &self,
        exception: &Exception,
        by_head: &[Vec<usize>],
        budget: &mut Budget,
    ) -> Result<Excerpt, Exhausted> {
        let mut originals = IndexSet::new();
        let mut productions = Vec::new();
        let mut todo: Vec<(usize, &Body)> = exception.sides.iter().enumerate().collect();
        while let Some((head, original)) = todo.pop() {
            budget.spend(200 * (1 + original.len()))?;
            let mut body = Body::new();
            for &symbol in original {
                let (index, is_new) = originals.insert_full(symbol);
                if let (true, Symbol::N(n)) = (is_new, symbol) {
                    let bodies =
                        by_head[n.index()].iter().rev().map(|&id| &self.model.productions[id].body);
                    todo.extend(bodies.map(|body| (SIDES + index, body)));
                }
                body.push(Symbol::N(Nonterminal::new(SIDES + index)));
            }
            productions.push(Production { head: Nonterminal::new(head), body });
        }
        let mut letters = Vec::new();
        let mut add_letter = |letter: ExcerptLetter, holders: &[usize]| {
            let body = body![Symbol::T(Terminal::new(letters.len()))];
            productions.extend(holders.iter().map(|index| Production {
                head: Nonterminal::new(SIDES + index),
                body: body.clone(),
            }));
            letters.push(letter);
        };
        let mut classes = Vec::new();
        for (index, symbol) in originals.iter().enumerate() {
            let class = symbol.terminal().and_then(|t| self.model.terminal(t).characters());
            if let (Symbol::T(t), None) = (symbol, &class) {
                add_letter(ExcerptLetter::Token(*t), &[index]);
            }
            classes.push(class.unwrap_or_default());
        }
        for (atom, holders) in atoms(&classes) {
            add_letter(ExcerptLetter::Characters(atom), &holders);
        }
        let grammar =
            Grammar::new(SIDES + originals.len(), letters.len(), Nonterminal::new(0), productions);
        Ok(Excerpt { grammar, originals, letters })
    }

    /// `originals` has the excerpt's nonterminal for each of the result's but its start.
    fn add_copies(
        &mut self,
        helper: Nonterminal,
        excerpt: &Excerpt,
        result: &Grammar,
        originals: &[usize],
    ) {
        let span = self.model.nonterminals[helper].span;
        let mut symbols = FxHashMap::default();
        let mut heads = Vec::new();
        for n in result.nonterminals().skip(1).filter(|&n| !result.alternatives(n).is_empty()) {
            let symbol = match originals[n.index() - 1]
                .checked_sub(SIDES)
                .map(|index| excerpt.originals[index])
            {
                None => Symbol::N(helper),
                Some(Symbol::T(_)) => self.letters_as_one(excerpt, result.bodies(n)),
                Some(Symbol::N(original)) => {
                    let info = &self.model.nonterminals[original];
                    let role = if info.role == Role::Named { Role::Group } else { info.role };
                    Symbol::N(self.derived_helper(role, info.span, info.label.clone()))
                }
            };
            symbols.insert(Symbol::N(n), symbol);
            if symbol.nonterminal().is_some() {
                heads.push(n);
            }
        }
        for n in heads {
            for body in result.bodies(n) {
                let body = body.iter().map(|symbol| symbols[symbol]).collect();
                self.add(&[symbols[&Symbol::N(n)]], Sequence::of(body), span);
            }
        }
    }

    /// The terminal for what is left of a class or a token, from bodies of one letter each.
    fn letters_as_one<'b>(
        &mut self,
        excerpt: &Excerpt,
        bodies: impl Iterator<Item = &'b [Symbol]>,
    ) -> Symbol {
        let mut ranges = Vec::new();
        for t in bodies.filter_map(|body| body[0].terminal()) {
            match &excerpt.letters[t.index()] {
                ExcerptLetter::Token(token) => return Symbol::T(*token),
                ExcerptLetter::Characters(atom) => ranges.extend(atom.ranges()),
            }
        }
        self.class(&CharClass::new(ranges), None)
    }
}
