#![no_main]

use causeway_fuzz::exercise::{Change, edits};

const STARTS: &[(&str, &str)] = &[
    ("door.strl", include_str!("../../examples/esterel/door.strl")),
    ("arbiter.blif", include_str!("../../examples/netlists/arbiter.blif")),
    ("handshake.eqn", include_str!("../../examples/netlists/handshake.eqn")),
    ("shared-units.bench", include_str!("../../examples/netlists/shared-units.bench")),
];

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<Change>)| {
    let (name, text) = STARTS[usize::from(input.0) % STARTS.len()];
    edits(name, text, &input.1);
});
