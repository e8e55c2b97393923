//! Whole runs beside ABC and Yosys.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::process::{Cost, causeway, check, is_installed, measure, save};
use crate::support::circuits::{islands, netring, shared, wavefront};
use crate::textbook::safety_problem;
use crate::{corpus, header, row};

pub const ABC: &str = "berkeley-abc";
/// When ABC is stopped here, its ratio is a lower bound.
const ABC_SECONDS: u32 = 20;

fn abc(script: &str) -> Cost {
    measure(Command::new("timeout").arg(ABC_SECONDS.to_string()).args([ABC, "-s", "-q", script]))
}

pub fn exported(design: &Path) -> PathBuf {
    let aiger = design.with_extension("aig");
    assert!(causeway().arg("export").arg(design).args(["--to", "aiger", "-o"]).arg(&aiger).status().unwrap().success());
    aiger
}

pub fn against_abc() {
    if !is_installed(ABC) {
        return;
    }
    header(&["Input", "Causeway", "ABC, textbook encoding", "Ratio", "ABC, our AIGER", "Ratio"]);
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        ("netring 300", netring(300)),
        ("wavefront 16", wavefront(16)),
        ("shared 16", shared(16)),
        ("islands 10000", islands(10_000)),
    ] {
        let (path, problem) =
            (save(&folder, "design.bench", &text), save(&folder, "problem.bench", &safety_problem(&text)));
        let (ours, aiger) = (check(&path, "constructive").time, exported(&path));
        let scripts =
            [format!("read_bench {}; strash; zero; pdr", problem.display()), format!("read {}; pdr", aiger.display())];
        let [textbook, exported] = scripts.map(|script| {
            let Cost { time, output, .. } = abc(&script);
            let is_proved = output.contains("Property proved");
            assert!(is_proved || time.0.as_secs() >= ABC_SECONDS.into(), "ABC says of {name}: {output}");
            let bound = if is_proved { "" } else { "> " };
            format!("{bound}{time} | {bound}{:.0}", time.over(ours))
        });
        row(&[&name, &ours, &textbook, &exported]);
    }
}

/// Yosys reads no bench, so it gets such a netlist as ABC writes it in BLIF.
pub fn against_yosys() {
    let Some(corpus) = corpus("netlists").filter(|_| is_installed("yosys") && is_installed(ABC)) else { return };
    header(&["File", "Causeway", "Yosys", "Time ratio", "Memory ratio", "ABC `read`"]);
    let folder = TempDir::new().unwrap();
    for file in [
        "epfl/arithmetic/div.blif",
        "epfl/random_control/voter.blif",
        "itc99/i99t/b17/b17.bench",
        "itc99/i99t/b18/b18_opt.bench",
    ] {
        let (source, mut blif) = (corpus.join(file), corpus.join(file));
        if file.ends_with(".bench") {
            blif = folder.path().join("converted.blif");
            abc(&format!("read {}; write_blif {}", source.display(), blif.display()));
        }
        let yosys = measure(Command::new("yosys").args(["-q", "-p", &format!("read_blif {}; check", blif.display())]));
        let both = |cost: &Cost| format!("{}, {:.0} MB", cost.time, cost.megabytes);
        let (ours, floor) = (check(&source, "acyclic"), abc(&format!("read {}", source.display())));
        let ratios = format!("{:.2} | {:.2}", ours.time.over(yosys.time), ours.megabytes / yosys.megabytes);
        row(&[&file.rsplit('/').next().unwrap(), &both(&ours), &both(&yosys), &ratios, &both(&floor)]);
    }
}
