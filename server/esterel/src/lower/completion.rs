//! How a statement ends an instant, and how threads agree on it.

use std::collections::BTreeMap;

use causeway_circuit::{Circuit, Lit};

/// Among threads, the greatest code wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Code {
    Terminate,
    Pause,
    /// By level, so an outer trap is the greater.
    Exit(std::cmp::Reverse<u32>),
}

impl Code {
    pub fn exit(level: u32) -> Code {
        Code::Exit(std::cmp::Reverse(level))
    }
}

/// For each code that is possible at all, the wires of which one is 1 when the statement ends so.
#[derive(Default)]
pub struct Completion(BTreeMap<Code, Vec<Lit>>);

impl Completion {
    pub fn with(code: Code, when: Lit) -> Completion {
        let mut completion = Completion::default();
        completion.add(code, when);
        completion
    }

    pub fn add(&mut self, code: Code, when: Lit) {
        if when != Lit::FALSE {
            self.0.entry(code).or_default().push(when);
        }
    }

    pub fn merge(&mut self, other: Completion) {
        for (code, mut ways) in other.0 {
            let known = self.0.entry(code).or_default();
            if known.len() < ways.len() {
                std::mem::swap(known, &mut ways);
            }
            known.append(&mut ways);
        }
    }

    pub fn allows(&self, code: Code) -> bool {
        self.0.contains_key(&code)
    }

    pub fn take(&mut self, code: Code, circuit: &mut Circuit) -> Lit {
        circuit.any(self.0.remove(&code).unwrap_or_default())
    }

    pub fn get(&mut self, code: Code, circuit: &mut Circuit) -> Lit {
        let when = self.take(code, circuit);
        self.add(code, when);
        when
    }

    /// Each thread comes with a wire that is 1 if it ended in an earlier instant.
    ///
    /// The parallel ends with a code when some thread does, and every other has ended with that code or a lesser one.
    pub fn synchronise(mut threads: Vec<(Completion, Lit)>, circuit: &mut Circuit) -> Completion {
        let mut codes: Vec<Code> = threads.iter().flat_map(|(thread, _)| thread.0.keys().copied()).collect();
        codes.sort_unstable();
        codes.dedup();
        let mut joined = Completion::default();
        for code in codes {
            let mut exactly = Vec::new();
            for (thread, at_most) in &mut threads {
                let when = thread.take(code, circuit);
                *at_most = circuit.or(*at_most, when);
                exactly.push(when);
            }
            let some = circuit.any(exactly);
            joined.add(code, circuit.all(threads.iter().map(|(_, at_most)| *at_most).chain([some])));
        }
        joined
    }
}
