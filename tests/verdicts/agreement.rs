//! Compares the binary with the reference interpreter on one program.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::support::binary::Saved;
use crate::support::ensure;
use crate::support::interpreter::Program;

const TRACE_LENGTH: usize = 10;

/// The verdict on which both agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreed {
    InstantaneousLoop,
    Acyclic,
    Constructive,
    FailsAtOnce,
    FailsLater,
}

/// The seed chooses the inputs that are simulated.
pub fn compare(source: &str, program: &Program, seed: u64) -> Result<Agreed, String> {
    let saved = Saved::new(source)?;
    let report = saved.check()?;
    // The semantics leave open whether an instantaneous loop in dead code is an error.
    if program.reaches_instantaneous_loop()
        || (program.has_instantaneous_loop() && report.has_code("instantaneous-loop"))
    {
        report.with_verdict("invalid")?;
        ensure(report.errors().all(|error| error.code == "instantaneous-loop"), || format!("{report:?}"))?;
        return Ok(Agreed::InstantaneousLoop);
    }
    let failure = program.first_failure();
    let witness = report.failing_in(failure)?;
    if failure.is_some() {
        ensure(program.can_fail_at_end_of(witness), || format!("the witness {witness:?} does not fail"))?;
        saved.reproduce(&program.simulate(witness))?;
    }
    saved.reproduce(&program.simulate(&random_inputs(program, seed)))?;
    Ok(match failure {
        Some(1) => Agreed::FailsAtOnce,
        Some(_) => Agreed::FailsLater,
        None if report.with_verdict("acyclic").is_ok() => Agreed::Acyclic,
        None => Agreed::Constructive,
    })
}

fn random_inputs(program: &Program, seed: u64) -> Vec<Vec<String>> {
    let mut random = SmallRng::seed_from_u64(seed);
    let instant = |_| program.inputs.iter().filter(|_| random.random()).map(|input| input.name.to_string()).collect();
    (0..TRACE_LENGTH).map(instant).collect()
}
