//! Requests at a `‸` in a text, with answers as text that can be read.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::Client;

pub struct Marked {
    pub client: Client,
    texts: BTreeMap<String, String>,
    name: String,
    position: Value,
}

impl Marked {
    /// Opens the first file, which holds the mark, if any. The others stay on the disk.
    pub fn open(files: &[(&str, &str)]) -> Marked {
        let (name, text) = files[0];
        let before = text.split('‸').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({"line": before.matches('\n').count(), "character": character});
        let mut client = Client::start(&files[1..]);
        client.open(name, &text.replace('‸', ""));
        let texts = files.iter().map(|(name, text)| (name.to_string(), text.replace('‸', ""))).collect();
        Marked { client, texts, name: name.into(), position }
    }

    /// Returns the whole response.
    pub fn ask_with(&mut self, method: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({"uri": self.client.uri(&self.name)});
        parameters["position"] = self.position.clone();
        self.client.request(&format!("textDocument/{method}"), parameters)
    }

    pub fn ask(&mut self, method: &str) -> Value {
        let mut response = self.ask_with(method, json!({"context": {"includeDeclaration": true, "triggerKind": 1}}));
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    /// Each location as `FILE:LINE TEXT`, with lines from 0.
    pub fn places(&mut self, method: &str) -> Vec<String> {
        let result = self.ask(method);
        let describe = |location: &Value| {
            let (name, text) = self.texts.iter().find(|(name, _)| location["uri"] == self.client.uri(name)).unwrap();
            format!("{name}:{} {}", location["range"]["start"]["line"], &text[bytes(text, &location["range"])])
        };
        result.as_array().map_or_else(|| vec![describe(&result)], |all| all.iter().map(describe).collect())
    }

    /// The files that change, in the order of their names, or the refusal.
    pub fn rename(&mut self, name: &str) -> Result<Vec<String>, String> {
        let response = self.ask_with("rename", json!({"newName": name}));
        if let Some(message) = response["error"]["message"].as_str() {
            return Err(message.into());
        }
        let edited = |(name, text): (&String, &String)| {
            let mut text = text.clone();
            for edit in response["result"]["changes"][self.client.uri(name)].as_array()?.iter().rev() {
                text.replace_range(bytes(&text, &edit["range"]), edit["newText"].as_str().unwrap());
            }
            Some(text)
        };
        Ok(self.texts.iter().filter_map(edited).collect())
    }
}

pub fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let start: usize =
            text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize).map(str::len).sum();
        let units: Vec<u16> =
            text[start..].encode_utf16().take(position["character"].as_u64().unwrap() as usize).collect();
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

pub fn each(list: &Value, describe: impl Fn(&Value) -> String) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| describe(item).replace('"', "")).collect()
}

pub const LAMP: &str = "module Lamp:\ninput On;\noutput Lit;\npresent On then emit Lit end\nend module\n";
pub const ROOM: &str = "module Room:\ninput Switch, Spare;\noutput Lit;\n%{😀}% run Lamp [signal Switch / On]\n\
    || run Lamp [signal Spare / On]\nend module\n";
pub const INVERTER: &str = ".model inverter\n.inputs a\n.outputs y\n.names a y\n0 1\n.end\n";
pub const TOP: &str = ".model top\n.inputs x\n.outputs z\n.subckt inverter a=x y=m\n.names m z\n1 1\n.end\n";

/// Puts the mark at the end of the first `words`.
pub fn after(text: &str, words: &str) -> String {
    assert!(text.contains(words));
    text.replacen(words, &format!("{words}‸"), 1)
}
