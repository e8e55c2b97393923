//! Reads declarations, signal expressions, delays and sums.

use std::rc::Rc;

use super::derived::Delay;
use super::term::{Condition, Name, Operand, Signal, Sum};
use super::tokens::{Parsed, Parser};

impl Parser<'_> {
    /// Brings the signals into scope.
    pub fn declarations(&mut self) -> Parsed<Vec<Signal>> {
        self.separated(",", |parser| {
            let name = Name::from(parser.word()?);
            let last_value = if parser.accept(":=") { parser.number() } else { None };
            if parser.accept(":") {
                parser.require("combine integer with +")?;
            }
            parser.signals.push(name.clone());
            Ok(Signal { name, was_present: false, last_value })
        })
    }

    pub fn delay(&mut self) -> Parsed<Delay> {
        Ok(Delay { is_immediate: self.accept("immediate"), condition: self.condition()? })
    }

    pub fn condition(&mut self) -> Parsed<Rc<Condition>> {
        let left = self.conjunction()?;
        Ok(if self.accept("or") { Rc::new(Condition::Or(left, self.condition()?)) } else { left })
    }

    fn conjunction(&mut self) -> Parsed<Rc<Condition>> {
        let left = self.literal()?;
        Ok(if self.accept("and") { Rc::new(Condition::And(left, self.conjunction()?)) } else { left })
    }

    fn literal(&mut self) -> Parsed<Rc<Condition>> {
        if self.accept("[") {
            self.closed_by("]", Self::condition)
        } else if self.accept("(") {
            self.closed_by(")", Self::condition)
        } else if self.accept("not") {
            Ok(Rc::new(Condition::Not(self.literal()?)))
        } else if self.accept("pre") {
            self.require("(")?;
            Ok(Rc::new(Condition::WasPresent(self.closed_by(")", Self::signal_name)?)))
        } else {
            Ok(Rc::new(Condition::Present(self.signal_name()?)))
        }
    }

    pub fn sum(&mut self) -> Parsed<Sum> {
        self.separated("+", |parser| {
            if let Some(number) = parser.number() {
                Ok(Operand::Constant(number))
            } else if parser.accept("?") {
                parser.signal_name().map(Operand::Value)
            } else {
                parser.require("pre ( ?")?;
                parser.closed_by(")", Self::signal_name).map(Operand::LastValue)
            }
        })
    }

    pub fn closed_by<T>(&mut self, phrase: &str, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let inside = read(self)?;
        self.require(phrase)?;
        Ok(inside)
    }

    fn separated<T>(&mut self, separator: &str, read: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![read(self)?];
        while self.accept(separator) {
            items.push(read(self)?);
        }
        Ok(items)
    }
}
