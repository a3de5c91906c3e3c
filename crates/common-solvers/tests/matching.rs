//! Matching against petgraph's, the Gallai–Edmonds sets against their definition, and flows against
//! every cut.

use common_core::internal::{Csr, Rng};
use common_solvers::flow::maximum_flow;
use common_solvers::matching::{Class, UNMATCHED, maximum_matching};
use proptest::prelude::*;

fn size_without(edges: &[(u32, u32)], gone: u32) -> usize {
    let kept = edges.iter().filter(|&&(a, b)| a != gone && b != gone && a != b);
    petgraph::algo::maximum_matching(&petgraph::graph::UnGraph::<(), ()>::from_edges(kept)).len()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn matchings(seed: u64, size in 1..70_u32, density in 5..25_u32) {
        let rng = &mut Rng::with_seed(seed);
        let edges: Vec<_> = (0..size * density / 10).map(|_| (rng.u32(..size), rng.u32(..size))).collect();
        let neighbors = Csr::grouped(size as usize, edges.iter().flat_map(|&(a, b)| [(a as usize, b), (b as usize, a)]));
        // A poor start leaves the blossom search more to do.
        let mut start = vec![UNMATCHED; size as usize];
        for &(a, b) in edges.iter().filter(|(a, b)| a != b) {
            if start[a as usize] == UNMATCHED && start[b as usize] == UNMATCHED {
                (start[a as usize], start[b as usize]) = (b, a);
            }
        }
        let (found, best) = (maximum_matching(&neighbors, start), size_without(&edges, size));
        prop_assert_eq!(found.mates.iter().filter(|&&mate| mate != UNMATCHED).count(), 2 * best);
        for (vertex, &mate) in found.mates.iter().enumerate() {
            prop_assert!(mate == UNMATCHED || found.mates[mate as usize] as usize == vertex && neighbors[vertex].contains(&mate));
            let beside = neighbors[vertex].iter().any(|&other| found.classes[other as usize] == Class::Missable);
            let class = if size_without(&edges, vertex as u32) == best { Class::Missable } else if beside { Class::Barrier } else { Class::Rest };
            prop_assert_eq!(found.classes[vertex], class);
        }
    }

    #[test]
    fn flows(arcs in prop::collection::vec((0..7_u32, 0..7_u32, 0..9_u64), 0..25)) {
        let cut = |side: &dyn Fn(u32) -> bool| arcs.iter().filter(|&&(a, b, _)| side(a) && !side(b)).map(|arc| arc.2).sum::<u64>();
        let flow = maximum_flow(7, &arcs, 0, 6);
        prop_assert_eq!(Some(flow.value), (0..32).map(|set| cut(&|node| (2 * set + 1) >> node & 1 == 1)).min());
        prop_assert_eq!(flow.value, cut(&|node| flow.source_side[node as usize]));
    }
}
