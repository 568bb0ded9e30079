//! `e` for the empty string, as in Lewis and Papadimitriou.

use crate::ast::directive::DirectiveKind;
use crate::ast::file::File;
use crate::ast::rule::{Item, ItemKind};
use crate::{Edit, Problem};

/// Beside a `d` or an ε, or in an alphabet, it is only a letter.
pub(super) fn doubt(text: &str, file: &File) -> Option<Problem> {
    let is = |item: &Item, word: &str| {
        matches!(item.kind, ItemKind::Terminal(_)) && item.span.of(text) == word
    };
    let is_other_letter = |item: &Item| {
        let written = item.span.of(text);
        matches!(item.kind, ItemKind::Terminal(_))
            && matches!(written.as_bytes(), [b'd' | b'f'..=b'w'])
    };
    let mut alphabet = file.directives_of(DirectiveKind::Alphabet).flat_map(|one| &one.arguments);
    if file.items().any(|item| is_other_letter(item) || matches!(item.kind, ItemKind::Empty))
        || alphabet.any(|symbol| symbol.text.trim_matches(['{', '}']) == "e")
    {
        return None;
    }
    let all: Vec<&Item> = file.items().filter(|item| is(item, "e")).collect();
    let each = |new: &str| all.iter().map(|item| Edit::new(item.span, new)).collect();
    let message = "`e` is read as a symbol, though some write the empty string so";
    Some(
        Problem::unclear(all.first()?.span, message)
            .help("write `\"e\"` to keep that, or else `ε`")
            .fix_all("Read as a symbol", each("\"e\""))
            .fix_all("Read as the empty string", each("ε")),
    )
}
