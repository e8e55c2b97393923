use causeway_circuit::{Circuit, Lit, Value, Wire, cycles};
use causeway_prove::{Budget, Cache, Cover, CoverQuestion, Scope, settling_cover};

use super::{are_settled, propagate, reachable_instants, rows};
use crate::random;

fn frontier(circuit: &Circuit, wires: &[Wire]) -> Vec<Wire> {
    let is_read = |wire: &Wire| wires.iter().flat_map(|&gate| circuit.operands(gate)).any(|lit| lit.wire() == *wire);
    circuit.wires().skip(1).filter(|wire| !wires.contains(wire)).filter(is_read).collect()
}

fn single_facts(frontier: &[Wire]) -> Vec<Vec<Lit>> {
    frontier.iter().flat_map(|wire| [vec![!wire.lit()], vec![wire.lit()]]).collect()
}

/// The cover of the only cycle, with the literals of its cubes.
fn ask(circuit: &Circuit, scope: Scope, most: usize, budget: &Budget) -> (Vec<Vec<Lit>>, bool) {
    let cycles = &cycles(circuit);
    let wires = &cycles[0].wires;
    let facts = &single_facts(&frontier(circuit, wires));
    let cover =
        settling_cover(&CoverQuestion { circuit, cycles, wires, facts, scope, most }, &Cache::default(), budget);
    (cover.cubes.iter().map(|cube| cube.iter().map(|&fact| facts[fact][0]).collect()).collect(), cover.is_complete)
}

#[test]
fn four_ways_out_are_found_and_a_cut_is_admitted() {
    let mut circuit = Circuit::default();
    let [a, b, c, d, e, f, g] = std::array::from_fn(|_| circuit.add_input().lit());
    let z = circuit.declare();
    let q = circuit.and(a, z.lit());
    let (r, u) = (circuit.and(b, q), circuit.all([c, !d, q]));
    let v = circuit.or(r, u);
    let last = [!circuit.and(e, v), circuit.or(f, v), circuit.or(!g, v)];
    let value = circuit.all(last);
    circuit.define(z, value);
    let expected = vec![vec![!a], vec![!b, !c], vec![!b, d], vec![!e, f, !g]];
    let budget = Budget::unlimited();
    for scope in [Scope::AllValues, Scope::Reachable] {
        assert_eq!(ask(&circuit, scope, 4, &budget), (expected.clone(), true));
        assert_eq!(ask(&circuit, scope, 3, &budget), (expected[..3].to_vec(), false));
    }
    budget.cancel();
    assert_eq!(ask(&circuit, Scope::AllValues, 4, &budget), (vec![], false));
}

#[test]
fn a_token_ring_is_broken_by_its_tokens_even_those_that_random_runs_miss() {
    for size in [3, 24] {
        let mut circuit = Circuit::default();
        let tokens: Vec<_> = (0..size).map(|station| circuit.add_register(Some(station == 0))).collect();
        let passes: Vec<_> = (0..size).map(|_| circuit.declare()).collect();
        for station in 0..size {
            let (request, next) = (circuit.add_input().lit(), (station + 1) % size);
            let may = circuit.or(tokens[station].lit(), passes[station].lit());
            let pass = circuit.and(may, !request);
            circuit.define(passes[next], pass);
            circuit.set_next(tokens[next], tokens[station].lit());
        }
        let expected = tokens.iter().map(|token| vec![token.lit()]).collect();
        assert_eq!(ask(&circuit, Scope::Reachable, 2 * size, &Budget::unlimited()), (expected, true));
        assert_eq!(ask(&circuit, Scope::AllValues, 2 * size, &Budget::unlimited()).0.len(), 2 * size);
    }
}

#[test]
fn covers_agree_with_exhaustive_simulation() {
    let (cache, mut long_covers) = (Cache::default(), 0);
    for seed in 0..500 {
        let circuit = &random::circuit(seed).0;
        let cycles = &cycles(circuit);
        let chosen = cycles.iter().rev().take(1 + seed as usize % 2);
        let wires = &chosen.flat_map(|cycle| cycle.wires.clone()).collect::<Vec<_>>();
        let frontier = frontier(circuit, wires);
        if frontier.len() > 10 {
            continue;
        }
        let mut facts = single_facts(&frontier);
        facts.extend(frontier.chunks_exact(2).map(|pair| vec![pair[0].lit(), !pair[1].lit()]));
        let assign = |row: Vec<Value>| {
            let mut values = vec![Value::Bottom; circuit.wire_count()];
            values[0] = Value::Zero;
            frontier.iter().zip(row).for_each(|(wire, value)| values[wire.index()] = value);
            propagate(circuit, wires, &mut values);
            values
        };
        let assignments: Vec<_> = rows(frontier.len()).map(assign).collect();
        let holds = |cube: &[usize], values: &[Value]| {
            cube.iter()
                .flat_map(|&fact| &facts[fact])
                .all(|lit| values[lit.wire().index()] == (!lit.is_negated()).into())
        };
        for (scope, instants) in
            [(Scope::AllValues, &assignments), (Scope::Reachable, &reachable_instants(circuit, wires))]
        {
            let question = CoverQuestion { circuit, cycles, wires, facts: &facts, scope, most: 1000 };
            let Cover { cubes, is_complete } = settling_cover(&question, &cache, &Budget::unlimited());
            assert!(is_complete, "seed {seed}, {scope:?}");
            let mut is_needed = vec![false; cubes.len()];
            for values in instants.iter().filter(|values| are_settled(wires, values)) {
                match (0..cubes.len()).filter(|&cube| holds(&cubes[cube], values)).collect::<Vec<_>>()[..] {
                    [] => panic!("seed {seed}, {scope:?}: an instant is not covered"),
                    [only] => is_needed[only] = true,
                    _ => {}
                }
            }
            assert!(!is_needed.contains(&false), "seed {seed}, {scope:?}");
            for values in assignments.iter().filter(|values| !are_settled(wires, values)) {
                assert!(!cubes.iter().any(|cube| holds(cube, values)), "seed {seed}, {scope:?}");
            }
            assert_eq!(settling_cover(&question, &Cache::default(), &Budget::unlimited()).cubes, cubes, "seed {seed}");
            long_covers += usize::from(cubes.len() > 2);
        }
    }
    assert!(long_covers > 100, "{long_covers}");
}

#[test]
fn earlier_facts_are_dropped_first_and_an_open_wire_counts_as_settled() {
    let mut circuit = Circuit::default();
    let [a, b, c] = std::array::from_fn(|_| circuit.add_input().lit());
    let (z, both) = (circuit.declare(), circuit.and(a, b));
    let held = circuit.or(z.lit(), both);
    let value = circuit.xor(held, c);
    circuit.define(z, value);
    let (circuit, cycles) = (&circuit, &cycles(&circuit));
    let cubes = |facts: &[Vec<Lit>]| {
        let question =
            CoverQuestion { circuit, cycles, wires: &cycles[0].wires, facts, scope: Scope::AllValues, most: 4 };
        settling_cover(&question, &Cache::default(), &Budget::unlimited()).cubes
    };
    let singles = single_facts(&[a, b, c].map(Lit::wire));
    assert_eq!(cubes(&[singles.clone(), vec![vec![a, b]]].concat()), [[6]]);
    assert_eq!(cubes(&[vec![vec![a, b]], singles].concat()), [[2, 4]]);
}
