//! A parallel module behind an I2C expander or a shift register.

use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::SpiDevice;
use lcdkit_tape::{Interface, Wiring, Write};

use super::expander::{Expander, MAX_PADDING, STROBE_BYTES, padding};
use super::spi;
use super::traits::{BacklightBus, Batch, BlockingBus, Bus, ColorBus, Fits};
use super::transfer::{self, Lone, Transfer};
use crate::checks::{Enough, HasColor, I2cAdapter, ParallelModule, SpiAdapter, TwoEnables};
use crate::link::{Link, Tempo, Timer};
use crate::module::{Adapter, AnyAdapter, Facts, Sealed};
use crate::spec::AdapterExtras;

/// An [`Adapter`] type or an [`AnyAdapter`].
pub trait Board {
    /// See [`Adapter::Enables`].
    type Enables;

    /// Whether it is known to have only its outputs: no register, set-up or colours.
    const IS_PLAIN: bool = false;

    /// Its facts.
    fn expander(&self) -> Expander<'_>;
}

impl<A: Adapter> Board for A {
    type Enables = A::Enables;

    fn expander(&self) -> Expander<'_> {
        let AdapterExtras { setup_count, color: [red, green, blue], .. } = A::EXTRAS;
        let has_extras = setup_count | red | green | blue != 0;
        Expander { spec: &A::SPEC, extras: has_extras.then_some(&A::EXTRAS) }
    }
}

impl Board for AnyAdapter<'_> {
    type Enables = TwoEnables;

    fn expander(&self) -> Expander<'_> {
        Expander { spec: self.spec(), extras: Some(self.extras()) }
    }
}

/// The bus of a parallel module on the backpack `A`. It is write-only, and starts with the
/// backlight on.
#[derive(Debug)]
pub struct Backpack<A, On> {
    adapter: A,
    on: On,
    /// As stated, or 0.
    clock_khz: u16,
}

/// The I2C device of a [`Backpack`].
#[derive(Debug)]
pub struct OnI2c<I> {
    i2c: I,
    address: u8,
}

/// The SPI device of a [`Backpack`].
#[derive(Debug)]
pub struct OnSpi<S>(S);

impl<A: Board, I: i2c::ErrorType> Backpack<A, OnI2c<I>> {
    /// A backpack at its usual address, paced for the fastest clock at which its chip is run.
    pub fn i2c(adapter: A, i2c: I) -> Self
    where
        A: I2cAdapter,
    {
        let address = adapter.expander().spec.i2c_address;
        Self { adapter, on: OnI2c { i2c, address }, clock_khz: 0 }
    }

    /// Says that the clock is at most this fast, so that the driver can count on the time that
    /// bytes take.
    #[must_use]
    pub fn clock_khz(mut self, khz: u16) -> Self {
        self.clock_khz = khz;
        self
    }

    /// Uses another 7-bit address than the descriptor's.
    #[must_use]
    pub fn address(mut self, address: u8) -> Self {
        self.on.address = address;
        self
    }

    /// Gives back the I2C device.
    pub fn release(self) -> I {
        self.on.i2c
    }

    /// Its times, unless its address has more than seven bits.
    #[doc(hidden)]
    pub fn tempo(&self) -> Option<Tempo> {
        let expander = self.adapter.expander();
        let khz = if self.clock_khz == 0 { expander.spec.i2c_max_khz } else { self.clock_khz };
        // The address, the register if there is one, and the byte that raises E.
        let lead = 2 + u8::from(expander.spec.has_register != 0);
        (self.on.address < 0x80).then(|| transfer::tempo(khz, lead))
    }

    fn frame<M, D, const N: usize>(
        &self,
        link: &mut Link<M, D>,
        transfer: &mut Transfer<N>,
        write: Write,
    ) {
        transfer.address = self.on.address;
        self.adapter.expander().frame(A::IS_PLAIN, link, transfer, write);
    }
}

impl<A: Board, S: SpiDevice> Backpack<A, OnSpi<S>> {
    /// A backpack whose latch is the device's chip select. Set the device to mode 0, top bit
    /// first, and a clock that the backpack's page allows.
    pub fn spi(adapter: A, spi: S) -> Self
    where
        A: SpiAdapter,
    {
        Self { adapter, on: OnSpi(spi), clock_khz: 0 }
    }

    /// States the clock for [`Lcd::poll_for`](crate::Lcd::poll_for), which otherwise allows for 1 MHz.
    #[must_use]
    pub fn clock_khz(mut self, khz: u16) -> Self {
        self.clock_khz = khz;
        self
    }

    /// Gives back the SPI device.
    pub fn release(self) -> S {
        self.on.0
    }
}

impl<A, On> Sealed for Backpack<A, On> {}

impl<A: Board, I: i2c::ErrorType> Bus for Backpack<A, OnI2c<I>> {
    type Error = I::Error;
    type Batch = Transfer;

