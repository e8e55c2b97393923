//! What to try for a loop that fails. Nothing here is proved, so it says only what the order of the statements shows.

use causeway_circuit::{Cycle, Role, SignalKind, Site, TestKind};

use super::Scene;
use super::knots::waits_outside;
use super::run::Run;

const PROTOCOL: &str = "between threads, initialisations go first, then updates, then reads, and here each waits for another;\n\
    no order works without speculating about what a thread will write;\n\
    move one access into the other thread, or behind a `pause`";

/// What signal versions can do for a loop. The least of its knots counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Prospect {
    /// It waits for no later emission, so the sequential reading leaves it stuck.
    Hopeless,
    Unclear,
    /// A test waits for a later emission, and something waits for another.
    Possible,
    /// The tests wait only for later emissions.
    Good,
}

impl Scene<'_> {
    pub(super) fn prospect(&self, run: &Run, knots: &[Cycle]) -> Prospect {
        let of_knot = |knot: &Cycle| {
            let can_be_split = |site: &Site| {
                let signal = self.design.signal(site.signal);
                let is_valued_input = signal.kind == SignalKind::Input && signal.ready.is_some();
                site.role != Role::Read && signal.kind != SignalKind::InputOutput && !is_valued_input
            };
            let curable = || self.waits(knot).map(|(site, is_later)| is_later && can_be_split(site));
            match (curable().any(|is_curable| is_curable), curable().all(|is_curable| is_curable)) {
                (true, true) => Prospect::Good,
                (true, false) => Prospect::Possible,
                _ if !waits_outside(run, knot) && self.waits(knot).all(|(_, is_later)| !is_later) => Prospect::Hopeless,
                (false, _) => Prospect::Unclear,
            }
        };
        knots.iter().map(of_knot).min().unwrap_or(Prospect::Unclear)
    }

    /// For each test or read on a cycle and each emission there that it waits for, whether that one comes later.
    pub(crate) fn waits(&self, cycle: &Cycle) -> impl Iterator<Item = (&Site, bool)> {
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

    pub(super) fn advice(&self, steps: &[&Site], prospect: Prospect) -> String {
        let read = steps.iter().find(|step| step.role == Role::Read).unwrap_or(&steps[0]);
        let name = &read.name;
        if self.design.protocol.is_some() {
            return PROTOCOL.to_owned();
        }
        let remedy = match read.role {
            Role::Drive => return "the loop may hold its old value or oscillate; put a register in it, or, if it is meant, a `causeway: allow` comment on one of its lines".to_owned(),
            Role::Read => format!("a signal has one value in an instant; `pre(?{name})` is the value that it had before"),
            Role::Test(TestKind::StrongAbort) => {
                format!("a strong abort tests `{name}` before its body runs; `weak abort` lets the body finish the instant")
            }
            _ => format!("`pre({name})` tests the instant before, and never waits"),
        };
        let command = self.path.map(|path| format!(":\ncauseway fix {} --diff", shell_word(path))).unwrap_or_default();
        match prospect {
            Prospect::Hopeless => format!("threads wait for each other, which signal versions cannot cure;\n{remedy}"),
            Prospect::Unclear => remedy,
            Prospect::Good if read.role != Role::Test(TestKind::StrongAbort) => {
                format!("the emission comes after the test, so a signal version can cure this{command}")
            }
            _ => format!("{remedy};\nor, as an emission comes after its test, a signal version may cure this{command}"),
        }
    }
}

fn shell_word(path: &str) -> String {
    if path.chars().all(|letter| letter.is_alphanumeric() || "._-/".contains(letter)) {
        if path.starts_with('-') { format!("./{path}") } else { path.to_owned() }
    } else {
        format!("'{}'", path.replace('\'', r"'\''"))
    }
}
