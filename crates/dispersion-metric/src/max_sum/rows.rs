//! Rows of the distance matrix among some items, computed as they are needed.

use common_core::Distances;
use common_core::internal::Layout;

/// Up to this many items, the matrix may be stored.
const STORED: usize = 3000;

pub(super) struct Rows<'a> {
    pub(super) items: &'a dyn Distances,
    /// The item at each place.
    pub(super) members: Vec<u32>,
    form: Form,
}

enum Form {
    /// Euclidean coordinates in the plane, by axis.
    Plane([Vec<f64>; 2]),
    Stored(Vec<f64>),
    Oracle,
}

impl<'a> Rows<'a> {
    pub(super) fn new(items: &'a dyn Distances, members: Vec<u32>) -> Self {
        let form = match items.layout() {
            Layout::Embedded(space) if space.is_euclidean() && space.dimensions == 2 => {
                Form::Plane([0, 1].map(|axis| {
                    members.iter().map(|&item| space.values.get(2 * item as usize + axis)).collect()
                }))
            }
            _ => Form::Oracle,
        };
        let rows = Self { items, members, form };
        if rows.len() <= STORED / 6 { rows.cached() } else { rows }
    }

    /// Stores the matrix, if it is small.
    pub(super) fn cached(self) -> Self {
        if self.len() > STORED || matches!(self.form, Form::Stored(_)) {
            return self;
        }
        let mut table = vec![0.0; self.len().pow(2)];
        table
            .chunks_mut(self.len().max(1))
            .enumerate()
            .for_each(|(place, row)| self.add_row(place, 1.0, row));
        Self { form: Form::Stored(table), ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    /// The work of one row.
    pub(super) fn work(&self) -> usize {
        20 + match self.form {
            Form::Plane(_) => self.len() * 2 / 3,
            Form::Stored(_) => self.len() / 3,
            Form::Oracle => self.items.costs().row(self.len()) + self.len(),
        }
    }

    pub(super) fn distance(&self, a: usize, b: usize) -> f64 {
        match &self.form {
            Form::Stored(table) => table[a * self.len() + b],
            _ => self.items.distance(self.members[a] as usize, self.members[b] as usize),
        }
    }

    /// Adds a multiple of one place's row to `sums`.
    pub(super) fn add_row(&self, place: usize, factor: f64, sums: &mut [f64]) {
        let add = |row: &[f64], sums: &mut [f64]| {
            common_core::vectorized!(
                sums.iter_mut().zip(row).for_each(|(sum, distance)| *sum += factor * distance)
            )
        };
        match &self.form {
            Form::Plane([xs, ys]) => {
                let (x0, y0) = (xs[place], ys[place]);
                common_core::vectorized!(for ((sum, x), y) in sums.iter_mut().zip(xs).zip(ys) {
                    *sum += factor * ((x - x0) * (x - x0) + (y - y0) * (y - y0)).sqrt();
                });
            }
            Form::Stored(table) => add(&table[place * self.len()..], sums),
            Form::Oracle => {
                let mut row = Vec::new();
                self.items.row(self.members[place] as usize, &self.members, &mut row);
                add(&row, sums);
            }
        }
    }
}
