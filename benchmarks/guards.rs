//! Hard guards, beside whichever engine of ABC is best on each.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::peers::{ABC, exported};
use crate::process::{Time, check, is_installed, measure, save};
use crate::support::guards::*;
use crate::{corpus, header, row};

const ENGINES: [(&str, &str); 5] = [
    ("&cec", "frames -i -F 1; &get; &cec -m"),
    ("dprove", "dprove"),
    ("reach", "reach -B 1000000 -F 1000000"),
    ("bmc3", "bmc3"),
    ("pdr", "pdr"),
];
const ABC_SECONDS: f64 = 10.0;

type Family = fn(usize) -> String;

pub fn against_the_best_of_abc() {
    if !is_installed(ABC) {
        return;
    }
    let (folder, sound, broken) = (TempDir::new().unwrap(), "constructive", "non-constructive");
    let families: [(&str, Family, usize, &str); 13] = [
        ("remapped", remapped, 16, sound),
        ("checksum", checksum, 16, sound),
        ("gray", gray, 8, sound),
        ("fifo", fifo, 4, sound),
        ("pointer", pointer, 500, sound),
        ("events", events, 1000, broken),
        ("timer", timer, 10_000, broken),
        ("remapped", remapped, 32, sound),
        ("fifo", fifo, 8, sound),
        ("credits", credits, 6, sound),
        ("retimed", retimed, 64, sound),
        ("johnson", johnson, 50, sound),
        ("watchdog", watchdog, 2000, broken),
    ];
    let mut inputs =
        Vec::from(families.map(|(name, make, size, verdict)| (format!("{name} {size}"), make(size), verdict)));
    for (corpus, file) in corpus("netlists").iter().flat_map(|corpus| REAL_LOGIC.map(|file| (corpus, file))) {
        let path = corpus.join(file);
        inputs.push((path.file_stem().unwrap().display().to_string(), against_its_resynthesis(&path, &folder), sound));
    }
    header(&["Input", "Causeway", "ABC", "Its best engine", "Ratio"]);
    let mut logarithms = Vec::new();
    for (name, text, verdict) in inputs {
        let path = save(&folder, "design.bench", &text);
        let ours = check(&path, verdict).time;
        match best_of_abc(&exported(&path), text.contains("DFF")) {
            Some((theirs, engine)) => {
                row(&[&name, &ours, &theirs, &format!("`{engine}`"), &format!("{:.2}", ours.over(theirs))]);
                logarithms.push(ours.over(theirs).ln());
            }
            None => row(&[&name, &ours, &format!("> {ABC_SECONDS} s"), &"", &""]),
        }
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    println!("\nThe geometric mean of the ratios is {mean:.2}.");
}

const REAL_LOGIC: [&str; 6] = [
    "ispras/iscas85/bench/c1908.bench",
    "ispras/iscas85/bench/c3540.bench",
    "ispras/iscas85/bench/c5315.bench",
    "epfl/arithmetic/max.blif",
    "epfl/arithmetic/sin.blif",
    "epfl/random_control/voter.blif",
];

/// Each engine is stopped when it is slower than the best so far.
fn best_of_abc(aiger: &Path, has_registers: bool) -> Option<(Time, &'static str)> {
    let mut best: Option<(Time, &str)> = None;
    for (engine, script) in &ENGINES[usize::from(has_registers)..] {
        let limit = best.map_or(ABC_SECONDS, |(time, _)| time.0.as_secs_f64());
        let script = format!("read {}; {script}", aiger.display());
        let mut command = Command::new("timeout");
        let cost = measure(
            command.current_dir(aiger.parent().unwrap()).arg(limit.to_string()).args([ABC, "-s", "-q", &script]),
        );
        let answers = ["are equivalent", "Property proved", "proved unreachable", "was asserted", "NOT EQUIVALENT"];
        if answers.iter().any(|answer| cost.output.contains(answer)) && cost.time.0.as_secs_f64() < limit {
            best = Some((cost.time, engine));
        }
    }
    best
}

/// One guard is the parity of a circuit's outputs. The other is its opposite, from the circuit as ABC rewrites it.
fn against_its_resynthesis(circuit: &Path, folder: &TempDir) -> String {
    let (copy, mut text) = (folder.path().join("copy.bench"), String::new());
    for (side, script, parity) in [("old", "", "XOR"), ("new", "dc2; dc2;", "XNOR")] {
        let script =
            format!("read {}; strash; {script} short_names; write_bench -l {}", circuit.display(), copy.display());
        assert!(Command::new(ABC).args(["-s", "-q", &script]).output().unwrap().status.success());
        let own = |net: &str| if net.starts_with("pi") { net.to_owned() } else { format!("{side}_{net}") };
        let mut outputs = Vec::new();
        for line in fs::read_to_string(&copy).unwrap().lines().filter(|line| !line.starts_with('#')) {
            match Vec::from_iter(line.split([' ', '=', '(', ')', ',']).filter(|word| !word.is_empty()))[..] {
                ["INPUT", _] if side == "old" => text += &format!("{line}\n"),
                ["INPUT", _] | [] | [_] => {}
                ["OUTPUT", net] => outputs.push(own(net)),
                [net, constant] => text += &format!("{} = {constant}\n", own(net)),
                [net, kind, ref operands @ ..] => {
                    let operands = Vec::from_iter(operands.iter().map(|net| own(net))).join(", ");
                    text += &format!("{} = {kind}({operands})\n", own(net));
                }
            }
        }
        text += &format!("{side}_low = gnd\n{side} = {parity}({side}_low, {})\n", outputs.join(", "));
    }
    text + &guarded_loop("", "old", "new")
}
