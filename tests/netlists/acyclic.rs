//! The removal of safe loops from cases, families and awkward files.

use std::fs;

use crate::known::files;
use crate::support::binary::{self, Saved};
use crate::support::{abc, circuits};

pub fn fixed(name: &str, text: &str, flags: &[&str]) -> Result<(Saved, String), String> {
    let after = binary::without_cycles(&Saved::named(name, text)?.path, flags)?;
    let saved = Saved::named(name, &after)?;
    binary::check_with(&saved.path, flags)?.with_verdict("acyclic").map_err(|error| format!("{error}\n{after}"))?;
    Ok((saved, after))
}

fn readable_by_abc(name: &str, text: &str) -> String {
    let (saved, after) = fixed(name, text, &[]).unwrap();
    if abc::is_installed("reading netlists whose loops were removed") {
        abc::confirm_readable(&saved.path).unwrap();
    }
    after
}

fn snapshot(name: &str, before: &str, after: &str) {
    insta::assert_snapshot!(name, format!("{before}\n======\n{after}"));
}

#[test]
fn the_constructive_cases_lose_their_loops_and_the_others_are_declined() {
    for (path, header) in files(&["tests/cases/netlists"]) {
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        match header.as_str() {
            "constructive" => snapshot(name, &text, &readable_by_abc(name, &text)),
            _ => assert!(binary::without_cycles(&path, &[]).unwrap_err().contains("a loop fails"), "{name}"),
        }
    }
}

#[test]
fn the_families_stay_small() {
    let families = [
        (circuits::rivest(3), 2.0),
        (circuits::rivest(101), 2.0),
        (circuits::netring(100), 2.0),
        (circuits::wavefront(8), 4.0),
        (circuits::shared(16), 2.0),
        (circuits::shared(32), 2.0),
        (circuits::islands(20_000), 1.05),
    ];
    for (text, most) in families {
        let growth = readable_by_abc("family.bench", &text).lines().count() as f64 / text.lines().count() as f64;
        assert!(growth <= most, "{growth} times the lines of {}", &text[..60]);
    }
}

#[test]
fn layout_and_odd_names_survive() {
    let text = "  \"a b\" = x * y; y = x + \"a b\"; y_pass1 = y' ^ a_b_pass1; # last\n  z = \"a b\" + w;";
    let (_, after) = fixed("odd.eqn", text, &[]).unwrap();
    snapshot("odd-names", text, &after);
    assert_eq!(fixed("odd.eqn", &text.replace('\n', "\r\n"), &[]).unwrap().1, after.replace('\n', "\r\n"));
}

const STATIONS: &str = ".model ring\n.inputs r0 r1\n.outputs g0 g1
.subckt first request=r0 in=p0 out=p1 grant=g0\n.cname a
.subckt second request=r1 in=p1 out=p0 grant=g1\n.cname b\n.end\n";

#[test]
fn a_loop_through_instances_reads_their_registers_through_ports() {
    let station = |name: &str, token: u8| {
        format!(
            ".model {name}\n.inputs request in\n.outputs out grant\n.latch next token {token}\n.names token next\n0 1
.names token in may\n00 0\n.names may request grant\n11 1\n.names may request out\n10 1\n.end\n"
        )
    };
    let text = STATIONS.to_owned() + &station("first", 1) + &station("second", 0);
    let (saved, after) = fixed("ring.blif", &text, &[]).unwrap();
    snapshot("stations", &text, &after);
    // ABC takes each output of an instance to depend on all its inputs, so it needs this one flat.
    if abc::is_installed("reading a flattened ring") {
        abc::confirm_readable(&binary::export(&saved.path, &[], "flat.blif").unwrap().path).unwrap();
    }
}

#[test]
fn a_loop_in_a_model_is_removed_once_for_all_its_instances() {
    let text = ".model top\n.inputs a b\n.outputs y z\n.names a na\n0 1\n.names b nb\n0 1
.subckt latch set=a clear=na q=y\n.subckt latch set=nb clear=b q=z\n.end
.model latch\n.inputs set clear\n.outputs q\n.names set nq q\n11 0\n.names clear q nq\n11 0\n.end\n";
    snapshot("twice", text, &readable_by_abc("twice.blif", text));
}

#[test]
fn a_waived_loop_is_declined() {
    let text = "INPUT(s)\nINPUT(c)\nOUTPUT(q)\nq = NAND(s, n) # causeway: allow a latch\nn = NAND(c, q)\n";
    assert!(fixed("latch.bench", text, &[]).err().unwrap().contains("is meant"));
}
