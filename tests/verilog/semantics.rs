//! What each construct means for a loop.

use crate::support::binary::Saved;
use crate::support::tools::are_installed;
use crate::support::trace;
use crate::{PORTS, READERS, check, expect};

#[test]
fn nothing_is_simplified_away_and_nothing_is_added() {
    expect(&[
        ("non-constructive", "assign x = x;"),
        ("non-constructive", "assign x = y; assign y = x;"),
        ("non-constructive", "assign x = x == x;"),
        ("non-constructive", "assign x = x ? a : a;"),
        ("non-constructive", "always_comb x = y ^ y; always_comb y = x;"),
        ("non-constructive", "always_comb if (y) x = 0; else x = a; assign y = x;"),
        ("non-constructive", "always_comb case ({y, a}) 0: x = 1; 3: x = b; default: x = 0; endcase assign y = x;"),
        ("constructive", "always_comb begin x = 0; if (y) begin if (a) x = 1; end end assign y = x & !a;"),
        ("constructive", "assign x = {y, a} == 2'b11; assign y = x & !a;"),
        ("acyclic", "always_comb begin x = a; x = x ^ b; y = x; end"),
        ("acyclic", "wire [1:0] t = {t[0], a} + s;"),
        ("acyclic", "wire [1:0] t = s * {t[0], a};"),
        ("acyclic", "wire [2:0] t = t << 1 | a;"),
        ("acyclic", "logic [2:0] t; always_comb begin t[0] = a; for (int i = 1; i < 3; i++) t[i] = !t[i - 1]; end"),
        ("acyclic", "function f(input v); f = !v; endfunction assign x = f(a); assign y = f(x);"),
        ("non-constructive", "function f(input v); f = !v; endfunction assign x = f(x);"),
    ]);
}

#[test]
fn registers_start_after_reset_and_clocks_are_independent() {
    expect(&[
        ("constructive", "LINK always @(posedge clk) if (rst) {p, q} <= 1; else {p, q} <= {q, p};"),
        ("non-constructive", "LINK always @(posedge clk) {p, q} <= {q, p};"),
        ("constructive", "LINK initial {p, q} = 1; always @(posedge clk) {p, q} <= {q, p};"),
        ("non-constructive", "LINK always @(posedge clk) p <= !rst & a; always @(posedge other) q <= !rst & !a;"),
        ("non-constructive", "LINK always @(posedge clk) p <= !rst & a; always @(negedge clk) q <= !rst & !a;"),
        ("constructive", "LINK wire c = clk; always @(posedge clk) p <= !rst & a; always @(posedge c) q <= !rst & !a;"),
        ("constructive", "LINK wire gated = clk & b; always @(posedge gated) {p, q} <= rst ? 1 : {q, p};"),
        ("non-constructive", "always @(posedge clk or posedge x) if (x) x <= 0; else x <= a;"),
    ]);
}

#[test]
fn latches_and_memories_pass_their_inputs() {
    expect(&[
        ("non-constructive", "always_latch if (a) x = y; assign y = !x;"),
        ("constructive", "always_latch if (clk) x = !y; always_latch if (!clk) y = x;"),
        ("non-constructive", "reg m [0:3]; always @(posedge clk) m[s] <= a; assign x = m[{x, b}];"),
        ("acyclic", "reg m [0:3]; always @(posedge clk) m[{x, a}] <= x; assign x = m[s];"),
    ]);
}

