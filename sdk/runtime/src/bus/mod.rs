//! The ways to reach a module: [`Parallel`] pins, its own [`I2cBus`], or a [`Backpack`].
//!
//! The bus traits are for bounds in generic code. They are sealed.

mod backpack;
pub(crate) mod expander;
pub(crate) mod i2c;
mod parallel;
mod port;
pub(crate) mod strobe;
pub(crate) mod transfer;

pub use backpack::{Backpack, OnI2c, OnSpi};
pub use i2c::I2cBus;
pub use parallel::{Dual, Parallel, ReadWrite, Single, WriteOnly};
pub use port::{DataPort, ReadPort, Width};
pub(crate) use sealed::{Sealed, Wire, Wiring};

use crate::error::Error;
use crate::spec::Spec;
use crate::time::Timer;

pub(crate) mod sealed {
    use crate::op::Op;
    use crate::spec::Spec;
    use crate::time::Pace;

    /// Closes a trait to other crates.
    pub trait Sealed {}

    /// What initialisation has to know of a bus.
    #[derive(Clone, Copy, Debug)]
    pub struct Wiring {
        /// The module is parallel.
        pub strobed: bool,
        /// The bus is I2C, whether to the module or to its backpack.
        pub on_i2c: bool,
        /// The module gets a nibble a strobe.
        pub four_bits: bool,
        /// How many set-up writes its backpack needs.
        pub setups: u8,
    }

    /// A write on its way to a bus.
    #[derive(Debug)]
    pub struct Wire<'a> {
        /// The module.
        pub spec: &'a Spec,
        /// The write.
        pub op: Op,
        /// How long it will keep its controllers busy.
        pub busy_ns: u32,
        /// The bus enters the write here, and the time that it takes.
        pub pace: &'a mut Pace,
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

    /// A transfer that is being put together.
    #[doc(hidden)]
    type Batch: Default;

    /// Whether a batch can ever be open.
    #[doc(hidden)]
    const BATCHES: bool = size_of::<Self::Batch>() > 0;

    /// Adapts to a module, and says whether it fits.
    #[doc(hidden)]
    fn attach(&mut self, spec: &Spec) -> bool;

    #[doc(hidden)]
    fn wiring(&self) -> Wiring;

    /// The time that is certain to pass from the start of a transfer until its first write needs
    /// a free controller.
    #[doc(hidden)]
    #[inline(always)]
    fn lead_ns(&self) -> u32 {
        0
    }

    /// Whether `batch` holds anything.
    #[doc(hidden)]
    #[inline(always)]
    fn is_open(_batch: &Self::Batch) -> bool {
        false
    }

    /// Adds a write to an open batch if it has room and is not too early. Does no I/O.
    #[doc(hidden)]
    #[inline(always)]
    fn append(&mut self, _batch: &mut Self::Batch, _wire: Wire<'_>) -> bool {
        false
    }
}

/// A bus that can be driven by blocking calls.
pub trait BlockingBus: Bus {
    /// Starts an empty batch with a write, or sends it if this bus has no batches.
    #[doc(hidden)]
    fn open(
        &mut self,
        batch: &mut Self::Batch,
        wire: Wire<'_>,
        timer: &mut impl Timer,
    ) -> Result<(), Self::Error>;

    /// Sends an open batch and empties it.
    #[doc(hidden)]
    #[inline(always)]
    fn transmit(&mut self, _batch: &mut Self::Batch) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Sends one write by itself. A bus with batches can do this in less code.
    #[doc(hidden)]
    #[inline(always)]
    fn write(&mut self, wire: Wire<'_>, timer: &mut impl Timer) -> Result<(), Self::Error> {
        let mut batch = Self::Batch::default();
        self.open(&mut batch, wire, timer)?;
        if Self::is_open(&batch) { self.transmit(&mut batch) } else { Ok(()) }
    }

    /// Whether to wait by the busy flag.
    #[doc(hidden)]
    #[inline(always)]
    fn uses_flag(&self) -> bool {
        false
    }

    /// Waits `first_ns`, then for the busy flags of `to` to fall, each within `limit_ns`.
    #[doc(hidden)]
    fn await_flag(
        &mut self,
        _spec: &Spec,
        _to: u8,
        _first_ns: u32,
        _limit_ns: u32,
        _timer: &mut impl Timer,
    ) -> Result<(), Error<Self::Error>> {
        Ok(())
    }
}

/// A bus that can be driven from async code with the delay `D`.
///
/// I2C transfers are awaited. Pins and SPI are driven by blocking calls, with `D` as a blocking
/// delay too: a strobe takes microseconds, and must not be cancelled halfway.
#[cfg(feature = "async")]
pub trait AsyncBus<D>: Bus {
    /// As [`BlockingBus::open`].
    #[doc(hidden)]
    fn open_async(
        &mut self,
        batch: &mut Self::Batch,
        wire: Wire<'_>,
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
    /// Reads RAM if `data`, otherwise the status, from one controller.
    #[doc(hidden)]
    fn read(
        &mut self,
        spec: &Spec,
        data: bool,
        from: u8,
        timer: &mut impl Timer,
    ) -> Result<u8, Self::Error>;
}

/// A bus that switches the backlight.
#[diagnostic::on_unimplemented(
    message = "this bus does not switch the backlight",
    note = "only a `Backpack` does; otherwise drive the backlight from a pin of your own"
)]
pub trait BacklightBus: Bus {
    /// Sets the level that the following writes carry, and says whether that is a change.
    #[doc(hidden)]
    fn set_backlight(&mut self, on: bool) -> bool;
}

/// A bus that fits the module `M`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bus to a `{M}`",
    note = "wrap it: `I2cBus::new(i2c)`, `Backpack::i2c(PCF8574, i2c)` or `Parallel::new(rs, e, data)`"
)]
pub trait Fits<M>: Bus {}
