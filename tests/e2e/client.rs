//! A small LSP client.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub struct Client {
    pub process: Child,
    pub folder: tempfile::TempDir,
    pub capabilities: Value,
    /// What the server has sent and nobody has asked for yet.
    pub backlog: Vec<Value>,
    inbox: Receiver<Value>,
    last_id: u64,
}

impl Client {
    pub fn start(capabilities: Value) -> Client {
        Client::start_with(json!({ "capabilities": capabilities }))
    }

    pub fn start_with(mut hello: Value) -> Client {
        let folder = tempfile::tempdir().unwrap();
        let mut process = crate::sentential(folder.path())
            .args(["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, inbox) = channel();
        std::thread::spawn(move || -> Option<()> {
            loop {
                let header = output
                    .by_ref()
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty())
                    .last()?;
                let mut body = vec![0; header.strip_prefix("Content-Length: ")?.parse().ok()?];
                output.read_exact(&mut body).ok()?;
                sender.send(serde_json::from_slice(&body).ok()?).ok()?;
            }
        });
        let mut client = Client {
            process,
            folder,
            capabilities: Value::Null,
            backlog: Vec::new(),
            inbox,
            last_id: 0,
        };
        hello["rootUri"] = client.uri("").into();
        client.capabilities = client.request("initialize", hello)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}/{name}", self.folder.path().display())
    }

    pub fn send_raw(&mut self, body: &[u8]) {
        let input = self.process.stdin.as_mut().unwrap();
        input
            .write_all(
                &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
            )
            .unwrap();
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        message.as_object_mut().unwrap().retain(|key, value| key != "params" || !value.is_null());
        self.send_raw(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    /// The first message that passes the test. The wait is bounded only so that a hang fails.
    pub fn wait(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.backlog.iter().position(&test) {
                return self.backlog.remove(index);
            }
            let message = self
                .inbox
                .recv_timeout(Duration::from_secs(120))
                .unwrap_or_else(|error| panic!("{error}: {:?}", self.backlog.last()));
            if message["method"].is_string() && !message["id"].is_null() {
                let result = if message["method"] == "workspace/applyEdit" {
                    json!({ "applied": true })
                } else {
                    Value::Null
                };
                self.send(json!({ "id": message["id"], "result": result }));
            }
            self.backlog.push(message);
        }
    }

    pub fn reply(&mut self, id: u64) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    /// The result, or the error under the key `error`.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut reply = self.reply(id);
        if reply["error"].is_null() { reply["result"].take() } else { reply }
    }

    pub fn at(
        &mut self,
        method: &str,
        uri: &str,
        (line, character): (u32, u32),
        mut params: Value,
    ) -> Value {
        params["textDocument"] = json!({ "uri": uri });
        params["position"] = json!({ "line": line, "character": character });
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn open(&mut self, name: &str, text: &str) -> String {
        let uri = if name.contains(':') { name.to_owned() } else { self.uri(name) };
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": "sentential-cfg", "version": 0, "text": text } }));
        uri
    }

    pub fn change(&mut self, uri: &str, version: u32, [a, b, c, d]: [u32; 4], text: &str) {
        let range =
            json!({ "start": { "line": a, "character": b }, "end": { "line": c, "character": d } });
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "range": range, "text": text }] });
        self.notify("textDocument/didChange", params);
    }

    /// The first diagnostics of this version that pass the test.
    pub fn diagnostics(
        &mut self,
        uri: &str,
        version: u32,
        test: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let mut message = self.wait(|message| {
            let params = &message["params"];
            params["uri"] == uri
                && params["version"] == version
                && params["diagnostics"].as_array().is_some_and(|all| test(all))
        });
        serde_json::from_value(message["params"]["diagnostics"].take()).unwrap()
    }

    /// The diagnostics once the searches of this version have ended. Needs the status capability.
    pub fn settled(&mut self, uri: &str, version: u32) -> Value {
        let is_ours = |message: &Value| {
            message["params"]["uri"] == uri && message["params"]["version"] == version
        };
        self.wait(|message| is_ours(message) && message["params"]["searching"] == false);
        self.backlog
            .iter()
            .rfind(|message| {
                is_ours(message) && message["method"] == "textDocument/publishDiagnostics"
            })
            .unwrap()["params"]["diagnostics"]
            .clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
