//! Exactly when a loop settles, as a short list of partial assignments (Neiroukh et al.).

use std::cmp::Reverse;

use causeway_circuit::{Circuit, Cycle, Lit, Simulator, Value, Wire};

use super::cubes::Shrinker;
use super::instants::{Instants, always_settle, last_instant, sample};
use super::slice::Slice;
use crate::budget::Attempt;
use crate::{Budget, Cache};

/// The search goes this far past the limit, since cubes found early may turn out to be redundant.
const SPARE_CUBES: usize = 16;

pub struct CoverQuestion<'a> {
    pub circuit: &'a Circuit,
    /// All of the circuit's.
    pub cycles: &'a [Cycle],
    /// Those of one or more cycles.
    pub wires: &'a [Wire],
    /// Conjunctions of literals, the least welcome first. Their wires form a *frontier* outside `wires`, at which every
    /// walk back from `wires` ends, and both literals of each such wire are facts by themselves.
    pub facts: &'a [Vec<Lit>],
    pub scope: Scope,
    /// The greatest number of cubes to give.
    pub most: usize,
}

/// What a cover must account for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Every assignment of the frontier.
    AllValues,
    /// Every instant that the assumptions allow, unless a cycle in the cone of influence has failed before it.
    Reachable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cover {
    /// Minimal sets of facts under which the wires settle, as ascending positions. The smallest come first.
    pub cubes: Vec<Vec<usize>>,
    /// It is proved that a cube holds whenever the wires settle, and that none can be left out.
    pub is_complete: bool,
}

pub fn settling_cover(question: &CoverQuestion, cache: &Cache, budget: &Budget) -> Cover {
    let mut cubes = Vec::new();
    let is_complete = search(question, &mut cubes, cache, budget) == Ok(true) && cubes.len() <= question.most;
    cubes.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
    cubes.truncate(question.most);
    Cover { cubes, is_complete }
}

/// Returns whether the cubes cover everything.
fn search(question: &CoverQuestion, cubes: &mut Vec<Vec<usize>>, cache: &Cache, budget: &Budget) -> Attempt<bool> {
    let CoverQuestion { circuit, cycles, wires, facts, scope, most } = *question;
    let frontier: Vec<Wire> = facts.iter().flatten().map(|lit| lit.wire()).collect();
    let region = Slice::behind(circuit, &frontier, wires, budget)?;
    let slice = match scope {
        Scope::AllValues => &region,
        Scope::Reachable => &Slice::of_runs(circuit, wires.iter().chain(&frontier).copied(), budget)?,
    };
    let mut search = Search {
        shrinker: Shrinker::new(&region, wires, facts),
        wires: slice.wires(wires),
        facts: facts.iter().map(|fact| fact.iter().map(|&lit| slice.lit(lit)).collect()).collect(),
        cubes,
        seen: Vec::new(),
        limit: most.saturating_mul(2).saturating_add(SPARE_CUBES),
    };
    sample(slice, budget, |instant| search.account_for(instant, budget))?;

    let always_settles = match scope {
        Scope::AllValues => always_settle(&region.circuit, &region.cycles, |_| true, cache, budget),
        Scope::Reachable => always_settle(circuit, cycles, |wire| slice.contains(wire), cache, budget),
    };
    let instants = &mut Instants::new(slice, always_settles, cache, budget)?;
    let mut is_complete = false;
    while !is_complete && search.cubes.len() < search.limit {
        let uncovered = search.uncovered(instants, None);
        match instants.find(uncovered)? {
            Some(run) => search.account_for(&last_instant(slice, &run), budget)?,
            None => is_complete = true,
        }
    }
    search.drop_redundant(instants)?;
    Ok(is_complete)
}

struct Search<'a> {
    shrinker: Shrinker<'a>,
    wires: Vec<Wire>,
    facts: Vec<Vec<Lit>>,
    cubes: &'a mut Vec<Vec<usize>>,
    /// For instants in which the wires have settled, whether each fact held.
    seen: Vec<Vec<bool>>,
    limit: usize,
}

fn covers(cube: &[usize], holding: &[bool]) -> bool {
    cube.iter().all(|&fact| holding[fact])
}

impl Search<'_> {
    fn account_for(&mut self, instant: &Simulator, budget: &Budget) -> Attempt<()> {
        if self.wires.iter().any(|wire| instant.value(wire.lit()) == Value::Bottom) {
            return Ok(());
        }
        let holds = |fact: &Vec<Lit>| fact.iter().all(|&lit| instant.value(lit) == Value::One);
        let holding: Vec<bool> = self.facts.iter().map(holds).collect();
        if self.cubes.len() < self.limit && !self.cubes.iter().any(|cube| covers(cube, &holding)) {
            self.cubes.push(self.shrinker.shrink((0..holding.len()).filter(|&fact| holding[fact]).collect(), budget)?);
        }
        self.seen.push(holding);
        Ok(())
    }

    /// The conditions that the wires settle and that no cube holds, except for `only`, which does.
    fn uncovered(&self, instants: &mut Instants, only: Option<usize>) -> Vec<Lit> {
        let mut conditions = vec![instants.all_settled(&self.wires)];
        for (index, cube) in self.cubes.iter().enumerate() {
            let lits: Vec<Lit> =
                cube.iter().flat_map(|&fact| &self.facts[fact]).map(|&lit| instants.is_one(lit)).collect();
            conditions.push(instants.circuit.all(lits).negate_if(only != Some(index)));
        }
        conditions
    }

    /// The longest cubes go first, and among equals those with the least welcome facts.
    fn drop_redundant(&mut self, instants: &mut Instants) -> Attempt<()> {
        self.cubes.sort_by_key(|cube| (cube.len(), Reverse(cube.clone())));
        for index in (0..self.cubes.len()).rev() {
            let is_alone = |holding: &Vec<bool>| {
                self.cubes.iter().enumerate().all(|(other, cube)| covers(cube, holding) == (other == index))
            };
            if !self.seen.iter().any(is_alone) {
                let alone = self.uncovered(instants, Some(index));
                if instants.find(alone)?.is_none() {
                    self.cubes.remove(index);
                }
            }
        }
        Ok(())
    }
}
