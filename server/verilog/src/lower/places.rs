//! Where in the text each bit is driven, and where the bits of a loop are read.

use std::cmp::Reverse;

use causeway_circuit::{Gate, Lit, Pin, Role, Wire, cycles};
use causeway_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::instances::Site;
use super::nets::Net;
use crate::Word;
use crate::job::Place;

/// How many wires are visited to find the names that one bit reads.
const SEARCH_WORK: usize = 500;
/// How many assignments are compared for a bit that is on no loop.
const MOST_CANDIDATES: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// With the place of its last operator or its block. A plain copy has none.
    Logic(Option<Place<'a>>),
    Port {
        site: Site<'a>,
        port: &'a str,
    },
}

/// The name that is assigned or connected.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub span: Span,
    at: usize,
    statement: Place<'a>,
}

impl Place<'_> {
    fn distance(self, start: usize, end: usize) -> usize {
        self.start.saturating_sub(end - 1).max(start.saturating_sub(self.end - 1))
    }
}

impl<'a> Net<'a> {
    /// Whether both are bits of one vector that one port or one operator drives.
    fn has_place_of(&self, other: &Net<'a>) -> bool {
        let start = |net: &Net<'a>| match net.drivers.last()?.origin {
            Origin::Logic(place) => place.map(|place| (place.start, "")),
            Origin::Port { site, port } => Some((site.place.start, port)),
        };
        std::ptr::eq(self.spelling, other.spelling) && start(self).is_some() && start(self) == start(other)
    }

    fn is_other_bit(&self, word: &Word) -> bool {
        word.index.is_some_and(|index| index != self.index)
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn add_sites(&mut self) {
        let on_cycle: FxHashSet<Wire> =
            cycles(&self.design.circuit).into_iter().flat_map(|cycle| cycle.wires).collect();
        let named =
            self.nets.iter().enumerate().filter(|(_, net)| net.signal.is_some() && on_cycle.contains(&net.wire));
        let named: FxHashMap<Wire, usize> = named.map(|(position, net)| (net.wire, position)).collect();
        self.design.nets.has_only_loop_pins = true;
        let mut previous: Option<(&Net, Target)> = None;
        for (position, net) in self.nets.iter().enumerate() {
            let (Some(signal), Some(driver)) = (net.signal, net.drivers.last()) else { continue };
            if matches!(self.design.circuit.gate(self.design.signal(signal).wire), Gate::Register(_)) {
                continue;
            }
            let awaited =
                if on_cycle.contains(&net.wire) { self.awaited(net.wire, &named, &on_cycle) } else { Vec::new() };
            let known = previous.filter(|(other, _)| awaited.is_empty() && net.has_place_of(other));
            let target @ Target { span, at, statement } =
                known.map_or_else(|| self.place(position, &awaited), |(_, target)| target);
            previous = Some((net, target)).filter(|_| awaited.is_empty());
            let (instance, block) = match driver.origin {
                Origin::Port { site, .. } => (site.parent, None),
                Origin::Logic(place) => (self.design.signal(signal).instance, place),
            };
            let (site, module) = (self.design.sites.len() as u32, statement.module);
            for read in awaited.iter().map(|&read| &self.nets[read]) {
                let is_here = [read.module, read.user].iter().any(|own| std::ptr::eq(*own, module));
                let is_near = |word: &&Word| {
                    let mut places =
                        [statement].into_iter().chain(block.filter(|block| std::ptr::eq(block.module, module)));
                    is_here && places.any(|place| (place.start..place.end).contains(&word.at))
                };
                let is_member = !std::ptr::eq(read.module, module);
                let words =
                    module.mentions(read.spelling).filter(|word| !word.is_written && word.is_label == is_member);
                let best = words.filter(is_near).min_by_key(|word| (read.is_other_bit(word), word.at.abs_diff(at)));
                self.design.nets.pins.extend(best.zip(read.signal).map(|(word, signal)| Pin {
                    site,
                    signal,
                    span: word.span,
                }));
            }
            self.design.sites.push(causeway_circuit::Site {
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

    pub(super) fn place(&self, net: usize, awaited: &[usize]) -> Target<'a> {
        let net = &self.nets[net];
        match net.drivers.last().map_or(Origin::Logic(None), |driver| driver.origin) {
            Origin::Port { site: Site { place, span, .. }, port } => {
                let words = || place.module.words_in(&(place.start + 1..place.end)).iter();
                let label = port.split(['.', '[']).next().unwrap_or(port);
                let labelled = words().find(|word| word.is_label && (word.name == port || word.name == label));
                let is_actual = |word: &&Word| {
                    word.name == net.spelling || awaited.iter().any(|&read| word.name == self.nets[read].spelling)
                };
                let word = labelled.or_else(|| words().find(is_actual));
                Target {
                    span: word.map_or(span, |word| word.span),
                    at: word.map_or(place.start, |word| word.at),
                    statement: place,
                }
            }
            Origin::Logic(place) => {
                let mut modules = place.map(|place| place.module).into_iter().chain([net.user, net.module]);
                modules.find_map(|module| self.assignment(net, module, place, awaited)).unwrap_or_else(|| {
                    let declared = net.module.declaration(net.spelling).map_or(0, |word| word.at);
                    let statement = place.unwrap_or(Place { module: net.module, start: declared, end: declared + 1 });
                    Target { span: statement.module.span_at(statement.start), at: statement.start, statement }
                })
            }
        }
    }

    /// The one that is most likely to be this bit's.
    fn assignment(
        &self,
        net: &Net,
        module: &'a crate::Module,
        place: Option<Place>,
        awaited: &[usize],
    ) -> Option<Target<'a>> {
        let place = place.filter(|place| std::ptr::eq(place.module, module));
        let name = net.signal.map_or("", |signal| &self.design.signal(signal).name);
        let reads_awaited = |word: &Word| {
            let mut reads = module.words_in(&word.statement).iter().filter(|read| !read.is_written);
            let is_awaited = |read: &Word, net: &Net| read.name == net.spelling && !net.is_other_bit(read);
            !awaited.is_empty() && reads.any(|read| awaited.iter().any(|&net| is_awaited(read, &self.nets[net])))
        };
        // Such as `a.ready` for `b.ready`, or `offer.load` for `offer.valid`.
        let is_other_field = |word: &Word| {
            let mut written = module.words_in(&word.statement).iter().filter(|other| other.is_written);
            name.contains('.')
                && written.any(|other| (other.is_label || word.is_label) && !name.contains(other.name.as_str()))
        };
        let is_waived =
            |word: &Word| self.design.claims.waivers.iter().any(|waiver| waiver.subject.contains(word.span));
        let is_member = !std::ptr::eq(net.module, module);
        let writes = module
            .mentions(net.spelling)
            .filter(|word| word.is_written && (is_member || !word.is_label || name.contains('.')));
        let best = writes.take(if awaited.is_empty() { MOST_CANDIDATES } else { usize::MAX }).min_by_key(|word| {
            let distance = place.map_or(0, |place| place.distance(word.statement.start, word.statement.end));
            let is_other_bit = net.is_other_bit(word) && place.is_none();
            let has_bit = word.index == Some(net.index);
            (
                is_other_bit,
                is_other_field(word),
                distance,
                !has_bit,
                !reads_awaited(word),
                !is_waived(word),
                Reverse(word.at),
            )
        })?;
        let statement = Place { module, start: best.statement.start, end: best.statement.end };
        Some(Target { span: best.span, at: best.at, statement })
    }
}
