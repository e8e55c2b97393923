//! Random expressions. Unless one says otherwise, it is never x while its signals are known.

use super::design::Signal;
use super::dice::Dice;

/// What may be read.
#[derive(Clone)]
pub struct Scope<'a> {
    pub dice: &'a Dice,
    pub signals: Vec<Signal>,
    /// Each takes two arguments.
    pub functions: Vec<String>,
}

impl<'a> Scope<'a> {
    pub fn new(dice: &'a Dice, signals: Vec<Signal>) -> Scope<'a> {
        Scope { dice, signals, functions: Vec::new() }
    }

    /// The new signals are read more often than the others.
    pub fn with(&self, signals: &[Signal]) -> Scope<'a> {
        let mut scope = self.clone();
        for _ in 0..=self.signals.len() / 4 {
            scope.signals.extend_from_slice(signals);
        }
        scope
    }

    pub fn signal(&self) -> &Signal {
        self.dice.pick(&self.signals)
    }

    pub fn expression(&self, depth: usize) -> String {
        if depth == 0 {
            return self.operand();
        }
        let dice = self.dice;
        let inner = || self.expression(dice.below(depth));
        let right = || if dice.percent(20) { self.constant(dice.within(2..=6)) } else { inner() };
        match dice.below(16) {
            0..=4 => format!("({} {} {})", inner(), dice.word("+ + - - * & | ^ ^ ~^"), right()),
            5 => format!("({} {} {})", inner(), dice.word("== != === !== < <= > >= && ||"), right()),
            6 => format!("($signed({}) {} $signed({}))", inner(), dice.word("+ - * < <= > >= =="), right()),
            7 | 8 => format!("({} {} {})", inner(), dice.word("<< >> <<< >>> >>>"), self.bits(dice.within(1..=3))),
            9 => format!("({} {} ({} | 2'sd1))", inner(), dice.word("/ %"), inner()),
            10 => format!("({}{})", dice.word("- - ~ ~ ! & | ^ ~& ~| ~^"), inner()),
            11 => format!("({} ? {} : {})", self.condition(), inner(), right()),
            12 => format!("{{{}, {}}}", self.operand(), right()),
            13 => format!("{{{}{{{}}}}}", dice.within(2..=3), self.bits(dice.within(1..=2))),
            14 if !self.functions.is_empty() => format!("{}({}, {})", dice.pick(&self.functions), inner(), right()),
            _ => format!("{}({})", dice.word("$signed $unsigned"), inner()),
        }
    }

    /// It is true about as often as not.
    pub fn condition(&self) -> String {
        match self.dice.below(5) {
            0 => format!("({} {} {})", self.operand(), self.dice.word("< <= > >="), self.operand()),
            1 => format!("({} {} {})", self.bits(2), self.dice.word("== !="), self.constant(2)),
            2 => format!("({} {} !{})", self.bits(1), self.dice.word("&& ||"), self.bits(1)),
            _ => self.bits(self.dice.within(1..=2)),
        }
    }

    /// It is x where it selects out of range or divides by zero, so nothing but an output may read it.
    pub fn partly_undefined(&self) -> String {
        match self.dice.below(3) {
            0 => format!("{} {} {}", self.operand(), self.dice.word("/ %"), self.operand()),
            _ => self.select_anywhere(self.signal()),
        }
    }

    /// It has a size, because tools differ on how wide an expression with an unsized number is.
    pub fn constant(&self, width: usize) -> String {
        format!("{width}'{}h{:x}", if self.dice.percent(30) { "s" } else { "" }, self.dice.below(1 << width))
    }

    /// An unsigned value of exactly this width.
    pub fn bits(&self, width: usize) -> String {
        let signal = self.signal();
        match signal.width.checked_sub(width) {
            Some(spare) if width == 1 => format!("{}[{}]", signal.name, signal.lowest + self.dice.within(0..=spare)),
            // Icarus 11 takes all the bits of a signed vector as a signed index.
            Some(0) if signal.is_signed => format!("{{{}, {}}}", signal.part(1, width - 1), signal.part(0, 1)),
            Some(spare) => signal.part(self.dice.within(0..=spare), width),
            None => format!("{{{}, {}}}", signal.part(0, signal.width), self.bits(width - signal.width)),
        }
    }

    /// Some bits of the signal, but not all.
    pub fn constant_select(&self, signal: &Signal) -> String {
        let width = self.dice.within(1..=signal.width - 1);
        signal.part(self.dice.within(0..=signal.width - width), width)
    }

    /// A variable select that stays in range.
    pub fn variable_select(&self, signal: &Signal) -> String {
        let index_width = self.dice.within(1..=signal.width.ilog2() as usize);
        self.select(signal, index_width, self.dice.within(1..=signal.width + 1 - (1 << index_width)))
    }

    /// A variable select that may run past the highest index.
    pub fn select_anywhere(&self, signal: &Signal) -> String {
        self.select(signal, signal.width.ilog2() as usize + 1, self.dice.within(1..=2))
    }

    fn select(&self, signal: &Signal, index_width: usize, width: usize) -> String {
        let (name, index) = (&signal.name, self.bits(index_width));
        let from = |start| if start == 0 { index.clone() } else { format!("{index} + {start}") };
        match width {
            1 => format!("{name}[{}]", from(signal.lowest)),
            _ if self.dice.percent(60) => format!("{name}[{} +: {width}]", from(signal.lowest)),
            _ => format!("{name}[{} -: {width}]", from(signal.lowest + width - 1)),
        }
    }

    fn operand(&self) -> String {
        match self.dice.below(8) {
            0 => self.constant_select(self.signal()),
            1 => self.variable_select(self.signal()),
            _ => self.signal().name.clone(),
        }
    }
}
