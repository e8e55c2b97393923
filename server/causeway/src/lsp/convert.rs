//! Between the protocol's types and ours.

use std::ops::Range;
use std::path::PathBuf;

use causeway_ide::Settings;
use causeway_source::Position;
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
    let given = |name: &str| section.get(name).filter(|value| !value.is_null());
    let list = |name: &str| given(name).filter(|value| value.as_array().is_none_or(|items| !items.is_empty()));
    let program =
        given("yosys").map(|program| program.as_str().ok_or("`yosys` must be the path of a program")).transpose()?;
    Ok(Settings {
        include: list("include").map(|folders| Settings::include_of(texts(folders))).transpose()?,
        defines: list("defines").map(|defines| Settings::defines_of(texts(defines))).transpose()?,
        files: list("files").map(|lists| Settings::files_of(texts(lists), None)).transpose()?,
        parameters: list("parameters").map(|given| Settings::parameters_of(assignments(given))).transpose()?,
        yosys: program.filter(|program| !program.is_empty()).map(Into::into),
        timeout: given("timeout").map(|timeout| Settings::timeout_of(timeout.as_f64())).transpose()?,
        gates: given("gates").map(|gates| Settings::gates_of(gates.as_str())).transpose()?,
        observe: given("observe").map(|observe| Settings::observe_of(observe.as_str())).transpose()?,
    })
}

/// From a list of `NAME=VALUE`, or from an object.
fn assignments(given: &Value) -> Option<Vec<String>> {
    let written = |value: &Value| match value {
        Value::Number(number) => Some(number.to_string()),
        Value::Bool(truth) => Some(u8::from(*truth).to_string()),
        _ => value.as_str().map(str::to_owned),
    };
    match given.as_object() {
        Some(object) => object.iter().map(|(name, value)| Some(format!("{name}={}", written(value)?))).collect(),
        None => given.as_array()?.iter().map(written).collect(),
    }
}

fn texts(list: &serde_json::Value) -> Option<Vec<&str>> {
    list.as_array()?.iter().map(serde_json::Value::as_str).collect()
}
