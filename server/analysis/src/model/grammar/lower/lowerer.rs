//! From the syntax to productions.
//!
//! Each EBNF operator gets a helper nonterminal of its own, whose trees correspond one to one to
//! the ways in which the operator matches, and whose choices are made before the item that they are
//! about. So expanding it neither adds nor hides an ambiguity or an LL(1) conflict.

use rustc_hash::{FxHashMap, FxHashSet};
use sentential_render::prose::shortened;
use sentential_syntax::ast::{Alternative, DirectiveKind, File, Item, ItemKind, Name, Rule};
use sentential_syntax::{CharClass, Span};
use sentential_theory::hierarchy::{Level, Rewriting};
use sentential_theory::{
    Body, Budget, Grammar, Nonterminal, PerNonterminal, PerState, Production, Symbol, Terminal,
    body,
};

use super::classes::split_classes;
use crate::model::alphabet::Letter;
use crate::model::grammar::compact::compact;
use crate::model::grammar::model::{Choices, Literal, Model, NonterminalInfo, Place, Role};
use crate::model::grammar::terms::{Phrase, Terms};
use crate::model::regular::expressions::Regular;

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum TerminalKey {
    Token(Name),
    /// A token that a lexical rule defines.
    Lexical(Name),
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
    pub condition: Option<Span>,
}

impl Sequence {
    pub fn of(symbols: Body) -> Sequence {
        Sequence { symbols, ..Sequence::default() }
    }

    pub fn append(&mut self, other: &Sequence) {
        let offset = self.symbols.len();
        for literal in &other.literals {
            let positions = literal.positions.start + offset..literal.positions.end + offset;
            self.literals.push(Literal { positions, ..*literal });
        }
        self.symbols.extend_from_slice(&other.symbols);
        self.condition = self.condition.or(other.condition);
    }
}

