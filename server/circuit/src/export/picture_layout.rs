//! Lays a loop out as a ring of two columns: down the left and up the right, with its inputs outside and its other
//! wires inside. A longer loop only grows taller, so its names stay legible in a narrow panel.

use super::picture::Picture;

pub const NODE_HEIGHT: f64 = 40.0;
/// Between the nodes of the ring.
const RING_GAP: f64 = 42.0;
/// Between the inputs of one node.
const INPUT_GAP: f64 = 12.0;
/// Between the inputs and the ring.
const GUTTER: f64 = 84.0;
/// Wires leave and enter a node this far from its middle.
const PORT: f64 = 9.0;

pub type Point = (f64, f64);
/// A cubic Bézier curve.
pub type Curve = [Point; 4];

#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub centre: Point,
    pub width: f64,
    /// The way to the inside of the ring: 1 on the left, and -1 on the right.
    inward: f64,
    /// Its position in its column, in the direction of the ring. An input has none.
    rank: Option<usize>,
}

impl Frame {
    fn inner_edge(&self) -> f64 {
        self.centre.0 + self.inward * self.width / 2.0
    }

    fn outer_edge(&self) -> f64 {
        self.centre.0 - self.inward * self.width / 2.0
    }
}

pub struct Layout {
    pub frames: Vec<Frame>,
    pub size: Point,
    /// The width of the inside of the ring, and of each column.
    middle: f64,
    column: f64,
}

/// A node of the ring, and the inputs that stand beside it.
struct Slot {
    node: usize,
    inputs: Vec<usize>,
}

impl Slot {
    fn height(&self) -> f64 {
        NODE_HEIGHT + self.inputs.len().saturating_sub(1) as f64 * (NODE_HEIGHT + INPUT_GAP)
    }
}

impl Layout {
    /// `widths` are what the nodes need for their text.
    pub fn new(picture: &Picture, widths: &[f64]) -> Layout {
        let slots = slots(picture);
        let (left, right) = slots.split_at(slots.len().div_ceil(2));
        let column = slots.iter().map(|slot| widths[slot.node]).fold(0.0, f64::max);
        let filled = |side: &[Slot]| side.iter().map(Slot::height).sum::<f64>();
        let needed = |side: &[Slot]| filled(side) + side.len().saturating_sub(1) as f64 * RING_GAP;
        let outside = |side: &[Slot]| {
            side.iter().flat_map(|slot| &slot.inputs).map(|&input| widths[input] + GUTTER).fold(0.0, f64::max)
        };
        let (height, middle) = (needed(left).max(needed(right)), (100.0 + 5.0 * slots.len() as f64).min(260.0));
        let axis = outside(left) + column + middle / 2.0;
        let mut frames = vec![Frame::default(); picture.nodes.len()];
        for (side, inward) in [(left, 1.0), (right, -1.0)] {
            let spare = height - filled(side);
            let (mut along, gap) =
                if side.len() > 1 { (0.0, spare / (side.len() - 1) as f64) } else { (spare / 2.0, 0.0) };
            let at = |out: f64, along: f64| (axis - inward * out, height / 2.0 + inward * (along - height / 2.0));
            for (rank, slot) in side.iter().enumerate() {
                let centre = at((middle + column) / 2.0, along + slot.height() / 2.0);
                frames[slot.node] = Frame { centre, width: column, inward, rank: Some(rank) };
                for (row, &input) in slot.inputs.iter().enumerate() {
                    let (width, offset) = (widths[input], NODE_HEIGHT / 2.0 + row as f64 * (NODE_HEIGHT + INPUT_GAP));
                    let centre = at(middle / 2.0 + column + GUTTER + width / 2.0, along + offset);
                    frames[input] = Frame { centre, width, inward, rank: None };
                }
                along += slot.height() + gap;
            }
        }
        let width = axis + middle / 2.0 + if right.is_empty() { 0.0 } else { column + outside(right) };
        Layout { frames, size: (width, height), middle, column }
    }

