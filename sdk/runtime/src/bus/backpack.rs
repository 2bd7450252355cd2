//! A parallel module behind an I2C expander or a shift register.

use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::SpiDevice;

use super::expander::{self, Expander, Selected};
use super::transfer::{self, Transfer, byte_time};
use super::{BacklightBus, BlockingBus, Bus, ColorBus, Fits, Sealed, Wiring};
use crate::checks::{Enough, HasColor, I2cAdapter, ParallelModule, SpiAdapter, TwoEnables};
use crate::facts::Facts;
use crate::module::{Adapter, AnyAdapter};
use crate::op::{Op, Settings};
use crate::pace::{Pace, Quarters};
use crate::spec::AdapterExtras;
use crate::timer::Timer;

/// An [`Adapter`] type or an [`AnyAdapter`].
pub trait Board {
    type Enables;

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
    selected: Selected,
    /// As stated, or 0.
    clock_khz: u16,
    /// The least time of a byte on I2C, and of a write on SPI.
    time: Quarters,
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

impl<A: Board, On> Backpack<A, On> {
    fn new(adapter: A, on: On) -> Self {
        Self { adapter, on, selected: Selected::Nothing, clock_khz: 0, time: 0 }
    }

    fn frame(&mut self, transfer: &mut Transfer, op: &Op, settings: &Settings) {
        let expander = self.adapter.expander();
        expander.frame(&mut self.selected, transfer, op, settings);
    }
}

impl<A: Board, I: i2c::ErrorType> Backpack<A, OnI2c<I>> {
    /// A backpack at its usual address, paced for the fastest clock at which its chip is run.
    pub fn i2c(adapter: A, i2c: I) -> Self
    where
        A: I2cAdapter,
    {
        let address = adapter.expander().spec.i2c_address;
        Self::new(adapter, OnI2c { i2c, address })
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
}

impl<A: Board, S: SpiDevice> Backpack<A, OnSpi<S>> {
    /// A backpack whose latch is the device's chip select. Set the device to mode 0, top bit
    /// first, and a clock that the backpack's page allows.
    pub fn spi(adapter: A, spi: S) -> Self
    where
        A: SpiAdapter,
    {
        Self::new(adapter, OnSpi(spi))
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

    fn attach(&mut self, module: &impl Facts) -> bool {
        let expander = self.adapter.expander();
        let khz = if self.clock_khz == 0 { expander.spec.i2c_max_khz } else { self.clock_khz };
        self.time = byte_time(khz);
        self.on.address < 0x80 && !expander.is_on_spi() && expander.fits(module)
    }

    fn wiring(&self) -> Wiring {
        self.adapter.expander().wiring()
    }

    fn has_color(&self) -> bool {
        self.adapter.expander().has_color()
    }

    fn lead(&self) -> Quarters {
        Quarters::from(self.adapter.expander().lead_bytes()) * self.time
    }

    fn is_open(batch: &Transfer) -> bool {
        batch.is_open()
    }

    fn fit(&self, batch: &Transfer, op: &mut Op, pace: &Pace) -> bool {
        self.adapter.expander().fit(self.selected, batch, op, pace.owed(op.to), self.time)
    }

    fn longest_ns(&self, time: Quarters, opens: bool) -> u32 {
        transfer::longest_ns(time, opens, self.time, self.clock_khz != 0)
    }
}

impl<A: Board, I: I2c> BlockingBus for Backpack<A, OnI2c<I>> {
    fn put(
        &mut self,
        batch: &mut Transfer,
        _: &impl Facts,
        op: &Op,
        settings: &Settings,
        _: &mut impl Timer,
    ) -> Result<(), I::Error> {
        self.frame(batch, op, settings);
        Ok(())
    }

    fn transmit(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        self.on.i2c.write(self.on.address, batch.take().1)
    }
}

#[cfg(feature = "async")]
impl<A: Board, I: embedded_hal_async::i2c::I2c, D> super::AsyncBus<D> for Backpack<A, OnI2c<I>> {
    fn put_async(
        &mut self,
        batch: &mut Transfer,
        _: &impl Facts,
        op: &Op,
        settings: &Settings,
        _: &mut D,
    ) -> Result<(), I::Error> {
        self.frame(batch, op, settings);
        Ok(())
    }

    async fn transmit_async(&mut self, batch: &mut Transfer) -> Result<(), I::Error> {
        self.on.i2c.write(self.on.address, batch.take().1).await
    }
}

impl<A: Board, S: SpiDevice> Bus for Backpack<A, OnSpi<S>> {
    type Error = S::Error;
    type Batch = ();

    fn attach(&mut self, module: &impl Facts) -> bool {
        self.time = expander::shift_time(module.strobe());
        self.adapter.expander().is_on_spi() && self.adapter.expander().fits(module)
    }

    fn wiring(&self) -> Wiring {
        self.adapter.expander().wiring()
    }

    fn fit(&self, _: &(), op: &mut Op, _: &Pace) -> bool {
        op.time = self.time;
        true
    }

    fn longest_ns(&self, time: Quarters, _: bool) -> u32 {
        expander::longest_shift_ns(time, self.clock_khz)
    }
}

impl<A: Board, S: SpiDevice> BlockingBus for Backpack<A, OnSpi<S>> {
    fn put(
        &mut self,
        _: &mut (),
        module: &impl Facts,
        op: &Op,
        settings: &Settings,
        timer: &mut impl Timer,
    ) -> Result<(), S::Error> {
        let (expander, strobe) = (self.adapter.expander(), module.strobe());
        let latch = |byte| self.on.0.write(&[byte]);
        expander.shift_out(&mut self.selected, strobe, op, settings, timer, latch)
    }
}

#[cfg(feature = "async")]
impl<A: Board, S: SpiDevice, D: Timer> super::AsyncBus<D> for Backpack<A, OnSpi<S>> {
    fn put_async(
        &mut self,
        batch: &mut (),
        module: &impl Facts,
        op: &Op,
        settings: &Settings,
        delay: &mut D,
    ) -> Result<(), S::Error> {
        self.put(batch, module, op, settings, delay)
    }
}

#[diagnostic::do_not_recommend]
impl<A, On> BacklightBus for Backpack<A, On> where Self: Bus {}

impl<M, A: Board + HasColor, I: i2c::ErrorType> ColorBus<M> for Backpack<A, OnI2c<I>> {}

impl<M: ParallelModule, A: Board<Enables: Enough<M>>, On> Fits<M> for Backpack<A, On> where Self: Bus
{}
