//! Turns the `if`s and `case`s of a process into choices, one bit at a time.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::cases::{exclusive_runs, is_complete};
use super::{Choice, Condition, Logic, Source};
use crate::job::Text;
use crate::rtlil::{Assignment, Bit, Body, Case, Event, Lines, Process, Switch};

struct Walk<'a, 'b> {
    logic: &'b mut Logic<'a>,
    /// What each bit of the body has been given on the way to this case.
    values: Vec<Option<Bit>>,
    /// Each change of those, with the value before it.
    trail: Vec<(u32, Option<Bit>)>,
    /// The data of slang's own latches. It starts as `x`, which no open latch ever sees.
    latch_inputs: FxHashSet<Bit>,
    lines: Option<Lines>,
}

fn pairs(assignments: &[Assignment]) -> impl Iterator<Item = (Bit, Bit)> {
    assignments.iter().flat_map(|assignment| assignment.target.iter().copied().zip(assignment.value.iter().copied()))
}

impl<'a> Logic<'a> {
    pub(super) fn add_processes(&mut self, body: &'a Body, text: &Text) {
        let latch_inputs = self.stored.iter().filter(|stored| stored.clock.is_none()).map(|latch| latch.data).collect();
        let values = vec![None; if body.processes.is_empty() { 0 } else { body.bit_count as usize }];
        let mut walk = Walk { logic: self, values, trail: Vec::new(), latch_inputs, lines: None };
        for process in &body.processes {
            let first_condition = walk.logic.conditions.len();
            walk.lines = process.lines;
            for (bit, value) in walk.changes_in(&process.root) {
                walk.logic.drive(Bit::Net(bit), Source::Copy(value), process.lines);
            }
            // Where nothing else assigns a variable, `read_verilog` writes its initial value as if it were logic.
            let is_logic = text.place(process.lines).is_some_and(|place| place.module.is_logic_at(place.start));
            walk.logic.add_triggers(body, process, is_logic, first_condition);
        }
    }

    fn add_triggers(&mut self, body: &Body, process: &'a Process, is_logic: bool, first_condition: usize) {
        let has = |event: Event| process.triggers.iter().any(|trigger| trigger.event == event);
        let updates = || process.triggers.iter().flat_map(|trigger| pairs(&trigger.updates));
        if has(Event::Start) || has(Event::Always) && !is_logic {
            for (bit, value) in updates() {
                match bit.net().filter(|&net| body.is_users(net)) {
                    Some(net) => self.initial.extend([(net, value)]),
                    None => self.drive(bit, Source::Copy(value), process.lines),
                }
            }
        } else if has(Event::Other) || has(Event::Always) && process.triggers.len() > 1 {
            self.obstacles.push((process.lines, "Yosys finds events here that are not modelled".into()));
        } else if has(Event::Always) {
            updates().for_each(|(bit, value)| self.drive(bit, Source::Copy(value), process.lines));
            for write in process.triggers.iter().flat_map(|trigger| &trigger.writes) {
                self.write_memory(&write.memory, None, write.clone(), process.lines);
            }
        } else if let Some(first) = process.triggers.first() {
            self.add_flip_flops(body, process, pairs(&first.updates), first_condition);
        }
    }
}

impl<'a> Walk<'a, '_> {
    fn set(&mut self, bit: u32, value: Option<Bit>) {
        self.trail.push((bit, std::mem::replace(&mut self.values[bit as usize], value)));
    }

    /// Leaves the values as they were.
    fn changes_in(&mut self, case: &'a Case) -> Vec<(u32, Bit)> {
        let start = self.trail.len();
        for (target, value) in pairs(&case.assignments) {
            if let Some(bit) = target.net().filter(|_| value != Bit::X || !self.latch_inputs.contains(&target)) {
                self.set(bit, Some(value));
            }
        }
        case.switches.iter().for_each(|switch| self.switch(switch));
        let changed = self.trail[start..].iter().filter_map(|&(bit, _)| Some((bit, self.values[bit as usize]?)));
        let mut changes: Vec<(u32, Bit)> = changed.collect();
        changes.sort_unstable_by_key(|&(bit, _)| bit);
        changes.dedup();
        self.trail.drain(start..).rev().for_each(|(bit, old)| self.values[bit as usize] = old);
        changes
    }

    fn switch(&mut self, switch: &'a Switch) {
        let tested = switch.cases.iter().take_while(|case| !case.patterns.is_empty()).count();
        let first = self.logic.conditions.len() as u32;
        let conditions = switch.cases[..tested]
            .iter()
            .map(|case| Condition { selector: &switch.selector, patterns: &case.patterns });
        self.logic.conditions.extend(conditions);
        let mut given: BTreeMap<u32, Vec<(usize, Bit)>> = BTreeMap::new();
        for (position, case) in switch.cases.iter().enumerate().take(tested + 1) {
            self.changes_in(case)
                .into_iter()
                .for_each(|(bit, value)| given.entry(bit).or_default().push((position, value)));
        }
        let (runs, is_complete) =
            (exclusive_runs(&switch.cases[..tested]), is_complete(&switch.selector, &switch.cases[..tested]));
        for (bit, given) in given {
            let before = self.values[bit as usize];
            let value_in = |case: usize| {
                given.binary_search_by_key(&case, |&(case, _)| case).ok().map(|at| given[at].1).or(before)
            };
            let mut result = match value_in(tested) {
                _ if is_complete => None,
                // This matters only to a variable that keeps its own value, so any default may be marked.
                Some(value @ Bit::Net(net)) if switch.is_full => {
                    self.logic.chosen.insert(net);
                    Some(self.logic.add_bit(Source::Unmatched(value), self.lines))
                }
                value => value,
            };
            for run in runs.iter().rev() {
                let arms = run.clone().filter_map(|case| Some((first + case as u32, value_in(case)?)));
                result = self.choose(arms.filter(|&(_, value)| Some(value) != result).collect(), result);
            }
            self.set(bit, result);
        }
    }

    fn choose(&mut self, arms: Vec<(u32, Bit)>, otherwise: Option<Bit>) -> Option<Bit> {
        let Some(&(_, first)) = arms.first() else { return otherwise };
        if otherwise.is_none() && arms.iter().all(|&(_, value)| value == first) {
            return Some(first);
        }
        self.logic.chosen.extend(arms.iter().map(|&(_, value)| value).chain(otherwise).filter_map(Bit::net));
        self.logic.choices.push(Choice { arms, otherwise });
        Some(self.logic.add_bit(Source::Choice(self.logic.choices.len() as u32 - 1), self.lines))
    }
}
