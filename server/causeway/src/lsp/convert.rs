//! Between the protocol's types and ours.

use std::ops::Range;
use std::path::PathBuf;

use causeway_languages::LANGUAGES;
use causeway_source::Position;
use causeway_workspace::{Settings, Written};
use percent_encoding::percent_decode_str;
use serde_json::Value;
use tower_lsp_server::ls_types as lsp;

use crate::disk::normalise;

pub const SERVER_NAME: &str = "causeway";

pub fn path(uri: &lsp::Uri) -> Option<PathBuf> {
    let is_file = uri.scheme().as_str().eq_ignore_ascii_case("file");
    uri.to_file_path().filter(|_| is_file).map(|path| normalise(&path))
}

/// One file has many URIs: `file:///c%3A/caf%c3%a9` is `file:///C:/caf%C3%A9`.
pub fn plain_spelling(uri: &lsp::Uri) -> Vec<u8> {
    let mut spelling: Vec<u8> = percent_decode_str(uri.as_str()).collect();
    if let Some(drive @ [b'/', _, b':']) = spelling.get_mut("file://".len().."file:///c:".len()) {
        drive.make_ascii_lowercase();
    }
    spelling
}

pub fn range(range: lsp::Range) -> Range<Position> {
    let position = |position: lsp::Position| Position { line: position.line, column: position.character };
    position(range.start)..position(range.end)
}

/// Editors send the settings either bare or under the server's name.
pub fn settings(value: &Value) -> Result<Settings, &'static str> {
    let section = value.get(SERVER_NAME).unwrap_or(value);
    let mut settings = Settings::default();
    for setting in &LANGUAGES.frontends.settings {
        if let Some(value) = section.get(setting.name).filter(|value| !value.is_null()) {
            settings.read(setting, &written(value), None)?;
        }
    }
    Ok(settings)
}

fn written(value: &Value) -> Written {
    match value {
        Value::String(text) => Written::Text(text.clone()),
        Value::Number(number) => Written::Number(number.to_string()),
        Value::Bool(truth) => Written::Truth(*truth),
        Value::Array(items) => Written::List(items.iter().map(written).collect()),
        Value::Object(fields) => {
            Written::Table(fields.iter().map(|(name, value)| (name.clone(), written(value))).collect())
        }
        Value::Null => Written::Other,
    }
}
