//! The chosen rows, as a table and as CSV.

use crate::data::{Data, Shape};
use crate::system::System;
use crate::table::{Cell, Table, parse_number};
use std::borrow::Cow;
use std::io::Write;

/// Rows to be written, each with a place on the map if the input has places.
#[derive(Default)]
pub struct Export {
    /// The columns.
    pub table: Table,
    /// Each row's point or line, empty where it has none; or no entries.
    pub shapes: Vec<Vec<[f64; 2]>>,
    /// Whether the columns do not already hold the points.
    pub needs_coordinates: bool,
    /// The system of the shapes.
    pub system: System,
}

impl Export {
    /// Adds a column, under another name if the user has one of this name.
    pub fn add_column<T: std::fmt::Display>(
        &mut self,
        name: &str,
        cells: impl IntoIterator<Item = T>,
    ) {
        let (mut all, table) = (crate::table::Strings::default(), &mut self.table);
        for (row, cell) in cells.into_iter().enumerate() {
            table.row(row).for_each(|old| all.push(old));
            all.push_display(cell);
        }
        let mut name = name.to_owned();
        while table.names.iter().any(|taken| taken.eq_ignore_ascii_case(&name)) {
            name += "_";
        }
        table.names.push(name);
        (table.cells, table.has_header) = (all, true);
    }

    /// The table for a format without geometry.
    pub fn flattened(mut self) -> Table {
        if self.needs_coordinates && self.shapes.iter().any(|shape| !shape.is_empty()) {
            let (shapes, names) = (
                std::mem::take(&mut self.shapes),
                if self.system == System::Degrees { ["longitude", "latitude"] } else { ["x", "y"] },
            );
            for (axis, name) in names.into_iter().enumerate() {
                self.add_column(
                    name,
                    shapes.iter().map(|shape| {
                        shape.first().map_or_else(String::new, |point| point[axis].to_string())
                    }),
                );
            }
        }
        self.table
    }
}

/// The items' rows with all the user's columns, and their places.
pub fn chosen_rows(data: &Data, items: &[usize]) -> Export {
    let point = |point: [f64; 2]| if point[0].is_nan() { Vec::new() } else { vec![point] };
    let shapes = data
        .positions()
        .map(|positions| items.iter().map(|&item| point(positions[item])).collect())
        .unwrap_or_default();
    let needs_coordinates =
        matches!(data.shape, Shape::Roads(_)) || data.has_geometry && data.table.is_some();
    Export { table: columns(data, items), shapes, needs_coordinates, system: data.system.clone() }
}

/// For a file without columns, these are the index and whatever describes an item.
fn columns(data: &Data, items: &[usize]) -> Table {
    if let Some(table) = &data.table {
        let cells = items.iter().flat_map(|&item| table.row(data.row_of(item))).collect();
        let (names, text_columns) = (table.names.clone(), table.text_columns.clone());
        return Table { names, cells, lines: Vec::new(), text_columns, ..*table };
    }
    let mut table = Table::with_names(["index"]);
    match &data.shape {
        Shape::Points(_, width) => table.names.extend((0..*width).map(|axis| format!("x{axis}"))),
        Shape::Roads(_) => {
            table.names.push("node".into());
            table.text_columns.push(1);
        }
        _ => {}
    }
    for &item in items {
        table.cells.push_display(data.row_of(item));
        match &data.shape {
            Shape::Points(values, width) => {
                let values = values.floats();
                (item * width..(item + 1) * width)
                    .for_each(|at| table.cells.push_display(values.get(at)));
            }
            Shape::Roads(roads) => table.cells.push(roads.ids.get(item)),
            _ => {}
        }
    }
    table
}

/// Writes UTF-8 with commas. Text that a spreadsheet would run as a formula gets an apostrophe.
pub fn csv(table: &Table, out: &mut dyn Write) -> std::io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    if table.has_header {
        writer.write_record(table.names.iter().map(|name| defused(name).into_owned()))?;
    }
    for row in 0..table.rows() {
        table.row(row).try_for_each(|cell| writer.write_field(defused(cell).as_bytes()))?;
        writer.write_record(None::<&[u8]>)?;
    }
    writer.flush()
}

fn defused(cell: &str) -> Cow<'_, str> {
    let runs =
        cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    let harmless = || {
        cell == "-"
            || ['.', ',']
                .iter()
                .any(|&decimal| matches!(parse_number(cell, decimal), Cell::Number(_)))
    };
    if runs && !harmless() { format!("'{cell}").into() } else { cell.into() }
}
