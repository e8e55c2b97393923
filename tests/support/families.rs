//! Esterel programs of any size whose verdicts are known.

/// A token-ring arbiter. Constructive, but only in the states that it can reach.
pub fn ring(stations: usize) -> String {
    arbiter(stations, Variant::Plain)
}

/// The arbiter with an independent client at each station. Constructive.
pub fn ring_busy(stations: usize) -> String {
    arbiter(stations, Variant::Busy)
}

/// The arbiter whose last station can drop the token. Fails first in instant `stations + 1`.
pub fn ring_lost(stations: usize) -> String {
    arbiter(stations, Variant::Lost)
}

/// Threads that each test a signal and then emit it. Fails in instant 1; signal versions cure it.
pub fn updates(threads: usize) -> String {
    let thread = |index| {
        format!(
            "loop
  present [Go and not Busy{index}] then emit Start{index}; emit Busy{index} end;
  present Busy{index} then emit Any end;
  pause
end loop"
        )
    };
    let body = parallel((0..threads).map(thread));
    let (starts, flags) = (numbered("Start", threads), numbered("Busy", threads));
    format!("module Updates:\ninput Go;\noutput Any, {starts}, {flags};\n{body}\nend module\n")
}

/// Nested levels of loop, trap, signal and parallel, which all restart in one instant. Constructive.
pub fn nest(levels: usize) -> String {
    let wrap = |inner: String, level| {
        format!(
            "loop trap T{level} in signal S{level} in
  pause; emit S{level}; exit T{level}
||
  loop present S{level} then emit O end; [
{inner}
  ] end loop
end signal end trap end loop"
        )
    };
    let body = (0..levels).fold("present S0 then emit O end; pause".to_owned(), wrap);
    format!("module Nest:\noutput O;\n{body}\nend module\n")
}

/// Fails only when a counter of 60 bits overflows, which no search lives to see.
pub fn endless() -> String {
    let carries: Vec<_> = (0..=60).map(|bit| format!("C{bit}")).collect();
    let bits = carries.windows(2).map(|pair| format!("|| loop await {0}; await {0}; emit {1} end\n", pair[0], pair[1]));
    let (carries, bits) = (carries.join(", "), bits.collect::<String>());
    format!(
        "module Counter:\noutput Full;\nsignal {carries} in sustain C0\n{bits}\
        || await C60; present Full else emit Full end\nend\nend module\n"
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Plain,
    Busy,
    Lost,
}

fn arbiter(stations: usize, variant: Variant) -> String {
    let mut modules = station("Station", "TokenIn");
    if variant == Variant::Lost {
        modules += &station("Lossy", "[TokenIn and not Request]");
    }
    let mut threads = vec!["emit Token0".to_owned()];
    for here in 0..stations {
        let next = (here + 1) % stations;
        let module = if variant == Variant::Lost && next == 0 { "Lossy" } else { "Station" };
        threads.push(format!(
            "run {module} [signal Request{here}/Request, Grant{here}/Grant, \
             Pass{here}/PassIn, Pass{next}/PassOut, Token{here}/TokenIn, Token{next}/TokenOut]"
        ));
        if variant == Variant::Busy {
            threads
                .push(format!("loop await Want{here}; weak abort sustain Request{here} when Grant{here}; pause end"));
        }
    }
    let [wants, requests, grants, passes, tokens] =
        ["Want", "Request", "Grant", "Pass", "Token"].map(|prefix| numbered(prefix, stations));
    let (inputs, locals) = match variant {
        Variant::Busy => (wants, [passes, tokens, requests].join(", ")),
        Variant::Plain | Variant::Lost => (requests, [passes, tokens].join(", ")),
    };
    let body = parallel(threads.into_iter());
    format!("{modules}module Ring:\ninput {inputs};\noutput {grants};\nsignal {locals} in\n{body}\nend\nend module\n")
}

fn station(name: &str, hands_on_when: &str) -> String {
    format!(
        "module {name}:
input Request, PassIn, TokenIn;
output Grant, PassOut, TokenOut;
loop
  present [TokenIn or PassIn] then present Request then emit Grant else emit PassOut end end;
  pause
end loop
||
loop present {hands_on_when} then pause; emit TokenOut else pause end end loop
end module

"
    )
}

fn numbered(prefix: &str, count: usize) -> String {
    (0..count).map(|index| format!("{prefix}{index}")).collect::<Vec<_>>().join(", ")
}

fn parallel(threads: impl Iterator<Item = String>) -> String {
    threads.collect::<Vec<_>>().join("\n||\n")
}
