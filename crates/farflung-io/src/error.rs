//! One error type: a sentence for the user that names the file, the place and the cause.

use std::fmt::Display;

/// What went wrong.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

/// The result of reading or writing.
pub type Result<T> = std::result::Result<T, Error>;

impl From<common_core::Error> for Error {
    fn from(error: common_core::Error) -> Self {
        Self(error.to_string())
    }
}

/// Returns early with a formatted [`Error`].
#[doc(hidden)]
#[macro_export]
macro_rules! fail {
    ($($message:tt)*) => { return Err($crate::error::Error(format!($($message)*))) };
}

/// Puts a place in front of any error.
pub trait Within<T> {
    /// The error becomes `place: error`.
    fn within(self, place: impl Display) -> Result<T>;
}

impl<T, E: Display> Within<T> for std::result::Result<T, E> {
    fn within(self, place: impl Display) -> Result<T> {
        self.map_err(|error| Error(format!("{place}: {error}")))
    }
}

/// `; did you mean "x"?` for the closest of `known`, or nothing if none is close.
pub fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let scored = known
        .into_iter()
        .map(|name| (strsim::jaro(&typed.to_lowercase(), &name.to_lowercase()), name));
    let best = scored.filter(|&(score, _)| score > 0.75).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or_else(String::new, |(_, name)| format!("; did you mean {name:?}?"))
}

/// Text from a file, quoted and cut to a length that suits a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
