//! After a rule is read again, the names are brought to what a fresh read would have found.

use std::collections::BTreeSet;

use super::textbook::is_empty_word;
use crate::ast::file::File;
use crate::ast::names::Name;
use crate::ast::rule::ItemKind;
use crate::literal::{QUOTES, inside};

/// Numbers the names of a BNF file by their first use, and drops those that have none.
pub(super) fn renumber(text: &str, file: &mut File) {
    let old = std::mem::take(&mut file.names);
    let mut order = Vec::new();
    let mut numbers = vec![None; old.len()];
    let mut number = |name: Name| {
        *numbers[name.index()].get_or_insert_with(|| {
            order.push(name);
            Name(order.len() as u32 - 1)
        })
    };
    let mut is_assumed = vec![false; old.len()];
    for name in file.assumed_tokens.iter() {
        is_assumed[name.index()] = true;
    }
    let mut assumed = BTreeSet::new();
    for rule in &mut file.rules {
        let bodies = rule.alternatives.iter_mut().map(|a| (&mut a.items, a.precedence.as_mut()));
        for (items, mut precedence) in [(&mut rule.head, None)].into_iter().chain(bodies) {
            for item in items {
                if let Some((_, name)) = precedence.take_if(|(at, _)| at.start < item.span.start) {
                    *name = number(*name);
                }
                match &mut item.kind {
                    // A token whose last bare use is gone may still stand in quotes.
                    ItemKind::Terminal(name)
                        if is_assumed[name.index()] && !item.span.of(text).starts_with(QUOTES) =>
                    {
                        *name = number(*name);
                        assumed.insert(*name);
                    }
                    ItemKind::Nonterminal(name) | ItemKind::Terminal(name) => *name = number(*name),
                    // A word for the empty string is a name too, though its item does not hold it.
                    _ => {
                        let word = Some(item.span.of(text)).filter(|word| is_empty_word(word));
                        let bare = word
                            .map(|word| if word.starts_with('<') { inside(word) } else { word });
                        if let Some(name) = bare.and_then(|bare| old.get(bare)) {
                            number(name);
                        }
                    }
                }
            }
            if let Some((_, name)) = precedence {
                *name = number(*name);
            }
        }
    }
    file.names = old.picked(&order);
    file.assumed_tokens = Vec::from_iter(assumed);
}
