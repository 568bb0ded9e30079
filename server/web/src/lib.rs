//! What the playground's worker calls. Internal to Sentential.
//!
//! Questions and answers are JSON, whose types are in `editors/web/src/protocol.ts`. Each question
//! carries the whole text, so a worker can be ended at any time and nothing is lost with it.

mod choices;
mod editing;
mod offsets;
mod panel;
mod question;
mod session;
mod source;

use sentential_analysis::Encoding;
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
#[derive(Default)]
pub struct Analyser(session::Session);

#[wasm_bindgen]
impl Analyser {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Analyser {
        Analyser::default()
    }

    pub fn answer(&mut self, question: &str) -> String {
        let question = serde_json::from_str(question).map_err(|error| error.to_string());
        reply(question.and_then(|question| self.0.answer(question)))
    }

    /// The text of a file, in whichever encoding the command line would find.
    pub fn decode(&self, bytes: &[u8]) -> String {
        reply(Encoding::decode(bytes).map(|(text, _)| text.into()))
    }
}

fn reply(result: Result<serde_json::Value, String>) -> String {
    match result {
        Ok(answer) => json!({ "answer": answer }).to_string(),
        Err(reason) => json!({ "refusal": reason }).to_string(),
    }
}
