//! "And so on" among alternatives, as in `0 | 1 | … | 9` and `aS | … | zS`.

use crate::ast::file::File;
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::{Edit, Span};

/// Puts the alternatives that an ellipsis stands for in its place. They have no text of their own.
pub(super) fn write_out(text: &str, file: &mut File) {
    let mut rules = std::mem::take(&mut file.rules);
    for rule in rules.iter_mut().filter(|rule| rule.bars.len() + 1 >= rule.alternatives.len()) {
        for index in (1..rule.alternatives.len().saturating_sub(1)).rev() {
            if is_ellipsis(rule.alternatives[index].span.of(text)) {
                fill_in(text, rule, index, file);
            }
        }
    }
    file.rules = rules;
}

fn is_ellipsis(written: &str) -> bool {
    matches!(
        written,
        ".." | "..." | "...." | ". . ." | "…" | "⋯" | "\\ldots" | "\\cdots" | "\\dots"
    )
}

/// The neighbours must differ in one letter or digit, and in nothing else.
fn fill_in(text: &str, rule: &mut Rule, index: usize, file: &mut File) {
    let (low, high) = (rule.alternatives[index - 1].clone(), &rule.alternatives[index + 1]);
    let differing: Vec<usize> = (0..low.items.len())
        .filter(|&at| high.items.get(at).is_none_or(|item| item.kind != low.items[at].kind))
        .collect();
    let character = |item: &Item| match item.kind {
        ItemKind::Terminal(name) => file.names[name].parse::<char>().ok(),
        _ => None,
    };
    let (&[at], true) = (&differing[..], low.items.len() == high.items.len()) else { return };
    let Some((first, last)) = character(&low.items[at]).zip(character(&high.items[at])) else {
        return;
    };
    let classes = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    // `0 | 2 | … | 8` goes in steps of two.
    let earlier = index
        .checked_sub(2)
        .and_then(|earlier| character(rule.alternatives[earlier].items.get(at)?));
    let step = earlier
        .filter(|c| c.is_ascii_digit() && first.is_ascii_digit() && *c < first)
        .map_or(1, |c| first as usize - c as usize);
    if !(last as usize).wrapping_sub(first as usize).is_multiple_of(step) {
        return;
    }
    let between: Vec<char> = (first..last).step_by(step).skip(1).take(26).collect();
    if between.is_empty() || !classes.iter().any(|class| class(&first) && class(&last)) {
        return;
    }

    let span = rule.alternatives[index].span;
    let place = Span::at(span.start);
    let changed = low.items[at].span;
    let (mut alternatives, mut texts) = (Vec::new(), Vec::new());
    for c in between.iter().map(char::to_string) {
        let mut items: Vec<Item> =
            low.items.iter().map(|item| Item { kind: item.kind.clone(), span: place }).collect();
        items[at].kind = ItemKind::Terminal(file.names.intern(&c));
        alternatives.push(Alternative { span: place, items, precedence: None });
        let (before, after) =
            (&text[low.span.start..changed.start], &text[changed.end..low.span.end]);
        texts.push(format!("{before}{}{after}", changed.of(text).replace(first, &c)));
    }

    file.plain_edits.retain(|edit| !span.covers(edit.span));
    file.plain_edits.push(Edit::new(span, texts.join(" | ")));
    let bar = rule.bars[index];
    rule.bars.splice(index..index, vec![bar; alternatives.len() - 1]);
    rule.alternatives.splice(index..=index, alternatives);
}
