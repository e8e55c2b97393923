#![no_main]

use causeway_fuzz::exercise::{Change, edits};

const STARTS: &[(&str, &str)] = &[
    ("door.strl", include_str!("../../examples/esterel/door.strl")),
    ("arbiter.blif", include_str!("../../examples/netlists/arbiter.blif")),
    ("handshake.eqn", include_str!("../../examples/netlists/handshake.eqn")),
    ("shared-units.bench", include_str!("../../examples/netlists/shared-units.bench")),
    ("control.scest", include_str!("../../examples/sequential/control.scest")),
    ("control.scl", include_str!("../../examples/sequential/control.scl")),
    ("ready-valid.v", include_str!("../../examples/verilog/ready-valid.v")),
];

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<Change>)| {
    let (name, text) = STARTS[usize::from(input.0) % STARTS.len()];
    edits(name, text, &input.1);
});
