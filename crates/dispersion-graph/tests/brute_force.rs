//! Every method against a plain search over the 1/(2b) grid, on small graphs with loops, parallel
//! edges and several components.

use common_core::internal::{Rng, meets};
use dispersion_graph::*;
use proptest::prelude::*;

type Edges = Vec<(usize, usize, usize)>;

fn largest_set(near: &[u128], open: u128, size: usize, best: &mut usize) {
    *best = size.max(*best);
    let members = |set: u128| (0..128).filter(move |at| set >> at & 1 == 1);
    let (mut rest, mut cliques) = (open, 0);
    while rest != 0 {
        let mut fitting = rest;
        while fitting != 0 {
            let next = fitting.trailing_zeros() as usize;
            rest &= !(1 << next);
            fitting &= near[next] & !(1 << next);
        }
        cliques += 1;
    }
    // A largest set holds a vertex or one of its neighbours.
    if size + cliques > *best
        && let Some(pivot) = members(open).min_by_key(|&at| (near[at] & open).count_ones())
    {
        let mut open = open;
        for at in members(near[pivot] & open) {
            largest_set(near, open & !near[at], size + 1, best);
            open &= !(1 << at);
        }
    }
}

/// `None` if the grid has over 128 points.
fn optimum(vertices: usize, edges: &Edges, a: usize, b: usize) -> Option<usize> {
    let (mut count, mut steps) = (vertices, Vec::new());
    for &(from, to, length) in edges {
        let inner = count..count + (2 * b * length).max(1) - 1;
        count = inner.end;
        steps.extend(
            std::iter::once(from)
                .chain(inner.clone())
                .zip(inner.chain([to]))
                .map(|(u, v)| (u, v, length.min(1))),
        );
    }
    (count <= 128).then_some(())?;
    let mut near: Vec<u128> = (0..count).map(|at| 1 << at).collect();
    for round in 0..2 * a {
        let old = near.clone();
        let free = (0..vertices).flat_map(|_| steps.iter().filter(|step| step.2 == 0));
        for &(u, v, _) in steps.iter().filter(|_| round > 0) {
            near[u] |= old[v];
            near[v] |= old[u];
        }
        free.for_each(|&(u, v, _)| [near[u], near[v]] = [near[u] | near[v]; 2]);
    }
    let mut best = 0;
    largest_set(
        &near,
        steps.iter().fold(0, |open, &(u, v, _)| open | 1 << u | 1 << v),
        0,
        &mut best,
    );
    Some(best)
}

fn graph(rng: &mut Rng) -> (usize, Edges) {
    let (vertices, lengths, simple) =
        (rng.usize(2..8), [1..2, 1..2, 1..4, 0..3][rng.usize(..4)].clone(), rng.bool());
    let mut edges: Edges = vec![(0, 1, 1)];
    for _ in 0..rng.usize(..9) {
        let (from, to) = (rng.usize(..vertices), rng.usize(..vertices));
        if !simple
            || from != to
                && !edges.iter().any(|&(u, v, _)| (u, v) == (from, to) || (v, u) == (from, to))
        {
            edges.push((from, to, rng.usize(lengths.clone())));
        }
    }
    (vertices, edges)
}

