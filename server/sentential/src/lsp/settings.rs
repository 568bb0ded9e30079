//! The editor's settings, from the three places where a client can give them.

use anyhow::{Error, anyhow};
use sentential_analysis::Settings;
use serde_json::{Map, Value, json};

use crate::config::Keys;

/// Each is replaced whole, so a setting that a client no longer sends is gone. A later one
/// overrides an earlier one, key by key.
#[derive(Default)]
pub struct Layers {
    pub initial: Value,
    pub pushed: Value,
    pub pulled: Value,
}

#[derive(Default)]
pub struct EditorSettings {
    pub base: Settings,
    pub hints: bool,
    /// One for each value that is ignored.
    pub faults: Vec<Error>,
}

/// Lua has one empty table for an empty list and an empty map.
fn is_empty(value: &Value) -> bool {
    value.is_null() || *value == json!([]) || *value == json!({})
}

impl Layers {
    pub fn settings(&self) -> EditorSettings {
        let mut result = EditorSettings::default();
        let mut section = Map::new();
        for layer in [&self.initial, &self.pushed, &self.pulled] {
            section.extend(result.fields("sentential", layer));
        }
        for (key, value) in section.iter().filter(|(_, value)| !is_empty(value)) {
            match (key.as_str(), value) {
                ("diagnostics", _) => {
                    for (code, level) in result.fields(key, value) {
                        result.set(&format!("{key}.{code}"), json!({ key: { &code: level } }));
                    }
                }
                ("require", Value::Array(names)) => {
                    let mut required = Vec::new();
                    for name in names {
                        result.set(key, json!({ key: name }));
                        required.append(&mut result.base.require);
                    }
                    result.base.require = required;
                }
                ("require" | "effort" | "notation", _) => result.set(key, json!({ key: value })),
                ("inlayHints", _) => match result.fields(key, value).get("first") {
                    None | Some(Value::Null) => {}
                    Some(&Value::Bool(wanted)) => result.hints = wanted,
                    Some(_) => result.faults.push(anyhow!("`{key}.first` must be true or false")),
                },
                // The clients keep settings of their own in the same section.
                _ => {}
            }
        }
        result
    }
}

impl EditorSettings {
    fn fields(&mut self, name: &str, value: &Value) -> Map<String, Value> {
        if !value.is_object() && !is_empty(value) {
            self.faults.push(anyhow!("`{name}` must be a table of names and values"));
        }
        value.as_object().cloned().unwrap_or_default()
    }

    fn set(&mut self, name: &str, keys: Value) {
        let keys = serde_json::from_value::<Keys>(keys).map_err(Error::from);
        if let Err(error) = keys.and_then(|keys| keys.apply(&mut self.base)) {
            self.faults.push(error.context(format!("`{name}`")));
        }
    }
}
