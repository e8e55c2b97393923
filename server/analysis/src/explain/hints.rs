//! Small things in the text: the values along failing loops, and each unit's verdict.

use std::collections::BTreeMap;
use std::sync::Arc;

use causeway_circuit::{Role, Value};
use causeway_source::Span;
use causeway_workspace::{File, Unit, Verdict};

use super::time_limit::TimeLimit;
use crate::analysis::Analysis;
use crate::findings::{Examination, Run};

/// Each takes a replay of the whole design.
const MOST_LOOPS: usize = 50;

pub struct ValueHint {
    /// The name or the emission that it follows.
    pub span: Span,
    pub value: Value,
    /// Such as "in instant 2".
    pub when: String,
}

pub struct Lens {
    /// The unit's name.
    pub span: Span,
    pub verdict: Verdict,
    /// It is `unknown` only because the proof is still running.
    pub is_provisional: bool,
    pub title: String,
}

impl Analysis {
    /// Those of the loops that pass through `range`.
    pub fn value_hints(&self, file: &Arc<File>, range: Span) -> Vec<ValueHint> {
        let mut hints = BTreeMap::new();
        for examination in
            self.outcomes_now(file, TimeLimit::Interactive).iter().filter_map(|outcome| outcome.examination.as_deref())
        {
            add_values(examination, range, &mut hints);
        }
        hints.into_values().collect()
    }

    pub fn lenses(&self, file: &Arc<File>) -> Vec<Lens> {
        let units = self.plan_file(file).units.into_iter().filter(|unit| unit.is_reported && unit.span.file == file.id);
        let lens = |unit: Unit| {
            let outcome = unit
                .valid
                .filter(|_| unit.verdict.is_none())
                .map(|valid| self.outcome_now(&valid, TimeLimit::Interactive));
            let verdict = outcome.as_ref().map(|outcome| outcome.verdict).or(unit.verdict).unwrap_or(Verdict::Unknown);
            let is_provisional =
                verdict == Verdict::Unknown && outcome.as_ref().is_some_and(|outcome| !outcome.is_final);
            let failure = outcome.as_ref().and_then(|outcome| {
                Some((outcome.examination.as_deref()?.design.dialect(), outcome.witness.as_ref()?.len()))
            });
            let title = match (verdict, failure) {
                (_, Some((dialect, instants))) => {
                    format!("non-constructive: fails in {} {instants}", dialect.instant())
                }
                (Verdict::Constructive, _) => "constructive: cyclic, but it always settles".to_owned(),
                _ if is_provisional => "checking…".to_owned(),
                _ => verdict.name().to_owned(),
            };
            Lens { span: unit.span, verdict, is_provisional, title }
        };
        units.map(lens).collect()
    }
}

/// The earliest failure speaks for a place.
fn add_values(examination: &Examination, range: Span, hints: &mut BTreeMap<u32, ValueHint>) {
    let (judged, design) = (examination.judged(), &examination.design);
    let mut failing: Vec<_> = judged
        .cycles
        .iter()
        .zip(&examination.results)
        .filter_map(|(cycle, result)| Some((cycle, result.witness()?)))
        .collect();
    failing.retain(|(cycle, _)| judged.sites_on(cycle).any(|site| site.span.overlaps(range)));
    failing.sort_by_key(|(_, witness)| witness.inputs.len());
    for (cycle, witness) in failing.into_iter().take(MOST_LOOPS) {
        let run = Run::new(&judged, witness.clone());
        let when = format!("in {} {}", design.dialect().instant(), run.instants());
        let is_test = |role: Role| matches!(role, Role::Test(_));
        // The other names of a test on the loop are reached by the same wire.
        let entries: Vec<_> =
            judged.sites_on(cycle).filter(|site| is_test(site.role)).map(|site| site.reached).collect();
        let frontier = judged.frontier(&cycle.wires, |_| true);
        let beside = design.sites.iter().filter(|site| {
            is_test(site.role) && (entries.contains(&site.reached) || frontier.binary_search(&site.wire).is_ok())
        });
        let mut shown: Vec<(Span, Value)> = Vec::new();
        for site in judged
            .sites_on(cycle)
            .chain(beside)
            .filter(|site| !is_test(site.role) || run.value(site.reached) != Value::Zero)
        {
            shown.push((site.span, run.value(site.wire.lit())));
            shown.extend(
                design.pins_of(site).iter().map(|pin| (pin.span, run.value(design.signal(pin.signal).wire.lit()))),
            );
        }
        // Of the copies of a place, the one that is stuck tells most.
        shown.sort_by_key(|(_, value)| *value != Value::Bottom);
        for (span, value) in shown.into_iter().filter(|(span, _)| span.overlaps(range)) {
            hints.entry(span.end).or_insert_with(|| ValueHint { span, value, when: when.clone() });
        }
    }
}
