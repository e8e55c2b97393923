//! Verilog's operators, bit by bit. A result's bit reads only the bits that it depends on.

use causeway_circuit::{Circuit, Lit};

use super::arithmetic::{add, choose, divide, is_less, multiply, negate_if, power};
use super::selection::{decode, select, select_word};

/// The least significant bit comes first.
pub(super) struct Operands {
    pub left: Vec<Lit>,
    pub right: Vec<Lit>,
    pub selector: Vec<Lit>,
    pub is_left_signed: bool,
    pub is_right_signed: bool,
    /// Of the result.
    pub width: usize,
}

impl Operands {
    fn widest(&self) -> usize {
        self.width.max(self.left.len()).max(self.right.len())
    }

    /// Roughly how many wires an operator may add.
    pub fn cost(&self, kind: &str) -> usize {
        let square = self.widest().saturating_mul(self.widest().min(self.left.len().max(self.right.len())));
        match kind {
            "$mul" | "$div" | "$mod" => square.saturating_mul(4),
            "$pow" => square.saturating_mul(4 * self.right.len()),
            _ => self.widest(),
        }
    }
}

fn extended(bits: &[Lit], is_signed: bool, width: usize) -> Vec<Lit> {
    bits.iter().copied().chain(std::iter::repeat(sign(bits, is_signed))).take(width).collect()
}

fn sign(bits: &[Lit], is_signed: bool) -> Lit {
    bits.last().copied().filter(|_| is_signed).unwrap_or(Lit::FALSE)
}

/// Bits beyond the end of the result are 0. `None` for an operator that is not known.
pub(super) fn apply(circuit: &mut Circuit, kind: &str, operands: &Operands) -> Option<Vec<Lit>> {
    let Operands { left: first, right: second, is_left_signed, is_right_signed, .. } = operands;
    let is_signed = *is_left_signed && (*is_right_signed || second.is_empty());
    // Only a comparison or a division lets a high bit reach a low one.
    let is_narrowed =
        matches!(kind, "$pos" | "$not" | "$neg" | "$and" | "$or" | "$xor" | "$xnor" | "$add" | "$sub" | "$mul");
    let width = if is_narrowed { operands.width } else { operands.widest() };
    let (left, right) = (extended(first, is_signed, width), extended(second, is_signed, width));
    let pairs = || left.iter().copied().zip(right.iter().copied());
    let inverse = |bits: &[Lit]| -> Vec<Lit> { bits.iter().map(|&bit| !bit).collect() };
    let any = |circuit: &mut Circuit, bits: &[Lit]| circuit.any(bits.iter().copied());
    Some(match kind {
        "$pos" => left,
        "$not" => inverse(&left),
        "$neg" => negate_if(circuit, &left, Lit::TRUE),
        "$and" => pairs().map(|(left, right)| circuit.and(left, right)).collect(),
        "$or" => pairs().map(|(left, right)| circuit.or(left, right)).collect(),
        "$xor" | "$xnor" => pairs().map(|(left, right)| circuit.xor(left, right).negate_if(kind == "$xnor")).collect(),
        "$reduce_and" => vec![circuit.all(first.iter().copied())],
        "$reduce_or" | "$reduce_bool" | "$logic_not" => vec![any(circuit, first).negate_if(kind == "$logic_not")],
        "$reduce_xor" | "$reduce_xnor" => {
            vec![first.iter().fold(Lit::constant(kind == "$reduce_xnor"), |parity, &bit| circuit.xor(parity, bit))]
        }
        "$logic_and" | "$logic_or" => {
            let (left, right) = (any(circuit, first), any(circuit, second));
            vec![if kind == "$logic_and" { circuit.and(left, right) } else { circuit.or(left, right) }]
        }
        "$eq" | "$eqx" | "$ne" | "$nex" => {
            let differences: Vec<Lit> = pairs().map(|(left, right)| circuit.xor(left, right)).collect();
            vec![circuit.any(differences).negate_if(kind.starts_with("$eq"))]
        }
        "$lt" | "$ge" => vec![is_less(circuit, &left, &right, is_signed).negate_if(kind == "$ge")],
        "$gt" | "$le" => vec![is_less(circuit, &right, &left, is_signed).negate_if(kind == "$le")],
        "$add" => add(circuit, &left, &right, Lit::FALSE),
        "$sub" => add(circuit, &left, &inverse(&right), Lit::TRUE),
        "$mul" => multiply(circuit, &left, &right),
        "$div" | "$mod" => {
            let is_defined = any(circuit, second);
            let (left_sign, right_sign) = (sign(&left, is_signed), sign(&right, is_signed));
            let (left, right) = (negate_if(circuit, &left, left_sign), negate_if(circuit, &right, right_sign));
            let (quotient, remainder) = divide(circuit, &left, &right);
            let signs_differ = circuit.xor(left_sign, right_sign);
            let result = match kind {
                "$div" => negate_if(circuit, &quotient, signs_differ),
                _ => negate_if(circuit, &remainder, left_sign),
            };
            or_any_value(circuit, is_defined, &result)
        }
        "$pow" if sign(second, *is_right_signed) == Lit::FALSE => {
            power(circuit, &extended(first, *is_left_signed, operands.width), second)
        }
        "$bmux" => select_word(circuit, first, &operands.selector),
        "$demux" => {
            let decoded = decode(circuit, &operands.selector);
            decoded
                .into_iter()
                .flat_map(|on| first.iter().map(move |&bit| (on, bit)))
                .map(|(on, bit)| circuit.and(on, bit))
                .collect()
        }
        "$shl" | "$sshl" | "$shr" | "$sshr" | "$shift" | "$shiftx" => shift(circuit, kind, operands),
        _ => return None,
    })
}

/// What Verilog calls `x`, unless `is_defined`.
fn or_any_value(circuit: &mut Circuit, is_defined: Lit, bits: &[Lit]) -> Vec<Lit> {
    let mut bit = |&bit: &Lit| match is_defined {
        Lit::TRUE => bit,
        _ => {
            let free = circuit.add_input().lit();
            choose(circuit, is_defined, bit, free)
        }
    };
    bits.iter().map(&mut bit).collect()
}

fn shift(circuit: &mut Circuit, kind: &str, operands: &Operands) -> Vec<Lit> {
    let (amount, width) = (&operands.right, operands.width);
    let bits = extended(&operands.left, operands.is_left_signed, width.max(operands.left.len()));
    if kind.ends_with("shl") {
        let reversed: Vec<Lit> = bits[..width].iter().rev().copied().collect();
        return select(circuit, &reversed, amount, false, width, &mut |_| Lit::FALSE).into_iter().rev().collect();
    }
    let fill = if kind == "$sshr" { sign(&bits, operands.is_left_signed) } else { Lit::FALSE };
    let is_signed = operands.is_right_signed && kind.starts_with("$shift");
    match kind {
        // Each bit that is selected outside its vector is `x`.
        "$shiftx" => {
            select(circuit, &operands.left, amount, is_signed, width, &mut |circuit| circuit.add_input().lit())
        }
        _ => select(circuit, &bits, amount, is_signed, width, &mut |_| fill),
    }
}
