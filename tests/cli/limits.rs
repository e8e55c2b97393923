//! Inputs that are too large get a refusal that names the limit, and those that are merely large get a verdict.

use crate::project::{Project, Report};
use crate::saved::can_check;

const DEEP: usize = 200_000;

fn check(name: &str, text: &str) -> Report {
    Project::new(&[(name, text)]).check(name)
}

fn esterel(body: &str) -> String {
    format!("module M:\ninput I;\noutput O, V: integer;\n{body}\nend module\n")
}

fn scl(body: &str) -> String {
    format!("module M\noutput int x;\n{{\n{body}\n}}\n")
}

fn nested(open: &str, inside: &str, close: &str) -> String {
    format!("{}{inside}{}", open.repeat(DEEP), close.repeat(DEEP))
}

/// Each module runs the one before it so many times.
fn tower_of_modules(levels: usize, runs: usize, body: &str) -> String {
    let module = |level: usize, body: &str| format!("module M{level}: input I; output O; {body} end module\n");
    let upper = (1..=levels).map(|level| module(level, &format!("run M{};", level - 1).repeat(runs)));
    module(0, body) + &upper.collect::<String>()
}

fn tower_of_models(levels: usize, instances: usize) -> String {
    let model = |level: usize, body: &str| format!(".model m{level}\n.inputs a\n{body}.end\n");
    let upper = (1..=levels).map(|level| model(level, &format!(".subckt m{} a=a\n", level - 1).repeat(instances)));
    model(0, ".names a q\n0 1\n") + &upper.collect::<String>()
}

fn tower_of_verilog(levels: usize) -> String {
    let module = |level: usize, body: &str| format!("module m{level}(input a, output q); {body} endmodule\n");
    let upper = (1..=levels).map(|level| module(level, &format!("wire x; m{0} u(a, x); m{0} v(x, q);", level - 1)));
    module(0, "assign q = ~a;") + &upper.collect::<String>()
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let long_condition = format!("I{}", " or I".repeat(20_000));
    for (name, text, limit) in [
        ("brackets.strl", esterel(&nested("[", "emit O", "]")), "2000 levels"),
        ("unclosed.strl", esterel(&nested("[", "", "")), "2000 levels"),
        ("value.strl", esterel(&format!("emit V{}", nested("(", "1", ")"))), "2000 levels"),
        ("directive.strl", esterel(&format!("% causeway: assert {}\nhalt", nested("(", "I", ")"))), "200 levels"),
        ("doubling.strl", tower_of_modules(60, 2, "emit O"), "2000000 statements"),
        ("copied-test.strl", tower_of_modules(14, 2, &format!("await [{long_condition}]")), "20000000 words"),
        (
            "copied-claim.strl",
            tower_of_modules(14, 2, &format!("% causeway: assert {long_condition}\nhalt")),
            "20000000 words",
        ),
        ("chain.strl", tower_of_modules(2500, 1, "emit O"), "2000 levels"),
        ("brackets.scest", esterel(&nested("[", "emit O", "]")), "2000 levels"),
        ("doubling.scest", tower_of_modules(60, 2, "emit O"), "2000000 statements"),
        ("braces.scl", scl(&nested("{", "x = 1;", "}")), "2000 levels"),
        ("value.scl", scl(&format!("x = {};", nested("(", "1", ")"))), "2000 levels"),
        ("doubling.blif", tower_of_models(60, 2), "30000000 nets"),
        ("chain.blif", tower_of_models(1500, 1), "1000 levels"),
        ("doubling.v", tower_of_verilog(60), "10000000"),
    ] {
        if can_check(name) {
            let report = check(name, &text);
            let first = &report.json["diagnostics"][0];
            assert!(
                first["code"] == "limit-exceeded" && first["message"].as_str().unwrap().contains(limit),
                "{name}: {first}"
            );
        }
    }
}

