//! Random constructive netlists lose their loops, and still do what the independent simulation says.

use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::acyclic::fixed;
use crate::generator::Sample;
use crate::support::binary;
use crate::support::{assert_all, ensure};

/// Moves some statements of the first model, registers too, into a new one.
fn nest(text: &str, name: &str, random: &mut SmallRng) -> String {
    let (top, others) = text.split_once("\n.end").unwrap_or((text.trim_end(), "\n"));
    let statements = top.split("\n.").map(|statement| format!(".{}\n", statement.trim_start_matches('.')));
    let (inner, outer): (Vec<String>, Vec<String>) = statements
        .enumerate()
        .map(|(at, statement)| (at > 2 && random.random_bool(0.6), statement))
        .fold(Default::default(), |(mut inner, mut outer), (is_moved, statement)| {
            if is_moved { &mut inner } else { &mut outer }.push(statement);
            (inner, outer)
        });
    // The driven net comes first.
    let nets = |statement: &String| -> Vec<String> {
        let mut words: Vec<&str> = statement.lines().next().unwrap().split_whitespace().collect();
        match words.remove(0) {
            ".latch" => words = vec![words[1], words[0]],
            ".subckt" => words = words[1..].iter().map(|pin| pin.split_once('=').unwrap().1).collect(),
            _ => words.reverse(),
        }
        words.into_iter().map(String::from).collect()
    };
    let count = |statement: &String| statement.matches(" out").count().max(1).min(nets(statement).len());
    let driven: BTreeSet<String> = inner.iter().flat_map(|one| nets(one).into_iter().take(count(one))).collect();
    let inputs: BTreeSet<String> = inner.iter().flat_map(nets).filter(|net| !driven.contains(net)).collect();
    let outputs: BTreeSet<String> = outer.iter().flat_map(nets).filter(|net| driven.contains(net)).collect();
    if outputs.is_empty() {
        return text.to_owned();
    }
    let each = |nets: &BTreeSet<String>, form: &str| nets.iter().map(|net| form.replace('@', net)).collect::<String>();
    let cell = format!(".subckt {name}{}{}", each(&outputs, " out@=@"), each(&inputs, " @=@"));
    let header = format!(".model {name}\n.inputs{}\n.outputs{}\n", each(&inputs, " @"), each(&outputs, " out@"));
    let body = inner.concat() + &each(&outputs, ".names @ out@\n1 1\n");
    format!("{}{cell}\n.end\n{header}{body}.end{others}", outer.concat())
}

/// `None` if it has no loop.
fn compare(seed: u64, sample: &Sample) -> Option<Result<(), String>> {
    let (mut random, mut text) = (SmallRng::seed_from_u64(seed), sample.text.clone());
    let words = |line: &str| line.split([' ', '(', ')', ';']).map(String::from).collect::<Vec<_>>();
    let listed = words(text.lines().find(|line| line.starts_with("OUT") || line.starts_with(".outputs")).unwrap());
    let output = sample.names.iter().position(|name| listed.contains(name)).unwrap();
    let mut shown = vec![output];
    for &net in sample.machine.watched.iter().filter(|&&net| net >= sample.machine.inputs && net != output) {
        if random.random_bool(0.7) {
            shown.push(net);
            text = text.replacen("OUTPUT(", &format!("OUTPUT(n{net})\nOUTPUT("), 1);
            text = text.replacen("OUTORDER =", &format!("OUTORDER = n{net}"), 1);
            text = text.replacen(".outputs", &format!(".outputs n{net}"), 1);
        }
    }
    if seed % 4 == 2 {
        text = ["one", "two", "three"].iter().fold(text, |text, name| nest(&text, name, &mut random));
    }
    let (saved, after) = match fixed(sample.file, &text, &sample.flags) {
        Ok((_, after)) if after == text => return None,
        Ok(result) => result,
        Err(reason) => return Some(Err(format!("{reason}\n{:?}\n{text}", sample.flags))),
    };
    let run: Vec<usize> = (0..40).map(|_| random.random_range(0..1 << sample.machine.inputs)).collect();
    let ones = |bits: &usize| (0..2).filter(|bit| bits >> bit & 1 == 1).map(|bit| sample.names[bit].clone()).collect();
    let trace = binary::simulate(&saved.path, None, &run.iter().map(ones).collect::<Vec<_>>()).unwrap();
    let agrees = |history: &Vec<Vec<Option<bool>>>| {
        history.iter().zip(&trace).all(|(nets, instant)| {
            shown.iter().all(|&net| nets[net] == Some(instant.outputs.contains(&sample.names[net])))
        })
    };
    let is_same = trace.len() == run.len() && sample.machine.histories(&run).iter().any(agrees);
    Some(ensure(is_same, || format!("it behaves differently:\n{text}\n{after}")))
}

#[test]
fn random_netlists_keep_their_behaviour() {
    let samples = (0..1500).map(|seed| (seed, Sample::new(seed)));
    let safe = samples.filter(|(_, sample)| sample.machine.first_failure().is_none());
    let results: Vec<_> = safe.filter_map(|(seed, sample)| Some((seed, compare(seed, &sample)?))).collect();
    for kind in 0..4 {
        assert!(results.iter().filter(|(seed, _)| seed % 4 == kind).count() >= 20, "kind {kind} is rare");
    }
    assert_all(results);
}
