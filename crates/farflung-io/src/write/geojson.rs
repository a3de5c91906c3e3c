//! GeoJSON (RFC 7946): longitude and latitude on WGS 84, with lines cut at the antimeridian.

use super::Export;
use crate::error::Result;
use crate::fail;
use crate::system::System;
use crate::table::{Cell, Table, parse_number};
use serde_json::{Map, Value, json};
use std::io::Write;

/// Writes what has been prepared.
pub trait Writer: FnOnce(&mut dyn Write) -> std::io::Result<()> {}

impl<F: FnOnce(&mut dyn Write) -> std::io::Result<()>> Writer for F {}

/// Prepares the features, and returns their writer and a warning if they cannot follow the RFC.
pub fn geojson(mut export: Export) -> Result<(impl Writer, Option<String>)> {
    if export.shapes.iter().all(Vec::is_empty) && export.table.rows() > 0 {
        fail!("the input has no places on a map; write .csv or .json");
    }
    let mut points = export.shapes.concat();
    let in_degrees = export.system != System::Unknown
        && export.system.convert(&mut points, &System::Degrees).is_ok();
    if in_degrees {
        let mut converted = points
            .into_iter()
            .map(|[x, y]| [if x.abs() > 180.0 { x - 360.0 * x.signum() } else { x }, y]);
        export
            .shapes
            .iter_mut()
            .flatten()
            .for_each(|point| *point = converted.next().unwrap_or(*point));
    }
    let warning = (!in_degrees).then(|| {
        format!(
            "GeoJSON should be in longitude and latitude, but this is written in {}",
            export.system.name()
        )
    });
    let write = move |out: &mut dyn Write| {
        let (table, kinds) = (&export.table, decimal_marks(&export.table));
        write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
        for (row, shape) in export.shapes.iter().enumerate() {
            let mut properties = Map::new();
            for ((name, cell), &decimal) in table.names.iter().zip(table.row(row)).zip(&kinds) {
                let mut name = name.clone();
                while properties.contains_key(&name) {
                    name += "_";
                }
                properties.insert(name, property(cell, decimal));
            }
            writeln!(out, "{}", if row == 0 { "" } else { "," })?;
            serde_json::to_writer(
                &mut *out,
                &json!({"type": "Feature", "geometry": geometry(shape, in_degrees), "properties": properties}),
            )?;
        }
        writeln!(out, "\n]}}")
    };
    Ok((write, warning))
}

/// The decimal mark of each column that can be written as numbers without changing its meaning.
/// Leading zeros, long digit strings and the names of ids all keep a column as text.
fn decimal_marks(table: &Table) -> Vec<Option<char>> {
    let mark = |column: usize| {
        let decimal =
            table.decimal_mark(&[column]).ok().filter(|_| !table.text_columns.contains(&column))?;
        let is_id = crate::table::names::is_label(&table.names[column]);
        let plain = |cell: &str| {
            let digits = cell.trim_start_matches('-').as_bytes();
            let padded = digits.len() > 1 && digits[0] == b'0' && digits[1].is_ascii_digit()
                || cell.starts_with('+');
            let whole = digits.iter().all(u8::is_ascii_digit);
            cell.is_empty()
                || matches!(parse_number(cell, decimal), Cell::Number(_))
                    && !padded
                    && if whole { digits.len() < 16 } else { !is_id }
        };
        (0..table.rows()).all(|row| plain(table.cell(row, column).trim())).then_some(decimal)
    };
    (0..table.names.len()).map(mark).collect()
}

fn property(cell: &str, decimal: Option<char>) -> Value {
    match decimal.map(|decimal| parse_number(cell, decimal)) {
        None => cell.into(),
        Some(Cell::Number(number)) => cell.trim().parse::<i64>().map_or(number.into(), Value::from),
        Some(_) => Value::Null,
    }
}

fn geometry(shape: &[[f64; 2]], in_degrees: bool) -> Value {
    match *shape {
        [] => Value::Null,
        [point] => json!({"type": "Point", "coordinates": point}),
        [a, b] if in_degrees && (a[0] - b[0]).abs() > 180.0 => {
            let edge = 180_f64.copysign(a[0]);
            let share = (edge - a[0]) / (b[0] + 2.0 * edge - a[0]);
            let latitude = a[1] + if share.is_finite() { share * (b[1] - a[1]) } else { 0.0 };
            json!({"type": "MultiLineString", "coordinates": [[a, [edge, latitude]], [[-edge, latitude], b]]})
        }
        _ => json!({"type": "LineString", "coordinates": shape}),
    }
}
