//! Constructs that a reader drops, misreads or refuses. Each row has a twin with the other verdict where it can.

use crate::expect;

#[test]
fn a_port_conducts_against_its_direction() {
    expect(&[
        (
            "non-constructive",
            "wire v; sub u(v, y); assign v = y & a; endmodule module sub(output i, o); assign o = !i;",
        ),
        ("non-constructive", "wire v; sub u(v, v & a); endmodule module sub(input o, i); assign o = !i;"),
        (
            "non-constructive",
            "wire v; mid m(v, y); assign v = y & a; endmodule
          module mid(output i, o); sub u(i, o); endmodule module sub(output i, o); assign o = !i;",
        ),
        (
            "non-constructive",
            "wire [1:0] v; sub u(v); assign v[0] = v[1]; endmodule module sub(inout signed [2:0] p); assign p[1] = !p[0];",
        ),
        ("acyclic", "wire v; sub u(v, y); assign v = a; endmodule module sub(output i, o); assign o = !i;"),
        ("unknown", "sub u(a, y); endmodule module sub(input i, output o); assign i = o; assign o = !i;"),
    ]);
}

#[test]
fn an_x_is_any_value_and_keeps_its_condition() {
    expect(&[
        ("non-constructive", "always @* if (!y) begin if (b) y <= a; else y <= rst; end else y <= 1'bx;"),
        ("non-constructive", "always @* case (y) 0: if (b) y <= a; else y <= rst; default: y <= 1'bx; endcase"),
        ("non-constructive", "wire [1:0] r = s % {a, b}; assign x = !a & !b & r != s & !x;"),
        ("constructive", "wire [1:0] r = s % {1'b1, b}; assign x = r == 3 & !x;"),
        ("non-constructive", "wire [1:0] v = 0; wire [1:0] r = v[s +: 2]; assign x = r[0] & !r[1] & !x;"),
        ("constructive", "wire [4:0] v = 0; wire [1:0] r = v[s +: 2]; assign x = r[0] & !x;"),
        ("non-constructive", "reg m [0:2]; initial begin m[0] = 0; m[1] = 0; m[2] = 0; end assign x = m[s] & !x;"),
        (
            "non-constructive",
            "reg r = 0; always @(posedge clk or posedge rst) if (rst) r <= 1'bx; else r <= 0; assign x = r & !x;",
        ),
        ("constructive", "wire is_known = s !== 2'b1x; assign x = is_known ? a : !x;"),
        (
            "constructive",
            "always @* case (s) 2'b1x: x = !y; default: x = 0; endcase wire on = a & !a; assign y = x & on | y & on;",
        ),
    ]);
}

#[test]
fn an_index_that_is_out_of_range_reaches_no_other_word() {
    let [row, rows] = [
        "reg m [0:1]; always @* begin m[0] = 0; m[1] = 0;",
        "reg m [0:1][0:1]; always @* begin
        m[0][0] = 0; m[0][1] = 0; m[1][0] = 0; m[1][1] = 0;",
    ];
    expect(&[
        ("constructive", &format!("{row} m[{{1'b1, a}}] = 1; end assign x = m[0] & !x;")),
        ("non-constructive", &format!("{row} m[s] = 1; end assign x = m[0] & !x;")),
        ("constructive", &format!("{rows} m[0][s] = 1; end assign x = m[1][0] & !x;")),
        ("non-constructive", &format!("{rows} m[a][s] = 1; end assign x = m[1][0] & !x;")),
        ("non-constructive", &format!("{row} end assign x = m[s] & !x;")),
        ("non-constructive", &format!("{rows} end assign x = m[0][s] & !x;")),
        ("constructive", &format!("{rows} m[0][0] = b; end assign x = m[1][a] & !x;")),
    ]);
}

