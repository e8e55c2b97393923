//! What is known of the signals and the data part-way through an instant. `None` is ⊥.

use super::order::{Place, is_after};
use super::term::{Condition, Name, Operand, Signal};

#[derive(Clone, PartialEq)]
pub struct Incarnation {
    pub signal: Signal,
    pub place: Place,
}

/// An emission that can still happen in this instant.
#[derive(PartialEq)]
pub struct Emission {
    pub target: Incarnation,
    pub place: Place,
    pub is_certain: bool,
    /// Known once the emission has run.
    pub value: Option<i32>,
}

pub enum Data {
    Real,
    /// Values are not tracked, and the tests take these answers in the order in which they run, then `false`.
    Free {
        answers: Vec<bool>,
        tests: Vec<Place>,
    },
}

pub struct Knowledge {
    pub data: Data,
    /// The innermost declaration is last.
    pub scope: Vec<Incarnation>,
    /// As found by the previous pass over the term; before the first, anything can be emitted.
    pub emissions: Option<Vec<Emission>>,
    /// Under the sequential reading, the place of the test or read that is being answered.
    pub reader: Option<Place>,
}

impl Knowledge {
    pub fn incarnation(&self, name: &Name) -> Option<&Incarnation> {
        self.scope.iter().rfind(|incarnation| incarnation.signal.name == *name)
    }

    /// The emissions that a reader sees. In Berry's reading that is all of them, wherever the reader stands.
    fn visible(&self, name: &Name) -> Option<impl Iterator<Item = &Emission>> {
        let target = self.incarnation(name)?;
        Some(self.emissions.as_ref()?.iter().filter(move |emission| {
            emission.target == *target && !self.reader.as_ref().is_some_and(|reader| is_after(&emission.place, reader))
        }))
    }

    fn presence(&self, name: &Name) -> Option<bool> {
        self.visible(name)?.map(|emission| emission.is_certain.then_some(true)).fold(Some(false), either)
    }

    fn value(&self, name: &Name) -> Option<i32> {
        let values: Vec<i32> = self.visible(name)?.map(|emission| emission.value).collect::<Option<_>>()?;
        values.into_iter().reduce(i32::wrapping_add).or(self.incarnation(name)?.signal.last_value)
    }

    pub fn holds(&self, condition: &Condition) -> Option<bool> {
        match condition {
            Condition::Present(name) => self.presence(name),
            Condition::WasPresent(name) => Some(self.incarnation(name)?.signal.was_present),
            Condition::Not(inner) => not(self.holds(inner)),
            Condition::Or(left, right) => either(self.holds(left), self.holds(right)),
            Condition::And(left, right) => not(either(not(self.holds(left)), not(self.holds(right)))),
        }
    }

    pub fn total(&self, sum: &[Operand]) -> Option<i32> {
        let operand = |operand: &Operand| match operand {
            Operand::Constant(number) => Some(*number),
            Operand::Value(name) => self.value(name),
            Operand::LastValue(name) => self.incarnation(name)?.signal.last_value,
        };
        sum.iter().try_fold(0, |total: i32, each| Some(total.wrapping_add(operand(each)?)))
    }

    /// The answer of the data test at this place.
    pub fn answer(&mut self, place: &Place, real: bool) -> bool {
        let Data::Free { answers, tests } = &mut self.data else { return real };
        let index = tests.iter().position(|test| test == place).unwrap_or_else(|| {
            tests.push(place.clone());
            tests.len() - 1
        });
        answers.resize(answers.len().max(tests.len()), false);
        answers[index]
    }

    /// Free data never change, which keeps the states finite.
    pub fn updated<T>(&self, old: T, new: T) -> T {
        if matches!(self.data, Data::Real) { new } else { old }
    }

    /// The signal as the next instant finds it.
    pub fn remembered(&self, signal: &Signal) -> Signal {
        Signal {
            name: signal.name.clone(),
            was_present: self.presence(&signal.name) == Some(true),
            last_value: signal.last_value.and(self.updated(signal.last_value, self.value(&signal.name))),
        }
    }
}

fn not(status: Option<bool>) -> Option<bool> {
    status.map(|status| !status)
}

fn either(left: Option<bool>, right: Option<bool>) -> Option<bool> {
    if left == Some(true) || right == Some(true) { Some(true) } else { left.and(right) }
}
