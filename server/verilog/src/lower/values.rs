//! Builds the gates for a bit, and for the bits without names that it reads.

use std::rc::Rc;

use causeway_circuit::Lit;

use super::nets::{Driver, Net};
use super::operators::{self, Operands};
use super::places::Origin;
use super::{Frame, Lowering, Slot};
use crate::job::Reader;
use crate::logic::{self, Condition, Level, Source};
use crate::rtlil::{Bit, Cell};

/// A longer chain is broken by a net, so that the stack suffices.
const DEEPEST_VALUE: usize = 1_000;

/// The values among which a multiplexer chooses, each with its condition; and that for when none holds.
pub(super) type Arms<T> = (Vec<(Lit, T)>, Option<T>);

impl<'a> Lowering<'a> {
    pub(super) fn read(&mut self, frame: &mut Frame<'a>, bit: Bit) -> Lit {
        let Bit::Net(bit) = bit else { return self.constant(bit) };
        let driver = match frame.slots[bit as usize] {
            Slot::Value(value) => return value,
            Slot::Unread if self.depth < DEEPEST_VALUE => frame.logic.only_driver(bit),
            _ => None,
        };
        if let Some(driver) = driver.filter(|driver| !matches!(driver.source, Source::Stored(_))) {
            frame.slots[bit as usize] = Slot::Building;
            self.depth += 1;
            let value = self.build(frame, driver.source);
            self.depth -= 1;
            // If it has come to read itself, it has a net by now.
            if let (Slot::Building, Some(value)) = (frame.slots[bit as usize], value) {
                frame.slots[bit as usize] = Slot::Value(value);
                return value;
            }
        }
        let net = self.net(frame, bit);
        self.nets[net].readers += u32::from(!self.is_probing);
        self.nets[net].wire.lit()
    }

    pub(super) fn read_all(&mut self, frame: &mut Frame<'a>, bits: &[Bit]) -> Vec<Lit> {
        bits.iter().map(|&bit| self.read(frame, bit)).collect()
    }

    pub(super) fn is_active(&mut self, frame: &mut Frame<'a>, (bit, level): Level) -> Lit {
        self.read(frame, bit).negate_if(!level)
    }

    /// Its value, if that is a constant.
    pub(super) fn probe(&mut self, frame: &mut Frame<'a>, bit: Bit) -> Option<bool> {
        if bit.net().is_none() {
            return bit.constant();
        }
        let was_probing = std::mem::replace(&mut self.is_probing, true);
        let value = self.read(frame, bit);
        self.is_probing = was_probing;
        [false, true].into_iter().find(|&constant| value == Lit::constant(constant))
    }

    /// An `x` is any value, and another at each place.
    fn constant(&mut self, bit: Bit) -> Lit {
        bit.constant().map_or_else(
            || {
                let free = self.design.circuit.add_input();
                self.floating.extend((bit == Bit::Z).then_some(free));
                free.lit()
            },
            Lit::constant,
        )
    }

    pub(super) fn net(&mut self, frame: &mut Frame<'a>, bit: u32) -> usize {
        if let Slot::Net(net) = frame.slots[bit as usize] {
            return net as usize;
        }
        self.nets.push(Net::new(self.design.circuit.declare(), frame.module));
        frame.attach(bit, self.nets.len() - 1);
        self.nets.len() - 1
    }

    /// Gives a bit's net all that its own module drives it with.
    pub(super) fn add_drivers(&mut self, frame: &mut Frame<'a>, bit: u32) {
        let (net, logic) = (self.net(frame, bit), frame.logic);
        let is_two_state =
            self.reader == Reader::Verilog && self.nets[net].module.two_state.contains(self.nets[net].spelling);
        let initial = logic.initial.get(&bit).copied().or(is_two_state.then_some(Bit::Zero));
        let initial = initial.and_then(|value| self.probe(frame, value));
        let Net { module, spelling, default, .. } = self.nets[net];
        self.nets[net].default = default.or(initial).or_else(|| module.pulls.get(spelling).copied());
        if let Some(&level) = module.supplies.get(spelling).filter(|_| self.nets[net].drivers.is_empty()) {
            self.nets[net].drivers.push(Driver {
                value: Lit::constant(level),
                origin: Origin::Logic(None),
                link: None,
            });
        }
        for driver in logic.drivers(bit) {
            let (last, mut origin) = self.trace(frame, driver);
            let mut link = None;
            let value = match (driver.source, last) {
                (Source::Copy(constant), _) if self.is_only_a_default(net, constant) => {
                    self.nets[net].default = constant.constant();
                    continue;
                }
                (Source::Copy(Bit::Net(alias)), _)
                    if alias != bit
                        && frame.slots[alias as usize] == Slot::Net(net as u32)
                        && !frame.body.is_users(alias) =>
                {
                    continue;
                }
                (Source::Stored(stored), _) => self.store(frame, bit, &logic.stored[stored as usize], initial),
                (_, Some(nameless)) => {
                    (link, origin) =
                        (Some(nameless), self.nets[nameless].drivers.last().map_or(origin, |port| port.origin));
                    self.nets[nameless].readers += 1;
                    self.nets[nameless].wire.lit()
                }
                (source, None) => {
                    let latch = self.latch(frame, bit, source, initial);
                    latch.or_else(|| self.build(frame, source)).unwrap_or(Lit::FALSE)
                }
            };
            let value = match self.nets[net].may_float && value.wire() != Lit::FALSE.wire() {
                true => self.floating_copy(value),
                false => value,
            };
            let is_variable = matches!(driver.source, Source::Stored(_)) || self.nets[net].may_hold;
            self.nets[net].is_variable |= is_variable;
            self.nets[net].drivers.push(Driver { value, origin, link });
        }
    }

