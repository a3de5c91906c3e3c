//! The independent-set search against brute force, finished and stopped at every stage.

use common_core::Budget;
use common_core::internal::{Meter, Rng};
use common_solvers::independent::{CliqueCover, Graph, Search};
use proptest::prelude::*;
use std::collections::HashMap;

/// Plain branching with a memo, on at most 64 vertices.
fn brute_force(masks: &[u64], weights: &[f64], left: u64, memo: &mut HashMap<u64, f64>) -> f64 {
    if left == 0 {
        return 0.0;
    }
    if let Some(&known) = memo.get(&left) {
        return known;
    }
    let vertex = left.trailing_zeros() as usize;
    let rest = left & (left - 1);
    let best = brute_force(masks, weights, rest, memo)
        .max(weights[vertex] + brute_force(masks, weights, rest & !masks[vertex], memo));
    memo.insert(left, best);
    best
}

fn instance(seed: u64, size: usize) -> (Graph, f64) {
    let rng = &mut Rng::with_seed(seed);
    let (geometric, density, kind) =
        (rng.bool(), [2.0, 3.5, 6.0, 12.0][rng.usize(..4)] / size as f64, rng.u8(..5));
    let places: Vec<[f64; 2]> = (0..size).map(|at| [at as f64 / size as f64, rng.f64()]).collect();
    let mut masks = vec![0_u64; size];
    for a in 0..size {
        for b in 0..a {
            let near = (places[a][0] - places[b][0]).hypot(places[a][1] - places[b][1])
                < (density / 2.0).sqrt();
            if if geometric { near } else { rng.f64() < density } {
                masks[a] |= 1 << b;
                masks[b] |= 1 << a;
            }
        }
    }
    let weights: Vec<f64> = (0..size)
        .map(|_| match kind {
            0 | 1 => 1.0,
            2 => f64::from(rng.u8(3..6)),
            3 => 1.0 + rng.f64() / 3.0,
            _ => (30.0 * rng.f64()).exp() * 1e-40,
        })
        .collect();
    let optimum = brute_force(&masks, &weights, u64::MAX >> (64 - size), &mut HashMap::new());
    let neighbors = masks
        .iter()
        .map(|mask| (0..size as u32).filter(move |other| mask >> other & 1 == 1))
        .collect();
    (Graph { neighbors, weights }, optimum)
}

fn check(search: &Search, graph: &Graph, optimum: f64) {
    let best = search.best();
    assert!(best.iter().all(|&a| best.iter().all(|b| !graph.neighbors[a as usize].contains(b))));
    let weight: f64 = best.iter().map(|&vertex| graph.weights[vertex as usize]).sum();
    assert!((weight - search.value()).abs() <= 1e-9 * optimum, "{weight} {}", search.value());
    assert!(search.bound() >= optimum * (1.0 - 1e-9), "{} excludes {optimum}", search.bound());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn finds_and_proves_the_optimum(seed: u64, size in 1..48_usize) {
        let (graph, optimum) = instance(seed, size);
        let meter = &mut Meter::new(&Budget::default().threads(1));
        let mut search = Search::new(graph.clone(), None, meter);
        for units in [0, 1_000, 20_000, 100_000, u64::MAX] {
            meter.part(units, |meter| search.run(meter, |_, _, _| {}));
            check(&search, &graph, optimum);
        }
        prop_assert!(search.is_done() && search.bound() <= search.value() * (1.0 + 1e-9));
    }

    #[test]
    fn decides_either_way(seed: u64, size in 1..48_usize, beyond: bool) {
        let (graph, optimum) = instance(seed, size);
        let wanted = optimum * if beyond { 1.0001 } else { 0.9999 };
        let meter = &mut Meter::new(&Budget::default().threads(1));
        let mut search = Search::new(graph.clone(), Some(wanted), meter);
        search.run(meter, |_, _, _| {});
        check(&search, &graph, optimum);
        prop_assert_eq!((search.value() >= wanted, search.bound() < wanted), (!beyond, beyond));
    }

    #[test]
    fn a_cover_moved_to_another_graph_still_bounds(seed: u64, size in 1..30_usize) {
        let ((first, _), (second, optimum)) = (instance(seed, size), instance(seed ^ 1, size));
        let first = Graph { weights: second.weights.clone(), ..first };
        let meter = &mut Meter::new(&Budget::default().threads(1));
        let mut cover = CliqueCover::new(&first, Rng::with_seed(0));
        cover.tighten(&first, 0.0, meter);
        let mut cover = cover.moved_to(&second, meter);
        cover.tighten(&second, 0.0, meter);
        prop_assert!(cover.bound() >= optimum);
    }
}
