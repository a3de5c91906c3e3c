//! A k-d tree with eight children to a node, laid out so that one vector operation measures a
//! point against eight boxes or eight points.

use crate::Coordinate;
use crate::distance::{Embedding, FEW_DIMENSIONS, Norm};
use fearless_simd::{f64x8, prelude::*};
use std::ops::Range;

pub(crate) const LANES: usize = 8;
/// Marks a child as a bucket rather than a node.
pub(crate) const LEAF: u32 = 1 << 31;

pub(crate) struct Tree<T> {
    pub(crate) dimensions: usize,
    pub(super) count: usize,
    /// The item in each slot, then padding to a whole block.
    pub(super) order: Vec<u32>,
    /// For each block of eight slots, their coordinates by axis.
    pub(crate) blocks: Vec<[T; LANES]>,
    /// Node 0 is the root, and children follow their parents. Unused lanes hold 0.
    pub(crate) children: Vec<[u32; LANES]>,
    /// For each node and axis, the children's lows and then their highs.
    pub(crate) boxes: Vec<[[T; LANES]; 2]>,
    pub(super) buckets: Vec<Range<u32>>,
}

/// The positions of a mask's set bits.
#[inline(always)]
pub(crate) fn lanes_of(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % LANES);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// Evaluates `$body` with `$norm` and `$dimensions` as constants in the common cases, so that the
/// inlined loops unroll.
macro_rules! with_norm {
    ($space:expr, |$norm:ident, $dimensions:ident| $body:expr) => {
        match ($space.norm, $space.dimensions) {
            ($norm @ Norm::Squares, $dimensions @ 2) => $body,
            ($norm @ Norm::Squares, $dimensions @ 3) => $body,
            ($norm @ Norm::Squares, $dimensions) => $body,
            ($norm @ Norm::Sum, $dimensions) => $body,
            ($norm @ Norm::Largest, $dimensions) => $body,
        }
    };
}
pub(crate) use with_norm;

impl<T: Coordinate> Tree<T> {
    pub(crate) fn items(&self) -> &[u32] {
        &self.order[..self.count]
    }

    #[inline(always)]
    pub(crate) fn slots(&self, child: u32) -> Range<usize> {
        let slots = &self.buckets[(child & !LEAF) as usize];
        slots.start as usize..slots.end as usize
    }

    /// The blocks that a bucket touches. The first and the last are shared with its neighbours, so
    /// each comes with caps: infinity in the bucket's own lanes and −1 in the others.
    #[inline(always)]
    pub(crate) fn blocks_of(
        &self,
        child: u32,
    ) -> impl Iterator<Item = (usize, &'static [f64; LANES])> + use<T> {
        let slots = self.slots(child);
        (slots.start / LANES..slots.end.div_ceil(LANES)).map(move |block| {
            let first = slots.start.saturating_sub(block * LANES) % LANES;
            (block, &CAPS[first][(slots.end - block * LANES).min(LANES)])
        })
    }

    /// The key from `center` to each child's box; infinite for an unused lane.
    #[inline(always)]
    pub(crate) fn box_keys<S: Simd>(
        &self,
        simd: S,
        norm: Norm,
        center: &[f64],
        node: usize,
    ) -> f64x8<S> {
        let mut keys = f64x8::splat(simd, 0.0);
        for (&x, [low, high]) in
            center.iter().zip(&self.boxes[node * center.len()..][..center.len()])
        {
            let nearest = T::widen(simd, high).min(x).max(T::widen(simd, low));
            keys = norm.fold_lanes(keys, nearest - x);
        }
        keys
    }

    /// The caps that cut off what precedes a bucket in its first block, and follows it in its last.
    #[inline(always)]
    pub(crate) fn caps(slots: &Range<usize>) -> [&'static [f64; LANES]; 2] {
        [&CAPS[slots.start % LANES][LANES], &CAPS[0][(slots.end - 1) % LANES + 1]]
    }
}

/// The key from `center` to each slot of a block.
#[inline(always)]
pub(crate) fn block_keys<S: Simd, T: Coordinate>(
    simd: S,
    norm: Norm,
    center: &[f64],
    block: &[[T; LANES]],
) -> f64x8<S> {
    let mut keys = f64x8::splat(simd, 0.0);
    for (&x, column) in center.iter().zip(block) {
        keys = norm.fold_lanes(keys, T::widen(simd, column) - x);
    }
    keys
}

/// By first lane and end lane.
static CAPS: [[[f64; LANES]; LANES + 1]; LANES] = {
    let mut caps = [[[-1.0; LANES]; LANES + 1]; LANES];
    let mut at = 0;
    while at < LANES * (LANES + 1) * LANES {
        let (first, end, lane) = (at / LANES / (LANES + 1), at / LANES % (LANES + 1), at % LANES);
        if first <= lane && lane < end {
            caps[first][end][lane] = f64::INFINITY;
        }
        at += 1;
    }
    caps
};

/// Appends the items whose key from `center` is below `limit`, and returns the work done.
pub(super) fn within<T: Coordinate>(
    tree: &Tree<T>,
    space: &Embedding<'_>,
    center: &[f64; FEW_DIMENSIONS],
    limit: f64,
    stack: &mut Vec<u32>,
    found: &mut Vec<(u32, f64)>,
) -> usize {
    let work = crate::vectorized!(simd => with_norm!(space, |norm, dimensions| {
        descend(simd, tree, norm, &center[..dimensions], limit, stack, found)
    }));
    for (_, key) in found {
        *key = space.scale.distance(*key);
    }
    work
}

#[inline(always)]
fn descend<S: Simd, T: Coordinate>(
    simd: S,
    tree: &Tree<T>,
    norm: Norm,
    center: &[f64],
    limit: f64,
    stack: &mut Vec<u32>,
    found: &mut Vec<(u32, f64)>,
) -> usize {
    let mut work = 0;
    stack.push(0);
    while let Some(child) = stack.pop() {
        work += 25;
        if child & LEAF == 0 {
            let near = tree.box_keys(simd, norm, center, child as usize).simd_lt(limit);
            stack.extend(
                lanes_of(near.to_bitmask()).map(|lane| tree.children[child as usize][lane]),
            );
            continue;
        }
        for (block, caps) in tree.blocks_of(child) {
            work += 6;
            let keys = block_keys(
                simd,
                norm,
                center,
                &tree.blocks[block * center.len()..][..center.len()],
            );
            let near = keys.simd_lt(f64x8::load_array_ref(simd, caps).min(limit));
            for lane in lanes_of(near.to_bitmask()) {
                found.push((tree.order[block * LANES + lane], keys[lane]));
            }
        }
    }
    work
}
