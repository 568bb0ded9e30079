//! Bytes to text and back, so that a file is written in the encoding that it had.

/// The bytes 0x80 to 0x9F of Windows-1252. Every other byte is its own code. A library of encodings
/// would bring the tables of all the others into the playground.
const WINDOWS_EXTRAS: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

const BEYOND_1252: &str =
    "the new text has a character that Windows-1252 lacks; save the file as UTF-8 first";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 {
        mark: bool,
    },
    Utf16 {
        mark: bool,
        big_endian: bool,
    },
    /// Also Latin-1, which it extends.
    Windows1252,
}

impl Encoding {
    pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), String> {
        if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
            return Err("it is in UTF-32; save it as UTF-8".to_owned());
        }
        if let Some((rest, mark, big_endian)) = utf16(bytes) {
            match from_utf16(rest, big_endian) {
                Some(text) => return Ok((text, Encoding::Utf16 { mark, big_endian })),
                None if mark => {
                    return Err("it is marked as UTF-16, but is cut short or damaged".to_owned());
                }
                None => {}
            }
        }
        let rest = bytes.strip_prefix(b"\xEF\xBB\xBF");
        match std::str::from_utf8(rest.unwrap_or(bytes)) {
            Ok(text) => Ok((text.to_owned(), Encoding::Utf8 { mark: rest.is_some() })),
            // Reading the rest as Windows-1252 would turn each `ε` into two terminals.
            Err(error)
                if !bytes.contains(&0)
                    && bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) =>
            {
                let line =
                    1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                Err(format!(
                    "it is mostly UTF-8, but line {line} has a byte that is not; save it as UTF-8"
                ))
            }
            Err(_) => Ok((
                bytes.iter().map(|&byte| from_windows_1252(byte)).collect(),
                Encoding::Windows1252,
            )),
        }
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let marked = |mark: bool| format!("{}{text}", if mark { "\u{feff}" } else { "" });
        Ok(match self {
            Encoding::Utf8 { mark } => marked(mark).into_bytes(),
            Encoding::Utf16 { mark, big_endian } => marked(mark)
                .encode_utf16()
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
            Encoding::Windows1252 => {
                text.chars().map(to_windows_1252).collect::<Option<_>>().ok_or(BEYOND_1252)?
            }
        })
    }
}

fn from_windows_1252(byte: u8) -> char {
    match byte {
        0x80..0xA0 => WINDOWS_EXTRAS[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

fn to_windows_1252(c: char) -> Option<u8> {
    u8::try_from(c).into_iter().chain(0x80..0xA0).find(|&byte| from_windows_1252(byte) == c)
}

fn from_utf16(bytes: &[u8], big_endian: bool) -> Option<String> {
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}
/// The content, whether it has a mark, and its byte order. Without a mark, UTF-16 shows in the zero
/// bytes of its ASCII characters, which all fall on one side.
fn utf16(bytes: &[u8]) -> Option<(&[u8], bool, bool)> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros =
        |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match bytes {
        [0xFF, 0xFE, rest @ ..] => Some((rest, true, false)),
        [0xFE, 0xFF, rest @ ..] => Some((rest, true, true)),
        _ => [0, 1]
            .into_iter()
            .find(|&side| zeros(side) * 12 > sample.len() && zeros(1 - side) * 8 <= zeros(side))
            .map(|side| (bytes, false, side == 0)),
    }
}

#[test]
fn every_byte_of_windows_1252_comes_back() {
    let bytes: Vec<u8> = (1..=255).collect();
    let (text, encoding) = Encoding::decode(&bytes).unwrap();
    assert!(text.contains("\u{7f}€") && text.contains("‘’“”•–—") && text.contains("žŸ\u{a0}"));
    assert_eq!(encoding.encode(&text), Ok(bytes));
    assert!(["ε", "\u{80}"].iter().all(|text| encoding.encode(text).is_err()));
}
