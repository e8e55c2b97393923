//! How the threads of a sequentially constructive program take turns at a name: initialise, update, read
//! (von Hanxleden et al.).

use causeway_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{CheckKind, Circuit, Design, Fanout, Lit, Role, SignalId, Site, Wire};

/// Of concurrent accesses to a name, the one with the earlier turn goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turn {
    Unemit,
    Initialise,
    Update,
    Read,
}

#[derive(Clone, Debug, Default)]
pub struct Protocol {
    /// Of each write, by its position in [`Design::sites`].
    pub turns: FxHashMap<usize, Turn>,
    /// The signals that are variables, and whether each is Boolean. The wire of a Boolean one is its last value.
    pub variables: FxHashMap<SignalId, bool>,
    /// The wires through which a thread waits for another.
    pub crossings: FxHashSet<Wire>,
}

/// Two concurrent writes whose order matters.
#[derive(Clone, Copy, Debug)]
pub struct Race {
    pub happens: Lit,
    /// Positions in [`Design::sites`].
    pub sites: [usize; 2],
}

impl Protocol {
    /// For each wire of an acyclic circuit, the most crossings on any way that leads on from it.
    pub fn priorities(&self, circuit: &Circuit) -> Vec<usize> {
        let (fanout, mut priorities) = (Fanout::new(circuit), vec![0; circuit.wire_count()]);
        let mut open_readers: Vec<usize> = circuit.wires().map(|wire| fanout.readers(wire).len()).collect();
        let mut complete: Vec<Wire> = circuit.wires().filter(|wire| open_readers[wire.index()] == 0).collect();
        while let Some(wire) = complete.pop() {
            let passed_on = priorities[wire.index()] + usize::from(self.crossings.contains(&wire));
            for operand in circuit.operands(wire).iter().map(|operand| operand.wire()) {
                priorities[operand.index()] = priorities[operand.index()].max(passed_on);
                open_readers[operand.index()] -= 1;
                complete.extend((open_readers[operand.index()] == 0).then_some(operand));
            }
        }
        priorities
    }
}

impl Design {
    /// If an instantaneous loop is cut off: the position of that check, its wire, and the `goto`.
    pub fn overrun(&self) -> Option<(usize, Lit, Span)> {
        self.claims.checks.iter().enumerate().find_map(|(position, check)| match check.kind {
            CheckKind::Overrun(span) => Some((position, check.violated, span)),
            _ => None,
        })
    }

    pub fn is_variable(&self, signal: SignalId) -> bool {
        self.control.protocol.as_ref().is_some_and(|protocol| protocol.variables.contains_key(&signal))
    }

    /// A variable whose value the circuit does not follow.
    pub fn is_data(&self, signal: SignalId) -> bool {
        self.control.protocol.as_ref().is_some_and(|protocol| protocol.variables.get(&signal) == Some(&false))
    }

    /// What stands before a name to read its value.
    pub fn value_mark(&self, signal: SignalId) -> &'static str {
        if self.is_variable(signal) { "" } else { self.wording.value_mark() }
    }

    /// Whether a site waits for another of the same signal in a concurrent thread.
    pub fn waits_for(&self, site: usize, other: usize) -> bool {
        let is_of_presence = self.sites[site].role == Role::Read && self.turn(other) == Turn::Unemit;
        self.turn(other) < self.turn(site) && !is_of_presence && self.are_concurrent(site, other)
    }

    /// A site that writes nothing of its own comes last.
    pub fn turn(&self, site: usize) -> Turn {
        self.control.protocol.as_ref().and_then(|protocol| protocol.turns.get(&site).copied()).unwrap_or(Turn::Read)
    }

    /// `priorities` come from [`Protocol::priorities`].
    pub fn priority_at(&self, site: &Site, priorities: &[usize]) -> usize {
        // Control goes on from the wire that a write's site copies.
        let control = self.circuit.operands(site.wire).iter().filter(|_| !site.role.is_reading());
        control.map(|go| go.wire()).chain([site.wire]).map(|wire| priorities[wire.index()]).max().unwrap_or(0)
    }
}
