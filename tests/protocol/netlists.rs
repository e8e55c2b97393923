//! Squiggles on netlists.

use crate::client::Client;

const TOP: &str = ".model top\n.inputs a\n.outputs y\n.subckt half in=y out=x\n.names a x y\n11 1\n.end\n";
const HALF: &str = ".model half\n.inputs in\n.outputs out\n.names in out\n0 1\n.end\n";

#[test]
fn a_loop_is_shown_through_a_subcircuit_in_another_file() {
    let mut client = Client::start(&[("half.blif", HALF)]);
    client.open("top.blif", TOP);
    let [diagnostic] = &client.diagnostics("top.blif")[..] else { panic!("one diagnostic is expected") };
    assert_eq!(diagnostic["code"], "non-constructive");
    let steps = diagnostic["relatedInformation"].as_array().unwrap();
    for (file, line) in [("half.blif", 3), ("top.blif", 3), ("top.blif", 4)] {
        let mut places = steps.iter().map(|step| &step["location"]);
        let is_shown = places.any(|place| place["uri"] == client.uri(file) && place["range"]["start"]["line"] == line);
        assert!(is_shown, "{file}:{line} is not in {diagnostic}");
    }

    client.open("half.blif", HALF);
    assert_eq!(client.squiggles("half.blif"), ["3 non-constructive"]);
    client.edit("half.blif", (3, 0), (4, 3), ".latch in out 0");
    client.expect_clear("top.blif");
    client.expect_clear("half.blif");
}

#[test]
fn edits_of_bench_and_eqn_move_the_squiggles() {
    let mut client = Client::start(&[]);
    client.open("ring.bench", "INPUT(a)\nOUTPUT(y)\ny = NAND(a, y)\n");
    assert_eq!(client.squiggles("ring.bench"), ["2 non-constructive"]);
    client.edit("ring.bench", (2, 4), (2, 8), "NAN");
    assert_eq!(client.squiggles("ring.bench"), ["2 unknown-gate"]);
    client.open("ring.eqn", "INORDER = a;\nOUTORDER = y;\ny = a * b;\n");
    assert_eq!(client.squiggles("ring.eqn"), ["2 undriven-net"]);
}
