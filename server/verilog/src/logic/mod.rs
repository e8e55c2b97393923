//! What drives each bit of a module. Processes become choices and stored bits here, and not in Yosys, whose passes add
//! `x`s of their own, drop what they cannot map, and differ between versions.

mod cases;
mod misread;
mod processes;
mod resets;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::job::{Text, UNKNOWN_CELL};
use crate::rtlil::{Bit, Bits, Body, Cell, Lines, MemoryWrite, Netlist};

/// They have no output.
const OBSERVERS: [&str; 10] =
    ["$check", "$print", "$scopeinfo", "$assert", "$assume", "$cover", "$live", "$fair", "$specify2", "$specify3"];

#[derive(Default)]
pub(crate) struct Logic<'a> {
    /// For each bit of the body, and for those that choices add: the first.
    drivers: Vec<Option<Driver>>,
    further_drivers: FxHashMap<u32, Vec<Driver>>,
    pub choices: Vec<Choice>,
    pub conditions: Vec<Condition<'a>>,
    pub stored: Vec<Stored>,
    pub initial: FxHashMap<u32, Bit>,
    pub instances: Vec<&'a Cell>,
    pub memories: FxHashMap<&'a str, MemoryPorts<'a>>,
    /// The bits that a choice or a multiplexer can pass on. Only those can hold their own value.
    pub chosen: FxHashSet<u32>,
    /// What cannot be modelled, and why.
    pub obstacles: Vec<(Option<Lines>, String)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Driver {
    pub source: Source,
    pub lines: Option<Lines>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Copy(Bit),
    /// What a variable was before a `unique` or `full_case` statement in which nothing matches.
    Unmatched(Bit),
    /// The position of the cell, and that of the bit in its output.
    Cell(u32, u32),
    Choice(u32),
    Stored(u32),
}

/// No two of its conditions hold together.
pub(crate) struct Choice {
    /// Each with the position of its condition.
    pub arms: Vec<(u32, Bit)>,
    /// `None` if one always holds, or if nothing reads the result otherwise.
    pub otherwise: Option<Bit>,
}

/// It holds when the selector matches a pattern.
pub(crate) struct Condition<'a> {
    pub selector: &'a [Bit],
    pub patterns: &'a [Bits],
}

/// A bit, and the value at which it is active.
pub(crate) type Level = (Bit, bool);

/// A flip-flop or, with no clock, a latch.
pub(crate) struct Stored {
    pub clock: Option<Level>,
    pub enable: Option<Level>,
    pub data: Bit,
    /// The asynchronous ones, each with its value. An earlier one wins.
    pub loads: Vec<(Level, Bit)>,
}

#[derive(Default)]
pub(crate) struct MemoryPorts<'a> {
    pub read_count: usize,
    /// A later one wins.
    pub writes: Vec<(Level, MemoryWrite)>,
    /// The `$meminit` cells. A later one wins.
    pub contents: Vec<&'a Cell>,
}

