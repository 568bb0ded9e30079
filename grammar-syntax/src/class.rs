//! Sets of characters.

use std::fmt;

/// Sorted, inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharClass(Vec<(char, char)>);

impl CharClass {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> CharClass {
        let mut sorted: Vec<_> = ranges.into_iter().collect();
        sorted.sort_unstable();
        let mut merged: Vec<(char, char)> = Vec::new();
        for (low, high) in sorted {
            match merged.last_mut() {
                Some(last) if CharClass::after(last.1).is_none_or(|next| low <= next) => {
                    last.1 = last.1.max(high)
                }
                _ => merged.push((low, high)),
            }
        }
        CharClass(merged)
    }

    pub fn any() -> CharClass {
        CharClass(vec![(char::MIN, char::MAX)])
    }

    /// The next character, skipping the surrogates.
    pub fn after(c: char) -> Option<char> {
        (c..=char::MAX).nth(1)
    }

    pub fn before(c: char) -> Option<char> {
        (char::MIN..c).next_back()
    }

    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.ranges().iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub fn contains(&self, c: char) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < c)).is_some_and(|range| range.0 <= c)
    }

    pub fn complement(&self) -> CharClass {
        let mut gaps = Vec::new();
        let mut from = Some(char::MIN);
        for &(low, high) in &self.0 {
            gaps.extend(from.zip(CharClass::before(low)).filter(|(a, b)| a <= b));
            from = CharClass::after(high);
        }
        gaps.extend(from.map(|low| (low, char::MAX)));
        CharClass(gaps)
    }

    /// The members whose codes are in the range. A code that is no character is left out.
    pub fn of_codes(low: u32, high: u32) -> CharClass {
        let parts = [(low, high.min(0xD7FF)), (low.max(0xE000), high.min(char::MAX.into()))];
        let ranges = parts.into_iter().filter(|(low, high)| low <= high);
        CharClass::new(
            ranges.filter_map(|(low, high)| Some((char::from_u32(low)?, char::from_u32(high)?))),
        )
    }

    /// The character, with its other case if it is an ASCII letter.
    pub fn in_either_case(c: char) -> CharClass {
        CharClass::new([c.to_ascii_lowercase(), c.to_ascii_uppercase()].map(|c| (c, c)))
    }

    pub fn union(&self, other: &CharClass) -> CharClass {
        CharClass::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn without(&self, other: &CharClass) -> CharClass {
        self.complement().union(other).complement()
    }

    /// The class in square brackets, with each member as `spell` gives it.
    pub(crate) fn in_brackets(&self, spell: fn(char) -> String) -> String {
        let negated = self.contains(char::MAX) && *self != CharClass::any();
        let shown = if negated { self.complement() } else { self.clone() };
        let mut text = String::from(if negated { "[^" } else { "[" });
        for &(low, high) in &shown.0 {
            text += &spell(low);
            if low != high {
                text += if CharClass::after(low) == Some(high) { "" } else { "-" };
                text += &spell(high);
            }
        }
        text + "]"
    }

    pub fn single(&self) -> Option<char> {
        matches!(self.0[..], [(low, high)] if low == high).then(|| self.0[0].0)
    }

    /// A member that is easy to read in an example.
    pub fn example(&self) -> Option<char> {
        let mut liked =
            ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain([' ', '\n', 'é']);
        liked.find(|&c| self.contains(c)).or(self.0.first().map(|range| range.0))
    }
}

impl fmt::Display for CharClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_brackets(escaped_member))
    }
}

pub(crate) fn escaped_member(c: char) -> String {
    match c {
        '\\' | ']' | '[' | '^' | '-' => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => c.to_string(),
        '\0'..='\u{ff}' => format!("\\x{:02X}", u32::from(c)),
        '\0'..='\u{ffff}' => format!("\\u{:04X}", u32::from(c)),
        _ => format!("\\U{:08X}", u32::from(c)),
    }
}
