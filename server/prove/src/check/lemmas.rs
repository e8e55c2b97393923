//! The local proofs of hints, kept so that an edit repeats only those whose gates it has changed.
//!
//! A lemma speaks of a few gates and leaves every other wire free. So it holds in any cone that has gates which are
//! connected in the same way, however they were found.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use causeway_circuit::{Circuit, Lit, Wire};
use rustc_hash::FxHashSet;

use super::matching::Matching;
use crate::cache::lock;
use crate::cone::{Cone, Roster};

const KEPT_CONES: usize = 4;
/// Fewer are soon proved again, and should not push out those of a large cone.
const FEWEST_LEMMAS: usize = 3;

/// If the `premises` hold, and the `gates` and `registers` do what they do, then after a step the `preserved` hints hold.
pub struct Lemma {
    pub premises: Vec<Lit>,
    pub gates: Vec<Wire>,
    pub registers: Vec<Wire>,
    pub preserved: Vec<Lit>,
}

struct Proved {
    circuit: Circuit,
    /// Of its registers in the whole circuit.
    positions: Vec<usize>,
    roster: Roster,
    lemmas: Vec<Lemma>,
}

/// The latest first.
#[derive(Default)]
pub struct Lemmas(Mutex<VecDeque<Arc<Proved>>>);

impl Lemmas {
    /// Those of the most similar cone that hold in this one, in its terms, and whose premises are among `hints`.
    pub(crate) fn carried_into(&self, cone: &Cone, hints: &[Lit]) -> Vec<Lemma> {
        let distance = |earlier: &&Arc<Proved>| {
            let registers = earlier.positions.len().abs_diff(cone.origins.registers.len());
            (registers, earlier.positions.first() != cone.origins.registers.first())
        };
        // Matching goes over all of the earlier cone, which each of many small cones must not pay for.
        let is_in_proportion = |earlier: &&Arc<Proved>| earlier.circuit.wire_count() <= 2 * cone.circuit.wire_count();
        let nearest = lock(&self.0).iter().filter(is_in_proportion).min_by_key(distance).cloned();
        let Some(earlier) = nearest else { return Vec::new() };
        let positions = earlier.positions.iter().copied().map(earlier.roster.moves_to(&cone.origins.roster));
        let matching = Matching::new(&earlier.circuit, positions, cone);
        let hints: FxHashSet<Lit> = hints.iter().copied().collect();
        let hint = |&lit: &Lit| matching.image(lit).filter(|image| hints.contains(image));
        let carry = |lemma: &Lemma| {
            Some(Lemma {
                premises: lemma.premises.iter().map(hint).collect::<Option<_>>()?,
                gates: lemma.gates.iter().map(|&gate| matching.twin(gate)).collect::<Option<_>>()?,
                registers: lemma.registers.iter().map(|&register| matching.twin(register)).collect::<Option<_>>()?,
                preserved: lemma.preserved.iter().map(hint).collect::<Option<_>>()?,
            })
        };
        earlier.lemmas.iter().filter_map(carry).collect()
    }

    pub(crate) fn keep(&self, cone: &Cone, lemmas: Vec<Lemma>) {
        if lemmas.len() >= FEWEST_LEMMAS {
            let (positions, roster) = (cone.origins.registers.clone(), cone.origins.roster.clone());
            let proved = Proved { circuit: cone.circuit.clone(), positions, roster, lemmas };
            let mut kept = lock(&self.0);
            kept.retain(|earlier| earlier.positions != proved.positions);
            kept.push_front(Arc::new(proved));
            kept.truncate(KEPT_CONES);
        }
    }
}

#[cfg(test)]
mod tests {
    use causeway_circuit::{StateShape, cycles};
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::check::proved_hints;
    use crate::cone::Atlas;
    use crate::engine::Problem;
    use crate::{Budget, Cache};

    /// Each station has two registers that are said never to be 1 together. That is so with the first three of its forms,
    /// with the next only if it is so at the station before, and not with the rest.
    fn stations(forms: &[usize]) -> Circuit {
        let mut circuit = Circuit::default();
        let pairs: Vec<[Wire; 2]> = forms.iter().map(|_| [(); 2].map(|()| circuit.add_register(Some(false)))).collect();
        for (at, (&form, pair)) in forms.iter().zip(&pairs).enumerate() {
            let [left, right] = pairs[(at + pairs.len() - 1) % pairs.len()].map(Wire::lit);
            let [go, choice] = [(); 2].map(|()| circuit.add_input().lit());
            let (yes, no, other) = (circuit.and(go, choice), circuit.and(go, !choice), circuit.and(!go, choice));
            let next = match form {
                0 => [yes, no],
                1 => [no, other],
                2 => [circuit.and(yes, left), circuit.xor(go, choice)],
                3 => [circuit.and(go, left), circuit.and(choice, right)],
                4 => [yes, !no],
                5 => [circuit.and(go, left), circuit.and(choice, !right)],
                _ => [circuit.and(yes, left), circuit.or(go, choice)],
            };
            pair.iter().zip(next).for_each(|(&register, next)| circuit.set_next(register, next));
        }
        let exclusive = |pair: &[Wire; 2]| StateShape::Exclusive(pair.map(StateShape::Register).into());
        circuit.set_state_shape(StateShape::Concurrent {
            lasting: Vec::new(),
            ending: pairs.iter().map(exclusive).collect(),
        });
        circuit
    }

    fn proved(circuit: &Circuit, cache: &Cache) -> Vec<Lit> {
        let budget = Budget::unlimited();
        let cone = Atlas::new(circuit, &cycles(circuit)).state_cone(&budget).unwrap();
        proved_hints(&Problem::new(&cone, &budget, cache)).unwrap()
    }

    #[test]
    fn lemmas_that_are_carried_over_prove_the_same_hints_with_less_work() {
        let (mut random, warm, mut forms) = (SmallRng::seed_from_u64(0), Cache::default(), vec![0; 64]);
        let (mut cold_work, mut with_false_hints) = (0, 0);
        for _ in 0..150 {
            let at = random.random_range(0..forms.len());
            forms.iter_mut().for_each(|form| *form = if *form > 3 && random.random() { 3 } else { *form });
            forms[at] = random.random_range(0..7);
            if random.random_ratio(1, 20) {
                forms.insert(at, 3);
            }
            let (circuit, cold) = (stations(&forms), Cache::default());
            let expected = proved(&circuit, &cold);
            assert_eq!(proved(&circuit, &warm), expected, "{forms:?}");
            cold_work += cold.hints_examined();
            with_false_hints += usize::from(expected.len() < forms.len());
        }
        assert!((30..120).contains(&with_false_hints), "{with_false_hints}");
        assert!(2 * warm.hints_examined() < cold_work, "{} of {cold_work}", warm.hints_examined());
    }
}
