//! The symbols of the compact notation, as in `E' -> +TE'`.

pub(super) const PRIMES: [char; 4] = ['\'', '′', '″', '’'];
pub(super) const EMPTY_LETTERS: [&str; 9] = ["ε", "ϵ", "λ", "Λ", "𝜀", "𝜖", "𝛆", "ɛ", "𝜆"];

const USUAL_TOKENS: [&str; 58] = [
    "and",
    "array",
    "begin",
    "bool",
    "boolean",
    "break",
    "call",
    "case",
    "char",
    "cond",
    "const",
    "continue",
    "digit",
    "div",
    "do",
    "done",
    "double",
    "elif",
    "else",
    "end",
    "endif",
    "eof",
    "expr",
    "false",
    "fi",
    "float",
    "for",
    "fun",
    "id",
    "ident",
    "identifier",
    "if",
    "int",
    "integer",
    "let",
    "letter",
    "mod",
    "name",
    "nil",
    "not",
    "null",
    "num",
    "number",
    "op",
    "or",
    "other",
    "print",
    "real",
    "repeat",
    "return",
    "skip",
    "string",
    "then",
    "true",
    "until",
    "var",
    "void",
    "while",
];

/// Whether the word stays whole when it stands alone.
pub(super) fn is_usual_token(word: &str) -> bool {
    USUAL_TOKENS.binary_search(&word).is_ok()
}

/// Whether the word means ε when it is a whole alternative.
pub(super) fn is_empty_word(word: &str) -> bool {
    ["eps", "epsilon", "lambda", "<epsilon>", "<empty>"]
        .iter()
        .any(|empty| word.eq_ignore_ascii_case(empty))
}

pub(super) fn is_nonterminal(symbol: &str) -> bool {
    symbol.starts_with(|c: char| c.is_uppercase() && c != 'Λ')
}

fn is_decoration(c: char) -> bool {
    PRIMES.contains(&c) || matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ') || is_accent(c)
}

fn is_accent(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{fe00}'..='\u{fe0f}')
}

/// The length of the symbol that the text starts with. Digits after a capital belong to it only as
/// far as that makes a head's name.
pub(super) fn symbol_length(text: &str, is_head: impl Fn(&str) -> bool) -> usize {
    /// Keeps the search for a head's name linear on a long run of digits.
    const MAX_DIGITS: usize = 12;
    let skip = |from: usize, test: fn(char) -> bool| {
        text.len() - text[from..].trim_start_matches(test).len()
    };
    let first = text.chars().next().map_or(0, char::len_utf8);
    if !is_nonterminal(text) {
        return skip(first, is_accent);
    }
    let plain = skip(first, is_decoration);
    let from = plain + usize::from(text[plain..].starts_with('_'));
    let digits = text[from..].bytes().take(MAX_DIGITS).take_while(u8::is_ascii_digit).count();
    let mut ends = (1..=digits).rev().map(|count| skip(from + count, is_decoration));
    let longest = ends.clone().next();
    let subscript = || match text[from..].chars().next() {
        Some('{') => text[from..]
            .bytes()
            .take(40)
            .position(|b| b == b'}')
            .map(|close| skip(from + close + 1, is_decoration)),
        Some(c) if c.is_alphanumeric() => {
            longest.or(Some(skip(from + c.len_utf8(), is_decoration)))
        }
        _ => None,
    };
    ends.find(|&end| is_head(&text[..end]))
        .or_else(|| (from > plain).then(subscript)?)
        .unwrap_or(plain)
}

/// Whether a head is one nonterminal, digits and all.
pub(super) fn is_one_nonterminal(head: &str) -> bool {
    is_nonterminal(head) && symbol_length(head, |name| name == head) == head.len()
}

pub(super) fn symbols(mut word: &str, is_head: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut found = Vec::new();
    while !word.is_empty() {
        let (symbol, rest) = word.split_at(symbol_length(word, &is_head));
        found.push(symbol);
        word = rest;
    }
    found
}

/// Whether the letters are those of which exercises make their alphabets.
pub(super) fn is_toy_string(word: &str) -> bool {
    word.chars().all(|c| "abcdxyz012#".contains(c))
}

/// Whether the word could be said aloud, as a run of terminals mostly cannot.
pub(super) fn is_pronounceable(word: &str) -> bool {
    let lower: String = word.chars().filter(|c| c.is_lowercase()).collect();
    let longest_run =
        word.split(|c: char| !c.is_lowercase()).map(|run| run.chars().count()).max().unwrap_or(0);
    longest_run >= 3
        && !is_toy_string(&lower)
        && (word.contains(|c| "aeiouyAEIOU".contains(c)) || !word.is_ascii())
}

#[cfg(test)]
#[test]
fn the_usual_tokens_are_sorted_for_binary_search() {
    assert!(USUAL_TOKENS.is_sorted());
}
