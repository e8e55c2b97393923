//! Diagnostics as the JSON that the client gets.
//!
//! A large netlist has a megabyte of them, and they are handed to the publisher several times as the list grows. So each
//! is turned into text once, and the message is joined from the texts.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use causeway_source::{BlockHasher, Code, Diagnostic, in_batches, visible};
use parking_lot::Mutex;
use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::{self as lsp, Uri};

use super::convert::{SERVER_NAME, View};

#[derive(Clone, PartialEq, Eq)]
pub struct Rendered {
    pub code: Code,
    pub is_error: bool,
    json: Arc<String>,
}

impl Rendered {
    pub fn still_checking() -> Rendered {
        let notice = lsp::Diagnostic {
            severity: Some(lsp::DiagnosticSeverity::INFORMATION),
            code: Some(lsp::NumberOrString::String(Code::Undecided.name().into())),
            source: Some(SERVER_NAME.into()),
            message: "this file is still being checked; no error has been found so far".into(),
            ..Default::default()
        };
        Rendered { code: Code::Undecided, is_error: false, json: as_json(&notice).into() }
    }

    fn new(view: &View, diagnostic: &Diagnostic) -> Rendered {
        let mut json = as_json(&view.without_related_places(diagnostic));
        json.pop();
        json += r#","relatedInformation":["#;
        // The steps of a long loop are mostly instances of the same few places.
        let (mut places, mut separator) = (HashMap::new(), "");
        for step in &diagnostic.related {
            let place = places.entry(step.span).or_insert_with(|| view.location(step.span).as_ref().map(as_json));
            let Some(place) = place else { continue };
            json.extend([
                separator,
                r#"{"location":"#,
                place,
                r#","message":"#,
                &as_json(&visible(&step.message)),
                "}",
            ]);
            separator = ",";
        }
        Rendered { code: diagnostic.code, is_error: diagnostic.is_error(), json: (json + "]}").into() }
    }
}

/// What is written here holds only strings and integers, which cannot fail.
fn as_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// For one view.
#[derive(Default)]
pub struct Renderer(Mutex<HashMap<u128, Rendered>>);

impl Renderer {
    pub fn render<'a>(&self, view: &View, diagnostics: impl Iterator<Item = &'a Diagnostic>) -> Vec<Rendered> {
        let keyed: Vec<(u128, &Diagnostic)> = diagnostics.map(|diagnostic| (key(diagnostic), diagnostic)).collect();
        let missing: Vec<_> = {
            let known = self.0.lock();
            keyed.iter().filter(|(key, _)| !known.contains_key(key)).collect()
        };
        let rendered = in_batches(&missing, |(key, new)| (*key, Rendered::new(view, new)));
        let mut known = self.0.lock();
        known.extend(rendered);
        keyed.iter().filter_map(|(key, _)| known.get(key).cloned()).collect()
    }
}

fn key(diagnostic: &Diagnostic) -> u128 {
    let mut hasher = BlockHasher::default();
    diagnostic.hash(&mut hasher);
    hasher.digest()
}

/// The notification `textDocument/publishDiagnostics`.
pub fn publication(uri: &Uri, version: Option<i32>, diagnostics: &[Rendered]) -> String {
    let uri: Value = json!(uri);
    let version = version.map(|version| format!(r#""version":{version},"#)).unwrap_or_default();
    let mut message = format!(
        r#"{{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{{"uri":{uri},{version}"diagnostics":["#
    );
    message.reserve(diagnostics.iter().map(|diagnostic| diagnostic.json.len() + 1).sum::<usize>() + 3);
    for (position, diagnostic) in diagnostics.iter().enumerate() {
        message.extend([if position == 0 { "" } else { "," }, &diagnostic.json]);
    }
    message + "]}}"
}
