//! Finds what drives each net, and the nets with two drivers or none.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span, nearest_name};

use super::LinkedModel;
use crate::model::{Mention, Model};

const MOST_REPORTS: usize = 100;
/// Looking for a near name reads every name.
const MOST_SUGGESTIONS: usize = 5;

/// The places are those of the net's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    Input(Span),
    Gate(Span),
    Latch(Span),
    /// An output of a cell.
    Cell(Span),
    /// A pin of a cell whose ports are not declared. Any such pin on the net may be the one.
    Guessed(Span),
    /// It is read, so it is a free input.
    Missing,
    /// Nothing depends on it: it is only a clock, or a port of a black box.
    Idle,
}

impl Driver {
    pub fn span(self) -> Option<Span> {
        match self {
            Driver::Input(span)
            | Driver::Gate(span)
            | Driver::Latch(span)
            | Driver::Cell(span)
            | Driver::Guessed(span) => Some(span),
            Driver::Missing | Driver::Idle => None,
        }
    }
}

pub(super) fn find(
    model: &Model,
    targets: &[Option<Arc<LinkedModel>>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Driver> {
    let is_readable = !diagnostics.iter().any(Diagnostic::is_error);
    let mut drivers = vec![Driver::Idle; model.nets.len()];
    let mut reports = Vec::new();
    let mut drive =
        |mention: &Mention, driver: fn(Span) -> Driver| match (drivers[mention.net.index()], driver(mention.span)) {
            (Driver::Idle, driver) => drivers[mention.net.index()] = driver,
            (Driver::Input(_), Driver::Input(_)) => {}
            (other, _) => reports.extend(
                other.span().filter(|_| reports.len() < MOST_REPORTS).map(|span| two_drivers(model, mention, span)),
            ),
        };
    model.inputs.iter().for_each(|input| drive(input, Driver::Input));
    model.gates.iter().for_each(|gate| drive(&gate.output, Driver::Gate));
    model.latches.iter().for_each(|latch| drive(&latch.output, Driver::Latch));
    let (mut read_by_cells, mut unclear) = (Vec::new(), Vec::new());
    for (cell, target) in model.cells.iter().zip(targets) {
        for (position, (formal, actual)) in cell.pins.iter().enumerate() {
            match target.as_ref().and_then(|target| target.port(&formal.text)) {
                Some((_, true)) => read_by_cells.push(actual),
                Some((_, false)) => drive(actual, Driver::Cell),
                None => unclear.push((actual, cell.is_from_library && position + 1 == cell.pins.len())),
            }
        }
    }
    // The last pin of a library cell is its output, unless something else drives that net.
    unclear.sort_by_key(|(_, is_last)| !is_last);
    for (actual, is_last) in unclear {
        if drivers[actual.net.index()] == Driver::Idle {
            drivers[actual.net.index()] =
                if is_last { Driver::Cell(actual.span) } else { Driver::Guessed(actual.span) };
        }
    }

    let latched = model.latches.iter().map(|latch| &latch.input);
    for read in
        model.reads.iter().chain(latched).chain(read_by_cells).chain(&model.outputs).filter(|_| !model.is_black_box)
    {
        if drivers[read.net.index()] == Driver::Idle {
            drivers[read.net.index()] = Driver::Missing;
            // After a syntax error the driver may be the very line that was not understood.
            if is_readable && reports.len() < MOST_REPORTS {
                reports.push(undriven(model, read, reports.len() < MOST_SUGGESTIONS));
            }
        }
    }
    if let Some(last) = reports.get_mut(MOST_REPORTS - 1) {
        last.notes.push(format!("only the first {MOST_REPORTS} faulty nets are shown"));
    }
    diagnostics.append(&mut reports);
    drivers
}

fn two_drivers(model: &Model, mention: &Mention, other: Span) -> Diagnostic {
    let message = format!("`{}` has two drivers", model.net(mention.net).text);
    Diagnostic::new(Code::MultipleDrivers, mention.span.max(other), message)
        .with_label("it is driven here")
        .with_related(mention.span.min(other), "it is already driven here")
}

fn undriven(model: &Model, read: &Mention, suggests: bool) -> Diagnostic {
    let name = &model.net(read.net).text;
    let near = suggests.then(|| nearest_name(name, model.nets.iter().map(|net| net.text.as_str()))).flatten();
    let message = format!("nothing drives `{name}`, so it is taken as a free input");
    Diagnostic {
        help: near.map(|near| format!("did you mean `{near}`?")),
        ..Diagnostic::new(Code::UndrivenNet, read.span, message)
    }
}
