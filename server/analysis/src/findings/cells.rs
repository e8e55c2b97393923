//! What cannot be decided because a cell's insides are not known.

use causeway_circuit::{Cycle, UnknownKind, UnknownOutput, cycles};
use causeway_source::{Code, Diagnostic, quoted};
use rustc_hash::FxHashMap;

use super::judged::JudgedDesign;

impl JudgedDesign<'_> {
    /// Reports the loops through unknown cells, and cuts them, so that the rest can be judged.
    pub(super) fn open_unknown_cells(&mut self) -> Vec<Diagnostic> {
        let cells: FxHashMap<_, _> = self.design.nets.unknown_outputs.iter().map(|cell| (cell.wire, cell)).collect();
        let mut diagnostics = Vec::new();
        let mut cuts: Vec<&UnknownOutput> = Vec::new();
        for cycle in self.cycles.iter().filter(|_| !cells.is_empty()) {
            let inside: Vec<&UnknownOutput> = cycle.wires.iter().filter_map(|wire| cells.get(wire).copied()).collect();
            diagnostics.extend(inside.first().map(|cell| self.loop_through_cell(cycle, cell)));
            cuts.extend(inside);
        }
        if !cuts.is_empty() {
            cuts.iter().for_each(|cell| self.circuit.to_mut().define(cell.wire, cell.free.lit()));
            self.cycles = cycles(&self.circuit);
        }
        diagnostics
    }

    fn loop_through_cell(&self, cycle: &Cycle, cell: &UnknownOutput) -> Diagnostic {
        let (verb, lack) = match cell.is_guessed {
            _ if cell.kind != UnknownKind::Cell => ("passes", format!("that net {}", cell.kind.complaint())),
            true => ("may pass", "it is not known which of its pins are outputs".to_owned()),
            false => ("passes", "what it computes is not known".to_owned()),
        };
        let message = |names: &str| format!("the loop of {names} {verb} through {}, and {lack}", quoted(&cell.cell));
        self.on_loop_from(cycle, self.sites.get(&cell.wire).copied(), Code::Undecided, message).with_help(advice(cell))
    }

    pub(super) fn resting_on_cell(&self, goal: usize, cell: &UnknownOutput) -> Diagnostic {
        let reason = match cell.kind {
            UnknownKind::Cell => format!("depends on the outputs of {}, which are not known", quoted(&cell.cell)),
            kind => format!("depends on {}, which {}", quoted(&cell.cell), kind.complaint()),
        };
        let diagnostic = match self.cycles.get(goal) {
            Some(cycle) => self
                .on_loop(cycle, Code::Undecided, |names| format!("whether the loop through {names} settles {reason}")),
            None => {
                let (span, question) = self.question(&self.design.claims.checks[goal - self.cycles.len()]);
                Diagnostic::new(Code::Undecided, span, format!("{question} {reason}"))
            }
        };
        diagnostic.with_help(advice(cell))
    }
}

fn advice(cell: &UnknownOutput) -> String {
    let need = match cell.kind {
        UnknownKind::Cell => "a definition",
        UnknownKind::Bus => "one driver that is always on",
        UnknownKind::Memory => "an image that can be found, one clock and fewer words",
        UnknownKind::Behaviour => "a block that synthesis accepts",
    };
    format!("give {} {need}, or waive a loop that is meant with a `causeway: allow` comment", quoted(&cell.cell))
}
