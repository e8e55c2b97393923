//! Running a unit with its real data, which the circuit leaves out.

use std::fmt;

use causeway_source::Diagnostic;

use crate::{Circuit, Design, Value};

/// A signal that is present in an instant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub name: String,
    /// As written in a trace, quotes included.
    pub value: Option<String>,
}

impl fmt::Display for Event {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.value {
            Some(value) => write!(formatter, "{}({value})", self.name),
            None => formatter.write_str(&self.name),
        }
    }
}

/// Why a run cannot go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Unsettled,
    BadInput(String),
    /// A host function, a division by zero, and the like.
    Failed(Box<Diagnostic>),
}

/// A signal's value, of a type that a waveform can hold. `None` while it has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Boolean(Option<bool>),
    Integer(Option<i32>),
    Real(Option<f64>),
}

pub trait Machine {
    /// Runs one instant, and returns the outputs in the order of their declarations.
    fn react(&mut self, inputs: &[Event]) -> Result<Vec<Event>, Stop>;

    /// The value of every wire in the latest instant, whether it settled or not.
    fn values(&self) -> &[Value];

    /// The latest values of the unit's inputs, sensors and outputs. The names and the types never change.
    fn quantities(&self) -> Vec<(&str, Quantity)> {
        Vec::new()
    }
}

/// A data test that a run reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    /// Counted from 0.
    pub instant: usize,
    /// A position in [`crate::Control::choices`].
    pub choice: usize,
    /// `None` if it depends on the value of an input or on the host.
    pub real: Option<bool>,
}

/// Which way a replay goes when the real data and the given run disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Follow {
    Run,
    Data,
}

/// The part of a unit that only its language understands.
pub trait Data: Send + Sync {
    fn start<'a>(&'a self, design: &'a Design) -> Box<dyn Machine + 'a>;

    /// The same unit with its instantaneous loops followed further, if it has any and the limits allow. A run moves on
    /// to it when it must, and then shows the wires of that design.
    fn unrolled(&self) -> Option<&Design> {
        None
    }

    /// Computes the real data along a run of `circuit`, which is the design's or an extension of it.
    fn replay(&self, design: &Design, circuit: &Circuit, inputs: &[Vec<bool>], follow: Follow) -> Vec<Answer>;
}
