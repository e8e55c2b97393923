use std::collections::BTreeSet;

use causeway_circuit::{Design, Memory};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::lower;
use crate::check::tests::analyse;
use crate::expand::expand;

/// `@` is a statement, `$` a signal, `?` a test and `#` a module.
const LEAVES: [&str; 9] = [
    "emit $",
    "pause",
    "nothing",
    "halt",
    "await ?",
    "exit T",
    "run #",
    "run # [signal $ / A, $ / B]",
    "run Other / # [signal tick / C, $ / A]",
];
const NODES: [&str; 14] = [
    "@; @",
    "[@ || @]",
    "present ? then @ else @ end",
    "loop @; pause end",
    "loop pause; @ end",
    "loop signal A in @; pause; @ end end",
    "signal B, C in @ end",
    "trap T in @ || @ end",
    "trap T, U in @ || exit U handle T do @ end",
    "suspend @ when ?",
    "abort @ when ? do @ end abort",
    "weak abort @ when immediate ?",
    "every ? do @ end",
    "loop @ each ?",
];
const TESTS: [&str; 5] = ["$", "$", "[$ and not $]", "[$ or tick]", "pre($)"];

fn fill(random: &mut SmallRng, form: &str, depth: usize, modules: usize) -> String {
    let fill_one = |symbol: char| match symbol {
        '$' => ["A", "B", "C"].choose(random).unwrap().to_string(),
        '#' => format!("M{}", random.random_range(0..modules)),
        '?' | '@' => {
            let is_leaf = depth == 0 || random.random_ratio(1, 5);
            let leaves = &LEAVES[..if modules == 0 { 6 } else { 9 }];
            let forms = [if is_leaf { leaves } else { &NODES }, &TESTS][usize::from(symbol == '?')];
            let form = forms.choose(random).unwrap();
            fill(random, form, depth.saturating_sub(1), modules)
        }
        other => other.to_string(),
    };
    form.chars().map(fill_one).collect()
}

fn program(seed: u64) -> String {
    let mut random = SmallRng::seed_from_u64(seed);
    let module = |number: usize| {
        let form = if number == 3 { "@ || run #; @ || run #" } else { "@" };
        let body = fill(&mut random, form, (seed as usize + number) % 4, number);
        let body = if body.contains("exit T") { format!("trap T in {body} end") } else { body };
        format!("module M{number}: inputoutput A, B; output C; {body} end module\n")
    };
    (0..4).map(module).collect()
}

/// All that is known of a design, but for the repeats among its statements and the gaps in the numbers of its pauses.
fn facts(design: &Design) -> Vec<String> {
    let Design { circuit, instances, signals, aliases, sites, regions, ends, inputs, outputs, checks, .. } = design;
    let gates: Vec<_> = circuit.wires().map(|wire| (circuit.gate(wire), circuit.operands(wire))).collect();
    let mut memories = design.memories.clone();
    memories.sort_by_key(|(_, memory)| match *memory {
        Memory::Pause { instance, number, .. } => Some((instance, number)),
        _ => None,
    });
    for (_, memory) in &mut memories {
        if let Memory::Pause { number, .. } = memory {
            *number = 0;
        }
    }
    let statements: BTreeSet<_> = design.statements.iter().collect();
    let facts: [&dyn std::fmt::Debug; 11] = [
        &gates,
        &circuit.registers(),
        &circuit.state_shape(),
        instances,
        signals,
        aliases,
        sites,
        regions,
        &memories,
        &statements,
        &(&design.loops, ends, inputs, outputs, checks),
    ];
    facts.iter().map(|fact| format!("{fact:?}")).collect()
}

/// Returns how many wires were copied.
fn compare(text: &str) -> usize {
    let analysis = analyse(&[text]);
    assert_eq!(analysis.errors, [], "{text}");
    let root = analysis.modules.last().unwrap();
    let [copied, written_out] = [1, usize::MAX].map(|runs| lower(expand(root, runs).unwrap(), root, 0).unwrap());
    for (copied, written_out) in facts(&copied).iter().zip(&facts(&written_out)) {
        assert_eq!(copied, written_out, "{text}");
    }
    copied.kept_wires
}

#[test]
fn a_replica_has_the_circuit_of_an_instance_that_is_written_out() {
    let with_replicas = (0..1000).filter(|&seed| compare(&program(seed)) > 0).count();
    assert!(with_replicas > 300, "{with_replicas}");
}

#[test]
fn instances_with_data_or_assertions_are_written_out() {
    let run_twice = |part: &str| {
        let main = "module Main: input A; output V : combine integer with +; run Part || run Part end module";
        compare(&format!("module Part: input A;\n{part}\nend module {main}"))
    };
    assert!(run_twice("await A") > 0);
    assert_eq!(run_twice("await 2 A"), 0);
    assert_eq!(run_twice("output V := 1 : combine integer with +; await A"), 0);
    assert_eq!(run_twice("trap T : integer in await A; exit T(1) end"), 0);
    assert_eq!(run_twice("% causeway: assume pre(A)\nawait A"), 0);
    assert_eq!(run_twice("% causeway: assert A\nawait A"), 0);
    assert_eq!(run_twice("signal S in % causeway: assert S\nawait A end"), 0);
}

#[test]
fn data_deep_in_a_hierarchy_keeps_every_module_around_it_from_being_a_template() {
    let text = "module Leaf: await 2 tick end module module Middle: run Leaf end module
        module Main: run Middle || run Middle || run Middle end module";
    assert_eq!(compare(text), 0);
}
