//! Circuits of any size with known verdicts. Each function adds one to a circuit.

use causeway_circuit::{Circuit, Lit, StateShape, Wire};

pub fn inputs(circuit: &mut Circuit, count: usize) -> Vec<Lit> {
    (0..count).map(|_| circuit.add_input().lit()).collect()
}

/// A wire that is ⊥ when `condition` is 1, and otherwise 0.
pub fn stuck_when(circuit: &mut Circuit, condition: Lit) -> Lit {
    let wire = circuit.declare();
    let value = circuit.and(condition, wire.lit());
    circuit.define(wire, value);
    wire.lit()
}

/// 1 in this instant only, counted from 1.
pub fn in_instant(circuit: &mut Circuit, instant: usize) -> Lit {
    let first = circuit.add_register(Some(true)).lit();
    (1..instant).fold(first, |earlier, _| circuit.delay(earlier))
}

/// One token that goes round, unless `lost` is 1 as it leaves the last place.
fn tokens(circuit: &mut Circuit, size: usize, lost: Lit) -> Vec<Lit> {
    let first = circuit.add_register(Some(true));
    let mut tokens = vec![first.lit()];
    (1..size).for_each(|place| tokens.push(circuit.delay(tokens[place - 1])));
    let kept = circuit.and(tokens[size - 1], !lost);
    circuit.set_next(first, kept);
    tokens
}

/// An arbiter whose loop is cut where the token is. If it is lossy, it fails in instant `size + 1`.
pub fn ring(circuit: &mut Circuit, size: usize, is_lossy: bool) {
    let requests = inputs(circuit, size);
    let tokens = tokens(circuit, size, if is_lossy { requests[size - 1] } else { Lit::FALSE });
    let closing = circuit.declare();
    let passed = tokens.iter().zip(requests).fold(closing.lit(), |passed, (&token, request)| {
        let may = circuit.or(token, passed);
        circuit.and(may, !request)
    });
    circuit.define(closing, passed);
}

/// The same arbiter as a program would have it: each station is a thread that is started once, and that keeps and
/// passes the token only while it runs. The shape says that all threads run together, which is false if the last one
/// `can_stop`. Then the token can be lost.
pub fn threaded_ring(circuit: &mut Circuit, size: usize, can_stop: bool) {
    let boot = circuit.add_register(Some(true));
    let threads: Vec<[Wire; 2]> = (0..size).map(|_| [(); 2].map(|()| circuit.add_register(Some(false)))).collect();
    let closing = circuit.declare();
    let (mut token, mut passed) = (circuit.or(boot.lit(), threads[size - 1][0].lit()), closing.lit());
    for (place, &[holding, waiting]) in threads.iter().enumerate() {
        let (running, request) = (circuit.any([boot, holding, waiting].map(Wire::lit)), circuit.add_input().lit());
        let stops = if can_stop && place == size - 1 { request } else { Lit::FALSE };
        for (register, condition) in [(holding, token), (waiting, !token)] {
            let next = circuit.all([running, condition, !stops]);
            circuit.set_next(register, next);
        }
        let may = circuit.or(token, passed);
        (token, passed) = (holding.lit(), circuit.and(may, !request));
    }
    circuit.define(closing, passed);
    let lasting = threads.iter().map(|pauses| StateShape::Exclusive(pauses.map(StateShape::Register).into())).collect();
    let body = StateShape::Concurrent { lasting, ending: Vec::new() };
    circuit.set_state_shape(StateShape::Exclusive(vec![StateShape::Register(boot), body]));
}

/// An allocator on a torus, cut by a rotating diagonal.
pub fn wavefront(circuit: &mut Circuit, size: usize) {
    let diagonals = tokens(circuit, size, Lit::FALSE);
    let cells: Vec<[Wire; 2]> = (0..size * size).map(|_| [circuit.declare(), circuit.declare()]).collect();
    for (row, column) in (0..size * size).map(|cell| (cell / size, cell % size)) {
        let first = diagonals[(row + column) % size];
        let free = cells[row * size + column].map(|arriving| circuit.or(first, arriving.lit()));
        let request = circuit.add_input().lit();
        let grant = circuit.all([request, free[0], free[1]]);
        let onwards = [cells[row * size + (column + 1) % size][0], cells[(row + 1) % size * size + column][1]];
        for (wire, free) in onwards.into_iter().zip(free) {
            let left = circuit.and(free, !grant);
            circuit.define(wire, left);
        }
    }
}

/// Alternating AND and OR gates that use each input twice. It settles if `size` is odd.
pub fn rivest(circuit: &mut Circuit, size: usize) {
    let inputs = inputs(circuit, size);
    let closing = circuit.declare();
    let last = (0..2 * size).fold(closing.lit(), |earlier, place| match place % 2 {
        0 => circuit.and(inputs[place % size], earlier),
        _ => circuit.or(inputs[place % size], earlier),
    });
    circuit.define(closing, last);
}

/// The low half of the product.
pub fn multiply(circuit: &mut Circuit, left: &[Lit], right: &[Lit]) -> Vec<Lit> {
    let mut total = vec![Lit::FALSE; left.len()];
    for (shift, &factor) in right.iter().enumerate() {
        let mut carry = Lit::FALSE;
        for (sum, &bit) in total[shift..].iter_mut().zip(left) {
            let term = circuit.and(bit, factor);
            let (half, both) = (circuit.xor(*sum, term), circuit.and(*sum, term));
            let passed = circuit.and(half, carry);
            (*sum, carry) = (circuit.xor(half, carry), circuit.or(both, passed));
        }
    }
    total
}

/// Two multipliers that are used in either order.
pub fn shared(circuit: &mut Circuit, width: usize) {
    let order = circuit.add_input().lit();
    let operand = inputs(circuit, width);
    let results: [Vec<Wire>; 2] = [(); 2].map(|()| (0..width).map(|_| circuit.declare()).collect());
    for (unit, is_first) in [order, !order].into_iter().enumerate() {
        let choose = |(&direct, other): (&Lit, &Wire)| {
            let (direct, other) = (circuit.and(is_first, direct), circuit.and(!is_first, other.lit()));
            circuit.or(direct, other)
        };
        let chosen: Vec<Lit> = operand.iter().zip(&results[1 - unit]).map(choose).collect();
        let factor = inputs(circuit, width);
        let product = multiply(circuit, &chosen, &factor);
        results[unit].iter().zip(product).for_each(|(&wire, bit)| circuit.define(wire, bit));
    }
}

/// A chain of small false loops, each fed by those before it.
pub fn islands(circuit: &mut Circuit, count: usize) {
    let mut feeds = inputs(circuit, 3);
    for _ in 0..count {
        let closing = circuit.declare();
        let gated = circuit.and(feeds[0], closing.lit());
        let mixed = circuit.xor(feeds[1], gated);
        let forced = circuit.or(feeds[0], mixed);
        let last = circuit.and(feeds[2], forced);
        circuit.define(closing, !last);
        feeds = vec![feeds[1], feeds[2], closing.lit()];
    }
}