    /// Follows copies back to the first place, and to the net without a name that a port drives, if they lead to one.
    fn trace(&self, frame: &Frame<'a>, mut driver: logic::Driver) -> (Option<usize>, Origin<'a>) {
        let mut lines = driver.lines;
        for _ in 0..DEEPEST_VALUE {
            let Source::Copy(Bit::Net(bit)) = driver.source else { break };
            match (frame.slots[bit as usize], frame.logic.only_driver(bit)) {
                (Slot::Net(net), None)
                    if self.nets[net as usize].signal.is_none() && frame.logic.drivers(bit).next().is_none() =>
                {
                    return (Some(net as usize), Origin::Logic(self.text.place(lines)));
                }
                (Slot::Net(_), _) | (_, None) => break,
                (_, Some(earlier)) => (driver, lines) = (earlier, earlier.lines.or(lines)),
            }
        }
        (None, Origin::Logic(self.text.place(lines)))
    }

    /// slang ties a variable that nothing drives to its initial value, although a missing module may be what drives it.
    fn is_only_a_default(&self, net: usize, value: Bit) -> bool {
        let net = &self.nets[net];
        let is_tied = || net.module.initialised.contains(net.spelling) || !net.is_assigned;
        value == Bit::X || self.reader == Reader::Slang && value.constant().is_some() && is_tied()
    }

    /// `None` for the output of a cell that is being built.
    fn build(&mut self, frame: &mut Frame<'a>, source: Source) -> Option<Lit> {
        if let Some((arms, otherwise)) = self.arms(frame, source) {
            let arms = arms.into_iter().map(|(condition, bit)| (condition, self.read(frame, bit))).collect();
            let otherwise = otherwise.map(|bit| self.read(frame, bit));
            return Some(self.multiplexer(frame, source, (arms, otherwise)));
        }
        match source {
            Source::Copy(bit) | Source::Unmatched(bit) => Some(self.read(frame, bit)),
            Source::Cell(cell, position) => {
                Some(self.outputs(frame, cell)?.get(position as usize).copied().unwrap_or(Lit::FALSE))
            }
            Source::Choice(_) | Source::Stored(_) => None,
        }
    }

    /// If it is a choice or a multiplexer: the arms that constants leave.
    pub(super) fn arms(&mut self, frame: &mut Frame<'a>, source: Source) -> Option<Arms<Bit>> {
        let (mut arms, otherwise): Arms<Bit> = match source {
            Source::Choice(choice) => {
                let choice = &frame.logic.choices[choice as usize];
                (
                    choice.arms.iter().map(|&(test, value)| (self.condition(frame, test), value)).collect(),
                    choice.otherwise,
                )
            }
            Source::Cell(cell, position) => {
                let cell = &frame.body.cells[cell as usize];
                let own = |port: &str| cell.bits(port).get(position as usize).copied();
                let (select, if_one, if_zero) = match cell.kind.as_str() {
                    "$mux" => (*cell.bits("S").first()?, own("B")?, own("A")?),
                    "$bwmux" => (own("S")?, own("B")?, own("A")?),
                    "$_TBUF_" => (own("E")?, own("A")?, Bit::Z),
                    "$tribuf" => (*cell.bits("EN").first()?, own("A")?, Bit::Z),
                    _ => return None,
                };
                (vec![(self.read(frame, select), if_one)], Some(if_zero))
            }
            _ => return None,
        };
        arms.retain(|&(condition, _)| condition != Lit::FALSE);
        let certain = arms.iter().find(|&&(condition, _)| condition == Lit::TRUE);
        Some(certain.map(|&(_, value)| (Vec::new(), Some(value))).unwrap_or((arms, otherwise)))
    }

