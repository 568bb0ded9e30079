//! From the syntax of regular definitions to their expressions.

use rustc_hash::FxHashMap;
use sentential_render::prose::number;
use sentential_syntax::ast::Rule;
use sentential_syntax::ast::{Alternative, File, Item, ItemKind, Name};
use sentential_syntax::{CharClass, Problem, Span};
use sentential_theory::finite::{MAX_STATES, Nfa};
use sentential_theory::graph::Components;
use sentential_theory::regex::{Expressions, Id, MAX_NFA_STATES, Node};
use sentential_theory::{Budget, Terminal};

use crate::model::alphabet::{Alphabet, Letter};
use crate::model::atoms::{atoms, classes_of};

/// The steps for one automaton, at effort 1.
pub(crate) const AUTOMATON_STEPS: u64 = 30_000_000;

pub(crate) fn too_large(what: &str) -> String {
    format!(
        "{what} is beyond the limits of {} states in a DFA, {} parts with its counts written out, \
         and the step budget",
        number(MAX_STATES as u64),
        number(MAX_NFA_STATES)
    )
}

pub(crate) struct Regular {
    pub expressions: Expressions,
    /// Disjoint, and together all characters; those that nothing names come last.
    pub letters: Vec<Letter>,
    /// For each rule, its expression, unless something in it is wrong.
    pub definitions: Vec<Option<Id>>,
    /// The expression of each item and alternative, by its span.
    pub parts: FxHashMap<Span, Id>,
    /// The automaton of each intersection and complement, and of each expression that looks around.
    pub automata: FxHashMap<Span, Nfa>,
    /// For each rule, the rules that it uses.
    pub uses: Vec<Vec<usize>>,
    /// The groups of rules that use each other.
    pub recursive: Vec<Vec<usize>>,
    rule_of: FxHashMap<Name, usize>,
}

impl Regular {
    /// Adds a problem to the file for each automaton that is too large.
    pub fn new(file: &mut File, budget: &mut Budget) -> Regular {
        let heads = file.rules.iter().map(|rule| rule.head[0].nonterminal());
        let rule_of: FxHashMap<Name, usize> =
            heads.enumerate().filter_map(|(index, name)| Some((name?, index))).collect();
        let used_by = |rule: &Rule| {
            rule.items().filter_map(|item| rule_of.get(&item.nonterminal()?).copied()).collect()
        };
        let uses: Vec<Vec<usize>> = file.rules.iter().map(used_by).collect();
        let mut classes = classes_of(file);
        classes.extend((!classes.contains(&CharClass::any())).then(CharClass::any));
        let mut atoms = atoms(&classes);
        atoms.sort_by_key(|(atom, holders)| {
            (
                holders.len() == 1,
                !atom.example().is_some_and(|c| c.is_ascii_graphic()),
                atom.example(),
            )
        });
        let letters: Vec<Letter> = atoms.iter().map(|(atom, _)| Letter::of_class(atom)).collect();

        let mut regular = Regular {
            expressions: Expressions::new(letters.len()),
            letters,
            definitions: vec![None; uses.len()],
            parts: FxHashMap::default(),
            automata: FxHashMap::default(),
            uses,
            recursive: Vec::new(),
            rule_of,
        };
        let mut builder = Builder {
            built: vec![None; regular.uses.len()],
            regular: &mut regular,
            file,
            budget,
            problems: Vec::new(),
            undefined_uses: 0,
        };
        for group in Components::new(&builder.regular.uses).iter() {
            builder.group(group);
        }
        let problems = builder.problems;
        file.problems.extend(problems);
        regular
    }

    pub fn alphabet(&self) -> Alphabet<'_> {
        Alphabet { letters: &self.letters, characters: true, glued: true, quote: '"' }
    }

    pub fn named(&self, file: &File, name: &str) -> Option<usize> {
        self.rule_of.get(&file.names.get(name)?).copied()
    }

    fn set(&mut self, class: &CharClass) -> Id {
        let members = self
            .letters
            .iter()
            .enumerate()
            .filter(|(_, letter)| letter.text.starts_with(|c| class.contains(c)));
        self.expressions.add(Node::Set(members.map(|(index, _)| Terminal::new(index)).collect()))
    }
}

struct Builder<'a> {
    regular: &'a mut Regular,
    file: &'a File,
    budget: &'a mut Budget,
    problems: Vec<Problem>,
    /// For each rule, its expression with ∅ for each undefined name. An intersection or a complement
    /// needs its automaton even then.
    built: Vec<Option<Id>>,
    /// How many uses of undefined names have been met so far, directly or through a definition.
    undefined_uses: usize,
}

