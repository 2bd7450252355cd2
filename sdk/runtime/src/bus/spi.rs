//! A module that speaks SPI itself.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;
use lcdkit_tape::{Interface, Wiring, Write};

use super::traits::{BlockingBus, Bus, Fits, PinError};
use crate::checks::{SpiRsModule, SpiStartModule};
use crate::link::{Link, Tempo, Timer};
use crate::module::{Facts, Sealed};
use crate::spec::SpiFraming;

/// The longest time of a byte. A clock of 0 may be as slow as 1 MHz.
pub fn byte_ns(clock_khz: u16) -> u32 {
    8 * 1_000_000_u32.div_ceil(if clock_khz == 0 { 1000 } else { clock_khz.into() })
}

/// The bus of a module that speaks SPI itself. It is write-only.
///
/// Set the device to the mode and to a clock that the module's page gives, top bit first.
#[derive(Debug)]
pub struct SpiBus<S, Rs = StartByte> {
    spi: S,
    rs: Rs,
    clock_khz: u16,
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
        Self { spi, rs: StartByte(()), clock_khz: 0 }
    }
}

impl<S: SpiDevice, P: OutputPin> SpiBus<S, RsPin<P>> {
    /// A bus to a module that has an RS pin.
    pub fn with_rs(spi: S, rs: P) -> Self {
        Self { spi, rs: RsPin(rs), clock_khz: 0 }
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

    fn attach(&self, module: &impl Facts) -> Option<Tempo> {
        let framing = module.spi();
        let fits =
            framing != SpiFraming::None as u8 && (framing == SpiFraming::RsPin as u8) == Rs::IS_PIN;
        fits.then(Tempo::default)
    }

    fn wiring(&self) -> Wiring {
        Wiring::new(Interface::Serial)
    }

    fn longest_ns<M: Facts, D>(
        &self,
        link: &Link<M, D>,
        _: &(),
        _: Write,
        overrun_ns: impl Fn(u32) -> u32,
    ) -> u32 {
        let dialect = link.module.dialect();
        // Each framing has as many bytes as its number.
        let (bytes, gap_ns) = (u32::from(dialect.spi.min(3)), u32::from(dialect.spi_gap_ns));
        (2 * gap_ns + bytes * byte_ns(self.clock_khz))
            .saturating_add(overrun_ns(gap_ns).saturating_mul(2))
    }
}

impl<S: SpiDevice, Rs: Select<S::Error>> BlockingBus for SpiBus<S, Rs> {
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        _: &mut (),
        write: Write,
    ) -> Result<(), Rs::Error> {
        if !write.is_strobe() {
            return Ok(());
        }
        let dialect = link.module.dialect();
        let (start, low_first) =
            (dialect.spi_start[usize::from(write.rs())], write.byte.reverse_bits());
        let bytes: &[u8] = match dialect.spi {
            framing if framing == SpiFraming::RsPin as u8 => &[write.byte],
            framing if framing == SpiFraming::StartByte as u8 => &[start, write.byte],
            _ => &[start, low_first & 0xF0, low_first << 4],
        };
        self.rs.select(write.rs() != 0)?;
        link.hold(dialect.spi_gap_ns);
        self.spi.write(bytes).map_err(Rs::failed)?;
        link.hold(dialect.spi_gap_ns);
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<S: SpiDevice, Rs: Select<S::Error>, D: Timer> super::traits::AsyncBus<D> for SpiBus<S, Rs> {
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut (),
        write: Write,
    ) -> Result<(), Rs::Error> {
        self.put(link, batch, write)
    }
}

impl<M: SpiStartModule, S: SpiDevice> Fits<M> for SpiBus<S> {}

impl<M: SpiRsModule, S: SpiDevice, P: OutputPin> Fits<M> for SpiBus<S, RsPin<P>> {}
