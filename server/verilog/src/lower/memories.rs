//! Memories. A ROM, and a small RAM with one clock, are exact. Any other gives words that are not known.

use std::rc::Rc;

use causeway_circuit::{Lit, SignalKind, UnknownKind, UnknownOutput, Wire};
use compact_str::format_compact;

use super::arithmetic::choose;
use super::clocks::FlipFlop;
use super::{Frame, Lowering};
use crate::logic::MemoryPorts;
use crate::rtlil::{Bit, Cell, Memory};

/// For all the memories of a unit. A bit counts once for each port.
pub(super) const BUDGET: usize = 1 << 19;
const LARGEST_RAM: usize = 1 << 16;
/// So many bits of a ROM cost as much as one of a RAM.
const ROM_DISCOUNT: usize = 8;

pub(super) enum Contents {
    Unknown,
    /// Word by word. `None` stands for `x`.
    Constant(Rc<[Option<Lit>]>),
    /// With whether the writes have been built.
    Registers(Rc<[Option<Lit>]>, bool),
}

impl<'a> Lowering<'a> {
    pub(super) fn read_memory(&mut self, frame: &mut Frame<'a>, cell: &'a Cell) -> Vec<Lit> {
        let (name, address) = (cell.parameter("MEMID"), self.read_all(frame, cell.bits("ADDR")));
        let memory = frame.body.memories.iter().find(|memory| memory.name == name);
        if !frame.memories.contains_key(name) {
            let contents = memory
                .zip(frame.logic.memories.get(name))
                .and_then(|(memory, ports)| self.contents(frame, memory, ports));
            frame.memories.insert(name, contents.unwrap_or(Contents::Unknown));
        }
        let width = cell.bits("DATA").len();
        let (Some(Contents::Constant(bits) | Contents::Registers(bits, _)), Some(memory)) =
            (frame.memories.get(name), memory)
        else {
            let span = self.span_of(memory.and_then(|memory| memory.lines), frame.module);
            let (kind, has_settled) = (UnknownKind::Memory, self.have_settled(&address));
            let mut bit = |_| {
                let free = self.design.circuit.add_input();
                self.design.nets.unknown_outputs.push(UnknownOutput {
                    wire: free,
                    free,
                    cell: name.into(),
                    span,
                    is_guessed: false,
                    kind,
                });
                self.design.circuit.xor(free.lit(), !has_settled)
            };
            return (0..width).map(&mut bit).collect();
        };
        let undefined: Vec<Lit> = (0..width).map(|_| self.design.circuit.add_input().lit()).collect();
        self.word(memory, &bits.clone(), &address, 0, &undefined)
    }

    /// The one that the low bits of an address pick, when the higher ones add up to `base`.
    fn word(
        &mut self,
        memory: &Memory,
        bits: &[Option<Lit>],
        address: &[Lit],
        base: u128,
        undefined: &[Lit],
    ) -> Vec<Lit> {
        let (first, span) = (memory.offset as u128, 1_u128 << address.len().min(100));
        if base >= first + memory.size as u128 || base + span <= first {
            return undefined.to_vec();
        }
        let Some((&high, low)) = address.split_last() else {
            let word = bits[(base - first) as usize * memory.width..].iter().zip(undefined);
            return word.map(|(bit, &any)| bit.unwrap_or(any)).collect();
        };
        let [if_zero, if_one] = [(base, Lit::TRUE), (base + span / 2, Lit::FALSE)].map(|(base, excluded)| {
            if high == excluded { undefined.to_vec() } else { self.word(memory, bits, low, base, undefined) }
        });
        if_zero.into_iter().zip(if_one).map(|(zero, one)| choose(&mut self.design.circuit, high, one, zero)).collect()
    }