#[test]
fn what_is_not_known_is_never_guessed() {
    expect(&[
        ("unknown", "gone u(.i(y), .o(x)); assign y = x & a;"),
        ("unknown", "gone u(x, y); gone v(y, x);"),
        ("acyclic", "gone u(.i(a), .o(x)); gone v(.i(x), .o(y));"),
        ("unknown", "wire t = a ? y : 1'bz; assign y = t & b;"),
        ("unknown", "wire t; assign t = a; assign t = y; assign y = t & b;"),
        ("acyclic", "wire t; assign t = a ? b : 1'bz; assign t = a ? 1'bz : rst; assign y = t;"),
        ("unknown", "pad u(x, y); assign y = !x; endmodule module pad(inout p, input d); assign p = d ? 0 : 1'bz;"),
        ("unknown", "box u(x, y); assign x = y; endmodule module box(input i, output o);"),
        ("unknown", "initial forever x = a;"),
        ("non-constructive?", "half u(!u.t, x); endmodule module half(input i, output o); wire t = i; assign o = t;"),
        ("non-constructive?", "half u(x); endmodule module half(output o); assign o = !top.x;"),
        ("non-constructive", "if (1) begin : g wire t = !x; end assign x = g.t;"),
        (
            "non-constructive",
            "bus i(); half u(.p(i)); endmodule interface bus; logic v; endinterface module half(bus p); assign p.v = !p.v;",
        ),
        ("invalid", "half u(.wrong(x), .o(x)); endmodule module half(input i, output o); assign o = i;"),
        ("invalid", "assign x = ;"),
        ("invalid", "assign a = x; assign x = !a;"),
    ]);
}

#[test]
fn directives_are_read_from_comments() {
    expect(&[
        ("constructive", "assign x = s[0] ? y : a; assign y = s[1] ? x : b;\n// causeway: assume !(s[0] & s[1])"),
        ("constructive", "assign x = a &\n !x; /* causeway: allow meant */"),
        ("constructive", "// causeway: allow meant\nassign x = !x;"),
        ("non-constructive", "assign x = !x; // causeway: allow meant\nassign y = !y;"),
        ("constructive", "LINK always @(posedge clk) {p, q} <= other ? {q, p} : 1;\n// causeway: reset !other"),
        ("invalid", "// causeway: assert nothing"),
    ]);
}

#[test]
fn only_a_latch_that_nobody_asked_for_is_reported() {
    if !are_installed(&READERS) {
        return;
    }
    for (body, is_inferred) in [
        ("always_comb if (a) x = b;", true),
        ("always_latch if (a) x = b;", false),
        ("integer i; always @* begin x = 0; if (a) for (i = 0; i < 2; i = i + 1) x = x ^ s[i]; end", false),
        ("always @* case (s) 0, 1: x = a; 2, 3: x = b; endcase", false),
        ("always @* casez (s) 2'b0?: x = a; 2'b1?: x = b; endcase", false),
        ("always @* case (s) 0, 1: x = a; 2: x = b; endcase", true),
        ("always_comb unique case (s) 0, 1: x = a; 2: x = b; endcase", false),
        ("always @* case (s) // synopsys full_case\n 0, 1: x = a; 2: x = b; endcase", false),
        ("always @* x = a ? b : x;", true),
        ("always @* case (1'b1) a: x = b; !a: x = 0; endcase", false),
        ("always @* case (s >> 1) 0: x = a; 1: x = b; endcase", false),
        ("always_comb unique if (s[0]) x = a; else if (s[1]) x = b;", false),
        ("always_comb if (s[0]) x = a; else if (s[1]) x = b;", true),
        ("initial x = 1; always @* if (a) x = b;", true),
        (
            "integer i; always @* begin x = 0; if (a) for (i = 0; i < 2; i = i + 1) x = x ^ s[i]; end
          always @(posedge clk) if (b) for (i = 0; i < 2; i = i + 1) y <= s[i];",
            false,
        ),
    ] {
        for reader in READERS {
            let report = check(&format!("{PORTS}\n{body}\nendmodule"), reader);
            assert_eq!(
                (report.has_code("inferred-latch"), &*report.units[0].verdict),
                (is_inferred, "acyclic"),
                "{body} with {reader}"
            );
        }
    }
    assert!(
        check(&format!("{PORTS} assign x = a;\n// causeway: assert x\nendmodule"), READERS[0])
            .has_code("assertion-failed")
    );
}

#[test]
fn a_trace_names_the_edges_of_several_clocks() {
    if are_installed(&["yosys"]) {
        let text =
            format!("{PORTS} always @(posedge clk) x <= a & !rst; always @(posedge other) y <= x & !rst; endmodule");
        let run = trace::parse("a posedge:clk =>\n=> x\nposedge:other posedge:clk => x\n=> y");
        Saved::named("two.sv", &text).unwrap().reproduce(&run).unwrap();
    }
}
