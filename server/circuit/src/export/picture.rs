//! A loop as it is drawn, whatever the format.

use crate::Value;

pub(super) const NO_LOOPS: &str = "no loops";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub title: String,
    pub nodes: Vec<PictureNode>,
    /// From the node that is read to its reader. Each carries the value of the first.
    pub edges: Vec<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PictureNode {
    pub name: String,
    /// Such as "test, line 8". It may be empty.
    pub detail: String,
    pub value: Option<Value>,
    /// It feeds the loop from outside.
    pub is_input: bool,
    pub place: Option<PicturePlace>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PicturePlace {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl Picture {
    /// Each edge between two nodes that exist, once.
    pub(super) fn wires(&self) -> Vec<(usize, usize)> {
        let mut wires = self.edges.clone();
        wires.retain(|&(from, to)| from.max(to) < self.nodes.len());
        wires.sort_unstable();
        wires.dedup();
        wires
    }
}

impl PictureNode {
    /// All that is known of it, for a tooltip.
    pub(super) fn description(&self) -> String {
        let mut text = self.name.clone();
        text.extend(self.value.map(|value| format!(" = {value}")));
        text.extend((!self.detail.is_empty()).then(|| format!(" ({})", self.detail)));
        text.extend(self.place.as_ref().map(|place| format!(" at {}:{}:{}", place.file, place.line, place.column)));
        text
    }
}

pub(super) fn colour(value: Option<Value>) -> &'static str {
    match value {
        Some(Value::One) => "#1a7f37",
        Some(Value::Zero) => "#0969da",
        Some(Value::Bottom) => "#cf222e",
        None => "#6e7781",
    }
}