impl<'a> Logic<'a> {
    pub fn new(body: &'a Body, netlist: &Netlist, text: &Text) -> Logic<'a> {
        let mut logic = Logic { drivers: vec![None; body.bit_count as usize], ..Logic::default() };
        for wire in &body.wires {
            logic
                .initial
                .extend(wire.bits().zip(wire.initial.iter().copied()).filter(|(_, value)| value.constant().is_some()));
        }
        for connection in &body.connections {
            logic.drive_all(&connection.target, connection.value.iter().map(|&bit| Source::Copy(bit)), None);
        }
        let mut memory_cells = Vec::new();
        for (position, cell) in body.cells.iter().enumerate() {
            match cell.kind.as_str() {
                kind if netlist.by_name.contains_key(kind) || kind.starts_with(UNKNOWN_CELL) => {
                    logic.instances.push(cell)
                }
                "$meminit" | "$meminit_v2" | "$memwr" | "$memwr_v2" => memory_cells.push(cell),
                kind if OBSERVERS.contains(&kind) => {}
                _ => logic.cell(position as u32, cell),
            }
        }
        memory_cells.sort_by_key(|cell| (cell.number("PRIORITY"), cell.number("PORTID")));
        memory_cells.into_iter().for_each(|cell| logic.memory_cell(cell));
        logic.add_processes(body, text);
        logic.obstacles.extend(misread::latches(body, netlist, text));
        logic
    }

    pub fn bit_count(&self) -> usize {
        self.drivers.len()
    }

    pub fn drivers(&self, bit: u32) -> impl Iterator<Item = Driver> {
        self.drivers[bit as usize].into_iter().chain(self.further_drivers.get(&bit).into_iter().flatten().copied())
    }

    pub fn only_driver(&self, bit: u32) -> Option<Driver> {
        self.drivers[bit as usize]
            .filter(|_| self.further_drivers.is_empty() || !self.further_drivers.contains_key(&bit))
    }

    fn drive(&mut self, bit: Bit, source: Source, lines: Option<Lines>) {
        let Bit::Net(bit) = bit else { return };
        match &mut self.drivers[bit as usize] {
            Some(_) => self.further_drivers.entry(bit).or_default().push(Driver { source, lines }),
            first => *first = Some(Driver { source, lines }),
        }
    }

    fn drive_all(&mut self, bits: &[Bit], sources: impl Iterator<Item = Source>, lines: Option<Lines>) {
        bits.iter().zip(sources).for_each(|(&bit, source)| self.drive(bit, source, lines));
    }

    fn add_bit(&mut self, source: Source, lines: Option<Lines>) -> Bit {
        self.drivers.push(Some(Driver { source, lines }));
        Bit::Net(self.drivers.len() as u32 - 1)
    }

    fn store(&mut self, bit: Bit, stored: Stored, lines: Option<Lines>) {
        self.drive(bit, Source::Stored(self.stored.len() as u32), lines);
        self.stored.push(stored);
    }

    fn cell(&mut self, position: u32, cell: &'a Cell) {
        let outputs = (0..).map(|bit| Source::Cell(position, bit));
        match cell.kind.as_str() {
            "$buf" | "$_BUF_" => {
                self.drive_all(cell.bits("Y"), cell.bits("A").iter().map(|&bit| Source::Copy(bit)), cell.lines)
            }
            "$dff" | "$dffe" | "$aldff" | "$aldffe" | "$dffsr" | "$dffsre" | "$dlatch" => self.storage_cell(cell),
            "$memrd" | "$memrd_v2" if cell.flag("CLK_ENABLE") != Some(true) => {
                self.memories.entry(cell.parameter("MEMID")).or_default().read_count += 1;
                self.drive_all(cell.bits("DATA"), outputs, cell.lines);
            }
            kind if !kind.starts_with('$')
                || cell.bits("Y").is_empty() && !cell.ports.iter().any(|(port, _)| port == "Y") =>
            {
                self.obstacles.push((cell.lines, format!("Yosys makes a `{kind}` of this, which is not modelled")));
            }
            kind => {
                if matches!(kind, "$mux" | "$bwmux") {
                    self.chosen.extend(cell.bits("A").iter().chain(cell.bits("B")).filter_map(|bit| bit.net()));
                }
                self.drive_all(cell.bits("Y"), outputs, cell.lines);
            }
        }
    }

    fn storage_cell(&mut self, cell: &Cell) {
        for (position, &bit) in cell.bits("Q").iter().enumerate() {
            let pin = |port: &str| cell.bits(port).get(position).or(cell.bits(port).first()).copied();
            let level = |port: &str, polarity: &str| Some((pin(port)?, cell.flag(polarity) != Some(false)));
            let loads = [
                level("CLR", "CLR_POLARITY").zip(Some(Bit::Zero)),
                level("SET", "SET_POLARITY").zip(Some(Bit::One)),
                level("ALOAD", "ALOAD_POLARITY").zip(pin("AD")),
            ];
            let (clock, enable) = (level("CLK", "CLK_POLARITY"), level("EN", "EN_POLARITY"));
            let (data, loads) = (pin("D").unwrap_or(Bit::X), loads.into_iter().flatten().collect());
            self.store(bit, Stored { clock, enable, data, loads }, cell.lines);
        }
    }

    fn memory_cell(&mut self, cell: &'a Cell) {
        let memory = cell.parameter("MEMID");
        if cell.kind.starts_with("$meminit") {
            return self.memories.entry(memory).or_default().contents.push(cell);
        }
        let clock = cell.bits("CLK").first().filter(|_| cell.flag("CLK_ENABLE") == Some(true));
        let [address, data, enables] = ["ADDR", "DATA", "EN"].map(|port| cell.bits(port).to_vec());
        let clock = clock.map(|&bit| (bit, cell.flag("CLK_POLARITY") != Some(false)));
        self.write_memory(memory, clock, MemoryWrite { memory: memory.into(), address, data, enables }, cell.lines);
    }

    fn write_memory(&mut self, memory: &'a str, clock: Option<Level>, write: MemoryWrite, lines: Option<Lines>) {
        match clock {
            Some(clock) => self.memories.entry(memory).or_default().writes.push((clock, write)),
            None => self
                .obstacles
                .push((lines, format!("Yosys makes a memory of `{memory}`, which is written with no clock"))),
        }
    }
}