#[test]
fn what_contains_itself_is_an_error() {
    for (name, text) in [
        ("self.strl", esterel("run M").as_str()),
        ("self.blif", ".search self.blif\n.model m\n.inputs a\n.subckt m a=a\n.end\n"),
        ("self.scest", esterel("run M").as_str()),
    ] {
        assert_eq!(check(name, text).json["diagnostics"][0]["code"], "recursive-module", "{name}");
    }
}

/// Verilog allows a recursion that ends, so only Yosys can tell.
#[test]
fn endless_verilog_is_undecided() {
    if can_check("self.v") {
        assert_eq!(check("self.v", "module m(input a); m inner(a); endmodule\n").units(), ["m unknown"]);
        let mutual = "module m(input a); p u(a); endmodule\nmodule p(input a); q u(a); endmodule\nmodule q(input a); p u(a); endmodule\n";
        assert_eq!(check("self.v", mutual).units(), ["m unknown"]);
    }
}

#[test]
fn verilog_that_includes_itself_is_refused() {
    if can_check("self.v") {
        let report = check("self.v", "`include \"self.v\"\nmodule m(input a); endmodule\n");
        assert_eq!(report.diagnostics(), ["self.v:1 limit-exceeded"]);
    }
}

#[test]
fn files_may_search_each_other() {
    let top = ".search parts/inner.lib\n.search top.blif\n.model top\n.inputs a\n.subckt inner a=a\n.end\n";
    let inner = ".search ../top.blif\n.search ../parts/inner.lib\n.model inner\n.inputs a\n.end\n";
    let report = Project::new(&[("top.blif", top), ("parts/inner.lib", inner)]).check("top.blif");
    assert_eq!((report.units(), report.diagnostics()), (vec!["top acyclic".to_owned()], vec![]));
}

#[test]
fn large_inputs_are_ordinary() {
    let inputs: Vec<String> = (0..30_000).map(|number| format!("I{number}")).collect();
    let relation = format!("module M: input {}; relation {}; halt end module", inputs.join(", "), inputs.join(" # "));
    let late_emission = format!("present O then {} emit O end", "emit V(1);\n".repeat(100_000));
    for (name, text, unit) in [
        ("sequence.strl", esterel(&"emit O; pause;\n".repeat(50_000)), "M acyclic"),
        ("late.strl", esterel(&late_emission), "M non-constructive"),
        ("sequence.scl", scl(&"x += 1; pause;\n".repeat(50_000)), "M acyclic"),
        ("repeat.strl", esterel("repeat 2000000000 times await 2000000000 I end"), "M acyclic"),
        ("comment.strl", esterel(&nested("%{", "", "}%")).replace("end module", "halt end module"), "M acyclic"),
        ("relation.strl", relation, "M acyclic"),
        ("brackets.eqn", format!("INORDER = a;\nq = {};\n", nested("!(", "a", ")")), "brackets acyclic"),
    ] {
        assert_eq!(check(name, &text).units(), [unit], "{name}");
    }
}

#[test]
fn a_chain_of_a_million_gates_is_ordinary() {
    let gates: String = (0..1_000_000).map(|gate| format!("g{} = NOT(g{gate})\n", gate + 1)).collect();
    assert_eq!(check("chain.bench", &format!("INPUT(g0)\nOUTPUT(g1000000)\n{gates}")).units(), ["chain acyclic"]);
}

#[test]
fn the_deepest_nesting_allowed_fits_in_the_stack() {
    for (open, close) in
        [("every I do ", " end"), ("signal S in ", " end"), ("weak abort ", " when I"), ("present I else ", " end")]
    {
        let around = |inside: &str| format!("{}{inside}{}", open.repeat(1990), close.repeat(1990));
        let module =
            |level: usize, inside: &str| format!("module M{level}: input I; output O; {} end module\n", around(inside));
        let upper: String = (1..5).map(|level| module(level, &format!("run M{}", level - 1))).collect();
        let text = module(0, "present O else emit O end") + &upper;
        let project = Project::new(&[("deep.strl", &text)]);
        let units = project.check("deep.strl --timeout 0").units();
        assert!(units == ["M4 unknown"] || units == ["M4 non-constructive"], "{open}: {units:?}");
    }
}
