//! Finds the fewest places at which a delay, or a weak abort, cures the loops that fail.
//!
//! A cure must change a test or a read of each knot, so the search branches on the places of one knot that is left.

use std::collections::{BTreeMap, BTreeSet};

use causeway_analysis::fix::{Declined, Fix, FixKind, FixTarget, failures};
use causeway_circuit::{Role, Site};
use causeway_source::{Span, list, quoted};

use super::program::program;
use crate::rewrite::{Program, Remedied, Remedy};

/// After this many trials, or with more knots than this, places are chosen for all knots at once.
const MOST_TRIALS: usize = 48;
const MOST_KNOTS_SEARCHED: usize = 3;

type Places = BTreeSet<Span>;

struct Search<'a> {
    target: &'a FixTarget<'a>,
    program: Program<'a>,
    remedy: Remedy,
    /// The sites on cycles that the remedy suits.
    candidates: BTreeMap<Span, &'a Site>,
    /// The tests and reads of the loops to cure, or `None` for all.
    scope: Option<Places>,
}

/// Up to `most` equally small cures for the loop through `places`, or else for all. Empty if nothing fails.
pub(super) fn remedies(
    target: &FixTarget,
    remedy: Remedy,
    places: Option<&Places>,
    most: usize,
) -> Result<Vec<Fix>, Declined> {
    let judged = target.examination.judged();
    let mut failing = failures(&judged, &target.examination.results, |_| places.is_none())?;
    failing.retain(|failure| places.is_none_or(|places| !places.is_disjoint(&failure.places)));
    if failing.is_empty() {
        return Ok(Vec::new());
    }
    let program = program(target)?;
    let suited = judged.sites.values().filter(|site| remedy.suits(&program, site));
    let candidates = suited.map(|&site| (site.span, site)).collect();
    let scope = places.map(|_| failing.iter().flat_map(|failure| &failure.places).copied().collect());
    let search = Search { target, program, remedy, candidates, scope };
    let knots: Vec<Places> = failing.into_iter().flat_map(|failure| failure.knots).collect();
    let mut cures = search.smallest(&knots, most);
    if cures.is_empty() {
        cures.push(search.greedy(knots)?);
    }
    let mut fixes: Vec<Fix> = cures.iter().map(|cure| search.fix(cure)).collect::<Result<_, _>>()?;
    fixes.dedup_by(|one, other| one.edits == other.edits);
    Ok(fixes)
}

impl Search<'_> {
    /// The knots that are left once the places are changed, in terms of the old text.
    fn knots_after(&self, chosen: &Places) -> Result<Vec<Places>, Declined> {
        if self.target.budget().is_exhausted() {
            return Err("the time ran out".to_owned());
        }
        let edits = self.remedy.apply(&self.program, chosen)?.edits;
        let (trials, moved) = (self.target.try_edits(&edits)?, edits.mover());
        let known = self.candidates.keys().chain(self.scope.iter().flatten());
        let old: BTreeMap<_, Span> = known.map(|&span| ((span.file, moved(span.file, span.start)), span)).collect();
        let back = |places: &Places| -> Places {
            places.iter().filter_map(|span| old.get(&(span.file, span.start))).copied().collect()
        };
        let matters = |places: &Places| self.scope.as_ref().is_none_or(|scope| !scope.is_disjoint(&back(places)));
        let after = &trials.first().ok_or("the unit is gone")?.after;
        let left = failures(&after.judged(), &after.results, matters)?;
        let left = left.iter().filter(|failure| matters(&failure.places));
        Ok(left
            .flat_map(|failure| {
                if failure.knots.is_empty() { vec![Places::new()] } else { failure.knots.iter().map(back).collect() }
            })
            .collect())
    }

    /// Those in the unit's own file come first, since a module elsewhere may have other users.
    fn options(&self, knot: &Places, chosen: &Places) -> impl Iterator<Item = Span> {
        let mut places: Vec<Span> =
            knot.difference(chosen).copied().filter(|place| self.candidates.contains_key(place)).collect();
        places.sort_by_key(|place| place.file != self.target.unit.span.file);
        places.into_iter()
    }

    /// Breadth first. Empty if it gives up.
    fn smallest(&self, knots: &[Places], most: usize) -> Vec<Places> {
        let (mut level, mut tried, mut cures) = (vec![(Places::new(), knots.to_vec())], BTreeSet::new(), Vec::new());
        while !level.is_empty() && cures.is_empty() && knots.len() <= MOST_KNOTS_SEARCHED {
            for (chosen, knots) in std::mem::take(&mut level) {
                let narrowest = knots.iter().min_by_key(|knot| self.options(knot, &chosen).count());
                for place in narrowest.into_iter().flat_map(|knot| self.options(knot, &chosen)) {
                    let more: Places = chosen.iter().copied().chain([place]).collect();
                    if cures.len() < most && tried.len() < MOST_TRIALS && tried.insert(more.clone()) {
                        match self.knots_after(&more) {
                            Ok(left) if left.is_empty() => cures.push(more),
                            Ok(left) => level.push((more, left)),
                            Err(_) => {}
                        }
                    }
                }
            }
        }
        cures
    }

    /// Takes one place of every knot in each round, and in the end drops those that turn out not to be needed.
    fn greedy(&self, mut knots: Vec<Places>) -> Result<Places, Declined> {
        let mut chosen = Places::new();
        while !knots.is_empty() {
            let mut round = Places::new();
            for knot in &knots {
                if knot.is_disjoint(&round) {
                    let place = self.options(knot, &chosen).next().ok_or(match self.remedy {
                        Remedy::Delay => "a loop has no test or read that can be delayed",
                        Remedy::WeakAbort => "a loop would still fail if its aborts were weak",
                    })?;
                    round.insert(place);
                }
            }
            chosen.extend(round);
            knots = self.knots_after(&chosen)?;
        }
        for place in if chosen.len() <= MOST_TRIALS / 2 { chosen.clone() } else { Places::new() } {
            chosen.remove(&place);
            if !self.knots_after(&chosen).is_ok_and(|left| left.is_empty()) {
                chosen.insert(place);
            }
        }
        Ok(chosen)
    }

    fn fix(&self, cure: &Places) -> Result<Fix, Declined> {
        let Remedied { edits, initial_values } = self.remedy.apply(&self.program, cure)?;
        let sites = || cure.iter().filter_map(|place| self.candidates.get(place));
        if self.remedy == Remedy::WeakAbort {
            let names = list(sites().map(|site| quoted(&site.name)).collect::<BTreeSet<_>>(), 3);
            let title = format!("Make the abort on {names} weak, so that its body finishes the instant");
            return Ok(Fix { kind: FixKind::WeakAbort, title, edits });
        }
        let change = |site: &&Site| {
            let mark = if site.role == Role::Read { "?" } else { "" };
            format!("`pre({mark}{})` {}", site.name, self.target.whereabouts(site.span))
        };
        let mut title = format!("Use {}, a delay of one instant", list(sites().map(change), 3));
        let start = |(name, value): (&String, &Option<&str>)| match value {
            Some(value) => format!("`{name}` starts at {value}"),
            None => format!("you must give `{name}` an initial value"),
        };
        if !initial_values.is_empty() {
            title += &format!(" ({})", list(initial_values.iter().map(start), 3));
        }
        Ok(Fix { kind: FixKind::Delay, title, edits })
    }
}
