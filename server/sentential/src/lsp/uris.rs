//! URIs as clients send them, and the paths that they stand for.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, RwLock};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;
use tower_lsp_server::ls_types::Uri;

/// All but the characters that never need escaping, and the separator.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    if !uri.scheme().as_str().eq_ignore_ascii_case("file") || uri.path().is_empty() {
        return None;
    }
    let bytes: Vec<u8> = percent_decode_str(uri.path().as_str()).collect();
    if cfg!(windows) {
        let host = uri.authority().map_or("", |authority| authority.host());
        let host = percent_decode_str(host).decode_utf8_lossy();
        return Some(windows_path(&host, &String::from_utf8_lossy(&bytes)).into());
    }
    Some(native_path(bytes))
}

#[cfg(unix)]
fn native_path(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn native_path(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

/// A network path comes with its server as the host, or behind two or three more slashes.
fn windows_path(host: &str, path: &str) -> String {
    let path = path.replace('/', "\\");
    let rest = path.trim_start_matches('\\');
    match host {
        _ if host.len() == 2 && host.ends_with(':') => format!("{host}{path}"),
        "" | "localhost" if rest.as_bytes().get(1) == Some(&b':') => rest.to_owned(),
        "" if path.starts_with("\\\\") => format!("\\\\{rest}"),
        "" => path,
        _ => format!("\\\\{host}{path}"),
    }
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    match cfg!(windows) {
        true => windows_uri(path.to_str()?),
        false => format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED)),
    }
    .parse()
    .ok()
}

fn windows_uri(path: &str) -> String {
    let path = path.replace('\\', "/").replace("//?/UNC/", "//").replace("//?/", "");
    let escaped = percent_encode(path.as_bytes(), ESCAPED).to_string();
    if path.starts_with("//") { format!("file:{escaped}") } else { format!("file:///{escaped}") }
}

/// The URI with whatever a client left raw escaped. Its own escapes stay.
fn escaped(raw: &str) -> String {
    // In a file's name, these begin no query and no fragment.
    let is_file = raw.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("file:"));
    if raw.parse::<Uri>().is_ok() && !(is_file && raw.contains(['?', '#'])) {
        return raw.to_owned();
    }
    let bytes = raw.as_bytes();
    let mut result = String::new();
    for (at, &byte) in bytes.iter().enumerate() {
        let is_escape = byte == b'%'
            && bytes
                .get(at + 1..at + 3)
                .is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit));
        if is_escape || byte.is_ascii_alphanumeric() || b"-._~/:@!$&'()*+,;=".contains(&byte) {
            result.push(char::from(byte));
        } else {
            result.push_str(&format!("%{byte:02X}"));
        }
    }
    result
}

/// The LSP library takes only valid URIs, and a client knows a document only as it spelled it. So
/// this holds the spelling of each URI that was escaped on the way in, both as JSON strings.
#[derive(Clone, Default)]
pub struct Spellings(Arc<RwLock<HashMap<Vec<u8>, Vec<u8>>>>);

impl Spellings {
    /// Escapes the URIs in a message's parameters. True if any needed it.
    pub fn escape_in(&self, value: &mut Value) -> bool {
        let mut is_changed = false;
        match value {
            Value::Array(items) => {
                for item in items {
                    is_changed |= self.escape_in(item);
                }
            }
            Value::Object(fields) => {
                for (key, field) in fields {
                    let uris = match (key.as_str(), &mut *field) {
                        ("uri" | "rootUri", uri) => std::slice::from_mut(uri),
                        ("others", Value::Array(all)) => &mut all[..],
                        ("arguments", Value::Array(all)) => all.get_mut(..1).unwrap_or_default(),
                        _ => &mut [],
                    };
                    for uri in uris {
                        is_changed |= self.escape(uri);
                    }
                    is_changed |= self.escape_in(field);
                }
            }
            _ => {}
        }
        is_changed
    }

    fn escape(&self, uri: &mut Value) -> bool {
        let (Some(raw), Ok(mut known)) = (uri.as_str(), self.0.write()) else { return false };
        let valid = Value::from(escaped(raw));
        if valid == *uri {
            known.remove(valid.to_string().as_bytes());
            return false;
        }
        known.insert(valid.to_string().into(), uri.to_string().into());
        *uri = valid;
        true
    }

    pub fn is_empty(&self) -> bool {
        self.0.read().map_or(true, |known| known.is_empty())
    }

    /// The JSON with each of those URIs as the client spelled it.
    pub fn restored(&self, json: &[u8]) -> Vec<u8> {
        let Ok(known) = self.0.read() else { return json.to_vec() };
        let mut result = Vec::with_capacity(json.len());
        let mut at = 0;
        while at < json.len() {
            let end = if json[at] == b'"' { string_end(json, at) } else { at + 1 };
            let spelling = (end > at + 1).then(|| known.get(&json[at..end])).flatten();
            result.extend_from_slice(spelling.map_or(&json[at..end], Vec::as_slice));
            at = end;
        }
        result
    }
}

fn string_end(json: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while json.get(at).is_some_and(|&byte| byte != b'"') {
        at += if json[at] == b'\\' { 2 } else { 1 };
    }
    json.len().min(at + 1)
}

#[test]
fn windows_paths_and_their_uris() {
    let cases = [
        ("", "/c:/my work/g.cfg", r"c:\my work\g.cfg"),
        ("c:", "/g.cfg", r"c:\g.cfg"),
        ("localhost", "/C:/g.cfg", r"C:\g.cfg"),
        ("server", "/share/g.cfg", r"\\server\share\g.cfg"),
        ("", "//server/share/g.cfg", r"\\server\share\g.cfg"),
        ("", "///wsl$/Debian/g.cfg", r"\\wsl$\Debian\g.cfg"),
    ];
    for (host, path, expected) in cases {
        assert_eq!(windows_path(host, path), expected);
    }
    assert_eq!(windows_uri(r"C:\my work\g.cfg"), "file:///C%3A/my%20work/g.cfg");
    for path in [r"\\server\share\g.cfg", r"\\?\UNC\server\share\g.cfg"] {
        assert_eq!(windows_uri(path), "file://server/share/g.cfg");
    }
}
