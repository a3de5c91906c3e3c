//! Checks an answer with plain code that shares no index with the solver.

use super::Thinning;
use common_core::Error;
use common_core::internal::{check_indices, join_safely};
use std::collections::HashSet;

impl Thinning<'_> {
    /// Checks that `selected` is a valid answer, and returns its value.
    ///
    /// Items are sorted by their distance from the first, and in a metric only those at nearly the
    /// same distance are compared: about k√k distances for k points in the plane, and at worst k².
    ///
    /// # Errors
    /// [`Error::Rejected`] names the rule that is broken.
    pub fn verify(&self, selected: &[usize]) -> Result<f64, Error> {
        self.check()?;
        check_indices(selected, self.items.len(), "item")
            .map_err(|error| Error::Rejected(error.to_string()))?;
        let kept: HashSet<&usize> = selected.iter().collect();
        if let Some(missing) = self.fixed.iter().find(|item| !kept.contains(item)) {
            return Err(Error::Rejected(format!("fixed item {missing} is not kept")));
        }
        let mut rings: Vec<(f64, u32)> = selected
            .iter()
            .map(|&item| (self.items.distance(selected[0], item), item as u32))
            .collect();
        rings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (items, mut row): (Vec<u32>, _) =
            (rings.iter().map(|ring| ring.1).collect(), Vec::new());
        for (at, &(radius, item)) in rings.iter().enumerate() {
            let reach = join_safely(self.items.triangle(), radius, self.spacing);
            let near = &items[at + 1..rings.partition_point(|ring| ring.0 <= reach)];
            self.items.row(item as usize, near, &mut row);
            if let Some((other, distance)) =
                near.iter().zip(&row).find(|&(_, &distance)| distance < self.spacing)
            {
                return Err(Error::Rejected(format!(
                    "items {item} and {other} are only {distance} apart"
                )));
            }
        }
        Ok(selected.iter().map(|&item| self.priority(item as u32)).sum())
    }
}
