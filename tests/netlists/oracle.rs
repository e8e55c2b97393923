//! Exhaustive ternary simulation, which shares nothing with the product. `None` is ⊥.

use std::collections::BTreeSet;

type Value = Option<bool>;

#[derive(Clone)]
pub enum Term {
    Net(usize),
    Not(Box<Term>),
    And(Vec<Term>),
    Xor(Vec<Term>),
}

impl Term {
    pub fn negate_if(self, negate: bool) -> Term {
        if negate { Term::Not(Box::new(self)) } else { self }
    }

    pub fn or(terms: impl IntoIterator<Item = Term>) -> Term {
        Term::And(terms.into_iter().map(|term| term.negate_if(true)).collect()).negate_if(true)
    }

    fn as_written(&self, nets: &[Value]) -> Value {
        match self {
            Term::Net(net) => nets[*net],
            Term::Not(term) => term.as_written(nets).map(|value| !value),
            Term::And(terms) => {
                let values: Vec<Value> = terms.iter().map(|term| term.as_written(nets)).collect();
                if values.contains(&Some(false)) { Some(false) } else { (!values.contains(&None)).then_some(true) }
            }
            Term::Xor(terms) => terms.iter().try_fold(false, |sum, term| Some(sum ^ term.as_written(nets)?)),
        }
    }

    fn in_all_completions(&self, nets: &mut [Value]) -> Value {
        let value = self.as_written(nets);
        let Some(open) = nets.iter().position(Option::is_none).filter(|_| value.is_none()) else { return value };
        let [low, high] = [false, true].map(|guess| {
            nets[open] = Some(guess);
            self.in_all_completions(nets)
        });
        nets[open] = None;
        low.filter(|_| low == high)
    }
}

/// The nets are the inputs, then the registers, then the gates.
#[derive(Default)]
pub struct Machine {
    pub inputs: usize,
    /// Each with the net that it stores, and its initial value.
    pub registers: Vec<(usize, Value)>,
    /// Each with whether it is atomic.
    pub gates: Vec<(Term, bool)>,
    /// The nets that must settle, besides those that are stored.
    pub watched: Vec<usize>,
    /// Whether the first input is named like a reset.
    pub has_reset: bool,
}

impl Machine {
    pub fn first_failure(&self) -> Option<usize> {
        let mut states = self.initial_states();
        for instant in 1.. {
            let steps = states.iter().flat_map(|&state| (0..1 << self.inputs).map(move |inputs| (state, inputs)));
            let Some(next) = steps.map(|(state, inputs)| self.step(state, inputs)).collect::<Option<BTreeSet<_>>>()
            else {
                return Some(instant);
            };
            if next.is_subset(&states) {
                break;
            }
            states.extend(next);
        }
        None
    }

    /// Each instant's inputs are the bits of a number.
    pub fn can_fail_on(&self, run: &[usize]) -> bool {
        let fails = |start| run.iter().try_fold(start, |state, &inputs| self.step(state, inputs)).is_none();
        self.initial_states().into_iter().any(fails)
    }

    /// For each initial state, the values of the nets in each instant of the run.
    pub fn histories(&self, run: &[usize]) -> Vec<Vec<Vec<Value>>> {
        let history = |mut state: usize| {
            let instant = |&inputs: &usize| {
                let nets = self.react(state, inputs);
                state = self.step(state, inputs).unwrap();
                nets
            };
            run.iter().map(instant).collect()
        };
        self.initial_states().into_iter().map(history).collect()
    }

    fn react(&self, state: usize, inputs: usize) -> Vec<Value> {
        let given = state << self.inputs | inputs;
        self.settle((0..self.inputs + self.registers.len()).map(|bit| Some(given >> bit & 1 == 1)).collect())
    }

    fn initial_states(&self) -> BTreeSet<usize> {
        let start = |level: Value| -> Vec<Value> {
            let nets = self.settle(vec![level]);
            self.registers.iter().map(|&(next, initial)| initial.or(nets[next].filter(|_| self.has_reset))).collect()
        };
        let starts = [start(Some(false)), start(Some(true))];
        let start = starts.into_iter().max_by_key(|start| start.iter().flatten().count()).unwrap();
        let fits = |state: &usize| (0..start.len()).all(|bit| start[bit] != Some(state >> bit & 1 == 0));
        (0..1 << start.len()).filter(fits).collect()
    }

    fn step(&self, state: usize, inputs: usize) -> Option<usize> {
        let nets = self.react(state, inputs);
        self.watched.iter().try_for_each(|&net| nets[net].map(drop))?;
        self.registers.iter().enumerate().map(|(bit, &(next, _))| Some(usize::from(nets[next]?) << bit)).sum()
    }

    fn settle(&self, mut nets: Vec<Value>) -> Vec<Value> {
        let first_gate = self.inputs + self.registers.len();
        nets.resize(first_gate + self.gates.len(), None);
        for _ in &self.gates {
            for (net, (term, is_atomic)) in (first_gate..).zip(&self.gates) {
                nets[net] = if *is_atomic { term.in_all_completions(&mut nets) } else { term.as_written(&nets) };
            }
        }
        nets
    }
}
