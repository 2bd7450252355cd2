//! Typed, allocation-free drivers for HD44780-style character LCDs.
#![no_std]

// Generated code names this crate the same way here as in a user's crate.
extern crate self as lcdkit;

#[rustfmt::skip]
#[path = "generated/adapters.rs"]
pub mod adapters;
pub mod bus;
pub mod checks;
mod glyph;
#[rustfmt::skip]
#[path = "generated/glyphs.rs"]
pub mod glyphs;
mod module;
#[rustfmt::skip]
#[path = "generated/modules.rs"]
pub mod modules;
pub mod spec;

pub use glyph::Glyph;
pub use module::{Adapter, AnyAdapter, AnyModule, Module};
