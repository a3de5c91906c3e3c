//! Recognises a file's format and reads it.

mod edge_list;
mod fps;
mod matrix;
mod npy;
mod points;
mod tsplib;

use crate::data::{Data, Shape};
use crate::error::{Result, Within};
use crate::fail;
use crate::source::{Bytes, Sources};
use crate::table::{self, Table, names};
use std::path::Path;

/// The most columns in a table, or coordinates in a point.
pub const MAX_COLUMNS: usize = 1_000_000;
/// The most items in a table of distances.
pub const MAX_MATRIX: usize = 50_000;

/// What the user said about a file.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// What the command wants from it.
    pub role: Role,
    /// The format, if not by extension.
    pub format: Option<Format>,
    /// The columns to use.
    pub columns: Vec<String>,
    /// Columns of numbers that serve another purpose, such as a priority.
    pub number_columns: Vec<String>,
    /// Columns of text that serve another purpose.
    pub label_columns: Vec<String>,
    /// The metric that will be used.
    pub metric: Option<String>,
    /// Leave out rows without a usable position.
    pub skip_invalid: bool,
    /// The text encoding.
    pub encoding: Option<String>,
    /// The delimiter of a table.
    pub delimiter: Option<u8>,
    /// The decimal mark.
    pub decimal: Option<char>,
    /// Whether a table has a header.
    pub header: Option<bool>,
    /// Give every edge the length 1.
    pub unit_lengths: bool,
}

/// What a command wants from a file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// Points, fingerprints or a network's vertices.
    #[default]
    Items,
    /// A table of distances.
    Matrix,
    /// A network.
    Network,
}

common_core::named! {
    /// A file format.
    Format "format" {
        /// Delimited text.
        #[default]
        Csv = "csv" | "tsv" | "txt" | "tab",
        /// Delimited text that lists edges.
        Edges = "edges" | "edgelist",
        /// A NumPy array.
        Npy = "npy",
        /// Fingerprints in chemfp's text format.
        Fps = "fps",
        /// A TSPLIB instance.
        Tsplib = "tsplib" | "tsp",
    }
}

impl Format {
    fn of(path: &Path, bytes: &[u8]) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let extension =
            name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension);
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(2048)]);
        match extension.and_then(|extension| extension.parse().ok()) {
            _ if bytes.starts_with(b"\x93NUMPY") => Self::Npy,
            Some(format) if format != Self::Csv => format,
            _ if head.starts_with("#FPS1") => Self::Fps,
            _ if head.lines().any(|line| line.starts_with("EDGE_WEIGHT_TYPE")) => Self::Tsplib,
            _ => Self::Csv,
        }
    }
}

/// Reads a file, or standard input for `-`.
pub fn read(sources: &mut Sources, path: &Path, options: &Options) -> Result<Data<'static>> {
    let name =
        if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let data = sources.open(path).and_then(|bytes| {
        let format = options.format.unwrap_or_else(|| Format::of(path, &bytes));
        parse(&bytes, format, options)
    });
    Ok(Data { name: name.clone(), ..data.within(&name)? })
}

/// Reads the content of a file.
pub fn parse(bytes: &Bytes, format: Format, options: &Options) -> Result<Data<'static>> {
    if bytes.is_empty() {
        fail!("it is empty");
    }
    let mut notes = Vec::new();
    let mut text = || table::decode(bytes, options.encoding.as_deref(), &mut notes);
    let mut data = match format {
        Format::Csv | Format::Edges => {
            let edges = format == Format::Edges || options.role == Role::Network;
            let table = table::parse(&text()?, options, edges, &mut notes)?;
            from_table(
                table,
                &Options {
                    role: if edges { Role::Network } else { options.role },
                    ..options.clone()
                },
            )?
        }
        Format::Npy => npy::read(bytes, options)?,
        Format::Fps => fps::read(&text()?)?,
        Format::Tsplib => tsplib::read(&text()?)?,
    };
    data.notes.splice(0..0, notes);
    finish(data, options)
}

/// Interprets a table as points, distances or edges.
pub fn from_table(table: Table, options: &Options) -> Result<Data<'static>> {
    if table.rows() == 0 {
        fail!("it has no rows of data");
    }
    let lists_edges = table.has_header && names::ends(&table.names).is_some();
    match options.role {
        Role::Matrix => matrix::from_table(table, options),
        Role::Network => edge_list::from_table(&table, options),
        Role::Items if lists_edges && options.columns.is_empty() => {
            edge_list::from_table(&table, options)
        }
        Role::Items => points::from_table(table, options),
    }
}

/// The steps that are the same for every format, and for arrays from Python.
pub fn finish<'a>(mut data: Data<'a>, options: &Options) -> Result<Data<'a>> {
    if options.skip_invalid {
        points::skip_invalid(&mut data, options)?;
    }
    if matches!(options.metric.as_deref(), Some("tanimoto" | "hamming")) {
        points::pack_bits(&mut data)?;
    }
    if options.role == Role::Network && !matches!(data.shape, Shape::Roads(_)) {
        fail!("it is not a network");
    }
    if data.count() == 0 {
        fail!("it has no items");
    }
    Ok(data)
}