#[test]
fn a_write_at_a_variable_index_sets_the_right_bits() {
    expect(&[
        (
            "non-constructive",
            "reg [3:0] v; always @* begin v = 0; v[a +: 3] = $signed({b, 1'b0}); end assign x = v[3] & !x;",
        ),
        ("constructive", "reg [3:0] v; always @* begin v = 0; v[a +: 3] = {b, 1'b0}; end assign x = v[3] & !x;"),
        ("non-constructive", "reg [3:0] v; always @* begin v = 0; v[a +: 3] = '1; end assign x = v[3] & !x;"),
        ("non-constructive", "reg [3:0] v; always @* begin v = 0; v[a +: 3] = s + s; end assign x = v[3] & !x;"),
        ("non-constructive", "reg [3:0] v; always @* begin v = 0; v[s] = $signed(s) >>> 2; end assign x = v[3] & !x;"),
        ("non-constructive?", "reg [5:2] v = 0; always @* if (a) v[s + 2] <= 1; assign x = v[5] & !x;"),
        ("constructive", "reg [0:1] v = 0; always @* if (!a) v[a] <= 1; assign x = v[1] & !x;"),
        ("non-constructive?", "reg [0:2] v = 0; always @* if (!a) v[a +: 2] <= 2; assign x = v[0] & !x;"),
        ("non-constructive?", "reg [3:0] v = 0; always @* if (!a) v[a -: 2] <= 3; assign x = v[0] & !x;"),
        ("non-constructive", "reg [3:0] v = 0; always @* if (a) v[s] <= 1; assign x = v[3] & !x;"),
    ]);
}

#[test]
fn an_asynchronous_reset_touches_only_what_it_assigns() {
    expect(&[
        (
            "acyclic",
            "reg [1:0] r; always @(posedge clk or negedge rst) if (!rst) r[1] <= 0; else r <= s; assign x = ^r;",
        ),
        ("acyclic", "wire clear = x & a; always @(posedge clk or posedge clear) if (clear) y <= 0; else {x, y} <= s;"),
        ("acyclic", "always @(posedge clk or posedge rst) if (rst) begin if (a) x <= 0; end else x <= b;"),
        ("acyclic", "always @(posedge clk or posedge rst) if (rst) x <= x; else x <= b;"),
        ("constructive", "LINK always @(posedge clk or posedge rst) if (rst) {p, q} <= 1; else q <= a;"),
        ("acyclic", "always @(posedge clk or posedge rst) begin x <= !x; y <= !y; if (rst) x <= 0; end"),
        (
            "acyclic",
            "reg [1:0] r; always @(posedge clk or posedge rst) if (rst) r <= r & 2'b10; else r <= s; assign x = ^r;",
        ),
        ("acyclic", "wire d = !x; always @(posedge clk or negedge rst) x <= ~rst ? 1'b0 : d;"),
        ("non-constructive", "wire clear = x; always @(posedge clk or posedge clear) x <= clear ? 1'b0 : a;"),
        (
            "constructive",
            "reg r; always @(posedge b or posedge clk or posedge a) if (a) r <= 0; else if (b) r <= 1; else r <= s[0];
          assign x = a & r & !x;",
        ),
        (
            "non-constructive",
            "reg r; always @(posedge a or posedge clk or posedge b) if (b) r <= 1; else if (a) r <= 0; else r <= 0;
          assign x = a & b & r & !x;",
        ),
    ]);
}

#[test]
fn a_variable_keeps_what_it_was_given() {
    expect(&[
        (
            "constructive",
            "reg t; always @* begin t = 0; (* full_case *) case (s) 0: t = 0; endcase end assign x = t & !x;",
        ),
        (
            "constructive",
            "logic t; always_comb begin t = 0; priority casez (s) 2'b1?: t = 0; endcase end assign x = t & !x;",
        ),
        ("non-constructive", "logic t; always_comb unique case (s) 0: t = 0; endcase assign x = t & !x;"),
        ("constructive", "reg t = 0; always @* if (a) t = 0; assign x = t & !x;"),
        ("non-constructive", "reg t; always @* if (a) t = 0; assign x = t & !x;"),
        ("constructive", "int n; always @(posedge clk) n <= n & s; assign x = n[0] & !x;"),
        ("non-constructive", "function f(input c, v); if (c) f = v; else f = 0; endfunction assign x = f(a, x);"),
        (
            "non-constructive",
            "reg [1:0] k; always @* begin k = 1; x = 0; casez (k) 2'b0?: x = y; endcase end assign y = !x;",
        ),
        (
            "acyclic",
            "integer i; localparam P = 0; always @* begin x = a; case (P) 1: for (i = 0; i < 2; i = i + 1) x = s[i]; endcase end",
        ),
    ]);
}

#[test]
fn gates_and_pulled_nets_drive_all_that_they_name() {
    expect(&[
        ("non-constructive", "wire t, w; buf g(t, w, !w);"),
        ("constructive", "wire t, w; not (t, w, 1'b1); assign x = w & !x;"),
        ("constructive", "tri0 t; assign x = t & !x;"),
        ("non-constructive", "tri1 t; assign x = t & !x;"),
        ("constructive", "supply0 t; assign x = t & !x;"),
        ("non-constructive", "always @* begin x = 0; if (a) cover (b) $display; else x = y; end assign y = !x;"),
    ]);
}

