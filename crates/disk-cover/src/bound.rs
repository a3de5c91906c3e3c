//! Lower bounds that need no iteration.

use crate::instance::Instance;

/// The sum of [`connected`] over the components.
pub(crate) fn quick(instance: &Instance) -> usize {
    let wanting: Vec<bool> = instance.demands.iter().map(|&demand| demand > 0).collect();
    instance.components(&wanting, &vec![true; instance.sites()]).iter().map(connected).sum()
}

/// The forced sites, and the larger of two counts of others: the largest capacities that make up the
/// rest of the demand, and the sites needed by points that share no site with each other or with a
/// forced one.
pub(crate) fn connected(instance: &Instance) -> usize {
    let forced = instance.forced_sites().map(|site| instance.capacities[site as usize]);
    let mut missing = forced.fold(instance.demands.iter().sum::<u64>(), u64::saturating_sub);
    let mut capacities: Vec<u64> = (0..instance.sites())
        .filter(|&site| !instance.forced[site])
        .map(|site| instance.capacities[site])
        .collect();
    capacities.sort_unstable();
    let by_capacity = capacities.iter().rev().take_while(|&&capacity| {
        let short = missing > 0;
        missing = missing.saturating_sub(capacity);
        short
    });

    let (mut used, mut order): (_, Vec<&[u32]>) =
        (instance.forced.clone(), instance.sites_of.iter().collect());
    order.sort_by_key(|sites| sites.len());
    let apart = order.into_iter().filter(|sites| {
        let alone = !sites.iter().any(|&site| used[site as usize]);
        sites.iter().filter(|_| alone).for_each(|&site| used[site as usize] = true);
        alone
    });
    instance.forced_sites().count() + by_capacity.count().max(apart.count())
}
