//! On random SCL programs that are accepted, every admissible schedule gives the outputs that `simulate` prints.
//!
//! `CAUSEWAY_SCL_PROGRAMS` sets how many programs are tried.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::generator::{BOOLEANS, INPUTS, NAMES, Program};
use crate::schedules::State;
use crate::support::binary::Saved;
use crate::support::trace::Instant;
use crate::support::{assert_all, ensure};

const INSTANTS: usize = 8;

#[derive(Default, Debug)]
struct Tally {
    refused: u64,
    /// Accepted programs in which some schedule was not admissible.
    ordered: u64,
}

fn listed(values: &[i32], variables: std::ops::Range<usize>) -> Vec<String> {
    let shown = |index: usize| match index < BOOLEANS {
        true => (values[index] == 1).then(|| NAMES[index].to_owned()),
        false => Some(format!("{}({})", NAMES[index], values[index])),
    };
    variables.filter_map(shown).collect()
}

fn compare(program: &Program, seed: u64, tally: &mut Tally) -> Result<(), String> {
    let saved = Saved::named("random.scl", &program.text)?;
    let report = saved.check()?;
    let verdict = report.units.first().map_or("", |unit| unit.verdict.as_str());
    if matches!(verdict, "non-constructive" | "unknown") && !report.has_code("internal-error") {
        tally.refused += 1;
        return Ok(());
    }
    report.with_verdict("accepted")?;
    let mut random = SmallRng::seed_from_u64(!seed);
    let (mut state, mut expected, mut is_ordered) = (State::initial(vec![0; program.variables]), Vec::new(), false);
    for instant in 1..=INSTANTS {
        state.values[..INPUTS].fill_with(|| random.random_range(0..2));
        let (ends, has_pruned) = state.react(&program.code);
        is_ordered |= has_pruned;
        ensure(ends.len() == 1, || format!("the schedules of instant {instant} end in {} ways", ends.len()))?;
        state = ends.into_iter().next().ok_or("no schedule")?;
        ensure(!state.has_conflict, || format!("two writes conflict in instant {instant}"))?;
        let outputs = listed(&state.values, INPUTS..NAMES.len());
        expected.push(Instant::new(listed(&state.values, 0..INPUTS), Some(outputs)));
    }
    tally.ordered += u64::from(is_ordered);
    saved.reproduce(&expected)
}

#[test]
fn every_admissible_schedule_gives_what_is_simulated() {
    let count = std::env::var("CAUSEWAY_SCL_PROGRAMS").map_or(200, |count| count.parse().unwrap());
    let mut tally = Tally::default();
    assert_all((0..count).map(|seed| {
        let program = Program::new(seed);
        let result = compare(&program, seed, &mut tally).map_err(|mismatch| format!("{mismatch}\n{}", program.text));
        (format!("seed {seed}"), result)
    }));
    println!("{tally:?} of {count}");
    assert!(tally.ordered > count / 10 && tally.refused > count / 10, "too few of one kind: {tally:?}");
}
