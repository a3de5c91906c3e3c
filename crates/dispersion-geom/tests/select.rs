//! The methods for lines, the plane and convex position against brute force.

use common_core::internal::{Rng, meets};
use dispersion_geom::GeometricMethod::*;
use dispersion_geom::*;
use itertools::Itertools;
use proptest::prelude::*;

fn problem<'a>(points: &'a Points, k: usize, c: usize) -> Dispersion<'a> {
    Dispersion::new(points, k).objective(Objective::NearestSum).neighbors(c)
}

/// Each method keeps its ratio, and returns the ratio that it reached.
fn check(values: &[f64], k: usize, c: usize, methods: &[GeometricMethod]) -> f64 {
    let points = Points::new(values, 2).unwrap();
    let problem = problem(&points, k, c);
    let optimum = (0..points.len())
        .combinations(k)
        .map(|set| problem.verify(&set).unwrap())
        .fold(0.0, f64::max);
    let ratio = |&method: &GeometricMethod| {
        let solution =
            Geometric::new(problem.clone()).method(method).solve(&Budget::default()).unwrap();
        assert!(
            meets(solution.value(), problem.verify(solution.selected()).unwrap())
                && solution.bound() >= optimum * (1.0 - 1e-9),
            "{values:?} {optimum} {solution:?}"
        );
        assert!(
            method == ConvexFramework
                || solution.value() * solution.guarantee().unwrap() >= optimum * (1.0 - 1e-9),
            "{values:?} {optimum} {solution:?}"
        );
        optimum / solution.value()
    };
    methods.iter().map(ratio).fold(1.0, f64::max)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn lines(places in prop::collection::vec(0..25_u8, 4..10), k in 3..7_usize, c in 1..3_usize, slope in -2..3_i8) {
        let values = places.iter().flat_map(|&at| [f64::from(at) * f64::from(slope), f64::from(at)]).collect_vec();
        check(&values, k.min(places.len()), c, &[Auto, Line, Framework]);
    }

    #[test]
    fn the_plane(values in prop::collection::vec((0..9_u8).prop_map(f64::from), 18), k in 3..7_usize, c in 1..3_usize) {
        check(&values, k, c, &[Framework]);
    }

    /// Cocircular points, a parabola, and the sides of a square and of a triangle, with repeats.
    #[test]
    fn convex_position(seed: u64, count in 4..12_usize, k in 2..8_usize, shape in 0..4_usize) {
        let rng = &mut Rng::with_seed(seed);
        let on_shape = |&(x, y): &(i32, i32)| [x * x + y * y == 325, 4 * (y + 18) == x * x, x.abs().max(y.abs()) == 3, x >= 0 && y <= 0 && x - y <= 6 && x * y * (x - y - 6) == 0][shape];
        let places = (-18..=18).cartesian_product(-18..=18).filter(on_shape).collect_vec();
        let values = (0..count).flat_map(|_| <[i32; 2]>::from(places[rng.usize(..places.len())]).map(f64::from)).collect_vec();
        check(&values, k.min(count), 1, &[Auto, Convex, ConvexFramework]);
        check(&values, 4, 1, &[ConvexFour]);
    }
}

#[test]
fn the_cases_that_the_printed_algorithms_miss() {
    check(
        &[0.0, 0.0, 2.0, 0.0, 16.0, 1.0, 29.0, 2.0, 5.0, 12.0, 2.0, 13.0],
        4,
        1,
        &[ConvexFour, Convex],
    );
    assert!(
        check(
            &[0.0, 2.0, 3.0, 1.0, 7.0, 0.0, 13.0, 12.0, 10.0, 13.0, 6.0, 14.0],
            4,
            1,
            &[ConvexFramework]
        ) > 2.3
    );
    check(&[0.0, 0.0, 1.0, 0.0, 2.0, 0.0, 3.0, 0.0, 4.0, 0.0], 4, 2, &[Framework]);
    check(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0], 4, 2, &[Framework]);
}

#[test]
fn a_point_inside_is_not_convex_position() {
    let points = Points::new(&[0.0, 0.0, 4.0, 0.0, 2.0, 3.0, 2.0, 1.0], 2).unwrap();
    for method in [Convex, ConvexFour, ConvexFramework, Line] {
        assert!(matches!(
            Geometric::new(Dispersion::new(&points, 4)).method(method).solve(&Budget::default()),
            Err(Error::Unsuitable(_))
        ));
    }
}
