//! How instances are changed for a reader: one whose module it is not given becomes a cell with numbered pins.

use causeway_source::Diagnostic;

use super::Reader;
use super::edits::{Edit, Editor, Piece, text};
use crate::outline::{Connection, Instance, Instantiation};

/// The number of its pins follows.
pub(crate) const UNKNOWN_CELL: &str = ":cell";

/// slang wants a definition for every instance. This one takes any expressions, and does not drive them.
pub(super) fn stub(pins: usize) -> String {
    let list = |entry: &dyn Fn(usize) -> String| (0..pins).map(entry).collect::<Vec<_>>().join(", ");
    let (widths, ports) =
        (list(&|pin| format!("parameter w{pin} = 1")), list(&|pin| format!("input [w{pin}-1:0] p{pin}")));
    format!("module \\{UNKNOWN_CELL}{pins} #({widths}) ({ports}); endmodule\n")
}

impl Editor<'_> {
    fn connects_interfaces_by_position(&self, found: &Instantiation) -> bool {
        let inner = self.unit.part(self.module.text(found.range.start));
        let is_unnamed =
            |instance: &Instance| instance.has_wildcard || instance.connections.iter().any(|pin| pin.label.is_none());
        inner.is_some_and(|inner| self.unit.interface_ports(inner).next().is_some())
            && found.instances.iter().any(is_unnamed)
    }

    pub(super) fn instantiation(
        &mut self,
        found: &Instantiation,
        pin_counts: &mut Vec<usize>,
    ) -> Result<(), Box<Diagnostic>> {
        let (module, name) = (self.module, self.module.text(found.range.start));
        let refuse = |at: usize, reason: &str| Err(Box::new(self.unit.not_analysed(module.span_at(at), reason)));
        match found.bind {
            Some(start) if self.unit.is_listener(name) => {
                self.replace(start..found.range.end, "");
                return Ok(());
            }
            Some(start) if self.attempt.reader == Reader::Verilog => return refuse(start, "Yosys ignores `bind`"),
            _ if self.attempt.reader == Reader::Verilog && self.connects_interfaces_by_position(found) => {
                return refuse(found.range.start, "Yosys connects interfaces only by name");
            }
            _ if self.unit.has_text_of(name) => return Ok(()),
            _ => {}
        }
        // Under a generate `if`, several statements need a block.
        let is_wrapped = found.instances.len() > 1 && matches!(module.text(found.range.start - 1), ")" | "else" | ":");
        let mut pieces = Vec::from_iter(is_wrapped.then(|| text("begin")));
        for instance in &found.instances {
            let start = instance.range.start;
            let is_interface = |pin: &Connection| self.unit.interface_at(module, &pin.value).is_some();
            if self.attempt.reader == Reader::Verilog && instance.connections.iter().any(is_interface) {
                return refuse(start, &format!("Yosys cannot connect an interface to `{name}`, which is not found"));
            }
            let pins = || {
                instance.connections.iter().enumerate().filter(|(_, pin)| !pin.value.is_empty() && !is_interface(pin))
            };
            pin_counts.push(instance.connections.len());
            pieces.push(text(format!("\\{UNKNOWN_CELL}{} ", instance.connections.len())));
            let mut list = |opening: &str, label: &str, call: [&str; 2], name: Option<Piece>| {
                pieces.extend(name.into_iter().chain([text(opening)]));
                for (count, (number, pin)) in pins().enumerate() {
                    let is_array =
                        label == "p" && self.attempt.reader == Reader::Slang && module.is_whole_array(&pin.value);
                    let call = if is_array { ["{>>{", "}}"] } else { call };
                    let before = format!("{}.{label}{number}({}", if count > 0 { ", " } else { "" }, call[0]);
                    pieces.extend([text(before), Piece::Tokens(pin.value.clone()), text(format!("{})", call[1]))]);
                }
                pieces.push(text(")"));
            };
            if self.attempt.reader == Reader::Slang {
                list("#(", "w", ["$bits(", ")"], None);
            }
            let own_name =
                if instance.has_name { Piece::Tokens(start..start + 1) } else { text(format!("\\:{start} ")) };
            list("(", "p", [""; 2], Some(own_name));
            pieces.push(text(";"));
        }
        pieces.extend(is_wrapped.then(|| text("end")));
        self.edits.push(Edit { range: found.range.clone(), pieces });
        Ok(())
    }
}
