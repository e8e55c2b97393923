//! Where threads follow a protocol: what kind of access a place is, what it waits for, and when it is scheduled.

use causeway_circuit::{Role, Site, Turn};
use causeway_source::quoted;

use super::explainer::Explainer;
use super::page::Page;

impl Explainer<'_> {
    pub(super) fn access(&self, page: &mut Page) {
        let (design, focus) = (self.judged.design, self.focus);
        let Some(protocol) = &design.control.protocol else { return };
        let Some(&nearest) = focus.sites[..focus.here].iter().find(|site| site.role != Role::EmitValue) else { return };
        let position = |site: &Site| design.sites.element_offset(site).unwrap_or_default();
        let copies =
            focus.sites[..focus.here].iter().filter(|site| (site.span, site.role) == (nearest.span, nearest.role));
        let copies: Vec<&Site> = copies.copied().collect();
        let is_awaited = |other: &&&Site| {
            let mut same = copies.iter().filter(|copy| copy.signal == other.signal);
            same.any(|copy| design.waits_for(position(copy), position(other)))
        };
        let awaited: Vec<&&Site> = focus.sites.iter().filter(is_awaited).collect();

        let kind = match design.turn(position(nearest)) {
            Turn::Unemit | Turn::Initialise => "An initialisation",
            Turn::Update => "An update",
            Turn::Read => "A read",
        };
        let group = |noun: &str, turns: &[Turn]| {
            let spans: Vec<_> = awaited
                .iter()
                .filter(|site| turns.contains(&design.turn(position(site))))
                .map(|site| site.span)
                .collect();
            let plural = if spans.iter().all(|span| Some(span) == spans.first()) { "" } else { "s" };
            (!spans.is_empty()).then(|| format!("the concurrent {noun}{plural} on {}", self.places(page, spans)))
        };
        let groups = [group("initialisation", &[Turn::Unemit, Turn::Initialise]), group("update", &[Turn::Update])];
        let waits = match groups.into_iter().flatten().collect::<Vec<_>>().join(" and ") {
            groups if groups.is_empty() => "no concurrent access".to_owned(),
            groups => groups,
        };
        let priority = match (self.judged.cycles.is_empty() && design.claims.waivers.is_empty())
            .then(|| protocol.priorities(&design.circuit))
        {
            Some(priorities) => {
                let highest = copies.iter().map(|site| design.priority_at(site, &priorities)).max().unwrap_or(0);
                format!("Its priority in the static schedule is {highest}; higher ones run first.")
            }
            None => "The unit has a cycle of dependencies, so there is no static schedule.".to_owned(),
        };
        let heading = page.strong(&format!("{kind} of {}", quoted(&focus.name)));
        page.paragraph(format!("{heading}: it waits for {waits}. {priority}"));
    }
}
