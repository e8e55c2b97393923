//! When a loop settles, what breaks a safe one, and how long it takes.

use causeway_circuit::{Dialect, Role, Wire};
use causeway_prove::{Cover, CoverQuestion, Outcome, Scope, settling_cover, settling_time};
use causeway_source::{counted, list, quoted};
use rustc_hash::FxHashSet;

use super::explainer::Explainer;
use super::facts::{Fact, around, level_words, signal_name};
use super::page::Page;
use crate::findings::{GoalResult, Run, established, name_ranges};

const MOST_CUBES_SHOWN: usize = 6;
/// More are sought than are shown, since many may be told in one sentence.
const MOST_CUBES: usize = 200;

impl Explainer<'_> {
    pub(super) fn conditions(&self, page: &mut Page, cycle: usize) {
        let (judged, dialect) = (self.judged, self.judged.design.dialect());
        let twins = self.twins(cycle);
        let mut wires: Vec<Wire> = twins.iter().flat_map(|&twin| &judged.cycles[twin].wires).copied().collect();
        wires.sort_unstable();
        let is_safe = twins.iter().all(|&twin| matches!(self.results[twin], GoalResult::Prover(Outcome::Holds(_))));
        let name = quoted(&self.focus.name);
        let gravest = twins
            .iter()
            .map(|&twin| &self.results[twin])
            .find(|result| !matches!(result, GoalResult::Prover(Outcome::Holds(_))));
        match gravest {
            _ if self.results[cycle].witness().is_some() => {}
            None => page.paragraph(format!(
                "{}: it settles in every reachable state.",
                page.strong(&format!("{name} is on a safe loop"))
            )),
            Some(GoalResult::Prover(Outcome::Unknown { safe_instants })) => {
                let found = match self.is_proving {
                    true => "the proof is still running".to_owned(),
                    false => established(*safe_instants, dialect),
                };
                return page.paragraph(format!(
                    "{}: {found}.",
                    page.strong(&format!("{name} is on a loop that is not determined yet"))
                ));
            }
            Some(GoalResult::BeyondCut(cut)) => {
                let place = page.place(*cut);
                return page.paragraph(format!(
                    "{name} is on a loop that is not determined: the jump on {place} may be taken any number of times."
                ));
            }
            Some(GoalResult::Unobserved) => page.paragraph(format!(
                "{name} is on a loop that may not settle, but the outputs and the state always do."
            )),
            Some(_) => page.paragraph(format!(
                "{name} is on a loop whose fate is not determined: it hangs on another loop or an unknown cell."
            )),
        }

        let facts = around(judged, page, &twins.iter().map(|&twin| &judged.cycles[twin]).collect::<Vec<_>>(), &wires);
        let lits: Vec<_> = facts.iter().map(|fact| fact.lits.clone()).collect();
        let cover = |scope: Scope, most: usize| {
            let question = CoverQuestion {
                circuit: &judged.circuit,
                cycles: &judged.cycles,
                wires: &wires,
                facts: &lits,
                scope,
                most,
            };
            let mut cover = settling_cover(&question, self.cache, &(self.budget)());
            cover.cubes.sort_by_cached_key(|cube| (cube.len(), cube_text(cube, &facts)));
            cover.cubes.dedup_by_key(|cube| cube_text(cube, &facts));
            cover
        };
        let breakers = is_safe.then(|| cover(Scope::Reachable, MOST_CUBES));
        if let Some(breakers) = &breakers {
            self.what_breaks_it(page, breakers, &facts);
        }
        match dialect {
            // Most combinations of a program's control states mean nothing.
            Dialect::Program if is_safe => {}
            Dialect::Program => write_cover(page, &cover(Scope::Reachable, MOST_CUBES_SHOWN + 1), &facts),
            Dialect::Circuit => {
                let all = cover(Scope::AllValues, MOST_CUBES_SHOWN + 1);
                if breakers.is_none_or(|breakers| breakers.cubes != all.cubes || !all.is_complete) {
                    write_cover(page, &all, &facts);
                }
                if is_safe {
                    self.delay(page, &wires);
                }
            }
        }
    }

    /// The copies of a loop for the different ways of getting there, itself included.
    fn twins(&self, cycle: usize) -> Vec<usize> {
        let places =
            |cycle: usize| self.judged.sites_on(&self.judged.cycles[cycle]).map(|site| (site.span, site.instance));
        let own: FxHashSet<_> = places(cycle).collect();
        let is_twin = |&other: &usize| {
            self.judged.design.dialect() == Dialect::Program && places(other).any(|place| own.contains(&place))
        };
        [cycle]
            .into_iter()
            .chain((0..self.judged.cycles.len()).filter(|&other| other != cycle).filter(is_twin))
            .collect()
    }

    fn what_breaks_it(&self, page: &mut Page, cover: &Cover, facts: &[Fact]) {
        let levels: Option<Vec<_>> =
            cover.cubes.iter().map(|cube| if let [only] = cube[..] { facts[only].level } else { None }).collect();
        let sentence = match (levels.as_deref(), &cover.cubes[..]) {
            _ if !cover.is_complete => return write_cover(page, cover, facts),
            (_, []) => "it never runs".to_owned(),
            (_, [only]) if only.is_empty() => "a constant".to_owned(),
            (_, [only]) => format!("it is always the case that {}", cube_text(only, facts)),
            (Some(&[(one, _), (other, _)]), _) if one == other => {
                format!("{}, with either value", signal_name(self.judged, one))
            }
            (Some(levels @ &[(_, value), ..]), _) if levels.iter().all(|(_, other)| *other == value) => {
                let names = name_ranges(levels.iter().map(|&(signal, _)| signal_name(self.judged, signal)).collect());
                format!(
                    "one of {} is always {}",
                    list(names, MOST_CUBES_SHOWN),
                    level_words(self.judged.design, levels[0].0, value)
                )
            }
            _ => {
                page.paragraph("What breaks it: one of these always holds.");
                return write_cubes(page, cover, facts);
            }
        };
        page.paragraph(format!("What breaks it: {sentence}."));
    }

    fn delay(&self, page: &mut Page, wires: &[Wire]) {
        let (judged, design) = (self.judged, self.judged.design);
        let stays_inside = |site| {
            let nets = design.pins_of(site).iter().map(|pin| pin.signal).chain([site.signal]);
            nets.into_iter().all(|net| design.signal(net).instance == site.instance)
        };
        let gates: FxHashSet<Wire> = design
            .sites
            .iter()
            .filter(|site| site.role == Role::Drive && stays_inside(site))
            .map(|site| site.wire)
            .collect();
        let Some(time) = settling_time(
            &judged.circuit,
            &judged.cycles,
            wires,
            &|wire| gates.contains(&wire),
            self.cache,
            &(self.budget)(),
        ) else {
            return page.paragraph("Its settling time is not determined.");
        };
        let run = Run::new(judged, time.witness);
        let delays = page.strong(&counted(time.delays, "gate delay"));
        page.paragraph(format!(
            "It settles within {delays}, false paths excluded, and takes that long {}.",
            run.all_levels(wires)
        ));
    }
}

