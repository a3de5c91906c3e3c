//! The papers' reductions and worst cases behave as their lemmas say.

use common_core::{Budget, Network, Status};
use dispersion_graph::{Packing, Spacing};
use xtask::gadgets::{self, cubic_graphs, independence_number, vertex_count};

#[test]
fn the_dispersion_number_tracks_the_independence_number() {
    for cubic in cubic_graphs() {
        for (a, b) in [(3, 1), (3, 2), (4, 1), (4, 3), (5, 2), (3, 4)] {
            let (edges, offset) = gadgets::pack::gadget(&cubic, a, b);
            let network =
                Network::new(vertex_count(&edges), edges.iter().map(|&(from, to)| (from, to, 1.0)))
                    .unwrap();
            let solution = Packing::new(&network, Spacing::fraction(a as u64, b as u64).unwrap())
                .solve(&Budget::default())
                .unwrap();
            assert_eq!(
                (solution.value() as usize, solution.status()),
                (offset + independence_number(&cubic), Status::Optimal),
                "{a}/{b}"
            );
        }
    }
}
