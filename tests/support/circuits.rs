//! Bench netlists of any size whose verdicts are known.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// A token-ring arbiter. Constructive, but only in the states that it can reach.
pub fn netring(stations: usize) -> String {
    let mut text = rotating_token(stations);
    for at in 0..stations {
        let next = (at + 1) % stations;
        text += &format!(
            "INPUT(request{at})\nOUTPUT(grant{at})\nmay{at} = OR(token{at}, pass{at})\nidle{at} = NOT(request{at})
grant{at} = AND(may{at}, request{at})\npass{next} = AND(may{at}, idle{at})\n"
        );
    }
    text
}

/// A square allocator closed into a torus, which a rotating diagonal cuts. Constructive in the states that it can reach.
pub fn wavefront(side: usize) -> String {
    let mut text = rotating_token(side);
    for (row, column) in (0..side * side).map(|cell| (cell / side, cell % side)) {
        let (at, diagonal) = (format!("{row}_{column}"), (row + column) % side);
        let (above, left) = ((row + side - 1) % side, (column + side - 1) % side);
        text += &format!(
            "INPUT(request{at})\nOUTPUT(grant{at})\nrow{at} = OR(token{diagonal}, right{row}_{left})
column{at} = OR(token{diagonal}, down{above}_{column})\ngrant{at} = AND(request{at}, row{at}, column{at})
free{at} = NOT(grant{at})\nright{at} = AND(row{at}, free{at})\ndown{at} = AND(column{at}, free{at})\n"
        );
    }
    text
}

/// One loop of alternating ANDs and ORs that reads each input twice. Constructive exactly if `inputs` is odd.
pub fn rivest(inputs: usize) -> String {
    let gate = |at: usize| {
        let (kind, input, before) = (["AND", "OR"][at % 2], at % inputs, (at + 2 * inputs - 1) % (2 * inputs));
        format!("OUTPUT(y{at})\ny{at} = {kind}(x{input}, y{before})\n")
    };
    ports("INPUT", "x", 0..inputs) + &(0..2 * inputs).map(gate).collect::<String>()
}

/// Two multipliers, used in either order. Constructive.
pub fn shared(bits: usize) -> String {
    let mut text = "INPUT(order)\nother = NOT(order)\n".to_owned() + &ports("OUTPUT", "z", 0..bits);
    text.extend(["x", "a", "b"].map(|word| ports("INPUT", word, 0..bits)));
    for (word, first, second) in [("p", "x", "g"), ("q", "f", "x"), ("z", "g", "f")] {
        text.extend((0..bits).map(|bit| {
            let net = format!("{word}{bit}");
            format!(
                "{net}a = AND(order, {first}{bit})\n{net}b = AND(other, {second}{bit})\n{net} = OR({net}a, {net}b)\n"
            )
        }));
    }
    text + &multiplier("f", "p", "a", bits) + &multiplier("g", "q", "b", bits)
}

/// About this many acyclic gates, with a false loop in every hundred. Constructive.
pub fn islands(gates: usize) -> String {
    const PORTS: usize = 64;
    let mut random = SmallRng::seed_from_u64(gates as u64);
    let mut text = ports("INPUT", "w", 0..PORTS) + &ports("OUTPUT", "w", gates..gates + PORTS);
    for at in PORTS..PORTS + gates {
        let [guard, second, third] = [(); 3].map(|()| random.random_range(at.saturating_sub(500)..at));
        text += &if (at - PORTS) % 100 == 96 {
            format!(
                "a{at} = AND(w{guard}, w{at})\nb{at} = XOR(w{second}, a{at})\nc{at} = OR(w{guard}, b{at})
w{at} = NAND(w{third}, c{at})\n"
            )
        } else {
            let kind = ["AND", "OR", "NAND", "NOR", "XOR", "XOR"][random.random_range(0..6)];
            format!("w{at} = {kind}(w{guard}, w{second})\n")
        };
    }
    text
}

fn ports(direction: &str, word: &str, bits: std::ops::Range<usize>) -> String {
    bits.map(|bit| format!("{direction}({word}{bit})\n")).collect()
}

/// Registers start at 0, so the first one holds its token inverted.
fn rotating_token(places: usize) -> String {
    let others: String = (1..places).map(|at| format!("token{at} = DFF(token{})\n", at - 1)).collect();
    format!("leaving = NOT(token{})\naway = DFF(leaving)\ntoken0 = NOT(away)\n{others}", places - 1)
}

/// The low half of the product, by shifting and adding.
fn multiplier(product: &str, left: &str, right: &str, bits: usize) -> String {
    let mut text = String::new();
    let mut gate = |kind: &str, operands: [&str; 2]| {
        let net = format!("{product}_{}", text.len());
        text += &format!("{net} = {kind}({})\n", operands.join(", "));
        net
    };
    let mut sums: Vec<_> = (0..bits).map(|bit| gate("AND", [&format!("{left}{bit}"), &format!("{right}0")])).collect();
    for shift in 1..bits {
        let mut carry: Option<String> = None;
        for (bit, sum) in sums.iter_mut().skip(shift).enumerate() {
            let term = gate("AND", [&format!("{left}{bit}"), &format!("{right}{shift}")]);
            let (half, both) = (gate("XOR", [sum, &term]), gate("AND", [sum, &term]));
            (*sum, carry) = match carry {
                None => (half, Some(both)),
                Some(carry) => {
                    let passed = gate("AND", [&half, &carry]);
                    (gate("XOR", [&half, &carry]), Some(gate("OR", [&both, &passed])))
                }
            };
        }
    }
    text.extend(sums.iter().enumerate().map(|(bit, sum)| format!("{product}{bit} = BUFF({sum})\n")));
    text
}
