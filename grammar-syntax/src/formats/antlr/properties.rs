//! `\p{…}`: the properties, scripts and blocks of Unicode.

use unicode_blocks::find_unicode_block;

use crate::CharClass;
use crate::literal::library_class;

pub(super) fn property(name: &str) -> Option<CharClass> {
    let pattern = match simplified(name).as_str() {
        "emojipresentation=emojidefault" => r"\p{Emoji_Presentation}".to_owned(),
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".to_owned(),
        "emojipresentation=text" => r"\P{Emoji}".to_owned(),
        "cs" | "surrogate" => return Some(CharClass::default()),
        _ => format!(r"\p{{{name}}}"),
    };
    library_class(&pattern).or_else(|| block(&simplified(name)))
}

fn simplified(name: &str) -> String {
    name.replace([' ', '_', '-'], "").to_lowercase()
}

/// Each block begins at a multiple of 16, and most planes have none.
fn block(name: &str) -> Option<CharClass> {
    let name = ["in", "block=", "blk="].iter().find_map(|prefix| name.strip_prefix(prefix))?;
    let mut code = 0;
    while code <= char::MAX.into() {
        match char::from_u32(code).and_then(find_unicode_block) {
            Some(block) if simplified(block.name()) == name => {
                return Some(CharClass::of_codes(block.start(), block.end()));
            }
            Some(block) => code = block.end() + 1,
            None => code += 16,
        }
    }
    None
}
