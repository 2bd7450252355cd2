//! A module's scripts as a flat tape of writes: the one routine that compiles it, and its player.
//!
//! The generator compiles a tape for C, and the driver one for each Rust module type, in a `const`.
//! This crate serves those two at one exact version, and its interface changes with each release.
#![no_std]

mod compile;
pub mod instruction;
mod play;
mod write;

pub use compile::{Action, ROWS, Row, Shape, Source};
pub use play::{Entry, Interface, Settings, Wiring, occasion, play};
pub use write::{E1, E2, RS, Wait, Write};