#[test]
fn a_memory_is_exact_or_unknown() {
    let fill = "integer i; initial for (i = 0; i < 4; i = i + 1) m[i] = 0;";
    expect(&[
        ("constructive", &format!("reg m [0:3]; {fill} initial m[3] = 1; assign x = m[s] & !s[0] & !x;")),
        ("non-constructive", &format!("reg m [0:3]; {fill} initial m[3] = 1; assign x = m[s] & s[0] & !x;")),
        (
            "non-constructive",
            &format!("reg m [0:3]; {fill} always @(posedge clk) m[s] <= a; assign x = m[{{a, b}}] & !x;"),
        ),
        (
            "constructive",
            &format!(
                "reg [1:0] m [0:3]; {fill} always @(posedge clk) m[s] <= {{a, !a}}; assign x = &m[{{a, b}}] & !x;"
            ),
        ),
        ("unknown", &format!("reg m [0:3]; {fill} initial $readmemb(\"gone.mem\", m); assign x = m[s] & !x;")),
        (
            "unknown",
            &format!(
                "parameter F = \"gone\"; reg m [0:3]; {fill} initial $readmemb({{F, \".mem\"}}, m); assign x = m[s] & !x;"
            ),
        ),
        (
            "unknown",
            &format!("reg [7:0] m [0:65535]; {fill} always @(posedge clk) m[s] <= 0; assign x = m[s][0] & !x;"),
        ),
        ("acyclic", "reg [31:0] m [0:2**16-1]; always @(posedge clk) m[{s, 14'd0}] = a; assign x = m[s][0];"),
        ("non-constructive?", "reg m [0:3]; always @* m[s] = !x; assign x = m[0];"),
    ]);
}

#[test]
fn what_reaches_into_another_module_is_followed_or_refused() {
    let inverter = "module inv(input i, output o); assign o = !i;";
    expect(&[
        ("non-constructive?", &format!("wire t = x & a; endmodule bind top inv u(t, x); {inverter}")),
        ("non-constructive?", &format!("wire t = x & a; bind top inv u(t, x); endmodule {inverter}")),
        ("non-constructive?", "sub u(y); assign u.t = !y; endmodule module sub(output o); wire t; assign o = t;"),
        ("unknown", "wire t, w; tranif1 g(t, w, a); assign t = !w;"),
        ("unknown", "wire t, w; alias t = w; assign t = !w;"),
        (
            "unknown",
            "half u(x, y); assign y = x; endmodule
          primitive turn(o, i); output o; input i; table 0:1; 1:0; endtable endprimitive
          module half(output o, input i); turn (o, i);",
        ),
        ("unknown", "logic t = 0; gone u(.o(t), .i(!t));"),
        ("unknown", "logic [1:0] t; assign t[0] = a; gone u(.o(t[1]), .i(!t[1]));"),
        ("unknown", "wire t = a ? b : 1'bz; gone u(.pad(t), .i(!t));"),
        ("unknown", "gone u(.*);"),
        (
            "unknown",
            "bus i(); gone u(i); assign i.v = !i.r; endmodule interface bus; logic v, r; endinterface module last; initial $finish;",
        ),
        ("unknown", "logic t [2]; gone u(.i(x), .o(t)); assign x = !t[0];"),
        ("unknown", "wire t; bufif1 g(t, a, b); gone u(.pad(t), .i(!t));"),
        ("acyclic", "supply1 power; gone u(power, a, x); gone v(power, x, y);"),
        ("unknown", "wire t, w; short u(t, w); assign t = !w; endmodule module short(p, p); inout p;"),
        ("unknown", "module inner; endmodule"),
    ]);
}

