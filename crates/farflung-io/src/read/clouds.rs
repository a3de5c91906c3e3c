//! Point clouds and vector sets: PLY, XYZ and `.fvecs`.

use super::binary::Cursor;
use super::{MAX_COLUMNS, Options, from_table};
use crate::data::{Data, Numbers, Shape};
use crate::error::{Result, quoted};
use crate::fail;
use crate::table::{self, Table};

/// Each vector is its length and then that many `f32`, all little-endian.
pub(super) fn read_fvecs(bytes: &[u8]) -> Result<Data<'static>> {
    let Some(width @ 1..=MAX_COLUMNS) = Cursor::little(bytes).count() else {
        fail!("it does not begin with a vector length from 1 to {MAX_COLUMNS}")
    };
    let mut values = Vec::with_capacity(bytes.len() / 4);
    for (row, vector) in bytes.chunks(4 * (width + 1)).enumerate() {
        if vector.len() != 4 * (width + 1) || vector[..4] != bytes[..4] {
            fail!("row {row} is cut off, or is not of length {width} like the first");
        }
        values.extend(vector[4..].as_chunks().0.iter().map(|&word| f32::from_le_bytes(word)));
    }
    Ok(Data {
        shape: Shape::Points(Numbers::Single(values.into()), width),
        notes: vec![format!("vectors of length {width}")],
        ..Data::default()
    })
}

/// The position is the first three columns of numbers. A molecule's count and title are skipped.
pub(super) fn read_xyz(
    text: &str,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Data<'static>> {
    let stated = text.lines().next().and_then(|line| line.trim().parse::<usize>().ok());
    let skipped = stated.map_or(0, |count| {
        if text.trim_end().lines().count() == count.saturating_add(1) { 1 } else { 2 }
    });
    let table = table::parse(
        text.splitn(skipped + 1, '\n').last().unwrap_or_default(),
        options,
        stated.is_some(),
        notes,
    )?;
    let first_three = (0..table.names.len())
        .filter(|&column| table.is_numeric(column))
        .take(3)
        .map(|column| table.names[column].clone());
    let columns =
        if options.columns.is_empty() { first_three.collect() } else { options.columns.clone() };
    from_table(table, &Options { columns, ..options.clone() })
}

/// A number's size in bytes, and whether it is a float (`f`), signed (`i`) or unsigned (`u`).
type Kind = (usize, char);

struct Element<'a> {
    name: &'a str,
    count: usize,
    /// Each property's name, the kind of its length if it is a list, and the kind of its values.
    properties: Vec<(&'a str, Option<Kind>, Kind)>,
}

fn kind(name: &str) -> Result<Kind> {
    Ok(match name {
        "char" | "int8" => (1, 'i'),
        "uchar" | "uint8" => (1, 'u'),
        "short" | "int16" => (2, 'i'),
        "ushort" | "uint16" => (2, 'u'),
        "int" | "int32" => (4, 'i'),
        "uint" | "uint32" => (4, 'u'),
        "float" | "float32" => (4, 'f'),
        "double" | "float64" => (8, 'f'),
        _ => fail!("its header has the unknown type {}", quoted(name)),
    })
}

/// The vertices of a PLY file, in text or in binary, with their other properties as columns.
pub(super) fn read_ply(bytes: &[u8], options: &Options) -> Result<Data<'static>> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let Some(end) = bytes
        .windows(10)
        .position(|window| window == b"end_header")
        .filter(|_| bytes.starts_with(b"ply"))
    else {
        fail!("it has no PLY header")
    };
    let (header, body) = (
        String::from_utf8_lossy(&bytes[..end]),
        bytes[end..].splitn(2, |&byte| byte == b'\n').nth(1).unwrap_or_default(),
    );
    let (mut format, mut elements) = ("", Vec::<Element>::new());
    for line in header.lines() {
        match (&line.split_whitespace().collect::<Vec<_>>()[..], elements.last_mut()) {
            (["format", name, ..], _) => format = name,
            (["element", name, count], _) => elements.push(Element {
                name,
                count: count.parse().unwrap_or(usize::MAX),
                properties: Vec::new(),
            }),
            (["property", "list", length, values, name], Some(element)) => {
                element.properties.push((name, Some(kind(length)?), kind(values)?))
            }
            (["property", values, name], Some(element)) => {
                element.properties.push((name, None, kind(values)?))
            }
            _ => {}
        }
    }
    let (mut words, mut cursor) = (
        body.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()),
        Cursor { rest: body, big_endian: format == "binary_big_endian" },
    );
    let mut next = |(size, class): Kind| match (format, class, size) {
        ("ascii", ..) => fast_float2::parse::<f64, _>(words.next()?).ok(),
        (_, 'f', 4) => cursor.unsigned(4).map(|bits| f32::from_bits(bits as u32).into()),
        (_, 'f', _) => cursor.unsigned(8).map(f64::from_bits),
        (_, 'i', _) => cursor
            .unsigned(size)
            .map(|bits| ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64),
        _ => cursor.unsigned(size).map(|bits| bits as f64),
    };
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        let mut table = Table::with_names(
            element
                .properties
                .iter()
                .filter(|property| property.1.is_none())
                .map(|property| property.0),
        );
        for (row, &(_, length, values)) in (0..element.count)
            .flat_map(|row| element.properties.iter().map(move |property| (row, property)))
        {
            let read = match length {
                Some(length) => next(length)
                    .and_then(|count| (0..count as usize).try_for_each(|_| next(values).map(drop))),
                None => next(values).map(|value| table.cells.push_display(value)),
            };
            if read.is_none() {
                fail!(
                    "its header promises {} of {}, but row {row} is missing or damaged",
                    element.count,
                    quoted(element.name)
                );
            }
        }
        if element.name == "vertex" {
            return from_table(table, options);
        }
    }
    fail!("it has no vertices")
}
