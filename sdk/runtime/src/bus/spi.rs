//! A module that speaks SPI itself.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use super::{BlockingBus, Bus, Fits, Interface, PinError, Sealed, Wiring};
use crate::checks::{SpiRsModule, SpiStartModule};
use crate::facts::Facts;
use crate::op::{Kind, Op, Settings};
use crate::pace::{Pace, Quarters, nanos, quarters};
use crate::spec::{Dialect, SpiFraming};
use crate::timer::Timer;

/// The bytes of a write.
pub fn bytes(dialect: &Dialect) -> u8 {
    match dialect.spi {
        framing if framing == SpiFraming::RsPin as u8 => 1,
        framing if framing == SpiFraming::StartByte as u8 => 2,
        _ => 3,
    }
}

/// See [`Bus::longest_ns`], for a write of so many bytes. A clock of 0 may be as slow as 1 MHz.
pub fn longest_ns(time: Quarters, bytes: u8, clock_khz: u16) -> u32 {
    let khz = if clock_khz == 0 { 1000 } else { clock_khz };
    nanos(time + 2) + u32::from(bytes) * 8 * 1_000_000_u32.div_ceil(khz.into())
}

/// Whether a module's RS is a pin. `None` if it has no SPI.
pub fn has_rs_pin(dialect: &Dialect) -> Option<bool> {
    (dialect.spi != SpiFraming::None as u8).then_some(dialect.spi == SpiFraming::RsPin as u8)
}

/// The least time of a write.
pub fn time(dialect: &Dialect) -> Quarters {
    quarters(2 * u32::from(dialect.spi_gap_ns))
}

/// Sends a write by `transfer`, once any RS pin is set.
pub fn write<E>(
    dialect: &Dialect,
    op: &Op,
    timer: &mut impl Timer,
    transfer: impl FnOnce(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    if op.kind == Kind::Rest {
        return Ok(());
    }
    let start = dialect.spi_start[usize::from(op.kind == Kind::Data)];
    let low_first = op.byte.reverse_bits();
    timer.wait_ns(dialect.spi_gap_ns.into());
    match dialect.spi {
        framing if framing == SpiFraming::RsPin as u8 => transfer(&[op.byte]),
        framing if framing == SpiFraming::StartByte as u8 => transfer(&[start, op.byte]),
        _ => transfer(&[start, low_first & 0xF0, low_first << 4]),
    }?;
    timer.wait_ns(dialect.spi_gap_ns.into());
    Ok(())
}

/// The bus of a module that speaks SPI itself. It is write-only.
///
/// Set the device to the mode and to a clock that the module's page gives, top bit first.
#[derive(Debug)]
pub struct SpiBus<S, Rs = StartByte> {
    spi: S,
    rs: Rs,
    clock_khz: u16,
    time: Quarters,
    bytes: u8,
}

/// On an [`SpiBus`], RS is in a start byte.
#[derive(Debug)]
pub struct StartByte(());

/// On an [`SpiBus`], RS is on a pin.
#[derive(Debug)]
pub struct RsPin<P>(P);

impl<P> RsPin<P> {
    /// Gives back the pin.
    pub fn release(self) -> P {
        self.0
    }
}

/// [`StartByte`] or [`RsPin`], beside a device whose error is `E`.
#[allow(missing_docs)]
pub trait Select<E> {
    type Error;
    const IS_PIN: bool;

    fn select(&mut self, data: bool) -> Result<(), Self::Error>;
    fn failed(error: E) -> Self::Error;
}

impl<E> Select<E> for StartByte {
    type Error = E;
    const IS_PIN: bool = false;

    fn select(&mut self, _: bool) -> Result<(), E> {
        Ok(())
    }

    fn failed(error: E) -> E {
        error
    }
}

impl<E, P: OutputPin> Select<E> for RsPin<P> {
    type Error = PinError<E, P::Error>;
    const IS_PIN: bool = true;

    fn select(&mut self, data: bool) -> Result<(), Self::Error> {
        self.0.set_state(data.into()).map_err(PinError::Pin)
    }

    fn failed(error: E) -> Self::Error {
        PinError::Bus(error)
    }
}

impl<S: SpiDevice> SpiBus<S> {
    /// A bus to a module that takes a start byte.
    pub fn new(spi: S) -> Self {
        Self { spi, rs: StartByte(()), clock_khz: 0, time: 0, bytes: 0 }
    }
}

impl<S: SpiDevice, P: OutputPin> SpiBus<S, RsPin<P>> {
    /// A bus to a module that has an RS pin.
    pub fn with_rs(spi: S, rs: P) -> Self {
        Self { spi, rs: RsPin(rs), clock_khz: 0, time: 0, bytes: 0 }
    }
}

impl<S, Rs> SpiBus<S, Rs> {
    /// States the clock for [`Lcd::poll_for`](crate::Lcd::poll_for), which otherwise allows for 1 MHz.
    #[must_use]
    pub fn clock_khz(mut self, khz: u16) -> Self {
        self.clock_khz = khz;
        self
    }

    /// Gives back the SPI device and RS.
    pub fn release(self) -> (S, Rs) {
        (self.spi, self.rs)
    }
}

impl<S, Rs> Sealed for SpiBus<S, Rs> {}

impl<S: SpiDevice, Rs: Select<S::Error>> Bus for SpiBus<S, Rs> {
    type Error = Rs::Error;
    type Batch = ();

    fn attach(&mut self, module: &impl Facts) -> bool {
        self.time = time(&module.dialect());
        self.bytes = bytes(&module.dialect());
        has_rs_pin(&module.dialect()) == Some(Rs::IS_PIN)
    }

    fn wiring(&self) -> Wiring {
        Wiring::new(Interface::Serial, false)
    }

    fn fit(&self, _: &(), op: &mut Op, _: &Pace) -> bool {
        op.time = self.time;
        true
    }

    fn longest_ns(&self, time: Quarters, _: bool) -> u32 {
        longest_ns(time, self.bytes, self.clock_khz)
    }
}

impl<S: SpiDevice, Rs: Select<S::Error>> BlockingBus for SpiBus<S, Rs> {
    fn put(
        &mut self,
        _: &mut (),
        module: &impl Facts,
        op: &Op,
        _: &Settings,
        timer: &mut impl Timer,
    ) -> Result<(), Rs::Error> {
        self.rs.select(op.kind == Kind::Data)?;
        write(&module.dialect(), op, timer, |bytes| self.spi.write(bytes)).map_err(Rs::failed)
    }
}

#[cfg(feature = "async")]
impl<S: SpiDevice, Rs: Select<S::Error>, D: Timer> super::AsyncBus<D> for SpiBus<S, Rs> {
    fn put_async(
        &mut self,
        batch: &mut (),
        module: &impl Facts,
        op: &Op,
        settings: &Settings,
        delay: &mut D,
    ) -> Result<(), Rs::Error> {
        self.put(batch, module, op, settings, delay)
    }
}

impl<M: SpiStartModule, S: SpiDevice> Fits<M> for SpiBus<S> {}

impl<M: SpiRsModule, S: SpiDevice, P: OutputPin> Fits<M> for SpiBus<S, RsPin<P>> {}
