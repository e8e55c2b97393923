//! What is said of faulty netlists, and where.

use crate::support::binary::Saved;
use crate::support::{assert_all, ensure};

/// Each text must give a diagnostic that reads `LINE SEVERITY CODE: MESSAGE` and starts as expected.
fn expect(file: &str, faults: &[(&str, &str)]) {
    assert_all(faults.iter().map(|(text, expected)| {
        let report = Saved::named(file, text).unwrap().check().unwrap();
        let found: Vec<String> = report
            .diagnostics
            .iter()
            .map(|it| format!("{} {} {}: {}", it.line, it.severity, it.code, it.message))
            .collect();
        let is_invalid = report.units.iter().any(|unit| unit.verdict == "invalid");
        let fits = found.iter().any(|line| line.starts_with(expected)) && is_invalid == expected.contains(" error ");
        (format!("{text:?}"), ensure(fits, || format!("expected {expected}, found {found:?} in {:?}", report.units)))
    }));
}

#[test]
fn bench() {
    let wide = format!("y = LUT 0x1 ({}a)", "a, ".repeat(15));
    expect(
        "fault.bench",
        &[
            ("INPUT(a)\ny = NOT(a)\ny = BUF(a)", "3 error multiple-drivers: `y` has two drivers"),
            ("INPUT(a)\na = DFF(a)", "2 error multiple-drivers: `a`"),
            ("INPUT(a)\ny = NAN(a)", "2 error unknown-gate: `NAN` is not a kind of gate"),
            ("INPUT(a)\ny = AND(a, b)", "2 warning undriven-net: nothing drives `b`"),
            ("INPUT(a)\ny = AND(a\nz = NOT(a)\n", "2 error syntax-error: this statement is not"),
            ("IMPUT(a)", "1 error syntax-error: expected `INPUT` or `OUTPUT`, found `IMPUT`"),
            ("y = NOT(a, b)", "1 error syntax-error: `NOT` takes 1 input, but has 2"),
            ("y = MUX(a, b)", "1 error syntax-error: `MUX` takes 3 inputs"),
            ("y = AND()", "1 error syntax-error: `AND` takes at least 1 input"),
            ("y = DFF()", "1 error syntax-error: `DFF` takes 1 input"),
            ("y = vdd(a)", "1 error syntax-error: `vdd` takes no inputs"),
            ("y = AND a", "1 error syntax-error: expected `(` after `AND`"),
            ("y = LUT 8 (a)", "1 error syntax-error: expected a truth table"),
            ("y = LUT 0x80 (a, b)", "1 error syntax-error: this table is too long for 2 inputs"),
            (&wide, "1 error limit-exceeded: a `LUT` may have at most 15"),
            ("INPUT(a)\ny = DFF(a, c)", "2 warning interface-mismatch: `c` is ignored"),
            ("INPUT(a)\n# causeway: reset b", "2 error invalid-directive: `fault` has no input named `b`"),
            ("INPUT(a)\n# causeway: assume b", "2 error unknown-name: `fault` has no net named `b`"),
            ("INPUT(a)\ny = NOT(a) # causeway: allow meant", "2 warning unused-waiver"),
        ],
    );
}

#[test]
fn blif() {
    expect(
        "fault.blif",
        &[
            (
                ".names a b y\n1 1",
                "2 error syntax-error: `y` has 2 inputs and one output, but this row has 1 input value",
            ),
            (".names a b y\n11", "2 error syntax-error: `y` has 2 inputs and one output, but this row has no output"),
            (
                ".names a y\n1 11",
                "2 error syntax-error: `y` has 1 input and one output, but this row has 2 output values",
            ),
            (".names a y\nx 1", "2 error syntax-error: a row holds only"),
            (".names a y\n1 -", "2 error syntax-error: the output of a row must be"),
            (".names a y\n1 1\n0 0", "3 error syntax-error: the rows of a cover must all give"),
            (".inputs a\n1 1", "2 error syntax-error: expected a command"),
            (".inputs a \\ b", "1 error syntax-error: this statement is not well formed"),
            (".nmaes a y", "1 error syntax-error: `.nmaes` is not a BLIF command"),
            (".latch a", "1 error syntax-error: expected `.latch input output"),
            (".latch a y 4", "1 error syntax-error: expected an initial value"),
            (".latch a y 0 1", "1 error syntax-error: expected an initial value from 0 to 3"),
            (".inputs a\n.end\n.names y", "3 error syntax-error: `.names` comes after `.end`"),
            (".exdc\n.exdc", "2 error syntax-error: this model already has"),
            (".subckt m a", "1 error syntax-error: expected `a=net`"),
            (".start_kiss\n1 s\n.end_kiss", "2 error syntax-error: a row of a state table"),
            (".start_kiss\n1 s s 1\n11 s s 1\n.end_kiss", "3 error syntax-error: this row does not fit"),
            (".start_kiss\n.r t\n1 s s 1\n.end_kiss", "2 error syntax-error: no row of the table names the state `t`"),
            (".inputs a\n.conn a y\n.latch a y", "3 error multiple-drivers: `y`"),
            (".outputs y", "1 warning undriven-net: nothing drives `y`"),
            (".inputs a\n.subckt m i=a", "2 warning unknown-module: there is no model named `m`"),
            (".search gone.blif\n.inputs a", "1 error unknown-module"),
            (".model m\n.subckt m", "2 error recursive-module: `m` contains itself"),
            (".subckt m\n.model m\n.model m", "1 error ambiguous-module"),
            (".subckt m j=a\n.model m\n.inputs i", "1 error interface-mismatch: `m` has no port named `j`"),
            (".subckt m i=a i=b\n.model m\n.inputs i", "1 error interface-mismatch: `i` is connected twice"),
            (".subckt m\n.model m\n.inputs i", "1 warning undriven-net: the input `i` of `m` is not connected"),
            (".gate inv a=y O=y", "1 warning undecided: the loop of `y` passes through `inv`"),
        ],
    );
}

#[test]
fn eqn() {
    expect(
        "fault.eqn",
        &[
            ("y = a;\nz = a + ;", "2 error syntax-error: this statement is not"),
            ("y = a;\nz = a", "2 error syntax-error: this statement is not"),
            ("y = a;\n1 = a;", "2 error syntax-error: `1` is a constant"),
            ("y = a;\ny = b;", "2 error multiple-drivers: `y`"),
            ("INORDER = a;\ny = a b;", "2 warning undriven-net: nothing drives `b`"),
        ],
    );
}
