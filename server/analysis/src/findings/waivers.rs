//! Opens the loops that the user has waived, and reports the waivers that meet none.

use std::borrow::Cow;

use causeway_circuit::{Circuit, Cycle, Design, Wire, cycles};
use causeway_source::{Code, Diagnostic};
use rustc_hash::FxHashMap;

pub(super) struct Opened<'a> {
    pub circuit: Cow<'a, Circuit>,
    /// Those that are left.
    pub cycles: Vec<Cycle>,
    pub diagnostics: Vec<Diagnostic>,
}

pub(super) fn open(design: &Design) -> Opened<'_> {
    let found = cycles(&design.circuit);
    let mut opened = Opened { circuit: Cow::Borrowed(&design.circuit), cycles: found, diagnostics: Vec::new() };
    if design.claims.waivers.is_empty() {
        return opened;
    }
    let members =
        opened.cycles.iter().enumerate().flat_map(|(cycle, found)| found.wires.iter().map(move |&wire| (wire, cycle)));
    let cycle_of: FxHashMap<Wire, usize> = members.collect();
    let mut sites: Vec<_> = design.sites.iter().filter_map(|site| Some((site, *cycle_of.get(&site.wire)?))).collect();
    sites.sort_by_key(|(site, _)| site.span);

    let mut waived = vec![Vec::new(); opened.cycles.len()];
    for waiver in &design.claims.waivers {
        let line = waiver.subject;
        let before =
            |offset: u32| sites.partition_point(|(site, _)| (site.span.file, site.span.start) < (line.file, offset));
        let on_line = &sites[before(line.start)..before(line.end)];
        on_line.iter().for_each(|&(site, cycle)| waived[cycle].push(site.wire));
        if on_line.is_empty() {
            let unused =
                Diagnostic::new(Code::UnusedWaiver, waiver.span, "no loop passes through the line that this waives");
            opened.diagnostics.push(unused.with_help("remove the comment, or move it to a line of the loop"));
        }
    }
    for (cycle, wires) in opened.cycles.iter().zip(&waived).filter(|(_, wires)| !wires.is_empty()) {
        opened.circuit.to_mut().waive(cycle, wires);
    }
    if matches!(opened.circuit, Cow::Owned(_)) {
        opened.cycles = cycles(&opened.circuit);
    }
    opened
}
