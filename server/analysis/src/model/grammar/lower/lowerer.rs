//! From the syntax to productions.
//!
//! Each EBNF operator gets a helper nonterminal of its own, whose trees correspond one to one to
//! the ways in which the operator matches, and whose choices are made before the item that they are
//! about. So expanding it neither adds nor hides an ambiguity or an LL(1) conflict.

use rustc_hash::FxHashMap;
use sentential_render::prose::shortened;
use sentential_syntax::ast::{Alternative, DirectiveKind, File, Item, ItemKind, Name};
use sentential_syntax::{CharClass, Problem, Span, quote};
use sentential_theory::hierarchy::{Level, Rewriting};
use sentential_theory::{
    Body, Grammar, Nonterminal, PerNonterminal, PerState, Production, Symbol, Terminal, body,
};

use super::classes::split_classes;
use super::limits::{check_counts, within_limits};
use crate::model::alphabet::Letter;
use crate::model::grammar::compact::compact;
use crate::model::grammar::model::{Literal, Model, NonterminalInfo, Place, Role};
use crate::model::grammar::terms::{Phrase, Terms};
use crate::model::regular::expressions::Regular;

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum TerminalKey {
    Token(Name),
    Character(char),
    Class(CharClass),
}

/// What makes two alternatives the same.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Shape<'a> {
    Symbols(Body),
    /// One with operators, whose helpers would differ.
    Terms(Phrase<'a>),
}

/// A body that is being built, with the texts that its characters come from.
#[derive(Clone, Default)]
pub(crate) struct Sequence {
    pub symbols: Body,
    pub literals: Vec<Literal>,
}

impl Sequence {
    fn of(symbols: Body) -> Sequence {
        Sequence { symbols, literals: Vec::new() }
    }

    fn append(&mut self, other: &Sequence) {
        let offset = self.symbols.len();
        for literal in &other.literals {
            let positions = literal.positions.start + offset..literal.positions.end + offset;
            self.literals.push(Literal { positions, ..*literal });
        }
        self.symbols.extend_from_slice(&other.symbols);
    }
}

pub(crate) struct Lowerer<'a> {
    pub text: &'a str,
    pub file: &'a File,
    pub regular: Option<&'a Regular>,
    pub model: Model,
    pub terminals: FxHashMap<TerminalKey, Terminal>,
    pub terms: Terms<'a>,
    pub helper_names: FxHashMap<String, usize>,
    pub seen: FxHashMap<(Body, Shape<'a>), Span>,
    pub rule: usize,
    pub owner: Nonterminal,
}

/// `None` if the file has no rule, and a problem if the grammar is past a limit.
pub(crate) fn lower(
    text: &str,
    file: &File,
    regular: Option<&Regular>,
    start: Option<&str>,
) -> Result<Option<Model>, Problem> {
    check_counts(file)?;
    model(text, file, regular, start).map(within_limits).transpose()
}

fn model(text: &str, file: &File, regular: Option<&Regular>, start: Option<&str>) -> Option<Model> {
    let mut lowerer = Lowerer::new(text, file, regular);
    let count = file.rules.iter().map(|rule| rule.alternatives.len()).sum();
    lowerer.model.productions.reserve(count);
    lowerer.model.places.reserve(count);
    lowerer.seen.reserve(count);
    let heads: Vec<Body> =
        file.rules.iter().enumerate().map(|(i, rule)| lowerer.head(i, &rule.head)).collect();
    for (i, (rule, head)) in file.rules.iter().zip(&heads).enumerate() {
        lowerer.rule = i;
        lowerer.owner = head.iter().find_map(|symbol| symbol.nonterminal())?;
        lowerer.model.nonterminals[lowerer.owner].incomplete |= rule.broken;
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            lowerer.alternative(head, alternative, Some(index));
        }
    }
    if heads.is_empty() {
        return None;
    }
    if regular.is_some() {
        // The last definition is the start, and one without a name is known by all of its text.
        lowerer.model.start = lowerer.owner;
        let last = &file.rules[file.rules.len() - 1];
        if last.arrow.is_empty() {
            lowerer.model.nonterminals[lowerer.owner].span = last.span;
        }
    }
    lowerer.choose_start(start);
    Some(lowerer.finish())
}

