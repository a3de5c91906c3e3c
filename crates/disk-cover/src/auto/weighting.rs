//! Local search for set cover with weights on the points. It keeps one site fewer than the best
//! cover, swaps a site at a time, and makes the points that stay uncovered weigh more.

use crate::instance::Instance;
use common_core::internal::{Meter, Rng};

/// The open sites compared when one has to close: a better choice against a slower step.
const SAMPLE: usize = 400;

pub(super) struct Weighting<'a> {
    instance: &'a Instance,
    rng: Rng,
    open: IndexSet,
    uncovered: IndexSet,
    points: Vec<Point>,
    /// The weight that toggling each site would gain, or lose if negative.
    scores: Vec<i64>,
    toggled_at: Vec<u64>,
    step: u64,
    fewest: usize,
}

#[derive(Clone, Copy)]
struct Point {
    weight: i64,
    /// The open sites in reach, and their numbers combined by XOR, which names a lone one.
    count: u32,
    combined: u32,
}

/// A set with constant-time insertion, removal and sampling.
pub(super) struct IndexSet {
    pub(super) members: Vec<u32>,
    places: Vec<u32>,
}

impl IndexSet {
    pub(super) fn new(size: usize) -> Self {
        Self { members: Vec::new(), places: vec![u32::MAX; size] }
    }

    fn contains(&self, member: u32) -> bool {
        self.places[member as usize] != u32::MAX
    }

    pub(super) fn toggle(&mut self, member: u32) {
        match std::mem::replace(&mut self.places[member as usize], u32::MAX) {
            u32::MAX => {
                self.places[member as usize] = self.members.len() as u32;
                self.members.push(member);
            }
            place => {
                self.members.swap_remove(place as usize);
                self.members
                    .get(place as usize)
                    .inspect(|&&moved| self.places[moved as usize] = place);
            }
        }
    }
}

impl<'a> Weighting<'a> {
    /// Starts from a cover. No site may be forced.
    pub(super) fn new(instance: &'a Instance, cover: &[u32], rng: Rng) -> Self {
        let mut search = Self {
            instance,
            rng,
            open: IndexSet::new(instance.sites()),
            uncovered: IndexSet::new(instance.points()),
            points: vec![Point { weight: 1, count: 0, combined: 0 }; instance.points()],
            scores: instance.points_of.iter().map(|points| points.len() as i64).collect(),
            toggled_at: vec![0; instance.sites()],
            step: 0,
            fewest: cover.len(),
        };
        (0..instance.points() as u32).for_each(|point| search.uncovered.toggle(point));
        cover.iter().for_each(|&site| _ = search.toggle(site));
        search
    }

    /// Returns the work.
    fn toggle(&mut self, site: u32) -> usize {
        let (opening, old_score) = (!self.open.contains(site), self.scores[site as usize]);
        let mut work = 20 + 3 * self.instance.points_of[site as usize].len();
        for &index in &self.instance.points_of[site as usize] {
            let point = &mut self.points[index as usize];
            let (others, combined) = if opening {
                (point.count, point.combined)
            } else {
                (point.count - 1, point.combined ^ site)
            };
            (point.count, point.combined) = (others + u32::from(opening), point.combined ^ site);
            let change = if opening { point.weight } else { -point.weight };
            if others == 1 {
                self.scores[combined as usize] += change;
            } else if others == 0 {
                self.instance.sites_of[index as usize]
                    .iter()
                    .for_each(|&other| self.scores[other as usize] -= change);
                self.uncovered.toggle(index);
                work += 10 + self.instance.sites_of[index as usize].len();
            }
        }
        (self.scores[site as usize], self.toggled_at[site as usize]) = (-old_score, self.step);
        self.open.toggle(site);
        work
    }

    /// The best score, and then the longest untouched.
    fn merit(&self, site: u32) -> (i64, std::cmp::Reverse<u64>) {
        (self.scores[site as usize], std::cmp::Reverse(self.toggled_at[site as usize]))
    }

    /// Returns a smaller cover than any before, if one is met. It stops at `enough` sites.
    pub(super) fn run(&mut self, enough: usize, meter: &mut Meter) -> Option<Vec<u32>> {
        let (mut found, mut work) = (None, 0);
        while self.fewest > enough.max(1) && meter.spend(std::mem::take(&mut work)) {
            self.step += 1;
            // A site opens first, so that one which it relieves can be the one to close.
            let mut relieved = Vec::new();
            if let Some(&point) = self.rng.choice(&self.uncovered.members) {
                let sites = self.instance.sites_of[point as usize].iter().copied();
                let rested =
                    sites.clone().filter(|&site| self.toggled_at[site as usize] + 3 < self.step);
                let site = rested
                    .max_by_key(|&site| self.merit(site))
                    .or_else(|| sites.max_by_key(|&site| self.merit(site)))?;
                work += self.toggle(site) + 4 * self.instance.sites_of[point as usize].len();
                let shared = self.instance.points_of[site as usize]
                    .iter()
                    .map(|&point| self.points[point as usize])
                    .filter(|point| point.count == 2);
                relieved.extend(shared.map(|point| point.combined ^ site));
            }
            if self.uncovered.members.is_empty() && self.open.members.len() < self.fewest {
                (self.fewest, found) = (self.open.members.len(), Some(self.open.members.clone()));
            }
            while self.open.members.len() >= self.fewest {
                let open = &self.open.members;
                let from = self.rng.usize(..open.len());
                let sample =
                    open[from..].iter().chain(&open[..from]).take(SAMPLE).chain(&relieved).copied();
                let site = sample
                    .filter(|&site| {
                        self.open.contains(site) && self.toggled_at[site as usize] < self.step
                    })
                    .max_by_key(|&site| self.merit(site))
                    .unwrap_or(open[from]);
                work += 3 * SAMPLE.min(open.len()) + self.toggle(site);
            }
            for &point in &self.uncovered.members {
                self.points[point as usize].weight += 1;
                self.instance.sites_of[point as usize]
                    .iter()
                    .for_each(|&site| self.scores[site as usize] += 1);
                work += 5 + self.instance.sites_of[point as usize].len();
            }
        }
        found
    }
}
