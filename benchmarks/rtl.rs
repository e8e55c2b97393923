//! Checking RTL, beside Yosys's reading of it and Verilator's lint.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use crate::process::{Time, causeway, is_installed, once, save};
use crate::support::rtl::rows;
use crate::support::tools::CURRENT_YOSYS;
use crate::{corpus, header, row};

const ROUNDS: usize = 7;

/// Stages with a queue and a `case` each, and a chain of `ready`s through all of them.
fn pipeline(stages: usize) -> String {
    format!(
        "typedef struct packed {{logic valid; logic [1:0] op; logic [31:0] data;}} beat_t;
        module stage(input clk, rst, next_ready, input beat_t in, output beat_t out, output ready);
          beat_t queue [4]; logic [2:0] head, tail;
          assign ready = head != (tail ^ 3'd4) | next_ready;
          always_comb begin
            out = queue[head[1:0]]; out.valid = head != tail;
            case (out.op) 0: out.data += in.data; 1: out.data <<= in.data[4:0]; 2: out.data ^= in.data; endcase
          end
          always_ff @(posedge clk) if (in.valid & ready) queue[tail[1:0]] <= in;
          always_ff @(posedge clk or posedge rst)
            if (rst) {{head, tail}} <= 0; else begin head <= head + (out.valid & next_ready); tail <= tail + (in.valid & ready); end
        endmodule
        module pipeline(input clk, rst, last_ready, input beat_t in, output beat_t out, output first_ready);
          beat_t beats [{stages} + 1]; logic [{stages}:0] ready;
          assign {{beats[0], ready[{stages}], out, first_ready}} = {{in, last_ready, beats[{stages}], ready[0]}};
          for (genvar i = 0; i < {stages}; i++) stage s(clk, rst, ready[i + 1], beats[i], beats[i + 1], ready[i]);
        endmodule"
    )
}

pub fn beside_its_readers() {
    if !is_installed(CURRENT_YOSYS) || !is_installed("verilator") {
        return;
    }
    header(&["Top module", "Causeway", "Yosys's reading", "Ratio", "With its writing", "Ratio", "Verilator"]);
    let folder = TempDir::new().unwrap();
    let path = save(&folder, "pipeline.sv", &pipeline(100));
    compare("pipeline", "acyclic", &|| {
        let mut command = causeway();
        command.args(["check", "--format", "json"]).arg(&path);
        command
    });
    for found in corpus("").and_then(|corpus| rows(&corpus)).unwrap_or_default() {
        compare(&found.top, &found.expected, &|| found.check());
    }
}

/// The peers get the text that Causeway hands to Yosys, so they are spared the search for files and the preprocessing.
fn compare(top: &str, verdict: &str, check: &dyn Fn() -> Command) {
    let job = TempDir::new().unwrap();
    let copier =
        save(&job, "copier", &format!("#!/bin/sh\ncp ./* '{}'\nexec {CURRENT_YOSYS} \"$@\"", job.path().display()));
    fs::set_permissions(&copier, fs::Permissions::from_mode(0o755)).unwrap();
    let report = check().arg("--yosys").arg(&copier).output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&report).contains(&format!("\"verdict\": \"{verdict}")), "{top} is not {verdict}");

    let peer = |program: &str, arguments: &[&str], folder: &Path| {
        once(Command::new(program).args(arguments).current_dir(folder))
    };
    let script = fs::read_to_string(job.path().join("script.ys")).unwrap();
    let reading: Vec<&str> =
        script.lines().filter(|line| !line.contains(" result.il") && !line.starts_with("tee")).collect();
    save(&job, "reading.ys", &reading.join("\n"));
    let mut times: [Vec<Duration>; 4] = Default::default();
    for _ in 0..ROUNDS {
        times[0].push(once(&mut check()));
        times[1].push(peer(CURRENT_YOSYS, &["-q", "-s", "reading.ys"], job.path()));
        times[2].push(peer(CURRENT_YOSYS, &["-q", "-s", "script.ys"], job.path()));
        times[3].push(peer("verilator", &["--lint-only", "-Wno-fatal", "--top-module", top, "design.sv"], job.path()));
    }
    let [ours, reading, writing, verilator] = times.map(|times| Time::quantile(times, 0.5));
    let ratio = |peer| format!("{:.2}", ours.over(peer));
    row(&[&top, &ours, &reading, &ratio(reading), &writing, &ratio(writing), &verilator]);
}
