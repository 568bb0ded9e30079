//! What the items of a rule stand for, whatever their spelling. Two files can be compared by these.

use rustc_hash::FxHashSet;
use sentential_syntax::ast::{Alternative, DirectiveKind, File, Item, ItemKind, List, Name};
use sentential_syntax::{CharClass, QUOTES, Span};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term<'a> {
    Nonterminal(&'a str),
    /// A terminal that is one symbol however long it is. The token `a` is not the character `a`.
    Token(&'a str),
    Character(char),
    Class(CharClass),
    Variable(&'a str),
    Choice(Vec<Phrase<'a>>),
    Repeat(Box<(Phrase<'a>, u32, Option<u32>)>),
    Intersection(Vec<Phrase<'a>>),
    Complement(Phrase<'a>),
    /// The first phrase without the second.
    Exception(Vec<Phrase<'a>>),
    /// Whether it looks ahead, and whether it is negated.
    Look(Box<(Phrase<'a>, bool, bool)>),
    Action(&'a str),
    End,
    /// Any token but these.
    AnyToken(Phrase<'a>),
}

pub(crate) type Phrase<'a> = Vec<Term<'a>>;

impl<'a> Term<'a> {
    pub fn of_class(class: &CharClass) -> Term<'a> {
        class.single().map_or_else(|| Term::Class(class.clone()), Term::Character)
    }

    pub fn repeat(phrase: Phrase<'a>, min: u32, max: Option<u32>) -> Term<'a> {
        Term::Repeat(Box::new((phrase, min, max)))
    }

    /// The phrases directly inside it.
    pub fn parts(&self) -> &[Phrase<'a>] {
        match self {
            Term::Choice(parts) | Term::Intersection(parts) | Term::Exception(parts) => parts,
            Term::Repeat(repeat) => std::slice::from_ref(&repeat.0),
            Term::Look(look) => std::slice::from_ref(&look.0),
            Term::Complement(part) | Term::AnyToken(part) => std::slice::from_ref(part),
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Phrase<'a>] {
        match self {
            Term::Choice(parts) | Term::Intersection(parts) | Term::Exception(parts) => parts,
            Term::Repeat(repeat) => std::slice::from_mut(&mut repeat.0),
            Term::Look(look) => std::slice::from_mut(&mut look.0),
            Term::Complement(part) | Term::AnyToken(part) => std::slice::from_mut(part),
            _ => &mut [],
        }
    }
}

/// Turns the items of one file into terms.
pub(crate) struct Terms<'a> {
    text: &'a str,
    file: &'a File,
    tokens: FxHashSet<Name>,
}

impl<'a> Terms<'a> {
    pub fn new(text: &'a str, file: &'a File) -> Self {
        let mut tokens =
            FxHashSet::from_iter(file.assumed_tokens.iter().chain(&file.indivisible).copied());
        for directive in file.directives_of(DirectiveKind::Token) {
            let bare = directive.arguments.iter().filter(|argument| !argument.quoted);
            tokens.extend(bare.filter_map(|argument| file.names.get(&argument.text)));
        }
        Terms { text, file, tokens }
    }

    /// Whether the terminal that is written here is one token, and not its characters.
    pub fn is_token(&self, name: Name, span: Span) -> bool {
        !self.file.characters || self.is_indivisible(name, span)
    }

    /// Whether it is one token even among characters.
    pub fn is_indivisible(&self, name: Name, span: Span) -> bool {
        self.tokens.contains(&name) && !span.of(self.text).starts_with(QUOTES)
    }

    fn list(&self, list: &List) -> Phrase<'a> {
        let mut phrase = self.of_item(&list.item);
        let next = [self.phrase(&list.separator), phrase.clone()].concat();
        phrase.push(Term::repeat(next, list.min.saturating_sub(1), list.max.map(|max| max - 1)));
        if list.min == 0 { vec![Term::repeat(phrase, 0, Some(1))] } else { phrase }
    }

    pub fn phrase(&self, items: &[Item]) -> Phrase<'a> {
        let mut phrase = Vec::with_capacity(items.len());
        for item in items {
            self.add(item, &mut phrase);
        }
        phrase
    }

    pub fn of_item(&self, item: &Item) -> Phrase<'a> {
        self.phrase(std::slice::from_ref(item))
    }

    fn phrases(&self, alternatives: &[Alternative]) -> Vec<Phrase<'a>> {
        alternatives.iter().map(|alternative| self.phrase(&alternative.items)).collect()
    }

    fn add(&self, item: &Item, phrase: &mut Phrase<'a>) {
        let names = &self.file.names;
        match &item.kind {
            ItemKind::Empty => {}
            &ItemKind::Nonterminal(name) => phrase.push(Term::Nonterminal(&names[name])),
            &ItemKind::Terminal(name) if self.is_token(name, item.span) => {
                phrase.push(Term::Token(&names[name]));
            }
            &ItemKind::Terminal(name) => phrase.extend(names[name].chars().map(Term::Character)),
            ItemKind::Class(class) => phrase.push(Term::of_class(class)),
            &ItemKind::Variable(name) => phrase.push(Term::Variable(&names[name])),
            &ItemKind::Caseless(name) => phrase
                .extend(names[name].chars().map(|c| Term::of_class(&CharClass::in_either_case(c)))),
            ItemKind::List(list) if list.max == Some(0) => {}
            ItemKind::List(list) => phrase.extend(self.list(list)),
            ItemKind::Exception(sides) => {
                phrase.push(Term::Exception(sides.iter().map(|side| self.of_item(side)).collect()))
            }
            ItemKind::Look(look) => phrase.push(Term::Look(Box::new((
                self.of_item(&look.item),
                look.is_ahead,
                look.is_negated,
            )))),
            ItemKind::Action => phrase.push(Term::Action(item.span.of(self.text))),
            ItemKind::End => phrase.push(Term::End),
            ItemKind::AnyToken(others) => phrase.push(Term::AnyToken(self.phrase(others))),
            ItemKind::Group(alternatives) | ItemKind::WithLooks(alternatives) => {
                match &alternatives[..] {
                    [only] => phrase.extend(self.phrase(&only.items)),
                    _ => phrase.push(Term::Choice(self.phrases(alternatives))),
                }
            }
            &ItemKind::Repeat { ref item, min, max } => {
                let once = self.of_item(item);
                if max != Some(0) && !once.is_empty() {
                    phrase.push(Term::repeat(once, min, max));
                }
            }
            ItemKind::Intersection(parts) => phrase.push(Term::Intersection(self.phrases(parts))),
            ItemKind::Complement(inner) => phrase.push(Term::Complement(self.of_item(inner))),
        }
    }
}
