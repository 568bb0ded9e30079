//! `\p{…}`: the properties, scripts and blocks of Unicode.

use unicode_blocks::find_unicode_block;

use crate::CharClass;
use crate::literal::library_class;

/// The emoji that are parts of flags and of key caps, or signs in plain text.
const FLAGS_AND_KEYS: &str = r"[\p{Regional_Indicator}*#0-9\u{a9}\u{ae}\u{2122}\u{3030}\u{303d}]";

pub(super) fn property(name: &str) -> Option<CharClass> {
    let pattern = match simplified(name).as_str() {
        "emojipresentation=emojidefault" => r"\p{Emoji_Presentation}".to_owned(),
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".to_owned(),
        "emojipresentation=text" => r"\P{Emoji}".to_owned(),
        // These five are the POSIX names, as Unicode's standard on regular expressions defines them.
        "alnum" => r"[\p{Alphabetic}\p{Nd}]".to_owned(),
        "blank" => r"[\p{Zs}\t]".to_owned(),
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]".to_owned(),
        "print" => r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]".to_owned(),
        "xdigit" => r"[\p{Hex_Digit}\p{Nd}]".to_owned(),
        "ep" => r"\p{Extended_Pictographic}".to_owned(),
        "emojirk" => FLAGS_AND_KEYS.to_owned(),
        "emojinrk" => format!(r"[\p{{Emoji}}--{FLAGS_AND_KEYS}]"),
        "cs" | "surrogate" => return Some(CharClass::default()),
        _ => format!(r"\p{{{name}}}"),
    };
    library_class(&pattern).or_else(|| block(&simplified(name)))
}

fn simplified(name: &str) -> String {
    name.replace([' ', '_', '-'], "").to_lowercase()
}

/// The short names of blocks that are more than abbreviations.
const ALIASES: [(&str, &str); 9] = [
    ("ascii", "basiclatin"),
    ("latin1", "latin1supplement"),
    ("greek", "greekandcoptic"),
    ("diacriticals", "combiningdiacriticalmarks"),
    ("punctuation", "generalpunctuation"),
    ("hangul", "hangulsyllables"),
    ("jamo", "hanguljamo"),
    ("pua", "privateusearea"),
    ("privateuse", "privateusearea"),
];

fn abbreviated(block: &str) -> String {
    let words = [
        ("unifiedideographs", ""),
        ("supplemental", "sup"),
        ("supplement", "sup"),
        ("extended", "ext"),
        ("extensions", "ext"),
        ("extension", "ext"),
        ("compatibility", "compat"),
        ("mathematical", "math"),
        ("miscellaneous", "misc"),
    ];
    words.iter().fold(block.to_owned(), |name, (long, short)| name.replace(long, short))
}

/// Each block begins at a multiple of 16, and most planes have none.
fn block(name: &str) -> Option<CharClass> {
    let name = ["in", "block=", "blk="].iter().find_map(|prefix| name.strip_prefix(prefix))?;
    let name = ALIASES.iter().find(|(short, _)| *short == name).map_or(name, |(_, full)| full);
    let name = abbreviated(name);
    let mut code = 0;
    while code <= char::MAX.into() {
        match char::from_u32(code).and_then(find_unicode_block) {
            Some(block) if abbreviated(&simplified(block.name())) == name => {
                return Some(CharClass::of_codes(block.start(), block.end()));
            }
            Some(block) => code = block.end() + 1,
            None => code += 16,
        }
    }
    None
}
