//! The engine for few dimensions. Each node of a k-d tree knows the largest key beneath each of
//! its children, and a new pick visits only the children whose box is closer than that.

use super::{Rank, Tracker};
use crate::Coordinate;
use crate::distance::{Embedding, FEW_DIMENSIONS, Norm, Scale};
use crate::hints::{large_filled, large_vec, prefetch};
use crate::index::{LANES, LEAF, Tree, block_keys, lanes_of, with_norm};
use crate::meter::Meter;
use fearless_simd::{f64x8, prelude::*};

/// The key of a chosen item or an empty child; below every true key.
const CHOSEN: f64 = -1.0;

/// Buckets are fetched ahead for this many visits of a pick; longer runs are sequential anyway.
const PREFETCHED: usize = 128;

pub(super) struct Boxes<'a, T> {
    space: Embedding<'a>,
    tree: Tree<T>,
    /// Each slot's key to the nearest chosen item.
    keys: Vec<Keys>,
    /// For each node, the largest key beneath each child.
    largest: Vec<[f64; LANES]>,
    /// For each node, the best rank beneath each child, where that is known. Ranks are only
    /// worked out for children that tie for the top, so most never are.
    ranks: Vec<[Rank; LANES]>,
    /// The children that a pick visits, parents first.
    visits: Vec<Visit>,
}

impl<'a, T: Coordinate> Boxes<'a, T> {
    pub(super) fn new(values: &[T], space: Embedding<'a>) -> Self {
        let mut items = large_vec(space.len() + LANES);
        items.extend(0..space.len() as u32);
        let tree = Tree::new(values, space.dimensions, items);
        let used = |child| if child == 0 { CHOSEN } else { f64::INFINITY };
        Self {
            keys: large_filled(Keys([f64::INFINITY; LANES]), space.len().div_ceil(LANES)),
            largest: tree.children.iter().map(|children| children.map(used)).collect(),
            ranks: vec![[Rank::NONE; LANES]; tree.children.len()],
            visits: Vec::new(),
            space,
            tree,
        }
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Keys([f64; LANES]);

#[derive(Clone, Copy)]
struct Visit {
    parent: u32,
    lane: u8,
    /// Whether the pick itself may lie beneath, and so has to be marked there.
    holds_pick: bool,
}

impl<T: Coordinate> Tracker for Boxes<'_, T> {
    fn add(&mut self, item: usize) {
        let mut center = [0.0; FEW_DIMENSIONS];
        for axis in 0..self.space.dimensions {
            center[axis] = self.space.values.get(item * self.space.dimensions + axis);
        }
        crate::vectorized!(simd => with_norm!(self.space, |norm, dimensions| {
            self.spread(simd, norm, &center[..dimensions], item)
        }));
    }

    fn farthest(&mut self, _: &Meter) -> Option<(usize, f64)> {
        let key = self.largest[0].into_iter().fold(CHOSEN, f64::max);
        (key != CHOSEN).then(|| {
            let rank = self.best_beneath(0, key, self.space.scale);
            (rank.item(), rank.distance())
        })
    }
}

#[inline(always)]
fn mask(test: impl Fn(usize) -> bool) -> u64 {
    (0..LANES).fold(0, |mask, lane| mask | u64::from(test(lane)) << lane)
}

impl<T: Coordinate> Boxes<'_, T> {
    #[inline(always)]
    fn spread<S: Simd>(&mut self, simd: S, norm: Norm, center: &[f64], item: usize) {
        self.visits.clear();
        self.open(simd, norm, center, 0, Some(item));
        let mut next = 0;
        while let Some(&Visit { parent, lane, holds_pick }) = self.visits.get(next) {
            next += 1;
            let child = self.tree.children[parent as usize][lane as usize];
            if child & LEAF == 0 {
                self.open(simd, norm, center, child as usize, holds_pick.then_some(item));
                continue;
            }
            let slots = self.tree.slots(child);
            if holds_pick
                && let Some(at) =
                    self.tree.items()[slots.clone()].iter().position(|&i| i as usize == item)
            {
                self.keys[(slots.start + at) / LANES].0[(slots.start + at) % LANES] = CHOSEN;
            }
            self.largest[parent as usize][lane as usize] = self.lower(simd, norm, center, child);
        }
        for &Visit { parent, lane, .. } in self.visits.iter().rev() {
            let (parent, lane) = (parent as usize, lane as usize);
            self.ranks[parent][lane] = Rank::NONE;
            let child = self.tree.children[parent][lane];
            if child & LEAF == 0 {
                self.largest[parent][lane] =
                    f64x8::load_array_ref(simd, &self.largest[child as usize]).reduce_max();
            }
        }
    }

