//! Keep as many points as possible with no two closer than a spacing, and know how many more could
//! at best have been kept.
//!
//! ```
//! use dispersion_geom::{Budget, Points, Status, Thinning};
//!
//! // Taking the first point would rule out both of the others.
//! let points = Points::new(&[1.0, 0.0, 2.0], 1)?;
//! let solution = Thinning::new(&points, 1.5).solve(&Budget::default())?;
//! assert_eq!(solution.selected(), [1, 2]);
//! assert_eq!(solution.status(), Status::Optimal);
//! # Ok::<(), dispersion_geom::Error>(())
//! ```

mod thin;

pub use common_core::{
    Bits, Budget, Coordinate, Distances, Error, FromFn, Globe, Matrix, Metric, Points, Progress,
    Solution, Status, Triangle,
};
pub use thin::{Kept, Thinning, ThinningMethod};
