//! Iterated swap search, for any objective. Each member in turn is replaced by the best item of a
//! pool; at a local optimum a few are replaced at random, and the search goes on from the result
//! unless it is much worse.

use super::insertion::Insertion;
use crate::greedy::Greedy;
use crate::{Dispersion, Objective};
use common_core::Distances;
use common_core::internal::{Meter, Rng, Subset};

/// The distances held between the set and the pool: a richer pool against slower moves.
const POOL_ENTRIES: usize = 40_000;
/// The best-scored items that are evaluated in full, where the score is only a stand-in.
const CONFIRMED: usize = 3;
/// The search goes on from a local optimum that is within this share of the best.
const TOLERATED: f64 = 0.004;
/// It ends after this many local optima without a gain, for each member.
const PATIENCE: usize = 400;

pub(super) struct Swaps<'a> {
    problem: &'a Dispersion<'a>,
    pool: Vec<u32>,
    /// The members by their places in the pool, the fixed ones first.
    slots: Vec<usize>,
    /// For each item of the pool, its distance to each member.
    distances: Vec<f64>,
    value: f64,
    /// Sets to go on from: the last one accepted, and before it the starts not yet tried.
    bases: Vec<Vec<usize>>,
    best: f64,
    /// The next slot to try, and how many in a row have not changed.
    turn: usize,
    unchanged: usize,
    idle: usize,
    rng: Rng,
}

/// The work of one evaluation.
pub(super) fn evaluation_work(problem: &Dispersion, thorough: bool) -> usize {
    let (k, count) = (problem.k, problem.items.len());
    200 + match problem.objective {
        _ if problem.custom.is_some() || k == problem.parts => 10 * k * k,
        Objective::RemoteSteiner if problem.is_exact(thorough) => {
            3_usize.pow(k as u32) * count + ((4 * count * count) << k)
        }
        Objective::RemoteCycle if problem.is_exact(thorough) => {
            ((k * k) << k) / 4
                + if problem.parts > 1 { problem.parts * 3_usize.pow(k as u32) } else { 0 }
        }
        Objective::RemoteCycle if problem.parts == 1 => k * k * if thorough { 900 } else { 90 },
        Objective::RemoteCycleCover if problem.is_exact(thorough) => {
            if k <= 8 {
                3 * 3_usize.pow(k as u32)
            } else {
                100 * k.pow(4)
            }
        }
        Objective::RemoteMatching if problem.is_exact(thorough) && k > 8 => 30 * k.pow(3),
        Objective::RemoteEdgeCover if problem.is_exact(thorough) && k > 8 => 100 * k * k,
        _ => 4 * k * k,
    }
}

impl<'a> Swaps<'a> {
    /// `None` if the meter stops first.
    pub(super) fn new(
        problem: &'a Dispersion<'a>,
        starts: &[Vec<usize>],
        meter: &mut Meter,
    ) -> Option<Self> {
        let (items, k) = (problem.items, problem.k);
        let size = (POOL_ENTRIES / k).max(2 * k).min(if problem.custom.is_some() {
            20 * k + 200
        } else {
            usize::MAX
        });
        let mut pool: Vec<u32> = starts.iter().flatten().map(|&item| item as u32).collect();
        let mut groups =
            vec![Vec::new(); problem.quotas.as_ref().map_or(1, |quotas| quotas.ranges.len())];
        (0..items.len()).for_each(|item| {
            groups[problem.quotas.as_ref().map_or(0, |quotas| quotas.groups[item])]
                .push(item as u32)
        });
        for members in groups {
            let wanted = (size * members.len()).div_ceil(items.len()).max(k);
            if 2 * wanted >= members.len() {
                pool.extend(members);
                continue;
            }
            meter.spend(items.costs().row(members.len()) * (30 + wanted / 100)).then_some(())?;
            let group = Subset::new(items, members);
            pool.extend(
                Greedy::run(&group, wanted, &[0], meter)
                    .ok()?
                    .picks
                    .into_iter()
                    .map(|pick| group.items()[pick]),
            );
        }
        pool.sort_unstable();
        pool.dedup();
        let place = |&item: &usize| pool.partition_point(|&member| (member as usize) < item);
        let in_order = |start: &Vec<usize>| {
            problem
                .fixed
                .iter()
                .chain(start.iter().filter(|item| !problem.fixed.contains(item)))
                .map(place)
                .collect()
        };
        let bases: Vec<Vec<usize>> = starts.iter().map(in_order).collect();
        let distances = vec![0.0; pool.len() * k];
        let mut swaps = Self {
            problem,
            pool,
            slots: vec![usize::MAX; k],
            distances,
            value: 0.0,
            bases,
            best: f64::NEG_INFINITY,
            turn: 0,
            unchanged: 0,
            idle: 0,
            rng: meter.rng(6),
        };
        swaps.go_to(&swaps.bases[swaps.bases.len() - 1].clone(), meter);
        Some(swaps)
    }

    pub(super) fn is_stale(&self) -> bool {
        self.idle > PATIENCE * self.problem.k
    }

    fn put(&mut self, slot: usize, place: usize, meter: &mut Meter) {
        let (items, mut row): (&dyn Distances, _) = (self.problem.items, Vec::new());
        items.row(self.pool[place] as usize, &self.pool, &mut row);
        self.distances
            .chunks_mut(self.slots.len())
            .zip(row)
            .for_each(|(distances, distance)| distances[slot] = distance);
        self.slots[slot] = place;
        meter.spend(items.costs().row(self.pool.len()) + 2 * self.pool.len());
    }

