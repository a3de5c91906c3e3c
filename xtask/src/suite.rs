//! The one test command.

use crate::{fixtures, tools};
use anyhow::Result;

pub fn run() -> Result<()> {
    fixtures::run(true)?;
    tools::run(tools::cargo().args(["test", "--workspace", "--locked"]))
}
