//! Guided local search for a set without conflicts. The set keeps its size and may overlap itself.
//! Each item in conflict moves to where it overlaps least; pairs that stay in conflict weigh more
//! and more, until pushing their neighbours aside, or leaving for a gap elsewhere, is cheaper.

use common_core::internal::{Meter, Rng};

/// The overlap of two items in the same place.
const FULL: f64 = 8192.0;
/// Added for an item that is taken or may not be.
const BARRED: i32 = 1 << 29;
const FREE: u32 = u32::MAX;
/// Weights grow by a factor between these with the depth of the overlap, and otherwise decay.
const GROWTH: [f32; 2] = [1.2, 2.0];
const DECAY: f32 = 0.95;
const MAX_WEIGHT: f32 = 2000.0;

/// The overlap of two items that are `distance` apart and should be `spacing`; never 0.
pub(super) fn overlap(distance: f64, spacing: f64) -> i32 {
    4 + (FULL * (1.0 - distance / spacing).max(0.0)) as i32
}

/// Who conflicts with whom, and how deeply. The relation is symmetric.
pub(super) trait Overlaps {
    fn size(&self) -> usize;
    fn is_barred(&self, candidate: usize) -> bool;
    /// The other candidates that conflict with one.
    fn of(&mut self, candidate: u32, meter: &mut Meter) -> &[(u32, i32)];
}

pub(super) struct Separator {
    /// The candidate in each slot.
    pub(super) slots: Vec<u32>,
    /// For each slot, the other slots whose weight against it is above 1.
    weights: Vec<Vec<(u32, f32)>>,
    slot_of: Vec<u32>,
    /// Each candidate's overlap with the slots that have been counted.
    field: Vec<i32>,
    counted: usize,
    scores: Vec<i32>,
    rng: Rng,
}

impl Separator {
    /// Starts from distinct candidates.
    pub(super) fn new(slots: Vec<u32>, rng: Rng) -> Self {
        Self {
            weights: vec![Vec::new(); slots.len()],
            slots,
            slot_of: Vec::new(),
            field: Vec::new(),
            counted: 0,
            scores: Vec::new(),
            rng,
        }
    }

    /// To be called when the overlaps or the slots have changed.
    pub(super) fn forget(&mut self) {
        self.field.clear();
    }

    /// Searches until no conflict is left, which it returns, or the meter stops.
    pub(super) fn separate(&mut self, overlaps: &mut impl Overlaps, meter: &mut Meter) -> bool {
        if self.field.is_empty() {
            self.field.extend(
                (0..overlaps.size())
                    .map(|candidate| if overlaps.is_barred(candidate) { BARRED } else { 0 }),
            );
            (self.slot_of, self.counted) = (vec![FREE; overlaps.size()], 0);
            meter.spend(2 * overlaps.size());
        }
        while self.counted < self.slots.len() {
            self.count(self.counted, 1, overlaps, meter);
            self.counted += 1;
            if !meter.spend(0) {
                return false;
            }
        }
        loop {
            let mut troubled: Vec<usize> =
                (0..self.slots.len()).filter(|&slot| self.in_conflict(slot)).collect();
            if troubled.is_empty() {
                return true;
            }
            self.reweigh(&troubled, overlaps, meter);
            self.rng.shuffle(&mut troubled);
            for slot in troubled {
                if self.in_conflict(slot) {
                    self.relocate(slot, overlaps, meter);
                }
                if !meter.spend(50) {
                    return false;
                }
            }
        }
    }

    fn in_conflict(&self, slot: usize) -> bool {
        self.field[self.slots[slot] as usize] != BARRED
    }

    fn count(&mut self, slot: usize, sign: i32, overlaps: &mut impl Overlaps, meter: &mut Meter) {
        let candidate = self.slots[slot];
        let row = overlaps.of(candidate, meter);
        for &(other, depth) in row {
            self.field[other as usize] = self.field[other as usize].wrapping_add(sign * depth);
        }
        meter.spend(row.len());
        self.field[candidate as usize] = self.field[candidate as usize].wrapping_add(sign * BARRED);
        self.slot_of[candidate as usize] = if sign > 0 { slot as u32 } else { FREE };
    }

    fn relocate(&mut self, slot: usize, overlaps: &mut impl Overlaps, meter: &mut Meter) {
        self.count(slot, -1, overlaps, meter);
        self.scores.clone_from(&self.field);
        for &(other, weight) in &self.weights[slot] {
            let (row, extra) =
                (overlaps.of(self.slots[other as usize], meter), (16.0 * (weight - 1.0)) as i32);
            for &(candidate, depth) in row {
                let score = &mut self.scores[candidate as usize];
                *score = score.saturating_add((depth * extra) >> 4);
            }
            meter.spend(row.len());
        }
        let from = self.rng.usize(..self.scores.len());
        let best = common_core::vectorized!(least_from(&self.scores, from));
        meter.spend(self.scores.len() / 4);
        if self.slot_of[best] == FREE {
            self.slots[slot] = best as u32;
        }
        self.count(slot, 1, overlaps, meter);
    }

    fn reweigh(&mut self, troubled: &[usize], overlaps: &mut impl Overlaps, meter: &mut Meter) {
        for weights in &mut self.weights {
            weights.retain_mut(|(_, weight)| {
                *weight *= DECAY;
                *weight > 1.1
            });
        }
        meter.spend(10 * self.weights.len());
        let mut pairs = Vec::new();
        for &slot in troubled {
            let row = overlaps.of(self.slots[slot], meter);
            pairs.extend(
                row.iter()
                    .map(|&(other, depth)| (slot, self.slot_of[other as usize], depth))
                    .filter(|pair| pair.1 != FREE),
            );
            meter.spend(row.len());
        }
        let deepest = pairs.iter().map(|pair| pair.2).max().unwrap_or(1) as f32;
        for (slot, other, depth) in pairs {
            let factor = (GROWTH[0] + (GROWTH[1] - GROWTH[0]) * depth as f32 / deepest) / DECAY;
            match self.weights[slot].iter_mut().find(|entry| entry.0 == other) {
                Some((_, weight)) => *weight = (*weight * factor).min(MAX_WEIGHT),
                None => self.weights[slot].push((other, factor)),
            }
        }
    }
}

/// The first place of the least score, looking from `from` onwards and then from the start.
#[inline(always)]
fn least_from(scores: &[i32], from: usize) -> usize {
    const BLOCK: usize = 256;
    let from = from / 16 * 16;
    let (mut least, mut best) = (i32::MAX, from);
    for part in [from..scores.len(), 0..from] {
        for (at, block) in scores[part.clone()].chunks(BLOCK).enumerate() {
            let here = block.iter().copied().fold(i32::MAX, i32::min);
            if here < least {
                (least, best) = (here, part.start + at * BLOCK);
            }
        }
    }
    best + scores[best..].iter().position(|&score| score == least).unwrap_or(0)
}
