//! The netlist that Yosys writes: modules of word-level cells, over numbered bits.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

/// Yosys escapes each byte of a UTF-8 name alone: as `\uFFFFFFC3` where C's `char` is signed, and else as `\u00C3`.
pub(crate) fn with_bytes_restored(json: &[u8]) -> String {
    let (mut restored, mut rest) = (Vec::with_capacity(json.len()), json);
    while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
        restored.extend(&rest[..backslash]);
        rest = &rest[backslash..];
        let high_byte = [&br"\uFFFFFF"[..], br"\u00"].into_iter().find_map(|prefix| {
            let (digits, after) = rest.strip_prefix(prefix)?.split_at_checked(2)?;
            Some((u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok().filter(|byte| !byte.is_ascii())?, after))
        });
        let (escape, after) = rest.split_at(rest.len().min(2));
        match high_byte {
            Some((byte, _)) => restored.push(byte),
            None => restored.extend(escape),
        }
        rest = high_byte.map_or(after, |(_, after)| after);
    }
    restored.extend(rest);
    String::from_utf8_lossy(&restored).into_owned()
}

#[derive(Deserialize)]
pub(crate) struct Netlist {
    pub modules: BTreeMap<String, Body>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Body {
    pub attributes: Properties,
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    pub netnames: BTreeMap<String, Name>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Input,
    Output,
    Inout,
}

#[derive(Deserialize)]
pub(crate) struct Port {
    pub direction: Direction,
    pub bits: Vec<Bit>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(untagged)]
pub(crate) enum Bit {
    Net(u32),
    /// `0`, `1`, `x` or `z`.
    Constant(char),
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub parameters: Properties,
    pub attributes: Properties,
    pub port_directions: BTreeMap<String, Direction>,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

impl Cell {
    /// The least significant first.
    pub fn bits(&self, port: &str) -> &[Bit] {
        self.connections.get(port).map_or(&[], Vec::as_slice)
    }

    pub fn bits_of(&self, direction: Direction) -> impl Iterator<Item = Bit> {
        let ports = self.port_directions.iter().filter(move |(_, own)| **own == direction);
        ports.flat_map(|(port, _)| self.bits(port)).copied()
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Name {
    pub bits: Vec<Bit>,
    pub attributes: Properties,
    offset: i64,
    upto: u8,
}

impl Name {
    /// The index that the source gives to the bit at this position.
    pub fn index(&self, position: usize) -> i64 {
        self.offset + (if self.upto == 0 { position } else { self.bits.len() - 1 - position }) as i64
    }
}

#[derive(Default, Deserialize)]
pub(crate) struct Properties(BTreeMap<String, Value>);

impl Properties {
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).and_then(Value::as_str).unwrap_or_default()
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.text(name).contains('1')
    }

    /// `None` for an `x`, and for what is not there.
    pub fn bit(&self, name: &str, position: usize) -> Option<bool> {
        let digit = self.text(name).bytes().nth_back(position)?;
        b"01".contains(&digit).then_some(digit == b'1')
    }
}

#[cfg(test)]
mod tests {
    use super::with_bytes_restored;

    #[test]
    fn only_the_escapes_of_high_bytes_are_undone() {
        assert_eq!(with_bytes_restored(br"t\uFFFFFFC3\uFFFFFFBCr \u00C3\u00A9"), "tür é");
        assert_eq!(with_bytes_restored(br"\\u00C3 \u001B \n \"), r"\\u00C3 \u001B \n \");
    }
}
