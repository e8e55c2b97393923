//! A generated module, with what a bench must know to drive it.

use super::dice::Dice;

const CYCLES: usize = 60;

/// A vector of at least two bits.
#[derive(Clone)]
pub struct Signal {
    pub name: String,
    pub width: usize,
    pub lowest: usize,
    pub is_ascending: bool,
    pub is_signed: bool,
}

impl Signal {
    pub fn plain(name: &str, width: usize) -> Signal {
        Signal { name: name.to_owned(), width, lowest: 0, is_ascending: false, is_signed: false }
    }

    pub fn random(dice: &Dice, name: &str) -> Signal {
        Signal {
            lowest: if dice.percent(20) { dice.within(1..=3) } else { 0 },
            is_ascending: dice.percent(15),
            is_signed: dice.percent(35),
            ..Signal::plain(name, dice.within(2..=8))
        }
    }

    /// Such as `signed [3:0] name`.
    pub fn declaration(&self) -> String {
        format!("{}{} {}", if self.is_signed { "signed " } else { "" }, self.range(0, self.width), self.name)
    }

    /// The `width` bits that start `offset` above the lowest index.
    pub fn part(&self, offset: usize, width: usize) -> String {
        format!("{}{}", self.name, self.range(offset, width))
    }

    fn range(&self, offset: usize, width: usize) -> String {
        let (low, high) = (self.lowest + offset, self.lowest + offset + width - 1);
        if self.is_ascending { format!("[{low}:{high}]") } else { format!("[{high}:{low}]") }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Data,
    SynchronousReset,
    AsynchronousReset,
    LatchEnable,
}

#[derive(Clone, Copy)]
pub struct Input {
    pub name: &'static str,
    pub width: usize,
    pub role: Role,
}

impl Input {
    /// The value that does nothing. An input whose name ends in `_n` is active at 0.
    pub fn idle(&self) -> usize {
        if self.name.ends_with("_n") { self.ones() } else { 0 }
    }

    fn ones(&self) -> usize {
        (1 << self.width) - 1
    }

    fn value(&self, dice: &Dice, is_warming_up: bool) -> usize {
        match self.role {
            Role::Data => dice.within(0..=self.ones()),
            _ if is_warming_up => self.idle() ^ self.ones(),
            Role::LatchEnable => dice.within(0..=self.ones()),
            Role::SynchronousReset => self.idle() ^ usize::from(dice.percent(10)),
            Role::AsynchronousReset => self.idle() ^ usize::from(dice.percent(20)),
        }
    }
}

#[derive(Default)]
pub struct Design {
    /// All but `clk`.
    pub inputs: Vec<Input>,
    /// Each is copied to an output, `NAME_out`.
    pub shown: Vec<Signal>,
    /// The wires that every loop passes through.
    pub loop_nets: Vec<String>,
    pub body: String,
    pub submodules: String,
    /// After this many cycles with every reset asserted and every latch open, all state is known.
    pub warm_up: usize,
}

impl Design {
    pub fn data(&self) -> Vec<Signal> {
        let data = self.inputs.iter().filter(|input| input.role == Role::Data);
        data.map(|input| Signal::plain(input.name, input.width)).collect()
    }

    pub fn text(&self) -> String {
        let mut ports = vec!["input clk".to_owned()];
        ports.extend(self.inputs.iter().map(|Input { name, width, .. }| match width {
            1 => format!("input {name}"),
            _ => format!("input [{}:0] {name}", width - 1),
        }));
        let mut copies = String::new();
        for Signal { name, width, .. } in &self.shown {
            ports.push(format!("output [{}:0] {name}_out", width - 1));
            copies += &format!("assign {name}_out = {name};\n");
        }
        format!("{}module top({});\n{}{copies}endmodule\n", self.submodules, ports.join(", "), self.body)
    }

    /// The value of each input in each cycle.
    pub fn stimulus(&self, dice: &Dice) -> Vec<Vec<usize>> {
        let values = |cycle| self.inputs.iter().map(|input| input.value(dice, cycle < self.warm_up)).collect();
        (0..CYCLES).map(values).collect()
    }
}
