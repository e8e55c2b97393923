//! Each way of writing a netlist, checked by what it computes.

use crate::support::binary::{self, Saved};
use crate::support::{abc, assert_all, ensure, trace};

/// The output `y` is read in four cycles, in which `a` and `b` are 00, 10, 01 and 11.
fn compare(file: &str, text: &str, expected: &str) -> Result<(), String> {
    let saved = Saved::named(file, text)?;
    let report = saved.check()?;
    ensure(report.diagnostics.is_empty(), || format!("{report:?}"))?;
    let lines = ["", "a", "b", "a b"].into_iter().zip(expected.chars());
    let lines: String = lines.map(|(inputs, y)| format!("{inputs} =>{}\n", if y == '1' { " y" } else { "" })).collect();
    saved.reproduce(&trace::parse(&lines))
}

/// Tries each with every kind of line ending.
fn expect(file: &str, header: &str, forms: &[(&str, &str)]) {
    let variants = forms.iter().flat_map(|(body, expected)| {
        ["\n", "\r\n", "\r"].map(|ending| (format!("{header}{body}").replace('\n', ending), expected))
    });
    assert_all(variants.map(|(text, expected)| (format!("{text:?}"), compare(file, &text, expected))));
}

#[test]
fn blif() {
    let wide = format!(".names {}b y\n{}0 1", "a ".repeat(400), "1-".repeat(200));
    let forms = [
        (".names a \\\n b y\n1\\\n0 \\\n1\n", "0100"),
        (".names a b y # why\n1 0 1\n\n# between\n0\t1 1\n.end\n", "0110"),
        (".names a b y\n11 0", "1110"),
        (".names y\n", "0000"),
        (".names y\n0\n", "0000"),
        (".names y\n 1\n", "1111"),
        (".names a b y\n", "0000"),
        (".names a b y\n-- 1\n", "1111"),
        (".names $true $false a y\n101 1\n", "0101"),
        (&wide, "0100"),
        (".names a $n\\x[0](1)<2>\n0 1\n.conn $n\\x[0](1)<2> y\n", "1010"),
        (".latch a y 1\n", "1010"),
        (".latch a y\n", "0010"),
        (".latch a y 2\n.latch a z 3\n", "0010"),
        (".clock c\n.latch a p re c 1\n.latch p y fe c 0\n", "0101"),
        (".latch a p ah b 1\n.latch p q al b 1\n.latch q y as NIL 0\n", "0110"),
        (".area 3\n.input_arrival a 0 0\n.conn a y\n.cname c\n.attr src \"x y\"\n.param W 01\n", "0101"),
        (".conn b y\n.exdc\n.names a b y\n11 0\n.end\n", "0011"),
        (".subckt not i=a o=y\n.cname u\n.end\n.model not\n.inputs i\n.outputs o\n.names i o\n0 1\n", "1010"),
        (".start_kiss\n.i 2\n.o 1\n.r off\n-- on off 1\n0- off off 0\n1- off on 0\n.end_kiss\n", "0010"),
        (".start_kiss\n-- s s 1\n.end_kiss\n.code s 0\n.conn a y\n", "0101"),
    ];
    expect("form.blif", ".inputs a\n.inputs b\n.outputs y\n", &forms);
}

const BENCH: [(&str, &str); 13] = [
    ("OUTPUT(y)\ny = OR(a, b)\n", "0111"),
    ("y = nand(a, b)\n", "1110"),
    ("y = BUF(1)\n1 = BUFF(2x)\n2x = NOR(a, b)\n", "1000"),
    ("y = NXOR(a, b)\n", "1001"),
    ("y = XNOR(a, b)\n", "1001"),
    ("n = NOT(b)\ny = MUX(a, b, n)\n", "1001"),
    ("y = LUT 0x2 ( a, b )\n", "0100"),
    ("y = vdd\n", "1111"),
    ("y = gnd\n", "0000"),
    ("y = DFF(a)\n", "0010"),
    ("y = DFF0(a)\n", "0010"),
    ("y = DFF1(a)\n", "1010"),
    ("y = DFFRSE( a, gnd, gnd, gnd, gnd )\n", "0010"),
];

#[test]
fn bench() {
    expect("form.bench", "INPUT(a)\ninput( b )\nOUTPUT(y)\n", &BENCH);
    let forms = [("y=And(a,\n b, vdd)\nOutput(y)\nOUTPUT(y)\nINPUT(a)\nINPUT(b)", "0001")];
    expect("form.bench", "", &forms);
    let saved = Saved::named("through.bench", "INPUT(a)\nOUTPUT(a)\n").unwrap();
    saved.reproduce(&trace::parse("a => a\n=>\n")).unwrap();
}

#[test]
fn abc_reads_the_bench_gates_as_we_do() {
    if abc::is_installed("the meaning of bench gates") {
        assert_all(BENCH.iter().map(|(body, _)| {
            let saved =
                Saved::named("form.bench", &format!("INPUT(a)\nINPUT(b)\nOUTPUT(y)\n{}", body.replace("nand", "NAND")))
                    .unwrap();
            (
                body,
                binary::export(&saved.path, &[], "flat.blif")
                    .and_then(|flat| abc::confirm_equivalent(&saved.path, &flat.path)),
            )
        }));
    }
}

#[test]
fn eqn() {
    let forms = [
        ("y = !a * b + a * !b;", "0110"),
        ("y = a b' # first\n + a'b;", "0110"),
        ("y = (a + b)';", "1000"),
        ("y = a(b + 0)1;", "0001"),
        ("y = a ^ b;", "0110"),
        ("y = a!=b;", "0110"),
        ("y = a == b;", "1001"),
        ("y = a + b ^ a;", "0111"),
        ("y = [1]; [1] = \"x y\"''; \"x y\" = ~a | b & a;", "1011"),
    ];
    expect("form.eqn", "INORDER = a\n b;\nOUTORDER = y;\n", &forms);
    expect("form.eqn", "", &[("y = a * b;\n", "0001")]);
}
