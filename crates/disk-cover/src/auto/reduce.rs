//! Rules that keep the optimum, capacities included. A site is *roomy* if it can serve everything in
//! its reach.
//!
//! - A point's only site is forced. A forced roomy site takes all its points out of the problem.
//! - A site is dropped if a roomy one reaches all its points: that can stand in for it.
//! - A point is dropped if it is in reach of all the sites of another point, and those are all
//!   roomy: one of them opens, and has room for it.

use crate::instance::Instance;
use common_core::internal::{Csr, Meter};

/// The rules may take this much beyond the budget.
const WORK: u64 = 10_000_000_000;

/// The sites that are settled, by id, and the parts that are left.
pub(super) fn reduce(instance: &Instance, meter: &Meter) -> (Vec<u32>, Vec<Instance>) {
    let wanting: Vec<bool> = instance.demands.iter().map(|&demand| demand > 0).collect();
    let useful: Vec<bool> = (0..instance.sites())
        .map(|site| instance.capacities[site] > 0 || instance.forced[site])
        .collect();
    meter.extra(WORK, |meter| reduce_parts(instance.components(&wanting, &useful), meter))
}

pub(super) fn reduce_parts(
    mut pending: Vec<Instance>,
    meter: &mut Meter,
) -> (Vec<u32>, Vec<Instance>) {
    let (mut taken, mut done) = (Vec::new(), Vec::new());
    while let Some(mut part) = pending.pop() {
        let (mut points, mut sites) = (vec![true; part.points()], vec![true; part.sites()]);
        let lone = part.sites_of.iter().filter(|sites| sites.len() == 1);
        lone.for_each(|sites| part.forced[sites[0] as usize] = true);
        for site in (0..sites.len()).filter(|&site| part.forced[site] && part.roomy[site]) {
            sites[site] = false;
            taken.push(part.ids[site]);
            part.points_of[site].iter().for_each(|&point| points[point as usize] = false);
        }
        if meter.spend(1000 + 30 * part.sites_of.entries().len())
            && !sites.contains(&false)
            && part.roomy.contains(&true)
        {
            let all_roomy =
                |point: usize| part.sites_of[point].iter().all(|&site| part.roomy[site as usize]);
            // The dropped point's price passes to the one that stands for it.
            each_subset(&part.sites_of, &part.points_of, &mut points, meter, |small, large| {
                all_roomy(small).then(|| {
                    if !part.prices.is_empty() {
                        part.prices[small] += part.prices[large];
                    }
                    large
                })
            });
            if !points.contains(&false) || part.sites_of.entries().len() < 1_000_000 {
                each_subset(&part.points_of, &part.sites_of, &mut sites, meter, |small, large| {
                    (part.roomy[large] && !part.forced[small]).then_some(small)
                });
            }
        }
        if points.contains(&false) || sites.contains(&false) {
            pending.extend(part.components(&points, &sites));
        } else {
            done.push(part);
        }
    }
    (taken, done)
}

/// Calls `loser` for kept sets `small` ⊆ `large`, and drops the one that it names. `holders` is
/// the transpose of `sets`.
fn each_subset(
    sets: &Csr,
    holders: &Csr,
    keep: &mut [bool],
    meter: &mut Meter,
    mut loser: impl FnMut(usize, usize) -> Option<usize>,
) {
    let signatures: Vec<u128> = sets
        .iter()
        .map(|set| {
            set.iter().fold(0, |bits, member| bits | 1 << (member.wrapping_mul(0x9E37_79B9) >> 25))
        })
        .collect();
    let mut order: Vec<usize> = (0..sets.len()).collect();
    // The small sets go first, within runs that are near in memory.
    order.chunks_mut(4096).for_each(|run| run.sort_by_key(|&set| sets[set].len()));
    let mut marks = vec![usize::MAX; holders.len()];
    for small in order {
        let Some(&rarest) = sets[small]
            .iter()
            .filter(|_| keep[small])
            .min_by_key(|&&member| holders[member as usize].len())
        else {
            continue;
        };
        sets[small].iter().for_each(|&member| marks[member as usize] = small);
        let mut work = 2 * holders[rarest as usize].len();
        for large in holders[rarest as usize].iter().map(|&large| large as usize) {
            if signatures[small] & !signatures[large] != 0
                || large == small
                || !keep[large]
                || !keep[small]
            {
                continue;
            }
            work += 10 + sets[large].len();
            if sets[large].iter().filter(|&&member| marks[member as usize] == small).count()
                == sets[small].len()
                && let Some(dropped) = loser(small, large)
            {
                keep[dropped] = false;
            }
        }
        if !meter.spend(work) {
            return;
        }
    }
}
