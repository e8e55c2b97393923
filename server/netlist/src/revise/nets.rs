//! Keeps a model's nets in the order of their first mentions while a piece of it is replaced.

use std::ops::Range;

use super::places::each_mention;
use crate::model::{Model, NetId, Step};

/// The number of a net that nothing mentions any more.
pub(crate) const GONE: NetId = NetId(u32::MAX);
/// Where a net starts while its first mention is not known.
const NOWHERE: u32 = u32::MAX;

pub(super) struct Naming {
    /// The nets that the old piece mentioned first. Those before them keep their numbers.
    uprooted: Range<usize>,
    old_count: usize,
}

impl Naming {
    /// Makes the piece speak of the model's nets, and adds those that are new at the end.
    pub fn adopt(model: &mut Model, uprooted: Range<usize>, piece: &mut Model) -> Naming {
        let old_count = model.nets.len();
        model.nets[uprooted.clone()].iter_mut().for_each(|net| net.span.start = NOWHERE);
        let mut numbers = Vec::new();
        for net in &piece.nets {
            let id = *model.net_named.entry(net.text.clone()).or_insert(NetId(model.nets.len() as u32));
            match model.nets.get_mut(id.index()) {
                None => model.nets.push(net.clone()),
                Some(known) if id.index() >= uprooted.start => known.span = net.span,
                Some(_) => {}
            }
            numbers.push(id);
        }
        renumber(piece, &numbers);
        Naming { uprooted, old_count }
    }

    /// Once the piece is in its place. Returns the new number of each old net, if any net is new or has moved.
    pub fn finish(self, model: &mut Model) -> Option<Vec<NetId>> {
        self.find_later_mentions(model);
        let nets = &mut model.nets[self.uprooted.start..];
        let is_in_order = nets.is_sorted_by_key(|net| net.span.start);
        if is_in_order && nets.last().is_none_or(|net| net.span.start != NOWHERE) && model.nets.len() == self.old_count
        {
            return None;
        }
        let mut order: Vec<(u32, u32)> =
            model.nets.iter().zip(0..).skip(self.uprooted.start).map(|(net, id)| (net.span.start, id)).collect();
        // Nearly all are in order, and then the stable sort takes linear time.
        order.sort_by_key(|&(start, _)| start);
        let mut numbers: Vec<NetId> = (0..model.nets.len() as u32).map(NetId).collect();
        for (&(start, old), new) in order.iter().zip(self.uprooted.start as u32..) {
            numbers[old as usize] = if start == NOWHERE { GONE } else { NetId(new) };
        }
        model.nets[self.uprooted.start..].sort_by_key(|net| net.span.start);
        while let Some(gone) = model.nets.pop_if(|net| net.span.start == NOWHERE) {
            model.net_named.remove(&gone.text);
        }
        model.net_named.values_mut().for_each(|net| *net = numbers[net.index()]);
        renumber(model, &numbers);
        numbers.truncate(self.old_count);
        Some(numbers)
    }

    fn find_later_mentions(&self, model: &mut Model) {
        if model.nets[self.uprooted.clone()].iter().all(|net| net.span.start != NOWHERE) {
            return;
        }
        let mut nets = std::mem::take(&mut model.nets);
        each_mention(model, |mention| {
            let net = mention.net.index();
            if self.uprooted.contains(&net) && mention.span.start < nets[net].span.start {
                nets[net].span = mention.span;
            }
        });
        model.nets = nets;
    }
}

fn renumber(model: &mut Model, numbers: &[NetId]) {
    each_mention(model, |mention| mention.net = numbers[mention.net.index()]);
    for step in &mut model.steps {
        if let Step::Read(net) = step {
            *net = numbers[net.index()];
        }
    }
}
