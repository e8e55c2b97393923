//! Icarus Verilog as a second opinion, on witnesses and on the values of operators.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::in_checkout;
use crate::support::binary::{self, Saved};
use crate::support::tools::are_installed;

type Ports<'a> = &'a [(&'a str, usize)];

/// What `shown` is in each cycle, in binary, after a reset if there is one. The inputs start at their first values.
fn run(design: &str, top: &str, inputs: Ports, trace: &[Vec<String>], shown: &str) -> Vec<String> {
    let connections: Vec<_> = inputs.iter().map(|(name, _)| format!(".{name}({name})")).collect();
    let mut bench: String = inputs.iter().map(|(name, width)| format!("reg [{}:0] {name};\n", width - 1)).collect();
    bench += &format!("{top} unit({});\ninitial begin\n", connections.join(", "));
    let has_clock = inputs.contains(&("clk", 1));
    bench += if has_clock { "clk = 0; #1 rst_n = 0; #1;\n" } else { "" };
    for ones in trace {
        for (name, width) in inputs.iter().filter(|(name, _)| *name != "clk") {
            let is_one = |bit| ones.contains(&format!("{name}[{bit}]")) || ones.iter().any(|one| one == name);
            let digits: String = (0..*width).rev().map(|bit| if is_one(bit) { '1' } else { '0' }).collect();
            bench += &format!("{name} = {width}'b{digits};\n");
        }
        bench += &format!("#1 $display(\"%b\", {shown});\n");
        bench += if has_clock { "clk = 1; #1 clk = 0;\n" } else { "" };
    }
    let saved = Saved::named("bench.sv", &format!("{design}\nmodule bench;\n{bench}end endmodule\n")).unwrap();
    let program = saved.path.with_extension("vvp");
    let built = Command::new("iverilog").args(["-g2012", "-o"]).arg(&program).arg(&saved.path).output().unwrap();
    assert!(built.status.success(), "{built:?}");
    let output = Command::new("vvp").arg(program).output().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn a_witness_leaves_the_same_wires_at_x() {
    if !are_installed(&["yosys", "iverilog"]) {
        return;
    }
    let cases: [(&str, Ports, &[&str]); 3] = [
        ("end-around-carry", &[("a", 4), ("b", 4)], &["c[0]", "c[1]", "c[4]", "sum[2]", "a[0]"]),
        ("excluded-middle", &[], &["x"]),
        ("ready-valid", &[("have", 1), ("room", 1)], &["valid", "u_sink.ready", "fire", "u_sink.room"]),
    ];
    for (name, inputs, wires) in cases {
        let path = in_checkout(&format!("tests/cases/verilog/{name}.v"));
        let report = binary::check(&path, None).unwrap();
        let unit = &report.units[0];
        let shown = format!("{{unit.{}}}", wires.join(", unit."));
        let values =
            run(&fs::read_to_string(&path).unwrap(), &unit.name, inputs, unit.witness.as_ref().unwrap(), &shown);
        for (wire, value) in wires.iter().zip(values[0].chars()) {
            assert_eq!(
                "xz".contains(value),
                unit.unsettled.iter().any(|name| name == wire),
                "{name}: {wire} is {value}"
            );
        }
    }
}

#[test]
fn after_a_witness_the_two_way_link_follows_neither_input() {
    if !are_installed(&["yosys", "iverilog"]) {
        return;
    }
    let path = in_checkout("tests/cases/verilog/two-way-link-overlap.v");
    let witness = binary::check(&path, None).unwrap().failing_in(Some(3)).unwrap().to_vec();
    let inputs = [("clk", 1), ("rst_n", 1), ("turn", 1), ("a_in", 1), ("b_in", 1)];
    let shown = "{unit.to_a, unit.to_b}";
    let values = run(&fs::read_to_string(&path).unwrap(), "two_way_link_overlap", &inputs, &witness, shown);
    assert_eq!(values, ["00", "10", "11"]);
}

#[test]
fn operators_and_statements_compute_what_icarus_does() {
    if !are_installed(&["yosys", "iverilog"]) {
        return;
    }
    let mut values: Vec<String> = Vec::new();
    for (left, right) in [("a", "b"), ("$signed(a)", "$signed(b)"), ("$signed(b)", "a")] {
        let binary = "+ - * & | ^ ~^ && || == != === < <= > >= << >> <<< >>>".split(' ');
        values.extend(binary.map(|operator| format!("{left} {operator} {right}")));
        values.extend("- ~ ! & | ^ ~^ ~&".split(' ').map(|operator| format!("{operator}{left}")));
    }
    let others = "a / (b | 3'd1); a % (b | 3'd1); $signed(a) / $signed(b | 3'd1); $signed(a) % $signed(b | 3'd1); a ** b; \
        a[b[1:0]]; a[b[1:0] +: 2]; up[b[1:0]]; b ? a : ~a; chosen; patched; count; held";
    values.extend(others.split("; ").map(str::to_owned));
    let assignments: String =
        values.iter().enumerate().map(|(at, value)| format!("assign y[{at} * 6 +: 6] = {value};\n")).collect();
    let design = format!(
        "module top(input clk, rst_n, input [4:0] a, input [2:0] b, output [{}:0] y);
         wire [0:4] up = a;
         reg [5:0] chosen, patched, count, held;
         always @* casez (b) 3'b1??: chosen = a; 3'b?1?: if (a[0]) chosen = 7; else chosen = 9; default: chosen = ~a; endcase
         always @* begin patched = 0; patched[b[1:0] +: 2] = a[1:0]; end
         always @(posedge clk or negedge rst_n) if (!rst_n) count <= 5; else if (b[0]) count <= count + a;
         always @* if (!rst_n) held = 0; else if (b[1]) held = a;
         {assignments} endmodule",
        values.len() * 6 - 1
    );
    let mut random = SmallRng::seed_from_u64(1);
    let names = ["a[0]", "a[1]", "a[2]", "a[3]", "a[4]", "b[0]", "b[1]", "b[2]", "rst_n"];
    let mut cycle = || {
        names
            .iter()
            .filter(|name| random.random_bool(if **name == "rst_n" { 0.9 } else { 0.5 }))
            .map(|name| name.to_string())
            .collect()
    };
    let trace: Vec<Vec<String>> = (0..300).map(|_| cycle()).collect();
    let expected = run(&design, "top", &[("clk", 1), ("a", 5), ("b", 3), ("rst_n", 1)], &trace, "unit.y");
    let found = binary::simulate(&Saved::named("top.v", &design).unwrap().path, None, &trace).unwrap();
    assert_eq!((expected.len(), found.len()), (trace.len(), trace.len()));
    for (digits, instant) in expected.iter().zip(found) {
        let ones: BTreeSet<&String> = instant.outputs.iter().collect();
        for (bit, digit) in digits.chars().rev().enumerate() {
            let own = if ones.contains(&format!("y[{bit}]")) { '1' } else { '0' };
            assert_eq!(own, digit, "`{}` at {:?}", values[bit / 6], instant.inputs);
        }
    }
}