/// `A - B`, until all the rules that it may use are lowered.
pub(crate) struct Exception {
    pub helper: Nonterminal,
    pub sides: [Body; 2],
    pub rule: usize,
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
    /// Whether a quoted text stands for its characters.
    pub characters: bool,
    /// The names that are terminals here, since lexical rules define them.
    pub lexical: FxHashSet<Name>,
    /// The literal that each token is, if it is just one.
    pub literals: FxHashMap<Name, Name>,
    /// What a wildcard stands for, once one has asked.
    pub every_token: Vec<Symbol>,
    pub exceptions: Vec<Exception>,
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
            opaque: FxHashSet::default(),
            opaque_exceptions: Vec::new(),
            in_exceptions: FxHashSet::default(),
            choices: Choices::default(),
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
            characters: file.characters,
            lexical: FxHashSet::default(),
            literals: FxHashMap::default(),
            every_token: Vec::new(),
            exceptions: Vec::new(),
        }
    }

    /// Lowers the rules that pass the test. False if there is none.
    pub fn rules(&mut self, is_wanted: impl Fn(&Rule) -> bool, budget: &mut Budget) -> bool {
        let file = self.file;
        let count = file.rules.iter().map(|rule| rule.alternatives.len()).sum();
        self.model.productions.reserve(count);
        self.model.places.reserve(count);
        self.seen.reserve(count);
        let wanted = || file.rules.iter().enumerate().filter(|(_, rule)| is_wanted(rule));
        let heads: Vec<Body> = wanted().map(|(index, rule)| self.head(index, &rule.head)).collect();
        for ((index, rule), head) in wanted().zip(&heads) {
            let Some(owner) = head.iter().find_map(|symbol| symbol.nonterminal()) else {
                return false;
            };
            self.rule = index;
            self.owner = owner;
            self.model.nonterminals[owner].incomplete |= rule.broken;
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                self.alternative(head, alternative, Some(index));
            }
        }
        if let Some(last) = file.rules.last().filter(|_| self.regular.is_some()) {
            // The last definition is the start, and one without a name is known by all of its text.
            self.model.start = self.owner;
            if last.arrow.is_empty() {
                self.model.nonterminals[self.owner].span = last.span;
            }
        }
        self.resolve_exceptions(budget);
        !heads.is_empty()
    }

    fn head(&mut self, rule: usize, items: &[Item]) -> Body {
        let head = self.sequence(items).symbols;
        for n in head.iter().filter_map(|symbol| symbol.nonterminal()) {
            self.model.nonterminals[n].rules.push(rule);
        }
        head
    }

    pub fn add_nonterminal(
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
            is_derived: false,
        });
        n
    }

    /// The nonterminal for a name, which is new at its first use.
    pub fn nonterminal(&mut self, name: Name, span: Span) -> Symbol {
        if let Some(&n) = self.model.by_name.get(&name) {
            return Symbol::N(n);
        }
        let text = &self.file.names[name];
        let label = if self.regular.is_some() || self.file.tokens.is_empty() {
            text
        } else {
            span.of(self.text)
        };
        let n = self.add_nonterminal(text.into(), label.into(), Role::Named, span);
        self.model.by_name.insert(name, n);
        Symbol::N(n)
    }

    /// A new nonterminal for an operator, named by the operator's text.
    pub fn helper(&mut self, role: Role, span: Span) -> Symbol {
        Symbol::N(self.labelled_helper(role, span, self.label_of(span)))
    }

    pub fn label_of(&self, span: Span) -> String {
        let near =
            Span::new(span.start, span.end.min(self.text.floor_char_boundary(span.start + 2000)));
        shortened(&compact(self.text, self.file, near), 60)
    }

    fn labelled_helper(&mut self, role: Role, span: Span, label: String) -> Nonterminal {
        let is_taken = self.file.names.get(&label).is_some();
        let count = self.helper_names.entry(label.clone()).or_insert(usize::from(is_taken));
        *count += 1;
        let name = if *count == 1 { label.clone() } else { format!("{label} #{count}") };
        self.add_nonterminal(name, label, role, span)
    }

    pub fn derived_helper(&mut self, role: Role, span: Span, label: String) -> Nonterminal {
        let n = self.labelled_helper(role, span, label);
        self.model.nonterminals[n].is_derived = true;
        n
    }

    /// A terminal that nothing else in the file is.
    pub fn new_terminal(&mut self, text: &str) -> Terminal {
        let letter =
            Letter { label: text.to_owned(), opaque: self.characters, ..Letter::token(text) };
        self.model.terminals.push(letter);
        Terminal::new(self.model.terminals.len() - 1)
    }

    pub fn terminal(&mut self, key: TerminalKey, letter: impl FnOnce() -> Letter) -> Symbol {
        let next = Terminal::new(self.model.terminals.len());
        let t = *self.terminals.entry(key).or_insert(next);
        if t == next {
            self.model.terminals.push(letter());
        }
        Symbol::T(t)
    }

    pub fn token(&mut self, name: Name, span: Span) -> Symbol {
        let text = &self.file.names[name];
        let written = span.of(self.text);
        // Prose may span lines, XML has entities, and what an ellipsis stands for is not written.
        let label = if written.contains('\n')
            || written.is_empty()
            || (written.starts_with('&') && self.file.tokens.is_empty())
        {
            text
        } else {
            written
        };
        let opaque = self.characters;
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

    pub fn character(&mut self, c: char) -> Symbol {
        let style = &self.file.style;
        self.terminal(TerminalKey::Character(c), || Letter {
            text: c.into(),
            label: style.quoted(&c.to_string()),
            class: None,
            opaque: false,
        })
    }

    pub fn add(&mut self, head: &[Symbol], body: Sequence, span: Span) {
        let place = Place { span, rule: self.rule, alternative: None, condition: None };
        self.insert(self.model.productions.len(), head, body, place);
    }

    fn insert(&mut self, at: usize, head: &[Symbol], body: Sequence, place: Place) {
        self.model
            .productions
            .insert(at, Rewriting { head: Body::from_slice(head), body: body.symbols });
        self.model.places.insert(at, Place { condition: body.condition, ..place });
        if self.characters {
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
        let place =
            Place { span: alternative.span, rule: self.rule, alternative: index, condition: None };
        // To ANTLR a repeat is an alternative of its own, except in a set of tokens.
        let recogniser = self.file.recogniser.as_ref();
        if recogniser.is_some_and(|recogniser| !recogniser.set_members.contains(&place.span)) {
            let body = self.sequence(&alternative.items);
            return self.insert(at, head, body, place);
        }
        let mut body = None;
        let shape = if counts_once && alternative.items.iter().any(needs_helper) {
            Shape::Terms(self.terms.phrase(&alternative.items))
        } else {
            Shape::Symbols(body.insert(self.sequence(&alternative.items)).symbols.clone())
        };
        let first = *self.seen.entry((Body::from_slice(head), shape)).or_insert(place.span);
        if counts_once && first != place.span {
            self.model.duplicates.push((place, first));
            if !self.file.generator.counts_repeats || recogniser.is_some() {
                return;
            }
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
            // In ANTLR's rules, only a predicate is such an item.
            ItemKind::Empty if file.recogniser.is_some() => sequence.condition = Some(item.span),
            ItemKind::Empty => {}
            ItemKind::End => body.push(self.end(item.span)),
            ItemKind::AnyToken(others) => body.push(self.any_token(others, item.span)),
            &ItemKind::Nonterminal(name) if self.lexical.contains(&name) => {
                body.push(self.named_token(name, item.span))
            }
            &ItemKind::Terminal(name) if let Some(token) = self.alias(name) => {
                body.push(self.named_token(token, item.span))
            }
            &ItemKind::Nonterminal(name) => body.push(self.nonterminal(name, item.span)),
            &ItemKind::Terminal(name)
                if self.characters && !self.terms.is_indivisible(name, item.span) =>
            {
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
            ItemKind::Class(class) => body.push(self.class(class, Some(item.span.of(self.text)))),
            &ItemKind::Caseless(name) => {
                for c in file.names[name].chars() {
                    body.push(self.class(&CharClass::in_either_case(c), None));
                }
            }
            ItemKind::Action => {
                let action =
                    Symbol::N(self.derived_helper(Role::Group, item.span, "{…}".to_owned()));
                self.add(&[action], Sequence::default(), item.span);
                body.push(action);
            }
            ItemKind::Exception(sides) => body.push(self.exception(sides, item.span)),
            ItemKind::List(list) => body.extend(self.list(list, item.span)),
            // A look is only within a part that is lowered as its automaton.
            ItemKind::Variable(_) | ItemKind::Look(_) => {}
            ItemKind::Intersection(_) | ItemKind::Complement(_) | ItemKind::WithLooks(_) => {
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
                if *max != Some(0) {
                    let once = self.sequence(std::slice::from_ref(inner));
                    body.extend(self.repeat((once, inner.span), item.span, *min, *max));
                }
            }
        }
    }

    /// `written` is the class's text, if it has one.
    pub fn class(&mut self, class: &CharClass, written: Option<&str>) -> Symbol {
        let style = &self.file.style;
        let label = || {
            written
                .filter(|text| !text.is_empty())
                .map_or_else(|| style.class(class), str::to_owned)
        };
        match class.single() {
            Some(c) => self.character(c),
            None => self.terminal(TerminalKey::Class(class.clone()), || Letter {
                label: label(),
                ..Letter::of_class(class)
            }),
        }
    }

    /// An intersection, a complement or look-around is one atom: its automaton, a helper a state.
    fn automaton(&mut self, span: Span) -> Symbol {
        let label = self.label_of(span);
        let first = Symbol::N(self.labelled_helper(Role::Repeat, span, label.clone()));
        let Some((regular, nfa)) =
            self.regular.and_then(|regular| Some((regular, regular.automata.get(&span)?)))
        else {
            return first;
        };
        let mut states = PerState(vec![first]);
        for _ in 1..nfa.edges.len() {
            states.push(Symbol::N(self.labelled_helper(Role::Repeat, span, label.clone())));
        }
        for (from, out) in nfa.edges.entries() {
            for &(read, to) in out {
                let mut body = Body::new();
                if let Some(letter) = read.map(|t| &regular.letters[t.index()]) {
                    body.push(
                        self.class(&letter.characters().unwrap_or_default(), Some(&letter.label)),
                    );
                }
                body.push(states[to]);
                self.add(&[states[from]], Sequence::of(body), span);
            }
            if nfa.accepting[from] {
                self.add(&[states[from]], Sequence::default(), span);
            }
        }
        first
    }

    pub(crate) fn choose_start(&mut self, wanted: Option<&str>) {
        let declared = self
            .file
            .directives_of(DirectiveKind::Start)
            .next()
            .map(|directive| &directive.arguments[0]);
        let ignores_case = self.file.style.spelling.ignores_case;
        let find = |name: &str| {
            self.model.all().find(|&n| {
                let info = &self.model.nonterminals[n];
                info.name == name
                    || info.label == name
                    || (ignores_case && info.name.eq_ignore_ascii_case(name))
            })
        };
        if let Some(name) = wanted.or(declared.map(|argument| argument.text.as_str())) {
            let span =
                declared.filter(|_| wanted.is_none()).map_or(Span::at(0), |argument| argument.span);
            let token = self.file.names.get(name).filter(|name| self.lexical.contains(name));
            self.model.start = match (find(name), token) {
                (Some(start), _) => start,
                (None, Some(token)) => {
                    let start = self.derived_helper(Role::Group, span, name.into());
                    let body = body![self.named_token(token, span)];
                    self.add(&[Symbol::N(start)], Sequence::of(body), span);
                    start
                }
                (None, None) => self.add_nonterminal(name.into(), name.into(), Role::Named, span),
            };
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
        for name in self.file.opaque.iter().filter_map(|part| part.terminal) {
            model.opaque.extend(self.terminals.get(&TerminalKey::Token(name)));
        }
        if let Some(recogniser) = &self.file.recogniser {
            model.note_choices(recogniser);
        }
        model.level = Level::of(&model.productions, model.start);
        if model.level.number() >= 2 {
            let narrow = |p: &Rewriting| {
                Some(Production { head: p.head[0].nonterminal()?, body: p.body.clone() })
            };
            let productions: Vec<Production> =
                model.productions.iter().filter_map(narrow).collect();
            let split = split_classes(&mut model, &productions, &self.file.style);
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
        ItemKind::List(_) | ItemKind::Exception(_) => true,
        _ => false,
    }
}
