//! Typed, allocation-free drivers for HD44780-style character LCDs, on embedded-hal 1.0.
//!
//! Pick a type from [`modules`] and a [`bus`], and give both to [`Lcd::builder`]. That yields the
//! buffered [`Lcd`], which suits most firmware, or [`Direct`], the instruction level.
//!
//! ```
//! use core::fmt::Write;
//! use lcdkit::{Lcd, bus::I2cBus, modules::JHD1804};
//! # let sim = lcdkit_sim::Sim::new(JHD1804);
//! # let (i2c, delay) = (sim.i2c(100), sim.delay());
//!
//! let mut lcd = Lcd::builder(JHD1804, I2cBus::new(i2c), delay).init()?;
//! write!(lcd.at::<1, 0>(), "Tank: {} l", 99)?;
//! lcd.flush()?;
//! # sim.assert_rows(["", "Tank: 99 l"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `async` | `flush_async` and its kin, on embedded-hal-async |
//! | `macros` | `module!` and `adapter!`, which make a type from your own descriptor |
//! | `ufmt` | `uWrite` for both levels |
//! | `defmt` | `Format` for errors and plain enums |
#![no_std]

// Generated code names this crate the same way here as in a user's crate.
extern crate self as lcdkit;

#[rustfmt::skip]
#[path = "generated/adapters.rs"]
pub mod adapters;
mod builder;
pub mod bus;
pub mod checks;
mod direct;
mod error;
mod glyph;
#[rustfmt::skip]
#[path = "generated/glyphs.rs"]
pub mod glyphs;
mod lcd;
mod link;
mod module;
#[rustfmt::skip]
#[path = "generated/modules.rs"]
pub mod modules;
mod planner;
mod screen;
pub mod spec;
mod text;

pub use builder::Builder;
pub use direct::{Direct, Function};
pub use error::Error;
pub use glyph::Glyph;
pub use lcd::{Health, Lcd, Progress};
#[cfg(feature = "macros")]
pub use lcdkit_macros::{adapter, module};
pub use link::{Clocked, Coarse, Timer};
pub use module::{Adapter, AnyAdapter, AnyModule, Described, Module, Timing};
pub use screen::{Align, Big, Direction, Overflow};
pub use text::{Ascii, Literal, MakesGlyphs, Text, Unicode};

/// Compiles and runs the code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/rust.md")]
#[doc = include_str!("../../../docs/delays.md")]
#[doc = include_str!("../../../docs/main-loop.md")]
#[doc = include_str!("../../../docs/text.md")]
pub struct Manual;

/// For this crate's macros and the C library, which is pinned to the same version. Anything here
/// may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::bus::backpack::Board;
    pub use crate::bus::channel::{Channel, ReadChannel};
    pub use crate::bus::expander::Expander;
    pub use crate::bus::strobe::{Pins, RW, ReadPins};
    pub use crate::bus::transfer::Transfer;
    pub use crate::link::{Deadlines, Link, Pace, Tempo};
    pub use crate::module::{Facts, Sealed, Strobe};
    pub use crate::text::characters::CLASSES;
    pub use crate::text::literal::{Row, count, encode, pick};
    pub use crate::text::ranges::Ranges;
    pub use crate::text::tables::{Set, Tables};
    pub use crate::text::utf8::Awaited;
    pub use crate::text::{
        Cell, Encoded, Fallback, REPLACEMENT, Shape, Shared, Symbol, Tag, plain,
    };
}
