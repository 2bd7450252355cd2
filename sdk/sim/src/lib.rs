//! A strict pin-level simulator of HD44780-style character LCDs.
//!
//! A [`Sim`] is a module on a virtual clock. It lends embedded-hal pins, I2C, SPI and a delay, so
//! any driver runs on it. It shows what a viewer would see, and reports each [`Violation`] of the
//! module's datasheet.
//!
//! ```
//! use lcdkit::{Lcd, modules::JHD1804};
//! use lcdkit_sim::Sim;
//!
//! let sim = Sim::new(JHD1804);
//! let mut lcd = Lcd::builder(JHD1804, sim.i2c_bus(400), sim.delay()).init()?;
//! lcd.print("Tank 1: 99 l\nPump on").flush()?;
//!
//! sim.assert_rows(["Tank 1: 99 l", "Pump on"]);
//! sim.assert_no_violations();
//! # Ok::<(), lcdkit::Error<lcdkit_sim::hal::Error>>(())
//! ```
//!
//! [`Fault`] lists what can be made to go wrong, and [`Replay`] judges recorded traffic.

mod assert;
mod bus;
mod controller;
mod fault;
#[rustfmt::skip]
#[path = "generated/font.rs"]
mod font;
pub mod hal;
mod instruction;
mod line;
mod lines;
mod meant;
mod model;
mod observe;
mod replay;
mod screen;
mod sim;
mod violation;
mod waveform;

pub use controller::{Controller, Interface};
pub use fault::{Fault, Scheduled};
pub use hal::block_on;
pub use instruction::{Event, Instruction};
pub use line::Line;
pub use model::Counts;
#[doc(hidden)]
pub use replay::Device;
pub use replay::Replay;
pub use screen::{Cell, Cursor, Screen};
pub use sim::Sim;
pub use violation::{Nanos, Violation, ViolationKind};
pub use waveform::Waveform;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/simulator.md")]
struct Manual;
