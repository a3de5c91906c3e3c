//! The chosen rows, as a table and as CSV.

use crate::data::{Data, Shape};
use crate::table::{Cell, Table, parse_number};
use std::borrow::Cow;
use std::io::Write;

/// The items' rows with all the user's columns; for a file without columns, the index and whatever
/// describes an item.
pub fn chosen_rows(data: &Data, items: &[usize]) -> Table {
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
