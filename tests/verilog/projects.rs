//! File lists, macros across files, parameters, and the choice among files.

use crate::READERS;
use crate::project::Project;
use crate::support::tools::are_installed;

/// It fails if `CLOSED` is defined.
const TOP: &str =
    "module top(input a, output y);\n`ifdef CLOSED\n half u(a & y, y);\n`else\n half u(a, y);\n`endif\nendmodule";
const HALF: &str = "module half(input i, output o); assign o = !i; endmodule";
const OPEN_HALF: &str = "module half(input i, output o); assign o = 1'b0; endmodule";

fn verdicts(project: &Project, arguments: &str) -> String {
    project.check(arguments).units().join(", ")
}

#[test]
fn a_list_gives_files_folders_macros_and_other_lists() {
    if !are_installed(&READERS) {
        return;
    }
    let project = Project::new(&[
        (
            "sim/all.f",
            "# the design\n-timescale 1ns/1ps -Wall +notimingchecks --unroll-count 9\n-F ${PART}/more.f /* and\nthen */ \"rtl/the top.v\" main.cpp\n",
        ),
        ("part/more.f", "+incdir+none+inc // here\n+define+WIDE+SHUT=1\n-y cells +libext+.vlib\nconfig.v"),
        ("part/inc/flags.vh", "`ifdef SHUT\n`define CLOSED\n`endif"),
        ("other/flags.vh", ""),
        ("part/config.v", "`include \"flags.vh\""),
        ("part/cells/half.vlib", HALF),
        ("other/half.v", OPEN_HALF),
        ("rtl/the top.v", TOP),
    ]);
    let output = project.command("check -f sim/all.f").env("PART", "part").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.ends_with("rtl/the top.v: `top` is non-constructive\n1 unit: 1 non-constructive\n"), "{text}");

    let unset = project.run("check -f sim/all.f");
    assert_eq!((unset.status, &*unset.errors), (2, "error: sim/all.f:3: the environment variable `PART` is not set\n"));
    project.write("bad.f", b"rtl/gone.v");
    project.write("self.f", b"-f self.f -f self.f");
    for (list, reason) in
        [("bad.f", "bad.f:1: cannot read `rtl/gone.v`"), ("gone.f", "file list `gone.f`"), ("self.f", "names itself")]
    {
        let run = project.run(&format!("check -f {list}"));
        assert!(run.status == 2 && run.errors.contains(reason), "{}", run.errors);
    }
}

#[test]
fn a_library_file_has_no_units_and_the_settings_file_can_name_the_list() {
    if !are_installed(&READERS) {
        return;
    }
    let spare = format!("{HALF} module spare(output z); assign z = !z; endmodule");
    let project = Project::new(&[
        ("causeway.toml", "files = [\"files.f\"]"),
        ("files.f", "+define+CLOSED\n-v lib/cells.v\nrtl/top.v"),
        ("lib/cells.v", &spare),
        ("old/half.v", OPEN_HALF),
        ("rtl/top.v", TOP),
    ]);
    for arguments in ["", "rtl", "rtl/top.v", "--main top"] {
        assert_eq!(verdicts(&project, arguments), "top non-constructive", "{arguments}");
    }
    project.write("files.f", b"rtl/top.v\ngone.v");
    assert!(project.check("rtl").diagnostics().iter().any(|found| found.starts_with("files.f:2")));
    assert_eq!(verdicts(&project, "rtl"), "top unknown");
}

