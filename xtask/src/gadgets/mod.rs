//! The papers' hardness reductions and worst cases, as test material.

pub mod cover;
pub mod pack;
pub mod select;

use itertools::Itertools;

/// A small graph, as its edges.
pub type Edges = Vec<(usize, usize)>;

pub fn vertex_count(edges: &Edges) -> usize {
    edges.iter().map(|&(a, b)| a.max(b) + 1).max().unwrap_or(0)
}

/// The size of a largest independent set, by trying every set.
pub fn independence_number(edges: &Edges) -> usize {
    let independent =
        |set: &Vec<usize>| !edges.iter().any(|(a, b)| set.contains(a) && set.contains(b));
    (0..vertex_count(edges)).powerset().filter(independent).map(|set| set.len()).max().unwrap_or(0)
}

/// K₄, K₃,₃ and the triangular prism.
pub fn cubic_graphs() -> [Edges; 3] {
    let prism =
        (0..3).flat_map(|at| [(at, (at + 1) % 3), (at + 3, (at + 1) % 3 + 3), (at, at + 3)]);
    [
        (0..4).tuple_combinations().collect(),
        (0..3).cartesian_product(3..6).collect(),
        prism.collect(),
    ]
}
