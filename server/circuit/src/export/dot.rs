//! Pictures of loops for Graphviz.

use std::io::{self, Write};

use causeway_source::visible;

use super::picture::{NO_LOOPS, Picture, colour};
use crate::Value;

/// Writes one graph, with a cluster for each picture.
pub fn write_dot(pictures: &[Picture], out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph loops {{\n  graph [fontname=monospace, labeljust=l, rankdir=LR];")?;
    writeln!(out, "  node [fontname=monospace, shape=box];\n  edge [fontname=monospace];")?;
    if pictures.is_empty() {
        writeln!(out, "  nothing [shape=plaintext, label=\"{NO_LOOPS}\"];")?;
    }
    for (number, picture) in pictures.iter().enumerate() {
        writeln!(out, "  subgraph cluster_{number} {{\n    label=\"{}\";", escape(&picture.title))?;
        for (index, node) in picture.nodes.iter().enumerate() {
            let mut label = escape(&node.name);
            label.extend((!node.detail.is_empty()).then(|| format!("\\n{}", escape(&node.detail))));
            let (tooltip, colour) = (escape(&node.description()), colour(node.value));
            let shape = if node.is_input { ", style=rounded" } else { "" };
            writeln!(
                out,
                "    n{number}_{index} [label=\"{label}\", tooltip=\"{tooltip}\", color=\"{colour}\"{shape}];"
            )?;
        }
        for (from, to) in picture.wires() {
            let value = picture.nodes[from].value;
            let style = match value {
                Some(Value::One) => "bold",
                Some(Value::Zero) => "dotted",
                Some(Value::Bottom) => "dashed",
                None => "solid",
            };
            let label = value.map(|value| format!("label=\" {value}\", ")).unwrap_or_default();
            writeln!(
                out,
                "    n{number}_{from} -> n{number}_{to} [{label}style={style}, color=\"{}\"];",
                colour(value)
            )?;
        }
        writeln!(out, "  }}")?;
    }
    writeln!(out, "}}")
}

/// Graphviz reads both backslash escapes and entities in a quoted label.
fn escape(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