#[test]
fn macros_are_shared_in_the_order_of_the_files() {
    if !are_installed(&READERS) {
        return;
    }
    let project = Project::new(&[("top.v", TOP), ("half.v", HALF), ("config.v", "`define CLOSED")]);
    assert_eq!(verdicts(&project, "config.v top.v"), "top non-constructive");
    assert_eq!(verdicts(&project, "top.v config.v"), "top acyclic");
    assert_eq!(verdicts(&project, "top.v"), "top acyclic");
    assert_eq!(verdicts(&project, "."), "top non-constructive");

    // A file that is looked up sees the macros of the one that needs it, and one that is still lacking is looked for.
    project.write("top.v", format!("`define CLOSED\n`define GATE(v) `NOT v\n{TOP}").as_bytes());
    project.write("half.v", HALF.replace("!i", "`GATE(i)").as_bytes());
    assert!(project.run("check top.v").output.contains("the macro `NOT` is not defined"));
    project.write("inc/not.vh", b"`define NOT !");
    assert_eq!(verdicts(&project, "top.v"), "top non-constructive");
}

#[test]
fn packages_interfaces_and_types_are_found_in_other_files() {
    if !are_installed(&READERS) {
        return;
    }
    let project = Project::new(&[
        (
            "rtl/top.sv",
            "module top(link.near l [2]); pair_t p; assign p = {l[0].ready, deep::ONE}; half u(l[0], &p); endmodule",
        ),
        ("rtl/types.sv", "class unused; endclass typedef struct packed {logic a, b;} pair_t;"),
        ("rtl/half.sv", "module half(link.near l, input go); assign l.valid = go; endmodule"),
        ("a/link.sv", "interface link; bit valid, ready; modport near(output valid, input ready); endinterface"),
        ("b/deep.sv", "package deep; localparam logic ONE = deeper::ONE; endpackage"),
        ("b/deeper.sv", "package deeper; localparam logic ONE = 1; endpackage"),
    ]);
    assert_eq!(
        project.run_with_input("simulate rtl/top.sv", "l[0].ready\nl[1].ready\n").output,
        "l[0].ready => l[0].valid\nl[1].ready =>\n"
    );
}

#[test]
fn where_two_files_define_a_module_the_message_says_how_to_choose() {
    if !are_installed(&READERS) {
        return;
    }
    let project =
        Project::new(&[("rtl/top.v", &format!("`define CLOSED\n{TOP}")), ("a/half.v", HALF), ("b/half.v", OPEN_HALF)]);
    let text = project.run("check rtl").output;
    assert!(
        ["ambiguous-module", "a/half.v", "b/half.v", "name its file on the command line"]
            .iter()
            .all(|words| text.contains(words)),
        "{text}"
    );
    assert_eq!(verdicts(&project, "rtl a/half.v"), "top non-constructive");
    assert_eq!(verdicts(&project, "rtl b"), "top acyclic");
    project.write("rtl/top.v", b"module top(input a, output y); if (0) half u(a, y); endmodule");
    assert_eq!(verdicts(&project, "rtl"), "top acyclic");
}

#[test]
fn a_bind_in_another_file_is_followed_and_a_checker_is_left_out() {
    if !are_installed(&READERS) {
        return;
    }
    let project = Project::new(&[
        ("top.sv", "module top(input a, output y); wire t = a & y; endmodule"),
        ("half.sv", HALF),
        ("watch.sv", "module watch(input t); assert property (@(t) t); endmodule"),
        ("binds.sv", "bind top watch w(.*);"),
    ]);
    for reader in READERS {
        assert_eq!(verdicts(&project, &format!("top.sv binds.sv --yosys {reader}")), "top acyclic");
    }
    project.write("binds.sv", b"bind top half u(t, y);");
    assert_eq!(verdicts(&project, "."), "top non-constructive, watch acyclic");
}

#[test]
fn parameters_come_from_flags_and_from_the_settings_file() {
    if !are_installed(&READERS) {
        return;
    }
    let text = "module top #(parameter SHUT = 0, MODE = \"open\")(output y); if (SHUT && MODE == \"shut\") assign y = !y; endmodule";
    let project = Project::new(&[("top.v", text)]);
    for reader in READERS {
        assert_eq!(
            verdicts(&project, &format!("-G SHUT=1'b1 -G MODE=\"shut\" --yosys {reader}")),
            "top non-constructive"
        );
    }
    for given in ["{ SHUT = 1, MODE = '\"shut\"' }", "[\"SHUT=2-1\", 'MODE=\"shut\"']"] {
        project.write("causeway.toml", format!("parameters = {given}").as_bytes());
        assert_eq!([verdicts(&project, ""), verdicts(&project, "-G SHUT=0")], ["top non-constructive", "top acyclic"]);
    }
    assert!(project.run("check -G SHUTT=0").output.contains("no unit has a parameter `SHUTT`"));
}

