//! The ways to reach a module: [`Parallel`] pins, its own [`I2cBus`] or [`SpiBus`], a [`Backpack`],
//! or an [`OwnBus`] of yours. [`Backlit`] adds a backlight on a pin to any of them.
//!
//! [`Bus`] and the traits that extend it are for bounds in generic code, and are sealed. To add a
//! way of your own, implement [`Transport`].

mod backlit;
mod backpack;
pub(crate) mod expander;
pub(crate) mod i2c;
mod own;
mod parallel;
mod port;
pub(crate) mod spi;
pub(crate) mod strobe;
pub(crate) mod transfer;
pub(crate) mod wire;

pub use backlit::Backlit;
pub use backpack::{Backpack, OnI2c, OnSpi};
pub use i2c::I2cBus;
pub use own::{OwnBus, Transport, Write};
pub use parallel::{Dual, Parallel, ReadWrite, Single, WriteOnly};
pub use port::{DataPort, ReadPort, Width};
pub use spi::{RsPin, SpiBus, StartByte};
pub(crate) use wire::{Interface, Sealed, Wiring};

use crate::error::Error;
use crate::facts::Facts;
use crate::op::{Kind, Op, Settings};
use crate::pace::{Pace, Quarters, Timing, nanos};
use crate::timer::Timer;

/// What failed on a bus that has a pin beside it, whose error may be of another type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PinError<B, P> {
    /// The bus.
    Bus(B),
    /// The pin: RS of an [`SpiBus`], or that of a [`Backlit`].
    Pin(P),
}

/// Any bus.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bus to a display",
    note = "wrap it: `I2cBus::new(i2c)`, `Backpack::i2c(PCF8574, i2c)` or `Parallel::new(rs, e, data)`"
)]
pub trait Bus: Sealed {
    /// What a failed pin or transfer gives.
    type Error;

    /// A transfer that is being put together, on a bus that has them.
    #[doc(hidden)]
    type Batch: Default;

    /// Adapts to a module, and says whether it fits.
    #[doc(hidden)]
    fn attach(&mut self, module: &impl Facts) -> bool;

    #[doc(hidden)]
    fn wiring(&self) -> Wiring;

    /// Whether its backlight has three colours.
    #[doc(hidden)]
    fn has_color(&self) -> bool {
        false
    }

    /// How busy a controller may still be as a transfer to it begins.
    #[doc(hidden)]
    fn lead(&self) -> Quarters {
        0
    }

    /// Whether `batch` holds anything.
    #[doc(hidden)]
    fn is_open(_batch: &Self::Batch) -> bool {
        false
    }

    /// Says whether `op` can go in `batch` with the controllers as busy as `pace` says, and if so,
    /// sets its padding and its time. Only an open batch can lack room, or be too early.
    #[doc(hidden)]
    fn fit(&self, batch: &Self::Batch, op: &mut Op, pace: &Pace) -> bool;

    /// The longest that a write takes which [`Bus::fit`] gave `time`, and that `opens` a transfer.
    #[doc(hidden)]
    fn longest_ns(&self, time: Quarters, _opens: bool) -> u32 {
        nanos(time + 1)
    }
}

/// A bus that can be driven by blocking calls.
pub trait BlockingBus: Bus {
    /// Sends a write, or on a bus with batches, adds it to `batch`.
    #[doc(hidden)]
    fn put(
        &mut self,
        batch: &mut Self::Batch,
        module: &impl Facts,
        op: &Op,
        settings: &Settings,
        timer: &mut impl Timer,
    ) -> Result<(), Self::Error>;

    /// Sends an open batch and empties it.
    #[doc(hidden)]
    fn transmit(&mut self, _batch: &mut Self::Batch) -> Result<(), Self::Error> {
        Ok(())
    }

    /// If this bus can tell when the controllers in `to` are free, sees to it that the next write
    /// waits for that, and says so.
    #[doc(hidden)]
    fn await_free(
        &mut self,
        _module: &impl Facts,
        _timing: Timing,
        _to: u8,
        _timer: &mut impl Timer,
    ) -> Result<bool, Error<Self::Error>> {
        Ok(false)
    }
}

/// A bus that can be driven from async code with the delay `D`.
///
/// I2C transfers are awaited. Pins and SPI are driven by blocking calls, with `D` as a blocking
/// delay too: a strobe takes microseconds, and must not be cancelled halfway.
#[cfg(feature = "async")]
pub trait AsyncBus<D>: Bus {
    /// As [`BlockingBus::put`].
    #[doc(hidden)]
    fn put_async(
        &mut self,
        batch: &mut Self::Batch,
        module: &impl Facts,
        op: &Op,
        settings: &Settings,
        delay: &mut D,
    ) -> Result<(), Self::Error>;

    /// As [`BlockingBus::transmit`].
    #[doc(hidden)]
    fn transmit_async(
        &mut self,
        _batch: &mut Self::Batch,
    ) -> impl Future<Output = Result<(), Self::Error>> {
        async { Ok(()) }
    }
}

/// A bus with R/W wired.
#[diagnostic::on_unimplemented(
    message = "this bus is write-only, so the display cannot be read",
    label = "this call reads from the display",
    note = "wire R/W to a pin and add `.with_rw(rw)` to a `Parallel` bus"
)]
pub trait ReadBus: BlockingBus {
    /// Reads RAM for [`Kind::Data`], otherwise the status, from one controller.
    #[doc(hidden)]
    fn read(
        &mut self,
        module: &impl Facts,
        kind: Kind,
        from: u8,
        timer: &mut impl Timer,
    ) -> Result<u8, Self::Error>;
}

/// A bus that switches the backlight.
#[diagnostic::on_unimplemented(
    message = "this bus does not switch the backlight",
    note = "a `Backpack` does; for a backlight on a pin, use `Backlit::new(bus, pin)`"
)]
pub trait BacklightBus: Bus {}

/// A bus that colours the backlight of the module `M`.
#[diagnostic::on_unimplemented(
    message = "this bus cannot colour the backlight of a `{M}`",
    note = "that takes an I2C module or an I2C backpack whose descriptor has the colours"
)]
pub trait ColorBus<M>: Bus {}

/// A bus that fits the module `M`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bus to a `{M}`",
    note = "wrap it: `I2cBus::new(i2c)`, `Backpack::i2c(PCF8574, i2c)` or `Parallel::new(rs, e, data)`"
)]
pub trait Fits<M>: Bus {}
