//! What the patterns of a `case` say about each other.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::rtlil::{Bit, Bits, Case};

/// How many patterns may be looked at to show that a `case` is complete.
const COVER_WORK: usize = 2_000_000;

fn is_constant(pattern: &[Bit]) -> bool {
    pattern.iter().all(|bit| bit.net().is_none())
}

fn overlap(one: &[Bit], other: &[Bit]) -> bool {
    one.iter().zip(other).all(|(left, right)| left == right || *left == Bit::Any || *right == Bit::Any)
}

/// Runs of cases of which no two can match together, so that none has to wait for the tests before it.
pub(super) fn exclusive_runs(cases: &[Case]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let (mut exact, mut loose, mut is_open) = (FxHashSet::<&Bits>::default(), Vec::<&Bits>::new(), false);
    for (position, case) in cases.iter().enumerate() {
        let is_new = |pattern: &Bits| {
            let meets_exact = match pattern.contains(&Bit::Any) {
                true => exact.iter().any(|known| overlap(known, pattern)),
                false => exact.contains(pattern),
            };
            !meets_exact && !loose.iter().any(|known| overlap(known, pattern))
        };
        let is_plain = case.patterns.iter().all(|pattern| is_constant(pattern));
        match runs.last_mut().filter(|_| is_open && is_plain && case.patterns.iter().all(is_new)) {
            Some(run) => run.end += 1,
            None => {
                runs.push(position..position + 1);
                exact.clear();
                loose.clear();
            }
        }
        is_open = is_plain;
        for pattern in &case.patterns {
            if pattern.contains(&Bit::Any) { loose.push(pattern) } else { exact.extend([pattern]) }
        }
    }
    runs
}

/// Whether some pattern matches, whatever the selector's nets are.
pub(super) fn is_complete(selector: &[Bit], cases: &[Case]) -> bool {
    let can_match = |pattern: &&Bits| {
        let fits = |(bit, wanted): (&Bit, &Bit)| {
            *wanted == Bit::Any || wanted.constant().is_some() && (bit.net().is_some() || bit == wanted)
        };
        pattern.len() == selector.len() && selector.iter().zip(*pattern).all(fits)
    };
    let patterns: Vec<&Bits> = cases.iter().flat_map(|case| &case.patterns).filter(can_match).collect();
    let open: Vec<usize> = (0..selector.len()).filter(|&position| selector[position].net().is_some()).collect();
    covers(&patterns, &open, &mut COVER_WORK.clone())
}

fn covers(patterns: &[&Bits], open: &[usize], work: &mut usize) -> bool {
    *work = work.saturating_sub(patterns.len());
    if patterns.iter().any(|pattern| open.iter().all(|&position| pattern[position] == Bit::Any)) {
        return true;
    }
    let Some((&position, rest)) = open.split_first().filter(|_| *work > 0 && !patterns.is_empty()) else {
        return false;
    };
    let is_tested = patterns.iter().any(|pattern| pattern[position] != Bit::Any);
    [Bit::Zero, Bit::One].into_iter().take(1 + usize::from(is_tested)).all(|refuted| {
        let left: Vec<&Bits> = patterns.iter().copied().filter(|pattern| pattern[position] != refuted).collect();
        covers(&left, rest, work)
    })
}
