//! Mends the mistakes that editors are known to make in a message, and refuses what is past mending.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::Deserialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::ls_types::Uri;

const NOT_IN_PATHS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// The body as the library can read it, or else the answer to it.
pub fn mended(body: &[u8]) -> Result<String, Box<Response>> {
    let body = String::from_utf8_lossy(body);
    let mut message: Value = serde_json::from_str(&body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&body)))
        .map_err(|_| Response::from_error(Id::Null, Error::parse_error()))?;
    if let Some(fields) = message.as_object_mut()
        && fields.get("method").is_some_and(|method| method == "shutdown" || method == "exit")
    {
        fields.remove("params");
    }
    escape_uris(&mut message);
    let is_request = message.get("method").is_some();
    let is_sound =
        if is_request { Request::deserialize(&message).is_ok() } else { Response::deserialize(&message).is_ok() };
    if is_sound && message.is_object() {
        return Ok(message.to_string());
    }
    let id = message.get("id").filter(|_| is_request).and_then(|id| Id::deserialize(id).ok());
    Err(Response::from_error(id.unwrap_or_default(), Error::invalid_request()).into())
}

/// An editor's text may hold half of a UTF-16 pair. U+FFFD is as wide, so the columns stay right.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        let (before, escape) = rest.split_at(start);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, None),
            (Some(0xD800..=0xDFFF), _) => (6, Some("\\ufffd")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        let (escape, after) = escape.split_at(length);
        mended.extend([before, replacement.unwrap_or(escape)]);
        rest = after;
    }
    mended + rest
}

/// Some clients put a path into a URI as it is, with its spaces, accents and backslashes. serde_json bounds the depth.
fn escape_uris(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(escape_uris),
        Value::Object(fields) => {
            for (name, field) in fields {
                match field {
                    Value::String(uri) if matches!(name.as_str(), "uri" | "rootUri") && uri.parse::<Uri>().is_err() => {
                        *uri = utf8_percent_encode(&uri.replace('\\', "/"), NOT_IN_PATHS).to_string();
                    }
                    _ => escape_uris(field),
                }
            }
        }
        _ => {}
    }
}
