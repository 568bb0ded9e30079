//! The rules that every ABNF file may use without defining them: RFC 5234, appendix B.

use crate::ast::names::Names;
use crate::ast::rule::{Alternative, Item, ItemKind};
use crate::{CharClass, Span};

const WHITE_SPACE: [(char, char); 2] = [(' ', ' '), ('\t', '\t')];

/// What the name stands for, in the place of its use. `name` is in lower case.
pub(super) fn expansion(name: &str, span: Span, names: &mut Names) -> Option<ItemKind> {
    let ranges: &[(char, char)] = match name {
        "alpha" => &[('A', 'Z'), ('a', 'z')],
        "bit" => &[('0', '1')],
        "char" => &[('\x01', '\x7f')],
        "cr" => &[('\r', '\r')],
        "ctl" => &[('\0', '\x1f'), ('\x7f', '\x7f')],
        "digit" => &[('0', '9')],
        "dquote" => &[('"', '"')],
        "hexdig" => &[('0', '9'), ('A', 'F'), ('a', 'f')],
        "htab" => &[('\t', '\t')],
        "lf" => &[('\n', '\n')],
        "octet" => &[('\0', '\u{ff}')],
        "sp" => &[(' ', ' ')],
        "vchar" => &[('!', '~')],
        "wsp" => &WHITE_SPACE,
        "crlf" => return Some(ItemKind::Terminal(names.intern("\r\n"))),
        "lwsp" => return Some(folding_white_space(span, names)),
        _ => return None,
    };
    Some(ItemKind::Class(CharClass::new(ranges.iter().copied())))
}

/// A symbol that has no text of its own.
fn implied(kind: ItemKind, span: Span) -> Item {
    Item { kind, span: Span::at(span.start) }
}

fn blank(span: Span) -> Item {
    implied(ItemKind::Class(CharClass::new(WHITE_SPACE)), span)
}

/// `*(WSP / CRLF WSP)`.
fn folding_white_space(span: Span, names: &mut Names) -> ItemKind {
    let line_end = implied(ItemKind::Terminal(names.intern("\r\n")), span);
    let bodies = [vec![blank(span)], vec![line_end, blank(span)]];
    let choice = bodies.map(|items| Alternative { span, items, precedence: None });
    Item { kind: ItemKind::Group(choice.into()), span }.repeated(span, 0, None).kind
}

/// `OWS "," OWS`, which a sender puts between the elements of a `#` list.
pub(super) fn list_separator(span: Span, names: &mut Names) -> Vec<Item> {
    let space = blank(span).repeated(span, 0, None);
    vec![space.clone(), implied(ItemKind::Terminal(names.intern(",")), span), space]
}