fn write_cover(page: &mut Page, cover: &Cover, facts: &[Fact]) {
    match (&cover.cubes[..], cover.is_complete) {
        ([], true) => page.paragraph("The loop never settles."),
        ([], false) => page.paragraph("When the loop settles is not determined."),
        ([only], true) if only.is_empty() => page.paragraph("The loop always settles."),
        ([only], true) => page.paragraph(format!("The loop settles exactly when {}.", cube_text(only, facts))),
        (_, is_complete) => {
            page.paragraph(format!(
                "The loop settles {}when one of these holds:",
                if is_complete { "exactly " } else { "" }
            ));
            write_cubes(page, cover, facts);
        }
    }
}

fn write_cubes(page: &mut Page, cover: &Cover, facts: &[Fact]) {
    let rest = match cover.cubes.len().saturating_sub(MOST_CUBES_SHOWN) {
        0 if cover.is_complete => None,
        0 => Some("- … perhaps more; the list is cut short".to_owned()),
        more if cover.is_complete => Some(format!("- … {more} more; the list is cut short")),
        _ => Some("- … more; the list is cut short".to_owned()),
    };
    page.lines(
        cover.cubes.iter().take(MOST_CUBES_SHOWN).map(|cube| format!("- {}", cube_text(cube, facts))).chain(rest),
    );
}

fn cube_text(cube: &[usize], facts: &[Fact]) -> String {
    let mut facts: Vec<&Fact> = cube.iter().map(|&fact| &facts[fact]).collect();
    facts.sort_by_key(|fact| (fact.level.is_none(), fact.level));
    let mut seen = FxHashSet::default();
    list(facts.into_iter().filter(|fact| seen.insert(&fact.text)).map(|fact| fact.text.clone()), 12)
}