impl<'a> Lowerer<'a> {
    pub(crate) fn new(text: &'a str, file: &'a File, regular: Option<&'a Regular>) -> Self {
        let first = Nonterminal::new(0);
        let model = Model {
            nonterminals: PerNonterminal(Vec::new()),
            terminals: Vec::new(),
            by_name: FxHashMap::default(),
            start: first,
            productions: Vec::new(),
            places: Vec::new(),
            literals: Vec::new(),
            duplicates: Vec::new(),
            level: Level::RightLinear,
            written: None,
            grammar: None,
        };
        Lowerer {
            text,
            file,
            regular,
            model,
            terminals: FxHashMap::default(),
            terms: Terms::new(text, file),
            helper_names: FxHashMap::default(),
            seen: FxHashMap::default(),
            rule: 0,
            owner: first,
        }
    }

    fn head(&mut self, rule: usize, items: &[Item]) -> Body {
        let head = self.sequence(items).symbols;
        for n in head.iter().filter_map(|symbol| symbol.nonterminal()) {
            self.model.nonterminals[n].rules.push(rule);
        }
        head
    }

    fn add_nonterminal(
        &mut self,
        name: String,
        label: String,
        role: Role,
        span: Span,
    ) -> Nonterminal {
        let n = Nonterminal::new(self.model.nonterminals.0.len());
        let owner = if role == Role::Named { n } else { self.owner };
        self.model.nonterminals.0.push(NonterminalInfo {
            name,
            label,
            role,
            owner,
            span,
            rules: Vec::new(),
            incomplete: false,
        });
        n
    }

    /// The nonterminal for a name, which is new at its first use.
    fn nonterminal(&mut self, name: Name, span: Span) -> Symbol {
        if let Some(&n) = self.model.by_name.get(&name) {
            return Symbol::N(n);
        }
        let text = &self.file.names[name];
        let label = if self.regular.is_some() { text } else { span.of(self.text) };
        let n = self.add_nonterminal(text.into(), label.into(), Role::Named, span);
        self.model.by_name.insert(name, n);
        Symbol::N(n)
    }

    /// A new nonterminal for an operator, named by the operator's text.
    fn helper(&mut self, role: Role, span: Span) -> Symbol {
        let near =
            Span::new(span.start, span.end.min(self.text.floor_char_boundary(span.start + 2000)));
        let label = shortened(&compact(self.text, self.file, near), 60);
        let is_taken = self.file.names.get(&label).is_some();
        let count = self.helper_names.entry(label.clone()).or_insert(usize::from(is_taken));
        *count += 1;
        let name = if *count == 1 { label.clone() } else { format!("{label} #{count}") };
        Symbol::N(self.add_nonterminal(name, label, role, span))
    }

    fn terminal(&mut self, key: TerminalKey, letter: impl FnOnce() -> Letter) -> Symbol {
        let next = Terminal::new(self.model.terminals.len());
        let t = *self.terminals.entry(key).or_insert(next);
        if t == next {
            self.model.terminals.push(letter());
        }
        Symbol::T(t)
    }

    fn token(&mut self, name: Name, span: Span) -> Symbol {
        let text = &self.file.names[name];
        let label = span.of(self.text);
        let opaque = self.file.characters;
        // Among tokens, `"a"` is the terminal that `#x61` is.
        let key = match text.parse() {
            Ok(c) if !opaque => TerminalKey::Character(c),
            _ => TerminalKey::Token(name),
        };
        self.terminal(key, || Letter {
            text: text.into(),
            label: label.into(),
            class: None,
            opaque,
        })
    }

