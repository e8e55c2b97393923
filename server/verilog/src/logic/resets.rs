//! Tells the clock of a process from its asynchronous resets, and finds what each of those loads.

use super::{Condition, Level, Logic, Source, Stored};
use crate::rtlil::{Bit, Body, Event, Process};

const DEEPEST_TEST: usize = 32;

impl<'a> Logic<'a> {
    /// The process's conditions are those from `first_condition` on, in the order of its text.
    pub(super) fn add_flip_flops(
        &mut self,
        body: &Body,
        process: &'a Process,
        updates: impl Iterator<Item = (Bit, Bit)>,
        first_condition: usize,
    ) {
        let edge = |event: Event| if let Event::Edge(bit, level) = event { Some((bit, level)) } else { None };
        let mut edges: Vec<Level> = process.triggers.iter().filter_map(|trigger| edge(trigger.event)).collect();
        // For each reset, the levels at which it is the one that acts: the last is its own.
        let mut resets: Vec<Vec<Level>> = Vec::new();
        let mut released: Vec<Level> = Vec::new();
        while edges.len() > 1 {
            let with = |edge: Level| [&released[..], &[edge]].concat();
            let mut open =
                self.conditions[first_condition..].iter().filter(|test| self.holds(body, test, &released).is_none());
            let next = open
                .next()
                .and_then(|test| edges.iter().position(|&edge| self.holds(body, test, &with(edge)).is_some()));
            let Some(next) = next else {
                let reason = "Yosys cannot tell the clock of this block from its resets";
                return self.obstacles.push((process.lines, reason.into()));
            };
            let (bit, level) = edges.remove(next);
            resets.push(with((bit, level)));
            released.push((bit, !level));
        }
        let clock = edges.first().copied();
        for (bit, data) in updates {
            // What is assigned outside the tests of the resets is an ordinary flip-flop.
            let is_reset =
                resets.iter().any(|levels| self.chosen_at(body, data, levels) != self.chosen_at(body, data, &released));
            let loads = resets
                .iter()
                .filter(|_| is_reset)
                .filter_map(|levels| Some((*levels.last()?, self.chosen_at(body, data, levels))));
            self.store(bit, Stored { clock, enable: None, data, loads: loads.collect() }, process.lines);
        }
        for write in process.triggers.iter().take(1).flat_map(|trigger| &trigger.writes) {
            let is_idle_in =
                |levels: &Vec<Level>| write.enables.iter().all(|&bit| self.chosen_at(body, bit, levels) == Bit::Zero);
            self.write_memory(
                &write.memory,
                clock.filter(|_| resets.iter().all(is_idle_in)),
                write.clone(),
                process.lines,
            );
        }
    }

    fn nameless_source(&self, body: &Body, bit: Bit) -> Option<Source> {
        let net = bit.net()?;
        self.only_driver(net).filter(|_| !body.is_users(net)).map(|driver| driver.source)
    }

    /// Follows the choices that these levels decide.
    fn chosen_at(&self, body: &Body, mut bit: Bit, levels: &[Level]) -> Bit {
        for _ in 0..self.bit_count() {
            let next = match self.nameless_source(body, bit) {
                Some(Source::Copy(value)) => Some(value),
                Some(Source::Choice(choice)) => {
                    let choice = &self.choices[choice as usize];
                    let tested = choice
                        .arms
                        .iter()
                        .map(|&(test, value)| (self.holds(body, &self.conditions[test as usize], levels), value));
                    let first_possible = tested.into_iter().find(|&(holds, _)| holds != Some(false));
                    first_possible.map_or(choice.otherwise, |(holds, value)| holds.and(Some(value)))
                }
                _ => None,
            };
            let Some(next) = next else { break };
            bit = next;
        }
        bit
    }

    fn holds(&self, body: &Body, condition: &Condition, levels: &[Level]) -> Option<bool> {
        any(condition
            .patterns
            .iter()
            .map(|pattern| Some(!self.differ(body, condition.selector, pattern, levels, 0)?)))
    }

    fn differ(&self, body: &Body, left: &[Bit], right: &[Bit], levels: &[Level], depth: usize) -> Option<bool> {
        let value =
            |bits: &[Bit], at: usize| self.value(body, bits.get(at).copied().unwrap_or(Bit::Zero), levels, depth + 1);
        any((0..left.len().max(right.len())).map(|at| Some(value(left, at)? != value(right, at)?)))
    }

    /// Where these levels alone decide it.
    fn value(&self, body: &Body, bit: Bit, levels: &[Level], depth: usize) -> Option<bool> {
        if let Some(known) = bit.constant().or(levels.iter().find(|(own, _)| *own == bit).map(|&(_, level)| level)) {
            return Some(known);
        }
        let (cell, position) = match self.nameless_source(body, bit).filter(|_| depth < DEEPEST_TEST)? {
            Source::Copy(value) => return self.value(body, value, levels, depth + 1),
            Source::Cell(cell, position) => (&body.cells[cell as usize], position as usize),
            _ => return None,
        };
        let is_true = |port: &str| self.differ(body, cell.bits(port), &[], levels, depth);
        let own = |port: &str| {
            self.value(body, cell.bits(port).get(position).copied().unwrap_or(Bit::Zero), levels, depth + 1)
        };
        let not = |value: Option<bool>| value.map(|value| !value);
        match cell.kind.as_str() {
            "$not" => not(own("A")),
            "$or" => any([own("A"), own("B")]),
            "$and" => not(any([not(own("A")), not(own("B"))])),
            _ if position > 0 => None,
            "$logic_not" => not(is_true("A")),
            "$reduce_or" | "$reduce_bool" => is_true("A"),
            "$logic_or" => any([is_true("A"), is_true("B")]),
            "$logic_and" => not(any([not(is_true("A")), not(is_true("B"))])),
            "$ne" | "$nex" => self.differ(body, cell.bits("A"), cell.bits("B"), levels, depth),
            "$eq" | "$eqx" => not(self.differ(body, cell.bits("A"), cell.bits("B"), levels, depth)),
            _ => None,
        }
    }
}

fn any(values: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(false);
    for value in values {
        if value == Some(true) {
            return value;
        }
        result = result.and(value);
    }
    result
}
