//! Small random sequential circuits with cycles.

use causeway_circuit::{Circuit, Lit, StateShape, Wire};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

/// A circuit, and some literals to ask about.
pub fn circuit(seed: u64) -> (Circuit, Vec<Lit>) {
    let random = &mut SmallRng::seed_from_u64(seed);
    let mut circuit = Circuit::default();
    let initial = [None, Some(true), Some(false), Some(false), Some(false), Some(false), Some(false), Some(false)];
    let registers: Vec<Wire> =
        (0..random.random_range(0..8)).map(|_| circuit.add_register(choose(&initial, random))).collect();
    let state: Vec<Lit> = registers.iter().map(|wire| wire.lit()).chain([Lit::TRUE]).collect();
    let mut pool = state.clone();
    pool.extend((0..random.random_range(1..4)).map(|_| circuit.add_input().lit()));
    let pick = |pool: &[Lit], random: &mut SmallRng| choose(pool, random).negate_if(random.random());
    for _ in 0..random.random_range(1..4) {
        let loops: Vec<Wire> = (0..random.random_range(1..4)).map(|_| circuit.declare()).collect();
        pool.extend(loops.iter().map(|wire| wire.lit()));
        for _ in 0..random.random_range(1..8) {
            let (recent, any) = (pick(&pool[pool.len() - 3..], random), pick(&pool, random));
            pool.push(match random.random_range(0..6) {
                0 => circuit.xor(recent, any),
                1 => circuit.all([recent, any, pick(&pool, random)]),
                _ => circuit.and(recent, any),
            });
        }
        for wire in loops {
            // Registers guard most loops, so that many fail late or never.
            let mut operands = vec![pick(&pool[pool.len() - 3..], random)];
            operands.extend((0..random.random_range(0..4)).map(|_| choose(&state, random)));
            let value = circuit.all(operands);
            circuit.define(wire, value.negate_if(random.random()));
        }
    }
    let mut carry = pick(&pool, random);
    for (index, &register) in registers.iter().enumerate() {
        let next = match random.random_range(0..5) {
            0 => pick(&pool, random),
            1 => circuit.and(carry, pick(&pool, random)),
            2 => registers[index.saturating_sub(1)].lit(),
            _ => circuit.xor(register.lit(), carry),
        };
        carry = circuit.and(carry, register.lit());
        circuit.set_next(register, next);
    }
    for _ in 0..random.random_range(-2..3) {
        let assumption = circuit.or(pick(&pool, random), pick(&pool, random));
        circuit.assume(assumption);
    }
    if !registers.is_empty() && random.random() {
        circuit.set_state_shape(shape(registers, random));
    }
    let questions = (0..3).map(|_| circuit.all([pick(&pool, random), pick(&state, random), pick(&state, random)]));
    let questions = questions.chain([carry]).collect();
    (circuit, questions)
}

fn choose<T: Copy>(options: &[T], random: &mut SmallRng) -> T {
    options[random.random_range(0..options.len())]
}

/// It is made without a look at the logic, so it is mostly wrong.
fn shape(mut registers: Vec<Wire>, random: &mut SmallRng) -> StateShape {
    if let [only] = registers[..] {
        return StateShape::Register(only);
    }
    registers.shuffle(random);
    let others = registers.split_off(random.random_range(1..registers.len()));
    let (first, second) = (shape(registers, random), shape(others, random));
    match random.random_range(0..4) {
        0 => StateShape::Concurrent { lasting: vec![first], ending: vec![second] },
        1 => StateShape::Concurrent { lasting: vec![first, second], ending: Vec::new() },
        _ => StateShape::Exclusive(vec![first, second]),
    }
}