#[test]
fn a_default_that_cannot_be_used_is_named_before_yosys_runs() {
    let inner = "module inner #(parameter N = 1)(input [N-1:0] d); endmodule";
    for header in [
        "#(parameter W = \"inv\")(input [W-1:0] d);",
        "#(int unsigned W = -1)(); inner #(2 * W) u();",
        "#(parameter W)();",
    ] {
        let project = Project::new(&[("top.sv", &format!("module top {header} endmodule")), ("inner.sv", inner)]);
        let text = project.run("check top.sv --yosys ./none").output;
        assert!(text.contains("`-G W=8`") && text.contains("`top` is unknown"), "{text}");
    }
    let text = "module top #(parameter W = \"inv\", BASE = 32'h8000_0000)(input [$clog2(BASE):0] d, input [(W == \"a\"):0] e); endmodule";
    assert!(Project::new(&[("top.sv", text)]).run("check --yosys ./none").output.contains("cannot be started"));
}

#[test]
fn a_rom_takes_its_words_from_its_image() {
    if !are_installed(&READERS) {
        return;
    }
    let text = "module top #(parameter IMAGE = \"a b.hex\")(input [1:0] s, output y);
        reg [3:0] m [0:3]; initial $readmemh(IMAGE, m); wire hit = m[s] == 9; assign y = hit & !y; endmodule";
    let project = Project::new(&[("rtl/top.v", text), ("rtl/a b.hex", "1 2\r\n3 4"), ("nine.hex", "1 2 9 4")]);
    for reader in READERS {
        assert_eq!(verdicts(&project, &format!("--yosys {reader}")), "top constructive");
        assert!(
            project.run(&format!("check -G IMAGE=\"nine.hex\" --yosys {reader}")).output.contains("when `s` = 2'b10")
        );
    }
}

#[test]
fn a_module_with_an_escaped_name_is_a_unit() {
    if are_installed(&READERS) {
        let project = Project::new(&[("top.sv", "module \\a;b (output y); assign y = !y; endmodule : \\a;b ")]);
        assert_eq!(verdicts(&project, ""), "a;b non-constructive");
    }
}

#[test]
fn each_reader_keeps_what_the_other_would_lose() {
    if !are_installed(&READERS) {
        return;
    }
    let filled =
        "module top(input s, output y); reg m [0:1]; initial begin m[0] = 0; m[1] = 0; $readmemb(\"m.mem\", m); end
        assign y = m[s] & !y; endmodule";
    let interface =
        "interface bus; logic v, r; assign r = !v; endinterface module top(bus p); assign p.v = p.r; endmodule";
    let bound = "module top(input a, output y); wire t = a & y; endmodule
        module sub(input i, o); assign o = !i; endmodule bind top sub u(t, y);";
    let named = "module top(input new, output y); wire type = new & !y, this; assign y = type; endmodule";
    for (name, text) in [("filled.v", filled), ("interface.sv", interface), ("bound.sv", bound), ("named.v", named)] {
        let project = Project::new(&[(name, text), ("m.mem", "0 1")]);
        let [current, old] = READERS.map(|reader| verdicts(&project, &format!("--yosys {reader}")));
        assert_eq!(current, "top non-constructive", "{name}");
        assert!(old == current || old == "top unknown", "{name}: {old}");
    }
}

#[test]
fn a_check_of_testbenches_alone_says_so() {
    let project = Project::new(&[("bench.v", "module bench; wire a; assign #1 a = !a; initial $dumpvars; endmodule")]);
    assert!(project.run("check").output.contains("found only testbenches"));
}