fn network(vertices: usize, edges: &Edges, scale: f64) -> Network {
    Network::new(
        vertices,
        edges.iter().map(|&(from, to, length)| (from, to, length as f64 * scale)),
    )
    .unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_method_is_valid_and_bounded(seed: u64, a in 1..8_usize, b in 1..6_usize) {
        let (vertices, edges) = graph(&mut Rng::with_seed(seed));
        let Some(optimum) = optimum(vertices, &edges, a, b).filter(|_| edges.iter().map(|edge| edge.2).sum::<usize>() * b <= 16 * a) else { return Ok(()) };
        // The second scale makes the lengths real, and leaves the optimum as it is.
        for (scale, spacing) in [(1.0, Spacing::fraction(a as u64, b as u64)), (0.37, Spacing::new(0.37 * a as f64 / b as f64))] {
            let (network, spacing) = (network(vertices, &edges, scale), spacing.unwrap());
            for (method, effort) in [(Method::Auto, 0.0), (Method::Auto, 0.005), (Method::Greedy, 1.0), (Method::Tree, 1.0), (Method::Matching, 1.0)] {
                let problem = Packing::new(&network, spacing).method(method);
                let solution = match problem.solve(&Budget::default().effort(effort).threads(1)) {
                    Err(Error::Unsuitable(_)) if matches!(method, Method::Tree | Method::Matching) => continue,
                    other => other.unwrap(),
                };
                prop_assert_eq!(problem.verify(solution.locations()), Ok(solution.value()), "{:?} {:?}", edges, solution);
                prop_assert!(solution.value() <= optimum as f64 && optimum as f64 <= solution.bound(), "{edges:?} {optimum} {solution:?}");
                let exact = scale == 1.0 && effort == 0.005 && edges.iter().all(|edge| edge.2 > 0);
                prop_assert!(solution.status() == Status::Optimal || !exact && solution.guarantee().is_none(), "{edges:?} {solution:?}");
                let recovered = Certificate::of(&network, solution.locations()).unwrap().positions(&network, spacing).unwrap();
                prop_assert_eq!(recovered.map(|points| problem.verify(&points)), Some(Ok(solution.value())));
            }
        }
    }

    #[test]
    fn an_accepted_certificate_is_a_packing(seed: u64, a in 1..6_u64, b in 1..4_u64) {
        let rng = &mut Rng::with_seed(seed);
        let (vertices, edges) = graph(rng);
        let (network, spacing) = (network(vertices, &edges, 1.0), Spacing::fraction(a, b).unwrap());
        let inside: Vec<usize> = edges.iter().map(|_| rng.usize(..4) / 2).collect();
        if let Some(points) = Certificate::new(&[0], &inside).positions(&network, spacing).unwrap() {
            prop_assert_eq!(Packing::new(&network, spacing).verify(&points), Ok(1.0 + inside.iter().sum::<usize>() as f64));
        }
    }

    /// Against the grid at every spacing that it can afford, which also checks the rounding of
    /// spacings to small denominators.
    #[test]
    fn the_best_spacing_for_a_count(seed: u64, k in 1..5_usize) {
        let (vertices, edges) = graph(&mut Rng::with_seed(seed));
        for scale in [1.0, 0.37] {
            let network = network(vertices, &edges, scale);
            let problem = Packing::with_count(&network, k);
            let solution = problem.solve(&Budget::default().effort(0.01).threads(1)).unwrap();
            prop_assert!(meets(problem.verify(solution.locations()).unwrap(), solution.value()));
            for (a, b) in [(1, 1), (3, 2), (2, 1), (7, 3), (5, 2), (3, 1), (4, 3), (7, 2), (4, 1), (7, 5)] {
                let spacing = scale * a as f64 / b as f64;
                match optimum(vertices, &edges, a, b) {
                    Some(count) if count >= k => prop_assert!(solution.bound() >= spacing * (1.0 - 1e-9), "{edges:?} {solution:?}"),
                    Some(_) => prop_assert!(solution.value() < spacing),
                    None => {}
                }
            }
        }
    }
}

#[test]
fn the_cases_that_the_printed_lemmas_miss() {
    let count = |edges: &[(usize, usize)], spacing: &str| {
        let network = Network::new(3, edges.iter().map(|&(from, to)| (from, to, 1.0))).unwrap();
        let solution =
            Packing::new(&network, spacing.parse().unwrap()).solve(&Budget::default()).unwrap();
        assert_eq!(solution.status(), Status::Optimal);
        solution.value()
    };
    let triangle = [(0, 1), (1, 2), (2, 0)];
    assert_eq!(
        [count(&[(0, 0)], "2"), count(&[(0, 0)], "2/3"), count(&[(0, 1), (0, 1)], "3/4")],
        [1.0, 1.0, 2.0]
    );
    assert_eq!(
        [count(&triangle, "7/2"), count(&triangle, "7/9"), count(&triangle, "4/5")],
        [1.0, 3.0, 3.0]
    );
    // A decimal is the fraction that was typed, however close to a simpler one.
    assert_eq!(
        [
            count(&triangle, "0.6"),
            count(&triangle, "0.6000001"),
            count(&[(0, 1), (1, 2)], "0.6667")
        ],
        [5.0, 4.0, 3.0]
    );
}
