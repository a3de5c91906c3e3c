use crate::greedy::Greedy;
use common_core::internal::{Meter, check_indices};
use common_core::{Budget, Distances, Error, Solution, Triangle};

/// The problem of choosing k items so that the closest two are as far apart as possible.
#[derive(Clone)]
pub struct Dispersion<'a> {
    pub(crate) items: &'a dyn Distances,
    pub(crate) k: usize,
    pub(crate) method: Method,
    pub(crate) start: Option<usize>,
    pub(crate) fixed: Vec<usize>,
}

common_core::named! {
    /// How a [`Dispersion`] is solved.
    Method "method" {
        /// A guaranteed start, local search, then an exact search, as far as the budget goes.
        #[default]
        Auto = "auto",
        /// Farthest-point sampling: GREEDY in Chandra and Halldórsson, "Facility dispersion and
        /// remote subgraphs" (1996), §2. Each pick is the item farthest from the earlier ones, with
        /// ties to the lowest index.
        ///
        /// If the last pick was r away, every item is within r of one of the k − 1 earlier picks.
        /// Two of any k items then share such a pick, and so are at most 2r apart in a metric, or 4r
        /// under cosine. That is the bound, and 2 or 4 is the guarantee.
        ///
        /// At worst O(nk) distances and O(n) space; in few dimensions about O(n log k).
        Greedy = "greedy",
        /// The search of `Auto`, run until the answer is proved or a time limit ends it. It may take
        /// exponential time.
        Exact = "exact",
    }
}

/// The chosen items.
#[derive(Debug, Clone, PartialEq)]
pub struct Selection {
    selected: Vec<usize>,
    radii: Option<Vec<f64>>,
}

impl Selection {
    /// Their indices: in the order picked for [`Method::Greedy`], otherwise increasing.
    pub fn selected(&self) -> &[usize] {
        &self.selected
    }

    /// For [`Method::Greedy`], each pick's distance to the earlier ones; infinite for the first.
    pub fn radii(&self) -> Option<&[f64]> {
        self.radii.as_deref()
    }
}

impl<'a> Dispersion<'a> {
    /// Chooses `k` of `items`.
    pub fn new(items: &'a dyn Distances, k: usize) -> Self {
        Self { items, k, method: Method::Auto, start: None, fixed: Vec::new() }
    }

    /// Sets the method; [`Method::Auto`] by default.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the first pick of the greedy method; item 0 by default.
    pub fn start(self, item: usize) -> Self {
        Self { start: Some(item), ..self }
    }

    /// Sets items that are already chosen. They count towards k and towards the value.
    pub fn fixed(self, items: &[usize]) -> Self {
        Self { fixed: items.to_vec(), ..self }
    }

    /// Solves the problem.
    ///
    /// # Errors
    /// k is 0 or more than the items, a start or fixed item is impossible, the method does not fit
    /// the input, or the search is cancelled before its first answer.
    pub fn solve(&self, budget: &Budget) -> Result<Solution<Selection>, Error> {
        self.check()?;
        let meter = &mut if self.method == Method::Exact {
            Meter::uncounted(budget)
        } else {
            Meter::new(budget)
        };
        let greedy = Greedy::run(self.items, self.k, &self.seeds(), meter)?;
        let (value, bound) = (greedy.value(), greedy.bound(self, meter));
        let guarantee = match self.items.triangle() {
            Triangle::Holds => Some(2.0),
            Triangle::HoldsForRoots => Some(4.0),
            _ => None,
        };
        let solution = if self.method == Method::Greedy {
            Solution::new(
                Selection { selected: greedy.picks, radii: Some(greedy.radii) },
                value,
                bound,
                self.method.name(),
            )
        } else {
            let mut best = crate::max_min::solve(self, greedy.picks, value, bound, meter);
            best.set.sort_unstable();
            Solution::new(
                Selection { selected: best.set, radii: None },
                best.value,
                best.bound,
                self.method.name(),
            )
        };
        Ok(solution.with_guarantee(guarantee))
    }

    /// The items that a greedy run begins with.
    pub(crate) fn seeds(&self) -> Vec<usize> {
        if self.fixed.is_empty() { vec![self.start.unwrap_or(0)] } else { self.fixed.clone() }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let (k, count, fixed) = (self.k, self.items.len(), self.fixed.len());
        if k == 0 || k > count {
            return Err(Error::Invalid(format!(
                "cannot select {k} of {count} items: k must be from 1 to the number of items"
            )));
        }
        check_indices(&self.fixed, count, "fixed item")?;
        check_indices(self.start.as_slice(), count, "start item")?;
        if fixed > k {
            return Err(Error::Invalid(format!("{fixed} items are fixed, but k is only {k}")));
        }
        if self.start.is_some_and(|start| self.fixed.first().is_some_and(|&first| first != start)) {
            return Err(Error::Invalid(
                "the fixed items are the start; leave out one of the two options".into(),
            ));
        }
        Ok(())
    }
}
