//! Figure 1 of Cabello and Rote, on any covering test.

use crate::covering::Covering;
use crate::edge::EdgeSolver;
use crate::instance::{Instance, Label};
use crate::newton::TIE;
use crate::problem::Outcome;
use common_core::internal::Meter;

/// Finds the site that reaches farthest past each vertex at a threshold.
pub(crate) trait CoveringTest {
    fn labels_at(&mut self, threshold: f64) -> &[Label];
}

impl CoveringTest for Covering<'_> {
    fn labels_at(&mut self, threshold: f64) -> &[Label] {
        self.run_at(threshold, None)
    }
}

pub(crate) fn with_dijkstra(
    instance: &Instance,
    solver: &mut EdgeSolver,
    meter: &mut Meter,
) -> Outcome {
    solve(instance, &mut Covering::new(instance), solver, meter)
}

pub(crate) fn solve(
    instance: &Instance,
    test: &mut impl CoveringTest,
    solver: &mut EdgeSolver,
    meter: &mut Meter,
) -> Outcome {
    let (mut open, mut rng) = (instance.targets.clone(), meter.rng(0));
    let (mut best, mut value, mut tests) = (0, -1.0, 0);
    loop {
        let drawn = open.swap_remove(rng.usize(..open.len())) as usize;
        let optimum = solver.optimum(drawn, f64::INFINITY);
        if optimum > value {
            (best, value) = (drawn, optimum);
        }
        let labels = test.labels_at(value);
        tests += 1;
        open.retain(|&target| instance.bound(target as usize, labels) > value * (1.0 + TIE));
        let bound = open
            .iter()
            .map(|&target| instance.bound(target as usize, labels))
            .fold(value, f64::max);
        meter.report(value, bound);
        if open.is_empty() || !meter.running() {
            return Outcome { target: best, bound, tests };
        }
    }
}
