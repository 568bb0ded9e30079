//! Puts new text around and in the place of a rule, without losing a comment.

use sentential_syntax::{Edit, Span};

use crate::model::grammar::view::ContextFree;

/// The indent of the rule with this index, if it opens its line.
pub(super) fn margin(cf: ContextFree<'_>, rule: usize) -> &str {
    let before = &cf.text[..cf.file.rules[rule].span.start];
    let (earlier, margin) = before.split_at(before.trim_end_matches([' ', '\t']).len());
    if earlier.is_empty() || earlier.ends_with(['\r', '\n']) { margin } else { "" }
}

/// `above` ends in a line end and the indent, and `below` begins with the indent; either may be empty.
/// No `replacement` keeps the rule, and an empty one deletes it.
pub(super) fn rule_edits(
    cf: ContextFree,
    index: usize,
    above: String,
    mut replacement: Option<String>,
    mut below: String,
) -> Vec<Edit> {
    let input = cf.input;
    let span = cf.file.rules[index].span;
    let with_comment = input.with_trailing_comments(span);
    // The new rules take a deleted one's place, unless a comment follows it, which is not about them.
    if replacement.as_deref() == Some("") && with_comment == span {
        let indent = margin(cf, index).len().min(below.len());
        replacement = Some(std::mem::take(&mut below).split_off(indent));
    }
    let mut edits = vec![match replacement {
        None => Edit::new(Span::at(span.start), above),
        Some(new) if new.is_empty() && above.is_empty() => input.delete_rule(index),
        Some(new) => {
            let next = cf.file.rules.get(index + 1);
            let shares_line =
                next.is_some_and(|next| !cf.text[span.end..next.span.start].contains(['\r', '\n']));
            let line_end = if shares_line { cf.file.style.line_end } else { "" };
            // Where the alternatives have comments, the last one's goes above the rule with the others.
            let span = if input.remarks_in(span).is_empty() { span } else { with_comment };
            Edit::new(span, format!("{above}{}{new}{line_end}", input.remarks_in(span)))
        }
    }];
    if !below.is_empty() {
        edits.push(input.insert_after_rule(index, &below));
    }
    edits
}