    fn character(&mut self, c: char) -> Symbol {
        let label = quote(&c.to_string(), self.file.style.quote);
        self.terminal(TerminalKey::Character(c), || Letter {
            text: c.into(),
            label,
            class: None,
            opaque: false,
        })
    }

    fn add(&mut self, head: &[Symbol], body: Sequence, span: Span) {
        let place = Place { span, rule: self.rule, alternative: None };
        self.insert(self.model.productions.len(), head, body, place);
    }

    fn insert(&mut self, at: usize, head: &[Symbol], body: Sequence, place: Place) {
        self.model
            .productions
            .insert(at, Rewriting { head: Body::from_slice(head), body: body.symbols });
        self.model.places.insert(at, place);
        if self.file.characters {
            self.model.literals.insert(at, body.literals);
        }
    }
    pub(crate) fn alternative(
        &mut self,
        head: &[Symbol],
        alternative: &Alternative,
        index: Option<usize>,
    ) {
        // In a regular definition, a repeated alternative is a second match.
        let counts_once = self.regular.is_none();
        // The production comes before those of its helpers.
        let at = self.model.productions.len();
        let place = Place { span: alternative.span, rule: self.rule, alternative: index };
        let mut body = None;
        let shape = if counts_once && alternative.items.iter().any(needs_helper) {
            Shape::Terms(self.terms.phrase(&alternative.items))
        } else {
            Shape::Symbols(body.insert(self.sequence(&alternative.items)).symbols.clone())
        };
        let first = *self.seen.entry((Body::from_slice(head), shape)).or_insert(place.span);
        if counts_once && first != place.span {
            self.model.duplicates.push((place, first));
            return;
        }
        let body = body.unwrap_or_else(|| self.sequence(&alternative.items));
        self.insert(at, head, body, place);
    }

    pub(crate) fn sequence(&mut self, items: &[Item]) -> Sequence {
        let mut sequence = Sequence::default();
        for item in items {
            self.item(item, &mut sequence);
        }
        sequence
    }

    fn item(&mut self, item: &Item, sequence: &mut Sequence) {
        let body = &mut sequence.symbols;
        let file = self.file;
        match &item.kind {
            ItemKind::Empty => {}
            &ItemKind::Nonterminal(name) => body.push(self.nonterminal(name, item.span)),
            &ItemKind::Terminal(name) if !self.terms.is_token(name, item.span) => {
                let start = body.len();
                for c in file.names[name].chars() {
                    body.push(self.character(c));
                }
                let positions = start..body.len();
                if positions.len() > 1 {
                    sequence.literals.push(Literal { positions, name, span: item.span });
                }
            }
            &ItemKind::Terminal(name) => body.push(self.token(name, item.span)),
            ItemKind::Class(class) => body.push(self.class(class, item.span.of(self.text))),
            ItemKind::Variable(_) => {}
            ItemKind::Intersection(_) | ItemKind::Complement(_) => {
                body.push(self.automaton(item.span))
            }
            ItemKind::Group(alternatives) => match &alternatives[..] {
                [only] if self.regular.is_none() => {
                    sequence.append(&self.sequence(&only.items));
                }
                _ => {
                    let group = self.helper(Role::Group, item.span);
                    for alternative in alternatives.iter() {
                        self.alternative(&[group], alternative, None);
                    }
                    body.push(group);
                }
            },
            ItemKind::Repeat { item: inner, min, max } => {
                body.extend(self.repeat(inner, item.span, *min, *max))
            }
        }
    }

    fn class(&mut self, class: &CharClass, label: &str) -> Symbol {
        match class.single() {
            Some(c) => self.character(c),
            None => self.terminal(TerminalKey::Class(class.clone()), || Letter {
                label: label.to_owned(),
                ..Letter::of_class(class)
            }),
        }
    }

