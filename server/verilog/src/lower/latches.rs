//! What holds a value: flip-flops, and the variables that some way through a block leaves as they are.

use causeway_circuit::{Lit, Wire};
use rustc_hash::FxHashMap;

use super::arithmetic::choose;
use super::clocks::FlipFlop;
use super::tautology::never_holds;
use super::{Frame, Lowering, Slot};
use crate::logic::{Source, Stored};
use crate::rtlil::Bit;

const DEEPEST_CHOICE: usize = 20_000;

/// A search for the ways on which a bit is given its own value.
struct Search {
    own: u32,
    /// What it is given instead. For a latch, that is made when the first way is found.
    register: Option<Wire>,
    initial: Option<bool>,
    is_clocked: bool,
    wants_condition: bool,
    known: FxHashMap<(u32, bool), Option<Lit>>,
}

/// How the search has come to a bit.
#[derive(Clone, Copy, Default)]
struct Way {
    choices: usize,
    is_unmatched: bool,
}

impl<'a> Lowering<'a> {
    /// The output of the latch, if a block without a clock makes one of this bit.
    pub(super) fn latch(
        &mut self,
        frame: &mut Frame<'a>,
        bit: u32,
        source: Source,
        initial: Option<bool>,
    ) -> Option<Lit> {
        let net = self.net(frame, bit);
        if !self.nets[net].may_hold || !frame.logic.chosen.contains(&bit) {
            return None;
        }
        let mut search = Search {
            own: bit,
            register: None,
            initial,
            is_clocked: false,
            wants_condition: false,
            known: FxHashMap::default(),
        };
        let value = self.holding(frame, source, &mut search, Way::default())?;
        if let Some(register) = search.register {
            self.design.circuit.set_next(register, value);
            // With 1 in place of the register and 0 in place of all else, the value is the condition for holding.
            let mut search = Search { wants_condition: true, known: FxHashMap::default(), ..search };
            let holds = self.holding(frame, source, &mut search, Way::default()).unwrap_or(Lit::TRUE);
            self.nets[net].is_latch =
                *self.can_hold.entry(holds).or_insert_with(|| !never_holds(&self.design.circuit, holds));
        }
        Some(value)
    }

    /// An asynchronous input acts at once on the output, and also on what is stored.
    pub(super) fn store(&mut self, frame: &mut Frame<'a>, bit: u32, stored: &Stored, initial: Option<bool>) -> Lit {
        let register = self.design.circuit.add_register(initial);
        let mut search = Search {
            own: bit,
            register: Some(register),
            initial,
            is_clocked: true,
            wants_condition: false,
            known: FxHashMap::default(),
        };
        let mut own_value = |lowering: &mut Self, frame: &mut Frame<'a>, value: Bit| {
            let held =
                lowering.holding(frame, Source::Copy(value), &mut search, Way { choices: 1, is_unmatched: false });
            let (value, net) = (held.unwrap_or_else(|| lowering.read(frame, value)), lowering.net(frame, bit));
            if value == lowering.nets[net].wire.lit() && stored.clock.is_some() { register.lit() } else { value }
        };
        // A counter that several blocks share is not read by each of them keeping it.
        let is_shared = frame.logic.only_driver(bit).is_none() || stored.clock.is_none();
        let mut updated = if is_shared { own_value(self, frame, stored.data) } else { self.read(frame, stored.data) };
        let enable = stored.enable.map_or(Lit::TRUE, |enable| self.is_active(frame, enable));
        updated = choose(&mut self.design.circuit, enable, updated, register.lit());
        let mut held = if stored.clock.is_some() { register.lit() } else { updated };
        for &(level, value) in stored.loads.iter().rev() {
            let (is_active, value) = (self.is_active(frame, level), own_value(self, frame, value));
            for state in [&mut held, &mut updated].into_iter().filter(|state| **state != value) {
                *state = choose(&mut self.design.circuit, is_active, value, *state);
            }
        }
        self.design.circuit.set_next(register, updated);
        match stored.clock {
            Some(clock) => {
                let clock = self.is_active(frame, clock);
                self.flip_flops.push(FlipFlop { register, clock, updated, held });
            }
            None => {
                let net = self.net(frame, bit);
                self.nets[net].is_latch =
                    *self.can_hold.entry(!enable).or_insert_with(|| !never_holds(&self.design.circuit, !enable));
            }
        }
        held
    }

    /// The value with the register in place of the bit itself. `None` if no choice leads to that bit.
    fn holding(&mut self, frame: &mut Frame<'a>, source: Source, search: &mut Search, way: Way) -> Option<Lit> {
        let (bit, way) = match source {
            Source::Copy(bit) => (bit.net()?, way),
            Source::Unmatched(bit) => (bit.net()?, Way { is_unmatched: !search.is_clocked, choices: way.choices + 1 }),
            _ => return self.holding_choice(frame, source, search, Way { choices: way.choices + 1, ..way }),
        };
        match frame.slots[bit as usize] {
            _ if bit == search.own && way.choices == 0 => return None,
            _ if bit == search.own && search.wants_condition => return Some(Lit::constant(!way.is_unmatched)),
            // Synthesis may give it any value there, and a simulator keeps the last.
            _ if bit == search.own && way.is_unmatched => return Some(self.read(frame, Bit::X)),
            _ if bit == search.own => {
                return Some(
                    search.register.get_or_insert_with(|| self.design.circuit.add_register(search.initial)).lit(),
                );
            }
            Slot::Net(net) if self.nets[net as usize].signal.is_some() => return None,
            _ => {}
        }
        if let Some(&known) = search.known.get(&(bit, way.is_unmatched)) {
            return known;
        }
        search.known.insert((bit, way.is_unmatched), None);
        let value = self.holding(frame, frame.logic.only_driver(bit)?.source, search, way);
        search.known.insert((bit, way.is_unmatched), value);
        value
    }

    fn holding_choice(&mut self, frame: &mut Frame<'a>, source: Source, search: &mut Search, way: Way) -> Option<Lit> {
        self.is_too_large |= way.choices > DEEPEST_CHOICE;
        let (arms, otherwise) = self.arms(frame, source).filter(|_| !self.is_too_large)?;
        let bits: Vec<Bit> = arms.iter().map(|&(_, bit)| bit).chain(otherwise).collect();
        let held: Vec<Option<Lit>> =
            bits.iter().map(|&bit| self.holding(frame, Source::Copy(bit), search, way)).collect();
        held.iter().flatten().next()?;
        let mut values = held.into_iter().zip(bits).map(|(held, bit)| {
            held.unwrap_or_else(|| if search.wants_condition { Lit::FALSE } else { self.read(frame, bit) })
        });
        let arms = arms.iter().map(|&(condition, _)| condition).zip(&mut values).collect();
        let otherwise = values.next();
        Some(self.multiplexer(frame, source, (arms, otherwise)))
    }
}
