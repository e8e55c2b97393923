//! Reachability with BDDs (Coudert and Madre; Burch et al.), for many states or many inputs.
//!
//! When the set of states has grown, its registers are sifted. If that shrinks it, the search starts again in that order.

use biodivine_lib_bdd::op_function::{and, and_not, or};
use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddPointer, BddValuation, BddVariable};

use super::bdd::{Bounded, Halt, apply};
use super::transitions::{Transitions, next_of};
use crate::Witness;
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::engine::{Engine, Progress};
use crate::sat::Problem;
use crate::state_set::{Level, Numbering, StateSet};

const FIRST_SIFTING: usize = 300;
/// Of all rings together, and of a set of states with all its levels.
const MOST_NODES: usize = 4_000_000;

pub struct Symbolic<'a> {
    problem: &'a Problem<'a>,
    /// The positions of the registers, from the root down.
    order: Vec<usize>,
    search: Option<Search>,
    /// The size of the reached states at which they are sifted next.
    next_sifting: usize,
    all_reached: Option<StateSet>,
}

struct Search {
    transitions: Transitions,
    /// For each number of steps, the states that are first reached with it.
    rings: Vec<Bdd>,
    ring_nodes: usize,
    reached: Bdd,
}

impl<'a> Symbolic<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Symbolic<'a> {
        let order = (0..problem.cone.circuit.registers().len()).collect();
        Symbolic { problem, order, search: None, next_sifting: FIRST_SIFTING, all_reached: None }
    }

    fn step(&mut self, turn: &Budget) -> Bounded<Progress> {
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(Search::new(Transitions::new(self.problem.cone, &self.order, turn)?)),
        };
        let (ring, instants) = (&search.rings[search.rings.len() - 1], search.rings.len());
        let failing = apply(and, ring, &search.transitions.failure, turn)?;
        if !failing.is_false() {
            return Ok(Progress::FailsFirst(search.run_to(&failing, turn)?));
        }
        if search.reached.size() > self.next_sifting {
            let mut states = search.state_set(&self.order)?;
            let before = states.size();
            states.sift(turn).map_err(|_| Halt::OutOfTime)?;
            self.next_sifting = 2 * search.reached.size();
            if 2 * states.size() < before {
                (self.order, self.search) = (states.levels.iter().map(|level| level.register).collect(), None);
                return Ok(Progress::Safe(instants));
            }
        }
        let new = apply(and_not, &search.transitions.image(ring, turn)?, &search.reached, turn)?;
        if new.is_false() {
            self.all_reached = Some(search.state_set(&self.order)?);
        } else {
            search.reached = apply(or, &search.reached, &new, turn)?;
            search.ring_nodes += new.size();
            search.rings.push(new);
        }
        if search.ring_nodes > MOST_NODES { Err(Halt::TooLarge) } else { Ok(Progress::Safe(instants)) }
    }
}

impl Engine for Symbolic<'_> {
    fn advance(&mut self, turn: &Budget) -> Attempt<Progress> {
        if self.order.is_empty() {
            return Ok(Progress::Retired);
        }
        if let Some(reached) = &mut self.all_reached {
            return super::confirm(self.problem, reached, turn);
        }
        match self.step(turn) {
            Ok(progress) => Ok(progress),
            Err(Halt::TooLarge) => Ok(Progress::Retired),
            Err(Halt::OutOfTime) => Err(Stop::Exhausted),
        }
    }

    fn is_confirming(&self) -> bool {
        self.all_reached.is_some()
    }
}

impl Search {
    fn new(transitions: Transitions) -> Search {
        let reached = transitions.initial.clone();
        Search { transitions, rings: vec![reached.clone()], ring_nodes: 0, reached }
    }

    /// Walks back through the rings. `failing` is a part of the last, with its inputs.
    fn run_to(&self, failing: &Bdd, budget: &Budget) -> Bounded<Witness> {
        let Transitions { variables, inputs, registers, clusters, .. } = &self.transitions;
        let values =
            |of: &[BddVariable], point: &BddValuation| Vec::from_iter(of.iter().map(|&variable| point[variable]));
        let mut point = failing.first_valuation().ok_or(Halt::TooLarge)?;
        let mut instants = vec![values(inputs, &point)];
        for ring in self.rings.iter().rev().skip(1) {
            let target: Vec<_> = registers.iter().map(|&register| (next_of(register), point[register])).collect();
            let target = variables.mk_conjunctive_clause(&BddPartialValuation::from_values(&target));
            let steps =
                [ring].into_iter().chain(clusters).try_fold(target, |steps, part| apply(and, &steps, part, budget))?;
            point = steps.first_valuation().ok_or(Halt::TooLarge)?;
            instants.push(values(inputs, &point));
        }
        instants.reverse();
        Ok(Witness::new(values(registers, &point), instants))
    }

    fn state_set(&self, order: &[usize]) -> Bounded<StateSet> {
        let (bdd, mut levels, mut size) = (&self.reached, Vec::new(), 0);
        let mut pointers = vec![bdd.root_pointer()];
        for (depth, &register) in order.iter().enumerate() {
            let mut below = Numbering::new();
            if depth + 1 == order.len() {
                [BddPointer::zero(), BddPointer::one()].into_iter().for_each(|leaf| _ = below.of(leaf));
            }
            let children = |&node: &BddPointer| {
                let is_tested = !node.is_terminal() && bdd.var_of(node) == self.transitions.registers[register];
                if is_tested { [bdd.low_link_of(node), bdd.high_link_of(node)] } else { [node; 2] }
            };
            let nodes = pointers.iter().map(children).map(|pair| pair.map(|child| below.of(child))).collect();
            levels.push(Level { register, nodes });
            size += pointers.len();
            if size > MOST_NODES {
                return Err(Halt::TooLarge);
            }
            pointers = below.items;
        }
        Ok(StateSet { levels })
    }
}
