//! The reduction of Grigoriev, Hartmann, Lendl and Woeginger, §3.1 and §3.2.

use super::{Edges, vertex_count};

/// For a cubic graph and a spacing a/b in lowest terms with a ≥ 3: a graph of unit edges, and by how
/// much its dispersion number exceeds the cubic graph's independence number.
pub fn gadget(cubic: &Edges, a: usize, b: usize) -> (Edges, usize) {
    // The least positive x and y with b·x − a·y = rest. A cycle needs x ≥ 3 to be simple.
    let solve = |rest: usize, least: usize| {
        (1..)
            .map(|y| (a * y + rest, y))
            .find(|&(sum, _)| sum % b == 0 && sum / b >= least)
            .map_or((0, 0), |(sum, y)| (sum / b, y))
    };
    let parity = 2 - a % 2;
    let ((path, on_path), (cycle, on_cycle)) = (solve((a - parity) / 2, 1), solve(parity, 3));
    let (mut vertices, mut edges) = (vertex_count(cubic) + cubic.len(), Vec::new());
    for (&(u, v), middle) in cubic.iter().zip(vertex_count(cubic)..) {
        for (from, length) in [(u, path), (v, path), (middle, cycle)] {
            let inner = vertices..vertices + length - 1;
            vertices = inner.end;
            edges.extend(std::iter::once(from).chain(inner.clone()).zip(inner.chain([middle])));
        }
    }
    (edges, (2 * on_path + on_cycle) * cubic.len())
}
