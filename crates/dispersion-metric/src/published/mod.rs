//! The published approximation algorithms, other than GREEDY.

mod nearest;
mod pairs;
mod prefix;

pub(crate) use nearest::greedy_nearest;
pub use nearest::{Growing, each_seed};
pub(crate) use pairs::{greedy_pairs, matching};
pub(crate) use prefix::prefix;

use common_core::Error;
use common_core::internal::Meter;

/// Refuses `work` of over an hour, naming what to use `instead`.
pub fn check_affordable(work: f64, what: &str, instead: &str) -> Result<(), Error> {
    let hours = work / 3.6e12;
    if hours > 1.0 {
        return Err(Error::Unsuitable(format!(
            "`{what}` would take roughly {hours:.0e} hours on input of this size; `{instead}` fits it"
        )));
    }
    Ok(())
}

/// Counts work towards a method's only answer: a time limit does not stop that, but cancelling does,
/// and so does the end of an allowance that `auto` has set for it.
fn proceed(meter: &mut Meter, work: usize) -> Result<(), Error> {
    if meter.spend(work) || !meter.is_part() {
        meter.check_cancelled()
    } else {
        Err(Error::Cancelled)
    }
}
