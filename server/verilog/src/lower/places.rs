//! Where in the text each bit is driven, and where the bits of a loop are read.

use std::cmp::Reverse;

use causeway_circuit::{Gate, InstanceId, Lit, Pin, Role, Site, Wire, cycles};
use causeway_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::nets::Net;
use crate::json::Properties;
use crate::{Module, Word};

/// How many wires are visited to find the names that one bit reads.
const SEARCH_WORK: usize = 500;

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// With the lines of its last operator. A plain copy has none.
    Logic(Option<Span>),
    /// A connection in the `statement` that makes an instance, whose name is at `span` in `module`.
    Port { module: &'a Module, instance: InstanceId, statement: Span, span: Span, port: &'a str },
}

fn distance(span: Span, lines: Option<Span>) -> u32 {
    let gap = |lines: Span| lines.start.saturating_sub(span.end).max(span.start.saturating_sub(lines.end));
    lines.filter(|lines| lines.file == span.file).map_or(0, gap)
}

impl Module {
    pub(super) fn nearest(&self, name: &str, lines: Option<Span>) -> Option<&Word> {
        self.mentions(name).filter(|word| !word.is_label).min_by_key(|word| distance(word.span, lines))
    }
}

impl Net<'_> {
    fn is_other_bit(&self, word: &Word) -> bool {
        word.index.is_some_and(|index| index != self.index)
    }
}

impl Lowering<'_> {
    pub(super) fn lines(&self, attributes: &Properties) -> Option<Span> {
        let places = attributes.text("src").split('|').filter_map(|place| self.sources.lines(place));
        places.max_by_key(|lines| lines.range().len())
    }

    pub(super) fn add_sites(&mut self) {
        let named = self.nets.iter().enumerate().filter(|(_, net)| net.signal.is_some());
        let named: FxHashMap<Wire, usize> = named.map(|(position, net)| (net.wire, position)).collect();
        let on_cycle: FxHashSet<Wire> =
            cycles(&self.design.circuit).into_iter().flat_map(|cycle| cycle.wires).collect();
        for (position, net) in self.nets.iter().enumerate() {
            let (Some(signal), Some(driver)) = (net.signal, net.drivers.last()) else { continue };
            if matches!(self.design.circuit.gate(self.design.signal(signal).wire), Gate::Register(_)) {
                continue;
            }
            let awaited =
                if on_cycle.contains(&net.wire) { self.awaited(net.wire, &named, &on_cycle) } else { Vec::new() };
            let (span, statement) = self.place(position, &awaited);
            let (module, instance, lines) = match driver.origin {
                Origin::Port { module, instance, .. } => (module, instance, None),
                Origin::Logic(lines) => (net.module, self.design.signal(signal).instance, lines),
            };
            let site = self.design.sites.len() as u32;
            for read in awaited.iter().map(|&read| &self.nets[read]).filter(|read| std::ptr::eq(read.module, module)) {
                let is_near =
                    |word: &&Word| statement.contains(word.span) || lines.is_some_and(|at| at.contains(word.span));
                let words = module.mentions(read.spelling).filter(|word| !word.is_written && !word.is_label);
                let best =
                    words.filter(is_near).min_by_key(|word| (read.is_other_bit(word), distance(word.span, Some(span))));
                self.design.pins.extend(best.zip(read.signal).map(|(word, signal)| Pin {
                    site,
                    signal,
                    span: word.span,
                }));
            }
            self.design.sites.push(Site {
                wire: net.wire,
                role: Role::Drive,
                span,
                signal,
                name: self.design.signal(signal).name.clone(),
                instance,
                reached: Lit::TRUE,
                after_restart: false,
                region: None,
            });
        }
    }

    /// The nearest named nets on a cycle that a wire reads.
    fn awaited(&self, wire: Wire, named: &FxHashMap<Wire, usize>, on_cycle: &FxHashSet<Wire>) -> Vec<usize> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![wire], FxHashSet::default());
        while let Some(wire) = pending.pop().filter(|_| seen.len() < SEARCH_WORK) {
            let operands = self.design.circuit.operands(wire).iter().map(|operand| operand.wire());
            for operand in operands.filter(|operand| on_cycle.contains(operand) && seen.insert(*operand)) {
                match named.get(&operand) {
                    Some(&net) => found.push(net),
                    None => pending.push(operand),
                }
            }
        }
        found
    }

    /// The name that is assigned or connected, and its statement.
    pub(super) fn place(&self, net: usize, awaited: &[usize]) -> (Span, Span) {
        let net = &self.nets[net];
        match net.drivers.last().map_or(Origin::Logic(None), |driver| driver.origin) {
            Origin::Port { module, statement, span, port, .. } => {
                let words = || module.words_in(statement).iter().filter(|word| word.span > span);
                let labelled = words().find(|word| word.is_label && word.name == port);
                let is_actual = |word: &&Word| {
                    word.name == net.spelling || awaited.iter().any(|&read| word.name == self.nets[read].spelling)
                };
                (labelled.or_else(|| words().find(is_actual)).map_or(span, |word| word.span), statement)
            }
            Origin::Logic(lines) => {
                let reads_awaited = |word: &Word| {
                    let mut reads = net.module.words_in(word.statement).iter().filter(|read| !read.is_written);
                    let is_awaited = |read: &Word, net: &Net| read.name == net.spelling && !net.is_other_bit(read);
                    !awaited.is_empty()
                        && reads.any(|read| awaited.iter().any(|&net| is_awaited(read, &self.nets[net])))
                };
                let is_waived =
                    |word: &Word| self.design.waivers.iter().any(|waiver| waiver.subject.contains(word.span));
                let writes = net.module.mentions(net.spelling).filter(|word| word.is_written);
                let best = writes.min_by_key(|word| {
                    let is_other_bit = net.is_other_bit(word) && lines.is_none();
                    let has_bit = word.index == Some(net.index);
                    (
                        is_other_bit,
                        distance(word.statement, lines),
                        !has_bit,
                        !reads_awaited(word),
                        !is_waived(word),
                        Reverse(word.span),
                    )
                });
                let declared = net.signal.map_or(net.module.name_span, |signal| self.design.signal(signal).declaration);
                best.map_or((lines.unwrap_or(declared), lines.unwrap_or(declared)), |word| (word.span, word.statement))
            }
        }
    }
}
