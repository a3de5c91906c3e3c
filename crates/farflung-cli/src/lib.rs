//! The `farflung` command. Run `farflung --help`, or see the project's README.
//!
//! This library is the implementation of the command and of the Python package, and has no stable
//! Rust interface. Rust programs use the problem crates, such as `dispersion-metric`.

mod args;
#[doc(hidden)]
pub mod commands;
mod length;
mod output;
mod progress;
#[doc(hidden)]
pub mod record;
mod run;
mod summary;
mod verify;

use args::{Action, Arguments};
use clap::Parser;
use std::ffi::OsString;

/// Runs the command and returns its exit status.
#[doc(hidden)]
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => {
            // Nothing is left to do if even the message cannot be printed.
            let _ = error.print();
            return error.exit_code() as u8;
        }
    };
    let outcome = match arguments.action {
        Action::Select(call) => run::run(&call),
        Action::Thin(call) => run::run(&call),
        Action::Center(call) => run::run(&call),
        Action::Pack(call) => run::run(&call),
        Action::Cover(call) => run::run(&call),
        Action::Verify { result } => verify::run(&result),
    };
    outcome.unwrap_or_else(|error| {
        output::complain("error", &error.0);
        2
    })
}
