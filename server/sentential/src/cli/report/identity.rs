//! What stays of a finding when its lines move or get a new layout.

use std::hash::Hasher;

use fnv::FnvHasher;
use sentential_analysis::Diagnostic;

pub fn without_layout(about: &str) -> String {
    about.replace(char::is_whitespace, "").replace('"', "'")
}

/// A conflict's text has both of its rules, in either order.
pub fn is_known_by_symbol(code: &str) -> bool {
    code != "lr-conflict"
}

/// The same on every machine. Services compare it across runs, so another method needs a new name in SARIF.
pub fn fingerprint(path: &str, diagnostic: &Diagnostic) -> u64 {
    let symbol = diagnostic.symbols.first().filter(|_| is_known_by_symbol(diagnostic.code));
    let about = diagnostic.essences().iter().map(|about| without_layout(about)).min();
    let mut hasher = FnvHasher::default();
    for part in
        [path, diagnostic.code, symbol.map_or("", String::as_str), &about.unwrap_or_default()]
    {
        hasher.write(part.as_bytes());
        hasher.write_u8(0);
    }
    hasher.finish()
}
