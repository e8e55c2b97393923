use super::*;

fn run(text: &str) -> Preprocessed {
    let header = |_, name: &str| {
        let text = "`ifndef G\n`define G\nonce\n`endif";
        (name == "inc/a.vh").then(|| Arc::new(Source::new(FileId(1), text, false)))
    };
    preprocess(&Arc::new(Source::new(FileId(0), text, false)), Macros::new([]), &header)
}

#[test]
fn each_directive_gives_its_text() {
    for (text, expected) in [
        ("`define A(x, y = 2) x + y\n`A(1) `A((a, b), {c, d})", "1 + 2 ( a , b ) + { c , d }"),
        ("`define A (x)\n`A", "( x )"),
        ("`define A(n) n``_q n``_``n \\\n // why \\\n more\n`A(a) b", "a_q a_a more b"),
        ("`define B_1 one\n`define A(n) `B_``n\n`A(1)", "one"),
        ("`define B b\n`define A(n) `B``_``n\n`A(c)", "b_c"),
        ("`define A(m) `m(1)\n`define B(x) x x\n`A(B) `B(`B(2))", "1 1 2 2 2 2"),
        ("`define W 8\n`define V 1F\n`W'h`V 4'b 1?0? ? a", "8 'h1F 4 'b1?0? ? a"),
        ("`define A(x) a /``* tool `\"x`\" *``/ b /``/ c \\\n d\n`A(1)", "a b d"),
        ("`define S(x) `\"x/a.vh`\"\n`include `S(inc)\n`include \"inc/a.vh\" after", "once after"),
        ("`ifdef A a `elsif SYNTHESIS `ifndef A b `else c `endif `elsif YOSYS d `else e `endif", "b"),
        ("`ifdef (A || SYNTHESIS && !B) a `endif `define A\n`undef A\n`ifdef A b `endif", "a"),
        ("`define A(x) `ifdef x \\\n yes \\\n `else \\\n no \\\n `endif\n`A(SYNTHESIS) `A(B)", "yes no"),
        ("`define D(n) `define n 3\n`D(A)\n`A", "3"),
        ("`timescale 1ns / 1ps\na // pragma translate_off\n`GONE b /* synopsys translate_on */ c", "a c"),
    ] {
        let result = run(text);
        let tokens: Vec<&str> = result.tokens.iter().map(|token| token.text.as_str()).collect();
        assert_eq!((tokens.join(" ").as_str(), result.obstacles.len()), (expected, 0), "{text}");
    }
}

#[test]
fn an_argument_keeps_its_place_and_a_body_takes_that_of_the_use() {
    let text = "`define NOT(x) ~x\n`NOT(a)";
    let places: Vec<&str> = run(text).tokens.iter().map(|token| &text[token.span.range()]).collect();
    assert_eq!(places, ["`NOT", "a"]);
}

#[test]
fn what_cannot_be_expanded_is_an_obstacle() {
    let doubling: String = (0..40).map(|level| format!("`define M{} `M{level} `M{level}\n", level + 1)).collect();
    let endless = format!("`define M0\n{doubling}`M40");
    for text in ["`A", "`include \"b\"", "`define A `A\n`A", "`ifdef A", "`endif", "`define A(x) x\n`A(1", &endless] {
        assert_eq!(run(text).obstacles.len(), 1, "{text}");
    }
}
