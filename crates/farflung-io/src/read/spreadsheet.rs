//! XLSX and ODS. A sheet becomes delimited text, so that titles and headers are found as in any table.

use super::{Options, Role, archive, choose_layer};
use crate::error::{Result, Within};
use crate::fail;
use crate::table::{self, Table};
use calamine::{Data, Reader, Sheets};

/// The most cells in a sheet's rectangle, empty ones included.
const MAX_CELLS: usize = 50_000_000;
const DAMAGED: &str = "it is not a whole spreadsheet";

type Cells = Vec<((u32, u32), String)>;

pub(super) fn read(bytes: &[u8], options: &Options, notes: &mut Vec<String>) -> Result<Table> {
    archive::check_size(bytes)?;
    let mut book =
        calamine::open_workbook_auto_from_rs(std::io::Cursor::new(bytes)).within(DAMAGED)?;
    let names = book.sheet_names();
    let wanted = if options.layer.is_some() {
        vec![names[choose_layer(&names, "sheet", options)?].clone()]
    } else {
        names.clone()
    };
    for name in wanted {
        let cells = cells(&mut book, &name)?;
        if !cells.is_empty() {
            notes.push(format!(
                "sheet {name:?}{}",
                if names.len() > 1 { " (--layer names another)" } else { "" }
            ));
            let options = Options { delimiter: Some(b'\t'), ..options.clone() };
            return table::parse(
                &as_text(&cells)?,
                &options,
                options.role == Role::Network || options.format == Some(super::Format::Edges),
                notes,
            );
        }
    }
    fail!("it has no cells")
}

/// The filled cells, row by row.
fn cells(book: &mut Sheets<std::io::Cursor<&[u8]>>, name: &str) -> Result<Cells> {
    let text = |value: &Data| match value {
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
                .trim_end_matches(" 00:00:00")
                .to_owned()
        }
        other => other.to_string(),
    };
    let mut cells = Cells::new();
    if let Sheets::Xlsx(book) = book {
        // Read cell by cell, so that one far-off cell does not cost a whole rectangle.
        let mut reader = book.worksheet_cells_reader(name).within(DAMAGED)?;
        while let Some(cell) = reader.next_cell().within(DAMAGED)? {
            cells.push((cell.get_position(), text(&cell.get_value().clone().into())));
        }
    } else {
        cells.extend(
            book.worksheet_range(name)
                .within(DAMAGED)?
                .used_cells()
                .map(|(row, column, value)| ((row as u32, column as u32), text(value))),
        );
    }
    cells.retain(|(_, text)| !text.is_empty());
    cells.sort_by_key(|cell| cell.0);
    Ok(cells)
}

fn as_text(cells: &Cells) -> Result<String> {
    let (first, last) = cells.iter().fold((u32::MAX, 0), |(first, last), &((_, column), _)| {
        (first.min(column), last.max(column))
    });
    let (rows, width) = (cells.chunk_by(|a, b| a.0.0 == b.0.0), (last - first) as usize + 1);
    if rows.clone().count() * width > MAX_CELLS {
        fail!("its sheet spans more than the limit of {MAX_CELLS} cells");
    }
    let mut writer = csv::WriterBuilder::new().delimiter(b'\t').from_writer(Vec::new());
    for row in rows {
        let mut record = vec![""; width];
        row.iter().for_each(|((_, column), text)| record[(column - first) as usize] = text);
        writer.write_record(record).within(DAMAGED)?;
    }
    String::from_utf8(writer.into_inner().within(DAMAGED)?).within(DAMAGED)
}
