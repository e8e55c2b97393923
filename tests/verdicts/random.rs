//! The binary against the reference interpreter, on random programs.
//!
//! `CAUSEWAY_PROGRAMS` sets how many there are of each kind, and `CAUSEWAY_SEED` the seed of the first.

use std::collections::BTreeMap;
use std::env;

use crate::agreement::{Agreed, compare};
use crate::generator;
use crate::support::{assert_all, interpreter};

const USUAL_COUNT: u64 = 400;
/// Shrinking is slow, and one fault shows in many programs.
const MOST_MISMATCHES: usize = 8;
const LEAST_PERCENTAGES: [(Agreed, u64); 5] = [
    (Agreed::InstantaneousLoop, 1),
    (Agreed::Acyclic, 15),
    (Agreed::Constructive, 4),
    (Agreed::FailsAtOnce, 8),
    (Agreed::FailsLater, 8),
];

pub fn setting(name: &str, default: u64) -> Result<u64, String> {
    env::var(name).map_or(Ok(default), |text| text.parse().map_err(|_| format!("{name} must be a whole number")))
}

fn compare_programs(has_data: bool) -> Result<(), String> {
    let (first_seed, count) = (setting("CAUSEWAY_SEED", 0)?, setting("CAUSEWAY_PROGRAMS", USUAL_COUNT)?);
    let mut tally = BTreeMap::new();
    let mut mismatches = 0;
    assert_all((0..count).map(|index| first_seed.wrapping_add(index)).map_while(|seed| {
        (mismatches < MOST_MISMATCHES).then_some(())?;
        let result = compare_one(seed, has_data).map(|agreed| *tally.entry(agreed).or_insert(0) += 1);
        mismatches += usize::from(result.is_err());
        Some((format!("seed {seed}"), result))
    }));
    println!("{tally:?}");
    // A short run, such as the replay of one seed, says nothing about the mix.
    for (agreed, percentage) in LEAST_PERCENTAGES.into_iter().filter(|_| count >= USUAL_COUNT) {
        assert!(tally.get(&agreed).unwrap_or(&0) * 100 >= count * percentage, "too few are {agreed:?}: {tally:?}");
    }
    Ok(())
}

fn compare_one(seed: u64, has_data: bool) -> Result<Agreed, String> {
    let shape = generator::program(seed, has_data);
    let attempt = |source: &str| interpreter::parse(source).map(|program| compare(source, &program, seed));
    attempt(&shape.text())?.map_err(|original| {
        // Each step towards a smaller undecided program would wait for the time limit.
        if original.contains("undecided") {
            return format!("{original}\n{}", shape.text());
        }
        let smallest = shape.shrunk(|source| matches!(attempt(source), Ok(Err(_)))).text();
        format!("{}\n{smallest}", attempt(&smallest).flatten().err().unwrap_or(original))
    })
}

#[test]
fn pure_programs_agree_with_the_interpreter() -> Result<(), String> {
    compare_programs(false)
}

#[test]
fn programs_with_data_agree_with_the_interpreter() -> Result<(), String> {
    compare_programs(true)
}