    fn attach(&self, module: &impl Facts) -> Option<Tempo> {
        let expander = self.adapter.expander();
        self.tempo().filter(|_| !expander.is_on_spi() && expander.fits(module))
    }

    fn wiring(&self) -> Wiring {
        Wiring::on_i2c(Interface::FourBits, self.adapter.expander().setups())
    }

    fn has_color(&self) -> bool {
        self.adapter.expander().color_bits() != 0
    }

    fn joins<M: Facts, D>(&self, link: &Link<M, D>, batch: &Transfer, write: Write) -> bool {
        let padding = padding(link, batch, write);
        padding <= MAX_PADDING && batch.has_room(padding + STROBE_BYTES)
    }

    fn longest_ns<M: Facts, D>(
        &self,
        link: &Link<M, D>,
        batch: &Transfer,
        write: Write,
        _: impl Fn(u32) -> u32,
    ) -> u32 {
        let register = self.adapter.expander().spec.has_register != 0 && !batch.is_open();
        let count = u8::from(register) + padding(link, batch, write) + STROBE_BYTES;
        batch.longest_ns(link, count, self.clock_khz != 0)
    }
}

impl<A: Board, I: I2c> BlockingBus for Backpack<A, OnI2c<I>> {
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Transfer,
        write: Write,
    ) -> Result<(), I::Error> {
        batch.add(link, |link, batch| self.frame(link, batch, write));
        Ok(())
    }

    fn put_alone<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        write: Write,
    ) -> Result<(), I::Error> {
        let mut transfer = Lone::default();
        transfer.add(link, |link, transfer| self.frame(link, transfer, write));
        transfer.send(&mut self.on.i2c)
    }

    fn transmit(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        batch.send(&mut self.on.i2c)
    }
}

#[cfg(feature = "async")]
impl<A: Board, I, D> super::traits::AsyncBus<D> for Backpack<A, OnI2c<I>>
where
    I: embedded_hal_async::i2c::I2c,
{
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut Transfer,
        write: Write,
    ) -> Result<(), I::Error> {
        batch.add(link, |link, batch| self.frame(link, batch, write));
        Ok(())
    }

    async fn transmit_async(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        let (address, bytes) = batch.take();
        self.on.i2c.write(address, bytes).await
    }
}

/// SPI can outrun a strobe, so a shift register holds each byte for the longest phase of one.
fn hold_ns(module: &impl Facts) -> u16 {
    module.strobe().longest_ns()
}

impl<A: Board, S: SpiDevice> Bus for Backpack<A, OnSpi<S>> {
    type Error = S::Error;
    type Batch = ();

    fn attach(&self, module: &impl Facts) -> Option<Tempo> {
        let fits = self.adapter.expander().is_on_spi() && self.adapter.expander().fits(module);
        fits.then(Tempo::default)
    }

    fn wiring(&self) -> Wiring {
        Wiring::new(Interface::FourBits)
    }

    /// One more byte may set RS.
    fn longest_ns<M: Facts, D>(
        &self,
        link: &Link<M, D>,
        _: &(),
        _: Write,
        overrun_ns: impl Fn(u32) -> u32,
    ) -> u32 {
        let hold_ns = u32::from(hold_ns(&link.module));
        let byte_ns = (hold_ns + spi::byte_ns(self.clock_khz)).saturating_add(overrun_ns(hold_ns));
        byte_ns.saturating_mul(u32::from(STROBE_BYTES) + 1)
    }
}

impl<A: Board, S: SpiDevice> BlockingBus for Backpack<A, OnSpi<S>> {
    fn put<M: Facts, D: Timer>(
        &mut self,
        link: &mut Link<M, D>,
        _: &mut (),
        write: Write,
    ) -> Result<(), S::Error> {
        let mut outputs = Lone::default();
        self.adapter.expander().frame(A::IS_PLAIN, link, &mut outputs, write);
        for &byte in outputs.bytes() {
            link.hold(hold_ns(&link.module));
            self.on.0.write(&[byte])?;
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<A: Board, S: SpiDevice, D: Timer> super::traits::AsyncBus<D> for Backpack<A, OnSpi<S>> {
    fn put_async<M: Facts>(
        &mut self,
        link: &mut Link<M, D>,
        batch: &mut (),
        write: Write,
    ) -> Result<(), S::Error> {
        self.put(link, batch, write)
    }
}

#[diagnostic::do_not_recommend]
impl<A, On> BacklightBus for Backpack<A, On> where Self: Bus {}

impl<M, A: Board + HasColor, I: i2c::ErrorType> ColorBus<M> for Backpack<A, OnI2c<I>> {}

impl<M: ParallelModule, A: Board<Enables: Enough<M>>, On> Fits<M> for Backpack<A, On> where Self: Bus
{}
