//! Combinatorial solvers shared by the farflung crates.
//!
//! This crate is their implementation, and has no stable interface: everything in it is hidden.
//! The proofs of its reductions and bounds are in the project's `docs/bounds.md`.

#[doc(hidden)]
pub mod bits;
#[doc(hidden)]
pub mod flow;
#[doc(hidden)]
pub mod independent;
#[cfg(feature = "linear")]
#[doc(hidden)]
pub mod linear;
#[doc(hidden)]
pub mod matching;
#[doc(hidden)]
pub mod packing;
