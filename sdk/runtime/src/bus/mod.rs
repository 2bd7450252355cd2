//! The ways to reach a module: [`Parallel`] pins, its own [`I2cBus`] or [`SpiBus`], a [`Backpack`],
//! or an [`OwnBus`] of yours. [`Backlit`] adds a backlight on a pin to any of them.
//!
//! [`Bus`] and the traits that extend it are for bounds in generic code, and are sealed. To add a
//! way of your own, implement [`Transport`].

mod backlit;
pub(crate) mod backpack;
pub(crate) mod channel;
pub(crate) mod expander;
mod i2c;
mod own;
mod parallel;
mod port;
mod script;
mod spi;
pub(crate) mod strobe;
pub(crate) mod traits;
pub(crate) mod transfer;

pub use backlit::Backlit;
pub use backpack::{Backpack, OnI2c, OnSpi};
pub use i2c::I2cBus;
pub use own::{OwnBus, Transport, Write};
pub use parallel::{Dual, Parallel, ReadWrite, Single, WriteOnly};
pub use port::{DataPort, ReadPort, Width};
pub use spi::{RsPin, SpiBus, StartByte};
#[cfg(feature = "async")]
pub use traits::AsyncBus;
pub use traits::{BacklightBus, BlockingBus, Bus, ColorBus, Fits, PinError, ReadBus};
