//! Choose the k items that are farthest apart, under any distance, with a proven bound on the best
//! possible choice.
//!
//! ```
//! use dispersion_metric::{Budget, Dispersion, Points};
//!
//! // Five shops along a street; open the three that are farthest from each other.
//! let points = Points::new(&[0.0, 1.0, 4.0, 9.0, 10.0], 1)?;
//! let solution = Dispersion::new(&points, 3).solve(&Budget::default())?;
//! assert_eq!((solution.value(), solution.bound()), (4.0, 4.0));
//! # Ok::<(), dispersion_metric::Error>(())
//! ```

mod conflicts;
mod greedy;
mod max_min;
mod problem;
mod verify;

pub use common_core::{
    Bits, Budget, Coordinate, Distances, Error, FromFn, Globe, Location, Matrix, Metric, Network,
    Points, Progress, ShortestPaths, Solution, Status, Triangle, Tsplib, TsplibRule,
};
pub use problem::{Dispersion, Method, Selection};

/// Shared with `dispersion-geom`, which pins this crate's version. Not a stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::conflicts::{Cells, sweep_order};
    pub use crate::max_min::{Decider, Fixed, Verdict};
}
