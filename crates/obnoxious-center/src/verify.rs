//! Checks an answer by one plain search from it, on the uncut network.

use crate::ObnoxiousCenter;
use crate::problem::{Place, Site};
use common_core::internal::Dijkstra;
use common_core::{Error, Location};

impl ObnoxiousCenter<'_> {
    /// Checks that `location` is a valid answer, and returns its clearance.
    ///
    /// # Errors
    /// [`Error::Rejected`] names the rule that is broken.
    pub fn verify(&self, location: Location) -> Result<f64, Error> {
        crate::instance::Instance::new(self)?;
        let network = self.network;
        network
            .check_location(0, location)
            .map_err(|_| Error::Rejected("the location is not on the network".into()))?;
        if self.vertices_only
            && ![0.0, network.edge(location.edge()).2].contains(&location.offset())
        {
            return Err(Error::Rejected("the location is not a vertex".into()));
        }
        let mut search = Dijkstra::new(network.vertex_count());
        search.measure_from(network, location, f64::INFINITY);
        let distances = search.labels();
        let weighted = |site: &Site| {
            site.weight
                * match site.place {
                    Place::Vertex(vertex) => distances[vertex],
                    Place::Edge(place) => {
                        let (from, to, length) = network.edge(place.edge());
                        let direct = if place.edge() == location.edge() {
                            (place.offset() - location.offset()).abs()
                        } else {
                            f64::INFINITY
                        };
                        direct
                            .min(distances[from] + place.offset())
                            .min(distances[to] + (length - place.offset()))
                    }
                }
        };
        let least = match self.sites {
            Some(sites) => sites.iter().map(weighted).fold(f64::INFINITY, f64::min),
            None => distances.iter().copied().fold(f64::INFINITY, f64::min),
        };
        if least.is_finite() {
            Ok(least)
        } else {
            Err(Error::Rejected("no site is connected to the location".into()))
        }
    }
}
