//! The fixes `versions` and `acyclic` on random programs, judged by the reference interpreter.
//!
//! `CAUSEWAY_PROGRAMS` sets how many there are of each kind, and `CAUSEWAY_SEED` the seed of the first.

use std::collections::BTreeMap;

use crate::generator;
use crate::random::setting;
use crate::support::binary::Saved;
use crate::support::interpreter::{self, Program};
use crate::support::{assert_all, ensure, families};

const USUAL_COUNT: u64 = 200;
/// Shrinking is slow, and one fault shows in many programs.
const MOST_MISMATCHES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Invalid,
    AlreadyAcyclic,
    CyclesRemoved,
    CyclesKept,
    Cured,
    Incurable,
}

/// Odd seeds put statements on lines of their own, with numbered comments.
fn laid_out(source: &str, seed: u64) -> String {
    if seed.is_multiple_of(2) {
        return source.to_owned();
    }
    let breaks = [("; ", ";\n"), (" then ", " then\n"), (" in ", " in\n"), (" end ", "\nend "), (" || ", "\n||\n")];
    let text = breaks.iter().fold(source.to_owned(), |text, (old, new)| text.replace(old, new));
    let line = |(number, line): (usize, &str)| match number % 3 {
        0 => format!("{line} % note {number}\n"),
        _ => format!("{line}\n"),
    };
    text.lines().enumerate().map(line).collect()
}

fn comments(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| Some(line.split_once('%')?.1)).filter(|text| text.starts_with(" note")).collect()
}

fn judge_result(source: &str, reading: &Program, fixed: &str, verdict: &str) -> Result<(), String> {
    let judge = || {
        let result = interpreter::parse(fixed)?;
        ensure(result.first_failure().is_none(), || "the result can fail".into())?;
        reading.difference_from(&result).map_or(Ok(()), |run| Err(format!("the result differs after {run:?}")))?;
        ensure(comments(source) == comments(fixed), || "the comments have changed".into())?;
        Saved::new(fixed)?.check()?.with_verdict(verdict).map(drop)
    };
    judge().map_err(|mismatch| format!("{mismatch}\n{fixed}"))
}

fn judge(source: &str) -> Result<Fate, String> {
    let Some(program) = interpreter::parse(source).ok().filter(|program| !program.has_instantaneous_loop()) else {
        return Ok(Fate::Invalid);
    };
    let saved = Saved::new(source)?;
    let versions = saved.fix("versions")?;
    if program.first_failure().is_some() {
        let reading = program.read_sequentially();
        return match (versions, reading.first_failure()) {
            (Ok(fixed), None) => judge_result(source, &reading, &fixed, "accepted").map(|()| Fate::Cured),
            (Ok(fixed), Some(_)) => Err(format!("fixed, though the sequential reading fails\n{fixed}")),
            (Err(reason), None) => Err(format!("declined: {reason}")),
            (Err(_), Some(_)) => Ok(Fate::Incurable),
        };
    }
    ensure(versions.as_deref() == Ok(source), || format!("a correct program became {versions:?}"))?;
    match saved.fix("acyclic")? {
        Ok(fixed) if fixed == source => saved.check()?.with_verdict("acyclic").map(|_| Fate::AlreadyAcyclic),
        Ok(fixed) => judge_result(source, &program, &fixed, "acyclic").map(|()| Fate::CyclesRemoved),
        Err(_) => Ok(Fate::CyclesKept),
    }
}

fn fix_programs(has_data: bool) -> Result<(), String> {
    let (first_seed, count) = (setting("CAUSEWAY_SEED", 0)?, setting("CAUSEWAY_PROGRAMS", USUAL_COUNT)?);
    let mut tally = BTreeMap::new();
    let mut mismatches = 0;
    assert_all((0..count).map(|index| first_seed.wrapping_add(index)).map_while(|seed| {
        (mismatches < MOST_MISMATCHES).then_some(())?;
        let (shape, attempt) = (generator::program(seed, has_data), |source: &str| judge(&laid_out(source, seed)));
        let result = attempt(&shape.text()).map(|fate| *tally.entry(fate).or_insert(0) += 1).map_err(|original| {
            mismatches += 1;
            let smallest = shape.shrunk(|source| attempt(source).is_err()).text();
            format!("{}\n{}", attempt(&smallest).err().unwrap_or(original), laid_out(&smallest, seed))
        });
        Some((format!("seed {seed}"), result))
    }));
    println!("{tally:?}");
    // A short run, such as the replay of one seed, says nothing about the mix.
    if count >= USUAL_COUNT {
        let total = |fate| tally.get(&fate).copied().unwrap_or(0);
        assert!(total(Fate::Cured) * 10 >= count && total(Fate::Incurable) > 0, "a poor mix: {tally:?}");
        assert!(total(Fate::CyclesRemoved) > 9 * total(Fate::CyclesKept), "too many cycles are kept: {tally:?}");
    }
    Ok(())
}

#[test]
fn pure_programs_are_fixed_as_the_interpreter_reads_them() -> Result<(), String> {
    fix_programs(false)
}

#[test]
fn programs_with_data_are_fixed_as_the_interpreter_reads_them() -> Result<(), String> {
    fix_programs(true)
}

#[test]
fn a_token_ring_loses_its_cycle() -> Result<(), String> {
    let ring = Saved::new(&families::ring(10))?;
    let fixed = Saved::new(&ring.fix("acyclic")??)?;
    fixed.check()?.with_verdict("acyclic")?;
    let requests = |instant: usize| (0..10).filter(move |station| (instant * 37) >> station & 1 == 1);
    let run: Vec<Vec<String>> =
        (0..60).map(|instant| requests(instant).map(|station| format!("Request{station}")).collect()).collect();
    fixed.reproduce(&crate::support::binary::simulate(&ring.path, None, &run)?)
}
