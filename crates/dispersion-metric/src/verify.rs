//! Checks an answer with plain loops that share nothing with the solvers.

use crate::Dispersion;
use common_core::Error;
use common_core::internal::check_indices;

impl Dispersion<'_> {
    /// Checks that `selected` is a valid answer, and returns its value. Takes O(k²) distances.
    ///
    /// # Errors
    /// [`Error::Rejected`] names the rule that is broken.
    pub fn verify(&self, selected: &[usize]) -> Result<f64, Error> {
        self.check()?;
        check_indices(selected, self.items.len(), "item")
            .map_err(|error| Error::Rejected(error.to_string()))?;
        if selected.len() != self.k {
            return Err(Error::Rejected(format!(
                "{} items are selected, not {}",
                selected.len(),
                self.k
            )));
        }
        if let Some(missing) = self.fixed.iter().find(|item| !selected.contains(item)) {
            return Err(Error::Rejected(format!("fixed item {missing} is not selected")));
        }
        let chosen: Vec<u32> = selected.iter().map(|&item| item as u32).collect();
        let (mut least, mut row) = (f64::INFINITY, Vec::new());
        for (at, &item) in selected.iter().enumerate() {
            self.items.row(item, &chosen[..at], &mut row);
            least = row.iter().copied().fold(least, f64::min);
        }
        Ok(least)
    }
}