    fn contents(&mut self, frame: &mut Frame<'a>, memory: &Memory, ports: &MemoryPorts) -> Option<Contents> {
        let (size, is_rom) = (memory.size.checked_mul(memory.width)?, ports.writes.is_empty());
        let cost = size.checked_mul(ports.read_count + ports.writes.len())? / if is_rom { ROM_DISCOUNT } else { 1 };
        let has_one_clock = ports.writes.windows(2).all(|pair| pair[0].0 == pair[1].0);
        let fits = cost <= self.memory_budget && (is_rom || cost <= LARGEST_RAM);
        let initial =
            (fits && has_one_clock && memory.offset >= 0).then(|| self.first_contents(frame, memory, ports))??;
        self.memory_budget -= cost;
        if is_rom {
            return Some(Contents::Constant(initial.into_iter().map(|bit| bit.map(Lit::constant)).collect()));
        }
        let registers: Vec<Wire> = initial.into_iter().map(|value| self.design.circuit.add_register(value)).collect();
        let declaration = self.span_of(memory.lines, frame.module);
        for (word, number) in registers.chunks(memory.width.max(1)).zip(memory.offset..) {
            let name = format_compact!("{}[{number}]", memory.name);
            let indices = (0..word.len() as i64).map(|index| Some(index).filter(|_| word.len() > 1));
            self.add_signals(
                frame.instance,
                &name,
                indices.zip(word.iter().copied()),
                declaration,
                SignalKind::Local,
                None,
            );
        }
        Some(Contents::Registers(registers.into_iter().map(|wire| Some(wire.lit())).collect(), false))
    }

    /// `None` if it cannot be told where a value goes.
    fn first_contents(
        &mut self,
        frame: &mut Frame<'a>,
        memory: &Memory,
        ports: &MemoryPorts,
    ) -> Option<Vec<Option<bool>>> {
        let mut bits = vec![None; memory.size * memory.width];
        for cell in &ports.contents {
            let address = cell.bits("ADDR").iter().take(48).rev();
            let address =
                address.into_iter().try_fold(0, |high, &bit| Some(high * 2 + i64::from(self.probe(frame, bit)?)))?;
            let start = (address - memory.offset) * memory.width as i64;
            for (position, &bit) in cell.bits("DATA").iter().enumerate() {
                let is_enabled =
                    self.probe(frame, cell.bits("EN").get(position % memory.width).copied().unwrap_or(Bit::One))?;
                let target =
                    usize::try_from(start + position as i64).ok().filter(|&target| is_enabled && target < bits.len());
                target.into_iter().for_each(|target| bits[target] = self.probe(frame, bit));
            }
        }
        Some(bits)
    }

    /// Builds the writes of one that has been read. Returns whether there was one.
    pub(super) fn write_a_memory(&mut self, frame: &mut Frame<'a>) -> bool {
        let mut memories = frame.body.memories.iter();
        let unwritten = memories.find_map(|memory| match frame.memories.get_mut(memory.name.as_str())? {
            Contents::Registers(bits, is_written @ false) => {
                *is_written = true;
                Some((memory, bits.iter().flatten().copied().collect::<Vec<Lit>>()))
            }
            _ => None,
        });
        let Some((memory, registers)) = unwritten else { return false };
        let (mut next, mut clock) = (registers.clone(), Lit::FALSE);
        for (edge, write) in frame.logic.memories.get(memory.name.as_str()).iter().flat_map(|ports| &ports.writes) {
            clock = self.is_active(frame, *edge);
            let [address, data, enables] =
                [&write.address, &write.data, &write.enables].map(|bits| self.read_all(frame, bits));
            let circuit = &mut self.design.circuit;
            for (word, number) in next.chunks_mut(memory.width.max(1)).zip(memory.offset..) {
                let agrees = address.iter().enumerate().map(|(at, bit)| bit.negate_if(number >> at.min(63) & 1 == 0));
                let is_addressed = circuit.all(agrees.chain([Lit::constant(number >> address.len().min(63) == 0)]));
                for ((bit, &value), &enable) in word.iter_mut().zip(&data).zip(&enables) {
                    let is_written = circuit.and(is_addressed, enable);
                    *bit = choose(circuit, is_written, value, *bit);
                }
            }
        }
        for (held, updated) in registers.into_iter().zip(next) {
            self.design.circuit.set_next(held.wire(), updated);
            self.flip_flops.push(FlipFlop { register: held.wire(), clock, updated, held });
        }
        true
    }
}
