//! Lengths and their units.

use farflung_io::data::Data;

/// The unit in which an input's distances come out.
#[derive(Default)]
pub(crate) struct Unit {
    pub(crate) name: String,
}

pub(crate) fn unit_of(data: &Data, metric: Option<&str>) -> Unit {
    if data.metric_name(metric) == "haversine" {
        Unit { name: "m".into() }
    } else {
        Unit::default()
    }
}