    /// The curves of a wire, end to end. They keep clear of the nodes.
    pub fn route(&self, from: usize, to: usize) -> Vec<Curve> {
        let (source, target) = (self.frames[from], self.frames[to]);
        let inward = source.inward;
        let entry = (target.inner_edge(), target.centre.1 - target.inward * PORT);
        let Some(rank) = source.rank else {
            let start = (source.inner_edge(), source.centre.1);
            if inward == target.inward {
                let lean = ((start.1 - target.centre.1) / 4.0).clamp(-14.0, 14.0);
                return vec![across(start, (target.outer_edge(), target.centre.1 + lean))];
            }
            let lane = self.lane(source, target);
            let [before, after] = [GUTTER, GUTTER + self.column].map(|way| (start.0 + inward * way, lane));
            return vec![across(start, before), across(before, after), across(after, entry)];
        };
        let exit = (source.inner_edge(), source.centre.1 + inward * PORT);
        if inward != target.inward {
            vec![across(exit, entry)]
        } else if target.rank == Some(rank + 1) {
            let (x, reach) = (source.centre.0, inward * NODE_HEIGHT / 2.0);
            let (start, end) = ((x, source.centre.1 + reach), (x, target.centre.1 - reach));
            vec![[start, start, (x, end.1 - reach), end]]
        } else {
            let bulge = inward * (50.0 + (entry.1 - exit.1).abs() / 8.0).min(self.middle * 0.8);
            let flare = if from == to { inward * 16.0 } else { 0.0 };
            vec![[exit, (exit.0 + bulge, exit.1 + flare), (entry.0 + bulge, entry.1 - flare), entry]]
        }
    }

    /// The height at which an input's wire slips between the nodes of its own column, to reach the other.
    fn lane(&self, input: Frame, target: Frame) -> f64 {
        let column = self.frames.iter().filter(|frame| frame.rank.is_some() && frame.inward == input.inward);
        let clearance = NODE_HEIGHT / 2.0 + 6.0;
        let lanes = column.flat_map(|frame| [frame.centre.1 - clearance, frame.centre.1 + clearance]);
        let detour = |lane: &f64| 2.0 * (lane - input.centre.1).abs() + (lane - target.centre.1).abs();
        lanes.min_by(|one, other| detour(one).total_cmp(&detour(other))).unwrap_or(input.centre.1)
    }
}

/// Level at both ends.
fn across(start: Point, end: Point) -> Curve {
    let half = (start.0 + end.0) / 2.0;
    [start, (half, start.1), (half, end.1), end]
}

/// The ring in reverse postorder, in which most wires lead to the next node. An input joins its first reader.
fn slots(picture: &Picture) -> Vec<Slot> {
    let (wires, count) = (picture.wires(), picture.nodes.len());
    let readers = |node: usize| wires.iter().filter(move |wire| wire.0 == node).map(|wire| wire.1);
    let is_beside = |node: usize| {
        picture.nodes[node].is_input && readers(node).next().is_some() && wires.iter().all(|wire| wire.1 != node)
    };
    let mut is_placed: Vec<bool> = (0..count).map(is_beside).collect();
    let mut ring = Vec::new();
    for root in 0..count {
        let (mut pending, first) = (vec![(root, false)], ring.len());
        while let Some((node, is_leaving)) = pending.pop() {
            if is_leaving {
                ring.push(node);
            } else if !std::mem::replace(&mut is_placed[node], true) {
                pending.push((node, true));
                pending.extend(readers(node).rev().map(|reader| (reader, false)));
            }
        }
        ring[first..].reverse();
    }
    let mut slots: Vec<Slot> = ring.into_iter().map(|node| Slot { node, inputs: Vec::new() }).collect();
    for input in (0..count).filter(|&node| is_beside(node)) {
        if let Some(slot) = slots.iter_mut().find(|slot| wires.contains(&(input, slot.node))) {
            slot.inputs.push(input);
        }
    }
    slots
}
