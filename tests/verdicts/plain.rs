//! Random pure programs read as SCEst, and turned into plain Esterel.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::generator;
use crate::random::setting;
use crate::support::binary::{Saved, simulate};
use crate::support::{assert_all, ensure, interpreter};

fn seeds() -> Result<std::ops::Range<u64>, String> {
    let first = setting("CAUSEWAY_SEED", 0)?;
    Ok(first..first + setting("CAUSEWAY_PROGRAMS", 150)?)
}

fn valid_program(seed: u64) -> Option<(String, interpreter::Program)> {
    let source = generator::program(seed, false).text();
    let program = interpreter::parse(&source).ok().filter(|program| !program.has_instantaneous_loop())?;
    Some((source, program))
}

#[test]
fn scest_and_its_esterel_have_the_sequential_reading() -> Result<(), String> {
    let judge = |source: &str, program: interpreter::Program| {
        let (reading, saved) = (program.read_sequentially(), Saved::named("random.scest", source)?);
        let is_sound = reading.first_failure().is_none();
        saved.check()?.with_verdict(if is_sound { "accepted" } else { "non-constructive" })?;
        let plain = saved.fix("versions")?;
        ensure(plain.is_ok() == is_sound, || format!("the fix gives {plain:?}"))?;
        let Ok(plain) = plain else { return Ok(()) };
        let result = interpreter::parse(&plain)?;
        ensure(result.first_failure().is_none() && reading.difference_from(&result).is_none(), || plain.clone())
    };
    assert_all(seeds()?.filter_map(valid_program).map(|(source, program)| {
        let result = judge(&source, program);
        (source, result)
    }));
    Ok(())
}

#[test]
fn unemit_is_removed_and_the_outputs_stay() -> Result<(), String> {
    let (mut converted, mut declined) = (0, 0);
    let mut judge = |source: &str, random: &mut SmallRng| {
        let saved = Saved::named("random.scest", source)?;
        if saved.check()?.with_verdict("accepted").is_err() {
            return Ok(());
        }
        let Ok(plain) = saved.fix("versions")?.inspect_err(|reason| println!("{reason}{source}")) else {
            declined += 1;
            return Ok(());
        };
        converted += 1;
        let instant = |_| ["I", "J"].into_iter().filter(|_| random.random()).map(str::to_owned).collect();
        let trace = simulate(&saved.path, None, &(0..24).map(instant).collect::<Vec<Vec<String>>>())?;
        Saved::new(&plain)?.reproduce(&trace).map_err(|mismatch| format!("{mismatch}\n{plain}"))
    };
    assert_all(seeds()?.filter_map(|seed| {
        let (random, (source, _)) = (&mut SmallRng::seed_from_u64(seed), valid_program(seed)?);
        let mut withdrawing = |word| if word == "emit" && random.random_ratio(1, 3) { "unemit" } else { word };
        let source = source.split(' ').map(&mut withdrawing).collect::<Vec<_>>().join(" ");
        source.contains("unemit").then(|| (source.clone(), judge(&source, random)))
    }));
    assert!(converted > 9 * declined, "{converted} were converted, and {declined} declined");
    Ok(())
}

#[test]
fn a_withdrawn_output_gets_versions_and_a_thread_that_emits_what_stands() -> Result<(), String> {
    let source = "module Request:
input Want, Grant;
output Pending, Seen;
loop
  present Want then emit Pending end;
  present Pending then emit Seen end;
  present Grant then unemit Pending end; % it has been served
  pause
end loop
end module
";
    insta::assert_snapshot!(Saved::named("request.scest", source)?.fix("versions")??);
    Ok(())
}

#[test]
fn what_esterel_cannot_say_is_declined() -> Result<(), String> {
    for (body, reason) in [
        ("again: emit O; pause; goto again", "uses more of SCEst"),
        ("emit V(1); emit V(2)", "two values in an instant"),
        ("emit V(1); unemit V", "only a pure signal"),
        ("emit O; unemit O || emit O; unemit O", "threads wait for each other"),
    ] {
        let saved = Saved::named("m.scest", &format!("module M: output O, V : integer; {body} end module"))?;
        let declined = saved.fix("versions")?.expect_err(body);
        assert!(declined.contains(reason), "{declined}");
    }
    Ok(())
}