#[test]
fn what_is_no_hardware_costs_no_verdict() {
    for (verdict, logic) in [("acyclic", "assign x = a;"), ("non-constructive", "assign #2 x = a & !x;")] {
        let bodies = [
            "always @(posedge clk) begin if (x) $my_task(a, \"b\"); y <= #1 a; $fwrite(1, \"%t\", $time); end",
            "always @(posedge clk or posedge rst) begin if (rst) y <= 0; else y <= a; if (y) $display(\"y\"); end",
            "event e; integer count = 0; always @(posedge x) -> e; always @(e) count = count + 1;",
            "initial begin #10 y = 0; wait (x) y = 1; $finish; end final $display(y);",
            "reg tick = 0; always #5 tick = ~tick; always @(posedge tick) y <= $random;",
            "property p; @(posedge clk) a |=> x; endproperty c: cover property (p); always @* assert (x) else $error(\"x\");",
            "if (0) $fatal(1, \"never\"); specify (a => x) = 1; endspecify",
            "import \"DPI-C\" function int peek(int i); always @(posedge clk) y <= peek(a);",
            "integer errors = 0; always @* if (a) begin $display(\"bad\"); errors = errors + 1; end",
            "realtime last; always @(posedge clk) begin y <= a; if ($realtime - last < 2) $display; last = $realtime; end",
            "covergroup g @(posedge clk); coverpoint a; endgroup g one; initial one = new(); int q[$]; always @(a) q.push_back(a);",
            "task show; begin @(posedge clk) $display(x); end endtask",
            "\n// synthesis translate_off\n class c; endclass `UNDEFINED\n// synthesis translate_on\n",
        ];
        let bodies = bodies.map(|body| format!("{logic} {body}"));
        expect(&bodies.each_ref().map(|body| (verdict, body.as_str())));
    }
}

#[test]
fn what_a_block_without_meaning_writes_is_unknown() {
    expect(&[
        ("unknown", "reg t = 0; initial #10 t = 1; assign x = t & !x;"),
        ("constructive", "reg t; initial begin t <= 0; #10 $finish; end assign x = t & !x;"),
        ("unknown", "always begin wait (y) x = 0; wait (!y) x = 1; end assign y = x;"),
        ("acyclic", "always begin @(posedge clk) x = !y; @(negedge clk) x = 0; end assign y = x;"),
        ("unknown", "reg t = 0; always @(posedge clk iff a) t <= 0; assign x = t & !x;"),
        ("unknown", "event e; always @(x) -> e; always @(e) x = !x;"),
        ("unknown", "logic t = !x; assign x = t;"),
        ("unknown", "logic t; always_comb assert ($cast(t, !x)); assign x = t;"),
        ("unknown", "reg [7:0] t; always @* $sformat(t, \"%b\", x); assign x = t[0];"),
        ("acyclic", "reg [7:0] t; always @* begin $sformat(t, \"%b\", x); y = a; end assign x = y;"),
        ("unknown", "import \"DPI-C\" function void f(input logic i, output logic o); always_comb f(!x, x);"),
        ("unknown", "function f(input i, output o); o = i; endfunction always_comb if (f(!x, x)) $display;"),
        (
            "unknown",
            "reg m [0:1]; initial begin m[0] = 0; m[1] = 0; if ($fread(m, 1)) $display; end assign x = m[a] & !x;",
        ),
        ("unknown", "reg t; initial if (!$value$plusargs(\"t=%d\", t)) t = 0; assign x = t & !x;"),
        ("unknown", "bit t; always @(posedge clk) t <= $random; assign x = t & !x;"),
        ("unknown", "real level; always @* level = x; always @* y = level < 0.5; assign x = y;"),
        ("unknown", "always @* fork x ^= a; join"),
        ("acyclic", "always @* begin x = 0; fork x ^= a; join end"),
        ("unknown", "always @* begin if (b) x = 0; fork x ^= a; join end"),
        (
            "acyclic?",
            "integer i; always @* begin : find x = 0; for (i = 0; i < 2; i = i + 1) if (s[i]) begin x = i; disable find; end end",
        ),
        ("unknown", "reg t; always @(posedge clk) force t = !x; assign x = t;"),
        ("constructive", "reg t = 0; if (0) begin initial #1 t = 1; end assign x = t & !x;"),
    ]);
}

#[test]
fn a_generate_branch_that_is_not_taken_costs_nothing() {
    let broken = "endmodule module broken(output o); assign o = `GONE;";
    expect(&[
        ("acyclic", &format!("if (0) broken u(x); {broken}")),
        ("unknown", &format!("if (1) broken u(x); {broken}")),
        ("acyclic", "if (0) sub u(x); endmodule module sub(output o); assign o = gone::ONE;"),
        ("acyclic", "if (0) gone u(.*);"),
        ("acyclic?", "localparam W = 2, ON = 0; always_comb if (ON && |s[W-1:W]) x = a; else x = b;"),
        ("non-constructive", "localparam W = 2; wire [0:3] t = {x, 3'b0}; always_comb x = !(|t[0:W]);"),
    ]);
}
