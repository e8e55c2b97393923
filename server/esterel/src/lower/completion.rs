//! How a statement ends an instant, and how threads agree on it.

use causeway_circuit::{Circuit, Lit};
use smallvec::SmallVec;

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

/// For each code that is possible at all, in order, the wires of which one is 1 when the statement ends so.
#[derive(Default)]
pub struct Completion(SmallVec<[(Code, Ways); 2]>);

type Ways = SmallVec<[Lit; 4]>;

impl Completion {
    pub fn with(code: Code, when: Lit) -> Completion {
        let mut completion = Completion::default();
        completion.add(code, when);
        completion
    }

    pub fn add(&mut self, code: Code, when: Lit) {
        if when != Lit::FALSE {
            self.ways(code).push(when);
        }
    }

    pub fn merge(&mut self, other: Completion) {
        for (code, mut ways) in other.0 {
            let known = self.ways(code);
            if known.len() < ways.len() {
                std::mem::swap(known, &mut ways);
            }
            known.append(&mut ways);
        }
    }

    pub fn allows(&self, code: Code) -> bool {
        self.find(code).is_ok()
    }

    pub fn take(&mut self, code: Code, circuit: &mut Circuit) -> Lit {
        self.find(code).map_or(Lit::FALSE, |position| circuit.any(self.0.remove(position).1))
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
        let mut codes: Vec<Code> =
            threads.iter().flat_map(|(thread, _)| thread.0.iter().map(|(code, _)| *code)).collect();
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

    fn find(&self, code: Code) -> Result<usize, usize> {
        self.0.binary_search_by_key(&code, |(code, _)| *code)
    }

    fn ways(&mut self, code: Code) -> &mut Ways {
        let position = self.find(code).unwrap_or_else(|gap| {
            self.0.insert(gap, (code, Ways::new()));
            gap
        });
        &mut self.0[position].1
    }
}
