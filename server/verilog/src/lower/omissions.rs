//! Blocks and memory images that the reader was not given. What they write is unknown, and waits for what they read.

use causeway_circuit::UnknownKind;

use super::memories::Contents;
use super::names::components;
use super::places::Origin;
use super::unknown::{Pin, UnknownCell};
use super::{Frame, Lowering};
use crate::Word;
use crate::job::{OMITTED_BLOCK, OMITTED_IMAGE, Place, SIDE_EFFECT};
use crate::outline::BlockKind;
use crate::rtlil::Direction;

impl<'a> Lowering<'a> {
    /// The nets that mark them are there only in the generate branches that are taken.
    pub(super) fn add_omissions(&mut self, frame: &mut Frame<'a>) {
        for wire in frame.body.wires.iter().filter(|wire| wire.is_users) {
            let Some((scope, mark)) = wire.name.rfind(':').map(|colon| wire.name.split_at(colon)) else { continue };
            let module = self.text.place(wire.lines).map_or(frame.module, |place| place.module);
            let position = |prefix: &str| mark.strip_prefix(prefix)?.parse::<usize>().ok();
            if let Some(memory) = position(OMITTED_IMAGE) {
                let place = Place { module, start: memory, end: memory + 1 };
                self.add_omission(frame, scope, place, UnknownKind::Memory, [vec![memory], Vec::new()]);
            } else if let Some(effect) = position(SIDE_EFFECT).and_then(|number| module.side_effects.get(number)) {
                let is_read = |word: &&Word| !word.is_label && !word.is_written && !effect.writes.contains(&word.at);
                let reads = module.words_in(&effect.transparent).iter().filter(is_read).map(|word| word.at).collect();
                let place = Place { module, start: effect.item.start, end: effect.item.end.max(effect.item.start + 1) };
                self.add_omission(frame, scope, place, UnknownKind::Behaviour, [effect.writes.clone(), reads]);
            } else if let Some(block) = position(OMITTED_BLOCK).and_then(|start| module.block_at(start)) {
                let called = module.called_in(&block.range);
                let writes: Vec<usize> =
                    block.writes.iter().chain(called.iter().flat_map(|found| &found.writes)).copied().collect();
                let read = module
                    .called_in(&block.transparent)
                    .into_iter()
                    .map(|found| &found.range)
                    .chain([&block.transparent]);
                // What the block has just set itself is no input: a default, the counter of a loop, or anything in a reset.
                let is_set_here = |name: &str| {
                    let is_set_by =
                        |at: usize| block.kind == BlockKind::Clocked || module.text(at.wrapping_sub(2)) == "for";
                    writes.iter().any(|&at| module.text(at) == name && is_set_by(at))
                        || module.starts_by_setting(block, name)
                };
                let is_updated = |word: &Word| {
                    word.statement.clone().any(|at| matches!(module.text(at), "|=" | "&=" | "^=" | "+=" | "-="))
                };
                let is_sensed = |at: usize| (block.range.start..block.body).contains(&at);
                let reads = read
                    .flat_map(|range| module.words_in(range))
                    .filter(|word| !word.is_label && (!word.is_written || is_updated(word)));
                let reads = reads
                    .filter(|word| block.kind == BlockKind::Clocked && is_sensed(word.at) || !is_set_here(&word.name))
                    .map(|word| word.at)
                    .collect();
                let place = Place { module, start: block.range.start, end: block.range.end };
                self.add_omission(frame, scope, place, UnknownKind::Behaviour, [writes, reads]);
            }
        }
    }

    /// With the positions of the names that it writes, and of those that it reads.
    fn add_omission(
        &mut self,
        frame: &mut Frame<'a>,
        scope: &str,
        place: Place<'a>,
        kind: UnknownKind,
        names: [Vec<usize>; 2],
    ) {
        let (module, is_transparent) = (place.module, !names[1].is_empty());
        let (mut pins, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for (positions, direction) in names.into_iter().zip([Direction::Output, Direction::Input]) {
            for at in positions.into_iter().filter(|&at| seen.insert((module.text(at), direction == Direction::Input)))
            {
                let name = module.text(at);
                // The name is looked up in the block's own scope, and in those around it.
                let is_meant = |full: &str| {
                    let starts = [0].into_iter().chain(scope.match_indices('.').map(|(dot, _)| dot + 1));
                    starts
                        .filter_map(|start| full.strip_prefix(&scope[..start]))
                        .any(|rest| rest == name || components(rest).next() == Some(name))
                };
                let bits: Vec<u32> =
                    frame.body.wires.iter().filter(|wire| is_meant(&wire.name)).flat_map(|wire| wire.bits()).collect();
                let memories = frame.body.memories.iter().filter(|memory| is_meant(&memory.name));
                let memories: Vec<&str> = memories.map(|memory| memory.name.as_str()).collect();
                // A name before a dot that is no net may also be a parameter, or a variable of the block itself.
                let mut instances = module.instantiations.iter().flat_map(|found| &found.instances);
                let is_path = instances.any(|instance| module.text(instance.range.start) == name)
                    || module.declaration(name).is_some_and(|first| module.text(first.at + 1) == ".");
                let is_elsewhere = bits.is_empty() && memories.is_empty() && is_path;
                if is_elsewhere || direction == Direction::Output && is_transparent && !memories.is_empty() {
                    self.refuse(module.span_at(at), &format!("the block around `{name}` has no meaning as gates"));
                }
                if direction == Direction::Output {
                    frame.memories.extend(memories.into_iter().map(|memory| (memory, Contents::Unknown)));
                }
                for bit in bits {
                    let net = self.net(frame, bit);
                    self.nets[net].readers += u32::from(direction == Direction::Input);
                    pins.push(Pin { net, direction: Some(direction), origin: Origin::Logic(Some(place)) });
                }
            }
        }
        self.unknown_cells.push(UnknownCell { name: None, kind, span: module.span_at(place.start), pins });
    }
}
