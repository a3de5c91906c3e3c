//! [`Method::Matching`](crate::Method::Matching) and [`Method::GreedyPairs`](crate::Method::GreedyPairs).

use super::{check_affordable, proceed};
use crate::objective::heaviest_matching;
use common_core::internal::Meter;
use common_core::{Distances, Error};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// The most items that are handed to the blossom algorithm.
const MAX_KERNEL: usize = 700;

/// A pair, ordered by distance and then by lowest indices.
type Pair = (u64, Reverse<(u32, u32)>);

/// Yields the pairs from the farthest down, leaving out items as they are closed.
struct Pairs<'a> {
    items: &'a dyn Distances,
    open: Vec<bool>,
    /// For each item, an upper bound on its next pair with a later item.
    heap: BinaryHeap<Pair>,
}

impl<'a> Pairs<'a> {
    fn new(items: &'a dyn Distances, method: &str, meter: &mut Meter) -> Result<Self, Error> {
        check_affordable(
            items.costs().row(items.len()) as f64 * items.len() as f64,
            method,
            "auto",
        )?;
        let mut pairs = Self { items, open: vec![true; items.len()], heap: BinaryHeap::new() };
        (0..items.len() as u32)
            .try_for_each(|item| pairs.queue(item, (u64::MAX, Reverse((0, 0))), meter))?;
        Ok(pairs)
    }

    /// Queues an item's best pair below `ceiling`.
    fn queue(&mut self, item: u32, ceiling: Pair, meter: &mut Meter) -> Result<(), Error> {
        let (later, mut row): (Vec<u32>, _) = (
            (item + 1..self.open.len() as u32).filter(|&other| self.open[other as usize]).collect(),
            Vec::new(),
        );
        self.items.row(item as usize, &later, &mut row);
        self.heap.extend(
            later
                .iter()
                .zip(row)
                .map(|(&other, distance)| (distance.to_bits(), Reverse((item, other))))
                .filter(|&pair| pair < ceiling)
                .max(),
        );
        proceed(meter, self.items.costs().row(later.len()) + 3 * later.len())
    }

    fn next(&mut self, meter: &mut Meter) -> Result<Option<(usize, usize, f64)>, Error> {
        while let Some(pair @ (bits, Reverse((a, b)))) = self.heap.pop() {
            if self.open[a as usize] {
                self.queue(a, pair, meter)?;
                if self.open[b as usize] {
                    return Ok(Some((a as usize, b as usize, f64::from_bits(bits))));
                }
            }
        }
        Ok(None)
    }
}

/// For odd k, adds the first item that is not chosen.
fn completed(mut set: Vec<usize>, k: usize) -> Vec<usize> {
    set.extend((0..).find(|item| !set.contains(item)).filter(|_| set.len() < k));
    set
}

pub(crate) fn greedy_pairs(
    items: &dyn Distances,
    k: usize,
    meter: &mut Meter,
) -> Result<Vec<usize>, Error> {
    let (mut pairs, mut set) = (Pairs::new(items, "greedy-pairs", meter)?, Vec::new());
    while set.len() + 1 < k
        && let Some((a, b, _)) = pairs.next(meter)?
    {
        (pairs.open[a], pairs.open[b]) = (false, false);
        set.extend([a, b]);
    }
    Ok(completed(set, k))
}

/// With m pairs wanted, the other m − 1 hold 2m − 2 items. So an item never needs more than its best
/// 2m − 1 pairs, and once 2m − 1 disjoint pairs have been seen, no lighter pair is needed at all.
pub(crate) fn matching(
    items: &dyn Distances,
    k: usize,
    meter: &mut Meter,
) -> Result<Vec<usize>, Error> {
    let (wanted, mut pairs) = (k / 2, Pairs::new(items, "matching", meter)?);
    let (mut numbers, mut kernel, mut edges, mut disjoint) =
        (HashMap::new(), Vec::<(usize, usize, bool)>::new(), Vec::new(), 0);
    while disjoint + 1 < 2 * wanted
        && let Some((a, b, distance)) = pairs.next(meter)?
    {
        let [a, b] = [a, b].map(|item| {
            *numbers.entry(item).or_insert_with(|| {
                kernel.push((item, 0, false));
                kernel.len() - 1
            })
        });
        let fresh = !kernel[a].2 && !kernel[b].2;
        disjoint += usize::from(fresh);
        for end in [a, b] {
            let (item, degree, matched) = &mut kernel[end];
            (*degree, *matched) = (*degree + 1, *matched || fresh);
            pairs.open[*item] = *degree + 1 < 2 * wanted;
        }
        edges.push((a, b, distance));
        if kernel.len() > MAX_KERNEL {
            return Err(Error::Unsuitable(format!(
                "`matching` would need a matching on over {MAX_KERNEL} items for this k; `greedy-pairs` fits it"
            )));
        }
    }
    // Spare vertices absorb all but 2m items, so a perfect matching has exactly m true pairs.
    let size = kernel.len();
    proceed(meter, 20 * size.pow(3))?;
    edges.extend(
        (size..2 * size - 2 * wanted)
            .flat_map(|spare| (0..size).map(move |item| (item, spare, 0.0))),
    );
    let chosen = heaviest_matching(&edges, true).into_iter().filter(|pair| pair.1 < size);
    Ok(completed(chosen.flat_map(|(a, b)| [kernel[a].0, kernel[b].0]).collect(), k))
}
