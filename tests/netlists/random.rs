//! Random netlists against exhaustive simulation.

use std::sync::LazyLock;

use crate::generator::Sample;
use crate::support::binary::{self, Saved};
use crate::support::{abc, assert_all, ensure};

/// Few samples fail after the first cycle, so more of those are picked out.
static SEEDS: LazyLock<Vec<u64>> = LazyLock::new(|| {
    let late = (300..10_000).filter(|&seed| Sample::new(seed).machine.first_failure() > Some(1));
    (0..300).chain(late.take(40)).collect()
});

fn for_each_sample(stride: usize, compare: impl Fn(&Sample, &Saved, Option<usize>) -> Result<(), String>) {
    assert_all(SEEDS.iter().step_by(stride).map(|&seed| {
        let sample = Sample::new(seed);
        let result =
            compare(&sample, &Saved::named(sample.file, &sample.text).unwrap(), sample.machine.first_failure());
        (format!("seed {seed}"), result.map_err(|mismatch| format!("{mismatch}\n{:?}\n{}", sample.flags, sample.text)))
    }));
}

#[test]
fn the_samples_pass_and_fail_early_and_late() {
    let failures: Vec<_> = SEEDS.iter().map(|&seed| Sample::new(seed).machine.first_failure()).collect();
    for (outcome, least) in [(None, 50), (Some(1), 50), (Some(2), 20), (Some(3), 1)] {
        assert!(failures.iter().filter(|&&failure| failure == outcome).count() >= least, "{outcome:?} is rare");
    }
}

#[test]
fn verdicts_and_witnesses_agree() {
    for_each_sample(1, |sample, saved, failure| {
        let report = binary::check_with(&saved.path, &sample.flags)?;
        let bit = |name: &String| 1 << sample.names.iter().position(|net| net == name).unwrap();
        let run: Vec<usize> = report.failing_in(failure)?.iter().map(|ones| ones.iter().map(bit).sum()).collect();
        ensure(sample.machine.can_fail_on(&run) == failure.is_some(), || format!("{run:?} does not fail"))
    });
}

#[test]
fn exported_blif_fails_in_the_same_instant() {
    for_each_sample(1, |sample, saved, failure| {
        let flat = binary::export(&saved.path, &sample.flags, "flat.blif")?;
        binary::check_with(&flat.path, &sample.flags[2..])?.failing_in(failure).map(drop)
    });
}

#[test]
fn abc_agrees_on_the_exported_aiger() {
    if abc::is_installed("`pdr` on random netlists") {
        for_each_sample(3, |sample, saved, failure| {
            let fails = abc::can_fail(&binary::export(&saved.path, &sample.flags, "safety.aig")?.path)?;
            ensure(fails == failure.is_some(), || format!("ABC finds a failure: {fails}"))
        });
    }
}
