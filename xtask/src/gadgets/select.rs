//! Worst cases from Chandra and Halldórsson, and the W\[1\] reduction of Mishra's thesis. Each is a
//! number of items and their distance.

use super::{Edges, vertex_count};

pub type Instance = (usize, Box<dyn Fn(usize, usize) -> f64 + Sync>);

/// Proposition 2.1: k items that are 1 from everything, and then k that are 2 apart. GREEDY takes
/// only the first kind, and misses any optimum by a factor 2.
pub fn two_kinds(k: usize) -> Instance {
    (2 * k, Box::new(move |a, b| if a.min(b) >= k { 2.0 } else { 1.0 }))
}

/// Proposition 2.3: two tight blocks far apart. GREEDY takes both items of the first, so that every
/// item has a close neighbour; the optimum takes one.
pub fn two_blocks(k: usize, far: f64) -> Instance {
    (
        k + 2,
        Box::new(move |a, b| {
            if (a < 2) != (b < 2) {
                far
            } else if a < 2 {
                2.0
            } else {
                1.0
            }
        }),
    )
}

/// Theorem 3.2: level i has 4ⁱ blocks of 2ᵗ items each, for i up to t. One item from each block makes
/// a pseudoforest of at least t + 1, and PREFIX's stays below 10.
pub fn levels(t: u32) -> Instance {
    let blocks = (4_usize.pow(t + 1) - 1) / 3;
    let level = move |item: usize| (3 * (item >> t) + 1).ilog(4);
    let depth = move |a: usize, b: usize| {
        if a >> t == b >> t { level(a) + t - (a ^ b).ilog2() } else { level(a).min(level(b)) }
    };
    (blocks << t, Box::new(move |a, b| 0.25_f64.powi(depth(a, b) as i32)))
}

/// Theorem 5.2.1: k items have the nearest sum 2c exactly if the graph has k independent vertices.
pub fn from_graph(edges: Edges) -> Instance {
    (
        vertex_count(&edges),
        Box::new(
            move |a, b| if edges.contains(&(a, b)) || edges.contains(&(b, a)) { 1.0 } else { 2.0 },
        ),
    )
}
