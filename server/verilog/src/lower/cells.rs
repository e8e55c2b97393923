//! Translates one cell, and the multiplexers that stand for `?:`, `if` and `case`.

use causeway_circuit::Lit;

use super::operators::{self, Operands};
use super::places::Origin;
use super::{Frame, Lowering};
use crate::json::{Bit, Cell, Direction};

impl<'a> Lowering<'a> {
    pub(super) fn cell(&mut self, frame: &mut Frame<'a>, name: &'a str, cell: &'a Cell) {
        if !cell.kind.starts_with('$') || self.netlist.modules.contains_key(&cell.kind) {
            return self.instance(frame, name, cell);
        }
        let mut origin = Origin::Logic(self.lines(&cell.attributes));
        let (port, values) = match cell.kind.as_str() {
            "$_BUF_" | "$buf" => {
                origin = cell.bits("A").first().and_then(|bit| frame.values.get(bit)).map_or(origin, |known| known.1);
                ("Y", self.read_all(frame, cell.bits("A")))
            }
            "$mux" | "$pmux" => ("Y", self.multiplexer(frame, cell, name.starts_with("$procmux"))),
            "$dff" | "$adff" | "$aldff" | "$dffsr" | "$dlatch" | "$adlatch" | "$dlatchsr" => {
                ("Q", self.storage(frame, cell))
            }
            "$memrd" | "$memrd_v2" => ("DATA", self.memory_read(frame, cell)),
            _ if !cell.port_directions.is_empty() && cell.bits_of(Direction::Output).next().is_none() => return,
            kind => {
                let operands = Operands {
                    left: self.read_all(frame, cell.bits("A")),
                    right: self.read_all(frame, cell.bits("B")),
                    is_left_signed: cell.parameters.is_set("A_SIGNED"),
                    is_right_signed: cell.parameters.is_set("B_SIGNED"),
                    width: cell.bits("Y").len(),
                };
                if !self.has_room_for(operands.cost(kind)) {
                    return;
                }
                let Some(values) = operators::apply(&mut self.design.circuit, kind, &operands) else {
                    let span = self.lines(&cell.attributes).unwrap_or(frame.module.name_span);
                    return self.unknown_cell(frame, cell, kind.trim_start_matches('$'), span, &|_| origin);
                };
                ("Y", values)
            }
        };
        for (position, &bit) in cell.bits(port).iter().enumerate() {
            self.drive(frame, bit, values.get(position).copied().unwrap_or(Lit::FALSE), origin);
        }
    }

    /// Each bit is an OR of ANDs, one for each choice. `is_branch` tells `if` and `case` from `?:`.
    fn multiplexer(&mut self, frame: &mut Frame<'a>, cell: &Cell, is_branch: bool) -> Vec<Lit> {
        let mut selects = self.read_all(frame, cell.bits("S"));
        selects.push(!self.design.circuit.any(selects.iter().copied()));
        let width = cell.bits("A").len();
        let mut bit = |(position, &default): (usize, &Bit)| {
            let mut choices: Vec<Bit> = cell.bits("B").iter().skip(position).step_by(width).copied().collect();
            choices.push(default);
            // Yosys guards an inner branch twice, first with an `x` that the second guard hides. Nobody wrote that.
            let defined: Vec<Bit> = choices.iter().copied().filter(|&bit| bit != Bit::Constant('x')).collect();
            if let (true, &[inner]) = (is_branch, &defined[..])
                && frame.branches.contains(&inner)
            {
                return self.read(frame, inner);
            }
            let values = self.read_all(frame, &choices);
            if let Some(&same) = values.first().filter(|&first| is_branch && values.iter().all(|value| value == first))
            {
                return same;
            }
            let circuit = &mut self.design.circuit;
            let terms: Vec<Lit> = selects.iter().zip(&values).map(|(&on, &value)| circuit.and(on, value)).collect();
            let chosen = circuit.any(terms);
            let is_floating = |(&on, value): (&Lit, &Lit)| on != Lit::FALSE && self.floating.contains(&value.wire());
            if !selects.iter().zip(&values).any(is_floating) {
                return chosen;
            }
            let floating = circuit.buffer(chosen);
            self.floating.insert(floating);
            floating.lit()
        };
        cell.bits("A").iter().enumerate().map(&mut bit).collect()
    }
}