    /// An OR of ANDs, one for each choice. A statement whose branches leave a bit the same does not touch it; `?:` does.
    pub(super) fn multiplexer(&mut self, frame: &Frame, source: Source, (mut arms, mut otherwise): Arms<Lit>) -> Lit {
        if !matches!(source, Source::Cell(cell, _) if frame.body.cells[cell as usize].kind == "$mux") {
            let first = arms.first().map(|&(_, value)| value);
            otherwise = otherwise.or(first.filter(|&first| arms.iter().all(|&(_, value)| value == first)));
            arms.retain(|&(_, value)| Some(value) != otherwise);
        }
        let circuit = &mut self.design.circuit;
        let none_holds = otherwise.map(|_| !circuit.any(arms.iter().map(|&(condition, _)| condition)));
        arms.extend(none_holds.zip(otherwise));
        let terms: Vec<Lit> = arms.iter().map(|&(condition, value)| circuit.and(condition, value)).collect();
        let chosen = circuit.any(terms);
        if self.floating.is_empty() || !arms.iter().any(|(_, value)| self.floating.contains(&value.wire())) {
            return chosen;
        }
        self.floating_copy(chosen)
    }

    fn floating_copy(&mut self, value: Lit) -> Lit {
        let floating = self.design.circuit.buffer(value);
        self.floating.insert(floating);
        floating.lit()
    }

    fn condition(&mut self, frame: &mut Frame<'a>, position: u32) -> Lit {
        if let Some(known) = frame.conditions[position as usize] {
            return known;
        }
        let Condition { selector, patterns } = frame.logic.conditions[position as usize];
        let matches: Vec<Lit> = patterns.iter().map(|pattern| self.is_match(frame, selector, pattern)).collect();
        *frame.conditions[position as usize].insert(self.design.circuit.any(matches))
    }

    /// In hardware no net is ever `x`, so a pattern with one never matches.
    fn is_match(&mut self, frame: &mut Frame<'a>, selector: &[Bit], pattern: &[Bit]) -> Lit {
        let pairs = || selector.iter().zip(pattern).filter(|(_, wanted)| **wanted != Bit::Any);
        if pairs().any(|(bit, wanted)| matches!(wanted, Bit::X | Bit::Z) && bit != wanted) {
            return Lit::FALSE;
        }
        let mut agrees = |(&bit, &wanted): (&Bit, &Bit)| {
            let (bit, wanted) = (self.read(frame, bit), self.read(frame, wanted));
            !self.design.circuit.xor(bit, wanted)
        };
        let agreements: Vec<Lit> =
            pairs().filter(|(_, wanted)| !matches!(wanted, Bit::X | Bit::Z)).map(&mut agrees).collect();
        self.design.circuit.all(agreements)
    }

    fn outputs(&mut self, frame: &mut Frame<'a>, position: u32) -> Option<Rc<[Lit]>> {
        if let Some(known) = frame.outputs.get(&position) {
            return known.clone();
        }
        frame.outputs.insert(position, None);
        let cell = &frame.body.cells[position as usize];
        let outputs: Rc<[Lit]> = match cell.kind.as_str() {
            "$memrd" | "$memrd_v2" => self.read_memory(frame, cell),
            _ => self.operator(frame, cell),
        }
        .into();
        frame.outputs.insert(position, Some(outputs.clone()));
        Some(outputs)
    }

    fn operator(&mut self, frame: &mut Frame<'a>, cell: &'a Cell) -> Vec<Lit> {
        let kind = cell.kind.as_str();
        let meets_x =
            cell.bits("A").iter().zip(cell.bits("B")).any(|(&left, &right)| (left == Bit::X) != (right == Bit::X));
        if matches!(kind, "$eqx" | "$nex") && meets_x {
            return vec![Lit::constant(kind == "$nex")];
        }
        let operands = Operands {
            left: self.read_all(frame, cell.bits("A")),
            right: self.read_all(frame, cell.bits("B")),
            selector: self.read_all(frame, cell.bits("S")),
            is_left_signed: cell.flag("A_SIGNED") == Some(true),
            is_right_signed: cell.flag("B_SIGNED") == Some(true),
            width: cell.bits("Y").len(),
        };
        if !self.has_room_for(operands.cost(kind)) {
            return Vec::new();
        }
        operators::apply(&mut self.design.circuit, kind, &operands)
            .unwrap_or_else(|| self.unknown_operator(frame, cell))
    }
}

impl Frame<'_> {
    pub(super) fn attach(&mut self, bit: u32, net: usize) {
        self.slots[bit as usize] = Slot::Net(net as u32);
        self.unfinished.push(bit);
    }
}
