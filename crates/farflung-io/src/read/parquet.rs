//! Parquet: a table, a column of vectors, or GeoParquet's geometry.

use super::features::{Geometry, from_features};
use super::{Options, from_table, wkb};
use crate::data::{Data, Numbers, Shape};
use crate::error::{Result, Within};
use crate::fail;
use crate::source::{Bytes, MAX_DECOMPRESSED};
use crate::system::System;
use crate::table::Table;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use serde_json::Value;

const DAMAGED: &str = "it is not a whole Parquet file";

struct Shared(Bytes);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub(super) fn read(bytes: &Bytes, options: &Options) -> Result<Data<'static>> {
    let reader = SerializedFileReader::new(bytes::Bytes::from_owner(Shared(bytes.clone())))
        .within(DAMAGED)?;
    let (metadata, file) = (reader.metadata(), reader.metadata().file_metadata());
    let values: f64 = metadata
        .row_groups()
        .iter()
        .flat_map(|group| group.columns())
        .map(|column| column.num_values() as f64)
        .sum();
    if 8.0 * values > (MAX_DECOMPRESSED as f64).min((2000 * bytes.len()).max(1 << 28) as f64) {
        fail!("it promises {values} values, past the limit for a file of its size");
    }
    let geo = file.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "geo");
    let geo: Value = geo
        .and_then(|entry| serde_json::from_str(entry.value.as_deref()?).ok())
        .unwrap_or_default();
    let shape = geo["primary_column"].as_str();
    let fields = file.schema().get_fields();
    // A list column is the coordinates if it is asked for, or if nothing else is.
    let wanted =
        |name: &str| shape.is_none() && (options.columns.is_empty() || options.columns == [name]);
    let vector = fields
        .iter()
        .find(|field| {
            field.is_group()
                && wanted(field.name())
                && field.get_basic_info().converted_type() == parquet::basic::ConvertedType::LIST
        })
        .map(|field| field.name());
    let mut table = Table::with_names(
        fields
            .iter()
            .map(|field| field.name())
            .filter(|&name| Some(name) != shape && Some(name) != vector),
    );
    let (mut geometries, mut numbers, mut width) = (Vec::new(), Vec::new(), None);
    for (row, record) in reader.get_row_iter(None).within(DAMAGED)?.enumerate() {
        for (name, field) in record.within(DAMAGED)?.get_column_iter() {
            match field {
                Field::Bytes(blob) if Some(name.as_str()) == shape => {
                    geometries.push(wkb::parse(blob.data()).unwrap_or(Geometry::Missing))
                }
                _ if Some(name.as_str()) == shape => geometries.push(Geometry::Missing),
                Field::ListInternal(list)
                    if Some(name.as_str()) == vector
                        && list.len() > 0
                        && *width.get_or_insert(list.len()) == list.len() =>
                {
                    numbers.extend(
                        list.elements().iter().map(|element| number(element).unwrap_or(f64::NAN)),
                    );
                }
                _ if Some(name.as_str()) == vector => fail!(
                    "row {row}, column {name:?} is not a list as long as the others; name the coordinates with --columns"
                ),
                Field::Null => table.cells.push(""),
                Field::Str(text) => table.push_text(text),
                Field::Float(value) => table.cells.push_display(f64::from(*value)),
                Field::Double(value) => table.cells.push_display(value),
                other => table.cells.push_display(other),
            }
        }
    }
    match (shape, vector.zip(width)) {
        (Some(shape), _) => {
            from_features(geometries, table, system(&geo["columns"][shape]), options)
        }
        (None, Some((name, width))) => {
            let (shape, notes) = (
                Shape::Points(Numbers::Double(numbers.into()), width),
                vec![format!("{width} coordinates from column {name:?}")],
            );
            Ok(Data {
                shape,
                notes,
                table: Some(table).filter(|table| !table.names.is_empty()),
                ..Data::default()
            })
        }
        // Numbers saved as text, such as zip codes, stay text.
        (None, None) => from_table(table, options),
    }
}

fn number(field: &Field) -> Option<f64> {
    match *field {
        Field::Float(value) => Some(value.into()),
        Field::Double(value) => Some(value),
        ref other => other.to_string().parse().ok(),
    }
}

fn system(column: &Value) -> System {
    match column.get("crs") {
        None => System::Degrees,
        Some(Value::Null) => System::Unknown,
        Some(crs) if crs["type"] == "GeographicCRS" => System::Degrees,
        Some(crs) => System::parse(
            &crs["id"]["code"]
                .as_u64()
                .map_or_else(|| crs["name"].to_string(), |code| format!("EPSG:{code}")),
        ),
    }
}
