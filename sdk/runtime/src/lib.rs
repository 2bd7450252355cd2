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
mod cell;
pub mod checks;
mod direct;
mod error;
mod facts;
mod glyph;
#[rustfmt::skip]
#[path = "generated/glyphs.rs"]
pub mod glyphs;
mod lcd;
mod lines;
mod link;
mod module;
#[rustfmt::skip]
#[path = "generated/modules.rs"]
pub mod modules;
mod op;
mod pace;
mod planner;
mod rows;
mod screen;
mod script;
pub mod spec;
mod text;
mod timer;

pub use builder::Builder;
pub use direct::{Direct, Function};
pub use error::Error;
pub use facts::Described;
pub use glyph::Glyph;
pub use lcd::{Health, Lcd, Progress};
#[cfg(feature = "macros")]
pub use lcdkit_macros::{adapter, module};
pub use module::{Adapter, AnyAdapter, AnyModule, Module};
pub use pace::Timing;
pub use screen::{Align, Big, Direction, Overflow};
pub use text::{Ascii, Literal, MakesGlyphs, Text, Unicode};
pub use timer::{Clocked, Coarse, Timer};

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
    pub use crate::bus::wire::{Interface, Sealed, Wiring};
    pub use crate::cell::Cell;
    pub use crate::facts::{Facts, Strobe};
    pub use crate::op::{Kind, Op, Settings};
    pub use crate::pace::{Pace, Quarters, quarters};
    pub use crate::rows::{ROWS, Row as ScriptRow};
    pub use crate::text::characters::CLASSES;
    pub use crate::text::literal::{Row, count, encode, pick};
    pub use crate::text::tables::{Ranges, Set, Tables};
    pub use crate::text::{Encoded, Fallback, REPLACEMENT, Shape, Shared, Symbol, Tag, plain};
    pub use crate::timer::Deadlines;

    /// The protocol of each bus, apart from any HAL.
    pub mod protocol {
        macro_rules! export {
            ($($module:ident)*) => {$(
                #[allow(missing_docs)]
                pub mod $module {
                    pub use crate::bus::$module::*;
                }
            )*};
        }

        export!(expander i2c spi strobe transfer);
    }
}