impl Builder<'_> {
    /// Builds rules that use each other, or one that is in no such group.
    fn group(&mut self, group: &[usize]) {
        let is_recursive = group.len() > 1 || self.regular.uses[group[0]].contains(&group[0]);
        if is_recursive {
            self.regular.recursive.push(group.to_vec());
        }
        for &rule in group.iter().filter(|&&rule| !self.file.rules[rule].broken) {
            let before = self.undefined_uses;
            let id = self.union(&self.file.rules[rule].alternatives);
            if !is_recursive {
                self.built[rule] = id;
                self.regular.definitions[rule] = id.filter(|_| self.undefined_uses == before);
            }
        }
    }

    fn several(&mut self, parts: Vec<Id>, node: fn(Vec<Id>) -> Node) -> Id {
        if let [only] = parts[..] { only } else { self.regular.expressions.add(node(parts)) }
    }

    fn sequence(&mut self, alternative: &Alternative) -> Option<Id> {
        let before = self.undefined_uses;
        // A part that cannot be built must not keep the later ones from their automata.
        let parts: Vec<Option<Id>> = alternative.items.iter().map(|item| self.item(item)).collect();
        let id = self.several(parts.into_iter().collect::<Option<_>>()?, Node::Concat);
        if self.undefined_uses == before {
            self.regular.parts.entry(alternative.span).or_insert(id);
        }
        Some(id)
    }

    fn sequences(&mut self, alternatives: &[Alternative]) -> Option<Vec<Id>> {
        let parts: Vec<Option<Id>> = alternatives.iter().map(|one| self.sequence(one)).collect();
        parts.into_iter().collect()
    }

    fn union(&mut self, alternatives: &[Alternative]) -> Option<Id> {
        let parts = self.sequences(alternatives)?;
        Some(self.several(parts, Node::Union))
    }

    fn item(&mut self, item: &Item) -> Option<Id> {
        let before = self.undefined_uses;
        let id = self.node(item).map(|node| self.regular.expressions.add(node));
        if matches!(item.kind, ItemKind::Intersection(_) | ItemKind::Complement(_)) {
            self.automaton(item.span, id)?;
        }
        if matches!(item.kind, ItemKind::WithLooks(_)) {
            let Ok(nfa) = self.regular.expressions.thompson(id?, self.budget) else {
                self.problems.push(Problem::limit(item.span, too_large("the automaton of this")));
                return None;
            };
            self.regular.automata.insert(item.span, nfa);
        }
        if self.undefined_uses == before {
            self.regular.parts.insert(item.span, id?);
        }
        id
    }

    fn automaton(&mut self, span: Span, id: Option<Id>) -> Option<()> {
        let Some(id) = id else {
            if self.file.is_whole() && self.problems.is_empty() {
                let message = "this has no automaton, as a definition in it uses itself";
                self.problems.push(Problem::syntax(span, message));
            }
            return None;
        };
        let Ok(dfa) = self.regular.expressions.settle(id, self.budget) else {
            self.problems.push(Problem::limit(span, too_large("the automaton of this")));
            return None;
        };
        self.regular.automata.insert(span, dfa.to_nfa());
        Some(())
    }

    fn node(&mut self, item: &Item) -> Option<Node> {
        let file = self.file;
        Some(match &item.kind {
            ItemKind::Empty => Node::Concat(Vec::new()),
            // Regular definitions have only the first, and are then a pattern.
            ItemKind::Variable(_)
            | ItemKind::Caseless(_)
            | ItemKind::List(_)
            | ItemKind::Exception(_)
            | ItemKind::End
            | ItemKind::AnyToken(_)
            | ItemKind::Action => return None,
            ItemKind::Look(look) => Node::Look {
                inner: self.item(&look.item)?,
                is_ahead: look.is_ahead,
                is_negated: look.is_negated,
            },
            ItemKind::Nonterminal(name) => match self.regular.rule_of.get(name) {
                Some(&rule) => {
                    self.undefined_uses += usize::from(self.regular.definitions[rule].is_none());
                    Node::Named(rule, self.built[rule]?)
                }
                None => {
                    self.undefined_uses += 1;
                    Node::Set(Vec::new())
                }
            },
            &ItemKind::Terminal(name) => {
                let parts = file.names[name]
                    .chars()
                    .map(|c| self.regular.set(&CharClass::new([(c, c)])))
                    .collect();
                let id = self.several(parts, Node::Concat);
                self.regular.expressions[id].clone()
            }
            ItemKind::Class(class) => {
                let id = self.regular.set(class);
                self.regular.expressions[id].clone()
            }
            ItemKind::Group(alternatives) | ItemKind::WithLooks(alternatives) => {
                let id = self.union(alternatives)?;
                self.regular.expressions[id].clone()
            }
            &ItemKind::Repeat { ref item, min, max } => {
                Node::Repeat { inner: self.item(item)?, min, max }
            }
            ItemKind::Intersection(parts) => Node::Intersection(self.sequences(parts)?),
            ItemKind::Complement(inner) => {
                let letter =
                    self.regular.set(&file.alphabet.clone().unwrap_or_else(CharClass::any));
                let inner = self.item(inner)?;
                let all = Node::Repeat { inner: letter, min: 0, max: None };
                Node::Complement(inner, self.regular.expressions.add(all))
            }
        })
    }
}