    /// Queues the children of a node that the pick can bring closer, or that may hold it.
    #[inline(always)]
    fn open<S: Simd>(
        &mut self,
        simd: S,
        norm: Norm,
        center: &[f64],
        node: usize,
        pick: Option<usize>,
    ) {
        let keys = self.tree.box_keys(simd, norm, center, node);
        let (mut holders, containing) = (0, keys.simd_eq(0.0).to_bitmask());
        if let Some(item) = pick {
            let ranked = lanes_of(containing).find(|&lane| self.ranks[node][lane].item() == item);
            holders = ranked.map_or(containing, |lane| 1 << lane);
        }
        let closer = keys.simd_lt(f64x8::load_array_ref(simd, &self.largest[node])).to_bitmask();
        for lane in lanes_of(holders | closer) {
            let child = self.tree.children[node][lane];
            if child & LEAF != 0 && self.visits.len() < PREFETCHED {
                let slots = self.tree.slots(child);
                let (first, end) = (slots.start / LANES, slots.end.div_ceil(LANES));
                prefetch(&self.tree.blocks[first * center.len()..end * center.len()]);
                prefetch(&self.keys[first..end]);
            } else if child & LEAF == 0 {
                let child = child as usize;
                prefetch(&self.tree.boxes[child * center.len()..][..center.len()]);
                prefetch(&self.largest[child..=child]);
                prefetch(&self.tree.children[child..=child]);
            }
            self.visits.push(Visit {
                parent: node as u32,
                lane: lane as u8,
                holds_pick: holders >> lane & 1 == 1,
            });
        }
    }

    /// Lowers a bucket's keys to those from `center`, and returns the largest.
    #[inline(always)]
    fn lower<S: Simd>(&mut self, simd: S, norm: Norm, center: &[f64], child: u32) -> f64 {
        let mut largest = f64x8::splat(simd, CHOSEN);
        let slots = self.tree.slots(child);
        let (first, end) = (slots.start / LANES, slots.end.div_ceil(LANES));
        let blocks =
            self.tree.blocks[first * center.len()..end * center.len()].chunks_exact(center.len());
        let [head, tail] = Tree::<T>::caps(&slots);
        // A neighbour's keys in a shared block may fall early: that bucket is then visited too.
        let (mut caps, mut last) = (f64x8::load_array_ref(simd, head), largest);
        for (Keys(keys), block) in self.keys[first..end].iter_mut().zip(blocks) {
            let lowered =
                block_keys(simd, norm, center, block).min(f64x8::load_array_ref(simd, keys));
            lowered.store_array(keys);
            (largest, last) = (largest.max(last), lowered.min(caps));
            caps = f64x8::splat(simd, f64::INFINITY);
        }
        largest.max(last.min(f64x8::load_array_ref(simd, tail))).reduce_max()
    }

    /// The best rank beneath a child whose largest key is `key`. Different keys can give one
    /// distance, so everything near the top is looked at. The depth is that of the tree, which the
    /// exponent range of `f64` limits.
    fn best_beneath(&mut self, child: u32, key: f64, scale: Scale) -> Rank {
        let distance = scale.distance(key);
        let floor = scale.tie_floor(key, distance);
        let mut best = Rank::NONE;
        if child & LEAF != 0 {
            prefetch(&self.tree.items()[self.tree.slots(child)]);
            for (block, caps) in self.tree.blocks_of(child) {
                let Keys(keys) = &self.keys[block];
                for lane in
                    lanes_of(mask(|lane| keys[lane] >= floor)).filter(|&lane| caps[lane] > 0.0)
                {
                    let distance =
                        if keys[lane] == key { distance } else { scale.distance(keys[lane]) };
                    best = best.max(Rank::new(distance, self.tree.items()[block * LANES + lane]));
                }
            }
            return best;
        }
        let node = child as usize;
        for lane in lanes_of(mask(|lane| self.largest[node][lane] >= floor)) {
            if self.ranks[node][lane] == Rank::NONE {
                self.ranks[node][lane] = self.best_beneath(
                    self.tree.children[node][lane],
                    self.largest[node][lane],
                    scale,
                );
            }
            best = best.max(self.ranks[node][lane]);
        }
        best
    }
}
