//! A strict pin-level simulator of HD44780-style character LCDs.
//!
//! A [`Sim`] is a module on a virtual clock. It lends embedded-hal pins, I2C, SPI and a delay, so
//! any driver runs on it. It shows what a viewer would see, and reports each [`Violation`] of the
//! module's datasheet.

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
pub use replay::Replay;
pub use screen::{Cell, Cursor, Screen};
pub use sim::Sim;
pub use violation::{Nanos, Violation, ViolationKind};
pub use waveform::Waveform;
