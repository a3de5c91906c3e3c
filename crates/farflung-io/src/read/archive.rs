//! ZIP files: NumPy's `.npz`, and the container of spreadsheets.

use super::{Options, choose_layer, npy};
use crate::data::Data;
use crate::error::{Result, Within};
use crate::fail;
use crate::source::{expand, expansion_limit};
use std::io::{Cursor, Read};
use zip::ZipArchive;

const DAMAGED: &str = "it is not a whole ZIP archive";

/// Refuses an archive that expands past the limit, whatever its directory claims.
pub(super) fn check_size(bytes: &[u8]) -> Result<()> {
    let (mut archive, mut room) =
        (ZipArchive::new(Cursor::new(bytes)).within(DAMAGED)?, expansion_limit(bytes.len()));
    for index in 0..archive.len() {
        let size = std::io::copy(
            &mut archive.by_index(index).within(DAMAGED)?.take(room + 1),
            &mut std::io::sink(),
        )
        .within(DAMAGED)?;
        let Some(left) = room.checked_sub(size) else {
            fail!(
                "it expands past the limit of {} MiB for a compressed file of its size",
                expansion_limit(bytes.len()) >> 20
            )
        };
        room = left;
    }
    Ok(())
}

pub(super) fn read_npz(bytes: &[u8], options: &Options) -> Result<Data<'static>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).within(DAMAGED)?;
    let mut names = Vec::new();
    for index in 0..archive.len() {
        names.push(
            String::from_utf8_lossy(archive.by_index(index).within(DAMAGED)?.name_raw())
                .trim_end_matches(".npy")
                .to_owned(),
        );
    }
    let index = choose_layer(&names, "array", options)?;
    npy::read(&expand(archive.by_index(index).within(DAMAGED)?, bytes.len())?.into(), options)
}
