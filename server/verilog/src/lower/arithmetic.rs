//! The textbook circuits for arithmetic, on operands of one width with the least significant bit first.

use causeway_circuit::{Circuit, Lit};

pub(super) fn choose(circuit: &mut Circuit, select: Lit, if_one: Lit, if_zero: Lit) -> Lit {
    let (if_one, if_zero) = (circuit.and(select, if_one), circuit.and(!select, if_zero));
    circuit.or(if_one, if_zero)
}

/// The sum and the carry.
fn add_bits(circuit: &mut Circuit, left: Lit, right: Lit, carry: Lit) -> (Lit, Lit) {
    let (generates, propagates) = (circuit.and(left, right), circuit.xor(left, right));
    let passed = circuit.and(propagates, carry);
    (circuit.xor(propagates, carry), circuit.or(generates, passed))
}

/// The result has one more bit: the carry.
pub(super) fn add(circuit: &mut Circuit, left: &[Lit], right: &[Lit], mut carry: Lit) -> Vec<Lit> {
    let mut sum = Vec::new();
    for (&left, &right) in left.iter().zip(right) {
        let (bit, next) = add_bits(circuit, left, right, carry);
        sum.push(bit);
        carry = next;
    }
    sum.push(carry);
    sum
}

pub(super) fn negate_if(circuit: &mut Circuit, bits: &[Lit], condition: Lit) -> Vec<Lit> {
    let mut has_one = Lit::FALSE;
    let mut negate = |&bit: &Lit| {
        let flips = circuit.and(condition, has_one);
        has_one = circuit.or(has_one, bit);
        circuit.xor(bit, flips)
    };
    bits.iter().map(&mut negate).collect()
}

pub(super) fn is_less(circuit: &mut Circuit, left: &[Lit], right: &[Lit], is_signed: bool) -> Lit {
    left.iter().zip(right).enumerate().fold(Lit::FALSE, |so_far, (position, (&own, &other))| {
        let is_sign = is_signed && position + 1 == left.len();
        add_bits(circuit, own.negate_if(!is_sign), other.negate_if(is_sign), so_far).1
    })
}

pub(super) fn multiply(circuit: &mut Circuit, left: &[Lit], right: &[Lit]) -> Vec<Lit> {
    let mut product = vec![Lit::FALSE; left.len()];
    for (position, &factor) in right.iter().enumerate().take(left.len()) {
        let row: Vec<Lit> = left[..left.len() - position].iter().map(|&bit| circuit.and(bit, factor)).collect();
        let sum = add(circuit, &product[position..], &row, Lit::FALSE);
        product[position..].copy_from_slice(&sum[..row.len()]);
    }
    product
}

pub(super) fn power(circuit: &mut Circuit, base: &[Lit], exponent: &[Lit]) -> Vec<Lit> {
    let one: Vec<Lit> = (0..base.len()).map(|position| Lit::constant(position == 0)).collect();
    exponent.iter().rev().fold(one, |so_far, &bit| {
        let square = multiply(circuit, &so_far, &so_far);
        let product = multiply(circuit, &square, base);
        product.into_iter().zip(square).map(|(product, square)| choose(circuit, bit, product, square)).collect()
    })
}

/// The quotient and the remainder, without signs.
pub(super) fn divide(circuit: &mut Circuit, dividend: &[Lit], divisor: &[Lit]) -> (Vec<Lit>, Vec<Lit>) {
    let inverse: Vec<Lit> = divisor.iter().map(|&bit| !bit).chain([Lit::TRUE]).collect();
    let (mut quotient, mut remainder) = (Vec::new(), vec![Lit::FALSE; divisor.len()]);
    for &bit in dividend.iter().rev() {
        remainder.insert(0, bit);
        let mut difference = add(circuit, &remainder, &inverse, Lit::TRUE);
        let fits = difference.pop().unwrap_or(Lit::FALSE);
        let choices = difference.into_iter().zip(remainder).take(divisor.len());
        remainder = choices.map(|(less, same)| choose(circuit, fits, less, same)).collect();
        quotient.push(fits);
    }
    quotient.reverse();
    (quotient, remainder)
}
