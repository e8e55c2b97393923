//! Verilog's operators, bit by bit. A result's bit reads only the bits that it depends on.

use causeway_circuit::{Circuit, Lit};

use super::arithmetic::{add, choose, divide, is_less, multiply, negate_if, power, shift_right};

/// The least significant bit comes first.
pub(super) struct Operands {
    pub left: Vec<Lit>,
    pub right: Vec<Lit>,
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
        let square = self.widest().saturating_pow(2);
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
    let (left, right) = (extended(first, is_signed, operands.widest()), extended(second, is_signed, operands.widest()));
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
            let (left_sign, right_sign) = (sign(&left, is_signed), sign(&right, is_signed));
            let (left, right) = (negate_if(circuit, &left, left_sign), negate_if(circuit, &right, right_sign));
            let (quotient, remainder) = divide(circuit, &left, &right);
            let signs_differ = circuit.xor(left_sign, right_sign);
            match kind {
                "$div" => negate_if(circuit, &quotient, signs_differ),
                _ => negate_if(circuit, &remainder, left_sign),
            }
        }
        "$pow" if sign(second, *is_right_signed) == Lit::FALSE => {
            power(circuit, &extended(first, *is_left_signed, operands.width), second)
        }
        "$shl" | "$sshl" | "$shr" | "$sshr" | "$shift" | "$shiftx" => shift(circuit, kind, operands),
        _ => return None,
    })
}

fn shift(circuit: &mut Circuit, kind: &str, operands: &Operands) -> Vec<Lit> {
    let (amount, is_select) = (&operands.right, kind == "$shiftx");
    let mut bits =
        extended(&operands.left, operands.is_left_signed && !is_select, operands.width.max(operands.left.len()));
    let fill = match kind {
        "$sshr" => sign(&bits, operands.is_left_signed),
        // A select outside its vector gives `x`.
        "$shiftx" => circuit.add_input().lit(),
        _ => Lit::FALSE,
    };
    bits.iter_mut().skip(operands.left.len()).filter(|_| is_select).for_each(|bit| *bit = fill);
    let shift_left = |circuit: &mut Circuit, amount: &[Lit]| -> Vec<Lit> {
        let reversed: Vec<Lit> = bits.iter().rev().copied().collect();
        shift_right(circuit, &reversed, amount, fill).into_iter().rev().collect()
    };
    if kind.ends_with("shl") {
        return shift_left(circuit, amount);
    }
    let rightwards = shift_right(circuit, &bits, amount, fill);
    let is_negative = sign(amount, operands.is_right_signed && kind.starts_with("$shift"));
    if is_negative == Lit::FALSE {
        return rightwards;
    }
    let magnitude = negate_if(circuit, amount, Lit::TRUE);
    let leftwards = shift_left(circuit, &magnitude);
    leftwards.into_iter().zip(rightwards).map(|(left, right)| choose(circuit, is_negative, left, right)).collect()
}