    /// An intersection or a complement is one atom without ambiguity: its automaton, a helper a state.
    fn automaton(&mut self, span: Span) -> Symbol {
        let first = self.helper(Role::Repeat, span);
        let Some((regular, dfa)) =
            self.regular.and_then(|regular| Some((regular, regular.automata.get(&span)?)))
        else {
            return first;
        };
        let nfa = dfa.to_nfa();
        let mut states = PerState(vec![first]);
        for _ in 1..dfa.len() {
            states.push(self.helper(Role::Repeat, span));
        }
        for (from, out) in nfa.edges.entries() {
            for (letter, to) in
                out.iter().filter_map(|&(label, to)| Some((&regular.letters[label?.index()], to)))
            {
                let read = self.class(&letter.characters().unwrap_or_default(), &letter.label);
                self.add(&[states[from]], Sequence::of(body![read, states[to]]), span);
            }
            if nfa.accepting[from] {
                self.add(&[states[from]], Sequence::default(), span);
            }
        }
        first
    }

    /// `x{2,4}` becomes `S -> x x A`, `A -> x B | ε` and `B -> x | ε`; without a bound, `A -> x A | ε`.
    fn repeat(&mut self, inner: &Item, span: Span, min: u32, max: Option<u32>) -> Option<Symbol> {
        if max == Some(0) {
            return None;
        }
        let mut once = self.sequence(std::slice::from_ref(inner));
        // In a grammar, choices between the same empty bodies count once, like repeated alternatives.
        if once.symbols.is_empty() && self.regular.is_none() {
            return None;
        }
        if once.symbols.len() > 1 && min.max(max.unwrap_or(0)) > 2 {
            let group = self.helper(Role::Group, inner.span);
            self.add(&[group], once, inner.span);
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
            self.add(&[helper], body, inner.span);
            self.add(&[helper], Sequence::default(), span);
        }
        sequence.or(optional.first().copied())
    }

    pub(crate) fn choose_start(&mut self, wanted: Option<&str>) {
        let declared = self
            .file
            .directives_of(DirectiveKind::Start)
            .next()
            .map(|directive| &directive.arguments[0]);
        let find = |name: &str| {
            self.model.all().find(|&n| {
                self.model.nonterminals[n].name == name || self.model.nonterminals[n].label == name
            })
        };
        if let Some(name) = wanted.or(declared.map(|argument| argument.text.as_str())) {
            let span =
                declared.filter(|_| wanted.is_none()).map_or(Span::at(0), |argument| argument.span);
            self.model.start = find(name).unwrap_or_else(|| {
                self.add_nonterminal(name.into(), name.into(), Role::Named, span)
            });
        } else if let Some(n) = self.file.start_name.and_then(find)
            && !self.model.nonterminals[n].rules.is_empty()
        {
            self.model.start = n;
        }
    }

    pub(crate) fn finish(self) -> Model {
        let mut model = self.model;
        for &(name, _) in self.file.unread.iter().filter(|(_, may_be_head)| *may_be_head) {
            if let Some(&n) = model.by_name.get(&name) {
                model.nonterminals[n].incomplete = true;
            }
        }
        model.level = Level::of(&model.productions, model.start);
        if model.level.number() >= 2 {
            let narrow = |p: &Rewriting| {
                Some(Production { head: p.head[0].nonterminal()?, body: p.body.clone() })
            };
            let productions: Vec<Production> =
                model.productions.iter().filter_map(narrow).collect();
            let split = split_classes(&mut model, &productions, self.file.style.quote);
            let grammar = |productions| {
                Grammar::new(
                    model.nonterminals.0.len(),
                    model.terminals.len(),
                    model.start,
                    productions,
                )
            };
            let written = grammar(productions);
            model.grammar = Some(split.map_or_else(|| written.clone(), grammar));
            model.written = Some(written);
        }
        model
    }
}

fn needs_helper(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Group(alternatives) => {
            alternatives.len() > 1 || alternatives[0].items.iter().any(needs_helper)
        }
        ItemKind::Repeat { item, max, .. } => *max != Some(0) && item.has_symbols(),
        _ => false,
    }
}
