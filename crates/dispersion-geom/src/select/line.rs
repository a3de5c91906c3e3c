//! [`GeometricMethod::Line`](crate::GeometricMethod::Line).

use super::position::Line;
use common_core::Error;
use common_core::internal::Meter;
use dispersion_metric::internal::{Found, NearestSum};

pub(super) fn solve(sum: &NearestSum, Line(points): &Line, meter: &Meter) -> Result<Found, Error> {
    let (k, c) = (sum.k, sum.neighbors);
    let take = |threshold: f64| {
        let mut taken = points[..c].to_vec();
        for &point in &points[c..] {
            if point.0 - taken[taken.len() - c].0 >= threshold {
                taken.push(point);
                if taken.len() == k {
                    return Some(taken);
                }
            }
        }
        None
    };
    // Positive numbers are in the order of their bits, so bisection ends on the exact threshold.
    let (mut low, mut high, mut best) = (0, f64::INFINITY.to_bits(), points[..k].to_vec());
    while low + 1 < high {
        meter.check_cancelled()?;
        let middle = low.midpoint(high);
        match take(f64::from_bits(middle)) {
            Some(taken) => {
                (low, best) = (
                    taken
                        .windows(c + 1)
                        .map(|run| run[c].0 - run[0].0)
                        .fold(f64::INFINITY, f64::min)
                        .to_bits(),
                    taken,
                )
            }
            None => high = middle,
        }
    }
    let value = best
        .windows(c + 1)
        .map(|run| run.windows(2).map(|pair| sum.items.distance(pair[0].1, pair[1].1)).sum())
        .fold(f64::INFINITY, f64::min);
    Ok(Found {
        set: best.into_iter().map(|point| point.1).collect(),
        value: Some(value),
        bound: Some(value),
    })
}
