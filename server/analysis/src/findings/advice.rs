//! What to try for a loop that fails. Nothing here is proved, so it says only what the order of the statements shows.

use causeway_circuit::{Curable, Cycle, Role, SignalKind, Site};

use super::judged::JudgedDesign;
use super::knots::waits_outside;
use super::run::Run;

impl JudgedDesign<'_> {
    pub(super) fn curable(&self, run: &Run, knots: &[Cycle]) -> Curable {
        let of_knot = |knot: &Cycle| {
            let can_be_split = |site: &Site| {
                let signal = self.design.signal(site.signal);
                let is_valued_input = signal.kind == SignalKind::Input && signal.ready.is_some();
                site.role != Role::Read && signal.kind != SignalKind::InputOutput && !is_valued_input
            };
            let curable = || self.waits(knot).map(|(site, is_later)| is_later && can_be_split(site));
            match (curable().any(|is_curable| is_curable), curable().all(|is_curable| is_curable)) {
                (true, true) => Curable::Yes,
                (true, false) => Curable::Perhaps,
                _ if !waits_outside(run, knot) && self.waits(knot).all(|(_, is_later)| !is_later) => Curable::No,
                (false, _) => Curable::Unclear,
            }
        };
        knots.iter().map(of_knot).min().unwrap_or(Curable::Unclear)
    }

    /// For each test or read on a cycle and each emission there that it waits for, whether that one comes later.
    pub fn waits(&self, cycle: &Cycle) -> impl Iterator<Item = (&Site, bool)> {
        let design = self.design;
        let readers = self.sites_on(cycle).filter(|site| site.role.is_reading());
        readers.flat_map(move |site| {
            let position = design.sites.element_offset(site).unwrap_or_default();
            let emissions = self.emissions.get_or_init(|| design.emissions()).of(site.signal);
            let awaited = emissions.filter(move |&emission| {
                cycle.contains(design.sites[emission].wire) || cycle.contains(design.value_wire(emission))
            });
            awaited.map(move |emission| (site, design.standing(position, emission).is_later))
        })
    }

    pub(super) fn advice(&self, steps: &[&Site], curable: Curable) -> String {
        let command = self.path.map(|path| format!(":\ncauseway fix {} --diff", shell_word(path))).unwrap_or_default();
        self.design.wording.advice(self.design, steps, curable, &command)
    }
}

fn shell_word(path: &str) -> String {
    if path.chars().all(|letter| letter.is_alphanumeric() || "._-/".contains(letter)) {
        if path.starts_with('-') { format!("./{path}") } else { path.to_owned() }
    } else {
        format!("'{}'", path.replace('\'', r"'\''"))
    }
}
