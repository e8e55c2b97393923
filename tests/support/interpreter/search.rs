//! Runs of a program: with real data for its outputs, and with free data for its verdict.

use std::collections::{HashSet, VecDeque};

use super::knowledge::Data;
use super::reaction::{State, react};
use super::term::{Program, Signal};
use crate::support::trace::Instant;

/// Real data make the states endless.
const MOST_PAIRS_COMPARED: usize = 150;

impl Program {
    /// The same program, in which no test or read sees an emission that can only run after it.
    pub fn read_sequentially(self) -> Program {
        Program { is_sequential: true, ..self }
    }

    /// A shortest run after which the two fail or differ in their outputs, with real data.
    pub fn difference_from(&self, other: &Program) -> Option<Vec<Vec<String>>> {
        let mut seen = HashSet::new();
        let mut waiting = VecDeque::from([([self.start(), other.start()], Vec::new())]);
        let outputs = |state: &State| state.interface[self.inputs.len()..].to_vec();
        while let Some((pair, run)) = waiting.pop_front() {
            for inputs in self.events() {
                let next = pair.each_ref().map(|state| react(state, &inputs, Data::Real).0);
                let run = [run.clone(), vec![inputs]].concat();
                let pair = match next {
                    [Some(one), Some(other)] if outputs(&one) == outputs(&other) => [one, other],
                    _ => return Some(run),
                };
                if seen.len() < MOST_PAIRS_COMPARED && seen.insert(pair.clone()) {
                    waiting.push_back((pair, run));
                }
            }
        }
        None
    }

    /// The first instant that can fail, by a breadth-first search of all reachable states.
    pub fn first_failure(&self) -> Option<usize> {
        let events = self.events();
        let mut seen = HashSet::from([self.start()]);
        let mut frontier = vec![self.start()];
        let mut instant = 0;
        while !frontier.is_empty() {
            instant += 1;
            let steps = frontier.iter().flat_map(|state| events.iter().flat_map(|inputs| successors(state, inputs)));
            let Some(reached) = steps.collect::<Option<Vec<_>>>() else { return Some(instant) };
            frontier = reached.into_iter().filter(|state| seen.insert(state.clone())).collect();
        }
        None
    }

    /// Whether the last instant of the run fails for some answers of the data tests.
    pub fn can_fail_at_end_of(&self, run: &[Vec<String>]) -> bool {
        let mut reached = HashSet::from([Some(self.start())]);
        for inputs in run {
            reached = reached.iter().flatten().flat_map(|state| successors(state, inputs)).collect();
        }
        reached.contains(&None)
    }

    /// The trace with real data, up to the first instant that fails.
    pub fn simulate(&self, run: &[Vec<String>]) -> Vec<Instant> {
        let mut state = Some(self.start());
        let step = |inputs: &Vec<String>| {
            state = react(state.as_ref()?, inputs, Data::Real).0;
            let outputs = |state: &State| state.interface[self.inputs.len()..].iter().filter_map(shown).collect();
            Some(Instant::new(inputs.clone(), state.as_ref().map(outputs)))
        };
        run.iter().map_while(step).collect()
    }

    fn start(&self) -> State {
        State {
            interface: [&self.inputs[..], &self.outputs].concat(),
            term: self.body.clone(),
            is_sequential: self.is_sequential,
        }
    }

    /// Every set of inputs.
    fn events(&self) -> Vec<Vec<String>> {
        let mut events = vec![Vec::new()];
        for input in &self.inputs {
            let mut with_input = events.clone();
            with_input.iter_mut().for_each(|event| event.push(input.name.to_string()));
            events.append(&mut with_input);
        }
        events
    }
}

/// The next state for each way of answering the data tests, which are counted through like binary digits.
fn successors(state: &State, inputs: &[String]) -> Vec<Option<State>> {
    let mut reached = Vec::new();
    let mut answers = Vec::new();
    loop {
        let (next, data) = react(state, inputs, Data::Free { answers, tests: Vec::new() });
        reached.push(next);
        let Data::Free { answers: used, .. } = data else { return reached };
        let Some(last_refusal) = used.iter().rposition(|answer| !answer) else { return reached };
        answers = [&used[..last_refusal], &[true]].concat();
    }
}

fn shown(signal: &Signal) -> Option<String> {
    let value = signal.last_value.map(|value| format!("({value})")).unwrap_or_default();
    signal.was_present.then(|| format!("{}{value}", signal.name))
}
