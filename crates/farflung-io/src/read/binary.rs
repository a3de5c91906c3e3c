//! Reading numbers from bytes that may end early.

/// The unread rest of some bytes. Every read returns `None` at the end.
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a [u8],
    pub(super) big_endian: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn little(rest: &'a [u8]) -> Self {
        Self { rest, big_endian: false }
    }

    pub(super) fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    /// An unsigned number of up to eight bytes.
    pub(super) fn unsigned(&mut self, size: usize) -> Option<u64> {
        let (bytes, append) =
            (self.take(size)?.iter(), |bits: u64, &byte: &u8| bits << 8 | u64::from(byte));
        Some(if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    pub(super) fn count(&mut self) -> Option<usize> {
        self.unsigned(4).map(|count| count as usize)
    }

    pub(super) fn point(&mut self) -> Option<[f64; 2]> {
        Some([f64::from_bits(self.unsigned(8)?), f64::from_bits(self.unsigned(8)?)])
    }
}
