//! Anchors and look-around, each as a test of all the text on one side of a place.

use super::classes::{single, vertical_space};
use crate::ast::rule::{Alternative, Item, ItemKind, Look};
use crate::{CharClass, Span, literal};

/// Makes the parts of one item, which have no text of their own.
pub(super) struct Parts(pub Span);

impl Parts {
    fn item(&self, kind: ItemKind) -> Item {
        Item { kind, span: Span::at(self.0.start) }
    }

    fn class(&self, class: CharClass) -> Item {
        self.item(ItemKind::Class(class))
    }

    fn choice(&self, bodies: Vec<Vec<Item>>) -> Item {
        let span = Span::at(self.0.start);
        self.item(ItemKind::Group(
            bodies.into_iter().map(|items| Alternative::of(items, span)).collect(),
        ))
    }

    /// The item, and then anything on the side away from the place.
    fn beside(&self, is_ahead: bool, item: Item) -> Vec<Item> {
        let anything = self.class(CharClass::any()).repeated(Span::at(self.0.start), 0, None);
        if is_ahead { vec![item, anything] } else { vec![anything, item] }
    }

    fn look(&self, is_ahead: bool, is_negated: bool, bodies: Vec<Vec<Item>>) -> Item {
        let item = self.choice(bodies);
        self.item(ItemKind::Look(Box::new(Look { is_ahead, is_negated, is_anchor: true, item })))
    }

    /// `(?=…)`, `(?!…)`, `(?<=…)` or `(?<!…)`.
    pub fn around(&self, is_ahead: bool, is_negated: bool, content: Item) -> ItemKind {
        let item = self.choice(vec![self.beside(is_ahead, content)]);
        ItemKind::Look(Box::new(Look { is_ahead, is_negated, is_anchor: false, item }))
    }

    /// That no character of the class is next on that side, or that one is.
    pub fn next_to(&self, is_ahead: bool, is_negated: bool, class: CharClass) -> Item {
        self.look(is_ahead, is_negated, vec![self.beside(is_ahead, self.class(class))])
    }

    /// `\A` or `\z`.
    pub fn edge(&self, is_ahead: bool) -> ItemKind {
        self.look(is_ahead, false, vec![Vec::new()]).kind
    }

    /// `$` or `\Z`, which a last line end may follow.
    pub fn end(&self) -> ItemKind {
        self.look(true, false, vec![Vec::new(), vec![self.class(single('\n'))]]).kind
    }

    /// `^` or `$` under the flag `m`.
    pub fn edge_of_line(&self, is_ahead: bool) -> ItemKind {
        self.next_to(is_ahead, true, single('\n').complement()).kind
    }

    /// `\b`, or `\B`.
    pub fn boundary(&self, is_negated: bool) -> ItemKind {
        let word = literal::shorthand("\\w").unwrap_or_default();
        let sides = |lacks_before: bool| {
            let lacks_after = lacks_before == is_negated;
            vec![
                self.next_to(false, lacks_before, word.clone()),
                self.next_to(true, lacks_after, word.clone()),
            ]
        };
        self.choice(vec![sides(false), sides(true)]).kind
    }

    /// `\R`, which never takes the `\r` of `\r\n` alone.
    pub fn line_break(&self) -> ItemKind {
        let [carriage_return, line_feed] = ['\r', '\n'].map(|c| self.class(single(c)));
        self.choice(vec![
            vec![carriage_return.clone(), line_feed],
            vec![carriage_return, self.next_to(true, true, single('\n'))],
            vec![self.class(vertical_space().without(&single('\r')))],
        ])
        .kind
    }
}

/// A match is of the whole text, so an anchor at the very start or end says nothing, and becomes ε.
pub(super) fn drop_outer_anchors(text: &str, alternatives: &mut [Alternative], at_start: bool) {
    let anchors: &[&str] = if at_start { &["^", "\\A", "\\G"] } else { &["$", "\\z", "\\Z"] };
    for alternative in alternatives {
        let mut items = alternative.items.iter_mut().filter(|item| item.kind != ItemKind::Empty);
        let Some(item) = (if at_start { items.next() } else { items.next_back() }) else {
            continue;
        };
        match &mut item.kind {
            ItemKind::Look(_) if anchors.contains(&item.span.of(text)) => {
                item.kind = ItemKind::Empty
            }
            ItemKind::Group(inner) => drop_outer_anchors(text, inner, at_start),
            _ => {}
        }
    }
}
