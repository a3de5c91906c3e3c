//! Local search with capacities. It keeps one site fewer than the best cover, and anneals on the
//! demand that goes unserved: a move opens a site near unserved demand and closes another.

use super::weighting::IndexSet;
use crate::flow::Flow;
use crate::instance::Instance;
use common_core::internal::{Meter, Rng};

/// The temperature, in points of typical demand, for sites that serve about eight of them.
const TEMPERATURE: f64 = 0.15;

pub(super) struct Shifting<'a> {
    instance: &'a Instance,
    flow: Flow<'a>,
    /// The open sites that may close.
    movable: IndexSet,
    count: usize,
    temperature: f64,
    rng: Rng,
}

impl<'a> Shifting<'a> {
    pub(super) fn new(instance: &'a Instance, cover: &[u32], rng: Rng) -> Self {
        let mut movable = IndexSet::new(instance.sites());
        cover
            .iter()
            .filter(|&&site| !instance.forced[site as usize])
            .for_each(|&site| movable.toggle(site));
        let total = instance.demands.iter().sum::<u64>() as f64;
        let typical = (total / instance.points() as f64).min(total / cover.len() as f64 / 4.0);
        let temperature = TEMPERATURE * (typical * total / cover.len() as f64 / 8.0).sqrt();
        Self {
            instance,
            flow: Flow::maximum(instance, cover.iter().copied()),
            movable,
            count: cover.len(),
            temperature,
            rng,
        }
    }

    /// Returns a smaller cover than any before, if one is met. It stops at `enough` sites.
    pub(super) fn run(&mut self, enough: usize, meter: &mut Meter) -> Option<Vec<u32>> {
        let mut found = None;
        while meter.spend(150 + std::mem::take(&mut self.flow.work))
            && !self.movable.members.is_empty()
        {
            if self.flow.deficit > 0 {
                self.shift();
            } else {
                found = Some(self.flow.open_sites());
                self.flow.work += self.instance.sites();
                if self.count <= enough {
                    break;
                }
                self.close_one();
            }
            self.flow.commit();
        }
        found
    }

    fn close(&mut self, site: u32) {
        let served = self.flow.pairs_of[site as usize]
            .iter()
            .filter(|&&(_, pair)| self.flow.amounts[pair as usize] > 0);
        let orphans: Vec<u32> = served.map(|&(point, _)| point).collect();
        self.flow.toggle(site as usize);
        self.flow.serve(&orphans, self.instance.detour());
    }

    /// One of the least loaded of a few open sites.
    fn lightly_loaded(&mut self, tries: usize) -> u32 {
        let members = &self.movable.members;
        (0..tries)
            .map(|_| members[self.rng.usize(..members.len())])
            .min_by_key(|&site| self.flow.loads[site as usize])
            .unwrap_or(members[0])
    }

    /// Closes the least missed of some sites.
    fn close_one(&mut self) {
        let mut best = (u64::MAX, 0);
        for _ in 0..24 {
            let site = self.lightly_loaded(3);
            self.close(site);
            best = best.min((self.flow.deficit, site));
            self.flow.undo(0);
            if best.0 == 0 {
                break;
            }
        }
        self.close(best.1);
        self.movable.toggle(best.1);
        self.count -= 1;
    }

    fn neighbor(&mut self, point: u32, open: bool) -> Option<u32> {
        let sites = &self.instance.sites_of[point as usize];
        let from = self.rng.usize(..sites.len());
        sites[from..]
            .iter()
            .chain(&sites[..from])
            .copied()
            .find(|&site| self.flow.open[site as usize] == open)
    }

    fn point_of(&mut self, site: u32) -> Option<u32> {
        self.rng.choice(&self.instance.points_of[site as usize]).copied()
    }

    fn shift(&mut self) -> Option<()> {
        // Half of the moves are anywhere, so that spare capacity wanders and can be gathered.
        let mut point = if self.rng.bool() {
            self.rng.choice(self.flow.pending()).copied()?
        } else {
            self.rng.u32(..self.instance.points() as u32)
        };
        while self.rng.bool()
            && let Some(site) = self.neighbor(point, true)
        {
            point = self.point_of(site)?;
        }
        let opening = self.neighbor(point, false)?;
        let beside = self.point_of(opening)?;
        let closing = self
            .neighbor(beside, true)
            .filter(|_| self.rng.u8(..8) > 0)
            .unwrap_or_else(|| self.lightly_loaded(4));
        (!self.instance.forced[closing as usize]).then_some(())?;
        let allowed = self.flow.deficit as f64 - self.temperature * (1.0 - self.rng.f64()).ln();
        self.flow.toggle(opening as usize);
        self.close(closing);
        self.flow.fill(opening as usize, self.instance.detour() / 4, &[]);
        if self.flow.deficit as f64 > allowed {
            self.flow.undo(0);
            return None;
        }
        self.movable.toggle(opening);
        self.movable.toggle(closing);
        Some(())
    }
}
