//! The papers' reductions and worst cases behave as their lemmas say.

use common_core::{Budget, Network, Status};
use dispersion_graph::{Packing, Spacing};
use dispersion_metric::{Dispersion, Method, Objective};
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

#[test]
fn the_capacitated_cover_tracks_the_vertex_cover() {
    let path = (vec![[0, 0], [1, 0], [2, 0]], vec![vec![[0, 0], [1, 0]], vec![[1, 0], [2, 0]]], 1);
    let triangle = (
        vec![[0, 0], [1, 0], [0, 1]],
        vec![vec![[0, 0], [1, 0]], vec![[0, 0], [0, 1]], vec![[1, 0], [1, 1], [0, 1]]],
        2,
    );
    let star = (
        vec![[0, 0], [1, 0], [0, 2], [-3, 0]],
        vec![
            vec![[0, 0], [1, 0]],
            vec![[0, 0], [0, 1], [0, 2]],
            vec![[0, 0], [-1, 0], [-2, 0], [-3, 0]],
        ],
        1,
    );
    for (vertices, routes, vertex_cover) in [path, triangle, star] {
        let (points, offset) = gadgets::cover::gadget(&vertices, &routes);
        let values: Vec<f64> = points.as_flattened().iter().map(|&x| x.into()).collect();
        let solution =
            disk_cover::Cover::new(&common_core::Points::new(&values, 2).unwrap(), 100.0)
                .capacity(3.0)
                .solve(&Budget::default())
                .unwrap();
        assert_eq!(
            (solution.value() as usize, solution.status()),
            (offset + vertex_cover, Status::Optimal)
        );
    }
}

#[test]
fn swaps_of_up_to_seven_are_stuck_on_the_petersen_graph() {
    let (pairs, demands) = gadgets::cover::swap_trap(&gadgets::cover::petersen());
    let cover = disk_cover::Cover::from_table(60, 40, &pairs, 1.0).demands(&demands).capacity(4.0);
    let swapped = cover
        .clone()
        .method(disk_cover::Method::Swap)
        .swap_size(7)
        .solve(&Budget::default())
        .unwrap();
    assert_eq!((swapped.value(), swapped.guarantee()), (30.0, None));
    assert_eq!(cover.solve(&Budget::default()).unwrap().value(), 25.0);
}

fn select(
    instance: &gadgets::select::Instance,
    k: usize,
    objective: Objective,
    method: Method,
) -> f64 {
    let items =
        common_core::FromFn::new(instance.0, &instance.1).assume(common_core::Triangle::Holds);
    Dispersion::new(&items, k)
        .objective(objective)
        .method(method)
        .solve(&Budget::default())
        .unwrap()
        .value()
}

#[test]
fn greedy_meets_its_lower_bounds() {
    let ratio = |instance, objective| {
        select(instance, 4, objective, Method::Exact)
            / select(instance, 4, objective, Method::Greedy)
    };
    let (kinds, blocks) = (gadgets::select::two_kinds(4), gadgets::select::two_blocks(4, 3000.0));
    for objective in [
        Objective::MaxMin,
        Objective::MaxSum,
        Objective::RemoteStar,
        Objective::RemoteTree,
        Objective::RemoteCycle,
        Objective::RemoteMatching,
    ] {
        assert_eq!(ratio(&kinds, objective), 2.0);
    }
    assert!(
        ratio(&blocks, Objective::RemotePseudoforest) > 500.0
            && ratio(&blocks, Objective::RemoteMatching) > 500.0
    );
}

#[test]
fn prefix_stays_bounded_while_the_optimum_grows() {
    for t in 1..=3 {
        let (instance, k) = (gadgets::select::levels(t), (4_usize.pow(t + 1) - 1) / 3);
        let items = common_core::FromFn::new(instance.0, &instance.1);
        let one_of_each: Vec<usize> = (0..k).map(|block| block << t).collect();
        assert!(
            Dispersion::new(&items, k)
                .objective(Objective::RemotePseudoforest)
                .verify(&one_of_each)
                .unwrap()
                >= f64::from(t + 1)
        );
        assert!(select(&instance, k, Objective::RemotePseudoforest, Method::Prefix) <= 10.0);
    }
}

#[test]
fn the_nearest_sum_decides_independent_set() {
    for graph in cubic_graphs().into_iter().chain([gadgets::cover::petersen()]) {
        let (most, instance) = (independence_number(&graph), gadgets::select::from_graph(graph));
        for k in 3..=instance.0.min(5) {
            assert_eq!(
                select(&instance, k, Objective::NearestSum, Method::Exact) == 4.0,
                k <= most
            );
        }
    }
}
