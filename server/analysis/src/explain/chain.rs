//! The chain of reasons from a name that is ⊥ to the loop that is stuck, and once round it.

use causeway_circuit::{InstanceId, Role, Site, Value, cycles_among};
use causeway_source::quoted;

use super::explainer::Explainer;
use super::page::Page;
use crate::findings::Run;

const MOST_STEPS: usize = 8;

impl<'a> Explainer<'a> {
    /// Returns the steps, if there are any.
    pub(super) fn chain(&self, page: &mut Page, run: &Run) -> Vec<&'a Site> {
        let Some((steps, back_to)) = self.steps(run) else { return Vec::new() };
        let line = |position: usize| {
            let next = if position + 1 < steps.len() { position + 1 } else { back_to };
            let closing = if next <= position && steps.len() > 2 {
                format!(" (back to step {})", next + 1)
            } else {
                String::new()
            };
            format!("{}. {}{closing}.", position + 1, self.sentence(page, steps[position], steps[next], steps[0]))
        };
        let mut lines: Vec<String> = (0..steps.len().min(MOST_STEPS)).map(line).collect();
        if steps.len() > MOST_STEPS {
            lines.truncate(MOST_STEPS - 2);
            lines.push(format!(
                "{}. And so on: step {} leads back to step {}.",
                MOST_STEPS - 1,
                steps.len(),
                back_to + 1
            ));
        }
        page.lines(lines);
        steps
    }

    /// With the position of the step that the last one waits for.
    fn steps(&self, run: &Run) -> Option<(Vec<&'a Site>, usize)> {
        let (judged, focus) = (self.judged, self.focus);
        let waiting = focus
            .sites
            .iter()
            .enumerate()
            .filter(|(_, site)| run.is_unsettled(site.wire) && run.value(site.reached) != Value::Zero);
        let (_, &start) = waiting.min_by_key(|(position, site)| {
            let is_emission = site.role.is_writing();
            (
                focus.here.min(*position),
                !judged.sites.contains_key(&site.wire),
                is_emission,
                run.value(site.reached) != Value::One,
            )
        })?;
        let knot = cycles_among(&judged.circuit, [start.wire], |wire| run.is_unsettled(wire)).into_iter().next()?;
        let stuck = judged.design.sites.iter().filter(|site| run.is_unsettled(site.wire));
        let stuck = stuck.map(|site| (site.wire, site)).collect();
        let mut steps = Vec::new();
        let mut entry = start;
        if !knot.contains(start.wire) {
            steps = judged.way(&stuck, start, |wire| run.is_unsettled(wire), |wire| knot.contains(wire));
            entry = steps.pop()?;
        }
        let back_to = steps.len();
        steps.extend(judged.round_trip(&knot, entry));
        Some((steps, back_to))
    }

    fn sentence(&self, page: &Page, site: &Site, awaited: &Site, first: &Site) -> String {
        let judged = self.judged;
        let place = |site: &Site| {
            let mut place = page.place(site.span);
            if site.instance != InstanceId::default() {
                place += &format!(" in {}", judged.instance_path(site.instance));
            }
            if site.after_restart && !first.after_restart { place + " (in the loop's next lap)" } else { place }
        };
        let (name, other) =
            (judged.name_at(site), format!("the {} on {}", judged.design.wording.noun(awaited.role), place(awaited)));
        match site.role {
            Role::Drive => {
                let [name, other] = [site, awaited].map(|site| quoted(&judged.design.full_name(site.signal)));
                format!(
                    "{name} on {} waits for {}",
                    page.place(site.span),
                    if name == other { "itself" } else { &other }
                )
            }
            Role::Test(_) => {
                format!("The {} on {} waits for {name}", judged.design.wording.noun(site.role), place(site))
            }
            Role::Read => format!("The read on {} waits for the value of {name}", place(site)),
            Role::EmitValue if site.span.contains(awaited.span) => {
                format!(
                    "{name} gets its value on {}, but only after {} has been read",
                    place(site),
                    quoted(&format!("{}{}", judged.design.value_mark(awaited.signal), awaited.name))
                )
            }
            Role::Write | Role::Update | Role::Unemit => {
                format!(
                    "The {} of {name} on {} may still run, but waits for {other}",
                    judged.design.wording.noun(site.role),
                    place(site)
                )
            }
            Role::Emit | Role::EmitValue => {
                format!("{name} may still be emitted on {}, but that waits for {other}", place(site))
            }
        }
    }
}
