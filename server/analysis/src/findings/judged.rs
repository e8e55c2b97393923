//! A design as the prover sees it.

use std::borrow::Cow;
use std::sync::OnceLock;

use causeway_circuit::{Circuit, Cycle, Design, Emissions, Site, Wire};
use rustc_hash::FxHashMap;

pub struct JudgedDesign<'a> {
    pub design: &'a Design,
    /// The design's circuit, with the loops opened that are waived or cannot be judged.
    pub circuit: Cow<'a, Circuit>,
    pub cycles: Vec<Cycle>,
    /// The sites that lie on a cycle.
    pub sites: FxHashMap<Wire, &'a Site>,
    /// The unit's file, for the commands that messages suggest.
    pub(super) path: Option<&'a str>,
    pub(super) emissions: OnceLock<Emissions>,
}

impl<'a> JudgedDesign<'a> {
    pub fn new(design: &'a Design, circuit: Cow<'a, Circuit>, cycles: Vec<Cycle>) -> JudgedDesign<'a> {
        let mut is_on_cycle = vec![false; circuit.wire_count()];
        cycles.iter().flat_map(|cycle| &cycle.wires).for_each(|wire| is_on_cycle[wire.index()] = true);
        let sites = design.sites.iter().filter(|site| is_on_cycle[site.wire.index()]).map(|site| (site.wire, site));
        JudgedDesign { design, circuit, cycles, sites: sites.collect(), path: None, emissions: OnceLock::new() }
    }
}