    fn go_to(&mut self, slots: &[usize], meter: &mut Meter) {
        for (slot, &place) in slots.iter().enumerate() {
            if self.slots[slot] != place {
                self.put(slot, place, meter);
            }
        }
        (self.value, self.unchanged) = (self.value_with(0, self.slots[0], meter), 0);
    }

    /// The value with one slot's member replaced.
    fn value_with(&self, slot: usize, place: usize, meter: &mut Meter) -> f64 {
        let (k, member) =
            (self.slots.len(), |at: usize| if at == slot { place } else { self.slots[at] });
        let set: Vec<usize> = (0..k).map(|at| self.pool[member(at)] as usize).collect();
        meter.spend(evaluation_work(self.problem, false));
        let d = |a: usize, b: usize| {
            if a == b {
                0.0
            } else if b == slot {
                self.distances[place * k + a]
            } else {
                self.distances[member(a) * k + b]
            }
        };
        Some(self.problem.value(&set, d, false).0)
            .filter(|value| !value.is_nan())
            .unwrap_or(f64::NEG_INFINITY)
    }

    /// Whether each item of the pool may take a slot; its present member may.
    fn allowed(&self, slot: usize) -> Vec<bool> {
        let mut allowed = vec![true; self.pool.len()];
        let others =
            self.slots.iter().enumerate().filter(|&(at, _)| at != slot).map(|(_, &place)| place);
        if let Some(quotas) = &self.problem.quotas {
            let counts = quotas.counts(others.clone().map(|place| self.pool[place] as usize));
            let spare = 1 - quotas.missing(&counts);
            allowed.iter_mut().zip(&self.pool).for_each(|(allowed, &item)| {
                *allowed = quotas.admits(&counts, spare, item as usize)
            });
        }
        others.for_each(|place| allowed[place] = false);
        allowed
    }

    /// Gives a slot a better member, if there is one.
    fn improve(&mut self, slot: usize, meter: &mut Meter) -> bool {
        let (k, other) = (self.slots.len(), |at: usize| at + usize::from(at >= slot));
        let insertion = Insertion::new(self.problem, k - 1, |a, b| {
            self.distances[self.slots[other(a)] * k + other(b)]
        });
        let (scale, mut row) = (
            if self.value > 0.0 && self.value.is_finite() { self.value } else { 1.0 },
            vec![0.0; k - 1],
        );
        let mut score = |place: usize| {
            let distances = &self.distances[place * k..][..k];
            row[..slot].copy_from_slice(&distances[..slot]);
            row[slot..].copy_from_slice(&distances[slot + 1..]);
            (insertion.score(&mut row, scale), place)
        };
        let (present, allowed) = (score(self.slots[slot]).0, self.allowed(slot));
        let mut ranked: Vec<(f64, usize)> = (0..allowed.len())
            .filter(|&place| allowed[place] && place != self.slots[slot])
            .map(score)
            .collect();
        meter.spend(allowed.len() * (10 + 3 * k) + 10 * k * k);
        let faithful = Insertion::is_faithful(self.problem);
        let tried = if self.problem.custom.is_some() {
            ranked.len()
        } else if faithful {
            1
        } else {
            CONFIRMED
        };
        if tried < ranked.len() {
            ranked.select_nth_unstable_by(tried, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            ranked.truncate(tried);
        }
        ranked.retain(|&(score, _)| {
            !faithful || score > present + 1e-12 * present.abs().min(f64::MAX)
        });
        let evaluated =
            ranked.into_iter().map(|(_, place)| (self.value_with(slot, place, meter), place));
        let best =
            evaluated.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1))).filter(|best| {
                faithful || best.0 > self.value + 1e-12 * self.value.abs().min(f64::MAX)
            });
        best.inspect(|&(value, place)| {
            self.put(slot, place, meter);
            self.value = value;
        })
        .is_some()
    }

    /// Returns a better set than any before, if one is met.
    pub(super) fn run(&mut self, meter: &mut Meter) -> Option<Vec<usize>> {
        let (fixed, k, mut found) = (self.problem.fixed.len(), self.slots.len(), None);
        while meter.spend(100) && !self.is_stale() {
            self.turn = (self.turn + 1) % (k - fixed);
            self.unchanged =
                if self.improve(fixed + self.turn, meter) { 1 } else { self.unchanged + 1 };
            if self.value > self.best {
                (self.best, self.idle) = (self.value, 0);
                found = Some(self.slots.iter().map(|&place| self.pool[place] as usize).collect());
            }
            if self.unchanged < k - fixed {
                continue;
            }
            self.idle += 1;
            let last = self.bases.len() - 1;
            if self.value >= self.best - TOLERATED * self.best.abs() {
                self.bases[last].clone_from(&self.slots);
            }
            if last > 0 {
                self.bases.swap(0, last);
                self.go_to(&self.bases[last].clone(), meter);
                self.bases.truncate(last);
                continue;
            }
            self.go_to(&self.bases[0].clone(), meter);
            for _ in 0..self.rng.usize(1..=4) {
                let slot = self.rng.usize(fixed..k);
                let allowed = self.allowed(slot);
                let choices: Vec<usize> =
                    (0..allowed.len()).filter(|&place| allowed[place]).collect();
                let place = choices[self.rng.usize(..choices.len())];
                self.put(slot, place, meter);
            }
            self.go_to(&self.slots.clone(), meter);
        }
        found
    }
}
