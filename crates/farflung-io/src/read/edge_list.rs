//! A network as a table with a row for each edge.

use super::Options;
use crate::data::{Data, Roads, Shape};
use crate::error::Result;
use crate::fail;
use crate::table::{Strings, Table, names};
use common_core::Network;
use std::collections::HashMap;

pub(super) fn from_table(table: &Table, options: &Options) -> Result<Data<'static>> {
    let named =
        options.columns.iter().map(|name| table.column(name)).collect::<Result<Vec<_>>>()?;
    let length =
        names::LENGTH.iter().find_map(|name| names::find(&table.names, &[name]).first().copied());
    let (ends, length) = match (&named[..], names::ends(&table.names)) {
        (&[from, to], _) => ([from, to], length),
        (&[from, to, length], _) => ([from, to], Some(length)),
        ([], Some(ends)) => (ends, length),
        ([], None) if !table.has_header && (2..=3).contains(&table.names.len()) => {
            ([0, 1], (table.names.len() == 3).then_some(2))
        }
        _ => fail!(
            "an edge list has the columns source,target and perhaps length, but this has {}; name them with --columns",
            table.list(0..table.names.len())
        ),
    };
    let mut data = Data::default();
    let lengths = match length.filter(|_| !options.unit_lengths) {
        Some(column) => {
            data.notes.push(format!("lengths from column {}", table.list([column])));
            table.numbers(&[column])?
        }
        None => {
            let unused: Vec<usize> = (0..table.names.len())
                .filter(|&column| !ends.contains(&column) && table.is_numeric(column))
                .collect();
            if !options.unit_lengths && !unused.is_empty() {
                fail!(
                    "it is unclear whether one of {} is the length; name it with --columns SOURCE,TARGET,LENGTH, or use --unit-lengths",
                    table.list(unused)
                );
            }
            data.notes.push("every edge has length 1".into());
            vec![1.0; table.rows()]
        }
    };
    let (mut ids, mut numbers) = (Strings::default(), HashMap::new());
    let mut edges = Vec::with_capacity(table.rows());
    for (row, length) in lengths.into_iter().enumerate() {
        let mut vertex = |column: usize| {
            let id = table.cell(row, column).trim();
            if id.is_empty() {
                fail!("{} is empty", table.place(row, column));
            }
            Ok(*numbers.entry(id).or_insert_with(|| {
                ids.push(id);
                ids.len() - 1
            }))
        };
        edges.push((vertex(ends[0])?, vertex(ends[1])?, length));
    }
    let network = Network::new(ids.len(), edges)?;
    Ok(Data { shape: Shape::Roads(Box::new(Roads { network, ids })), ..data })
}
