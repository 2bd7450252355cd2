//! What every bus can do, and what only some can.

use lcdkit_tape::{Wiring, Write};

use crate::error::Error;
use crate::link::{Link, Tempo, Timer, nanos};
use crate::module::{Facts, Sealed};

/// What failed on a bus that has a pin beside it, whose error may be of another type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PinError<B, P> {
    /// The bus.
    Bus(B),
    /// The pin: RS of an [`SpiBus`](super::SpiBus), or that of a [`Backlit`](super::Backlit).
    Pin(P),
}

/// Writes that are put together, to be sent as one transfer.
pub trait Batch: Default {
    /// Whether it ever holds any.
    const JOINS: bool = true;

    /// Whether it holds any.
    fn is_open(&self) -> bool;
}

/// One that is made only if the bus turns out to need it.
impl<B: Batch> Batch for Option<B> {
    fn is_open(&self) -> bool {
        self.as_ref().is_some_and(B::is_open)
    }
}

impl Batch for () {
    const JOINS: bool = false;

    fn is_open(&self) -> bool {
        false
    }
}

/// Any bus.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bus to a display",
    note = "wrap it: `I2cBus::new(i2c)`, `Backpack::i2c(PCF8574, i2c)` or `Parallel::new(rs, e, data)`"
)]
pub trait Bus: Sealed {
    /// What a failed pin or transfer gives.
    type Error;

    #[doc(hidden)]
    type Batch: Batch;

    /// Its times with a module, if it fits that.
    #[doc(hidden)]
    fn attach(&self, module: &impl Facts) -> Option<Tempo>;

    #[doc(hidden)]
    fn wiring(&self) -> Wiring;

    /// Whether its backlight has three colours.
    #[doc(hidden)]
    fn has_color(&self) -> bool {
        false
    }

    /// Whether an open batch has room for a write, and would not bring it too early.
    #[doc(hidden)]
    fn joins<M: Facts, D>(&self, _link: &Link<M, D>, _batch: &Self::Batch, _write: Write) -> bool {
        false
    }

    /// The longest that a write takes, in a batch that it joins or opens. A wait of so many ns within
    /// it takes `overrun_ns` more.
    #[doc(hidden)]
    fn longest_ns<M: Facts, D>(
        &self,
        link: &Link<M, D>,
        _batch: &Self::Batch,
        _write: Write,
        _overrun_ns: impl Fn(u32) -> u32,
    ) -> u32 {
        nanos(link.tempo.unit) + 256
    }
}

/// A bus that can be driven by blocking calls.
pub trait BlockingBus: Bus {
    /// Sends an aimed write that is due, or adds it to `batch`. Counts the time that this takes.
    #[doc(hidden)]
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Self::Batch,
        write: Write,
    ) -> Result<(), Self::Error>;

    /// As `put`, and enters the write in the account.
    #[doc(hidden)]
    fn enter<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Self::Batch,
        write: Write,
    ) -> Result<(), Self::Error> {
        self.put(link, batch, write).map(|()| link.wrote(write))
    }

    /// Sends an open batch and empties it.
    #[doc(hidden)]
    fn transmit(&mut self, _batch: &mut Self::Batch) -> Result<(), Self::Error> {
        Ok(())
    }

    /// As `put`, in a transfer of its own.
    #[doc(hidden)]
    fn put_alone<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        write: Write,
    ) -> Result<(), Self::Error> {
        self.put(link, &mut Self::Batch::default(), write)
    }

    /// If this bus can tell when the controllers in `to` are free, sees to it that the next write
    /// waits for that, and says so.
    #[doc(hidden)]
    fn await_free<M: Facts, D: Timer>(
        &mut self,
        _link: &mut Link<M, D>,
        _to: u8,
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
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Self::Batch,
        write: Write,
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
    /// Reads from the one controller whose enable is in `control`: RAM if RS is too, else the status.
    #[doc(hidden)]
    fn read<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        control: u8,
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
