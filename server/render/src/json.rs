//! JSON that is serialised as it is built. A parse tree can be deeper than `serde_json::Value`
//! can print or drop without overflowing the stack.

use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Json(pub String);

impl Json {
    pub fn of(value: impl Serialize) -> Json {
        Json(serde_json::to_string(&value).expect("plain data serialises"))
    }

    pub fn array(items: impl IntoIterator<Item = Json>) -> Json {
        Json(format!("[{}]", items.into_iter().map(|item| item.0).collect::<Vec<_>>().join(",")))
    }

    pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
        let fields: Vec<String> =
            fields.into_iter().map(|(key, value)| format!("{}:{value}", Json::of(key))).collect();
        Json(format!("{{{}}}", fields.join(",")))
    }

    /// A top-level object, which says its format's version.
    pub fn document<'a>(fields: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
        Json::object([("version", Json::of(1))].into_iter().chain(fields))
    }
}

impl std::fmt::Display for Json {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}
